"""Types into a real LibreOffice, as a person does. It runs in a Python that has ``uno``.

Its arguments are the name of LibreOffice's pipe and a JSON file of jobs, which it overwrites with
the results. See ``LibreOffice.type_into``.
"""

import contextlib
import json
import sys
import time
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.lang import DisposedException


def properties(**given):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in given.items())


def connect(pipe):
    """A UNO bridge to LibreOffice."""
    create = uno.getComponentContext().ServiceManager.createInstance
    connector = create("com.sun.star.connection.Connector")
    factory = create("com.sun.star.bridge.BridgeFactory")
    for _ in range(1200):
        with contextlib.suppress(NoConnectException):
            return factory.createBridge("", "urp", connector.connect(f"pipe,name={pipe}"), None)
        time.sleep(0.1)
    raise TimeoutError("LibreOffice didn't start")


def shown(document, sheets):
    """The rows of each sheet, from A1. An error is None, and an empty cell is empty text."""
    rows = {}
    for sheet in document.Sheets:
        if not sheets or sheet.Name in sheets:
            cursor = sheet.createCursor()
            cursor.gotoEndOfUsedArea(False)
            end = cursor.RangeAddress
            rows[sheet.Name] = sheet.getCellRangeByPosition(
                0, 0, end.EndColumn, end.EndRow
            ).DataArray
    return rows


def work(job, desktop, dispatcher):
    # Hidden, since painting a cell computes it, which can hide a fault.
    url = Path(job["file"]).as_uri()
    document = desktop.loadComponentFromURL(url, "_blank", 0, properties(Hidden=True))
    frame, seen = document.CurrentController.Frame, []
    for edits in job["rounds"]:
        for cell, text in edits:
            dispatcher.executeDispatch(frame, ".uno:GoToCell", "", 0, properties(ToPoint=cell))
            if text.startswith(".uno:"):  # a command, such as to insert a row
                dispatcher.executeDispatch(frame, text, "", 0, ())
            else:
                typed = properties(StringName=text)
                dispatcher.executeDispatch(frame, ".uno:EnterString", "", 0, typed)
        seen.append(shown(document, job["sheets"]))
    if job["save"]:
        kind = "calc_pdf_Export" if job["save"].endswith(".pdf") else "Calc MS Excel 2007 XML"
        document.storeToURL(Path(job["save"]).as_uri(), properties(FilterName=kind))
    document.close(True)
    return seen


def main(pipe, file):
    bridge = connect(pipe)
    services = bridge.getInstance("StarOffice.ServiceManager")
    desktop = services.createInstance("com.sun.star.frame.Desktop")
    dispatcher = services.createInstance("com.sun.star.frame.DispatchHelper")
    try:
        results = [work(job, desktop, dispatcher) for job in json.loads(file.read_text())]
        file.write_text(json.dumps(results))
    finally:
        with contextlib.suppress(DisposedException):
            desktop.terminate()
        bridge.dispose()  # Waits for UNO's threads, which can crash a process that is exiting.


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
