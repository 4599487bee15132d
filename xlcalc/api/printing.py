"""``xlcalc.pdf``: print workbooks to PDF, through LibreOffice."""

import os
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path

from xlcalc.errors import InputError, KindError
from xlcalc.hosts.libreoffice import office
from xlcalc.workbooks.batch.paths import SUFFIXES, Claims, Found, check_folder, find_workbooks
from xlcalc.workbooks.batch.runner import Task, run_batch
from xlcalc.workbooks.files import AnyPath, check_writable, write_file
from xlcalc.workbooks.package import Package
from xlcalc.workbooks.pdf_export import export_pdfs, locale_of
from xlcalc.workbooks.printing import PAPERS, printable
from xlcalc.workbooks.properties import TEMPLATE_NAME, read_properties
from xlcalc.workbooks.report import Computed, Report
from xlcalc.workbooks.scratch import scratch_folder

_NO_LIBREOFFICE = (
    "A PDF is made by LibreOffice, and its soffice program wasn't found. Get it free from "
    "libreoffice.org (on Debian and Ubuntu: sudo apt install libreoffice-calc). Or open the "
    "workbook in Excel, and print the sheet with File > Save As > PDF."
)


def pdf(
    paths: AnyPath | Iterable[AnyPath],
    output: AnyPath,
    *,
    sheets: str | Iterable[str] | None = None,
    paper: str | None = None,
) -> list[Report]:
    """Print workbooks to PDF, with their results up to date. It needs LibreOffice, but no add-in.

    paths: Workbooks, or folders of them. They are never changed.
    output: The PDF file for one workbook, or a folder.
    sheets: The names of the sheets to print. By default Proposal, or else Results, or else all.
    paper: "A4" or "Letter". By default, the workbook's own.

    A workbook with a failed check, or a result that can't be vouched for, fails in its report.
    """
    return print_workbooks(paths, output, sheets, paper, run_batch)


def print_workbooks(
    paths: AnyPath | Iterable[AnyPath],
    output: AnyPath,
    sheets: str | Iterable[str] | None,
    paper: str | None,
    run: Callable[[list[Task | Report]], Iterable[Report]],
) -> list[Report]:
    """As ``pdf``. ``run`` computes the workbooks, and may report on them before any is written."""
    if output is None:
        raise KindError("output is None. Give a PDF file or a folder.")
    size = None if paper is None else str(paper).casefold()
    if size is not None and size not in PAPERS:
        raise InputError(f'paper is "{paper}". Give A4 or Letter.')
    names = sheets.split(",") if isinstance(sheets, str) else map(str, sheets or ())
    compute = partial(_printable, sheets=[n.strip() for n in names if n.strip()], paper=size)
    listed = [paths] if isinstance(paths, str | os.PathLike) else paths
    found = find_workbooks(map(Path, listed), None)
    targets = _targets(found, Path(output))
    if office.find_program() is None:
        raise InputError(_NO_LIBREOFFICE)
    claims = Claims()
    for workbook in found:
        claims.add(workbook.path, "one of the workbooks to print")
    with scratch_folder() as scratch:
        copies = [scratch / f"{number}.xlsx" for number in range(len(found))]
        tasks: list[Task | Report] = []
        for workbook, copy, target in zip(found, copies, targets, strict=True):
            task = Task(str(workbook.path), workbook.path, compute, copy)
            fault = workbook.fault or _claim(claims, workbook.path, target)
            tasks.append(task.failed(fault) if fault else task)
        reports = list(run(tasks))
        by_locale: dict[str, list[Path]] = {}
        for report, copy in zip(reports, copies, strict=True):
            if report.status == "ok":
                locale = locale_of(report.inputs.pop("language", None), size)
                by_locale.setdefault(locale, []).append(copy)
        for locale, some in by_locale.items():
            export_pdfs(some, locale, scratch)
        return [_deliver(*each) for each in zip(reports, copies, targets, strict=True)]


def _printable(data: bytes, sheets: list[str], paper: str | None) -> Computed:
    from xlcalc import templates
    from xlcalc.templates.computing import evaluate_unless_just_filled

    package = Package.read(data)
    if templates.placeholders(read_properties(package).get(TEMPLATE_NAME)):
        raise InputError("Its verdict is of the spreadsheet that opens it. Print it from there.")
    return printable(package, sheets, paper, evaluate_unless_just_filled)


def _targets(found: list[Found], output: Path) -> list[Path]:
    if output.suffix.casefold() == ".pdf" and not output.is_dir():
        if len(found) > 1:
            raise InputError(f"There are {len(found)} workbooks, so give a folder, not {output}.")
        return [output]
    if output.suffix.casefold() in SUFFIXES and not output.is_dir():
        raise InputError(f"{output} names a workbook. End the name in .pdf, or give a folder.")
    check_folder(output)
    return [output / workbook.relative.parent / f"{workbook.path.stem}.pdf" for workbook in found]


def _claim(claims: Claims, source: Path, target: Path) -> str:
    """Why a PDF can't be written there, or ""."""
    try:
        claims.claim(target, f"the PDF of {source}")
        check_writable(target)
    except InputError as error:
        return str(error)
    return ""


def _deliver(report: Report, copy: Path, target: Path) -> Report:
    if report.status != "ok":
        return report
    printed = copy.with_suffix(".pdf")
    if not printed.is_file():
        reason = "LibreOffice made no PDF of it. Check that LibreOffice Calc opens the workbook."
        return replace(report, status="failed", reason=reason)
    try:
        write_file(target, printed.read_bytes())
    except InputError as error:
        return replace(report, status="failed", reason=str(error))
    return report
