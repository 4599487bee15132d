"""The Model sheet: the place, the roof, the load and the constants that the method is given."""

from dataclasses import replace
from typing import Any

from xlcalc.functions.common.settings import SETTINGS
from xlcalc.functions.core.arguments import COMPASS
from xlcalc.functions.data.loads import SHAPES
from xlcalc.hosts.tracing import cell
from xlcalc.inputs.sites.uncertainty import GRID_BY_LATITUDE, TYPICAL_YEAR
from xlcalc.pv import homes
from xlcalc.pv.estimate import TEMPERATE, TROPICAL, Adjustments
from xlcalc.pv.load import seasonal_factors
from xlcalc.pv.settings import Settings
from xlcalc.solar.synthetic import TROPICAL_TO_TEMPERATE
from xlcalc.solar.year import DAYS_IN_MONTH, MONTH_NAMES
from xlcalc.templates.estimate import gazetteer
from xlcalc.templates.estimate.search import field, item_of, to_its_end
from xlcalc.templates.kit import Book, Column, Sheet, add_table, formatting, styles
from xlcalc.templates.parts import load, site
from xlcalc.templates.parts.faces import add_poleward_limits
from xlcalc.templates.parts.formulas import cells, compass_initials, or_blank
from xlcalc.templates.parts.messages import add_flag
from xlcalc.templates.parts.settings import add_mountings
from xlcalc.templates.sources.weather import SAME_CLIMATE_DEGREES

FACES = ("", "_2")
_FIXED = (
    "module_efficiency", "reference_temperature", "temperature_coefficient", "absorptance",
    "losses", "mppt_efficiency", "inverter_efficiency", "battery_efficiency", "albedo",
    "battery_standby_kw",
)  # fmt: skip
_DEFAULTS = Settings(battery_standby_kw=homes.BATTERY_STANDBY_KW)
SETTING_CELLS = replace(_DEFAULTS, **{name: cell(f"_{name}") for name in (*_FIXED, "heat_loss")})
"""The settings for a traced function: each is its cell on Model."""
ADJUSTMENT_CELLS = Adjustments(*(cell(f"_{name}") for name in Adjustments._fields))


def add_model(book: Book) -> None:
    purpose = "The place, the roof, the load and the constants that the method is given."
    sheet = book.sheet("Model", "What is estimated", purpose, (16, 14, *(15,) * 7), label_span=2)
    _add_place(sheet)
    _add_climate(sheet)
    _add_sunlight_error(sheet)
    _add_faces(sheet)
    _add_load(sheet)
    _add_day_shape(sheet)
    _add_constants(sheet)
    _add_adjustments(sheet)
    _add_compass(sheet)


def _number(name: str) -> str:
    return f"VALUE({field('_record', name)})"


def _add_place(sheet: Sheet) -> None:
    line = sheet.figure
    sheet.heading("The place")
    line("The town's latitude", f"={_number('latitude')}/1000", "°", name="_town_latitude")
    longitude = line("Its longitude", f"={_number('longitude')}/1000", "°")
    zone = line("Its time zone", f"={_number('zone')}/60", "h")
    line("Its climate's number", f"={_number('climate')}", name="_climate_row")
    station = f'=IF(_climate_row<=_stations,{item_of("records", "_climate_row")},"")'
    sheet.remark("Its station's record", station, lines=3, name="_station_record")
    station = f'=IF(_station_record="","",{to_its_end("_station_record", gazetteer.NAME_START)})'
    sheet.remark("Its weather station", station, name="_station")
    add_flag(sheet, "Own irradiation", "=COUNT(daily_ghi)=ROWS(daily_ghi)", "_own_ghi")
    add_flag(sheet, "Own temperatures", "=COUNT(temperature)=ROWS(temperature)", "_own_air")
    add_flag(sheet, "No town is needed", "=AND(_own_ghi,_own_air,ISNUMBER(latitude))", "_own_place")
    line("Latitude in use", or_blank("latitude", "_town_latitude"), "°", name="_latitude")
    near = line("Same place within", SAME_CLIMATE_DEGREES, "°")
    at_town = f"=IF(_found,ABS(_latitude-_town_latitude)<={near},FALSE)"
    add_flag(sheet, "It is the town's", at_town, "_at_town")
    for label, name, own, unit in (
        ("Longitude in use", "longitude", longitude, "°"),
        ("Time zone in use", "time_zone", zone, "h"),
    ):
        line(label, or_blank(name, f'IF(_at_town,{own},"")'), unit, name=f"_{name}")
    add_flag(sheet, "The clock is known", "=COUNT(_longitude,_time_zone)=2", "_has_clock",
             "If not, the load is taken to be in solar time.")  # fmt: skip
    warmest = f"={site.WARMEST_YEAR}-{site.COOLING_WITH_LATITUDE}*ABS(_latitude)"
    line("Warmest likely year", warmest, "°C", name="_warmest", format="0.0")


