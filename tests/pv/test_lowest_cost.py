"""``lowest_cost`` beside a linear programme, and beside ``solar_first``."""

from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx

from tests.pv.home import (
    EVENING,
    HOUR,
    LOAD_KW,
    MONTH,
    TIME_OF_USE,
    dynamic_prices,
    output_kw,
    site,
    table,
)
from tests.pv.optimum import lowest_bill, shortfalls
from xlcalc import PVSIMULATE, PVSWEEP, XLCALCWHY
from xlcalc.pv.bill import bill
from xlcalc.pv.clock import Window
from xlcalc.pv.dispatch import lowest_cost
from xlcalc.pv.dispatch.demand import DemandCharges
from xlcalc.pv.dispatch.descent import Descent
from xlcalc.pv.dispatch.margins import Margins, monthly_totals
from xlcalc.pv.dispatch.merit_order import (
    MOST_PRICE_LEVELS,
    choices_of,
    merit_order,
    price_levels,
    price_ranks,
)
from xlcalc.pv.dispatch.peak_shaving import Months
from xlcalc.pv.settings import Settings
from xlcalc.pv.supply import Supply, System
from xlcalc.pv.tariff import Rule, rates_of

PLAN = {"dispatch": "lowest_cost", "battery_limit_kw": 3.6}
HEADER = ["charge", "price", "from_hour", "to_hour", "above", "from_month", "to_month"]
SPIKY_KW = LOAD_KW * np.random.default_rng(1).gamma(3, 1 / 3, 8760)
slow = pytest.mark.slow


def tariff(*rows):
    return [HEADER, *([*row, *[None] * (len(HEADER) - len(row))] for row in rows)]


def share_of_best_gain(
    options, prices, battery_kwh=10, load=LOAD_KW, rules=None, peaks=(), **terms
):
    without, planned = (
        PVSIMULATE(*site()[:3], load, kwh, "bill_after", options, prices, rules)
        for kwh in (0, battery_kwh)
    )
    best = lowest_bill(output_kw(), load, *prices.T, battery_kwh, options, peaks, **terms)
    return (without - planned) / (without - best)


@pytest.mark.parametrize(
    "options",
    [
        {"battery_export": True, "export_limit_kw": 2, "inverter_limit_kw": 2.8},
        {"export_limit_kw": 1, "battery_efficiency": 0.55},
        pytest.param({}, marks=slow),
        pytest.param({"battery_export": True, "grid_charging": False}, marks=slow),
        pytest.param({"battery_export": True, "battery_limit_kw": 1e6}, marks=slow),
    ],
)
def test_with_a_few_prices_the_plan_is_the_optimum(options):
    assert share_of_best_gain(PLAN | options, TIME_OF_USE) == approx(1, abs=1e-7)


@slow
def test_a_battery_that_lasts_for_seasons_is_planned_as_well():
    prices = np.column_stack([np.where(MONTH > 10, 0.5, 0.2), np.full(8760, 0.05)])
    assert share_of_best_gain(PLAN, prices, 2000) == approx(1, abs=1e-7)


@pytest.mark.parametrize(
    "options",
    [
        {"battery_export": True},
        pytest.param({}, marks=slow),
        pytest.param({"grid_charging": False}, marks=slow),
    ],
)
def test_with_dynamic_prices_the_plan_is_within_1_percent(options):
    prices = dynamic_prices()
    assert prices.min() < 0
    assert 0.995 < share_of_best_gain(PLAN | options, prices) < 1 + 1e-7


def monthly(window, price, months=range(1, 13)):
    return [(np.flatnonzero(window & (month == MONTH)), price) for month in months]


ANY_TIME, SUMMER_DAYS = HOUR >= 0, (HOUR >= 8) & (HOUR < 16)


