"""Time zones and summer time: from a place on the map, or from a file's skipped hour."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np

from xlcalc.inputs.series.calendar import HOUR
from xlcalc.inputs.series.periods import HourlySeries
from xlcalc.inputs.series.readings import TimeSeries
from xlcalc.inputs.series.wording import zone_named
from xlcalc.inputs.tables.dates import DAY
from xlcalc.inputs.tables.table import Integers
from xlcalc.solar.arrays import Array

RULES_OF = 2025
"""The year whose rules give standard time, so that a result doesn't depend on today's date."""
IN_UTC = (
    "The times are in UTC, and the file doesn't give the site's zone, so they are left in UTC. A "
    "fill with a site or weather file moves them to local standard time."
)
IN_MARKET_TIME = (
    "NEM12 keeps market time, UTC+10, which is half an hour ahead of South Australia's. The load "
    "is moved if a site or time zone there is given with it."
)
FROM_MARKET_TIME = "NEM12's market time, UTC+10, was moved back half an hour, to the site's."
_RULES = {
    "Europe/Berlin": "Europe",
    "America/New_York": "North America",
    "Australia/Sydney": "south-east Australia",
    "Pacific/Auckland": "New Zealand",
    "America/Santiago": "Chile",
    "Asia/Jerusalem": "Israel",
}


def zone_at(latitude: float, longitude: float) -> ZoneInfo:
    """The time zone of a point on land, or the nautical one at sea."""
    from tzfpy import get_tz

    try:
        return ZoneInfo(get_tz(longitude, latitude))
    except (ZoneInfoNotFoundError, ValueError):  # off the map, or newer than this system's rules
        return ZoneInfo(f"Etc/GMT{-round(longitude / 15):+d}")


def clock_at(latitude: float, longitude: float, time_zone: float) -> str | None:
    """The name of a place's zone. None at sea, or if its standard time isn't ``time_zone``."""
    zone = zone_at(latitude, longitude)
    return zone.key if standard_time(zone) == time_zone and "Etc/" not in zone.key else None


def standard_time(zone: ZoneInfo) -> float:
    """A zone's offset from UTC in winter [h]."""
    return min(_offset(zone, datetime(RULES_OF, month, 15)) for month in (1, 7))


def summer_time(zone: ZoneInfo, seconds: Integers) -> Array:
    """How far the zone's clocks are ahead of standard time [h] at each reading of them."""
    first_day = int(seconds.min()) // DAY
    days = int(seconds.max()) // DAY - first_day + 2
    start = datetime(1970, 1, 1) + timedelta(days=first_day)
    weekly = np.array([_offset(zone, start + timedelta(weeks=w)) for w in range(days // 7 + 2)])
    hourly = np.repeat(weekly, 168)
    for week in np.flatnonzero(np.diff(weekly)):
        for hour in range(168 * week, 168 * (week + 1)):
            hourly[hour] = _offset(zone, start + timedelta(hours=hour))
    # When clocks go back, an hour comes twice, and the second has the next hour's offset.
    again = np.append(False, seconds[1:] <= np.maximum.accumulate(seconds)[:-1])
    ahead: Array = hourly[seconds // 3600 - 24 * first_day + again] - standard_time(zone)
    return ahead


def to_standard_time(
    hours: HourlySeries, series: Sequence[TimeSeries], notes: list[str]
) -> HourlySeries:
    """Take out summer time, if the series skip and double an hour on the days of some rule."""
    skipped, doubled = _odd_nights(series)

    def evidence(name: str) -> int:
        def change(day: int) -> float:
            noon = datetime(1970, 1, 1, 12) + timedelta(days=day)
            return _offset(ZoneInfo(name), noon) - _offset(ZoneInfo(name), noon - timedelta(1))

        return sum(change(day) > 0 for day in skipped) + sum(change(day) < 0 for day in doubled)

    name = max(_RULES, key=evidence)
    if not evidence(name):
        notes.append(
            "The file doesn't show whether its clock keeps summer time, so it was taken as "
            "standard time. If it does, the summer's readings are one hour late."
        )
        return hours
    notes.append(f"The clock keeps summer time, as in {_RULES[name]}, which was taken out.")
    values, first_day = np.append(np.full(24, np.nan), hours.values), hours.first_day - 1
    an_hour_on = first_day * DAY + HOUR * (np.arange(len(values)) + 1)
    summer = summer_time(ZoneInfo(name), an_hour_on) > 0
    return HourlySeries(first_day, np.where(summer, np.append(values[1:], np.nan), values))


def moved_note(zone: float, site_zone: float) -> str:
    """The note on hours that were moved to a site's time. A refill reads it, as it does IN_UTC."""
    return (
        f"The times are in {zone_named(zone)}, and were moved {site_zone - zone:+g} hours to local "
        "standard time."
    )


def market_shift(site_zone: float) -> tuple[float, str]:
    """The hours from NEM12's market time to a site's, and the note that a refill reads."""
    return (-0.5, FROM_MARKET_TIME) if site_zone == 9.5 else (0.0, IN_MARKET_TIME)


def shifted(year: Array, hours: float) -> Array:
    """A year of hourly means on a clock that is so many hours ahead. Its end joins its start."""
    whole, part = divmod(hours, 1)
    return (1 - part) * np.roll(year, int(whole), 0) + part * np.roll(year, int(whole) + 1, 0)


def _odd_nights(series: Sequence[TimeSeries]) -> tuple[set[int], set[int]]:
    """The days whose night lacks just one hour of readings, and those with some given twice."""
    skipped: set[int] = set()
    doubled: set[int] = set()
    for one in series:
        by_night = (one.times + 2 * HOUR) % DAY <= 7 * HOUR
        times = np.sort(one.times[by_night & ~np.isnan(one.values)])
        steps = np.diff(times)
        if not (steps > 0).any() or (usual := np.median(steps[steps > 0])) > HOUR:
            continue
        days = (times[1:] + 2 * HOUR) // DAY
        skipped.update(days[steps == usual + HOUR].tolist())
        doubled.update(days[steps == 0].tolist())
    return skipped, doubled


def _offset(zone: ZoneInfo, clock: datetime) -> float:
    return (zone.utcoffset(clock) or timedelta()).total_seconds() / 3600
