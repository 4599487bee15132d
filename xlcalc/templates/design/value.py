"""What any system is worth to its owner, after tax. It follows SAM's cash-and-loan model.

``PARTS`` is the one definition: each part of a year's cash flow is one of the system's amounts
times that year's factor. The Cash sheet adds the parts by year. Sizing and the sensitivity table
discount each factor first, which takes one cell for a system.
"""

from collections.abc import Iterable
from typing import NamedTuple

from xlcalc.templates.kit import Column, PlacedTable, Sheet, add_table, styles
from xlcalc.templates.parts.factors import (
    FACTOR_FORMAT,
    YEARS,
    add_payback,
    discounted_sum,
    factor_column,
    growth_factor,
    shared_factors,
)
from xlcalc.templates.parts.money import add_money, money_column

MACRS_5 = (0.2, 0.32, 0.192, 0.1152, 0.1152, 0.0576)
"""Five-year property under the half-year convention: IRS Publication 946, Table A-1."""
CREDIT_OFF_BASIS = 0.5
"""The share of a tax credit that can't be depreciated, as in the USA."""


class Amounts(NamedTuple):
    """A formula for each figure of a system that its cash flow is in proportion to."""

    own_use: str
    """The first year's saving, less ``exports``."""
    exports: str
    cost: str
    net_cost: str
    """Less the grant."""
    battery_price: str
    array_kw: str


class Part(NamedTuple):
    """Each year, ``sign`` times an amount times the factor in ``_<factor>_factors``."""

    factor: str
    amount: str
    """A field of ``Amounts``."""
    sign: int
    column: str
    """Where it shows on Cash."""
    is_paid: bool = True
    is_taxed: bool = True
    """Whether it adds to taxable income, or is deducted from it."""
    of_loan: bool = False

    @property
    def cells(self) -> str:
        """Its factors' name."""
        return f"_{self.factor}_factors"

    def signed(self, value: str) -> str:
        """A term of a sum, with a plus or a minus in front."""
        return f"{'+' if self.sign > 0 else '-'}{value}"

    def after_tax(self, value: str) -> str:
        """The same, for what it leaves the owner after tax."""
        if not self.is_taxed:
            return self.signed(value)
        return self.signed(f"{value}*({int(self.is_paid)}-N(tax_rate))")


PARTS = (
    Part("saving", "own_use", 1, "saving"),
    Part("export", "exports", 1, "saving"),
    Part("om", "cost", -1, "om"),
    Part("battery", "battery_price", -1, "renewals"),
    Part("inverter", "array_kw", -1, "renewals"),
    Part("purchase", "net_cost", -1, "bought", is_taxed=False),
    Part("depreciation", "net_cost", -1, "depreciation", is_paid=False),
    Part("loan", "net_cost", 1, "loan", is_taxed=False, of_loan=True),
    Part("interest", "net_cost", -1, "interest", is_paid=False, of_loan=True),
)
_AMOUNT_TITLES = Amounts(
    "Saving, less exports", "Exports", "System's cost", "Cost, less the grant", "Battery's price",
    "Array [kW]",
)  # fmt: skip


def amounts_of(
    array_kw: str,
    battery_price: str,
    saving: str,
    exports: str,
    cost_factor: str = "",
    price: str = "",
) -> Amounts:
    """The amounts of what is bought, from formulas that bind as tightly as a product.

    ``exports`` is the part of ``saving`` that exports earn. ``cost_factor`` scales every cost, and
    ``price`` takes the place of the cost that the inputs would give. No grant exceeds the cost.
    """
    scale = f"{cost_factor}*" if cost_factor else ""
    cost = f"{scale}({price or f'{array_kw}*array_cost+{battery_price}+fixed_cost'})"
    return Amounts(
        own_use=f"({saving}-{exports})",
        exports=exports,
        cost=cost,
        net_cost=f"({cost}-MIN(N(grant),MAX({cost},0)))",
        battery_price=f"{scale}{battery_price}",
        array_kw=f"{scale}{array_kw}",
    )


def net_present_value(amounts: Amounts) -> str:
    """A formula for a system's net present value, after tax and any loan."""
    return "+".join(f"{amount}*_pv_of_{key}" for key, amount in amounts._asdict().items())