@pytest.mark.parametrize(
    ("rules", "peaks", "options"),
    [
        pytest.param([("demand", 3)], monthly(ANY_TIME, 3), {}, marks=slow),
        (
            [("demand", 6), ("demand", 12, 16, 21), ("demand", 4, 8, 16, None, 6, 9)],
            monthly(ANY_TIME, 6) + monthly(EVENING, 12) + monthly(SUMMER_DAYS, 4, range(6, 10)),
            {"battery_limit_kw": 2.5},
        ),
        pytest.param([("demand", 20)], monthly(ANY_TIME, 20), {"grid_charging": False}, marks=slow),
        pytest.param([("demand", 9)], monthly(ANY_TIME, 9), {"battery_export": True}, marks=slow),
    ],
)
def test_with_demand_charges_the_plan_is_within_a_few_percent(rules, peaks, options):
    share = share_of_best_gain(PLAN | options, TIME_OF_USE, 6, SPIKY_KW, tariff(*rules), peaks)
    assert 0.97 < share < 1 + 1e-7


@slow
def test_under_a_ratchet_the_plan_is_within_a_few_percent():
    rules, peaks = tariff(("demand", 12), ("ratchet", 0.9)), monthly(ANY_TIME, 12)
    share = share_of_best_gain(PLAN, TIME_OF_USE, 6, SPIKY_KW, rules, peaks, ratchet=0.9)
    assert 0.97 < share < 1 + 1e-7


@slow
def test_under_net_metering_with_tiers_the_plan_is_within_1_percent():
    periods = np.select([HOUR < 5, EVENING], [1, 2], 0)
    tiers = [
        ("import", 0.36, 0, 24, 200),
        ("import", 0.19, 0, 5, 200),
        ("import", 0.55, 16, 21, 200),
    ]
    rules, options = tariff(*tiers, ("net_metering", 0)), PLAN | {"battery_export": True}
    terms = {"netted": periods, "tier": (200, 0.1)}
    share = share_of_best_gain(options, TIME_OF_USE, 10, 1.4 * LOAD_KW, rules, **terms)
    assert 0.99 < share < 1 + 1e-7


@pytest.mark.parametrize(
    ("rules", "annual_kwh", "battery_kwh", "timed_saving"),
    [
        (
            [("import", 0.07, 0, 7), ("import", 0.36, None, None, 500), ("export", 0.05)],
            9000,
            10,
            1666,
        ),
        ([("import", 0.1, 0, 7), ("import", 0.45, 16, 21), ("net_metering", 0.03)], 6000, 20, 1466),
    ],
)
def test_it_beats_a_timer_where_the_battery_moves_the_margin(
    rules, annual_kwh, battery_kwh, timed_saving
):
    design = (*site(2)[:3], LOAD_KW * annual_kwh / 8000, battery_kwh, "saving")
    night = {"dispatch": "timed", "charge_from": 0, "charge_until": 7}
    timed, planned = (
        PVSIMULATE(
            *design, options | {"battery_limit_kw": 5}, None, tariff(("import", 0.3), *rules)
        )
        for options in (night, PLAN | {"battery_export": True})
    )
    assert timed == approx(timed_saving, abs=1)
    assert planned > 1.015 * timed


@slow
@pytest.mark.parametrize("seed", [0, 1, 2, 133, 134, 136])
def test_on_a_random_tariff_no_policy_less_freedom_or_smaller_battery_saves_more(seed):
    """The last three are hard: tiers on exports, a demand charge, and a minimum with netting."""
    assert max(shortfalls(seed).values()) < 0.001


@slow
def test_a_battery_past_the_size_that_has_any_use_saves_no_less():
    """Plans end their months with unlike charges, which a mix must not count as a gain."""
    rules = tariff(("net_metering", 0.03))
    options = PLAN | {"battery_export": True}
    (savings,) = PVSWEEP(*site(), [2], [20, 45, 80], "saving", options, TIME_OF_USE, rules)
    assert (np.diff(savings) > -0.005 * savings[0]).all()


