"""The Year sheet: the simulation's tables. All that follows them is plain formulas."""

from typing import NamedTuple

from xlcalc.functions.simulation.results import DAYS_IN_FORTNIGHT
from xlcalc.pv.outputs import FIGURES, HOURLY_COLUMNS
from xlcalc.solar.year import MONTH_NAMES
from xlcalc.templates.kit import Book, Column, PlacedTable, Sheet, add_table, styles
from xlcalc.templates.offgrid import records
from xlcalc.templates.offgrid.model import SYSTEM
from xlcalc.templates.parts.simulation import TITLES, add_call, add_summary

MONTHS = tuple(name[:3] for name in MONTH_NAMES)
SUPPLY = ("direct_kwh", "from_battery_kwh", "backup_kwh", "unmet_kwh")
"""The columns of a table that add up to its load."""
_TITLES = TITLES | {"unmet_kwh": "Not supplied", "bought_kwh": "Short, with standby"}
_MONTHLY = FIGURES[: FIGURES.index("unmet_kwh") + 1]
_IN_USE = (
    *_MONTHLY, "curtailed_kwh", "battery_loss_kwh", "bought_kwh", "unmet_hours", "generator_kwh",
    "generator_hours", "fuel_litres", "worst_month", "worst_year", "supplied",
    "worst_year_supplied", "days_short",
)  # fmt: skip


class SimulatedYears(NamedTuple):
    """The simulation's tables."""

    months: PlacedTable
    supply: PlacedTable
    fortnight: PlacedTable


def simulation(output: str) -> str:
    """The arguments of ``PVSIMULATE`` for the chosen design."""
    return f'{SYSTEM},_usable_kwh,"{output}",_settings'


def add_simulation(book: Book) -> SimulatedYears:
    """Names each figure that the other sheets use ``_year_<figure>``."""
    sheet = book.sheet(
        "Year",
        "The simulated years",
        "Every hour of every year is simulated, and the charge carries over. Energies are the mean "
        "year's, in kWh, after all losses.",
        (30, 11, *(14,) * (len(HOURLY_COLUMNS) + 1)),
        landscape=True,
    )
    sheet.heading("By month")
    months = _add_flows(sheet, "monthly", MONTHS, ("month", *_MONTHLY), "#,##0")
    sheet.heading("The mean year")
    add_summary(sheet, f"PVSIMULATE({simulation('summary')})", _IN_USE)
    sheet.end_printing()
    supply = _add_supply(sheet)
    return SimulatedYears(months, supply, _add_fortnight(sheet))


def _add_flows(
    sheet: Sheet, output: str, labels: tuple[str, ...], keys: tuple[str, ...], energy: str
) -> PlacedTable:
    """A table, and right of it the part of the load that the generator meets."""
    rest = "=MAX({load_kwh}-{direct_kwh}-{from_battery_kwh}-{unmet_kwh},0)"
    backup = Column("backup_kwh", "From the generator", rest, format=energy)
    call = f"PVSIMULATE({simulation(output)})"
    return add_call(sheet, call, labels, keys, energy, _TITLES, more=[backup])


def _add_supply(sheet: Sheet) -> PlacedTable:
    sheet.heading("The share of each month's load that is supplied")
    rows = range(1, records.MOST_YEARS + 2)
    label = '=IF(OR({row}=1,{row}>_years+1),"",IF(_all_years,INDEX(year_labels,{row}-1),"Typical"))'
    table = add_table(
        sheet,
        [
            Column("label", "Year", label, style=styles.LABEL),
            Column("number", "Number", "=0"),
            *(Column(month, month, "=0", format="0.0%") for month in MONTHS),
            Column("whole", "The year", "=0", format="0.0%"),
            Column("row", "Row", rows),
        ],
    )
    for column in range(2, len(MONTHS) + 3):  # the call's own header
        sheet.cells.cell(table.first_row, column).number_format = "General"
    held = f"{table.range('row')}<=_years+1"
    table.fill(f'=IF({held},PVSIMULATE({simulation("supply_by_month")}),"")', "number", MONTHS[-1])
    column = FIGURES.index("supplied") + 2
    table.fill(f'=IF({held},INDEX(PVSIMULATE({simulation("yearly")}),0,{column}),"")', "whole")
    top = table.first_row + 1
    sheet.name("_month_supply", top, table.positions[MONTHS[0]], records.MOST_YEARS, len(MONTHS))
    sheet.name("_yearly_supply", top, table.positions["whole"], records.MOST_YEARS)
    sheet.name("_yearly_header", table.first_row, table.positions["whole"])
    failing = "=IF(ISERROR(_year_supplied),_year_supplied,"
    sheet.figure("Worst month", f"{failing}MIN(_month_supply))", name="_worst_month_supplied",
                 format="0.0%")  # fmt: skip
    return table


def _add_fortnight(sheet: Sheet) -> PlacedTable:
    sheet.heading("The worst fortnight")
    day = '={day}&" "&INDEX(_client_month_labels,{month})'
    labels = tuple("" if hour % 24 else day for hour in range(24 * DAYS_IN_FORTNIGHT))
    table = _add_flows(sheet, "worst_fortnight", labels, (*HOURLY_COLUMNS, "year"), "0.00")
    for key in ("day", "month", "year"):
        sheet.name(f"_fortnight_{key}", table.first_row, table.positions[key])
    for key in ("unmet", "generator"):
        sheet.name(f"_fortnight_{key}", table.first_row, table.positions[f"{key}_kwh"], table.rows)
    sheet.heading("The months")
    add_table(
        sheet, [Column("name", "Month", MONTH_NAMES, style=styles.LABEL, name="_month_names")]
    )
    return table
