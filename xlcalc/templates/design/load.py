"""The Load sheet: which load is simulated, how uneven it is, and what is added to it."""

from xlcalc.inputs.load.year import NEARLY_A_YEAR
from xlcalc.pv import homes
from xlcalc.pv.load import seasonal_factors
from xlcalc.solar.year import DAYS_IN_MONTH, HOURS_IN_YEAR, MONTH_NAMES
from xlcalc.templates.design.inputs.load import CUSTOM, METERED
from xlcalc.templates.kit import Book, Column, PlacedTable, Sheet, add_table, styles
from xlcalc.templates.kit.sheet import area
from xlcalc.templates.parts import meter, site
from xlcalc.templates.parts.formulas import cells, or_blank
from xlcalc.templates.parts.load import (
    HAS_BUSINESS_SHAPE,
    add_fraction_error,
    add_load_sources,
    add_swing_guess,
)
from xlcalc.templates.parts.messages import add_flag

LOAD = "_load_kw"
"""The ``load_kw`` argument of a simulation."""
PVLOAD = '1,"day",IF(_custom,load_weights,load_shape)'
"""The arguments that spread a day's kWh over its hours."""
HEAT_PUMP = f"{site.WEATHER},N(heat_kwh),_base_load"
"""The arguments that add a heat pump, and make a year of hours of any load."""
_KWH = "#,##0"


def add_load(book: Book, months: PlacedTable, hours: PlacedTable | None) -> None:
    """``hours`` is a portable design's table, which has the load's long columns."""
    sheet = book.sheet(
        "Load",
        "The load",
        "Each month's energy, and how it is spread over the hours.",
        (14, 13, 12, 12, 9, *(6,) * 24),
        label_span=2,
    )
    _add_choice(sheet)
    _add_realism(sheet)
    _add_errors(sheet)
    _add_months(sheet, months)
    _add_hours(sheet, hours)
    metered = "IF(_load_scale=1,load_kw,load_kw*_load_scale)"
    sheet.define("_base_load", f"IF(_pasted,_pasted_load,IF(_metered,{metered},_load))")
    sheet.define(LOAD, "IF(_added,_whole_load,_base_load)")
    sheet.define("_export_kw", 'IF(_exports_metered,IF(_pasted,_pasted_export,export_kw),"")')


def _add_choice(sheet: Sheet) -> None:
    sheet.heading("Which load")
    meter.add_export_size(sheet)
    on_hourly = f'AND(load_shape="{METERED}",COUNT(load_kw)>0)'
    add_flag(sheet, "The export is used", f"=AND(_has_export,NOT({on_hourly}))", "_pasted")
    add_flag(sheet, "Metered hours", f'=OR(_pasted,load_shape="{METERED}")', "_metered")
    add_flag(sheet, "Custom shape", f'=AND(NOT(_pasted),load_shape="{CUSTOM}")', "_custom")
    add_flag(sheet, "Twelve bills", "=COUNT(monthly_kwh)=12", "_all_billed")
    add_flag(sheet, "A car or a heat pump", "=N(car_kwh)+N(heat_kwh)>0", "_added")
    line = sheet.figure
    line("Sum of Hourly", "=SUM(load_kw)", "kWh", name="_metered_kwh", format=_KWH)
    line("Without bills", or_blank("annual_kwh", "IF(_metered,_metered_kwh,0)"), "kWh",
         "It is shared among the months.", name="_unbilled_kwh", format=_KWH)  # fmt: skip
    line("The year, as given", "=IF(_pasted,SUM(_pasted_load),SUM(_month_kwh))", "kWh",
         name="_base_kwh", format=_KWH)  # fmt: skip
    line("With what is added", "=IF(_added,SUM(_whole_load),_base_kwh)", "kWh",
         name="_annual_kwh", format=_KWH)  # fmt: skip
    exported = "=IF(_exports_metered,IF(_pasted,_pasted_exported_kwh,SUM(export_kw)),0)"
    line("The meter's exports", exported, "kWh", name="_metered_export_kwh", format=_KWH)
    line("Scale on Hourly", "=IF(_metered_kwh>0,ROUND(_base_kwh/_metered_kwh,12),0)", "",
         "Metered hours are scaled to the year's energy.", name="_load_scale",
         format="0.000")  # fmt: skip


def _add_realism(sheet: Sheet) -> None:
    sheet.heading("A real load is uneven, within the hour and through the year")
    line = sheet.figure
    year = line("Nearly a year", NEARLY_A_YEAR, "days")
    partly = f'=AND(_metered,NOT(_pasted),meter_days<>"",meter_days<{year})'
    add_flag(sheet, "The file shows less", partly, "_part_metered", "It is no surer than a bill.")
    source = "=IF(_part_metered,3,IF(_metered,1,IF(_all_billed,2,3)))"
    usual = add_load_sources(sheet, source, f"AND(NOT(_pasted),{HAS_BUSINESS_SHAPE})")
    own = 'AND(_metered,meter_xm<>"")'
    line("X_m in use", or_blank("load_xm", f"IF({own},meter_xm,{usual})"), name="_load_xm",
         format="0.0")  # fmt: skip

    of_home = add_swing_guess(sheet)
    shaped = f"AND(NOT({HAS_BUSINESS_SHAPE}),_unbilled_kwh<=_largest_home)"
    guess = f"=IF({shaped},{of_home},0)"
    guessed = line(
        "Guess from the climate", guess, "", "A business's use is taken as the same all year."
    )
    swing = f'=IF(OR(_metered,_all_billed),0,IF(winter_swing="",{guessed},winter_swing))'
    line("Winter swing in use", swing, name="_winter_swing", format="0.00")