@slow
def test_a_map_of_mixed_plans_is_that_of_the_simulation_and_keeps_the_books():
    rules, options = tariff(("net_metering", 0.02)), PLAN | {"battery_export": True, "load_xm": 2}
    grid = PVSWEEP(*site(), [0, 6], [0, 8], "saving", options, TIME_OF_USE, rules)
    assert grid[1, 1] == approx(PVSIMULATE(*site(), 8, "saving", options, TIME_OF_USE, rules))
    hours = table(PVSIMULATE(*site(), 8, "hourly", options, TIME_OF_USE, rules))
    stored = 0.96 * (hours.charge_kwh - np.roll(hours.charge_kwh, 1))
    used = hours.load_kwh + hours.exported_kwh + hours.battery_loss_kwh + stored
    assert_allclose(hours.generated_kwh + hours.bought_kwh, used, atol=1e-8)
    assert np.abs(stored).max() <= 0.96 * 3.6 + 1e-9


@pytest.mark.parametrize(
    "rows",
    [
        [("import", 0.4, Window(), 300), ("export", 0.01, Window(), 200)],
        [("import", 0.4, Window(), 100), ("net_metering", 0.03)],
        [("import", 0.1, Window(), 0, "", 150), ("export", 0)],
    ],
)
@pytest.mark.parametrize("array_kw", [3, 9])
def test_marginal_prices_are_the_bills_slopes(rows, array_kw):
    rules = [("import", 0.25), ("export", 0.08), *rows]
    if rows[-1][0] == "net_metering":
        rules[1] = ("import", 0.1, Window(from_hour=0, to_hour=7))
    rates = rates_of(tuple(Rule(line, *rule) for line, rule in enumerate(rules, 1)))
    net = SPIKY_KW - output_kw(array_kw)
    flows = np.maximum([net, -net], 0)
    bought, sold = flows[:, None, None]
    margins, totals = Margins(rates, bought, sold), monthly_totals(rates, bought, sold)
    assert margins.money(totals).sum() == approx(bill(rates, *flows).total)
    prices = margins.hourly(margins.prices(totals, np.array(0.5), np.array([1e-9]))[0])[0]
    for side, hour in product((0, 1), range(13, 8760, 997)):
        more = flows.copy()
        more[side, hour] += 1e-4
        slope = (bill(rates, *more).total - bill(rates, *flows).total) / 1e-4
        assert prices[side, hour] == approx(abs(slope), abs=1e-5)


@pytest.fixture
def poor_plans(monkeypatch):
    """Options, prices and a tariff under which a plan that isn't mixed wastes its credit."""
    monkeypatch.setattr(lowest_cost, "best_mix", lambda _planner, plan, _prices: plan)
    rules = tariff(
        ("import", 0.3), ("import", 0.1, 0, 7), ("import", 0.44, 16, 21), ("net_metering", 0)
    )
    return PLAN, None, rules


def test_a_poor_plan_that_sells_gives_way_to_one_that_does_not(poor_plans):
    options, *billing = poor_plans
    keeping, selling = (
        PVSIMULATE(*site(2), 20, "saving", options | {"battery_export": sells}, *billing)
        for sells in (False, True)
    )
    assert selling == keeping


def test_a_plan_that_a_smaller_battery_beats_gets_a_caution(poor_plans):
    options, *billing = poor_plans
    billing = options | {"battery_export": True}, *billing
    assert "nor a ceiling. With three quarters" in XLCALCWHY(
        "PVSIMULATE", *site(2), 20, "", *billing
    )
    assert XLCALCWHY("PVSIMULATE", *site(2), 8, "", *billing) == "OK"


def test_a_map_gets_a_caution_wherever_in_it_a_smaller_battery_saves_more(poor_plans):
    options, *billing = poor_plans
    rest = "saving", options | {"battery_export": True}, *billing
    savings = PVSWEEP(*site(), [4, 5], [6, 12], *rest)
    assert savings[1, 0] < savings[1, 1]
    caution = XLCALCWHY("PVSWEEP", *site(), [4, 5], [6, 12], *rest)
    assert "For 4 kW and 12 kWh, lowest_cost's plan is not the best one" in caution
    assert f"of the map, the saving is {savings[0, 0] - savings[0, 1]:.0f} a year more" in caution
    weaker = [[6, 3.6], [12, 3.5]]
    assert "of the map" not in XLCALCWHY("PVSWEEP", *site(), [4, 5], weaker, *rest)


