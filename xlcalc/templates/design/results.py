"""The Results sheet: the figures for a designer, which are the workbook's named outputs."""

from xlcalc.pv.outputs import LOSS_STEPS
from xlcalc.templates.design.messages import FEWEST_YEARS
from xlcalc.templates.design.options import add_option_results
from xlcalc.templates.design.sensitivity import add_sensitivity
from xlcalc.templates.design.sizing.advice import at_best
from xlcalc.templates.design.staleness import STALE, unless_stale
from xlcalc.templates.design.year import Simulated
from xlcalc.templates.kit import (
    Book,
    Chart,
    Column,
    PlacedTable,
    Sheet,
    add_charts,
    add_table,
    formatting,
    styles,
)
from xlcalc.templates.kit.sheet import area
from xlcalc.templates.parts.faces import SUFFIXES
from xlcalc.templates.parts.formulas import CURRENCY
from xlcalc.templates.parts.results import add_output, add_results_sheet, add_sources

ENERGY_COLOURS = (
    formatting.SUN, formatting.BATTERY, formatting.GRID, formatting.ARRAY, formatting.CHARGE,
)  # fmt: skip
SUPPLY = ("direct_kwh", "from_battery_kwh", "unmet_kwh")
_KWH, _SHARE, _MONEY = "#,##0", "0.0%", formatting.MONEY
_STEPS = {
    "horizontal": "Sunlight, were the array flat",
    "orientation": "Slope and azimuth",
    "reflection": "Reflection off the glass",
    "temperature": "Cell temperature",
    "monthly_losses": "Snow or dust",
    "transmittance": "Cover",
    "losses": "Soiling, mismatch and wiring",
    "mppt": "Power-point tracking",
}
"""A reader's words for the steps of the "losses" table, where their own won't do."""


def add_results(book: Book, year: Simulated) -> None:
    sheet = add_results_sheet(book)
    _add_money(sheet)
    _add_energy(sheet)
    _add_now_and_backup(sheet)
    add_sources(sheet, '=_load_in_use&" "&_unevenness')
    top = sheet.row
    add_sensitivity(sheet)
    sheet.text('=IF(_best_case,"Each is a best case, as dispatch is lowest_cost.","")', lines=1)
    add_option_results(sheet)
    _add_losses(sheet, year.losses)
    formatting.hide(sheet, area(top, 1, sheet.row - top, len(sheet.widths), fixed=False), "_stale")
    for season, week in (("summer", year.summer), ("winter", year.winter)):
        chart = Chart(
            "area", f"A {season} week", week, "label", SUPPLY, y_title="kW",
            lines=["generated_kwh"], right=["charge_kwh"], right_title="Charge [kWh]",
            label_every=24, colours=ENERGY_COLOURS,
        )  # fmt: skip
        add_charts(sheet, chart, rows=14)


def _add_output(sheet: Sheet, label: str, name: str, formula: str, unit: str, format: str) -> None:
    flag = "_advice_stale" if name.startswith("best_") else "_stale"
    add_output(sheet, label, name, unless_stale(formula, flag), unit, format)


def _add_energy(sheet: Sheet) -> None:
    sheet.heading("Energy in a year")
    direct = "=_year_direct_kwh/_year_load_kwh"
    for line in (
        ("Solar fraction", "solar_fraction", "=_year_fraction", "", _SHARE),
        ("Share met directly", "direct_fraction", direct, "", _SHARE),
        ("Load", "annual_load_kwh", "=_year_load_kwh", "kWh", _KWH),
        ("Generated", "generated_kwh", "=_year_generated_kwh", "kWh", _KWH),
        ("Load met from the grid", "unmet_kwh", "=_year_unmet_kwh", "kWh", _KWH),
        ("All that is bought", "bought_kwh", "=_year_bought_kwh", "kWh", _KWH),
        ("Exported", "exported_kwh", "=_year_exported_kwh", "kWh", _KWH),
        ("Most bought in an hour", "peak_kw", "=_year_peak_kw", "kW", "#,##0.0"),
        ("Load's X_m", "load_xm_used", "=_load_xm", "", "0.0"),
        ("Winter swing", "winter_swing_used", "=IF(_winter_swing=0,0,_winter_swing)", "", "0.00"),
    ):
        _add_output(sheet, *line)
    enough = f"AND(_hourly,COUNT(year_output)>={FEWEST_YEARS})"
    for name, label, share in (("p50", "Median year (P50)", 0.5), ("p90", "Dull year (P90)", 0.1)):
        formula = f'=IF({enough},_year_generated_kwh*PERCENTILE(year_output,{share}),"unknown")'
        _add_output(sheet, label, f"{name}_kwh", formula, "kWh", _KWH)
        sheet.name(f"_{name}", sheet.row - 1, 2)
    label = "Solar fraction's likely error"
    _add_output(sheet, label, "solar_fraction_error", "=_fraction_error", "either way", _SHARE)


