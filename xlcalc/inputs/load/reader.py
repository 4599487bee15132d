"""From a file to a year of load: find its layout, choose its channels, and fill the year."""

import math
import os
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from numbers import Real
from pathlib import Path

import numpy as np

from xlcalc.errors import InputError
from xlcalc.inputs.load.channels import Channel, MeterReadings
from xlcalc.inputs.load.choice import add_up, choose, labels, with_roles
from xlcalc.inputs.load.counters import is_running
from xlcalc.inputs.load.eiep import with_eiep_headings
from xlcalc.inputs.load.existing_array import SignedHours, SiteFlows, site_flows
from xlcalc.inputs.load.green_button import is_xml, read_green_button
from xlcalc.inputs.load.headings import Role, Unit, check_unit, unit_of
from xlcalc.inputs.load.hours import hours_like, power_of, with_sign
from xlcalc.inputs.load.nem12 import is_nem12, read_nem12
from xlcalc.inputs.load.result import LoadYear
from xlcalc.inputs.load.spread import DAYTIME, fit_load_xm
from xlcalc.inputs.load.stamped import read_stamped
from xlcalc.inputs.load.undated import read_undated
from xlcalc.inputs.load.year import (
    NEARLY_A_YEAR,
    WEEKDAYS,
    days_to_weekend,
    to_year,
    without_dead_spells,
)
from xlcalc.inputs.series import zones
from xlcalc.inputs.series.calendar import HOUR
from xlcalc.inputs.series.grid import Grid
from xlcalc.inputs.series.periods import HourlySeries, Periods, hourly_means, means, usual_step
from xlcalc.inputs.series.readings import common_mark
from xlcalc.inputs.series.sheets import readings_table
from xlcalc.inputs.series.wording import counted, duration
from xlcalc.inputs.series.zones import IN_UTC
from xlcalc.inputs.tables import TextTable, check_date_order, read_bytes
from xlcalc.solar.arrays import Array
from xlcalc.solar.year import HOURS_IN_YEAR

LEAST_YEAR_KWH = 2.0
"""A year with less holds shares of a year, and not energy."""
_CLOCK_NOTES = {"utc": IN_UTC, "market": zones.IN_MARKET_TIME}


def read_load(
    path: str | os.PathLike[str],
    *,
    column: str | None = None,
    unit: str | None = None,
    annual_kwh: float | None = None,
    date_order: str | None = None,
) -> LoadYear:
    """Read a meter export or a load profile, in CSV, xlsx or Green Button XML.

    column: The column, register or meter that holds the load. ``"A+B"`` adds two.
    unit: kW, W, kWh or Wh, where the file doesn't say.
    annual_kwh: Scale the load to this many kWh a year. A standard profile needs it.
    date_order: dmy or mdy, where no date shows it.

    Raises InputError, with the cause and the cure, for a file that can't serve.
    """
    return load_in(read_bytes(path), Path(path).name, column, unit, annual_kwh, date_order)


