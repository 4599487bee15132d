"""A sheet on a shared tree reads and writes just as one with its own, and leaks nothing."""

import weakref

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from tests.workbooks.books import SHEET, edited, parts, with_rows, zipped
from xlcalc.functions.core.values import CellError
from xlcalc.workbooks.book import StoredBook
from xlcalc.workbooks.package import Package
from xlcalc.workbooks.results import recompute

ROW = (
    '<row r="1"><c r="A1"><v>1</v></c><c r="B1" s="0" t="str"><f>A1&amp;"x"</f><v>a&amp;b</v></c>'
    '<c r="C1" t="n"><f t="shared" ref="C1:D1" si="0">A1*2</f><v/></c>'
    '<c r="D1" t="e"><f t="shared" si="0"/><v>#N/A</v></c><c r="E1"><f>1</f></c>'
    '<c t="b" r="F1"><f>TRUE()</f><v>1</v></c></row>'
)
DATA = with_rows(ROW)
VALUES = st.one_of(st.booleans(), st.floats(), st.text(), st.just(CellError("#REF!")))


def canonical(part):
    return etree.tostring(etree.fromstring(part), method="c14n")


def outcome(data, sharing, change):
    """Every value before and after a change, and the sheets that it leaves."""
    book = StoredBook(Package.read(data), sharing)
    sheets = [book.sheet(name) for name in book.package.sheets]

    def values():
        return [sheet.value(*place) for sheet in sheets for place in sheet.places]

    before = values()
    for sheet in sheets:
        change(sheet)
    after = values(), [sheet.changed for sheet in sheets]
    book.flush()
    return before, after, [canonical(book.package.parts[p]) for p in book.package.sheets.values()]


@given(st.lists(st.tuples(st.integers(1, 7), VALUES)))
def test_any_results_are_stored_alike(results):
    def change(sheet):
        for column, value in results:
            sheet.store(1, column, value)

    assert outcome(DATA, True, change) == outcome(DATA, False, change)


@pytest.mark.slow
def test_excels_own_sheets_are_read_and_written_alike(shared_data):
    def change(sheet):
        shared.append(sheet.memo is sheet.memo)
        formulas = [place for place in sheet.places if sheet.formula(*place) is not None]
        for number, place in enumerate(formulas[:200]):
            sheet.store(*place, (" <é> ", number / 7, True)[number % 3])

    shared = []
    for file in sorted((shared_data / "workbooks").glob("*.xlsx"))[::2]:
        data = file.read_bytes()
        assert outcome(data, True, change) == outcome(data, False, change), file.name
    assert sum(shared) > 30


def test_workbooks_that_differ_in_results_share_a_tree():
    one, other = (
        StoredBook(Package.read(data), sharing=True).sheet("Calc")
        for data in (DATA, edited(DATA, SHEET, "a&amp;b", "c"))
    )
    assert one.root is other.root
    assert (one.value(1, 2), other.value(1, 2)) == ("a&b", "c")
    one.enter(1, 1, 5.0)
    assert (one.value(1, 1), one.value(1, 2), other.value(1, 1)) == (5, "a&b", 1)


def test_equal_sheets_with_other_shared_strings_get_their_own_results():
    cells = '<row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1"><f>A1</f></c></row>'
    link = '<Relationship Id="s" Type="x/sharedStrings" Target="strings.xml"/></Relationships>'
    data = edited(
        with_rows(cells, who="B1"), "xl/_rels/workbook.xml.rels", "</Relationships>", link
    )
    for client in ("Smith", "Jones", "Smith"):
        strings = f'<sst xmlns="x"><si><t>{client}</t></si></sst>'.encode()
        book = zipped(parts(data) | {"xl/strings.xml": strings})
        assert recompute(book, check=False).report.outputs == {"who": client}


def test_a_formula_in_a_comment_is_no_cell():
    data = with_rows(ROW + '<!-- <c r="A1"><f>2</f><v>9</v></c> -->')
    assert StoredBook(Package.read(data), sharing=True).value(("Calc", 1, 1)) == 1


@pytest.mark.parametrize("sharing", [False, True])
def test_a_book_that_is_dropped_frees_its_sheets_without_the_collector(sharing):
    book = StoredBook(Package.read(DATA), sharing)
    sheet = weakref.ref(book.sheet(next(iter(book.package.sheets))))
    assert sheet() is not None
    del book
    assert sheet() is None
