"""The site: its inputs, and the choice of which weather is simulated.

The first of these that applies is used: a site typed in the sheet; the nearest town to
coordinates that came with no weather; the hours on the Hourly sheet; the months on Inputs.
"""

from collections.abc import Sequence
from dataclasses import replace

from xlcalc.functions.common import glossary
from xlcalc.functions.core.arguments import Flag
from xlcalc.functions.simulation import tables
from xlcalc.inputs.sites import CREDITS, Site, towns
from xlcalc.inputs.sites.uncertainty import TYPICAL_YEAR
from xlcalc.solar.year import DAYS_IN_MONTH, FIRST_DAY, MONTH_NAMES
from xlcalc.templates.kit import (
    Book,
    Column,
    Input,
    Outdates,
    PlacedTable,
    Sheet,
    Unused,
    add_inputs,
    add_table,
    styles,
)
from xlcalc.templates.kit.cautions import NO_CAUTIONS, Caution, literal
from xlcalc.templates.kit.inputs import text_input
from xlcalc.templates.parts import messages
from xlcalc.templates.parts.formulas import cells, or_blank
from xlcalc.templates.parts.inputs import optional, setting

PLACE = ("latitude", "longitude", "time_zone", "clock")
"""What comes with a site. The value in use has the name with "_" in front."""
WEATHER = "_weather"
"""The ``weather`` argument of a simulation."""
EXAMPLE = "Boston, MA"
_PICKED, _LOOKED_UP = [Unused("_picked")], [Unused("_looked_up")]

SITE = text_input("site", "Town, with its country", outdates=Outdates.EVERYTHING)
LATITUDE = Input(optional(glossary.LATITUDE), "Latitude", note="North positive.", unused=_PICKED)
_PLACE = (
    LATITUDE,
    setting("longitude", note="East positive.", unused=_PICKED),
    setting("time_zone", note="Standard time less UTC. Clear it and the longitude for solar time.",
            unused=_LOOKED_UP),
    setting("clock", "Local clock",
            "Such as Europe/London, for a tariff's summer time. Blank for none.",
            unused=_LOOKED_UP),
)  # fmt: skip
DAILY_GHI = Input(
    replace(glossary.DAILY_GHI, optional=True),
    "Horizontal irradiation",
    format="0.000",
    unused=_LOOKED_UP,
)
TEMPERATURE = Input(
    replace(glossary.TEMPERATURE, optional=True), "Mean air", format="0.0", unused=_LOOKED_UP
)
_RECORDED = (
    text_input("place", "Place, for the proposal"),
    text_input("weather_source", "Weather", outdates=Outdates.EVERYTHING),
    text_input("weather_notes", "Assumed or corrected", lines=6),
    text_input("site_caution", "Caution on the site", lines=2, outdates=Outdates.EVERYTHING),
    Input(Flag("terrain_in_weather", "The hourly weather allows for the terrain, as PVGIS's does")
          .with_default(False), "Weather holds the terrain", False),
    Input(Flag("terrain_horizon", "The horizon is the terrain alone, as PVGIS's is")
          .with_default(False), "Horizon is the terrain", False),
)  # fmt: skip
_HOURS = Input(tables.WEATHER.with_default(None), "A year of weather")
INPUTS = (SITE, *_PLACE, DAILY_GHI, TEMPERATURE, _HOURS, *_RECORDED)
CREDIT = (
    "Stations' climates are the monthly means of typical years from "
    f"{', '.join(CREDITS.values())}. Towns are from {towns.CREDIT}."
)
WARMEST_YEAR, COOLING_WITH_LATITUDE = 43.5, 0.33
"""[°C] at the equator, and [K/°]. No shipped town's yearly mean is over this line."""
_COORDINATES = 'latitude&"; "&longitude'


def add_site_input(sheet: Sheet, site: Site) -> None:
    """The one line that most users need."""
    add_inputs(sheet, replace(SITE, example=site.name))
    sheet.remark("Weather in use", "=_weather_in_use", lines=3)


