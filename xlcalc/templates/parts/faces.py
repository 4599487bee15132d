"""The roof faces and the panels: their inputs, and the ``arrays`` table that they make."""

from dataclasses import replace

from xlcalc.functions.common import glossary
from xlcalc.functions.core.arguments import Number, Scalar
from xlcalc.solar.geometry import TROPIC
from xlcalc.templates.kit import (
    Column,
    Input,
    Outdates,
    PlacedTable,
    Sheet,
    Usual,
    add_inputs,
    add_table,
    styles,
)
from xlcalc.templates.kit.cautions import Caution, plain
from xlcalc.templates.parts.formulas import or_blank
from xlcalc.templates.parts.inputs import optional, setting

TYPICAL_YIELD = 1200
"""[kWh a year for each kW]. It is a little under the middle of the shipped stations."""
SUFFIXES = ("", "_2", "_3", "_4")
ARRAY_KW = Input(
    glossary.ARRAY_KW,
    "Array",
    6.6,
    "Its nameplate rating. Sizing suggests one.",
    outdates=Outdates.PLAN,
)
SLOPE = Input(glossary.SLOPE, "Slope", 35, "0 is flat, and 90 upright.")
AZIMUTH = Input(
    glossary.AZIMUTH, "Facing", "S", "N, SE and so on, or degrees from south with west positive."
)
SHADE = Input(
    optional(glossary.fraction("shade", "The share of the face's output lost to nearby shade")),
    "Shade",
    note="The share of the first face's output that trees or chimneys take.",
    format="0%",
    usual=Usual(None, 0.6, "Give the share that is lost."),
)
PANEL_KW = Input(
    Number("panel_kw", "One panel's nameplate rating", "kW", 0, 2, above_low=True,
           hint=lambda value: f"If that is in W, type {value / 1000:g}." if value > 2 else ""),
    "One panel",
    0.44,
    usual=Usual(0.02, 0.9, "Give one panel's rating in kW."),
    outdates=Outdates.ADVICE,
)  # fmt: skip
MAX_ARRAY_KW = setting(
    "max_array_kw",
    "Largest array",
    "The most that fits. Blank for no limit.",
    outdates=Outdates.ADVICE,
)
FIRST_FACE = (ARRAY_KW, SLOPE, AZIMUTH)


def of_face(record: Input, suffix: str) -> Input:
    """The first face's input, for a further face. It starts blank."""
    number = record.argument.number if isinstance(record.argument, Scalar) else record.argument
    assert isinstance(number, Number)
    argument = optional(replace(number, name=record.name + suffix))
    return replace(record, argument=argument, example=None, note="")


_OTHERS = [[of_face(record, s) for record in (*FIRST_FACE, SHADE)] for s in SUFFIXES[1:]]
INPUTS = (*FIRST_FACE, SHADE, PANEL_KW, *(record for face in _OTHERS for record in face))


def add_other_faces(sheet: Sheet) -> None:
    """The panel, the first face's shade, and the faces that most designs leave blank."""
    add_inputs(sheet, PANEL_KW, SHADE)
    blank = [None] * len(_OTHERS)
    table = add_table(
        sheet,
        [
            Column("face", "Further faces", [f"Face {s[1:]}: name + {s}" for s in SUFFIXES[1:]],
                   style=styles.LABEL),
            Column("kw", "Array [kW]", blank, "array_kw", style=styles.INPUT),
            Column("slope", "Slope [°]", blank, "slope", style=styles.INPUT),
            Column("azimuth", "Facing", blank, "azimuth", style=styles.INPUT),
            Column("shade", "Shade", blank, "shade", style=styles.INPUT, format="0%"),
        ],
    )  # fmt: skip
    for row, face in enumerate(_OTHERS, table.first_row):
        for column, record in enumerate(face, table.positions["kw"]):
            sheet.name(record.name, row, column)
            sheet.validate(record.argument, row, column)


