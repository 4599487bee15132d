"""What a load file comes to."""

from dataclasses import dataclass, field, replace

from xlcalc.inputs.series import zones
from xlcalc.inputs.series.zones import IN_UTC
from xlcalc.solar.arrays import Array


@dataclass(frozen=True, eq=False)
class LoadYear:
    """A year of load."""

    source: str
    """The file's base name."""
    table: Array = field(repr=False)
    """A ``load_kw``: 8760 hourly means [kW], from 00:00 on Monday 1 January in standard time."""
    notes: list[str]
    """A sentence for each thing that was assumed or corrected."""
    load_xm: float | None = None
    """The X_m of the load within an hour, if the file's readings are finer than that."""
    metered_days: int = 365
    """The days whose hours the file shows: 0 for daily totals, or for a standard profile."""
    export_kw: Array | None = field(default=None, repr=False)
    """What an existing array exports, laid out as ``table``. None if the file doesn't show it."""
    generated_kw: Array | None = field(default=None, repr=False)
    """What that array makes, likewise."""
    import_kw: Array | None = field(default=None, repr=False)
    """What the meter imports beside that array, likewise."""
    hides_load: bool = False
    """Whether an existing array hides part of the load, so that ``table`` is only the import."""

    @property
    def daily_kwh(self) -> float:
        """The mean energy of a day [kWh]."""
        return float(self.table.sum() / 365)

    @property
    def exported_kwh(self) -> float:
        """The year's export. It is 0 if the file shows none."""
        return 0.0 if self.export_kw is None else float(self.export_kw.sum())

    @property
    def generated_kwh(self) -> float:
        """The year's generation, likewise."""
        return 0.0 if self.generated_kw is None else float(self.generated_kw.sum())

    def in_zone(self, time_zone: float) -> "LoadYear":
        """The load in a site's standard time, if it was read in UTC or in market time."""
        if IN_UTC in self.notes:
            return self._moved(time_zone, IN_UTC, zones.moved_note(0, time_zone))
        if zones.IN_MARKET_TIME in self.notes:
            hours, note = zones.market_shift(time_zone)
            return self._moved(hours, zones.IN_MARKET_TIME, note)
        return self

    def _moved(self, hours: float, old_note: str, note: str) -> "LoadYear":
        def later(kw: Array | None) -> Array | None:
            return None if kw is None else zones.shifted(kw, hours)

        return replace(
            self,
            table=zones.shifted(self.table, hours),
            notes=[note if n == old_note else n for n in self.notes],
            export_kw=later(self.export_kw),
            generated_kw=later(self.generated_kw),
            import_kw=later(self.import_kw),
        )
