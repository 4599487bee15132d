"""``recalc --set``: change a workbook's inputs as a fill does, and say what that changes."""

from dataclasses import replace

from xlcalc.errors import InputError
from xlcalc.functions.core.values import Cell
from xlcalc.templates.computing import evaluate_unless_just_filled
from xlcalc.templates.filling import Filling
from xlcalc.workbooks.addresses import Address, cell_name, describe
from xlcalc.workbooks.book import StoredBook
from xlcalc.workbooks.form import Form
from xlcalc.workbooks.package import Package
from xlcalc.workbooks.properties import template_of
from xlcalc.workbooks.report import Computed, count, same_value
from xlcalc.workbooks.results import recompute
from xlcalc.workbooks.shown import with_shown


def change(filling: Filling, data: bytes, check: bool) -> Computed:
    """The changed workbook, or for a check only its report. This runs in a worker."""
    after = filling.compute(data, add_lambdas=False)
    # Stored results may be stale, and the difference would then be credited to the change.
    before = recompute(data, check=False, compute=evaluate_unless_just_filled)
    before = before._replace(report=with_shown(before, filling.show))
    assert after.data is not None
    old, new = Form(data), Form(after.data)
    names = {typed: old.names.find(typed) for typed, _ in filling.values}
    areas = dict(names.values())
    old_inputs = {name: old.held(area) for name, area in areas.items()}
    new_inputs = {name: new.held(new.names.find(name)[1]) for name in areas}  # it may be rebuilt
    changed = [name for name in areas if not same_value(old_inputs[name], new_inputs[name])]
    notes = [f"{name} had that value already." for name in areas if name not in changed]
    if len(changed) > 1 and template_of(old.package).name != "design":
        for name in changed:
            others = [(typed, value) for typed, value in filling.values if names[typed][0] != name]
            try:
                without = replace(filling, values=others).compute(data, add_lambdas=False)
            except InputError:  # the others are refused without it, so it is used
                continue
            notes += _no_effect([name], without, after)
    elif changed:  # a design's own cautions name any one input that it doesn't use
        notes += _no_effect(changed, before, after)
    report = replace(
        after.report,
        notes=notes + after.report.notes,
        inputs=new_inputs,
        before=old_inputs | before.report.outputs,
    )
    return Computed(report, None if check else after.data)


def _no_effect(names: list[str], without: Computed, after: Computed) -> list[str]:
    """A note, if no output shows what setting some inputs has done."""
    outputs, old_outputs = after.report.outputs, without.report.outputs
    moved = [name for name in outputs if not same_value(outputs[name], old_outputs.get(name))]
    if any(name.casefold() != "cautions" for name in moved):
        return []
    are_set = f"{' and '.join(names)} {'is' if len(names) == 1 else 'are'} set"
    it = "it" if len(names) == 1 else "them"
    old, new = _results(without), _results(after)
    cells = [cell for cell in new | old if not same_value(old.get(cell), new.get(cell))]
    if not cells:
        if after.report.cells:
            return [f"{are_set}, but no result that could be computed changes."]
        return [f"{are_set}, but the workbook doesn't use {it}: no result changes."]
    others = f"{count(len(cells), 'cell')} changed, the first being {describe(cells[0])}"
    if not outputs:
        return [f"{are_set}, and {others}. The workbook names no outputs: choose some by --show."]
    if after.report.cells:
        return [f"{are_set}, and {others}, but none of them is an output."]
    unchanged = "only cautions changes" if moved else "none changes"
    return [f"{are_set}, but the workbook's named outputs don't use {it}: {unchanged}. {others}."]


def _results(computed: Computed) -> dict[Address, Cell]:
    """Every formula's result that can be vouched for."""
    assert computed.data is not None
    book = StoredBook(Package.read(computed.data))
    listed = {(sheet, cell) for sheet, cell, _ in computed.report.cells}
    return {
        (sheet.name, *place): sheet.value(*place)
        for sheet in map(book.sheet, book.package.sheets)
        for place in sheet.places
        if sheet.is_computed(*place) and (sheet.name, cell_name(*place)) not in listed
    }
