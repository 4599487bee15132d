"""Sizing's advice, against a brute force that is valued by a plain cash flow."""

from itertools import product

import numpy as np
import pytest
from pytest import approx

import xlcalc
from tests.libreoffice import Typing
from tests.templates.design.conftest import at_the_edge, fill_design, typed_into
from tests.templates.design.test_portable_design import opened, table

slow = pytest.mark.slow
BOSTON = xlcalc.find_site("Boston")
PRICES = [[0.28, 0.03]]
ROOF = {
    "azimuth": "E", "slope_2": 35, "azimuth_2": "W", "max_panels": 8, "max_panels_2": 13,
    "export_price": 0.03, "products": [["Home", 9.5, 2, 3800]],
}  # fmt: skip


def plain_value(kw, battery_price, saving):
    """With the example's costs and finance."""
    cost = 1500 * kw + battery_price + 1500
    flows = [1.02**n * (saving * 0.995**n - 0.01 * cost) for n in range(25)]
    flows[14] -= 0.7 * battery_price
    return sum(flow / 1.04 ** (n + 1) for n, flow in enumerate(flows)) - cost


def brute_force(design, faces, limits, batteries, existing_kw=0):
    """The best value, its panels on each face, and its battery."""
    counts = np.array(list(product(*(range(limit + 1) for limit in limits))))
    kw = 0.44 * counts
    kw[:, 0] += existing_kw
    system = BOSTON.latitude, BOSTON.monthly, faces, design.home(), kw
    found = []
    for kwh, limit_kw, price in batteries:
        settings = design.settings(BOSTON, battery_limit_kw=limit_kw, existing_kw=[existing_kw])
        savings = xlcalc.PVSWEEP(*system, kwh, "saving", settings, PRICES).ravel()
        values = plain_value(0.44 * counts.sum(1), price, savings)
        found.append((values.max(), counts[values.argmax()].tolist(), kwh))
    return max(found)


@pytest.fixture(scope="module")
def roof(tmp_path_factory):
    return fill_design(tmp_path_factory.mktemp("roof") / "design.xlsx", target=0.9, **ROOF)


def test_each_face_is_sized_and_the_first_guess_fills_both(roof):
    faces = [[1, 35, "E"], [1, 35, "W"]]
    value, panels, kwh = brute_force(roof, faces, (8, 13), [(0, None, 0), (9.5, 2, 3800)])
    assert [roof[f"best_panels{s}"] for s in ("", "_2", "_3", "_4")] == [*panels, 0, 0]
    assert [roof["array_kw"], roof["array_kw_2"]] == approx([0.44 * count for count in panels])
    assert roof["battery_kwh"] == roof["best_battery_kwh"] == kwh
    assert [roof["best_net_present_value"], roof["net_present_value"]] == approx([value] * 2)
    assert roof["cautions"] == "OK"


def test_the_maps_show_the_listed_battery_and_no_vast_one(roof):
    batteries = np.ravel(roof["_map_batteries"]).tolist()
    assert batteries == sorted(set(batteries))
    assert {0, 9.5} < set(batteries)
    assert max(batteries) <= 30


def test_a_high_target_says_how_uncertain_the_darkest_month_is(roof):
    error = round(100 * roof["_darkest_month_error"])
    assert f"its sunlight is uncertain by about {error}%" in roof["_cheapest_design"]


@slow
def test_a_guess_on_two_faces_is_still_a_guess_at_the_next_fill(roof, fill):
    design = fill(source=roof.report.file, max_panels=0, max_panels_2=5)
    assert (design["array_kw"], design["array_kw_2"]) == (0, 2.2)
    assert "That is the most that fits" in design["_best_design"]


