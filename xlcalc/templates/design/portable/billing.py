"""The Billing sheet: ``pv.bill`` in plain formulas, from Hours to the "periods" table.

``fill`` stores the tariff's structure, as ``terms`` lays it out. Its prices stay live.
"""

from collections.abc import Callable
from functools import partial

from xlcalc.pv.bill import PERIODS_HEADER
from xlcalc.templates.design.bill import minimum_and_credit
from xlcalc.templates.design.portable.hours import in_month
from xlcalc.templates.design.tariff import RULES
from xlcalc.templates.design.year import MOST_PERIODS
from xlcalc.templates.kit import Book, Column, PlacedTable, Sheet, add_table, styles

MONTH_ROWS = {"imports": 40, "exports": 28, "netting": 24, "demand": 12, "ratchets": 8}
"""How many rows each month has in each table."""
_WHEN = {"before": "_before", "after": ""}
"""What ends the keys of the columns of Hours and Flows."""
_KWH, _MONEY = "#,##0.0;-#,##0.0;", "#,##0.00;-#,##0.00;"
_PRICE = "#,##0.00##;-#,##0.00##;"

_ByMonth = Callable[[int], str]
_Worked = dict[str, tuple[str, str | _ByMonth]]
"""Each column's title, and its formula, which may differ by month."""


def name_of(table: str) -> str:
    """The defined name of a table's stored columns, which follow its column of months."""
    return f"_terms_{table}"


def _add_terms(sheet: Sheet, table: str, kept: dict[str, str], worked: _Worked) -> PlacedTable:
    """A block of rows for each month. A row whose first stored cell is blank counts nothing."""
    months = [month for month in range(12) for _ in range(MONTH_ROWS[table])]
    columns = [Column("month", "Month", [m + 1 for m in months], name=f"_{table}_month")]
    for key, title in kept.items():
        columns.append(Column(key, title, [None] * len(months), "stored", name=f"_{table}_{key}"))
    for key, (title, formula) in worked.items():
        each = [formula] * 12 if isinstance(formula, str) else [*map(formula, range(12))]
        cells = [f'=IF({{{next(iter(kept))}}}="",0,{each[month]})' for month in months]
        columns.append(Column(key, title, cells, format=_MONEY, name=f"_{table}_{key}"))
    placed = add_table(sheet, columns)
    sheet.name(name_of(table), placed.first_row, 2, placed.rows, len(kept))
    return placed


def _kwh_above_threshold(cumulative: str, kwh: str, threshold: str) -> str:
    """clip(cumulative − threshold, 0, kwh) for each hour. MIN and MAX would give only one value."""
    return f"(ABS({cumulative}-{threshold})-ABS({cumulative}-{threshold}-{kwh})+{kwh})/2"


def _in_tier(hours: PlacedTable, side: str, when: str, month: int, priced: bool) -> str:
    """A kind of hour's kWh once the month's total has passed the threshold, or their price."""
    flow, threshold = {"import": "bought", "export": "sold"}[side] + _WHEN[when], f"{{past_{when}}}"
    kinds, kwh, so_far, prices = (
        in_month(hours, key, month)
        for key in (f"{side}_kind", flow, f"{flow}_so_far", f"{side}_price")
    )
    above = f"({kinds}={{kind}})*{_kwh_above_threshold(so_far, kwh, threshold)}"
    if priced:
        return f"IF({{line}}=0,{{share}}*SUMPRODUCT({above}*{prices}),0)"
    return f"{{share}}*IF({threshold}=0,SUMIF({kinds},{{kind}},{kwh}),SUMPRODUCT({above}))"


def _threshold(when: str) -> str:
    """Where a tier starts: its floor, clipped to its block of kWh for each kW."""
    peak_kw = f"INDEX(_limits_peak_{when},{{month}})"
    block_end = f'IF({{block_end}}="",_no_limit,{{block_end}}*{peak_kw})'
    return f"MIN(MAX({{floor}},{{block_start}}*{peak_kw}),{block_end})"


_TERM = {
    "kind": "Kind of hour", "line": "Tariff row", "share": "Share", "floor": "Past [kWh]",
    "block_start": "From [kWh/kW]", "block_end": "To [kWh/kW]",
}  # fmt: skip


