"""Compute any workbook by the quickest way that there is for its kind."""

from xlcalc.workbooks.book import StoredBook
from xlcalc.workbooks.names import read_outputs
from xlcalc.workbooks.package import Package
from xlcalc.workbooks.properties import TEMPLATE_NAME, read_properties
from xlcalc.workbooks.report import Purpose, Report
from xlcalc.workbooks.results import evaluate_and_store
from xlcalc.workbooks.unchanged import is_computed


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
