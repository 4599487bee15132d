"""The workbooks of a batch mostly share their formulas, so the last one's engine is kept."""

import threading

from xlcalc.functions.core.values import Cell
from xlcalc.workbooks.addresses import Address
from xlcalc.workbooks.evaluation.parse.contents import Contents
from xlcalc.workbooks.evaluation.solve.model import Model
from xlcalc.workbooks.evaluation.translate.compiler import compiler_for

MOST_CELLS_KEPT = 300_000
_kept = threading.local()


def solved(contents: Contents) -> Model:
    """A workbook, computed. It is valid until the thread's next call."""
    model: Model | None = vars(_kept).pop("model", None)
    made = vars(_kept).pop("made", {})
    if model and model.contents.differs_only_in_constants(contents):
        model.enter(_changes(model.contents.constants, contents.constants))
    else:
        del model  # first, so that two are never in memory
        model = Model(contents, compiler_for(contents.definitions).programs(contents.formulas))
        model.recall(made)
    model.solve()
    cells = len(contents.formulas) + len(contents.constants)
    if cells <= MOST_CELLS_KEPT:
        _kept.model, _kept.made = model, model.engine.made
    return model


def forget() -> None:
    """Free the engine that this thread keeps, but not the results of its calls."""
    vars(_kept).pop("model", None)


def _changes(old: dict[Address, Cell], new: dict[Address, Cell]) -> dict[Address, Cell]:
    changes: dict[Address, Cell] = dict.fromkeys(old.keys() - new.keys())
    for address, value in new.items():
        if (before := old.get(address)) != value or type(before) is not type(value):
            changes[address] = value
    return changes