def _add_imports(sheet: Sheet, hours: PlacedTable) -> None:
    def gross(flow: str) -> _ByMonth:
        return lambda month: (
            f"IF(AND({{period}}>0,{{floor}}+{{block_start}}=0),{{share}}*SUMIF("
            f"{in_month(hours, 'import_kind', month)},{{kind}},{in_month(hours, flow, month)}),0)"
        )

    def netted(when: str) -> str:
        share = f"SUMIFS(_netting_share_{when},_netting_month,{{month}},_netting_period,{{period}})"
        total = f"SUMIF(_netting_month,{{month}},_netting_billed_{when})"
        in_tier = f"MAX({total}-{_threshold(when)},0)/{total}"
        return f"IF({{period}}=0,1,IF({total}>0,{share}*{in_tier},0))"

    def billed(when: str, priced: bool) -> _ByMonth:
        return lambda month: f"{{net_{when}}}*{_in_tier(hours, 'import', when, month, priced)}"

    sheet.heading("Imports")
    sheet.text(
        "A kind of hour is all those that the same rows price. A tier moves the kWh past its start "
        "from one row, with a negative share, to another. Row 0 is the price beneath the tariff."
    )
    worked: _Worked = {}
    for when, end in _WHEN.items():
        worked |= {
            f"past_{when}": (
                f"Start {when}, unless netted",
                f"IF({{period}}=0,{_threshold(when)},0)",
            ),
            f"bought_{when}": (f"Bought {when}, to net", gross(f"bought{end}")),
            f"sold_{when}": (f"Exported {when}, to net", gross(f"sold{end}")),
            f"net_{when}": (f"Share billed {when}", netted(when)),
            when: (f"kWh {when}", billed(when, priced=False)),
            f"paid_{when}": (f"Row 0's cost {when}", billed(when, priced=True)),
        }
    _add_terms(sheet, "imports", _TERM | {"period": "Netting period"}, worked)


def _add_exports(sheet: Sheet, hours: PlacedTable) -> None:
    sheet.heading("Exports")
    worked: _Worked = {}
    for when in _WHEN:
        billed = partial(_in_tier, hours, "export", when)
        worked[f"past_{when}"] = (f"Start {when}", _threshold(when))
        worked[when] = (f"kWh {when}", partial(billed, priced=False))
        worked[f"paid_{when}"] = (f"Row 0's credit {when}", partial(billed, priced=True))
    _add_terms(sheet, "exports", _TERM, worked)


def _add_netting(sheet: Sheet) -> None:
    sheet.heading("Net metering")
    kept = {"period": "Period", "next": "Credit goes to"}
    first_row, size = sheet.row + 2, MONTH_ROWS["netting"]
    worked: _Worked = {}

    def add_columns(when: str) -> None:
        bought, sold, brought = (f"{{{key}_{when}}}" for key in ("bought", "sold", "brought"))
        next_column = 1 + len(kept)
        credit_column = next_column + len(worked) + 4

        def gross(flow: str) -> str:
            of_period = "_imports_month,{month},_imports_period,{period}"
            return f"SUMIFS(_imports_{flow}_{when},{of_period})"

        def brought_forward(month: int) -> str:
            top = first_row + (month - 1) * size
            to, credit = (sheet.reference(top, at, size) for at in (next_column, credit_column))
            return f"SUMIF({to},{{period}},{credit})" if month else "0"

        columns: _Worked = {
            "bought": ("Bought", gross("bought")),
            "sold": ("Exported", gross("sold")),
            "brought": ("Brought forward", brought_forward),
            "credit": ("Credit left", f"MAX({sold}+{brought}-{bought},0)"),
            "billed": ("Billed", f"MAX({bought}-{sold}-{brought},0)"),
            "share": ("Share billed", f"IF({bought}>0,{{billed_{when}}}/{bought},0)"),
        }
        for key, (title, formula) in columns.items():
            worked[f"{key}_{when}"] = (f"{title} {when}", formula)

    for when in _WHEN:
        add_columns(when)
    table = _add_terms(sheet, "netting", kept, worked)
    assert (table.first_row, table.positions["credit_before"]) == (first_row, 7)


def _highest(table: str, key: str, *conditions: str) -> str:
    """The highest of a column, in the rows that meet some conditions. MAXIFS is too new."""
    return f"SUMPRODUCT(MAX({'*'.join(conditions)}*_{table}_{key}))"


