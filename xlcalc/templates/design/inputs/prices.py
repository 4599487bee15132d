"""The design's inputs on the prices of electricity."""

from dataclasses import replace

from xlcalc.functions.core.arguments import Number
from xlcalc.functions.simulation.cautions import WHOLESALE
from xlcalc.functions.simulation.tariffs import TARIFF
from xlcalc.templates.kit import Input, Outdates, Unused, Usual
from xlcalc.templates.kit.cautions import Caution, literal, plain
from xlcalc.templates.kit.inputs import Unchecked, text_input
from xlcalc.templates.parts import money
from xlcalc.templates.parts.inputs import optional, share

_COVERED = "the tariff or the hourly prices cover every hour"
_NO_HOURLY_IMPORTS = Unused("NOT(_hourly_imports)", "Hourly has no import prices")
_MEAN_HOURLY = "AVERAGE(INDEX(prices,0,1))"
_LOOKS_WHOLESALE = (
    f"{_MEAN_HOURLY}<MAX(array_cost/12000,1.5*(SUM(INDEX(prices,0,2))/ROWS(prices)"
    "+N(_flat_export_price)))"
)
"""Retail prices are well above export prices, and buy a kW of array with under 12,000 kWh."""
_ALREADY_SAID = f"ISNUMBER(FIND({literal(WHOLESALE)},_why))"
"""The simulation says it too, where an export earns more than an import costs."""


def _hourly(side: str, help: str) -> Input:
    ruled = f'AND(_{side}_price_unused,_{side}_beneath=0,COUNTIF(_rule_charges,"?*")>0)'
    reason = "the tariff or the prices on Hourly take its place"
    return Input(
        Number(f"hourly_{side}_price", help).with_default(0),
        side.capitalize(),
        format="0.00##",
        unused=[Unused(f"OR(_dynamic,{ruled})", reason)],
        outdates=Outdates.PRICES,
    )


FLAT = (
    replace(
        money.IMPORT_PRICE,
        note="For night rates, tiers or demand charges, see Tariff.",
        unused=[Unused("_import_price_unused", _COVERED)],
        slips=[
            plain("Example under a tariff",
                  f"AND({money.IMPORT_PRICE.is_example},NOT(_import_price_unused),"
                  'COUNTIF(_rule_charges,"import")>0)',
                  "The tariff leaves some hours unpriced, and they take the example import_price. "
                  "Type your own, or add a row with no hours."),
        ],
    ),
    replace(
        money.EXPORT_PRICE,
        note="For net metering, see Tariff.",
        unused=[Unused("_export_price_unused", _COVERED)],
        example_matters="_year_exported_kwh>0",
    ),
)  # fmt: skip
OTHER = (
    money.money(
        optional(Number("standing_charge", "Paid whatever is used", "per day", 0)),
        "Standing charge",
        slips=[
            plain("Large standing charge",
                  "SUM(_month_standing_before)>MAX(_annual_kwh,6000)*_mean_price",
                  "The standing charges come to more than all the energy. Check that "
                  "standing_charge is for a day, and not in cents."),
            plain("Two standing charges",
                  'AND(N(standing_charge)>0,COUNTIF(_rule_charges,"daily")'
                  '+COUNTIF(_rule_charges,"monthly")>1)',
                  "standing_charge is added to the tariff's own standing charge. Keep one."),
        ],
        outdates=Outdates.PRICES,
    ),
    money.money(
        optional(Number("price_markup", "Network charges, levies and margin, before VAT",
                        "per kWh", 0)),
        "Markup on wholesale",
        note="Added to each import price on Hourly: network charges, levies and margin.",
        unused=[_NO_HOURLY_IMPORTS],
        slips=[
            plain("Wholesale prices",
                  f'AND(_hourly_imports,price_markup="",{_LOOKS_WHOLESALE},NOT({_ALREADY_SAID}))',
                  f"{WHOLESALE} If the prices are all that you pay, type a price_markup of 0."),
            plain("Markup in cents", f"N(price_markup)>30*ABS({_MEAN_HOURLY})",
                  "price_markup is over 30 times the mean price on Hourly. Check that it is not "
                  "in cents."),
        ],
        outdates=Outdates.PRICES,
    ),
    money.money(
        optional(share("price_vat", "VAT on the import prices on Hourly and their markup", 0, 1)),
        "VAT on wholesale",
        usual=Usual(None, 0.3),
        unused=[_NO_HOURLY_IMPORTS],
        outdates=Outdates.PRICES,
    ),
)  # fmt: skip
HOURLY_IMPORT = _hourly("import", "Paid for a kWh in this hour")
HOURLY_EXPORT = _hourly("export", "Earned for a kWh in this hour")
RECORDED = (
    text_input("tariff_source", "Tariff"),
    text_input("tariff_notes", "Assumed or corrected", lines=4),
    replace(
        text_input("tariff_caution", "Caution on the tariff", lines=3),
        slips=[
            Caution("The tariff", 'tariff_caution<>""',
                    '"The tariff: "&tariff_caution&" Then clear tariff_caution on Inputs."'),
        ],
    ),
    text_input("prices_source", "Prices"),
    text_input("prices_notes", "Assumed or corrected", lines=4),
)  # fmt: skip
INPUTS = (
    *FLAT,
    *OTHER,
    HOURLY_IMPORT,
    HOURLY_EXPORT,
    Input(TARIFF, "Tariff", outdates=Outdates.PRICES),
    Input(
        Unchecked("prices", "A year of hourly import and export prices", "per kWh"),
        "A year of prices",
        outdates=Outdates.PRICES,
    ),
    *RECORDED,
)
