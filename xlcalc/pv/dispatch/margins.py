"""What one more kWh costs where that depends on the month's totals: tiers and net metering.

This is a model of ``pv.bill`` that is quick to differentiate. It has kinks: where a tier starts,
where a period goes into credit, and where a month passes its minimum. A month that sits at a kink
has a price between those on its two sides, so each kink has a share, from 0 to 1, by which the
month counts as past it.

Hourly arrays are designs × years × 8760, and monthly ones designs × years × 12 × periods. Under net
metering a period's total is what is bought less what is sold; otherwise a month is one period.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from xlcalc.pv.bill import netted, tier_demand
from xlcalc.pv.clock import MONTH_OF_HOUR
from xlcalc.pv.memoize import memoize
from xlcalc.pv.tariff import EnergyMonth, Rates
from xlcalc.solar.arrays import Array, floats, ratio
from xlcalc.solar.year import HOURS_IN_YEAR

IMPORTS, EXPORTS = 0, 1
_TRACE_KWH = 1e-9
_NUDGE_KW = 1e-3


def sides_with_margins(rates: Rates) -> list[int]:
    """Which of ``IMPORTS`` and ``EXPORTS`` have a price that depends on totals."""
    if rates.net_metering is not None:
        return [IMPORTS]
    sides = ((IMPORTS, rates.imports), (EXPORTS, rates.exports))
    return [side for side, months in sides if any(len(month.lines) > 1 for month in months)]


def monthly_totals(rates: Rates, bought: Array, sold: Array) -> Array:
    """The kWh that ``Margins`` prices, with one side's periods after the other's."""
    flows = (bought, sold) if rates.net_metering is None else (bought - sold,)
    totals = [_tables(rates, side).by_period(flows[side]) for side in sides_with_margins(rates)]
    return np.concatenate(totals, axis=-1)


class Margins:
    """The bill near some flows, which set the tiers' mean prices and their floors.

    An export's money and its prices are negative. A minimum matters only under net metering, where
    months trade credit. It is allowed for if each month's ``other_charges`` are given.
    """

    def __init__(
        self, rates: Rates, bought: Array, sold: Array, other_charges: Array | None = None
    ) -> None:
        self.rates = rates
        self._least_money = None
        minimums = [rates.lines[index] for index in rates.indexes("minimum")]
        if minimums and rates.net_metering is not None and other_charges is not None:
            minimum = np.max([rule.price * rule.window.months for rule in minimums], axis=0)
            self._least_money = minimum - other_charges
        self._sides = [_Side(rates, side, bought, sold) for side in sides_with_margins(rates)]

    def _each(self, monthly: Array) -> Iterator[tuple["_Side", Array]]:
        if len(self._sides) == 1:
            return zip(self._sides, [monthly], strict=True)
        return zip(self._sides, np.split(monthly, 2, axis=-1), strict=True)

    def money(self, totals: Array, more_kw: float = 0.0) -> Array:
        """Each month's, were its peak higher by ``more_kw``."""
        return floats(sum(side.money(kwh, more_kw) for side, kwh in self._each(totals)))

    def kw_price(self, totals: Array) -> Array:
        """What one more kW of each month's peak adds, through tiers in kWh for each kW."""
        return (self.money(totals, _NUDGE_KW) - self.money(totals)) / _NUDGE_KW

    def prices(self, totals: Array, past: Array, width: Array) -> tuple[Array, Array]:
        """The price of one more kWh in each period, and the shares past the kinks that give it.

        Each share is that in ``past``, plus the kWh past its kink over the design's ``width``.
        """
        prices, shares, first = [], [], 0
        for side, kwh in self._each(totals):
            billed, kwh_past = side.kinks(kwh, self._least_money)
            last = first + kwh_past.shape[-1]
            before = past[..., first:last] if past.ndim else past
            shares.append(np.clip(before + kwh_past / width[:, None, None, None], 0, 1))
            prices.append(side.prices(billed, shares[-1]))
            first = last
        return np.concatenate(prices, axis=-1), np.concatenate(shares, axis=-1)

    def hourly(self, prices: Array) -> Array:
        """Designs × (buy, sell) × every hour, from each period's price."""
        by_side = {side.side: side.hourly(part) for side, part in self._each(prices)}
        buy = by_side.get(IMPORTS, self.rates.buy)
        sell = -by_side.get(EXPORTS, -self.rates.sell) if self.rates.net_metering is None else buy
        both = np.stack(np.broadcast_arrays(buy, sell), axis=1)
        return floats(both.reshape(len(both), 2, -1).round(9))  # so that equal prices stay equal


class _Tables(NamedTuple):
    """One side of a tariff. A month with fewer tiers or periods than another gets empty ones."""

    months: list[EnergyMonth]
    prices: Array
    """Tiers × 8760."""
    share: Array
    """8760 × periods: the share of each hour that lies in each."""
    carried_to: Array
    """12 × accounts × the next month's. The accounts of credit are the periods, and their sum."""

    def by_period(self, hourly: Array) -> Array:
        return np.stack([hourly[..., m.hours] @ self.share[m.hours] for m in self.months], axis=-2)


@memoize(4)
def _tables(rates: Rates, side: int) -> _Tables:
    months, sign = (rates.exports, -1) if side == EXPORTS else (rates.imports, 1)
    periods = max(month.period.max() for month in months) + 1
    prices = np.empty((max(len(month.lines) for month in months), HOURS_IN_YEAR))
    for month in months:
        for tier, row in enumerate(prices):
            row[month.hours] = rates.hourly_prices(side, month, min(tier, len(month.lines) - 1))
    share = np.vstack([month.share @ np.eye(periods)[month.period] for month in months])
    carried_to = np.zeros((12, periods + 1, periods + 1))
    carried_to[:, -1, -1] = 1
    if rates.net_metering is not None:
        nothing = np.zeros(HOURS_IN_YEAR)
        for into, net in zip(carried_to, netted(rates, nothing, nothing), strict=True):
            rows, columns = net.carried_to.shape
            into[:rows, :columns] = net.carried_to
    return _Tables(months, sign * prices, share, carried_to)


