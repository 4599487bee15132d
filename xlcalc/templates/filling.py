"""Fill a template or a user's workbook: once, or for each row of a scenario table."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache, partial
from pathlib import Path
from typing import Any

from xlcalc import templates
from xlcalc.errors import InputError, did_you_mean
from xlcalc.inputs.sites import find_site
from xlcalc.inputs.tables import read_bytes, tables_in
from xlcalc.templates.computing import NOT_STORED, is_portable_design
from xlcalc.templates.declared import arguments_of, check_inputs
from xlcalc.templates.sources import Draft, Sources, rules_for
from xlcalc.templates.sources.draft import upgrade_advice
from xlcalc.templates.sources.first_guess import RECOMMENDED
from xlcalc.workbooks.batch.isolation import run_isolated
from xlcalc.workbooks.batch.paths import SUFFIXES, Claims, check_folder
from xlcalc.workbooks.batch.runner import Task, guard_source
from xlcalc.workbooks.batch.scenarios import Scenario, file_stem, read_scenarios
from xlcalc.workbooks.files import AnyPath, check_writable, read_workbook, write_file
from xlcalc.workbooks.form import Form
from xlcalc.workbooks.logo import Logo, put_logo
from xlcalc.workbooks.package import Package, WorkbookError
from xlcalc.workbooks.parts import copy_kind
from xlcalc.workbooks.properties import template_of
from xlcalc.workbooks.report import Computed, Report
from xlcalc.workbooks.shown import with_shown
from xlcalc.workbooks.unchanged import remember_computed

_TEXT_INPUT = re.compile(r"site|\w+_(source|notes)")
"""These keep what is typed as text, as do the inputs that are declared as free text."""


@dataclass(frozen=True)
class Source:
    """The workbook that a fill starts from."""

    path: Path
    """The file, or for a template the name that it would have."""
    data: bytes
    is_file: bool
    needs_lambdas: bool
    template: str | None
    """The template that it is, or was made from."""

    @classmethod
    def open(cls, template: AnyPath, portable: bool) -> "Source":
        """Build a template by its name, or read a file."""
        path = Path(template)
        if isinstance(template, str) and (name := template.casefold()) in templates.NAMES:
            return cls(Path(f"{name}.xlsx"), templates.build(name, portable), False, False, name)
        if not path.suffix and not os.path.lexists(path):
            raise InputError(
                f'There is no template or file "{template}".'
                f"{did_you_mean(str(template), templates.NAMES)} "
                f"The templates are {', '.join(templates.NAMES)}."
            )
        return cls.read(path, portable)

    @classmethod
    def read(cls, path: Path, portable: bool) -> "Source":
        """Read a file."""
        try:
            data = read_workbook(path)
            made_from, _ = template_of(Package.read(data))
        except WorkbookError as error:
            raise WorkbookError(f"{path}: {error}") from None
        return cls(path, data, True, portable, made_from)

    @property
    def suffix(self) -> str:
        """The ending that the filled workbook's name must have, or Excel won't open it."""
        return self.path.suffix.casefold() if self.path.suffix.casefold() in SUFFIXES else ".xlsx"


@dataclass(frozen=True)
class Filling:
    """What to put in a workbook. Of two values for one input, the later wins."""

    values: list[tuple[str, object]]
    sources: Sources = field(default_factory=Sources)
    logo: Logo | None = None
    other: Source | None = None
    """A workbook whose inputs are taken first."""
    show: tuple[str, ...] = ()
    """Cells to report as outputs."""

    def compute(self, data: bytes, add_lambdas: bool) -> Computed:
        """The filled workbook. This runs in a worker."""
        notes: list[str] = []
        if self.other:
            data, notes = _with_inputs_of(self.other, data)
        computed = replace(self, other=None, show=())._filled(data, add_lambdas)
        report = with_shown(computed, self.show)
        return Computed(replace(report, notes=notes + report.notes), computed.data)

    def _filled(self, data: bytes, add_lambdas: bool) -> Computed:
        if self.logo:
            package = Package.read(data)
            put_logo(package, self.logo)
            data = package.to_bytes()
        form = Form(data)
        template, version = template_of(form.package)
        if unstored := templates.placeholders(template):
            if self != Filling([]):
                raise InputError(f"The {template} workbook has no inputs to fill.")
            outputs = {name: form.held(form.names.outputs[name]) for name in unstored}
            return Computed(Report("", "ok", outputs=outputs, notes=[NOT_STORED]), data)
        is_portable = is_portable_design(form.package)
        if is_portable and version == templates.FORMAT_VERSION:
            return self._by_rules(form, data, add_lambdas=False)
        if template == "design" and (add_lambdas or is_portable):
            return self._rebuilt_as_portable(form)
        return self._by_rules(form, data, add_lambdas)

    def _rebuilt_as_portable(self, old: Form) -> Computed:
        """The portable design has a layout of its own, and only today's can be filled."""
        from xlcalc.templates.upgrading.rebuilding import rebuild

        rebuilt = rebuild(old.package, portable=True)
        copy_kind(old.package, rebuilt.form.package)
        values = [(_input_name(old, typed), value) for typed, value in self.values]
        report, data = replace(self, values=values).compute(rebuilt.form.to_bytes(), False)
        return Computed(rebuilt.added_to(report), data)

    def _by_rules(self, form: Form, data: bytes, add_lambdas: bool) -> Computed:
        draft = self._draft(form)
        _enter(form, draft)
        if draft.after_computing:
            tried = dict(draft.derived)
            draft.after_computing(_trial_outputs(form))
            draft.derived = {n: v for n, v in draft.derived.items() if v is not tried.get(n)}
            _enter(form, draft)
        return _computed(
            form, draft.notes + ([] if draft.template else form.cautions()), add_lambdas
        )

    def _draft(self, form: Form) -> Draft:
        """What the workbook's rules make of the values and the sources."""
        template, version = template_of(form.package)
        inputs = {name.casefold(): area for name, area in form.names.inputs.items()}
        typed = {name.casefold(): value for name, value in self._read(form).items()}
        shapes = {name: area.shape for name, area in inputs.items()}
        held = cache(lambda name: form.held(inputs[name]))
        draft = Draft(template, version, shapes, held, typed, self.sources)
        for rule in rules_for(template, version):
            rule(draft)
        return draft

    def _read(self, form: Form) -> dict[str, Any]:
        """The values as the cells would hold them. A template's labels and notes stay text."""
        template, version = template_of(form.package)
        if template and version < templates.FORMAT_VERSION:
            _refuse_newer_inputs(form, template, version, [name for name, _ in self.values])
        return form.read(self.values, is_text=partial(_is_text, template) if template else None)

    def scenarios(self, data: bytes, table: bytes, name: str) -> tuple[list[Scenario], list[str]]:
        """The rows of a scenario table for a workbook, and notes. This too runs in a worker."""
        form = Form(data)
        self._read(form)  # a slip here would fail every row
        return read_scenarios(list(tables_in(table, name)), form.names)


