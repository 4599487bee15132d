"""The design workbook's weather, load and sizes, against the Python functions."""

import pytest

import xlcalc
from tests.inputs.load import office
from tests.inputs.weather import greensboro as g
from tests.templates.design.conftest import at_the_edge, fill_design, typed_into

slow = pytest.mark.slow
BOSTON = xlcalc.find_site("Boston")
FLAT = [[0.28, 0.08]]


@pytest.fixture(scope="module")
def boston(tmp_path_factory):
    return fill_design(tmp_path_factory.mktemp("boston") / "design.xlsx", "Boston", target=0.7)


def test_boston_is_a_finished_design_whose_money_adds_up(boston):
    assert boston["solar_fraction"] == pytest.approx(boston.simulated(BOSTON, boston.home()))
    assert boston["cautions"] == at_the_edge(13.2)
    saving = boston.simulated(BOSTON, boston.home(), "saving", FLAT)
    cost = 6.6 * 1500 + 10 * 500 + 1500
    flows = [-cost] + [
        1.02**n * (saving * 0.995**n - 0.01 * cost) - (n == 14) * 0.7 * 10 * 500 for n in range(25)
    ]
    assert boston["saving"] == pytest.approx(saving)
    value = sum(flow / 1.04**n for n, flow in enumerate(flows))
    assert boston["net_present_value"] == pytest.approx(value)
    whole = int(boston["payback_years"])
    assert boston["payback_years"] == pytest.approx(
        whole - sum(flows[: whole + 1]) / flows[whole + 1]
    )
    assert sum(flow / (1 + boston["irr"]) ** n for n, flow in enumerate(flows)) == pytest.approx(
        0, abs=0.01
    )


def test_one_bill_gets_a_real_homes_unevenness_and_says_so(boston):
    assert boston["load_xm_used"] > 1
    assert boston["winter_swing_used"] > 0
    assert "Twelve bills would give a closer estimate" in boston["load_used"]
    assert "times its mean" in boston["load_used"]


def test_the_sheets_that_people_use_come_first(boston):
    sheets = boston.book.worksheets
    assert [sheet.title for sheet in sheets[:3]] == ["Proposal", "Inputs", "Sizing"]
    assert boston.book.active.title == "Proposal"
    assert sheets[0].sheet_properties.tabColor != boston.book["Bill"].sheet_properties.tabColor
    page = boston.text("Proposal")
    assert "Boston, MA, USA" in page
    assert "15 panels of 440 W" in page
    assert f"${boston['saving']:,.0f}" in page
    assert f"Bought | $0.28 a kWh | ${boston['bill_before']:,.0f}" in page


def test_the_map_is_the_sweep_and_names_the_cheapest_system(boston):
    settings = boston.settings(BOSTON)
    system = BOSTON.latitude, BOSTON.monthly, [[1, boston["slope"], "S"]], boston.home()
    sizes = boston["_map_arrays"], boston["_map_batteries"]
    swept = xlcalc.PVSWEEP(*system, *sizes, None, settings)
    for row, expected in zip(boston["_map_fractions"], swept, strict=True):
        assert row == pytest.approx(expected)
    assert boston["_cheapest_battery_kwh"] == pytest.approx(
        xlcalc.PVSIZE(*system, 0.7, 1500, 500, "battery_kwh", settings)
    )


@slow
def test_an_absurd_way_to_meet_the_target_is_no_advice(boston, fill):
    design = fill("Boston", target=0.999, max_array_kw=9)
    assert design["_cheapest_battery_kwh"] > 100
    assert "No sensible system meets 99.9%" in design.text("Sizing")
    assert design["_map_batteries"] == boston["_map_batteries"]


@slow
def test_south_of_the_equator_it_faces_north_and_january_is_summer(fill):
    design = fill("Auckland", array_kw_2=3, slope_2=20, azimuth_2="E", import_price=0.02,
                  export_price=0)  # fmt: skip
    assert design["azimuth"] == "N"
    assert design["winter_swing_used"] < 0
    assert design["generated_kwh"] > 11_000
    assert (design["payback_years"], design["discounted_payback_years"]) == ("never", "never")
    assert (design["best_array_kw"], design["best_battery_kwh"]) == (0, 0)


