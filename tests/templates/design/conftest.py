"""Filling a design, and the Python call that it should equal."""

from functools import cached_property

import numpy as np
import openpyxl
import pytest

import xlcalc
from tests.libreoffice import errors, named

SOURCES = ("weather", "load", "tariff", "prices", "horizon")


class Design:
    """A filled workbook. ``design["saving"]`` is an output, or any other named cell."""

    def __init__(self, report):
        self.report, self.outputs = report, report.outputs

    @cached_property
    def book(self):
        return openpyxl.load_workbook(self.report.file, data_only=True)

    def __getitem__(self, name):
        return self.outputs[name] if name in self.outputs else named(self.book, name)

    def text(self, sheet):
        """All that a sheet shows, with a line for each row."""
        rows = self.book[sheet].iter_rows(values_only=True)
        return "\n".join(" | ".join(str(c) for c in row if c not in (None, "")) for row in rows)

    def failed_checks(self):
        return [row[0] for row in self.book["Checks"].iter_rows(values_only=True) if "FAIL" in row]

    def settings(self, place, **more):
        usual = {
            "longitude": place.longitude,
            "time_zone": place.time_zone,
            "clock": place.clock,
            "load_xm": self["load_xm_used"],
            "battery_standby_kw": 0.02,
            "heat_loss": 20,
            "curtail_negative": True,
        }
        return usual | more

    def simulated(self, place, load, output="fraction", prices=None, tariff=None, **settings):
        """``PVSIMULATE`` for the first face and the battery."""
        faces = [[self[name] for name in ("array_kw", "slope", "azimuth", "shade")]]
        weather = place.monthly if place.hourly is None else place.hourly
        system = place.latitude, weather, faces, load, self["battery_kwh"]
        return xlcalc.PVSIMULATE(*system, output, self.settings(place, **settings), prices, tariff)

    def home(self, kwh=8000):
        return xlcalc.PVLOAD(kwh, "year", "home", self["winter_swing_used"])


def at_the_edge(array_kw):
    """The caution of a design whose every panel pays, as the example's does."""
    return (
        f"Sizing has not been told how much fits on the roof. Its best array, {array_kw:g} kW, is "
        "the largest that it tried, so a larger one may be better. Type what fits in max_array_kw, "
        "or in each face's max_panels."
    )


def charted(design, number):
    """The values of each series of one of the Proposal's charts."""
    chart = design.book["Proposal"]._charts[number]
    found = []
    for series in (series for part in chart._charts for series in part.series):
        sheet, cells = (series.val or series.yVal).numRef.f.split("!")
        found.append([cell.value for (cell,) in design.book[sheet.strip("'")][cells]])
    return np.array(found)


def fill_design(file, site=None, source="design", sound=True, **values):
    """Unless ``sound`` is False, every check must pass and no cell may hold an error."""
    sources = {key: values.pop(key) for key in SOURCES if hasattr(values.get(key), "source")}
    if site:
        sources["weather"] = xlcalc.find_site(site)
    design = Design(xlcalc.fill(source, file, values, **sources))
    assert design.report.status == "ok", design.report.cells[:3]
    if sound:
        assert (design.failed_checks(), errors(design.book)) == ([], {})
        assert design["checks_ok"] is True
    return design


def typed_into(file, edit):
    """A workbook, edited as in a spreadsheet and then recomputed."""
    book = openpyxl.load_workbook(file)

    def cell(name):
        ((sheet, cells),) = book.defined_names[name].destinations
        return book[sheet][cells.replace("$", "").partition(":")[0]]

    edit(cell)
    book.save(edited := f"{file}.edited.xlsx")
    (report,) = xlcalc.recalc(edited, in_place=True)
    assert (report.status, report.outputs.get("checks_ok")) == ("ok", True), report.reason
    return Design(report)


@pytest.fixture
def fill(tmp_path):
    return lambda *arguments, **values: fill_design(tmp_path / "design.xlsx", *arguments, **values)
