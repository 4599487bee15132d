"""Tariff tables in CSV and xlsx, and the command that shows them."""

import json
from datetime import time

import openpyxl
import pytest

from xlcalc import PVBILL, InputError, read_tariff

PLAIN = "charge,price,from_hour,to_hour,name\nimport,0.28,,,Day\nimport,0.085,0.5,5.5,Night\n"
BILL = 365 * (19 * 0.28 + 5 * 0.085)


@pytest.fixture
def saved(tmp_path):
    def saved(text, encoding="utf-8"):
        (tmp_path / "mine.csv").write_text(text, encoding)
        return tmp_path / "mine.csv"

    return saved


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (PLAIN, "utf-8-sig"),
        (PLAIN.replace("name", "Remarks"), "utf-8"),
        (PLAIN.replace(",", ";").replace(".", ","), "cp1252"),
        (PLAIN.replace(",", "\t"), "utf-16"),
        ("My tariff\n\nPrice,Charge,From hour,To hour\n£0.28,Import\n\n£0.085,Import,00:30,05:30",
         "utf-8"),
    ],
)  # fmt: skip
def test_a_csv_file_as_people_save_it(saved, text, encoding):
    tariff = read_tariff(saved(text, encoding))
    assert PVBILL(tariff.table, 1) == pytest.approx(BILL)
    assert tariff.complete


def test_times_with_am_and_pm_become_numbers(saved):
    table = read_tariff(saved("charge,price,from_hour,to_hour\nimport,1\nimport,2,4pm,9 PM")).table
    assert table[2][5:7] == [16, 21]


@pytest.mark.parametrize(
    ("unit", "divisor"),
    [("(p)", 100), ("[ct/kWh]", 100), ("in cents", 100), ("(£)", 1), ("(USD per kWh)", 1)],
)
def test_the_price_heading_may_have_a_unit(saved, unit, divisor):
    tariff = read_tariff(saved(f"charge,Price {unit}\nimport,28\ndemand,900\nratchet,0.8"))
    assert [row[1] for row in tariff.table[1:]] == [28 / divisor, 900 / divisor, 0.8]
    assert ("divided by 100" in " ".join(tariff.notes)) == (divisor == 100)


def test_a_workbook_with_times(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Rates")
    sheet.append([None, "charge", "price", "from_hour", "to_hour"])
    sheet.append([None, "import", 0.28])
    sheet.append([None, "import", 0.085, time(0, 30), time(5, 30)])
    book.save(tmp_path / "mine.xlsx")
    assert PVBILL(read_tariff(tmp_path / "mine.xlsx").table, 1) == pytest.approx(BILL)


def test_hours_with_no_import_price_are_noted(saved):
    tariff = read_tariff(saved("charge,price,to_hour\nimport,0.1,7\n"))
    assert not tariff.complete
    assert "the hour from 07:00" in tariff.notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,price\n0,1\n", "no header"),
        ("charge,price\n", "no rows"),
        ("charge,price,abve\nimport,1,2\n", "line 1.*Did you mean above"),
        ("charge,price\nimport,0,28\n", "line 2.*no heading"),
        ("charge,price\n\nimport,28p\n", "price in mine.csv, line 3"),
        ("charge,price,above\nimport,1,n/a\n", "above in mine.csv, line 2"),
        ("charge,price\nimport,1\nreactive,0.8\n", "line 3.*does not model"),
        ("charge,price (EUR/MWh)\nimport,90\n", "line 1.*Give prices for a kWh"),
        ("charge,price (p)\nimport,£0.28\n", "line 2.*the heading's unit"),
    ],
)
def test_a_fault_is_given_its_line(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_tariff(saved(text))


def test_the_command(run, saved):
    path = saved(PLAIN)
    assert "import  0.085  0.5        5.5      Night" in run("tariff", path).out
    assert json.loads(run("tariff --json", path).out)["table"] == read_tariff(path).table
    refused = run("tariff", saved("nothing"))
    assert (refused.status, refused.out) == (2, "")


def test_no_kind_of_space_or_digit_changes_a_rule(saved):
    """Demand rows of one name share a peak."""
    text = "charge,price,from_hour,to_hour,name\ndemand,10,0,6,Day peak\ndemand,10,12,18,Day peak"
    typed = text.replace(" ", "\xa0", 1).replace("demand,10", "ｄｅｍａｎｄ,１０", 1)
    assert read_tariff(saved(typed)).table == read_tariff(saved(text)).table


def test_text_in_a_sheet_with_decimal_commas_has_points_for_thousands(tmp_path):
    book = openpyxl.Workbook()
    for row in (["charge", "price", "above"], ["import", "0,285"], ["import", "0,3", "1.200"]):
        book.active.append(row)
    book.active.append(["import", 0.35, 1500])
    book.save(tmp_path / "mine.xlsx")
    header, *rules = read_tariff(tmp_path / "mine.xlsx").table
    assert [rule[header.index("above")] for rule in rules] == [None, 1200, 1500]
    assert [rule[1] for rule in rules] == [0.285, 0.3, 0.35]
