"""What callers hand over, from Python or from cells, and how its parts are told apart."""

import math
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlcalc.errors import KindError, PassedError, ShapeError


@dataclass(frozen=True)
class CellError:
    """A spreadsheet error value, such as ``#NUM!``, and the reason for it if that is known."""

    code: str
    message: str = ""


Cell: TypeAlias = float | int | str | bool | CellError | None
"""One cell's value. ``None`` is a blank."""
Grid: TypeAlias = list[list[Any]]
"""Rows of cells."""


def is_blank(value: object) -> bool:
    """Whether a value is an empty cell, or text with nothing in it."""
    return value is None or (isinstance(value, str) and not value.strip())


def is_number(value: object) -> bool:
    """Whether a value is a real number. TRUE and FALSE are not."""
    return isinstance(value, Real | Decimal) and not isinstance(value, bool)


def all_blank(value: object) -> bool:
    """Whether a value, or every cell of a range, is blank."""
    if isinstance(value, np.ndarray) and value.dtype == object:
        value = value.ravel().tolist()
    if not isinstance(value, list | tuple):
        return is_blank(value)
    # A table is mostly empty cells, which are passed over here with no call.
    return all(all_blank(c) for c in value if not (c is None or (type(c) is str and not c)))


def as_array(value: object, name: str) -> NDArray[Any]:
    """A value or a range as an array: of floats if it holds numbers alone, else of objects."""
    if type(value) is float or (type(value) is int and abs(value) < 2**53):
        return np.array(value, dtype=np.float64)
    if type(value) is np.ndarray and value.dtype == np.float64:
        return value
    if isinstance(value, np.ma.MaskedArray):
        value = value.tolist()  # masked values become blanks
    if hasattr(value, "__array__"):
        typed = np.asarray(value)
        if typed.dtype.kind in "fiu":
            return typed.astype(np.float64, copy=False)
        if typed.dtype.kind in "mM":
            raise KindError(f"{name} holds dates or times. Give plain numbers.")
        value = typed
    try:
        cells = np.array(value, dtype=object)
    except ValueError:
        cells = None
    kinds = set() if cells is None else set(map(type, cells.flat))
    if cells is None or kinds & {list, tuple, np.ndarray}:
        raise ShapeError(f"{name} has rows of different lengths. Make them all the same.")
    if kinds <= {float, int, np.float64}:
        try:
            return cells.astype(np.float64)
        except OverflowError:
            pass
    return cells


def to_float(value: Any) -> float:
    """A number as a float. An integer too large for one becomes infinite."""
    try:
        return float(value)
    except OverflowError:
        return math.inf


def locate(name: str, index: tuple[int, ...], shape: tuple[int, ...]) -> str:
    """Name one value of a range for a message: ``slope (value 3)``."""
    counted = [i + 1 for i, length in zip(index, shape, strict=True) if length > 1]
    if len(counted) == 2:
        return f"{name} (row {counted[0]}, column {counted[1]})"
    return f"{name} (value {', '.join(map(str, counted))})" if counted else name


def first_index(mask: NDArray[Any]) -> tuple[int, ...]:
    """The index of the first true element."""
    return tuple(int(i) for i in np.unravel_index(np.argmax(mask), np.shape(mask)))


def pass_error(value: object, place: str) -> None:
    """If a cell holds an error value, make that the call's result."""
    if isinstance(value, CellError):
        raise PassedError(
            f"{place} is the error {value.code}. Correct that cell first.", value.code
        )


def whole_range(value: object, name: str) -> NDArray[Any]:
    """A range that is taken whole. An error value in its place becomes the call's result."""
    cells = as_array(value, name)
    if cells.size == 1:
        pass_error(cells.item(), name)
    return cells


def quoted(value: object) -> str:
    """A value as a message shows it: ``blank``, ``TRUE``, ``12`` or ``the text "abc"``."""
    if is_blank(value):
        return "blank"
    if isinstance(value, bool | np.bool_):
        return str(value).upper()
    if isinstance(value, str):
        short = value if len(value) <= 40 else value[:39] + "…"
        return f'the text "{short}"'
    if is_number(value):
        return f"{to_float(value):.10g}"
    return f"a {type(value).__name__}"


def size_of(array: NDArray[Any]) -> str:
    """A range's size in words: ``1 value``, ``7 values`` or ``12×3 values``."""
    lengths = [str(n) for n in array.shape if n != 1]
    return f"{'×'.join(lengths)} values" if lengths else "1 value"
