"""The portable design, typed into in a LibreOffice with no add-in, against the simulation."""

import re

import numpy as np
import pypdf
import pytest

import xlcalc
from tests.libreoffice import Typing
from xlcalc import InputError
from xlcalc.hosts.portable import called_in
from xlcalc.templates.design.portable.hour_rows import HourRows
from xlcalc.templates.design.portable.named import Named
from xlcalc.workbooks.book import StoredBook
from xlcalc.workbooks.package import Package

pytestmark = pytest.mark.slow

HEADER = ["charge", "price", "from_month", "to_month", "days", "from_hour", "to_hour", "above"]
_ = None
TIME_OF_USE = [
    ["import", 0.28, _, _, _, _, _, _],
    ["import", 0.33, _, _, _, _, _, 200],
    ["import", 0.085, _, _, _, 0.5, 5.5, _],
    ["import", 0.45, 6, 9, "weekdays", 16, 21, _],
    ["export", 0.2, _, _, _, 16, 19, _],
    ["demand", 2, _, _, "weekdays", 8, 20, _],
    ["demand", 3, _, _, "weekdays", 8, 20, 0.7],
    ["minimum", 15, _, _, _, _, _, _],
]
NET_METERING = [
    ["import", 0.45, _, _, _, 15.5, 21, _],
    ["import", 0.5, _, _, _, _, _, 150],
    ["net_metering", 0.03, _, _, _, _, _, _],
    ["monthly", 7, _, _, _, _, _, _],
]
START = {
    "array_kw": 4, "array_kw_2": 2, "slope": 35, "slope_2": 20, "azimuth_2": "W",
    "battery_kwh": 10, "car_kwh": 1500, "inverter_limit_kw": 4, "battery_limit_kw": 3,
    "export_limit_kw": 2.5,
}  # fmt: skip
ROUNDS = [
    {"battery_kwh": 6, "array_kw": 5.5, "annual_kwh": 6000, "export_price": 0.11},
    {"dispatch": "timed", "charge_from": 0.5, "charge_until": 5.5, "charge_to": 0.7,
     "standing_charge": 0.5, "discount_rate": 0.06, "battery_kwh": 13},
]  # fmt: skip
NIGHT_PRICE = 0.07
COMPARED = (
    "solar_fraction",
    "saving",
    "net_present_value",
    "bill_after",
    "exported_kwh",
    "peak_kw",
)


def table(rules):
    return [[*row, "name" if row is HEADER else _] for row in (HEADER, *rules)]


def opened(file):
    return Named(StoredBook(Package.read(file.read_bytes())))


def with_addin(folder, values, **sources):
    sources.setdefault("weather", xlcalc.find_site("London, GB"))
    return xlcalc.fill("design", folder / "addin.xlsx", values, **sources).outputs


def assert_agree(found, expected, tolerance):
    assert {n: found[n] for n in COMPARED} == pytest.approx(
        {n: expected[n] for n in COMPARED}, tolerance
    )


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("portable")


@pytest.fixture(scope="module")
def filled(folder):
    values, site = START | {"tariff": table(TIME_OF_USE)}, xlcalc.find_site("London, GB")
    return xlcalc.fill("design", folder / "a.xlsx", values, weather=site, portable=True)


@pytest.fixture(scope="module")
def typed(filled, folder, bare_libreoffice):
    """The named outputs and the warnings, after finance, after each round, and after the slope."""
    named = opened(folder / "a.xlsx")
    tariff = named.area("tariff")
    night = {f"$Tariff.B{tariff.top + 3}": NIGHT_PRICE}
    rounds = [{"array_cost": 1490, "client": "Ann"}, ROUNDS[0], ROUNDS[1] | night, {"slope": 15}]
    sheets = ("Results", "Proposal", "Sizing", "Checks")
    (states,) = bare_libreoffice.type_into(
        Typing(folder / "a.xlsx", rounds, sheets, save=folder / "saved.xlsx")
    )
    seen = []
    for shown in states:
        areas = {name: area for name, area in named.areas.items() if area.sheet in sheets}
        outputs = {name: shown[a.sheet][a.top - 1][a.left - 1] for name, a in areas.items()}
        assert not [sheet for sheet in sheets for row in shown[sheet] if None in row]
        pages = [str(cell) for row in shown["Proposal"][5:] for cell in row]
        outputs |= {"page": pages, "figures": [text for text in pages if re.search(r"\d", text)]}
        seen.append(outputs | {sheet: str(shown[sheet][:6]) for sheet in sheets})
    return seen


