"""Tables, in which each column is one formula, or one list of inputs or constants."""

import math
import re
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from openpyxl.styles import Alignment
from openpyxl.utils import get_column_letter

from xlcalc.functions.core.arguments import Argument
from xlcalc.templates.kit import formatting, styles
from xlcalc.templates.kit.sheet import Sheet, area

_FIELD = re.compile(r"\{([a-z_]\w*)(-1)?\}")


@dataclass(frozen=True)
class Column:
    """``content`` is a list of values, or one formula for every row.

    In the formula, ``{key}`` is this row's cell of the column with that key, and ``{key-1}`` the
    cell above it.
    """

    key: str
    title: str
    content: str | Sequence[Any]
    unit: str = ""
    note: str = ""
    """A line under the unit, such as an equation's number."""
    _: KW_ONLY
    format: str = "General"
    name: str = ""
    """A defined name for the column's cells."""
    input: Argument | None = None
    """Makes the cells inputs, named and validated as this argument."""
    valid: Argument | None = None
    """Only validates them, in an input that is the whole table."""
    style: str = ""
    stored: bool = False
    """Whether a workbook that stores its calls' results stores this column's too."""


@dataclass(frozen=True)
class PlacedTable:
    """Where a table lies."""

    sheet: Sheet
    title_row: int
    first_row: int
    rows: int
    positions: dict[str, int]

    def range(self, key: str, last_key: str = "") -> str:
        """The address of a column's cells, or of the columns from ``key`` to ``last_key``."""
        first = self.positions[key]
        width = self.positions[last_key or key] - first + 1
        return self.sheet.reference(self.first_row, first, self.rows, width)

    def cell(self, key: str, index: int) -> str:
        """The address of one cell; ``index`` counts rows from 0."""
        return self.sheet.reference(self.first_row + index, self.positions[key])

    def fill(self, formula: str, key: str, last_key: str = "", *, header: bool = False) -> None:
        """Give some columns one array formula. With ``header``, it starts a row above them."""
        first = self.positions[key]
        width = self.positions[last_key or key] - first + 1
        self.sheet.put_array(formula, self.first_row - header, first, self.rows + header, width)

    def hide_rows(self, key: str, test: str) -> None:
        """Leave white each row whose cell under ``key`` passes a test, such as '=""'."""
        rows = area(self.first_row, 1, self.rows, len(self.positions), fixed=False)
        first = area(self.first_row, self.positions[key], fixed=False)
        formatting.hide(self.sheet, rows, f"${first}{test}")

    def beside(self, key: str) -> list[str]:
        """The content for another table's column that repeats this one."""
        letter = get_column_letter(self.positions[key])
        prefix = self.range(key).partition("!")[0]
        return [f"={prefix}!{letter}{self.first_row + i}" for i in range(self.rows)]


def add_table(
    sheet: Sheet,
    columns: Sequence[Column],
    rows: int = 0,
    *,
    first_column: int = 1,
    spare_rows: int = 0,
    beside: PlacedTable | None = None,
) -> PlacedTable:
    """Write a table at the sheet's next row. ``rows`` is needed only if no column is a list.

    ``spare_rows`` are left between the header and the first row, as for starting values. A table
    that is ``beside`` another starts on that one's row.
    """
    rows = rows or next(len(c.content) for c in columns if not isinstance(c.content, str))
    positions = {column.key: at for at, column in enumerate(columns, first_column)}
    next_row = sheet.row
    title_row = sheet.row = beside.title_row if beside else sheet.row
    _write_header(sheet, columns, positions)
    sheet.row += spare_rows
    table = PlacedTable(sheet, title_row, sheet.row, rows, positions)
    for column in columns:
        _write_column(table, column)
    sheet.row = max(sheet.row + rows, next_row)
    return table


def _is_labels(column: Column) -> bool:
    return column.style in (styles.LABEL, styles.NOTE)


def _write_header(sheet: Sheet, columns: Sequence[Column], positions: dict[str, int]) -> None:
    lines = [
        ([c.title for c in columns], styles.COLUMN),
        ([c.unit for c in columns], styles.COLUMN_NOTE),
        ([c.note for c in columns], styles.COLUMN_NOTE),
    ]
    for texts, style in lines:
        if not any(texts):
            continue
        for column, text in zip(columns, texts, strict=True):
            at = positions[column.key]
            cell = sheet.put(sheet.row, at, text, style)
            if _is_labels(column):
                indent = int(column.style == styles.NOTE)
                cell.alignment = Alignment("left", "center", wrap_text=True, indent=indent)
            if not text.startswith("="):
                sheet.tall(13.5 * math.ceil(len(text) / sheet.widths[at - 1]) + 2)
        sheet.row += 1


def _write_column(table: PlacedTable, column: Column) -> None:
    sheet, at = table.sheet, table.positions[column.key]
    content = column.content
    values = [content] * table.rows if isinstance(content, str) else list(content)
    for row, value in zip(range(table.first_row, sheet.row + table.rows), values, strict=True):
        computed = isinstance(value, str) and value.startswith(("=", "{="))
        plain = styles.FORMULA if computed else styles.CONSTANT
        style = column.style or (styles.INPUT if column.input or column.valid else plain)
        if computed:
            value = _resolve(value, row, table)
        if column.stored and sheet.stores_calls:
            sheet.store(value, row, at)
            value = None
        sheet.put(row, at, value, style, column.format)
    if argument := column.input or column.valid:
        sheet.validate(argument, table.first_row, at, table.rows)
    if name := column.name or (column.input.name if column.input else ""):
        sheet.name(name, table.first_row, at, table.rows)


def _resolve(formula: str, row: int, table: PlacedTable) -> str:
    def address(field: re.Match[str]) -> str:
        return f"${get_column_letter(table.positions[field[1]])}{row - bool(field[2])}"

    return _FIELD.sub(address, formula)