@slow
def test_hourly_prices_limits_bills_shade_and_snow(fill):
    prices = [0.5 if 17 <= hour < 21 else None for hour in range(24)]
    bills = [900, 800, 700, 600, 500, 600, 900, 900, 600, 600, 700, 900]
    settings = {"export_limit_kw": 0, "inverter_limit_kw": 4, "standby_kw": 0.02}
    settings["horizon"] = [0, 10, 25, 30, 20, 5]
    design = fill("Boston", hourly_import_price=prices, monthly_kwh=bills, shade=0.1,
                  monthly_losses=[0.3, 0.2, *[None] * 10], **settings)  # fmt: skip
    settings["monthly_losses"] = [0.3, 0.2, *[0] * 10]
    table = [[price or 0.28, 0.08] for price in prices]
    load = xlcalc.PVLOAD(bills, "month", "home")
    assert design["saving"] == pytest.approx(
        design.simulated(BOSTON, load, "saving", table, **settings)
    )
    assert design["bill_after"] > 0.28 * design["unmet_kwh"] > 0  # the shortfall is bought
    assert "off-grid" not in design.text("Proposal").lower()


@slow
def test_hourly_weather_and_a_meter_then_a_site_again(fill, tmp_path):
    weather = xlcalc.read_weather(g.PVLIB_DATA / "723170TYA.CSV")
    load = office.read(tmp_path, map(str, 10 * office.YEAR))
    design = fill(weather=weather, load=load)
    assert design["array_kw"] == design["best_array_kw"]
    assert design["net_present_value"] == pytest.approx(design["best_net_present_value"])
    assert design["solar_fraction"] == pytest.approx(design.simulated(weather, load.table))
    assert (design["weather_source"], design["load_source"]) == ("723170TYA.CSV", "meter.csv")
    assert "taken as kW" in design["load_notes"]
    assert "723170TYA" not in design.text("Proposal")

    seattle = "Seattle Seattle"
    design = fill(seattle, tmp_path / "design.xlsx", load_shape="home", annual_kwh=8000)
    assert design["solar_fraction"] == pytest.approx(
        design.simulated(xlcalc.find_site(seattle), design.home())
    )


@slow
def test_a_typed_climate_a_car_and_a_heat_pump(fill):
    ghi, air = g.MONTHLY.T
    place = {"latitude": g.LATITUDE, "longitude": g.LONGITUDE, "time_zone": g.ZONE}
    design = fill(daily_ghi=ghi, temperature=air, car_kwh=2555, heat_kwh=9000, **place)
    clock = design["_clock"]
    typed = type("Place", (), place | {"monthly": g.MONTHLY, "hourly": None, "clock": clock})
    car = [["watts", "hours", "from_hour", "to_hour", "clock"], [7000, 1, 0, 6, clock]]
    load = xlcalc.PVHEATPUMP(g.MONTHLY, 9000, design.home()) + xlcalc.PVAPPLIANCES(car)
    assert design["solar_fraction"] == pytest.approx(design.simulated(typed, load))
    assert 8000 + 2555 + 9000 / 5 < design["annual_load_kwh"] < 8000 + 2555 + 9000 / 2


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"discount_rate": 5}, "type 0.05"),
        ({"tax_credit": 30}, "type 0.3"),
        ({"panel_kw": 440}, "type 0.44"),
        ({"slope": 400}, "slope"),
        ({"site": "Xanadu"}, "Xanadu"),
    ],
)
def test_a_bad_value_is_refused(fill, values, message):
    with pytest.raises(xlcalc.InputError, match=message):
        fill(**values)


@slow
def test_a_site_and_a_meters_export_typed_into_the_sheet(boston):
    def edit(cell):
        cell("site").value = "Madison"
        corner = cell("_meter_export")
        for row, line in enumerate([("Time", "Load (kW)"), *office.readings("2018-01-01")]):
            for column, value in enumerate(line):
                corner.offset(row, column).value = value

    design = typed_into(boston.report.file, edit)
    madison = xlcalc.find_site("Madison")
    assert design["solar_fraction"] == pytest.approx(design.simulated(madison, office.YEAR))
    assert "Madison" in design.text("Proposal")
    assert "hour by hour from a meter" in design.text("Meter")


@slow
def test_coordinates_typed_into_the_sheet_take_the_nearest_towns_climate(boston):
    def edit(cell):
        cell("latitude").value, cell("longitude").value = 48.2, 11.6

    design = typed_into(boston.report.file, edit)
    munich = xlcalc.find_site("48.2, 11.6")
    assert design["solar_fraction"] == pytest.approx(design.simulated(munich, design.home()))
    assert "Germany" in design["weather_used"]
    assert " km" in design["weather_used"]
