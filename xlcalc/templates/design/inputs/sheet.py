"""The design's Inputs sheet. It opens on the dozen things that everyone must type."""

from xlcalc.functions.core.arguments import Number
from xlcalc.inputs.sites import Site
from xlcalc.templates.design.inputs import RECORDS, existing, finance, load, prices, roof, system
from xlcalc.templates.design.inputs.options import add_options_input
from xlcalc.templates.kit import (
    Book,
    Column,
    PlacedTable,
    Sheet,
    add_inputs,
    add_table,
    formatting,
    styles,
)
from xlcalc.templates.parts import faces, money, proposal, settings, site
from xlcalc.templates.parts.inputs import (
    add_first_guess,
    add_inputs_sheet,
    add_priced_list,
    add_section,
)
from xlcalc.templates.parts.load import LOAD_XM


def add_design_inputs(book: Book, example: Site) -> PlacedTable:
    """Returns the table of months."""
    sheet = add_inputs_sheet(book)
    sheet.heading("Start here: every figure is an example until you type your own")
    site.add_site_input(sheet, example)
    add_inputs(sheet, load.ANNUAL_KWH, *faces.FIRST_FACE, system.BATTERY_KWH)
    add_inputs(sheet, money.CURRENCY, *prices.FLAT, *finance.COSTS)
    add_section(sheet, "For the proposal", proposal.LINES)
    add_section(sheet, "The roof", [settings.MOUNTING, system.MAX_ARRAY_KW])
    faces.add_other_faces(sheet)
    add_inputs(sheet, *roof.INPUTS)
    there = (existing.EXISTING_KW, *existing.OF_OTHER_FACES, existing.EXISTING_BATTERY_KWH)
    add_section(sheet, "If there is a system already", there)
    add_section(sheet, "The load", load.SHAPE_AND_ADDITIONS, new_page=True)
    grid = (*prices.OTHER, *system.DISPATCH, *system.LIMITS)
    add_section(sheet, "The battery and the grid", grid)
    _add_products(sheet)
    add_options_input(sheet)
    add_section(sheet, "Finance", finance.TERMS, new_page=True)
    add_section(sheet, "Income tax, for a business", finance.TAX)
    sheet.heading("The place and its months", new_page=True)
    bills = load.MONTHLY_KWH.column("bill", [None] * 12)
    months = site.add_place_inputs(sheet, example, [bills, settings.MONTHLY_LOSSES])
    add_section(sheet, "Settings", (LOAD_XM, system.BATTERY_STANDBY_KW, *settings.PHYSICAL))
    sheet.end_printing()
    add_section(sheet, "Charts and maps", system.CHARTS_AND_MAPS)
    sheet.heading("What xlcalc fill has recorded")
    site.add_source_inputs(sheet, example)
    add_inputs(sheet, *load.RECORDED, existing.METER_LOAD, *prices.RECORDED, system.SYSTEM_NOTES)
    add_first_guess(sheet, RECORDS)
    _add_lists(sheet)
    return months


def _add_products(sheet: Sheet) -> None:
    sheet.text(
        "products: the batteries that you can buy. Sizing recommends one of them, and a design "
        "with the same kWh takes its power and price. A blank price is the kWh times battery_cost. "
        "With no list, Sizing tries round sizes that suit the load."
    )
    kwh = Number("kwh", "Usable [kWh]", "", 0, above_low=True)
    kw = Number("kw", "Power [kW]", "", 0, above_low=True)
    add_priced_list(sheet, system.PRODUCTS.name, "Battery's name", system.PRODUCT_ROWS, kwh, kw)


def _add_lists(sheet: Sheet) -> None:
    sheet.heading("A daily shape of your own")
    hours = Column("hour", "Hour", formatting.HOUR_LABELS, style=styles.LABEL)
    add_table(sheet, [hours, load.LOAD_WEIGHTS.column("weight", [None] * 24)])
    sheet.heading("The horizon")
    settings.add_horizon(sheet)
    sheet.heading("Each year of a long weather file, for P50 and P90")
    blank = [None] * system.MOST_YEARS
    add_table(
        sheet,
        [system.YEAR_LABELS.column("year", blank), system.YEAR_OUTPUT.column("output", blank)],
    )
