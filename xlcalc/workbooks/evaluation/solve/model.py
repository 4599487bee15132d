"""A workbook that can be computed, given other constants, and computed again."""

import re
from itertools import zip_longest

from xlcalc.functions.core.values import Cell, CellError
from xlcalc.workbooks.addresses import Address
from xlcalc.workbooks.evaluation.engine.calls import CallResult, CallSite, new_results
from xlcalc.workbooks.evaluation.engine.engine import Engine
from xlcalc.workbooks.evaluation.outcome import Evaluation, Problem
from xlcalc.workbooks.evaluation.parse.contents import Contents
from xlcalc.workbooks.evaluation.solve.dependents import Readers
from xlcalc.workbooks.evaluation.solve.graph import Graph
from xlcalc.workbooks.evaluation.solve.order import order_of
from xlcalc.workbooks.evaluation.translate.compiler import Program

MOST_PASSES = 1000
"""How long a chain of our calls may be, where OFFSET or INDIRECT hides their order."""
MOST_STEPS_REUSED = 5
"""A loaded engine computes every formula at every step. With more steps, a new one is quicker."""
CIRCLE = Problem("It is in a circular reference, or depends on one.", False)
_FAILED = Problem("xlcalc can't compute its formula with these values.", False)
_FAILURES = {"#CIRC!": CIRCLE, "#N/IMPL!": _FAILED, "#ERROR!": _FAILED}
"""IronCalc's own errors, which Excel doesn't have."""
_UNSETTLED = Problem("Its calls of xlcalc's functions don't settle: it may be circular.", False)
_LOST_SPILL = "It spilled when it was saved, and now gives #VALUE!, which may be xlcalc's fault."
_DATE = re.compile(
    r"(?i)(?=.*\d)[\d /,-]*(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}[\d /,:-]*"
)
_TEXT_DATE = "It gives #VALUE!, where Excel may read a cell's text as a date. Use DATEVALUE."
_EMPTY_ROWS = "Its result depends on the empty rows of a whole column. Give it the rows in use."
_AS_DISPLAYED = "The workbook rounds each value as it is displayed, and xlcalc doesn't."
_HIDDEN = "Its SUBTOTAL has a computed range, in which xlcalc can't skip hidden rows or subtotals."
_NO_FIELD = "It takes a data type's field that this file doesn't hold for that cell."
_READS_RECORD = "It reads a cell with a data type or a picture, which xlcalc takes for #VALUE!."


