"""The off-grid workbook, against the Python functions, a full search and plain arithmetic."""

import math
import re
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

import xlcalc
from tests.inputs.weather import greensboro as g
from tests.libreoffice import Typing, errors, named
from tests.pv.home import table
from xlcalc.templates.offgrid.records import EXAMPLE_SYSTEM

pytestmark = pytest.mark.slow

APPLIANCES = [
    ["hours", "watts", "name", "from_hour", "to_hour", "count"],
    [None, 120, "Vaccine fridge", None, None, 2],
    [5, 15, "Lights", 18, 24, 20],
    [0.25, 2000, "Steriliser", 7.5, 7.75, None],
    [2, 1500, "Pump", 10, 16, None],
]
DEPTH, UNIT_KWH, PANEL_KW = 0.5, 4.8, 0.44
LEAD_ACID = {"depth_of_discharge": DEPTH, "battery_unit_kwh": UNIT_KWH, "battery_efficiency": 0.8}


@pytest.fixture(scope="module")
def weather():
    """Three years, of which the second has a dull December."""
    year = xlcalc.read_weather(g.PVLIB_DATA / "723170TYA.CSV")
    dull = year.hourly.copy()
    dull[-24 * 20 :, :3] *= 0.5
    hours = np.vstack([year.hourly, dull, year.hourly]).round(1)
    return replace(year, years=(2001, 2002, 2003), hourly_years=hours)


def filled(template, path, values, **sources):
    report = xlcalc.fill(template, path, values, **sources)
    book = openpyxl.load_workbook(path, data_only=True)
    assert (report.status, report.outputs["checks_ok"], errors(book)) == ("ok", True, {})
    return report.outputs, book


@pytest.fixture(scope="module")
def clinic(weather, tmp_path_factory):
    path = tmp_path_factory.mktemp("offgrid") / "clinic.xlsx"
    values = LEAD_ACID | {"appliances": APPLIANCES, "battery_life_years": 5, "slope": 45}
    return path, *filled("offgrid", path, values, weather=weather)


def call(function, weather, array_kw, *rest, **settings):
    settings |= {"longitude": weather.longitude, "time_zone": weather.time_zone}
    settings |= {"standby_kw": 0.015, "battery_efficiency": 0.8, "export_limit_kw": 0}
    settings["heat_loss"] = 20  # on a roof
    site = weather.latitude, weather.hourly_years, [[array_kw, 45, "S"]]
    return function(*site, xlcalc.PVAPPLIANCES(APPLIANCES), *rest, settings)


def lifetime_cost(array_kw, battery_kwh, generator_kw=0, litres=0, hours=0):
    inverter = 400 * 2.8
    price = 1200 * array_kw + 400 * battery_kwh + inverter + 600 * generator_kw + 1000
    total = price
    for year in range(1, 21):
        paid = (0.01 * price + 1.5 * litres + 0.4 * hours) * 1.02 ** (year - 1)
        paid = paid + 0.7 * 400 * battery_kwh * (year in (5, 10, 15)) + inverter * (year == 10)
        total = total + paid / 1.05**year
    return total


def test_it_recommends_the_cheapest_whole_units_that_meet_the_target_every_year(clinic, weather):
    _, outputs, book = clinic
    arrays, batteries = PANEL_KW * np.arange(1, 61), UNIT_KWH * np.arange(25)
    worst = call(xlcalc.PVSWEEP, weather, 1, arrays, DEPTH * batteries, "worst_year")
    lasts_a_day = 0.96 * DEPTH * batteries >= outputs["annual_load_kwh"] / 365
    meets = (worst >= 0.99) & lasts_a_day
    costs = np.where(meets, lifetime_cost(arrays[:, None], batteries), np.inf)
    row, column = np.unravel_index(costs.argmin(), costs.shape)
    best = pytest.approx((arrays[row], batteries[column]))
    assert (outputs["best_array_kw"], outputs["best_battery_kwh"]) == best
    assert (named(book, "array_kw"), named(book, "battery_kwh")) == best
    assert outputs["lifetime_cost"] == pytest.approx(costs.min())


def test_its_figures_are_of_all_the_years(clinic, weather):
    _, outputs, book = clinic
    size = outputs["best_array_kw"], DEPTH * outputs["best_battery_kwh"]
    expected = dict(call(xlcalc.PVSIMULATE, weather, *size, "summary"))
    assert outputs["worst_year"] < outputs["solar_fraction"] == pytest.approx(expected["fraction"])
    for name in ("worst_year", "worst_month"):
        assert outputs[name] == pytest.approx(expected[name])
    assert outputs["autonomy_days"] == pytest.approx(0.96 * size[1] * 365 / expected["load_kwh"])
    energy = (expected["load_kwh"] - expected["unmet_kwh"]) * sum(1.05**-n for n in range(1, 21))
    assert outputs["lcoe"] == pytest.approx(outputs["lifetime_cost"] / energy)
    assert "December 2002" in named(book, "_fortnight_in_words")
    grid = {row[0]: row[1:13] for row in book["Supply"].values if row[0] in (2001, 2002, 2003)}
    assert grid[2002][11] == pytest.approx(outputs["worst_month"]) and len(grid) == 3
    assert "only 3 years" in outputs["cautions"] and "darkest" not in outputs["cautions"]
    assert outputs["days_short"] == pytest.approx(expected["days_short"])


