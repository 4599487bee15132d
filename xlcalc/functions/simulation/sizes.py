"""Grids of sizes, and the cheapest size that meets a target, as worksheet functions."""

from dataclasses import replace
from math import floor, inf
from typing import Any

import numpy as np

from xlcalc.errors import InputError, ShapeError
from xlcalc.functions.common import glossary
from xlcalc.functions.common.settings import (
    OFFGRID_SIZING_SETTINGS,
    SIZING_SETTINGS,
    settings_table,
)
from xlcalc.functions.core.arguments import Number, list_of, single
from xlcalc.functions.core.declaration import worksheet_function
from xlcalc.functions.core.values import Grid, as_array, is_blank, pass_error, size_of
from xlcalc.functions.simulation import cautions
from xlcalc.functions.simulation.checks import check_battery
from xlcalc.functions.simulation.rivals import map_cautions
from xlcalc.functions.simulation.system import (
    EXAMPLE_SITE,
    SITE,
    by_face,
    output_choice,
    resized,
    system_of,
    total_kw,
)
from xlcalc.functions.simulation.tables import Roof
from xlcalc.functions.simulation.year import OPTIONS
from xlcalc.pv import sizing, whole_units
from xlcalc.pv.dispatch import is_solar_first
from xlcalc.pv.outputs import FIGURES
from xlcalc.pv.simulation import simulate
from xlcalc.pv.supply import System
from xlcalc.pv.sweep import sweep
from xlcalc.solar.arrays import Array, floats

MOST_DESIGNS = 1_000_000
MOST_STEPPED_YEARS = 100_000
"""Designs × years, for a dispatch that must step through every hour: a few minutes' work."""
_TOTALS = list_of(replace(glossary.ARRAY_KW, help="The array's kW for each row of the grid"))
_CAPACITIES = list_of(
    Number("battery_kwh", "The battery's usable capacity for each column", "kWh", 0)
)
_TARGET_AND_COSTS = (
    single(glossary.fraction("target", "The share of the year's load to meet")),
    single(Number("array_cost", "The cost of the array", "per kW", 0)),
    single(Number("battery_cost", "The cost of the battery", "per usable kWh", 0)),
)
UNITS_ROWS = ("panels", "batteries", "cost", "supplied", "days_short", "unmet_hours", "fuel_litres")
"""Those of ``PVUNITS``'s summary."""
_SMALLEST_UNIT = 0.001


def need_faces(arrays: list[Roof]) -> None:
    """Refuse faces that have no proportions."""
    if not total_kw(arrays):
        raise InputError(
            "arrays is 0 kW in all, so it can't be scaled. Give each face any size, in the "
            "proportions that you want."
        )


def _grid_cautions(*, array_kw: Array, battery_kwh: Array, output: str, **site: Any) -> list[str]:
    of_map = map_cautions(*_swept(array_kw, site), *battery_kwh.T)
    largest = max(array_kw, key=np.sum)
    if array_kw.ndim == 2:
        sized = {roof.row: roof for roof in resized(site["arrays"], largest.tolist(), "array_kw")}
        site["arrays"] = [sized.get(roof.row, roof._replace(kw=0)) for roof in site["arrays"]]
    return cautions.of_design(float(largest.sum()), float(battery_kwh[:, 0].max()), **site) + of_map


def _read_array_kw(value: object) -> Array:
    cells = as_array(value, "array_kw")
    if cells.ndim == 2 and min(cells.shape) > 1:
        return glossary.ARRAY_KW.numbers(cells)
    return floats(_TOTALS.read(value))


def read_battery_table(value: object, name: str) -> Array:
    """Rows of usable kWh and a power limit, with NaN for a blank."""
    cells = np.atleast_2d(as_array(value, name))
    if cells.size == 1:
        pass_error(cells.item(), name)
    if cells.ndim != 2 or cells.shape[1] != 2:
        raise ShapeError(f"{name} has {size_of(cells)}. Give two columns: kWh and kW.")
    numbers = Number(name, "", "", 0).with_default(0).numbers(cells)
    return np.where(np.vectorize(is_blank, otypes=[bool])(cells), np.nan, numbers)


def _read_battery_kwh(value: object) -> Array:
    cells = as_array(value, "battery_kwh")
    if cells.ndim != 2 or min(cells.shape) == 1:
        kwh = _CAPACITIES.read(value)
        return np.column_stack([kwh, np.full(len(kwh), np.nan)])
    table = read_battery_table(cells, "battery_kwh")
    _CAPACITIES.read(cells[:, 0])  # a size can't be blank
    return table


