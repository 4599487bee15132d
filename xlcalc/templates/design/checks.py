"""The design's Checks sheet: the inputs, the energy balance, the money, and Clark's method."""

from xlcalc.solar.year import HOURS_IN_YEAR
from xlcalc.templates.design import existing
from xlcalc.templates.design.inputs import RECORDS
from xlcalc.templates.design.inputs.options import OPTION_ROWS
from xlcalc.templates.design.inputs.system import PRODUCT_ROWS
from xlcalc.templates.design.load import LOAD
from xlcalc.templates.design.portable.checks import portable_checks
from xlcalc.templates.design.sensitivity import CHANGES
from xlcalc.templates.design.year import MOST_PERIODS, Simulated
from xlcalc.templates.kit import Book, Check, Column, Sheet, add_checks, add_table, styles
from xlcalc.templates.kit.inputs import checks_of
from xlcalc.templates.parts import meter
from xlcalc.templates.parts.maps import on_map
from xlcalc.templates.parts.messages import add_flag
from xlcalc.templates.parts.simulation import header_check
from xlcalc.templates.parts.site import WEATHER

CLARK_TOLERANCE = 0.15
"""In solar fraction. It is past the gap at any shipped site where the check applies."""
_ON_MAP = "=AND(_array_at>0,_added_kw+_added_kwh>0,_as_filled,NOT(_advice_stale))"


def add_design_checks(book: Book, year: Simulated) -> None:
    checks = [*_of_energy(year), *_of_money(), _against_clark(), *_of_inputs(), *meter.CHECKS]
    checks += [*existing.CHECKS, *checks_of(book, RECORDS.values())]
    _add_clark(add_checks(book, [*portable_checks(), *checks] if book.portable else checks))


def _of_inputs() -> list[Check]:
    """Those that an input's own record doesn't give."""
    numbers = "weather,load_kw,export_kw,prices,"
    numbers += ",".join(f"INDEX(products,0,{column})" for column in (2, 3, 4))
    unpriced = "24-COUNT(hourly_import_price)"
    return [
        Check("Input annual_kwh is filled in", "=COUNT(annual_kwh)", 1, 0,
              "=NOT(OR(_all_billed,_metered))"),
        Check("Cells of text among the products, and on Hourly",
              f"=COUNTA({numbers})-COUNT({numbers})", 0, 0),
        Check("Products with a name or a price, but no kWh",
              '=SUMPRODUCT((INDEX(products,0,2)="")*(INDEX(products,0,1)&INDEX(products,0,4)<>""))',
              0, 0),
        *(Check(f"Cells of {table} below its first {rows} rows, which are not read",
                f'=SUMPRODUCT((ROW({table})-MIN(ROW({table}))>={rows})*({table}<>""))', 0, 0)
          for table, rows in (("products", PRODUCT_ROWS), ("options", OPTION_ROWS))),
        Check("Negative figures among the products", "=MIN(products,0)", 0, 0),
        Check("Hours of metered load", "=COUNT(load_kw)", HOURS_IN_YEAR, 0,
              "=AND(_metered,NOT(_pasted))"),
        *(Check(f"Gaps among the {side} prices on Hourly",
                f"=MOD(COUNT(INDEX(prices,0,{column})),{HOURS_IN_YEAR})", 0, 0)
          for column, side in enumerate(("import", "export"), 1)),
        Check("kWh bought in hours with no import price (type import_price)", "=_import_beneath",
              0, 1e-6, f'=AND(import_price="",IF(_dynamic,_flat_import_price<>"",{unpriced}>0))'),
        Check("Cells of the tariff that are not read (check its headings)",
              '=SUMPRODUCT(--(tariff<>""))-SUMPRODUCT(--(_typed_rules<>""))'
              '+COUNTIF(_tariff_columns,0)', 0, 0),
        Check("The grant is no more than the system's cost, which is not negative",
              "=MIN(_cost,_net_cost,0)", 0, 0),
        Check("Years of the loan past lifetime_years", "=MAX(loan_years-lifetime_years,0)", 0, 0,
              "=_loan>0"),
    ]  # fmt: skip


