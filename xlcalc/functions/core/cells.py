"""The one converter between cells and functions, which every host calls."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlcalc.errors import InputError, ShapeError
from xlcalc.functions.core.declaration import Function, common_shape
from xlcalc.functions.core.values import Cell, CellError, Grid, as_array


def call_from_cells(function: Function, arguments: Sequence[Cell | Grid]) -> Cell | Grid:
    """Call a function as a formula does. Bad input gives a ``CellError``, never an exception.

    An argument is one cell's value or a list of rows, and so is the result, in plain Python
    types. As in Excel, a bad cell in a range that broadcasts spoils only its own results.
    """
    values = [_single(argument) for argument in arguments]
    try:
        result = function.call(values)
        a_series = function.table and isinstance(result, np.ndarray) and result.ndim == 1
        return _to_cells(result[:, None] if a_series else result)
    except ShapeError as error:
        return _error(error)
    except InputError as error:
        try:
            return _cell_by_cell(function, values) or _error(error)
        except InputError as whole:
            return _error(whole)


def call_together(function: Function, calls: Sequence[Sequence[Cell | Grid]]) -> list[Cell | Grid]:
    """What ``call_from_cells`` gives for each of some calls that have one ``joining_key``.

    They are made as one call on columns, which takes little longer than one of them alone.
    """
    if len(calls) > 1:
        arguments = list(calls[0])
        for position, argument in enumerate(function.arguments[: len(arguments)]):
            if function.spreads(argument):
                arguments[position] = [[_single(call[position])] for call in calls]
        column = call_from_cells(function, arguments)
        if isinstance(column, list):
            return [
                call_from_cells(function, call) if isinstance(result, CellError) else result
                for call, (result,) in zip(calls, column, strict=True)
            ]
    return [call_from_cells(function, call) for call in calls]


def joining_key(function: Function, arguments: Sequence[Cell | Grid]) -> Hashable:
    """What calls must share to be made together; None for one that must be made alone.

    They may differ only in single values, where a range would give a range of results.
    """
    shared: list[object] = []
    for argument, value in zip(function.arguments, arguments, strict=False):
        if not function.spreads(argument):
            shared.append(id(value) if isinstance(value, list) else (type(value), value))
        elif isinstance(_single(value), list):
            return None
    if len(shared) == len(arguments) or len(arguments) > len(function.arguments):
        return None
    return function.name, len(arguments), *shared


def _error(error: InputError) -> CellError:
    return CellError(error.code, str(error))


def _single(value: Any) -> Any:
    """A range of one cell, as that cell."""
    if isinstance(value, list | tuple) and len(value) == 1:
        row = value[0]
        if isinstance(row, list | tuple) and len(row) == 1:
            return row[0]
    return value


def _to_cells(result: Any) -> Cell | Grid:
    rows = np.atleast_2d(result).tolist() if isinstance(result, np.ndarray) else result
    cells: Cell | Grid = _single(rows)
    return cells


def _cell_by_cell(function: Function, values: list[Any]) -> Grid | None:
    """The results of a call that fails somewhere in its ranges; None if it has no ranges.

    Raises InputError for a fault that lies outside the ranges, and so spoils every result.
    """
    values = values + [None] * (len(function.arguments) - len(values))
    ranges: dict[int, NDArray[Any]] = {}
    for position, (argument, value) in enumerate(zip(function.arguments, values, strict=False)):
        if function.spreads(argument) and isinstance(value, list | tuple):
            ranges[position] = np.atleast_2d(as_array(value, argument.name))
        else:
            argument.parse(value)
    shape = common_shape({function.arguments[p].name: r for p, r in ranges.items()})
    if not ranges or 0 in shape:
        return None
    if function.check_shapes:
        function.check_shapes({function.arguments[p].name: r.shape for p, r in ranges.items()})
    flat = {p: np.broadcast_to(r, shape).ravel() for p, r in ranges.items()}

    def work(start: int, end: int) -> list[Cell]:
        part = start if end - start == 1 else slice(start, end)
        these = [flat[p][part] if p in flat else value for p, value in enumerate(values)]
        try:
            return list(np.ravel(function.call(these)).tolist())
        except InputError as error:
            if end - start == 1:
                return [_error(error)]
        # Few levels, so that a column of blanks isn't read again at each of many.
        step = -(-(end - start) // 16)
        return [c for at in range(start, end, step) for c in work(at, min(at + step, end))]

    rows, columns = shape
    results = work(0, rows * columns)
    return [results[row * columns : (row + 1) * columns] for row in range(rows)]