def test_a_peak_is_shaved_only_as_far_as_its_tier_is_charged():
    rules = tariff(("import", 0.2), ("demand", 30, None, None, 3))
    months = table(
        PVSIMULATE(
            *site(0)[:3], SPIKY_KW, 10, "monthly", PLAN | {"battery_limit_kw": 9}, None, rules
        )
    )
    assert_allclose(months.peak_kw, 3, atol=0.1)


def test_a_map_with_demand_charges_is_that_of_the_simulation():
    rules, options = tariff(("demand", 6), ("demand", 12, 16, 21)), PLAN | {"load_xm": 2}
    home = (*site()[:3], SPIKY_KW)
    grid = PVSWEEP(*home, [2, 6], [0, 5, 30], "saving", options, TIME_OF_USE, rules)
    assert grid[1, 1] == approx(PVSIMULATE(*home, 5, "saving", options, TIME_OF_USE, rules))
    assert (np.diff(grid) > 0).all()
    hours = table(PVSIMULATE(*home, 5, "hourly", options, TIME_OF_USE, rules))
    stored = 0.96 * (hours.charge_kwh - np.roll(hours.charge_kwh, 1))
    used = hours.load_kwh + hours.exported_kwh + hours.battery_loss_kwh + stored
    assert_allclose(hours.generated_kwh + hours.bought_kwh, used, atol=1e-8)
    assert (hours.exported_kwh <= hours.generated_kwh - hours.direct_kwh + 1e-9).all()


def test_with_flat_prices_the_battery_is_run_solar_first():
    expected = PVSIMULATE(*site(), 10, "hourly", {"battery_limit_kw": 3.6}, [0.3, 0.1])
    assert PVSIMULATE(*site(), 10, "hourly", PLAN, [0.3, 0.1]) == expected


@pytest.mark.parametrize("load_xm", [1, 3])
def test_a_battery_that_can_only_lose_is_left_idle(load_xm):
    rules = tariff(("import", 0.3), ("net_metering", 0))
    options = PLAN | {"load_xm": load_xm}
    year = dict(PVSIMULATE(*site(2), 10, "summary", options, None, rules))
    assert year["from_battery_kwh"] == year["battery_loss_kwh"] == 0
    assert year["saving"] == approx(0.3 * year["generated_kwh"])
    assert XLCALCWHY("PVSIMULATE", *site(2), 10, None, options, None, rules) == "OK"


def test_tiers_are_planned_at_the_price_of_the_last_one_reached():
    rules = tariff(("import", 0.05), ("import", 0.4, None, None, 50), ("export", 0.1))
    planned, plain = (
        PVSIMULATE(*site(3), 3, "from_battery_kwh", options, [0, 0], rules)
        for options in (PLAN, {})
    )
    assert planned == approx(plain)
    night = [*rules, *tariff(("import", 0.03, 0, 5), ("import", 0.2, 0, 5, 50))[1:]]
    assert PVSIMULATE(*site(3), 3, "saving", PLAN, None, night) > 50 + PVSIMULATE(
        *site(3), 3, "saving", None, None, night
    )


