"""A simulation's tables on a sheet, under a reader's titles."""

from collections.abc import Iterable, Mapping, Sequence

from xlcalc.pv.outputs import FIGURES
from xlcalc.templates.kit import Check, Column, PlacedTable, Sheet, add_table, styles

TITLES = {
    "hour": "Hour from",
    "fraction": "Solar fraction",
    "direct_kwh": "Solar, direct",
    "from_battery_kwh": "From the battery",
    "unmet_kwh": "From the grid",
    "self_consumption": "Used on site",
    "unmet_hours": "Hours short",
    "charge_kwh": "Battery charge",
    "grid_charge_kwh": "Bought for the battery",
    "peak_kw": "Peak bought [kW]",
}
"""For the keys whose own words won't do."""
_SHARES = ("fraction", "self_consumption", "worst_month", "worst_year")


def title_of(key: str, titles: Mapping[str, str] = TITLES) -> str:
    """A reader's words for one of the simulation's figures."""
    return titles.get(key, key.removesuffix("_kwh").replace("_", " ").capitalize())


def figure_format(key: str, energy: str = "#,##0") -> str:
    """The number format of one of the simulation's figures."""
    if key in _SHARES:
        return "0.0%"
    if key.endswith("_kw"):
        return "#,##0.0"
    return energy if key.endswith("_kwh") else "#,##0"


def add_call(
    sheet: Sheet,
    call: str,
    labels: Sequence[str],
    keys: Sequence[str],
    energy: str = "#,##0",
    titles: Mapping[str, str] = TITLES,
    more: Sequence[Column] = (),
) -> PlacedTable:
    """A function's table, with its own header under our titles, right of a column of labels."""
    columns = [Column("label", "", labels, style=styles.LABEL)]
    for key in keys:
        format = figure_format(key, energy)
        columns.append(Column(key, title_of(key, titles), "=0", key, format=format))
    table = add_table(sheet, [*columns, *more])
    table.fill(f"={call}", keys[0], keys[-1], header=True)
    return table


def header_check(label: str, table: PlacedTable, key: str = "") -> Check:
    """That the function's last column is the one that the sheet takes it for."""
    key = key or list(table.positions)[-1]
    column = table.positions[key]
    header = table.sheet.reference(table.first_row - 1, column)
    return Check(f"The columns of {label} are as titled", f'=IF({header}="{key}",1,0)', 1, 0)


def add_pairs(sheet: Sheet, formula: str, rows: int, format: str = "General") -> PlacedTable:
    """A function's table of figures, with the columns ``name`` and ``value``."""
    names = Column("name", "Figure", "=0", style=styles.LABEL)
    table = add_table(sheet, [names, Column("value", "Value", "=0", format=format)], rows)
    table.fill(formula, "name", "value")
    return table


def add_summary(sheet: Sheet, call: str, wanted: Iterable[str]) -> PlacedTable:
    """The "summary" table. Each wanted figure is found by its name, and named ``_year_<name>``."""
    table = add_pairs(sheet, f"={call}", len(FIGURES))
    for row, figure in enumerate(FIGURES, table.first_row):
        sheet.cells.cell(row, 2).number_format = figure_format(figure)
    names = list(wanted)
    # A refusal fills the table with its error, which then shows in place of MATCH's #N/A.
    value = f"=INDEX({table.range('value')},IFERROR(MATCH({{name}},{table.range('name')},0),"
    value += f"{table.cell('name', 0)}))"
    found = add_table(
        sheet,
        [Column("name", "In use", names, style=styles.LABEL), Column("value", "Value", value)],
        first_column=4,
        beside=table,
    )
    for row, figure in enumerate(names, found.first_row):
        sheet.cells.cell(row, found.positions["value"]).number_format = figure_format(figure)
        sheet.name(f"_year_{figure}", row, found.positions["value"])
    return table
