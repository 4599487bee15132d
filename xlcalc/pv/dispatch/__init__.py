"""Dispatch: when the battery charges and discharges, and when a generator runs.

Each policy's module has ``hour``, its plain definition, and ``dispatch``, which runs it for many
arrays and batteries at once.
"""

from collections.abc import Sequence

from xlcalc.pv.dispatch import forecast, generator, lowest_cost, solar_first, timed
from xlcalc.pv.dispatch.moves import Dispatched
from xlcalc.pv.settings import Settings
from xlcalc.pv.supply import Supply
from xlcalc.solar.arrays import Array


def is_solar_first(settings: Settings) -> bool:
    """Whether the battery simply follows the surplus and the deficit."""
    return settings.dispatch == "solar_first" and not settings.generator_kw


def candidates(supplies: Sequence[Supply], battery_kwh: Array) -> list[Dispatched]:
    """The ways to run each design. Of several, the first with the lowest bill is to be used.

    A ``lowest_cost`` plan is not always the optimum, so it must beat the simpler ways.
    """
    settings = supplies[0].settings
    if settings.generator_kw:
        return [generator.dispatch(supplies, battery_kwh)]
    if settings.dispatch == "solar_first" or not battery_kwh.any():
        return [solar_first.dispatch(supplies, battery_kwh)]
    if settings.dispatch == "timed":
        return [timed.dispatch(supplies, battery_kwh)]
    if settings.dispatch == "forecast":
        return [forecast.dispatch(supplies, battery_kwh)]
    if less_free := lowest_cost.with_less_freedom(supplies[0].system):
        simpler = candidates([supply.run_with(less_free) for supply in supplies], battery_kwh)
    else:
        simpler = [solar_first.dispatch(supplies, battery_kwh)]
    return [*simpler, lowest_cost.dispatch(supplies, battery_kwh)]
