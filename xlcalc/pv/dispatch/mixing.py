"""Plans for tiers and net metering, where the battery itself moves the price at the margin.

A plan at fixed prices goes all the way: it would export at the peak long after the credit has lost
its use. The best plan stops at such kinks, so it is a mix of those plans. This is Dantzig and
Wolfe's method. Each round finds every month's best mix of the plans so far, bills it, and then
makes a new plan at its marginal prices. A design stops when a new plan has next to nothing to add,
and keeps the mix that had the lowest bill.

Designs are counted along a planner's rows. Weights are plans × designs × years × 12.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from xlcalc.pv.bill import bill
from xlcalc.pv.clock import MONTH_OF_HOUR
from xlcalc.pv.dispatch.margins import Margins, monthly_totals
from xlcalc.pv.dispatch.planner import Plan, Planner
from xlcalc.pv.flows import Flows
from xlcalc.pv.tariff import Indexes
from xlcalc.solar.arrays import Array, floats, ratio
from xlcalc.solar.year import FIRST_DAY, HOURS_IN_YEAR

MOST_PLANS = 10
_ROUNDS_WITH_NEW_CAPS = (2, 5)
"""Caps on demand depend on the prices too, but take as long to find as a plan."""
_SMALL_GAIN = 2e-4
"""A share of the price of all that a battery moves, for which no more plans are made."""
_STEPS = 150
"""Of the search for a mix, in each round."""
_WIDTH, _FIRST_WIDTH = 3.0, 0.4
"""The ``width`` of ``Margins.prices``, over what a battery moves in a month."""
_CHARGE_WIDTH = 0.005
"""The share of that width by which a month's first charge is short, to raise its price by 1."""
_MOST_CHARGE_PRICE = 5.0
"""It and that 1 are multiples of the highest import price. A shortfall can also set a peak."""
_FIRST_STEP, _GROWTH = 0.2, 1.1
_TRACE_KWH = 1e-9


class _Trial(NamedTuple):
    """A plan for some of the designs, and what it comes to in each month."""

    designs: Indexes
    plan: Plan
    totals: Array
    cost: Array
    first_kwh: Array
    """The charge as the month starts."""
    whole_bill: Array
    """Of all the years, with any minimum and carried credit, which ``cost`` leaves out."""


class _Point(NamedTuple):
    """Where the search for a mix stands. Each has designs on its first axis."""

    past: Array
    width: Array
    """Both as in ``Margins.prices``."""
    charge_price: Array
    """What each month pays the one before for its first charge, so that the two agree on it."""


def best_mix(planner: Planner, plan: Plan, prices: Array) -> Plan:
    """A better plan than ``plan``, which was made at ``prices``."""
    supply, designs = planner.supplies[0], np.arange(planner.capacity.size)
    rates, prices = supply.system.rates, prices[designs % len(prices)]
    monthly_kwh = 30 * np.minimum(planner.capacity.ravel(), 24 * supply.demand.mean()) + _TRACE_KWH
    small_gain = _SMALL_GAIN * monthly_kwh * np.abs(rates.buy).mean()
    mixed, metered = _try(planner, plan, designs)
    trials, margins = [mixed], Margins(rates, *metered)
    weights = np.zeros((MOST_PLANS, *mixed.cost.shape))
    weights[0] = 1
    best_weights, lowest_bill = weights.copy(), mixed.whole_bill.copy()
    marginal, past = margins.prices(mixed.totals, floats(0.5), _FIRST_WIDTH * monthly_kwh)
    point = _Point(past, _WIDTH * monthly_kwh, np.full_like(mixed.cost, 0.5))
    new_prices = margins.hourly(marginal)
    goes_on = (new_prices != prices).any((1, 2))
    some, active = planner, designs
    while goes_on.any():
        some, active = some.picked(np.flatnonzero(goes_on)), active[goes_on]
        prices, point = new_prices[goes_on], _Point(*(part[goes_on] for part in point))
        if len(trials) in _ROUNDS_WITH_NEW_CAPS:
            some = some.with_caps(prices, margins.kw_price(mixed.totals)[goes_on])
        trials.append(_try(some, some.plan(prices), active)[0])
        in_use = np.s_[: len(trials), active]
        margins = Margins(rates, *(part[goes_on] for part in metered))
        mix = _Mix(margins, trials, weights[in_use], point)
        goes_on = (mix.gain_from_last_plan() > small_gain[active]) & (len(trials) < MOST_PLANS)
        mix.improve()
        weights[in_use] = mix.weights
        mixed, metered = _try(some, _blend(some, active, trials, weights), active)
        better = active[mixed.whole_bill < lowest_bill[active]]
        best_weights[:, better] = weights[:, better]
        lowest_bill[active] = np.minimum(lowest_bill[active], mixed.whole_bill)
        margins = Margins(rates, *metered)
        mix = _Mix(margins, trials, mix.weights, mix.point)
        new_prices, point = margins.hourly(mix.prices), mix.point
        goes_on &= (new_prices != prices).any((1, 2))
    return plan if len(trials) == 1 else _blend(planner, designs, trials, best_weights)