def _add_climate(sheet: Sheet) -> None:
    def unpacked(place: str, unit: float, step: float) -> str:
        width = gazetteer.FIGURE_WIDTH
        figure = f"VALUE(MID(_climate,{width}*({place}-1)+1,{width}))"
        steps = f"CODE(MID({field('_record', 'steps')},{place},1))-{gazetteer.NO_STEP}"
        return f"=ROUND({unit}*{figure}+{step}*({steps}),3)"

    sheet.heading("The climate")
    packed = f"={item_of('climates', '_climate_row')}"
    sheet.remark("As it is packed", packed, lines=3, name="_climate")
    ghi = unpacked("{month}", gazetteer.GHI_UNIT, gazetteer.GHI_STEP)
    air = unpacked("{month}+12", gazetteer.AIR_UNIT, gazetteer.AIR_STEP)
    add_table(
        sheet,
        [
            Column("name", "Month", MONTH_NAMES, style=styles.LABEL, name="_month_names"),
            Column("month", "Number", range(1, 13)),
            Column("town_ghi", "The town's", ghi, "kWh/m²/day", format="0.000"),
            Column("town_air", "The town's", air, "°C", format="0.0"),
            Column("ghi", "In use", "=IF(_own_ghi,INDEX(daily_ghi,{month}),{town_ghi})",
                   "kWh/m²/day", format="0.000", name="_daily_ghi"),
            Column("air", "In use", "=IF(_own_air,INDEX(temperature,{month}),{town_air})", "°C",
                   format="0.0", name="_temperature"),
        ],
    )  # fmt: skip


def _add_sunlight_error(sheet: Sheet) -> None:
    sheet.heading("The likely error in the year's sunlight")
    errors = {start: error.year for start, error in GRID_BY_LATITUDE}
    grid = add_table(
        sheet,
        [
            Column("start", "From latitude", list(errors)),
            Column("error", "Satellite grid", list(errors.values()), format="0%"),
        ],
    )
    station = sheet.figure("A station, or your own", TYPICAL_YEAR.year, format="0%")
    by_latitude = f"VLOOKUP(ABS(_latitude),{grid.range('start', 'error')},2,TRUE)"
    error = f'=IF(_own_ghi,{station},IF(_station="",{by_latitude},{station}))'
    sheet.figure("In use", error, name="_sunlight_error", format="0%")


def _add_faces(sheet: Sheet) -> None:
    sheet.heading("The roof faces")
    by_point = "SUMIF(_points,{point},_point_azimuths)"
    is_known = "IF(ISNUMBER({typed}),ABS({typed})<=180,SUMPRODUCT(--(_points={point}))>0)"
    poleward = "AND({slope}>0,SIGN(_latitude)*(ABS({azimuth})-90)>_askew,"
    poleward += "ABS(_latitude)>_equatorial,OR(ISNUMBER({typed}),{share}=MAX(_shares)),{share}>0)"
    table = add_table(
        sheet,
        [
            Column("face", "Face", range(1, len(FACES) + 1), style=styles.LABEL),
            Column("kw", "Size", [f"=N(array_kw{s})" for s in FACES], "kW", name="_face_kw"),
            Column("share", "Share", "=IF(_array_kw>0,{kw}/_array_kw,IF({face}=1,1,0))",
                   format="0%", name="_shares"),
            Column("slope", "Slope", [f"=N(slope{s})" for s in FACES], "°"),
            Column("typed", "Facing", [or_blank(f"azimuth{s}") for s in FACES]),
            Column("point", "As a point", f"={compass_initials('{typed}')}"),
            Column("known", "Understood", f"=OR({{share}}=0,{is_known})",
                   format=styles.TRUE_OR_FALSE, name="_facings_known"),
            Column("azimuth", "Azimuth",
                   f"=IF(ISNUMBER({{typed}}),{{typed}},{by_point})", "° from south"),
            Column("poleward", "Faces the pole", f"=IF({poleward},1,0)", name="_poleward"),
        ],
    )  # fmt: skip
    for row, suffix in enumerate(FACES, table.first_row):
        for key in ("share", "slope", "azimuth"):
            sheet.name(f"_{key}{suffix}", row, table.positions[key])
    sheet.figure("Whole array", "=SUM(_face_kw)", "kW", name="_array_kw")
    sheet.figure("Battery", "=N(battery_kwh)", "kWh", name="_battery_kwh")
    add_poleward_limits(sheet)


