"""An xlsx or xlsm file as its zip parts, read within limits and written back with none lost."""

import io
import posixpath
import re
import zipfile
import zlib
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple, TypeAlias
from urllib.parse import unquote

from lxml import etree

from xlcalc.errors import InputError
from xlcalc.workbooks import limits
from xlcalc.workbooks.addresses import parse_area

Element: TypeAlias = etree._Element

_SAVE_AS = "Open it in Excel and save it as .xlsx."
_RESTORE = "Get another copy, or let Excel repair it."
_OLE_SIGNATURE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_ZIP64_COUNT = 0xFFFF
_COMPRESSION = 3
"""The quickest of zlib's levels that keeps the estimate under 3 MB."""
_ARRAY = re.compile(rb"""t=["'](?:array|dataTable)["'][^<>]*""")
_RANGE = re.compile(rb"""\sref=["']([\w$:]+)""")
_DOCTYPE = re.compile(rb"(?:[^<]++|<\?.*?\?>|<!--.*?-->)*+<!DOCTYPE", re.DOTALL)


class WorkbookError(InputError):
    """A workbook that can't be read, computed or written. The message leaves out its name."""


class Relationship(NamedTuple):
    """A link from one part to another. ``kind`` is the last word of its type: ``"worksheet"``."""

    id: str
    kind: str
    target: str
    external: bool


class DefinedName(NamedTuple):
    """A defined name. ``formula`` has no leading ``=``; ``sheet`` is its scope, if it has one."""

    name: str
    formula: str
    sheet: str | None
    hidden: bool


def parse_xml(data: bytes, part: str = "a part") -> Element:
    """The root of an XML part. No entity is expanded and nothing outside the data is read."""
    _refuse_doctype(data, part)
    parser = etree.XMLParser(resolve_entities=False, no_network=True, load_dtd=False)
    try:
        return etree.fromstring(data, parser)
    except etree.XMLSyntaxError as error:
        if "depth" in error.msg:
            raise WorkbookError(f"{part} nests its XML past the limit of 256 levels.") from None
        raise WorkbookError(f"The file is damaged: {part}: {error.msg}. {_RESTORE}") from None


def serialize_xml(root: Element) -> bytes:
    """An XML part's bytes, under the declaration that Excel writes."""
    body = etree.tostring(root.getroottree(), encoding="UTF-8", xml_declaration=False)
    return b'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\r\n' + body


def workbook_section(root: Element, tag: str) -> Element:
    """The workbook part's ``definedNames`` or ``calcPr``, added in its place if it is absent."""
    section = root.find(f"{{*}}{tag}")
    if section is None:
        section = root.makeelement(f"{{{etree.QName(root).namespace}}}{tag}")
        earlier = ("{*}sheets", "{*}functionGroups", "{*}externalReferences", "{*}definedNames")
        next(root.iterchildren(*earlier, reversed=True)).addnext(section)
    return section


def _refuse_doctype(data: bytes, part: str) -> None:
    if b"\0" in data[:4]:  # UTF-16
        data = data.replace(b"\0", b"")
    if _DOCTYPE.match(data):
        raise WorkbookError(
            f"{part} has a DOCTYPE, which can declare XML entities, and xlcalc resolves none. "
            "Excel writes no such file: get another copy."
        )


