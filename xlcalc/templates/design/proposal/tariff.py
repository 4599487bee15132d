"""The tariff's lines, in a client's words."""

from collections.abc import Callable

from xlcalc.pv.tariff import CHARGES
from xlcalc.templates.kit import Column, PlacedTable, Sheet, add_table, styles
from xlcalc.templates.kit.cautions import literal
from xlcalc.templates.parts.formulas import cells
from xlcalc.templates.parts.proposal.figures import decimal, money, rate
from xlcalc.templates.parts.proposal.layout import PrintedColumn, field
from xlcalc.templates.parts.proposal.wording import when, window
from xlcalc.templates.parts.proposal.words import pattern, phrase

TARIFF_LINES = 12
"""The lines of the tariff that are printed. Any more are summed in one."""
_NAMES = {charge: f"charge_{charge}" for charge in CHARGES} | {
    "daily": "charge_standing",
    "monthly": "charge_standing",
}
_UNITS = dict.fromkeys(CHARGES, "a_kwh") | {
    "demand": "a_kw",
    "daily": "a_day",
    "monthly": "a_month",
    "minimum": "a_month",
    "ratchet": "of_past_peak",
    "carried_credit": "paid_out",
}
"""Each charge's phrases. A unit has the price as its ``[amount]``."""


def add_tariff_lines(sheet: Sheet, lines: PlacedTable) -> list[PrintedColumn]:
    """Word those of the Rates sheet's lines that bill something. Returns the printed columns."""
    places = lines.range("place")

    def of(key: str) -> str:
        return f"INDEX({lines.range(key)},{{row}})"

    def worded(key: str, text: str) -> Column:
        return Column(key, key.capitalize(), f"={when('{row}>0', text)}", style=styles.LABEL)

    charges = ",".join(map(literal, CHARGES))
    sheet.heading("The tariff")
    table = add_table(
        sheet,
        [
            worded("price", _price(of("price"), of("charge"))),
            worded("charge", "&".join([_by_charge(_NAMES), *_limits(of)])),
            worded("before", money(of("paid_before"))),
            worded("after", money(of("paid_after"))),
            worded("kind", f"MATCH(TRIM({of('charge')}),{{{charges}}},0)"),
            Column("place", "Place", range(1, TARIFF_LINES + 1)),
            Column("row", "Row on Rates", f"=IFERROR(MATCH({{place}},{places},0),0)"),
        ],
    )

    def printed(title: str, width: int, key: str, rest: str) -> PrintedColumn:
        rows = [*cells(table, key), when(f"MAX({places})>{TARIFF_LINES}", rest)]
        return field(phrase(title), width, rows, key == "charge")

    def of_rest(key: str) -> str:
        return money(f'SUMIF({places},">{TARIFF_LINES}",{lines.range(key)})')

    return [
        printed("charge", 5, "charge", phrase("other_charges")),
        printed("price", 3, "price", '""'),
        printed("year_now", 2, "before", of_rest("paid_before")),
        printed("year_after", 2, "after", of_rest("paid_after")),
    ]


def _by_charge(keys: dict[str, str]) -> str:
    return f"CHOOSE({{kind}},{','.join(pattern(keys[charge]) for charge in CHARGES)})"


def _price(price: str, charge: str) -> str:
    decimals = f"IF(ROUND({price},2)={price},2,IF(ROUND({price},3)={price},3,4))"
    is_share = f'OR({charge}="ratchet",{charge}="carried_credit")'
    amount = f"IF({is_share},{rate(price)},{money(price, decimals)})"
    priced = f'SUBSTITUTE({_by_charge(_UNITS)},"[amount]",{amount})'
    return f'IF({price}="",{phrase("by_the_hour")},{priced})'


def _limits(of: Callable[[str], str]) -> list[str]:
    """A line's name, its times and its tier. ``of`` gives the line's cell under a heading."""
    unit = f'IF({of("charge")}="demand"," kW"," kWh")'
    above = phrase("over", amount=f"{decimal(of('above'))}&{unit}")
    per_kw = phrase("over", amount=phrase("a_kw", amount=f'{decimal(of("above_per_kw"))}&" kWh"'))
    return [
        when(f'{of("name")}<>""', f'": "&{of("name")}'),
        window(of),
        when(f"N({of('above')})>0", f'", "&{above}'),
        when(f"N({of('above_per_kw')})>0", f'", "&{per_kw}'),
    ]