def proposal(book):
    rows = book["Proposal"].values
    return "\n".join(" | ".join(str(cell) for cell in row if cell) for row in rows)


def test_every_figure_on_the_proposal(clinic, weather):
    """The sums of money and the energies are in the page's order. A new one needs a line."""
    _, outputs, book = clinic
    kw, kwh = outputs["best_array_kw"], outputs["best_battery_kwh"]
    year = dict(call(xlcalc.PVSIMULATE, weather, kw, DEPTH * kwh, "summary"))
    worst = table(call(xlcalc.PVSIMULATE, weather, kw, DEPTH * kwh, "worst_fortnight"))
    parts = [1200 * kw, 400 * kwh, 400 * 2.8, 1000]
    price, cost = sum(parts), lifetime_cost(kw, kwh)
    each = cost / sum((year["load_kwh"] - year["unmet_kwh"]) * 1.05**-n for n in range(1, 21))
    renewed = [0.7 * 400 * kwh, 400 * 2.8]
    sums = [*parts, price, 0.01 * price, 3 * renewed[0] + renewed[1], cost, 0.01 * price, *renewed]
    page = proposal(book)
    printed = [float(n.replace(",", "")) for n in re.findall(r"\$([\d,]*\d(?:\.\d+)?)", page)]
    assert printed == [round(each, 2), *(pytest.approx(n, abs=0.501) for n in (*sums, price))]
    energies = [kwh, UNIT_KWH, DEPTH * kwh, worst.unmet_kwh.sum(), round(year["load_kwh"]),
                year["load_kwh"] / 365]  # fmt: skip
    printed = [float(n.replace(",", "")) for n in re.findall(r"(\d[\d,.]*) kWh", page)]
    assert printed == pytest.approx(energies, abs=0.00501)
    days, hours = (math.ceil(year[key]) for key in ("days_short", "unmet_hours"))
    lasts = 0.96 * DEPTH * kwh * 365 / year["load_kwh"]
    for line in (
        f"{round(100 * year['supplied'], 1):g}% | {days} day",
        f"| {hours} hours\n",
        f"{round(100 * year['worst_year_supplied'], 1):g}% | {lasts:.1f} days",
        f"and {year['worst_month']:.0%} in the worst month",
        f"{round(kw / PANEL_KW)} panels of 440 W",
        "3 real years",
        "Vaccine fridge | 2 | 120 W | 24 | any time",
        "Steriliser | 1 | 2000 W | 0.25 | 07:30–07:45",
        "At most 2.24 kW",
        "at least 1 day with no sun",
    ):
        assert line in page


def test_the_inverter_carries_all_that_can_be_on_at_once(clinic):
    """The steriliser runs for a quarter of an hour, and never with the pump or the lights."""
    _, outputs, _ = clinic
    assert (outputs["peak_kw"], outputs["inverter_kw"]) == pytest.approx((2.24, 2.8))


def test_a_generator_makes_up_the_rest_and_its_fuel_is_paid_for(clinic, weather, tmp_path):
    path, alone, _ = clinic
    sizes = alone["with_generator_array_kw"], alone["with_generator_battery_kwh"]
    values = {"generator_kw": 2.3, "array_kw": sizes[0], "battery_kwh": sizes[1]}
    outputs, book = filled(path, tmp_path / "backed.xlsx", values)
    run = sizes[0], DEPTH * sizes[1], "summary"
    expected = dict(call(xlcalc.PVSIMULATE, weather, *run, generator_kw=2.3))
    assert outputs["fuel_litres"] == pytest.approx(expected["fuel_litres"])
    assert expected["fuel_litres"] > 0
    litres, hours = expected["fuel_litres"], expected["generator_hours"]
    for line in (f"Fuel | {litres:,.0f} litres a year", f"It runs for | {hours:,.0f} hours a year",
                 f"servicing, a year | ${1.5 * litres + 0.4 * hours:,.0f}", "Generator | $1,380",
                 f"{min(expected['fraction'], 0.99):.0%} by the sun"):  # fmt: skip
        assert line in proposal(book)
    assert outputs["solar_fraction"] < outputs["supplied_fraction"] == pytest.approx(1)
    cost = lifetime_cost(*sizes, 2.3, expected["fuel_litres"], expected["generator_hours"])
    assert [outputs["lifetime_cost"], alone["with_generator_cost"]] == pytest.approx([cost] * 2)
    assert (outputs["best_array_kw"], outputs["best_battery_kwh"]) == sizes
    arrays, batteries = PANEL_KW * np.arange(1, 17), UNIT_KWH * np.arange(1, 13)
    batteries = batteries[0.96 * DEPTH * batteries >= outputs["annual_load_kwh"] / 365]
    running = (
        call(xlcalc.PVSWEEP, weather, 1, arrays, DEPTH * batteries, figure, generator_kw=2.3)
        for figure in ("fuel_litres", "generator_hours")
    )
    assert cost <= 1.005 * lifetime_cost(arrays[:, None], batteries, 2.3, *running).min()


