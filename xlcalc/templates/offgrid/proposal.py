"""The Proposal sheet: three pages for a client, on supply and cost."""

from dataclasses import replace

from xlcalc.functions.data.appliances import COLUMNS
from xlcalc.templates.kit import (
    Book,
    Chart,
    Column,
    PlacedTable,
    Sheet,
    add_table,
    formatting,
    styles,
)
from xlcalc.templates.offgrid.results import COLOURS
from xlcalc.templates.offgrid.year import SUPPLY, SimulatedYears
from xlcalc.templates.parts.formulas import cells
from xlcalc.templates.parts.messages import say
from xlcalc.templates.parts.proposal import layout, wording
from xlcalc.templates.parts.proposal.figures import (
    counted,
    date,
    decimal,
    energy,
    fixed,
    money,
    rate,
    share,
    size,
    whole,
)
from xlcalc.templates.parts.proposal.layout import PrintedColumn, Tile, field
from xlcalc.templates.parts.proposal.wording import Line, Topic, price_line, when
from xlcalc.templates.parts.proposal.words import add_words, phrase

_PRINTED_APPLIANCES = 16
_SOURCES = [phrase(key) for key in ("from_sun", "from_battery", "from_generator", "not_supplied")]
"""The titles of ``SUPPLY``."""


def add_proposal(
    book: Book, faces: PlacedTable, year: SimulatedYears, appliances: PlacedTable
) -> None:
    """Also adds Words and Wording. Names ``_fortnight_in_words``."""
    text = wording.add_wording_sheet(book)
    sheet = layout.add_proposal_sheet(book, "offgrid_title")
    series = {title: cells(year.months, key) for title, key in zip(_SOURCES, SUPPLY, strict=True)}
    supply = wording.add_chart_data(text, "The supply", wording.month_labels(), series)
    chart = Chart("stacked", "", supply, "label", _SOURCES, y_format="#,##0", colours=COLOURS)
    system = wording.add_lines(text, "The system", _system(wording.face_lines(text, faces)))
    costs = wording.add_lines(text, "The costs", _costs())
    with layout.page(sheet):
        layout.add_tiles(sheet, _supply_headlines())
        layout.add_tiles(sheet, _further_headlines())
        typical = f"IF(_has_generator,{phrase('more_fuel')},{phrase('typical_year_only')})"
        layout.add_paragraph(sheet, f"IF(_all_years,{phrase('may_be_duller')},{typical})", 1)
        layout.add_title(sheet, phrase("supply_chart"))
        layout.add_chart(sheet, chart, 150)
        layout.add_lists(
            sheet, (phrase("your_system"), system, 2), (phrase("what_it_costs"), costs, 4)
        )
    legend = [supply.sheet.reference(supply.title_row, supply.positions[key]) for key in _SOURCES]
    with layout.page(sheet):
        _add_fortnight(sheet, text, year.fortnight, legend)
        layout.add_title(sheet, when("NOT(_metered)", phrase("what_it_powers")))
        layout.add_printed_table(sheet, _add_appliances(text, appliances))
    with layout.page(sheet):
        layout.add_terms(sheet, text, _topics())
    add_words(book, text)


def _supply_headlines() -> list[Tile]:
    """Power cuts are rounded up, so that a rare one never reads as none."""
    by_sun = when("_has_generator", f'"; "&{phrase("by_the_sun", share=share("_year_fraction"))}')
    return [
        Tile(phrase("supplied"), share("_year_supplied", 1), f"{phrase('of_your_use')}&{by_sun}"),
        Tile(phrase("days_short"), counted("ROUNDUP(_year_days_short,0)", "days"),
             phrase("in_average_year")),
        Tile(phrase("hours_short"), counted("ROUNDUP(_year_unmet_hours,0)", "hours"),
             phrase("part_hours")),
    ]  # fmt: skip


