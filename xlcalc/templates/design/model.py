"""The Model and Settings sheets, which settle what is simulated and hold the functions' tables."""

from xlcalc.functions.common.settings import (
    DISPATCH_SETTINGS,
    EXISTING_SETTINGS,
    GRID_SETTINGS,
    HOURLY_SETTINGS,
    SYSTEM_SETTINGS,
)
from xlcalc.templates.design import existing
from xlcalc.templates.design.inputs.options import OPTION_ROWS
from xlcalc.templates.design.inputs.system import DISPATCH, PRODUCT_ROWS
from xlcalc.templates.design.load import LOAD
from xlcalc.templates.design.sizing import roof
from xlcalc.templates.kit import Book, Column, PlacedTable, Sheet, add_table, styles
from xlcalc.templates.parts import faces, meter, site
from xlcalc.templates.parts.formulas import or_blank, round_size
from xlcalc.templates.parts.messages import add_flag
from xlcalc.templates.parts.money import add_money, money_column
from xlcalc.templates.parts.settings import add_settings_sheet, add_settings_table

SYSTEM = f"_latitude,{site.WEATHER},_simulated,{LOAD}"
"""The first four arguments of every simulation."""
LAYOUT = f"_latitude,{site.WEATHER},_shares,{LOAD}"
"""The same for the functions that scale the array, which work even if it is 0 kW."""
ROOF = f"_latitude,{site.WEATHER},_roof,{LOAD}"
"""The same for those that add to each face."""
PRICES = "_prices"
"""The prices beneath the tariff."""
RATES = f"{PRICES},_tariff,_export_kw"
"""The last three arguments of every simulation that knows of money."""
_USUAL_SIZES = 4


def add_model(book: Book, months: PlacedTable, hourly: PlacedTable) -> PlacedTable:
    """Returns the table of roof faces."""
    sheet = site.add_model_sheet(book, months, hourly)
    table = faces.add_faces(sheet)
    existing.add_existing(sheet, table)
    roof.add_roof(sheet)
    _add_batteries(sheet)
    add_flag(
        sheet, "It is run solar first", '=OR(dispatch="",dispatch="solar_first")', "_solar_first"
    )
    _add_settings(book)
    return table


def _add_batteries(sheet: Sheet) -> None:
    def typed(column: int, otherwise: str = '""') -> str:
        return typed_cell("products", column, otherwise)

    sheet.heading("The batteries on offer")
    add_flag(sheet, "Some are listed", "=COUNT(INDEX(products,0,2))>0", "_has_products")
    note = "With no list, the sizes tried go up in about this share of a day's load."
    share = sheet.figure("Step", 0.2, "days", note)
    step = sheet.figure("As a round size", f"={round_size(f'{share}*_daily_kwh')}", "kWh")
    kwh = f'=IF(_has_products,{typed(2)[1:]},IF({{row}}<={_USUAL_SIZES},{{row}}*{step},""))'
    # A product's power is not that of the battery that it joins.
    limit = f'=IF(OR(_kept_kwh>0,{{kw}}=""),{or_blank("battery_limit_kw")[1:]},'
    limit += "MIN(battery_limit_kw,{kw}))"
    fits = '=AND(N({kwh})>0,OR(max_battery_kwh="",_existing_kwh+N({kwh})<=max_battery_kwh))'
    typed_price = f'=IF(AND(N({{kwh}})>0,{typed(4)[1:]}<>""),{{price}}/{{kwh}},"")'
    add_table(
        sheet,
        [
            Column("name", "Name",
                   typed(1, 'IF({kwh}="","",{kwh}&" kWh battery")'),
                   style=styles.LABEL, name="_product_names"),
            Column("row", "Row", range(1, PRODUCT_ROWS + 1)),
            Column("kwh", "Usable", kwh, "kWh", name="_product_kwh"),
            Column("kw", "Power", typed(3), "kW", name="_product_kw"),
            money_column("price", "Price", typed(4, "N({kwh})*battery_cost"), "_product_prices"),
            Column("limit", "Power limit", limit, "kW", name="_product_limits"),
            Column("fits", "Fits", fits, format=styles.TRUE_OR_FALSE, name="_product_fits"),
            Column("alike", "Of its size", "=IF(N({kwh})>0,COUNTIF(_product_kwh,{kwh}),0)",
                   name="_product_alike"),
            money_column("unit", "Typed price a kWh", typed_price, "_typed_unit_prices"),
        ],
    )  # fmt: skip
    sheet.figure("Battery", or_blank("battery_kwh", "0"), "kWh", name="_battery_kwh")
    found = f"={product_row('_added_kwh')}"
    sheet.figure("Row of what is added", found, "", "0 if it is not on the list.", name="_product")
    sheet.figure("Power limit", f"={power_limit('_product')}", "kW", name="_battery_kw")
    add_money(
        sheet, "Price of what is added", f"={battery_price('_added_kwh')}", "_added_battery_price"
    )


