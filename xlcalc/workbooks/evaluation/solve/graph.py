"""The cells that can't be vouched for, with all that depends on them."""

from collections.abc import Iterable, Iterator

from xlcalc.workbooks.addresses import MAX_COLUMNS, MAX_ROWS, Address, Area, describe, parse_area
from xlcalc.workbooks.evaluation.engine.calls import Value
from xlcalc.workbooks.evaluation.engine.engine import Engine
from xlcalc.workbooks.evaluation.engine.placer import Placer
from xlcalc.workbooks.evaluation.outcome import Problem
from xlcalc.workbooks.evaluation.parse.contents import Contents
from xlcalc.workbooks.evaluation.parse.tree import Call, Ref
from xlcalc.workbooks.evaluation.solve.dependents import FormulaIndex, Readers
from xlcalc.workbooks.evaluation.translate.compiler import Program, compiler_for


class Graph:
    """Which cells each formula reads and fills, as IronCalc has computed it."""

    def __init__(
        self, contents: Contents, programs: dict[Address, Program], engine: Engine
    ) -> None:
        self._contents, self._programs, self._engine = contents, programs, engine

    def dynamic_areas(self, formulas: Iterable[Address]) -> dict[Address, list[Area]]:
        """Where these formulas' OFFSETs and INDIRECTs lead."""
        calls = [
            (a, call, probe) for a in formulas for call, probe in self._programs[a].dynamic_refs
        ]
        answers = iter(self._engine.ask((address, probe) for address, _, probe in calls if probe))
        areas: dict[Address, list[Area]] = {}
        for address, call, probe in calls:
            found = _located(self._contents, address, call, next(answers) if probe else None)
            areas.setdefault(address, []).extend(found)
        return areas

    def spread(self, problems: dict[Address, Problem]) -> dict[Address, Problem]:
        """The formulas with these problems, and all that depend on them."""
        listed: dict[Address, Problem] = {}
        readers = self._readers(self._programs) if problems else Readers([])
        for computed in (False, True):  # to depend on a cell with no value is the graver
            sources = [a for a, p in problems.items() if p.computed == computed and a not in listed]
            listed |= {address: problems[address] for address in sources}
            for source in sources:
                own = problems[source].reason
                reason = f"It depends on {describe(source)}, which is listed: {own}"
                waiting = [source]
                while waiting:
                    fresh = [r for r in self._take(readers, waiting.pop()) if r not in listed]
                    listed |= dict.fromkeys(fresh, Problem(reason, computed))
                    waiting += fresh
        return listed

    def owners(self) -> dict[Address, Address]:
        """The cells that array formulas fill, or filled when saved, each with its formula."""
        return self._contents.array_cells() | self._engine.array_cells()

    def _take(self, readers: Readers, formula: Address) -> list[Address]:
        stored = self._contents.formulas[formula].area
        if stored is None:
            return readers.take(formula)
        cells = {*stored.addresses(), *self._engine.extent(formula).addresses()}
        return [reader for cell in cells for reader in readers.take(cell)]

    def _readers(self, formulas: Iterable[Address]) -> Readers:
        return Readers(self.reads(formulas).items())

    def reads(self, formulas: Iterable[Address]) -> dict[Address, list[Area]]:
        """The areas that each of some formulas reads now."""
        listed = list(formulas)
        dynamic = self.dynamic_areas(listed)
        return {address: [*self._written(address), *dynamic.get(address, ())] for address in listed}

    def may_read(self, address: Address) -> list[Area]:
        """The areas that a formula could read, whatever the constants are."""
        return _may_read(self._contents, self._programs[address], address)

    def readers_of(self, cells: Iterable[Address], among: Iterable[Address]) -> set[Address]:
        """Those of some formulas that could depend on some cells."""
        readers = Readers((address, self.may_read(address)) for address in among)
        waiting = [reader for cell in cells for reader in readers.take(cell)]
        found = set()
        while waiting:
            found.add(address := waiting.pop())
            waiting += self._take(readers, address)
        return found

    def _written(self, address: Address) -> Iterator[Area]:
        areas = (self._engine.placer.area(ref, address) for ref in self._programs[address].refs)
        return filter(None, areas)


def needed_for(contents: Contents, areas: Iterable[Area]) -> Contents:
    """A workbook without the formulas that some areas can't depend on. Those aren't compiled."""
    formulas, compiler = contents.formulas, compiler_for(contents.definitions)

    def reads(address: Address) -> list[Area]:
        return _may_read(contents, compiler.program(address, formulas[address]), address)

    # A spill may grow into any of the areas.
    spills = [formula.area for formula in formulas.values() if formula.spills and formula.area]
    needed = FormulaIndex(formulas, contents.array_cells()).precedents([*areas, *spills], reads)
    if any(formulas[address].data_table for address in needed):
        return contents
    return contents.variant({a: formula for a, formula in formulas.items() if a in needed}, {})


def _may_read(contents: Contents, program: Program, address: Address) -> list[Area]:
    placer = Placer(contents)
    areas = [area for ref in program.refs if (area := placer.area(ref, address))]
    for call, _ in program.dynamic_refs:
        areas += _around_ends(call, address) or _located(contents, address, call, None)
    return areas


def _around_ends(call: Call, address: Address) -> list[Area]:
    """For a range such as ``A1:INDEX(A1:A9,n)``, the area that it can't leave; else none."""
    ends = [e.args[0] if isinstance(e, Call) and e.name == "INDEX" else e for e in call.args]
    areas = [end.area(*address[1:]) for end in ends if isinstance(end, Ref)]
    if call.name != ":" or len(areas) < len(ends):
        return []
    sheets, tops, lefts, bottoms, rights = zip(*areas, strict=True)
    return [Area(s, min(tops), min(lefts), max(bottoms), max(rights)) for s in set(sheets)]


def _located(contents: Contents, address: Address, call: Call, answer: Value) -> Iterator[Area]:
    """The areas that a probe's answer names; whole sheets, where it can't be told."""
    definitions = contents.definitions
    sheets = {node.sheet for node in call.walk() if isinstance(node, Ref)}
    if (
        any(isinstance(node, Call) and node.name == "INDIRECT" for node in call.walk())
        or not sheets
    ):
        sheets = set(contents.sheets)
    values = [v for row in answer for v in row] if isinstance(answer, list) else [answer]
    if call.name == "INDIRECT" and isinstance(text := values[0], str):
        area = parse_area(text, address[0])
        if area and len(call.args) == 1:
            yield area._replace(sheet=definitions.sheet(area.sheet) or "")
            return
    elif answer is not None and not all(isinstance(value, float) for value in values):
        return  # it is an error, and leads nowhere
    elif len(values) == 4:
        top, left, rows, columns = (int(v) for v in values if isinstance(v, float))
        yield from (Area(s, top, left, top + rows - 1, left + columns - 1) for s in sheets)
        return
    yield from (Area(sheet, 1, 1, MAX_ROWS, MAX_COLUMNS) for sheet in sheets)
