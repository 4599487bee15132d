"""A workbook that a release filled keeps its results, and can be filled again."""

import openpyxl
import pytest
from openpyxl.packaging.custom import StringProperty

import xlcalc
from tests.released.records import RELEASES, marks, near, record_of, recorded
from tests.templates.design.conftest import at_the_edge
from tests.workbooks.books import to_bytes, workbook
from xlcalc.workbooks.book import StoredBook
from xlcalc.workbooks.evaluation import evaluate
from xlcalc.workbooks.names import named_areas, read_outputs
from xlcalc.workbooks.package import Package

STORED = [
    pytest.param(path, id=f"{release.name}-{path.stem}", marks=marks(release, path.stem))
    for release in RELEASES
    for path in sorted(release.glob("*.xlsx"))
    if path.stem != "selfcheck"
]


def wordless(value):
    """Sentences may be reworded, but none may come or go, and no word or error may change."""
    is_sentence = isinstance(value, str) and len(value.split()) > 6
    return "a sentence" if is_sentence else value


def stored_values(path):
    book = openpyxl.load_workbook(path, data_only=True, read_only=True)
    skipped = ("About", "Hourly", "Sites")  # the version, and long lists of constants
    values = {
        f"{sheet.title}!{cell.coordinate}": wordless(cell.value)
        for sheet in book
        if sheet.title not in skipped
        for row in sheet.iter_rows()
        for cell in row
        if cell.value not in (None, "")
    }
    book.close()
    return values


def assert_survives_recalc(path, folder):
    (report,) = xlcalc.recalc(path, folder)
    assert (report.status, report.outputs["checks_ok"]) == ("ok", True), report.reason
    old, new = stored_values(path), stored_values(folder / path.name)
    moved = {
        cell: (old.get(cell), new.get(cell))
        for cell in old | new
        if old.get(cell) != new.get(cell) and new.get(cell) != near(old.get(cell))
    }
    assert moved == {}


@pytest.mark.parametrize("path", STORED)
def test_every_stored_result_survives_recalc(path, tmp_path):
    assert_survives_recalc(path, tmp_path)


@pytest.mark.slow
def test_other_format_1_workbooks_survive_recalc(shared_data, tmp_path):
    assert_survives_recalc(shared_data / "format1" / "design_hourly.xlsx", tmp_path)


def was_at_the_edge(outputs):
    return "best_panels" in outputs and outputs["cautions"] == at_the_edge(outputs["best_array_kw"])


@recorded("refills")
def test_a_fill_gives_what_the_release_gave(release, name, entry, tmp_path):
    report = xlcalc.fill(release / f"{name}.xlsx", tmp_path, entry["values"])
    assert report.status == "ok"
    old = {key: near(wordless(value)) for key, value in entry["outputs"].items()}
    found = {key: wordless(report.outputs[key]) for key in old}
    if report.rebuilt and old.get("cautions") == "OK" and was_at_the_edge(report.outputs):
        found["cautions"] = "OK"  # that release said so only on Sizing
    assert found == old


@pytest.mark.parametrize("template", ["design", "offgrid", "sample", "utilizability", "sky"])
def test_outputs_keep_the_last_releases_order_and_new_ones_follow(template):
    released = list(record_of(RELEASES[-1])["templates"][template]["outputs"])
    names = sorted(["a_new_one", *released])  # as Excel and LibreOffice save them
    book = workbook({"A1": "=1"}, **dict.fromkeys(names, "A1"))
    book.custom_doc_props.append(StringProperty("xlcalc_template", template))
    outputs = read_outputs(StoredBook(Package.read(to_bytes(book))), ())
    assert list(outputs) == [*released, "a_new_one"]


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_an_old_selfcheck_still_passes(release):
    book = StoredBook(Package.read((release / "selfcheck.xlsx").read_bytes()))
    verdict = next(named_areas(book)["verdict"].addresses())
    assert evaluate(book.package).values[verdict].startswith("PASS")
