"""The Messages and Checks sheets: why there is no estimate, the cautions, and the sentences."""

from collections.abc import Iterator

from xlcalc.functions.common.checks import MOST_IN_TWILIGHT
from xlcalc.functions.core.arguments import Choice
from xlcalc.functions.design_method import cautions as method
from xlcalc.solar.radiation import TWILIGHT_IRRADIATION
from xlcalc.templates.estimate import cash
from xlcalc.templates.estimate.inputs import RECORDS
from xlcalc.templates.kit import Book, Check, Column, Input, Sheet, add_checks, add_table, styles
from xlcalc.templates.kit.cautions import Caution, add_cautions, literal, plain
from xlcalc.templates.kit.inputs import cautions_of, checks_of
from xlcalc.templates.parts import faces, load, site
from xlcalc.templates.parts.formulas import amount, count, energy, percent, rate
from xlcalc.templates.parts.messages import add_messages_sheet, say

_ON_DETAILS = " on Details"
_OVERSIZED = 5
"""An array that makes more than this many times the year's use is cautioned about."""


def add_messages(book: Book) -> None:
    sheet = add_messages_sheet(book)
    _add_sentences(sheet)
    _add_refusal(sheet, [*_bad_inputs(book), *_missing_inputs()])
    sheet.heading("What the slips are judged by")
    say(sheet, "Price of a kWh bought", "=N(import_price)", "_mean_price", 1)
    say(sheet, "The load", "=_annual_kwh", "_base_kwh", 1)
    say(sheet, "It is metered", "=FALSE", "_metered", 1)
    add_cautions(sheet, [*_of_place(), *_of_home(), *cautions_of(RECORDS.values()), *_of_method()])


def _bad_inputs(book: Book) -> Iterator[tuple[str, str]]:
    """Validation stops a typed slip, but not a pasted one or a cleared cell."""
    for record in RECORDS.values():
        for check in checks_of(book, [record]):
            where = _ON_DETAILS if book.area(record.name).sheet == "Details" else ""
            text = f"{record.name}{where} must be {_expected(record)}."
            yield f"({check.found.removeprefix('=')})<>{check.expected}", literal(text)


def _expected(record: Input) -> str:
    accepts = record.argument.accepts
    if isinstance(record.argument, Choice) or "number" in accepts:
        return accepts
    return f"a number {accepts}".strip() + ", typed with no unit"


def _missing_inputs() -> list[tuple[str, str]]:
    def in_part(name: str) -> tuple[str, str]:
        text = f"{name}{_ON_DETAILS} has only some months. Give all twelve, or clear them."
        return f"AND(COUNT({name})>0,COUNT({name})<ROWS({name}))", literal(text)

    unknown = '"no town is called """&TRIM(site)&""". "&IF(_namesakes_listed="","Check its spelling'
    unknown += ", or type a town nearby that has over 15,000 people. Leave out any street or "
    unknown += 'postcode.","Choose one of that name.")'
    limit = f"_above+(_above<{TWILIGHT_IRRADIATION})*({MOST_IN_TWILIGHT}-_above)"
    too_bright = (
        f"daily_ghi{_ON_DETAILS} is more than reaches the top of the atmosphere in some month. "
        "Check that it is in kWh/m² a day, and that a southern latitude is negative."
    )
    facing = "a face's azimuth must be a compass point such as SE, or degrees from -180 to 180."
    return [
        ("ROWS(monthly_kwh)<>12", '"the months on Details must have twelve rows. Undo the edit."'),
        in_part("daily_ghi"),
        in_part("temperature"),
        ('AND(NOT(_own_place),TRIM(site)="")', '"type a town."'),
        ("AND(NOT(_own_place),NOT(_found))", unknown),
        (f"SUMPRODUCT(--(_daily_ghi>{limit}))>0", literal(too_bright)),
        ('AND(NOT(_all_billed),annual_kwh="")', '"type annual_kwh, or twelve bills on Details."'),
        ("_annual_kwh<=0", '"the bills on Details come to nothing."'),
        ('import_price=""', '"type import_price."'),
        ("NOT(AND(_facings_known))", literal(facing)),
        ('AND(N(array_kw_2)>0,slope_2="")', '"type slope_2 on Details."'),
    ]


def _add_refusal(sheet: Sheet, causes: list[tuple[str, str]]) -> None:
    sheet.heading("Why there is no estimate")
    texts = [f'=IFERROR(IF({when},{text},""),"")' for when, text in causes]
    table = add_table(
        sheet,
        [
            Column("first", "The first so far", '=IF(N({count-1})>0,{first-1},{text})',
                   style=styles.LABEL),
            Column("text", "Cause", texts, style=styles.LABEL),
            Column("count", "Count", '=N({count-1})+IF({text}="",0,1)'),
        ],
    )  # fmt: skip
    first = table.cell("first", table.rows - 1)
    say(sheet, "Refusal", f'=IF({first}="","","No estimate: "&{first})', "_refusal")


