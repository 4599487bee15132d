"""The Flows sheet, and the plain formulas of the Year sheet's tables."""

from collections.abc import Callable
from functools import partial

from xlcalc.functions.common.settings import SETTINGS
from xlcalc.functions.simulation.weeks import HOURS_IN_WEEK
from xlcalc.pv.generation import STAGES
from xlcalc.pv.outputs import FIGURES, LOSS_STEPS
from xlcalc.solar.year import FIRST_DAY, MONTH_NAMES
from xlcalc.templates.design.portable.hours import FACES, NO_LIMIT, in_month, name_of
from xlcalc.templates.design.year import Simulated
from xlcalc.templates.kit import Book, Column, PlacedTable, Sheet, add_table, styles
from xlcalc.templates.kit.sheet import area
from xlcalc.templates.parts.messages import add_flag

FACE_LOSSES = "_face_losses"
"""Each of ``STAGES`` in a row, and each face in a column [kWh/kW]."""
_KWH = "#,##0.0"
_KW = '[>1000000000]"no limit";General'


def _setting(name: str) -> str:
    """A setting's value in use, or its default."""
    default = SETTINGS[name].default
    blank = "_no_limit" if default == float("inf") else f"{default or 0:g}"
    value = f'VLOOKUP("{name}",_settings,2,FALSE)'
    return f'IF({value}="",{blank},{value})'


def add_flows(book: Book, hours: PlacedTable) -> PlacedTable:
    """The figures that Hours works from. Returns the table of what it comes to in each month."""
    sheet = book.sheet(
        "Flows",
        "Energy flows",
        "The figures that Hours works from, and its totals by month [kWh].",
        (12, *(11.5,) * 11),
        label_span=3,
        landscape=True,
    )
    _add_system(sheet)
    return _add_months(sheet, hours)


def _add_system(sheet: Sheet) -> None:
    def line(label: str, name: str, formula: str, unit: str = "") -> None:
        format = _KW if unit == "kW" else "General"
        sheet.figure(label, f"={formula}", unit, name=name, format=format)

    sheet.heading("The system, as seen from the inverter's output")
    sheet.figure("No limit", NO_LIMIT, "kW", "It stands for a blank limit.", name="_no_limit")
    for number, face in enumerate(FACES, 1):
        line(f"Face {number}", f"_{face}_kw", f"INDEX(_face_simulated,{number})", "kW")
    line("Inverter efficiency", "_inverter_efficiency", _setting("inverter_efficiency"))
    line("Battery efficiency", "_round_trip", _setting("battery_efficiency"))
    line(
        "A full battery gives",
        "_capacity",
        "_simulated_kwh*(1-N(battery_reserve))*_inverter_efficiency",
        "kWh",
    )
    power = f"{_setting('battery_limit_kw')}*_inverter_efficiency"
    line("Battery power", "_battery_power", power, "kW")
    line("Inverter limit", "_inverter_power", _setting("inverter_limit_kw"), "kW")
    line("Export limit", "_export_power", _setting("export_limit_kw"), "kW")
    line("Standby draw", "_standby", _setting("standby_kw"), "kW")
    own_draw = f"IF(_simulated_kwh>0,{_setting('battery_standby_kw')},0)"
    line("Battery's own draw", "_own_draw", own_draw, "kW")

    sheet.heading("Clark's φ of the load: u²/(a + √(a² + bu²)), where u = 1 − X_c/X_m")
    line("X_m", "_xm", _setting("load_xm"))
    tiny = sheet.figure("Least a", 1e-14, "", "Keeps 0/0 from a steady load.")
    line("a", "_phi_a", f"MAX(1-1/_xm,{tiny})")
    line("b", "_phi_b", "2/_xm-1")

    sheet.heading("Dispatch")
    add_flag(sheet, "It follows a stored plan",
             '=AND(OR(dispatch="forecast",dispatch="lowest_cost"),_simulated_kwh>0)',
             "_planned")  # fmt: skip
    line("Curtails, 1 or 0", "_curtails", "IF(curtail_negative=TRUE,1,0)")
    add_flag(sheet, "It is timed", '=dispatch="timed"', "_timed")
    line("The grid charges from", "_window_from", "N(charge_from)", "h")
    length = "N(charge_until)-_window_from+IF(N(charge_until)<_window_from,24,0)"
    line("For", "_window_hours", f"ROUND({length},9)", "h")
    line("Up to", "_charge_target", f"{_setting('charge_to')}*_capacity", "kWh")


