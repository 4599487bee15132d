"""Most sheets of a batch differ only in their formulas' results, so one parsed tree serves all.

The results are cut out of a sheet's bytes, and what is left is parsed once. New results are
spliced back in. Any other change gives the sheet a tree of its own first.
"""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from xlcalc.functions.core.values import Cell
from xlcalc.workbooks import stored
from xlcalc.workbooks.addresses import parse_cell
from xlcalc.workbooks.package import parse_xml
from xlcalc.workbooks.sheet import StoredSheet

LARGEST_BYTES = 250_000
MOST_KEPT = 32
"""Together these bound a worker's memory for shared sheets, at about 100 MB."""

_FORMULA_CELL = re.compile(
    rb'(<c r="[A-Z]++\d++"(?: s="\d++")?+)((?: t="\w++")?+)'
    rb'(><f(?: [^<>]*+(?<!/))?>[^<=][^<]*+</f>|><f [^<>]*t="shared"[^<>]*/>)'
    rb'(<v(?: xml:space="preserve")?>[^<]*+</v>|<v ?/>|)(?=</c>)'
)
_START, _TYPE, _FORMULA, _RESULT, _STRIDE = 1, 2, 3, 4, 5
"""Where a cell's four groups are among the pieces that the pattern splits a sheet into."""
_UTF_8 = re.compile(rb'(?i)(?:<\?xml version="1.0" encoding="UTF-8"[^<>]*>\s*)?<worksheet ')
_PLAIN_RESULT = re.compile(rb"<v>[ -%'-~]*</v>")
"""Printable ASCII with no entity, which needs no parser."""
_NO_RESULT = {b"", b"<v/>", b"<v />", b"<v></v>"}
_ARRAY_OF_CELLS = re.compile(rb"<f [^<>]*ref=[^<>]*:")


class _Layout(NamedTuple):
    """A sheet with no results. Nothing may change its tree."""

    sheet: StoredSheet
    pieces: dict[tuple[int, int], int]
    """Where the pieces of each formula's cell start."""
    memos: dict[bytes, dict[Any, Any]]
    """The ``memo`` for the last workbook's shared strings, under their digest."""


def open_sheet(
    name: str, part: str, data: bytes, strings: bytes, shared_text: Callable[[int], str]
) -> StoredSheet:
    """A sheet, on another workbook's tree if it can be. ``strings`` is a digest of its texts."""
    if len(data) <= LARGEST_BYTES and (cut := _cut(data)):
        pieces, bare = cut
        if layout := _layout(name, part, bare):
            return _SharedSheet(layout, list(pieces), strings, shared_text)
    return StoredSheet(name, parse_xml(data, part), shared_text)


@lru_cache(maxsize=MOST_KEPT)
def _cut(data: bytes) -> tuple[tuple[bytes, ...], bytes] | None:
    """A sheet's pieces, and the sheet without its results."""
    if not _can_be_shared(data):
        return None
    bare = _FORMULA_CELL.split(data)
    pieces = tuple(bare)
    bare[_TYPE::_STRIDE] = bare[_RESULT::_STRIDE] = [b""] * (len(pieces) // _STRIDE)
    return pieces, b"".join(bare)


def _can_be_shared(data: bytes) -> bool:
    """Only plain XML can be cut by a pattern. An array's results and rich values lie elsewhere."""
    if not _UTF_8.match(data) or b"<!" in data or b"vm=" in data:
        return False
    return not (b'"array"' in data and _ARRAY_OF_CELLS.search(data))


@lru_cache(maxsize=MOST_KEPT)
def _layout(name: str, part: str, bare: bytes) -> _Layout | None:
    """None where the pattern finds a formula that the parser doesn't."""
    sheet = StoredSheet(name, parse_xml(bare, part), str)
    starts = _FORMULA_CELL.split(bare)[_START::_STRIDE]
    try:
        places = [parse_cell(start.split(b'"')[1].decode()) for start in starts]
    except ValueError:
        return None
    if len(set(places)) < len(places) or any(sheet.formula(*place) is None for place in places):
        return None
    return _Layout(sheet, {place: _STRIDE * n for n, place in enumerate(places)}, {})


def _result_pieces(result: Cell) -> tuple[bytes, bytes]:
    """A result's ``t`` attribute and ``v`` element."""
    kind, text = stored.spell(result)
    if kind is None:
        return b"", f"<v>{text}</v>".encode()
    space = ' xml:space="preserve"' if text != text.strip() else ""
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return f' t="{kind}"'.encode(), f"<v{space}>{text}</v>".encode()


class _SharedSheet(StoredSheet):
    """It reads all but its results from a layout's tree."""

    def __init__(
        self,
        layout: _Layout,
        pieces: list[bytes],
        strings: bytes,
        shared_text: Callable[[int], str],
    ) -> None:
        vars(self).update(vars(layout.sheet))
        self.changed, self._shared_text = set(), shared_text
        self._at, self._pieces = layout.pieces, pieces
        self._is_shared = True
        if strings not in layout.memos:
            layout.memos.clear()
        self._memo = layout.memos.setdefault(strings, {})

    @property
    def memo(self) -> dict[Any, Any]:
        return self._memo if self._is_shared else {}

    def value(self, row: int, column: int) -> Cell:
        if (at := self._at.get((row, column))) is None:
            return super().value(row, column)
        kind, result = self._pieces[at + _TYPE][4:-1], self._pieces[at + _RESULT]
        if result in _NO_RESULT:
            return "" if result and kind == b"str" else None
        if _PLAIN_RESULT.fullmatch(result):
            return self._read(kind.decode() or None, result[3:-4].decode())
        return self._read(kind.decode() or None, parse_xml(result, f"sheet {self.name}").text)

    def store(self, row: int, column: int, result: Cell) -> None:
        if (at := self._at.get((row, column))) is None:
            super().store(row, column, result)
            return
        pieces, new = self._pieces, _result_pieces(result)
        old_type, old_result = pieces[at + _TYPE], pieces[at + _RESULT]
        if old_type or old_result not in _NO_RESULT:
            is_spelled_alike = new == (old_type, old_result)
            if is_spelled_alike or stored.same(self.value(row, column), stored.as_stored(result)):
                return
        pieces[at + _TYPE], pieces[at + _RESULT] = new
        self.changed.add((row, column))

    def to_bytes(self) -> bytes:
        return b"".join(self._pieces) if self._is_shared else super().to_bytes()

    def _before_change(self) -> None:
        if self._is_shared:
            own = StoredSheet(self.name, parse_xml(self.to_bytes()), self._shared_text)
            own.changed = self.changed
            self.__dict__ = vars(own) | {"_at": {}, "_is_shared": False}
