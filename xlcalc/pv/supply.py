"""An array against a load, hour by hour, before any battery (Clark 1982, App. B).

The array and the battery share one inverter. Every energy is counted as it would leave that
inverter, in kWh an hour, so that the figures add up without its efficiency.
"""

from copy import copy
from functools import cached_property
from math import inf
from typing import NamedTuple

import numpy as np

from xlcalc.pv.clock import Mask
from xlcalc.pv.memoize import memoize
from xlcalc.pv.settings import Settings
from xlcalc.pv.tariff import Rates
from xlcalc.solar.arrays import Array, Values, floats, ratio
from xlcalc.solar.utilizability import utilizability
from xlcalc.solar.year import HOURS_IN_YEAR


class System(NamedTuple):
    """All of a design but its two sizes."""

    output_per_kw: Array
    """Every hour of one or more years. For a sweep of each face's kW, it has a row a face."""
    load_kw: Array
    """The user's 8760 hours, without the standby draw."""
    settings: Settings
    rates: Rates
    export_kw: Array | None = None
    """8760 hours that an existing array exports, where ``load_kw`` is what the meter imports."""
    existing_output_kw: Array | None = None
    """Every hour's output of ``existing_kw``, if any array or battery is already installed."""

    @property
    def years(self) -> int:
        """How many years of weather there are."""
        return int(self.output_per_kw.shape[-1]) // HOURS_IN_YEAR

    @property
    def export_limit(self) -> Values:
        """The most that may be exported [kW]: one value, or one for each of 8760 hours."""
        if self.settings.generator_kw:
            return 0.0
        if self.settings.curtail_negative:
            return np.where(self.rates.sell < 0, 0.0, self.settings.export_limit_kw)
        return self.settings.export_limit_kw


def load_met(power_kw: Values, load_kw: Array, load_xm: float) -> Array:
    """The part of an hour's mean load [kW] that a steady power [kW] meets: L·(1 − φ(P/L, X_m)).

    Clark's φ (1982, eq. 2.3-4) here describes the spread of the load about its hourly mean.

    >>> load_met(1.0, np.array([0.25, 1.0, 4.0]), 2).tolist()
    [0.25, 0.75, 0.9375]
    """
    steady = floats(np.minimum(power_kw, load_kw))
    if load_xm == 1:
        return steady
    level = ratio(np.minimum(power_kw, load_xm * load_kw), load_kw)
    return floats(np.minimum(load_kw * (1 - utilizability(level, load_xm)), steady))


_shared_tile = memoize(4)(np.tile)


def _every_year(hourly: Array, years: int) -> Array:
    """Over many years, a sweep's arrays share one copy."""
    return hourly if years == 1 else _shared_tile(hourly, years)


class Supply:
    """What an array meets directly, and what it leaves for a battery to take and give.

    An existing array's exports join the surplus. They have left its own inverter, so they reach
    the grid without passing this one.
    """

    def __init__(self, system: System, array_kw: float, has_battery: bool = True) -> None:
        self.system = system
        self.settings = settings = system.settings
        self.load = _every_year(system.load_kw + settings.standby_kw, system.years)
        self.battery_standby = settings.battery_standby_kw * has_battery
        self.demand = _every_year(self.load[:HOURS_IN_YEAR] + self.battery_standby, system.years)
        """The load and the battery's own draw, which are served alike."""
        self.available = array_kw * system.output_per_kw
        self.existing_export: Values = 0.0
        self._to_standby: Values = 0.0
        """The part of ``existing_export`` that the new system's own draw takes."""
        if system.export_kw is not None:
            self.existing_export = _every_year(system.export_kw, system.years)
            standby_kw = settings.standby_kw + self.battery_standby
            self._to_standby = np.minimum(self.existing_export, standby_kw)
        self.direct = self._met(self.available)
        self.surplus = np.maximum(self.available + self.existing_export - self.direct, 0)
        self.deficit = np.maximum(self.demand - self.direct, 0)
        self.uneven = settings.load_xm > 1 or system.export_kw is not None
        """Whether one hour can have both a surplus and a deficit."""
        self.battery_limit = settings.battery_limit_kw * settings.inverter_efficiency
        self.offered = self.surplus
        """The surplus that the battery has the power to take."""
        self.asked = self.deficit
        """The deficit that it has the power to serve."""
        if min(self.battery_limit, settings.inverter_limit_kw) < inf:
            spare_export = self.existing_export - self._to_standby
            past_inverter = np.maximum(spare_export - settings.inverter_limit_kw, 0)
            self.offered = np.minimum(self.surplus - past_inverter, self.battery_limit)
            self.asked = np.maximum(self._met(self.available + self.battery_limit) - self.direct, 0)

    def run_with(self, settings: Settings) -> "Supply":
        """The same hours, under settings that differ only in how the battery is dispatched."""
        other = copy(self)
        other.system, other.settings = self.system._replace(settings=settings), settings
        return other

    def _met(self, power_kw: Array) -> Array:
        passed = np.minimum(power_kw, self.settings.inverter_limit_kw)
        rest = self.demand - self._to_standby
        return load_met(passed, rest, self.settings.load_xm) + self._to_standby

    @cached_property
    def in_use(self) -> Mask:
        """The hours in which the user has a load. An unmet standby draw alone is no power cut."""
        return np.tile(self.system.load_kw > 0, self.system.years)

    @cached_property
    def export_limit(self) -> Values:
        """The most that may be exported [kW]: one value, or one for each hour."""
        limit = self.system.export_limit
        return _every_year(limit, self.system.years) if isinstance(limit, np.ndarray) else limit

    @property
    def inverter_room(self) -> Array:
        """The most that could reach the grid past the inverter's limit, with the battery idle."""
        return floats(self.settings.inverter_limit_kw + self.existing_export - self.direct)

    @property
    def exportable(self) -> Array:
        """What would be exported with no battery."""
        return floats(np.minimum(self.surplus, np.minimum(self.export_limit, self.inverter_room)))

    @cached_property
    def storable(self) -> Array:
        """What is offered, less the round trip's loss, which is taken on charging."""
        return self.settings.battery_efficiency * self.offered

    @property
    def buffered(self) -> Array:
        """What a battery could take in the lulls of an hour's load, and give back in its peaks."""
        return floats(np.minimum(self.storable, self.asked))

    @cached_property
    def charger(self) -> Array:
        """What the grid or a generator could store, beside all that is offered."""
        spare = np.minimum(self.battery_limit - self.offered, self.settings.inverter_limit_kw)
        return floats(self.settings.battery_efficiency * spare)

    def capacity(self, battery_kwh: Array) -> Array:
        """What full batteries can give the load, above ``battery_reserve`` [kWh]."""
        return battery_kwh * self.settings.dispatched_share
