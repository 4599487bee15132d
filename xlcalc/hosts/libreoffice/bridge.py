"""Carries calls from Basic to the worker, a process in xlcalc's own Python.

This file is copied into LibreOffice and runs in its Python, which may be as old as 3.8 and has
neither numpy nor xlcalc. ``worker.json``, beside it, holds the command that starts the worker.
"""

from __future__ import annotations

import contextlib
import json
import struct
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import Any

import uno
import unohelper
from com.sun.star.bridge import XInstanceProvider
from com.sun.star.lang import XEventListener
from com.sun.star.sheet import XFunctionAccess

NAME = "org.xlcalc.Bridge"
COMMAND_FILE = Path(__file__).with_name("worker.json")
PAUSE = 5.0
"""Seconds before a worker that wouldn't start is tried again: a sheet has many cells."""

# Calc keeps an error value as a NaN with the error's number in its low bits.
ERROR_NUMBERS = {
    "#NUM!": 503,
    "#VALUE!": 519,
    "#NULL!": 521,
    "#REF!": 524,
    "#NAME?": 525,
    "#DIV/0!": 532,
    "#N/A": 32767,
}
ERROR_CODES = {number: code for code, number in ERROR_NUMBERS.items()}
QUIET_NAN = 0x7FF8 << 48


def from_calc(value: Any) -> Any:
    """An argument as the worker reads it."""
    if isinstance(value, tuple):
        return [from_calc(item) for item in value]
    if value != value:
        (bits,) = struct.unpack("<Q", struct.pack("<d", value))
        return {"error": ERROR_CODES.get(bits & 0xFFFF, "#VALUE!")}
    return value


def to_calc(value: Any) -> Any:
    """A result as Basic hands it to Calc, which knows only doubles and text."""
    if isinstance(value, list):
        return tuple(map(to_calc, value))
    if isinstance(value, dict):
        number = ERROR_NUMBERS.get(value["error"], ERROR_NUMBERS["#VALUE!"])
        return struct.unpack("<d", struct.pack("<Q", QUIET_NAN | number))[0]
    if value is None:
        return ""
    return value if isinstance(value, str) else float(value)


class Worker:
    """The worker process. It starts on first use, and ends when LibreOffice closes its pipe."""

    def __init__(self) -> None:
        self.process: Any = None
        self.log: Any = None
        self.fault = ""
        self.retry_at = 0.0

    def ask(self, request: bytes) -> Any:
        """The answer to one request. Raises OSError if a fresh worker gives none either."""
        for _ in range(2):
            if self.process is None:
                self.start()
            try:
                self.process.stdin.write(request)
                self.process.stdin.flush()
                return json.loads(self.process.stdout.readline())
            except (OSError, ValueError):
                self.stop()
        raise OSError(self.fault)

    def start(self) -> None:
        if time.monotonic() < self.retry_at:
            raise OSError(self.fault)
        try:
            self.log = tempfile.TemporaryFile()  # noqa: SIM115
            self.process = subprocess.Popen(
                json.loads(COMMAND_FILE.read_bytes()),
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self.log,
                cwd=Path(__file__).anchor,  # not the workbook's folder
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except (OSError, ValueError) as error:
            self.fault = str(error)
        else:
            # Start-up hooks in the environment may print lines of their own first.
            if any(line.strip() == b"ready" for line in self.process.stdout):
                return
            self.stop()
        self.retry_at = time.monotonic() + PAUSE
        raise OSError(self.fault)

    def stop(self) -> None:
        """End the process, and keep its last words as the fault."""
        process, self.process = self.process, None
        process.kill()
        process.wait()
        for pipe in (process.stdin, process.stdout):
            with contextlib.suppress(OSError):
                pipe.close()
        with self.log:
            self.log.seek(0)
            lines = self.log.read().decode(errors="replace").strip().splitlines()
        self.fault = lines[-1] if lines else "it stopped without a message"


WORKER = Worker()
LOCK = threading.Lock()


class Bridge(unohelper.Base, XFunctionAccess):  # type: ignore[misc]
    """The UNO component that the Basic module calls."""

    def __init__(self, _context: object = None) -> None:
        """LibreOffice's loader hands over its context."""

    def callFunction(self, name: str, arguments: tuple[Any, ...]) -> Any:
        request = json.dumps([name, from_calc(arguments)]).encode() + b"\n"
        try:
            with LOCK:
                return to_calc(WORKER.ask(request))
        except OSError as error:
            if name == "XLCALCWHY":
                return f"xlcalc's Python doesn't run ({error}). Run: xlcalc doctor"
            return to_calc({"error": "#N/A"})


class Session(unohelper.Base, XInstanceProvider, XEventListener):  # type: ignore[misc]
    """LibreOffice's connection to a bridge that runs in a process of its own."""

    def __init__(self) -> None:
        self.ended = threading.Event()

    def serve(self, pipe: str) -> None:
        """Answer on a named pipe until LibreOffice closes it."""
        create = uno.getComponentContext().ServiceManager.createInstance
        acceptor = create("com.sun.star.connection.Acceptor")
        patience = threading.Timer(60, acceptor.stopAccepting)
        patience.start()
        connection = acceptor.accept(f"pipe,name={pipe}")
        patience.cancel()
        acceptor.stopAccepting()
        if connection:
            factory = create("com.sun.star.bridge.BridgeFactory")
            link = factory.createBridge("", "urp", connection, self)
            link.addEventListener(self)
            self.ended.wait()
            link.dispose()  # Waits for UNO's threads, which can crash a process that is exiting.

    def getInstance(self, _name: str) -> Bridge:
        return Bridge()

    def disposing(self, _event: object) -> None:
        self.ended.set()


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Bridge, NAME, (NAME,))

if __name__ == "__main__":
    Session().serve(sys.argv[1])
