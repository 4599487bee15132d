"""The command line: each module parses one command's flags, calls the library and prints.

A command imports what it needs when it runs, so that ``--help`` stays quick.
"""

import atexit
import gc
import os
import re
import sys
from typing import Annotated

import typer

from xlcalc.cli import (
    addin,
    doctor,
    encoding,
    fill,
    functions,
    load,
    pdf,
    recalc,
    sites,
    tariff,
    template,
    upgrade,
    weather,
)
from xlcalc.errors import InputError
from xlcalc.version import VERSION

_CELL = re.compile(r"[^=]+!\$?[A-Za-z]{1,3}\$?\d+(:\$?[A-Za-z]{1,3}\$?\d+)?")
_COLLECT_AFTER = 500_000
"""New objects. At Python's 700, the collector walks a workbook's cells while all are in use."""

app = typer.Typer(
    help="Solar design in a spreadsheet: worksheet functions, templates and recomputation.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


app.command()(template.template)
app.command()(fill.fill)
app.command()(pdf.pdf)
app.command()(recalc.recalc)
app.command()(upgrade.upgrade)
app.command()(weather.weather)
app.command()(load.load)
app.command()(tariff.tariff)
app.command()(sites.sites)
app.command()(functions.functions)
app.add_typer(addin.app, name="addin")
app.command()(doctor.doctor)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"xlcalc {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Holds the options that come before a command."""


def _with_each_cell_flagged(words: list[str]) -> list[str]:
    """``--show A!B1 A!B2`` as ``--show A!B1 --show A!B2``, since an option takes one value."""
    flagged: list[str] = []
    for word in words:
        if flagged[-2:-1] == ["--show"] and _CELL.fullmatch(word):
            flagged.append("--show")
        flagged.append(word)
    return flagged


def main() -> None:
    """Run a command. Unusable input ends with its message and exit status 2."""
    encoding.prepare_streams()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy's further threads only spin here
    gc.set_threshold(_COLLECT_AFTER)
    atexit.register(gc.freeze)  # or it would walk them all again as Python ends
    try:
        app(_with_each_cell_flagged(sys.argv[1:]), prog_name="xlcalc")
    except InputError as error:
        print(f"xlcalc: {error}", file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        print(f"xlcalc: {place}{error.strerror or error}", file=sys.stderr)
        sys.exit(2)
