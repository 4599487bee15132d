"""The planned dispatches beside a linear programme, and the speed of maps under each dispatch.

    python -m benchmarks.dispatch DATA_FOLDER [gain] [demand] [margins] [ceiling] [homes] [speed]

The folder holds prices/, tariffs/, loads/ and homes/. It doesn't ship with xlcalc.
"""

import sys
from functools import partial
from itertools import count
from pathlib import Path

import numpy as np
import pandas as pd

import xlcalc
from benchmarks.peers import cpu_time, peak_megabytes, sam_seconds
from tests.measured_homes import CLOCK, LATITUDE, SLOPE, Homes
from tests.pv.home import EVENING, HOUR, LOAD_KW, TIME_OF_USE, output_kw, site
from tests.pv.optimum import lowest_bill, shortfalls
from xlcalc.functions.simulation.tariffs import parse_tariff
from xlcalc.pv.tariff import rates_of

PLAN = {"dispatch": "lowest_cost", "battery_limit_kw": 3.6}
FORECAST = PLAN | {"dispatch": "forecast"}
TIMED = {"dispatch": "timed", "charge_from": 0, "charge_until": 5, "battery_limit_kw": 3.6}
REAL_HOME = {"load_xm": 3, "battery_standby_kw": 0.02}
TRADES = {
    "buys": {},
    "buys and sells": {"battery_export": True},
    "neither": {"grid_charging": False},
}
HEAVIEST = REAL_HOME | TRADES["buys and sells"]
DEMAND_TARIFFS = {
    "residential_demand_xcel_rd": "residential_8760_sam",
    "demand_minimum_fpl_gsld1": "commercial_8760_reopt",
    "tou_demand_ladwp_a2": "commercial_8760_reopt",
    "tou_demand_pge_e19": "commercial_8760_reopt",
    "ratchet_wallingford": "commercial_8760_reopt",
}
DESIGNS = 15 * 11
NUDGES = count()


def hourly_prices(data):
    """Export is capped at the import price, as the linear programme needs."""
    halves = pd.read_csv(data / "prices" / "agile_2023.csv")[["import_p", "export_p"]]
    agile = halves.to_numpy().reshape(8760, 2, 2).mean(1) / 100
    market = pd.read_csv(data / "prices" / "day_ahead_2024.csv")[:8760]
    return {
        "Three periods a day": TIME_OF_USE,
        "Agile, 2023": np.column_stack([agile[:, 0], agile.min(1)]),
        "Dutch day-ahead, 2024": np.column_stack([market.nl + 150, market.nl]) / 1000,
    }


def urdb(data, name, without=()):
    table = xlcalc.read_tariff(data / "tariffs" / f"{name}.json").table
    return [row for row in table if row[0] not in without]


def shares_of_best_gain(array_kw, load, battery_kwh, settings, prices, tariff=None, **terms):
    """Those of lowest_cost, forecast and solar_first. ``terms`` are for the linear programme."""
    rates = rates_of(parse_tariff(tariff) if tariff else None, None if tariff else prices.T)
    peaks = [(peak.hours, peak.prices[-1]) for peak in rates.peaks]
    year = output_kw(array_kw), load, rates.buy, rates.sell
    best = lowest_bill(*year, battery_kwh, settings, peaks, **terms)
    best += (rates.standing * rates.line_prices).sum()

    def bill(kwh, dispatch):
        design = *site(array_kw)[:3], load, kwh, "bill_after", settings | {"dispatch": dispatch}
        return xlcalc.PVSIMULATE(*design, prices, tariff)

    bills = [bill(battery_kwh, name) for name in ("lowest_cost", "forecast", "solar_first")]
    idle = bill(0, "solar_first")
    return (idle - np.array(bills)) / (idle - best)


def show(name, shares):
    print(f"  {name:32}", *(", ".join(f"{s:6.1%}" for s in each) + " |" for each in shares))


