"""The Appliances and Load sheets: which load is simulated, and its peak."""

from xlcalc.functions.core.arguments import Number
from xlcalc.functions.data.appliances import COLUMNS
from xlcalc.solar.year import HOURS_IN_YEAR
from xlcalc.templates.kit import Book, Column, PlacedTable, Sheet, add_table, formatting, styles
from xlcalc.templates.kit.sheet import area
from xlcalc.templates.offgrid import records
from xlcalc.templates.parts import meter
from xlcalc.templates.parts.formulas import or_blank
from xlcalc.templates.parts.inputs import WINDOW
from xlcalc.templates.parts.messages import add_flag

LOAD = "_load_kw"
"""The ``load_kw`` argument of a simulation."""
_PRINTED_ROWS = 30
_VALID = {
    "watts": Number("watts", "What one draws while it is on", "W", 0),
    "count": Number("count", "Blank for one", "", 0),
    "hours": Number("hours", "Hours on in a day; blank for its whole window", "h", 0, 24),
    **WINDOW,
}


def add_appliances(book: Book) -> PlacedTable:
    """The range ``appliances``, with its header."""
    sheet = book.sheet(
        "Appliances",
        "What is used",
        "Replace the examples with a row for each appliance. Its hours a day are spread over the "
        "window from from_hour to to_hour, and a blank means always. A meter's export takes the "
        "place of the list.",
        (24, 8, 8, 8, 12, 10, 11, 11, 9, 16),
    )
    sheet.text('=_load_in_use&" "&_inverter_in_use', lines=3)
    formatting.restyle(sheet, sheet.row - 1, 1, bold=True, colour=styles.NAVY, fill=formatting.PALE)
    sheet.row += 1
    spare = [None] * (records.MOST_APPLIANCES - len(records.EXAMPLE_APPLIANCES))
    table = add_table(
        sheet,
        [
            Column(key, key, [*(row.get(key) for row in records.EXAMPLE_APPLIANCES), *spare],
                   valid=_VALID.get(key), style=styles.TEXT_INPUT if key == "name" else "")
            for key in COLUMNS
        ],
    )  # fmt: skip
    sheet.name("appliances", table.title_row, 1, table.rows + 1, len(COLUMNS))
    rows = area(table.first_row, 1, table.rows, len(COLUMNS), fixed=False)
    formatting.strike_out(sheet, rows, "_metered")
    sheet.cells.freeze_panes = area(table.first_row, 1, fixed=False)
    sheet.cells.print_area = area(1, 1, table.title_row + _PRINTED_ROWS, len(COLUMNS))
    return table


def add_load(book: Book, appliances: PlacedTable) -> PlacedTable:
    """Returns the appliances as the workings have them."""
    purpose = "Which load is simulated, and the inverter that its peak needs."
    sheet = book.sheet("Load", "The load", purpose, (28, *(11,) * 10), landscape=True)
    sheet.heading("Which load")
    meter.add_export_size(sheet)
    add_flag(sheet, "Hourly has a load", "=COUNT(load_kw)>0", "_on_hourly")
    add_flag(sheet, "The export is used", "=AND(_has_export,NOT(_on_hourly))", "_pasted")
    add_flag(sheet, "Metered hours", "=OR(_on_hourly,_pasted)", "_metered")
    annual = f"=SUM({LOAD})+ROWS({LOAD})*N(standby_kw)"
    sheet.figure("A year, with standby", annual, "kWh", name="_annual_kwh", format="#,##0")
    days = sheet.figure("Days in a year", 365)
    sheet.figure("A day", f"=_annual_kwh/{days}", "kWh", name="_daily_kwh", format="0.00")
    own = or_blank("load_xm", 'IF(AND(_metered,meter_xm<>""),meter_xm,1)')
    sheet.figure("X_m in use", own, name="_load_xm", format="0.0")
    _add_peak(sheet)
    sheet.end_printing()
    listed = _add_all_on(sheet, appliances)
    sheet.heading("Each hour [kW]")
    hours = f"=IF(_on_hourly,load_kw,IF(_pasted,{meter.PVMETER},PVAPPLIANCES(appliances)))"
    sheet.put_array(hours, sheet.row, 1, HOURS_IN_YEAR, 1)
    sheet.name(LOAD, sheet.row, 1, HOURS_IN_YEAR)
    return listed


