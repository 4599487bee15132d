"""NEM12, the Australian market's format.

A 200 row names a stream, a 300 row holds its day, and 400 rows give the quality of parts of that.
"""

import numpy as np

from xlcalc.errors import InputError
from xlcalc.inputs.load.channels import Channel, MeterReadings, values_of
from xlcalc.inputs.load.headings import Role, unit_of
from xlcalc.inputs.tables import TextTable, stamps
from xlcalc.inputs.tables.dates import DAY

_ROLES = {"E": Role.IMPORT, "B": Role.EXPORT}
_NULL_QUALITY = "N"


def is_nem12(table: TextTable) -> bool:
    """Whether a table has these rows near its start. Some retailers leave out the 100 row."""
    rows = [row for row in table.rows(0, 12) if len(row) > 8]
    return {"200", "300"} <= {row[0] for row in rows}


def read_nem12(table: TextTable) -> MeterReadings:
    """Each stream of each connection."""
    texts, codes = table.column(0).categories()
    kinds = np.array(texts)[codes]
    heads, days, events = (np.flatnonzero(kinds == kind) for kind in ("200", "300", "400"))
    streams: dict[tuple[str, str], list[Channel]] = {}
    for head, end in zip(heads.tolist(), [*heads[1:], len(table)], strict=True):
        row = [*table.row(head), *[""] * 9]
        if not row[8].isdecimal() or not int(row[8]) or 1440 % int(row[8]):
            raise InputError(f'{table.place(head)}: the interval is "{row[8]}". Give its minutes.')
        step, rows = 60 * int(row[8]), days[(days > head) & (days < end)]
        count = DAY // step
        if not len(rows):
            continue
        dates = stamps(table.column(1, rows, "the date")).times.astype(np.int64)
        cells = table.block(range(2, 2 + count), rows, "a reading")
        values = values_of(cells)[0].reshape(-1, count)
        flags, flag = table.column(2 + count, rows).categories()
        values[np.array(flags)[flag] == _NULL_QUALITY] = np.nan
        for event in events[(events > rows[0]) & (events < end)].tolist():
            _, first, last, quality, *_ = [*table.row(event), "", "", ""]
            if quality == _NULL_QUALITY and first.isdecimal() and last.isdecimal():
                values[np.searchsorted(rows, event) - 1, int(first) - 1 : int(last)] = np.nan
        times = (dates[:, None] + step * np.arange(count)).ravel()
        unit = unit_of(row[7])
        role = _ROLES.get(row[4][:1].upper(), Role.OTHER) if unit else Role.OTHER
        lengths = np.full(len(times), step)
        part = Channel(row[4], times, values.ravel(), lengths, role=role, unit=unit)
        streams.setdefault((row[1], row[4].upper()), []).append(part)
    several = len({connection for connection, _ in streams}) > 1
    channels = [_joined(f"{c} {s}" if several else s, parts) for (c, s), parts in streams.items()]
    return MeterReadings(channels, "market")


def _joined(label: str, parts: list[Channel]) -> Channel:
    """A stream that comes in several blocks, as after a change of meter."""
    return Channel(
        label,
        np.concatenate([part.times for part in parts]),
        np.concatenate([part.values * (part.unit.scale if part.unit else 1) for part in parts]),
        np.concatenate([part.lengths for part in parts if part.lengths is not None]),
        role=parts[0].role,
        unit=parts[0].unit and unit_of("kWh" if parts[0].unit.is_energy else "kW"),
    )
