"""Cautions: sentences that a workbook shows while an input looks like a slip, or isn't used."""

from collections.abc import Iterable
from typing import NamedTuple

from xlcalc.templates.kit.sheet import Sheet

NO_CAUTIONS = "OK"
"""What ``XLCALCWHY`` and the output ``cautions`` hold when there is nothing to say."""
ROOM_FOR_ALL = 12
"""Lines for the joined text. A merged cell doesn't grow, and real designs get six cautions."""
_LONGEST_TEXT = 255


class Caution(NamedTuple):
    """``when`` and ``text`` are formulas, less their "=". An error in either says nothing."""

    label: str
    when: str
    text: str


def literal(text: str) -> str:
    """Text as it is written in a formula: in pieces, if it is longer than Excel allows."""
    pieces = [text[at : at + _LONGEST_TEXT] for at in range(0, len(text), _LONGEST_TEXT)] or [""]
    return "&".join('"' + piece.replace('"', '""') + '"' for piece in pieces)


def plain(label: str, when: str, text: str) -> Caution:
    """A caution whose text is always the same."""
    return Caution(label, when, literal(text))


def unusual(name: str, low: float | None, high: float | None, cure: str = "") -> Caution:
    """An input, or any cell of one, that is possible but outside its believable range."""
    tests = [f"MIN({name})<{low:g}"] if low is not None else []
    tests += [f"MAX({name})>{high:g}"] if high is not None else []
    usual = f"{low:g} to {high:g}" if len(tests) == 2 else ""
    usual = usual or (f"at most {high:g}" if low is None else f"at least {low:g}")
    text = f"{name} is unusual: it is normally {usual}. {cure}".strip()
    return Caution(f"Unusual {name}", f"AND(COUNT({name})>0,OR({','.join(tests)}))", literal(text))


def unused(name: str, when: str, reason: str) -> Caution:
    """An input that has been set, but that something else takes the place of."""
    return Caution(f"Unused {name}", when, literal(f"{name} is not used, since {reason}."))


def passed_on(label: str, why: str) -> Caution:
    """Whatever ``XLCALCWHY`` says in the cell ``why``."""
    return Caution(label, f"{why}<>{literal(NO_CAUTIONS)}", why)


def add_cautions(sheet: Sheet, cautions: Iterable[Caution]) -> None:
    """A line for each, and their joined text under the name ``_cautions``, which may be empty.

    The sheet has two columns: the label and the text. The joined text leaves out the "Caution:"
    that ``XLCALCWHY`` starts with, which would stand in its middle.
    """
    sheet.heading("Cautions")
    lines = []
    for label, when, text in cautions:
        sheet.remark(label, f'=IFERROR(IF({when},{text}&" ",""),"")', lines=3)
        lines.append(f"B{sheet.row - 1}")
    joined = f'=TRIM(SUBSTITUTE({"&".join(lines)},"Caution: ",""))'
    sheet.remark("All of them", joined, lines=ROOM_FOR_ALL, name="_cautions")


def show_cautions(sheet: Sheet, lines: int) -> None:
    """The line on Results, which is the output ``cautions``."""
    said = f'=IF(_cautions="","{NO_CAUTIONS}",_cautions)'
    sheet.remark("Cautions", said, lines=lines, name="cautions")
