"""The proposal's page that sets the options side by side."""

from xlcalc.templates.design.inputs.options import OPTION_ROWS
from xlcalc.templates.design.proposal.summary import FRACTION, payback, with_existing
from xlcalc.templates.kit import Chart, Sheet, formatting, styles
from xlcalc.templates.parts.factors import YEARS
from xlcalc.templates.parts.messages import add_flag, say
from xlcalc.templates.parts.proposal import layout, wording
from xlcalc.templates.parts.proposal.figures import money, share, size
from xlcalc.templates.parts.proposal.layout import PrintedColumn, field
from xlcalc.templates.parts.proposal.wording import SHOWN, Line, when
from xlcalc.templates.parts.proposal.words import phrase

_OPTIONS = range(1, OPTION_ROWS + 1)
_COLOURS = styles.SERIES_COLOURS[:OPTION_ROWS]
_WIDTH = layout.COLUMNS // (OPTION_ROWS + 1)
_SHOWN, _AT_BEST = "_options_shown", "_options_at_best"


def add_options_page(sheet: Sheet, text: Sheet) -> None:
    text.heading("The options")
    add_flag(text, "The page is shown", f"=IF({SHOWN},_has_options,FALSE)", _SHOWN)
    best = 'AND(dispatch="lowest_cost",MAX(_option_kwh)>0)'
    say(text, "They are best cases", f"={wording.in_brackets(best, 'best_case')}", _AT_BEST, 1)
    chart = _chart(text)
    with layout.page(sheet, _SHOWN):
        layout.add_title(sheet, f"{phrase('options')}&{_AT_BEST}")
        layout.add_paragraph(sheet, phrase("options_note"), 2)
        layout.add_paragraph(sheet, when("N(loan_share)>0", phrase("payback_before_loan")), 1)
        layout.add_paragraph(sheet, when("_has_existing", phrase("only_added")), 1)
        layout.add_printed_table(sheet, _fields(), title_lines=2, row_height=21)
        layout.add_title(sheet, f"{phrase('cash_chart', currency='currency')}&{_AT_BEST}")
        layout.add_chart(sheet, chart, 350)
        _add_legend(sheet)


def _add_legend(sheet: Sheet) -> None:
    """The chart's own would have a key for an empty option."""
    width = layout.COLUMNS // OPTION_ROWS
    for number, colour in zip(_OPTIONS, _COLOURS, strict=True):
        is_drawn = f"AND(INDEX(_option_shown,{number}),NOT(_options_stale))"
        key, last = when(is_drawn, f'"▬ "&{_name(number)}'), width * number
        layout.write(sheet, last - width + 1, last, key, 26, bold=True, colour=colour,
                     align="center")  # fmt: skip
    sheet.row += 1


def _name(number: int) -> str:
    name = f"INDEX(_option_names,{number})"
    return f'IF({name}&""="{number}",{phrase("option_n", n=str(number))},{name})'


def _chart(text: Sheet) -> Chart:
    """Blank points would be drawn as 0, so an empty option lies under the first one's line."""
    series = {
        phrase("option_n", n=str(number)): [
            f"INDEX(IF(INDEX(_option_shown,{number}),_option_balance_{number},_option_balance_1),"
            f"{year + 1})"
            for year in YEARS
        ]
        for number in _OPTIONS
    }
    years = [f"MIN({year},lifetime_years)" for year in YEARS]
    fresh = f"AND({_SHOWN},NOT(_options_stale))"
    data = wording.add_chart_data(text, "Their cash flows", years, series, fresh)
    # LibreOffice draws the first series on top, and Excel the last, so it is both.
    drawn = [*series, next(iter(series))]
    return Chart("scatter", "", data, "label", drawn, y_format=formatting.MONEY,
                 colours=_COLOURS, legend=None)  # fmt: skip


def _lines(number: int) -> list[Line]:
    def of(figure: str) -> str:
        return f"INDEX(_option_{figure},{number})"

    def part(figure: str, unit: str) -> str:
        return with_existing(of(figure), of(f"added_{figure}"), unit, size(of(figure), unit))

    return [
        (phrase("solar_panels"), part("kw", "kW")),
        (phrase("battery"), part("kwh", "kWh")),
        (when('COUNTIF(_option_batteries,"?*")>0', phrase("model")), of("batteries")),
        (phrase("system_price"), money(of("prices"))),
        (phrase("first_year_saving"), money(of("savings"))),
        (FRACTION, share(of("fractions"))),
        (phrase("payback"), payback(of("paybacks"))),
        (phrase("gain_over", years="lifetime_years"), money(of("gains"))),
        (phrase("net_present_value"), money(of("values"))),
    ]


def _fields() -> list[PrintedColumn]:
    fields = [field('""', _WIDTH, [label for label, _ in _lines(1)], True)]
    for number in _OPTIONS:
        is_shown, is_stale = (f"INDEX(_option_{flag},{number})" for flag in ("shown", "stale"))
        texts = [f"IF({is_stale},{phrase('option_out_of_date')},{t})" for _, t in _lines(number)]
        fields.append(
            field(when(is_shown, _name(number)), _WIDTH, [when(is_shown, t) for t in texts])
        )
    return fields
