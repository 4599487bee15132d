"""Turn each shape of formula into what IronCalc runs, once."""

import re
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from hashlib import sha256
from typing import TypeAlias

from xlcalc.workbooks.addresses import MAX_ROWS, Address
from xlcalc.workbooks.evaluation.outcome import Problem, Uncomputable
from xlcalc.workbooks.evaluation.parse.contents import Formula
from xlcalc.workbooks.evaluation.parse.definitions import Definitions, ExcelTable
from xlcalc.workbooks.evaluation.parse.parser import PRECEDENCE, TOO_DEEP, parse
from xlcalc.workbooks.evaluation.parse.shapes import Shape
from xlcalc.workbooks.evaluation.parse.tree import (
    Call,
    Field,
    Lift,
    Measure,
    Node,
    Ref,
    Variable,
    XlcalcCall,
    outer_variables,
)
from xlcalc.workbooks.evaluation.resolve.resolver import Resolver
from xlcalc.workbooks.evaluation.resolve.signatures import GIVE_ARRAYS, MEASURES
from xlcalc.workbooks.evaluation.translate import workarounds
from xlcalc.workbooks.evaluation.translate.library import called_in
from xlcalc.workbooks.evaluation.translate.limitations import doubt_about, formats_numbers
from xlcalc.workbooks.evaluation.translate.patterns import Pattern, pattern_of
from xlcalc.workbooks.evaluation.translate.probes import CallPlan, Probe, call_plans, locator
from xlcalc.workbooks.evaluation.translate.text import fill
from xlcalc.workbooks.evaluation.translate.writer import (
    Staged,
    Writer,
    ironcalc_knows,
    passes_failures_on,
)

MOST_SHAPES = 20_000
"""How many are kept for the next workbook with the same definitions."""
_Key: TypeAlias = tuple[Shape, str, bool, ExcelTable | None]
_DEPTH = 6000  # of Python's stack, for the 256 levels that the parser takes and names within them
_SPREAD = {*PRECEDENCE, *GIVE_ARRAYS, "IF", "IFERROR", "IFNA"}
_BRACKETED = re.compile(r"\s*\([^()]*\)\s*")


@dataclass(eq=False)
class Program:
    """All that is known of a formula apart from its place."""

    text: Pattern = field(default_factory=lambda: pattern_of(["#N/A"]))
    problem: Problem | None = None
    refs: list[Ref] = field(default_factory=list)
    picks_from: set[Ref] = field(default_factory=set)
    """Those of ``refs`` of which it reads only some cells, as INDEX does."""
    hides_errors_of: set[Ref] = field(default_factory=set)
    """Those of ``refs`` whose errors may not reach its result, as in COUNT."""
    may_count_empty_rows: bool = False
    """Whether it makes an array of a whole column, which is cut off past the used rows."""
    fields: list[Field] = field(default_factory=list)
    staged: list[Staged] = field(default_factory=list)
    calls: dict[XlcalcCall, CallPlan] = field(default_factory=dict)
    functions: dict[str, Pattern] = field(default_factory=dict)
    """The LAMBDAs that it calls by name, such as recursive ones, besides the library's."""
    library: set[str] = field(default_factory=set)
    """The names in the library that it, its probes and its ``functions`` call."""
    dynamic_refs: list[tuple[Call, Probe | None]] = field(default_factory=list)
    """Each reference that is computed, with a probe for where it leads, if there can be one."""
    dynamic_subtotal: bool = False
    formats_numbers: bool = False
    """Whether it has a TEXT or its kin whose result depends on the decimal separator."""
    digest: bytes = bytes(sha256().digest_size)
    """It tells the programs of one set of definitions apart."""

    @cached_property
    def moving_refs(self) -> list[Ref]:
        """Those of ``refs`` that depend on the formula's place."""
        return [ref for ref in self.refs if any(ref.moving) or ref.use == "crossing"]

    @cached_property
    def fixed_refs(self) -> list[Ref]:
        """The rest of ``refs``."""
        return [ref for ref in self.refs if ref not in self.moving_refs]


