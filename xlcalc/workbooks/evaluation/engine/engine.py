"""A workbook in IronCalc, where the results of our functions stand in for their calls."""

import math
from collections.abc import Iterable
from itertools import chain, filterfalse

import ironcalc

from xlcalc.functions.core.values import Cell, CellError, Grid
from xlcalc.workbooks.addresses import MAX_COLUMNS, MAX_ROWS, Address, Area
from xlcalc.workbooks.evaluation.engine.calls import NOT_MADE, CallResult, CallSite, Value
from xlcalc.workbooks.evaluation.engine.placer import Placer, spelled
from xlcalc.workbooks.evaluation.parse.contents import Contents
from xlcalc.workbooks.evaluation.parse.tree import Call, Literal, Node, Ref, XlcalcCall
from xlcalc.workbooks.evaluation.translate.compiler import Program
from xlcalc.workbooks.evaluation.translate.library import library_for
from xlcalc.workbooks.evaluation.translate.probes import Probe
from xlcalc.workbooks.evaluation.translate.workarounds import FITTED
from xlcalc.workbooks.evaluation.translate.writer import Staged

STAGE_COLUMNS = 128
"""The widest array that can be given cells of its own."""
MOST_REPLACED = 5000
"""IronCalc keeps every formula that it was ever given, so past this an engine is built afresh."""
_ERRORS = {"#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A", "#SPILL!", "#CALC!"}
_ERRORS |= {NOT_MADE.code}