def _add_load(sheet: Sheet) -> None:
    line = sheet.figure
    sheet.heading("The load")
    add_flag(sheet, "Twelve bills", "=COUNT(monthly_kwh)=ROWS(monthly_kwh)", "_all_billed")
    shapes = load.HAS_BUSINESS_SHAPE
    xm = f"={load.add_load_sources(sheet, '=IF(_all_billed,2,3)', shapes)}"
    line("The load's X_m", xm, "", "Its peak over its mean within an hour.", name="_load_xm")
    is_even = f"OR({shapes},N(annual_kwh)>_largest_home,_all_billed)"
    swing = f"=IF({is_even},0,{load.add_swing_guess(sheet)})"
    line("Winter swing", swing, "", "January's use over the mean, less 1.", name="_winter_swing")
    unbilled = "N(annual_kwh)*(1+_winter_swing*{wave})*{days}/SUM(_days)"
    add_table(
        sheet,
        [
            Column("name", "Month", MONTH_NAMES, style=styles.LABEL),
            Column("month", "Number", range(1, 13)),
            Column("days", "Days", DAYS_IN_MONTH.tolist(), name="_days"),
            Column("wave", "Of the swing", (seasonal_factors(1) - 1).tolist(), format="0.00"),
            Column("kwh", "Use", or_blank("INDEX(monthly_kwh,{month})", unbilled), "kWh",
                   format="#,##0", name="_month_kwh"),
            Column("daily", "A day's", "={kwh}/{days}", "kWh", format="0.0", name="_daily_load"),
        ],
    )  # fmt: skip
    line("The year", "=SUM(_month_kwh)", "kWh", name="_annual_kwh", format="#,##0")
    line("A mean day", "=_annual_kwh/SUM(_days)", "kWh", name="_daily_kwh", format="0.0")


def _add_day_shape(sheet: Sheet) -> None:
    sheet.heading("The daily shapes, in standard time")
    first, *_, last = SHAPES
    sheet.figure("In use", "=MATCH(load_shape,_shape_names,0)", name="_shape_number")
    table = add_table(
        sheet,
        [
            Column("hour", "Hour", formatting.HOUR_LABELS, style=styles.LABEL),
            *(Column(name, name, weights) for name, weights in SHAPES.items()),
            Column("weight", "In use", f"=INDEX({{{first}}}:{{{last}}},1,_shape_number)",
                   name="_hour_weights"),
            Column("share", "Of the day", "={weight}/SUM(_hour_weights)", format="0.0%",
                   name="_day_shape"),
        ],
    )  # fmt: skip
    sheet.name("_shape_names", table.title_row, table.positions[first], 1, len(SHAPES))


def _add_constants(sheet: Sheet) -> None:
    def constant(name: str, value: Any, unit: str, note: str) -> None:
        sheet.figure(name, value, unit, note, name=f"_{name}")

    sheet.heading("The equipment, as in the full design")
    for name in _FIXED:
        constant(name, getattr(_DEFAULTS, name), SETTINGS[name].unit, f"{SETTINGS[name].help}.")
    heat_loss = f"={add_mountings(sheet)}"
    constant("heat_loss", heat_loss, SETTINGS["heat_loss"].unit, "It follows mounting.")


def _add_adjustments(sheet: Sheet) -> None:
    sheet.heading("Adjustments to the thesis, fitted to the hourly simulation")
    sheet.text(
        "output_factor allows for the bright sky near the sun, and hourly_spread scales each "
        "hour's X_m − 1. The thesis has 1 for both. daily_spread and carry_over set how uneven "
        "the daily surplus is, which gives Δf_s in place of eq. 3.5-8."
    )
    fits = zip(Adjustments._fields, TROPICAL, TEMPERATE, strict=True)
    table = add_table(
        sheet,
        [
            Column("zone", "Fitted for", ["The tropics", "Elsewhere"], style=styles.LABEL),
            Column("latitude", "At latitude", TROPICAL_TO_TEMPERATE),
            *(Column(name, name, values, name=f"_fitted_{name}") for name, *values in fits),
        ],
    )
    low, high = cells(table, "latitude")
    way = f"=MEDIAN(0,(ABS(_latitude)-{low})/({high}-{low}),1)"
    way = sheet.figure("Way from the one to the other", way, format="0%")
    for name in Adjustments._fields:
        tropical, temperate = cells(table, name)
        blend = f"={tropical}+{way}*({temperate}-{tropical})"
        sheet.figure(name, blend, name=f"_{name}", format="0.000")


def _add_compass(sheet: Sheet) -> None:
    sheet.heading("The compass")
    add_table(
        sheet,
        [
            Column("point", "Point", list(COMPASS), style=styles.LABEL, name="_points"),
            Column("azimuth", "Azimuth", list(COMPASS.values()), name="_point_azimuths"),
        ],
    )
