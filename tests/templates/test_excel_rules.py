"""Every kind of workbook that we write, against the file format's schema and Excel's own limits."""

import io
import re
import zipfile
from functools import cache

import openpyxl
import pytest
from openpyxl.formula.tokenizer import Token, Tokenizer
from openpyxl.worksheet.formula import ArrayFormula

import xlcalc
from tests.templates.audit import first_rows, schema_errors
from xlcalc import templates
from xlcalc.hosts.portable import called_in
from xlcalc.workbooks.package import Package

KINDS = [
    *((name, False) for name in templates.NAMES),
    *((name, True) for name in templates.PORTABLE),
]
_EXCEL_NAME = re.compile(r"(?![RrCc]$|[A-Za-z]{1,3}\d+$|[Rr]\d*[Cc]\d*$)[^\W\d][\w.]{0,254}")


@pytest.fixture(scope="module", params=KINDS, ids=lambda kind: kind[0] + "-portable" * kind[1])
def kind(request):
    return request.param


@pytest.fixture(scope="module")
def book(kind):
    return opened(*kind)


@cache
def opened(name, portable):
    return openpyxl.load_workbook(io.BytesIO(first_rows(templates.build(name, portable))))


def formulas_in(book):
    """Each formula's cell, and its text."""
    for sheet in book:
        for cell in sheet._cells.values():
            if cell.data_type == "f":
                yield cell, getattr(cell.value, "text", cell.value)


def limits_broken(formula):
    """Those of "Excel specifications and limits" that a formula breaks."""
    broken = {"8192 characters"} if len(formula) > 8192 else set()
    arguments = []
    for token in Tokenizer(formula).items:
        if token.subtype == Token.TEXT and len(token.value[1:-1].replace('""', '"')) > 255:
            broken.add("255 characters of text")
        elif token.type in (Token.FUNC, Token.ARRAY) and token.subtype == Token.OPEN:
            arguments.append(1 if token.type == Token.FUNC else -(10**6))
        elif token.type in (Token.FUNC, Token.ARRAY) and arguments.pop() > 255:
            broken.add("255 arguments")
        elif token.subtype == Token.ARG and arguments:
            arguments[-1] += 1
        if len(arguments) > 64:
            broken.add("64 levels")
    return broken


@pytest.mark.parametrize(
    "formula",
    [f'="{"a" * 256}"', f"=SUM({'1,' * 255}1)", f"={'ABS(' * 65}1{')' * 65}", "=1" + "+1" * 4096],
    ids=["text", "arguments", "levels", "length"],
)
def test_the_limits_can_be_broken(formula):
    assert len(limits_broken(formula)) == 1


def test_formulas_and_names_are_within_excels_limits(book):
    formulas = {re.sub(r"(?<=[A-Z$])\d+", "1", text) for _, text in formulas_in(book)}
    formulas |= {f"={name.attr_text}" for name in book.defined_names.values()}
    assert not {text: broken for text in formulas if (broken := limits_broken(text))}
    assert not [name for name in book.defined_names if not _EXCEL_NAME.fullmatch(name)]
    assert len({name.casefold() for name in book.defined_names}) == len(book.defined_names)
    assert all(len(name) <= 31 for name in book.sheetnames)


def test_validations_and_page_setup_are_within_excels_limits(book):
    for sheet in book:
        for rule in sheet.data_validations.dataValidation:
            assert max(len(rule.formula1 or ""), len(rule.formula2 or "")) <= 255, rule.sqref
            assert max(len(rule.error or ""), len(rule.prompt or "")) <= 255, rule.sqref
            assert max(len(rule.errorTitle or ""), len(rule.promptTitle or "")) <= 32, rule.sqref
        assert len(str(sheet.oddFooter)) <= 255
        assert all((row.height or 0) <= 409 for row in sheet.row_dimensions.values()), sheet.title
        merges = [cell for merged in sheet.merged_cells.ranges for cell in merged.cells]
        assert len(merges) == len(set(merges)), f"merged cells overlap in {sheet.title}"


def test_vba_can_enter_each_array_formula_that_calls_the_addin(book):
    """Rebinding enters them again, and ``FormulaArray`` takes at most 255 characters."""
    arrays = (text for cell, text in formulas_in(book) if text is not cell.value)
    assert [text for text in arrays if len(text) > 255 and called_in([text])] == []


@pytest.mark.parametrize("name", [name for name in templates.NAMES if name != "selfcheck"])
def test_no_call_is_volatile_but_the_probe(name):
    """Or a line of cautions, which is withheld while the probe fails."""
    calls = [(cell, text) for cell, text in formulas_in(opened(name, False)) if called_in([text])]
    volatile = re.compile(r"\b(_refresh|_probe|(FORMULATEXT|NOW|TODAY|RAND|OFFSET|INDIRECT)\()")
    others = [(cell, text) for cell, text in calls if not text.endswith('"Not checked.")')]
    assert {cell.parent.title for cell, text in others if volatile.search(text)} <= {"About"}


def test_no_array_formula_lies_in_merged_cells(book):
    for sheet in book:
        for extent in sheet.array_formulae.values():
            cells = openpyxl.worksheet.cell_range.CellRange(extent)
            assert all(cells.isdisjoint(merged) for merged in sheet.merged_cells.ranges), extent


def test_blanks_are_blank_and_scatter_charts_have_a_style(kind):
    with zipfile.ZipFile(io.BytesIO(templates.build(*kind))) as file:
        for part in map(file.read, file.namelist()):
            assert not re.search(rb't="inlineStr" ?(/>|></c>|><is ?/>|><is><t ?/>)', part)
            assert part.count(b"<scatterChart>") == part.count(b"<scatterStyle ")


def test_stacked_bars_and_areas_start_at_zero(kind):
    """Excel and LibreOffice would start the axis just under values that are alike."""
    for part in Package.read(templates.build(*kind)).parts.values():
        if b'<grouping val="stacked"' in part:
            assert part.count(b'<min val="0"') == part.count(b"<valAx>")


def kinds_of_call(book):
    """How a workbook's cells call our functions."""
    kinds = set()
    for cell, text in formulas_in(book):
        if not called_in([text]):
            continue
        if not isinstance(cell.value, ArrayFormula):
            kinds.add("a plain formula")
        else:
            kinds.add("a table" if ":" in cell.value.ref else "an array formula of one cell")
        if cell.parent.column_dimensions[cell.column_letter].hidden:
            kinds.add("shown in merged cells")
        for token in Tokenizer(text).items:
            if name := book.defined_names.get(token.value):
                kinds.add("a named range" if ":" in name.attr_text else "a named cell")
            elif token.subtype in (Token.RANGE, Token.TEXT, Token.NUMBER, Token.LOGICAL):
                kinds.add(token.subtype)
    return kinds


def test_the_selfcheck_has_every_kind_of_call(book):
    assert kinds_of_call(book) <= kinds_of_call(opened("selfcheck", False))


@pytest.mark.slow
def test_the_file_is_valid(kind, tmp_path):
    assert not schema_errors(templates.build(*kind), tmp_path)


def test_a_file_with_stored_results_is_valid_and_a_spoilt_one_is_not(tmp_path):
    xlcalc.fill("sample", tmp_path / "a.xlsx")
    package = Package.read((tmp_path / "a.xlsx").read_bytes())
    assert not schema_errors(package.to_bytes(), tmp_path)
    for path, data in package.parts.items():
        package.parts[path] = re.sub(rb"<barDir [^>]*>", b"", data)
    assert "barDir" in " ".join(schema_errors(package.to_bytes(), tmp_path))