@pytest.mark.parametrize("seed", range(2))
def test_no_prices_make_it_worse_than_solar_first(seed):
    random = np.random.default_rng(seed)
    prices = np.repeat(random.normal(0.05, 0.2, (8760 // 6, 2)), 6, axis=0)
    limits = {"battery_limit_kw": 2, "export_limit_kw": 2, "load_xm": 1 + seed}
    sizes = [0, 3, 9], [0, 2, 15]
    plain = PVSWEEP(*site(), *sizes, "saving", limits, prices)
    planned = PVSWEEP(*site(), *sizes, "saving", PLAN | limits | {"battery_export": seed}, prices)
    assert (planned[:, 1:] > plain[:, 1:]).all()
    assert_allclose(planned[:, 0], plain[:, 0])


@pytest.mark.parametrize(
    ("export", "first", "eager"),
    [(0.09, "store", [True, False, False]), (0.189, "serve", [False, True, False])],
)
def test_an_unsteady_hours_steps_go_from_the_cheapest(export, first, eager):
    """On a tie the battery stores a surplus and serves the load, and doesn't buy."""
    settings, prices = Settings(load_xm=2), np.tile([[0.2], [export]], 8760)
    system = System(np.where(HOUR == 12, 1.0, 0), np.ones(8760), settings, rates_of(None, prices))
    order = merit_order(choices_of([Supply(system, 1.0)]), price_ranks(prices, settings)[..., None])
    sizes = {"store": [0.9 * 0.25, 0.25], "serve": [0.25, 0.9 * 0.25]}
    assert np.diff(order.flows[12, 0, :3]) == approx(sizes[first])
    assert (np.diff(order.ranks[12, 0]) > 0).all()
    assert order.eager[12, 0].tolist() == eager


@pytest.mark.parametrize("count", [MOST_PRICE_LEVELS, 5000])
def test_price_levels_keep_the_order_of_prices(count):
    levels = price_levels(np.sort(np.random.default_rng(0).uniform(-1, 1, count)))
    assert (levels[0], levels[-1]) == (0, MOST_PRICE_LEVELS - 1)
    assert set(np.diff(levels)) <= {0, 1}


def test_the_cost_of_caps_is_a_plain_batterys_shortfall_and_its_gradient_is_its_slope():
    rules = (Rule(1, "demand", 5), Rule(2, "demand", 9, Window(from_hour=16, to_hour=21)))
    rates, capacity = rates_of(rules, TIME_OF_USE.T), np.array([[2], [9.0]])
    supply = Supply(System(output_kw(1), LOAD_KW, Settings(), rates), 2.0)
    prices = TIME_OF_USE.T[None]
    months = Months(DemandCharges(rates), choices_of([supply]), prices, capacity, 0.9)
    caps = np.zeros((1, 2, 1, 12, 1)) + np.array([0.79, 0.43])
    cost, saved = months.shortfall(caps)

    january = np.r_[744 - 120 : 744, :744]  # its last five days come first, from a full battery
    room = (np.where(EVENING, 0.43, 0.79) - supply.deficit)[january]
    storable, deficit = supply.storable[january], supply.deficit[january]
    limit = storable + np.where(room > 0, 0.9 * room, room)
    buy, sell = TIME_OF_USE[january].T
    night, day, evening = np.unique(buy)
    batteries = [(limit, 5 + 9)]
    for low, high in ((night, day), (day, evening / 0.9)):
        middle = (low + high) / 2
        wanted = storable * (sell / 0.9 < middle) - deficit * (buy >= middle)
        wanted[buy / 0.9 < middle] = np.inf
        batteries.append((np.minimum(limit, wanted), (high - low) * 744 / len(january)))
    expected = 0
    for flows, value in batteries:
        held = [capacity[:, 0]]
        for flow in flows:
            expected += value * np.maximum(-flow - held[-1], 0)
            held.append(np.clip(held[-1] + flow, 0, capacity[:, 0]))
        expected += value * np.maximum(held[120] - held[-1], 0)
    assert_allclose(cost[0, :, 0, 0], expected, rtol=1e-4)

    for window, step in enumerate(1e-3 * np.eye(2)):
        below, above = (months.shortfall(caps + sign * step)[0] for sign in (-1, 1))
        slack = 1e-3 + 2e-6 * cost
        assert (cost - above - slack <= saved[..., window] * 1e-3).all()
        assert (saved[..., window] * 1e-3 <= below - cost + slack).all()


@pytest.mark.parametrize("count", [1, 2, 4])
def test_the_descent_finds_a_least_point_inside_its_box_or_on_it(count):
    random = np.random.default_rng(count)
    aim, weights = random.uniform(-2, 12, (200, count)), random.uniform(1, 3, (200, count))
    low, high, start, reach = np.multiply.outer([1, 9, 5, 2], np.ones_like(aim))
    search = Descent(low, high, start, reach)
    errors = []
    for _ in range(25 * count):
        errors.append(np.abs(search.point - np.clip(aim, 1, 9)))
        search.step(weights * np.sign(search.point - aim))
    error = np.array(errors)[(weights * errors).sum(-1).argmin(0), np.arange(200)]
    assert error.mean() < 0.01 * 8
    assert error.max() < 0.06 * 8