class Compiler:
    """Compiles the formulas of workbooks with one set of definitions."""

    def __init__(self, definitions: Definitions) -> None:
        self._definitions = definitions
        self._programs: dict[_Key, Program] = {}
        self._loaded: set[str] = set()

    def load(self, label: str, work: Callable[[], object]) -> None:
        """Take from disk the programs that some ``work`` compiles, or do it and put them there."""

        def compiled() -> dict[_Key, Program]:
            work()
            return self._programs

        if label not in self._loaded:
            self._loaded.add(label)
            with suppress(RecursionError):  # a formula is too deep to be pickled
                self._programs = self._definitions.cached(label, compiled) | self._programs

    def programs(self, formulas: dict[Address, Formula]) -> dict[Address, Program]:
        """The program of each formula."""
        if self._definitions.tables:
            return {address: self.program(address, f) for address, f in formulas.items()}
        # The cells of a filled range share one Shape object, which is slow to hash.
        seen: dict[tuple[int, str, bool], Program] = {}
        programs = {}
        for address, formula in formulas.items():
            key = id(formula.shape), address[0], formula.area is None
            if key not in seen:
                seen[key] = self.program(address, formula)
            programs[address] = seen[key]
        return programs

    def program(self, address: Address, formula: Formula) -> Program:
        """The program of one formula."""
        if formula.shape is None:
            reason = "It is part of a what-if data table that xlcalc can't compute."
            return Program(
                problem=Problem(reason if formula.area else "Its formula is lost.", False)
            )
        table = next((t for t in self._definitions.tables if t.area.holds(address)), None)
        key = formula.shape, address[0], formula.area is not None, table
        if (program := self._programs.get(key)) is None:
            if len(self._programs) >= MOST_SHAPES:
                self._programs.clear()
            program = self._programs[key] = self._guarded(*key)
            program.digest = sha256(repr(key).encode()).digest()
        return program

    def _guarded(
        self, shape: Shape, sheet: str, is_array: bool, table: ExcelTable | None
    ) -> Program:
        depth = sys.getrecursionlimit()
        sys.setrecursionlimit(max(depth, _DEPTH))
        try:
            return self._compile(shape, sheet, is_array, table)
        except Uncomputable as error:
            return Program(problem=Problem(str(error), False))
        except RecursionError:
            return Program(problem=Problem(TOO_DEEP, False))
        finally:
            sys.setrecursionlimit(depth)

    def _compile(
        self, shape: Shape, sheet: str, is_array: bool, table: ExcelTable | None
    ) -> Program:
        resolver = Resolver(self._definitions, sheet, table, ironcalc_knows)
        written = parse(shape)
        tree = resolver.resolve(written, is_array)
        roots = [tree, *resolver.functions.values()]
        roots += [variable.value for variable in outer_variables(tree) if variable.value]
        nodes = [node for root in roots for node in root.walk()]
        calls = [node for node in nodes if type(node) is Call]
        names = {call.name for call in calls}
        for name in sorted(names):
            if not ironcalc_knows(name):
                raise Uncomputable(f"It calls {name}, an unknown function.")
        doubt = resolver.doubt or doubt_about(calls, self._definitions)
        program = Program()
        _describe_refs(program, nodes)
        program.fields = [node for node in nodes if isinstance(node, Field)]
        snaps_to_zero = (
            isinstance(written, Call)
            and written.name in "+-"
            and not _BRACKETED.fullmatch(shape.text)
        )

        writer = Writer(self._definitions, sheet)
        for name, function in resolver.functions.items():
            program.functions[name] = pattern_of(writer.write(function))
            if writer.staged or any(isinstance(node, XlcalcCall) for node in function.walk()):
                raise Uncomputable("Its recursive LAMBDA holds arrays or xlcalc's functions.")
        text = writer.formula(tree, snaps_to_zero)
        program.text = pattern_of(text if is_array else fill("@({0})", text))
        if any(isinstance(node, XlcalcCall) for node in nodes):
            program.calls = call_plans(writer, roots)
        measured = {arg for call in calls if call.name in MEASURES for arg in call.args}
        for call in calls:
            if call.name in ("OFFSET", "INDIRECT", ":") and call not in measured:
                program.dynamic_refs.append((call, locator(writer, call)))
        program.dynamic_subtotal = "SHOWN" in names
        program.formats_numbers = any(map(formats_numbers, calls))
        program.staged = list(writer.staged.values())
        program.functions |= writer.functions
        program.library = called_in(pattern.text for pattern in _texts(program))
        if doubt := doubt or writer.doubt:
            program.problem = Problem(doubt, True)
        return program


@lru_cache(maxsize=4)
def compiler_for(definitions: Definitions) -> Compiler:
    """A batch of workbooks from one template shares one."""
    return Compiler(definitions)


def _texts(program: Program) -> list[Pattern]:
    """All that IronCalc may be given for a formula."""
    probes = [probe for plan in program.calls.values() for probe in plan.probes()]
    probes += [probe for _, probe in program.dynamic_refs if probe]
    beside = [each.text for each in program.staged] + [each.text for each in probes]
    return [program.text, *program.functions.values(), *beside]


def _describe_refs(program: Program, nodes: list[Node]) -> None:
    """Find a formula's references, and how each is read."""
    distinct: dict[object, Ref] = {}
    refs = {
        node: distinct.setdefault((node.sheet, node.edges, node.moving, node.use), node)
        for node in nodes
        if type(node) is Ref
    }
    program.refs = list(distinct.values())
    picked: set[Node] = set()
    hidden: set[Node] = set()
    for node in nodes:
        if isinstance(node, Call):
            place = workarounds.PICK_FROM.get(node.name, len(node.args))
            picked.update(node.args[place : place + 1])
            for arg in _hiding_errors(node):
                hidden.update(_with_variables(arg))
        program.may_count_empty_rows |= _spreads_a_whole_column(node)
    program.picks_from = {*refs.values()} - {refs[ref] for ref in refs if ref not in picked}
    program.hides_errors_of = {refs[ref] for ref in refs if ref in hidden and ref not in picked}


def _hiding_errors(call: Call) -> tuple[Node, ...]:
    """The arguments in which a call would miss IronCalc's mark of a circular reference."""
    if call.name in workarounds.HIDE_ERRORS and not passes_failures_on(call):
        return call.args
    if call.name in workarounds.CRITERIA or isinstance(call, XlcalcCall):
        return call.args
    return ()


def _with_variables(node: Node) -> Iterator[Node]:
    """A node's parts, and those of the variables that it reads."""
    for root in (node, *outer_variables(node)):
        yield from (root.value if isinstance(root, Variable) and root.value else root).walk()


def _spreads_a_whole_column(node: Node) -> bool:
    if isinstance(node, Measure):
        return bool(node.size) and (node.ref.shape or (0, 0))[0] == MAX_ROWS
    spreads = isinstance(node, Lift) or (type(node) is Call and node.name in _SPREAD)
    return spreads and any(isinstance(c, Ref) and c.use == "clipped" for c in node.children)
