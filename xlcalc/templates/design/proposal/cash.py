"""The proposal's page on the money over the years."""

from itertools import pairwise

from xlcalc.templates.design.proposal.tariff import add_tariff_lines
from xlcalc.templates.kit import Chart, PlacedTable, Sheet, formatting
from xlcalc.templates.parts.formulas import cells
from xlcalc.templates.parts.inputs import LONGEST_LIFE
from xlcalc.templates.parts.proposal import layout, wording
from xlcalc.templates.parts.proposal.figures import money
from xlcalc.templates.parts.proposal.layout import PrintedColumn, field
from xlcalc.templates.parts.proposal.wording import when
from xlcalc.templates.parts.proposal.words import phrase

_PERIODS = tuple(pairwise((-1, 0, 1, 2, 5, 10, 15, 20, 25, LONGEST_LIFE)))
"""For each printed row, the year before its first, and its last."""


def add_cash_page(sheet: Sheet, text: Sheet, cash: PlacedTable, tariff: PlacedTable) -> None:
    series = {phrase("so_far"): cells(cash, "balance")}
    data = wording.add_chart_data(text, "The cash flow", cells(cash, "year"), series)
    chart = Chart("scatter", "", data, "label", list(series), y_format=formatting.MONEY,
                  colours=[formatting.CHARGE])  # fmt: skip
    with layout.page(sheet):
        layout.add_title(sheet, f"{phrase('cash_chart', currency='currency')}&_at_best")
        layout.add_chart(sheet, chart, 260)
        layout.add_printed_table(sheet, _fields(), title_lines=2)
        layout.add_title(sheet, f"{phrase('tariff')}&_at_best")
        layout.add_printed_table(sheet, add_tariff_lines(text, tariff))


def _fields() -> list[PrintedColumn]:
    def column(title: str, texts: list[str], is_text: bool = False) -> PrintedColumn:
        rows = zip(_PERIODS, texts, strict=True)
        shown = [when(f"lifetime_years>{after}", text) for (after, _), text in rows]
        return field(title, 2, shown, is_text)

    def summed(*keys: str) -> list[str]:
        flows = "+".join(f"_cash_{key}" for key in keys)
        years = "(_cash_years>{})*(_cash_years<={})"
        return [money(f"SUMPRODUCT({years.format(*period)},{flows})") for period in _PERIODS]

    bought = f"IF(_taxed,{phrase('purchase_loan_tax')},{phrase('purchase_and_loan')})"
    balances = [money(f"SUMIF(_cash_years,{end},_cash_balance)") for _, end in _PERIODS]
    return [
        column(phrase("when"), [_label(*period) for period in _PERIODS], True),
        column(phrase("saved_on_bills"), summed("saving")),
        column(phrase("running_costs"), summed("om", "renewals")),
        column(bought, summed("bought", "loan", "tax")),
        column(phrase("gain_or_loss"), summed("flow")),
        column(phrase("so_far"), balances),
    ]


def _label(after: int, end: int) -> str:
    first, last = str(after + 1), f"MIN({end},lifetime_years)"
    if end == 0:
        return phrase("at_start")
    several = phrase("years_from_to", first=first, last=last)
    return f"IF({last}={first},{phrase('year_n', n=first)},{several})"
