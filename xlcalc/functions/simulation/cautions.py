"""Where a simulation that runs is stretched, or its input is likely to be a slip."""

from collections.abc import Iterator
from math import inf
from typing import Any

import numpy as np

from xlcalc.functions.common.zones import clock_cautions
from xlcalc.functions.design_method.cautions import month_names
from xlcalc.functions.simulation.checks import daylight, off_the_clock
from xlcalc.functions.simulation.rivals import plan_cautions
from xlcalc.functions.simulation.system import system_of
from xlcalc.functions.simulation.tables import Roof
from xlcalc.functions.simulation.tariffs import demand_cautions, netting_cautions, tariff_cautions
from xlcalc.pv.dispatch.timed import charging_hours, window_share
from xlcalc.pv.generation import place_of, relative_efficiency
from xlcalc.pv.settings import Settings
from xlcalc.pv.simulation import Simulation, simulate
from xlcalc.pv.supply import System
from xlcalc.solar import radiation
from xlcalc.solar.arrays import Array, floats
from xlcalc.solar.year import HOURS_IN_YEAR, MEAN_DAY

FITTED_CLEARNESS = (0.18, 0.78)
FAR_LATITUDE = 60.0
NEAR_FULL_SUPPLY = 0.97
TYPICAL_YEAR_TARGET = 0.95
FITTED_STORAGE_DAYS = 5.0
SEASONAL_STORAGE_DAYS = 30.0
MOST_OUTPUT_OVER_LOAD = 30.0
NOTABLE_DRIFT = 0.01
MOST_FIXED_PRICES = 100
"""A year with more different prices than this follows a market."""
WHOLESALE = (
    "The hourly import prices look wholesale. A bill also has network charges, levies and tax: add "
    "the supplier's markup and VAT to them. In the design workbook, type price_markup and "
    "price_vat."
)
USUAL_HOURS_LATE = 0.6
USUAL_AT_NIGHT = 0.01
USUAL_MISMATCH = 0.1

_FULL_SUN = floats(1000)


def of_design(array_kw: float, battery_kwh: float, **site: Any) -> list[str]:
    """The cautions on one design, or on the largest of a grid. ``site`` is as for ``system_of``."""
    system, latitude, weather = system_of(**site), site["latitude"], site["weather"]
    settings, simulation = system.settings, simulate(system, array_kw, battery_kwh)
    from_means = len(weather) < HOURS_IN_YEAR
    return [
        *(_of_means(latitude, weather) if from_means else _of_years(latitude, weather, settings)),
        *_of_array(site["arrays"], weather[:, -1].max(), settings),
        *_of_prices(system, by_tariff=site.get("tariff") is not None),
        *_of_exports(system),
        *tariff_cautions(system.rates),
        *demand_cautions(system.rates, system.load_kw),
        *netting_cautions(system.rates, *_metered(simulation)),
        *clock_cautions(settings),
        *_of_dispatch(system, battery_kwh),
        *plan_cautions(system, array_kw, battery_kwh),
        *_of_size(system, simulation, array_kw, battery_kwh, from_means),
    ]


def of_target(weather: Array, target: float) -> list[str]:
    """The caution on sizing for nearly all the load from one year, or from monthly means."""
    if target <= TYPICAL_YEAR_TARGET or len(weather) > HOURS_IN_YEAR:
        return []
    return [
        f"A target over {TYPICAL_YEAR_TARGET:.0%} is decided by the bad years, which a typical "
        "year and monthly means leave out. At Richland, USA, a system sized for 99% on the typical "
        "year fell short in 18 of 22 real years, and met only 96.3% in the worst. Give ten or "
        "more years of hourly weather, or add a margin."
    ]


def _of_size(
    system: System, simulation: Simulation, array_kw: float, battery_kwh: float, from_means: bool
) -> Iterator[str]:
    load = simulation.figure("load_kwh").item()
    if from_means and simulation.figure("fraction").item() > NEAR_FULL_SUPPLY:
        yield (
            f"Where the fraction is over {NEAR_FULL_SUPPLY:.0%}, the year's worst dull spell "
            "decides it, and monthly means don't tell how bad that is. Add a margin, or give "
            "hourly weather."
        )
    days = 365 * battery_kwh * system.settings.inverter_efficiency / load
    if days > SEASONAL_STORAGE_DAYS:
        yield (
            f"A battery of {battery_kwh:.4g} kWh holds {days:.0f} days of load, and is taken to "
            "keep its charge for months with no self-discharge."
        )
    elif from_means and days > FITTED_STORAGE_DAYS + 0.01:
        yield (
            f"A battery of {battery_kwh:.4g} kWh holds over {FITTED_STORAGE_DAYS:g} days of load, "
            "more than the synthetic year was fitted on."
        )
    times = array_kw * system.output_per_kw.sum() / system.years / load
    if times > MOST_OUTPUT_OVER_LOAD:
        yield (
            f"An array of {array_kw:.4g} kW gives {times:.0f} times the year's load. Check that "
            "both are in kW."
        )
    drift = simulation.charge_drift.item()
    if abs(drift) > NOTABLE_DRIFT * load * system.years:
        yield (
            f"The sun never fills the battery, which ends {drift:+,.0f} kWh from where it began. "
            "The generator's energy and fuel are out by that much."
        )