def _add_errors(sheet: Sheet) -> None:
    """The errors are independent, so they add as squares. See docs/validation/homes.md."""

    def line(label: str, formula: str | float, note: str = "", name: str = "") -> str:
        return sheet.figure(label, formula, "", note, name=name, format="0.0%")

    sheet.heading("The solar fraction's likely error, either way")
    share = line("Car and heat pump", "=IF(_annual_kwh>0,1-_base_kwh/_annual_kwh,0)",
                 "Their share of the load.")  # fmt: skip
    modelled = line("Their likely error", homes.MODELLED_LOAD_ERROR, "Their hours are a model's.")
    spare = line("Output not used at once",
                 "=MAX(_year_generated_kwh-_year_direct_kwh,0)/_year_load_kwh",
                 "As a share of the load. A meter's error is no more than this.")  # fmt: skip
    hours_known = "AND(_metered,NOT(_part_metered),NOT(_exports_metered))"
    base = f"IF({hours_known},MIN(_source_error,{spare}),_source_error)"
    parts = f"SQRT(SUMSQ((1-{share})*{base},{share}*{modelled}))"
    line("From the load", f"=MIN({parts},_year_fraction/2)",
         "It is at most half of a small fraction.", "_load_error")  # fmt: skip
    add_fraction_error(sheet, "_year_load_kwh", "_load_error")


def _add_months(sheet: Sheet, months: PlacedTable) -> None:
    sheet.heading("Mean load [kW] in the hour from each time, unless it is metered")
    shape, first_hour = sheet.row, 6
    sheet.span(1, first_hour - 1, "Each hour's share of the day", styles.LABEL)
    for column in range(first_hour, first_hour + 24):
        sheet.put(shape, column, None, styles.FORMULA, "0.0%")
    sheet.put_array(f'=IF(_metered,"",INDEX(PVLOAD({PVLOAD}),1,0))', shape, first_hour, 1, 24)
    sheet.name("_day_shape", shape, first_hour, 1, 24)
    sheet.row += 1

    def of_hour(hour: int) -> Column:
        share = area(shape, first_hour + hour)
        load = f'=IF(_metered,"",{share}*{{kwh}}/{{days}})'
        return Column(f"h{hour}", f"{hour:02}:00", load, format="0.00")

    unbilled = "_unbilled_kwh*{weight}*{days}/SUMPRODUCT(_month_weights,_days)"
    energy = [or_blank(bill, unbilled) for bill in cells(months, "bill")]
    table = add_table(
        sheet,
        [
            Column("month", "Month", MONTH_NAMES, style=styles.LABEL),
            Column("days", "Days", DAYS_IN_MONTH.tolist(), name="_days"),
            Column("wave", "Of the swing", (seasonal_factors(1) - 1).tolist(), format="0.00"),
            Column("weight", "Season", "=1+_winter_swing*{wave}", format="0.00",
                   name="_month_weights"),
            Column("kwh", "kWh", energy, format=_KWH, name="_month_kwh"),
            *map(of_hour, range(24)),
        ],
    )  # fmt: skip
    sheet.name("_load", table.first_row, table.positions["h0"], 12, 24)


def _add_hours(sheet: Sheet, hours: PlacedTable | None) -> None:
    sheet.heading("The car, as an appliance")
    car = add_table(
        sheet,
        [
            Column("watts", "watts", ["=1000*car_kw"]),
            Column("hours", "hours", ["=N(car_kwh)/SUM(_days)/car_kw"], format="0.00"),
            Column("from", "from_hour", ["=car_from"]),
            Column("to", "to_hour", ["=car_until"]),
            Column("clock", "clock", ["=_clock"]),
        ],
    )
    sheet.name("_car", car.title_row, 1, 2, len(car.positions))
    sheet.end_printing()

    added = f"PVHEATPUMP({HEAT_PUMP})+IF(N(car_kwh)>0,PVAPPLIANCES(_car),0)"
    exports = f'=IF(AND(_pasted,_exports_metered),{meter.pvmeter("export_kw")},"")'
    series = (
        ("Exports on Meter", exports, "_pasted_export", "exports"),
        ("The load on Meter", f'=IF(_pasted,{meter.PVMETER},"")', "_pasted_load", "shape"),
        ("With what is added", f'=IF(_added,{added},"")', "_whole_load", "load"),
    )
    if hours:
        for _, formula, name, key in series:
            hours.sheet.store(formula, hours.first_row, hours.positions[key], HOURS_IN_YEAR)
            sheet.define(name, hours.range(key))
        return
    sheet.heading("Each hour [kW], where it is needed")
    for column, (title, formula, name, _) in enumerate(series, 1):
        sheet.put(sheet.row, column, title, styles.COLUMN)
        sheet.put_array(formula, sheet.row + 1, column, HOURS_IN_YEAR, 1)
        sheet.name(name, sheet.row + 1, column, HOURS_IN_YEAR)
    sheet.tall(28)