def of_year(amounts: Amounts, parts: Iterable[Part], year: str, after_tax: bool = False) -> str:
    """A formula for the sum of some parts in a year, which an inserted row doesn't move."""
    terms = []
    for part in parts:
        product = f"{getattr(amounts, part.amount)}*SUMIF(_factor_years,{year},{part.cells})"
        terms.append(part.after_tax(product) if after_tax else part.signed(product))
    return "".join(terms).removeprefix("+")


class CashFlow(NamedTuple):
    """Where another system's results lie."""

    net_present_value: str
    payback: str
    """In years, or the text "never"."""
    years: PlacedTable
    """It has ``year``, ``unfinanced``, ``flow`` and ``recovered``, the sum of ``unfinanced``."""


def add_cash_flow(sheet: Sheet, amounts: Amounts) -> CashFlow:
    """Lay out any system's after-tax cash flow from the sheet's next row, in four columns."""
    cells = Amounts(*(
        sheet.figure(title, f"={amount}", format="#,##0.00")
        for title, amount in zip(_AMOUNT_TITLES, amounts, strict=True)
    ))  # fmt: skip

    def flow(of_loan: bool) -> str:
        parts = (part for part in PARTS if part.of_loan == of_loan)
        return of_year(cells, parts, "{year}", after_tax=True)

    years = add_table(
        sheet,
        [
            Column("year", "Year", YEARS, style=styles.FORMULA),
            money_column("unfinanced", "Before any loan", f"={flow(of_loan=False)}"),
            money_column("flow", "Cash flow", f"={{unfinanced}}+{flow(of_loan=True)}"),
            money_column("recovered", "Sum before any loan", "=N({recovered-1})+{unfinanced}"),
        ],
    )
    value = add_money(
        sheet, "Net present value", f"={net_present_value(cells)}", style=styles.RESULT
    )
    payback = add_payback(sheet, "Payback", years.range("year"), years.range("recovered"))
    return CashFlow(value, payback, years)


def add_factors(sheet: Sheet) -> PlacedTable:
    """The table of each year's factors. Those that only tax needs are its last two columns."""
    ageing = f"{{life}}*{growth_factor('-degradation')}"
    loan = "N(loan_share)*IF({year}=0,1,IF({year}<=loan_years,-_payment_rate,0))"
    interest = "-N(loan_share)*IPMT(loan_rate,{year},loan_years,1)"
    is_charged = "AND(_taxed,{year}>=1,{year}<=loan_years)"
    depreciation = "IF({year}=1,_bonus_share,0)+(1-_bonus_share)*" + _depreciation_schedule()
    return add_table(
        sheet,
        [
            *shared_factors(inverter_cost="N(inverter_cost)"),
            factor_column("ageing", "Ageing", ageing),
            factor_column("saving", "Saving", "{ageing}*{growth}"),
            factor_column("export", "Exports", f"{{ageing}}*{growth_factor('_export_growth')}"),
            factor_column("om", "O&M", "upkeep*{growth}"),
            factor_column("purchase", "Purchase", "IF({year}=0,1,IF({year}=1,-N(tax_credit),0))"),
            factor_column("loan", "Loan", loan),
            factor_column("depreciation", for_business("Depreciation"),
                          f"IF(_taxed,{{life}}*_basis_share*({depreciation}),0)"),
            factor_column("interest", for_business("Interest"), f"IF({is_charged},{interest},0)"),
        ],
    )  # fmt: skip


def _depreciation_schedule() -> str:
    straight = "IF({year}<=depreciation_years,1/depreciation_years,0)"
    macrs = "SUMIF(_macrs_years,{year},_macrs_shares)"
    return f'IF(depreciation="macrs_5",{macrs},IF(depreciation="straight_line",{straight},0))'


def for_business(text: str) -> str:
    """A formula for a label that is blank while there is no ``tax_rate``."""
    return f'=IF(_taxed,"{text}","")'


def add_present_value_factors(sheet: Sheet) -> None:
    """A line for each amount, named ``_pv_of_<amount>``: what one unit is worth today."""
    for key, title in _AMOUNT_TITLES._asdict().items():
        terms = (part.after_tax(discounted_sum(part.cells)) for part in PARTS if part.amount == key)
        formula = "=" + "".join(terms).removeprefix("+")
        sheet.figure(title, formula, name=f"_pv_of_{key}", format=FACTOR_FORMAT)
