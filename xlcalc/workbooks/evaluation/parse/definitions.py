"""What a workbook's formulas can refer to by name: its sheets, defined names and tables."""

import re
import zlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from hashlib import sha256
from typing import NamedTuple, TypeVar

from xlcalc.functions.core.values import CellError
from xlcalc.workbooks.addresses import Area, parse_area, quote_sheet
from xlcalc.workbooks.cache import cached_object
from xlcalc.workbooks.evaluation.outcome import Uncomputable
from xlcalc.workbooks.evaluation.parse.links import Links
from xlcalc.workbooks.evaluation.parse.pivots import PivotTable, read_pivot_tables
from xlcalc.workbooks.evaluation.parse.tree import Call, Literal, Node, Ref, Size
from xlcalc.workbooks.package import DefinedName, Package
from xlcalc.workbooks.stored import unescape

EXTERNAL = "It links to another workbook, and this file holds no cached value for that link."
BROKEN = Literal(CellError("#REF!"))

CACHE_SLOTS = 16
"""How many sets of definitions may have what is made of their formulas on disk."""
_Made = TypeVar("_Made")
_ITEM = re.compile(r"\[((?:'.|[^\[\]'])*)\]", re.DOTALL)


class ExcelTable(NamedTuple):
    """An Excel table."""

    name: str
    area: Area
    columns: tuple[str, ...]
    header_rows: int
    totals_rows: int