def load_in(
    content: bytes | TextTable,
    name: str,
    column: str | None,
    unit: str | None,
    annual_kwh: float | None,
    date_order: str | None,
) -> LoadYear:
    """The load in a file's content, or in cells that were pasted into a sheet."""
    given, order = check_unit(unit), check_date_order(date_order)
    is_amount = isinstance(annual_kwh, Real) and not isinstance(annual_kwh, bool)
    if annual_kwh is not None and not (is_amount and 0 < annual_kwh < math.inf):
        raise InputError(f"--annual-kwh is {annual_kwh!r}. Give the kWh used in a year, above 0.")
    wanted, notes = None if column is None else str(column), list[str]()
    readings = _readings(content, name, wanted, order, notes)
    if given:
        notes = [note for note in notes if "give --unit" not in note]
    every = with_roles(readings.channels)
    chosen = choose(every, wanted, name, notes)
    if readings.needs_scale and annual_kwh is None:
        raise InputError(
            f"{name} is a standard profile, which gives only the load's shape. Give --annual-kwh, "
            "the kWh used in a year."
        )
    channels = [_with_unit(c, given, readings, annual_kwh is not None, name, notes) for c in chosen]
    channels[0] = replace(channels[0], mark=common_mark(channels, readings.summer))
    signed = power_of(channels, channels[0].mark, name, notes)
    power = with_sign(signed, 1)
    hours, step = hourly_means(power, name), usual_step(power)
    own = SignedHours(hours.values, hours_like(hours, with_sign(signed, -1)))
    units = dict.fromkeys((None, chosen[0].unit), channels[0].unit)  # --unit holds for its like
    read_other = partial(
        _other_hours, units=units, mark=channels[0].mark, hours=hours, name=name, notes=notes
    )
    flows = site_flows(every, chosen, own, read_other, notes, rebuild=wanted is None)
    # A standard profile is smoother than any home, and the import is spikier than the true load.
    shows_spread = not readings.needs_scale and flows.load is hours.values
    load_xm = _load_xm(power, hours, readings.clock, notes) if shows_spread else None
    if step > 3 * HOUR:
        notes.append(
            f"A reading covers {duration(step)}, so the file doesn't show how the load varies "
            "through the day. It is spread evenly, which can overstate what an array supplies "
            "directly. Use hourly readings, or give PVLOAD the bills and a shape."
        )
    if readings.clock in _CLOCK_NOTES:
        notes.append(_CLOCK_NOTES[readings.clock])
    series = {key: hours._replace(values=kw) for key, kw in _series(flows).items()}
    if readings.clock == "unknown" and step <= 3 * HOUR:
        series = {key: zones.to_standard_time(kw, channels, notes) for key, kw in series.items()}
    # A year that someone made, or one appliance, may well rest for a season.
    is_meant = not readings.dated or channels[0].role in (Role.PART, Role.GENERATION, Role.EXPORT)
    series = _without_dead_spells(series, flows.hides_load, notes, keep=is_meant)
    years = _years(series, readings, name, notes)
    measured = years.pop("table")
    year = _scaled(measured, annual_kwh, name, notes)
    days = min(round(np.isfinite(series["table"].values).sum() / 24), 365)
    if years and days < NEARLY_A_YEAR:
        notes.append(
            f"The array's figures are those of {counted(days, 'day')}, repeated through the year. "
            "The sun differs far more by season than the load does, so use a whole year's file."
        )
    if not (given or chosen[0].unit):  # the year's energy stands in for the unit
        years = {key: kw * (year.sum() / measured.sum()) for key, kw in years.items()}
    elif years and annual_kwh is not None:
        notes.append("Only the load is scaled. The array's figures are as measured.")
    return LoadYear(
        name,
        year,
        list(dict.fromkeys(notes)),
        load_xm,
        metered_days=days if step <= 3 * HOUR and not readings.needs_scale else 0,
        export_kw=years.get("export_kw"),
        generated_kw=years.get("generated_kw"),
        import_kw=year if flows.hides_load else years.get("import_kw"),
        hides_load=flows.hides_load,
    )


def _other_hours(
    channels: list[Channel],
    units: Mapping[Unit | None, Unit | None],
    mark: float | None,
    hours: HourlySeries,
    name: str,
    notes: list[str],
) -> SignedHours | None:
    """Import, export or generation, read as the load is. A fault in it doesn't lose the load."""
    if not add_up(channels):
        notes.append(f"{labels(channels)} were left out, since they may overlap. Keep one of them.")
        return None
    try:
        with_units = [replace(c, unit=units.get(c.unit, c.unit)) for c in channels]
        power = power_of(with_units, mark, name, [])
    except InputError as error:
        notes.append(f"{labels(channels)} was left out. {error}")
        return None
    return SignedHours(*(hours_like(hours, with_sign(power, sign)) for sign in (1, -1)))


def _series(flows: SiteFlows) -> dict[str, Array]:
    """Those that the file has, by their names in ``LoadYear``."""
    named = {"import_kw": flows.imported, "export_kw": flows.exported}
    named |= {"generated_kw": flows.generated, "table": flows.load}
    return {key: kw for key, kw in named.items() if kw is not None}


def _without_dead_spells(
    series: dict[str, HourlySeries], hides_load: bool, notes: list[str], *, keep: bool
) -> dict[str, HourlySeries]:
    """The series with the load's dead spells as gaps. A meter that exports is alive."""
    metered = series["table"]
    if hides_load and "export_kw" in series:
        metered = metered._replace(values=metered.values + series["export_kw"].values)
    gaps = np.isnan(without_dead_spells(metered, notes, keep=keep).values)
    return {
        key: kw._replace(values=np.where(gaps, np.nan, kw.values)) for key, kw in series.items()
    }


