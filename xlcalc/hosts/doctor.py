"""Check each link between a cell and xlcalc, and say how to fix one that is broken."""

import json
import math
import platform
import shutil
import sys
import sysconfig
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal, NamedTuple

from xlcalc.errors import InputError
from xlcalc.functions.catalogue import CATALOGUE
from xlcalc.hosts import files
from xlcalc.hosts.excel import server
from xlcalc.hosts.files import run_python
from xlcalc.hosts.libreoffice import extension, office, profile
from xlcalc.version import VERSION

_FUNCTION = CATALOGUE["UTILPHI"]
_FORMULA = f"={_FUNCTION.name}({','.join(map(str, _FUNCTION.example))})"
_REINSTALL = "Install xlcalc again in this environment, with pip's --force-reinstall."
_INSTALL_ADDIN = "Close Excel, and run: xlcalc addin install"
_CLOSE_DIALOGS = (
    "Start Excel yourself, and answer any dialog, such as one to sign in or to activate. Then "
    "close it, end any EXCEL.EXE that Task Manager still shows, and try again."
)
_CURE_BY_STEP = {
    "start": f"{_CLOSE_DIALOGS} If Excel doesn't start, repair Office in Windows' Settings.",
    "open": (
        "Look for xlcalc.xlam under Excel's Options > Add-ins > Disabled Items, and allow add-ins "
        "in the Trust Center's File Block Settings. Or close Excel, run xlcalc addin remove, and "
        "install it again."
    ),
    "call": _CLOSE_DIALOGS,
    "rebind": _CLOSE_DIALOGS,
}
_CURE_BY_RESULT = {
    "#NAME?": (
        "Excel blocks the add-in's macros. In its Trust Center, allow trusted locations and don't "
        "require add-ins to be signed."
    ),
    "#N/A": (
        "Excel can't start or reach Python. Let Office start other programs, in your antivirus or "
        "Defender's attack surface reduction rules. The Microsoft Store's Excel never can: install "
        "Office from your Microsoft account."
    ),
}


class Finding(NamedTuple):
    """The result of one check. A failure has a cure."""

    status: Literal["ok", "skip", "FAIL"]
    subject: str
    detail: str
    cure: str = ""


def examine() -> Iterator[Finding]:
    """Every check, as it is made."""
    yield _interpreter()
    yield from _excel()
    yield from _libreoffice()


def _interpreter() -> Finding:
    where = f"xlcalc {VERSION} in Python {platform.python_version()}, {files.this_python()}"
    if files.is_store_python():
        detail = f"{where}: {files.STORE_PYTHON_FAULT}"
        return Finding("FAIL", "Python", detail, files.STORE_PYTHON_CURE)
    works, said = run_python("import xlcalc.api.filling, ironcalc")
    if works:
        return Finding("ok", "Python", where)
    cure = _REINSTALL
    if sysconfig.get_platform() == "win-arm64":
        cure = (
            "ironcalc has no wheel for the ARM64 Python. Install the 64-bit (x86-64) Python, "
            "which runs on an ARM PC too, and xlcalc in that."
        )
    return Finding("FAIL", "Python", f"{where} doesn't start: {said}", cure)


def _is_right(shown: object) -> bool:
    try:
        return math.isclose(float(str(shown)), _FUNCTION.call(_FUNCTION.example), rel_tol=1e-9)
    except ValueError:
        return False


def _result(subject: str, shown: object, cure: str) -> Finding:
    detail = f"{_FORMULA} gives {shown}"
    if _is_right(shown):
        return Finding("ok", subject, detail)
    return Finding("FAIL", subject, detail, cure)


def _excel() -> Iterator[Finding]:
    on_windows = sys.platform == "win32"
    version = "from importlib.metadata import version; print(version('xlwings'))"
    works, said = run_python(f"{server.LOAD_SERVER}; {version}")
    if not works:
        cure = "Run: pip install --force-reinstall xlwings" + (" pywin32" if on_windows else "")
        yield Finding("FAIL", "xlwings", said, cure)
        return
    yield Finding("ok", "xlwings", f"version {said}")
    if not on_windows:
        yield Finding("skip", "Excel", "its add-in and xlwings' DLL are for Windows only")
    elif files.is_store_python():
        yield Finding("skip", "Excel", "its add-in can't use this Python")
    else:
        yield from _excel_addin()


def _has_excel() -> bool:
    find = "import winreg; winreg.OpenKey(winreg.HKEY_CLASSES_ROOT, 'Excel.Application')"
    return run_python(find)[0]


def _excel_addin() -> Iterator[Finding]:
    from xlcalc.hosts.excel import startup, xlam

    try:
        server.command()
    except InputError as error:
        yield Finding("FAIL", "Excel add-in", "Python's paths are too long", str(error))
        return
    yield (dll := _call_through_dll())
    path, has_excel = startup.addin_path(), _has_excel()
    addin = _addin("Excel add-in", path, path.is_file(), xlam.is_current(path), _INSTALL_ADDIN)
    if has_excel or path.is_file():
        yield addin
    if not has_excel:
        yield Finding("skip", "Excel", "it isn't installed")
    elif dll.status == addin.status == "ok":
        yield from _excel_findings(_try_in_excel(path))


