"""The prices, costs and terms of finance that several templates ask for."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from xlcalc.functions.core.arguments import Argument, Number
from xlcalc.templates.kit import Column, Input, Outdates, Sheet, Usual
from xlcalc.templates.kit.cautions import Caution, literal, plain
from xlcalc.templates.kit.formatting import MONEY
from xlcalc.templates.kit.inputs import text_input
from xlcalc.templates.parts.formulas import CURRENCY as IN_CURRENCY
from xlcalc.templates.parts.formulas import amount
from xlcalc.templates.parts.inputs import optional, share, years

_FORMATS = {"years": "0", "-": "0.0%"} | dict.fromkeys(
    ("per kWh", "per day", "per litre", "per hour"), "#,##0.00##"
)
_IN_CENTS = "Check too that prices are not in cents."


def money(argument: Argument, label: str, example: float | None = None, **facts: Any) -> Input:
    """A price, a cost or a term of finance, in the number format that suits its unit."""
    format = _FORMATS.get(argument.unit, "#,##0")
    return replace(
        Input(argument, label, example, format=format, outdates=Outdates.NOTHING), **facts
    )


def add_money(
    sheet: Sheet, label: str, formula: str, name: str = "", note: str = "", style: str = ""
) -> str:
    """A line for a computed sum of money. Returns its name, or else its address."""
    return sheet.figure(label, formula, IN_CURRENCY, note, name=name, format=MONEY, style=style)


def money_column(key: str, title: str, content: str | Sequence[str], name: str = "") -> Column:
    """A column of computed sums of money."""
    return Column(key, title, content, IN_CURRENCY, format=MONEY, name=name)


def cost_in_kwh(name: str, low: int, high: int, cure: str, cells: str = "") -> Caution:
    """A cost that is worth too few or too many kWh at ``_mean_price``. Currencies differ."""
    cells = cells or name
    is_low = f"MIN({cells})<{low}*_mean_price"
    outside = f"OR({is_low},MAX({cells})>{high}*_mean_price)"
    text = f'"{name} is "&IF({is_low},"low","high")&" beside a kWh bought, at "'
    text += f"&{amount('_mean_price', 3)}&{literal('. ' + cure)}"
    return Caution(f"Unusual {name}", f"AND(COUNT({cells})>0,{outside})", text)


CURRENCY = text_input("currency", "Currency", "$")
IMPORT_PRICE = money(
    optional(Number("import_price", "Paid for a kWh bought", "per kWh", 0)),
    "Import price",
    0.28,
    example_matters="TRUE",
    outdates=Outdates.PRICES,
)
EXPORT_PRICE = money(
    optional(Number("export_price", "Earned for a kWh exported", "per kWh")),
    "Export price",
    0.08,
    example_matters="TRUE",
    outdates=Outdates.PRICES,
)
ARRAY_COST = money(
    Number("array_cost", "The array and inverter, installed", "per kW", 0),
    "Array cost",
    1500,
    example_matters="TRUE",
    slips=[
        cost_in_kwh("array_cost", 300, 150_000,
                    f"It is for a kW: not for a watt, nor for the whole array. {_IN_CENTS}"),
        plain("Whole array's price", "AND(array_cost>12*battery_cost,battery_cost>0)",
              "array_cost is over 12 times battery_cost. It is for one kW, as battery_cost is "
              "for one usable kWh."),
    ],
)  # fmt: skip
BATTERY_COST = money(
    Number("battery_cost", "The battery, installed", "per kWh", 0),
    "Battery cost",
    500,
    format="#,##0",
    example_matters="TRUE",
    slips=[
        cost_in_kwh("battery_cost", 100, 60_000, f"It is for one usable kWh. {_IN_CENTS}"),
        plain("Whole battery's price", "battery_cost>4*array_cost",
              "battery_cost is over 4 times array_cost. It is for one usable kWh, as "
              "array_cost is for one kW."),
    ],
)  # fmt: skip
FIXED_COST = money(
    Number("fixed_cost", "Costs that don't grow with size, such as scaffolding", "once"),
    "Fixed cost",
    1500,
    example_matters="TRUE",
)
LIFETIME = money(
    years("lifetime_years", "The years that the cash flow covers"),
    "Lifetime",
    25,
    usual=Usual(5, 40),
)
DISCOUNT_RATE = money(
    share("discount_rate", "What money would earn elsewhere, with inflation", -0.1, 0.5),
    "Discount rate",
    0.04,
    usual=Usual(0, 0.3),
)
PRICE_GROWTH = money(
    share("price_growth", "The yearly rise in prices and in O&M", -0.2, 0.5),
    "Price growth",
    0.02,
    usual=Usual(-0.05, 0.12, "It compounds over the whole life."),
)
DEGRADATION = money(
    share("degradation", "The yearly fall in the saving as the system ages", 0, 0.1),
    "Degradation",
    0.005,
    usual=Usual(None, 0.03, "For 0.5% a year, type 0.005."),
)
UPKEEP = money(
    share("upkeep", "The first year's O&M, as a share of the system's cost", 0, 0.2),
    "O&M",
    0.01,
    usual=Usual(None, 0.06, "For 1% a year, type 0.01."),
)
BATTERY_LIFE = money(
    years("battery_life_years", "The battery is replaced this often"),
    "Battery life",
    15,
    usual=Usual(2, 30),
)
REPLACEMENT_SHARE = money(
    share("replacement_share", "A new battery's cost, as a share of the first one's", 0, 2),
    "Battery replacement",
    0.7,
    usual=Usual(None, 1.3),
)
INVERTER_LIFE = money(
    years("inverter_life_years", "The inverter is replaced this often"),
    "Inverter life",
    15,
    usual=Usual(4, None),
)