def _add_sentences(sheet: Sheet) -> None:
    sheet.heading("Sentences")
    latitude = 'ABS(ROUND(_latitude,1))&IF(_latitude<0,"° S","° N")'
    of_town = 'IF(_station="","from satellites",IF(_station=_town,"from its weather station",'
    of_town += '"from the station "&_station))'
    sun = 'FIXED(SUMPRODUCT(_daily_ghi,_days),0)&" kWh/m² of sun a year"'
    town = f'"Taken as "&_town&", "&{latitude}&": "&{sun}&", "&'
    town += f'IF(_own_ghi,"from your own means on Details",{of_town})&"."'
    own = f'"Your own climate on Details, at "&{latitude}&": "&{sun}&"."'
    say(sheet, "Place", f'=IFERROR(IF(_own_place,{own},{town}),"No town is found.")', "_place")
    others = (
        '"Other places of that name, to pick from the Town cell\'s list: "&_namesakes_listed&"."'
    )
    hint = '"Type any town of over 15,000 people. Add its country or state if need be."'
    say(sheet, "Namesakes", f'=IF(OR(_own_place,_namesakes_listed=""),{hint},{others})', "_others")

    best = f'{count("_best_panels", "panel")}&" of "&1000*panel_kw&" W and "&'
    best += 'IF(_best_kwh>0,"the","no")&" battery, for "&'
    best += f'{amount(cash.price("_best_kw", "_best_kwh"))}&". It meets "&'
    best += f'{percent("_best_fraction", 0)}&" of your use, and its net present value is "&'
    best += f'{amount("_best_value")}&"."'
    edge = 'IF(_best_panels<_most_panels,"",IF(max_array_kw=""," That is the largest array tried: '
    edge += 'type what fits as Largest array."," That is the most that fits."))'
    edge += '&IF(_best_kwh<MAX(_map_batteries),""," No larger battery was tried.")'
    none = 'IF(_most_panels<1,"Not one panel fits in max_array_kw.",'
    none += '"At these prices and costs, no size has a net present value above 0: none earns '
    none += f'more than the discount rate of "&{rate("discount_rate")}&" a year.")'
    own = '"Your own system gains more than any size on the map."&IF(AND(max_array_kw="",'
    own += '_array_kw>MAX(_map_arrays))," To try more, type what fits as Largest array.","")'
    advice = f"=IF(_own_is_best,{own},IF(_best_value>0,{best}&{edge},{none}))"
    say(sheet, "Advice", advice, "_advice", 3)

    bills = 'IF(_all_billed,"from twelve bills",IF(_winter_swing=0,"spread evenly over the months",'
    bills += f'"with January "&{percent("ABS(_winter_swing)", 0)}&'
    bills += 'IF(_winter_swing>0," above"," below")&" the average, going by the climate"))'
    faces = 'IF(N(array_kw_2)>0," The second face on Details adds "&array_kw_2&" kW.","")'
    home = f'="You use "&{energy("_annual_kwh")}&" a year, "&{bills}&"."&{faces}&'
    say(sheet, "Home", home + f'" Your system costs "&{amount("_cost")}&"."', "_home")
    terms = f'" Over "&lifetime_years&" years, prices change by "&{rate("price_growth")}&'
    terms += f'" a year, ageing cuts the saving by "&{rate("degradation")}&", upkeep costs "&'
    terms += f'{rate("upkeep")}&" of the price, and later money is discounted by "&'
    terms += f'{rate("discount_rate")}&". A battery lasts "&battery_life_years&" years."'
    say(sheet, "Assumed", f"=_home&{terms}", "_assumed", 3)


def _of_place() -> list[Caution]:
    return [
        Caution("A namesake", 'AND(NOT(_own_place),_rival<>"")',
                '"The town could also be "&_rival&". Add its state or country to be sure."'),
        plain("Latitude with no climate", "AND(NOT(_own_ghi),NOT(_at_town))",
              "latitude on Details is not the town's, but the sunlight still is. Clear it, or "
              "type your own monthly means."),
        plain("Own means and a town", 'AND(_found,OR(_own_ghi,_own_air),NOT(_own_place))',
              "Your own monthly means on Details are used with the town's other figures. Check "
              "that they are of one place."),
        site.LITTLE_SUNLIGHT,
        plain("Time zone", "AND(COUNT(longitude,time_zone)>0,ABS(AVERAGE(_solar_offsets))>2.5)",
              "time_zone doesn't fit the longitude. Give standard time, with west negative."),
        site.fahrenheit("_temperature", "_warmest"),
        faces.POLEWARD,
    ]  # fmt: skip