def _call_through_dll() -> Finding:
    dlls = [server.dll_folder() / server.dll_name(bits) for bits in (32, 64)]
    if missing := next((dll for dll in dlls if not dll.is_file()), None):
        cure = "Run: pip install --force-reinstall --only-binary :all: xlwings"
        return Finding("FAIL", "xlwings' DLL", f"{missing} is missing", cure)
    call = f"print(call({_FUNCTION.name!r}, *{_FUNCTION.example!r}))"
    works, said = run_python(f"from xlcalc.hosts.excel.client import call; {call}")
    subject = "A call through xlwings' DLL"
    cure = f"Let {files.this_python().with_name('pythonw.exe')} run, in your antivirus."
    return _result(subject, said, _REINSTALL) if works else Finding("FAIL", subject, said, cure)


def _try_in_excel(addin: Path) -> dict[str, Any]:
    """Another process drives Excel, so that a dialog in it can't hang this one."""
    import openpyxl
    from openpyxl.worksheet.formula import ArrayFormula

    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    sheet["A1"] = _FORMULA
    sheet["A2"] = ArrayFormula("A2", _FORMULA)
    sheet["A3"] = _FORMULA.replace("=", "=_xludf.")
    sheet["A4"] = ArrayFormula("A4", _FORMULA + "+0" * 130)  # too long for VBA's FormulaArray
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        book.save(calls := Path(folder, "calls.xlsx"))
        arguments = (str(addin), _FORMULA, str(calls))
        works, said = run_python(f"from xlcalc.hosts.excel.trial import main; main{arguments!a}")
    seen: dict[str, Any] = json.loads(said) if works else {"failed_step": "start", "error": said}
    return seen


def _excel_findings(seen: dict[str, Any]) -> Iterator[Finding]:
    """What ``trial.observe`` saw, with the cure for the step that failed."""
    if folder := seen.get("other_startup_folder"):
        cure = f'Run: xlcalc addin build --host excel -o "{folder}\\xlcalc.xlam"'
        yield Finding("FAIL", "Excel's XLSTART", f"Excel loads add-ins from {folder}", cure)
    if "call" in seen:
        cure = _CURE_BY_RESULT.get(seen["call"], _INSTALL_ADDIN)
        if seen["call"] == "#N/A":
            cure = f"{cure} The add-in says: {seen['why']}"
        yield (call := _result("A call in Excel", seen["call"], cure))
        if call.status != "ok":
            return
    if "failed_step" in seen:
        step = seen["failed_step"]
        yield Finding("FAIL", f"Excel ({step})", seen["error"], _CURE_BY_STEP[step])
    else:
        wrong = [shown for shown in seen["rebind"] if not _is_right(shown)]
        cure = (
            "In a workbook that shows #NAME?, replace = with = in every sheet (Ctrl+H), which "
            "enters its calls again. Another add-in may have turned Excel's events off."
        )
        yield _result("A call that another program wrote", (wrong or seen["rebind"])[0], cure)


def _addin(subject: str, place: Path, installed: bool, current: bool, cure: str) -> Finding:
    if not installed:
        return Finding("FAIL", subject, "it isn't installed", cure)
    if not current:
        return Finding(
            "FAIL", subject, f"{place} is damaged, or for another xlcalc or Python", cure
        )
    return Finding("ok", subject, f"{place} is current")


def _libreoffice() -> Iterator[Finding]:
    program, home = office.find_program(), office.default_profile()
    if program is None:
        yield Finding("skip", "LibreOffice", "it isn't installed")
        return
    yield Finding("ok", "LibreOffice", str(program))
    subject, cure = (
        "LibreOffice add-in",
        "Close it, and run: xlcalc addin install --host libreoffice",
    )
    copies = extension.added_copies(home)
    if copies and not (home / profile.FOLDER).is_dir():
        cure = f"Remove xlcalc under Tools > Extension Manager. {cure}"
        addin = _addin(subject, copies[0], True, extension.is_current(copies[0]), cure)
    else:
        addin = _addin(
            subject, home / "user", profile.is_installed(home), profile.is_current(home), cure
        )
    yield addin
    if addin.status != "ok":
        return
    if not copies and not profile.is_hooked(home):
        detail = "it isn't set to rebind calls that Excel saved with the add-in's path"
        event = "'Document loading finished' under Tools > Customize > Events"
        cure = f"Clear any macro on {event}. {cure}"
        yield Finding("FAIL", subject, detail, cure)
    yield _call_in_libreoffice(home)


def _call_in_libreoffice(home: Path) -> Finding:
    """It runs on a copy of the profile, since the user's own may be in use."""
    import openpyxl

    cure = "Install LibreOffice's Python support"
    cure += ": sudo apt install python3-uno" if sys.platform == "linux" else ", from its installer."
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder, book = Path(name), openpyxl.Workbook()
        shutil.copytree(home, folder / "profile", ignore=shutil.ignore_patterns(".lock", "backup"))
        book.worksheets[0]["A1"] = _FORMULA
        book.save(folder / "call.xlsx")
        try:
            (saved,) = office.convert(folder / "profile", [folder / "call.xlsx"], folder / "out")
        except InputError as error:
            return Finding("FAIL", "A call in LibreOffice", str(error), "Install LibreOffice Calc.")
        shown = openpyxl.load_workbook(saved, data_only=True).worksheets[0]["A1"].value
    return _result("A call in LibreOffice", shown, cure)
