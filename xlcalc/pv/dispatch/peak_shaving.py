"""Caps on what is bought, under demand charges.

Each month has a cap for each demand window. A month's cost is the charge on its caps, plus, for
each value θ of a stored kWh, what a plain battery falls short by when the caps limit its flow.
That is convex in the caps, and a descent finds its least, for all designs at once. Three values
of θ are tried: the middle of the month's cheaper energy prices, that of its dearer ones, and one
above them all. With fewer, a large battery is taken to need far too much room to charge.
"""

from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlcalc.pv.dispatch.demand import DemandCharges
from xlcalc.pv.dispatch.descent import Descent
from xlcalc.pv.dispatch.merit_order import Choices
from xlcalc.pv.dispatch.stepping import blocks_of
from xlcalc.solar.arrays import Array, floats
from xlcalc.solar.year import DAYS_IN_MONTH, FIRST_DAY, HOURS_IN_YEAR

Single: TypeAlias = NDArray[np.float32]

_STEPS, _STEPS_PER_WINDOW = 6, 4
_FIRST_STEP = 0.3
_WARM_UP = 5 * 24
"""A month is taken to repeat: its last hours are run first, from a full battery."""
_PERCENT = 100
"""Gradients are summed as whole percents, so that a design's doesn't depend on the others."""


def flow_limit(xp: Any, cap: Any, deficit: Any, storable: Any, efficiency: Any) -> Any:
    """The greatest flow that buys no more than a cap [kWh].

    >>> flow_limit(np, 3, np.array([1.0, 5.0]), 0, 0.9).tolist()
    [1.8, -2.0]
    """
    room = cap - deficit
    return storable + xp.minimum(room, room * efficiency)


def flow_limits(
    charges: DemandCharges, cap_kw: Array, choices: Choices, efficiency: float
) -> Array:
    """Hours × batteries × columns: ``flow_limit``, as far as the battery has the power for it."""
    caps = charges.lowest_caps(cap_kw)
    deficit, asked, storable = (
        kwh[:, None] for kwh in (choices.deficit, choices.asked, choices.storable)
    )
    limit = np.empty((len(deficit), *caps.shape[2:]))
    for block in blocks_of(len(limit)):
        year, first = divmod(block.start, HOURS_IN_YEAR)
        cap = caps[charges.overlap_of_hour[first : first + len(limit[block])], year]
        within_cap = flow_limit(np, cap, deficit[block], storable[block], efficiency)
        np.maximum(within_cap, storable[block] - asked[block], out=limit[block])
    return limit


def best_caps(months: "Months", *, ratchets: bool = True) -> Array:
    """Years × batteries × columns × 12 × windows [kW].

    Under a ratchet a month's cap also sets other months' charges, so it is judged by the whole
    year's, with the others as they best are so far.
    """
    charges, kw_price = months.charges, months.kw_price
    own_month = np.eye(12, dtype=bool)[:, None, None, None, :, None]

    def charge(billed_kw: Array) -> Array:
        return charges.cost(billed_kw) + kw_price * billed_kw

    search = months.search()
    best_kw, best_shortfall = search.point, floats(np.inf)
    for _ in range(_STEPS + _STEPS_PER_WINDOW * charges.windows):
        cap_kw = search.point
        shortfall, saved = months.shortfall(cap_kw)
        if ratchets and charges.ratchets:
            swapped = charges.billed(np.where(own_month, cap_kw, best_kw))
            extra_charge = (charge(swapped) - charge(charges.billed(best_kw))).sum((-2, -1))
            extra_charge = np.moveaxis(extra_charge, 0, -1)
            price = charges.passed_back(charges.price(charges.billed(cap_kw)) + kw_price, cap_kw)
        else:
            extra_charge = (charge(cap_kw) - charge(best_kw)).sum(-1)
            price = charges.price(cap_kw) + kw_price
        better = extra_charge + shortfall < best_shortfall
        best_kw = np.where(better[..., None], cap_kw, best_kw)
        best_shortfall = np.where(better, shortfall, best_shortfall)
        search.step(price - saved)
    return best_kw