def _of_home() -> list[Caution]:
    return [
        plain("Face with no size", 'AND(array_kw_2="",COUNTA(slope_2,azimuth_2)>0)',
              "The second face has a slope or an azimuth but no size, so it is left out."),
        plain("Battery with no array", "AND(_battery_kwh>0,_array_kw=0)",
              "With no array, the battery has nothing to store. The grid never charges it."),
        plain("Array far past the use", f"_year_generated_kwh>{_OVERSIZED}*_annual_kwh",
              f"Your array makes over {_OVERSIZED} times what you use. Check that array_kw is in "
              "kW, not W, and that the use is a year's kWh, not a month's or a sum of money."),
        plain("Advice far past the use",
              f"_best_kw*SUMPRODUCT(_day_per_kw,_days)>{_OVERSIZED}*_annual_kwh",
              f"The best array on the map makes over {_OVERSIZED} times what you use. Check that "
              "the grid would take, and pay for, so much."),
        plain("The largest array tried",
              'AND(max_array_kw="",_advised_kw>=MAX(_map_arrays))',
              "The estimate has not been told how much fits on the roof. Its best array is the "
              "largest that it tried, so a larger one may be better. Type what fits as Largest "
              "array."),
        plain("The largest battery tried", "_advised_kwh>=MAX(_map_batteries)",
              "The best battery is the largest that was tried. Type a larger one as your own, to "
              "see whether it gains more."),
        plain("Too large", 'AND(max_array_kw<>"",_array_kw>max_array_kw)',
              "This array is larger than the most that fits."),
        plain("Export at the import price", "AND(import_price>0,N(export_price)>=import_price)",
              "export_price is not below import_price, so every kWh exported is paid for in full, "
              "even past the whole bill. Check that it is not in cents. Net metering needs the "
              "full design."),
        *load.ON_GRID_CAUTIONS,
    ]  # fmt: skip


def _of_method() -> list[Caution]:
    """Where the thesis's correlations are stretched."""
    low, high = method.FITTED_CLEARNESS
    outside = f"((_clearness<{low})+(_clearness>{high}))"
    share = f"SUMPRODUCT({outside}*_day_per_kw*_days)/SUMPRODUCT(_day_per_kw,_days)"
    return [
        Caution("Clearness", f"SUMPRODUCT({outside})>0",
                f'"The sky\'s clearness is outside the method\'s range of {low} to {high} in "&'
                f'{count(f"SUMPRODUCT({outside})", "month")}&", with "&{percent(share, 0)}&'
                '" of the year\'s output."'),
        plain("Latitude", f"ABS(_latitude)>{method.POLAR_LATITUDE:g}",
              f"The latitude is past {method.POLAR_LATITUDE:g}°, outside the method's range."),
        plain("Storage", f"MAX(_storage_days)>{method.FITTED_STORAGE_DAYS:g}",
              f"The battery holds over {method.FITTED_STORAGE_DAYS:g} days of load in some month, "
              "outside the method's range."),
        plain("Nearly all of the load", f"_year_fraction>{method.NEAR_FULL_SUPPLY}",
              f"The solar fraction is over {method.NEAR_FULL_SUPPLY:.0%}, outside the method's "
              "range. Don't go off the grid on this figure."),
    ]  # fmt: skip


def add_estimate_checks(book: Book) -> None:
    horizontal = "SUMPRODUCT(_hour_above,_hour_k,_hour_durations)/1000"
    used = "SUMPRODUCT(_day_direct+_day_battery/_battery_efficiency,_days)"
    by_factors = cash.present_value("_array_kw", "_battery_kwh", "_saving")
    add_checks(
        book,
        [
            Check("Every input is understood", '=IF(_refusal="",1,0)', 1, 0),
            Check("The hours hold the year's load [kWh]", "=SUMPRODUCT(_day_load,_days)",
                  "=_annual_kwh", 1e-3),
            Check("The hours hold the months' sunlight, as a share",
                  f"={horizontal}/SUM(_daily_ghi)", 1, 0.05),
            Check("The output is used, stored or exported [kWh]", f"={used}+_year_exported_kwh",
                  "=_year_generated_kwh", 1e-3),
            Check("The cash flow's value is that of the map's factors", "=_value",
                  f"={by_factors}", 0.01),
        ],
    )  # fmt: skip
