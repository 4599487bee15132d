"""The sizes on Sizing's maps. They are whole sizes, and start from what is there already.

This design and the batteries on offer take the place of the nearest even steps. A portable design
stores the sizes with the maps, which so stay true of their own.
"""

from xlcalc.functions.simulation.rivals import NOTABLE_MONEY, NOTABLE_SHARE
from xlcalc.templates.design.inputs.system import PRODUCT_ROWS
from xlcalc.templates.design.model import battery_price, power_limit, product_row
from xlcalc.templates.design.sizing.roof import FACES, array_fits, battery_fits, face_kw
from xlcalc.templates.kit import Column, Sheet, add_table, formatting, styles
from xlcalc.templates.parts.formulas import round_size
from xlcalc.templates.parts.maps import COLUMNS, ROWS


def add_axes(sheet: Sheet) -> None:
    """Names ``_map_arrays`` and ``_map_batteries``, and the tables that are simulated for them."""
    _add_steps(sheet)
    sheet.heading("The maps' arrays")
    _add_arrays(sheet)
    sheet.heading("The maps' batteries")
    _add_batteries(sheet)


def _add_steps(sheet: Sheet) -> None:
    sheet.heading("The maps' steps, in what is added")
    largest = "MAX({chosen},{cheapest})"
    reach = f"=IF({largest}>{{usual}},_map_margin*{largest},{{usual}})"
    parts = (("array", "kw"), ("battery", "kwh"))
    fitting = [
        '=MIN(IF(max_array_kw="",_no_room_limit,max_array_kw-_existing_kw),SUM(_face_room))',
        '=IF(max_battery_kwh="",_no_room_limit,max_battery_kwh-_existing_kwh)',
    ]
    rough = "=IF(MAX({limit},{chosen})>0,MIN({reach},MAX({limit},{chosen})),{reach})/{steps}"
    rounded = ["MAX(ROUND({rough}/panel_kw,0),1)*panel_kw", round_size("{rough}")]
    table = add_table(
        sheet,
        [
            Column("part", "", ["Array [kW]", "Battery [kWh]"], style=styles.LABEL),
            Column("steps", "Steps", [ROWS, COLUMNS - 1]),
            Column("chosen", "This design", [f"=_added_{unit}" for _, unit in parts]),
            Column("usual", "Usual reach", ["=_usual_kw", "=MAX(_product_kwh,_daily_kwh/2)"],
                   format="#,##0.0"),
            Column("cheapest", "For the target",
                   [f"=IF(_sensible,_cheapest_{p}_{unit},0)" for p, unit in parts],
                   format="#,##0.0"),
            Column("reach", "Reach", reach, format="#,##0.0"),
            Column("limit", "Most that fits", fitting),
            Column("rough", "Rough step", rough, format="#,##0.00"),
            Column("step", "Step", [f'=IF(map_{p}_step="",{step},map_{p}_step)'
                                    for (p, _), step in zip(parts, rounded, strict=True)]),
        ],
    )  # fmt: skip
    for row, (part, _) in enumerate(parts, table.first_row):
        sheet.name(f"_{part}_step", row, table.positions["step"])


def _add_arrays(sheet: Sheet) -> None:
    first = sheet.figure("Rows with no new panels", "=IF(_has_existing,1,0)")
    at = f"=IF(_added_kw>0,MEDIAN(1,ROUND(_added_kw/_array_step,0),{ROWS}-{first}),0)+{first}"
    sheet.figure("This design's row", at, name="_array_at")
    kw = f"=IF({{row}}=_array_at,_array_kw,ROUND(_existing_kw+({{row}}-{first})*_array_step,6))"
    table = add_table(
        sheet,
        [
            Column("row", "Row", range(1, ROWS + 1)),
            Column("kw", "Array", kw, "kW", name="_map_arrays", stored=True),
            Column("added", "Added", "=MAX(ROUND({kw}-_existing_kw,9),0)", "kW",
                   name="_map_added_kw"),
            *(Column(f"face_{n}", f"Face {n}", f"={face_kw(n, '{added}')}", "kW") for n in FACES),
            Column("fits", "Shown", f"=OR({{row}}=_array_at,{array_fits('{added}')})",
                   format=styles.TRUE_OR_FALSE, name="_map_array_fits"),
        ],
    )  # fmt: skip
    sheet.name("_map_faces", table.first_row, table.positions["face_1"], ROWS, len(FACES))


