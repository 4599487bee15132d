"""The Rates sheet: the prices and the tariff as the functions take them, and each line's year."""

from xlcalc.inputs.tariffs.rows import COLUMNS
from xlcalc.templates.design.model import PRICES
from xlcalc.templates.design.tariff import RULES
from xlcalc.templates.kit import Book, Column, PlacedTable, Sheet, add_table, styles
from xlcalc.templates.kit.sheet import area
from xlcalc.templates.parts.formulas import cells, once_simulated, or_blank
from xlcalc.templates.parts.messages import add_flag

WHEN = ("before", "after")


def add_rates(book: Book, hours: PlacedTable) -> PlacedTable:
    """Returns the year's totals: two rows for the prices beneath the tariff, then its rules."""
    sheet = book.sheet(
        "Rates",
        "The prices in use",
        "The prices beneath the tariff, and the tariff as the functions take it, with what each "
        "line comes to in the year.",
        (8, 13, 11, *(11,) * 6, 20, *(11,) * 8),
        label_span=4,
    )
    _add_prices(sheet, hours)
    lines = _add_rules(sheet)
    sheet.cells.print_area = area(1, 1, lines.first_row + 24, lines.positions["paid_after"])
    return lines


def _add_prices(sheet: Sheet, hours: PlacedTable) -> None:
    sheet.heading("Beneath the tariff")
    add_flag(sheet, "Hourly has prices", "=COUNT(prices)>0", "_dynamic")
    some = "=COUNT(import_price,export_price,hourly_import_price,hourly_export_price)>0"
    add_flag(sheet, "Inputs or Tariff has some", some, "_priced")
    for column, side in enumerate(("import", "export"), 1):
        year = f"INDEX(prices,0,{column})"
        varies = f"IF(_dynamic,OR(MAX({year})>0,MIN({year})<0),COUNT(hourly_{side}_price)>0)"
        sheet.figure(f"Flat {side} price", f'=IF({varies},"",N({side}_price))', "per kWh",
                     "Blank if it changes by the hour.", name=f"_flat_{side}_price")  # fmt: skip
        billed = f'SUMIFS(_period_before,_period_line,0,_period_charge,"{side}")'
        billed += f'+SUMIFS(_period_after,_period_line,0,_period_charge,"{side}")'
        kwh = sheet.figure(f"Energy at {side} prices beneath", f"={once_simulated(billed)}", "kWh",
                           name=f"_{side}_beneath", format="#,##0")  # fmt: skip
        every = f'IF(_dynamic,_flat_{side}_price="",COUNT(hourly_{side}_price)=24)'
        ruled = f'COUNTIF(_rule_charges,"{side}")+COUNTIF(_rule_charges,"net_metering")>0'
        add_flag(sheet, f"{side}_price is not in use", f"=OR({every},AND({kwh}=0,{ruled}))",
                 f"_{side}_price_unused")  # fmt: skip
    add_flag(sheet, "Hourly has import prices", '=AND(_dynamic,_flat_import_price="")',
             "_hourly_imports")  # fmt: skip
    factors = ["=1+IF(_hourly_imports,N(price_vat),0)", 1]
    markup = "N(price_markup)*INDEX(_price_factors,1,1)"
    added = [f"=IF(_hourly_imports,{markup},N(_flat_import_price))", "=N(_flat_export_price)"]
    retail = add_table(
        sheet,
        [
            Column("step", "Hourly's", ["times", "plus"], style=styles.LABEL),
            Column("import", "Import", [factors[0], added[0]]),
            Column("export", "Export", [factors[1], added[1]]),
        ],
    )
    sheet.name("_price_factors", retail.first_row, 2, 1, 2)
    sheet.name("_flat_prices", retail.first_row + 1, 2, 1, 2)

    def priced(side: str) -> list[str]:
        return [or_blank(cell, f"N({side}_price)") for cell in cells(hours, side)]

    day = add_table(
        sheet,
        [
            Column("hour", "Hour", range(24), name="_day_hours"),
            Column("import", "Import", priced("import"), "per kWh", format="0.00##",
                   name="_day_import"),
            Column("export", "Export", priced("export"), "per kWh", format="0.00##",
                   name="_day_export"),
        ],
    )  # fmt: skip
    sheet.name("_day_prices", day.first_row, 2, day.rows, 2)
    sheet.define(
        PRICES, 'IF(_dynamic,prices*_price_factors+_flat_prices,IF(_priced,_day_prices,""))'
    )


