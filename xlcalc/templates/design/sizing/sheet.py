"""The Sizing sheet: what to buy, and the maps of every size."""

from xlcalc.templates.design.cash import present_value
from xlcalc.templates.design.sizing.roof import FACES
from xlcalc.templates.design.sizing.sweep import MAP, Swept, sweep
from xlcalc.templates.design.staleness import CURE
from xlcalc.templates.kit import Book, PlacedTable, Sheet, addin, formatting, styles
from xlcalc.templates.kit.cautions import literal
from xlcalc.templates.kit.sheet import area
from xlcalc.templates.parts.formulas import amount, count
from xlcalc.templates.parts.maps import COLUMNS, WIDTHS, SizingMap, add_map
from xlcalc.templates.parts.proposal import PrintedColumn, add_printed_table

_BEST_CASE = 'IF(_foresight,", in the best case","")'


def add_sizing(book: Book, swept: Swept, best: PlacedTable) -> None:
    purpose = (
        "Every size here is a year simulated hour by hour, with the battery run as on Inputs. "
        "Costs and values are those of what is added."
    )
    if book.portable:
        purpose = (
            "Each size here is a year that xlcalc fill simulated and stored. The values follow "
            "the costs and the finance, but not the prices, the use or the site."
        )
    sheet = book.sheet("Sizing", "Which size?", purpose, WIDTHS, label_span=2)
    warning = f"THE MAPS ARE OUT OF DATE: an input has changed. {CURE}"
    addin.add_warning(sheet, literal(warning), unless="NOT(_maps_stale)", length=len(warning))
    sheet.heading("Advice")
    sheet.remark("Recommended", "=_best_design", lines=4)
    for column in (1, 3):
        formatting.restyle(sheet, sheet.row - 1, column, bold=True, colour=styles.NAVY)
    sheet.remark("To take it", "=_best_to_type", lines=1)
    sheet.remark("This design", "=_this_design")
    sheet.remark("For the target", "=_cheapest_design", lines=4)
    sheet.heading(f'="The best array with each battery"&{_BEST_CASE}')
    _add_choices(sheet, best)
    _add_values(sheet, swept)
    _add_fractions(sheet)


def _add_choices(sheet: Sheet, best: PlacedTable) -> None:
    """In a field's text, ``{row}`` is the row of the battery that shows in a line."""
    places = best.range("place")

    def field(title: str, width: int, text: str, is_text: bool = False) -> PrintedColumn:
        formulas = [
            f'=IF(OR(_advice_stale,MAX({places})<{place}),"",'
            f"{text.format(row=f'MATCH({place},{places},0)')})"
            for place in range(1, best.rows + 1)
        ]
        return PrintedColumn(title, width, formulas, is_text)

    def of_best(key: str) -> str:
        return f"INDEX({best.range(key)},{{row}})"

    kwh, price, panels = "INDEX(_tried_kwh,{row})", "INDEX(_tried_prices,{row})", of_best("panels")
    faces = "&".join(
        f'IF(INDEX(_roof,{n},2)="",""," + "&{of_best(f"face_{n}")})' for n in FACES[1:]
    )
    split = (
        f'IF(AND(_roof_limited,COUNT(INDEX(_roof,0,2))>1)," ("&{of_best("face_1")}&{faces}&")","")'
    )
    array = f'{count(panels, "panel")}&{split}&", "&ROUND({panels}*panel_kw,2)&" kW"'
    add_printed_table(
        sheet,
        [
            field("Battery", 2, "INDEX(_tried_names,{row})", True),
            field("kWh", 1, f'IF({kwh}=0,"",{kwh})'),
            field("kW", 1, "INDEX(_tried_kw,{row})"),
            field("Its price", 2, f'IF({price}=0,"",{amount(price)})'),
            field("New panels", 4, array),
            field("Net present value", 2, amount(of_best("value"))),
        ],
    )


def _fits(grid: SizingMap, row: int = 0, column: int = 0) -> str:
    """Whether a cell's size fits, in a formula that can be copied across the map."""
    array = _of_row("_map_array_fits", grid, row)
    return f"AND({array},{_of_column('_map_battery_fits', grid, column)})"


def _of_row(name: str, grid: SizingMap, row: int) -> str:
    return f"INDEX({name},ROWS($A${grid.top}:$A{grid.top + row}))"


def _of_column(name: str, grid: SizingMap, column: int) -> str:
    top = grid.top - 1
    return f"INDEX({name},COLUMNS($B${top}:{area(top, column + 2)[1:]}))"


def _white_if_stale(scale_end: str) -> str:
    """LibreOffice paints a colour scale over any other rule, so its end is put out of reach."""
    return f"IF(_maps_stale,1E+30,{scale_end})"


def _add_values(sheet: Sheet, swept: Swept) -> None:
    title = f'="Net present value ["&currency&"]"&{_BEST_CASE}&'
    title += '": the box is this design, and bold is the highest"'
    grid = add_map(sheet, title, formatting.MONEY)
    grid.name("_map_values")
    formatting.hide(sheet, grid.cells(), "_maps_stale")

    def value(row: int, column: int) -> str:
        kw, price = _of_row("_map_added_kw", grid, row), _of_column("_map_prices", grid, column)
        money = (part.cell(row, column) for part in (swept.savings, swept.exports))
        is_nothing = f"{kw}+{_of_column('_map_added_kwh', grid, column)}=0"
        worth = f"IF({is_nothing},0,{present_value(kw, price, *money)})"
        return f'=IF({_fits(grid, row, column)},{worth},"")'

    grid.fill_each(value)
    grid.mark_design()
    grid.bold_where("=MAX(_map_values)")
    formatting.shade_gains(sheet, grid.cells(), _white_if_stale("_value_span"))
    _name_batteries(sheet)
    span = "=MAX(MAX(_map_values),-MIN(_map_values),1)"
    swept.sheet.figure("Span of the colours", span, name="_value_span", format=formatting.MONEY)


def _name_batteries(sheet: Sheet) -> None:
    """A row under a map, with the name of each battery that is on the list."""
    for column in range(1, COLUMNS + 1):
        row = f"INDEX(_map_products,{column})"
        name = f'=IF({row}>0,INDEX(_product_names,{row}),"")'
        sheet.put(sheet.row, column + 1, name, styles.NOTE)
        formatting.restyle(sheet, sheet.row, column + 1, align="right")
    sheet.tall(26)
    sheet.row += 1


def _add_fractions(sheet: Sheet) -> None:
    title = f'="Solar fraction"&{_BEST_CASE}&IF(_has_target,": bold meets the target","")'
    grid = add_map(sheet, title, "0.0%")
    grid.fill(f"={sweep(*MAP, 'fraction')}")
    grid.name("_map_fractions")
    formatting.hide(sheet, grid.cells(), "_maps_stale")
    grid.mark_design()
    formatting.fade(sheet, grid.cells(), f"NOT({_fits(grid)})", "7F7F7F")
    grid.bold_where(">=IF(_has_target,target,2)")
    formatting.shade_blue(sheet, grid.cells(), _white_if_stale("MAX(_map_fractions)"))
    sheet.text(
        "The maps' sizes are of the whole system. New panels keep this design's proportions among "
        "the faces. A battery on your list has its own power and price, and any other is priced by "
        "the kWh. A size that doesn't fit is blank or grey."
    )
