"""Take the addresses and names out of a formula's text, so that a filled range is parsed once."""

import re
from functools import lru_cache
from typing import Any, NamedTuple

from xlcalc.workbooks.addresses import MAX_COLUMNS, MAX_ROWS, Address, column_letters, column_number

HOLE = "\0"
_CELL = r"\$?[A-Za-z]{1,3}\$?[0-9]{1,7}"
_AREA = (
    rf"(?:{_CELL}(?::{_CELL})?|\$?[A-Za-z]{{1,3}}:\$?[A-Za-z]{{1,3}}|\$?\d+:\$?\d+)(?![\w.(!\[?\\])"
)
WORD = r"(?:[^\W\d]|\\)[\w.?\\]*+"
_COLUMNS = r"\[(?:'.|[^\[\]']|\[(?:'.|[^\]'])*+\])*+\]"
_OPERAND = re.compile(
    rf"""
      "(?:[^"]|"")*+"
    | (?<![\w.$\\?])
      (?: (?P<sheet>'(?:[^']|'')*+'|\[[^\[\]]+\]|(?:\[[^\[\]]+\])?[\w.]++(?::[\w.]++)?|) ! )??
      (?: (?P<area>{_AREA})
        | (?P<error>\#(?:REF!(?:{_AREA})?|N/A|NAME\?|(?:NULL|DIV/0|VALUE|NUM|SPILL|CALC)!))
        | {WORD}(?=\()
        | (?P<name>(?:{WORD})?{_COLUMNS}|{WORD})(?![\w.]*+(?::[\w.]++)?!)
      )
    """,
    re.VERBOSE | re.DOTALL,
)
_CORNER = re.compile(r"(?:(\$?)([A-Za-z]+))?(?:(\$?)(\d+))?")
_RELATIVE = re.compile(r"(?<![$\d])\d+|(?<![$A-Za-z])[A-Za-z]+")


class Shape(NamedTuple):
    """A formula's text with holes for its operands. Cells of a filled range have equal shapes."""

    text: str
    operands: tuple[tuple[Any, ...], ...]


@lru_cache(maxsize=20_000)
def shape_of(formula: str, row: int, column: int) -> Shape:
    """The shape of a formula, given without ``=``, in a cell."""
    operands: list[tuple[Any, ...]] = []

    def take(found: re.Match[str]) -> str:
        sheet, area, error, name = found.groups()
        sheet = sheet[1:-1].replace("''", "'") if sheet and sheet[0] == "'" else sheet or ""
        if area and (edges := _edges(area, row, column)):
            operands.append(("area", sheet, *edges))
        elif error:
            operands.append(("error", "#REF!" if error.startswith("#REF!") else error))
        elif area or name:  # a word such as XYZ1 lies past the last column, and is a name
            operands.append(("name", sheet, area or name))
        else:
            return found[0]
        return HOLE

    return Shape(_OPERAND.sub(take, formula), tuple(operands))


class Fields(NamedTuple):
    """The relative rows and columns of a formula, which fill the fields of a format string."""

    offsets: tuple[tuple[bool, int], ...]
    """For each field, whether it is a column, and its distance from the formula's."""

    def at(self, row: int, column: int) -> list[int | str]:
        """The row numbers and column letters for a formula in this cell."""
        return [
            column_letters(column + offset) if is_column else row + offset
            for is_column, offset in self.offsets
        ]


class _Run(NamedTuple):
    """A shape, and once two neighbours have it, a format string for its text in any cell."""

    shape: Shape
    pattern: str = ""
    fields: Fields = Fields(())


class SheetShapes:
    """The shapes of a sheet's formulas. One that is filled down or across is known by its text."""

    def __init__(self) -> None:
        self._above: dict[int, _Run] = {}
        self._left, self._left_column = _Run(Shape("", ())), 0

    def shape(self, formula: str, row: int, column: int) -> Shape:
        """The shape of the sheet's next formula."""
        if self._left_column > column:  # a new row
            self._left = _Run(Shape("", ()))
        neighbours = self._above.get(column, self._left), self._left
        for run in neighbours:
            if run.pattern and formula == run.pattern.format(*run.fields.at(row, column)):
                break
        else:
            run = _Run(shape_of(formula, row, column))
            if any(run.shape == neighbour.shape for neighbour in neighbours):
                run = _Run(run.shape, *_pattern(formula, row, column))
        self._above[column] = self._left = run
        self._left_column = column
        return run.shape


def shapes_of(formulas: dict[Address, str]) -> list[Shape]:
    """The shape of each of a sheet's formulas, which are given row by row."""
    shapes = SheetShapes()
    return [shapes.shape(text, row, column) for (_, row, column), text in formulas.items()]


@lru_cache(maxsize=2000)
def _pattern(formula: str, row: int, column: int) -> tuple[str, Fields]:
    pattern, offsets, start = "", [], 0
    for found in _OPERAND.finditer(formula):
        if found["area"] and _edges(found["area"], 0, 0):
            for part in _RELATIVE.finditer(formula, *found.span("area")):
                pattern += escape_braces(formula[start : part.start()]) + "{}"
                if part[0].isdigit():
                    offsets.append((False, int(part[0]) - row))
                else:
                    offsets.append((True, column_number(part[0]) - column))
                start = part.end()
    return pattern + escape_braces(formula[start:]), Fields(tuple(offsets))


def escape_braces(text: str) -> str:
    """Text as part of a format string."""
    return text.replace("{", "{{").replace("}", "}}")


def _edges(area: str, row: int, column: int) -> tuple[tuple[int, ...], tuple[bool, ...]] | None:
    corners = area.split(":")
    edges, moving = [], []
    for corner, far in ((corners[0], False), (corners[-1], True)):
        found = _CORNER.fullmatch(corner)
        assert found is not None
        column_mark, letters, row_mark, digits = found.groups()
        for mark, number, origin, limit in (
            (row_mark, int(digits) if digits else None, row, MAX_ROWS),
            (column_mark, column_number(letters) if letters else None, column, MAX_COLUMNS),
        ):
            if number is None:
                number = limit if far else 1
            if not 1 <= number <= limit:
                return None
            moving.append(mark == "")
            edges.append(number - origin * (mark == ""))
    return tuple(edges), tuple(moving)
