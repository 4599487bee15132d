"""What became of one workbook."""

import math
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeAlias

Purpose: TypeAlias = Literal["recalc", "fill", "check"]


class ListedCell(NamedTuple):
    """A cell whose value can't be vouched for, and why."""

    sheet: str
    cell: str
    reason: str


@dataclass(frozen=True)
class Report:
    """The result of filling or recomputing one workbook."""

    file: str
    """The workbook that was recomputed, or the one that a fill writes."""
    status: Literal["ok", "partial", "failed"]
    """``partial`` if any cell is listed; ``failed`` if the workbook wasn't computed and written."""
    reason: str = ""
    """Why the status isn't ``ok``."""
    cells: list[ListedCell] = field(default_factory=list)
    """Each cell that can't be computed or trusted, or depends on one. A check adds stale ones."""
    outputs: dict[str, Any] = field(default_factory=dict)
    """Each named output: a value, a list for a row or column, or a list of rows. An error is its
    text, such as ``"#N/A"``, and a cell that can't be vouched for is None."""
    notes: list[str] = field(default_factory=list)
    """What was assumed or corrected, and why any of our functions gave an error."""
    inputs: dict[str, Any] = field(default_factory=dict)
    """Each input that ``recalc`` was given a value for, as the workbook now holds it."""
    before: dict[str, Any] = field(default_factory=dict)
    """Those inputs and each output, as they were before the change or the upgrade."""
    rebuilt: bool = False
    """Whether it was made afresh from its template, so that only its inputs and logo are kept."""
    shown: tuple[str, ...] = ()
    """The outputs that ``show`` asked for."""

    def to_json(self) -> dict[str, Any]:
        """The object that stands for the workbook in ``--report``."""
        cells = [cell._asdict() for cell in self.cells]
        return {"file": self.file, "status": self.status, "reason": self.reason, "cells": cells}


class Computed(NamedTuple):
    """A workbook's report, which doesn't yet name its file, and its bytes if they are wanted."""

    report: Report
    data: bytes | None


def same_value(one: Any, other: Any, tolerance: float = 1e-12) -> bool:
    """Whether two inputs or outputs are equal but for rounding. ``tolerance`` is relative."""
    if isinstance(one, list) and isinstance(other, list):
        pairs = zip(one, other, strict=False)
        return len(one) == len(other) and all(same_value(a, b, tolerance) for a, b in pairs)
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=tolerance, abs_tol=tolerance)
    return bool(one == other)


def count(number: int, noun: str) -> str:
    """``1 cell``, ``1,200 cells``."""
    return f"{number:,} {noun}{'s' * (number != 1)}"
