"""The Results sheet."""

from xlcalc.templates.kit import Book, Chart, PlacedTable, Sheet, add_charts, show_verdict, styles
from xlcalc.templates.kit.cautions import show_cautions
from xlcalc.templates.months import PLANE, on_one_page

_DAY = "latitude,_month,_clearness,slope,azimuth,critical,albedo,{},profile"
_WHOLE_HOURS, _IN_STEPS = _DAY.format(0), _DAY.format("intervals")
WHY = (
    '=IF(ISERROR(_clearness),XLCALCWHY("SKYCLEARNESS",latitude,month,_ghi),'
    f'XLCALCWHY("UTILDAILY",{_IN_STEPS}))'
)
"""The weather is asked first, since a refusal there reaches the rest only as an error value."""
_COLOURS = (styles.SERIES_COLOURS[0], styles.RULE)


def add_results(book: Book, usable: PlacedTable, collector: PlacedTable) -> None:
    sheet = book.sheet(
        "Results",
        "Results",
        "How much light arrives above the critical level, and what the collector gains.",
        (30, 15, 13, 48),
    )
    on_one_page(sheet)
    _add_month(sheet, usable)
    _add_year(sheet, collector)


def _add_month(sheet: Sheet, usable: PlacedTable) -> None:
    sheet.heading("The worked month")
    line = sheet.figure
    line("Daily utilizability", f"=UTILDAILY({_WHOLE_HOURS})", "of the light",
         '="In "&_month_name&", above "&critical&" W/m²"&IF(AND(MIN(profile)=1,MAX(profile)=1),'
         '"."," times each hour\'s factor.")',
         name="daily_phi", format="0.000", style=styles.HEADLINE)  # fmt: skip
    for key in ("huget", "odegard"):
        line(f"By {key.title()}'s method", f'=IF(_reach>0,_{key}_phi,"no whole hour")',
             "of the light", name=f"{key}_phi", format="0.000")  # fmt: skip
    line("By Clark's, from sunrise to sunset", f"=UTILDAILY({_IN_STEPS})", "of the light",
         "The three above take whole hours. Prefer this if it differs.", name="full_day_phi",
         format="0.000")  # fmt: skip
    line("Time above the level", f"=UTILRUNHOURS({_WHOLE_HOURS})", "h/day",
         "In whole hours of sun.", name="hours_above", format="0.0")  # fmt: skip
    sheet.remark("Weather", '=weather_source&""')
    sheet.remark("Plane", f"={PLANE}")
    show_verdict(sheet)
    show_cautions(sheet, lines=4)
    add_charts(
        sheet,
        Chart("stacked", "The mean day's light on the plane", usable, "hour", ["usable", "lost"],
              "Solar hour", "Irradiance [W/m²]", y_format="0", colours=_COLOURS),
        rows=14,
    )  # fmt: skip


def _add_year(sheet: Sheet, collector: PlacedTable) -> None:
    sheet.heading("The collector's year")
    line, cells = sheet.figure, collector.range
    line("Heat gained", f"=SUM({cells('heat')})", "kWh",
         '="From "&collector_area&" m², with the inlet at "&inlet_temperature&" °C."',
         name="heat_kwh", format="#,##0", style=styles.HEADLINE)  # fmt: skip
    line("Efficiency", f"=IF(heat_kwh>0,heat_kwh/(heat_kwh+SUM({cells('lost')})),0)",
         "of the light", name="collector_efficiency", format="0.0%")  # fmt: skip
    line("Pump energy", f"=SUM({cells('pump')})", "kWh", name="pump_kwh", format="#,##0")
    collector_inputs = "optical_efficiency,loss_coefficient,inlet_temperature,temperature"
    level = f'XLCALCWHY("UTILCRITICAL",{collector_inputs})'
    year = f"latitude,{cells('number')},{cells('clearness')},slope,azimuth,{cells('critical')}"
    weather = f'XLCALCWHY("SKYCLEARNESS",latitude,{cells("number")},daily_ghi)'
    gain = f'XLCALCWHY("UTILGAIN",{year},optical_efficiency,albedo,intervals)'
    method = f"=IF(ISERROR(SUM({cells('clearness')})),{weather},{gain})"
    sheet.remark("Is the collector in its range?", f"={level}", lines=2, name="collector_cautions")
    sheet.remark("Is the method, in every month?", method, lines=4, name="year_cautions")
    add_charts(
        sheet,
        Chart("stacked", "The light on the collector, by month", collector, "month",
              ["heat", "lost"], y_title="Energy [kWh]", y_format="#,##0", colours=_COLOURS),
        rows=14,
    )  # fmt: skip