def _of_energy(year: Simulated) -> list[Check]:
    def total(*figures: str) -> str:
        return "=" + "+".join(f"SUM({year.months.range(f'{figure}_kwh')})" for figure in figures)

    spent = total("direct", "from_battery", "battery_loss", "exported", "curtailed")
    standby = f"standby_kw*{HOURS_IN_YEAR}"
    return [
        header_check("the months", year.months),
        header_check("the weeks", year.summer),
        Check("Load simulated = load given + standby [kWh]", "=_year_load_kwh",
              f"=_annual_kwh+{standby}", 0.01),
        Check("Direct + from the battery + from the grid = load [kWh]",
              total("direct", "from_battery", "unmet"), "=_year_load_kwh", 0.01),
        Check("Used + lost + exported + curtailed = generated + bought [kWh]",
              f"{spent}+_year_unmet_kwh",
              "=_year_generated_kwh+_year_bought_kwh+_metered_export_kwh", 0.01),
        Check("What the losses leave = generated − curtailed − battery loss [kWh]", "=_at_meter",
              "=_year_generated_kwh-_year_curtailed_kwh-_year_battery_loss_kwh", 0.01),
        Check("Solar fraction on the map = this design's", f"={on_map('_map_fractions')}",
              "=_year_fraction", 1e-6, _ON_MAP),
    ]  # fmt: skip


def _of_money() -> list[Check]:
    middle = CHANGES.index(0) + 1
    at_irr = "=IF(N(_irr)>0,SUMPRODUCT(_cash_flow,(1+_irr)^-_cash_years)/_outlay,0)"
    return [
        Check("Errors in the recommendation", "=IF(ISERROR(_best_value),1,0)", 0, 0),
        Check("Errors in the options", "=IF(ISERROR(SUM(_option_values)),1,0)", 0, 0),
        Check("Periods of the bill past the Bill sheet's rows",
              f"=MAX(_period_rows-{MOST_PERIODS + 1},0)", 0, 0),
        Check("Bill before, on the Bill sheet = PVBILL's", "=_bill_before", "=_pvbill_before",
              0.01, "=AND(_as_filled,NOT(_has_existing))"),
        Check("Bill after, on the Bill sheet = PVSIMULATE's", "=_bill_after", "=_year_bill_after",
              0.01),
        Check("Net present value on the map = the cash flow's", f"={on_map('_map_values')}",
              "=_value", 0.01, _ON_MAP),
        Check("Net present value with no change = the cash flow's",
              f"=INDEX(_sensitivity,{middle},{middle})", "=_value", 0.01),
        Check("Net present value at the IRR, over what is paid at the start", at_irr, 0, 1e-3,
              "=N(_irr)>0"),
    ]  # fmt: skip


def _against_clark() -> Check:
    label = "Solar fraction by Clark's method, near the simulation's"
    return Check(label, "=_clark", "=_simulated_alike", CLARK_TOLERANCE, "=_like_clark")


def _add_clark(sheet: Sheet) -> None:
    sheet.heading("Clark's design method beside the simulation")
    sheet.text(
        "The method knows no tracker, shade, power limit, standby draw or dispatch, and takes the "
        "load as steady within the hour. So both take the whole array as if it were on the largest "
        "face, with only the settings that they share."
    )
    system = f"_latitude,_daily_ghi,_temperature,_main_slope,_main_azimuth,_array_kw,{LOAD}"
    plain = f"_latitude,{WEATHER},_plain_array,{LOAD}"
    batteries = (0, "_battery_kwh")
    table = add_table(
        sheet,
        [
            Column("label", "Solar fraction", ["With no battery", "With the battery"],
                   style=styles.LABEL),
            Column("clark", "Clark",
                   [f"{{=PVANNUAL({system},{kwh},_clark_settings)}}" for kwh in batteries],
                   format="0.0%"),
            Column("simulated", "Simulated",
                   [f'{{=PVSIMULATE({plain},{kwh},"fraction",_clark_settings)}}'
                    for kwh in batteries], format="0.0%"),
            Column("gap", "Gap", "={clark}-{simulated}", format="+0.0%;-0.0%;0.0%"),
        ],
    )  # fmt: skip
    sheet.name("_clark", table.first_row + 1, table.positions["clark"])
    sheet.name("_simulated_alike", table.first_row + 1, table.positions["simulated"])
    sheet.put(sheet.row, 1, "The array: kW, slope and azimuth", styles.LABEL)
    for column, name in enumerate(("_array_kw", "_main_slope", "_main_azimuth"), 2):
        sheet.put(sheet.row, column, f"={name}", styles.FORMULA)
    sheet.name("_plain_array", sheet.row, 2, 1, 3)
    sheet.row += 1
    sheet.put(sheet.row, 1, f'{{=XLCALCWHY("PVANNUAL",{system},_battery_kwh,_clark_settings)}}',
              styles.LABEL)  # fmt: skip
    sheet.name("_clark_why", sheet.row, 1)
    sheet.span(2, len(sheet.widths), "Whether the method is in its range.", styles.NOTE, lines=6)
    sheet.row += 1
    alike = '=AND(_as_filled,_clark_why="OK",NOT(_metered),NOT(_added))'
    add_flag(sheet, "It is, and the load is a mean day", alike, "_like_clark")