def _add_rules(sheet: Sheet) -> PlacedTable:
    """The rules are found by their headings, and the standing charge is added as a last row."""
    sheet.heading("The tariff")
    beneath = {
        "charge": ["import", "export"],
        "price": ["=_flat_import_price", "=_flat_export_price"],
    }
    standing = {"charge": '"daily"', "price": "standing_charge"}

    def typed(key: str) -> list[object]:
        cell = f"INDEX(tariff,{{line}}+1,{_found_at(sheet, key)})"
        rule = f'=IF(OR({_found_at(sheet, key)}=0,{{line}}>=ROWS(tariff)),"",{or_blank(cell)[1:]})'
        last = f'=IF(N(standing_charge)=0,"",{standing[key]})' if key in standing else None
        return [*beneath.get(key, [None, None]), key, *[rule] * RULES, last]

    def total(cells: str) -> str:
        by_line = f"SUMIFS({cells},_period_line,{{line}},_period_charge,{{charge}})"
        return f'=IF({{charge}}="","",{once_simulated(by_line)})'

    sheet.put(sheet.row, 1, "Column", styles.LABEL)
    for column, key in enumerate(COLUMNS, 2):
        match = f'=IFERROR(MATCH("{key}",INDEX(tariff,1,0),0),0)'
        sheet.put(sheet.row, column, match, styles.FORMULA)
    sheet.name("_tariff_columns", sheet.row, 2, 1, len(COLUMNS))
    sheet.row += 1
    bills = "ABS(N({paid_before}))+ABS(N({paid_after}))>0"
    applies = 'AND(OR({charge}="ratchet",{charge}="carried_credit"),N({before})+N({after})>0)'
    shown = f"=N({{place-1}})+IF(OR({bills},{applies}),1,0)"
    table = add_table(
        sheet,
        [
            Column("line", "Row", [0, 0, None, *range(1, RULES + 2)]),
            *(Column(key, key.replace("_", " ").capitalize(), typed(key), style=styles.FORMULA)
              for key in COLUMNS),
            *(Column(when, f"Billed {when}", total(f"_period_{when}"), format="#,##0;;")
              for when in WHEN),
            *(Column(f"paid_{when}", f"Cost {when}", total(f"_cost_{when}"),
                     format="#,##0.00;-#,##0.00;") for when in WHEN),
            Column("place", "Place on Proposal", shown),
            Column("import", "Import price", '=IF(AND({charge}="import",N({before})+N({after})>0),'
                   '{price},"")', name="_import_prices"),
        ],
    )  # fmt: skip
    header = table.first_row + 2
    for column in range(1, len(COLUMNS) + 2):
        sheet.cells.cell(header, column).style = styles.COLUMN_NOTE
    sheet.name("_tariff", header, 2, RULES + 2, len(COLUMNS))
    sheet.name("_typed_rules", header, 2, RULES + 1, len(COLUMNS))
    for key in ("line", "charge", "price"):
        sheet.name(f"_rule_{key}s", header + 1, table.positions[key], RULES + 1)
    table.hide_rows("charge", '=""')
    return table


def _found_at(sheet: Sheet, key: str) -> str:
    """The cell, in the row just written, that has a heading's column in ``tariff``."""
    return area(sheet.row - 1, COLUMNS.index(key) + 2)