def _same(table: str, *keys: str) -> str:
    return "*".join(f"(_{table}_{key}={{{key}}})" for key in keys)


def _add_demand(sheet: Sheet, hours: PlacedTable) -> None:
    def metered(flow: str, month: int) -> str:
        counts = f"MOD(INT({in_month(hours, 'peaks', month)}/{{key}}),2)"
        return f"SUMPRODUCT(MAX({counts}*{in_month(hours, flow, month)}))"

    sheet.heading("Demand")
    kept = {"key": "Peak's key", "line": "Tariff row", "floor": "Past [kW]", "width": "For [kW]"}
    kept |= {"window": "Ratchet's window", "sets_tiers": "Sets the tiers"}
    worked: _Worked = {}
    for when, end in _WHEN.items():
        least = _highest("ratchets", f"least_{when}", _same("ratchets", "month", "window"))
        billed = f"{{billed_{when}}}"
        worked |= {
            f"peak_{when}": (f"Peak {when}", partial(metered, f"bought{end}")),
            f"billed_{when}": (f"After ratchets, {when}", f"MAX({{peak_{when}}},{least})"),
            when: (
                f"kW {when}",
                f'MIN(MAX({billed}-{{floor}},0),IF({{width}}="",_no_limit,{{width}}))',
            ),
        }
    _add_terms(sheet, "demand", kept, worked)


def _add_ratchets(sheet: Sheet) -> None:
    sheet.heading("Ratchets")
    sheet.text("The months' key has 1 for January, 2 for February, 4 for March and so on, added.")
    counts = "MOD(INT({key}/2^(_demand_month-1)),2)"
    charged = (_same("demand", "month", "window"), "(_demand_line>0)")
    worked: _Worked = {}
    for when in _WHEN:
        earlier, least = f"{{earlier_{when}}}", f"{{least_{when}}}"
        own, billed = (_highest("demand", f"{key}_{when}", *charged) for key in ("peak", "billed"))
        highest = _highest("demand", f"peak_{when}", _same("demand", "window"), counts)
        applies = f"AND({least}={billed},{least}>{own})"
        worked |= {
            f"earlier_{when}": (f"Earlier peak {when}", highest),
            f"least_{when}": (f"Least kW {when}", f"{earlier}*INDEX(_rule_prices,{{line}})"),
            when: (f"Where it applies, {when}", f"IF({applies},{earlier},0)"),
        }
    kept = {"window": "Window", "line": "Tariff row", "key": "Months' key"}
    _add_terms(sheet, "ratchets", kept, worked)


def _add_limits(sheet: Sheet, when: str) -> None:
    def total(charge: str) -> str:
        return f'SUMIFS(_lines_cost_{when},_lines_month,{{month}},_lines_charge,"{charge}")'

    sheet.heading(f"Each month's peak, minimum and carried credit, {when}")
    peak_kw = _highest("demand", f"billed_{when}", _same("demand", "month"), "_demand_sets_tiers")
    has_minimum = 'COUNTIFS(_lines_month,{month},_lines_charge,"minimum")>0'
    not_over = "ROUND({room}+{carried}-{brought},9)<=0"
    add_table(
        sheet,
        [
            Column("month", "Month", range(1, 13)),
            Column("peak", "kW for the tiers", f"={peak_kw}", format=_KWH,
                   name=f"_limits_peak_{when}"),
            Column("charges", "Charges", f"={total('<>net_metering')}", format=_MONEY),
            Column("least", "Minimum", f"={_highest('lines', 'least', _same('lines', 'month'))}",
                   format=_MONEY, name=f"_limits_least_{when}"),
            *minimum_and_credit(f"_limits_{{}}_{when}", has_minimum, "{charges}", total("export")),
            Column("applies", "Billed at the minimum",
                   f"=IF(IF(_carries_credit,{not_over},{{top_up}}>0),1,0)",
                   name=f"_limits_applies_{when}"),
        ],
    )  # fmt: skip


