"""``lowest_cost``: the use of the battery that gives the lowest bill, were every hour known."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from xlcalc.pv.dispatch.margins import Margins, monthly_totals, sides_with_margins
from xlcalc.pv.dispatch.merit_order import choices_of
from xlcalc.pv.dispatch.mixing import best_mix
from xlcalc.pv.dispatch.moves import Dispatched
from xlcalc.pv.dispatch.planner import Planner
from xlcalc.pv.settings import Settings
from xlcalc.pv.supply import Supply, System
from xlcalc.pv.tariff import Rates
from xlcalc.solar.arrays import Array, floats
from xlcalc.solar.year import HOURS_IN_YEAR

_FIRST_WIDTH = 0.2
"""How far kinks are rounded off for the first plan, as a share of a month's load."""


def dispatch(supplies: Sequence[Supply], battery_kwh: Array) -> Dispatched:
    """Caps for any demand charges; then a plan at the hours' prices, or a mix of such plans."""
    capacity = supplies[0].capacity(battery_kwh)[:, None] + np.zeros(len(supplies))
    prices, kw_price = _prices_with_no_battery(supplies)
    planner = Planner(supplies, capacity, choices_of(supplies)).with_caps(prices, kw_price)
    plan = planner.plan(prices)
    if sides_with_margins(supplies[0].system.rates):
        plan = best_mix(planner, plan, prices)
    return partial(planner.moves, plan)


def is_exact(rates: Rates) -> bool:
    """Whether the plan is the optimum, but for the grouping of many prices."""
    return rates.linear and bool((rates.sell <= rates.buy).all())


def with_less_freedom(system: System) -> Settings | None:
    """The settings to plan with as well, where the search for a freer plan can end on a worse one.

    It can with ``battery_export``, whose plans are far apart; and with ``grid_charging`` where a
    minimum under net metering gives the bill several valleys.
    """
    settings, rates = system.settings, system.rates
    if settings.battery_export and not is_exact(rates):
        return replace(settings, battery_export=False)
    if settings.grid_charging and rates.net_metering is not None and rates.indexes("minimum"):
        return replace(settings, grid_charging=False)
    return None


def _prices_with_no_battery(supplies: Sequence[Supply]) -> tuple[Array, Array | None]:
    """``Margins.hourly`` and ``Margins.kw_price``, for each supply or for them all."""
    system = supplies[0].system
    if not sides_with_margins(system.rates):
        return np.tile([[system.rates.buy, system.rates.sell]], system.years), None
    flows = floats([[supply.deficit, supply.exportable] for supply in supplies])
    bought, sold = flows.reshape(len(supplies), 2, -1, HOURS_IN_YEAR).swapaxes(0, 1)
    margins = Margins(system.rates, bought, sold)
    totals = monthly_totals(system.rates, bought, sold)
    width = np.full(len(supplies), _FIRST_WIDTH * supplies[0].demand.mean() * HOURS_IN_YEAR / 12)
    prices = margins.prices(totals, floats(0.5), width)[0]
    return margins.hourly(prices), margins.kw_price(totals)
