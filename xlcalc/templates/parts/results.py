"""The frame of a Results sheet, whose named cells are the workbook's outputs."""

from openpyxl.styles import Font
from openpyxl.styles.differential import DifferentialStyle

from xlcalc.templates.kit import Book, Sheet, formatting, show_verdict, styles
from xlcalc.templates.kit.cautions import ROOM_FOR_ALL, show_cautions
from xlcalc.templates.kit.sheet import area


def add_results_sheet(book: Book) -> Sheet:
    """The sheet, headed by ``_headline``, the master check and the output ``cautions``."""
    sheet = book.sheet(
        "Results",
        "Results",
        "The design's figures. The grey names are the outputs that xlcalc reports.",
        (31, 14, 14, 14, 14, 14, 14),
    )
    sheet.text("=_headline", lines=2)
    formatting.restyle(sheet, sheet.row - 1, 1, bold=True, colour=styles.NAVY, fill=formatting.PALE)
    show_verdict(sheet)
    show_cautions(sheet, ROOM_FOR_ALL)
    alert = DifferentialStyle(font=Font(color=formatting.ALERT))
    formatting.where(sheet, area(sheet.row - 1, 2, fixed=False), '_cautions<>""', alert)
    return sheet


def add_output(sheet: Sheet, label: str, name: str, formula: str, unit: str, format: str) -> None:
    """A line for a named output."""
    sheet.figure(label, formula, unit, name, name=name, format=format, style=styles.RESULT)


def add_sources(sheet: Sheet, load: str) -> None:
    """The outputs that say which weather and load are used. ``load`` is a formula."""
    sheet.heading("What it rests on")
    sheet.remark("Weather", "=_weather_in_use", lines=4, name="weather_used")
    sheet.remark("Load", load, lines=5, name="load_used")