class Model:
    """Keeps its engine loaded from one ``solve`` to the next, wherever that is safe."""

    def __init__(self, contents: Contents, programs: dict[Address, Program]) -> None:
        self.contents, self.programs = contents, programs
        self.problems: dict[Address, Problem] = {}
        """The formulas that are listed in their own right."""
        distinct = set(programs.values())
        self._clips = any(ref.use == "clipped" for program in distinct for ref in program.refs)
        self.sheets_read = {ref.sheet for program in distinct for ref in program.refs}
        self._spills = {a: f.area for a, f in contents.formulas.items() if f.spills and f.area}
        self._subtotals = [a for a, program in programs.items() if program.dynamic_subtotal]
        self._callers = [a for a, program in programs.items() if program.calls]
        self._staging = [a for a, program in programs.items() if program.staged]
        self._spreading = [a for a, program in programs.items() if program.may_count_empty_rows]
        self.fields = [(a, field) for a, program in programs.items() for field in program.fields]
        self.engine = Engine(contents, programs)
        self._order = order_of(contents, programs)
        self._text_problems = dict.fromkeys(self._order.circular, CIRCLE)
        self._text_problems |= {a: p.problem for a, p in programs.items() if p.problem}

    @property
    def graph(self) -> Graph:
        """Which cells each formula reads and fills."""
        return Graph(self.contents, self.programs, self.engine)

    def enter(self, constants: dict[Address, Cell]) -> None:
        """Change some constants of a solved model. None makes a cell blank."""
        is_slow = len(self._order.steps) > MOST_STEPS_REUSED
        if is_slow or self.engine.is_worn or not self._spills_fit():
            made, self.engine = self.engine.made, Engine(self.contents, self.programs)
            self.recall(made)
        self._enter(constants)

    def recall(self, made: dict[CallSite, CallResult]) -> None:
        """Start from another engine's calls. Each is made again unless its arguments fit."""
        for (address, call), result in made.items():
            if address in self.programs and call in self.programs[address].calls:
                self.engine.take((address, call), result)

    def _enter(self, constants: dict[Address, Cell]) -> None:
        for address, value in constants.items():
            if value is None:
                self.contents.constants.pop(address, None)
            else:
                self.contents.constants[address] = value
        self.engine.enter(constants)

    def solve(self) -> None:
        """Compute every cell, and find the problems."""
        self.compute()
        for _ in range(2):  # again, if a spill has grown past where whole columns were cut off
            extents = map(self.engine.extent, self._spills)
            grown = [self.contents.extend(area.bottom, area.right) for area in extents]
            if not (self._clips and any(grown)):
                break
            self.engine = Engine(self.contents, self.programs)
            self.compute()
        self.problems = self._workbook_problems() | self._empty_rows_counted() | self.problems
        self._list_failures()
        self._list_records()

    def compute(self) -> None:
        """Compute every cell. Each call is made once its arguments are known.

        IronCalc can only compute all that it holds, so it is given each formula when that is due.
        """
        self.problems = dict(self._text_problems)
        for formulas, callers in self._order.steps:
            self.engine.install(formulas)
            self._make_calls(callers)
        self.engine.install(self.programs)
        # A call is made again if the order was wrong, as when OFFSET leads to another's result.
        for passes in range(1, MOST_PASSES + 1):
            changed = self._make_calls(self._callers)
            # Random numbers change at every pass.
            if not changed or (passes % 10 == 0 and changed <= self.listed().keys()):
                break
        else:
            self.problems |= dict.fromkeys(changed, _UNSETTLED)
        self.engine.evaluate()

    def _make_calls(self, callers: list[Address]) -> set[Address]:
        """Make the calls that have new arguments, and return their formulas."""
        engine, changed, moved = self.engine, set(), set()
        engine.install_probes(callers)
        engine.evaluate()
        # A formula's calls come in turn, since each may take the result of one before it.
        for turn in zip_longest(*([(a, call) for call in self.programs[a].calls] for a in callers)):
            wanted = {site: engine.arguments(site) for site in turn if site}
            for site, result in new_results(wanted, engine.made):
                changed.add(site[0])
                if engine.take(site, result):
                    moved.add(site[0])
        for address in sorted(moved):
            engine.reinstall(address)
        return changed

    def _empty_rows_counted(self) -> dict[Address, Problem]:
        """The formulas that give another result when whole columns are cut off a row later."""
        if not self._spreading:
            return {}
        before = [self.engine.value(address) for address in self._spreading]
        self.engine.placer.margin = 3 - self.engine.placer.margin
        for address in self._spreading:
            self.engine.reinstall(address)
        self.compute()
        pairs = zip(self._spreading, before, strict=True)
        return {a: Problem(_EMPTY_ROWS, True) for a, old in pairs if self.engine.value(a) != old}

    def _list_failures(self) -> None:
        """List the formulas that IronCalc has given up on."""
        engine = self.engine
        failures = {
            cell: _FAILURES[value.code]
            for cell, value in engine.results().items()
            if type(value) is CellError and value.code in _FAILURES
        }
        owners = engine.array_cells() if failures else {}
        for cell, problem in failures.items():
            self.problems.setdefault(owners.get(cell, cell), problem)
        self.problems |= dict.fromkeys(filter(engine.overflowed, self._staging), _FAILED)
        self._list_dates_in_text()
        for address, area in self._spills.items():  # it gives #VALUE! for some that it can't take
            shrunk = engine.extent(address).size == 1 < area.size
            is_ours = bool(self.programs[address].calls)
            if shrunk and not is_ours and engine.value(address) == CellError("#VALUE!"):
                self.problems.setdefault(address, Problem(_LOST_SPILL, True))

    def _list_dates_in_text(self) -> None:
        """In arithmetic, IronCalc doesn't read text such as "5 Mar 2024" as a date."""
        engine, refused = self.engine, CellError("#VALUE!")
        errors = (a for a, v in engine.results().items() if type(v) is CellError and v == refused)
        for address in filter(self.programs.__contains__, errors):
            areas = (engine.placer.area(ref, address) for ref in self.programs[address].refs)
            values = (engine.value(area[:3]) for area in areas if area and area.size == 1)
            if any(isinstance(value, str) and _DATE.fullmatch(value) for value in values):
                self.problems.setdefault(address, Problem(_TEXT_DATE, True))

    def listed(self) -> dict[Address, Problem]:
        """The formulas with problems, and all that depend on them."""
        return self.graph.spread(self.problems)

    def evaluation(self) -> Evaluation:
        """The results of the last ``solve``."""
        engine = self.engine
        result = Evaluation(values=dict(engine.results()), problems=self.listed())
        result.spills = {address: engine.extent(address).shape for address in self._spills}
        owners = engine.array_cells()
        result.problems |= {
            cell: result.problems[owner]
            for cell, owner in owners.items()
            if owner in result.problems
        }
        for address, area in self._spills.items():  # its old cells are in doubt too
            if problem := result.problems.get(address):
                result.problems |= dict.fromkeys(area.addresses(), problem)
        errors = {
            owners.get(a, a) for a, value in result.values.items() if type(value) is CellError
        }
        for address in filter(errors.__contains__, self.programs if errors else ()):
            made = (engine.made.get((address, call)) for call in self.programs[address].calls)
            if message := next(filter(None, (each.refusal for each in made if each)), ""):
                result.refusals[address] = message
        return result

    def _spills_fit(self) -> bool:
        """Whether each spill lies within its stored range, where no constant can be."""
        extent = self.engine.extent
        return all(area.overlap(extent(a)) == extent(a) for a, area in self._spills.items())

    def _list_records(self) -> None:
        """List what needs more of a data type than the fields in the file."""
        placer = self.engine.placer
        if self.contents.records:
            readers = Readers(self.graph.reads(self.programs).items())
            for cell in self.contents.records:
                for reader in readers.take(cell):
                    self.problems.setdefault(reader, Problem(_READS_RECORD, True))
        missing = (a for a, field in self.fields if placer.field(field, a) is None)
        self.problems |= dict.fromkeys(missing, Problem(_NO_FIELD, False))

    def _workbook_problems(self) -> dict[Address, Problem]:
        if self.contents.calculation.precision_as_displayed:
            return dict.fromkeys(self.programs, Problem(_AS_DISPLAYED, True))
        return {
            address: Problem(_HIDDEN, True)
            for address, areas in self.graph.dynamic_areas(self._subtotals).items()
            if any(self.contents.hides_part_of(area, address) for area in areas)
        }
