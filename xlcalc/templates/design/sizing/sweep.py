"""The Sweep sheet: the workings behind Sizing's maps and its advice on a target."""

from typing import NamedTuple

from xlcalc.pv.sizing import CheapestSize
from xlcalc.templates.design.model import LAYOUT, RATES, ROOF
from xlcalc.templates.design.sizing.axes import add_axes
from xlcalc.templates.kit import Book, Sheet, formatting
from xlcalc.templates.parts.faces import TYPICAL_YIELD
from xlcalc.templates.parts.maps import ROWS, WIDTHS, SizingMap, add_map
from xlcalc.templates.parts.messages import add_flag
from xlcalc.templates.parts.simulation import add_pairs

SIZE = f'{LAYOUT},target,array_cost,battery_cost,"summary",_sizing_settings'
"""The arguments of ``PVSIZE``."""
MAP = ("_map_faces", "_map_storage")
"""The maps' sizes, as ``PVSWEEP`` takes them."""


class Swept(NamedTuple):
    """The sheet, and the money of each design on the map."""

    sheet: Sheet
    savings: SizingMap
    exports: SizingMap


def sweep(arrays: str, batteries: str, figure: str, settings: str = "_search_settings") -> str:
    """A call of ``PVSWEEP``, for a table of each face's kW and one of batteries."""
    return f'PVSWEEP({ROOF},{arrays},{batteries},"{figure}",{settings},{RATES})'


def export_sweep(arrays: str, batteries: str, settings: str = "_search_settings") -> str:
    """What the added exports earn matters only if their price grows at its own rate."""
    credit = sweep(arrays, batteries, "export_credit", settings)
    return f"IF(_exports_swept,{credit}-_export_credit_before,0)"


def add_sweep(book: Book) -> Swept:
    """Names the maps' sizes ``_map_arrays`` and ``_map_batteries``."""
    purpose = "The workings behind Sizing: the maps' sizes and savings, and the search by value."
    sheet = book.sheet("Sweep", "The sweep of sizes", purpose, WIDTHS, label_span=2)
    _add_scale(sheet)
    _add_cheapest(sheet)
    add_axes(sheet)
    savings = add_map(sheet, "Saving in the first year", formatting.MONEY)
    savings.fill(f"={sweep(*MAP, 'saving')}")
    savings.name("_map_savings")
    sheet.end_printing()
    exports = add_map(sheet, "Of which exports, if they grow at their own rate", formatting.MONEY)
    exports.fill(f"={export_sweep(*MAP)}")
    return Swept(sheet, savings, exports)


def _add_scale(sheet: Sheet) -> None:
    sheet.heading("Sizes that suit the load")
    line = sheet.figure
    line("Typical yield", TYPICAL_YIELD, "kWh/kW", name="_typical_yield")
    line("Matching array", "=_annual_kwh/_typical_yield", "kW", name="_matching_kw", format="0.0")
    line("A day's load", "=_annual_kwh/SUM(_days)", "kWh", name="_daily_kwh", format="0.0")
    line("Margin", 1.5, "", "A map or a search reaches this far past a size.", name="_map_margin")
    panels = f"MAX(ROUND(_map_margin*_matching_kw/panel_kw/{ROWS},0),1)*{ROWS}"
    note = "Where no limit is given, the map and the search both stop here."
    line("Usual reach", f"={panels}*panel_kw", "kW", note, name="_usual_kw")
    note = "Times the matching array. A larger one is no advice."
    line("Most sensible array", 5, "", note, name="_sensible_arrays")
    line("Most sensible battery", 3, "days", "Of load, likewise.", name="_sensible_days")
    add_flag(sheet, "Exports grow apart", "=_export_growth<>price_growth", "_exports_apart")
    # A portable design always stores what exports earn, so that export_growth can be typed later.
    swept = "=TRUE" if sheet.stores_calls else "=_exports_apart"
    add_flag(sheet, "They are swept", swept, "_exports_swept")


def _add_cheapest(sheet: Sheet) -> None:
    sheet.heading("The cheapest system that meets the target")
    add_flag(sheet, "There is a target", "=N(target)>0", "_has_target")
    is_sized = "=AND(_has_target,NOT(_has_existing))"
    add_flag(sheet, "A new system is sized", is_sized, "_target_sized")
    call = f'=IF(_target_sized,IFERROR(PVSIZE({SIZE}),""),"")'
    size = add_pairs(sheet, call, len(CheapestSize._fields), "#,##0.00")
    for label, figure in (("Array [kW]", "array_kw"), ("Battery [kWh]", "battery_kwh")):
        found = f'=SUMIF({size.range("name")},"{figure}",{size.range("value")})'
        sheet.figure(label, found, name=f"_cheapest_{figure}", format="#,##0.00")
    add_flag(sheet, "One is found", f"=COUNT({size.range('value')})>0", "_found")
    sensible = "=AND(_found,_cheapest_array_kw<=_sensible_arrays*_matching_kw,"
    sensible += "_cheapest_battery_kwh<=_sensible_days*_daily_kwh)"
    add_flag(sheet, "It is sensible", sensible, "_sensible")