def gain(data):
    print("Share of a battery's best gain: lowest_cost, forecast, solar_first. It", list(TRADES))
    for name, prices in hourly_prices(data).items():
        show(name, [shares_of_best_gain(5, LOAD_KW, 10, PLAN | t, prices) for t in TRADES.values()])


def demand(data):
    print("The same with demand charges, for a battery of 1.5, 5 and 12 hours of the mean load")
    cases = [(name, name, None) for name in DEMAND_TARIFFS]
    cases.append(("the same, with a ratchet of 90%", "ratchet_wallingford", 0.9))
    for label, name, ratchet in cases:
        load = xlcalc.read_load(data / "loads" / f"{DEMAND_TARIFFS[name]}.csv").table
        tariff, kw, terms = urdb(data, name, ("net_metering", "minimum")), load.mean(), {}
        for row in tariff:
            if row[0] == "ratchet":
                row[1] = terms["ratchet"] = ratchet or row[1]
        batteries = [(hours * kw, {"battery_limit_kw": hours * kw / 2}) for hours in (1.5, 5, 12)]
        show(
            label, [shares_of_best_gain(3 * kw, load, *b, None, tariff, **terms) for b in batteries]
        )


def margins(_data):
    print("The same with 0.28, 0.12 by night and 0.42 by evening, for 2, 4.5 and 7 kW, selling too")
    periods = [(0.28, None, None), (0.12, 0, 7), (0.42, 16, 21)]
    header = ["charge", "price", "from_hour", "to_hour", "above"]
    rows = [["import", *period, None] for period in periods]
    tiers = [["import", price + 0.1, *hours, 300] for price, *hours in periods]
    export, netting = (
        [[name, price, None, None, None]] for name, price in (("export", 0.1), ("net_metering", 0))
    )
    tier, netted = {"tier": (300, 0.1)}, {"netted": np.select([HOUR < 7, EVENING], [1, 2], 0)}
    for name, (more, terms) in {
        "0.10 more above 300 kWh": (tiers + export, tier),
        "net metering": (netting, netted),
        "both": (tiers + netting, tier | netted),
    }.items():
        design = LOAD_KW, 13.5, PLAN | TRADES["buys and sells"], None, [header, *rows, *more]
        show(name, [shares_of_best_gain(kw, *design, **terms) for kw in (2, 4.5, 7)])


def ceiling(_data):
    print("On 100 random tariffs, lowest_cost's greatest shortfall, and those over 0.1% and 1%")
    for name, shares in pd.DataFrame(map(shortfalls, range(2000, 2100))).items():
        print(f"  {name:16} {shares.max():6.2%} {sum(shares > 0.001):3} {sum(shares > 0.01):3}")


def homes(data):
    print("Of lowest_cost's gain over solar_first, forecast's share: least, mean, most of 7 homes")
    measured = Homes(data / "homes")
    roof = LATITUDE, measured.weather.hourly, [[5, SLOPE, "S"]]

    def savings(settings, *billing):
        options = CLOCK | {"battery_limit_kw": 5} | settings
        loads = measured.kw.to_numpy().T
        return np.array(
            [xlcalc.PVSIMULATE(*roof, kw, 10, "saving", options, *billing) for kw in loads]
        )

    billings = {name: (prices,) for name, prices in hourly_prices(data).items()}
    billings["Xcel RD"] = None, urdb(data, "residential_demand_xcel_rd", ["net_metering"])
    for name, billing in billings.items():
        plain, shares = savings({}, *billing), []
        for trade in ("buys", "buys and sells"):
            forecast, best = (
                savings(TRADES[trade] | {"dispatch": dispatch}, *billing) - plain
                for dispatch in ("forecast", "lowest_cost")
            )
            shares.append([measure(forecast / best) for measure in (np.min, np.mean, np.max)])
        show(name, shares)


