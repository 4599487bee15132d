"""The Wording sheet, where phrases and figures become the lists and paragraphs that are printed.

Every formula here is less its "=".
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from xlcalc.functions.core.arguments import COMPASS
from xlcalc.solar.year import MONTH_NAMES
from xlcalc.templates.kit import Book, Column, PlacedTable, Sheet, add_table, styles
from xlcalc.templates.kit.cautions import literal
from xlcalc.templates.parts.formulas import cells, clock_time, compass_initials
from xlcalc.templates.parts.messages import add_flag, say
from xlcalc.templates.parts.proposal import figures
from xlcalc.templates.parts.proposal.figures import counted, decimal, money, rate, share, size
from xlcalc.templates.parts.proposal.words import phrase

SHOWN = "_figures_shown"
"""False while there are no results, or they are out of date."""
Line = tuple[str, str]
"""A label and its text. It is left out while the text is empty."""


class Lines(NamedTuple):
    """The addresses of a list in which some lines have nothing to say."""

    labels: str
    texts: str
    places: str
    rows: int

    def pick(self, cells: str, place: int) -> str:
        """The label or text of the line that shows in a place, counted from 1."""
        return f'IF(MAX({self.places})<{place},"",INDEX({cells},MATCH({place},{self.places},0)))'


class Topic(NamedTuple):
    """A paragraph of what was assumed: its title's key, its height in lines, and its sentences."""

    title: str
    lines: int
    sentences: Sequence[str]


def when(condition: str, text: str) -> str:
    """Text, or else none."""
    return f'IF({condition},{text},"")'


def in_brackets(condition: str, key: str) -> str:
    """A phrase to add to a title, or else none."""
    return when(condition, f'" ("&{phrase(key)}&")"')


def add_wording_sheet(book: Book, stale: str = "FALSE") -> Sheet:
    """Names ``SHOWN``, ``_notice`` and ``_validity``."""
    purpose = "The client's phrases from Words, with their figures in place."
    sheet = book.sheet("Wording", "The proposal's wording", purpose, (30, 70, *(12,) * 6))
    add_flag(sheet, "Figures are shown", f"=NOT(OR({stale},ISERROR(_year_fraction)))", SHOWN)
    draft = when('_examples<>""', phrase("draft"))
    checked = f"IF(checks_ok,{draft},{phrase('check_fails')})"
    withheld = f"IF({stale},{phrase('out_of_date')},{phrase('no_results')})"
    say(sheet, "Notice", f"=IF({SHOWN},{checked},{withheld})", "_notice")
    dated = f'IF(ISNUMBER(proposal_date),{_date("proposal_date")},proposal_date&"")'
    say(sheet, "Date", f"={dated}", "_date", 1)
    until = phrase("valid_until", date=_date("proposal_date+valid_days"))
    lasts = phrase("valid_for", days=counted("valid_days", "days"))
    valid = when("N(valid_days)>0", f"IF(ISNUMBER(proposal_date),{until},{lasts})")
    say(sheet, "Validity", f"={valid}", "_validity", 1)
    sheet.end_printing()
    figures.add_marks(sheet)
    return sheet


def _date(serial: str) -> str:
    return figures.date(f"DAY({serial})", f"MONTH({serial})", f"YEAR({serial})")


def add_sentences(sheet: Sheet, label: str, sentences: Sequence[str]) -> str:
    """A line for each. Returns a formula for the paragraph that they make."""
    written = (say(sheet, label, f"={sentence}") for sentence in sentences)
    joined = '&" "&'.join(written)
    return f"TRIM({joined})"


def add_lines(sheet: Sheet, title: str, lines: Sequence[Line]) -> Lines:
    """A list, with the place in which each line shows."""
    sheet.heading(title)
    table = add_table(
        sheet,
        [
            Column("label", "Label", [f"={label}" for label, _ in lines], style=styles.LABEL),
            Column("text", "Text", [f"={text}" for _, text in lines], style=styles.LABEL),
            Column("place", "Place", '=N({place-1})+IF({text}="",0,1)'),
        ],
    )
    return Lines(table.range("label"), table.range("text"), table.range("place"), table.rows)


def add_chart_data(
    sheet: Sheet, title: str, labels: Sequence[str], series: dict[str, list[str]],
    shown: str = SHOWN, format: str = "General",
) -> PlacedTable:  # fmt: skip
    """What a chart draws, which is blank unless ``shown``. ``series`` has each column by its title.

    The columns' keys are "label", and then each title.
    """

    def column(key: str, heading: str, formulas: Sequence[str]) -> Column:
        return Column(
            key, heading, [f"={when(shown, formula)}" for formula in formulas], format=format
        )

    sheet.heading(title)
    # LibreOffice would put "Column B" in place of an empty title.
    columns = [column(name, f'=IF({shown},{name}," ")', values) for name, values in series.items()]
    return add_table(sheet, [column("label", "Label", labels), *columns])


def month_labels() -> list[str]:
    """The labels of a chart by month."""
    return [f"INDEX(_client_month_labels,{number})" for number in range(1, 13)]


def window(of: Callable[[str], str]) -> str:
    """A rule's months, days and hours, each after a comma. ``of`` gives a heading's cell."""
    names = ",".join(literal(name[:3]) for name in MONTH_NAMES)

    def label(cell: str, blank: int) -> str:
        number = (
            f'IF({cell}="",{blank},IFERROR({cell}+0,MATCH(LEFT(TRIM({cell}),3),{{{names}}},0)))'
        )
        return f"INDEX(_client_month_labels,{number})"

    first, last, start, end = map(of, ("from_month", "to_month", "from_hour", "to_hour"))
    until = clock_time(f'IF({end}="",24,{end})')
    parts = [
        when(f'{first}&{last}<>""', f'", "&{label(first, 1)}&"–"&{label(last, 12)}'),
        *(when(f'ISNUMBER(SEARCH("{days[:-1]}",{of("days")}))', f'", "&{phrase(days)}')
          for days in ("weekdays", "weekends")),
        when(f'{start}&{end}<>""', f'", "&{clock_time(f"N({start})")}&"–"&{until}'),
    ]  # fmt: skip
    return "&".join(parts)