def _further_headlines() -> list[Tile]:
    worst = f"IF(_all_years,{phrase('worst_of_years', years='_years')},{phrase('worst_month')})"
    of_all = phrase("worst_month_of_all", share=share("_worst_month_supplied"))
    return [
        Tile(worst, share("IF(_all_years,_year_worst_year_supplied,_worst_month_supplied)", 1),
             f"IF(_all_years,{of_all},{phrase('of_typical_year')})"),
        Tile(phrase("battery_lasts"), phrase("days", n=fixed("_autonomy", 1)),
             phrase("with_no_sun")),
        Tile(phrase("kwh_costs"), money("_lcoe", 2),
             phrase("all_costs_over", years="lifetime_years")),
    ]  # fmt: skip


def _system(faces: list[Line]) -> list[Line]:
    def yearly(amount: str) -> str:
        return when("_has_generator", phrase("a_year", amount=amount))

    none, nominal = phrase("none"), size("_battery_kwh", "kWh")
    units = "ROUND(_battery_kwh/battery_unit_kwh,3)"
    bank = phrase("bank", kwh=nominal, number=units, each=size("battery_unit_kwh", "kWh"))
    return [
        (phrase("solar_panels"), f"IF(_array_kw>0,{wording.array_size()},{none})"),
        *faces,
        (phrase("battery"), f"IF(_battery_kwh=0,{none},IF(MOD({units},1)=0,{bank},{nominal}))"),
        (
            phrase("storage"),
            when("_battery_kwh>0", phrase("usable", kwh=size("_usable_kwh", "kWh"))),
        ),
        wording.inverter_line("_inverter_kw"),
        (phrase("generator"), f"IF(_has_generator,{size('generator_kw', 'kW')},{none})"),
        (phrase("generator_runs"), yearly(counted("ROUND(_year_generator_hours,0)", "hours"))),
        (phrase("fuel"), yearly(phrase("litres", n=whole("_year_fuel_litres")))),
        wording.co2_line("_year_fraction*_year_load_kwh"),
    ]


def _costs() -> list[Line]:
    return [
        price_line("solar_panels", "_array_price"),
        price_line("battery", "_battery_price"),
        price_line("inverter", "_inverter_price"),
        price_line("generator", "_generator_price"),
        price_line("other_costs", "_other_price"),
        (phrase("system_price"), money("_cost")),
        price_line("maintenance_yearly", "upkeep*_cost"),
        price_line("fuel_yearly", "_fuel_cost+_wear_cost"),
        price_line("replacements", "SUM(_cash_renewals)"),
        (phrase("lifetime_cost"), money("_lifetime_cost")),
    ]


def _add_fortnight(sheet: Sheet, text: Sheet, fortnight: PlacedTable, legend: list[str]) -> None:
    text.heading("The worst fortnight")
    year = f"IF(_all_years,INDEX(year_labels,_fortnight_year),{phrase('of_typical_year')})"
    start = say(text, "It starts", f"={date('_fortnight_day', '_fortnight_month', year)}")
    short = phrase("fortnight_short", date=start, kwh=size("SUM(_fortnight_unmet)", "kWh"))
    generated = phrase("generator_gives", kwh=size("SUM(_fortnight_generator)", "kWh"))
    paragraph = wording.add_sentences(text, "Its supply", [
        f"IF(ROUND(SUM(_fortnight_unmet),2)>0,{short},{phrase('fortnight_supplied', date=start)})",
        when("_has_generator", generated),
    ])  # fmt: skip
    say(text, "In all", f"={paragraph}", "_fortnight_in_words")
    supply = Chart("area", "", fortnight, "label", SUPPLY, label_every=24, colours=COLOURS,
                   legend=legend)  # fmt: skip
    charge = replace(supply, series=["charge_kwh"], colours=[formatting.BATTERY], legend=None)
    layout.add_title(sheet, phrase("fortnight"))
    layout.add_paragraph(sheet, "_fortnight_in_words", 2)
    layout.add_chart(sheet, supply, 190)
    layout.add_title(sheet, phrase("battery_charge"))
    layout.add_chart(sheet, charge, 135)