def add_place_inputs(sheet: Sheet, site: Site, more: Sequence[Column] = ()) -> PlacedTable:
    """The coordinates and the monthly climate. Returns the months, with ``more`` columns."""
    sheet.text(
        "A site brings all of these. Type other coordinates to take the nearest town's climate, "
        "or type your own climate too."
    )
    add_inputs(sheet, *(replace(record, example=getattr(site, record.name)) for record in _PLACE))
    ghi, air = site.monthly.T.tolist()
    months = Column("month", "Month", MONTH_NAMES, style=styles.LABEL)
    climate = [DAILY_GHI.column("ghi", ghi), TEMPERATURE.column("air", air)]
    return add_table(sheet, [months, *climate, *more])


def add_source_inputs(sheet: Sheet, site: Site) -> None:
    """What a fill records of the weather."""
    recorded = {"place": site.place, "weather_source": site.name, "weather_notes": site.origin}
    for record in _RECORDED:
        add_inputs(sheet, replace(record, example=recorded.get(record.name, record.example)))


def add_model_sheet(book: Book, months: PlacedTable, hourly: PlacedTable) -> Sheet:
    """The Model sheet, with the lines that name ``_climate`` and ``_hourly``."""
    sheet = book.sheet(
        "Model",
        "What is simulated",
        "The weather, the array and the battery in use, as the tables that the functions take.",
        (27, 17, 17, *(11,) * 10),
    )
    _add_weather_choice(sheet, months, hourly)
    return sheet


def _add_weather_choice(sheet: Sheet, months: PlacedTable, hourly: PlacedTable) -> None:
    sheet.heading("Which weather")
    flag = messages.add_flag
    flag(sheet, "A site is typed in", '=AND(site<>"",site<>weather_source)', "_picked",
         "It then takes the place of the coordinates and the climate on Inputs.")  # fmt: skip
    flag(sheet, "Hourly has weather", "=COUNT(weather)>0", "_has_hours")
    known = 'IFERROR(IF(PVSITE(weather_source,"name")=weather_source,weather_source,""),"")'
    filled = f'=IF(OR(_has_hours,weather_source=""),"",{known})'
    sheet.remark("Site that was filled in", filled, name="_filled_site")
    sheet.figure("Rounding allowed", 0.001, "", "Between two monthly means.", name="_rounding")
    sheet.figure("Same climate within", 0.25, "°", "Of latitude and longitude.", name="_nearby")
    gaps = (f'ABS({name}-PVSITE(_filled_site,"{name}"))' for name in PLACE[:2])
    moved = (
        f'=IF(OR(_filled_site="",COUNT(latitude,longitude)<2),FALSE,MAX({",".join(gaps)})>_nearby)'
    )
    flag(sheet, "The coordinates have moved", moved, "_moved")
    lacking = "OR(COUNT(daily_ghi)=0,AND(_moved,SUM(_unlike_site)=0))"
    nearest = f"=AND(NOT(_picked),NOT(_has_hours),COUNT(latitude,longitude)=2,{lacking})"
    flag(sheet, "They have no climate", nearest, "_nearest", "The nearest town's is then used.")
    flag(sheet, "A site is looked up", "=OR(_picked,_nearest)", "_looked_up")
    sheet.remark("Looked up", f'=IF(_picked,site,IF(_nearest,{_COORDINATES},""))', name="_lookup")
    flag(sheet, "The hours are used", "=AND(_has_hours,NOT(_picked),SUM(_unlike_hours)=0)",
         "_hourly", "Unless a month on Inputs has been changed from their mean.")  # fmt: skip
    twice = "=AND(_hourly,terrain_in_weather=TRUE,terrain_horizon=TRUE)"
    flag(sheet, "They hold the horizon", twice, "_horizon_counted", "It is then not counted again.")
    edited = '=AND(_filled_site<>"",NOT(_looked_up),SUM(_unlike_site)>0)'
    flag(sheet, "The site's climate is edited", edited, "_edited")
    place = add_table(
        sheet,
        [
            Column("name", "Place", PLACE, style=styles.LABEL),
            Column("typed", "Inputs", [or_blank(name) for name in PLACE]),
            Column("used", "In use", "=IF(_looked_up,PVSITE(_lookup,{name}),{typed})"),
        ],
    )
    for row, name in enumerate(PLACE, place.first_row):
        sheet.name(f"_{name}", row, place.positions["used"])
    _add_climate(sheet, months, hourly)
    sheet.define(WEATHER, "IF(_hourly,weather,_climate)")
    _add_limits(sheet)
    _add_errors(sheet)


