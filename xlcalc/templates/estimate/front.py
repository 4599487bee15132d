"""The Estimate sheet: the inputs on the left, the answer on the right, and all on one page."""

from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.styles.differential import DifferentialStyle

from xlcalc.templates.estimate import inputs
from xlcalc.templates.estimate.sizes import ARRAYS, BATTERIES
from xlcalc.templates.kit import (
    Book,
    Chart,
    PlacedTable,
    Sheet,
    add_charts,
    add_inputs,
    formatting,
    styles,
)
from xlcalc.templates.kit.cautions import NO_CAUTIONS
from xlcalc.templates.kit.sheet import area
from xlcalc.templates.kit.validation import pick_list

LEFT_OUT = (
    "Left out: time-of-use and tiered prices, net metering, shade, snow, limits on power or "
    "export, a car or a heat pump that the bills don't hold, a new inverter, grants, loans and "
    "tax. The full design has them: "
    "xlcalc fill design --from estimate.xlsx -o design.xlsx"
)
_LEFT = (13, 13, 10, 8.5, 29)
_GAP, _ANSWER = 1.5, (11, *(10,) * BATTERIES)
_FIRST = len(_LEFT) + 2
_LAST = _FIRST + len(_ANSWER) - 1
"""The answer's columns."""
_INPUT_HEIGHT, _THIN = 18, 6
_VALUES = '="Net present value of each size ["&currency&"]"'


def add_front(book: Book, months: PlacedTable, years: PlacedTable) -> None:
    sheet = book.sheet(
        "Estimate",
        "Solar and battery estimate",
        "Type over the yellow cells: each is an example until you do. The answer follows at once, "
        "with nothing to install.",
        (*_LEFT, _GAP, *_ANSWER),
        label_span=2,
    )
    left = _left_of(sheet)
    _add_home(left)
    _add_answer(sheet, last_row=left.row - 1)
    _add_cautions(sheet)
    _add_chart(sheet, "Where each month's electricity comes from", _months_chart(months))
    values = _add_map(sheet, _VALUES, "_map_values", formatting.MONEY)
    formatting.shade_gains(sheet, values, "_map_span")
    _add_chart(sheet, '="Your system\'s gain so far ["&currency&"]"', _balance_chart(years))
    fractions = _add_map(sheet, "Solar fraction of each size", "_map_fractions", "0%")
    formatting.shade_blue(sheet, fractions, "MAX(_map_fractions)")
    sheet.cells.row_dimensions[sheet.row].height = _THIN
    sheet.heading("What is assumed")
    sheet.text(f"={_when_ready('_assumed')}", lines=2)
    sheet.text(
        "The likely range allows for the error in the climate, in your pattern of use and in the "
        "method. Prices are taken as typed, and real years differ."
    )
    sheet.text(LEFT_OUT)
    _shrink_long_numbers(sheet)
    sheet.cells.page_setup.fitToHeight = 1
    sheet.cells.oddFooter.right.text = None  # type: ignore[union-attr]


def _shrink_long_numbers(sheet: Sheet) -> None:
    """Sums in rupiah or dong would otherwise show as ####."""
    for row in sheet.cells.iter_rows():
        for cell in row:
            if cell.number_format.startswith("#,##0"):
                cell.alignment = Alignment("right", "center", shrink_to_fit=True)


def _left_of(sheet: Sheet) -> Sheet:
    """The sheet's left half. Both halves are to start with a heading, after a thin row."""
    left = Sheet(sheet.cells, _LEFT, label_span=2)
    left.row = sheet.row
    sheet.cells.row_dimensions[sheet.row].height = _THIN
    sheet.row += 1
    return left


def _when_ready(formula: str, otherwise: str = "") -> str:
    """No figure shows while an input is missing or not understood."""
    return f'IF(_refusal="",{formula},"{otherwise}")'


def _add_home(sheet: Sheet) -> None:
    sheet.heading("Your home")
    add_inputs(sheet, inputs.SITE)
    town = sheet.row - 1, sheet.label_span + 1
    formatting.restyle(sheet, *town, size=12, bold=True)
    sheet.cells.cell(*town).number_format = "@"
    sheet.cells.row_dimensions[town[0]].height = 21
    sheet.cells.sheet_view.selection[0].activeCell = area(*town, fixed=False)
    sheet.cells.sheet_view.selection[0].sqref = area(*town, fixed=False)
    namesakes = pick_list("_namesakes")
    namesakes.showErrorMessage = False
    namesakes.add(area(*town, fixed=False))
    sheet.cells.add_data_validation(namesakes)
    sheet.tall(2 * _INPUT_HEIGHT)
    sheet.text("=_place", name="site_taken")
    sheet.tall(2 * _INPUT_HEIGHT)
    sheet.span(1, len(_LEFT), "=_others", styles.NOTE)
    sheet.row += 1
    for record in (*inputs.HOME, *inputs.PRICES):
        sheet.input(record.argument, record.label, record.example, record.note, record.format)
        sheet.cells.row_dimensions[sheet.row - 1].height = _INPUT_HEIGHT


