"""Cautions where a planned dispatch saves less than a simpler design, which it should not."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from xlcalc.pv.dispatch.lowest_cost import is_exact, with_less_freedom
from xlcalc.pv.settings import Settings
from xlcalc.pv.simulation import simulate
from xlcalc.pv.supply import System
from xlcalc.pv.sweep import sweep
from xlcalc.solar.arrays import Array

NOTABLE_SHARE = {"forecast": 0.01, "lowest_cost": 0.001}
"""A rival is told of if it saves more by this share, and by ``NOTABLE_MONEY`` a year."""
NOTABLE_MONEY = 0.5
NO_CEILING = "lowest_cost's plan is not the best one, nor a ceiling"
_POOR_FORECAST = "a plan on forecasts does poorly under these prices"


def _may_fall_short(system: System) -> bool:
    return system.settings.dispatch == "lowest_cost" and not is_exact(system.rates)


def _rivals(system: System, battery_kwh: float) -> Iterator[tuple[str, Settings, float]]:
    """The settings and batteries that should save no more than a planned dispatch, yet might."""
    settings = system.settings
    if settings.dispatch == "forecast":
        yield "solar_first dispatch", replace(settings, dispatch="solar_first"), battery_kwh
        if settings.battery_export:
            yield "battery_export FALSE", replace(settings, battery_export=False), battery_kwh
        elif settings.grid_charging:
            yield "grid_charging FALSE", replace(settings, grid_charging=False), battery_kwh
    elif _may_fall_short(system):
        yield "forecast dispatch", replace(settings, dispatch="forecast"), battery_kwh
        no_buying = replace(settings, grid_charging=False)
        if no_buying not in (settings, with_less_freedom(system)):
            yield "grid_charging FALSE", no_buying, battery_kwh
        yield "three quarters of that battery", settings, 0.75 * battery_kwh


def plan_cautions(system: System, array_kw: float, battery_kwh: float) -> Iterator[str]:
    """The caution on one design, for the first rival that beats it."""
    if not battery_kwh:
        return
    dispatch = system.settings.dispatch
    saving = simulate(system, array_kw, battery_kwh).figure("saving").item()
    for name, settings, rival_kwh in _rivals(system, battery_kwh):
        rival = simulate(system._replace(settings=settings), array_kw, rival_kwh)
        more = rival.figure("saving").item() - saving
        if more > max(NOTABLE_SHARE[dispatch] * abs(saving), NOTABLE_MONEY):
            cause = _POOR_FORECAST if dispatch == "forecast" else NO_CEILING
            yield (
                f"For {array_kw:.4g} kW and {battery_kwh:.4g} kWh, {cause}. With {name}, the "
                f"saving is {more:,.0f} a year more."
            )
            return


def map_cautions(system: System, array_kw: Array, battery_kwh: Array, limit_kw: Array) -> list[str]:
    """The caution on a map in which a larger battery saves less. The arguments are ``sweep``'s."""
    if not _may_fall_short(system):
        return []
    savings = sweep(system, array_kw, battery_kwh, "saving", limit_kw)
    power_kw = np.where(np.isnan(limit_kw), system.settings.battery_limit_kw, limit_kw)
    worst, caution = 0.0, []
    for column, kwh in enumerate(battery_kwh):
        # To have no battery is no rival, since it saves the standby draw.
        smaller = (battery_kwh > 0) & (battery_kwh <= kwh) & (power_kw <= power_kw[column])
        saving = savings[:, column]
        more = savings[:, smaller].max(1, initial=-np.inf) - saving
        more[more <= np.maximum(NOTABLE_SHARE["lowest_cost"] * np.abs(saving), NOTABLE_MONEY)] = 0
        if more.max() > worst:
            worst, kw = more.max(), array_kw[more.argmax()].sum()
            caution = [
                f"For {kw:.4g} kW and {kwh:.4g} kWh, {NO_CEILING}. With a smaller battery of the "
                f"map, the saving is {worst:,.0f} a year more."
            ]
    return caution