def _add_climate(sheet: Sheet, months: PlacedTable, hourly: PlacedTable) -> None:
    def means(key: str, scale: str) -> list[str]:
        first, column = hourly.first_row, hourly.positions[key]
        spans = zip((24 * FIRST_DAY).tolist(), DAYS_IN_MONTH.tolist(), strict=True)
        ranges = (hourly.sheet.reference(first + at, column, 24 * days) for at, days in spans)
        return [f'=IF(COUNT({hours})=0,"",AVERAGE({hours}){scale})' for hours in ranges]

    def unlike(other: str) -> str:
        gaps = (f"IFERROR(ABS({{{key}}}-{{{other}_{key}}}),0)" for key in ("ghi", "air"))
        return f"=IF(MAX({','.join(gaps)})>_rounding,1,0)"

    def used(key: str) -> str:
        return f"=IF(_looked_up,{{found_{key}}},IF(_hourly,{{hours_{key}}},{{{key}}}))"

    def pair(prefix: str, title: str, ghi: str | list[str], air: str | list[str]) -> list[Column]:
        return [
            Column(f"{prefix}ghi", title, ghi, "kWh/m²/day", format="0.000"),
            Column(f"{prefix}air", title, air, "°C", format="0.0"),
        ]

    sheet.heading("The climate on offer")
    typed = ([or_blank(cell) for cell in cells(months, key)] for key in ("ghi", "air"))
    table = add_table(
        sheet,
        [
            Column("month", "Month", MONTH_NAMES, style=styles.LABEL),
            *pair("", "Inputs", *typed),
            *pair("site_", "Filled site", "=0", "=0"),
            *pair("found_", "Looked up", "=0", "=0"),
            *pair("hours_", "Hourly", means("ghi", "*24/1000"), means("air", "")),
            Column("unlike_site", "Inputs unlike the site", unlike("site"), name="_unlike_site"),
            Column("unlike_hours", "Inputs unlike Hourly", unlike("hours"), name="_unlike_hours"),
            *pair("used_", "In use", used("ghi"), used("air")),
        ],
    )
    table.fill('=IF(_filled_site="","",PVSITE(_filled_site))', "site_ghi", "site_air")
    table.fill('=IF(_looked_up,PVSITE(_lookup),"")', "found_ghi", "found_air")
    at = table.positions["used_ghi"]
    sheet.name("_climate", table.first_row, at, 12, 2)
    sheet.name("_daily_ghi", table.first_row, at, 12)
    sheet.name("_temperature", table.first_row, at + 1, 12)


def _add_limits(sheet: Sheet) -> None:
    sheet.heading("What is believable here")
    equator = sheet.figure("Warmest year at the equator", WARMEST_YEAR, "°C")
    fall = sheet.figure("Its fall with latitude", COOLING_WITH_LATITUDE, "K/°")
    sheet.figure("Warmest year", f"={equator}-{fall}*ABS(_latitude)", "°C", name="_warmest",
                 format="0.0")  # fmt: skip
    own = "AND(NOT(_looked_up),NOT(_hourly),COUNT(longitude,time_zone)=2)"
    town = f'IFERROR(PVSITE({_COORDINATES},"time_zone"),"")'
    site = f'IF(OR(_filled_site="",_moved),{town},PVSITE(_filled_site,"time_zone"))'
    sheet.figure("Time zone of the nearest town", f'=IF({own},{site},"")', "h", name="_town_zone")
    sheet.figure("Furthest from solar time", 2.5, "h", "Where no town is near.", name="_zone_gap")


