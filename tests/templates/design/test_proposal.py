"""The client's pages: each figure of energy against the hours, the languages, and the PDF.

``test_money.py`` has each sum of money.
"""

import re
from dataclasses import replace
from datetime import date

import numpy as np
import pypdf
import pytest

import xlcalc
from tests.inputs.weather.greensboro import PVLIB_DATA
from tests.libreoffice import ABSENT, LibreOffice
from tests.templates.design.conftest import charted, fill_design
from xlcalc.hosts.libreoffice import office
from xlcalc.solar.year import DAYS_IN_MONTH, FIRST_DAY, MONTH_NAMES
from xlcalc.templates.design import RECORDS
from xlcalc.templates.kit import Book
from xlcalc.templates.parts.proposal import figures
from xlcalc.templates.upgrading.rebuilding import rebuild
from xlcalc.workbooks.package import Package
from xlcalc.workbooks.pdf_export import _SETTINGS

pytestmark = pytest.mark.slow
needs_libreoffice = pytest.mark.skipif(office.find_program() is None, reason=ABSENT)

BOSTON = xlcalc.find_site("Boston")
MONTH_OF_HOUR = np.repeat(range(12), 24 * DAYS_IN_MONTH)
PRICES = [[0.28, 0.08]]
RETROFIT = {
    "existing_kw": 4, "array_kw": 6.2, "azimuth": -22.5, "battery_kwh": 9, "battery_reserve": 0.25,
    "critical_share": 0.4, "car_kwh": 2555, "car_from": 22.5, "car_until": 5, "co2_factor": 0.35,
    "client": "Ann", "installer": "Sunny", "installer_contact": "555 0142", "panel_model": "P-440",
    "inverter_model": "I-5", "proposal_date": date(2027, 12, 20), "valid_days": 14,
}  # fmt: skip


@pytest.fixture(scope="module")
def retrofit(tmp_path_factory):
    return fill_design(tmp_path_factory.mktemp("proposal") / "design.xlsx", **RETROFIT)


@pytest.fixture(scope="module")
def system(retrofit):
    """The first arguments of a simulation, and its settings."""
    car = [["watts", "hours", "from_hour", "to_hour", "clock"], [7000, 1, 22.5, 5, BOSTON.clock]]
    load = xlcalc.PVHEATPUMP(BOSTON.monthly, 0, retrofit.home()) + xlcalc.PVAPPLIANCES(car)

    def of(array_kw, battery_kwh, reserve=0.25):
        faces = [[array_kw, retrofit["slope"], -22.5]]
        settings = retrofit.settings(BOSTON, battery_reserve=reserve)
        return (BOSTON.latitude, BOSTON.monthly, faces, load, battery_kwh), settings

    return of


def hours_of(arguments, settings):
    header, *rows = xlcalc.PVSIMULATE(*arguments, "hourly", settings, PRICES)
    return dict(zip(header, np.array(rows).T, strict=True))


def by_month(hours):
    return np.add.reduceat(hours, 24 * FIRST_DAY)


def printed(page, unit):
    return [float(n.replace(",", "")) for n in re.findall(rf"(\d[\d,]*\.?\d*){unit}", page)]


def test_every_energy_on_the_proposal_now_and_after(retrofit, system):
    """In the page's order. A new figure needs a line."""
    now, after = hours_of(*system(4, 0)), hours_of(*system(6.2, 9))
    load, made = after["load_kwh"], after["generated_kwh"]
    first_page = [9, made.sum()]
    keys = ("generated_kwh", "bought_kwh", "exported_kwh")
    beside = [9, *(year[key].sum() for key in keys for year in (now, after))]
    months = np.column_stack([by_month(load), by_month(made)])
    expected = [*first_page, *beside, *months.flat, load.sum(), made.sum(), 8000, 2555]
    page = retrofit.text("Proposal")
    assert printed(page, " kWh") == pytest.approx(expected, abs=0.501)

    met_now, met = (1 - year["bought_kwh"].sum() / load.sum() for year in (now, after))
    error = retrofit["solar_fraction_error"]
    assert f"now {met_now:.0%}; likely {met - error:.0%} to {met + error:.0%}" in page
    assert f"Your use met by the sun | {met_now:.0%} | {met:.0%}" in page
    assert f"\n{met:.0%} | $" in page
    assert f"Used on site | {1 - after['exported_kwh'].sum() / made.sum():.0%} of the" in page
    drawn_now, drawn = ((y["bought_kwh"] - y["exported_kwh"]).sum() for y in (now, after))
    assert f"CO₂ saved | {0.35 * (drawn_now - drawn):,.0f} kg a year" in page
    bill_now, bill = (0.28 * y["bought_kwh"] - 0.08 * y["exported_kwh"] for y in (now, after))
    assert f"Your bill for a year | ${bill_now.sum():,.0f} | ${bill.sum():,.0f}" in page

    keys = ("direct_kwh", "from_battery_kwh", "unmet_kwh", "generated_kwh")
    assert np.allclose(charted(retrofit, 0), [by_month(after[key]) for key in keys])
    assert np.allclose(charted(retrofit, 1), [by_month(bill_now), by_month(bill), [0] * 12])