class Months:
    """The months of every design, side by side. Single precision is enough to search.

    Its arrays are hours × 12 × (the values of θ) × years × batteries × columns.
    """

    def __init__(
        self,
        charges: DemandCharges,
        choices: Choices,
        prices: Array,
        capacity: Array,
        efficiency: float,
        days: int = 31,
        kw_price: Array | None = None,
    ) -> None:
        """``prices`` is as for a planner. Each month's first ``days`` stand for all of it.

        ``kw_price`` is columns × years × 12: what tiers add to the price of the month's peak.
        """
        self.charges, self._efficiency = charges, efficiency
        years, length = len(choices.asked) // HOURS_IN_YEAR, 24 * np.minimum(DAYS_IN_MONTH, days)
        hour = np.arange(-_WARM_UP, 24 * days)[:, None]
        hour_of_year, in_month = 24 * FIRST_DAY + hour % length, hour < length
        self._overlap = charges.overlap_of_hour[hour_of_year]
        self._hours_of = [
            np.flatnonzero((self._overlap[:, month] == index) & in_month[:, month])
            for index, (month, _) in enumerate(charges.overlaps)
        ]

        def by_month(hourly: Array) -> Single:
            by_year = hourly.astype(np.float32).reshape(years, HOURS_IN_YEAR, 1, -1)
            return np.asarray(by_year.swapaxes(0, 1)[hour_of_year])

        def for_each_battery(kwh: Single) -> Single:
            kwh[~in_month] = 0
            return np.repeat(kwh, len(capacity), axis=-2)

        deficit, asked, _, storable, free, buyable = map(by_month, choices)
        buy, sell = map(by_month, prices.transpose(1, 2, 0))
        edges = np.maximum(np.sort(buy, axis=0)[[0, len(buy) // 2, -1]], 0)
        edges[-1] /= efficiency
        bands = [(low, high - low) for low, high in pairwise(edges) if (high > low).any()]
        greatest = storable + buyable

        def chosen(value: Single) -> Single:
            flow = np.where(sell / efficiency < value, storable, free) - asked * (buy >= value)
            return np.where(buy / efficiency < value, greatest, flow)

        flows = [chosen(low + width / 2) for low, width in bands]
        self._uncapped = for_each_battery(np.stack([*flows, greatest], axis=2))
        self._deficit, self._storable = for_each_battery(deficit), for_each_battery(storable)
        self._capacity = np.zeros_like(self._uncapped[0]) + capacity.astype(np.float32)
        self.kw_price = np.zeros((1, 1, 1, 12, charges.windows))
        if kw_price is not None and charges.tier_windows is not None:
            sets_tiers = np.eye(charges.windows)[charges.tier_windows]
            self.kw_price = np.maximum(kw_price, 0).swapaxes(0, 1)[:, None, ..., None] * sets_tiers
        # A kWh short can raise every peak by a kW at the most.
        penalty = np.moveaxis((charges.highest_prices + self.kw_price).sum(-1), -1, 0)
        to_month = (24 * DAYS_IN_MONTH / (length + _WARM_UP))[:, None, None, None]
        widths = [width * to_month for _, width in bands]
        self._values = np.stack(np.broadcast_arrays(*widths, penalty), axis=1)
        full = self._capacity[:, 0]
        self._peak_kw = self._peaks(self._deficit)
        self._most_kw = self._peaks(deficit + np.minimum(buyable, full) / efficiency)
        least_kw = self._peaks(deficit - np.minimum(asked, full))
        self._least_kw = np.clip(charges.free_kw, least_kw, self._most_kw)

    def _peaks(self, kw: Single) -> Array:
        peak_kw = np.zeros((*kw.shape[2:], 12, self.charges.windows))
        for (month, windows), hours in zip(self.charges.overlaps, self._hours_of, strict=True):
            highest = kw[hours, month].max(0, initial=0)[..., None]
            peak_kw[..., month, windows] = np.maximum(peak_kw[..., month, windows], highest)
        return peak_kw

    def search(self) -> Descent:
        """A search over the caps that could matter, from halfway down what could be shaved."""
        depth = np.maximum(self._peak_kw - self._least_kw, 0)
        reach = _FIRST_STEP * depth.max(-1, keepdims=True) + np.zeros_like(depth)
        return Descent(self._least_kw, self._most_kw, self._least_kw + depth / 2, reach)

    def shortfall(self, cap_kw: Array) -> tuple[Array, Array]:
        """Each month's cost of what the battery falls short by, and what a kW of each cap saves.

        More flow is worth θ wherever the cap binds and the battery next empties before it fills.
        """
        caps = self.charges.lowest_caps(cap_kw).astype(np.float32)
        empties, has_room, binds = np.empty((3, *self._uncapped.shape), bool)
        percent_stored = np.empty(self._deficit.shape, np.int8)
        held, empty = self._capacity.copy(), np.zeros_like(self._capacity)
        short_kwh, loss = empty.copy(), np.int8(round(_PERCENT * (1 - self._efficiency)))
        for day in blocks_of(len(empties), 24):
            if day.start == _WARM_UP:
                first_kwh = held.copy()
            cap, deficit = caps[self._overlap[day]], self._deficit[day]
            limit = flow_limit(np, cap, deficit, self._storable[day], self._efficiency)[:, :, None]
            percent_stored[day] = _PERCENT - (cap > deficit).view(np.int8) * loss
            np.less(limit, self._uncapped[day], out=binds[day])
            unclipped = np.minimum(limit, self._uncapped[day])
            for after in unclipped:
                after += held
                np.maximum(after, empty, out=held)
                np.minimum(held, self._capacity, out=held)
            np.less(unclipped, 0, out=empties[day])
            np.less_equal(unclipped, self._capacity, out=has_room[day])
            short_kwh -= np.minimum(unclipped, empty, out=unclipped).sum(0)
        short_kwh += np.maximum(first_kwh - held, 0)

        empties_later = held < first_kwh
        # A month must make good what it starts with, so more flow in the warm-up can also cost.
        stays = has_room[:_WARM_UP] & ~empties[:_WARM_UP] & empties_later
        raises_start = np.logical_and.accumulate(stays[::-1])[::-1]
        for now, room in zip(empties[::-1], has_room[::-1], strict=True):
            room &= empties_later
            now |= room
            empties_later = now
        helps = empties.view(np.int8)
        helps[:_WARM_UP] -= raises_start
        helps *= binds.view(np.int8)
        helps *= percent_stored[:, :, None]
        saved = np.zeros_like(cap_kw)
        for (month, windows), hours in zip(self.charges.overlaps, self._hours_of, strict=True):
            if windows:
                kwh = helps[hours, month].sum(0, np.int32) / _PERCENT
                lowest = cap_kw[..., month, windows].argmin(-1, keepdims=True)
                saving = (kwh * self._values[month]).sum(0)[..., None]
                saved[..., month, windows] += saving * (lowest == np.arange(len(windows)))
        return np.moveaxis((short_kwh * self._values).sum(1), 0, -1), saved
