"""The design's input of up to three other sizes, to offer side by side."""

from xlcalc.functions.core.arguments import Number
from xlcalc.templates.kit import Input, Outdates, Sheet
from xlcalc.templates.kit.cautions import Caution, plain
from xlcalc.templates.kit.inputs import Unchecked
from xlcalc.templates.parts.inputs import add_priced_list

OPTION_ROWS = 3

OPTIONS = Input(
    Unchecked("options", "Up to three offers: name, array's kW, battery's kWh and price"),
    "Options",
    slips=[
        Caution("An option left out", "SUM(_option_left_out)>0",
                '"Row "&MATCH(1,_option_left_out,0)&" of options is left out. Give its whole kW '
                'and kWh as numbers: what is there already, and what is added."'),
        Caution("An option too large", "SUM(_option_too_large)>0",
                '"Row "&MATCH(1,_option_too_large,0)&" of options is larger than the most that '
                'fits."'),
        plain("An option in W",
              "OR(MAX(_option_kw)>100*MAX(_array_kw,_matching_kw,3),"
              "MAX(_option_kwh)>10*MAX(_daily_kwh,3))",
              "An option is far past what this load can use. Check that it is in kW and kWh."),
        plain("An option's price", "SUM(_option_mispriced)>0",
              "A price in options is under a third, or over three times, of what the costs on "
              "Inputs give. It is for the whole of what is bought, before any grant."),
    ],
    outdates=Outdates.NOTHING,
)  # fmt: skip


def add_options_input(sheet: Sheet) -> None:
    """The table, under its own heading."""
    sheet.heading("Options to offer side by side")
    sheet.text(
        "options: the Proposal compares these on one page. The sizes are of the whole system, as "
        "array_kw and battery_kwh are. A blank price follows the costs above."
    )
    kw, kwh = Number("kw", "Array [kW]", "", 0), Number("kwh", "Battery [kWh]", "", 0)
    add_priced_list(sheet, OPTIONS.name, "Option's name", OPTION_ROWS, kw, kwh)
