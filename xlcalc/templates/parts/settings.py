"""The simulation's settings: their inputs, and the ``settings`` tables that the functions take."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from xlcalc.functions.common import glossary
from xlcalc.functions.common.settings import SETTINGS
from xlcalc.functions.core.arguments import Choice, Number
from xlcalc.templates.kit import (
    Book,
    Column,
    Input,
    Outdates,
    Sheet,
    Unused,
    Usual,
    add_table,
    styles,
)
from xlcalc.templates.kit.cautions import Caution, plain
from xlcalc.templates.parts.faces import MAX_ARRAY_KW
from xlcalc.templates.parts.formulas import or_blank
from xlcalc.templates.parts.inputs import setting
from xlcalc.templates.parts.site import PLACE

HORIZON_CELLS = 48
_KEPT = "Give the share that is kept, not the share that is lost."


def _draw(name: str, label: str) -> Input:
    """A standing draw. One that is a large part of the load is probably in watts."""
    text = f'"{name} of "&{name}&" kW uses "&FIXED(8760*{name},0)&" kWh a year. If that is in W, '
    text += f'type "&{name}/1000&"."'
    slip = Caution(f"Large {name}", f"8760*{name}>MAX(_annual_kwh/4,900)", text)
    return setting(name, label, slips=[slip], outdates=Outdates.MAPS)


def in_watts(name: str, cells: str = "", size: str = "") -> Caution:
    """A power that is far past the sizes of a system on the grid."""
    size = size or "MAX(_array_kw,_battery_kwh,_matching_kw)"
    text = f"{name} is far past what this system can use. Check that it is in kW, not W."
    return plain(f"{name} in W", f"MAX({cells or name})>100*MAX({size},3)", text)


HEAT_LOSS = {"roof": 20, "rack": 29}
"""[W/m²K] for each mounting. Close to a roof, panels shed less heat."""
MOUNTING = Input(
    Choice("mounting", "How the panels are mounted", options=tuple(HEAT_LOSS)),
    "Mounting",
    "roof",
    "Panels run hotter close to a roof than on an open rack.",
    unused=[Unused('heat_loss<>""')],
)
OF_ARRAY = (
    setting("module_efficiency", usual=Usual(0.05, 0.3)),
    setting("reference_temperature", usual=Usual(20, 30, "Panels are rated at 25 °C.")),
    setting("temperature_coefficient", usual=Usual(None, 0.007, "For 0.35 %/K, type 0.0035.")),
    setting("heat_loss", note="The array's U_L. Blank follows mounting.", example=None,
            usual=Usual(10, 80)),
    setting("transmittance", usual=Usual(0.7, None)),
    setting("absorptance", usual=Usual(0.7, None)),
    setting("losses",
            usual=Usual(None, 0.4, "Give the share that is lost, not the share that is kept.")),
    setting("mppt_efficiency", "MPPT efficiency", usual=Usual(0.7, None, _KEPT)),
    setting("inverter_efficiency", usual=Usual(0.75, None, _KEPT)),
    setting("albedo", usual=Usual(None, 0.6, "It holds all year; grass is 0.2.")),
    setting("sky"),
    setting("reflection", usual=Usual(None, 0.2, "Plain glass is 0.05.")),
    setting("tracking"),
)  # fmt: skip
BATTERY_EFFICIENCY = setting(
    "battery_efficiency",
    "Round-trip efficiency",
    usual=Usual(0.6, None, _KEPT),
    outdates=Outdates.MAPS,
)
STANDBY_KW = _draw("standby_kw", "Standby draw")
PHYSICAL = (*OF_ARRAY, BATTERY_EFFICIENCY, STANDBY_KW)
"""The settings that most designs leave at their defaults."""

BATTERY_KWH = Input(
    glossary.BATTERY_KWH, "Battery", 10, "Usable; 0 for none.", outdates=Outdates.PLAN
)
ON_GRID_BATTERY_KWH = replace(
    BATTERY_KWH,
    slips=[
        plain("A large battery", "_battery_kwh>10*MAX(_daily_kwh,3)",
              "The battery holds over ten days of load. Check that it is in kWh, not Wh or Ah."),
    ],
)  # fmt: skip
ON_GRID_MAX_ARRAY_KW = replace(MAX_ARRAY_KW, slips=[in_watts("max_array_kw")])
BATTERY_STANDBY_KW = _draw("battery_standby_kw", "Battery's own draw")
BATTERY_LIMIT_KW = setting(
    "battery_limit_kw",
    "Battery power limit",
    "Charging and discharging. Blank for no limit.",
    outdates=Outdates.MAPS,
)
MAX_BATTERY_KWH = setting(
    "max_battery_kwh",
    "Largest battery",
    "The most that fits. Blank for no limit.",
    outdates=Outdates.ADVICE,
)
_HORIZON = Input(
    Number("horizon", "The skyline's elevation", "°", 0, 90).with_default(0),
    "Elevation",
    usual=Usual(None, 70, "Give degrees above the horizontal."),
    slips=[
        plain("A long horizon", f"COUNT(horizon)>{HORIZON_CELLS}",
              f"horizon has over {HORIZON_CELLS} points, and the rest are not read. Give fewer."),
    ],
)  # fmt: skip
_MONTHLY_LOSS = Input(
    glossary.fraction("monthly_losses", "The month's share lost").with_default(0),
    "Snow or dust",
    note="share lost",
    format="0%",
    slips=[
        plain("Unusual monthly_losses", "SUM(monthly_losses)>ROWS(monthly_losses)/2",
              "monthly_losses takes over half of the year's output. Give the shares that are "
              "lost."),
    ],
)  # fmt: skip
MONTHLY_LOSSES = _MONTHLY_LOSS.column("loss", [None] * 12)
"""A column for the table of months."""
INPUTS = (MOUNTING, *PHYSICAL, _HORIZON, _MONTHLY_LOSS)


def add_horizon(sheet: Sheet) -> None:
    """The skyline, which may have fewer points than there are cells."""
    sheet.text(
        "The skyline's elevations, evenly spaced, clockwise from north. Fill from the top, as "
        "many as you have. PVGIS's weather already holds the terrain."
    )
    bearing = '=IF({point}>COUNT(horizon),"",360*({point}-1)/COUNT(horizon))'
    add_table(
        sheet,
        [
            Column("point", "Point", range(1, HORIZON_CELLS + 1), style=styles.LABEL),
            Column("bearing", "Bearing", bearing, "° from north", format="0.0"),
            _HORIZON.column("elevation", [None] * HORIZON_CELLS),
        ],
    )


def add_settings_sheet(book: Book) -> Sheet:
    """The Settings sheet, with no table yet."""
    purpose = "The settings table that each call takes. A list runs along its row."
    sheet = book.sheet("Settings", "Settings in use", purpose, (26, 16, *(7,) * 11))
    sheet.heading("The array's heat loss")
    sheet.figure("In use", or_blank("heat_loss", add_mountings(sheet)), name="_heat_loss")
    return sheet


def add_mountings(sheet: Sheet) -> str:
    """The table of ``HEAT_LOSS``. Returns a formula for that of the input ``mounting``."""
    names = Column("mounting", "Mounting", list(HEAT_LOSS), style=styles.LABEL)
    table = add_table(sheet, [names, Column("loss", "Usual [W/m²K]", list(HEAT_LOSS.values()))])
    return f"VLOOKUP(mounting,{table.range('mounting', 'loss')},2,FALSE)"


def add_settings_table(
    sheet: Sheet,
    title: str,
    name: str,
    settings: Iterable[str],
    formulas: Mapping[str, str | Sequence[str]],
) -> None:
    """A named table. Each setting repeats its input, unless ``formulas`` has one for it."""
    formulas = {**{key: f"=_{key}" for key in (*PLACE, "heat_loss")}, **formulas}
    sheet.heading(title)
    top, width = sheet.row, 1
    for key in settings:
        if key == "horizon":
            values = _horizon_points()
        elif key == "monthly_losses":
            values = _monthly_losses(sheet)
        else:
            own = formulas.get(key) or or_blank(key)
            values = [own] if isinstance(own, str) else list(own)
        sheet.put(sheet.row, 1, key, styles.LABEL)
        logical = isinstance(SETTINGS[key].default, bool)
        for column, value in enumerate(values, 2):
            sheet.put(sheet.row, column, value, styles.FORMULA, styles.TRUE_OR_FALSE * logical)
        width = max(width, len(values))
        sheet.row += 1
    sheet.name(name, top, 1, sheet.row - top, width + 1)


def _horizon_points() -> list[str]:
    """A blank ends the horizon, whose table may have lost rows."""
    return [
        f'=IF(OR(_horizon_counted,{n}>ROWS(horizon)),"",{or_blank(f"INDEX(horizon,{n})")[1:]})'
        for n in range(1, HORIZON_CELLS + 1)
    ]


def _monthly_losses(sheet: Sheet) -> list[str]:
    """A month left blank loses nothing. Each has its own cell, which an inserted row moves."""
    blank = 'IF(COUNT(monthly_losses)>0,0,"")'
    return [or_blank(cell, blank) for cell in sheet.cells_of("monthly_losses")]
