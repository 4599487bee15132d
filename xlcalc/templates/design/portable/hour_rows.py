"""The rows of Hours in a file, read and written as text: a tree of them would take 400 MB."""

import html
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import chain
from math import isnan
from xml.sax.saxutils import escape

import numpy as np

from xlcalc.functions.core.values import Cell
from xlcalc.pv.clock import MONTH_OF_HOUR
from xlcalc.solar.arrays import Array
from xlcalc.solar.year import HOURS_IN_YEAR
from xlcalc.templates.design.portable.hours import columns_of_hours, name_of
from xlcalc.templates.design.portable.named import Named
from xlcalc.workbooks.addresses import Address, Area, column_letters
from xlcalc.workbooks.package import Package

Columns = dict[str, Array]
"""Columns of Hours, by key. One that is left out is blank."""

_CELL = re.compile(
    r'<c r="([A-Z]+)(\d+)"([^>/]*)'
    r"(?:/>|>(?:<f([^>/]*)(?:/>|>([^<]*)</f>))?(?:<v>([^<]*)</v>|<v ?/>)?</c>)"
)
_END = "</sheetData>"
_FORMULAS_ABOVE = 2
"""The two charges at the start."""


@cache
def _layout() -> tuple[dict[str, str], dict[str, str]]:
    """Each column's letters, and each formula with ``{0}`` for its row and ``{1}`` for the last."""
    columns = columns_of_hours()
    letters = {column.key: column_letters(at) for at, column in enumerate(columns, 1)}

    def address(field: re.Match[str]) -> str:
        return f"${letters[field[1]]}{{{int(bool(field[2]))}}}"

    formulas = {
        column.key: re.sub(r"\{(\w+)(-1)?\}", address, column.content[1:])
        for column in columns
        if isinstance(column.content, str)
    }
    return letters, formulas


