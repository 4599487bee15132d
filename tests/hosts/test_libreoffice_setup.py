"""LibreOffice's add-in where things go wrong: calls that Excel saved, and a worker that dies."""

import json
import os
import subprocess
import sys
import time

import openpyxl
import pytest

import xlcalc
from tests.libreoffice import ABSENT, LibreOffice
from xlcalc.hosts.files import python_command
from xlcalc.hosts.libreoffice import extension, office, profile

pytestmark = pytest.mark.skipif(not office.find_program(), reason=ABSENT)

PHI = xlcalc.UTILPHI(1.25, 3.77)
DIES_AFTER_TWO_CALLS = """
import itertools, sys, types
from xlcalc.hosts.libreoffice.worker import serve
print("started", file=open({!r}, "a"))
sys.stdin = types.SimpleNamespace(buffer=itertools.islice(sys.stdin.buffer, 2))
serve()
"""
SAYS_WHEN_IT_ENDS = """
from xlcalc.hosts.libreoffice.worker import serve
serve()
open({!r}, "w").close()
"""


def column(*formulas):
    book = openpyxl.Workbook()
    for formula in formulas:
        book.active.append([formula])
    return book


def values(book):
    return [cell.value for cell in book.worksheets[0]["A"]]


def with_worker(folder, command):
    calc = LibreOffice(folder)
    (calc.profile / profile.FOLDER / "worker.json").write_text(json.dumps(command))
    return calc


def test_calls_that_excel_saved_compute_and_save_back_plain(libreoffice):
    prefixes = ("_xll.", "_xludf.", r"'C:\Users\ann\XLSTART\xlcalc.xlam'!", "xlcalc.xlam!")
    (saved,) = libreoffice.convert(column(*(f"={p}UTILPHI(1.25,3.77)" for p in prefixes)))
    assert values(openpyxl.load_workbook(saved, data_only=True)) == pytest.approx([PHI] * 4)
    assert set(values(openpyxl.load_workbook(saved))) == {"=UTILPHI(1.25,3.77)"}


def test_a_skipped_argument_takes_its_default_and_not_zero(libreoffice):
    (book,) = libreoffice.recompute(column('=UTILDAILY(42.37,1,0.4,90,"S",100,,12)'))
    expected = xlcalc.UTILDAILY(42.37, 1, 0.4, 90, "S", 100, intervals=12)
    assert expected != pytest.approx(xlcalc.UTILDAILY(42.37, 1, 0.4, 90, "S", 100, 0, 12))
    assert values(book) == pytest.approx([expected])


def test_a_worker_that_dies_is_started_again(tmp_path):
    log = tmp_path / "starts"
    calc = with_worker(tmp_path, python_command(f"exec({DIES_AFTER_TWO_CALLS.format(str(log))!r})"))
    levels = [0.25, 0.5, 0.75, 1, 1.25]
    (book,) = calc.recompute(column(*(f"=UTILPHI({xc},3.77)" for xc in levels)))
    assert values(book) == pytest.approx(xlcalc.UTILPHI(levels, 3.77))
    assert len(log.read_text().split()) >= 3


def test_no_worker_outlives_libreoffice(tmp_path):
    ended = tmp_path / "ended"
    calc = with_worker(tmp_path, python_command(f"exec({SAYS_WHEN_IT_ENDS.format(str(ended))!r})"))
    (book,) = calc.recompute(column("=UTILPHI(1.25,3.77)"))
    assert values(book) == pytest.approx([PHI])
    for _ in range(600):
        if ended.exists():
            break
        time.sleep(0.1)
    assert ended.exists()


def test_a_moved_python_gives_an_error_and_its_cure(tmp_path):
    calc = with_worker(tmp_path, [str(tmp_path / "gone")])
    (book,) = calc.recompute(column("=UTILPHI(1.25,3.77)", '=XLCALCWHY("UTILPHI",1.25,3.77)'))
    shown, why = values(book)
    assert (shown, "xlcalc doctor" in why) == ("#N/A", True)


@pytest.mark.skipif(sys.platform != "linux", reason="unopkg is looked for where Linux has it")
def test_the_oxt_works_from_the_extension_manager(tmp_path):
    calc, oxt = LibreOffice(tmp_path, install=False), tmp_path / "xlcalc.oxt"
    oxt.write_bytes(extension.build())
    where = f"-env:UserInstallation={calc.profile.as_uri()}"
    unopkg = office.find_program().resolve().with_name("unopkg")
    # unopkg refuses to add a user's extension as root.
    as_user = ["unshare", "--map-user=1000"] if os.geteuid() == 0 else []
    if as_user and subprocess.run([*as_user, "true"], capture_output=True).returncode:
        pytest.skip("unopkg needs an ordinary user")
    subprocess.run([*as_user, unopkg, "add", where, oxt], check=True, timeout=120)
    assert extension.is_current(*extension.added_copies(calc.profile))
    (book,) = calc.recompute(column("=UTILPHI(1.25,3.77)", "=_xll.UTILPHI(1.25,3.77)"))
    assert values(book) == pytest.approx([PHI, PHI])
