"""Compute any workbook by the quickest way that there is for its kind."""

from collections.abc import Sequence
from dataclasses import replace

from xlcalc.templates import placeholders
from xlcalc.workbooks.book import StoredBook
from xlcalc.workbooks.names import read_outputs
from xlcalc.workbooks.package import Package
from xlcalc.workbooks.properties import TEMPLATE_NAME, read_properties, upgrade_notes
from xlcalc.workbooks.report import Computed, Purpose, Report
from xlcalc.workbooks.results import evaluate_and_store, recompute
from xlcalc.workbooks.shown import with_shown
from xlcalc.workbooks.unchanged import is_computed

NOT_STORED = (
    "This workbook's results are never stored. Open it in Excel or LibreOffice, which then "
    "calculates the verdict."
)


def is_portable_design(package: Package) -> bool:
    """Whether a workbook is a portable design, of any format."""
    is_design = read_properties(package).get(TEMPLATE_NAME) == "design"
    return is_design and any(name.name == "_watched_now" for name in package.defined_names)


def evaluate_and_store_any(package: Package, purpose: Purpose) -> Report:
    """As ``evaluate_and_store``, but quicker for a portable design."""
    if is_portable_design(package):
        from xlcalc.templates.design.portable import computing

        return computing.evaluate_and_store_any(package, purpose)
    return evaluate_and_store(package, purpose)


def evaluate_unless_just_filled(package: Package, purpose: Purpose) -> Report:
    """As ``evaluate_and_store_any``, but a workbook that is as a fill left it is only read."""
    if is_computed(package):
        return Report("", "ok", outputs=read_outputs(StoredBook(package), doubted=()))
    return evaluate_and_store_any(package, purpose)


def recompute_any(data: bytes, show: Sequence[str], check: bool) -> Computed:
    """A template whose results mustn't be stored is computed and reported, but keeps its bytes."""
    package = Package.read(data)
    if placeholders(read_properties(package).get(TEMPLATE_NAME)):
        report = with_shown(recompute(data, check=False), show)
        notes = [NOT_STORED, *upgrade_notes(package)]
        return Computed(replace(report, notes=notes), None if check else data)
    computed = recompute(data, check, package, evaluate_and_store_any)
    if not show:
        return computed
    # A check stores no results to read.
    fresh = recompute(data, False, compute=evaluate_and_store_any) if check else computed
    shown = with_shown(fresh, show)
    report = replace(computed.report, outputs=shown.outputs, shown=shown.shown)
    return Computed(report, computed.data)