@dataclass
class Package:
    """A workbook's parts by path, in the zip's order. Sheets are listed as first read."""

    parts: dict[str, bytes]
    _entries: dict[str, zipfile.ZipInfo] = field(default_factory=dict, repr=False)

    @classmethod
    def read(cls, data: bytes) -> "Package":
        """Unpack a file's bytes. Raises WorkbookError, with the cause, for all but a workbook."""
        if not data.startswith(b"PK"):
            raise WorkbookError(_what_else(data))
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                entries = archive.infolist()
                _check_entries(entries)
                if _stated_count(data) not in (len(entries), _ZIP64_COUNT):
                    raise zipfile.BadZipFile  # zipfile lets a damaged entry swallow those after it
                parts = {entry.filename: _unpack(archive, entry) for entry in entries}
        except WorkbookError:
            raise
        except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, OSError, RuntimeError):
            raise WorkbookError(f"The file is cut short or damaged. {_RESTORE}") from None
        package = cls(parts, {entry.filename: entry for entry in entries})
        package._check_content()
        return package

    def to_bytes(self) -> bytes:
        """The zip file. Each part keeps its place, its date and whether it is compressed."""
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            for path, data in self.parts.items():
                entry = zipfile.ZipInfo(path)
                entry.compress_type = zipfile.ZIP_DEFLATED
                if old := self._entries.get(path):
                    entry.date_time, entry.compress_type = old.date_time, old.compress_type
                    entry.create_system, entry.external_attr = old.create_system, old.external_attr
                archive.writestr(entry, data, compresslevel=_COMPRESSION)
        return buffer.getvalue()

    def copy(self) -> "Package":
        """A package whose parts can be replaced without changing this one."""
        return Package(dict(self.parts), self._entries)

    def xml(self, part: str) -> Element:
        """A fresh tree of one part. Match its tags as ``{*}row``, since namespaces vary."""
        if part not in self.parts:
            raise WorkbookError(f"The file is damaged: {part} is missing. {_RESTORE}")
        return parse_xml(self.parts[part], part)

    def relationships(self, part: str) -> list[Relationship]:
        """A part's links, with targets as keys of ``parts``. ``""`` is the package itself."""
        folder, name = posixpath.split(part)
        path = self._spelled(posixpath.join(folder, "_rels", f"{name}.rels"))
        links = _links(self.parts[path], path, folder) if path in self.parts else ()
        return [
            link if link.external else link._replace(target=self._spelled(link.target))
            for link in links
        ]

    def related(self, part: str, kind: str) -> list[str]:
        """The parts of one kind that a part links to: ``related(sheet_path, "table")``."""
        links = self.relationships(part)
        return [link.target for link in links if link.kind == kind and link.target in self.parts]

    @cached_property
    def workbook_path(self) -> str:
        """The part that lists the sheets and names."""
        return next(iter(self.related("", "officeDocument")), "xl/workbook.xml")

    @cached_property
    def sheet_names(self) -> list[str]:
        """Every tab's name in order, chart sheets too."""
        return [sheet.get("name", "") for sheet in self._workbook.iterfind("{*}sheets/{*}sheet")]

    @cached_property
    def sheets(self) -> dict[str, str]:
        """Each worksheet's part, by the sheet's name, in order."""
        links = {link.id: link for link in self.relationships(self.workbook_path)}
        paths = {}
        for sheet in self._workbook.iterfind("{*}sheets/{*}sheet"):
            name = sheet.get("name", "")
            link = links.get(next((v for k, v in sheet.items() if k.endswith("}id")), ""))
            if link is None and sheet.get("state") == "veryHidden":  # an Excel 5 module
                continue
            if link is None or link.target not in self.parts:
                raise WorkbookError(f"The file is damaged: sheet {name} is missing. {_RESTORE}")
            if link.kind == "worksheet":
                paths[name] = link.target
        return paths

    @property
    def defined_names(self) -> list[DefinedName]:
        """Every defined name, as the workbook part has them now."""
        part = self.workbook_path
        return list(_defined_names(self.parts[part], part, tuple(self.sheet_names)))

    @cached_property
    def date1904(self) -> bool:
        """Whether dates count from 1904."""
        properties = self._workbook.find("{*}workbookPr")
        return properties is not None and properties.get("date1904") in ("1", "true")

    def find_sheet(self, typed: str) -> str | None:
        """The worksheet's own spelling of a name in any letter case, or None."""
        return next((name for name in self.sheets if name.casefold() == typed.casefold()), None)

    @cached_property
    def _workbook(self) -> Element:
        return self.xml(self.workbook_path)

    def _spelled(self, path: str) -> str:
        """A part's path as the zip spells it: links may differ in case or escaping."""
        if path in self.parts:
            return path
        return self._by_folded_path.get(unquote(path).casefold(), path)

    @cached_property
    def _by_folded_path(self) -> dict[str, str]:
        return {unquote(path).replace("\\", "/").casefold(): path for path in self.parts}

    def _check_content(self) -> None:
        if self.workbook_path.endswith(".bin"):
            raise WorkbookError(f"This is a binary workbook (.xlsb). {_SAVE_AS}")
        if b"opendocument" in self.parts.get("mimetype", b""):
            raise WorkbookError(f"This is an OpenDocument file (.ods). {_SAVE_AS}")
        if self.workbook_path not in self.parts or not _is_workbook(self._workbook):
            raise WorkbookError("This is a zip file with no workbook in it, whatever its name.")
        for path, data in self.parts.items():
            if path.endswith((".xml", ".rels")) and not path.startswith("customXml/"):
                _refuse_doctype(data, path)
        cells = sum(_count_cells(self.parts[path]) for path in self.sheets.values())
        if cells > limits.CELLS:
            raise WorkbookError(
                f"The workbook has {cells:,} cells, and the limit is {limits.CELLS:,}. Split it."
            )