class Engine:
    """Holds a workbook, and sheets besides for staged arrays, probes and our functions' tables."""

    def __init__(self, contents: Contents, programs: dict[Address, Program]) -> None:
        self._contents, self._programs = contents, programs
        self.placer = Placer(contents)
        self.made: dict[CallSite, CallResult] = {}
        self._model = model = ironcalc.create("xlcalc")
        scratch = contents.definitions.scratch
        model.rename_sheet(0, scratch)
        self._sheets = {scratch: 0}
        for sheet in contents.sheets:
            self._add_sheet(sheet)
        self._free: Address = scratch, 1, 4
        self._singles: Address = scratch, 0, 3
        self._places: dict[tuple[Address, Node | None], Address] = {}
        self._by_text: dict[tuple[type, str], Address] = {}
        self._tables: dict[CallSite, Area] = {}
        self._read: dict[Area, Grid] = {}
        self._read_constants: dict[Area, Grid] = {}
        self._installed: set[Address] = set()
        self._probed: set[Address] = set()
        self._replaced = 0
        self._is_current = False
        self._results: dict[Address, Cell] | None = None
        self._arrays = [address for address, f in contents.formulas.items() if f.area]
        self._extents: dict[Address, Area] = {}
        self._owners: dict[Address, Address] = {}
        self._define_names()
        self.enter(contents.constants)

    @property
    def is_worn(self) -> bool:
        """Whether it holds so many dead formulas that a new one should take its place."""
        return self._replaced > MOST_REPLACED

    def enter(self, constants: dict[Address, Cell]) -> None:
        """Put values in cells. None makes a cell blank."""
        self._read_constants.clear()
        self._enter(constants.items())

    def install(self, formulas: Iterable[Address]) -> None:
        """Have these formulas computed from now on."""
        for address in filterfalse(self._installed.__contains__, formulas):
            self._install(address)

    def install_probes(self, callers: Iterable[Address]) -> None:
        """Have what these formulas' calls need computed from now on."""
        for address in callers:
            if address not in self._probed:
                self._probed.add(address)
                for plan in self._programs[address].calls.values():
                    for probe in plan.probes():
                        self._put(address, probe)

    def reinstall(self, address: Address) -> None:
        """Write a formula and its probes again, since something in their gaps has changed."""
        if address in self._probed:
            self._probed.remove(address)
            self.install_probes([address])
        if address in self._installed:
            self._replaced += 1
            self._install(address)

    def take(self, site: CallSite, made: CallResult) -> bool:
        """Use a call's result from now on. Says if its formula must be installed again."""
        self.made[site] = made
        grid = made.result if isinstance(made.result, list) else [[made.result]]
        rows, columns = len(grid), len(grid[0])
        area = self._tables.get(site)
        if moved := area is None or area.shape != (rows, columns):
            sheet, top, left = self._columns(columns) if rows * columns > 1 else self._single()
            self._tables[site] = Area(sheet, top, left, top + rows - 1, left + columns - 1)
        self._enter(zip(self._tables[site].addresses(), chain.from_iterable(grid), strict=True))
        return moved

    def evaluate(self) -> None:
        """Compute every formula that is installed, unless nothing has changed."""
        if not self._is_current:
            self._read.clear()
            self._results = None
            self._model.evaluate()
            self._is_current = True

    def results(self) -> dict[Address, Cell]:
        """The value of every cell that a formula fills."""
        if self._results is None:
            get, sheets = self._model.get_cell_value, self._sheets
            self._results = {
                a: value
                if (type(value := get(sheets[a[0]], a[1], a[2])) is float and math.isfinite(value))
                or value == ""
                else self.value(a)
                for a in chain(self._programs, self.array_cells())
            }
        return self._results

    def array_cells(self) -> dict[Address, Address]:
        """The cells that array formulas fill, each with its formula."""
        extents = {address: self.extent(address) for address in self._arrays}
        if extents != self._extents:
            self._extents = extents
            self._owners = {cell: a for a, area in extents.items() for cell in area.addresses()}
        return self._owners

    def value(self, address: Address) -> Cell:
        """What a cell holds."""
        sheet, row, column = address
        value: Cell = self._model.get_cell_value(self._sheets[sheet], row, column)
        if type(value) is float:
            return value if math.isfinite(value) else CellError("#NUM!")
        if isinstance(value, str) and value.startswith("#"):
            kind = self._model.get_cell_type(self._sheets[sheet], row, column)
            return CellError(value) if kind == ironcalc.CellType.ErrorValue else value
        return value

    def extent(self, address: Address) -> Area:
        """The cells that a formula fills."""
        formula, (_, row, column) = self._contents.formulas[address], address
        if not (formula.spills and address in self._installed):
            return formula.area or Area(*address, row, column)
        size = self.value(self._places[address, None])
        rows, columns = map(int, size.split()) if isinstance(size, str) else (1, 1)
        return Area(*address, row + rows - 1, column + columns - 1)

    def overflowed(self, address: Address) -> bool:
        """Whether one of a formula's staged arrays had no room."""
        places = (self._places.get((address, each)) for each in self._programs[address].staged)
        return any(place and self.value(place) == CellError("#SPILL!") for place in places)

    def arguments(self, site: CallSite) -> list[Value] | None:
        """What a call is given, by the last evaluation; None if it lies in a branch not taken."""
        address, call = site
        plan = self._programs[address].calls[call]
        if self._argument(address, plan.is_needed) is not True:
            return None
        return [self._argument(address, node) for node in plan.arguments]

    def ask(self, questions: Iterable[tuple[Address, Probe]]) -> list[Value]:
        """The values of further probes."""
        asked = list(questions)
        for address, probe in asked:
            self._put(address, probe)
        self.evaluate()
        return [self._argument(address, probe) for address, probe in asked]

    def _argument(self, address: Address, node: Node) -> Value:
        if isinstance(node, Literal):
            return node.value
        if isinstance(node, XlcalcCall):
            return self.made[address, node].result if (address, node) in self.made else NOT_MADE
        if isinstance(node, Call):
            test = self._argument(address, node.args[0])
            return self._argument(address, node.args[2 - test]) if isinstance(test, bool) else test
        if isinstance(node, Ref):
            area = self.placer.area(node, address)
            if area is None or area.size == 1:
                return CellError("#VALUE!") if area is None else self.value(area[:3])
            return self._grid(area)
        sheet, row, column = place = self._places[address, node]
        head = self.value(place)
        if not node.size or not isinstance(head, float):
            return head
        columns = self.value((sheet, row + 1, column))
        assert isinstance(columns, float)
        return self._grid(
            Area(sheet, row + 2, column, row + 1 + int(head * columns), column), int(columns)
        )

    def _grid(self, area: Area, width: int = 0) -> Grid:
        """An area's values, in rows as wide as it is or of another ``width``."""
        if grid := self._read_constants.get(area) or self._read.get(area):
            return grid
        sheet, get = self._sheets[area.sheet], self._model.get_cell_value
        cells = [
            value if type(value := get(sheet, r, c)) is not str else self.value((area.sheet, r, c))
            for r, c in area.places()
        ]
        width = width or area.shape[1]
        grid = [cells[start : start + width] for start in range(0, len(cells), width)]
        is_constant = all(map(self._contents.constants.__contains__, area.addresses()))
        (self._read_constants if is_constant else self._read)[area] = grid
        return grid

    def _install(self, address: Address) -> None:
        program, formula = self._programs[address], self._contents.formulas[address]
        text = self.placer.text(program.text, address, self._gap)
        sheet, row, column = address
        if formula.area and not formula.spills:
            rows, columns = formula.area.shape
            index, text = self._sheets[sheet], "=" + FITTED.format(text, rows, columns)
            self._model.range_clear_contents(index, *formula.area[1:])
            self._model.set_user_array_formula(index, row, column, columns, rows, text)
            self._is_current = False
        else:
            self._set(address, text)
        if formula.spills and (address, None) not in self._places:
            spill = spelled(Area(*address, row, column)) + "#"
            place = self._places[address, None] = self._single()
            self._set(place, f'@(ROWS({spill})&" "&COLUMNS({spill}))')
        self._installed.add(address)

    def _put(self, address: Address, node: Staged | Probe) -> Address:
        """Give an array or a probe a place, which those of all formulas with its text share."""
        text = self.placer.text(node.text, address, self._gap)
        if (place := self._by_text.get((type(node), text))) is None:
            if isinstance(node, Staged):
                place = self._columns(STAGE_COLUMNS)
            else:
                place = self._columns(1) if node.size else self._single()
            self._by_text[type(node), text] = place
            self._set(place, text)
        self._places[address, node] = place
        return place

    def _gap(self, node: Node, address: Address) -> str:
        if isinstance(node, Staged):
            place = self._put(address, node)
            return spelled(Area(*place, *place[1:])) + "#"
        assert isinstance(node, XlcalcCall)
        if (area := self._tables.get((address, node))) is None:
            return NOT_MADE.code
        # The IF makes a value of a lone cell, since SUM and its kin would skip text in a cell.
        return spelled(area) if area.size > 1 else f"IF(TRUE,{spelled(area)})"

    def _single(self) -> Address:
        """An empty cell."""
        sheet, row, column = self._singles
        self._singles = (sheet, row + 1, column) if row < MAX_ROWS else self._columns(1)
        return self._singles

    def _columns(self, count: int) -> Address:
        """The top of some empty columns."""
        sheet, _, column = self._free
        if column + count > MAX_COLUMNS:
            sheet, column = f"{self._contents.definitions.scratch}{len(self._sheets)}", 1
            self._add_sheet(sheet)
        self._free = sheet, 1, column + count
        return sheet, 1, column

    def _add_sheet(self, name: str) -> None:
        self._model.add_sheet(name)
        self._sheets[name] = len(self._sheets)

    def _set(self, address: Address, formula: str) -> None:
        sheet, row, column = address
        self._model.update_cell_with_formula(self._sheets[sheet], row, column, "=" + formula)
        self._is_current = False

    def _enter(self, values: Iterable[tuple[Address, Cell]]) -> None:
        model, sheets = self._model, self._sheets
        self._is_current = False
        for (name, row, column), value in values:
            sheet = sheets[name]
            if type(value) is float:
                model.update_cell_with_number(sheet, row, column, value)
            elif isinstance(value, bool):
                model.update_cell_with_bool(sheet, row, column, value)
            elif isinstance(value, str):
                model.update_cell_with_text(sheet, row, column, value)
            elif isinstance(value, CellError):
                code = value.code if value.code in _ERRORS else "#VALUE!"
                model.set_user_input(sheet, row, column, code)
            elif value is None:
                model.clear_cell_contents(sheet, row, column)
            else:
                model.update_cell_with_number(sheet, row, column, value)

    def _define_names(self) -> None:
        programs = dict.fromkeys(self._programs.values())
        texts = {name: text for program in programs for name, text in program.functions.items()}
        functions = {
            name: self.placer.text(text, self._free, self._gap) for name, text in texts.items()
        }
        called = {name for program in programs for name in program.library}
        library = library_for(called, self._contents.decimal_commas)
        for name, formula in (library | functions).items():
            self._model.new_defined_name(name, None, formula)