def other_workbook(path: AnyPath, claims: Claims) -> Source:
    """The workbook that ``--from`` names, which nothing may then overwrite."""
    claims.add(Path(path), "the workbook that the inputs are taken from")
    return Source.read(Path(path), portable=False)


def fill_one(
    source: Source,
    output: AnyPath,
    filling: Filling,
    claims: Claims,
    run: Callable[[Callable[[], Computed]], Computed] = run_isolated,
) -> Report:
    """Fill one workbook and write it."""
    path = Path(output)
    if path.is_dir() or not path.suffix or os.fspath(output).endswith(("/", os.sep)):
        path /= source.path.stem + source.suffix
        if source.is_file:  # only a file that is named outright may replace its source
            claims.add(source.path, "the workbook to fill")
    if path.suffix.casefold() != source.suffix:
        raise InputError(f"Excel wouldn't open {path}. End the name in {source.suffix}.")
    claims.claim(path, "the filled workbook")
    check_writable(path)
    report, data = run(partial(filling.compute, source.data, source.needs_lambdas))
    assert data is not None
    if source.is_file:
        report = guard_source(source.path, path, report)
    write_file(path, data)
    return replace(report, file=str(path))


def plan_scenarios(
    source: Source, table: Path, folder: Path, filling: Filling, claims: Claims
) -> tuple[list[Task | Report], list[str]]:
    """A task for each row of a scenario table, and notes on how the table was read."""
    check_folder(folder)
    read = partial(filling.scenarios, source.data, read_bytes(table), table.name)
    scenarios, notes = run_isolated(read)
    if source.is_file:
        claims.add(source.path, "the workbook to fill")
    tasks: list[Task | Report] = []
    digits = len(str(len(scenarios)))
    for number, scenario in enumerate(scenarios, 1):
        stem = file_stem(scenario.name or f"{source.path.stem}-{number:0{digits}}")
        path = folder / (stem + source.suffix)
        try:
            if scenario.fault:
                raise InputError(scenario.fault)
            own = replace(filling, values=[*filling.values, *scenario.values])
            if scenario.site:
                own = replace(own, sources=own.sources._replace(weather=find_site(scenario.site)))
            claims.claim(path, f"the workbook of {scenario.place}")
        except InputError as error:
            tasks.append(Report(str(path), "failed", f"{scenario.place}: {error}"))
        else:
            compute = partial(own.compute, add_lambdas=source.needs_lambdas)
            tasks.append(Task(str(path), source.data, compute, path, scenario.place))
    return tasks, notes