# These two are asked for many times, and are mostly the same throughout a batch.
@lru_cache(maxsize=32)
def _links(data: bytes, part: str, folder: str) -> tuple[Relationship, ...]:
    links = []
    for link in parse_xml(data, part).iterfind("{*}Relationship"):
        target, external = link.get("Target", ""), link.get("TargetMode") == "External"
        if not external:
            joined = posixpath.join("/", folder, target.replace("\\", "/"))
            target = posixpath.normpath(joined).lstrip("/")
        kind = link.get("Type", "").rpartition("/")[2]
        links.append(Relationship(link.get("Id", ""), kind, target, external))
    return tuple(links)


@lru_cache(maxsize=2)
def _defined_names(data: bytes, part: str, tabs: tuple[str, ...]) -> tuple[DefinedName, ...]:
    scopes = {str(index): name for index, name in enumerate(tabs)}
    return tuple(
        DefinedName(
            name.get("name", ""),
            (name.text or "").strip().removeprefix("="),
            scopes.get(name.get("localSheetId", "")),
            name.get("hidden") in ("1", "true"),
        )
        for name in parse_xml(data, part).iterfind("{*}definedNames/{*}definedName")
    )


def _count_cells(sheet: bytes) -> int:
    """The cells with content, and those that array formulas would add, with no XML parsed."""
    # Cells with content end in a closing tag; those that hold only a style don't.
    written = sheet.count(b"</c>") + sheet.count(b":c>")
    if b"array" not in sheet and b"dataTable" not in sheet:
        return written
    tags = (sheet[sheet.rfind(b"<", 0, m.start()) : m.end()] for m in _ARRAY.finditer(sheet))
    areas = (parse_area(found[1].decode()) for tag in tags if (found := _RANGE.search(tag)))
    return max(written, sum(area.size for area in areas if area))


def _is_workbook(root: Element) -> bool:
    return etree.QName(root).localname == "workbook"


def _unpack(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    """One part. No more is inflated than its entry declares, which the limit has counted."""
    with archive.open(entry) as stream:
        return stream.read(entry.file_size + 1)


def _stated_count(data: bytes) -> int:
    """How many parts a zip's last record says that it has."""
    record = data.rfind(b"PK\5\6", 0, -18)
    return int.from_bytes(data[record + 10 : record + 12], "little")


def _check_entries(entries: list[zipfile.ZipInfo]) -> None:
    if len(entries) > limits.PARTS:
        raise WorkbookError(
            f"The file has {len(entries):,} parts, and the limit is {limits.PARTS:,}."
        )
    size = sum(entry.file_size for entry in entries)
    if size > limits.UNPACKED_BYTES:
        raise WorkbookError(
            f"The file unpacks to {size // limits.MEGABYTE:,} MB, and the limit is "
            f"{limits.UNPACKED_BYTES // limits.MEGABYTE:,} MB. Split the workbook."
        )
    if any(entry.flag_bits & 1 for entry in entries):
        raise WorkbookError("The file is an encrypted zip. Unpack the workbook from it first.")
    if any(e.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for e in entries):
        raise WorkbookError(f"The file is compressed in a way that no workbook is. {_RESTORE}")
    if len({entry.filename for entry in entries}) < len(entries):
        raise WorkbookError(f"The file is damaged: two of its parts have one name. {_RESTORE}")


def _what_else(data: bytes) -> str:
    """Say what a file that is no zip seems to be."""
    if not data:
        return "The file is empty (0 bytes). Get another copy."
    if data.startswith(_OLE_SIGNATURE):
        if any(name.encode("utf-16-le") in data for name in ("EncryptedPackage", "EncryptionInfo")):
            return "The workbook is encrypted. Open it in Excel and save it with no password."
        return f"This is an old .xls workbook, or an encrypted one. {_SAVE_AS}"
    if data.startswith(b"%PDF"):
        kind = "a PDF"
    elif data[:200].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
        kind = "HTML or XML text"
    elif b"\0" not in data[:1000]:
        kind = "plain text, such as CSV"
    else:
        return "This is not an xlsx workbook, whatever its name: it is no zip file."
    return f"This is not an xlsx workbook, whatever its name: it is {kind}. {_SAVE_AS}"
