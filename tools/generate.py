"""Rewrite the files that are made from the code: two references, and workbook_templates/."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

import xlcalc
from tools.function_reference import reference_page
from tools.input_reference import inputs_page
from xlcalc.hosts.portable import portable_functions
from xlcalc.templates import NAMES

ROOT = Path(__file__).resolve().parents[1]
WORKBOOKS = {f"{name}.xlsx": (name, False) for name in NAMES}
WORKBOOKS |= {f"{name}_portable.xlsx": (name, True) for name in ("design", "sample", "selfcheck")}


def pages() -> dict[str, str]:
    """The text of each page under docs/ that is made from the code."""
    return {"functions.md": reference_page(portable_functions()), "inputs.md": inputs_page()}


if __name__ == "__main__":
    for file, text in pages().items():
        (ROOT / "docs" / file).write_text(text, "utf-8", newline="\n")
    for file, (name, portable) in WORKBOOKS.items():
        report = xlcalc.fill(name, ROOT / "workbook_templates" / file, portable=portable)
        print(f"{file}: {report.status}")
