"""The Results sheet: the named outputs, the worst fortnight, and supply by year and month."""

from openpyxl.formatting.rule import ColorScaleRule

from xlcalc.templates.kit import (
    Book,
    Chart,
    Column,
    PlacedTable,
    Sheet,
    add_charts,
    add_table,
    formatting,
    styles,
)
from xlcalc.templates.kit.sheet import area
from xlcalc.templates.offgrid import records
from xlcalc.templates.offgrid.year import MONTHS, SUPPLY, SimulatedYears
from xlcalc.templates.parts.formulas import CURRENCY
from xlcalc.templates.parts.results import add_output, add_results_sheet, add_sources

_GENERATOR, _SHORT = "7A7F87", "D7263D"
COLOURS = (formatting.SUN, formatting.BATTERY, _GENERATOR, _SHORT, formatting.CHARGE)
_KWH, _SHARE, _MONEY = "#,##0", "0.00%", formatting.MONEY


def add_results(book: Book) -> None:
    sheet = add_results_sheet(book)
    sheet.heading("Supply")
    for line in (
        ("Supplied, with any generator", "supplied_fraction", "=_year_supplied", "", _SHARE),
        ("… in the worst year", "worst_year_supplied", "=_year_worst_year_supplied", "", _SHARE),
        ("… in the worst month", "worst_month_supplied", "=_worst_month_supplied", "", _SHARE),
        ("Solar fraction", "solar_fraction", "=_year_fraction", "", _SHARE),
        ("… in the worst year", "worst_year", "=_year_worst_year", "", _SHARE),
        ("… in the worst month", "worst_month", "=_year_worst_month", "", _SHARE),
        ("Years simulated", "years_simulated", "=_years+0*_year_fraction", "", "0"),
        ("Autonomy", "autonomy_days", "=_autonomy", "days", "0.0"),
        ("Load in a year", "annual_load_kwh", "=_year_load_kwh", "kWh", _KWH),
        ("Not supplied in a year", "unmet_kwh", "=_year_unmet_kwh", "kWh", "#,##0.0"),
        ("Hours without power in a year", "unmet_hours", "=_year_unmet_hours", "h", _KWH),
        ("Peak load", "peak_kw", "=_peak_kw", "kW", "0.00"),
        ("Inverter", "inverter_kw", "=_inverter_kw", "kW", "General"),
        ("Generator's output in a year", "generator_kwh", "=_year_generator_kwh", "kWh", _KWH),
        ("Its running in a year", "generator_hours", "=_year_generator_hours", "h", _KWH),
        ("Its fuel in a year", "fuel_litres", "=_year_fuel_litres", "L", _KWH),
        ("Days with a power cut in a year", "days_short", "=_year_days_short", "days", _KWH),
    ):
        add_output(sheet, *line)
    sheet.heading("Cost, and the cheapest systems that meet the target")
    for line in (
        ("System cost", "system_cost", "=_cost", CURRENCY, _MONEY),
        ("Lifetime cost", "lifetime_cost", "=_lifetime_cost", CURRENCY, _MONEY),
        ("Cost of a kWh", "lcoe", "=_lcoe", CURRENCY, "#,##0.000"),
        ("Recommended array", "best_array_kw", "=_best_kw", "kW", "General"),
        ("Recommended battery, nominal", "best_battery_kwh", "=_best_kwh", "kWh", "General"),
        *(
            (f"{label}: {part}", f"{prefix}_{name}", f"=_{kind}_{key}", unit, format)
            for label, prefix, kind in (
                ("No generator", "solar_only", "solar"),
                ("With a generator", "with_generator", "backed"),
            )
            for part, name, key, unit, format in (
                ("array", "array_kw", "kw", "kW", "General"),
                ("battery", "battery_kwh", "kwh", "kWh", "General"),
                ("lifetime cost", "cost", "cost", CURRENCY, _MONEY),
            )
        ),
    ):
        add_output(sheet, *line)
    add_sources(sheet, "=_load_in_use")


def fortnight_chart(fortnight: PlacedTable) -> Chart:
    """The load by its source, what is short, and the battery's charge."""
    return Chart(
        "area", "", fortnight, "label", SUPPLY, y_title="kW", right=["charge_kwh"],
        right_title="Usable charge [kWh]", label_every=24, colours=COLOURS,
    )  # fmt: skip


def add_supply(book: Book, year: SimulatedYears) -> None:
    """The Supply sheet. A year's row is blank unless the weather has that year."""
    purpose = "The worst two weeks, and the share of the load that is supplied in each month."
    sheet = book.sheet("Supply", "Supply in good and bad years", purpose, (10, *(7.5,) * 12, 9))
    sheet.cells.page_setup.fitToHeight = 1
    sheet.heading("The worst fortnight")
    sheet.text("=_fortnight_in_words", lines=2)
    add_charts(sheet, fortnight_chart(year.fortnight), rows=15)
    sheet.heading("By year and month")
    _add_grid(sheet, year.supply)


def _add_grid(sheet: Sheet, supply: PlacedTable) -> None:
    def column(key: str, title: str, format: str) -> Column:
        return Column(key, title, supply.beside(key)[1:], format=format, style=styles.TEXT)

    shown = "[=1]0%;[>0.9994]\\9\\9.\\9\\%;0.0%"
    columns = [
        column("label", "Year", "0"),
        *(column(m, m, shown) for m in MONTHS),
        column("whole", "The year", shown),
    ]
    table = add_table(sheet, columns)
    for row in range(table.first_row, sheet.row):
        sheet.cells.row_dimensions[row].height = 12
        for at in range(1, len(columns) + 1):
            formatting.restyle(sheet, row, at, align="right", bold=at in (1, len(columns)))
    values = area(table.first_row, 2, records.MOST_YEARS, len(columns) - 1, fixed=False)
    scale = ColorScaleRule("num", 0.7, "F0A58F", "num", 0.97, "FCE9B8", "num", 1, "FFFFFF")
    sheet.cells.conditional_formatting.add(values, scale)
