"""The Cash sheet: this design's cash flow by year, and the figures that come from it."""

from xlcalc.templates.design.value import (
    CREDIT_OFF_BASIS,
    MACRS_5,
    PARTS,
    Amounts,
    add_factors,
    add_present_value_factors,
    amounts_of,
    for_business,
    net_present_value,
    of_year,
)
from xlcalc.templates.kit import Book, Column, PlacedTable, Sheet, add_table, formatting, styles
from xlcalc.templates.kit.sheet import area
from xlcalc.templates.parts.factors import YEARS, add_payback, discount_factor, discounted_sum
from xlcalc.templates.parts.formulas import CURRENCY, or_blank
from xlcalc.templates.parts.money import add_money, money_column

NO_RATE = "none"
_DESIGN = Amounts(
    own_use="(_saving-_export_credit)",
    exports="_export_credit",
    cost="_cost",
    net_cost="_net_cost",
    battery_price="_battery_price",
    array_kw="_added_kw",
)
_IS_HOME, _PAST_LIFE = "NOT(_taxed)", ">lifetime_years"


def present_value(
    array_kw: str, battery_price: str, saving: str, exports: str, cost_factor: str = ""
) -> str:
    """A formula for any design's net present value. ``amounts_of`` has the arguments."""
    return net_present_value(amounts_of(array_kw, battery_price, saving, exports, cost_factor))


def add_cash(book: Book) -> PlacedTable:
    """Returns the table of years."""
    sheet = book.sheet(
        "Cash",
        "Cash flow",
        "The system is paid for at the start, and all else at each year's end. There is no resale "
        "value.",
        (12, 12, 12.5, 14, *(12.5,) * 10),
        label_span=2,
    )
    _add_cost(sheet)
    _add_value(sheet)
    table = _add_years(sheet)
    sheet.end_printing(table.positions["balance"])
    sheet.heading("Each year's factors")
    factors = add_factors(sheet)
    factors.hide_rows("year", _PAST_LIFE)
    _hide_from_homes(factors, "depreciation", "interest")
    sheet.heading("The present value of one unit, for Sizing")
    add_present_value_factors(sheet)
    _add_tax(sheet)
    return table


def _add_cost(sheet: Sheet) -> None:
    sheet.heading("Cost")
    add_money(sheet, "Array", "=_added_kw*array_cost", "_array_price")
    add_money(sheet, "Battery", "=_added_battery_price", "_battery_price")
    add_money(sheet, "System", "=_array_price+_battery_price+fixed_cost", "_cost",
           "With the fixed cost. O&M is a share of this.", styles.RESULT)  # fmt: skip
    add_money(sheet, "Less the grant", "=_cost-N(grant)", "_net_cost")
    add_money(sheet, "Borrowed", "=N(loan_share)*_net_cost", "_loan")
    sheet.figure("Payment on each unit", "=-PMT(loan_rate,loan_years,1)", "a year",
                 name="_payment_rate", format="0.0000")  # fmt: skip
    add_money(sheet, "Tax credit", "=N(tax_credit)*_net_cost", "_tax_credit")
    sheet.figure("Rise in export prices", or_blank("export_growth", "price_growth"), "a year",
                 name="_export_growth", format="0.0%")  # fmt: skip


def _money_column(key: str, title: str, formula: str = "") -> Column:
    """Without a formula, it is the sum of the parts that show under ``key``."""
    parts = [part for part in PARTS if part.column == key]
    formula = formula or of_year(_DESIGN, parts, "{count}")
    return money_column(key, title, f"={formula}", f"_cash_{key}")


def _in_year(key: str, years: str) -> str:
    return f"SUMIF({years},{{count}},_cash_{key})"


def _add_years(sheet: Sheet) -> PlacedTable:
    def so_far(key: str) -> str:
        return f'SUMIF(_cash_years,"<="&{{count}},_cash_{key})'

    sheet.heading("By year", new_page=True)
    tax = f"-N(tax_rate)*{_in_year('taxable', '_tax_years')}"
    loan_after_tax = f"{{loan}}-N(tax_rate)*{_in_year('interest', '_tax_years')}"
    table = add_table(
        sheet,
        [
            Column("count", "Year", YEARS, style=styles.FORMULA, name="_cash_years"),
            _money_column("saving", "Saving"),
            _money_column("om", "O&M"),
            _money_column("renewals", "Replacements"),
            _money_column("bought", "Purchase and tax credit"),
            _money_column("loan", "Loan"),
            _money_column("tax", for_business("Income tax"), tax),
            _money_column("flow", "Cash flow", "SUM({saving}:{tax})"),
            _money_column("balance", "Balance", so_far("flow")),
            _money_column("unfinanced", "Before any loan", f"{{flow}}-({loan_after_tax})"),
            _money_column("discounted", "Before any loan, discounted",
                          f"{{unfinanced}}*{discount_factor('{count}')}"),
            _money_column("recovered", "Sum before any loan", so_far("unfinanced")),
            _money_column("recovered_discounted", "Sum, discounted", so_far("discounted")),
            Column("year", "Year of its life", "=MIN({count},lifetime_years)"),
        ],
    )  # fmt: skip
    table.hide_rows("count", _PAST_LIFE)
    _hide_from_homes(table, "tax", "tax")
    return table