def compute_entered(form: Form) -> Computed:
    """Compute a template whose inputs have all been entered, with nothing derived from them."""
    check_inputs(template_of(form.package).name, form.newly_entered())
    return _computed(form, [], add_lambdas=False)


def _with_inputs_of(other: Source, data: bytes) -> tuple[bytes, list[str]]:
    """A workbook with the inputs and the logo of another, still to be computed; and notes."""
    from xlcalc.templates.shared_inputs import shared_inputs
    from xlcalc.templates.upgrading.carrying import with_logo_of

    try:
        old = Form(other.data)
        new = Form(with_logo_of(old.book, data))
        values, site, notes = shared_inputs(old, new)
        if other.template == template_of(new.package).name:
            new.enter(values)
            check_inputs(other.template, new.newly_entered())
        else:  # the rules set what the new template needs besides
            takes_weather = bool(new.names.inputs.keys() & {"daily_ghi", "weather"})
            draft = Filling([*values.items()], Sources(site if takes_weather else None))._draft(new)
            _enter(new, draft)
            notes += draft.notes
    except InputError as error:
        raise InputError(f"{other.path}: {error}") from None
    return new.to_bytes(), notes


def _is_text(template: str, name: str) -> bool:
    from xlcalc.templates.kit.inputs import FreeText

    is_free = isinstance(arguments_of(template).get(name.casefold()), FreeText)
    return is_free or bool(_TEXT_INPUT.fullmatch(name))


def _input_name(old: Form, typed: str) -> str:
    """The name of the input at an address, which means another cell in a new layout."""
    if "!" not in typed:
        return typed
    name, _ = old.names.find(typed)
    if name not in old.names.inputs:
        raise InputError(
            f"{typed} is no named input, and the portable design is laid out afresh. Fill it "
            "first, and then set the cell in the new file."
        )
    return name


def _enter(form: Form, draft: Draft) -> None:
    derived = {name: value for name, value in draft.derived.items() if name in draft.shapes}
    form.enter({n: value for n, value in derived.items() if n not in draft.typed} | draft.typed)
    if draft.template:
        check_inputs(draft.template, form.newly_entered())


def _trial_outputs(form: Form) -> dict[str, Any]:
    if is_portable_design(form.package):
        from xlcalc.templates.design.portable.computing import trial_outputs

        form.book.flush()
        return trial_outputs(form.package, RECOMMENDED)
    return form.trial_outputs(RECOMMENDED)


def _computed(form: Form, notes: list[str], add_lambdas: bool) -> Computed:
    if is_portable_design(form.package):
        from xlcalc.templates.design.portable.computing import fill_portable

        form.book.flush()
        computed = fill_portable(form.package, notes)
    else:
        computed = form.compute(notes, add_lambdas)
    has_nothing_to_add = computed.report.status == "ok" and computed.report.notes == notes
    if has_nothing_to_add and template_of(form.package).name:
        remember_computed(form.package)
    return computed


def _refuse_newer_inputs(form: Form, template: str, version: int, names: list[str]) -> None:
    """Say so if a name that an old workbook lacks is an input of its template today."""
    held = {name.casefold() for name in form.names.inputs | form.names.outputs}
    unknown = [name for name in names if name.isidentifier() and name.casefold() not in held]
    if unknown and template in templates.NAMES:
        newest = Form(templates.build(template)).names.inputs
        for name in unknown:
            if name.casefold() in newest:
                raise InputError(f"The workbook has no input {name}. {upgrade_advice(version)}")
