"""The weather stations. ``climates.csv`` holds monthly means of their typical years."""

import csv
import re
from collections.abc import Iterable
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from xlcalc.inputs.sites import regions
from xlcalc.inputs.sites.site import Site
from xlcalc.inputs.sites.spelling import Words, words_of
from xlcalc.inputs.sites.uncertainty import TYPICAL_YEAR
from xlcalc.solar.year import MONTH_NAMES

CREDITS = {
    "TMY3": "TMY3 (NREL)",
    "SWERA": "SWERA (UNEP, NREL)",
    "NIWA": "NIWA",
    "IMGW": "IMGW",
    "TMYx": "TMYx (Climate.OneBuilding)",
}
"""Whose typical years the means come from, by the table's ``source`` column."""

TRUST = f"Allow about {TYPICAL_YEAR.year:.0%} either way on the year's sunlight."

_INITIALS = re.compile(
    r"\b(AAF|AF|AFB|AMOS|ANGB|AP|ARB|ASOS|AWOS|DC|FAA|MCAF|MCAS|NAAS|NAF|NAS|NASA|NDB|NWS|USAF|WB"
    r"|WFO|WSFO|WSO)\b",
    re.IGNORECASE,
)


class _Entry(NamedTuple):
    site: Site
    name: Words
    station: Words
    """The name with its tag, which may hold a town: Broomfield's holds Boulder."""
    places: frozenset[Words]
    """Each way to write its state, its country, or both."""


@cache
def _rows() -> list[dict[str, str]]:
    with Path(__file__).with_name("climates.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@cache
def all_sites() -> tuple[Site, ...]:
    """Every station, in the order of their names."""
    return tuple(entry.site for entry in _index())


def _site(row: dict[str, str]) -> Site:
    months = [name[:3].lower() for name in MONTH_NAMES]
    monthly = np.array([[float(row[f"ghi_{m}"]), float(row[f"temperature_{m}"])] for m in months])
    monthly.flags.writeable = False  # every caller shares it
    state = [row["region"]] if row["country"] == "USA" else []
    where = ", ".join([*state, regions.country_name(row["country"])])
    name, credit = _readable(row["name"]), CREDITS[row["source"]]
    return Site(
        source=f"{name}, {where}",
        place=f"{row['town'] or name}, {where}",
        clock=row["clock"],
        latitude=float(row["latitude"]),
        longitude=float(row["longitude"]),
        time_zone=float(row["time_zone"]),
        monthly=monthly,
        elevation=float(row["elevation"]),
        station=row["name"],
        region=row["region"],
        country=row["country"],
        credit=credit,
        origin=f"The climate is a typical year at the {name} weather station, from {credit}. "
        + TRUST,
    )


def _readable(station: str) -> str:
    """A station's name out of capitals, and without the tag of the network that measured it."""
    name = re.sub(r"\s*\[.*\]", "", station).replace("\\", "/")
    if not name.isupper():
        return name
    name = re.sub(r"(?<=\w\w)'[A-Z]\b", lambda found: found[0].lower(), name.title())
    name = re.sub(r"\bMc[a-z]", lambda found: "Mc" + found[0][-1].upper(), name)
    return _INITIALS.sub(lambda found: found[0].upper(), re.sub(r"(?<=\S)\(", " (", name))


@cache
def _entry(number: int) -> _Entry:
    """A station by its row. It is made only when it is asked for."""
    site = _site(_rows()[number])
    places = _places(site.country, site.region)
    return _Entry(site, words_of(site.name.split(",")[0]), _stations_words()[number], places)


@cache
def _places(country: str, region: str) -> frozenset[Words]:
    if country == "USA":
        return regions.spellings(country, region)
    countries = regions.spellings(country, "")
    # It is the publisher's code for the state, which isn't GeoNames'.
    return countries | {words_of(region) + spelling for spelling in countries}


@cache
def _stations_words() -> list[Words]:
    return [words_of(row["name"]) for row in _rows()]


def _in_order(numbers: Iterable[int]) -> list[_Entry]:
    return sorted(map(_entry, numbers), key=lambda entry: entry.site.name.casefold())


@cache
def _index() -> list[_Entry]:
    return _in_order(range(len(_rows())))


def names() -> list[tuple[Words, Site]]:
    """Each station, after the words of its name."""
    return [(entry.name, entry.site) for entry in _index()]


def in_region(typed: Words) -> list[Site]:
    """The stations of a state or a country."""
    there = (n for n, row in enumerate(_rows()) if typed in _places(row["country"], row["region"]))
    return [entry.site for entry in _in_order(there)]


def holding(typed: Words) -> list[Site]:
    """The stations whose name, state or country has a word that starts with each typed word."""
    found = []
    for entry in _index():
        known = {*entry.station, *(word for place in entry.places for word in place)}
        if all(any(word.startswith(part) for word in known) for part in typed):
            found.append(entry.site)
    return found


@lru_cache(maxsize=256)
def called(typed: Words) -> tuple[Site, ...]:
    """The stations that fit best: by their name's start, or failing that by any of its words."""
    whole, leading, inner = [], [], []
    for entry in _in_order(n for n, words in enumerate(_stations_words()) if typed[0] in words):
        names = [typed[:end] for end in range(1, len(typed) + 1) if typed[end:] in entry.places]
        if entry.name in names or entry.station in names:
            whole.append(entry.site)
        if any(entry.station[: len(name)] == name for name in names):
            leading.append(entry.site)
        elif any(set(name) <= set(entry.station) for name in names):
            inner.append(entry.site)
    # Iowa's station is called just Washington, which doesn't make it the Washington meant.
    if whole and len({(site.region, site.country) for site in leading}) == 1:
        return tuple(whole)
    found = leading or inner
    if len(found) == 1:  # and Ohio is more than Ohio State University
        found += [site for site in in_region(typed) if site is not found[0]]
    return tuple(found)