def _add_now_and_backup(sheet: Sheet) -> None:
    sheet.heading("Now, before anything is added")
    for label, figure in (("Bought, now", "bought_kwh"), ("Exported, now", "exported_kwh")):
        _add_output(sheet, label, f"{figure}_before", f"=_now_{figure}", "kWh", _KWH)
    sheet.heading("In a power cut")
    for label, name, figure, unit, format in (
        ("Mean time carried", "outage_mean_hours", "_outage_mean_hours", "hours", "0.0"),
        ("Chance of lasting a day", "outage_survives_24h", "_outage_survives_24h", "", _SHARE),
        ("Reserve's cost a year", "reserve_cost", "_reserve_cost", CURRENCY, _MONEY),
    ):
        add_output(sheet, label, name, f"=IF(_as_filled,{figure},{STALE})", unit, format)


def _add_money(sheet: Sheet) -> None:
    sheet.heading('="Money"&IF(_taxed,": bills before tax, and values after it","")')
    solar_first = f"=IF(_solar_first_known,_solar_first_saving,{STALE})"
    for line in (
        ("Bill before", "bill_before", "=_bill_before", CURRENCY, _MONEY),
        (at_best("Bill after"), "bill_after", "=_bill_after", CURRENCY, _MONEY),
        (at_best("Saving"), "saving", "=_saving", CURRENCY, _MONEY),
        ("Saving, run solar first", "solar_first_saving", solar_first, CURRENCY, _MONEY),
        ("System cost", "system_cost", "=_cost", CURRENCY, _MONEY),
        (at_best("Net present value"), "net_present_value", "=_value", CURRENCY, _MONEY),
        (at_best("Payback"), "payback_years", "=_payback", "years", "0.0"),
        (at_best("Discounted payback"), "discounted_payback_years", "=_discounted_payback",
         "years", "0.0"),
        (at_best("Internal rate of return"), "irr", "=_irr", "", _SHARE),
        ("Cost of a kWh", "lcoe", "=_lcoe", CURRENCY, "#,##0.000"),
        ("Recommended array", "best_array_kw", "=_best_kw", "kW", "General"),
        ("Recommended battery", "best_battery_kwh", "=_best_kwh", "kWh", "General"),
        (at_best("Its net present value", "_advice_best_case"), "best_net_present_value",
         "=_best_value", CURRENCY, _MONEY),
    ):  # fmt: skip
        _add_output(sheet, *line)
    sheet.put(sheet.row, 1, "Its new panels on each face", styles.LABEL)
    for face, suffix in enumerate(SUFFIXES, 1):
        panels = unless_stale(f"INDEX(_best_faces,{face})", "_advice_stale")
        sheet.put(sheet.row, face + 1, panels, styles.RESULT, "#,##0")
        sheet.name(f"best_panels{suffix}", sheet.row, face + 1)
    names = f"best_panels to best_panels{SUFFIXES[-1]}"
    sheet.span(len(SUFFIXES) + 2, len(sheet.widths), names, styles.NOTE)
    sheet.row += 1


def _add_losses(sheet: Sheet, losses: PlacedTable) -> None:
    sheet.heading("From sunlight to the meter")
    keys = LOSS_STEPS
    titles = [_STEPS.get(key, key.replace("_", " ").capitalize()) for key in keys]
    steps, kwh = losses.range("name"), losses.range("value")
    changes = [f'=INDEX({kwh},MATCH("{key}",{steps},0))' for key in keys]
    add_table(
        sheet,
        [
            Column("step", "Step", titles, style=styles.LABEL),
            Column("kwh", "Change [kWh]", changes, format="+#,##0;-#,##0;0"),
            Column("share", "Of what is left", '=IF(N({left-1})>0,{kwh}/{left-1},"")',
                   format="+0.0%;-0.0%;0.0%"),
            Column("left", "Left [kWh]", "=N({left-1})+{kwh}", format=_KWH),
        ],
    )  # fmt: skip
    sheet.name("_at_meter", sheet.row - 1, 4)
    sheet.row += 1
