"""The Hours sheet: the year of ``pv.supply`` and ``pv.dispatch``, in plain formulas."""

from xlcalc.solar.year import DAYS_IN_MONTH, FIRST_DAY, HOURS_IN_YEAR
from xlcalc.templates.kit import Book, Column, PlacedTable, add_table, styles
from xlcalc.templates.kit.sheet import area
from xlcalc.templates.parts.faces import SUFFIXES

FACES = tuple(f"face_{number}" for number in range(1, len(SUFFIXES) + 1))
PLAN = ("plan_taken", "plan_given", "plan_grid", "plan_sold", "plan_charge")
NO_LIMIT = 1e12
"""[kW]. It stands for a limit that is left blank."""
_KWH = "0.000"


def name_of(key: str) -> str:
    """The defined name of a column's 8760 cells."""
    return f"_hours_{key}"


def in_month(table: PlacedTable, key: str, month: int) -> str:
    """A column's cells in one month, counted from 0."""
    first, rows = table.first_row + 24 * int(FIRST_DAY[month]), 24 * int(DAYS_IN_MONTH[month])
    return table.sheet.reference(first, table.positions[key], rows)


def _stored(key: str, title: str, unit: str = "", format: str = "0") -> Column:
    return Column(key, title, [None], unit, "stored", format=format)


def _met(power: str) -> str:
    """``pv.supply.load_met``: the demand, less φ of its rest, in the form of ``utilizability``."""
    u2 = f"MAX(1-MIN({power},_inverter_power)/({{rest}}*_xm),0)^2"
    return f"{{demand}}-IF({{rest}}>0,{{rest}}*{u2}/(_phi_a+SQRT(_phi_a^2+_phi_b*{u2})),0)"


def _unaided(before: str) -> str:
    return f"MIN(MAX({before}+{{flow}},0),_capacity)"


def _charge(before: str) -> str:
    """``pv.dispatch.timed.hour``, which is ``solar_first``'s where the grid gives no top-up."""
    return f"MAX({_unaided(before)},MIN({_unaided(before)}+{{top_up}},_charge_target))"


def _supply() -> list[Column]:
    output = "+".join(f"{{{face}}}*_{face}_kw" for face in FACES)
    window = "=IF(AND(_timed,MOD({clock}-_window_from,24)+1<=_window_hours),1,0)"
    asked = f"=IF({{window}}=1,0,MAX({_met('{output}+_battery_power')}-{{direct}},0))"
    top_up = "={window}*_round_trip*MIN(_battery_power-{offered},_inverter_power)"
    past_inverter = "MAX({exports}-{demand}+{rest}-_inverter_power,0)"
    offered = f"=MIN({{output}}+{{exports}}-{{direct}}-{past_inverter},_battery_power)"
    return [
        Column("load", "Load", "={shape}*INDEX(_month_scale,{month})+{added}", format=_KWH),
        Column("demand", "With standby", "={load}+_standby+_own_draw", format=_KWH),
        Column("rest", "Not met by exports", "={demand}-MIN(N({exports}),_standby+_own_draw)",
               format=_KWH),
        Column("output", "Array's output", f"={output}", format=_KWH),
        Column("direct", "Met directly", f"={_met('{output}')}", format=_KWH),
        Column("offered", "Offered to the battery", offered, format=_KWH),
        Column("window", "Timed hour", window, "1 or 0"),
        Column("asked", "Asked of the battery", asked, format=_KWH),
        Column("flow", "Net flow", "=_round_trip*{offered}-{asked}", format=_KWH),
        Column("top_up", "Most from the grid", top_up, format=_KWH),
    ]  # fmt: skip


def _dispatch() -> list[Column]:
    def planned(key: str, title: str, formula: str) -> Column:
        return Column(key, title, f"=IF(_planned,N({{plan_{key}}}),{formula})", format=_KWH)

    cycled = "MIN(_round_trip*{offered},{asked},_capacity)"
    taken = f"({cycled}+MIN(MAX({{flow}},0),_capacity-{{charge-1}}))/_round_trip"
    spilled = "=MAX(MIN({output}-{taken},_inverter_power-{given})+{exports}-{direct},0)"
    sold = "=MIN({spilled},_export_power)*(1-_curtails*{negative})+_planned*{plan_sold}"
    return [
        Column("trial", "Charge, in a year before", f"={_charge('{trial-1}')}", format=_KWH),
        planned("charge", "Charge as it ends", _charge("{charge-1}")),
        planned("taken", "Array to battery", taken),
        planned("given", "Battery to load", f"{cycled}+MIN(MAX(-{{flow}},0),{{charge-1}})"),
        planned("grid", "Grid to battery", f"({{charge}}-{_unaided('{charge-1}')})/_round_trip"),
        Column("bought", "Bought", "=MAX({demand}-{direct}-{given},0)+{grid}", format=_KWH),
        Column("spilled", "Surplus left", spilled, format=_KWH),
        Column("sold", "Exported", sold, format=_KWH),
    ]


