"""Compute a workbook's formulas, and say which results can't be vouched for."""

import gc
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache, partial

from xlcalc.functions.core.values import Cell
from xlcalc.workbooks.addresses import Address, Area
from xlcalc.workbooks.book import StoredBook
from xlcalc.workbooks.evaluation.outcome import Evaluation, Problem
from xlcalc.workbooks.evaluation.parse.contents import Contents
from xlcalc.workbooks.evaluation.parse.tree import PivotCall
from xlcalc.workbooks.evaluation.solve import reuse
from xlcalc.workbooks.evaluation.solve.data_tables import with_data_tables
from xlcalc.workbooks.evaluation.solve.decimal_commas import with_decimal_commas
from xlcalc.workbooks.evaluation.solve.graph import needed_for
from xlcalc.workbooks.evaluation.solve.model import Model
from xlcalc.workbooks.evaluation.translate.compiler import compiler_for
from xlcalc.workbooks.package import Package

__all__ = ["Evaluation", "Problem", "evaluate"]

_LONG_ARRAY = 1000


@contextmanager
def _no_collection() -> Iterator[None]:
    """Python's collector would take a third of the time, walking cells that are all in use."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_no_collection()
def evaluate(
    package: Package,
    book: StoredBook | None = None,
    only: Iterable[Area] | None = None,
    constants: dict[Address, Cell] | None = None,
    flush: bool = False,
) -> Evaluation:
    """Compute every formula, or ``only`` those that some areas may depend on.

    ``book`` spares reading the package again. ``constants`` are for cells that it leaves blank.
    The package is left as it is, unless ``flush`` is set: then the book is flushed once it has been
    read, so that its trees and the engine aren't in memory together.
    """
    book = book or StoredBook(package)
    contents = Contents(book, constants)
    if flush:
        book.flush()
    compiler = compiler_for(contents.definitions)
    if only is not None:
        cut_down = cache(partial(needed_for, contents, only))
        if contents.is_template:
            compiler.load("part", cut_down)
        contents = cut_down()
    elif contents.is_template:
        compiler.load("whole", partial(compiler.programs, contents.formulas))
    base = reuse.solved(contents)
    if only is not None:
        reuse.forget()  # the whole workbook comes next, and needs the memory
    # As in Excel, a circular reference starts from the values that are stored.
    result = with_data_tables(base, start=book.value)
    if not contents.is_template:  # whose text is only ever shown
        result = with_decimal_commas(base, result, book)
    _drop_empty_columns(result, contents, book)
    result.notes += _notes(base)
    return result


def _notes(model: Model) -> list[str]:
    """What the results rest on, that only Excel can bring up to date."""
    notes, linked = [], model.contents.linked_files
    if files := sorted({linked[sheet] for sheet in model.sheets_read & linked.keys()}):
        notes.append(
            f"Links to {', '.join(files)} use the values that Excel last cached in this file. "
            "To update them, open it in Excel."
        )
    if model.fields and model.contents.records:
        notes.append(
            "Data types, such as Stocks, use the fields that Excel last cached in this file. "
            "To update them, refresh it in Excel."
        )
    if any(isinstance(call, PivotCall) for _, call in model.engine.made):
        notes.append(
            "GETPIVOTDATA reads the figures that its pivot table shows now. "
            "To update them, refresh the table in Excel."
        )
    return notes


def _drop_empty_columns(result: Evaluation, contents: Contents, book: StoredBook) -> None:
    """A long array of empty text is stored in its first cell alone, if the file has no others."""
    for address, formula in contents.formulas.items():
        if formula.area and formula.area.size > _LONG_ARRAY and not formula.spills:
            _, *others = formula.area.addresses()
            places = book.sheet(address[0]).places
            if all(result.values.get(cell) == "" and cell[1:] not in places for cell in others):
                for cell in others:
                    del result.values[cell]