def _of_means(latitude: float, monthly: Array) -> Iterator[str]:
    above = radiation.extraterrestrial_day(latitude, MEAN_DAY)
    clearness = radiation.monthly_clearness(monthly[:, 0], above)
    low, high = FITTED_CLEARNESS
    unusual = ((clearness < low) | (clearness > high)) & (above >= radiation.TWILIGHT_IRRADIATION)
    if unusual.any():
        yield (
            f"In {month_names(np.arange(1, 13), unusual)}, the clearness index is outside {low} to "
            f"{high}, past the climates that the synthetic year was fitted on. Check daily_ghi and "
            "the latitude's sign."
        )
    if abs(latitude) > FAR_LATITUDE:
        yield (
            f"Past {FAR_LATITUDE:g}° of latitude, monthly means say little of the low winter sun, "
            "and a winter month's fraction can be out by 10 points. Give hourly weather if you "
            "have it."
        )


def _of_years(latitude: float, weather: Array, settings: Settings) -> list[str]:
    """The cautions on the first year that has any."""
    years = weather.reshape(-1, HOURS_IN_YEAR, 4)
    for number, year in enumerate(years, 1):
        found = list(_of_hours(latitude, year, settings))
        if len(years) > 1 and not year[:, 0].any():
            found = ["weather has no light at all. Leave the year out, or fill it."]
        if found:
            return found if len(years) == 1 else [f"In year {number}: {text}" for text in found]
    return []


def _of_hours(latitude: float, weather: Array, settings: Settings) -> Iterator[str]:
    light = daylight(place_of(latitude, settings), weather)
    if abs(light.hours_late) > USUAL_HOURS_LATE:
        yield off_the_clock(light.hours_late)
        return
    if light.at_night > USUAL_AT_NIGHT:
        yield f"{light.at_night:.0%} of weather's GHI comes with the sun down. Check the latitude."
    if light.mismatch > USUAL_MISMATCH:
        yield (
            f"Hour by hour, weather's GHI is {light.mismatch:.0%} away from DNI × cos(zenith) + "
            "DHI. Check the latitude, and that DNI is the beam facing the sun, not on the "
            "horizontal."
        )


def _of_array(arrays: list[Roof], hottest: Array, settings: Settings) -> Iterator[str]:
    turned = any(roof.facing.degrees % 180 for roof in arrays if roof.kw)
    if turned and settings.tracking in ("polar_axis", "north_south_axis"):
        yield "The tracker's axis runs north and south, so the azimuth in arrays is not used."
    if settings.sky == "circumsolar":
        yield (
            "The circumsolar sky is a bound, and overstates the light on a slope when the sun is "
            "low. Design with perez."
        )
    if relative_efficiency(_FULL_SUN, hottest, settings) <= 0:
        yield (
            "In full sun the cells run so hot that they give nothing. Check heat_loss and "
            "temperature_coefficient."
        )


def _of_prices(system: System, *, by_tariff: bool) -> Iterator[str]:
    settings, rates = system.settings, system.rates
    if settings.export_limit_kw == 0 or settings.generator_kw or rates.net_metering is not None:
        return
    if rates.sell.mean() > rates.buy.mean():
        if len(np.unique(rates.buy)) > MOST_FIXED_PRICES:
            yield WHOLESALE
        elif not by_tariff:
            yield (
                "In prices, a kWh exported earns more than one bought costs, yet the load and the "
                "battery are served first. Check that the price of buying is the first column."
            )
    if (rates.sell < 0).any() and not settings.curtail_negative:
        yield (
            f"In {'the tariff' if by_tariff else 'prices'}, some hours charge for exports, and the "
            "system exports in them all the same. If its inverter can stop exporting, set "
            "curtail_negative to TRUE."
        )


def _of_exports(system: System) -> list[str]:
    if system.export_kw is None or system.export_kw.max() <= system.settings.export_limit_kw:
        return []
    return [
        f"export_kw reaches {system.export_kw.max():.3g} kW, which is past export_limit_kw, so "
        "the exports are cut to the limit, both before and after. Check the limit."
    ]


def _of_dispatch(system: System, battery_kwh: float) -> Iterator[str]:
    settings = system.settings
    power = min(settings.battery_limit_kw, settings.inverter_limit_kw)
    if settings.dispatch == "timed":
        hours = charging_hours(settings).sum() / 365
        dispatched_kwh = battery_kwh * (1 - settings.battery_reserve)
        too_slow = hours * power * settings.battery_efficiency < settings.charge_to * dispatched_kwh
        if too_slow and window_share(settings).sum() / 365 > hours + 0.01:
            yield (
                "The grid charges the battery only in the whole hours between charge_from and "
                "charge_until, too few to fill it at its power. The real one gets a little more."
            )
        if not settings.grid_charging:
            yield (
                "grid_charging is FALSE, but holds only for forecast and lowest_cost: timed "
                "dispatch still buys."
            )
    elif (settings.charge_from, settings.charge_until) != (None, None):
        yield "charge_from and charge_until are not used, since dispatch is not timed."
    if settings.battery_export:
        if settings.dispatch not in ("forecast", "lowest_cost"):
            yield "battery_export is not used, since dispatch is not forecast or lowest_cost."
        elif battery_kwh > 0 and power == inf:
            yield (
                "The battery trades with the grid at any power, which overstates what it saves. "
                "Give battery_limit_kw."
            )
    if settings.generator_kw > 0 and system.rates.buy.any():
        yield "With a generator nothing is bought or exported, and saving leaves out the fuel."


def _metered(simulation: Simulation) -> list[Array]:
    """The kWh bought and those sold, with a row a year."""
    names = ("bought_kwh", "exported_kwh")
    return [simulation.hourly(name).reshape(-1, HOURS_IN_YEAR) for name in names]