def _add_peak(sheet: Sheet) -> None:
    sheet.heading("The peak, and the ratings that it needs")
    note = "An hour's mean hides short peaks. The meter's own X_m is used if it is higher."
    spike = sheet.figure("Peak over the highest hour", 2, "", note, name="_spike")
    metered = f"MAX({LOAD})*MAX({spike},_load_xm)"
    found = sheet.figure("Peak found", f"{{=IF(_metered,{metered},MAX(PVAPPLIANCES(_all_on)))}}",
                         "kW", format="0.00")  # fmt: skip
    sheet.figure("Peak load", or_blank("peak_load_kw", found), "kW", name="_peak_kw", format="0.00")
    steps = sheet.figure("Ratings are rounded up to", 0.1, "kW")

    def rounded(kw: str) -> str:
        return f"ROUND(ROUNDUP(ROUND({kw}/{steps},6),0)*{steps},6)"

    inverter = or_blank("inverter_limit_kw", rounded("_peak_kw*(1+inverter_margin)"))
    sheet.figure("Inverter", inverter, "kW", name="_inverter_kw")
    least = sheet.figure("Smallest generator sold", 1, "kW")
    note = "This design's, or else one that carries the peak load."
    tried = f"=IF(N(generator_kw)>0,generator_kw,MAX({rounded('_peak_kw')},{least}))"
    sheet.figure("Generator that Sizing tries", tried, "kW", note, name="_tried_kw")


def _add_all_on(sheet: Sheet, appliances: PlacedTable) -> PlacedTable:
    """Each appliance at full power in every hour that its window touches, for the peak."""

    def cell(key: str) -> str:
        return f"INDEX(appliances,{{row}},{COLUMNS.index(key) + 1})"

    def column(key: str, formula: str = "", style: str = "", name: str = "") -> Column:
        """It is blank past the list's end, since rows may be deleted."""
        content = formula or or_blank(cell(key))[1:]
        guarded = f'=IF({{row}}>ROWS(appliances),"",{content})'
        return Column(key, key, guarded, style=style, name=name)

    sheet.heading("The appliances, all on at once wherever their windows allow")
    start, end, watts, hours = map(cell, ("from_hour", "to_hour", "watts", "hours"))
    whole_day = f"AND(COUNT({start},{end})=2,{start}>{end},INT(N({start}))<=ROUNDUP(N({end}),0))"

    def rounded(hour: str, rounding: str) -> str:
        return f'IF(OR({hour}="",{whole_day}),"",IF(ISNUMBER({hour}),{rounding}({hour},0),{hour}))'

    table = add_table(
        sheet,
        [
            column("name", style=styles.LABEL),
            column("watts", f'IF({watts}="","",IF(AND({hours}<>"",{hours}=0),0,{watts}))',
                   name="_watts"),
            *map(column, ("count", "from_month", "to_month", "days")),
            column("from_hour", rounded(start, "ROUNDDOWN")),
            column("to_hour", rounded(end, "ROUNDUP")),
            Column("place", "Place", '=N({place-1})+IF({watts}="",0,1)'),
            Column("row", "Row of the list", range(2, appliances.rows + 2)),
        ],
    )  # fmt: skip
    timed = "+".join(f'({appliances.range(key)}<>"")' for key in ("hours", "from_hour", "to_hour"))
    always = f"{{=MAX(IF({timed}=0,{appliances.range('watts')}))}}"
    sheet.figure("Largest that is always on", always, "W", name="_always_on_watts")
    sheet.name("_all_on", table.title_row, 1, table.rows + 1, table.positions["to_hour"])
    return table