def _block(sheet: Sheet, first: int, last: int, rows: int, text: str, style: str) -> None:
    """Merged cells from the sheet's next row."""
    for row in range(sheet.row, sheet.row + rows):
        for column in range(first, last + 1):
            sheet.put(row, column, text if (row, column) == (sheet.row, first) else None, style)
    sheet.cells.merge_cells(area(sheet.row, first, rows, last - first + 1, fixed=False))


def _heading(sheet: Sheet, text: str) -> None:
    _block(sheet, _FIRST, _LAST, 1, text, styles.HEADING)
    sheet.row += 1


def _figure(
    sheet: Sheet, label: str, name: str, value: str, format: str, beside: str, rows: int = 2
) -> None:
    """A label, the output of a name, and what is said beside it."""
    _block(sheet, _FIRST, _FIRST + 1, rows, label, styles.LABEL)
    formatting.restyle(sheet, sheet.row, _FIRST, size=11)
    _block(sheet, _FIRST + 2, _FIRST + 3, rows, f"={_when_ready(value, '–')}", styles.HEADLINE)
    sheet.cells.cell(sheet.row, _FIRST + 2).number_format = format
    sheet.name(name, sheet.row, _FIRST + 2)
    _block(sheet, _FIRST + 4, _LAST, rows, f"={_when_ready(beside)}", styles.LABEL)
    formatting.restyle(sheet, sheet.row, _FIRST + 4, colour=styles.GREY, indent=1)
    sheet.row += rows


def _between(low: str, high: str, *, unit: str = "") -> str:
    return f'{low}&" to "&{high}' + (f'&"{unit}"' if unit else "")


def _either_way(value: str, error: str) -> str:
    """Both ends, rounded to the second digit of the error."""
    decimals = f"1-INT(LOG10(MAX({error},10)))"
    return _between(*(f"FIXED({value}{sign}{error},{decimals})" for sign in "-+"))


def _sizes_between(size: str, unit: str, tried: str, limit: str = '""') -> str:
    """With no ``limit``, a range that reaches the largest size tried has no upper end."""
    cases = ",".join(f"{case}_{size}" for case in ("_low", "_best", "_advised", "_high"))
    low, high = (f"ROUND({end}({cases}),2)" for end in ("MIN", "MAX"))
    closed = f'IF({low}={high},"only this size",{_between(low, high, unit=f" {unit}")})'
    is_open = f'AND({limit}="",{high}>=ROUND(MAX({tried}),2))'
    return f'IF({is_open},{low}&" {unit} or more",{closed})'


def _add_answer(sheet: Sheet, last_row: int) -> None:
    _heading(sheet, "Your system's year")
    for first, title in ((_FIRST, ""), (_FIRST + 2, "Expected"), (_FIRST + 4, "Likely range")):
        _block(sheet, first, first + 1, 1, title, styles.COLUMN)
    formatting.restyle(sheet, sheet.row, _FIRST + 4, indent=1)
    sheet.row += 1
    shares = (f"ROUND(100*MEDIAN(0,_year_fraction{sign}_fraction_error,1),0)" for sign in "-+")
    _figure(sheet, "Solar fraction: your use met by the sun", "solar_fraction", "_year_fraction",
            "0%", _between(*shares, unit="%"), rows=1)  # fmt: skip
    output = _either_way("_year_generated_kwh", "_sunlight_error*_year_generated_kwh")
    _figure(sheet, "Output [kWh]", "generated_kwh", "_year_generated_kwh", "#,##0", output, rows=1)
    _figure(sheet, '="Saving in the first year ["&currency&"]"', "saving", "_saving",
            formatting.MONEY, _either_way("_saving", "_own_saving_error"))  # fmt: skip
    cases = ("_payback_high", "_payback_low")
    years = (f"IF(ISNUMBER({case}),FIXED({case},1),{case})" for case in cases)
    payback = f'IF(ISNUMBER(_payback_high),{_between(*years)},"")'
    _figure(sheet, "Payback [years]", "payback_years", "_payback", "0.0", payback)
    _small_figure(sheet, "Exported [kWh]", "exported_kwh", "_year_exported_kwh", '""')
    _small_figure(sheet, '="Net present value ["&currency&"]"', "net_present_value", "_value",
                  _either_way("_value", "_own_saving_error*_pv_of_saving"))  # fmt: skip
    _heading(sheet, "The size to buy, for the most gain")
    arrays = _sizes_between("kw", "kW", "_map_arrays", "max_array_kw")
    batteries = _sizes_between("kwh", "kWh", "_map_batteries")
    for label, name, size, likely in (
        ("Array [kW]", "best_array_kw", "_advised_kw", arrays),
        ("Battery [kWh]", "best_battery_kwh", "_advised_kwh", batteries),
    ):
        _figure(sheet, label, name, size, "General", likely, rows=1)
        formatting.restyle(sheet, sheet.row - 1, _FIRST + 2, size=13)
    _block(sheet, _FIRST, _LAST, last_row - sheet.row, f"={_when_ready('_advice')}", styles.TEXT)
    sheet.row = last_row
    _add_verdict(sheet)