def _add_months(sheet: Sheet, hours: PlacedTable) -> PlacedTable:
    def total(key: str, title: str) -> Column:
        sums = [f"=SUM({in_month(hours, key, month)})" for month in range(12)]
        return Column(key, title, sums, format=_KWH, name=f"_months_{key}")

    def share(key: str, title: str, formula: str, name: str = "") -> Column:
        return Column(key, title, formula, format="0.000", name=name)

    def billed(when: str, words: str) -> list[Column]:
        credit = f"=MAX(N({{credit{when}-1}})+{{sold{when}}}-{{bought{when}}},0)"
        return [
            total(f"bought{when}", f"Bought{words}"),
            total(f"sold{when}", f"Exported{words}"),
            Column(f"credit{when}", f"In credit, if netted{words}", credit, format=_KWH,
                   name=f"_months_credit{when}"),
        ]  # fmt: skip

    daily = "INDEX(_month_kwh,{month})/INDEX(_days,{month})"
    scale = f"=IF(_pasted,1,IF(_metered,_load_scale,{daily}))"
    sheet.heading("The load by month", new_page=True)
    add_table(
        sheet,
        [
            Column("label", "Month", MONTH_NAMES, style=styles.LABEL),
            Column("month", "Number", range(1, 13)),
            Column("first", "First day", (FIRST_DAY + 1).tolist(), name="_first_days"),
            share("scale", "Scale on the shape", scale, "_month_scale"),
            *billed("", ""),
            *billed("_before", ", before"),
        ],
    )  # fmt: skip

    sheet.heading("What the battery gives from the grid is not solar")
    sheet.text("All that is charged in a month mixes with what the battery holds as it starts.")
    held = [f"={hours.cell('charge', 24 * int(day) - 1)}" for day in FIRST_DAY]
    last_share, last_left = "INDEX(_first_shares,12)", "INDEX(_lasting,12)"
    repeating = f"{{lasting}}*IF({last_left}<1,{last_share}/(1-{last_left}),0)"
    return add_table(
        sheet,
        [
            Column("label", "Month", MONTH_NAMES, style=styles.LABEL),
            Column("month", "Number", range(1, 13)),
            Column("held", "Held at the start", held, format=_KWH),
            total("taken", "From the array"),
            total("grid", "From the grid"),
            total("given", "To the load"),
            Column("mixed", "Mixed", "={held}+_round_trip*({taken}+{grid})", format=_KWH),
            share("kept", "Old share", "=IF({mixed}>0,{held}/{mixed},0)"),
            share("first", "Grid's share, from none",
                  "=N({first-1})*{kept}+IF({mixed}>0,_round_trip*{grid}/{mixed},0)",
                  "_first_shares"),
            share("lasting", "Left of last year's", "=IF({month}=1,1,{lasting-1})*{kept}",
                  "_lasting"),
            share("share", "Grid's share", f"=MIN({{first}}+{repeating},1)"),
            Column("not_solar", "Not solar",
                   "=INDEX(_months_bought,{month})-{grid}+{share}*{given}", format=_KWH),
        ],
    )  # fmt: skip


def _energies(cells: Callable[[str], str], count: str, single: bool) -> dict[str, str]:
    """``pv.flows.Flows``, over the ``cells`` of each of Hours' columns: ``count`` hours of them."""

    def total(key: str) -> str:
        return cells(key) if single else f"SUM({cells(key)})"

    def of_load(key: str, less: str = "") -> str:
        served = f"({cells(key)}-{cells(less)})" if less else cells(key)
        shared = f"{served}*(1-_own_draw/{cells('demand')})"
        plain = f"{total(key)}-{total(less)}" if less else total(key)
        return f"IF(_own_draw>0,{shared if single else f'SUMPRODUCT({shared})'},{plain})"

    return {
        "load_kwh": f"{total('load')}+_standby*{count}",
        "generated_kwh": "+".join(map(total, ("direct", "taken", "spilled")))
        + f"-{total('exports')}",
        "direct_kwh": of_load("direct"),
        "from_battery_kwh": of_load("given"),
        "unmet_kwh": of_load("bought", "grid"),
        "exported_kwh": total("sold"),
        "curtailed_kwh": f"{total('spilled')}+_planned*{total('plan_sold')}-{total('sold')}",
        "battery_loss_kwh": f"(1-_round_trip)*({total('taken')}+{total('grid')})+_own_draw*{count}",
    }


