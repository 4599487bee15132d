"""The frame of an Inputs sheet, and the kinds of input that it holds."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from xlcalc.functions.common.settings import SETTINGS
from xlcalc.functions.core.arguments import Argument, Choice, Number, single
from xlcalc.templates.kit import (
    Book,
    Column,
    Input,
    Sheet,
    add_inputs,
    add_table,
    formatting,
    styles,
)
from xlcalc.templates.kit.inputs import Outdates, Unchecked
from xlcalc.templates.kit.sheet import area

LONGEST_LIFE = 50
"""[years]. A cash flow has a row for each."""
FIRST_GUESS = Input(
    Unchecked("first_guess", "A fill may change an input that still equals this"),
    "Slope, array and battery",
    outdates=Outdates.NOTHING,
)


WINDOW = {
    "from_month": Number("from_month", "The first month", "", 1, 12, whole=True),
    "to_month": Number("to_month", "The last month", "", 1, 12, whole=True),
    "days": Choice("days", "Blank for every day", options=("weekdays", "weekends")),
    "from_hour": Number("from_hour", "A plain number: 18.5 is 18:30", "h", 0, 24),
    "to_hour": Number("to_hour", "A plain number: 5.5 is 05:30", "h", 0, 24),
}
"""What is valid in the columns that say when a tariff's rule or an appliance applies."""


def optional(number: Number) -> Argument:
    """An input of one cell that may be blank."""
    return single(number).with_default(None)


def years(name: str, help: str) -> Number:
    """A whole number of years."""
    return Number(name, help, "years", 1, LONGEST_LIFE, whole=True)


def share(name: str, help: str, low: float, high: float) -> Number:
    """A share or a yearly rate, which a user may mistake for a percentage."""

    def hint(value: float) -> str:
        return f"For {value:g}%, type {value / 100:g}." if low <= value / 100 <= high else ""

    return Number(name, help, "-", low, high, hint=hint)


def setting(name: str, label: str = "", note: str = "", **facts: Any) -> Input:
    """A setting of the simulation. It starts at its default, and no limit shows as a blank."""
    argument = SETTINGS[name]
    default = None if argument.default == math.inf else argument.default
    label = label or name.replace("_", " ").capitalize()
    return replace(Input(argument, label, default, note), **facts)


def add_inputs_sheet(book: Book) -> Sheet:
    """An empty Inputs sheet, under ``_headline``, which stays in view, and the cautions."""
    purpose = "Change the yellow cells; one that is struck out is not in use. "
    if book.portable:
        purpose += "Only xlcalc fill can follow a change to a grey cell. "
    purpose += "The grey names are the ones for xlcalc fill --set."
    sheet = book.sheet("Inputs", "Inputs", purpose, (23, 20, 16, 14, 14, 38), label_span=2)
    sheet.text("=_headline", lines=2)
    formatting.restyle(sheet, sheet.row - 1, 1, bold=True, colour=styles.NAVY, fill=formatting.PALE)
    alarm = styles.verdict_rule('_refusal<>""', good=False)
    sheet.cells.conditional_formatting.add(area(sheet.row - 1, 1, fixed=False), alarm)
    sheet.cells.freeze_panes = area(sheet.row, 1, fixed=False)
    sheet.text('=TRIM(_cautions&" "&_examples)', lines=5)
    formatting.restyle(sheet, sheet.row - 1, 1, colour=formatting.ALERT, vertical="top")
    return sheet


def add_section(sheet: Sheet, title: str, inputs: Iterable[Input], new_page: bool = False) -> None:
    """A heading, and a line for each input."""
    sheet.heading(title, new_page=new_page)
    add_inputs(sheet, *inputs)


def add_priced_list(sheet: Sheet, name: str, title: str, rows: int, *sizes: Number) -> None:
    """The input ``name``: a table of names, sizes and prices. A size's help is its title."""
    blank = [None] * rows
    price = Number("price", "Price, installed", "", 0)
    columns = [
        Column("name", title, blank, style=styles.INPUT),
        *(Column(size.name, size.help, blank, valid=size) for size in sizes),
        Column("price", price.help, blank, format="#,##0", valid=price),
    ]
    sheet.name(name, add_table(sheet, columns).first_row, 1, rows, len(columns))


def add_first_guess(sheet: Sheet, inputs: dict[str, Input]) -> None:
    """The record of which of the example's values the user has yet to choose."""
    sheet.span(1, 1, FIRST_GUESS.label, styles.LABEL)
    sheet.put(sheet.row, 2, FIRST_GUESS.name, styles.NOTE)
    for column, name in enumerate(("slope", "array_kw", "battery_kwh"), 3):
        sheet.put(sheet.row, column, inputs[name].example, styles.INPUT)
    sheet.span(6, 6, f"{FIRST_GUESS.argument.help}.", styles.NOTE)
    sheet.name(FIRST_GUESS.name, sheet.row, 3, 1, 3)
    sheet.row += 1
