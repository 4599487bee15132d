"""The Messages sheet, where the sentences for the designer are put together."""

from collections.abc import Iterable, Sequence

from xlcalc.templates.kit import Book, Input, Sheet, styles
from xlcalc.templates.kit.cautions import NO_CAUTIONS, Caution, literal, passed_on


def add_messages_sheet(book: Book) -> Sheet:
    """An empty Messages sheet."""
    purpose = "The text that the other sheets show. A blank line has nothing to say."
    return book.sheet("Messages", "Sentences and cautions", purpose, (30, 95, 6))


def say(sheet: Sheet, label: str, formula: str, name: str = "", lines: int = 2) -> str:
    """A line for a formula that gives text. Returns its name, or else its address."""
    sheet.tall(14 * lines)
    return sheet.figure(label, formula, name=name, style=styles.LABEL)


def add_flag(sheet: Sheet, label: str, formula: str, name: str, note: str = "") -> None:
    """A line, on any sheet, for a formula that is TRUE or FALSE."""
    sheet.figure(label, formula, "", note, name=name, format=styles.TRUE_OR_FALSE)


def function_cautions(is_sized: str) -> list[Caution]:
    """What the sizing says is shown only where it is more than what the simulation says."""
    more = f'IF(_why={literal(NO_CAUTIONS)},_size_why,SUBSTITUTE(_size_why,_why,""))'
    is_new = f'AND({is_sized},_size_why<>{literal(NO_CAUTIONS)},SUBSTITUTE(_why,_size_why,"")=_why)'
    return [passed_on("The simulation's", "_why"), Caution("The sizing's own", is_new, more)]


def add_examples(sheet: Sheet, inputs: Iterable[Input], more: dict[str, str]) -> None:
    """Names ``_examples`` and ``_guessed``. ``more`` has a table's test that it is unchanged."""
    examples = more | {
        record.label.lower(): (
            f"AND({record.is_example},{record.example_matters},NOT({record.is_unused}))"
        )
        for record in inputs
        if record.example_matters != "FALSE"
    }
    left = "&".join(f'IF({test},", {words}","")' for words, test in examples.items())
    listed = say(sheet, "Inputs left as examples", f"={left}")
    sentence = '"The proposal is marked as a draft, since these are still examples: "&'
    sentence += f'MID({listed},3,LEN({listed}))&". Type your own, or set examples_confirmed."'
    is_draft = f'AND({listed}<>"",examples_confirmed<>TRUE)'
    say(sheet, "Examples", f'=IF({is_draft},{sentence},"")', "_examples")
    guessed = (
        "OR(ROUND(_array_kw-N(INDEX(first_guess,2)),6)=0,AND(battery_kwh=INDEX(first_guess,3),"
    )
    guessed += "COUNT(INDEX(first_guess,3))>0))"
    say(sheet, "First guess", f'=IF({guessed}," The size is only a first guess: see Sizing.","")',
        "_guessed", 1)  # fmt: skip


def add_why(sheet: Sheet, function: str, arguments: str, when: str = "TRUE", name: str = "") -> str:
    """A line for what ``XLCALCWHY`` says of a call, while the call is in use."""
    call = f'{{=IF({when},XLCALCWHY("{function}",{arguments}),{literal(NO_CAUTIONS)})}}'
    return say(sheet, f"{function} says", call, name, 3)


def refusal(causes: Sequence[tuple[str, str]]) -> str:
    """A formula for why there are no results, or else for empty text.

    Each cause is a formula that may be an error, and the message for it. An error passes from call
    to call, so the first call that fails is the one to explain.
    """
    cause = "".join(f"IF(ISERROR({cells}),{message}," for cells, message in causes)
    cause += "_why" + ")" * len(causes)
    return f'=IF(ISERROR(_year_fraction),"No results: "&{cause},"")'


def add_refusal(sheet: Sheet, causes: Sequence[tuple[str, str]]) -> None:
    """Names ``_refusal``."""
    say(sheet, "Refusal", refusal(causes), "_refusal", 3)


def add_headline(sheet: Sheet, verdict: str) -> None:
    """Names ``_headline``: ``_this_design`` and a formula's verdict on it, unless there is none."""
    caution = 'IF(_cautions="",""," There is a caution: see Results.")'
    answer = f"IF(checks_ok,_this_design&{verdict}&_guessed&{caution},"
    answer += '"A check fails: see the Checks sheet.")'
    say(sheet, "Headline", f'=IF(_refusal="",{answer},_refusal)', "_headline")