def add_faces(sheet: Sheet) -> PlacedTable:
    """Lines for the Model sheet. ``_arrays`` has the faces in kW, and ``_shares`` as shares."""

    def typed(name: str) -> list[str]:
        return [f'=IF(OR({{share}}=0,{name}{s}=""),"",{name}{s})' for s in SUFFIXES]

    letter = "UPPER(LEFT(TRIM({azimuth}),1))"
    poleward = f"IF(ISNUMBER({{azimuth}}),SIGN(_latitude)*(ABS({{azimuth}})-90)>_askew,{letter}="
    poleward += 'IF(_latitude<0,"S","N"))'
    telling = "IF(ISNUMBER({azimuth}),ABS(_latitude)>_equatorial,"
    telling += "AND(ABS(_latitude)>_tropic,{kw}=MAX(_face_kw)))"
    sheet.heading("The roof faces")
    table = add_table(
        sheet,
        [
            Column("face", "Face", range(1, len(SUFFIXES) + 1), style=styles.LABEL),
            Column("kw", "Size", [or_blank(f"array_kw{s}", "0") for s in SUFFIXES], "kW",
                   name="_face_kw"),
            Column("slope", "Slope", typed("slope"), "°"),
            Column("azimuth", "Azimuth", typed("azimuth"), name="_face_azimuths"),
            Column("shade", "Shade", typed("shade"), format="0%", name="_face_shade"),
            Column("share", "Share", "=IF(_array_kw>0,N({kw})/_array_kw,IF({face}=1,1,0))",
                   "of the array", format="0%"),
            Column("same_slope", "Slope", "={slope}", "°"),
            Column("same_azimuth", "Azimuth", "={azimuth}"),
            Column("same_shade", "Shade", "={shade}", format="0%"),
            Column("panels", "Panels", "=ROUND(N({kw})/panel_kw,0)", name="_face_panels"),
            Column("poleward", "Faces the pole",
                   f"=IF(AND(N({{slope}})>0,{poleward},{telling}),1,0)", name="_poleward"),
        ],
    )  # fmt: skip
    sheet.name("_arrays", table.first_row, table.positions["kw"], table.rows, 4)
    sheet.name("_shares", table.first_row, table.positions["share"], table.rows, 4)
    sheet.figure("Whole array", "=SUM(_face_kw)", "kW", name="_array_kw")
    sheet.figure("Panels", "=SUM(_face_panels)", name="_panels")
    whole = "=ROUND(_panels*panel_kw-_array_kw,3)=0"
    sheet.figure("It is whole panels", whole, name="_whole_panels", format=styles.TRUE_OR_FALSE)
    largest = sheet.figure("Largest face", "=MATCH(MAX(_face_kw),_face_kw,0)")
    for key in ("slope", "azimuth"):
        sheet.figure(f"Its {key}", f"=INDEX({table.range(key)},{largest})", name=f"_main_{key}")
    add_poleward_limits(sheet)
    note = "A compass point is taken as meant, but for the largest face outside the tropics."
    sheet.figure("The tropics", TROPIC, "°", note, name="_tropic")
    return table


def add_poleward_limits(sheet: Sheet) -> None:
    """Names ``_askew`` and ``_equatorial``."""
    note = "Past east or west by more than this, a face looks to the pole."
    sheet.figure("Askew", 10, "°", note, name="_askew")
    note = "Nearer the equator, north is as good as south."
    sheet.figure("Equatorial", 5, "°", note, name="_equatorial")


_TOO_LARGE = plain(
    "Too large",
    'OR(AND(max_array_kw<>"",_array_kw>max_array_kw),'
    'AND(max_battery_kwh<>"",_battery_kwh>max_battery_kwh))',
    "This design is larger than the most that fits.",
)
_UNSIZED = (f'AND(array_kw{s}="",COUNTA(slope{s},azimuth{s},shade{s})>0)' for s in SUFFIXES[1:])
UNSIZED = plain(
    "Face with no size",
    f"OR({','.join(_UNSIZED)})",
    "A roof face has a slope, an azimuth or shade but no size, so it is left out.",
)
POLEWARD = Caution(
    "Facing the pole",
    "SUM(_poleward)>0",
    '"Face "&MATCH(1,_poleward,0)&" looks away from the equator. An azimuth in degrees counts '
    'from south, not from north: azimuth "&IF(_latitude<0,"N","S")&" would face it."',
)
CAUTIONS = (POLEWARD, UNSIZED, _TOO_LARGE)
