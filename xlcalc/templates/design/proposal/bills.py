"""The proposal's page on the year as it is now and as it will be, and each month's bill."""

from xlcalc.templates.design.proposal.summary import FRACTION, OUTPUT
from xlcalc.templates.kit import Chart, PlacedTable, Sheet, formatting
from xlcalc.templates.parts.formulas import cells
from xlcalc.templates.parts.proposal import layout, wording
from xlcalc.templates.parts.proposal.figures import energy, money, month, share, size
from xlcalc.templates.parts.proposal.layout import PrintedColumn, field
from xlcalc.templates.parts.proposal.wording import when
from xlcalc.templates.parts.proposal.words import phrase

_DASH, _ZERO = '"–"', '"0"'


def add_bills_page(sheet: Sheet, text: Sheet, energies: PlacedTable, bills: PlacedTable) -> None:
    series = {
        phrase("bill_now"): cells(bills, "before"),
        phrase("bill_after"): cells(bills, "after"),
    }
    zeros = {_ZERO: ["0"] * 12}
    data = wording.add_chart_data(text, "The bills", wording.month_labels(), series | zeros)
    chart = Chart("bar", "", data, "label", list(series), y_format=formatting.MONEY, signed=True,
                  baseline=_ZERO, colours=(formatting.GRID, formatting.SUN))  # fmt: skip
    with layout.page(sheet):
        layout.add_title(sheet, f"{phrase('now_and_after')}&_at_best")
        layout.add_printed_table(sheet, _now_and_after())
        layout.add_title(sheet, f"{phrase('bill_chart', currency='currency')}&_at_best")
        layout.add_chart(sheet, chart, 250)
        layout.add_printed_table(sheet, _months(energies, bills), total=True, title_lines=2)
        layout.add_paragraph(sheet, when("MIN(_month_after)<-0.5", phrase("minus_is_credit")), 1)


def _now_and_after() -> list[PrintedColumn]:
    def sized(number: str, unit: str) -> str:
        return f"IF({number}>0,{size(number, unit)},{_DASH})"

    def if_known(text: str) -> str:
        return f"IF(_existing_simulated,{text},{_DASH})"

    sold = f"IF(_net_meter,NOT(_exports_metered),NOT(_existing_simulated)),{_DASH}"
    labels, now, after = zip(
        (phrase("solar_panels"), sized("_existing_kw", "kW"), sized("_array_kw", "kW")),
        (phrase("battery"), sized("_existing_kwh", "kWh"), sized("_battery_kwh", "kWh")),
        (OUTPUT, if_known(energy("_now_generated_kwh")), energy("_year_generated_kwh")),
        (FRACTION, if_known(share("_now_fraction")), share("_year_fraction")),
        (phrase("bought_yearly"), energy("_now_bought_kwh"), energy("_year_bought_kwh")),
        (phrase("sold_yearly"), f"IF({sold},{energy('_now_exported_kwh')})",
         energy("_year_exported_kwh")),
        (phrase("bill_yearly"), money("_bill_before"), money("_bill_after")),
        strict=True,
    )  # fmt: skip
    return [field('""', 6, labels, True), field(phrase("now"), 3, now),
            field(phrase("after"), 3, after)]  # fmt: skip


def _months(energies: PlacedTable, bills: PlacedTable) -> list[PrintedColumn]:
    def kwh(title: str, key: str) -> PrintedColumn:
        return field(title, 2, [energy(cell) for cell in (*cells(energies, key), f"_year_{key}")])

    def paid(title: str, key: str, total: str) -> PrintedColumn:
        return field(phrase(title), 2, [money(cell) for cell in (*cells(bills, key), total)])

    names = [month(str(number)) for number in range(1, 13)]
    return [
        field(phrase("month"), 2, [*names, phrase("whole_year")], True),
        kwh(f"IF(_net_meter,{phrase('you_buy_now')},{phrase('you_use')})", "load_kwh"),
        kwh(OUTPUT, "generated_kwh"),
        paid("bill_now", "before", "_bill_before"),
        paid("bill_after", "after", "_bill_after"),
        paid("saving", "saving", "_saving"),
    ]