def _try(planner: Planner, plan: Plan, designs: Indexes) -> tuple[_Trial, list[Array]]:
    """A plan's trial, and what ``Margins`` needs to model the bill near it."""
    system = planner.supplies[0].system
    metered = np.empty((2, *planner.capacity.shape, system.years * HOURS_IN_YEAR))
    for column, supply in enumerate(planner.supplies):
        flows = Flows(supply, planner.moves(plan, column, slice(None)))
        metered[:, :, column] = flows.bought_kwh, flows.exported_kwh
    rates, (bought, sold) = system.rates, metered.reshape(2, len(designs), -1, HOURS_IN_YEAR)
    # Margins allows for a minimum, and carried credit only moves money between months.
    counted = [rule.charge not in ("minimum", "carried_credit") for rule in rates.lines]
    by_line = bill(rates, bought, sold).cost
    cost = by_line @ counted
    other_charges = by_line @ [
        rule.charge in ("demand", "daily", "monthly") for rule in rates.lines
    ]
    starts = np.add.outer(HOURS_IN_YEAR * np.arange(system.years), 24 * FIRST_DAY)
    first_kwh = plan.held[starts.ravel()].reshape(-1, len(designs)).T.reshape(cost.shape)
    totals = monthly_totals(rates, bought, sold)
    trial = _Trial(designs, plan, totals, cost, first_kwh, by_line.sum((1, 2, 3)))
    return trial, [bought, sold, other_charges]


class _Mix:
    """The search for the best weights, for the designs of the last trial.

    A mix costs what ``Margins`` says of its totals, plus the same mix of what that model leaves
    out of each plan's bill. A month may start with no more charge than the one before it leaves.
    """

    def __init__(
        self, margins: Margins, trials: list[_Trial], weights: Array, point: _Point
    ) -> None:
        rows = [(each, np.isin(each.designs, trials[-1].designs)) for each in trials]
        self._totals = floats([each.totals[at] for each, at in rows])
        self._left_out = floats([e.cost[at] - margins.money(e.totals[at]) for e, at in rows])
        self._first_kwh = floats([each.first_kwh[at] for each, at in rows])
        self._last_kwh = _months_later(self._first_kwh, 1)
        self._margins, self._highest_price = margins, np.abs(margins.rates.buy).max()
        self.weights, self.point = weights, point
        self._price()
        self._step = ratio(_FIRST_STEP, np.ptp(self._slopes, axis=0).max(-1, keepdims=True))

    def _price(self) -> None:
        """Find the marginal prices, and from them the cost of more of each plan."""
        past, width, charge_price = self.point
        totals = (self.weights[..., None] * self._totals).sum(0)
        self.prices, new_past = self._margins.prices(totals, past, width)
        first, last = ((self.weights * kwh).sum(0) for kwh in (self._first_kwh, self._last_kwh))
        short = (first - _months_later(last, -1)) / (_CHARGE_WIDTH * width[:, None, None])
        new_price = np.clip(charge_price + short, 0, _MOST_CHARGE_PRICE)
        self.point = _Point((past + new_past) / 2, width, (charge_price + new_price) / 2)
        paid = new_price * self._first_kwh - _months_later(new_price, 1) * self._last_kwh
        slopes = self._left_out + (self.prices * self._totals).sum(-1) + self._highest_price * paid
        self._slopes = slopes - slopes.min(0)

    def gain_from_last_plan(self) -> Array:
        """What it would save in the mean month, were the prices to hold."""
        gain = (self.weights * self._slopes).sum(0) - self._slopes[-1]
        return floats(np.maximum(gain, 0).mean((1, 2)))

    def improve(self) -> None:
        """Descend. A step grows, but never past the curvature that the one before it met."""
        for _ in range(_STEPS):
            weights, slopes = self.weights, self._slopes
            self.weights = _nearest_mix(weights - self._step * slopes)
            self._price()
            moved = self.weights - weights
            curvature = ratio(_dot(moved, self._slopes - slopes), _dot(moved, moved))
            self._step /= np.maximum(1 / _GROWTH, self._step * curvature)


def _months_later(monthly: Array, months: int) -> Array:
    """Each month's value so many months on. Years × 12 are the last axes, and they repeat."""
    return np.roll(monthly.reshape(*monthly.shape[:-2], -1), -months, -1).reshape(monthly.shape)


def _dot(first: Array, second: Array) -> Array:
    """For each design and year."""
    return floats((first * second).sum(0).sum(-1, keepdims=True))


def _nearest_mix(aim: Array) -> Array:
    """The nearest weights that are never negative and sum to 1, along the first axis.

    >>> _nearest_mix(np.array([0.75, -1.0, 0.5])).tolist()
    [0.625, 0.0, 0.375]
    """
    excess = np.cumsum(-np.sort(-aim, axis=0), axis=0) - 1
    return floats(np.maximum(aim - (excess.T / np.arange(1, len(aim) + 1)).T.max(0), 0))


def _blend(planner: Planner, designs: Indexes, trials: list[_Trial], weights: Array) -> Plan:
    """The mix as one plan, for a planner of some of the designs."""
    month = np.add.outer(12 * np.arange(weights.shape[2]), MONTH_OF_HOUR).ravel()

    def mixed(hourly_of: Callable[[Plan], Any]) -> Array:
        total = np.zeros((len(designs), len(month)))
        for trial, by_month in zip(trials, weights, strict=False):
            shared, at, rows = np.intersect1d(designs, trial.designs, return_indices=True)
            weight = by_month[shared].reshape(len(shared), -1)[:, month]
            total[at] += weight * hourly_of(trial.plan).reshape(len(month), -1).T[rows]
        return total.T.reshape(-1, *planner.capacity.shape)

    aim = np.minimum(mixed(lambda plan: plan.held[1:]), planner.capacity)
    limit = None if planner.limit is None else mixed(lambda plan: plan.limit)
    return Plan(planner.follow(aim, limit), mixed(lambda plan: plan.worth_cycling), limit)
