"""Numbers as tables spell them: decimal commas, thousands marks, signs, units and gaps."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from xlcalc.errors import InputError
from xlcalc.inputs.tables.table import ZEROED, Mask, TableShape, TextColumn
from xlcalc.solar.arrays import Array

_MISSING = re.compile(
    r"|[-–—?*]+|#?n[/.]?[adve]\.?|nan|null|none|nil|missing|no ?data|unavailable|unknown", re.I
)
_NUMBER = re.compile(
    r"'?(?P<sign>[-+−–(])?(?P<money>[$€£¥]\s?)?"
    r"(?P<digits>[.,]?0(?:[0.,]|[\s'’](?=000(?!0)))*)(?:[eE](?P<power>[-+]?0{1,3}))?"
    r"(?P<after>[-)])?\s?(?P<unit>[%$€£¥]|(?:[^\W\d_]|°)[^\s0]{0,11})?"
)
_GROUPED = {
    mark: re.compile(rf"(0*|0{{1,3}}([{other}\s'’]00)*([{other}\s'’]000)+)([{mark}]0*)?")
    for mark, other in (".,", ",.")
}
_NAMES = {".": "point", ",": "comma"}


class Numeral(NamedTuple):
    """How a shape reads as a number, and the decimal marks with which it does."""

    parts: re.Match[str]
    marks: str


@dataclass(frozen=True)
class Numbers:
    """A column read as numbers."""

    values: Array
    """NaN where a cell is blank, marks a gap (``n/a``, ``-``) or is unreadable."""
    unreadable: Mask
    units: dict[str, int]
    """What follows the numbers in their cells, such as ``kWh`` or ``%``, and where it first does.
    The values are as written, so ``20%`` is 20."""


@lru_cache(maxsize=4096)
def _numeral(shape: str) -> Numeral | None:
    parts = _NUMBER.fullmatch(shape)
    if not parts or (parts["sign"] == "(") != (parts["after"] == ")"):
        return None
    marks = "".join(mark for mark in _GROUPED if _GROUPED[mark].fullmatch(parts["digits"]))
    return Numeral(parts, marks) if marks else None


def looks_numeric(text: str) -> bool:
    """Whether a cell is a number with no unit, under either decimal mark."""
    numeral = _numeral(text.strip().translate(ZEROED)) if len(text) < 64 else None
    return numeral is not None and not numeral.parts["unit"]


def marks_gap(text: str) -> bool:
    """Whether a cell is blank, or says that it has no value, as ``-`` and ``n/a`` do."""
    return bool(_MISSING.fullmatch(text))


def numbers(column: TextColumn, is_unit: Callable[[str], object] = lambda text: False) -> Numbers:
    """A column's numbers. Other text is refused, save gaps and what ``is_unit`` after a number."""
    read = read_numbers(column)
    bad = [row for unit, row in read.units.items() if not is_unit(unit)]
    bad += np.flatnonzero(read.unreadable)[:1].tolist()
    if bad:
        raise InputError(f"{column.cite(min(bad))}. Give a plain number there, or leave it blank.")
    return read


def read_numbers(column: TextColumn) -> Numbers:
    """A column's numbers, and which cells are none. Only an unclear decimal mark is refused."""
    values = np.full(len(column), np.nan)
    unreadable = np.zeros(len(column), bool)
    units: dict[str, int] = {}
    mark = _decimal_mark(column)
    for shape in column.shapes:
        if numeral := _numeral(shape.text):
            shown = "," if "," in numeral.parts["digits"] else "."
            own = numeral.marks if len(numeral.marks) == 1 else mark or shown
            values[shape.rows] = found = _values(shape, numeral.parts, own)
            # Sums and products of the rest stay finite.
            unreadable[shape.rows[np.abs(found) > 1e100]] = True
            if unit := numeral.parts["unit"] or numeral.parts["money"]:
                units.setdefault(unit.strip(), int(shape.rows[0]))
        elif not marks_gap(shape.text):
            unreadable[shape.rows] = True
    values[unreadable] = np.nan
    return Numbers(values, unreadable, units)


def _values(shape: TableShape, parts: re.Match[str], mark: str) -> Array:
    start, end = parts.span("digits")
    end = max(end, parts.end("power"))
    thousands = "".join(set(parts["digits"]) - {"0", mark})
    as_python = str.maketrans(mark, ".", thousands)
    distinct = set(shape.cells)
    digits = "\n".join([cell[start:end] for cell in distinct]).translate(as_python)
    read = dict(zip(distinct, map(float, digits.split("\n")), strict=True))
    values = np.fromiter(map(read.get, shape.cells), float)
    return -values if parts["after"] or (parts["sign"] or "+") != "+" else values


def _evidence(column: TextColumn) -> tuple[dict[str, int], dict[str, int]]:
    """By mark: a cell that shows it to be the decimal one, and a cell such as 1,234 that can't."""
    sure: dict[str, int] = {}
    unsure: dict[str, int] = {}
    for shape in column.shapes:
        if not (numeral := _numeral(shape.text)):
            continue
        digits, start = numeral.parts["digits"], numeral.parts.start("digits")
        if len(numeral.marks) == 1:
            sure.setdefault(numeral.marks, int(shape.rows[0]))
        elif mark := next((m for m in _NAMES if m in digits), ""):
            leading_zero = shape.integer(start, start + 1) == 0
            found = sure if leading_zero.any() or numeral.parts["power"] else unsure
            found.setdefault(mark, int(shape.rows[leading_zero.argmax()]))
    return sure, unsure


def _decimal_mark(column: TextColumn) -> str:
    sure, unsure = _evidence(column)
    if not unsure:
        return ""  # each cell shows its own, as 0,125 does
    table, separator = column.table, column.table.separator
    if not sure:
        sample = slice(None, None, len(table) // 200 + 1)
        sure = _evidence(table.block(range(min(100, table.widths.max())), sample))[0]
        if not separator:
            # A worksheet's own numbers all have points, which says nothing of those typed as text.
            sure.pop(".", None)
    if len(sure) == 1:
        return next(iter(sure))
    mark = next(iter(unsure))
    if len(unsure) == 1 and not (sure and mark == ","):
        # Among thousands there would be plain hundreds.
        hundreds = any(shape.text.lstrip("-") == "000" for shape in column.shapes)
        if mark == "." and separator in ("", ",", " "):
            return "."
        if mark == "," and separator == "," and hundreds:
            return "."
        if not hundreds and mark == "," and separator == ";":
            return ","
        if not hundreds and mark == "." and (separator != ";" or len(column) >= 24):
            if separator == ";":
                table.notes.append(
                    f'The point in numbers such as "{column.text(unsure[mark])}" was taken as the '
                    "decimal mark."
                )
            return "."
    raise InputError(
        f"{column.cite(unsure[mark])}, and the file doesn't show whether that {_NAMES[mark]} marks "
        "decimals or thousands. Save it with one decimal mark and no thousands marks, or as xlsx."
    )
