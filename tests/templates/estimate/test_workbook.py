"""The estimate workbook, typed into in a LibreOffice with no add-in."""

import numpy as np
import pytest

import xlcalc
from tests.templates.estimate.typed import type_cases
from xlcalc.pv.homes import guess_winter_swing
from xlcalc.templates import design, estimate
from xlcalc.workbooks.form import Form

ANSWERS = (
    "solar_fraction", "generated_kwh", "exported_kwh", "saving", "payback_years",
    "net_present_value", "best_array_kw", "best_battery_kwh",
)  # fmt: skip
BILLS = [900, 800, 700, 550, 450, 400, 420, 430, 480, 600, 750, 880]
HOME = {
    "site": "Perth, Australia", "monthly_kwh": BILLS, "load_shape": "evening", "array_kw": 3,
    "azimuth": "north-east", "slope": 25, "array_kw_2": 2, "slope_2": 40, "azimuth_2": 90,
    "battery_kwh": 6, "import_price": 0.33, "export_price": 0.03, "discount_rate": 0.05,
    "lifetime_years": 20, "mounting": "rack",
}  # fmt: skip
GHI = [1.0, 1.7, 2.8, 4.0, 5.0, 5.4, 5.3, 4.5, 3.2, 2.0, 1.1, 0.8]
OWN = {"latitude": 48, "daily_ghi": GHI, "temperature": [0, 1, 5, 9, 14, 17, 19, 18, 14, 9, 4, 1]}
AS_IN_THESIS = {"_fitted_output_factor": 1, "_fitted_hourly_spread": 1, "_load_xm": 1}
AS_IN_THESIS |= {"_battery_standby_kw": 0, "site": "Ushuaia", "azimuth": "NW", "slope": 50}
TOWNS = {
    "Hamburg": "Hamburg, Germany",
    "  MÜNCHEN ": "Munich, Germany",
    "sao paulo brazil": "São Paulo, Brazil",
    "Москва": "Moscow, Russia",
    "東京": "Tokyo, Japan",
    "Saint Louis, Missouri": "St. Louis, MO, USA",
    "Washington, D.C.": "Washington, DC, USA",
    "Richmond, CA": "Richmond, CA, USA",
    "London, Ontario, Canada": "London, ON, Canada",
    "Frankfurt (Oder)": "Frankfurt (Oder), Germany",
}
NAMESAKES = {"Durham": "United Kingdom", "Goa": "India", "Lander": "WY", "Springfield": "USA"}
CAUTIONED = [
    ({"site": "Sydney"}, "away from the equator"),
    ({"site": "Tromsø"}, "past 60°"),
    ({"site": "Tromsø"}, "clearness is outside"),
    ({"battery_kwh": 60}, "over 2 days"),
    ({"battery_kwh": 10000}, "not Wh"),
    ({"array_kw": 25, "battery_kwh": 35}, "over 95%"),
    ({"import_price": 28}, "cents"),
    ({"array_cost": 1.5}, "not for a watt"),
    ({"annual_kwh": 22}, "very small"),
    ({"export_price": 8}, "not below import_price"),
    ({"max_array_kw": 3}, "larger than the most that fits"),
    ({"array_kw": 6600}, "kW, not W"),
    ({"annual_kwh": 350}, "not a month's"),
    ({"max_array_kw": 500}, "the grid would take"),
    ({"battery_cost": 100, "export_price": 0}, "best battery is the largest"),
    ({"array_kw": 0}, "nothing to store"),
    ({"slope_2": 30}, "no size"),
    ({"latitude": 30}, "not the town's"),
    (OWN | {"temperature": [50] * 12}, "°F"),
]
REFUSED = [
    ({"site": "Xyzzy"}, 'no town is called "Xyzzy"'),
    ({"site": "Hamburg, France"}, "Choose one"),
    ({"site": "*"}, "no town is called"),
    ({"site": None}, "type a town"),
    ({"slope": None}, "slope must be"),
    ({"annual_kwh": "4200 kWh"}, "a number above 0, typed with no unit"),
    ({"azimuth": "up"}, "compass point"),
    ({"annual_kwh": None}, "annual_kwh"),
    ({"import_price": None}, "import_price"),
    ({"array_kw_2": 2, "azimuth_2": "W"}, "slope_2"),
    ({"daily_ghi": [*GHI[:11], None]}, "all twelve"),
    (OWN | {"latitude": -48}, "top of the atmosphere"),
]
CHANGES = {
    "site": "Madrid", "latitude": 40, "longitude": -80, "time_zone": -4, "daily_ghi": GHI,
    "temperature": [20] * 12, "annual_kwh": 5000, "monthly_kwh": BILLS, "load_shape": "office",
    "array_kw": 5, "slope": 20, "azimuth": "W", "array_kw_2": 3, "slope_2": 10, "azimuth_2": "SE",
    "battery_kwh": 4, "panel_kw": 0.35, "max_array_kw": 5, "mounting": "rack", "currency": "€",
    "import_price": 0.4, "export_price": 0.01, "array_cost": 1000, "battery_cost": 800,
    "fixed_cost": 0, "lifetime_years": 12, "discount_rate": 0.08, "price_growth": 0,
    "degradation": 0.01, "upkeep": 0.02, "battery_life_years": 10, "replacement_share": 0.3,
}  # fmt: skip
TWO_FACES = {"array_kw_2": 1, "slope_2": 30, "azimuth_2": "E"}
OTHERS = [
    {}, HOME, OWN, AS_IN_THESIS, TWO_FACES, {"array_kw": 0, "battery_kwh": 0},
    {"import_price": 0.05, "export_price": 0}, {"array_kw": 4.4, "battery_kwh": 9},
    {"array_kw": 4.4, "battery_kwh": 0}, {"max_array_kw": 2}, {"array_kw": 20},
    {"max_array_kw": 8}, OWN | {"max_array_kw": 8},
]  # fmt: skip
CASES = [
    *OTHERS,
    *({"site": name} for name in (*TOWNS, *NAMESAKES)),
    *(case for case, _ in (*CAUTIONED, *REFUSED)),
    *(TWO_FACES | {name: value} for name, value in CHANGES.items()),
]


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path = tmp_path_factory.mktemp("estimate") / "estimate.xlsx"
    report = xlcalc.fill("estimate", path)
    assert (report.status, report.outputs["checks_ok"]) == ("ok", True)
    return path


