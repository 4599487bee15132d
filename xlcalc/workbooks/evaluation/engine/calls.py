"""The results of our functions, each kept with the arguments that gave it."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import chain
from typing import Any, NamedTuple, TypeAlias

from xlcalc.functions.catalogue import CATALOGUE
from xlcalc.functions.core.cells import call_together, joining_key
from xlcalc.functions.core.values import Cell, CellError, Grid
from xlcalc.workbooks.addresses import Address
from xlcalc.workbooks.evaluation.engine.regression import regress
from xlcalc.workbooks.evaluation.parse.tree import PivotCall, XlcalcCall
from xlcalc.workbooks.evaluation.resolve.signatures import REGRESSIONS

CallSite: TypeAlias = tuple[Address, XlcalcCall]
"""One call in one cell."""
Value: TypeAlias = Cell | Grid
NOT_MADE = CellError("#N/IMPL!")
"""The result of a call that isn't needed or can't be made. A cell that shows it is listed."""


class CallResult(NamedTuple):
    """A call that has been made."""

    arguments: list[Value] | None
    """None for a call in a branch that isn't taken."""
    result: Value

    def fits(self, arguments: list[Value] | None) -> bool:
        """Whether it was made with these arguments. To Python alone, TRUE would equal 1."""
        if self.arguments != arguments:
            return False
        pairs = zip(self.arguments or (), arguments or (), strict=True)
        return all(
            _types(old) == _types(new) if type(old) is list else type(old) is type(new)
            for old, new in pairs
            if old is not new
        )

    @property
    def refusal(self) -> str:
        """The function's message, unless it only passes on an error that it was given."""
        error = next(_errors(self.result), None)
        return error.message if error and not any(_errors(self.arguments)) else ""


def new_results(
    wanted: dict[CallSite, list[Value] | None], made: dict[CallSite, CallResult]
) -> Iterator[tuple[CallSite, CallResult]]:
    """Make the calls whose arguments have changed, and those of a filled range together.

    A group is always made whole, so that no last digit depends on the workbook before.
    """
    stale = {site for site in wanted if site not in made or not made[site].fits(wanted[site])}
    if not stale:
        return
    groups: dict[Hashable, list[CallSite]] = defaultdict(list)
    for site, arguments in wanted.items():
        function = CATALOGUE.get(site[1].name)
        key = joining_key(function, arguments) if function and arguments else None
        groups[key or site].append(site)
    for sites in groups.values():
        if not stale.isdisjoint(sites):
            results = _results(sites[0][1], [wanted[site] for site in sites])
            for site, result in zip(sites, results, strict=True):
                yield site, CallResult(wanted[site], result)


def _results(call: XlcalcCall, group: list[Any]) -> list[Value]:
    """Only the catalogue's functions come in groups of more than one."""
    if group[0] is None:
        return [NOT_MADE]
    if isinstance(call, PivotCall):
        return [_pivot_figure(call, *group[0])]
    if call.name in REGRESSIONS:
        return [regress(call, group[0])]
    return call_together(CATALOGUE[call.name], group)


def _pivot_figure(call: PivotCall, data_field: Any, cells: Any, *pairs: Any) -> Cell:
    """A probe gives even one value as a grid, if it comes from a reference."""
    name, *items = (v[0][0] if isinstance(v, list) else v for v in (data_field, *pairs))
    figure = call.table.figure(cells if isinstance(cells, list) else [[cells]], name, items)
    return NOT_MADE if figure is None else figure


def _types(grid: Any) -> list[type]:
    return list(map(type, chain.from_iterable(grid)))


def _errors(value: Any) -> Iterator[CellError]:
    if isinstance(value, list):
        for item in value:
            if type(item) is not float:
                yield from _errors(item)
    elif isinstance(value, CellError):
        yield value
