"""The Year sheet: the simulation's tables. All that follows them is plain formulas."""

from typing import NamedTuple

from xlcalc.functions.simulation.weeks import HOURS_IN_WEEK
from xlcalc.pv.bill import PERIODS_HEADER
from xlcalc.pv.outputs import FIGURES, HOURLY_COLUMNS, LOSS_STEPS
from xlcalc.solar.year import MONTH_NAMES
from xlcalc.templates.design.load import LOAD
from xlcalc.templates.design.model import PRICES, RATES, SYSTEM
from xlcalc.templates.kit import Book, Column, PlacedTable, Sheet, add_table
from xlcalc.templates.parts.formulas import once_simulated
from xlcalc.templates.parts.messages import add_flag
from xlcalc.templates.parts.money import add_money
from xlcalc.templates.parts.simulation import (
    add_call,
    add_pairs,
    add_summary,
    figure_format,
    title_of,
)
from xlcalc.templates.parts.site import WEATHER

MOST_PERIODS = 360
"""The rows of the bill by month and period."""
_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_MID_JULY, _MID_JANUARY = 29, 3
_MONTHLY = FIGURES[: FIGURES.index("battery_loss_kwh") + 1]
_HOURLY = HOURLY_COLUMNS[: HOURLY_COLUMNS.index("charge_kwh") + 1]
_IN_USE = (*_MONTHLY, "saving", "bought_kwh", "grid_charge_kwh", "peak_kw", "bill_after")


class Simulated(NamedTuple):
    """The simulation's tables."""

    months: PlacedTable
    summary: PlacedTable
    summer: PlacedTable
    winter: PlacedTable
    losses: PlacedTable


def simulation(output: str, settings: str = "_settings") -> str:
    """The arguments of ``PVSIMULATE`` for the chosen design."""
    return f'{SYSTEM},_simulated_kwh,"{output}",{settings},{RATES}'


def add_simulation(book: Book) -> Simulated:
    """Names each of the year's figures that the other sheets use ``_year_<figure>``."""
    sheet = book.sheet(
        "Year",
        "The simulated year",
        "Every hour of a year is simulated. Energies are in kWh, after all losses.",
        (24, 11, *(13,) * (len(_HOURLY) - 1)),
    )
    sheet.heading("By month")
    labels = [name[:3] for name in MONTH_NAMES]
    months = add_call(sheet, f"PVSIMULATE({simulation('monthly')})", labels, ("month", *_MONTHLY))
    sheet.heading("The year")
    summary = add_summary(sheet, f"PVSIMULATE({simulation('summary')})", _IN_USE)
    plain = f"PVSIMULATE({simulation('saving', '_solar_first_settings')})"
    plain = add_money(sheet, "Saving, if run solar first", f'{{=IF(_solar_first,"",{plain})}}')
    # Once it is out of date, only the likely error reads it, and the design's own will do.
    add_money(
        sheet,
        "The same, in use",
        f"=IF(OR(_solar_first,NOT(_as_filled)),_year_saving,{plain})",
        "_solar_first_saving",
    )
    known = "=OR(_solar_first,_simulated_kwh=0,_as_filled)"
    add_flag(sheet, "It is up to date", known, "_solar_first_known")
    before = f'{{=PVBILL(_tariff,{LOAD},0,"total",_bill_settings,{PRICES})}}'
    add_money(sheet, "Bill before, by PVBILL", before, "_pvbill_before")
    _add_now(sheet)
    sheet.heading("From sunlight to the meter [kWh]")
    losses = add_pairs(sheet, f"=PVSIMULATE({simulation('losses')})", len(LOSS_STEPS), "#,##0")
    sheet.end_printing()
    summer = _add_week(sheet, "summer", f"IF(_latitude<0,{_MID_JANUARY},{_MID_JULY})")
    winter = _add_week(sheet, "winter", f"IF(_latitude<0,{_MID_JULY},{_MID_JANUARY})")
    return Simulated(months, summary, summer, winter, losses)


def _add_now(sheet: Sheet) -> None:
    """Names ``_now_<figure>``: the year with only what is already installed."""
    sheet.heading("The year now, before anything is added")
    system = f"_latitude,{WEATHER},_existing,{LOAD},_kept_kwh"
    otherwise = {
        "fraction": "0",
        "generated_kwh": "0",
        "curtailed_kwh": "0",
        "bought_kwh": "_annual_kwh",
        "exported_kwh": "_metered_export_kwh",
        "bill_after": "_bill_before",
    }
    for figure, without in otherwise.items():
        call = f'PVSIMULATE({system},"{figure}",_settings,{RATES})'
        label, format = title_of(figure), figure_format(figure)
        alone = sheet.figure(f"{label}, simulated", f"{{=IF(_existing_simulated,{call},0)}}",
                             format=format)  # fmt: skip
        sheet.figure(label, f"=IF(_existing_simulated,{alone},{without})", name=f"_now_{figure}",
                     format=format)  # fmt: skip
    gained = "_year_generated_kwh-_year_curtailed_kwh-_now_generated_kwh+_now_curtailed_kwh"
    sheet.figure("Output added", f"=IF(_added_kw>0,{gained},0)", "kWh", name="_added_output_kwh",
                 format="#,##0")  # fmt: skip


def _add_week(sheet: Sheet, season: str, usual: str) -> PlacedTable:
    sheet.heading(f"A {season} week")
    week = sheet.figure("Week", f'=IF({season}_week="",{usual},{season}_week)')
    days = ["" if hour % 24 else _WEEKDAYS[hour // 24] for hour in range(HOURS_IN_WEEK)]
    call = f"PVWEEK({SYSTEM},{week},_simulated_kwh,_settings,{RATES})"
    return add_call(sheet, call, days, _HOURLY, "0.00")


def add_periods(sheet: Sheet, more: list[Column]) -> PlacedTable:
    """The "periods" table, header first, with ``more`` columns on its right.

    This is the seam: it has each month's billed quantities, and the Bill sheet prices them.
    """
    call = f"PVSIMULATE({simulation('periods')})"
    rows = once_simulated(f"ROWS({call})")
    sheet.figure("Rows, with the header", f"{{={rows}}}", name="_period_rows")
    formats = {"month": "0", "line": "0", "charge": "General", "name": "General"}
    columns = [Column(key, "", "=0", format=formats.get(key, "#,##0.0")) for key in PERIODS_HEADER]
    table = add_table(sheet, [*columns, *more, Column("row", "Row", range(1, MOST_PERIODS + 2))])
    table.fill(f'=IF({table.range("row")}<=_period_rows,{call},"")', "month", "cost_after")
    sheet.name("_periods", table.first_row, 1, table.rows, len(PERIODS_HEADER))
    return table
