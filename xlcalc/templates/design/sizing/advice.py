"""Sizing's advice in words, and its cautions."""

from xlcalc.functions.simulation.rivals import NO_CEILING
from xlcalc.templates.design.sizing.roof import FACES, array_fits
from xlcalc.templates.design.staleness import CURE, unless_stale
from xlcalc.templates.kit import Sheet
from xlcalc.templates.kit.cautions import Caution, literal
from xlcalc.templates.parts.faces import SUFFIXES
from xlcalc.templates.parts.formulas import amount, count, percent, sizes
from xlcalc.templates.parts.messages import add_flag, say

_OUTDATED = literal(f"Out of date, since an input has changed. {CURE}")
_DARKEST_DECIDES = 0.9
"""From this target up, the size is set by the darkest month."""


def at_best(label: str, when: str = "_best_case") -> str:
    """A formula for a figure's label, which says when the figure rests on ``lowest_cost``."""
    return f'="{label}"&IF({when},", at best","")'


def add_advice(sheet: Sheet) -> None:
    """Lines for Messages. Names ``_best_design``, ``_best_to_type`` and ``_cheapest_design``."""
    sheet.heading("Advice")
    add_flag(sheet, "The battery knows the future", '=dispatch="lowest_cost"', "_foresight")
    add_flag(sheet, "This design is a best case", "=AND(_foresight,_simulated_kwh>0)", "_best_case")
    add_flag(sheet, "The recommended one is", "=AND(_foresight,_kept_kwh+_best_added_kwh>0)",
             "_advice_best_case")  # fmt: skip
    _add_limits_of_search(sheet)
    _add_best(sheet)
    _add_to_type(sheet)
    _add_cheapest(sheet)


def _add_limits_of_search(sheet: Sheet) -> None:
    at_most = "=AND(_best_value>0,_best_panels>=_most_panels,_most_panels>0)"
    add_flag(sheet, "It has the most panels tried", at_most, "_best_at_most")
    array = '"Sizing has not been told how much fits on the roof. Its best array, "&'
    array += 'ROUND(_best_kw,2)&" kW, is the largest that it tried, so a larger one may be better. '
    array += "Type what fits in max_array_kw, or in each face's max_panels.\""
    is_open = 'AND(_best_at_most,_roof_open,max_array_kw="")'
    say(sheet, "The array's edge", f'=IF({is_open},{array},"")', "_array_edge")
    battery = literal(
        "The best battery is the largest that Sizing tried. List larger ones in products."
    )
    largest = "AND(NOT(_has_products),_best_added_kwh>=MAX(_product_kwh),"
    largest += 'OR(max_battery_kwh="",_best_kwh<max_battery_kwh))'
    say(sheet, "The battery's edge", f'=IF({largest},{battery},"")', "_battery_edge")
    planned = '"Another dispatch would change the advice: run to a plan, "&IF(_has_products,"the ",'
    planned += f'"a ")&INDEX(_tried_names,_plan_row)&" is worth "&{amount("_plan_gain")}&'
    planned += literal(
        " more than the recommendation, in the best case. Set dispatch to forecast for what a real "
        "controller would get."
    )
    say(sheet, "Another dispatch", f'=IF(_plan_changes_advice,{planned},"")', "_plan_in_words")
    beaten = literal(
        f"On Sizing's map, a larger battery saves less than a smaller one, so there {NO_CEILING}. "
        "Read it as saving what the smaller one does."
    )
    beaten = f'=IF(COUNTIF(_map_plans_beaten,">0")>0,{beaten},"")'
    say(sheet, "A plan that is beaten", beaten, "_plan_beaten")


