"""The Tariff sheet, where a user types the rules on their bill, with examples beside them."""

from xlcalc.functions.core.arguments import Choice, Number
from xlcalc.inputs.tariffs.rows import COLUMNS
from xlcalc.pv.tariff import CHARGES
from xlcalc.templates.design.inputs.prices import HOURLY_EXPORT, HOURLY_IMPORT
from xlcalc.templates.kit import Book, Column, PlacedTable, Sheet, add_table, formatting, styles
from xlcalc.templates.kit.sheet import area
from xlcalc.templates.parts.inputs import WINDOW

RULES = 100
_FIRST_SHOWN = 12
"""The rows that are printed."""
_RIGHT = len(COLUMNS) + 2
"""The first column of the examples."""
_WIDTHS = (14, 8, 11, 9, 10, 10, 8, 7, 20, 13, 8)

_VALID = {
    "charge": Choice("charge", "What the price is for", options=CHARGES),
    "price": Number("price", "In the currency of the other prices, or a share"),
    **WINDOW,
    "above": Number("above", "Where a tier starts, in kWh a month or kW", "", 0),
    "above_per_kw": Number("above_per_kw", "Where a tier starts, in kWh for each kW", "", 0),
    "months": Number("months", "How far a ratchet looks back; blank for 11", "", 1, whole=True),
}
EXAMPLES: dict[str, list[dict[str, object]]] = {
    "A cheap night rate": [
        {"charge": "import", "price": 0.28, "name": "Day"},
        {"charge": "import", "price": 0.085, "from_hour": 0.5, "to_hour": 5.5, "name": "Night"},
        {"charge": "export", "price": 0.15},
        {"charge": "daily", "price": 0.6},
    ],
    "A peak price on summer weekdays": [
        {"charge": "import", "price": 0.22, "name": "Off-peak"},
        {"charge": "import", "price": 0.45, "from_month": 6, "to_month": 9, "days": "weekdays",
         "from_hour": 16, "to_hour": 21, "name": "Peak"},
    ],
    "Tiers and net metering, with a minimum bill": [
        {"charge": "import", "price": 0.2, "name": "First 500 kWh"},
        {"charge": "import", "price": 0.26, "above": 500, "name": "The rest"},
        {"charge": "net_metering", "price": 0.03},
        {"charge": "minimum", "price": 10},
    ],
    "A business with a demand charge": [
        {"charge": "import", "price": 0.11, "name": "Energy"},
        {"charge": "demand", "price": 14, "days": "weekdays", "from_hour": 8, "to_hour": 20,
         "name": "Daytime peak"},
        {"charge": "monthly", "price": 45},
    ],
    "A tier in kWh for each kW, and a ratchet on summer's peak": [
        {"charge": "import", "price": 0.11, "name": "First 200 kWh a kW"},
        {"charge": "import", "price": 0.07, "above_per_kw": 200, "name": "The rest"},
        {"charge": "demand", "price": 12},
        {"charge": "ratchet", "price": 0.8, "from_month": 6, "to_month": 9, "months": 11},
    ],
    "Credit for exports that is carried, and never paid out": [
        {"charge": "import", "price": 0.15},
        {"charge": "export", "price": 0.08},
        {"charge": "minimum", "price": 10},
        {"charge": "carried_credit", "price": 0},
    ],
}  # fmt: skip
"""Made-up tariffs of the usual kinds."""


def add_tariff(book: Book) -> PlacedTable:
    """Returns the table of prices by hour of the day."""
    sheet = book.sheet(
        "Tariff",
        "Tariff",
        "Optional. Type a row for each line of your bill, or copy an example from the right. "
        "Hours that no row covers take the prices on Inputs.",
        _WIDTHS,
    )
    sheet.text(
        "A blank means always. Hours are plain numbers on the local clock, and a later row wins. "
        "import and export are for a kWh; demand for a kW of the month's peak; daily and monthly "
        "are standing charges; minimum is a month's least bill; net_metering nets the kWh, and "
        "pays its price for what is left after a year. A ratchet's price is the least share of "
        "an earlier peak that is billed as demand. carried_credit keeps what exports earn for "
        "later bills, and its price is the share of what is never used that is paid out."
    )
    sheet.heading("Your tariff")
    top = sheet.row
    blank = [None] * RULES
    add_table(
        sheet, [Column(k, k, blank, valid=_VALID.get(k), style=styles.INPUT) for k in COLUMNS]
    )
    sheet.name("tariff", top, 1, RULES + 1, len(COLUMNS))
    sheet.cells.print_area = area(1, 1, top + _FIRST_SHOWN, len(COLUMNS))
    sheet.widen((3, *_WIDTHS))
    end, sheet.row = sheet.row, top - 1
    for title, example in EXAMPLES.items():
        _add_title(sheet, f"Example: {title[0].lower()}{title[1:]}")
        columns = [Column(key, key, [rule.get(key) for rule in example]) for key in COLUMNS]
        add_table(sheet, columns, first_column=_RIGHT)
        sheet.row += 1
    hours = _add_hours(sheet)
    sheet.row = end
    return hours


def _add_title(sheet: Sheet, title: str) -> None:
    sheet.span(_RIGHT, _RIGHT + len(COLUMNS) - 1, title, styles.HEADING, lines=1)
    sheet.row += 1


def _add_hours(sheet: Sheet) -> PlacedTable:
    _add_title(sheet, "Or price the hours of every day, in standard time")
    blank = [None] * 24
    hours = add_table(
        sheet,
        [
            Column("hour", "Hour", formatting.HOUR_LABELS, style=styles.LABEL),
            Column("import", "Import", blank, format="0.00##", input=HOURLY_IMPORT.argument),
            Column("export", "Export", blank, format="0.00##", input=HOURLY_EXPORT.argument),
        ],
        first_column=_RIGHT,
    )
    note = "hourly_import_price and hourly_export_price. A blank hour takes the price on Inputs."
    end, sheet.row = sheet.row, hours.title_row
    sheet.span(_RIGHT + 3, _RIGHT + len(COLUMNS) - 1, note, styles.NOTE, lines=1)
    sheet.row = end
    return hours
