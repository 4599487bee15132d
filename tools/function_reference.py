"""The reference page, made from the catalogue."""

from collections.abc import Collection

from xlcalc.functions.catalogue import FAMILIES
from xlcalc.functions.common.settings import SETTINGS, SettingsTable
from xlcalc.functions.core.arguments import Argument
from xlcalc.functions.core.declaration import Function
from xlcalc.functions.help.examples import example_of

_WITH_LAMBDA = "It works in Python, with the add-ins, and as a [LAMBDA](lambdas.md)."
_WITHOUT_LAMBDA = "It works in Python and with the add-ins. It has no LAMBDA."


def reference_page(portable: Collection[str]) -> str:
    """The text of docs/functions.md. ``portable`` names the functions that have a LAMBDA."""
    lines = [
        "# Function reference",
        "",
        "<!-- Made from the catalogue by `python tools/generate.py`. Edit the declarations. -->",
        "",
        "Each function is also `xlcalc.NAME(...)` in Python, with these keyword names. Brackets",
        "mark optional arguments. [Conventions](conventions.md) covers units, ranges and errors.",
        "The add-ins are for [Excel on Windows](excel.md) and [LibreOffice](libreoffice.md).",
        f"{len(portable)} functions also work as [LAMBDAs](lambdas.md), with nothing installed, in",
        "Excel 365 and 2024 on any system.",
        "",
    ]
    for heading, family in FAMILIES.items():
        links = ", ".join(f"[{f.name}](#{f.name.lower()})" for f in family)
        lines.append(f"- **{heading}:** {links}")
    lines += ["- [Settings](#settings)", ""]
    for heading, family in FAMILIES.items():
        lines += [f"## {heading}", ""]
        for function in family:
            lines += _entry(function, function.name in portable)
    return "\n".join(lines + _settings_table()) + "\n"


def _row(argument: Argument, *more: str) -> str:
    default = argument.default_text or ("none" if argument.optional else "")
    cells = [f"`{argument.name}`", argument.help, argument.unit, argument.accepts, default, *more]
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"


def _entry(function: Function, has_lambda: bool) -> list[str]:
    formula, result = example_of(function)
    arguments = filter(None, [*function.arguments, function.rest])
    return [
        f"### {function.name}",
        "",
        f"`{function.syntax}`",
        "",
        "\n\n".join(filter(None, [function.summary, function.details])),
        "",
        _WITH_LAMBDA if has_lambda else _WITHOUT_LAMBDA,
        "",
        "| Argument | Meaning | Unit | Takes | Default |",
        "| --- | --- | --- | --- | --- |",
        *map(_row, arguments),
        "",
        f"`{formula}` gives {result}.".replace('.".', '."'),
        "",
    ]


def _settings_table() -> list[str]:
    takers: dict[str, list[str]] = {name: [] for name in SETTINGS}
    for family in FAMILIES.values():
        for function in family:
            for table in (a for a in function.arguments if isinstance(a, SettingsTable)):
                for name in table.honoured:
                    takers[name].append(function.name)
    return [
        "## Settings",
        "",
        "`settings` is two columns, name and value, or a dict in Python. Case and spaces in names",
        "don't matter, and a blank value takes its default. A function refuses a setting that it",
        "can't honour.",
        "",
        "| Setting | Meaning | Unit | Takes | Default | Honoured by |",
        "| --- | --- | --- | --- | --- | --- |",
        *(_row(SETTINGS[name], ", ".join(names)) for name, names in takers.items()),
    ]
