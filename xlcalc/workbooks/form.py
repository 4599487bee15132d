"""Fill a workbook: enter values in its inputs, then compute and store its results."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cache, partial
from typing import Any

from xlcalc.errors import InputError, KindError
from xlcalc.functions.core.values import Cell, CellError, quoted
from xlcalc.workbooks import portable
from xlcalc.workbooks.addresses import Address, Area, describe, quote_sheet
from xlcalc.workbooks.book import StoredBook
from xlcalc.workbooks.entries import Typed, cells_for, holds_dates
from xlcalc.workbooks.evaluation import Evaluation, evaluate
from xlcalc.workbooks.names import Names, shaped
from xlcalc.workbooks.package import Package, serialize_xml, workbook_section
from xlcalc.workbooks.report import Computed
from xlcalc.workbooks.results import store_results
from xlcalc.workbooks.validation import broken_rule


class Form:
    """A workbook whose inputs are being set."""

    def __init__(self, data: bytes) -> None:
        self._data, self.package = data, Package.read(data)
        self._before = self.package.copy()
        self.book = StoredBook(self.package)
        self.names = Names.of(self.book)
        self._entered: dict[str, Area] = {}
        self._unasked: list[Area] = []
        self._now_text: dict[str, Cell] = {}

    def held(self, area: Area) -> Any:
        """What some cells hold: one value, a list, or a list of rows."""
        return shaped(area, [cell for row in self.book.rows(area) for cell in row])

    def read(
        self, given: Iterable[tuple[str, object]], is_text: Callable[[str], object] | None = None
    ) -> dict[str, Any]:
        """Values as the cells would hold them, under the inputs' own names. The last one wins.

        ``is_text`` tells by its name an input that keeps what is typed, such as 0042, as text.
        """
        values: dict[str, Any] = {}
        for typed, value in given:
            name, area = self.names.find(typed)
            first = area.sheet, area.top, area.left
            if (
                isinstance(value, Typed)
                and is_text
                and is_text(name)
                and not holds_dates(self.book, first)
            ):
                value = Typed("'" + value.text.strip().removeprefix("'"))
            values.pop(name, None)
            values[name] = shaped(area, cells_for(self.book, name, area, value))
        return values

    def enter(self, values: Mapping[str, object]) -> None:
        """Put values in the inputs that they name. Text stays text."""
        for typed, value in values.items():
            name, area = self.names.find(typed)
            sheet = self.book.sheet(area.sheet)
            cells = cells_for(self.book, name, area, [value] if isinstance(value, str) else value)
            pairs = zip(area.places(), cells, strict=True)
            in_file = sheet.places
            entries = {place: cell for place, cell in pairs if cell is not None or place in in_file}
            added = sheet.add_rows(entries)
            for (row, column), cell in entries.items():
                if (row, column) in added:
                    continue
                if isinstance(cell, str) and isinstance(sheet.value(row, column), float):
                    self._now_text.setdefault(name, cell)
                if (formula := sheet.logical_formula(row, column)) is not None:
                    # The formula stays, since the workbook's chain of calculation may list it.
                    if not isinstance(cell, bool):
                        raise InputError(f"{name} is {quoted(cell)}. Give TRUE or FALSE.")
                    formula.text = f"{str(cell).upper()}()"
                    sheet.changed.add((row, column))
                sheet.enter(row, column, cell)
            self._entered[name] = area
            self._unasked.append(area)

    def widen(self, name: str, columns: int) -> None:
        """Make an input's name stand for this many columns."""
        area = self.names.inputs[name]
        area = self.names.inputs[name] = area._replace(right=area.left + columns - 1)
        cells = re.sub(r"([A-Z]+)(\d+)", r"$\1$\2", area.a1)
        root = self.package.xml(self.package.workbook_path)
        for defined in root.iterfind(f"{{*}}definedNames/{{*}}definedName[@name='{name}']"):
            defined.text = f"{quote_sheet(area.sheet)}!{cells}"
        self.package.parts[self.package.workbook_path] = serialize_xml(root)

    def newly_entered(self) -> dict[str, Any]:
        """What each named input holds, if any of its cells has been set since this was asked."""
        areas, self._unasked = self._unasked, []
        inputs = self.names.inputs.items()
        return {name: self.held(area) for name, area in inputs if any(map(area.overlap, areas))}

    def cautions(self) -> list[str]:
        """What looks wrong in the entered values, from what the workbook itself shows."""
        notes = [
            f"{name} held a number, and now holds {quoted(text)}. Sums skip text."
            for name, text in self._now_text.items()
            if not name.casefold().startswith(("azimuth", "month"))  # these take words
        ]
        for name, area in self._entered.items():
            if rule := broken_rule(self.book, area):
                notes.append(
                    f"{name} breaks the workbook's data validation, which asks for {rule}."
                )
        return notes

    def to_bytes(self) -> bytes:
        """The workbook with what has been entered, and with its results as they were."""
        self.book.flush()
        return self.package.to_bytes()

    def trial_outputs(self, names: Iterable[str]) -> dict[str, Cell]:
        """What ``compute`` would give for those of some one-cell outputs that the workbook has."""
        areas = {name: self.names.outputs[name] for name in names if name in self.names.outputs}
        evaluation = evaluate(self.package, self.book, areas.values())
        cells = {name: area[:3] for name, area in areas.items()}
        return {n: evaluation.values[c] for n, c in cells.items() if c not in evaluation.problems}

    def compute(self, notes: list[str], make_portable: bool) -> Computed:
        """The filled workbook. Raises InputError if a function refuses what has been entered."""
        if make_portable:
            self.book.flush()
            portable.add_lambdas(self.package)
        evaluation = evaluate(self.package, self.book)
        if self._entered:
            self._refuse_bad_values(evaluation)
        report = store_results(self.book, evaluation, "fill")
        if report.cells:
            _calculate_on_opening(self.package)
        data = self._data if self.package.parts == self._before.parts else self.package.to_bytes()
        return Computed(replace(report, notes=notes + report.notes), data)

    def _refuse_bad_values(self, evaluation: Evaluation) -> None:
        """An error that the workbook had before is not blamed on the entered values."""
        if not (evaluation.refusals or _errors(evaluation)):
            return
        self.book.flush()
        before = cache(partial(_explained, self._before))
        entered = {name.casefold() for name in self._entered}
        for address, message in _explained(self.package, evaluation).refusals.items():
            if (
                message.split()[0].casefold() in entered
                or before().refusals.get(address) != message
            ):
                raise InputError(f"{message} (It is refused in {describe(address)}.)")
        if self._now_text:
            for address, code in _errors(evaluation).items():
                if code == "#VALUE!" and address not in _errors(before()):
                    texts = " and ".join(f"{n} is {quoted(t)}" for n, t in self._now_text.items())
                    raise KindError(
                        f"{texts}, and {describe(address)} gives #VALUE!. Give a number."
                    )


def _errors(evaluation: Evaluation) -> dict[Address, str]:
    return {a: value.code for a, value in evaluation.values.items() if isinstance(value, CellError)}


def _explained(package: Package, evaluation: Evaluation | None = None) -> Evaluation:
    """An evaluation with our functions' refusals. A LAMBDA gives none, so Python is asked."""
    if plain := portable.without_lambdas(package):
        return evaluate(plain)
    return evaluation or evaluate(package)


def _calculate_on_opening(package: Package) -> None:
    """Have Excel compute the cells that we couldn't, since it trusts stored values otherwise."""
    root = package.xml(package.workbook_path)
    settings = workbook_section(root, "calcPr")
    if settings.get("fullCalcOnLoad") not in ("1", "true"):
        settings.set("fullCalcOnLoad", "1")
        package.parts[package.workbook_path] = serialize_xml(root)
