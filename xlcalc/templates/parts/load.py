"""The inputs on the load that several templates ask for."""

from dataclasses import replace
from functools import partial

from xlcalc.functions.common import glossary
from xlcalc.functions.core.arguments import Choice, Number
from xlcalc.functions.data.loads import SHAPES
from xlcalc.pv import homes
from xlcalc.templates.kit import Column, Input, Outdates, Sheet, Usual, add_table, styles
from xlcalc.templates.kit.cautions import Caution, plain
from xlcalc.templates.kit.inputs import text_input
from xlcalc.templates.parts.formulas import energy
from xlcalc.templates.parts.inputs import optional, setting
from xlcalc.templates.parts.messages import add_flag

ANNUAL_KWH = Input(
    optional(Number("annual_kwh", "The energy used in a year", "kWh", 0, above_low=True)),
    "Use in a year",
    8000,
    format="#,##0",
    example_matters="TRUE",
    outdates=Outdates.MAPS,
)
MONTHLY_KWH = Input(
    Number("monthly_kwh", "The energy on the month's bill", "kWh", 0).with_default(0),
    "Bill, if known",
    format="#,##0",
    slips=[
        plain("One odd bill", "AND(COUNT(monthly_kwh)>2,MAX(monthly_kwh)>8*MEDIAN(monthly_kwh))",
              "One month's bill is over 8 times the usual. Check that each is one month's kWh."),
    ],
    outdates=Outdates.MAPS,
)  # fmt: skip
LOAD_SHAPE = Input(
    Choice("load_shape", "How the load is spread", options=tuple(SHAPES)), "Daily shape", "home"
)
LOAD_XM = setting(
    "load_xm",
    "Load's X_m",
    "The load's peak over its mean within an hour. Blank suits the load's source.",
    example=None,
    usual=Usual(None, 10, "A home's is 3 or 4."),
    outdates=Outdates.MAPS,
)
LOAD_KW = Input(glossary.LOAD_KW.with_default(None), "A year of load")
RECORDED = (
    text_input("load_source", "Load"),
    text_input("load_notes", "Assumed or corrected", lines=8),
    Input(
        optional(replace(glossary.XM, name="meter_xm", help="The load file's own X_m")),
        "The meter's X_m",
        note="From readings finer than an hour.",
        outdates=Outdates.MAPS,
    ),
)
"""What a fill records of a load file."""

HAS_BUSINESS_SHAPE = 'OR(load_shape="office",load_shape="flat")'
_HOMELY = 'AND(NOT(_metered),OR(load_shape="home",load_shape="evening"))'
ON_GRID_CAUTIONS = (
    plain("Quick payback", "AND(_saving>0,_cost<1.5*_saving,_cost>0)",
          "The system pays for itself in under 18 months. Check that prices are not in "
          "cents, and that costs are for a kW and a kWh."),
    Caution("A large load",
            f"OR(AND({_HOMELY},_base_kwh>100000),"
            "AND(_array_kw>0,_base_kwh>60*_typical_yield*_array_kw))",
            f'"The load of "&{energy("_base_kwh")}&" a year is very large for this design. '
            'Check that it is in kW and kWh, not W and Wh."'),
    Caution("A small load", f"AND({_HOMELY},_base_kwh<300)",
            f'"The load of "&{energy("_base_kwh")}&" a year is very small. Check that it is '
            'for a year, not for a day or a month."'),
)  # fmt: skip
"""A load, or a saving on it, that is out of scale with the system."""


def add_swing_guess(sheet: Sheet) -> str:
    """Lines for ``homes.guess_winter_swing``. Returns a formula for the guess."""
    line = sheet.figure
    balanced = line("Balanced summer", homes.BALANCED_SUMMER, "°C",
                    "Cooler, and homes use most in winter; hotter, in summer.")  # fmt: skip
    per_degree = line("Swing per degree", homes.SWING_PER_DEGREE, "1/K")
    most = line("Largest guess", homes.MOST_SWING)
    full = line("Full seasons", homes.FULL_SEASONS, "K", "Between January and July.")
    january, july = "INDEX(_temperature,1)", "INDEX(_temperature,7)"
    by_summer = f"=MEDIAN(-{most},{per_degree}*({balanced}-MAX({january},{july})),{most})"
    winter = line("Winter over summer", by_summer, format="0.00")
    seasons = line("Seasons", f"=MEDIAN(-1,({july}-{january})/{full},1)", "",
                   "1 in the north, -1 in the south, and near 0 in the tropics.",
                   format="0.00")  # fmt: skip
    return f"ROUND({winter}*{seasons},2)"


def add_load_sources(sheet: Sheet, row: str, is_business: str) -> str:
    """Names ``_source_error``, ``_largest_home`` and ``_business``. Returns the usual X_m.

    ``row`` is a formula for the load's row in ``homes.LOAD_SOURCES``, from 1.
    """
    names, home, business, errors = zip(*homes.LOAD_SOURCES, strict=True)
    table = add_table(
        sheet,
        [
            Column("source", "Known from", names, style=styles.LABEL),
            Column("home", "A home's X_m", home),
            Column("business", "A business's", business),
            Column("error", "Likely error", errors, format="0%"),
        ],
    )
    row = sheet.figure("This load's row", row)
    sheet.figure("Its likely error", f"=INDEX({table.range('error')},{row})", "",
                 "In solar fraction, either way.", name="_source_error", format="0%")  # fmt: skip
    sheet.figure(
        "Largest home", homes.LARGEST_HOME_KWH, "kWh", name="_largest_home", format="#,##0"
    )
    add_flag(sheet, "Like a business", f"=OR(_base_kwh>_largest_home,{is_business})", "_business")
    return f"INDEX(IF(_business,{table.range('business')},{table.range('home')}),{row})"


def add_fraction_error(sheet: Sheet, load_kwh: str, load_error: str) -> None:
    """Names ``_fraction_error``. The weather's error and the load's add as squares."""
    line = partial(sheet.figure, format="0.0%")
    used = f"=IF(_year_generated_kwh>0,_year_fraction*{load_kwh}/_year_generated_kwh,0)"
    used = line("Output used", used, "", "The share of the array's output that meets the load.")
    weather = f"=_sunlight_error*_year_fraction*{used}*SQRT(MAX(1-_year_fraction,0))"
    note = "More sun adds less, the more is spilled and the less is unmet."
    weather = line("From the weather", weather, "", note)
    line("Solar fraction, in all", f"=SQRT(SUMSQ({load_error},{weather}))", name="_fraction_error")
