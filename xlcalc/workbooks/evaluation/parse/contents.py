"""A workbook's constants and formulas, as IronCalc is given them."""

import marshal
import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from copy import copy
from datetime import datetime, timedelta
from functools import partial
from itertools import chain
from operator import itemgetter
from typing import NamedTuple

from xlcalc.functions.core.values import Cell, CellError
from xlcalc.workbooks import stored
from xlcalc.workbooks.addresses import Address, Area, parse_area
from xlcalc.workbooks.book import StoredBook
from xlcalc.workbooks.evaluation.parse.definitions import Definitions
from xlcalc.workbooks.evaluation.parse.links import read_links
from xlcalc.workbooks.evaluation.parse.shapes import Shape, shapes_of
from xlcalc.workbooks.evaluation.parse.unused_rows import can_be_skipped_on, shape_if_unused
from xlcalc.workbooks.package import Element
from xlcalc.workbooks.properties import TEMPLATE_NAME, read_properties
from xlcalc.workbooks.rich_values import rich_values
from xlcalc.workbooks.sheet import StoredSheet

_SUBTOTAL = re.compile(r"(?i)\b(?:SUBTOTAL|AGGREGATE)\(")
_TRUE = ("1", "true")
_WORTH_CACHING = 100
"""Formulas on a sheet."""
_PLAIN_MARSHAL = 2
"""The last version in which equal values give equal bytes."""


class DataTable(NamedTuple):
    """A what-if data table's input cells, for the values above it and for those to its left."""

    row_input: Address | None
    column_input: Address | None


class Formula(NamedTuple):
    """A formula in a cell."""

    text: str
    """As stored. Empty in all but the first cell of a shared formula."""
    shape: Shape | None
    """None for a data table, or where the text is lost."""
    area: Area | None = None
    """The range that it fills, if it is an array formula or a data table."""
    spills: bool = False
    data_table: DataTable | None = None


class Calculation(NamedTuple):
    """A workbook's calculation options."""

    precision_as_displayed: bool
    iterate: bool
    max_iterations: int
    max_change: float


