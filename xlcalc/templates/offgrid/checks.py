"""The off-grid workbook's Checks sheet: the inputs, the energy balance and the costs."""

from xlcalc.functions.data.appliances import COLUMNS
from xlcalc.solar.year import HOURS_IN_YEAR
from xlcalc.templates.kit import Book, Check, add_checks
from xlcalc.templates.kit.inputs import checks_of
from xlcalc.templates.offgrid import records
from xlcalc.templates.offgrid.year import SimulatedYears
from xlcalc.templates.parts import meter
from xlcalc.templates.parts.maps import on_map
from xlcalc.templates.parts.simulation import header_check


def add_offgrid_checks(book: Book, year: SimulatedYears) -> None:
    of_records = checks_of(book, records.RECORDS.values())
    add_checks(book, [*_of_results(year), *_of_inputs(), *meter.CHECKS, *of_records])


def _of_inputs() -> list[Check]:
    """Those that an input's own record doesn't give."""
    headings = "+".join(f'(INDEX(appliances,1,{n})="{key}")' for n, key in enumerate(COLUMNS, 1))
    hours = "weather,load_kw"
    watts = f"INDEX(appliances,0,{COLUMNS.index('watts') + 1})"
    unread = f'=SUMPRODUCT(--({watts}<>""))-1-SUMPRODUCT(--(_watts<>""))'
    return [
        Check("Headings on Appliances that are as they came", f"={headings}", len(COLUMNS), 0),
        Check("Appliances past the rows that the peak counts", unread, 0, 0),
        Check("Cells of text on Hourly", f"=COUNTA({hours})-COUNT({hours})", 0, 0),
        Check("Hours of load on Hourly", "=COUNT(load_kw)", HOURS_IN_YEAR, 0, "=_on_hourly"),
        Check(
            "Days on Years = 365 for each year named",
            "=_days_held",
            "=365*_years",
            0,
            "=_all_years",
        ),
    ]


def _of_results(year: SimulatedYears) -> list[Check]:
    spent = "=_year_load_kwh-_year_bought_kwh+_year_battery_loss_kwh+_year_curtailed_kwh"
    plain = "=N(battery_standby_kw)=0"
    return [
        header_check("the months", year.months, "unmet_kwh"),
        header_check("the worst fortnight", year.fortnight, "year"),
        Check("The years' column is as titled", '=IF(_yearly_header="supplied",1,0)', 1, 0),
        Check("Load simulated = load given + standby [kWh]", "=_year_load_kwh", "=_annual_kwh",
              0.01),
        Check("Supplied + lost + curtailed = array's + generator's output [kWh]", spent,
              "=_year_generated_kwh+_year_generator_kwh", 0.5, plain),
        Check("Worst row of the years = the worst year", "=MIN(_yearly_supply)",
              "=_year_worst_year_supplied", 1e-9),
        Check("Supply on the map = this design's", f"={on_map('_map_supply')}",
              "=_year_worst_year", 1e-6,
              "=_array_kw>0"),
        Check("Cost of a kWh on the map, over the cash flow's", f"={on_map('_map_lcoe')}/_lcoe", 1,
              0.01, "=_array_kw>0"),
    ]  # fmt: skip