def _swept(array_kw: Array, site: dict[str, Any]) -> tuple[System, Array]:
    """The system and the arrays for ``sweep``. Sized by face, both have just the faces in use."""
    system, arrays = system_of(**site), site["arrays"]
    if array_kw.ndim == 1:
        return system, array_kw
    rows = max((roof.row for roof in arrays), default=0)
    if array_kw.shape[1] < rows:
        raise ShapeError(
            f"array_kw has {size_of(array_kw)}, and arrays has {rows} rows. Give a column for "
            "each, or one list of totals."
        )
    in_use = resized(arrays, array_kw.max(0).tolist(), "array_kw")
    columns = [roof.row - 1 for roof in in_use]
    return by_face(system, in_use, site["latitude"], site["weather"]), array_kw[:, columns]


@worksheet_function(
    *SITE,
    replace(
        _TOTALS,
        read=_read_array_kw,
        shapes=f"{_TOTALS.shapes}; or two or more rows, with a column for each row of arrays",
    ),
    replace(
        _CAPACITIES,
        read=_read_battery_kwh,
        shapes=f"{_CAPACITIES.shapes}; or two or more rows of kWh and a power limit in kW",
    ),
    output_choice("The figure", *FIGURES),
    *OPTIONS,
    example=(*EXAMPLE_SITE, [[3], [5], [8]], [[0, 5, 10, 20]]),
    table=True,
    cautions=_grid_cautions,
)
def PVSWEEP(*, array_kw: Array, battery_kwh: Array, output: str, **site: Any) -> Array:
    """One of PVSIMULATE's figures for a grid of sizes: a row an array, and a column a battery.

    The faces of arrays keep their proportions, and are scaled to each total. To size each face
    apart, give array_kw as a table with a column for each row of arrays. Power limits stay as
    they are given, unless battery_kwh has a second column with each battery's own.
    """
    battery_kwh, limit_kw = battery_kwh.T
    if array_kw.ndim == 1 and array_kw.any():
        need_faces(site["arrays"])
    system, array_kw = _swept(array_kw, site)
    check_battery(system, float(battery_kwh.max()))
    most = MOST_DESIGNS if is_solar_first(system.settings) else MOST_STEPPED_YEARS
    if len(array_kw) * battery_kwh.size > most // system.years:
        raise InputError(
            f"array_kw and battery_kwh make {len(array_kw)}×{battery_kwh.size} designs. Give at "
            f"most {most // system.years:,}."
        )
    return sweep(system, array_kw, battery_kwh, output, limit_kw)


def _check_array_can_be_sized(array_cost: float, site: dict[str, Any]) -> None:
    need_faces(site["arrays"])
    if array_cost == 0 and site["settings"].max_array_kw == inf:
        raise InputError(
            "array_cost is 0, so no array is too large. Give a cost, or max_array_kw in settings."
        )


def _size(
    *, target: float, array_cost: float, battery_cost: float, **site: Any
) -> sizing.CheapestSize:
    _check_array_can_be_sized(array_cost, site)
    if site["settings"].battery_reserve == 1:
        raise InputError(
            "battery_reserve is 1, so no battery can help to meet the target. Give a smaller "
            "reserve, or a max_battery_kwh of 0 to size an array alone."
        )
    system = system_of(**site)
    size = sizing.cheapest(system, target, array_cost, battery_cost)
    if size is None:
        raise InputError(_out_of_reach(system, target))
    return size


def _size_cautions(
    *, target: float, array_cost: float, battery_cost: float, output: str, **site: Any
) -> list[str]:
    size = _size(target=target, array_cost=array_cost, battery_cost=battery_cost, **site)
    of_design = cautions.of_design(size.array_kw, size.battery_kwh, **site)
    return of_design + cautions.of_target(site["weather"], target)


@worksheet_function(
    *SITE,
    *_TARGET_AND_COSTS,
    output_choice("All four rows, or one value", "summary", *sizing.CheapestSize._fields),
    settings_table(SIZING_SETTINGS),
    example=(*EXAMPLE_SITE, 0.8, 1500, 500),
    table=True,
    cautions=_size_cautions,
)
def PVSIZE(*, output: str, **problem: Any) -> float | Grid:
    """The cheapest array and battery that meet a share of the year's load, by simulation.

    It gives name and value rows: array_kw, battery_kwh, cost and the mean year's fraction. With
    several years of weather the target is met in every one; target_period can ask for every month,
    or for the mean. The faces of arrays keep their proportions. A target that nothing within
    max_array_kw, max_battery_kwh and the power limits can meet is refused, and the message gives
    the most that can be met.
    """
    rows = _size(**problem)._asdict()
    return [list(row) for row in rows.items()] if output == "summary" else rows[output]


