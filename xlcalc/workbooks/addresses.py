"""Cell addresses and rectangular areas, to and from A1 notation. Rows and columns count from 1."""

import re
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from itertools import product
from typing import NamedTuple, TypeAlias

MAX_ROWS = 1_048_576
MAX_COLUMNS = 16_384

Address: TypeAlias = tuple[str, int, int]
"""A sheet's name, a row and a column."""

_CORNER = re.compile(r"(?:\$?([A-Za-z]{1,3}))?(?:\$?([0-9]{1,7}))?")
_ON_SHEET = re.compile(r"(?:'((?:[^']|'')+)'|([^'!]+))!([^!]+)")


class Area(NamedTuple):
    """A rectangle of cells on one sheet, with both corners included."""

    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @property
    def shape(self) -> tuple[int, int]:
        """Rows and columns."""
        return self.bottom - self.top + 1, self.right - self.left + 1

    @property
    def size(self) -> int:
        """The number of cells."""
        return (self.bottom - self.top + 1) * (self.right - self.left + 1)

    @property
    def a1(self) -> str:
        """``B2:C5``, or ``B2`` for one cell."""
        first = cell_name(self.top, self.left)
        return first if self.size == 1 else f"{first}:{cell_name(self.bottom, self.right)}"

    def addresses(self) -> Iterator[Address]:
        """Every cell, row by row."""
        rows, columns = range(self.top, self.bottom + 1), range(self.left, self.right + 1)
        return product((self.sheet,), rows, columns)

    def places(self) -> Iterator[tuple[int, int]]:
        """Every cell's row and column, row by row."""
        return product(range(self.top, self.bottom + 1), range(self.left, self.right + 1))

    def holds(self, address: Address) -> bool:
        """Whether a cell lies in the area."""
        sheet, row, column = address
        inside = self.top <= row <= self.bottom and self.left <= column <= self.right
        return inside and sheet == self.sheet

    def overlap(self, other: "Area") -> "Area | None":
        """The cells that two areas share, if any."""
        top, left = max(self.top, other.top), max(self.left, other.left)
        bottom, right = min(self.bottom, other.bottom), min(self.right, other.right)
        shared = self.sheet == other.sheet and top <= bottom and left <= right
        return Area(self.sheet, top, left, bottom, right) if shared else None


@cache
def column_number(letters: str) -> int:
    """``"AB"`` is 28."""
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - 64
    return number


@cache
def column_letters(number: int) -> str:
    """28 is ``"AB"``."""
    before, last = divmod(number - 1, 26)
    return (column_letters(before) if before else "") + chr(65 + last)


def cell_name(row: int, column: int) -> str:
    """Row 3, column 2 is ``"B3"``."""
    return f"{column_letters(column)}{row}"


def parse_cell(name: str) -> tuple[int, int]:
    """The row and column of ``"B3"``, as a file spells it. Raises ValueError for other text."""
    letters = name.rstrip("0123456789")
    if letters.isascii() and letters.isalpha() and len(letters) < min(4, len(name)):
        row, column = int(name[len(letters) :]), column_number(letters)
        if 1 <= row <= MAX_ROWS and column <= MAX_COLUMNS:
            return row, column
    raise ValueError(f"{name!r} is not a cell's address")


@lru_cache(maxsize=2000)
def parse_area(text: str, sheet: str = "") -> Area | None:
    """The area that ``'My sheet'!$B$2:$C$5``, ``B2``, ``A:C`` or ``1:3`` names; else None.

    ``sheet`` serves where the text names none. A sheet's name comes back as it was spelled.
    """
    text = text.strip()
    if on_sheet := _ON_SHEET.fullmatch(text):
        in_quotes, bare, text = on_sheet.groups()
        sheet = bare or in_quotes.replace("''", "'")
    corners = [_CORNER.fullmatch(corner) for corner in text.split(":")]
    first, last = corners[0], corners[-1]
    if len(corners) > 2 or first is None or last is None:
        return None
    has_columns, has_rows = bool(first[1]), bool(first[2])
    if (has_columns, has_rows) != (bool(last[1]), bool(last[2])):
        return None
    if has_columns + has_rows + len(corners) < 3:  # one corner needs both, and two need either
        return None
    top, bottom = sorted((int(first[2]), int(last[2]))) if has_rows else (1, MAX_ROWS)
    left, right = 1, MAX_COLUMNS
    if has_columns:
        left, right = sorted((column_number(first[1]), column_number(last[1])))
    if top < 1 or bottom > MAX_ROWS or right > MAX_COLUMNS:
        return None
    return Area(sheet, top, left, bottom, right)


def area_on(sheets: Iterable[str], reference: str) -> Area | None:
    """The area that ``Sheet!A1:B2`` names on one of these sheets, under that one's own spelling."""
    if (area := parse_area(reference)) is None:
        return None
    typed = area.sheet.casefold()
    return next((area._replace(sheet=name) for name in sheets if name.casefold() == typed), None)


def quote_sheet(sheet: str) -> str:
    """A sheet's name as a formula spells it, in quotes where it needs them."""
    reads_as_cell = re.fullmatch(r"(?i)[A-Z]{1,3}\d+|R\d*(C\d*)?|C\d*|TRUE|FALSE", sheet)
    if re.fullmatch(r"[^\W\d]\w*", sheet) and not reads_as_cell:
        return sheet
    return "'" + sheet.replace("'", "''") + "'"


def describe(address: Address) -> str:
    """``Inputs!B3``."""
    sheet, row, column = address
    return f"{quote_sheet(sheet)}!{cell_name(row, column)}"
