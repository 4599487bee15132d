"""The Costs sheet: what a system costs over its life, in plain formulas."""

from xlcalc.templates.kit import Book, Column, Sheet, add_table, styles
from xlcalc.templates.parts.factors import discounted_sum, shared_factors
from xlcalc.templates.parts.formulas import CURRENCY
from xlcalc.templates.parts.money import add_money, money_column


def lifetime_cost(
    array_kw: str, battery_kwh: str, generator_kw: str = "", running: str = ""
) -> str:
    """A formula for a system's present cost. ``running`` is its generator's in the first year."""
    cost = f"{array_kw}*_array_worth+{battery_kwh}*_battery_worth+_fixed_worth"
    if generator_kw:
        cost += f"+{generator_kw}*_generator_worth+{running}*_running_worth"
    return f"({cost})"


def add_costs(book: Book) -> None:
    sheet = book.sheet(
        "Costs",
        "Costs over the system's life",
        "The system is paid for at the start, and all else at each year's end. There is no tax, "
        "loan or resale value.",
        (30, *(13,) * 8),
        landscape=True,
    )
    _add_purchase(sheet)
    _add_totals(sheet)
    _add_years(sheet)


def _add_purchase(sheet: Sheet) -> None:
    sheet.heading("What is bought")
    parts = {
        "array": ("Array [kW]", "=_array_kw", "=array_cost", "=0"),
        "battery": ("Battery [kWh]", "=_battery_kwh", "=battery_cost",
                    f"={discounted_sum('_battery_factors')}"),
        "inverter": ("Inverter [kW]", "=_inverter_kw", "=inverter_cost",
                     f"={discounted_sum('_inverter_factors')}"),
        "generator": ("Generator [kW]", "=N(generator_kw)", "=generator_cost", "=0"),
        "other": ("Other costs", "=1", "=fixed_cost", "=0"),
    }  # fmt: skip
    labels, sizes, prices, renewals = zip(*parts.values(), strict=True)
    table = add_table(
        sheet,
        [
            Column("part", "Part", labels, style=styles.LABEL),
            Column("size", "Size", sizes),
            money_column("each", "For each", prices),
            money_column("price", "Price", "={size}*{each}"),
            Column("renewals", "Replacements, over its price", renewals, format="0.000"),
            money_column("worth", "Lifetime cost, for each",
                         "={each}*(1+{renewals}+upkeep*_running_worth)"),
        ],
    )  # fmt: skip
    for row, part in enumerate(parts, table.first_row):
        for key in ("price", "worth"):
            sheet.name(f"_{part}_{key}", row, table.positions[key])
    add_money(sheet, "The system", f"=SUM({table.range('price')})", "_cost")
    fixed = "=_inverter_kw*_inverter_worth+_other_worth"
    add_money(sheet, "Inverter and others, over life", fixed, "_fixed_worth")


def _add_totals(sheet: Sheet) -> None:
    sheet.heading("Over its life")
    add_money(sheet, "Fuel in the first year", "=_year_fuel_litres*fuel_price", "_fuel_cost")
    add_money(sheet, "Generator's servicing and wear", "=_year_generator_hours*generator_hour_cost",
           "_wear_cost")  # fmt: skip
    sheet.figure("Present value of a yearly cost", f"={discounted_sum('_growth_factors')}",
                 name="_running_worth", format="0.000")  # fmt: skip
    sheet.figure("Present value of a yearly kWh", f"={discounted_sum('_life_factors')}",
                 name="_energy_worth", format="0.000")  # fmt: skip
    add_money(sheet, "Lifetime cost", f"={discounted_sum('_cash_total')}", "_lifetime_cost",
           "The present value of all that is paid.")  # fmt: skip
    lcoe = "=_lifetime_cost/(_year_supplied*_year_load_kwh*_energy_worth)"
    sheet.figure("Cost of a kWh (LCOE)", lcoe, CURRENCY,
                 "Over the present value of the energy that is supplied.", name="_lcoe",
                 format="#,##0.000", style=styles.RESULT)  # fmt: skip


def _add_years(sheet: Sheet) -> None:
    sheet.heading("By year", new_page=True)
    running = "={growth}*(_fuel_cost+_wear_cost)"
    renewals = "={battery}*_battery_price+{inverter}*_inverter_price"
    add_table(
        sheet,
        [
            *shared_factors(),
            money_column("om", "O&M", "={growth}*upkeep*_cost", "_cash_om"),
            money_column("generator", "Fuel and servicing", running, "_cash_generator"),
            money_column("renewals", "Replacements", renewals, "_cash_renewals"),
            money_column("total", "All", "=IF({year}=0,_cost,SUM({om}:{renewals}))", "_cash_total"),
        ],
    )  # fmt: skip
