"""The Backup sheet: how long the battery carries the load in a power cut, and a reserve's cost."""

from xlcalc.pv.outage import LONGEST_OUTAGE
from xlcalc.templates.design.model import PRICES, SYSTEM
from xlcalc.templates.design.year import simulation
from xlcalc.templates.kit import Book, Column, PlacedTable, Sheet, add_table
from xlcalc.templates.parts.formulas import CURRENCY
from xlcalc.templates.parts.messages import add_flag
from xlcalc.templates.parts.simulation import add_pairs

_SUMMARY = {
    "mean_hours": ("Mean time carried", "hours", "0.0"),
    "least_hours": ("Shortest time carried", "hours", "0"),
    **{f"survives_{h}h": (f"Chance of lasting {h} hours", "", "0%") for h in (4, 12, 24, 72)},
}
_TYPICAL = {
    "median_hours": ("Half last at least", "hours", "0"),
    "worst_season_hours": ("In the worst three months", "hours", "0"),
    "worst_season_from": ("Those run from month", "1 to 12", "0"),
    "worst_season_to": ("To month", "1 to 12", "0"),
}
"""Each figure's label, unit and number format."""


def add_backup(book: Book) -> PlacedTable:
    """Names each figure ``_outage_<figure>``. Returns the chance of lasting each ``hours``."""
    sheet = book.sheet(
        "Backup",
        "In a power cut",
        "The grid fails in each hour of the year in turn, with the charge that the battery has "
        "then. The array and the battery serve critical_share of the load until they fall short.",
        (28, 14, 12, 44),
    )
    add_flag(sheet, "There is a battery", "=_simulated_kwh>0", "_has_backup")
    sheet.heading("The reserve")
    without = f"PVSIMULATE({simulation('bill_after', '_unreserved_settings')})"
    cost = f"{{=IF(AND(_has_backup,N(battery_reserve)>0),_year_bill_after-{without},0)}}"
    note = "The bill with battery_reserve, less the bill without it."
    sheet.figure("What it costs a year", cost, CURRENCY, note, name="_reserve_cost",
                 format="#,##0.00")  # fmt: skip
    sheet.heading("How long the load is carried")
    _add_figures(sheet, "summary", _SUMMARY)
    _add_figures(sheet, "typical", _TYPICAL)
    sheet.end_printing()
    for output, figures in (("summary", _SUMMARY), ("typical", _TYPICAL)):
        sheet.heading(f"PVOUTAGE's {output}")
        table = add_pairs(sheet, _call(output), len(figures), "0.000")
        sheet.name(f"_outages_{output}", table.first_row, 1, table.rows, 2)
    sheet.heading("The chance of lasting at least so long")
    table = add_table(
        sheet,
        [
            Column("hours", "Hours", range(1, LONGEST_OUTAGE + 1), name="_outage_hours"),
            Column("chance", "Chance", "=0", format="0%", name="_outage_chances"),
        ],
    )
    table.fill(_call("survival"), "chance")
    return table


def _call(output: str) -> str:
    share = 'IF(critical_share="",1,critical_share)'
    arguments = f'{SYSTEM},_simulated_kwh,{share},"{output}",_settings,{PRICES},_tariff'
    return f"=IF(_has_backup,PVOUTAGE({arguments}),0)"


def _add_figures(sheet: Sheet, output: str, figures: dict[str, tuple[str, str, str]]) -> None:
    for figure, (label, unit, format) in figures.items():
        found = f'=IF(_has_backup,VLOOKUP("{figure}",_outages_{output},2,FALSE),0)'
        sheet.figure(label, found, unit, name=f"_outage_{figure}", format=format)