@pytest.fixture(scope="module")
def rows(filled, folder):
    return HourRows.read(opened(folder / "a.xlsx"))


def test_a_fill_equals_the_addin_flavours(filled, folder):
    expected = with_addin(folder, START | {"tariff": table(TIME_OF_USE)})
    assert (filled.status, filled.outputs["checks_ok"]) == ("ok", True)
    close = {n: pytest.approx(v, 1e-7) if type(v) is float else v for n, v in expected.items()}
    assert filled.outputs == close
    ours, theirs = (opened(folder / f"{name}.xlsx").book.sheet("Year") for name in ("a", "addin"))
    months_and_weeks = [place for place in theirs.places if place[1] > 2]
    numbers = {p: v for p in months_and_weeks if type(v := theirs.value(*p)) is float}
    assert len(numbers) > 3000
    assert {place: ours.value(*place) for place in numbers} == pytest.approx(numbers, abs=1e-7)


def test_it_is_small_and_has_only_functions_of_excel_2016(filled, folder):
    data = (folder / "a.xlsx").read_bytes()
    assert len(data) < 5e6
    xml = b"".join(Package.read(data).parts.values()).decode()
    formulas = set(re.findall(r"<(?:f|formula\d?|definedName)\b[^>]*>([^<]+)", xml))
    assert len(formulas) > 10_000
    assert not called_in(formulas)
    # Excel stores every function since 2010 under this prefix. FORMULATEXT is of 2013.
    assert set(re.findall(r"_xlfn\.([\w.]+)", " ".join(formulas))) <= {"FORMULATEXT"}


def test_typed_edits_equal_a_fresh_fill(typed, folder):
    values = START | {"array_cost": 1490, "tariff": table(TIME_OF_USE)} | ROUNDS[0]
    assert_agree(typed[1], with_addin(folder, values), 1e-6)
    values |= ROUNDS[1] | {"tariff": table(TIME_OF_USE)}
    values["tariff"][3][1] = NIGHT_PRICE
    assert_agree(typed[2], with_addin(folder, values), 1e-6)
    assert [state["checks_ok"] for state in typed[:3]] == [1, 1, 1]


def test_what_is_stored_is_flagged_once_an_edit_outdates_it(typed):
    finance, sizes, timed, slope = typed
    assert "OUT OF DATE" not in finance["Sizing"] + finance["Proposal"] + timed["Proposal"]
    assert "MAPS ARE OUT OF DATE" in sizes["Sizing"]
    assert sizes["best_array_kw"] == timed["solar_first_saving"] == "out of date"
    assert "OUT OF DATE: an edit of slope" in slope["Results"]
    assert "OUT OF DATE" in slope["Proposal"] and "slope" not in slope["Proposal"]
    assert len(finance["figures"]) > 100 and slope["figures"] == []
    assert "In a power cut" in finance["page"] and "In a power cut" not in sizes["page"]
    assert not slope["checks_ok"]


def fill_colours_of_sizing(file):
    (page,) = (p for p in pypdf.PdfReader(file).pages if "Which size?" in p.extract_text())
    steps = page.get_contents().operations
    return {tuple(operands) for operands, operator in steps if operator == b"rg"}


def test_maps_that_are_out_of_date_lose_their_shading(filled, folder, bare_libreoffice):
    """Their numbers turn white, and would show on any colour."""
    fresh, stale = folder / "fresh.pdf", folder / "stale.pdf"
    xlcalc.pdf(folder / "a.xlsx", fresh, sheets="Sizing")
    bare_libreoffice.type_into(Typing(folder / "a.xlsx", [ROUNDS[0]], ("Sizing",), save=stale))
    assert len(fill_colours_of_sizing(fresh)) > 100
    assert len(fill_colours_of_sizing(stale)) < 15


