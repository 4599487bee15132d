"""The map of sizes: the method again for each array and battery, and the best of them.

The sizes don't depend on the user's own, so taking the advice doesn't change it.
"""

from collections.abc import Callable

from xlcalc.hosts.tracing import cell, local_variables
from xlcalc.pv import estimate
from xlcalc.templates.estimate import cash
from xlcalc.templates.estimate.columns import WIDTH, add_filled_table, step
from xlcalc.templates.estimate.fill_down import FilledBook
from xlcalc.templates.estimate.hours import HOURS
from xlcalc.templates.estimate.months import solar_fraction, trace_balance
from xlcalc.templates.kit import Column, Sheet, add_table, formatting
from xlcalc.templates.parts.faces import TYPICAL_YIELD
from xlcalc.templates.parts.formulas import round_size
from xlcalc.templates.parts.messages import add_flag

ARRAYS, BATTERIES = 15, 5
"""The first battery is none."""
_A_DAY = "kWh a day"


def add_sizes(book: FilledBook) -> None:
    """Names the map ``_map_values``, and the advice ``_advised_kw`` and ``_advised_kwh``."""
    purpose = "The sizes on the map, each one's year and value, and the best of them."
    sheet = book.sheet("Sizes", "The sizes tried", purpose, (13,) * 8, label_span=2)
    _add_axes(sheet)
    _add_maps(sheet)
    _add_best(sheet)
    _add_size_months(book)
    _add_size_hours(book)


def _add_axes(sheet: Sheet) -> None:
    line = sheet.figure
    sheet.heading("Sizes that suit the load")
    line("Typical yield", TYPICAL_YIELD, "kWh/kW", name="_typical_yield")
    line("Matching array", "=_annual_kwh/_typical_yield", "kW", name="_matching_kw", format="0.0")
    margin = line("Margin", 1.5, "", "With no limit, the map reaches this far past that array.")
    usual = f"=MAX(ROUND({margin}*_matching_kw/panel_kw/{ARRAYS},0),1)*{ARRAYS}"
    usual = line("Usual reach", usual, "panels")
    most = f'=IF(max_array_kw="",{usual},INT(ROUND(max_array_kw/panel_kw,6)))'
    line("Most panels tried", most, name="_most_panels")
    note = "Above 1, the steps widen, so that a large roof leaves half of them for usual sizes."
    spread = line("Spread", f"=LOG(2*MAX(_most_panels/{usual},1),2)", "", note, format="0.00")
    share = line("Battery step", 0.2, "days", "Of load.")
    step_kwh = line("As a round size", f"={round_size(f'{share}*_daily_kwh')}", "kWh")
    panels = f"=MAX(N({{panels-1}})+1,ROUND(_most_panels*({{step}}/{ARRAYS})^{spread},0))"
    arrays = add_table(
        sheet,
        [
            Column("step", "Step", range(1, ARRAYS + 1)),
            Column("panels", "Panels", panels, name="_map_panels"),
            Column("kw", "Array [kW]", "=ROUND({panels}*panel_kw,6)", name="_map_arrays"),
        ],
    )
    batteries = [
        Column("step", "Step", range(BATTERIES)),
        Column("kwh", "Battery [kWh]", f"=ROUND({{step}}*{step_kwh},6)", name="_map_batteries"),
    ]
    add_table(sheet, batteries, first_column=5, beside=arrays)


def _add_map(sheet: Sheet, title: str, name: str, format: str, of: Callable[[int], str]) -> None:
    """``of`` gives the formula for a battery's column, in which ``{step}`` is the array's row."""
    sheet.heading(title)
    columns = [
        Column("step", "Step", range(1, ARRAYS + 1)),
        Column("kw", "Array [kW]", "=INDEX(_map_arrays,{step})"),
        *(
            Column(f"battery_{n}", f'=INDEX(_map_batteries,{n})&" kWh"', f"={of(n)}", format=format)
            for n in range(1, BATTERIES + 1)
        ),
    ]
    table = add_table(sheet, columns)
    sheet.name(name, table.first_row, table.positions["battery_1"], ARRAYS, BATTERIES)