def test_the_page_on_power_cuts(retrofit, system):
    arguments, settings = system(6.2, 9)
    served = np.ravel(xlcalc.PVOUTAGE(*arguments, 0.4, "hours", settings, PRICES))
    seasons = [np.sort(served[(MONTH_OF_HOUR - first) % 12 < 3]) for first in range(12)]
    medians = [season[(len(season) - 1) // 2] for season in seasons]
    worst = min(range(12), key=lambda first: (medians[first], seasons[first].mean()))
    page = retrofit.text("Proposal")
    typical = np.sort(served)[4379]
    assert f"{typical:.0f} hours | {medians[worst]:.0f} hours | {np.mean(served >= 24):.0%}" in page
    assert f"from {MONTH_NAMES[worst]} to {MONTH_NAMES[(worst + 2) % 12]}" in page
    assert "carry 40% of your use" in page
    chances = [np.mean(served >= hours) for hours in (1, 2, 4, 8, 12, 24, 48, 72, 168, 336)]
    assert np.allclose(charted(retrofit, 3), [chances], atol=0.01)
    kept, used = (hours_of(*system(6.2, 9, reserve)) for reserve in (0.25, 0))
    more = {key: (kept[key] - used[key]).sum() for key in ("bought_kwh", "exported_kwh")}
    assert f"adds ${0.28 * more['bought_kwh'] - 0.08 * more['exported_kwh']:,.0f} a year" in page


def test_the_client_reads_what_was_typed_and_assumed_and_nothing_for_the_designer(retrofit):
    page = retrofit.text("Proposal")
    for text in (
        "For Ann, Boston, MA, USA", "Prepared by Sunny · 555 0142", "20 December 2027",
        "holds until 3 January 2028", "P-440", "I-5", "6.2 kW, of which 2.2 kW is new",
        "facing south (157.5°)", "at 7 kW, between 22:30 and 05:00", "close to a roof",
        "typical home", "stores spare solar power", "25% of it is kept", "client's signature",
        "are of what is added", "DRAFT",
    ):  # fmt: skip
        assert text in page
    assert "best case" not in page and "option" not in page.lower()
    assert [name for name in RECORDS if "_" in name and name in page] == []
    assert "existing_kw" in retrofit["cautions"] and retrofit["cautions"] in retrofit.text("Inputs")
    assert "still examples: use in a year, " in retrofit.text("Inputs")


def test_an_installer_corrects_a_phrase_and_adds_a_language(retrofit, tmp_path):
    italian = {"key": "it", "design_title": "Offerta solare", "number_pattern": "#'###,#",
               "money_pattern": "[amount] [currency]", "for_client": "Per il cliente"}  # fmt: skip

    words = [[*row[:5], italian.get(row[0])] for row in retrofit["words"]]
    next(row for row in words if row[0] == "your_system")[1] = "Your kit"
    values = {"words": words, "language": "it-CH"}
    design = fill_design(tmp_path / "a.xlsx", source=retrofit.report.file, **values)
    rebuilt, lost = rebuild(Package.read((tmp_path / "a.xlsx").read_bytes()), portable=False)
    assert ([row[:6] for row in rebuilt.held(rebuilt.names.inputs["words"])], lost) == (words, [])
    page = design.text("Proposal")
    assert page.startswith("Offerta solare") and "Your kit" in page
    assert "2'555 kWh" in page and "0,28 $ a kWh" in page and "6,2 kW" in page
    assert "more or fewer [figures]" in design["cautions"]


@needs_libreoffice
def test_a_german_spreadsheet_writes_an_english_clients_numbers_in_english(tmp_path):
    """A point for a thousand, beside English words, would read as a thousandth of the price."""
    german = LibreOffice(tmp_path, install=False)
    (german.profile / "user").mkdir(parents=True)
    settings = german.profile / "user" / "registrymodifications.xcu"
    settings.write_text(_SETTINGS.format(locale="de-DE"))
    book = Book("marks", "Marks")
    book.calls_functions = False
    sheet = book.sheet("Results", "Results", "A few figures.", (30, 30, 30))
    for name, text in (("_thousands", ","), ("_point", ".")):
        sheet.figure(name, text, name=name)
    for formula in ("FIXED(1234.5,1)", figures.whole("1234567"), figures.decimal("1234.5")):
        sheet.figure("Figure", f"={formula}")
    book.about("A test.", {})
    (computed,) = german.recompute(book.to_bytes())
    written = [row[1] for row in computed["Results"].values if row[0] == "Figure"]
    assert written == ["1.234,5", "1,234,567", "1234.5"]


def lowest_text(page):
    """[points] from the foot of the page, the footer aside."""
    heights = []

    def note(text, matrix, text_matrix, *_):
        if text.strip():
            heights.append(text_matrix[5] * matrix[3] + matrix[5])

    page.extract_text(visitor_text=note)
    return min(height for height in heights if height > 45)


@needs_libreoffice
def test_the_pdf_has_full_pages_in_the_clients_language_and_no_empty_one(fill, tmp_path):
    values = {"language": "de", "currency": "€", "battery_kwh": 0, "annual_kwh": 40_000}
    design = fill(array_kw=22, proposal_date=date(2027, 3, 4), **values)
    (report,) = xlcalc.pdf(design.report.file, tmp_path / "a.pdf", paper="Letter")
    assert "marked as a draft" in report.notes[0]
    pages = pypdf.PdfReader(tmp_path / "a.pdf").pages
    assert [lowest_text(page) < 90 for page in pages] == [True] * 4
    first = " ".join(pages[0].extract_text().split())
    price = f"{design['system_cost']:,.0f} €".replace(",", ".")
    for text in ("ENTWURF", "4. März 2027", price, "Aus dem Netz", "Okt", "3.000"):
        assert text in first
    assert "CO₂" not in design.text("Proposal")


@pytest.fixture(scope="module")
def real_years():
    """Eleven unlike years, each with its seasons' light scaled at random, and no two in order."""
    year = xlcalc.read_weather(PVLIB_DATA / "723170TYA.CSV")
    light = np.random.default_rng(5).uniform(0.7, 1.05, (11, 4)).repeat(3, axis=1)
    years = np.tile(year.hourly, (11, 1, 1))
    years[:, :, :3] *= light[:, MONTH_OF_HOUR, None]
    return replace(year, years=tuple(range(2001, 2012)), hourly_years=np.vstack(years))


@pytest.fixture(scope="module")
def heated(tmp_path_factory, real_years):
    file = tmp_path_factory.mktemp("heated") / "design.xlsx"
    system = {"array_kw": 5, "slope": 20, "azimuth": 40, "battery_kwh": 0}
    return fill_design(file, weather=real_years, heat_kwh=12_000, car_kwh=2000, **system)


def test_p50_and_p90_are_those_of_each_year_simulated(heated, real_years):
    """The workbook scales one year by another array's shares. Here its own array runs them all."""
    outputs = sorted(
        heated.simulated(replace(real_years, hourly=hours), 1, "generated_kwh")
        for hours in np.split(real_years.hourly_years, 11)
    )
    said = r"Over 11 real years, the panels make (.*?) in a middling year, and at least (.*?) in"
    sentence = re.search(said, heated.text("Proposal"))[0]
    middling, second_worst = outputs[5], outputs[1]
    assert second_worst < 0.97 * middling
    assert printed(sentence, " kWh") == pytest.approx([middling, second_worst], rel=0.005)
    assert printed(sentence, " kWh") == [round(heated[name]) for name in ("p50_kwh", "p90_kwh")]


def test_the_heat_pumps_sentence_is_the_published_fit_on_the_weather(heated, real_years):
    """Ruhnau, Hirth and Praktiknjo's COP for water at 45 °C, and degree-hours below 15.5 °C."""
    air = real_years.hourly[:, 3].reshape(365, 24)
    degrees = np.maximum(15.5 - (air + air.mean(axis=1, keepdims=True)) / 2, 0)
    lift = np.maximum(45 - air, 15)
    cop = 0.85 * (6.08 - 0.09 * lift + 0.0005 * lift**2)
    drawn = 12_000 * np.average(1 / cop, weights=degrees)
    sentence = re.search(r"A heat pump adds .*? of heat", heated.text("Proposal"))[0]
    assert printed(sentence, " kWh") == pytest.approx([drawn, 12_000], abs=0.501)
    assert heated["annual_load_kwh"] == pytest.approx(8000 + 2000 + drawn)