def _add_best(sheet: Sheet) -> None:
    on_faces = "&".join(
        f'IF(INDEX(_best_faces,{n})>0,", "&INDEX(_best_faces,{n})&" on face {n}","")' for n in FACES
    )
    split = f'=IF(INDEX(_best_faces,1)=_best_panels,"",{on_faces})'
    split = say(sheet, "Its faces", split, lines=1)
    panels = f'{count("_best_panels", "panel")}&" ("&ROUND(_best_added_kw,2)&" kW"&{split}&")"'
    battery = 'IF(_has_products,"the ","a ")&INDEX(_tried_names,_best_row)'
    both = f'{panels}&" with "&IF(_best_added_kwh>0,{battery},'
    both += 'IF(_existing_kwh>0,"no new battery","no battery"))'
    bought = f'IF(_best_panels>0,{both},{battery}&IF(_has_existing,", and no panels"," alone"))'
    tried = f'IF(_has_existing,"Add ","")&{bought}'
    what = f'IF(_keep_design,"Keep this design, which is worth more than any size tried",{tried})'
    what = say(sheet, "What to buy", f"={what}")
    best = f'UPPER(LEFT({what},1))&MID({what},2,LEN({what}))&": its net present value is "&'
    best += f'{amount("_best_value")}&IF(_advice_best_case," in the best case, as dispatch is '
    best += 'lowest_cost.",".")'
    edge = 'IF(_best_at_most,IF(_array_edge=""," That is the most that fits."," "&_array_edge),"")'
    listing = 'IF(_has_products,"",IF(_battery_edge=""," List the batteries that you can buy on '
    listing += 'Inputs."," "&_battery_edge))'
    none = 'IF(_has_existing,"Add nothing: no addition pays",'
    none += '"No size pays")&" for itself at these prices and costs."'
    advice = f'IF(_best_value>0,{best}&{edge}&{listing},{none})&" "&_plan_in_words'
    advice = unless_stale(f"TRIM({advice})", "_advice_stale", _OUTDATED)
    say(sheet, "Best value", advice, "_best_design", 4)


def _add_to_type(sheet: Sheet) -> None:
    faces = "&".join(
        f'IF(INDEX(_best_face_kw,{n})+N(array_kw{s})>0,"array_kw{s} "&INDEX(_best_face_kw,{n})&'
        '", ","")'
        for n, s in zip(FACES, SUFFIXES, strict=True)
    )
    typed = f'"On Inputs, type "&{faces}&"battery_kwh "&_best_kwh&"."'
    taken = "OR(_keep_design,AND(_best_kwh=_battery_kwh,SUMXMY2(_best_face_kw,_face_kw)=0))"
    text = f'=IF(OR(_advice_stale,_best_value<=0),"",IF({taken},"It is this design.",{typed}))'
    say(sheet, "To take it", text, "_best_to_type")


def _add_cheapest(sheet: Sheet) -> None:
    kw, kwh = "_cheapest_whole_kw", "_cheapest_whole_kwh"
    say(sheet, "The target's array", "=ROUNDUP(ROUND(_cheapest_array_kw/panel_kw,6),0)*panel_kw",
        kw, 1)  # fmt: skip
    say(sheet, "Its battery", "=ROUNDUP(_cheapest_battery_kwh,1)", kwh, 1)
    found = f'"The cheapest system that meets "&{percent("target")}&" is about "&{sizes(kw, kwh)}'
    found += f'&", at "&{amount(f"({kw}*array_cost+{kwh}*battery_cost+fixed_cost)")}'
    found += '&IF(_solar_first,".",", run solar first.")'
    found += f'&IF({array_fits("_cheapest_array_kw")},""," In this design\'s proportions, it does '
    found += 'not fit within max_panels.")'
    high = sheet.figure("The darkest month decides from", _DARKEST_DECIDES, format="0%")
    darkest = '" The darkest month decides that size, and its sunlight is uncertain by about "&'
    darkest += f'{percent("_darkest_month_error", 0)}&" either way. Allow for that in the array."'
    found += f'&IF(target>={high},{darkest},"")'
    absurd = f'"No sensible system meets "&{percent("target")}&": it would take over "&'
    absurd += '_sensible_days&" days of storage, or "&_sensible_arrays&" times the array that '
    absurd += 'matches the load. Lower the target."'
    addition = literal(
        "The cheapest addition to an existing system is not searched for: on the map of solar "
        "fractions, the bold sizes meet the target."
    )
    cheapest = f"IF(_has_existing,{addition},IF(_sensible,{found},IF(_found,{absurd},_size_why)))"
    met = 'IF(_year_fraction>=target,"This design meets it. ","This design falls short. ")'
    advice = f"IF(_advice_stale,{_OUTDATED},{met}&{cheapest})"
    blank = '"None is set. Type a target on Inputs for the cheapest system that meets it."'
    say(sheet, "Cheapest", f"=IF(_has_target,{advice},{blank})", "_cheapest_design", 3)


CAUTIONS = tuple(
    Caution(label, f'AND(NOT(_advice_stale),{text}<>"")', text)
    for label, text in (
        ("The largest array tried", "_array_edge"),
        ("The largest battery tried", "_battery_edge"),
        ("Another dispatch", "_plan_in_words"),
        ("A plan that is beaten", "_plan_beaten"),
    )
)
