"""The encoding of what the commands print."""

import io
import os
import subprocess
import sys

import pytest

from tools.function_reference import reference_page
from xlcalc.cli import encoding


def printed(text, monkeypatch, code_page, chosen):
    monkeypatch.setenv("PYTHONIOENCODING", code_page if chosen else "")
    for name in ("stdout", "stderr"):
        monkeypatch.setattr(sys, name, io.TextIOWrapper(io.BytesIO(), code_page, newline=""))
    encoding.prepare_streams()
    print(text, end="", flush=True)
    return sys.stdout.buffer.getvalue()


def test_a_pipe_gets_utf8_whatever_the_code_page(monkeypatch):
    assert printed("φ° Иван", monkeypatch, "cp1252", chosen=False) == "φ° Иван".encode()


def test_a_chosen_encoding_is_kept_and_what_it_lacks_is_spelled_out(monkeypatch):
    said = printed("φ Δ b₀ ≥ 3° Győr И", monkeypatch, "cp1252", chosen=True)
    assert said.decode("cp1252") == r"phi Delta b0 >= 3° Gyor \u0418"


@pytest.mark.slow
def test_all_the_help_can_be_spelled_out(monkeypatch):
    assert b"\\u" not in printed(reference_page(()), monkeypatch, "cp1252", chosen=True)


def test_a_real_pipe():
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONIOENCODING"}
    command = [sys.executable, "-m", "xlcalc", "functions", "UTILPHI"]
    done = subprocess.run(command, env=environment, capture_output=True, timeout=120, check=True)
    assert "φ" in done.stdout.decode("utf-8")
