"""``xlcalc functions``."""

import shutil
import textwrap
from typing import TYPE_CHECKING, Annotated

import typer

from xlcalc.errors import InputError, did_you_mean

if TYPE_CHECKING:
    from xlcalc.functions.core.declaration import Function


def functions(
    name: Annotated[str | None, typer.Argument(help="A function to explain in full.")] = None,
) -> None:
    """List the worksheet functions, or explain one."""
    from xlcalc.functions.catalogue import CATALOGUE, FAMILIES

    if name is None:
        for heading, family in FAMILIES.items():
            print(heading)
            _print_entries({function.name: function.summary for function in family})
        print("\nFor one function's arguments: xlcalc functions NAME")
    elif name.upper() in CATALOGUE:
        _explain(CATALOGUE[name.upper()])
    else:
        hint = did_you_mean(name, CATALOGUE) or " xlcalc functions lists them."
        raise InputError(f'There is no function "{name}".{hint}')


def _explain(function: "Function") -> None:
    from xlcalc.functions.common.settings import SETTINGS, SettingsTable
    from xlcalc.functions.help.examples import example_of

    print(function.syntax, end="\n\n")
    for paragraph in filter(None, [function.summary, *function.details.split("\n\n")]):
        print(textwrap.fill(paragraph, _width()), end="\n\n")
    arguments = filter(None, [*function.arguments, function.rest])
    _print_entries({argument.name: argument.description for argument in arguments})
    for argument in function.arguments:
        if isinstance(argument, SettingsTable):
            print("\nSettings")
            _print_entries({name: SETTINGS[name].description for name in argument.honoured})
    print(f"\nExample: {' gives '.join(example_of(function))}")


def _width() -> int:
    return max(60, min(shutil.get_terminal_size((100, 24)).columns, 120))


def _print_entries(entries: dict[str, str]) -> None:
    column = max(14, *(len(name) for name in entries)) + 4
    for name, text in entries.items():
        first = f"  {name}".ljust(column)
        print(textwrap.fill(text, _width(), initial_indent=first, subsequent_indent=" " * column))