class Contents:
    """Every cell that holds something. The results stored for formulas are not read.

    ``added`` has constants for cells that the file leaves blank.
    """

    def __init__(self, book: StoredBook, added: dict[Address, Cell] | None = None) -> None:
        package = book.package
        workbook = package.xml(package.workbook_path)
        links = read_links(package, workbook)
        self.calculation = _calculation(workbook)
        self.definitions = Definitions.of(package, links)
        self.is_template = TEMPLATE_NAME in read_properties(package)
        """Then its formulas are the same in every run, and what is made of them is cached."""
        self.constants = dict(added or {})
        added_to = set(map(itemgetter(0), self.constants))
        self.formulas: dict[Address, Formula] = {}
        self.decimal_commas = False
        """Whether a number that is joined to text is written as 2,5."""
        self.all_formulas: dict[Address, Formula] = {}
        """In a ``variant``, the formulas of the whole workbook."""
        marks: dict[Address, str] = {}
        for sheet in map(book.sheet, package.sheets):
            is_whole = sheet.name not in added_to
            memo, key = sheet.memo, ("contents", self.definitions.date1904, is_whole)
            if key not in memo:
                memo[key] = self._read(sheet, skips=is_whole and can_be_skipped_on(sheet))
            constants, formulas, marked = memo[key]
            self.constants |= constants
            self.formulas |= formulas
            marks |= marked
        self.records: dict[Address, dict[str, Cell]] = {}
        """The fields of each constant that is a data type, such as a stock, or a picture."""
        meanings = rich_values(package) if marks else {}
        for cell, mark in marks.items():
            if isinstance(meaning := meanings.get(mark, {}), CellError):
                self.constants[cell] = meaning
            else:
                self.records[cell] = meaning
        self.linked_files: dict[str, str] = {}
        """The other workbook's name, for each sheet that holds a link's cached values."""
        for linked in links.sheets:
            cache = self.definitions.link_caches[linked.name.casefold()]
            self.linked_files[cache] = linked.file
            self.constants |= {(cache, row, column): value for row, column, value in linked.cells}
        self.sheets = (*self.definitions.sheets, *self.linked_files)
        """The sheets that IronCalc is given, besides the scratch sheet."""
        self.last_row, self.last_column = (
            max(map(itemgetter(axis), chain(self.constants, self.formulas)), default=1)
            for axis in (1, 2)
        )
        for formula in self.formulas.values():
            if formula.area:
                self.extend(formula.area.bottom, formula.area.right)
        texts = {formula.shape.text for formula in self.formulas.values() if formula.shape}
        called = " ".join([*texts, *(name.formula for name in self.definitions.names)]).upper()
        # The scratch sheet holds the time, which is one for all cells; a blank; and the
        # addresses that INDIRECT's names stand for.
        scratch = self.definitions.scratch
        self.constants[scratch, 1, 1] = self._serial(datetime.now())
        if "INDIRECT(" in called:
            for row, (name, address) in enumerate(self.definitions.addresses.items(), 3):
                self.constants |= {(scratch, row, 1): name, (scratch, row, 2): address}
        has_subtotals = "SUBTOTAL(" in called or "AGGREGATE(" in called
        self._subtotals = _subtotals(self.formulas) if has_subtotals else {}
        self._hidden_rows = _hidden_rows(book) if has_subtotals else {}

    def differs_only_in_constants(self, other: "Contents") -> bool:
        """Whether an engine that holds one workbook can compute the other."""
        return vars(self) | {"constants": None} == vars(other) | {"constants": None}

    def variant(
        self,
        formulas: dict[Address, Formula],
        constants: dict[Address, Cell],
        sheets: tuple[str, ...] = (),
    ) -> "Contents":
        """A copy with other formulas, and with further constants and sheets."""
        other = copy(self)
        other.formulas, other.sheets = formulas, (*self.sheets, *sheets)
        other.all_formulas = self.all_formulas | self.formulas
        other.constants = self.constants | constants
        return other

    def array_cells(self) -> dict[Address, Address]:
        """The cells that array formulas filled when they were saved, each with its formula."""
        cells: dict[Address, Address] = {}
        for address, formula in self.formulas.items():
            if formula.area:
                cells |= dict.fromkeys(formula.area.addresses(), address)
        return cells

    def extend(self, row: int, column: int) -> bool:
        """Count a cell as used, and say if that is news."""
        before = self.last_row, self.last_column
        self.last_row, self.last_column = max(row, before[0]), max(column, before[1])
        return before != (self.last_row, self.last_column)

    def _read(
        self, sheet: StoredSheet, skips: bool
    ) -> tuple[dict[Address, Cell], dict[Address, Formula], dict[Address, str]]:
        """A sheet's constants, its formulas, and the marks of its rich values.

        With ``skips``, the formulas of unused rows are taken for their constants.
        """
        marks: dict[Address, str] = {}
        constants: dict[Address, Cell] = {}
        texts: dict[Address, str] = {}
        special: dict[Address, Element] = {}
        for row, column, element, value in sheet.entries():
            address = sheet.name, row, column
            if element is None:
                plain = type(value) is float
                constants[address] = value if plain else self._odd(sheet, row, column, value)
                if type(value) is CellError and (mark := sheet.attribute(row, column, "vm")):
                    marks[address] = mark
                continue
            text, kind = stored.unescape(element.text or "").removeprefix("="), element.get("t")
            if text or kind in ("shared", "dataTable"):
                texts[address] = text
                if kind:
                    special[address] = element
            elif not sheet.in_array(row, column):  # where Excel may write an empty f
                constants[address] = sheet.value(row, column)
        shapes: dict[Address, Shape] = {}
        for address, text in texts.items() if skips else ():
            if address not in special and (shape := shape_if_unused(text, sheet)):
                shapes[address] = shape
        shapes |= self._shapes(sheet, {a: t for a, t in texts.items() if t and a not in shapes})
        formulas = {address: Formula(text, shapes.get(address)) for address, text in texts.items()}
        return constants, formulas | _special_formulas(sheet, special, formulas), marks

    def _shapes(self, sheet: StoredSheet, texts: dict[Address, str]) -> dict[Address, Shape]:
        if self.is_template and len(texts) >= _WORTH_CACHING:
            label = f"sheet-{self.definitions.sheets.index(sheet.name)}"
            key = marshal.dumps(texts, _PLAIN_MARSHAL)
            shapes = self.definitions.cached(label, partial(shapes_of, texts), key)
        else:
            shapes = shapes_of(texts)
        return dict(zip(texts, shapes, strict=True))

    def _odd(self, sheet: StoredSheet, row: int, column: int, value: Cell) -> Cell:
        """A constant that is no plain number may be a date in ISO 8601."""
        if isinstance(value, str) and sheet.attribute(row, column, "t") == "d":
            from openpyxl.utils import datetime as dates  # slow to import, and seldom needed

            epoch = dates.MAC_EPOCH if self.definitions.date1904 else dates.WINDOWS_EPOCH
            return float(dates.to_excel(dates.from_ISO8601(value), epoch))
        return value

    def _serial(self, moment: datetime) -> float:
        epoch = datetime(1904, 1, 1) if self.definitions.date1904 else datetime(1899, 12, 30)
        return (moment - epoch) / timedelta(days=1)

    def shown(self, area: Area, use: str) -> Iterator[Area]:
        """The parts of an area that SUBTOTAL counts. ``use`` is a ``Ref``'s."""
        hidden, filtered = self._hidden_rows.get(area.sheet, ([], []))
        rows = {"unhidden": hidden, "unfiltered": filtered}.get(use, [])
        skipped = _between(rows, area)
        holes = {
            column: _between(self._subtotals[area.sheet, column], area)
            for sheet, column in self._subtotals
            if sheet == area.sheet and area.left <= column <= area.right
        }
        strips = [area]
        if any(holes.values()):
            strips = [area._replace(left=c, right=c) for c in range(area.left, area.right + 1)]
        for strip in strips:
            top = area.top
            for row in [*sorted({*skipped, *holes.get(strip.left, ())}), area.bottom + 1]:
                if row > top:
                    yield strip._replace(top=top, bottom=row - 1)
                top = row + 1

    def hides_part_of(self, area: Area, reader: Address) -> bool:
        """Whether an area has a hidden row, or a subtotal besides the one that reads it."""
        counted = sum(part.size for part in self.shown(area, "unhidden"))
        return counted + area.holds(reader) < area.size


