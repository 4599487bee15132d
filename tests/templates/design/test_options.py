"""Each option against a fresh fill of its size."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import xlcalc
from tests.libreoffice import Typing
from tests.templates.design.conftest import fill_design
from tests.templates.design.test_portable_design import NET_METERING, opened, table

slow = pytest.mark.slow
PRODUCTS = [["Small", 4, 1.5, 1500], ["Large", 13.5, 5, 4200]]
FINANCE = {"export_growth": -0.03, "grant": 900, "loan_share": 0.5, "tax_rate": 0.2}
OF_OPTION = {
    "_option_prices": "system_cost",
    "option_saving": "saving",
    "option_net_present_value": "net_present_value",
    "_option_fractions": "solar_fraction",
    "_option_paybacks": "payback_years",
    "_option_gains": "_gain",
}


def assert_is_option(number, design, fresh):
    assert [np.ravel(design[name][number - 1])[0] for name in OF_OPTION] == approx(
        [fresh[name] for name in OF_OPTION.values()]
    )
    assert np.allclose(design[f"_option_balance_{number}"], fresh["_cash_balance"])


def test_an_option_is_a_fresh_fill_of_its_size_and_price(fill, tmp_path):
    """The design's own battery has another power, and the third row can't be used."""
    options = [["Plus", 5, 4, 11_000], [None, 6.6, 13.5, None], ["Typo", "5 kW", 4, None]]
    values = FINANCE | {"products": PRODUCTS}
    design = fill(options=options, battery_kwh=13.5, **values)
    fixed_cost = 11_000 - 5 * 1500 - 1500
    fresh = fill_design(
        tmp_path / "fresh.xlsx", array_kw=5, battery_kwh=4, fixed_cost=fixed_cost, **values
    )
    assert_is_option(1, design, fresh)
    assert_is_option(2, design, design)
    assert design["_option_batteries"][:2] == [["Small"], ["Large"]]
    assert not design["option_saving"][2]
    assert "Row 3 of options is left out" in design["cautions"]


@slow
def test_beside_an_existing_array_the_sizes_are_the_whole(fill, tmp_path):
    values = FINANCE | {"existing_kw": 3, "array_kw": 3, "slope_2": 20, "azimuth_2": "W"}
    options = [["Battery", None, 10, None], ["Both", 7, 5, None], ["Less", 2, 5, None]]
    design = fill(options=options, array_kw_2=2, **values)
    fresh = fill_design(tmp_path / "fresh.xlsx", array_kw_2=4, battery_kwh=5, **values)
    assert_is_option(2, design, fresh)
    assert design["_option_prices"][0] == [10 * 500 + 1500]
    assert design["_option_shown"] == [[True], [True], [False]]


@slow
def test_portable_options_follow_prices_and_finance_but_not_sizes(tmp_path, bare_libreoffice):
    values = {"options": [["A", 4, 0, None], ["B", 12, 8, 25_000]], "export_growth": 0}
    values |= {"tariff": table(NET_METERING), "import_price": 0.25}
    file = tmp_path / "portable.xlsx"
    assert xlcalc.fill("design", file, values, portable=True).outputs["checks_ok"]
    areas = opened(file).areas
    edits = {"import_price": 0.33, "array_cost": 1300, "discount_rate": 0.06, "battery_kwh": 5}
    year_end = {f"$Tariff.B{areas['tariff'].top + 3}": 0.06}
    resized = {f"$Inputs.B{areas['options'].top}": 4.4}
    (states,) = bare_libreoffice.type_into(
        Typing(file, [edits | year_end, resized, {"annual_kwh": 9000}], ("Results",))
    )

    def shown(state, name):
        area = areas[name]
        return [row[area.left - 1] for row in state["Results"][area.top - 1 : area.top + 1]]

    values["tariff"][3][1] = 0.06
    expected = xlcalc.fill("design", tmp_path / "addin.xlsx", values | edits).outputs
    for name in ("option_saving", "option_net_present_value"):
        assert shown(states[0], name) == approx(expected[name][:2])
        assert shown(states[1], name) == ["out of date", approx(expected[name][1])]
        assert shown(states[2], name) == ["out of date"] * 2


@slow
def test_a_deleted_row_is_blank_and_one_that_is_pushed_out_fails_a_check(fill, libreoffice):
    options = [["A", 4, 0, None], ["B", 5, 4, None], ["C", 6, 4, None]]
    file = Path(fill(options=options, products=PRODUCTS).report.file)
    areas = opened(file).areas
    first = f"$Inputs.A{areas['options'].top + 1}"
    inserted = {first: ".uno:InsertRowsBefore"}
    deleted = {f"$Inputs.A{row}": ".uno:DeleteRows" for row in (
        areas["options"].top + 2, areas["options"].top + 1, areas["products"].top + 3
    )}  # fmt: skip
    (states,) = libreoffice.type_into(Typing(file, [inserted, deleted], ("Results", "Checks")))
    pushed_out, shorter = (str(state["Checks"]).count("FAIL") for state in states)
    assert (pushed_out, shorter) == (1, 0)
    names = [row[0] for row in states[1]["Results"][areas["option_saving"].top - 1 :][:3]]
    assert names == ["A", "C", ""]


@slow
def test_a_row_among_the_months_or_from_the_horizon_moves_no_result(fill, bare_libreoffice):
    lists = {"monthly_losses": np.linspace(0.3, 0, 12), "monthly_kwh": range(400, 1000, 50)}
    before = fill(horizon=[5, 10, 20, 10], **{name: list(row) for name, row in lists.items()})
    file = Path(before.report.file)
    areas, saved = opened(file).areas, file.with_name("saved.xlsx")
    edits = [
        {f"$Inputs.A{areas['horizon'].top + 20}": ".uno:DeleteRows"},
        {f"$Inputs.A{areas['monthly_kwh'].top + 3}": ".uno:InsertRowsBefore"},
    ]
    bare_libreoffice.type_into(Typing(file, edits, ("About",), saved))
    after = fill(source=saved, client="Ann")
    for name in ("saving", "solar_fraction", "solar_fraction_error"):
        assert after[name] == approx(before[name])