def windows(number):
    """Demand charges on so many parts of the day."""
    hours = np.linspace(0, 24, number + 1).tolist()
    rows = [["demand", 4 + index % 3, *hours[index : index + 2]] for index in range(number)]
    return [["charge", "price", "from_hour", "to_hour"], ["import", 0.15, None, None], *rows]


def saving_map(settings, prices=None, tariff=None):
    """Each has sizes of its own, so that no result is cached."""
    sizes = np.linspace(0, 14 + next(NUDGES) / 1000, 15), np.linspace(0, 20, 11)
    xlcalc.PVSWEEP(*site(), *sizes, "saving", settings, prices, tariff)


def per_design(*arguments):
    return min(cpu_time(partial(saving_map, *arguments)) for _ in range(2)) / DESIGNS


def speed(data):
    sam, output = sam_seconds(), output_kw(5)
    print("A 15×11 map of saving, for each design")
    for name, prices in list(hourly_prices(data).items())[:2]:
        for trade in ("buys", "buys and sells"):
            settings = PLAN | TRADES[trade]
            highs = cpu_time(partial(lowest_bill, output, LOAD_KW, *prices.T, 10, settings))
            seconds = per_design(settings, prices)
            label = f"lowest_cost, {name}, {trade}"
            print(f"  {label}: {seconds * 1e3:.1f} ms, {highs / seconds:.0f}× HiGHS")
    tiers, netting = (
        urdb(data, "residential_tiered_fpl", ["net_metering"]),
        urdb(data, "residential_tiered_fpl"),
    )
    one_window, three = (
        urdb(data, name, ["net_metering"])
        for name in ("residential_demand_xcel_rd", "tou_demand_pge_e19")
    )
    agile = hourly_prices(data)["Agile, 2023"]
    credit_by_period = urdb(data, "tou_demand_pge_e19")
    for name, arguments in {
        "timed": (TIMED, TIME_OF_USE),
        "timed, with load_xm and standby": (TIMED | REAL_HOME, TIME_OF_USE),
        "solar_first, tiers": ({}, None, tiers),
        "solar_first, net metering": ({}, None, netting),
        "solar_first, demand charges": ({}, None, three),
        "timed, demand charges": (TIMED, None, three),
        "lowest_cost, tiers": (PLAN, None, tiers),
        "lowest_cost, net metering": (PLAN, None, netting),
        "lowest_cost, one demand window": (PLAN, None, one_window),
        "lowest_cost, three demand windows": (PLAN, None, three),
        "lowest_cost, three, and net metering by period": (PLAN, None, credit_by_period),
        **{f"lowest_cost, {n} windows in turn": (PLAN, None, windows(n)) for n in (3, 8, 24)},
        "forecast, Agile": (FORECAST, agile),
        "forecast, Agile, selling, with load_xm": (FORECAST | HEAVIEST, agile),
        "forecast, three demand windows": (FORECAST, None, three),
    }.items():
        seconds = per_design(*arguments)
        print(f"  {name}: {seconds * 1e3:.1f} ms, {sam / seconds:.0f}× SAM")
    print("Peak memory, with load_xm, standby and selling")
    for name, arguments in {
        "lowest_cost, Agile and a demand charge": (PLAN | HEAVIEST, agile, windows(1)[::2]),
        "forecast, the same": (FORECAST | HEAVIEST, agile, windows(1)[::2]),
        "lowest_cost, 24 windows": (PLAN | HEAVIEST, None, windows(24)),
        "lowest_cost, three, and net metering by period": (PLAN | HEAVIEST, None, credit_by_period),
    }.items():
        print(f"  {name}: {peak_megabytes(partial(saving_map, *arguments)):.0f} MB")


if __name__ == "__main__":
    for part in (gain, demand, margins, ceiling, homes, speed):
        if part.__name__ in sys.argv[2:] or not sys.argv[2:]:
            part(Path(sys.argv[1]))
