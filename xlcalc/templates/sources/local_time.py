"""Keeps a load or prices whose file states a zone in the standard time of the site."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from xlcalc.functions.core.values import is_number
from xlcalc.inputs.series import zones
from xlcalc.solar.year import HOURS_IN_YEAR
from xlcalc.templates.sources.draft import Draft
from xlcalc.templates.sources.weather import in_use

_MOVED = re.compile(
    r"The times are in UTC([-+][\d.]+)?, and were moved ([-+][\d.]+) hours to local standard time\."
    r"|The times are in UTC, and the file doesn't give.*?standard time\."
)
"""The readers' notes, which are a workbook's only record of how far its hours have been moved."""


def in_local_time(draft: Draft, series: Any) -> Any:
    """What a reader gave, moved to the time zone that the filled workbook will have."""
    zone = in_use(draft, "time_zone")
    if not (is_number(zone) and hasattr(series, "in_zone")):
        return series
    if getattr(series, "time_zone", None) == zone and not _MOVED.search(" ".join(series.notes)):
        return replace(series, notes=[*series.notes, zones.moved_note(zone, zone)])  # for a refill
    return series.in_zone(zone)


def follow_zone(draft: Draft, name: str, notes_name: str) -> None:
    """Move the hours that a workbook holds already, if its time zone changes."""
    notes, zone = str(draft.held(notes_name) or ""), in_use(draft, "time_zone")
    if name in draft.typed or not is_number(zone):
        return
    hours, old_note, note = _further_move(notes, zone)
    if hours and (table := _shifted(draft.held(name), hours)) is not None:
        draft.derived |= {name: table, notes_name: notes.replace(old_note, note)}
        draft.notes.append(f"{name} follows the site's time zone. {note}")


def _further_move(notes: str, zone: float) -> tuple[float, str, str]:
    """The hours to move by, the note on the last move, and the note to take its place."""
    if moved := _MOVED.search(notes):
        file_zone, hours_moved = (float(hours or 0) for hours in moved.groups())
        return zone - file_zone - hours_moved, moved[0], zones.moved_note(file_zone, zone)
    hours, note = zones.market_shift(zone)
    for old_note, hours_moved in ((zones.IN_MARKET_TIME, 0), (zones.FROM_MARKET_TIME, -0.5)):
        if old_note in notes:
            return hours - hours_moved, old_note, note
    return 0, "", ""


def _shifted(held: Any, hours: float) -> Any:
    """A year or mean days, later by some hours. None for what has no hours, or has text."""
    try:
        table = np.array(held, dtype=float)
    except ValueError:
        return None
    if table.ndim == 0 or not (len(table) == HOURS_IN_YEAR or table.shape[-1] == 24):
        return None
    shifted = (
        zones.shifted(table, hours)
        if len(table) == HOURS_IN_YEAR
        else zones.shifted(table.T, hours).T
    )
    return np.where(np.isnan(shifted), None, shifted).tolist()  # type: ignore[call-overload]