def test_a_daytime_clinic_gets_a_day_of_storage_and_is_told_what_that_costs(tmp_path):
    """At Lodwar, 99% of the energy can be had from a battery that is flat before most dawns."""
    appliances = [
        ["name", "watts", "from_hour", "to_hour"],
        ["Fridge and night lights", 130, None, None],
        ["Wards and laboratory", 1700, 8, 16],
    ]
    values = {"appliances": appliances, "battery_unit_kwh": 0.64}
    lodwar = xlcalc.find_site("Lodwar")
    outputs, book = filled("offgrid", tmp_path / "lodwar.xlsx", values, weather=lodwar)
    assert 1 <= outputs["autonomy_days"] < 1.04
    settings = {"longitude": lodwar.longitude, "time_zone": lodwar.time_zone, "heat_loss": 20}
    settings |= {"standby_kw": 0.015, "battery_efficiency": 0.95}

    def hours_short(array_kw, battery_kwh):
        site = lodwar.latitude, lodwar.monthly, [[array_kw, 15, "S"]]
        load = xlcalc.PVAPPLIANCES(appliances)
        hours = table(xlcalc.PVSIMULATE(*site, load, 0.9 * battery_kwh, "hourly", settings))
        short = (hours.unmet_kwh.to_numpy() > 1e-9).reshape(365, 24)
        return short.any(axis=1).sum(), short.sum()

    days, hours = hours_short(outputs["best_array_kw"], outputs["best_battery_kwh"])
    assert (outputs["days_short"], outputs["unmet_hours"]) == (days, hours)
    assert "Richland" not in proposal(book)
    first_page = {cell for row in named(book, "_fitted_page_1") for cell in row}
    assert {f"{days} days", f"{hours} hours"} <= first_page
    bare_days, _ = hours_short(named(book, "_bare_kw"), named(book, "_bare_kwh"))
    assert bare_days > 3 * days
    extra = outputs["lifetime_cost"] - named(book, "_bare_cost")
    on_sizing = " ".join(str(cell) for row in book["Sizing"].values for cell in row)
    assert f"It adds ${extra:,.0f}" in on_sizing and f"cuts on {bare_days} days" in on_sizing
    assert f"uncertain by about {lodwar.darkest_month_error:.0%}" in outputs["cautions"]


def test_a_pump_is_told_when_its_battery_would_only_feed_the_standby(tmp_path):
    pump = [["name", "watts", "from_hour", "to_hour"], ["Pump", 400, 10, 15]]
    values = {"appliances": pump, "min_autonomy_days": 0}
    lodwar = xlcalc.find_site("Lodwar")
    on, _ = filled("offgrid", tmp_path / "on.xlsx", values, weather=lodwar)
    assert on["best_battery_kwh"] > 0
    assert f"takes {0.015 * 19 * 365:.0f} kWh a year while nothing else is on" in on["cautions"]
    off, _ = filled("offgrid", tmp_path / "off.xlsx", values | {"standby_kw": 0}, weather=lodwar)
    assert (off["best_battery_kwh"], "standby" in off["cautions"]) == (0, False)


def test_slips_are_cautioned_about_and_the_example_is_its_own_recommendation(tmp_path):
    slips = {
        "fuel_price": 150,
        "generator_cost": 0.6,
        "inverter_margin": 2,
        "battery_limit_kw": 3000,
    }
    outputs, _ = filled("offgrid", tmp_path / "slips.xlsx", slips)
    assert [name for name in slips if name not in outputs["cautions"]] == []
    assert "bad years" in outputs["cautions"]
    best = outputs["best_array_kw"], outputs["best_battery_kwh"]
    assert best == (EXAMPLE_SYSTEM["array_kw"], EXAMPLE_SYSTEM["battery_kwh"])


def test_a_row_of_the_appliances_can_be_deleted(tmp_path, libreoffice):
    sizes = {"array_kw": 4.4, "battery_kwh": 10}
    _, book = filled("offgrid", tmp_path / "all.xlsx", sizes | {"appliances": APPLIANCES})
    first = next(row[0] for row in book["Appliances"].iter_rows() if row[0].value == "Steriliser")
    edit = {f"$Appliances.{first.coordinate}": ".uno:DeleteRows"}
    libreoffice.type_into(Typing(tmp_path / "all.xlsx", [edit], ("About",), tmp_path / "less.xlsx"))
    found, _ = filled(tmp_path / "less.xlsx", tmp_path / "again.xlsx", {})
    rest = [row for row in APPLIANCES if "Steriliser" not in row]
    expected, _ = filled("offgrid", tmp_path / "fresh.xlsx", sizes | {"appliances": rest})
    for name in ("peak_kw", "annual_load_kwh", "supplied_fraction"):
        assert found[name] == pytest.approx(expected[name])
