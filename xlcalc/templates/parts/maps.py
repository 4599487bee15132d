"""A sizing map: a row for each of ``_map_arrays``, a column for each of ``_map_batteries``."""

from collections.abc import Callable
from dataclasses import dataclass

from openpyxl.styles import Border, Font, Side
from openpyxl.styles.differential import DifferentialStyle

from xlcalc.templates.kit import Column, Sheet, add_table, formatting, styles
from xlcalc.templates.kit.sheet import area

ROWS, COLUMNS = 15, 11
WIDTHS = (15, *(10.5,) * COLUMNS)
"""The columns of a sheet that holds maps."""


@dataclass(frozen=True)
class SizingMap:
    """Where a grid's values start. Its arrays lie in column A, and its batteries above it."""

    sheet: Sheet
    top: int

    def cells(self) -> str:
        """The values' address on their own sheet."""
        return area(self.top, 2, ROWS, COLUMNS, fixed=False)

    def cell(self, row: int, column: int) -> str:
        """One value's address for any sheet, which can be copied across a grid."""
        return self.sheet.reference(self.top + row, column + 2).replace("$", "")

    def sizes(self, row: int = 0, column: int = 0) -> tuple[str, str]:
        """A cell's array and battery, as references that can be copied across the grid."""
        return f"$A{self.top + row}", area(self.top - 1, 2 + column)[1:]

    def name(self, name: str) -> None:
        """Name the values."""
        self.sheet.name(name, self.top, 2, ROWS, COLUMNS)

    def fill(self, formula: str) -> None:
        """Give the values one array formula."""
        self.sheet.put_array(formula, self.top, 2, ROWS, COLUMNS)

    def fill_each(self, formula: Callable[[int, int], str]) -> None:
        """Give each value the formula for its row and column."""
        for row in range(ROWS):
            for column in range(COLUMNS):
                self.sheet.cells.cell(self.top + row, column + 2, formula(row, column))

    def bold_where(self, test: str) -> None:
        """Embolden the values that pass a comparison, such as ">=target"."""
        first = f"B{self.top}"
        bold = DifferentialStyle(font=Font(bold=True))
        formatting.where(self.sheet, self.cells(), f"AND(ISNUMBER({first}),{first}{test})", bold)

    def mark_design(self) -> None:
        """Put a box round this design."""
        array, battery = self.sizes()
        line = Side("thin", color="000000")
        box = DifferentialStyle(font=Font(u="single"), border=Border(line, line, line, line))
        here = f"AND({array}=_array_kw,{battery}=_battery_kwh)"
        formatting.where(self.sheet, self.cells(), here, box)


def add_map(sheet: Sheet, title: str, format: str) -> SizingMap:
    """An empty map under a heading."""
    sheet.heading(title)
    sheet.put(sheet.row, 1, "", styles.COLUMN)
    sheet.span(2, COLUMNS + 1, "Battery [kWh]", styles.COLUMN)
    formatting.restyle(sheet, sheet.row, 2, align="center")
    grid = SizingMap(sheet, sheet.row + 2)
    sheet.put(grid.top - 1, 1, "Array [kW]", styles.COLUMN)
    for column in range(COLUMNS):
        sheet.put(grid.top - 1, column + 2, f"=INDEX(_map_batteries,{column + 1})", styles.COLUMN)
    for row in range(ROWS):
        sheet.put(grid.top + row, 1, f"=INDEX(_map_arrays,{row + 1})", styles.COLUMN)
        for column in range(COLUMNS):
            sheet.put(grid.top + row, column + 2, None, styles.FORMULA, format)
    sheet.row = grid.top + ROWS
    return grid


def on_map(name: str) -> str:
    """A formula for this design's value on a named map."""
    return f"INDEX({name},MAX(_array_at,1),_battery_at+1)"


def add_axes(sheet: Sheet) -> None:
    """This design's sizes take the place of the nearest steps, so that it is on the maps.

    They follow ``_array_step``, ``_array_at`` and the battery's two.
    """

    def sizes(part: str, chosen: str) -> str:
        return f"=IF({{step}}=_{part}_at,{chosen},ROUND({{step}}*_{part}_step,6))"

    sheet.heading("The maps' sizes")
    arrays = add_table(
        sheet,
        [
            Column("step", "Step", range(1, ROWS + 1)),
            Column("kw", "Array", sizes("array", "_array_kw"), "kW", name="_map_arrays"),
        ],
    )
    batteries = [
        Column("step", "Step", range(COLUMNS)),
        Column("kwh", "Battery", sizes("battery", "_battery_kwh"), "kWh", name="_map_batteries"),
    ]
    add_table(sheet, batteries, first_column=4, beside=arrays)
