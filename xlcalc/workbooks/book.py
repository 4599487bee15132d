"""A workbook that is being patched: its package, and the sheets that have been opened."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property
from hashlib import blake2b

from xlcalc.functions.core.values import Cell, Grid
from xlcalc.workbooks.addresses import Address, Area, area_on
from xlcalc.workbooks.package import Package, WorkbookError
from xlcalc.workbooks.shared_sheets import open_sheet
from xlcalc.workbooks.sheet import StoredSheet, text_in


class _SharedStrings:
    """A package's table of texts.

    Sheets refer to it and not to their book, since a cycle would keep all their trees in memory.
    """

    def __init__(self, package: Package) -> None:
        self._package = package

    @cached_property
    def _parts(self) -> list[str]:
        return self._package.related(self._package.workbook_path, "sharedStrings")

    @cached_property
    def digest(self) -> bytes:
        return blake2b(b"".join(self._package.parts[part] for part in self._parts)).digest()

    @cached_property
    def _texts(self) -> list[str]:
        roots = map(self._package.xml, self._parts)
        return [text_in(item) for root in roots for item in root.iterfind("{*}si")]

    def text(self, index: int) -> str:
        if not 0 <= index < len(self._texts):
            raise WorkbookError("The file is damaged: a cell's text is missing from it.")
        return self._texts[index]


class StoredBook:
    """Reads and changes a package's cells. Changes reach its parts at ``flush``.

    With ``sharing``, sheets may share their trees with earlier workbooks', which is quicker in a
    batch. Then cells may be changed only by the methods of ``StoredSheet``.
    """

    def __init__(self, package: Package, sharing: bool = False) -> None:
        self.package, self._sharing = package, sharing
        self._sheets: dict[str, StoredSheet] = {}
        self._strings = _SharedStrings(package)

    def sheet(self, name: str) -> StoredSheet:
        """A worksheet, by its own spelling of its name."""
        if name not in self._sheets:
            part = self.package.sheets[name]
            if self._sharing:
                data, strings = self.package.parts[part], self._strings.digest
                self._sheets[name] = open_sheet(name, part, data, strings, self._strings.text)
            else:
                self._sheets[name] = StoredSheet(name, self.package.xml(part), self._strings.text)
        return self._sheets[name]

    def value(self, address: Address) -> Cell:
        """What a cell holds, or its formula's stored result."""
        sheet, row, column = address
        return self.sheet(sheet).value(row, column)

    def rows(self, area: Area) -> Grid:
        """What an area's cells hold."""
        value, columns = self.sheet(area.sheet).value, range(area.left, area.right + 1)
        return [[value(row, c) for c in columns] for row in range(area.top, area.bottom + 1)]

    def store(self, results: Mapping[Address, Cell]) -> None:
        """Store many formulas' results."""
        by_sheet: defaultdict[str, dict[tuple[int, int], Cell]] = defaultdict(dict)
        for address, result in results.items():
            by_sheet[address[0]][address[1:]] = result
        for name, own in by_sheet.items():
            sheet = self.sheet(name)
            added = sheet.add_rows(own)
            for place, result in own.items():
                if place not in added:
                    sheet.store(*place, result)

    def area(self, reference: str) -> Area | None:
        """The cells that ``Sheet!A1:B2`` names; None unless it is one range of this workbook."""
        return area_on(self.package.sheets, reference)

    def named_area(self, name: str) -> Area | None:
        """The cells of a defined name, which may be a hidden one."""
        named = (n for n in self.package.defined_names if n.name.casefold() == name.casefold())
        return next(filter(None, (self.area(n.formula) for n in named)), None)

    def flush(self) -> bool:
        """Write the changed sheets into the package, say if any were, and let go of the trees."""
        changed = any(sheet.changed for sheet in self._sheets.values())
        while self._sheets:
            name, sheet = self._sheets.popitem()
            if sheet.changed:
                self.package.parts[self.package.sheets[name]] = sheet.to_bytes()
        return changed

    def number_format(self, address: Address) -> str:
        """A cell's number format, such as ``General``, ``@`` or ``yyyy-mm-dd``."""
        from openpyxl.styles.numbers import BUILTIN_FORMATS

        sheet, row, column = address
        style = self.sheet(sheet).style(row, column)
        for part in self.package.related(self.package.workbook_path, "styles"):
            root = self.package.xml(part)
            for used in root.findall("{*}cellXfs/{*}xf")[style : style + 1]:
                number = int(used.get("numFmtId", 0))
                own = root.find(f"{{*}}numFmts/{{*}}numFmt[@numFmtId='{number}']")
                if own is not None:
                    return own.get("formatCode", "General")
                return BUILTIN_FORMATS.get(number, "General")
        return "General"