def _special_formulas(
    sheet: StoredSheet, elements: dict[Address, Element], written: dict[Address, Formula]
) -> dict[Address, Formula]:
    """What the ``f`` elements that have a type stand for: shared formulas, arrays and tables."""
    formulas: dict[Address, Formula] = {}
    shared: dict[str | None, Formula] = {}
    followers = []
    for address, element in elements.items():
        (_, row, column), kind = address, element.get("t")
        text, shape = written[address][:2]
        if kind == "shared" and shape:
            shared[element.get("si")] = Formula("", shape)
        elif kind == "shared":
            followers.append((address, element.get("si")))
        elif kind in ("array", "dataTable"):
            area = sheet.arrays.get((row, column), Area(*address, row, column))
            spills = sheet.attribute(row, column, "cm") is not None
            if kind == "array":
                formulas[address] = Formula(text, shape, area, spills)
            else:
                table = _data_table(element, sheet.name)
                formulas[address] = Formula(text, None, area, spills, table)
    return formulas | {address: shared[si] for address, si in followers if si in shared}


def _calculation(workbook: Element) -> Calculation:
    found = workbook.find("{*}calcPr")
    options = {} if found is None else dict(found.attrib)

    def number(name: str, default: float) -> float:
        value = stored.read(None, options.get(name))
        return value if isinstance(value, float) and 0 <= value < 1e15 else default

    return Calculation(
        precision_as_displayed=options.get("fullPrecision") in ("0", "false"),
        iterate=options.get("iterate") in _TRUE,
        max_iterations=int(number("iterateCount", 100)),
        max_change=number("iterateDelta", 0.001),
    )


def _data_table(element: Element, sheet: str) -> DataTable | None:
    """None if an input cell has been deleted."""
    cells = []
    for number in (1, 2) if element.get("dt2D") in _TRUE else (1,):
        area = parse_area(element.get(f"r{number}", ""), sheet)
        if area is None or element.get(f"del{number}") in _TRUE:
            return None
        cells.append(area[:3])
    if len(cells) == 2:
        return DataTable(*cells)
    return DataTable(cells[0], None) if element.get("dtr") in _TRUE else DataTable(None, cells[0])


def _subtotals(formulas: dict[Address, Formula]) -> dict[tuple[str, int], list[int]]:
    """The rows of each column that hold a subtotal."""
    rows: dict[tuple[str, int], list[int]] = {}
    for (sheet, row, column), formula in sorted(formulas.items()):
        if formula.shape and _SUBTOTAL.search(formula.shape.text):
            rows.setdefault((sheet, column), []).append(row)
    return rows


def _hidden_rows(book: StoredBook) -> dict[str, tuple[list[int], list[int]]]:
    """Each sheet's hidden rows, and those among them that lie under an active filter."""
    package, found = book.package, {}
    for name, path in package.sheets.items():
        sheet = book.sheet(name)
        holders = [sheet.root, *map(package.xml, package.related(path, "table"))]
        filters = [f for holder in holders for f in holder.iterfind("{*}autoFilter") if len(f)]
        areas = [area for f in filters if (area := parse_area(f.get("ref", "")))]
        hidden = sheet.hidden_rows()
        found[name] = hidden, [r for r in hidden if any(a.top < r <= a.bottom for a in areas)]
    return found


def _between(rows: list[int], area: Area) -> list[int]:
    return rows[bisect_left(rows, area.top) : bisect_right(rows, area.bottom)]
