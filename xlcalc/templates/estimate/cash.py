"""The Cash sheet: the saving, its likely error, the payback and the net present value."""

from xlcalc.templates.kit import Book, Column, PlacedTable, Sheet, add_table
from xlcalc.templates.parts.factors import (
    FACTOR_FORMAT,
    add_payback,
    discounted_sum,
    factor_column,
    growth_factor,
    shared_factors,
)
from xlcalc.templates.parts.load import add_fraction_error
from xlcalc.templates.parts.money import add_money, money_column

METHOD_ERROR = 0.02
"""Of the solar fraction, beside the hourly simulation. See docs/validation/estimate.md."""


def saving(bought_kwh: str, exported_kwh: str) -> str:
    """A formula for the first year's saving."""
    return f"(_annual_kwh-{bought_kwh})*import_price+{exported_kwh}*N(export_price)"


def price(array_kw: str, battery_kwh: str) -> str:
    """A formula for what a system costs, installed."""
    return f"({array_kw}*array_cost+{battery_kwh}*battery_cost+fixed_cost)"


def present_value(array_kw: str, battery_kwh: str, saving: str) -> str:
    """A formula for a system's net present value."""
    costs = f"{price(array_kw, battery_kwh)}*_pv_of_cost-{battery_kwh}*battery_cost*_pv_of_battery"
    return f"{saving}*_pv_of_saving-{costs}"


def add_saving_error(sheet: Sheet, fraction: str, saving: str, prefix: str) -> None:
    """Names ``<prefix>_load_error``, of a solar fraction, and ``<prefix>_saving_error``."""
    of_load = f"=MIN(SQRT(SUMSQ(_source_error,_method_error)),{fraction}/2)"
    note = "From the load and the method. It is at most half of a small fraction."
    of_load = sheet.figure("In solar fraction", of_load, "", note, name=f"{prefix}_load_error",
                           format="0.0%")  # fmt: skip
    at_home = f"{of_load}*_annual_kwh*MAX(import_price-N(export_price),0)"
    both = f"=SQRT(SUMSQ({at_home},_sunlight_error*{saving}))"
    add_money(sheet, "In the saving", both, f"{prefix}_saving_error", "From that and the sunlight.")


def add_cash(book: Book) -> PlacedTable:
    """Returns the table for the chart."""
    purpose = "The system is paid for at the start, and all else at each year's end."
    sheet = book.sheet("Cash", "Cash flow", purpose, (11,) * 11, label_span=3)

    sheet.heading("This system")
    add_money(sheet, "Price", f"={price('_array_kw', '_battery_kwh')}", "_cost")
    saved = saving("_year_bought_kwh", "_year_exported_kwh")
    add_money(sheet, "Saving in the first year", f"={saved}", "_saving")
    add_money(sheet, "Net present value", f"={discounted_sum('_cash_flow')}", "_value")
    _add_errors(sheet)
    for label, case in (("Payback", ""), ("If it saves more", "_high"), ("If less", "_low")):
        sheet.heading(label)
        add_payback(sheet, "Payback", "_factor_years", f"_balance{case}", f"_payback{case}")
    sheet.heading("The present value of one unit")
    for label, key, formula in (
        ("Of the saving", "saving", discounted_sum("_saving_factors")),
        ("Of the price, with O&M", "cost", f"1+upkeep*{discounted_sum('_growth_factors')}"),
        ("Of new batteries", "battery", discounted_sum("_battery_factors")),
    ):
        sheet.figure(label, f"={formula}", name=f"_pv_of_{key}", format=FACTOR_FORMAT)
    return _add_years(sheet)


def _add_errors(sheet: Sheet) -> None:
    sheet.heading("Likely errors, either way")
    sheet.figure("The method's own", METHOD_ERROR, "", "In solar fraction.", name="_method_error",
                 format="0.0%")  # fmt: skip
    add_saving_error(sheet, "_year_fraction", "_saving", "_own")
    add_fraction_error(sheet, "_annual_kwh", "_own_load_error")


def _add_years(sheet: Sheet) -> PlacedTable:
    def balance(case: str, title: str, change: str = "") -> Column:
        total = f"N({{balance{case}-1}})+{{cash_flow}}{change}"
        shown = f'=IF(_refusal="",{total},0)'
        return money_column(f"balance{case}", title, shown, f"_balance{case}")

    sheet.heading("By year")
    costs = "=_cost*IF({year}=0,1,upkeep*{growth})+_battery_kwh*battery_cost*{battery}"
    table = add_table(
        sheet,
        [
            *(column for column in shared_factors() if column.key != "inverter"),
            factor_column("saving", "Saving", f"{{growth}}*{growth_factor('-degradation')}"),
            money_column("costs", "Price, O&M and new batteries", costs, "_costs"),
            money_column("cash_flow", "Cash flow", "=_saving*{saving}-{costs}", "_cash_flow"),
            balance("", "Expected balance"),
            balance("_high", "If it saves more", "+_own_saving_error*{saving}"),
            balance("_low", "If it saves less", "-_own_saving_error*{saving}"),
            Column("age", "Year of its life", "=MIN({year},N(lifetime_years))"),
        ],
    )
    table.hide_rows("year", ">lifetime_years")
    return table