def _add_tax(sheet: Sheet) -> None:
    """The sheet's last rows, so that a home's Cash just ends before them."""
    top = sheet.row
    sheet.heading(for_business("Income tax"))
    sheet.figure(for_business("There is a tax rate"), "=N(tax_rate)>0", name="_taxed")
    off_basis = sheet.figure(
        for_business("Tax credit off the basis"), CREDIT_OFF_BASIS, format="0%"
    )
    sheet.figure(for_business("Depreciable share of cost"), f"=1-{off_basis}*N(tax_credit)",
                 name="_basis_share", format="0.0%")  # fmt: skip
    bonus = '=IF(OR(depreciation="",depreciation="none"),0,N(bonus_depreciation))'
    sheet.figure(for_business("Bonus, in the first year"), bonus, name="_bonus_share", format="0%")
    add_table(
        sheet,
        [
            Column("year", for_business("Year"), range(1, len(MACRS_5) + 1), name="_macrs_years"),
            Column("share", for_business("MACRS"), MACRS_5, format="0.00%", name="_macrs_shares"),
        ],
    )
    sheet.row += 1
    paid = [part for part in PARTS if part.is_paid and part.is_taxed]
    operating = "+".join(dict.fromkeys(_in_year(part.column, "_cash_years") for part in paid))
    table = add_table(
        sheet,
        [
            Column("count", for_business("Year"), YEARS, style=styles.FORMULA, name="_tax_years"),
            _money_column("operating", for_business("Saving, less running costs"), operating),
            _money_column("depreciation", for_business("Depreciation")),
            _money_column("interest", for_business("Loan interest")),
            _money_column("taxable", for_business("Taxable income"), "SUM({operating}:{interest})"),
        ],
    )
    sheet.cells.row_dimensions[table.title_row].height = 30
    table.hide_rows("count", _PAST_LIFE)
    formatting.hide(sheet, area(top, 1, sheet.row - top, len(sheet.widths), fixed=False), _IS_HOME)


def _hide_from_homes(table: PlacedTable, first_key: str, last_key: str) -> None:
    first, last = table.positions[first_key], table.positions[last_key]
    rows = table.first_row + table.rows - table.title_row
    cells = area(table.title_row, first, rows, last - first + 1, fixed=False)
    formatting.hide(table.sheet, cells, _IS_HOME)


def _add_value(sheet: Sheet) -> None:
    sheet.heading('="Value"&IF(_taxed,", after tax","")')
    value = f"={discounted_sum('_cash_flow', '_cash_years')}"
    add_money(sheet, "Net present value", value, "_value", "All gains in today's money.",
           styles.RESULT)  # fmt: skip
    add_money(sheet, "Gain over its life", "=SUM(_cash_flow)", "_gain", "Not discounted.")
    add_payback(sheet, "Payback", "_cash_years", "_cash_recovered", "_payback")
    add_payback(sheet, "Discounted payback", "_cash_years", "_cash_recovered_discounted",
                "_discounted_payback")  # fmt: skip
    outlay = add_money(sheet, "Paid at the start", "=_net_cost-_loan", "_outlay")
    rough = f"=IF(AND({outlay}>0,_gain>-{outlay}),(1+_gain/{outlay})^(2/(lifetime_years+1))-1,0)"
    guess = sheet.figure("First guess at the IRR", rough, format="0.0%")
    irr = f'=IF(AND({outlay}>0,MAX(_cash_flow)>0),IFERROR(IRR(_cash_flow,{guess}),"{NO_RATE}"),'
    note = (
        "On the owner's cash flow, after any loan. There is none if nothing is paid at the start."
    )
    sheet.figure("Internal rate of return", f'{irr}"{NO_RATE}")', "", note, name="_irr",
                 format="0.0%", style=styles.RESULT)  # fmt: skip
    kwh = f"=_added_output_kwh*{discounted_sum('_ageing_factors')}"
    note = "Of the panels that are bought."
    energy = sheet.figure("Discounted energy", kwh, "kWh", note, format="#,##0")
    costs = f"((1-N(tax_rate))*{discounted_sum('_cash_saving', '_cash_years')}-_value)"
    note = "The present value of all costs, over that of the energy that is used or exported."
    sheet.figure("Cost of a kWh (LCOE)", f'=IF({energy}>0,{costs}/{energy},"{NO_RATE}")', CURRENCY,
                 note, name="_lcoe", format="#,##0.000", style=styles.RESULT)  # fmt: skip