def _add_maps(sheet: Sheet) -> None:
    def yearly(flow: str, battery: int) -> str:
        return f"SUMIF(_size_steps,{{step}},_size_{flow}_{battery})"

    def value(battery: int) -> str:
        saving = f"INDEX(_map_savings,{{step}},{battery})"
        worth = cash.present_value("{kw}", f"INDEX(_map_batteries,{battery})", saving)
        return f'IF(INDEX(_map_panels,{{step}})>_most_panels,"",{worth})'

    _add_map(sheet, "Solar fraction", "_map_fractions", "0%",
             lambda n: solar_fraction(yearly("bought", n)))  # fmt: skip
    _add_map(sheet, "Saving in the first year", "_map_savings", formatting.MONEY,
             lambda n: cash.saving(yearly("bought", n), yearly("exported", n)))  # fmt: skip
    _add_map(
        sheet, "Net present value, where the array fits", "_map_values", formatting.MONEY, value
    )


def _add_highest(sheet: Sheet, values: str, prefix: str) -> tuple[str, str]:
    """Names the sizes at a map's highest value, which are 0 if none pays. Returns its place."""
    line = sheet.figure
    best = line(
        "Highest value", f"=MAX({values},0)", name=f"{prefix}_value", format=formatting.MONEY
    )
    at_best = f"({values}={best})"
    row = f"=MAX(SUMPRODUCT(MAX({at_best}*ROW({values})))-ROW(INDEX({values},1,1))+1,1)"
    row = line("Its row", row, name=f"{prefix}_row")
    column = line("Its column", f"=IF({best}>0,MATCH({best},INDEX({values},{row},0),0),1)")
    line("Array", f"=IF({best}>0,INDEX(_map_arrays,{row}),0)", "kW", name=f"{prefix}_kw")
    line("Battery", f"=INDEX(_map_batteries,{column})", "kWh", name=f"{prefix}_kwh")
    return row, column


def _add_best(sheet: Sheet) -> None:
    sheet.heading("The best system")
    row, column = _add_highest(sheet, "_map_values", "_best")
    sheet.figure("Panels", "=ROUND(_best_kw/panel_kw,0)", name="_best_panels")
    sheet.figure("Solar fraction", f"=INDEX(_map_fractions,{row},{column})", name="_best_fraction",
                 format="0%")  # fmt: skip
    sheet.figure("Saving", f"=INDEX(_map_savings,{row},{column})", name="_best_saving",
                 format=formatting.MONEY)  # fmt: skip
    span = "=MAX(_best_value,-MIN(_map_values),1)"
    sheet.figure("The map's deepest colour", span, name="_map_span", format=formatting.MONEY)
    sheet.heading("The advice is never worse than the system in hand")
    fits = 'OR(max_array_kw="",_array_kw<=max_array_kw)'
    add_flag(sheet, "That is better", f"=AND({fits},ROUND(_value-_best_value,2)>0)", "_own_is_best")
    for label, size, own in (("Array", "kw", "_array_kw"), ("Battery", "kwh", "_battery_kwh")):
        sheet.figure(label, f"=IF(_own_is_best,{own},_best_{size})", name=f"_advised_{size}")
    sheet.heading("The best system's likely errors, either way")
    cash.add_saving_error(sheet, "_best_fraction", "_best_saving", "_best")
    share = "=IF(_best_saving>0,_best_saving_error/_best_saving,0)"
    sheet.figure("As a share", share, name="_best_error", format="0%")
    _add_case(sheet, "_low", "-", "less")
    _add_case(sheet, "_high", "+", "more")


def _add_case(sheet: Sheet, case: str, sign: str, word: str) -> None:
    def value(battery: int) -> str:
        usual, saving = (f"INDEX(_map_{key},{{step}},{battery})" for key in ("values", "savings"))
        return f'IF({usual}="","",{usual}{sign}_best_error*{saving}*_pv_of_saving)'

    title = f"Net present value, if every system saves that share {word}"
    _add_map(sheet, title, f"_map{case}", formatting.MONEY, value)
    _add_highest(sheet, f"_map{case}", case)


