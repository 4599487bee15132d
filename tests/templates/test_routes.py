"""A flag, ``--set``, a scenario and a later fill are all routes to the same workbook."""

import csv
import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import xlcalc
from tests.inputs.load import office
from tests.inputs.weather import greensboro as g
from xlcalc import templates
from xlcalc.inputs.horizon import Horizon
from xlcalc.templates.filling import Filling
from xlcalc.templates.sources import Sources
from xlcalc.workbooks.entries import Typed
from xlcalc.workbooks.form import Form
from xlcalc.workbooks.report import Computed, Report

FORMAT_1 = Path(__file__).parents[1] / "released" / "d2184d1" / "design_site.xlsx"
PLACES = ["Honolulu", "Auckland", "Munich", "Mumbai", "-33.9, 18.5", "48.2, 11.7"]


@pytest.fixture
def filled(monkeypatch):
    """Fills in this process and computes nothing, since equal inputs give equal results."""
    outputs = {"best_array_kw": 4.4, "best_battery_kwh": 5}

    def store(form, notes, make_portable):
        form.book.flush()
        return Computed(Report("", "ok", outputs=outputs, notes=notes), form.package.to_bytes())

    monkeypatch.setattr(Form, "compute", store)
    monkeypatch.setattr(Form, "trial_outputs", lambda form, names: outputs)

    def filled(data, values=(), **sources):
        computed = Filling(list(dict(values).items()), Sources(**sources)).compute(data, False)
        filled.notes = " ".join(computed.report.notes)
        return computed.data

    return filled


def inputs(data):
    form = Form(data)
    return {name: form.held(area) for name, area in form.names.inputs.items()}


def write_utc_load(path):
    """A fortnight whose load is 2.3 kW from 19:00 to 02:00 UTC: daytime in Honolulu."""
    hours = np.arange("2023-01-02T00", "2023-01-16T00", dtype="M8[h]")
    rows = [f"{t}:00:00Z,{2.3 if (n + 5) % 24 < 7 else 0.3}" for n, t in enumerate(hours)]
    path.write_text("\n".join(["Time,kWh", *rows]))
    return path


@pytest.fixture
def load(tmp_path):
    return xlcalc.read_load(write_utc_load(tmp_path / "utc.csv"))


def place_by(route, place):
    """One step that gives a place, as ``filled``'s keywords."""
    if route == "coordinates" and place[-1].isdigit():
        return {
            "values": dict(
                zip(("latitude", "longitude"), map(Typed, place.split(",")), strict=True)
            )
        }
    if route == "flag":
        return {"weather": xlcalc.find_site(place)}
    overridden = {"weather": xlcalc.find_site("Sydney")} if route == "scenario" else {}
    return {"values": {"site": Typed(place)}} | overridden


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in range(1, 4))]
)
def test_every_route_gives_the_same_inputs(seed, filled, load):
    rng = random.Random(seed)
    start = FORMAT_1.read_bytes() if seed % 3 == 2 else templates.build("design")
    place = PLACES[seed % len(PLACES) - 1]
    values = rng.sample([{"slope": 22}, {"battery_kwh": 3}, {"import_price": 0.4}], 2)
    at_once = filled(start, values[0] | values[1], weather=xlcalc.find_site(place), load=load)

    route = ("coordinates", "set", "scenario", "flag")[seed % 4]
    steps = [{"load": load}, place_by(route, place), *({"values": value} for value in values)]
    rng.shuffle(steps)
    data = filled(start, weather=xlcalc.find_site(rng.choice(["Santiago", "Tokyo"])))
    for step in steps:
        data = filled(data, **step)
    expected, found = inputs(at_once), inputs(data)
    assert found.pop("load_kw") == pytest.approx(expected.pop("load_kw"))
    assert found == expected


