"""Make a copy of a workbook that any program prints alike: fresh values, and no formulas."""

import html
import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from lxml import etree

from xlcalc.errors import InputError, did_you_mean
from xlcalc.functions.core.values import CellError
from xlcalc.workbooks import parts
from xlcalc.workbooks.addresses import describe
from xlcalc.workbooks.book import StoredBook
from xlcalc.workbooks.package import Element, Package, serialize_xml
from xlcalc.workbooks.pages import fit_page, pages_of
from xlcalc.workbooks.report import Computed, Purpose, Report

PAPERS = {"a4": "9", "letter": "1"}
"""Each size's number in a sheet's page set-up."""
USUAL_SHEETS = ("Proposal", "Estimate", "Results")
"""The first of these that a workbook has is printed, unless others are asked for."""

_EMPTY_SHEET = (
    b'<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
    b"<sheetData/></worksheet>"
)
_READS_ANY_SHEET = re.compile(r"indirect\(|pivotcache|\w\[")
"""These, and a table's columns, refer to cells without naming their sheet."""
_AFTER_PAGE_SETUP = (
    "headerFooter rowBreaks colBreaks customProperties cellWatches ignoredErrors smartTags drawing "
    + parts.AFTER_DRAWING
)


def printable(
    package: Package,
    sheets: Sequence[str],
    paper: str | None,
    compute: Callable[[Package, Purpose], Report],
) -> Computed:
    """The copy, in which only the sheets to print are visible. A doubtful workbook gets none.

    The report's ``inputs`` has the workbook's ``language``, if it has one.
    """
    printed = _chosen(package, sheets)
    report = compute(package, "recalc")
    if refusal := _refusal(report):
        return Computed(replace(report, status="failed", reason=refusal), None)
    book = StoredBook(package)
    report = replace(report, notes=[*report.notes, *_first_error(book, printed), *_draft(book)])
    if area := book.named_area("language"):
        report = replace(report, inputs={"language": book.value((area.sheet, area.top, area.left))})
    for name in package.sheets.keys() & printed:
        root = _as_values(package.xml(package.sheets[name]))
        if paper:
            parts.child(root, "pageSetup", before=_AFTER_PAGE_SETUP).set("paperSize", PAPERS[paper])
        for page in pages_of(book, name):
            fit_page(book, page, root)
        package.parts[package.sheets[name]] = serialize_xml(root)
    _lighten_others(package, printed)
    _show_only(package, printed)
    return Computed(report, package.to_bytes())


def _as_values(sheet: Element) -> Element:
    """A sheet with each formula's result in its place."""
    for formula in sheet.findall("{*}sheetData/{*}row/{*}c/{*}f"):
        cell = formula.getparent()
        assert cell is not None
        cell.remove(formula)
        cell.attrib.pop("cm", "")
    # LibreOffice reads an escape such as _x000D_ in inline text, but not in a formula's result.
    for result in sheet.findall("{*}sheetData/{*}row/{*}c[@t='str']/{*}v"):
        if "_x" in (result.text or "") and (cell := result.getparent()) is not None:
            namespace = str(result.tag).removesuffix("v")
            cell.set("t", "inlineStr")
            result.tag = f"{namespace}t"
            etree.SubElement(cell, f"{namespace}is").append(result)
    for view in sheet.iterfind("{*}sheetViews/{*}sheetView"):
        view.attrib.pop("tabSelected", "")
    return sheet


def _lighten_others(package: Package, printed: list[str]) -> None:
    """Of the sheets that aren't printed, keep only the values that the printed ones may read."""
    references = _references(package, printed)
    for name in package.sheets.keys() - printed:
        path, spelled = package.sheets[name], name.casefold().replace("'", "''")
        is_read = f"{spelled}!" in references or f"{spelled}'!" in references
        if is_read or _READS_ANY_SHEET.search(references):
            root = _as_values(package.xml(path))
            root[:] = list(root.iterchildren("{*}cols", "{*}sheetData", "{*}tableParts"))
            package.parts[path] = serialize_xml(root)
        else:
            package.parts[path] = _EMPTY_SHEET


def _references(package: Package, printed: list[str]) -> str:
    """In lower case, the text of the printed sheets' rules and charts, and of the names in them."""
    paths = [package.sheets[name] for name in printed if name in package.sheets]
    if len(paths) < len(printed):
        paths += package.related(package.workbook_path, "chartsheet")
    for path in paths:  # it grows by the parts that each links to
        linked = {link.target for link in package.relationships(path)}
        paths += [part for part in linked - set(paths) if part in package.parts]
    xml = (package.parts[path].rpartition(b"sheetData>")[2] for path in paths if ".xml" in path)
    text = html.unescape(b" ".join(xml).decode(errors="replace")).casefold()
    unread = package.defined_names
    while True:
        words = set(re.findall(r"[\w.\\?]+", text))
        used = [name for name in unread if name.name.casefold() in words]
        if not used:
            return text
        unread = [name for name in unread if name not in used]
        text += " " + " ".join(name.formula.casefold() for name in used)


def _first_error(book: StoredBook, printed: list[str]) -> list[str]:
    for name in filter(book.package.sheets.__contains__, printed):
        for row, column in book.sheet(name).places:
            if isinstance(value := book.value((name, row, column)), CellError):
                return [f"{describe((name, row, column))} shows {value.code}."]
    return []


def _draft(book: StoredBook) -> list[str]:
    """Why a template's proposal is marked as a draft, if it is."""
    area = book.named_area("_examples")
    reason = area and book.value((area.sheet, area.top, area.left))
    return [reason] if reason and isinstance(reason, str) else []


def _tabs(workbook: Element) -> list[Element]:
    return workbook.findall("{*}sheets/{*}sheet")


def _chosen(package: Package, asked: Sequence[str]) -> list[str]:
    names = {name.casefold(): name for name in package.sheet_names}
    for typed in asked:
        if typed.casefold() not in names:
            hint = did_you_mean(typed, names.values()) or f" It has {', '.join(names.values())}."
            raise InputError(f'The workbook has no sheet "{typed}".{hint}')
    usual = [name for name in USUAL_SHEETS if name.casefold() in names][:1]
    if asked or usual:
        return [names[name.casefold()] for name in asked or usual]
    tabs = _tabs(package.xml(package.workbook_path))
    visible = [tab.get("name", "") for tab in tabs if tab.get("state", "visible") == "visible"]
    return visible or package.sheet_names


def _refusal(report: Report) -> str:
    if report.cells:
        return f"It isn't printed, since its results can't all be vouched for: {report.reason}."
    outputs = {name.casefold(): value for name, value in report.outputs.items()}
    checks = outputs.get("checks_ok", True)
    if not isinstance(checks, list) and checks != 1:
        return "It isn't printed, since a check fails. Its Checks sheet says which."
    return ""


def _show_only(package: Package, printed: list[str]) -> None:
    root = package.xml(package.workbook_path)
    for tab in _tabs(root):
        tab.set("state", "visible" if tab.get("name") in printed else "hidden")
    # LibreOffice prints a hidden sheet too, if it has a print area.
    kept = [str(package.sheet_names.index(name)) for name in printed]
    for names in root.iterfind("{*}definedNames"):
        for print_area in names.findall("{*}definedName[@name='_xlnm.Print_Area']"):
            if print_area.get("localSheetId") not in kept:
                names.remove(print_area)
    for view in root.iterfind("{*}bookViews/{*}workbookView"):
        view.set("activeTab", str(package.sheet_names.index(printed[0])))
    package.parts[package.workbook_path] = serialize_xml(root)