@slow
def test_beside_an_existing_array_the_advice_is_of_what_is_added(fill):
    design = fill(existing_kw=4, battery_kwh=3, export_price=0.03, target=0.7,
                  products=ROOF["products"], battery_cost=900, max_array_kw=10)  # fmt: skip
    faces, batteries = [[1, 35, "S"], [None] * 3], [(0, None, 0), (9.5, 2, 3800)]
    value, (panels, _), kwh = brute_force(design, faces, (13, 0), batteries, existing_kw=4)
    assert design["best_net_present_value"] == approx(value)
    assert (design["best_panels"], design["best_battery_kwh"]) == (panels, kwh)
    assert design["best_array_kw"] == approx(4 + 0.44 * panels)
    assert design["_best_design"].startswith(f"Add {panels} panels")
    assert design["_map_values"][0][0] == 0
    assert "is not searched for" in design["_cheapest_design"]


@slow
def test_where_no_addition_pays_the_advice_is_what_is_there(fill):
    design = fill(existing_kw=6, existing_battery_kwh=5, battery_kwh=8, import_price=0.1,
                  export_price=0.02, export_growth=0)  # fmt: skip
    best = [design[f"best_{name}"] for name in ("array_kw", "battery_kwh", "net_present_value")]
    assert best == [6, 5, 0]
    assert design["_best_design"].startswith("Add nothing")


@slow
def test_a_design_that_beats_all_that_are_tried_is_kept(fill):
    design = fill(products=[["Dear", 9, 3, 9000]], export_price=0.03, array_kw=6.6, battery_kwh=10)
    assert design["best_net_present_value"] == design["net_present_value"]
    assert (design["best_array_kw"], design["best_battery_kwh"]) == (6.6, 10)
    assert design["_best_design"].startswith("Keep this design")


@slow
def test_the_searchs_edge_and_a_better_dispatch_are_cautions(fill):
    night = [["import", 0.4, *[None] * 6], ["import", 0.05, None, None, None, 0, 6, None]]
    values = {"tariff": table(night), "export_price": 0.25, "battery_cost": 650}
    design = fill(**values)
    assert at_the_edge(13.2) in design["cautions"]
    assert "Another dispatch would change the advice" in design["cautions"]
    plain_best, gain = design["best_net_present_value"], design["_plan_gain"]
    plain_kwh = design["best_battery_kwh"]

    planned = fill(dispatch="lowest_cost", **values)
    assert planned["best_battery_kwh"] != plain_kwh
    assert planned["best_net_present_value"] == approx(plain_best + gain, rel=0.02)
    for label in ("Net present value", "Payback", "Internal rate of return"):
        assert f"{label}, at best" in planned.text("Results")
    assert "in the best case" in planned["_best_design"]
    assert "years in the best case" in planned["_headline"]


@slow
def test_a_map_on_which_a_larger_battery_saves_less_is_a_caution(tmp_path):
    """Such plans are rare, so the map is made to lose 300 in its last row and fourth column."""
    file = tmp_path / "design.xlsx"
    sound = fill_design(file, dispatch="lowest_cost")
    assert "a larger battery saves less" not in sound["cautions"]

    def spoil(cell):
        savings = cell("_map_savings").value
        savings.text += "-300*(_map_arrays=MAX(_map_arrays))*{0,0,0,1,0,0,0,0,0,0,0}"

    assert "On Sizing's map, a larger battery saves less" in typed_into(file, spoil)["cautions"]


@slow
def test_a_portable_roof_follows_a_cost_or_says_that_it_cannot(tmp_path, bare_libreoffice):
    file = tmp_path / "portable.xlsx"
    outputs = xlcalc.fill("design", file, ROOF, portable=True).outputs
    assert outputs["net_present_value"] == approx(outputs["best_net_present_value"])
    areas = opened(file).areas
    edits = [{"array_cost": 1750}, {"array_cost": 4000}, {"array_cost": 1750, "max_panels": 4}]
    (states,) = bare_libreoffice.type_into(Typing(file, edits, ("Results",)))
    names = ("best_panels", "best_panels_2", "best_net_present_value")
    followed, *stale = (
        [state["Results"][areas[n].top - 1][areas[n].left - 1] for n in names] for state in states
    )
    fresh = xlcalc.fill("design", tmp_path / "addin.xlsx", ROOF | edits[0]).outputs
    assert followed == approx([fresh[name] for name in names])
    assert followed[:2] != [outputs[name] for name in names[:2]]
    assert stale == [["out of date"] * 3] * 2
