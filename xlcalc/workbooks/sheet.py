"""One worksheet's XML, in which cells' values are read and changed and all else is left alone."""

from bisect import bisect
from collections.abc import Callable, Collection, Iterator, Mapping
from functools import cached_property
from itertools import chain, groupby
from operator import itemgetter
from typing import Any

from lxml import etree

from xlcalc.functions.core.values import Cell
from xlcalc.workbooks import stored
from xlcalc.workbooks.addresses import Area, cell_name, column_letters, parse_area, parse_cell
from xlcalc.workbooks.package import Element, WorkbookError, parse_xml, serialize_xml

_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
_TRUE = ("1", "true")
_WITH_NO_TYPE = (["r", "s"], ["r"])
"""The attributes of a cell that holds a plain number, or nothing."""
_FEW_CELLS = 1000
"""In a larger area, it is quicker to start from the sheet's formulas."""
_NEAR_COLUMNS = {column_letters(number): number for number in range(1, 703)}
"""A to ZZ. Looking one up takes a fraction of the time of parsing an address."""


def text_in(item: Element) -> str:
    """The text of a shared or inline string, without its phonetic guide."""
    if len(item) == 1 and not len(only := item[0]) and str(only.tag).endswith("}t"):
        return stored.unescape(only.text or "")
    runs = [*item.iterfind("{*}t"), *item.iterfind("{*}r/{*}t")]
    return stored.unescape("".join(run.text or "" for run in runs))


