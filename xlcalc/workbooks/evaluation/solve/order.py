"""The order in which our functions' calls can be made, and the circles that IronCalc would miss.

Both come from the references in the formulas' text, before anything is computed.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import cache
from itertools import islice
from typing import NamedTuple, TypeAlias, TypeGuard, TypeVar

from xlcalc.workbooks.addresses import Address, Area
from xlcalc.workbooks.evaluation.engine.placer import Placer
from xlcalc.workbooks.evaluation.parse.contents import Contents
from xlcalc.workbooks.evaluation.parse.tree import Ref
from xlcalc.workbooks.evaluation.solve.dependents import FormulaIndex
from xlcalc.workbooks.evaluation.translate.compiler import Program

_T = TypeVar("_T", bound=Hashable)
_Vertex: TypeAlias = Address | Area | Program
"""A formula; a range; or a program, for the fixed references that all its cells share."""
_MOST_IN_AREA = 32
"""A range with more formulas is halved, so that the ranges of a running total share their parts."""


class Step(NamedTuple):
    """Formulas that can be computed now, and those whose calls can then be made."""

    formulas: list[Address]
    callers: list[Address]


class Order(NamedTuple):
    """``steps`` lead up to every call. ``circular`` formulas read themselves, and hide it."""

    steps: list[Step]
    circular: list[Address]


def order_of(contents: Contents, programs: dict[Address, Program]) -> Order:
    """The order of some programs, which must be the compiler's own if ``is_template``."""

    def find() -> Order:
        return _Search(contents, programs).order()

    if not contents.is_template:
        return find()
    arrays = [formula.area for formula in contents.formulas.values() if formula.area]
    places = repr((contents.last_row, contents.last_column, arrays, list(programs)))
    key = places.encode() + b"".join(program.digest for program in programs.values())
    label = "order-part" if contents.all_formulas else "order-whole"
    return contents.definitions.cached(label, find, key)


class _Search:
    def __init__(self, contents: Contents, programs: dict[Address, Program]) -> None:
        self._programs, self._placer = programs, Placer(contents)
        self._index = FormulaIndex(programs, contents.array_cells())
        self._reads: Callable[[_Vertex], list[_Vertex]] = cache(self._find_reads)

    def order(self) -> Order:
        order = Order(self._find_steps(), [])
        roots: list[_Vertex] = [a for a, each in self._programs.items() if each.hides_errors_of]
        for group in components(roots, self._reads):
            if len(group) > 1 or group[0] in self._reads(group[0]):
                order.circular.extend(self._circles(group))
        del self._reads
        return order

    def _find_steps(self) -> list[Step]:
        """Each formula comes as late as it can, since every later step computes it again."""
        callers = {address: None for address, program in self._programs.items() if program.calls}
        roots: list[_Vertex] = [*callers]
        steps: dict[int, Step] = defaultdict(lambda: Step([], []))
        due: dict[_Vertex, int] = {}  # how many steps must have its value
        for group in reversed(list(components(roots, self._reads))):
            left = max([due.get(member, 0) for member in group])
            formulas = list(filter(_is_formula, group))
            steps[left].formulas.extend(formulas)
            if calling := [address for address in formulas if address in callers]:
                left += 1
                steps[left].callers.extend(calling)
            for member in group:
                for vertex in self._reads(member):
                    if due.get(vertex, 0) < left:
                        due[vertex] = left
        return [Step(s.formulas[::-1], s.callers[::-1]) for _, s in sorted(steps.items())[:0:-1]]

    def _circles(self, group: list[_Vertex]) -> Iterator[Address]:
        """A circle doesn't count if it passes through a table that only one cell is picked from."""
        members = set(filter(_is_formula, group))

        def reads(vertex: _Vertex) -> list[_Vertex]:
            if not _is_formula(vertex):
                return self._reads(vertex)
            program = self._programs[vertex]
            whole = (ref for ref in program.refs if ref not in program.picks_from)
            return self._targets(whole, vertex) if vertex in members else []

        roots: list[_Vertex] = [*sorted(members)]
        for circle in map(set, components(roots, reads)):
            for address in members & circle:
                hidden = self._targets(self._programs[address].hides_errors_of, address)
                if circle.intersection(hidden):
                    yield address

    def _find_reads(self, vertex: _Vertex) -> list[_Vertex]:
        if isinstance(vertex, Program):
            return self._targets(vertex.fixed_refs, ("", 1, 1))
        if isinstance(vertex, Area):
            inside = list(islice(self._index.within(vertex), _MOST_IN_AREA + 1))
            return [*dict.fromkeys(inside)] if len(inside) <= _MOST_IN_AREA else [*_halves(vertex)]
        program = self._programs[vertex]
        return [program, *self._targets(program.moving_refs, vertex)]

    def _targets(self, refs: Iterable[Ref], cell: Address) -> list[_Vertex]:
        targets: list[_Vertex] = []
        for ref in refs:
            area = self._placer.area(ref, cell)
            if area and ref.size:
                targets.append(area)
            elif area and (formula := self._index.at(area[:3])):
                targets.append(formula)
        return targets


def _is_formula(vertex: _Vertex) -> TypeGuard[Address]:
    return type(vertex) is tuple


def _halves(area: Area) -> tuple[Area, Area]:
    """An area cut across its longer side, at the roundest row or column in binary."""
    sheet, top, left, bottom, right = area
    first, last = (top, bottom) if bottom - top >= right - left else (left, right)
    low_bits = (first ^ last).bit_length() - 1
    cut = last >> low_bits << low_bits
    if bottom - top >= right - left:
        return Area(sheet, top, left, cut - 1, right), Area(sheet, cut, left, bottom, right)
    return Area(sheet, top, left, bottom, cut - 1), Area(sheet, top, cut, bottom, right)


def components(roots: Iterable[_T], reads: Callable[[_T], Iterable[_T]]) -> Iterator[list[_T]]:
    """Tarjan's strongly connected components: each circle or lone vertex, after all it reads."""
    finished = 1 << 62
    lowest: dict[_T, int] = {}  # the lowest place on ``unfinished`` that a vertex leads to
    unfinished: list[_T] = []
    path: list[tuple[_T, int, Iterator[_T]]] = []

    def enter(vertex: _T) -> None:
        lowest[vertex] = len(unfinished)
        path.append((vertex, len(unfinished), iter(reads(vertex))))
        unfinished.append(vertex)

    for root in roots:
        if root not in lowest:
            enter(root)
        while path:
            vertex, place, children = path[-1]
            for child in children:
                if (low := lowest.get(child)) is None:
                    enter(child)
                    break
                if low < lowest[vertex]:
                    lowest[vertex] = low
            else:
                path.pop()
                if lowest[vertex] == place:
                    group = unfinished[place:]
                    del unfinished[place:]
                    for member in group:
                        lowest[member] = finished
                    yield group
                else:
                    parent = path[-1][0]
                    lowest[parent] = min(lowest[parent], lowest[vertex])
