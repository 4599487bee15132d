"""Calls that are made together give what each gives alone."""

import random

import pytest

from xlcalc.functions.catalogue import CATALOGUE
from xlcalc.functions.core.cells import call_from_cells, call_together, joining_key

JOINABLE = [name for name, f in CATALOGUE.items() if joining_key(f, f.example)]


def nudged(function, chance):
    """Its example, with some of the numbers that may differ between calls made smaller."""
    return [
        value * chance.choice([1, 1, 0.9, 0.5])
        if function.spreads(argument) and type(value) in (int, float)
        else value
        for argument, value in zip(function.arguments, function.example, strict=False)
    ]


@pytest.mark.parametrize("name", JOINABLE)
def test_joined_calls_equal_single_ones(name):
    function, chance = CATALOGUE[name], random.Random(name)
    calls = [function.example, *(nudged(function, chance) for _ in range(7))]
    alone = [call_from_cells(function, call) for call in calls]
    expected = [pytest.approx(x, 1e-12, 1e-15) if isinstance(x, float) else x for x in alone]
    assert call_together(function, calls) == expected


def test_calls_with_other_tables_or_with_ranges_are_not_joined():
    function = CATALOGUE["PVFRACTION"]
    *place, _, battery_kwh = function.example
    keys = {joining_key(function, [*place, load, battery_kwh]) for load in (0.6, 0.7, 1, True)}
    assert len(keys) == 4
    assert joining_key(function, [*place, 0.6, [[5], [10]]]) is None
    assert {"UTILPHI", "PVFRACTION", "PVANNUAL"} <= set(JOINABLE)
