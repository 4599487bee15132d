"""The inputs that turn into settings and prices, the backup's figures, and the client's range."""

import numpy as np
import pytest
from pytest import approx

import xlcalc
from tests.pv.home import table

slow = pytest.mark.slow
BOSTON = xlcalc.find_site("Boston, MA")


@slow
def test_a_wholesale_price_is_marked_up_and_taxed(fill):
    wholesale = 0.08 + 0.03 * np.sin(np.arange(8760) / 4)
    prices = [[price, 0.05] for price in wholesale.tolist()]
    for bare in (prices, [[price, 0.1] for price, _ in prices]):  # the simulation sees the second
        cautions = fill(prices=bare, array_cost=3000, array_kw=60, battery_kwh=200)["cautions"]
        assert cautions.count("look wholesale") == 1
        assert "days of load" in cautions
        assert "Caution:" not in cautions
    design = fill(prices=prices, price_markup=0.15, price_vat=0.19, mounting="rack")
    retail = np.column_stack([(wholesale + 0.15) * 1.19, np.full(8760, 0.05)])
    assert design["bill_after"] == approx(
        design.simulated(BOSTON, design.home(), "bill_after", retail, heat_loss=29)
    )
    assert "wholesale" not in design["cautions"]


@slow
def test_backup_and_the_cost_of_a_reserve(fill):
    design = fill(battery_reserve=0.3, critical_share=0.4, car_kwh=8000, heat_kwh=20_000)
    load = xlcalc.PVHEATPUMP(BOSTON.monthly, 20_000, design.home())
    car = [["watts", "hours", "from_hour", "to_hour", "clock"]]
    load = load + xlcalc.PVAPPLIANCES([*car, [7000, 8000 / 365 / 7, 0, 6, BOSTON.clock]])
    bills = [
        design.simulated(BOSTON, load, "bill_after", [0.28, 0.08], battery_reserve=reserve)
        for reserve in (0.3, 0)
    ]
    assert design["reserve_cost"] == approx(bills[0] - bills[1])
    assert design["reserve_cost"] > 10
    system = BOSTON.latitude, BOSTON.monthly, [[6.6, 35, "S"]], load, 10, 0.4, "hours"
    hours = np.array(xlcalc.PVOUTAGE(*system, design.settings(BOSTON, battery_reserve=0.3)))
    assert design["outage_mean_hours"] == approx(hours.mean())
    assert design["outage_survives_24h"] == approx((hours >= 24).mean())


@slow
def test_the_range_counts_the_weather_and_a_modelled_load(fill):
    load = np.resize(xlcalc.PVLOAD(4000, "year", "home")[0], 8760).tolist()
    metered = fill(load_kw=load, battery_kwh=0, array_kw=2)
    darker, brighter = (
        xlcalc.PVSIMULATE(BOSTON.latitude, BOSTON.monthly, [[2 * sun, 35, "S"]], load, 0,
                          "fraction", metered.settings(BOSTON))
        for sun in (1 - BOSTON.annual_error, 1 + BOSTON.annual_error)
    )  # fmt: skip
    of_weather = np.sqrt(metered["solar_fraction_error"] ** 2 - 0.03**2)
    assert of_weather == approx((brighter - darker) / 2, rel=0.5)
    modelled = fill(load_kw=load, car_kwh=3000, heat_kwh=15_000)
    assert modelled["solar_fraction_error"] > 0.08


@slow
def test_a_business_that_uses_all_its_output_is_as_sure_as_the_sunlight(fill):
    design = fill(load_kw=[100] * 8760, array_kw=20, battery_kwh=0)
    share = design["solar_fraction_error"] / design["solar_fraction"]
    assert share == approx(BOSTON.annual_error, abs=0.003)


@slow
@pytest.mark.parametrize("home", [2, 20])
def test_a_small_arrays_range_holds_the_fraction_of_a_homes_own_minutes(fill, shared_data, home):
    watts = np.loadtxt(shared_data / "homes" / f"refit_{home}_minutes_w.csv.gz", skiprows=1)
    minutes = watts.reshape(8760, 60) / 1000
    load = minutes.mean(axis=1)
    for array_kw in (0.1, 0.2, 0.4):
        design = fill(load_kw=load.tolist(), array_kw=array_kw, battery_kwh=0)
        site = BOSTON.latitude, BOSTON.monthly, [[array_kw, 35, "S"]]
        hours = table(xlcalc.PVSIMULATE(*site, load, 0, "hourly", design.settings(BOSTON)))
        output = hours.generated_kwh.to_numpy()[:, None]
        true_fraction = np.minimum(minutes, output).sum() / minutes.sum()
        assert design["solar_fraction"] == approx(true_fraction, abs=design["solar_fraction_error"])
