"""The Bill sheet: each line's billed quantity times its price, in plain formulas."""

from typing import NamedTuple

from xlcalc.inputs.tariffs.rows import SHARE_CHARGES
from xlcalc.pv.bill import CREDITS
from xlcalc.solar.year import MONTH_NAMES
from xlcalc.templates.design.rates import WHEN, add_rates
from xlcalc.templates.design.year import add_periods
from xlcalc.templates.kit import Book, Column, PlacedTable, Sheet, add_table, formatting, styles
from xlcalc.templates.kit.sheet import area
from xlcalc.templates.parts.formulas import CURRENCY, once_simulated

_PRINTED_PERIODS = 72
_CENTS = "#,##0.00"
_KINDS = {
    "energy": ("Energy", ("import",)),
    "demand": ("Demand", ("demand",)),
    "standing": ("Standing", ("daily", "monthly")),
    "exports": ("Exports", ("export",)),
}
"""The parts of a month's bill that count towards its minimum."""


class Billed(NamedTuple):
    """The bill's tables."""

    months: PlacedTable
    lines: PlacedTable
    """The year's totals: two rows for the prices beneath the tariff, then one for each rule."""


def add_bill(book: Book, hours: PlacedTable) -> Billed:
    """Names ``_bill_before``, ``_bill_after``, ``_export_credit`` and ``_saving``."""
    sheet = book.sheet(
        "Bill",
        "The first year's bill",
        "The simulation gives what each line of the tariff bills in each month, before and after. "
        "Here each is multiplied by its price, and added up.",
        (11, 9, 15, 16, 11, 11, 13, *(11,) * 8),
        label_span=3,
        landscape=True,
    )
    sheet.heading("The year")
    for label, formula, name in (
        ("Bill without the system", "=SUM(_month_before)", "_bill_before"),
        ("Bill with it", "=SUM(_month_after)", "_bill_after"),
        ("Saving", "=_bill_before-_bill_after", "_saving"),
        ("Of which exports earn", "=_export_credit_after-_export_credit_before",
         "_export_credit"),
        *((f"Exports earn, {when}",
           f"=-SUM(_month_exports_{when},_month_credit_{when},_month_netted_{when})",
           f"_export_credit_{when}") for when in WHEN),
    ):  # fmt: skip
        style = styles.RESULT if name == "_saving" else ""
        sheet.figure(label, formula, CURRENCY, name=name, format=_CENTS, style=style)
    sold = "IF(_year_exported_kwh>0,_export_credit_after/_year_exported_kwh,0)"
    gain_per_kwh = f"MAX(SUM(_month_energy_before)/_annual_kwh-{sold},0)"
    note = "The solar fraction's likely error, times what a kWh gains by being used at home."
    error = f"=_load_error*_annual_kwh*{gain_per_kwh}"
    of_load = sheet.figure("Likely error from the load", error, CURRENCY, note, format=_CENTS)
    both = f"=SQRT({of_load}^2+(_sunlight_error*_solar_first_saving)^2)"
    sheet.figure("Likely error in the saving", both, CURRENCY, name="_saving_error", format=_CENTS)
    sheet.define("_carries_credit", 'COUNTIF(_rule_charges,"carried_credit")>0')
    for when in WHEN:
        _add_months(sheet, when)
    sheet.heading("By month")
    months = add_table(
        sheet,
        [
            Column("label", "Month", [name[:3] for name in MONTH_NAMES], style=styles.LABEL),
            Column("month", "Number", range(1, 13)),
            *(Column(when, f'="Bill {when} ["&currency&"]"', f"=INDEX(_month_{when},{{month}})",
                     format=_CENTS) for when in WHEN),
            Column("saving", "Saving", "={before}-{after}", format=_CENTS),
        ],
    )  # fmt: skip
    _add_periods(sheet)
    return Billed(months, add_rates(book, hours))


def _money(key: str, title: str, formula: str, name: str = "") -> Column:
    return Column(key, title, f"={formula}", CURRENCY, format=_CENTS, name=name)


