"""The Sizing sheet: what to buy, and the maps of every size."""

from xlcalc.templates.kit import Book, Sheet, formatting, styles
from xlcalc.templates.offgrid.costs import lifetime_cost
from xlcalc.templates.offgrid.search import SupplyMaps, sweep
from xlcalc.templates.parts.maps import WIDTHS, add_map


def add_sizing(book: Book, swept: SupplyMaps) -> None:
    sheet = book.sheet(
        "Sizing",
        "Which size?",
        "Every size here is simulated hour by hour, through every year of the weather. Batteries "
        "are in nominal kWh, and the cheapest system is the one with the least lifetime cost.",
        WIDTHS,
        label_span=2,
    )
    sheet.heading("The cheapest system that meets the target")
    for label, text in (
        ("With no generator", "_solar_design"),
        ("With a generator", "_backed_design"),
    ):
        sheet.remark(label, f"={text}", lines=3)
        for column in (1, 3):
            formatting.restyle(sheet, sheet.row - 1, column, bold=True, colour=styles.NAVY)
    sheet.remark("Least autonomy", "=_autonomy_in_words", lines=3)
    sheet.remark("The weather", "=_darkest_in_words", lines=2)
    sheet.remark("This design", "=_this_design", lines=2)
    _add_supply(sheet)
    _add_costs(sheet, swept)


def _add_supply(sheet: Sheet) -> None:
    """A generator supplies nearly all at any size, so the map is of the sun's part."""
    rest = '"; the generator makes up the rest","; bold meets the target"'
    title = '="Supply by the sun in "&_worst_year_words&": the box is this design"'
    title += f"&IF(_has_generator,{rest})"
    grid, figure = add_map(sheet, title, "0.0%"), '"worst_year"'
    grid.fill(f"={sweep(figure)}")
    grid.name("_map_supply")
    grid.mark_design()
    grid.bold_where(">=IF(_has_generator,2,target)")
    formatting.shade_blue(sheet, grid.cells(), "MAX(_map_supply)")


def _add_costs(sheet: Sheet, swept: SupplyMaps) -> None:
    title = (
        '="Lifetime cost of a kWh supplied ["&currency&"]: grey misses the target or the autonomy"'
    )
    grid = add_map(sheet, title, "#,##0.00")
    grid.name("_map_lcoe")

    def lcoe(row: int, column: int) -> str:
        cost = lifetime_cost(
            *grid.sizes(row, column), "N(generator_kw)", swept.running.cell(row, column)
        )
        supplied = swept.supplied.cell(row, column)
        return f'=IF({supplied}>0,{cost}/({supplied}*_year_load_kwh*_energy_worth),"")'

    grid.fill_each(lcoe)
    grid.mark_design()
    supply = (
        f"INDEX(_map_judged,ROWS($B${grid.top}:B{grid.top}),COLUMNS($B${grid.top}:B{grid.top}))"
    )
    small = f"ROUND({grid.sizes()[1]}*depth_of_discharge-_least_usable_kwh,6)<0"
    formatting.fade(sheet, grid.cells(), f"OR({supply}<target,{small})")
