"""The Results sheet."""

from collections.abc import Mapping

from xlcalc.templates.kit import (
    Book,
    Chart,
    Column,
    PlacedTable,
    Sheet,
    add_charts,
    add_table,
    show_verdict,
    styles,
)
from xlcalc.templates.kit.cautions import show_cautions
from xlcalc.templates.months import PLANE, on_one_page
from xlcalc.templates.sky.day import SHOWN
from xlcalc.templates.sky.subjects import MODELS, MOUNTS, Subject
from xlcalc.templates.sky.year import annual


def add_results(book: Book, skies: PlacedTable, mounts: PlacedTable, year: PlacedTable) -> None:
    sheet = book.sheet(
        "Results",
        "Results",
        "The year's light on the plane, by each sky model and on each tracker.",
        (24, 14, 14, 12, 14, 46),
    )
    on_one_page(sheet)
    sheet.heading("The year")
    line = sheet.figure
    line("On the fixed plane", annual(year, "fixed"), "kWh/m²", '="By the "&model&" model."',
         name="plane_irradiation", format="#,##0", style=styles.HEADLINE)  # fmt: skip
    line("On the horizontal", annual(year, "ghi"), "kWh/m²", name="horizontal_irradiation",
         format="#,##0")  # fmt: skip
    sheet.remark("Weather", '=weather_source&""')
    sheet.remark("Plane", f"={PLANE}")
    sheet.remark("Day shown", f"={SHOWN}")
    show_verdict(sheet)
    show_cautions(sheet, lines=4)
    _compare(sheet, "The six sky models, on the fixed plane", MODELS, skies, year)
    _compare(sheet, '="The trackers, under the "&model&" sky"', MOUNTS, mounts, year)


def _compare(
    sheet: Sheet, heading: str, subjects: Mapping[str, Subject], day: PlacedTable, year: PlacedTable
) -> None:
    """A table and a chart of the subjects, each against the first."""
    sheet.heading(heading)
    titles = [subject.title for subject in subjects.values()]
    first = next(iter(subjects))

    def gain(key: str) -> Column:
        base = f"_{first}_{key}"
        formula = f"=IF({base}>0,{{{key}}}/{base}-1,0)"
        return Column(f"{key}_gain", f"Over {first}", formula, format='+0.0%;-0.0%;"–"')

    table = add_table(
        sheet,
        [
            Column("title", "", titles, style=styles.LABEL),
            Column("year", "The year", [annual(year, key) for key in subjects], "kWh/m²",
                   format="#,##0", style=styles.RESULT),
            gain("year"),
            Column("day", "Day shown", [f"=SUM({day.range(key)})/_kilo" for key in subjects],
                   "kWh/m²", format="0.00"),
            gain("day"),
            Column("idea", "", [subject.idea for subject in subjects.values()], style=styles.NOTE),
        ],
    )  # fmt: skip
    for key in ("year", "day"):
        sheet.name(f"_{first}_{key}", table.first_row, table.positions[key])
    for row, key in enumerate(subjects, table.first_row):
        if key != "fixed":
            sheet.name(f"{key}_irradiation", row, table.positions["year"])
    add_charts(
        sheet,
        Chart("bar", f"The year's gain over {first}", table, "title", ["year_gain"],
              y_format="0%", signed=True),
        rows=12,
    )  # fmt: skip