@dataclass(frozen=True)
class Definitions:
    """Workbooks with equal definitions resolve a formula alike."""

    tabs: tuple[str, ...]
    sheets: tuple[str, ...]
    names: tuple[DefinedName, ...]
    tables: tuple[ExcelTable, ...]
    pivot_tables: tuple[PivotTable, ...]
    date1904: bool
    linked_sheets: tuple[str, ...]
    linked_names: tuple[tuple[str, str], ...]

    @classmethod
    def of(cls, package: Package, links: Links) -> "Definitions":
        """Read them from a workbook."""
        tables = []
        for sheet, path in package.sheets.items():
            for root in map(package.xml, package.related(path, "table")):
                if area := parse_area(root.get("ref", ""), sheet):
                    found = root.iterfind("{*}tableColumns/{*}tableColumn")
                    columns = tuple(_fold(unescape(column.get("name", ""))) for column in found)
                    rows = int(root.get("headerRowCount", 1)), int(root.get("totalsRowCount", 0))
                    name = root.get("displayName") or root.get("name", "")
                    tables.append(ExcelTable(name.upper(), area, columns, *rows))
        return cls(
            tabs=tuple(package.sheet_names),
            sheets=tuple(package.sheets),
            names=tuple(package.defined_names),
            tables=tuple(tables),
            pivot_tables=tuple(read_pivot_tables(package)),
            date1904=package.date1904,
            linked_sheets=tuple(sheet.name for sheet in links.sheets),
            linked_names=links.names,
        )

    def cached(self, label: str, make: Callable[[], _Made], key: bytes = b"") -> _Made:
        """What ``make`` gives, kept on disk for the next workbook with these definitions."""
        name = f"formulas-{zlib.crc32(self._digest) % CACHE_SLOTS}-{label}"
        return cached_object(name, make, self._digest + key)

    @cached_property
    def _digest(self) -> bytes:
        return sha256(repr(self).encode()).digest()

    @cached_property
    def scratch(self) -> str:
        """The start of names that no sheet has, for the sheets that an engine is given besides."""
        name = "xlcalc"
        while any(tab.casefold().startswith(name) for tab in self.tabs):
            name += "x"
        return name

    @cached_property
    def link_caches(self) -> dict[str, str]:
        """The sheet that holds each linked sheet's cached values, by the link's folded name."""
        linked = enumerate(self.linked_sheets)
        return {name.casefold(): f"{self.scratch}_link{number}" for number, name in linked}

    @cached_property
    def addresses(self) -> dict[str, str]:
        """The address of each name and table column that INDIRECT can be given."""
        found: dict[str, str] = {}
        for name, formula, scope, _ in self.names:
            if parse_area(formula):
                spellings = [f"{scope}!{name}", f"'{scope}'!{name}"] if scope else [name]
                found |= dict.fromkeys(spellings, formula)
        for table in self.tables:
            for part in ("", *(f"[{p}]" for p in ("#All", "#Headers", "#Data", *table.columns))):
                if isinstance(ref := self.table_part(table.name + part, None), Ref):
                    found[table.name + part] = f"{quote_sheet(ref.sheet)}!{ref.area(1, 1).a1}"
        return found

    def sheet(self, typed: str) -> str | None:
        """A worksheet's own spelling of its name."""
        return self._sheets.get(typed.casefold())

    def name(self, text: str, sheet: str | None) -> DefinedName | None:
        """The defined name that a formula on a sheet means."""
        return self._names.get((text.upper(), sheet)) or self._names.get((text.upper(), None))

    def locate(self, ref: Ref, home: str) -> Node:
        """A reference on its own sheet; or the union of several, for ``Jan:Dec!A1``."""
        if "[" in ref.sheet:
            if ref.sheet.casefold() not in self.link_caches:
                raise Uncomputable(EXTERNAL)
            return Ref(self.link_caches[ref.sheet.casefold()], ref.edges, ref.moving)
        ends = [self.sheet(end) for end in (ref.sheet or home).split(":")]
        if None in ends:
            return BROKEN
        first, *_, last = sorted(self.sheets.index(end) for end in ends * 2)
        refs = [Ref(sheet, ref.edges, ref.moving) for sheet in self.sheets[first : last + 1]]
        return refs[0] if len(refs) == 1 else Call(",", tuple(refs), size=Size.MANY, is_ref=True)

    def table_part(self, text: str, around: ExcelTable | None) -> Node | None:
        """The cells that ``Bills[[#Totals],[kWh]]`` names; None if it is no table's name."""
        name, bracket, rest = text.partition("[")
        table = next((t for t in self.tables if t.name == name.upper()), None) if name else around
        if table is None:
            return BROKEN if bracket else None
        inside = rest[:-1].strip() if rest.lstrip().startswith(("[", "@")) else rest[:-1]
        items = ["#This Row"] if inside.startswith("@") else []
        inside = inside.removeprefix("@")
        items += _ITEM.findall(inside) if inside.startswith("[") else [inside] * bool(inside)
        specials = {item.strip().casefold() for item in items if item.startswith("#")}
        columns = [_fold(re.sub("'(.)", r"\1", item)) for item in items if not item.startswith("#")]
        if not set(columns) <= set(table.columns):
            return BROKEN
        area = table.area
        numbers = [area.left + table.columns.index(column) for column in columns]
        left, right = min(numbers, default=area.left), max(numbers, default=area.right)
        first, last = area.top + table.header_rows, area.bottom - table.totals_rows
        spans = {
            "#all": (area.top, area.bottom),
            "#headers": (area.top, first - 1),
            "#totals": (last + 1, area.bottom),
        }
        chosen = [spans.get(special, (first, last)) for special in specials or ["#data"]]
        top, bottom = min(span[0] for span in chosen), max(span[1] for span in chosen)
        if top > bottom:
            return BROKEN
        if "#this row" in specials and left < right:
            return Ref(area.sheet, (0, left, 0, right), (True, False) * 2)
        whole = Ref.fixed(Area(area.sheet, top, left, bottom, right))
        return replace(whole, use="crossing") if "#this row" in specials else whole

    @cached_property
    def _sheets(self) -> dict[str, str]:
        return {sheet.casefold(): sheet for sheet in self.sheets}

    @cached_property
    def _names(self) -> dict[tuple[str, str | None], DefinedName]:
        return {(n.name.upper().removeprefix("_XLNM."), n.sheet): n for n in self.names}


def _fold(heading: str) -> str:
    return heading.replace("\r\n", "\n").casefold()
