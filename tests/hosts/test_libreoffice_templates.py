"""Every template, typed into in a real LibreOffice, against our evaluator."""

from itertools import pairwise
from pathlib import Path

import pytest

import xlcalc
from tests.libreoffice import LibreOffice, Typing
from xlcalc import templates
from xlcalc.hosts.libreoffice import hook
from xlcalc.workbooks.book import StoredBook
from xlcalc.workbooks.evaluation import evaluate
from xlcalc.workbooks.form import Form
from xlcalc.workbooks.package import Package

pytestmark = pytest.mark.slow

TEMPLATES = [n for n in templates.NAMES if n != "estimate" and not templates.placeholders(n)]
"""The estimate calls nothing, and has typed edits of its own."""
ROUNDS = (
    {"battery_kwh": 5, "array_kw": 4, "slope": 25, "critical": 200, "depth_of_discharge": 0.7},
    {"import_price": 0.4, "generator_kw": 1, "albedo": 0.5, "discount_rate": 0.06},
)
"""Each template is given those of these inputs that it has."""
ANSWER_SHEETS = ("Proposal", "Results", "Sizing", "Supply", "Bill", "Cash", "Rates")


class Edited:
    """A workbook, the edits to type into it, and what each formula should then give."""

    def __init__(self, file):
        self.file, data = Path(file), Path(file).read_bytes()
        form = Form(data)
        self.outputs = {name: (a.sheet, a.top, a.left) for name, a in form.names.outputs.items()}
        inputs = form.names.inputs
        self.rounds = [{n: v for n, v in edits.items() if n in inputs} for edits in ROUNDS]
        assert all(self.rounds)
        if "Proposal" not in form.package.sheets:  # one run of edits is enough, and quicker
            self.rounds = [self.rounds[0] | self.rounds[1]]
        book, stored, self.expected = StoredBook(Package.read(data)), StoredBook(form.package), []
        for edits in self.rounds:
            for name, value in edits.items():
                area = inputs[name]
                book.sheet(area.sheet).enter(area.top, area.left, float(value))
            book.flush()
            self.expected.append(evaluate(book.package).values)
        self.stored = {address: stored.value(address) for address in self.expected[0]}


def cell_in(shown, address):
    sheet, row, column = address
    return shown[sheet][row - 1][column - 1]


def same(ours, theirs):
    if isinstance(ours, bool | float) and isinstance(theirs, float):
        return theirs == pytest.approx(float(ours), rel=1e-8, abs=1e-8)
    return (ours or "") == theirs or (ours, theirs) == (None, 0)


def differing(expected, shown):
    pairs = {address: (value, cell_in(shown, address)) for address, value in expected.items()}
    return {address: pair for address, pair in pairs.items() if not same(*pair)}


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    folder, site = tmp_path_factory.mktemp("templates"), xlcalc.find_site("Auckland")
    reports = {n: xlcalc.fill(n, folder / f"{n}.xlsx", weather=site) for n in TEMPLATES}
    for report in reports.values():
        assert (report.status, report.outputs["checks_ok"]) == ("ok", True)
    return {name: Edited(report.file) for name, report in reports.items()}


@pytest.fixture(scope="module")
def with_addin(books, libreoffice):
    typed = libreoffice.type_into(*(Typing(book.file, book.rounds) for book in books.values()))
    return dict(zip(books, typed, strict=True))


@pytest.mark.parametrize("name", TEMPLATES)
def test_every_formula_follows_typed_edits(books, with_addin, name):
    book = books[name]
    assert all(before != after for before, after in pairwise([book.stored, *book.expected]))
    for expected, shown in zip(book.expected, with_addin[name], strict=True):
        assert not differing(expected, shown)


def test_a_released_design_follows_typed_edits(libreoffice):
    """Its array formulas aren't volatile, so the add-in has to compute them as it opens."""
    book = Edited(next(Path(__file__).parents[1].glob("released/**/design_site.xlsx")))
    ((shown,),) = libreoffice.type_into(Typing(book.file, book.rounds[:1]))
    assert not differing(book.expected[0], shown)


def test_a_design_follows_an_edit_where_the_addin_has_no_hook(books, tmp_path):
    """As when the user has a macro of their own on that event."""
    unhooked, book = LibreOffice(tmp_path), books["design"]
    (settings,) = unhooked.profile.rglob("registrymodifications.xcu")
    settings.write_bytes(hook.removed_from(settings.read_bytes()))
    ((_, shown),) = unhooked.type_into(Typing(book.file, [{}, book.rounds[0]], ("Results",)))
    expected = {at: value for at, value in book.expected[0].items() if at[0] == "Results"}
    assert not differing(expected, shown)


def test_with_no_addin_a_script_that_types_unseen_is_warned(books, bare_libreoffice):
    book = books["design"]
    typing = Typing(book.file, book.rounds[:1], ("Results", "Checks"))
    ((shown,),) = bare_libreoffice.type_into(typing)
    assert "ADD-IN IS MISSING, so no result here follows an edit" in str(shown)
    assert not cell_in(shown, book.outputs["checks_ok"])


@pytest.fixture(scope="module")
def without_addin(books, bare_libreoffice, tmp_path_factory):
    """What each shows as it opens, and after edits. The LAMBDAs are typed into unseen."""
    file = tmp_path_factory.mktemp("lambdas") / "sample.xlsx"
    xlcalc.fill("sample", file, portable=True)
    lambdas = Edited(file)
    *seen, opened, edited = bare_libreoffice.type_into(
        *(Typing(book.file, [{}, *book.rounds]) for book in books.values()),
        Typing(file, [{}]),
        Typing(file, lambdas.rounds),
    )
    states = {name: (books[name], shown) for name, shown in zip(books, seen, strict=True)}
    return states | {"sample with LAMBDAs": (lambdas, opened + edited)}


@pytest.mark.parametrize("name", [*TEMPLATES, "sample with LAMBDAs"])
def test_with_no_addin_no_result_is_wrong_and_no_check_passes(without_addin, name):
    book, states = without_addin[name]
    for expected, shown in zip([book.stored, *book.expected], states, strict=True):
        wrong = {
            address: (ours, theirs)
            for address, (ours, theirs) in differing(expected, shown).items()
            if address[0] in ANSWER_SHEETS or address in book.outputs.values()
            if isinstance(ours, float) and theirs not in (None, "")
        }
        assert not wrong
        verdicts = (rows for sheet, rows in shown.items() if sheet not in ("Words", "Wording"))
        texts = {cell for rows in verdicts for row in rows for cell in row}
        assert not texts & {"pass", "All checks pass", "Never"}
        assert not cell_in(shown, book.outputs["checks_ok"])
        if "cautions" in book.outputs:
            assert cell_in(shown, book.outputs["cautions"]) != "OK"
        first_sheet = " ".join(str(cell) for row in next(iter(shown.values()))[:8] for cell in row)
        assert ("HAS NO LAMBDA" if "LAMBDA" in name else "ADD-IN IS MISSING") in first_sheet
        assert "xlcalc addin install" in first_sheet


@pytest.mark.parametrize("name", ["design", "offgrid"])
def test_with_no_addin_sizing_says_why_its_maps_fail(without_addin, name):
    _, states = without_addin[name]
    for shown in states:
        assert "ADD-IN IS MISSING" in str(shown["Sizing"][:2])