def typed_cell(table: str, column: int, otherwise: str = '""') -> str:
    """A formula for a cell in ``{row}`` of an input table. A row that was deleted is blank."""
    cell = or_blank(f"INDEX({table},{{row}},{column})", otherwise)[1:]
    return f"=IF({{row}}>ROWS({table}),{otherwise},{cell})"


def product_row(kwh: str) -> str:
    """A formula for the row of the listed battery of a size; 0 if there is none."""
    return f"IF(AND(_has_products,{kwh}>0),IFERROR(MATCH({kwh},_product_kwh,0),0),0)"


def power_limit(row: str) -> str:
    """A formula for the power of a system whose new battery has that row; blank for no limit."""
    return f"IF({row}>0,INDEX(_product_limits,{row}),{or_blank('battery_limit_kw')[1:]})"


def battery_price(kwh: str) -> str:
    """A formula for a battery's price: a listed product's, or else by the kWh."""
    return f"IFERROR(INDEX(_product_prices,MATCH({kwh},_product_kwh,0)),{kwh}*battery_cost)"


def _add_settings(book: Book) -> None:
    sheet = add_settings_sheet(book)
    solar_first = (*HOURLY_SETTINGS, *GRID_SETTINGS)
    dispatched = (*solar_first, *DISPATCH_SETTINGS, *EXISTING_SETTINGS)
    common = {"load_xm": "=_load_xm", **existing.SETTINGS}
    for record in DISPATCH:  # or the function would repeat the caution on one that is unused
        common[record.name] = f'=IF(OR({record.name}="",{record.is_unused}),"",{record.name})'
    own = common | {"battery_limit_kw": "=_battery_kw"}
    add_settings_table(sheet, "This design", "_settings", dispatched, own)
    sheet.end_printing()
    for title, name, settings in (
        ("With the battery run solar first", "_solar_first_settings",
         (*solar_first, *EXISTING_SETTINGS)),
        ("With no reserve", "_unreserved_settings",
         tuple(name for name in dispatched if name != "battery_reserve")),
        ("For Clark's method", "_clark_settings", SYSTEM_SETTINGS),
        ("For the bill", "_bill_settings", ("longitude", "time_zone", "clock")),
        ("For the meter's export", "_meter_settings", meter.SETTINGS),
    ):  # fmt: skip
        add_settings_table(sheet, title, name, settings, own)
    sizing = (*solar_first, "max_array_kw", "max_battery_kwh")
    add_settings_table(sheet, "For the target", "_sizing_settings", sizing, common)
    for row in range(1, OPTION_ROWS + 1):
        limit = {"battery_limit_kw": f"=INDEX(_option_limits,{row})"}
        add_settings_table(sheet, f"For option {row}", f"_option_settings_{row}", dispatched,
                           common | limit)  # fmt: skip
    add_settings_table(sheet, "For Sizing", "_search_settings", dispatched, common)
    planned = tuple(name for name in dispatched if not name.startswith("charge_"))
    own = {"dispatch": '="lowest_cost"'}
    own |= {name: or_blank(name) for name in ("grid_charging", "battery_export")}
    add_settings_table(sheet, "For Sizing, with a plan", "_planned_settings", planned, common | own)