def _add_appliances(text: Sheet, appliances: PlacedTable) -> list[PrintedColumn]:
    """Word the first of the appliances. ``appliances`` has the place of each that is in use."""
    places = appliances.range("place")

    def of(key: str) -> str:
        return f"INDEX(appliances,{{row}}+1,{COLUMNS.index(key) + 1})"

    def worded(key: str, formula: str) -> Column:
        return Column(key, key, f"={when('{row}>0', formula)}", style=styles.LABEL)

    times = wording.window(of)
    whole_window = f'IF({of("from_hour")}&{of("to_hour")}="","24",{phrase("throughout")})'
    text.heading("The appliances")
    table = add_table(
        text,
        [
            worded("appliance", f'IF({of("name")}="",{phrase("appliance")},{of("name")})'),
            worded("window", times),
            worded("times_used", f'IF({{window}}="",{phrase("any_time")},MID({{window}},3,99))'),
            worded("how_many", f'IF({of("count")}="","1",{decimal(of("count"))})'),
            worded("power_each", size(of("watts"), "W")),
            worded("hours_a_day", f'IF({of("hours")}="",{whole_window},{decimal(of("hours"))})'),
            Column("place", "Place", range(1, _PRINTED_APPLIANCES + 1)),
            Column("row", "Row", f"=IF(_metered,0,IFERROR(MATCH({{place}},{places},0),0))"),
        ],
    )
    rest = f"MAX({places})-{_PRINTED_APPLIANCES}"
    more = when(f"AND(NOT(_metered),{rest}>0)", phrase("and_more", n=rest))

    def printed(key: str, width: int, last: str = '""') -> PrintedColumn:
        title = when("NOT(_metered)", phrase(key))
        return field(title, width, [*cells(table, key), last], key == "appliance")

    return [printed("appliance", 3, more), printed("how_many", 2), printed("power_each", 2),
            printed("hours_a_day", 2), printed("times_used", 3)]  # fmt: skip


def _topics() -> list[Topic]:
    years = phrase("weather_years", years="_years", first="MIN(year_labels)",
                   last="MAX(year_labels)", place="_place")  # fmt: skip
    metered, listed = (
        phrase(key, kwh=energy("_annual_kwh")) for key in ("use_metered", "use_listed")
    )
    autonomy = f"IF(min_autonomy_days=1,{phrase('days_one', n='1')},"
    autonomy += f"{phrase('days', n=decimal('min_autonomy_days'))})"
    battery = [
        phrase("battery_depth", share=rate("depth_of_discharge")),
        *wording.battery_sentences(),
        when(
            "AND(N(min_autonomy_days)>0,ROUND(_autonomy,9)>=N(min_autonomy_days))",
            phrase("least_autonomy", days=autonomy),
        ),
    ]
    generator = phrase("generator_rule", start=rate("generator_start"),
                       stop=rate("generator_stop"), price=money("fuel_price", 2))  # fmt: skip
    return [
        Topic("weather", 5, [
            f"IF(_all_years,{years},{wording.weather_source()})",
            when("AND(_darkest_decides,NOT(_has_generator))",
                 phrase("darkest_month", error=share("_darkest_month_error"))),
        ]),
        Topic("your_use", 5, [
            f"IF(_metered,{metered},{listed})",
            phrase("use_daily", kwh=size("_daily_kwh", "kWh")),
            when("N(standby_kw)>0", phrase("use_standby", watts=size("1000*standby_kw", "W"))),
            phrase("use_peak", kw=size("_peak_kw", "kW")),
        ]),
        Topic("solar_panels", 5, wording.array_sentences()),
        Topic("battery", 5, [when("_battery_kwh>0", sentence) for sentence in battery]),
        Topic("generator", 4, [when("_has_generator", generator)]),
        Topic("running_costs", 5, [
            *wording.running_cost_sentences("_inverter_price"),
            phrase("cost_growth", rate=rate("price_growth")),
        ]),
        Topic("todays_money", 4, [wording.discount_sentence()]),
        wording.not_counted("offgrid_left_out", {}),
    ]  # fmt: skip