def _for_the_bill() -> list[Column]:
    columns = [
        _stored("met_before", "Met by what is there now", format=_KWH),
        Column("bought_before", "Bought before", "={load}-{met_before}", format=_KWH),
        _stored("sold_before", "Exported before", format=_KWH),
        _stored("sold_before_so_far", "Exported before, so far this month", format="#,##0.0"),
    ]
    titles = {"bought_before": "Bought before", "bought": "Bought", "sold": "Exported"}
    columns += [
        Column(f"{key}_so_far", f"{title}, so far this month",
               f"=IF({{month}}={{month-1}},{{{key}_so_far-1}},0)+{{{key}}}", format="#,##0.0")
        for key, title in titles.items()
    ]  # fmt: skip
    for place, side in enumerate(("import", "export"), 1):
        hourly = f"INDEX(prices,{{row}},{place})*INDEX(_price_factors,1,{place})"
        hourly += f"+INDEX(_flat_prices,1,{place})"
        price = f"=IF(_dynamic,{hourly},INDEX(_day_{side},{{hour}}+1))"
        title = f"{side.capitalize()} price beneath the tariff"
        columns.append(Column(f"{side}_price", title, price, "per kWh", format="0.00##"))
    return columns


def columns_of_hours() -> list[Column]:
    """A stored column's content is a list, and any other's its formula."""
    return [
        _stored("row", "Hour of the year"),
        _stored("month", "Month"),
        _stored("hour", "Hour from", "standard"),
        _stored("clock", "Hour from", "local clock", "General"),
        *(_stored(face, f"Face {n}", "kW/kW", _KWH) for n, face in enumerate(FACES, 1)),
        _stored("shape", "Load's shape", format="0.0000"),
        _stored("added", "Car and heat pump", format=_KWH),
        _stored("exports", "A meter's exports", format=_KWH),
        *_supply(),
        *_dispatch(),
        *_for_the_bill(),
        _stored("negative", "Export price is below 0", "1 or 0"),
        _stored("import_kind", "Kind of hour, for imports"),
        _stored("export_kind", "Kind of hour, for exports"),
        _stored("peaks", "Peaks that it counts for", "sum of keys"),
        *(_stored(key, f"Plan: {key[5:]}", "if planned", _KWH) for key in PLAN),
    ]


def add_hours(book: Book) -> PlacedTable:
    """Names each column by ``name_of``. Only the first row is written, and a fill repeats it."""
    columns = columns_of_hours()
    sheet = book.sheet(
        "Hours",
        "The year, hour by hour",
        "Grey columns are stored by xlcalc fill, and the rest are formulas. Energies are in kWh, "
        "as they would leave the inverter.",
        (12,) * 12,
    )
    sheet.end_printing()
    sheet.widen((12,) * (len(columns) - len(sheet.widths)))
    shown = add_table(sheet, columns, spare_rows=1)
    table = PlacedTable(sheet, shown.title_row, shown.first_row, HOURS_IN_YEAR, shown.positions)
    for key, column in table.positions.items():
        sheet.name(name_of(key), table.first_row, column, HOURS_IN_YEAR)
    _add_start(table)
    sheet.cells.freeze_panes = area(table.first_row - 1, 4, fixed=False)
    return table


def _add_start(table: PlacedTable) -> None:
    """The year must end with the charge that it starts with.

    A year that gains on the whole leaves a full battery with that charge, and any other year an
    empty one.
    """
    row, last = table.first_row - 1, HOURS_IN_YEAR - 1
    trial = f"=IF(SUM({table.range('flow')})>0,_capacity,0)"
    charge = f"=IF(_planned,N({table.cell('plan_charge', last)}),{table.cell('trial', last)})"
    table.sheet.put(row, 1, "At the start", styles.LABEL)
    for key, formula in (("trial", trial), ("charge", charge)):
        table.sheet.put(row, table.positions[key], formula, styles.FORMULA, _KWH)
    table.sheet.name("_first_charge", row, table.positions["charge"])