def test_numpys_hours_equal_the_formulas_and_recalc_leaves_it_stale(typed, folder):
    """A check lists each cell whose stored value, here LibreOffice's, isn't ours."""
    assert HourRows.read(opened(folder / "saved.xlsx")) is not None
    (report,) = xlcalc.recalc(folder / "saved.xlsx")
    assert (report.status, report.cells) == ("ok", [])
    assert report.outputs["checks_ok"] is False


def test_a_changed_formula_is_left_to_the_engines(filled, folder):
    named = opened(folder / "a.xlsx")
    parts, path = named.book.package.parts, named.book.package.sheets["Hours"]
    sound = parts[path]
    assert HourRows.read(named) is not None
    for old, new in (
        (b"+_standby", b"-_standby"),
        (b'<f t="shared" si="3"/>', b""),
        (b'<f t="shared" si="3"/>', b'<f t="shared" si="4"/>'),
        (b"</row></sheetData>", b'<c r="BZ8766"><v>1</v></c></row></sheetData>'),
    ):
        parts[path] = sound.replace(old, new, 1)
        assert HourRows.read(named) is None, old


def test_a_refill_brings_a_saved_file_up_to_date(typed, folder):
    """With a metered load, net metering and a stored plan."""
    load = np.random.default_rng(1).gamma(2, 0.3, 8760).round(3).tolist()
    values = {"dispatch": "lowest_cost", "charge_from": None, "charge_until": None, "charge_to": 1}
    values |= {"import_price": 0.25, "annual_kwh": 5000}
    values |= {"tariff": table(NET_METERING), "load_kw": load, "load_shape": "metered"}
    report = xlcalc.fill(folder / "saved.xlsx", folder / "again.xlsx", values)
    assert (report.status, report.outputs["checks_ok"]) == ("ok", True)
    assert not [note for note in report.notes if "afresh" in note]
    edits = {"array_cost": 1490, "slope": 15} | ROUNDS[0] | ROUNDS[1]
    expected = with_addin(folder, START | edits | values)
    assert_agree(report.outputs, expected, 1e-7)
    assert report.outputs["best_net_present_value"] == pytest.approx(
        expected["best_net_present_value"]
    )


def test_a_stored_plan_sells_nothing_once_the_dispatch_is_changed(folder, bare_libreoffice):
    values = {"tariff": table(TIME_OF_USE[2:5]), "import_price": 0.28, "export_price": 0.02}
    planned = values | {"dispatch": "lowest_cost", "battery_export": True}
    file, site = folder / "plan.xlsx", xlcalc.find_site("London, GB")
    report = xlcalc.fill("design", file, planned, weather=site, portable=True)
    assert report.outputs["checks_ok"]
    ((shown,),) = bare_libreoffice.type_into(
        Typing(file, [{"dispatch": "solar_first"}], ("Results",))
    )
    areas = opened(file).areas
    found = {n: shown["Results"][areas[n].top - 1][areas[n].left - 1] for n in COMPARED}
    assert_agree(found, with_addin(folder, values), 1e-6)
    assert report.outputs["exported_kwh"] > found["exported_kwh"] + 500  # the plan did sell


def test_a_template_with_no_portable_flavour_says_so(tmp_path):
    with pytest.raises(InputError, match="offgrid template has no portable flavour"):
        xlcalc.fill("offgrid", tmp_path / "a.xlsx", portable=True)


@pytest.mark.parametrize(
    "formula", [b"SUM(Hours!$E$7:$E$9)", b"SUM(Hours!D:F)", b"SUM(_Hours_face_1)"]
)
def test_a_column_that_a_users_formula_reads_is_given_to_the_engines(rows, folder, formula):
    package = opened(folder / "a.xlsx").book.package
    assert "face_1" not in rows.read_elsewhere(package)
    path = package.sheets["Cash"]
    package.parts[path] = package.parts[path].replace(b"<f>", b"<f>" + formula + b"+", 1)
    assert "face_1" in rows.read_elsewhere(package)