@pytest.mark.slow
def test_a_scenarios_site_moves_the_load_and_turns_the_array(run, tmp_path):
    write_utc_load(tmp_path / "utc.csv")
    (tmp_path / "rows.csv").write_text("name,site\nakl,Auckland\nhon,Honolulu\n")
    given = "--set array_kw=5 --set battery_kwh=0 --load utc.csv"
    assert not run(
        f"fill --site Boston {given} --scenarios rows.csv -o . --summary s.csv", FORMAT_1
    ).status
    with (tmp_path / "s.csv").open(encoding="utf-8-sig") as file:
        rows = [float(row["solar_fraction"]) for row in csv.DictReader(file)]
    assert inputs((tmp_path / "akl.xlsx").read_bytes())["azimuth"] == "N"
    assert rows[1] > 0.65  # left in UTC, it is 0.16


@pytest.mark.parametrize("template", ["design", "sample"])
def test_coordinates_take_the_nearest_towns_climate(template, filled):
    found = inputs(filled(templates.build(template), {"latitude": 48.2, "longitude": 11.7}))
    assert found["daily_ghi"] == xlcalc.find_site("Garching").monthly[:, 0].tolist()
    assert (found["latitude"], found["time_zone"]) == (48.2, 1)
    assert "Garching, Germany, 7 km away" in filled.notes


def test_coordinates_with_no_town_near_are_refused_unless_a_climate_comes_too(filled):
    at_sea = {"latitude": 0, "longitude": -140, "time_zone": -9}
    with pytest.raises(xlcalc.InputError, match="No town is within 150 km"):
        filled(templates.build("design"), at_sea)
    data = filled(
        templates.build("design"), at_sea | {"daily_ghi": [6] * 12, "temperature": [26] * 12}
    )
    assert inputs(data)["weather_source"] == "Typed in"
    assert inputs(filled(data, {"latitude": 48.2, "longitude": 11.7}))["daily_ghi"] == [6] * 12
    assert "the weather is still as it was" in filled.notes


def test_a_shape_after_a_meter_keeps_the_years_energy(filled, load):
    found = inputs(filled(filled(FORMAT_1.read_bytes(), load=load), {"load_shape": "home"}))
    assert found["annual_kwh"] == round(load.table.sum())
    assert (found["load_source"], set(found["load_kw"])) == (None, {None})


@pytest.mark.parametrize("text", ["0042", "1e3", "2024-01", "TRUE", "3,4"])
def test_a_label_stays_as_it_was_typed(text, filled):
    assert inputs(filled(FORMAT_1.read_bytes(), {"project": Typed(text)}))["project"] == text


def test_an_unlike_name_is_not_offered(filled):
    with pytest.raises(xlcalc.InputError, match=r'no input "tax_relief"\. The inputs are'):
        filled(FORMAT_1.read_bytes(), {"tax_relief": 0.3})


NIGHT_RATE = "charge,price,from_hour,to_hour,name\nimport,0.31,,,Day\nimport,0.09,0.5,5.5,Night\n"


def test_a_tariff_is_the_same_from_a_file_or_typed_and_hides_no_example_price(filled, tmp_path):
    (tmp_path / "night.csv").write_text(NIGHT_RATE)
    start = templates.build("design")
    read = inputs(filled(start, tariff=xlcalc.read_tariff(tmp_path / "night.csv")))
    typed = Typed("import,0.31,,,,,,,Day; import,0.09,,,,0.5,5.5,,Night")
    found = inputs(filled(start, {"tariff": typed, "export_price": 0.05}))
    assert found["tariff"] == read["tariff"] and read["tariff"][2][5:7] == [0.5, 5.5]
    assert (read["import_price"], read["export_price"], found["export_price"]) == (None, None, 0.05)


def test_prices_in_utc_follow_the_site_on_a_refill(filled, tmp_path):
    hours = np.arange("2018-01-01T00", "2019-01-01T00", dtype="M8[h]")
    rows = [f"{t}:00:00Z,{0.4 if n % 24 == 17 else 0.2}" for n, t in enumerate(hours)]
    (tmp_path / "prices.csv").write_text("\n".join(["Time,Import price (EUR/kWh)", *rows]))
    data = filled(templates.build("design"), prices=xlcalc.read_prices(tmp_path / "prices.csv"))
    found = inputs(filled(data, {"site": "Munich"}))
    assert found["prices"][17:20] == [[0.2, None], [0.4, None], [0.2, None]]
    assert (found["import_price"], found["export_price"]) == (None, 0.08)


