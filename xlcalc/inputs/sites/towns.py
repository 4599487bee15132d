"""The table of towns, with their climates from satellite grids, corrected in winter.

A row is parsed only when it is asked for, since parsing them all would take most of a second.
``town_names.txt.gz`` has a sorted line for each name: its words, a tab, and its towns' rows. A
``~`` marks a town for which it is another name, such as Cologne for Köln.
"""

import csv
import gzip
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import chain
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.inputs.sites import regions
from xlcalc.inputs.sites.spelling import Words
from xlcalc.solar.arrays import Array

Position: TypeAlias = tuple[float, float]
"""Latitude and longitude [°]."""

CREDIT = "GeoNames (CC BY 4.0) and NASA (SSE 6.0, MERRA-2)"
SMALLEST_LISTED = 15_000
"""Every town with this many people is in the table."""
SAME_PLACE_KM = 50.0
"""Two places of one name this close are one place, such as a town and its airport."""
_EARTH_RADIUS_KM = 6371.0
_FIELDS_AFTER_LONGITUDE = 27


@dataclass(frozen=True)
class Town:
    """A row of the table."""

    name: str
    country: str
    """The ISO 3166 code of three letters."""
    region: str
    """GeoNames' code for its state."""
    position: Position
    population: int
    clock: str
    elevation: float
    """[m]"""
    monthly: Array = field(repr=False, compare=False)


@cache
def _text(file: str) -> bytes:
    return gzip.decompress(Path(__file__).with_name(file).read_bytes())


@cache
def _rows() -> list[bytes]:
    """The table's lines, with its header first."""
    return _text("city_climates.csv.gz").split(b"\n")[:-1]


def count() -> int:
    """How many towns there are."""
    return len(_rows()) - 1


@cache
def town_in_row(row: int) -> Town:
    """A town by its row from 0. The most populous come first."""
    fields = next(csv.reader([_rows()[row + 1].decode()]))
    _, name, alpha_2, region, latitude, longitude, population, clock, elevation, *means = fields
    monthly = np.array(means, dtype=float).reshape(2, 12).T
    monthly.flags.writeable = False  # every caller shares it
    position = float(latitude), float(longitude)
    country = regions.alpha_3_codes()[alpha_2]
    return Town(name, country, region, position, int(population), clock, float(elevation), monthly)


def names_from(start: str) -> dict[str, list[int]]:
    """The names that start with some text, each with its towns' rows."""
    text, key = _text("town_names.txt.gz"), start.encode()

    def line_at(place: int) -> bytes:
        first = text.rfind(b"\n", 0, place) + 1
        return text[first : first + len(key) + 1]

    # To split all of the lines would take ten times as long as the rest of a search.
    first, end = (bisect_left(range(len(text)), k, key=line_at) for k in (key, key + b"\xff"))
    found = text[first:end].splitlines()
    pairs = (line.decode().split("\t") for line in found)
    return {name: [int(row.lstrip("~")) for row in rows.split()] for name, rows in pairs}


def called(words: Words) -> list[Town]:
    """The towns that have a name, as their own or as another, from the largest down."""
    name = " ".join(words)
    return [town_in_row(row) for row in names_from(name + "\t").get(name, [])]


def every_name() -> Iterator[tuple[str, list[int], list[int]]]:
    """Each name's words, the rows of the towns whose own it is, and those that also go by it."""
    for line in _text("town_names.txt.gz").splitlines():
        name, _, listed = line.decode().partition("\t")
        rows = listed.split()
        own = [int(row) for row in rows if row[0] != "~"]
        yield name, own, [int(row[1:]) for row in rows if row[0] == "~"]


@cache
def _rows_by_state() -> dict[tuple[str, str], list[int]]:
    found = defaultdict(list)
    for row, line in enumerate(_rows()[1:]):
        _, alpha_2, region, _ = line.rsplit(b",", _FIELDS_AFTER_LONGITUDE + 4)[:4]
        found[regions.alpha_3_codes()[alpha_2.decode()], region.decode()].append(row)
    return found


def in_region(words: Words) -> list[Town]:
    """The towns of a state or a country, from the largest down."""
    states = (
        rows for state, rows in _rows_by_state().items() if words in regions.spellings(*state)
    )
    return [town_in_row(row) for row in sorted(chain.from_iterable(states))]


@cache
def _positions() -> Array:
    pairs = (line.rsplit(b",", _FIELDS_AFTER_LONGITUDE + 2)[1:3] for line in _rows()[1:])
    return np.array([(float(latitude), float(longitude)) for latitude, longitude in pairs])


def nearest(position: Position) -> Town:
    """The town that is nearest to a point."""
    return town_in_row(int(np.argmin(kilometres(_positions(), position))))


def kilometres(places: ArrayLike, position: Position) -> Array:
    """The great-circle distance [km] from a position, or from each of several, to another.

    >>> round(float(kilometres((51.5, 0), (48.5, 0))))
    334
    """
    latitudes, longitudes = np.radians(places).T
    latitude, longitude = np.radians(position)
    across = np.cos(latitudes) * np.cos(latitude) * np.sin((longitudes - longitude) / 2) ** 2
    haversine = np.minimum(np.sin((latitudes - latitude) / 2) ** 2 + across, 1)
    distance: Array = 2 * _EARTH_RADIUS_KM * np.arcsin(np.sqrt(haversine))
    return distance


def same_place(one: Position, other: Position) -> bool:
    """Whether two places of one name are one place."""
    return bool(kilometres(one, other) <= SAME_PLACE_KM)
