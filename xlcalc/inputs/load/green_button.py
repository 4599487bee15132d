"""Green Button, North America's format: an Atom feed of ESPI resources that links tie together."""

import io
import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree import ElementTree

import numpy as np

from xlcalc.errors import InputError
from xlcalc.inputs.load.channels import Channel, MeterReadings
from xlcalc.inputs.load.headings import Role, unit_of
from xlcalc.inputs.tables import decode

_FLOWS = {
    "1": ("delivered", Role.IMPORT),
    "4": ("net", Role.NET),
    "19": ("received", Role.EXPORT),
    "20": ("total", Role.OTHER),
}
_UNITS = {"72": "Wh", "38": "W"}
_GAS_AND_WATER = {str(code) for code in range(4, 13)}
"""ESPI's commodities from air to waste water. Gas may be metered in Wh too."""
_REGISTERS = {"1", "2", "3", "9"}
"""The kinds of accumulationBehaviour that count up, as a meter's dial does."""


class _Reading(NamedTuple):
    """One with no timePeriod has no length, and starts so many ``steps`` after its block does."""

    start: int
    length: int | None
    steps: int
    value: float


class _Resource(NamedTuple):
    """A resource's links by their relation, and its fields or its readings."""

    links: dict[str, list[str]]
    fields: dict[str, str]
    readings: list[_Reading]


def is_xml(data: bytes) -> bool:
    """Whether a file starts as XML does, in any encoding."""
    start = data[:400].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return bool(re.match(rb"<(?:[?!]|(?:\w+:)?(?:feed|entry|html)\b)", start, re.IGNORECASE))


def read_green_button(data: bytes, name: str) -> MeterReadings:
    """A channel for each meter and direction, in standard time if the feed gives its zone."""
    entries = _entries(decode(data, name), name)
    zone = next((e.fields["tzOffset"] for e in entries if "tzOffset" in e.fields), None)
    kinds = [entry for entry in entries if "uom" in entry.fields]
    streams: dict[tuple[str, ...], list[tuple[int, int, float]]] = {}
    registers: dict[tuple[str, ...], list[tuple[int, int, float]]] = {}
    try:
        for index, block in enumerate(entries):
            if not block.readings:
                continue
            meter, fields = _described(block, entries[:index], entries, kinds)
            is_electric = fields.get("commodity") not in _GAS_AND_WATER
            unit = _UNITS.get(fields.get("uom", "") if is_electric else "", "")
            # Daily and monthly sums come as streams of their own.
            key = (meter, fields.get("flowDirection") or "1", unit)
            found = registers if fields.get("accumulationBehaviour") in _REGISTERS else streams
            found.setdefault(key, []).extend(_periods(block.readings, fields))
        offset = int(zone or 0)
    except (ValueError, OverflowError) as error:
        raise InputError(f"{name} is damaged ({error}). Download it again.") from None
    # A register only repeats the usage beside it, unless it is read far more often.
    streams |= {k: own for k, own in registers.items() if len(own) > 2 * len(streams.get(k, []))}
    if not streams:
        raise InputError(
            f"{name} is XML or HTML, but has no Green Button interval readings. Download the "
            "hourly or 15-minute usage, as Green Button XML, CSV or xlsx."
        )
    meters = list(dict.fromkeys(meter for meter, _, unit in streams if unit))
    channels = []
    for (meter, flow, unit), readings in streams.items():
        starts, lengths, values = np.array(readings).T
        label, role = _FLOWS.get(flow, _FLOWS["1"]) if unit else ("not electricity", Role.OTHER)
        label = f"{label} {unit}, meter {meters.index(meter) + 1}" if unit and meters[1:] else label
        times, lengths = starts.astype(np.int64) + offset, lengths.astype(np.int64)
        channels.append(Channel(label, times, values, lengths, role=role, unit=unit_of(unit)))
    return MeterReadings(channels, "utc" if zone is None else "standard")


def _periods(readings: list[_Reading], kind: dict[str, str]) -> Iterator[tuple[int, int, float]]:
    """Each reading's start, length and value, by its ReadingType."""
    scale = 10.0 ** int(kind.get("powerOfTenMultiplier") or 0)
    for start, length, steps, value in readings:
        if length is None:
            length = int(kind.get("intervalLength") or 0)
            if not 0 < length < 2**32:
                raise ValueError("its readings have neither a timePeriod nor an intervalLength")
        yield start + steps * length, length, value * scale


def _entries(text: str, name: str) -> list[_Resource]:
    if re.search("<!(?:ENTITY|DOCTYPE(?! html>))", text, re.IGNORECASE):
        raise InputError(
            f"{name} has a DOCTYPE or declares entities, which xlcalc never resolves and Green "
            "Button doesn't use. Download the usage again, as Green Button XML or CSV."
        )
    entries, entry = [], _Resource({}, {}, [])
    steps, is_timed = 0, False
    try:
        for _, element in ElementTree.iterparse(io.StringIO(text.lstrip())):
            tag, fields = element.tag.rpartition("}")[2], entry.fields
            if tag == "link":
                href = element.get("href", "").rstrip("/")
                entry.links.setdefault(element.get("rel", ""), []).append(href)
            elif tag == "timePeriod":
                is_timed = True
            elif tag == "interval":
                steps = 0
            elif tag == "IntervalReading":
                value = float(fields.pop("value", "") or "nan")
                start, length = int(float(fields["start"])), int(float(fields["duration"]))
                if not (0 <= start < 2**32 and 0 <= length < 2**32) or np.isinf(value):
                    raise ValueError(f"a reading of {value:g} starts at {start}")
                steps = 0 if is_timed else steps
                entry.readings.append(_Reading(start, length if is_timed else None, steps, value))
                steps, is_timed = steps + 1, False
                element.clear()
            elif tag in ("entry", "feed"):
                entries.append(entry)
                entry = _Resource({}, {}, [])
            elif tag.endswith("Summary"):  # a bill, which has units of its own
                fields.clear()
            else:
                fields[tag] = (element.text or "").strip()
    except (ElementTree.ParseError, KeyError, ValueError, OverflowError) as error:
        raise InputError(
            f"{name} is no Green Button XML, or is cut short ({error}). Download it again."
        ) from None
    return [*entries, entry]


def _described(
    block: _Resource, before: list[_Resource], entries: list[_Resource], kinds: list[_Resource]
) -> tuple[str, dict[str, str]]:
    """A block's meter, and its ReadingType: the one that links lead to, or else the last before."""
    own = [*block.links.get("up", []), *block.links.get("self", [])]
    meter = own[0].partition("/MeterReading")[0] if own and "/MeterReading" in own[0] else ""
    for reading in (entry for entry in entries if "MeterReading" in entry.fields):
        related = reading.links.get("related", [])
        paths = [*related, *reading.links.get("self", [])]
        if any(f"{link}/".startswith(f"{path}/") for link in own for path in paths):
            for kind in kinds:
                if {*kind.links.get("self", []), *kind.links.get("up", [])} & {*related}:
                    return meter, kind.fields
    earlier = [entry for entry in (*before, block) if "uom" in entry.fields]
    if not kinds:
        raise ValueError("it has no ReadingType, which gives the unit")
    return meter, (earlier[-1] if earlier else kinds[0]).fields
