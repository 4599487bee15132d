"""Put an evaluation's results in a workbook, and report on them."""

from collections.abc import Callable

from xlcalc.functions.core.values import Cell, CellError
from xlcalc.workbooks import stored
from xlcalc.workbooks.addresses import Address, Area, cell_name, describe
from xlcalc.workbooks.book import StoredBook
from xlcalc.workbooks.charts import refresh_charts
from xlcalc.workbooks.evaluation import Evaluation, evaluate
from xlcalc.workbooks.names import read_outputs
from xlcalc.workbooks.package import Package
from xlcalc.workbooks.properties import stamp_version, upgrade_notes
from xlcalc.workbooks.report import Computed, ListedCell, Purpose, Report, count

STALE_TOLERANCE = 1e-9
"""Programs round differently, so a stored number this near the result is not stale."""
MOST_REFUSALS = 5

_LEFT_BEHIND = {
    "pivotTables/": "Pivot tables keep their old figures. Refresh them in Excel.",
    "_xmlsignatures/": "The workbook has changed, so its digital signature no longer holds.",
}


def evaluate_and_store(package: Package, purpose: Purpose) -> Report:
    """Compute a workbook's formulas, and patch in their results."""
    book = StoredBook(package, sharing=True)
    return store_results(book, evaluate(package, book), purpose)


def recompute(
    data: bytes,
    check: bool,
    package: Package | None = None,
    compute: Callable[[Package, Purpose], Report] = evaluate_and_store,
) -> Computed:
    """Recompute a file, which ``package`` may hold unpacked.

    A check lists the stale cells, and gives no bytes.
    """
    package = package or Package.read(data)
    before = dict(package.parts)
    report = compute(package, "check" if check else "recalc")
    if check:
        return Computed(report, None)
    return Computed(report, data if package.parts == before else package.to_bytes())


def store_results(book: StoredBook, evaluation: Evaluation, purpose: Purpose) -> Report:
    """Patch the results into a workbook, charts and all.

    A cell that can't be computed keeps its value, except in a fill, where that value belongs to
    other inputs and ``#N/A`` takes its place.
    """
    package = book.package
    reasons = {address: problem.reason for address, problem in evaluation.problems.items()}
    unknown = {address for address, problem in evaluation.problems.items() if not problem.computed}
    for sheet, row, column in list(unknown):
        if area := book.sheet(sheet).arrays.get((row, column)):
            for address in area.addresses():
                unknown.add(address)
                reasons.setdefault(address, reasons[sheet, row, column])
    values = {a: value for a, value in evaluation.values.items() if a not in unknown}
    if purpose == "fill":
        values |= dict.fromkeys(unknown, CellError("#N/A"))
    vacated = _resize_spills(book, evaluation, unknown) - values.keys()
    stale = _stale(book, values, vacated) if purpose == "check" else {}
    for sheet, row, column in vacated:
        book.sheet(sheet).enter(row, column, None)
    book.store(values)
    outputs, notes = read_outputs(book, reasons), _notes(evaluation)
    notes += upgrade_notes(package)
    if purpose != "check":
        stamp_version(book)
        refresh_charts(book)
        if book.flush() or purpose == "fill":
            kept = _LEFT_BEHIND.items()
            notes += [note for folder, note in kept if any(folder in p for p in package.parts)]
    stale = {address: reason for address, reason in stale.items() if address not in reasons}
    cells = _listed(package, reasons) + _listed(package, stale)
    reason = _summarize(len(unknown), len(reasons) - len(unknown), len(stale))
    return Report("", "partial" if cells else "ok", reason, cells, outputs, notes)


def _resize_spills(book: StoredBook, evaluation: Evaluation, unknown: set[Address]) -> set[Address]:
    """Give each spill its new range, and return the cells of the old ones."""
    old_cells: set[Address] = set()
    for (name, row, column), (rows, columns) in evaluation.spills.items():
        sheet, new = book.sheet(name), Area(name, row, column, row + rows - 1, column + columns - 1)
        old = sheet.arrays.get((row, column), Area(name, row, column, row, column))
        if new != old and (name, row, column) not in unknown:
            old_cells.update(old.addresses())
            sheet.resize_array(new)
    return old_cells


def _stale(
    book: StoredBook, values: dict[Address, Cell], vacated: set[Address]
) -> dict[Address, str]:
    def quoted(value: Cell) -> str:
        if isinstance(value, str):
            return f'"{value[:60]}{"…" * (len(value) > 60)}"'
        return "nothing" if value is None else stored.show(value, 12)

    results = {a: stored.as_stored(v) for a, v in values.items()} | dict.fromkeys(vacated)
    stale = {}
    for address, result in results.items():
        old = book.value(address)
        # Programs differ on whether empty text is stored at all, and LibreOffice stores TRUE as 1.
        alike = (old, result) == (None, "") or (isinstance(result, bool) and old == result)
        if not (alike or stored.same(old, result, STALE_TOLERANCE)):
            stale[address] = f"Stale: it stores {quoted(old)}, and computes to {quoted(result)}."
    return stale


def _listed(package: Package, reasons: dict[Address, str]) -> list[ListedCell]:
    order = {name: position for position, name in enumerate(package.sheets)}
    addresses = sorted(reasons, key=lambda address: (order[address[0]], address))
    return [ListedCell(a[0], cell_name(a[1], a[2]), reasons[a]) for a in addresses]


def _summarize(unknown: int, doubtful: int, stale: int) -> str:
    kinds = {"not computed": unknown, "doubtful": doubtful, "stale": stale}
    return ", ".join(f"{count(number, 'cell')} {kind}" for kind, number in kinds.items() if number)


def _notes(evaluation: Evaluation) -> list[str]:
    """Why our functions gave errors, with each message once."""
    places: dict[str, list[Address]] = {}
    for address, message in evaluation.refusals.items():
        places.setdefault(message, []).append(address)
    notes = list(evaluation.notes)
    for message, (first, *others) in list(places.items())[:MOST_REFUSALS]:
        more = f" and {count(len(others), 'other cell')} show" if others else " shows"
        notes.append(f"{describe(first)}{more} an error: {message}")
    if len(places) > MOST_REFUSALS:
        notes.append(f"Our functions give {count(len(places) - MOST_REFUSALS, 'other error')}.")
    return notes