class _Side:
    """Imports or exports. The periods share each tier pro rata."""

    def __init__(self, rates: Rates, side: int, bought: Array, sold: Array) -> None:
        self.side, self._tables = side, _tables(rates, side)
        self._nets = rates.net_metering is not None
        self._payout = 0.0 if rates.net_metering is None else rates.line_prices[rates.net_metering]
        self._kwh = (bought, sold)[side]
        weights = self._kwh + _TRACE_KWH
        money = np.stack([self._tables.by_period(weights * row) for row in self._tables.prices], -1)
        self._prices = ratio(money, self._tables.by_period(weights)[..., None])
        """Each period's mean price in each tier, on a last axis."""
        self._rises = np.diff(self._prices)
        self._peak_kw = tier_demand(rates, bought)
        self._floors = self._floors_at(self._peak_kw)

    def _floors_at(self, peak_kw: Array) -> Array:
        """Where each tier but the first starts [kWh], on a new last axis."""
        floors = np.zeros((*peak_kw.shape, len(self._tables.prices)))
        for index, month in enumerate(self._tables.months):
            floors[..., index, : len(month.lines)] = month.tier_floors(peak_kw[..., index])
        return floors[..., 1:]

    def kinks(self, totals: Array, least_money: Array | None = None) -> tuple[Array, Array]:
        """The kWh that are billed; and those past each floor, the minimum and each account's 0."""
        if not self._nets:
            return totals, totals - self._floors
        spare = -np.concatenate([totals, totals.sum(-1, keepdims=True)], axis=-1)
        for month, carried_to in enumerate(self._tables.carried_to[:-1]):
            spare[..., month + 1, :] += np.maximum(spare[..., month, :], 0) @ carried_to
        billed = np.maximum(-spare[..., :-1], 0)
        past_floors = billed.sum(-1, keepdims=True) - self._floors
        past_minimum = np.full(billed.shape[:-1], np.inf)
        if least_money is not None:
            over = ratio(
                self._billed_money(billed, self._floors) - least_money, self._prices.max((-2, -1))
            )
            past_minimum = np.where(least_money > 0, over, np.inf)
        return billed, np.concatenate([past_floors, past_minimum[..., None], spare], axis=-1)

    def _tiers(self, billed: Array, floors: Array) -> tuple[Array, Array]:
        """The share of the month's kWh that is above each floor, and the mean rise in price."""
        total = billed.sum(-1, keepdims=True) + _TRACE_KWH
        mean_rises = (billed[..., None] * self._rises).sum(-2) / total
        return np.maximum(1 - floors / total, 0), mean_rises

    def _billed_money(self, billed: Array, floors: Array) -> Array:
        above, mean_rises = self._tiers(billed, floors)
        mean_prices = self._prices[..., 0] + (above * mean_rises).sum(-1, keepdims=True)
        return floats((billed * mean_prices).sum(-1))

    def money(self, totals: Array, more_kw: float) -> Array:
        billed, kwh_past = self.kinks(totals)
        money = self._billed_money(billed, self._floors_at(self._peak_kw + more_kw))
        if self._nets:
            money[..., -1] -= self._payout * np.maximum(kwh_past[..., -1, -1], 0)
        return floats(money)

    def prices(self, billed: Array, past: Array) -> Array:
        tiers, prices = self._floors.shape[-1], self._prices[..., 0]
        if tiers:
            above, mean_rises = self._tiers(billed, self._floors)
            prices = prices + (above[..., None, :] * self._rises).sum(-1)
            prices += ((past[..., :tiers] - above) * mean_rises).sum(-1, keepdims=True)
        if not self._nets:
            return prices
        # Credit is worth the price of the kWh that uses it, or what is paid at the year's end.
        prices, in_credit = prices * past[..., tiers, None], past[..., tiers + 1 :]
        value = np.concatenate([prices, np.zeros_like(prices[..., :1])], axis=-1) * (1 - in_credit)
        value[..., -1, -1] = self._payout * in_credit[..., -1, -1]
        for month in reversed(range(11)):
            later = value[..., month + 1, :] @ self._tables.carried_to[month].T
            value[..., month, :] += in_credit[..., month, :] * later
        return floats(value[..., :-1] + value[..., -1:])

    def hourly(self, prices: Array) -> Array:
        """With no net metering, a month passes through its tiers in turn.

        An hour then keeps its distance from the mean price of the tier that it falls in.
        """
        months, tier_prices, share, _ = self._tables
        if self._nets:
            parts = [prices[..., i, :] @ share[month.hours].T for i, month in enumerate(months)]
            return np.concatenate(parts, axis=-1)
        so_far = np.concatenate([self._kwh[..., m.hours].cumsum(-1) for m in months], axis=-1)
        extra = prices - self._prices[..., 0, :]
        hourly = tier_prices[0] + extra[..., MONTH_OF_HOUR, 0]
        for tier in range(1, len(tier_prices)):
            reached = so_far >= self._floors[..., MONTH_OF_HOUR, tier - 1]
            hourly = np.where(reached, tier_prices[tier] + extra[..., MONTH_OF_HOUR, tier], hourly)
        return floats(hourly)
