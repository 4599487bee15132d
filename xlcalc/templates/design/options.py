"""The Options sheet: each offer's own simulated year, price and cash flow.

Each ``_option_…`` name has a cell for each option, and ``_option_balance_<n>`` one for each year.
"""

from xlcalc.pv.outputs import FIGURES
from xlcalc.templates.design.inputs.options import OPTION_ROWS
from xlcalc.templates.design.load import LOAD
from xlcalc.templates.design.model import RATES, battery_price, power_limit, product_row, typed_cell
from xlcalc.templates.design.sizing import repricing, roof
from xlcalc.templates.design.staleness import STALE
from xlcalc.templates.design.value import add_cash_flow, amounts_of
from xlcalc.templates.kit import Book, Column, Sheet, add_table, formatting, styles
from xlcalc.templates.parts.factors import YEARS
from xlcalc.templates.parts.messages import add_flag
from xlcalc.templates.parts.money import add_money, money_column
from xlcalc.templates.parts.simulation import add_pairs
from xlcalc.templates.parts.site import WEATHER

_NUMBERS = range(1, OPTION_ROWS + 1)
_MONEY, _FLAG = formatting.MONEY, styles.TRUE_OR_FALSE
_MISPRICED = 3
"""A typed price that is out by this factor is taken for a slip."""


def add_options(book: Book) -> None:
    """Names ``_has_options``, ``_options_stale`` and each ``_option_…``."""
    purpose = "Each row of options on Inputs, simulated and valued as this design is."
    widths = (22, *(11,) * 11)
    sheet = book.sheet("Options", "The options' workings", purpose, widths, landscape=True)
    _add_sizes(sheet)
    _add_prices(sheet)
    sheet.end_printing()
    results = [_add_option(sheet, number) for number in _NUMBERS]
    if book.portable:
        stale = repricing.add_repricing(sheet, [_simulation(n, "periods") for n in _NUMBERS])
    else:
        stale = ["=FALSE"] * OPTION_ROWS

    def column(key: str, title: str, format: str) -> Column:
        cells = [f"={result[key]}" for result in results]
        return Column(key, title, cells, format=format, name=f"_option_{key}")

    sheet.heading("Side by side")
    add_table(
        sheet,
        [
            Column("row", "Option", _NUMBERS, style=styles.LABEL),
            column("savings", "Saving", _MONEY),
            column("fractions", "Solar fraction", "0.0%"),
            column("paybacks", "Payback", "0.0"),
            column("gains", "Gain", _MONEY),
            column("values", "Net present value", _MONEY),
            Column("stale", "Out of date", stale, format=_FLAG, name="_option_stale"),
        ],
    )
    add_flag(sheet, "There are options", "=OR(_option_shown)", "_has_options")
    add_flag(sheet, "One is out of date", "=OR(_option_stale)", "_options_stale")


def _add_sizes(sheet: Sheet) -> None:
    def size(key: str, there: str) -> str:
        return f"=IF(ISNUMBER({{{key}}}),{{{key}}},{there})"

    numbers = "{typed_kw}:{typed_price}"
    is_text = f'SUMPRODUCT(--({numbers}<>""))>COUNT({numbers})'
    usable = f"=AND(COUNT({{typed_kw}}:{{typed_kwh}})>0,NOT({is_text}),"
    usable += f"MIN({numbers},{{added_kw}},{{added_kwh}})>=0)"
    anything = f'{typed_cell("options", 1)[1:]}&{{typed_kw}}&{{typed_kwh}}&{{typed_price}}<>""'
    left_out = f"=IF(AND(NOT({{shown}}),{anything}),1,0)"
    too_large = f"=IF({{shown}},IF({roof.fits('{added_kw}', '{kwh}')},0,1),0)"
    sheet.heading("Sizes: a blank is what is there already")
    add_table(
        sheet,
        [
            Column("name", "Name", typed_cell("options", 1, '{row}&""'),
                   style=styles.LABEL, name="_option_names"),
            Column("row", "Option", _NUMBERS),
            Column("typed_kw", "Array, typed", typed_cell("options", 2)),
            Column("typed_kwh", "Battery, typed", typed_cell("options", 3)),
            Column("typed_price", "Price, typed", typed_cell("options", 4),
                   name="_option_typed_prices"),
            Column("kw", "Array", size("typed_kw", "_existing_kw"), "kW", name="_option_kw"),
            Column("kwh", "Battery", size("typed_kwh", "_existing_kwh"), "kWh",
                   name="_option_kwh"),
            Column("added_kw", "Array added", "=ROUND({kw}-_existing_kw,9)", "kW",
                   name="_option_added_kw"),
            Column("added_kwh", "Battery added", "=ROUND({kwh}-_existing_kwh,9)", "kWh",
                   name="_option_added_kwh"),
            Column("shown", "In use", usable, format=_FLAG, name="_option_shown"),
            Column("left_out", "Left out", left_out, name="_option_left_out"),
            Column("too_large", "Too large", too_large, name="_option_too_large"),
        ],
    )  # fmt: skip