def _small_figure(sheet: Sheet, label: str, name: str, value: str, beside: str) -> None:
    _figure(sheet, label, name, value, formatting.MONEY, beside, rows=1)
    formatting.restyle(sheet, sheet.row - 1, _FIRST, size=10)
    formatting.restyle(sheet, sheet.row - 1, _FIRST + 2, size=11)
    one_line = Alignment("left", "center", shrink_to_fit=True, indent=1)
    sheet.cells.cell(sheet.row - 1, _FIRST + 4).alignment = one_line


def _add_verdict(sheet: Sheet) -> None:
    failed = 'IF(_refusal="","A CHECK FAILS: see the Checks sheet","An input is needed: see below")'
    passed = '"All checks pass"&IF(_cautions="","",", but read the cautions below")'
    _block(sheet, _FIRST, _LAST, 1, f"=IF(checks_ok,{passed},{failed})", styles.LABEL)
    cell = area(sheet.row, _FIRST, fixed=False)
    for test, good in (("checks_ok", True), ("NOT(checks_ok)", False)):
        sheet.cells.conditional_formatting.add(cell, styles.verdict_rule(test, good))
    sheet.row += 1


def _add_cautions(sheet: Sheet) -> None:
    said = f'=IF(_refusal<>"",_refusal,IF(_cautions="","{NO_CAUTIONS}",_cautions))'
    sheet.span(1, 1, "Cautions", styles.LABEL)
    sheet.span(2, _LAST, said, styles.LABEL, lines=4)
    sheet.name("cautions", sheet.row, 2)
    cell = area(sheet.row, 2, fixed=False)
    sheet.cells.conditional_formatting.add(cell, styles.verdict_rule('_refusal<>""', good=False))
    alert = DifferentialStyle(font=Font(color=formatting.ALERT))
    formatting.where(sheet, cell, '_cautions<>""', alert)
    sheet.row += 1


def _months_chart(months: PlacedTable) -> Chart:
    colours = (formatting.SUN, formatting.BATTERY, formatting.GRID, formatting.ARRAY)
    return Chart("stacked", "", months, "name", ["direct", "battery", "bought"], y_title="kWh",
                 lines=["output"], y_format="#,##0", colours=colours)  # fmt: skip


def _balance_chart(years: PlacedTable) -> Chart:
    balances = ["balance", "balance_high", "balance_low"]
    return Chart("scatter", "", years, "age", balances, "Year", y_format="#,##0",
                 colours=(styles.NAVY, formatting.GAIN, formatting.LOSS))  # fmt: skip


def _add_chart(sheet: Sheet, title: str, chart: Chart) -> None:
    """On the left, as tall as a map. The sheet's next row is then its heading's."""
    left = _left_of(sheet)
    left.heading(title)
    add_charts(left, chart, rows=ARRAYS + 2)


def _add_map(sheet: Sheet, title: str, name: str, format: str) -> str:
    """A map of Sizes, with a box round the best size. Returns the address of its values."""
    _heading(sheet, title)
    sheet.put(sheet.row, _FIRST, "", styles.COLUMN)
    _block(sheet, _FIRST + 1, _LAST, 1, "Battery [kWh]", styles.COLUMN)
    formatting.restyle(sheet, sheet.row, _FIRST + 1, align="center")
    top = sheet.row + 2
    sheet.put(top - 1, _FIRST, "Array [kW]", styles.COLUMN)
    for battery in range(1, BATTERIES + 1):
        kwh = _when_ready(f"INDEX(_map_batteries,{battery})")
        sheet.put(top - 1, _FIRST + battery, f"={kwh}", styles.COLUMN)
    for array, row in enumerate(range(top, top + ARRAYS), 1):
        kw = f'IF(INDEX(_map_panels,{array})>_most_panels,"",INDEX(_map_arrays,{array}))'
        sheet.put(row, _FIRST, f"={_when_ready(kw)}", styles.COLUMN, "0.00")
        for battery in range(1, BATTERIES + 1):
            value = f'=IF({area(row, _FIRST)}="","",INDEX({name},{array},{battery}))'
            sheet.put(row, _FIRST + battery, value, styles.FORMULA, format)
    sheet.row = top + ARRAYS
    values = area(top, _FIRST + 1, ARRAYS, BATTERIES, fixed=False)
    kw, kwh = area(top, _FIRST, fixed=False), area(top - 1, _FIRST + 1)[1:]
    line = Side("thin", color="000000")
    box = DifferentialStyle(font=Font(bold=True), border=Border(line, line, line, line))
    formatting.where(sheet, values, f"AND(${kw}=_best_kw,{kwh}=_best_kwh)", box)
    return values