def _add_lines(sheet: Sheet) -> PlacedTable:
    def total(table: str, key: str) -> str:
        return f"SUMIFS(_{table}_{key},_{table}_month,{{month}},_{table}_line,{{line}})"

    def by_charge(otherwise: str, **formulas: str) -> str:
        tests = "".join(f'IF({{charge}}="{c}",{formula},' for c, formula in formulas.items())
        return f"={tests}{otherwise}{')' * len(formulas)}"

    def of_month(key: str, when: str) -> str:
        return f"INDEX(_limits_{key}_{when},{{month}})"

    sheet.heading("Each month's lines")
    sheet.text(f"Row 0 is the price beneath the tariff, and row {RULES + 1} is standing_charge.")
    blank = [None] * MOST_PERIODS
    titles = {"month": "Month", "line": "Tariff row", "charge": "Charge", "name": "Name"}
    columns = [Column(k, title, blank, "stored", name=f"_lines_{k}") for k, title in titles.items()]
    columns += [
        Column("count", "Days or months", blank, "stored"),
        Column("price", "Price", "=IF({line}>0,N(INDEX(_rule_prices,{line})),0)", format=_PRICE),
        Column("least", "Minimum", '=IF({charge}="minimum",{price},0)', format=_MONEY,
               name="_lines_least"),
    ]  # fmt: skip
    for when, end in _WHEN.items():
        charges = {
            "import": total("imports", when),
            "demand": total("demand", when),
            "export": total("exports", when),
            "net_metering": f"INDEX(_months_credit{end},12)",
        }
        beneath = total("imports", f"paid_{when}")
        earned = f"-{total('exports', f'paid_{when}')}"
        sign = 'IF(OR({charge}="export",{charge}="net_metering"),-1,1)'
        cost = f'IF({{charge}}="import",{beneath},IF({{charge}}="export",{earned},0))'
        cost = f"=IF({{line}}>0,{sign}*{{raw_{when}}}*{{price}},{cost})"
        is_highest = f"{{least}}={of_month('least', when)}"
        equals = 'COUNTIFS(_lines_month,{month},_lines_charge,"minimum",_lines_least,{least})'
        paid = by_charge(
            f"{{raw_cost_{when}}}",
            minimum=f"IF({is_highest},{of_month('top_up', when)}/{equals},0)",
            carried_credit=of_month("credit", when),
        )
        billed = by_charge(
            f"{{raw_{when}}}",
            minimum=f"IF({is_highest},{of_month('applies', when)},0)",
            carried_credit=of_month("carried", when),
            ratchet=total("ratchets", when),
        )
        columns += [
            Column(f"raw_{when}", f"Quantity {when}", by_charge("N({count})", **charges),
                   format=_KWH),
            Column(f"raw_cost_{when}", f"Cost {when}", cost, format=_MONEY,
                   name=f"_lines_cost_{when}"),
            Column(f"cost_{when}", "With top-ups and credit", paid, format=_MONEY,
                   name=f"_billed_{when}"),
            Column(when, f"Billed {when}", billed, format=_KWH),
        ]  # fmt: skip
    table = add_table(sheet, columns)
    sheet.name(name_of("lines"), table.first_row, 1, table.rows, len(titles) + 1)
    return table


def add_billing(book: Book, hours: PlacedTable) -> None:
    """The sheet, and the Bill sheet's table of periods that repeats its lines."""
    sheet = book.sheet(
        "Billing",
        "From hours to billed quantities",
        "What each row of the tariff bills in each month, after tiers, peaks and netting. Far "
        "below each month's lines are the tables that they come from: imports, exports, net "
        "metering, demand and ratchets. Those have spare rows for each month.",
        (8, 11, 14, 24, *(12,) * 7),
        landscape=True,
    )
    sheet.end_printing()
    sheet.widen((12,) * 9)
    lines = _add_lines(sheet)
    _add_imports(sheet, hours)
    _add_exports(sheet, hours)
    _add_netting(sheet)
    _add_demand(sheet, hours)
    _add_ratchets(sheet)
    for when in _WHEN:
        _add_limits(sheet, when)

    periods = book.area("_periods")
    book.cell("_period_rows").value = "=COUNT(_lines_month)+1"
    bill = book.find(periods.sheet)
    for column, key in enumerate(PERIODS_HEADER, periods.left):
        bill.put(periods.top, column, key, styles.COLUMN_NOTE)
        for row in range(lines.rows):
            cell = lines.cell(key, row) + '&""' * (key == "name")
            formula = f'=IF({lines.cell("month", row)}="","",{cell})'
            bill.cells.cell(periods.top + 1 + row, column, formula)
