"""The values that charts keep of their cells, which previews and other programs draw from."""

import re
from collections.abc import Iterator

from lxml import etree

from xlcalc.functions.core.values import Cell, CellError
from xlcalc.workbooks import stored
from xlcalc.workbooks.addresses import Address, Area
from xlcalc.workbooks.book import StoredBook
from xlcalc.workbooks.package import Element, serialize_xml

MOST_POINTS = 200_000
"""A series on more cells than this is on whole columns. Its cache keeps the length it has."""

_CACHES = {"numRef": "numCache", "strRef": "strCache", "datalabelsRange": "dlblRangeCache"}
_UNION_PART = re.compile(r"(?:'[^']*'|[^,()'])+")


def refresh_charts(book: StoredBook) -> None:
    """Bring each chart's cached values up to date. A chart that is current keeps its bytes."""
    package = book.package
    for path in [p for p in package.parts if re.search(r"charts/[^/]*chart[^/]*\.xml$", p, re.I)]:
        root = package.xml(path)
        if any([_refresh(book, source) for source in root.iter("{*}f")]):  # noqa: C419
            package.parts[path] = serialize_xml(root)


def _refresh(book: StoredBook, source: Element) -> bool:
    """Refresh the cache beside one reference, and say whether it changed."""
    holder, areas = source.getparent(), _areas(book, source.text or "")
    if holder is None or not areas:
        return False
    kind = etree.QName(holder).localname
    if kind in _CACHES:
        return _refresh_series(book, holder, _CACHES[kind], areas)
    # Categories on several levels, and the newer kinds of chart, keep a list for each level.
    levels = holder.findall(".//{*}lvl")
    if len(areas) > 1 or not levels or areas[0].size > MOST_POINTS:
        return False
    changed = False
    for level, line in zip(levels, _lines(areas[0], len(levels)), strict=False):
        points = _points(book, level, list(line.addresses()), kind == "numDim")
        changed |= _put_points(level, points, str(level.tag).removesuffix("lvl"))
    return changed


def _areas(book: StoredBook, formula: str) -> list[Area]:
    """The ranges behind a reference, a union of them or a name. None if any is something else."""
    scope, _, name = formula.rpartition("!")
    sheet = book.package.find_sheet(scope.strip("'").replace("''", "'"))
    if book.area(formula) is None and (sheet or scope in ("", "[0]")):
        names = [n for n in book.package.defined_names if n.name.casefold() == name.casefold()]
        meant = [n for n in names if n.sheet == sheet] or [n for n in names if n.sheet is None]
        formula = meant[0].formula if meant else formula
    areas = [book.area(part) for part in _UNION_PART.findall(formula)]
    return [area for area in areas if area] if all(areas) else []


def _lines(area: Area, levels: int) -> Iterator[Area]:
    """The row or column of each level, from the one that is next to the data."""
    if area.shape[1] == levels:
        return (area._replace(left=c, right=c) for c in range(area.right, area.left - 1, -1))
    return (area._replace(top=r, bottom=r) for r in range(area.bottom, area.top - 1, -1))


def _refresh_series(book: StoredBook, holder: Element, tag: str, areas: list[Area]) -> bool:
    cache = holder.find(f"{{*}}{tag}")
    counter = None if cache is None else cache.find("{*}ptCount")
    old_count = -1 if counter is None else int(counter.get("val", 0))
    cells = _plotted(book, areas, old_count)
    namespace = f"{{{etree.QName(holder.getroottree().getroot()).namespace}}}"
    if cells is None:
        return False
    if cache is None:
        numeric = tag == "numCache"
        if tag == "dlblRangeCache" or (numeric and any(type(book.value(c)) is str for c in cells)):
            return False  # text under a reference to numbers, as openpyxl writes categories
        cache = holder.makeelement(namespace + tag)
        holder.insert(1, cache)
    if counter is None:
        counter = holder.makeelement(namespace + "ptCount")
        cache.insert(len(cache.findall("{*}formatCode")), counter)
    counter.set("val", str(len(cells)))
    points = _points(book, cache, cells, tag == "numCache")
    return _put_points(cache, points, namespace) or len(cells) != old_count


def _plotted(book: StoredBook, areas: list[Area], old_count: int) -> list[Address] | None:
    """The cells that a cache stands for, one a point; None if they don't pair off like that."""
    if any(1 not in area.shape for area in areas):
        return None
    addresses = (address for area in areas for address in area.addresses())
    if sum(area.size for area in areas) > MOST_POINTS:
        first = range(min(old_count, MOST_POINTS))
        return [address for _, address in zip(first, addresses, strict=False)] or None
    cells = list(addresses)
    if 0 <= old_count < len(cells):  # Excel leaves hidden cells out
        shown = [cell for cell in cells if not book.sheet(cell[0]).is_hidden(*cell[1:])]
        if len(shown) == old_count:
            return shown
    if old_count == 1 < len(cells) and all(type(book.value(cell)) is str for cell in cells):
        return None  # a series' name, joined from several cells
    return cells


def _text_holder(point: Element) -> Element:
    return next(point.iterchildren("{*}v"), point)


def _points(
    book: StoredBook, cache: Element, cells: list[Address], numeric: bool
) -> dict[int, str]:
    """The text of each point that isn't blank."""
    old = {p.get("idx"): _text_holder(p).text or "" for p in cache.iterfind("{*}pt")}
    points = {}
    for index, (name, row, column) in enumerate(cells):
        sheet, text = book.sheet(name), old.get(str(index))
        value = sheet.value(row, column)
        if text is not None and _still_holds(text, value, numeric, (row, column) in sheet.changed):
            points[index] = text
        elif numeric and isinstance(value, float):
            points[index] = stored.spell(value)[1]
        elif isinstance(value, CellError) or not (numeric or value is None):
            points[index] = stored.escape(stored.show(value))
    return points


def _still_holds(text: str, value: Cell, numeric: bool, changed: bool) -> bool:
    if not isinstance(value, float):
        # Excel plots text as 0 in some kinds of chart.
        return numeric and isinstance(value, str | bool) and text == "0"
    # A number in a cache of text is in its cell's format, which is beyond us to apply.
    return stored.same(stored.read(None, text), value, 1e-14) if numeric else not changed


def _put_points(cache: Element, points: dict[int, str], namespace: str) -> bool:
    old = {int(point.get("idx", 0)): point for point in cache.iterfind("{*}pt")}
    holders = {index: _text_holder(point) for index, point in old.items()}
    if {index: holder.text or "" for index, holder in holders.items()} == points:
        return False
    if list(old) == list(points):  # the same points with new values, as nearly always
        for index, text in points.items():
            holders[index].text = text
        return True
    for gone in old.values():
        cache.remove(gone)
    extensions = cache.findall("{*}extLst")
    for index, text in points.items():
        if index in old:
            cache.append(old[index])
            holder = holders[index]
        else:
            holder = etree.SubElement(cache, namespace + "pt", idx=str(index))
            if "chartex" not in namespace:
                holder = etree.SubElement(holder, namespace + "v")
        holder.text = text
    cache.extend(extensions)  # which must stay last
    return True