def minimum_and_credit(name: str, applies: str, charges: str, exports: str) -> list[Column]:
    """A table of months' columns for ``pv.bill``'s minimum and carried credit.

    The table has ``month`` and ``least``, the minimum, which counts where ``applies`` is true.
    ``charges`` are the month's, ``exports`` included. ``name`` has {} for each column's key.
    """
    # Where credit is carried, what exports earn is kept, and is not lost to the minimum.
    counted = f"IF(_carries_credit,MAX({charges},{charges}-{exports},0),{charges})"
    never_used = f"MAX(-SUM({name.format('room')}),0)"
    paid_out = f'IF({{month}}=12,SUMIF(_rule_charges,"carried_credit",_rule_prices)*{never_used},0)'
    brought = f"IF({{month}}=1,INDEX({name.format('first')},12),{{carried-1}})"
    columns = {
        "top_up": ("Top-up to it", f"IF({applies},MAX(ROUND({{least}}-{counted},9),0),0)"),
        "credit": ("Credit saved, less used",
                   f"IF(_carries_credit,{{carried}}-{{brought}}-{paid_out},0)"),
        "room": ("Charges over the minimum", f"{charges}+{{top_up}}-{{least}}"),
        "first": ("Credit left in a first year", "MAX(N({first-1})-{room},0)"),
        "brought": ("Credit brought forward", brought),
        "carried": ("Credit carried forward", "MAX({brought}-{room},0)"),
    }  # fmt: skip
    return [_money(key, *column, name.format(key)) for key, column in columns.items()]


def _add_months(sheet: Sheet, when: str) -> None:
    def total(*charges: str, of: str = "_cost") -> str:
        sums = (
            f'SUMIFS({of}_{when},_period_month,{{month}},_period_charge,"{c}")' for c in charges
        )
        return once_simulated("+".join(sums))

    sheet.heading(f"Each month {when}", new_page=when == "after")
    is_minimum = '(_period_month={month})*(_period_charge="minimum")'
    charges = "SUM({energy}:{exports})"
    top_up, credit, *carrying = minimum_and_credit(
        f"_month_{{}}_{when}", f"{total('minimum', of='_period')}>0", charges, "{exports}"
    )
    table = add_table(
        sheet,
        [
            Column("label", "Month", MONTH_NAMES, style=styles.LABEL),
            Column("month", "Number", range(1, 13)),
            *(_money(key, title, total(*charges), f"_month_{key}_{when}")
              for key, (title, charges) in _KINDS.items()),
            _money("least", "Minimum charge, where it applies",
                   f"SUMPRODUCT(MAX({is_minimum}*_least_{when}))"),
            top_up,
            credit,
            _money("netted", "Year-end credit", total("net_metering"), f"_month_netted_{when}"),
            _money("bill", "Bill", f"{charges}+SUM({{top_up}}:{{netted}})", f"_month_{when}"),
            *carrying,
        ],
    )  # fmt: skip
    rows, first = sheet.row - table.title_row, table.positions["room"]
    workings = area(table.title_row, first, rows, len(carrying), fixed=False)
    formatting.hide(sheet, workings, "NOT(_carries_credit)")


def _add_periods(sheet: Sheet) -> None:
    """Line 0 is the price beneath the tariff. If that changes by the hour, its cost is given."""
    sheet.heading("By month and period", new_page=True)
    sheet.text(
        "Before and after are the kWh, kW, days or months that are billed. A ratchet has the "
        "earlier peak that sets a month's demand: that times its share is the least kW billed."
    )
    flat = 'IF({charge}="import",_flat_import_price,_flat_export_price)'
    price = f'=IF(ISNUMBER({{line}}),IF({{line}}=0,{flat},INDEX(_rule_prices,{{line}})),"")'
    credit = ",".join(f'{{charge}}="{charge}"' for charge in CREDITS)
    unpriced = ",".join(f'{{charge}}="{charge}"' for charge in ("minimum", *SHARE_CHARGES))
    more = [Column("price", "Price", price, format="#,##0.00##")]
    for when in WHEN:
        priced = f"IF(OR({credit}),-1,1)*{{{when}}}*{{price}}"
        cost = f'IF(OR({{price}}="",{unpriced}),{{cost_{when}}},{priced})'
        more.append(Column(f"paid_{when}", f"Cost {when}", f'=IF(ISNUMBER({{line}}),{cost},"")',
                           format=_CENTS, name=f"_cost_{when}"))  # fmt: skip
    for when in WHEN:
        least = f'=IF(OR({{charge}}="minimum",{{charge}}="ratchet"),{{{when}}}*{{price}},0)'
        more.append(Column(f"least_{when}", f"Least billed {when}", least, format="#,##0.00;;",
                           name=f"_least_{when}"))  # fmt: skip
    table = add_periods(sheet, more)
    for key in ("month", "line", "charge", *WHEN):
        sheet.name(f"_period_{key}", table.first_row, table.positions[key], table.rows)
    for column in range(1, len(table.positions) + 1):
        sheet.cells.cell(table.first_row, column).style = styles.COLUMN_NOTE
    sheet.cells.print_area = area(1, 1, table.first_row + _PRINTED_PERIODS, len(sheet.widths))
    table.hide_rows("month", '=""')
