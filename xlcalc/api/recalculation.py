"""``xlcalc.recalc``: recompute workbooks."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path

from xlcalc.errors import InputError
from xlcalc.workbooks.batch.paths import plan_batch
from xlcalc.workbooks.batch.runner import Task, run_batch
from xlcalc.workbooks.entries import plain_values
from xlcalc.workbooks.files import AnyPath
from xlcalc.workbooks.report import Computed, Report
from xlcalc.workbooks.shown import cells_to_show


def recalc(
    paths: AnyPath | Iterable[AnyPath],
    output: AnyPath | None = None,
    *,
    in_place: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    values: Mapping[str, object] | None = None,
    show: str | Iterable[str] | None = None,
) -> list[Report]:
    """Recompute workbooks and store their results. A bad file fails alone, in its report.

    paths: Workbooks, or folders of them.
    output: The folder to write them in. With neither this nor ``in_place``, nothing is written,
        and the reports list the stored values that are stale.
    in_place: Replace each file.
    jobs: How many to compute at once; by default, one a core.
    scheduler: The address of a Dask scheduler, to compute them on its cluster.
    values: Inputs to set in each workbook, as ``fill`` takes them. Each report then has
        ``inputs`` and ``before``. If nothing is written, it is a what-if.
    show: Cells or ranges, as "Sheet!A1", to add to each report's outputs.
    """
    tasks = plan_recalc(paths, output, in_place, None, plain_values(values), cells_to_show(show))
    return list(run_batch(tasks, jobs, scheduler))


def plan_recalc(
    paths: AnyPath | Iterable[AnyPath],
    output: AnyPath | None,
    in_place: bool,
    records: Mapping[str, Path] | None = None,
    values: Sequence[tuple[str, object]] = (),
    show: Sequence[str] = (),
) -> list[Task | Report]:
    """The tasks of a recomputation. ``records`` names the other files that the run will write."""
    if output is not None and in_place:
        raise InputError("Give an output folder or in_place, not both.")
    folder = None if output is None else Path(output)
    check = folder is None and not in_place
    compute = partial(_recompute, values=list(values), show=tuple(show), check=check)
    return plan_batch(paths, compute, folder, records or {}, in_place=in_place)


def _recompute(
    data: bytes, values: list[tuple[str, object]], show: tuple[str, ...], check: bool
) -> Computed:
    if values:
        from xlcalc.templates.changing import change
        from xlcalc.templates.filling import Filling

        return change(Filling(values, show=show), data, check)
    from xlcalc.templates.computing import recompute_any

    return recompute_any(data, show, check)