def price_line(key: str, value: str) -> Line:
    """A sum of money, unless it is 0."""
    return phrase(key), when(f"{value}<>0", money(value))


def array_size() -> str:
    """The array's kW and its panels."""
    panels = counted("_panels", "panels")
    panels = f"IF(_whole_panels,{panels},{phrase('about', amount=panels)})"
    return phrase("array", kw=size("_array_kw", "kW"), panels=panels,
                  watts=size("1000*panel_kw", "W"))  # fmt: skip


def face_lines(sheet: Sheet, faces: PlacedTable) -> list[Line]:
    """The panel's model, and where each face looks."""
    points = ",".join(map(literal, COMPASS))
    letters = compass_initials("{azimuth}")
    named = f"(MATCH({letters},{{{points}}},0)-1)*360/{len(COMPASS)}"
    bearing = f'=IF({{azimuth}}="",0,IFERROR(MOD({{azimuth}}+180,360),{named}))'
    nearest = figures.item("compass_points", "MOD(ROUND({bearing}/45,0),8)+1")
    exact = when("MOD({bearing},45)>0", f'" ("&{decimal("{bearing}", 1)}&"°)"')
    sheet.heading("Where each face looks")
    table = add_table(
        sheet,
        [
            Column("azimuth", "Azimuth", faces.beside("azimuth")),
            Column("direction", "In words", f"={nearest}&{exact}", style=styles.LABEL),
            Column("bearing", "From north", bearing),
        ],
    )
    lines = [(phrase("model"), when("_array_kw>0", 'panel_model&""'))]
    columns = (*(cells(faces, key) for key in ("kw", "slope", "shade")), cells(table, "direction"))
    for number, (kw, slope, shade, direction) in enumerate(zip(*columns, strict=True), 1):
        facing = phrase("facing", direction=direction, slope=f'{decimal(f"N({slope})")}&"°"')
        facing = f'IF(OR(tracking="",tracking="fixed"),{facing},{phrase("tracked")})'
        part = when(f"{kw}<_array_kw", f'{size(kw, "kW")}&", "')
        shaded = when(f"N({shade})>0", f'", "&{phrase("shaded", share=share(shade))}')
        label = f"IF({kw}<_array_kw,{phrase('position_n', n=str(number))},{phrase('position')})"
        lines.append((label, when(f"N({kw})>0", f"{part}&{facing}&{shaded}")))
    return lines


def inverter_line(kw: str) -> Line:
    """The inverter's model and its rating, either of which may be blank."""
    comma = when('inverter_model<>""', '", "')
    return phrase("inverter"), "inverter_model&" + when(f'{kw}<>""', f"{comma}&{size(kw, 'kW')}")


def co2_line(kwh: str) -> Line:
    """The CO₂ of the energy that is replaced, only if a factor is typed."""
    kg = f"{kwh}*N(co2_factor)"
    return phrase("co2_saved"), when(
        f"{kg}>=1", phrase("a_year", amount=f'{figures.whole(kg)}&" kg"')
    )


def weather_source() -> str:
    """Which weather one year is made of. It names no file."""
    hours, means = (phrase(key, place="_place") for key in ("weather_hours", "weather_means"))
    return f"IF(_hourly,{hours},{means})"


def array_sentences() -> list[str]:
    """How the panels are mounted, what is lost, and any factor for CO₂."""
    mounted = f'IF(mounting="roof",{phrase("mounted_roof")},{phrase("mounted_rack")})'
    return [
        f'IF(heat_loss="",{mounted},{phrase("mounted_other", heat_loss=decimal("heat_loss"))})',
        phrase("losses", losses=rate("losses"), efficiency=rate("inverter_efficiency")),
        when("N(co2_factor)>0", phrase("co2_factor", factor=decimal("co2_factor", 3))),
    ]


def battery_sentences() -> list[str]:
    """What the battery loses."""
    draw = phrase("battery_draw", watts=size("1000*battery_standby_kw", "W"))
    return [
        phrase("round_trip", efficiency=rate("battery_efficiency")),
        when("N(battery_standby_kw)>0", draw),
    ]


def running_cost_sentences(inverter_price: str) -> list[str]:
    """Maintenance, and each replacement that falls within the system's life."""

    def replaced(part: str, price: str) -> str:
        sentence = phrase(f"{part}_replaced", years=f"{part}_life_years", amount=money(price))
        return when(f"SUM(_{part}_factors)*{price}>0", sentence)

    return [
        phrase("maintenance", amount=money("upkeep*_cost")),
        replaced("battery", "replacement_share*_battery_price"),
        replaced("inverter", inverter_price),
    ]


def discount_sentence() -> str:
    """The life, and the discount rate."""
    return phrase("discounted", years="lifetime_years", rate=rate("discount_rate"))


def not_counted(always: str, unless_given: dict[str, str]) -> Topic:
    """What is left out. ``unless_given`` has, by key, the test that a thing is."""
    tests = {"no_shade": "SUM(_face_shade,horizon)=0", "no_snow": "SUM(monthly_losses)=0"}
    more = (when(test, f'", "&{phrase(key)}') for key, test in (tests | unless_given).items())
    return Topic("not_counted", 3, ["&".join([phrase(always), *more, '"."'])])