def _readings(
    content: bytes | TextTable, name: str, column: str | None, order: str | None, notes: list[str]
) -> MeterReadings:
    if isinstance(content, bytes) and is_xml(content):
        return read_green_button(content, name)
    table = readings_table(content, name)
    if is_nem12(table):
        return read_nem12(table)
    grid = Grid.of(with_eiep_headings(table))
    has_days = grid.time_columns.has_days
    readings = read_stamped(grid, column, order, notes) if has_days else read_undated(grid, notes)
    notes[:0] = dict.fromkeys([*table.notes, *grid.table.notes])
    return readings


def _load_xm(
    power: list[Periods], hours: HourlySeries, clock: str, notes: list[str]
) -> float | None:
    """The X_m of the last year's readings, if they are of half an hour or less."""
    if (step := usual_step(power)) > 0.51 * HOUR:
        return None
    days, count = min(len(hours.values) // 24, 366), min(round(HOUR / step), 60)
    first_day = hours.first_day + len(hours.values) // 24 - days
    kw = means(power, first_day, days, 24 * count).reshape(days, 24, count)
    load_xm = fit_load_xm(kw, slice(None) if clock == "utc" else DAYTIME)
    if load_xm is not None:
        notes.append(
            f"Its {60 / count:.3g}-minute readings give a load_xm of {load_xm:g} for the spread "
            "within an hour."
        )
    return load_xm


def _years(
    series: dict[str, HourlySeries], readings: MeterReadings, name: str, notes: list[str]
) -> dict[str, Array]:
    """Each series as a year. Where no date gives the weekdays, the load's own weekends may."""
    turn = 0 if readings.dated and readings.has_year else days_to_weekend(series["table"])
    shown = f"The load's weekends show a year that starts on a {WEEKDAYS[turn]}"
    if readings.dated:
        if not readings.has_year:
            assumed = "The dates have no year, so 1 January was taken as a Monday"
            notes.append(f"{shown}, though the dates have no year." if turn else f"{assumed}.")
        return {key: to_year(hours, name, notes, turn) for key, hours in series.items()}
    if turn:
        notes.append(
            f"{shown}, but its hours were left in place, so a tariff's weekends will miss them. To "
            "have them moved, add a column of dates."
        )
    return {key: to_year(hours, name, []) for key, hours in series.items()}


def _with_unit(
    channel: Channel,
    given: Unit | None,
    readings: MeterReadings,
    scaled: bool,
    name: str,
    notes: list[str],
) -> Channel:
    if given and channel.unit and given != channel.unit:
        notes.append(f"The file says {channel.unit.name}, but --unit {given.name} was used.")
    if given or channel.unit:
        return replace(channel, unit=given or channel.unit)
    if scaled:  # only the shape counts
        return replace(channel, unit=unit_of("kWh"))
    hourly = len(channel.values) == HOURS_IN_YEAR and channel.times[1] - channel.times[0] == HOUR
    if hourly and not readings.dated and not is_running(channel):
        notes.append("The file names no unit, so its hourly values were taken as kW.")
        return replace(channel, unit=unit_of("kW"))
    usual = np.nanmedian(channel.values) if not np.isnan(channel.values).all() else 0
    raise InputError(
        f'{name} doesn\'t give the unit of "{channel.label}", whose values are about {usual:.4g}. '
        "Give --unit kW or W for power, or kWh or Wh for the energy of each period."
    )


def _scaled(year: Array, annual_kwh: float | None, name: str, notes: list[str]) -> Array:
    total = float(year.sum())
    if not 0 < total < math.inf:
        raise InputError(
            f"{name} shows no energy used: every reading is 0. If another column holds the load, "
            "give it as --column."
        )
    if annual_kwh is not None:
        notes.append(f"The load is scaled to {annual_kwh:,.10g} kWh a year.")
        return year * (annual_kwh / total)
    if total < LEAST_YEAR_KWH:
        raise InputError(
            f"{name} comes to {total:.3g} kWh a year, so its values seem to be shares of a year. "
            "Give --annual-kwh, or another --unit."
        )
    return year
