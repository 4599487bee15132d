"""Which of a workbook's slope and sizes are still guesses, which a fill may improve on."""

import math
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from xlcalc.functions.core.values import is_number
from xlcalc.templates.sources.draft import Draft

GUESSED = ("slope", "array_kw", "battery_kwh")
"""The cells of the input ``first_guess``. Each holds the guess, and is blank once it is chosen.

The array's is that of all the faces together.
"""
OTHER_FACES = ("array_kw_2", "array_kw_3", "array_kw_4")
RECOMMENDED = (
    "best_array_kw", "best_battery_kwh",
    "best_panels", "best_panels_2", "best_panels_3", "best_panels_4",
)  # fmt: skip
"""The outputs that a trial computes."""
Chooser: TypeAlias = Callable[[Mapping[str, Any]], tuple[dict[str, float], str]]
"""From a workbook's outputs to the sizes to take, and the words that say why."""


def slope_for(latitude: float) -> float:
    """A slope [°] near the best for the year, and steep enough for rain to clean the array."""
    return float(min(max(5 * round(0.8 * abs(latitude) / 5), 10), 45))


def unchosen(draft: Draft, guesses: Mapping[str, float | None]) -> dict[str, float]:
    """The guesses that the user has not changed, in the sheet or in this fill."""
    return {
        name: guess
        for name, guess in guesses.items()
        if guess is not None and name not in draft.typed and draft.held(name) == guess
    }


def _guessed_sizes(draft: Draft, whole_kw: float | None) -> dict[str, float]:
    """The sizes of the faces in use, while they still add up to the guess."""
    sizes = {name: kw for name in OTHER_FACES if is_number(kw := draft.held(name))}
    sizes = {"array_kw": draft.held("array_kw"), **sizes}
    if whole_kw is None or "array_kw" in draft.typed or not is_number(sizes["array_kw"]):
        return {}
    if any(draft.typed.get(name) for name in OTHER_FACES) or sizes.keys() & draft.typed.keys():
        return {}
    return sizes if math.isclose(sum(sizes.values()), whole_kw) else {}


def guess(draft: Draft, slope_at: Callable[[float], float], choose: Chooser | None) -> None:
    """Suit what the user hasn't chosen to the site, and by ``choose`` to its results."""
    recorded = dict(zip(GUESSED, draft.held("first_guess"), strict=True))
    faces = _guessed_sizes(draft, recorded.pop("array_kw"))
    guesses = unchosen(draft, recorded) | faces
    if "slope" in guesses and draft.sources.weather is not None:
        guesses["slope"] = slope_at(draft.sources.weather.latitude)

    def record() -> None:
        whole = dict(guesses)
        if faces:
            whole["array_kw"] += sum(guesses.get(name, 0) for name in OTHER_FACES)
        draft.derived |= {**guesses, "first_guess": [whole.get(name) for name in GUESSED]}

    def adopt(outputs: Mapping[str, Any]) -> None:
        assert choose
        sizes, reason = choose(outputs)
        for name, size in sizes.items():
            if name in guesses or (faces and name in OTHER_FACES and size):
                guesses[name] = size
        record()
        announce(draft, guesses, reason)

    record()
    if choose and guesses.keys() - {"slope"}:
        draft.after_computing = adopt
    else:
        announce(draft, guesses)


def recommended(outputs: Mapping[str, Any]) -> dict[str, float]:
    """The sizes that a workbook recommends; none if it found no system."""
    best = {name: outputs.get(f"best_{name}") for name in GUESSED[1:]}
    return best if all(map(is_number, best.values())) and best["array_kw"] else {}  # type: ignore[return-value]


def listed(guesses: Mapping[str, float]) -> str:
    """Names and values, for a note."""
    return ", ".join(f"{name} {value:g}" for name, value in guesses.items())


def announce(draft: Draft, guesses: Mapping[str, float], reason: str = "") -> None:
    """Say which inputs have been changed."""
    names = (name for name in ("slope", "array_kw", *OTHER_FACES, "battery_kwh") if name in guesses)
    if changed := {name: guesses[name] for name in names if guesses[name] != draft.held(name)}:
        draft.notes.append(
            f"As a first guess, xlcalc has set {listed(changed)}{reason}. See the Sizing sheet."
        )
