"""The off-grid workbook's cautions that bear on several inputs."""

from xlcalc.templates.kit import Sheet
from xlcalc.templates.kit.cautions import Caution, add_cautions, passed_on, plain, unused
from xlcalc.templates.kit.inputs import cautions_of
from xlcalc.templates.offgrid import records
from xlcalc.templates.offgrid.load import LOAD
from xlcalc.templates.parts import faces, site
from xlcalc.templates.parts.formulas import energy, percent
from xlcalc.templates.parts.messages import function_cautions

FEWEST_YEARS = 10
"""Fewer seldom hold a really bad one."""


def add_offgrid_cautions(sheet: Sheet) -> None:
    add_cautions(
        sheet,
        [
            *_of_supply(),
            *_of_load(),
            *_of_system(),
            *cautions_of(records.RECORDS.values()),
            *site.CAUTIONS,
            *faces.CAUTIONS,
            passed_on("The appliances'", "_appliances_why"),
            *function_cautions("_solar_found"),
        ],
    )


def _of_supply() -> list[Caution]:
    return [
        Caution("Short of the target", "NOT(_meets_target)",
                f'"This design misses the target of "&{percent("target")}&". See Sizing."'),
        Caution("Few years", f"AND(_all_years,_years<{FEWEST_YEARS},target>0.95)",
                f'"The weather has only "&_years&" years, which may not hold a bad one. '
                f'{FEWEST_YEARS} or more are safer."'),
        unused("The weather on Years", "AND(_days_held>0,NOT(_all_years))",
               "the site or the typical year has been changed. Only one year is simulated"),
        plain("Months with a generator", 'AND(target_period="month",_has_generator)',
              "With a generator, the recommended size is judged by its worst year, not month."),
        Caution("Little storage", "ROUND(_usable_kwh-_least_usable_kwh,6)<0",
                '"A full battery lasts "&FIXED(_autonomy,2)&" days, which is under '
                'min_autonomy_days. See Sizing."'),
        Caution("The darkest month", "AND(_darkest_decides,NOT(_has_generator))",
                "_darkest_in_words"),
    ]  # fmt: skip


def _of_load() -> list[Caution]:
    idle_kwh = f"N(standby_kw)*COUNTIF({LOAD},0)"
    little_storage = "OR(_battery_kwh=0,N(min_autonomy_days)=0)"
    return [
        plain("A large load", "AND(_array_kw>0,_annual_kwh>20000*_array_kw)",
              "The load is very large for this array. Check that the meter is in kW and kWh, and "
              "the appliances in watts, not in Wh a day."),
        plain("A large appliance", "AND(NOT(_metered),MAX(_watts)>30000)",
              "An appliance draws over 30,000 W. Give the watts that one draws while it is on."),
        plain("Always on", "AND(NOT(_metered),_always_on_watts>=1000)",
              "An appliance of 1,000 W or more has no hours, so it is on all day. If it isn't, "
              "give its hours."),
        Caution("Standby alone", f"AND({little_storage},{idle_kwh}>(1-target)*_annual_kwh)",
                f'"The inverter\'s standby counts as load, and takes "&{energy(idle_kwh)}&" a year '
                'while nothing else is on. Sizing may add a battery for that alone. If the '
                'inverter is off in those hours, as a solar pump\'s is, type 0 in standby_kw."'),
        unused("The export on Meter", "AND(_has_export,NOT(_pasted))",
               "Hourly has a load. Clear that to use it"),
    ]  # fmt: skip


def _of_system() -> list[Caution]:
    return [
        plain("A large battery", "OR(_autonomy>30,battery_unit_kwh>MAX(30*_daily_kwh,20))",
              "The battery holds over 30 days of load. Check that battery_kwh and "
              "battery_unit_kwh are in kWh, not Wh or Ah."),
        plain("A free part", "MIN(array_cost,battery_cost)=0",
              "array_cost or battery_cost is 0, so the recommended size means little."),
    ]  # fmt: skip