@pytest.mark.parametrize("source", ["tariff", "horizon", "values"])
def test_what_format_1_lacks_is_refused_with_the_way_to_upgrade(source, filled):
    given = {"tariff": object(), "horizon": Horizon("h.csv", [5] * 48, []), "values": {"grant": 1}}
    with pytest.raises(xlcalc.InputError, match="format 1: run xlcalc upgrade"):
        filled(FORMAT_1.read_bytes(), **{source: given[source]})


@pytest.mark.slow
def test_a_design_from_files_is_sized_to_pay_and_counts_the_terrain_once(tmp_path):
    year = xlcalc.read_weather(g.PVLIB_DATA / "723170TYA.CSV")
    shares = np.linspace(0.9, 1.1, 11)
    hours = np.vstack([year.hourly * [share, share, share, 1] for share in shares])
    weather = replace(year, years=tuple(range(2001, 2012)), hourly_years=hours, has_horizon=True)
    load = office.read(tmp_path, map(str, 100 * office.YEAR))
    (tmp_path / "night.csv").write_text(NIGHT_RATE)
    terrain = Horizon("pvgis.csv", [30] * 48, [], from_pvgis=True)
    sources = {
        "weather": weather,
        "load": load,
        "tariff": tmp_path / "night.csv",
        "horizon": terrain,
    }
    report = xlcalc.fill("design", tmp_path, **sources)
    outputs, found = report.outputs, inputs(Path(report.file).read_bytes())
    assert outputs["net_present_value"] == pytest.approx(outputs["best_net_present_value"])
    assert outputs["net_present_value"] > 0
    assert found["array_kw"] / 0.44 == pytest.approx(round(found["array_kw"] / 0.44))
    place = {"longitude": year.longitude, "time_zone": year.time_zone, "heat_loss": 20}
    face = [[found["array_kw"], found["slope"], "S"]]
    unshaded = xlcalc.PVSIMULATE(year.latitude, year.hourly, face, 1, 0, "generated_kwh", place)
    assert outputs["generated_kwh"] == pytest.approx(unshaded)
    assert outputs["p90_kwh"] / outputs["p50_kwh"] == pytest.approx(0.92, abs=0.01)
    assert found["place"] == "Greensboro, NC, USA"


def test_a_skyline_that_outlives_its_site_gets_a_note(filled):
    surveyed = filled(templates.build("design"), {"site": "Grenoble", "horizon": [5, 20, 10]})
    filled(surveyed, {"site": "Grenoble"})
    assert "skyline" not in filled.notes
    filled(surveyed, {"site": "Lyon"})
    assert "horizon still has the old skyline" in filled.notes


def test_pairs_of_azimuth_and_elevation_are_not_taken_for_a_list(filled):
    design = templates.build("design")
    with pytest.raises(xlcalc.InputError, match=r"horizon takes one row or column.* 3×2 are given"):
        filled(design, {"horizon": [[0, 10], [45, 20], [80, 5]]})
    row, column = (inputs(filled(design, {"horizon": v})) for v in ([[5, 20]], [[5], [20]]))
    assert row["horizon"] == column["horizon"]


@pytest.mark.slow
def test_market_time_follows_the_site_through_refills(filled, tmp_path):
    """An hour of 2 kW from 18:00 in market time starts at 17:30 in Adelaide."""
    day = ",".join("1" if 36 <= slot < 38 else "0.1" for slot in range(48))
    rows = [f"300,202401{n:02},{day},A" for n in range(1, 15)]
    (tmp_path / "nem12.csv").write_text("\n".join(["200,2001234567,E1,E1,E1,N1,1,kWh,30,", *rows]))
    load = xlcalc.read_load(tmp_path / "nem12.csv")
    data = filled(templates.build("design"), {"site": "Sydney"}, load=load)
    for site, kw in (
        ("Brisbane", [0.2, 2, 0.2]),
        ("Adelaide", [1.1, 1.1, 0.2]),
        ("Darwin", [1.1, 1.1, 0.2]),
        ("Sydney", [0.65, 1.1, 0.65]),  # hourly means can't be made sharp again
    ):
        data = filled(data, {"site": site})
        assert inputs(data)["load_kw"][17:20] == pytest.approx(kw), site