@pytest.fixture(scope="module")
def typed(bare_libreoffice, file):
    """What LibreOffice shows after one of ``CASES`` is typed."""
    sheets = ("Estimate", "Model", "Months", "Sizes")
    shown = type_cases(bare_libreoffice, file, CASES, sheets)
    return lambda case: shown[CASES.index(case)]


def test_its_inputs_are_the_designs_with_the_same_examples():
    for name, record in estimate.RECORDS.items():
        assert name == "load_shape" or record.argument == design.RECORDS[name].argument
        assert name == "site" or record.example == design.RECORDS[name].example
    assert estimate.RECORDS.keys() == CHANGES.keys()


@pytest.mark.slow
class TestTyped:
    def test_the_file_is_at_most_3_mb(self, file):
        assert file.stat().st_size <= 3e6

    @pytest.mark.parametrize("name", TOWNS)
    def test_a_town_has_the_climate_that_find_site_gives(self, typed, name):
        shown, site = typed({"site": name}), xlcalc.find_site(name)
        assert f"Taken as {TOWNS[name]}," in shown["site_taken"]
        climate = np.transpose([shown["_daily_ghi"], shown["_temperature"]])
        assert climate == pytest.approx(site.monthly)
        place = [shown[key] for key in ("_latitude", "_longitude", "_time_zone")]
        assert place == pytest.approx([*site.position, site.time_zone], abs=6e-4)
        assert shown["_sunlight_error"] == site.annual_error
        swing = guess_winter_swing(*site.monthly[[0, 6], 1])
        assert shown["_winter_swing"] == pytest.approx(swing, abs=0.011)  # it is rounded
        assert "could also be" not in shown["cautions"]

    @pytest.mark.parametrize("name", NAMESAKES)
    def test_a_well_known_namesake_is_offered(self, typed, name):
        offered = typed({"site": name})["cautions"].partition("could also be")[2]
        assert NAMESAKES[name] in offered

    def test_without_its_adjustments_it_is_the_thesis_method(self, typed):
        site = xlcalc.find_site("Ushuaia")
        load = xlcalc.PVLOAD(8000, "year", "home", guess_winter_swing(*site.monthly[[0, 6], 1]))
        shown = typed(AS_IN_THESIS)
        settings = {"heat_loss": 20, "part_hours": True, "longitude": shown["_longitude"],
                    "time_zone": site.time_zone}  # fmt: skip
        expected = xlcalc.PVANNUAL(
            shown["_latitude"], *site.monthly.T, 50, "NW", 6.6, load, 10, settings
        )
        fraction = np.average(shown["_thesis_fractions"], weights=shown["_month_kwh"])
        assert fraction == pytest.approx(expected, rel=1e-9)

    def test_the_design_that_it_fills_is_near_it_and_has_its_money(self, typed, file, tmp_path):
        home = Form(file.read_bytes())
        home.enter(home.read(HOME.items()))
        (tmp_path / "home.xlsx").write_bytes(home.to_bytes())
        shown = typed(HOME)
        full = xlcalc.fill("design", tmp_path / "design.xlsx", from_workbook=tmp_path / "home.xlsx")
        full = full.outputs
        assert shown["solar_fraction"] == pytest.approx(full["solar_fraction"], abs=0.04)
        for name in ("generated_kwh", "saving", "payback_years"):
            assert shown[name] == pytest.approx(full[name], rel=0.05)
        years = np.arange(20)
        a_unit_saved = ((1.02 * 0.995) ** years / 1.05 ** (years + 1)).sum()
        gap = (shown["saving"] - full["saving"]) * a_unit_saved
        assert shown["net_present_value"] == pytest.approx(full["net_present_value"] + gap)

    @pytest.mark.parametrize("name", CHANGES)
    def test_every_input_is_live(self, typed, name):
        before, after = typed(TWO_FACES), typed(TWO_FACES | {name: CHANGES[name]})
        assert isinstance(after["solar_fraction"], float)
        changed = [answer for answer in ANSWERS if before[answer] != after[answer]]
        assert bool(changed) == (name != "currency")

    @pytest.mark.parametrize(("battery_kwh", "column"), [(0, 0), (9, 2)])
    def test_a_size_typed_in_has_its_value_on_the_map(self, typed, battery_kwh, column):
        example, shown = typed({}), typed({"array_kw": 4.4, "battery_kwh": battery_kwh})
        at = 5 * example["_map_arrays"].index(4.4) + column
        assert shown["net_present_value"] == pytest.approx(example["_map_values"][at])
        assert shown["solar_fraction"] == pytest.approx(example["_map_fractions"][at])
        assert shown["_map_values"] == pytest.approx(example["_map_values"])

    def test_the_size_to_buy_is_the_best_that_fits_or_none(self, typed):
        for case in ({}, HOME, {"max_array_kw": 2}):
            shown = typed(case)
            row, column = divmod(shown["_map_values"].index(shown["_best_value"]), 5)
            assert shown["_best_value"] == max(filter(None, shown["_map_values"]))
            assert shown["best_array_kw"] == shown["_map_arrays"][row]
            assert shown["best_battery_kwh"] == shown["_map_batteries"][column]
        assert shown["best_array_kw"] == 1.76
        cheap = typed({"import_price": 0.05, "export_price": 0})
        assert [cheap[name] for name in ANSWERS[-2:]] == [0, 0]
        assert cheap["payback_years"] == "never"

    def test_the_size_to_buy_is_never_worse_than_the_system_in_hand(self, typed):
        shown = typed({"array_kw": 20})
        assert shown["net_present_value"] > shown["_best_value"]
        assert [shown[name] for name in ANSWERS[-2:]] == [20, 10]

    def test_no_system_saves_nothing(self, typed):
        shown = typed({"array_kw": 0, "battery_kwh": 0})
        assert [shown[name] for name in ANSWERS[:4]] == pytest.approx([0] * 4, abs=1e-9)
        assert shown["best_array_kw"] == typed({})["best_array_kw"]

    def test_own_means_take_the_place_of_the_town(self, typed):
        shown = typed(OWN)
        assert (shown["_daily_ghi"], shown["_latitude"], shown["_has_clock"]) == (GHI, 48, 0)
        assert "Boston" not in shown["site_taken"]

    def test_the_examples_only_caution_is_that_no_roof_limits_it(self, typed):
        assert typed({})["cautions"].startswith("The estimate has not been told how much fits")
        assert [typed(case | {"max_array_kw": 8})["cautions"] for case in ({}, OWN)] == ["OK"] * 2

    @pytest.mark.parametrize(("case", "words"), CAUTIONED)
    def test_a_slip_or_a_stretch_of_the_method_is_cautioned_about(self, typed, case, words):
        assert words in typed(case)["cautions"]
        assert isinstance(typed(case)["solar_fraction"], float)

    @pytest.mark.parametrize(("case", "words"), REFUSED)
    def test_no_figure_shows_without_an_input_that_is_needed(self, typed, case, words):
        assert words in typed(case)["cautions"]
        assert {typed(case)[name] for name in ANSWERS} == {"–"}