def _units(problem: dict[str, Any]) -> tuple[System, whole_units.Goal, whole_units.Units]:
    """``problem`` is left holding the arguments of ``system_of``."""
    goal = whole_units.Goal(*(problem.pop(name) for name in whole_units.Goal._fields))
    _check_array_can_be_sized(goal.array_cost, problem)
    system = system_of(**problem)
    check_battery(system, max(goal.min_battery_kwh, goal.battery_unit_kwh))
    units = whole_units.cheapest(system, goal)
    if units is None:
        raise InputError(_no_units(system, goal))
    return system, goal, units


def _units_cautions(*, output: str, **problem: Any) -> list[str]:
    _, goal, units = _units(problem)
    sizes = units.panels * goal.panel_kw, units.batteries * goal.battery_unit_kwh
    found = cautions.of_design(*sizes, **problem)
    found += cautions.of_target(problem["weather"], goal.target)
    if problem["settings"].generator_kw and not goal.fuel_cost:
        found.append("fuel_cost is 0, so the generator is taken to burn its fuel for nothing.")
    return found


@worksheet_function(
    *SITE,
    *_TARGET_AND_COSTS,
    single(Number("panel_kw", "One panel's rating", "kW", _SMALLEST_UNIT)),
    single(Number("battery_unit_kwh", "One battery's usable capacity", "kWh", _SMALLEST_UNIT)),
    output_choice("Every row, or one value", "summary", *UNITS_ROWS),
    settings_table(OFFGRID_SIZING_SETTINGS),
    single(Number("min_battery_kwh", "The least usable capacity", "kWh", 0)).with_default(0),
    single(Number("fuel_cost", "The cost of burning a litre every year", "", 0)).with_default(0),
    single(
        Number("generator_hour_cost", "The cost of running an hour every year", "", 0)
    ).with_default(0),
    example=(*EXAMPLE_SITE, 0.8, 1500, 500, 0.44, 5),
    table=True,
    cautions=_units_cautions,
)
def PVUNITS(*, output: str, **problem: Any) -> float | Grid:
    """The cheapest off-grid system of whole panels and batteries that meets a target.

    It gives name and value rows: panels, batteries, cost, supplied (the share that is held to the
    target), and the mean year's days_short, unmet_hours and fuel_litres. There is always at least
    one panel. With generator_kw in settings, the generator counts towards the target and its
    running is part of the cost, so give every cost over the same life, as a present value.
    """
    system, goal, units = _units(problem)
    sizes = units.panels * goal.panel_kw, units.batteries * goal.battery_unit_kwh
    simulation = simulate(system, *sizes)
    rows = units._asdict()
    rows["supplied"] = simulation.figure(whole_units.target_figure(system)).item()
    rows |= {name: simulation.figure(name).item() for name in UNITS_ROWS if name not in rows}
    return [[name, rows[name]] for name in UNITS_ROWS] if output == "summary" else rows[output]


def _no_units(system: System, goal: whole_units.Goal) -> str:
    panels, batteries = whole_units.counts_that_fit(system, goal)
    if not panels:
        return "Not one panel fits within max_array_kw. Raise it, or give a smaller panel_kw."
    if not batteries:
        return (
            f"The least storage, {goal.min_battery_kwh:.3g} usable kWh, takes more batteries than "
            "fit within max_battery_kwh. Raise that, or ask for less storage."
        )
    if system.settings.generator_kw:
        return (
            f"target {goal.target:.10g} is out of reach, even with the generator. Lower the "
            "target, or raise generator_kw or the limits on size and power."
        )
    settings = system.settings
    if settings.max_array_kw < inf:
        settings = replace(settings, max_array_kw=panels[-1] * goal.panel_kw)
    if settings.max_battery_kwh < inf:
        settings = replace(settings, max_battery_kwh=batteries[-1] * goal.battery_unit_kwh)
    return _out_of_reach(system._replace(settings=settings), goal.target)


def _out_of_reach(system: System, target: float) -> str:
    settings, array_kw = system.settings, sizing.largest_array(system)
    start = f"target {target:.10g} is out of reach"
    if array_kw == 0:
        return f"{start}: the array gives nothing, so the most is 0. Check weather and losses."
    # Rounded down, so that the figure can be typed as the target.
    most = floor(sizing.greatest_fraction(system) * 1e4 - 1e-6) / 1e4
    array = f"{array_kw:.6g} kW" if array_kw == settings.max_array_kw else "a vast array"
    battery_kwh = settings.max_battery_kwh
    battery = "a vast battery" if battery_kwh == inf else f"{battery_kwh:.6g} kWh"
    names = ("max_array_kw", "max_battery_kwh", "inverter_limit_kw", "battery_limit_kw")
    limits = "".join(f", or raise {name}" for name in names if getattr(settings, name) < inf)
    return (
        f"{start}: the most that can be met is {max(most, 0):g}, with {array} and {battery}. "
        f"Lower the target{limits}."
    )
