"""One worksheet, written row by row. A single value takes a line: label, value, unit, note."""

import math
from collections.abc import Sequence
from typing import Any

from openpyxl.cell import Cell
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet

from xlcalc.functions.core.arguments import Argument
from xlcalc.hosts.portable import called_in
from xlcalc.templates.kit import styles
from xlcalc.templates.kit.validation import validation_for
from xlcalc.workbooks.addresses import Area, parse_area, quote_sheet

LINE_HEIGHT = 13.5
"""[points]."""


def area(row: int, column: int, rows: int = 1, columns: int = 1, *, fixed: bool = True) -> str:
    """An address such as ``$B$4:$B$15``."""
    mark = "$" if fixed else ""
    first = f"{mark}{get_column_letter(column)}{mark}{row}"
    last = f"{mark}{get_column_letter(column + columns - 1)}{mark}{row + rows - 1}"
    return first if first == last else f"{first}:{last}"


class Sheet:
    """``row`` is the next free row. ``cells`` is the openpyxl sheet, for all that the kit lacks.

    A line's label spans the first ``label_span`` columns, and its note runs to the last column.
    """

    def __init__(self, cells: Worksheet, widths: Sequence[float], label_span: int) -> None:
        self.cells, self.label_span = cells, label_span
        self.widths: tuple[float, ...] = ()
        self.row = 1
        self.stores_calls = False
        """Whether a call goes into ``stored``, and its cells are left for ``fill`` to write."""
        self.stored: list[tuple[Area, str]] = []
        self.warning_row = 2
        """A paragraph across the sheet, which gives way to a warning if the add-in is missing."""
        self.widen(widths)

    def widen(self, widths: Sequence[float]) -> None:
        """Add columns on the right."""
        for column, width in enumerate(widths, len(self.widths) + 1):
            self.cells.column_dimensions[get_column_letter(column)].width = width
        self.widths = (*self.widths, *widths)

    def put(self, row: int, column: int, value: Any, style: str, format: str = "") -> Cell:
        """Write one cell. Text that starts with "=" is a formula, and with "{=" an array one."""
        if self._is_stored(value):
            self.store(value[1:-1] if value.startswith("{") else value, row, column)
            value = None
        elif isinstance(value, str) and value.startswith("{="):
            value = ArrayFormula(area(row, column, fixed=False), value[1:-1])
        if value == "":
            value = None  # empty text isn't blank
        cell = self.cells.cell(row, column, value)
        assert isinstance(cell, Cell)
        cell.style = style
        if isinstance(value, bool):
            cell.number_format = styles.TRUE_OR_FALSE
        elif format:
            cell.number_format = format
        return cell

    def put_array(self, formula: str, row: int, column: int, rows: int, columns: int) -> None:
        """Give a range one array formula, such as a call that returns a table. Styles stay."""
        for cells in self.cells.iter_rows(row, row + rows - 1, column, column + columns - 1):
            for cell in cells:
                cell.value = None
        if self._is_stored(formula):
            self.store(formula, row, column, rows, columns)
        else:
            covered = area(row, column, rows, columns, fixed=False)
            self.cells.cell(row, column).value = ArrayFormula(covered, formula)

    def _is_stored(self, value: object) -> bool:
        is_formula = isinstance(value, str) and value.startswith(("=", "{="))
        return self.stores_calls and is_formula and bool(called_in([str(value)]))

    def store(self, formula: str, row: int, column: int, rows: int = 1, columns: int = 1) -> None:
        """List a formula that ``fill`` computes for some cells, instead of writing it in them."""
        cells = Area(self.cells.title, row, column, row + rows - 1, column + columns - 1)
        self.stored.append((cells, formula))

    def reference(self, row: int, column: int, rows: int = 1, columns: int = 1) -> str:
        """An address with this sheet's name, for a formula anywhere."""
        title = self.cells.title
        prefix = title if title.isalpha() and len(title) > 3 else quote_sheetname(title)
        return f"{prefix}!{area(row, column, rows, columns)}"

    def name(self, name: str, row: int, column: int, rows: int = 1, columns: int = 1) -> None:
        """Define a name. One that starts with "_" is neither an input nor an output."""
        self.define(name, self.reference(row, column, rows, columns))

    def define(self, name: str, formula: str) -> None:
        """Name a formula, less its "=", such as one that chooses between two ranges.

        That keeps a call within the 255 characters that VBA can enter as an array formula.
        """
        names = self.cells.parent.defined_names  # type: ignore[union-attr]
        assert name not in names, f"{name} is defined twice"
        names[name] = DefinedName(name, attr_text=formula)

    def cells_of(self, name: str) -> list[str]:
        """The address of each cell of a named column, on any sheet."""
        found = parse_area(self.cells.parent.defined_names[name].attr_text)  # type: ignore[union-attr]
        assert found is not None
        return [f"{quote_sheet(on)}!{area(row, column)}" for on, row, column in found.addresses()]

    def validate(self, argument: Argument, row: int, column: int, rows: int = 1) -> None:
        """Hold input cells to an argument's range."""
        if rule := validation_for(argument, area(row, column, fixed=False)):
            rule.add(area(row, column, rows, fixed=False))
            self.cells.add_data_validation(rule)

    def span(self, first: int, last: int, text: str, style: str, lines: int = 0) -> None:
        """Text across columns of the current row, which is made tall enough for it."""
        for column in range(first, last + 1):
            self.put(self.row, column, text if column == first else None, style)
        if last > first:
            self.cells.merge_cells(area(self.row, first, 1, last - first + 1, fixed=False))
        if not lines and not text.startswith(("=", "{=")):
            per_line = sum(self.widths[first - 1 : last]) * (1.15 if style == styles.NOTE else 1.05)
            lines = math.ceil(len(text) / per_line)
        self.tall(lines * LINE_HEIGHT + 2)

    def tall(self, points: float) -> None:
        """Make the current row at least this tall."""
        dimension = self.cells.row_dimensions[self.row]
        dimension.height = max(dimension.height or 15, points)

    def end_printing(self, columns: int = 0) -> None:
        """Print only the rows so far, and only the first ``columns`` if that is given."""
        self.cells.print_area = area(1, 1, self.row - 1, columns or len(self.widths))

    def heading(self, text: str, *, new_page: bool = False) -> None:
        """Start a section, after a blank row."""
        if new_page:
            self.cells.row_breaks.append(Break(self.row))
        self.row += 1
        for column in range(1, len(self.widths) + 1):
            self.put(self.row, column, text if column == 1 else None, styles.HEADING)
        self.tall(18)
        self.row += 1

    def text(self, text: str, *, lines: int = 0, name: str = "") -> None:
        """A paragraph. For a formula that gives text, say how many ``lines`` to leave room for."""
        self.span(1, len(self.widths), text, styles.TEXT, lines)
        if name:
            self.name(name, self.row, 1)
        self.row += 1

    def remark(self, label: str, text: str, *, lines: int = 0, name: str = "") -> None:
        """A label, and beside it a paragraph or a formula that gives text."""
        self.span(1, self.label_span, label, styles.LABEL)
        self.span(self.label_span + 1, len(self.widths), text, styles.LABEL, lines)
        if name:
            self.name(name, self.row, self.label_span + 1)
        self.row += 1

    def figure(
        self,
        label: str,
        value: Any,
        unit: str = "",
        note: str = "",
        *,
        name: str = "",
        format: str = "General",
        style: str = "",
    ) -> str:
        """A line for one formula or constant. Returns its name, or else its address."""
        row, column = self.row, self.label_span + 1
        computed = isinstance(value, str) and value.startswith(("=", "{="))
        self.span(1, self.label_span, label, styles.LABEL)
        style = style or (styles.FORMULA if computed else styles.CONSTANT)
        self.put(row, column, value, style, format)
        self._unit_and_note(column + 1, unit, note)
        self.tall(30 if style == styles.HEADLINE else 0)
        if name:
            self.name(name, row, column)
        self.row += 1
        return name or self.reference(row, column)

    def input(
        self, argument: Argument, label: str, value: Any, note: str = "", format: str = "General"
    ) -> None:
        """A line for an input, named and validated as ``argument``: label, name, value, unit, note.

        The name lies left of the value, so that a run of lines is a ``settings`` table. It takes
        the last column of the label's span.
        """
        row, column = self.row, self.label_span + 1
        self.span(1, self.label_span - 1, label, styles.LABEL)
        self.put(row, column - 1, argument.name, styles.NOTE)
        self.put(row, column, value, styles.INPUT, format)
        self._unit_and_note(column + 1, argument.unit or "-", note or f"{argument.help}.")
        self.name(argument.name, row, column)
        self.validate(argument, row, column)
        self.row += 1

    def text_input(self, name: str, label: str, text: str, lines: int = 1) -> None:
        """A line for free text that ``fill`` can set, such as a file's name or notes on it."""
        self.span(1, self.label_span - 1, label, styles.LABEL)
        self.put(self.row, self.label_span, name, styles.NOTE)
        self.span(self.label_span + 1, len(self.widths), text, styles.TEXT_INPUT, lines)
        self.name(name, self.row, self.label_span + 1)
        self.row += 1

    def _unit_and_note(self, column: int, unit: str, note: str) -> None:
        self.put(self.row, column, unit, styles.NOTE)
        if column < len(self.widths):
            self.span(column + 1, len(self.widths), note, styles.NOTE)