def _put(table: PlacedTable, row: int, formulas: dict[str, str]) -> None:
    for key, column in list(table.positions.items())[1:]:
        table.sheet.cells.cell(table.first_row - 1, column, key)
        table.sheet.cells.cell(table.first_row + row, column, f"={formulas[key]}")


def write_year(year: Simulated, hours: PlacedTable, flows: PlacedTable, store: Sheet) -> None:
    """Give the Year sheet's tables their formulas on Hours."""
    _write_summary(year.summary, year.months, flows)
    _write_losses(year.losses, store)
    for month in range(12):
        count = f"24*INDEX(_days,{month + 1})"
        formulas = _energies(partial(in_month, hours, month=month), count, single=False)
        load, missed = year.months.cell("load_kwh", month), flows.cell("not_solar", month)
        formulas["fraction"] = f"IF({load}>0,MAX(1-{missed}/{load},0),0)"
        _put(year.months, month, formulas | {"month": flows.cell("month", month)})
    for week in (year.summer, year.winter):
        _write_week(week)


def _write_summary(table: PlacedTable, months: PlacedTable, flows: PlacedTable) -> None:
    formulas = {key: f"SUM({months.range(key)})" for key in months.positions if "_kwh" in key}
    formulas |= {
        "fraction": f"MAX(1-SUM({flows.range('not_solar')})/{formulas['load_kwh']},0)",
        "saving": "SUM(_billed_before)-SUM(_billed_after)",
        "bought_kwh": "SUM(_months_bought)",
        "grid_charge_kwh": "SUM(_months_grid)",
        "peak_kw": f"MAX({name_of('bought')})",
        "bill_before": "SUM(_billed_before)",
        "bill_after": "SUM(_billed_after)",
    }
    for row, figure in enumerate(FIGURES, table.first_row):
        formula = formulas.get(figure, '""')  # a stored figure would go out of date
        table.sheet.cells.cell(row, table.positions["value"], f"={formula}")


def _write_losses(losses: PlacedTable, store: Sheet) -> None:
    store.heading("Each face's losses")
    blank = [None] * len(STAGES)
    faces = add_table(
        store,
        [
            Column("step", "From sunlight to the inverter's output", STAGES, style=styles.LABEL),
            *(Column(face, f"Face {n}", blank, "kWh/kW", format=_KWH)
              for n, face in enumerate(FACES, 1)),
        ],
    )  # fmt: skip
    store.name(FACE_LOSSES, faces.first_row, 2, len(STAGES), len(FACES))
    formulas = {
        stage: "+".join(f"{faces.cell(face, row)}*_{face}_kw" for face in FACES)
        for row, stage in enumerate(STAGES)
    }
    formulas["clipping"] = f"ROUND(_year_generated_kwh-SUM({name_of('output')}),6)"
    formulas |= {"curtailment": "-_year_curtailed_kwh", "battery": "-_year_battery_loss_kwh"}
    for row, step in enumerate(LOSS_STEPS, losses.first_row):
        losses.sheet.cells.cell(row, losses.positions["name"], step)
        losses.sheet.cells.cell(row, losses.positions["value"], f"={formulas[step]}")


def _write_week(week: PlacedTable) -> None:
    """The week's number stands above its table. A column on the right has each row of Hours."""
    sheet, right = week.sheet, len(week.positions) + 1
    number = sheet.reference(week.title_row - 1, sheet.label_span + 1)
    sheet.put(week.title_row, right, "Row of Hours", styles.COLUMN)
    for hour in range(HOURS_IN_WEEK):
        row = week.first_row + hour
        before = area(row - 1, right, fixed=False) if hour else f"({number}-1)*{HOURS_IN_WEEK}"
        sheet.put(row, right, f"={before}+1", styles.FORMULA)
        at = "$" + area(row, right, fixed=False)
        cell = partial(_at_row, at)
        month = f"MATCH(ROUNDUP({at}/24,0),_first_days)"
        day = f"ROUNDUP({at}/24,0)-INDEX(_first_days,{month})+1"
        more = {"month": month, "day": day, "hour": f"MOD({at}-1,24)"}
        more["charge_kwh"] = f"{cell('charge')}/_inverter_efficiency"
        more["charge_kwh"] += "+N(battery_reserve)*_simulated_kwh"
        _put(week, hour, _energies(cell, "1", single=True) | more)


def _at_row(row: str, key: str) -> str:
    return f"INDEX({name_of(key)},{row})"
