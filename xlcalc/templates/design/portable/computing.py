"""Fill or recompute a portable design.

A fill evaluates it twice: with its calls put back, for all that is stored; and then as it is. The
engine is spared Hours both times, unless anyone has changed one of that sheet's formulas.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from xlcalc.errors import InputError
from xlcalc.functions.core.values import CellError, Grid
from xlcalc.solar.year import HOURS_IN_YEAR
from xlcalc.templates.design.portable.hour_rows import Columns, HourRows
from xlcalc.templates.design.portable.hour_values import FIGURES, hour_values
from xlcalc.templates.design.portable.hours import name_of
from xlcalc.templates.design.portable.named import Named
from xlcalc.templates.design.portable.values import READ, stored_values
from xlcalc.workbooks.addresses import describe
from xlcalc.workbooks.book import StoredBook
from xlcalc.workbooks.evaluation import evaluate
from xlcalc.workbooks.evaluation.solve import reuse
from xlcalc.workbooks.package import Package
from xlcalc.workbooks.report import Computed, Purpose, Report
from xlcalc.workbooks.results import STALE_TOLERANCE, evaluate_and_store, store_results

_FORMULAS = "_stored_formulas"


def trial_outputs(package: Package, names: Sequence[str]) -> dict[str, Any]:
    """What a fill would give for some one-cell outputs, for a part of its work."""
    called = _with_calls(package, HourRows.read(Named(StoredBook(package))), names)
    return {name: called.read(name)[0][0] for name in names}


def fill_portable(package: Package, notes: list[str]) -> Computed:
    """Bring all that is stored up to date with the inputs."""
    target = Named(StoredBook(package))
    rows = HourRows.read(target)
    hours = target.area(name_of("row")).sheet
    listed = (str(name) for name, _ in target.read(_FORMULAS))
    stored = [name for name in listed if target.area(name).sheet != hours and target.has_room(name)]
    called = _with_calls(package, rows, [*stored, *READ, *FIGURES])
    values, columns = stored_values(called.read)
    for name in stored:
        target.write(name, called.read(name))
    for name, grid in values.items():
        target.write(name, grid)
    target.book.flush()
    figures = {name: called.read(name) for name in FIGURES}
    del called  # the next evaluation needs the memory
    report = None
    if rows:
        rows.stored |= columns
        report = _with_hours_from_pv(package, rows, figures.__getitem__, "fill")
    if report is None:
        if rows:
            rows.write(package, dict.fromkeys(rows.results, np.zeros(HOURS_IN_YEAR)))
        else:
            for key, column in columns.items():
                target.write(name_of(key), [[None if np.isnan(v) else v] for v in column.tolist()])
            target.book.flush()
        report = evaluate_and_store(package, "fill")
    return Computed(replace(report, notes=notes + report.notes), package.to_bytes())


def evaluate_and_store_any(package: Package, purpose: Purpose) -> Report:
    """As ``evaluate_and_store``, but quicker for a portable design."""
    named = Named(StoredBook(package))
    rows = HourRows.read(named) if _FORMULAS in named.areas else None
    if rows and rows.are_in_order():
        figures = Named(StoredBook(rows.without_formulas(package, {"shape": rows.stored["shape"]})))
        only = map(figures.area, FIGURES)
        figures.computed = evaluate(figures.book.package, figures.book, only).values
        if report := _with_hours_from_pv(package, rows, figures.read, purpose):
            return report
    return evaluate_and_store(package, purpose)


def _with_calls(package: Package, rows: HourRows | None, names: Sequence[str]) -> Named:
    """A copy with each stored formula in its cells, computed as far as some names need.

    Raises InputError at a refusal.
    """
    called = Named(StoredBook(rows.without_formulas(package, {}) if rows else package.copy()))
    for name, formula in called.read(_FORMULAS):
        area = called.area(str(name))
        called.book.sheet(area.sheet).put_array(area, str(formula))
    only = map(called.area, [*names, "_year_fraction"])
    evaluation = evaluate(called.book.package, called.book, only, flush=True)
    called.computed = evaluation.values
    if evaluation.refusals and isinstance(called.read("_year_fraction")[0][0], CellError):
        address, message = next(iter(evaluation.refusals.items()))
        raise InputError(f"{message} (It is refused in {describe(address)}.)")
    for name, _ in called.read(_FORMULAS):
        area = called.area(str(name))
        if problem := evaluation.problems.get(corner := (area.sheet, area.top, area.left)):
            raise InputError(f"The design's {describe(corner)} can't be computed: {problem.reason}")
    return called


def _with_hours_from_pv(
    package: Package, rows: HourRows, figures: Callable[[str], Grid], purpose: Purpose
) -> Report | None:
    """None, with the package as it was, where the engine must have Hours after all."""
    try:
        worked = hour_values({k: np.nan_to_num(c) for k, c in rows.stored.items()}, figures)
    except (InputError, ValueError, TypeError):  # such as text in place of a number
        return None
    if purpose == "check" and not _agree(rows.results, worked):
        return None
    needed = rows.read_elsewhere(package)
    constants = {key: column for key, column in (rows.stored | worked).items() if key in needed}
    in_file = constants if rows.are_shown(package) else {}
    final = Named(StoredBook(rows.without_formulas(package, in_file)))
    evaluation = evaluate(
        final.book.package, final.book, constants=rows.cells(constants), flush=True
    )
    reuse.forget()  # storing the results needs the memory
    final.computed = evaluation.values
    # A user's formula in an input may read Hours.
    if evaluation.problems or not all(_same(figures(n), final.read(n)) for n in FIGURES):
        return None
    report = store_results(final.book, evaluation, purpose)
    package.parts = final.book.package.parts
    del final, evaluation  # writing the rows needs the memory
    rows.write(package, worked)
    return report


def _agree(stored: Columns, worked: Columns) -> bool:
    return all(np.allclose(stored[k], worked[k], STALE_TOLERANCE, STALE_TOLERANCE) for k in worked)


def _same(first: Grid, second: Grid) -> bool:
    """Empty text is stored as a blank, and a sum's last digits follow its order."""
    for one_row, other_row in zip(first, second, strict=True):
        for one, other in zip(one_row, other_row, strict=True):
            if isinstance(one, float) and isinstance(other, float):
                if abs(one - other) > STALE_TOLERANCE * abs(one):
                    return False
            elif (one or None) != (other or None):
                return False
    return True