def _add_prices(sheet: Sheet) -> None:
    kw, kwh, shown = (f"INDEX(_option_{key},{{row}})" for key in ("added_kw", "added_kwh", "shown"))
    typed = "INDEX(_option_typed_prices,{row})"
    usual = amounts_of(kw, "{battery}", "0", "0").cost
    sheet.heading("Prices")
    factor = sheet.figure("A slip is out by", _MISPRICED, "times")
    mispriced = f"=IF(OR({{price}}>{factor}*{{usual}},{factor}*{{price}}<{{usual}}),1,0)"
    add_table(
        sheet,
        [
            Column("name", "Listed battery", '=IF({product}>0,INDEX(_product_names,{product}),"")',
                   style=styles.LABEL, name="_option_batteries"),
            Column("row", "Option", _NUMBERS),
            Column("product", "Its row", f"={product_row(kwh)}"),
            Column("limit", "Power limit", f"={power_limit('{product}')}", "kW",
                   name="_option_limits"),
            money_column("battery", "Battery's price", f"=IF({shown},{battery_price(kwh)},0)",
                         "_option_battery_prices"),
            money_column("usual", "By the costs", f"=IF({shown},{usual},0)"),
            money_column("price", "Price", f"=IF(AND({shown},ISNUMBER({typed})),{typed},{{usual}})",
                         "_option_prices"),
            Column("mispriced", "Looks wrong", mispriced, name="_option_mispriced"),
        ],
    )  # fmt: skip


def _simulation(number: int, output: str) -> str:
    system = f"_latitude,{WEATHER},_option_arrays_{number},{LOAD},_option_kwh_{number}"
    return f'PVSIMULATE({system},"{output}",_option_settings_{number},{RATES})'


def _add_option(sheet: Sheet, number: int) -> dict[str, str]:
    """Returns the cell of each of its results."""

    def own(key: str) -> str:
        return f"INDEX(_option_{key},{number})"

    shown = own("shown")
    sheet.heading(f"Option {number}")
    faces = add_table(
        sheet,
        [
            Column("face", "Face", roof.FACES, style=styles.LABEL),
            Column("kw", "Simulated", f"={roof.face_kw('{face}', own('added_kw'))}", "kW"),
            *(Column(key, key.capitalize(), f"=INDEX(_roof,{{face}},{column})")
              for column, key in enumerate(("slope", "azimuth", "shade"), 2)),
        ],
    )  # fmt: skip
    sheet.name(f"_option_arrays_{number}", faces.first_row, 2, faces.rows, 4)
    sheet.figure("Battery simulated", f"=_kept_kwh+{own('added_kwh')}", "kWh",
                 name=f"_option_kwh_{number}")  # fmt: skip
    summary = f'=IF({shown},{_simulation(number, "summary")},"")'
    year = add_pairs(sheet, summary, len(FIGURES), "#,##0.00")

    def figure(name: str) -> str:
        return f'SUMIF({year.range("name")},"{name}",{year.range("value")})'

    def unless_refused(formula: str) -> str:
        return f"=IF({shown},0*N({year.cell('value', 0)})+{formula},0)"

    saving, exports = figure("saving"), f"{figure('export_credit')}-_export_credit_before"
    if sheet.stores_calls:
        saving, exports = repricing.repriced(number, saving, figure("export_credit"))
    saving = add_money(sheet, "Saving", unless_refused(saving))
    exports = add_money(sheet, "Of which exports", unless_refused(exports))
    fraction = sheet.figure("Solar fraction", unless_refused(figure("fraction")), format="0.0%")
    bought = f"IF({shown},{own('added_kw')},0)", own("battery_prices")
    cash = add_cash_flow(sheet, amounts_of(*bought, saving, exports, price=own("prices")))
    balances = [f"=N({{balance-1}})+{flow[1:]}" for flow in cash.years.beside("flow")]
    balance = money_column("balance", "Balance", balances, f"_option_balance_{number}")
    add_table(sheet, [balance], first_column=len(cash.years.positions) + 1, beside=cash.years)
    return {
        "savings": saving,
        "fractions": fraction,
        "paybacks": cash.payback,
        "gains": f"INDEX(_option_balance_{number},{len(YEARS)})",
        "values": cash.net_present_value,
    }


def add_option_results(sheet: Sheet) -> None:
    """A table for Results, with the outputs ``option_saving`` and ``option_net_present_value``."""

    def shown(key: str, simulated: bool = True) -> list[str]:
        cells = []
        for number in _NUMBERS:
            cell = f"INDEX(_option_{key},{number})"
            if simulated:
                cell = f"IF(INDEX(_option_stale,{number}),{STALE},{cell})"
            cells.append(f'=IF(INDEX(_option_shown,{number}),{cell},"")')
        return cells

    def output(key: str, title: str, name: str) -> Column:
        return Column(key, title, shown(key), name, format=_MONEY, name=name, style=styles.RESULT)

    sheet.heading('="Options"&IF(_has_options,IF(_foresight,", at best",""),": none on Inputs")')
    table = add_table(
        sheet,
        [
            Column("name", "Name", shown("names", simulated=False), style=styles.LABEL),
            Column("price", "Price", shown("prices", simulated=False), format=_MONEY),
            output("savings", "Saving", "option_saving"),
            Column("fraction", "Solar fraction", shown("fractions"), format="0.0%"),
            Column("payback", "Payback", shown("paybacks"), "years", format="0.0"),
            Column("gain", "Gain", shown("gains"), format=_MONEY),
            output("values", "Net present value", "option_net_present_value"),
        ],
    )
    sheet.cells.row_dimensions[table.title_row + 1].height = 28