def _add_size_months(book: FilledBook) -> None:
    def summed(key: str, title: str) -> Column:
        by_array = ",".join(f"_{key}_{array}" for array in range(1, ARRAYS + 1))
        sums = f"=SUMIF(_size_hour_months,{{month}},CHOOSE({{step}},{by_array}))"
        return step(key, title, sums, _A_DAY)

    purpose = "The steps of Months, for each array and battery on the map."
    sheet = book.sheet("SizeMonths", "Each size's months", purpose, (WIDTH,) * 12, landscape=True)
    columns = [
        step("step", "Array's step", "=INT({row}/12)+1", format="0", name="_size_steps"),
        step("month", "Month", "=MOD({row},12)+1", format="0"),
        step("days", "Days", "=INDEX(_days,{month})", format="0"),
        step("load", "Load", "=INDEX(_day_load,{month})", _A_DAY),
        step("output", "Output", "=INDEX(_map_arrays,{step})*INDEX(_day_per_kw,{month})", _A_DAY),
        summed("steady", "To a steady load"),
        summed("uneven", "To the uneven load"),
        step("xm", "The hours' mean X_m", "=INDEX(_day_xm,{month})"),
    ]
    for number in range(1, BATTERIES + 1):
        columns += _battery_columns(number)
    add_filled_table(book, sheet, columns, 12 * ARRAYS)


def _battery_columns(number: int) -> list[Column]:
    has_battery = number > 1
    steps = trace_balance(
        has_battery, cell(f"INDEX(_map_batteries,{number})") if has_battery else 0
    )
    shown = {"storage": "days", "surplus_xm": "X_m", "u2": "(1 − X_c/X_m)²", "gain": "Δf_s"}
    if number == 2:  # the later batteries refer to these
        shared = {"demand": "with standby", "direct": "direct", "f0": "f₀", "x": "x"}
        shown = shared | {"spread": "spread"} | shown
    label = f"Battery {number - 1}" if has_battery else "No battery"
    columns = [
        step(f"{key}_{number}", f"{label}: {title}", steps[key])
        for key, title in shown.items()
        if has_battery
    ]
    for flow in ("bought", "exported"):
        kwh = steps[flow] * cell("{days}")
        columns.append(step(f"{flow}_{number}", f"{label}: {flow}", kwh, "kWh", format="#,##0",
                            name=f"_size_{flow}_{number}"))  # fmt: skip
    return columns


def _add_size_hours(book: FilledBook) -> None:
    def from_hours(key: str, title: str, cells: str, **more: str) -> Column:
        return step(key, title, f"=INDEX({cells},{{row}}+1)", **more)

    purpose = "The last steps of Hours, for each array on the map."
    sheet = book.sheet("SizeHours", "Each size's hours", purpose, (WIDTH,) * 12, landscape=True)
    columns = [
        from_hours("month", "Month", "_hour_months", format="0", name="_size_hour_months"),
        from_hours("duration", "Sunlit", "_hour_durations", unit="h"),
        from_hours("per_kw", "Output", "_hour_per_kw", unit="kW per kW"),
        from_hours("xm", "X_m", "_hour_xm"),
        from_hours("load", "Load", "_hour_loads", unit="kW"),
    ]
    duration, xm, load = map(cell, ("{duration}", "{xm}", "{load}"))
    for array in range(1, ARRAYS + 1):
        output = cell("{per_kw}") * cell(f"INDEX(_map_arrays,{array})")
        with local_variables() as of_sun:
            steady = estimate.steady_supply(output, duration, load, xm)
        with local_variables() as of_load:
            share = estimate.uneven_share(output, load, cell("_load_xm"))
        label = f"Array {array}:"
        columns += [
            step(f"output_{array}", f"{label} P", output, "kW"),
            step(f"u2_{array}", f"{label} (1 − X_c/X_m)²", of_sun["utilizability.u2"]),
            step(f"steady_{array}", f"{label} steady", steady, "kWh", name=f"_steady_{array}"),
            step(f"load_u2_{array}", f"{label} the load's", of_load["utilizability.u2"]),
            step(f"uneven_{array}", f"{label} uneven", steady * share, "kWh",
                 name=f"_uneven_{array}"),
        ]  # fmt: skip
    add_filled_table(book, sheet, columns, HOURS)