def _plans_beaten() -> str:
    """How many of a battery's ``lowest_cost`` plans save less than those of the battery before."""
    own, before = "INDEX(_map_savings,0,{column})", "INDEX(_map_savings,0,{column}-1)"
    more, share = f"{before}-{own}", NOTABLE_SHARE["lowest_cost"]
    beaten = f"SUMPRODUCT(({more}>{NOTABLE_MONEY})*({more}>{share}*ABS({own})))"
    return f"=IF(AND(_foresight,N({{simulated-1}})>0,{{limit}}>={{limit-1}}),{beaten},0)"


def _add_batteries(sheet: Sheet) -> None:
    on_offer = 'OR(_has_products,map_battery_step="")'
    listed = [
        f"=IF(AND({on_offer},INDEX(_product_fits,{row})),INDEX(_product_kwh,{row}),0)"
        for row in range(1, PRODUCT_ROWS + 1)
    ]
    pinned = [0, "=MAX(_added_kwh,0)", *listed]
    steps = range(1, COLUMNS)
    is_free = "COUNTIF(_pinned_steps,{step})=0"
    wanted = add_table(
        sheet,
        [
            Column("step", "Step",
                   [*["=IF({kwh}>0,MAX(ROUND({kwh}/_battery_step,0),1),0)"] * len(pinned), *steps]),
            Column("kwh", "Wanted", [*pinned, *["=ROUND({step}*_battery_step,6)"] * len(steps)],
                   "kWh added", name="_wanted_kwh"),
            Column("row", "Row", range(1, len(pinned) + len(steps) + 1)),
            Column("count", "Count", [
                *["=N({count-1})+IF(MATCH({kwh},_wanted_kwh,0)={row},1,0)"] * len(pinned),
                *[f"={{count-1}}+IF({is_free},1,0)"] * len(steps),
            ]),
            Column("taken", "Taken",
                   f'=IF(AND({{count}}>N({{count-1}}),{{count}}<={COLUMNS}),{{kwh}},"")'),
        ],
    )  # fmt: skip
    sheet.name("_pinned_steps", wanted.first_row, wanted.positions["step"], len(pinned))
    sheet.row += 1
    kwh = f"=ROUND(_existing_kwh+SMALL({wanted.range('taken')},{{column}}),9)"
    table = add_table(
        sheet,
        [
            Column("column", "Column", range(1, COLUMNS + 1)),
            Column("kwh", "Battery", kwh, "kWh", name="_map_batteries", stored=True),
            Column("added", "Added", "=MAX(ROUND({kwh}-_existing_kwh,9),0)", "kWh",
                   name="_map_added_kwh"),
            Column("product", "Listed in row", f"={product_row('{added}')}", name="_map_products"),
            Column("simulated", "Simulated", "=_kept_kwh+{added}", "kWh"),
            Column("limit", "Power limit", f"={power_limit('{product}')}", "kW",
                   name="_map_limits"),
            Column("price", "Its price", f"={battery_price('{added}')}", format=formatting.MONEY,
                   name="_map_prices"),
            Column("fits", "Shown", f"=OR({{added}}=_added_kwh,{battery_fits('{kwh}')})",
                   format=styles.TRUE_OR_FALSE, name="_map_battery_fits"),
            Column("beaten", "Plans beaten", _plans_beaten(), name="_map_plans_beaten"),
        ],
    )  # fmt: skip
    sheet.name("_map_storage", table.first_row, table.positions["simulated"], COLUMNS, 2)
    at = "=IFERROR(MATCH(_added_kwh,_map_added_kwh,0)-1,0)"
    sheet.figure("This design's step", at, name="_battery_at")
