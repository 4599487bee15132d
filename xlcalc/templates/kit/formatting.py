"""Colours, number formats and conditional formatting, beyond the named styles."""

from copy import copy

from openpyxl.formatting.rule import ColorScaleRule, Rule
from openpyxl.styles import Border, Font, PatternFill, Side
from openpyxl.styles.differential import DifferentialStyle

from xlcalc.templates.kit.sheet import Sheet

SUN, BATTERY, GRID, ARRAY, CHARGE = "F2B134", "3A86C8", "C3C9D1", "D55E00", "1F3A5F"
PALE, FADED, ALERT, STORED = "E8EDF4", "A0A6AD", "A4161A", "F4F4F4"
GAIN, LOSS, _BLUE, _WHITE = "7CC49A", "F0A58F", "7FB5E0", "FFFFFF"
HOUR_LABELS = tuple(f"{hour:02}:00–{hour + 1:02}:00" for hour in range(24))
MONEY = "#,##0;-#,##0;0"


def restyle(
    sheet: Sheet,
    row: int,
    column: int,
    *,
    size: float = 0,
    bold: bool = False,
    colour: str = "",
    fill: str = "",
    align: str = "",
    vertical: str = "",
    indent: int = 0,
) -> None:
    """Change some of one cell's formatting, and keep the rest of its style."""
    cell = sheet.cells.cell(row, column)
    font, alignment = copy(cell.font), copy(cell.alignment)
    cell.font = Font(font.name, size or font.sz, bold or font.b, color=colour or font.color)
    alignment.horizontal = align or alignment.horizontal
    alignment.vertical = vertical or alignment.vertical
    if indent:
        alignment.horizontal, alignment.indent = align or "left", indent
    cell.alignment = alignment  # type: ignore[assignment]
    if fill:
        cell.fill = PatternFill("solid", start_color=fill, end_color=fill)


def where(sheet: Sheet, cells: str, condition: str, look: DifferentialStyle) -> None:
    """Give cells a look where a formula, written for the first of them, is true."""
    sheet.cells.conditional_formatting.add(cells, Rule("expression", formula=[condition], dxf=look))


def strike_out(sheet: Sheet, cells: str, condition: str) -> None:
    """Show that inputs are not in use."""
    where(sheet, cells, condition, DifferentialStyle(font=Font(color=FADED, strike=True)))


def fade(sheet: Sheet, cells: str, condition: str, colour: str = FADED) -> None:
    """Play down cells that don't count."""
    where(sheet, cells, condition, DifferentialStyle(font=Font(color=colour)))


def hide(sheet: Sheet, cells: str, condition: str) -> None:
    """Leave white the rows of a table that aren't in use, so that no dead row is printed."""
    blank = DifferentialStyle(
        font=Font(color=_WHITE),
        fill=PatternFill("solid", start_color=_WHITE, end_color=_WHITE),
        border=Border(bottom=Side("thin", color=_WHITE)),
    )
    where(sheet, cells, condition, blank)


def shade_blue(sheet: Sheet, cells: str, most: str) -> None:
    """From white for the least to blue for the value of the formula ``most``."""
    scale = ColorScaleRule("min", None, _WHITE, end_type="formula", end_value=most, end_color=_BLUE)
    sheet.cells.conditional_formatting.add(cells, scale)


def shade_gains(sheet: Sheet, cells: str, span: str) -> None:
    """Red for a loss and green for a gain, deepest at the value of the formula ``span``."""
    scale = ColorScaleRule("formula", f"-{span}", LOSS, "num", 0, _WHITE, "formula", span, GAIN)
    sheet.cells.conditional_formatting.add(cells, scale)
