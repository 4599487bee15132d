"""The Search sheet: the cheapest systems of whole panels and batteries, and the maps' workings."""

from typing import NamedTuple

from xlcalc.functions.simulation.sizes import UNITS_ROWS
from xlcalc.templates.kit import Book, Sheet, formatting
from xlcalc.templates.offgrid.model import LAYOUT
from xlcalc.templates.parts.formulas import once_simulated
from xlcalc.templates.parts.maps import COLUMNS, ROWS, WIDTHS, SizingMap, add_axes, add_map
from xlcalc.templates.parts.messages import add_flag
from xlcalc.templates.parts.simulation import add_pairs

NONE = "none"
"""What a recommendation holds where nothing that fits meets the target."""


class SupplyMaps(NamedTuple):
    """The mean year of each design on the maps."""

    supplied: SizingMap
    running: SizingMap


def units(settings: str, least_kwh: str = "_least_usable_kwh") -> str:
    """The arguments of ``PVUNITS``, with lifetime costs and usable batteries."""
    return (
        f"{LAYOUT},target,_array_worth,_usable_worth,panel_kw,_unit_usable_kwh,"
        f'"summary",{settings},{least_kwh},_litre_worth,_hour_worth'
    )


def sweep(figure: str) -> str:
    """A call of ``PVSWEEP`` for the maps' sizes. ``figure`` is a formula."""
    return f"PVSWEEP({LAYOUT},_map_arrays,_map_use,{figure},_settings)"


def add_search(book: Book) -> SupplyMaps:
    """Names ``_solar_…`` and ``_backed_…``: the best systems without and with a generator.

    ``_bare_…`` is the best of this design's kind with no ``min_autonomy_days``.
    """
    purpose = "The workings behind Sizing. Every system here is of whole panels and batteries."
    sheet = book.sheet("Search", "The search for a size", purpose, WIDTHS, label_span=3)
    _add_unit_costs(sheet)
    sheet.heading("The cheapest with no generator")
    _add_cheapest(sheet, "solar", units("_solar_settings"), "0")
    sheet.heading("The cheapest with a generator")
    _add_cheapest(sheet, "backed", units("_backed_settings"), "_tried_kw")
    sheet.end_printing()
    sheet.heading("The cheapest of this design's kind, with no least autonomy")
    _add_cheapest(sheet, "bare", units("_bare_settings", "0"), "N(generator_kw)")
    _add_recommendation(sheet)
    return _add_maps(sheet)


def _add_unit_costs(sheet: Sheet) -> None:
    sheet.heading("The units, and their costs over the life")
    for label, formula, name in (
        ("A battery, usable [kWh]", "battery_unit_kwh*depth_of_discharge", "_unit_usable_kwh"),
        ("A usable kWh", "_battery_worth/depth_of_discharge", "_usable_worth"),
        ("A litre each year", "fuel_price*_running_worth", "_litre_worth"),
        ("An hour's run each year", "generator_hour_cost*_running_worth", "_hour_worth"),
    ):
        sheet.figure(label, f"={formula}", name=name, format="#,##0.00")


def _add_cheapest(sheet: Sheet, kind: str, arguments: str, generator_kw: str) -> None:
    table = add_pairs(sheet, f'=IFERROR(PVUNITS({arguments}),"")', len(UNITS_ROWS), "#,##0.00")
    found = once_simulated(f"COUNT({table.range('value')})>0")
    add_flag(sheet, "One is found", f"={found}", f"_{kind}_found")

    def row(name: str) -> str:
        return f'VLOOKUP("{name}",{table.range("name", "value")},2,FALSE)'

    cost = f"{row('cost')}+_fixed_worth+{generator_kw}*_generator_worth"
    for label, key, formula, format in (
        ("Array [kW]", "kw", f"ROUND({row('panels')}*panel_kw,6)", "General"),
        ("Battery [kWh]", "kwh", f"ROUND({row('batteries')}*battery_unit_kwh,6)", "General"),
        ("Lifetime cost", "cost", cost, formatting.MONEY),
        ("Supply", "supply", row("supplied"), "0.00%"),
        ("Days with a power cut", "days", row("days_short"), "0.0"),
        ("Hours without power", "hours", row("unmet_hours"), "0.0"),
        ("Fuel in a year [L]", "litres", row("fuel_litres"), "#,##0"),
    ):
        value = f'=IF(_{kind}_found,{formula},"{NONE}")'
        sheet.figure(label, value, name=f"_{kind}_{key}", format=format)


def _add_recommendation(sheet: Sheet) -> None:
    sheet.heading("The recommendation")
    for label, key, format in (
        ("Array [kW]", "kw", "General"),
        ("Battery [kWh]", "kwh", "General"),
        ("Lifetime cost", "cost", formatting.MONEY),
        ("Days with a power cut", "days", "0.0"),
        ("Hours without power", "hours", "0.0"),
    ):
        best = f"=IF(_has_generator,_backed_{key},_solar_{key})"
        sheet.figure(label, best, name=f"_best_{key}", format=format)


def _add_maps(sheet: Sheet) -> SupplyMaps:
    sheet.heading("The maps' steps")
    margin = sheet.figure("Margin", 1.5, "", "The maps reach this far past a size.")
    for part, key, unit, steps in (
        ("array", "kw", "panel_kw", ROWS),
        ("battery", "kwh", "battery_unit_kwh", COLUMNS - 1),
    ):
        reach = f"{margin}*MAX(_{part}_{key},_best_{key})"
        step = f"=MAX(ROUNDUP({reach}/{unit}/{steps},0),1)*{unit}"
        sheet.figure(f"Step in the {part}", step, name=f"_{part}_step")
        at = f"=IF(_{part}_{key}>0,MEDIAN(1,ROUND(_{part}_{key}/_{part}_step,0),{steps}),0)"
        sheet.figure("This design's step", at, name=f"_{part}_at")
    solar = 'IF(target_period="month","worst_month",'
    solar += 'IF(target_period="mean","fraction","worst_year"))'
    backed = 'IF(target_period="mean","supplied","worst_year_supplied")'
    figure = sheet.figure("The figure that is held to the target",
                          f"=IF(_has_generator,{backed},{solar})")  # fmt: skip
    add_axes(sheet)
    sheet.define("_map_use", "_map_batteries*depth_of_discharge")
    supplied = add_map(sheet, "Supply in the mean year", "0.0%")
    supplied.fill("=" + sweep('IF(_has_generator,"supplied","fraction")'))
    judged = add_map(sheet, "Supply that is held to the target", "0.0%")
    judged.fill(f"={sweep(figure)}")
    judged.name("_map_judged")
    running = add_map(sheet, "Fuel and servicing in a year", formatting.MONEY)
    fuel, hours = sweep('"fuel_litres"'), sweep('"generator_hours"')
    running.fill(f"=IF(_has_generator,{fuel}*fuel_price+{hours}*generator_hour_cost,0)")
    return SupplyMaps(supplied, running)