class StoredSheet:
    """A worksheet's cells by row and column. ``changed`` holds those given another value."""

    def __init__(self, name: str, root: Element, shared_text: Callable[[int], str]) -> None:
        self.name, self.root = name, root
        self.changed: set[tuple[int, int]] = set()
        self._shared_text = shared_text
        self._namespace = str(root.tag).removesuffix("worksheet")
        self._f, self._v, self._is = (self._namespace + tag for tag in ("f", "v", "is"))
        self._rows: dict[int, Element] = {}
        self._cells: dict[tuple[int, int], Element] = {}
        self._added: list[tuple[int, int]] = []
        try:
            self._index()
        except ValueError as error:
            raise WorkbookError(f"The file is damaged: in sheet {name}, {error}.") from None

    def _index(self) -> None:
        number, cell_tag = 0, self._namespace + "c"
        for row in self.root.iterfind("{*}sheetData/{*}row"):
            # A row or a cell that gives no address follows the one before it.
            number, column = int(row.get("r") or number + 1), 0
            digits = ""
            for cell in row.iterchildren(cell_tag):
                if not (name := cell.get("r")):
                    column += 1
                elif digits and (known := _NEAR_COLUMNS.get(name.removesuffix(digits))):
                    column = known
                else:
                    number, column = parse_cell(name)
                    digits = str(number)
                self._cells[number, column] = cell
            self._rows[number] = row

    @property
    def memo(self) -> dict[Any, Any]:
        """For a reader to keep what it makes of ``entries``. It lasts only on a shared tree."""
        return {}

    @property
    def places(self) -> Collection[tuple[int, int]]:
        """The row and column of every cell in the file."""
        return self._cells.keys()

    def entries(self) -> Iterator[tuple[int, int, Element | None, Cell]]:
        """Each formula and constant: its row, its column, and its ``f`` element or its value."""
        in_arrays = self._in_arrays
        for place, cell in self._cells.items():
            if not len(cell):
                continue
            if (first := cell[0]).tag == self._f:
                yield *place, first, None
            elif place not in in_arrays:
                plain = first.tag == self._v and cell.get("t", "n") == "n"
                value = stored.read(None, first.text) if plain else self.value(*place)
                if value is not None:
                    yield *place, None, value

    def attribute(self, row: int, column: int, name: str) -> str | None:
        """An attribute of a cell that is in the file."""
        return self._cells[row, column].get(name)

    def hidden_rows(self) -> list[int]:
        """The rows that are hidden, by hand or by a filter, in order."""
        return sorted(number for number, row in self._rows.items() if row.get("hidden") in _TRUE)

    def value(self, row: int, column: int) -> Cell:
        """What a cell holds, or the stored result of its formula. None if there is neither."""
        cell = self._cells.get((row, column))
        if cell is None:
            return None
        kind = cell.get("t")
        if kind == "inlineStr":
            inline = self._child(cell, self._is)
            return None if inline is None else text_in(inline)
        holder = self._child(cell, self._v)
        return None if holder is None else self._read(kind, holder.text)

    def _read(self, kind: str | None, text: str | None) -> Cell:
        return self._shared_text(int(text)) if kind == "s" and text else stored.read(kind, text)

    @staticmethod
    def _child(cell: Element, tag: str) -> Element | None:
        """A cell's value. It is nearly always the last child, which is quicker than a search."""
        if len(cell) and (last := cell[-1]).tag == tag:
            return last
        return next(cell.iterchildren(tag), None)

    def formula(self, row: int, column: int) -> Element | None:
        """A cell's ``f`` element."""
        cell = self._cells.get((row, column))
        return None if cell is None else next(cell.iterchildren(self._f), None)

    def is_computed(self, row: int, column: int) -> bool:
        """Whether a cell has a formula, or lies in the range that one fills."""
        return self.formula(row, column) is not None or self.in_array(row, column)

    def in_array(self, row: int, column: int) -> bool:
        """Whether a cell lies in the range that a formula fills."""
        return (row, column) in self._in_arrays

    def any_computed(self, area: Area) -> bool:
        """Whether any cell of an area is computed, by more than ``=TRUE()`` or ``=FALSE()``."""
        inside = area.places()
        if area.size > _FEW_CELLS:
            inside = (place for place in self._formulas() if area.holds((self.name, *place)))
            if any(map(area.overlap, self.arrays.values())):
                return True
        return any(self.is_computed(*p) and self.logical_formula(*p) is None for p in inside)

    def _formulas(self) -> Iterator[tuple[int, int]]:
        """The place of each cell that has a formula."""
        holders = {formula.getparent() for formula in self.root.iter(self._f)}
        return (place for place, cell in self._cells.items() if cell in holders)

    def logical_formula(self, row: int, column: int) -> Element | None:
        """A cell's ``f`` element, if it is how LibreOffice saves a typed TRUE or FALSE."""
        formula = self.formula(row, column)
        if formula is None or formula.get("t", "normal") != "normal":
            return None
        return formula if formula.text in ("TRUE()", "FALSE()") else None

    @cached_property
    def arrays(self) -> dict[tuple[int, int], Area]:
        """The range that each array formula, spill or data table fills, by its first cell."""
        formulas = (f for f in self.root.iter(self._f) if f.get("t") in ("array", "dataTable"))
        areas = (parse_area(f.get("ref", ""), self.name) for f in formulas)
        return {(area.top, area.left): area for area in areas if area}

    @cached_property
    def _in_arrays(self) -> set[tuple[int, int]]:
        return set(chain.from_iterable(area.places() for area in self.arrays.values()))

    @cached_property
    def merged(self) -> list[Area]:
        """The merged ranges."""
        merges = self.root.iterfind("{*}mergeCells/{*}mergeCell")
        return [area for m in merges if (area := parse_area(m.get("ref", ""), self.name))]

    def is_hidden(self, row: int, column: int) -> bool:
        """Whether a cell's row or column is hidden."""
        lines = (self._rows.get(row), self._column(column))
        return any(line is not None and line.get("hidden") in _TRUE for line in lines)

    def style(self, row: int, column: int) -> int:
        """The index of a cell's style. One that isn't in the file has its row's or column's."""
        if (cell := self._cells.get((row, column))) is not None:
            return int(cell.get("s", 0))
        if (line := self._rows.get(row)) is not None and line.get("customFormat") in _TRUE:
            return int(line.get("s", 0))
        return 0 if (line := self._column(column)) is None else int(line.get("style", 0))

    def store(self, row: int, column: int, result: Cell) -> None:
        """Store a formula's result. A cell that has it already isn't touched."""
        kind, text = stored.spell(result)
        old = self.value(row, column)
        if old is not None and stored.same(old, stored.read(kind, text)):
            return
        self._before_change()
        cell = self._cell(row, column)
        holder = self._child(cell, self._v) if len(cell) else etree.SubElement(cell, self._v)
        if holder is None or cell.keys() not in _WITH_NO_TYPE or text != text.strip():
            self._write(row, column, kind, self._holder(self._v, text))
            return
        holder.text = text  # in a number's place or a blank's, as nearly always
        if kind:
            cell.set("t", kind)
        self.changed.add((row, column))

    def enter(self, row: int, column: int, value: Cell) -> None:
        """Put a constant in a cell, which keeps its style. None makes it blank."""
        if stored.same(self.value(row, column), value):
            return
        self._before_change()
        if value is None:
            self._write(row, column, None, None)
        elif isinstance(value, str):
            inline = self.root.makeelement(self._is)
            inline.append(self._holder(self._namespace + "t", stored.escape(value)))
            self._write(row, column, "inlineStr", inline)
        else:
            self.store(row, column, value)

    def add_rows(self, values: Mapping[tuple[int, int], Cell]) -> set[tuple[int, int]]:
        """Write those numbers and empty texts whose rows are bare or absent, all at once.

        That is several times as quick as one by one. Returns the places that it has written.
        """
        new = values.keys() - self._cells.keys()
        free = set(filter(self._is_bare, {row for row, _ in new}))
        absent = (place for place in new if place[0] in free)
        places = sorted(p for p in absent if type(values[p]) is float or values[p] == "")
        if not places or self.root.find("{*}sheetData") is None:
            return set()
        self._before_change()
        first, numbers = places[0][0], self._row_numbers
        columns = {column for _, column in places}
        styles = {c: f' s="{style}"' if (style := self.style(first, c)) else "" for c in columns}
        xml = []
        for row, in_row in groupby(places, itemgetter(0)):
            xml.append(f'<row r="{row}">')
            for place in in_row:
                kind, text = stored.spell(values[place])
                attributes = styles[place[1]] + (f' t="{kind}"' if kind else "")
                xml.append(f'<c r="{cell_name(*place)}"{attributes}><v>{text}</v></c>')
            xml.append("</row>")
        rows = parse_xml(f'<rows xmlns="{self._namespace[1:-1]}">{"".join(xml)}</rows>'.encode())
        self._cells.update(zip(places, rows.iter(self._namespace + "c"), strict=True))
        data = next(self.root.iterfind("{*}sheetData"))
        for line in rows:
            if (number := int(line.get("r", 0))) in self._rows:
                data.remove(self._rows[number])
            self._rows[number] = line
        numbers[:] = sorted(self._rows)
        data.extend(self._rows[number] for number in numbers if number >= first)
        self._added += places
        self.changed.update(places)
        return set(places)

    def _is_bare(self, row: int) -> bool:
        line = self._rows.get(row)
        return line is None or (not len(line) and line.keys() == ["r"])

    def resize_array(self, area: Area) -> None:
        """Make the formula in an area's first cell fill that area."""
        self._before_change()
        place = area.top, area.left
        formula = self.formula(*place)
        assert formula is not None
        formula.set("t", "array")
        formula.set("ref", area.a1)
        self.arrays[place] = area
        self.__dict__.pop("_in_arrays", None)
        self.changed.add(place)

    def put_array(self, area: Area, formula: str) -> None:
        """Give an area one array formula, less its "=", in place of all that it holds."""
        self._before_change()
        for _, row, column in area.addresses():
            if (cell := self._cells.get((row, column))) is not None:
                del cell[:]
        self._write(area.top, area.left, None, self._holder(self._f, formula))
        self.resize_array(area)

    def to_bytes(self) -> bytes:
        """The sheet's part."""
        self._extend_dimension()
        return serialize_xml(self.root)

    def _before_change(self) -> None:
        """A sheet that shares its tree takes one of its own here."""

    def _holder(self, tag: str, text: str) -> Element:
        element = self.root.makeelement(tag)
        element.text = text
        if text != text.strip():
            element.set(_SPACE, "preserve")
        return element

    def _write(self, row: int, column: int, kind: str | None, content: Element | None) -> None:
        cell = self._cell(row, column)
        for old in list(cell.iterchildren(self._v, self._is)):
            cell.remove(old)
        if content is not None:
            cell.insert(int(len(cell) > 0 and cell[0].tag == self._f), content)
        cell.attrib.pop("vm", "")  # it describes the old value
        if kind:
            cell.set("t", kind)
        else:
            cell.attrib.pop("t", "")
        self.changed.add((row, column))

    def _column(self, column: int) -> Element | None:
        for first, last, span in self._column_spans:
            if first <= column <= last:
                return span
        return None

    @cached_property
    def _column_spans(self) -> list[tuple[int, int, Element]]:
        spans = self.root.iterfind("{*}cols/{*}col")
        return [(int(span.get("min", 0)), int(span.get("max", 0)), span) for span in spans]

    @cached_property
    def _row_numbers(self) -> list[int]:
        """The rows in order. Every address is now written out, so that no insertion shifts one."""
        for number, row in self._rows.items():
            row.set("r", str(number))
        for place, cell in self._cells.items():
            if not cell.get("r"):
                cell.set("r", cell_name(*place))
        return sorted(self._rows)

    def _row(self, number: int) -> Element:
        numbers = self._row_numbers
        if number not in self._rows:
            row = self.root.makeelement(self._namespace + "row", r=str(number))
            position = bisect(numbers, number)
            if position:
                self._rows[numbers[position - 1]].addnext(row)
            elif (data := self.root.find("{*}sheetData")) is not None:
                data.insert(0, row)
            else:
                raise WorkbookError(f"The file is damaged: sheet {self.name} has no sheetData.")
            numbers.insert(position, number)
            self._rows[number] = row
        return self._rows[number]

    def _cell(self, row: int, column: int) -> Element:
        """A cell's element, which is added if it isn't in the file."""
        if (cell := self._cells.get((row, column))) is not None:
            return cell
        line = self._row(row)
        cell = etree.SubElement(line, self._namespace + "c", r=cell_name(row, column))
        if style := self.style(row, column):
            cell.set("s", str(style))
        for left in range(column - 1, 0, -1):
            if (neighbour := self._cells.get((row, left))) is not None:
                neighbour.addnext(cell)
                break
        else:
            line.insert(0, cell)
        line.attrib.pop("spans", "")  # a hint at the row's extent, which may now be wrong
        self._cells[row, column] = cell
        self._added.append((row, column))
        return cell

    def _extend_dimension(self) -> None:
        """Readers such as openpyxl's read-only one stop at the stated extent."""
        dimension = next(self.root.iterchildren(self._namespace + "dimension"), None)
        if self._added and dimension is not None and (old := parse_area(dimension.get("ref", ""))):
            corners = [(old.top, old.left), (old.bottom, old.right), *self._added]
            rows, columns = zip(*corners, strict=True)
            dimension.set("ref", Area("", min(rows), min(columns), max(rows), max(columns)).a1)