@dataclass
class HourRows:
    """Where the rows lie, each column's style, and the numbers in them. A blank is NaN."""

    area: Area
    styles: dict[str, str]
    stored: Columns
    results: Columns

    @classmethod
    def read(cls, named: Named) -> "HourRows | None":
        """None unless the rows have just the cells and formulas that this release lays out."""
        letters, formulas = _layout()
        first = named.areas.get(name_of("row"))
        if first is None or first.size != HOURS_IN_YEAR:
            return None
        for at, key in enumerate(letters, 1):
            if named.areas.get(name_of(key)) != first._replace(left=at, right=at):
                return None
        package = named.book.package
        _, rows, _ = _split(package.parts[package.sheets[first.sheet]], first.top)
        keys = {letter: key for key, letter in letters.items()}
        values = {key: np.full(HOURS_IN_YEAR, np.nan) for key in letters}
        styles, shared, cells, computed = {}, set(), 0, 0
        for cell in _CELL.finditer(rows):
            letter, digits, attributes, kind, text, value = cell.groups()
            key, row = keys.get(letter, ""), int(digits)
            if not key or row > first.bottom or (kind is None) == (key in formulas):
                return None
            if row == first.top:
                styles[key] = "".join(re.findall(r' s="\d+"', attributes))
            if text:
                if html.unescape(text) != formulas[key].format(row, row - 1):
                    return None
                shared.add((key, *re.findall(r'si="\d+"', kind)))
            elif kind is not None and (key, kind[kind.find("si=") :].split()[0]) not in shared:
                return None
            if value and (' t="' not in attributes or ' t="n"' in attributes):
                values[key][row - first.top] = float(value)
            elif value and kind is None:
                return None
            cells, computed = cells + 1, computed + (kind is not None)
        written = 1 if rows.count("<row ") == 1 else HOURS_IN_YEAR  # the template has one row
        if cells != rows.count("<c ") or computed != written * len(formulas):
            return None
        stored = {key: column for key, column in values.items() if key not in formulas}
        return cls(first, styles, stored, {key: values[key] for key in formulas})

    def are_in_order(self) -> bool:
        """Whether the stored columns still count the hours of a year."""
        hour, stored = np.arange(HOURS_IN_YEAR), self.stored
        counts = (stored["row"] == hour + 1).all() and (stored["hour"] == hour % 24).all()
        return bool(counts and (stored["month"] == MONTH_OF_HOUR + 1).all())

    def read_elsewhere(self, package: Package) -> set[str]:
        """The columns that any formula outside these rows may read. In doubt, it is all of them."""
        letters, _ = _layout()
        own = package.sheets[self.area.sheet]
        head, _, tail = _split(package.parts[own], self.area.top)
        others = (
            data for path, data in package.parts.items() if path not in (own, package.workbook_path)
        )
        names = (
            n.formula
            for n in package.defined_names
            if not n.name.startswith((name_of(""), "_xlnm", "_stored_"))
        )
        text = " ".join(
            [
                head,
                tail,
                *names,
                *(data.decode(errors="replace") for data in others if b"<" in data[:9]),
            ]
        )
        prefix = re.escape(self.area.sheet) + "'?!"
        fixed = re.findall(rf"{prefix}\$([A-Z]+)\$\d+(?::\$\1\$\d+)?(?![\d:])", text)
        roaming = "INDIRECT(" in text or "OFFSET(" in text
        own_formulas = len(re.findall("<f[ >]", head + tail)) != _FORMULAS_ABOVE
        if roaming or own_formulas or len(fixed) != len(re.findall(prefix, text)):
            return set(letters)
        named = {key.casefold() for key in re.findall(rf"(?i){name_of('')}(\w+)", text)}
        return {key for key, letter in letters.items() if letter in fixed or key in named}

    def are_shown(self, package: Package) -> bool:
        """Whether a chart or a user's name may read these rows, and so needs them in the file."""
        charts = (
            data.decode(errors="replace") for p, data in package.parts.items() if "chart" in p
        )
        names = (n.formula for n in package.defined_names if not n.name.startswith("_"))
        mention = re.compile(rf"(?i){re.escape(self.area.sheet)}'?!|{name_of('')}")
        return any(map(mention.search, [*charts, *names]))

    def cells(self, columns: Columns) -> dict[Address, Cell]:
        """Some columns' values by address, without the blanks."""
        sheet, top, keys = self.area.sheet, self.area.top, list(_layout()[0])
        cells: dict[Address, Cell] = {}
        for key, column in columns.items():
            number = keys.index(key) + 1
            cells |= {(sheet, r, number): v for r, v in enumerate(column.tolist(), top) if v == v}
        return cells

    def without_formulas(self, package: Package, columns: Columns) -> Package:
        """A copy whose rows have these columns alone, as constants."""
        letters, _ = _layout()
        cells = [_numbers(letters[key], columns[key]) for key in letters if key in columns]
        copy = package.copy()
        self._put_rows(copy, cells)
        return copy

    def write(self, package: Package, results: Columns) -> None:
        """Write every row: its stored columns, and its formulas and their results."""
        letters, formulas = _layout()
        top = self.area.top
        cells: list[Iterable[str]] = []
        for key, letter in letters.items():
            start = f'<c r="{letter}#"{self.styles.get(key, "")}'
            if key not in formulas:
                cells.append(_stored_cells(start, self.stored[key]))
                continue
            shared = f'<f t="shared" si="{list(formulas).index(key)}"'
            text = escape(formulas[key].format(top, top - 1))
            first = f'{shared} ref="{letter}{top}:{letter}{self.area.bottom}">{text}</f>'
            kinds = [first, *[f"{shared}/>"] * (HOURS_IN_YEAR - 1)]
            cells.append(_formula_cells(start, kinds, results[key]))
        self._put_rows(package, cells)

    def _put_rows(self, package: Package, columns: Sequence[Iterable[str]]) -> None:
        path = package.sheets[self.area.sheet]
        head, _, tail = _split(package.parts[path], self.area.top)
        head = re.sub(r'(<dimension ref="\w+:[A-Z]+)\d+', rf"\g<1>{self.area.bottom}", head)
        rows = (
            f'<row r="#">{"".join(cells)}</row>'.replace("#", str(number))
            for number, cells in enumerate(zip(*columns, strict=True), self.area.top)
        )
        package.parts[path] = b"".join(map(str.encode, chain([head], rows, [tail])))


def _stored_cells(start: str, column: Array) -> Iterator[str]:
    for value in column.tolist():
        yield f"{start}/>" if isnan(value) else f"{start}><v>{value!r}</v></c>"


def _formula_cells(start: str, formulas: list[str], results: Array) -> Iterator[str]:
    for formula, value in zip(formulas, results.tolist(), strict=True):
        yield f"{start}>{formula}<v>{value + 0.0:.13g}</v></c>"


def _numbers(letter: str, column: Array) -> list[str]:
    return [f'<c r="{letter}#"><v>{v!r}</v></c>' if v == v else "" for v in column.tolist()]


def _split(sheet: bytes, top: int) -> tuple[str, str, str]:
    """A sheet's XML before a row, from that row to the last, and after them."""
    before, end, after = sheet.decode(errors="replace").partition(_END)
    head, start, rows = before.partition(f'<row r="{top}"')
    return head, start + rows, end + after
