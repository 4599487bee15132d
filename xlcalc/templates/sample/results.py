"""The sample's Results sheet."""

from xlcalc.templates.kit import Book, Chart, PlacedTable, add_charts, show_verdict, styles
from xlcalc.templates.kit.cautions import show_cautions


def add_results(book: Book, year: PlacedTable, energy: PlacedTable) -> None:
    sheet = book.sheet(
        "Results",
        "Results",
        "How much of the load the array and the battery meet.",
        (36, 15, 11, 40),
    )
    sheet.cells.page_setup.fitToHeight = 1
    sheet.heading("The year")
    line, load = sheet.figure, f"SUM({year.range('load')})"
    line(
        "Solar fraction",
        f"=SUM({year.range('met_kwh')})/{load}",
        "of the load",
        "With the battery. Months weigh by their energy.",
        name="solar_fraction",
        format="0.0%",
        style=styles.HEADLINE,
    )
    line(
        "Solar fraction with no battery",
        f"=SUM({year.range('direct_kwh')})/{load}",
        "of the load",
        "What is used as it is generated.",
        name="direct_fraction",
        format="0.0%",
        style=styles.HEADLINE,
    )
    line("Load", f"={load}", "kWh", name="annual_load_kwh", format="#,##0")
    line("Not met", f"=SUM({year.range('unmet_kwh')})", "kWh", "Bought, or gone without.",
         name="unmet_kwh", format="#,##0")  # fmt: skip
    sheet.remark("Weather", '=weather_source&""')
    sheet.remark("System", '=array_kw&" kW at a slope of "&slope&"°, azimuth "&azimuth&", with "'
                 '&N(battery_kwh)&" kWh of battery"')  # fmt: skip
    show_verdict(sheet)
    show_cautions(sheet, lines=6)
    add_charts(
        sheet,
        Chart("stacked", "Solar fraction by month", year, "month", ["direct", "gain"],
              y_title="Share of the load", y_format="0%", y_max=1),
        rows=15,
    )  # fmt: skip

    sheet.heading("The worked month")
    line("Month", "=INDEX(_month_labels,_month)")
    line(
        "Solar fraction",
        "=_with",
        "of the load",
        name="month_fraction",
        format="0.0%",
        style=styles.RESULT,
    )
    line(
        "Solar fraction with no battery",
        "=_without",
        "of the load",
        name="month_direct_fraction",
        format="0.0%",
        style=styles.RESULT,
    )
    add_charts(
        sheet,
        Chart("stacked", "The mean day", energy, "hour", ["direct", "surplus"], "Solar hour",
              "Mean power [kW]", lines=["load"]),
        rows=15,
    )  # fmt: skip