def _add_errors(sheet: Sheet) -> None:
    sheet.heading("The sunlight's likely error, either way")
    site = sheet.figure("Site", '=IF(_looked_up,_lookup,IF(_edited,"",_filled_site))')
    for label, field, name, usual in (
        ("In the year", "annual_error", "_sunlight_error", TYPICAL_YEAR.year),
        ("In the darkest month", "darkest_month_error", "_darkest_month_error",
         TYPICAL_YEAR.darkest_month),
    ):  # fmt: skip
        usual_error = sheet.figure(f"{label}, with no site", usual, format="0%")
        error = f'=IF({site}="",{usual_error},IFERROR(PVSITE({site},"{field}"),{usual_error}))'
        sheet.figure(label, error, name=name, format="0%")


def add_weather_messages(sheet: Sheet, hours: str = '" Its own hours are used."') -> None:
    """Names ``_place``, ``_site_why`` and ``_weather_in_use``. ``hours`` describes real hours."""
    say = messages.say
    why = f'=IF(_looked_up,XLCALCWHY("PVSITE",_lookup),{literal(NO_CAUTIONS)})'
    say(sheet, "PVSITE says", why, "_site_why")
    source = 'IF(weather_source="","Typed in",weather_source)'
    typed = 'IF(place="",ROUND(_latitude,2)&"°, "&ROUND(N(_longitude),2)&"°",place)'
    found = say(sheet, "Place found", '=IF(_looked_up,IFERROR(PVSITE(_lookup,"place"),_lookup),"")')
    say(sheet, "Place", f"=IF(_looked_up,{found},{typed})", "_place", 1)
    filled = f'IF(OR(_filled_site="",_edited),{source}&IF(_edited,", with changes.","."),'
    filled += 'PVSITE(_filled_site,"source"))'
    found = say(sheet, "Source", f'=IF(_looked_up,IFERROR(PVSITE(_lookup,"source"),""),{filled})')
    how = f'IF(_hourly,{hours}," Monthly means are made into a year of hours.")'
    say(sheet, "Weather", f'=_place&". "&{found}&{how}', "_weather_in_use", 3)


def fahrenheit(months: str, warmest: str) -> Caution:
    """Twelve temperatures whose mean is over a formula for the warmest likely year."""
    return Caution(
        "Fahrenheit",
        f"AVERAGE({months})>{warmest}",
        f'"The year\'s mean temperature is "&ROUND(AVERAGE({months}),0)&" °C, which is too warm '
        'for this latitude. If the figures are in °F, convert them."',
    )


LITTLE_SUNLIGHT = Caution(
    "Little sunlight",
    "AVERAGE(daily_ghi)<1.3",
    '"daily_ghi is less than anywhere on earth. Give kWh/m² a day, not a mean kW/m²."',
)
CAUTIONS = (
    Caution("The site", "TRUE", 'IF(_looked_up,PVSITE(_lookup,"caution"),site_caution)'),
    Caution(
        "Weather not used",
        "AND(_has_hours,NOT(_hourly))",
        '"The weather on Hourly is not used, since "&IF(_picked,"another site is typed in.","the '
        'months on Inputs differ from its means. Clear them to use it.")',
    ),
    Caution(
        "Hours from another zone",
        "AND(_looked_up,_time_zone<>time_zone,COUNT(load_kw)>0)",
        '"The load on Hourly was filled in for another time zone. If its file was in UTC or '
        'NEM12, run xlcalc fill on this workbook to move it."',
    ),
    fahrenheit("_temperature", "_warmest"),
    Caution(
        "Time zone",
        'IF(_town_zone="",ABS(MOD(_longitude/15-_time_zone+12,24)-12)>_zone_gap,'
        "_town_zone<>_time_zone)*NOT(_looked_up)",
        '"time_zone "&_time_zone&" doesn\'t fit the longitude"&IF(_town_zone="","",": the nearest '
        'town keeps "&_town_zone)&". Give standard time, not summer time, with west negative."',
    ),
)
