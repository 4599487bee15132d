"""Rewriting, as a workbook opens, the calls that Calc would get wrong.

Excel saves a call with the add-in's path or a prefix, which Calc can't bind. And Calc hands over
a skipped argument, as in ``F(1;;3)``, as 0. Formulas here are in the syntax of Calc's API.
"""

import re
from dataclasses import dataclass

from xlcalc.errors import InputError, KindError
from xlcalc.functions.catalogue import CATALOGUE
from xlcalc.functions.core.arguments import Argument

_PREFIX = r"(?:'(?:[^']|'')*xlcalc\.xlam'[#!]|xlcalc\.xlam!|\[\d+\]!|_xll\.|_xludf\.|_xldudf_)"
_NAME = f"(?:{'|'.join(CATALOGUE)})"

CALL = rf"{_NAME}\("
SUSPECT = rf"{_PREFIX}{_NAME}\(|{_NAME}(?=\()(?s:.*)(?:\(\s*[,;]|[,;]\s*[,;)])"
"""Matches every formula that needs rewriting, as Calc shows it. Calc's own search runs it."""

_TOKEN = re.compile(
    rf"""{_PREFIX}*(?P<name>{_NAME})\(|"[^"]*"|'[^']*'|\{{(?:"[^"]*"|[^}}"])*\}}|[\w.]+|\s+|.""",
    re.IGNORECASE,
)


@dataclass
class _OpenCall:
    """An open bracket, and the arguments that are still to come in it."""

    arguments: list[Argument]
    explains: bool = False
    empty: bool = True


def rebind(formula: str) -> str:
    """The formula with plain names, and ``""`` for each skip that would pass for a 0."""
    parts: list[str] = []
    calls = [_OpenCall([])]
    for token in _TOKEN.finditer(formula):
        text, call = token[0], calls[-1]
        if text in (";", ")"):
            no_arguments = text == ")" and parts[-1].endswith("(")
            argument = call.arguments.pop(0) if call.arguments else None
            if call.empty and argument and not no_arguments and skip_misleads(argument):
                parts.append('""')
            call.empty, call.explains = True, False
            if text == ")" and len(calls) > 1:
                calls.pop()
        elif not text.isspace():
            call.empty = False
        if token["name"]:
            function = CATALOGUE[token["name"].upper()]
            calls.append(_OpenCall(list(function.arguments), explains=bool(function.rest)))
            text = f"{function.name}("
        elif text == "(":
            calls.append(_OpenCall([]))
        elif call.explains and (explained := CATALOGUE.get(text.strip('"').upper())):
            call.arguments += explained.arguments
        parts.append(text)
    return "".join(parts)


def takes_no_zero(argument: Argument) -> bool:
    """Whether 0 is the wrong kind of value for an argument, and so can only mark a skip."""
    try:
        argument.parse(0.0)
    except InputError as error:
        return isinstance(error, KindError)
    return False


def skip_misleads(argument: Argument) -> bool:
    """Whether the 0 that stands for a skipped argument differs from leaving it blank."""
    return not (takes_no_zero(argument) or (argument.optional and argument.default == 0))
