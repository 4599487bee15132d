"""The formulas that tell when an input of a portable design has changed since the last fill."""

from typing import NamedTuple

from xlcalc.inputs.tariffs.rows import COLUMNS
from xlcalc.templates.design.inputs import RECORDS
from xlcalc.templates.kit import Book, Outdates

_NETTED = 'COUNTIF(_rule_charges,"net_metering")>0'


class Watch(NamedTuple):
    """A formula whose value changes when an input does."""

    label: str
    formula: str
    outdates: Outdates


def checksum(cells: str) -> str:
    """One number for a range's numbers, which changes if any changes, moves or is cleared.

    Each cell is weighted by the root of a number of its own, so that no two changes are likely to
    cancel; no range has over 11 columns. The count, times π, tells a blank from a 0.
    """
    row, column = (f"{side}({cells})-MIN({side}({cells}))" for side in ("ROW", "COLUMN"))
    weighted = f"SUMPRODUCT({cells},SQRT(2+11*({row})+{column}))"
    return f"IF(COUNT({cells})=0,0,{weighted}+PI()*COUNT({cells}))"


def watched(book: Book) -> list[Watch]:
    """A watch on each input that any stored value rests on."""
    watches = []
    for name, record in RECORDS.items():
        if record.outdates != Outdates.NOTHING:
            single = f'IF(ISLOGICAL({name}),N({name}),IF({name}="","",{name}))'
            formula = single if book.area(name).size == 1 else checksum(name)
            watches.append(Watch(name, formula, record.outdates))
    everything, advice = Outdates.EVERYTHING, Outdates.ADVICE
    pasted = "COUNTA(_meter_export)*PI()+SUM(_meter_export)+SUMPRODUCT(LEN(_export_corner))"
    hourly = "SUMPRODUCT(MATCH(_day_import,_day_import,0),SQRT(1+_day_hours))"
    hourly += f"+{checksum('prices')}"
    exports = ("INDEX(prices,0,2)", "_day_export", "_rule_prices")
    negative = "+".join(f'SUMIF({prices},"<0")' for prices in exports)
    ratchets = 'SUMPRODUCT(--(_rule_charges="ratchet"),_rule_prices,SQRT(_rule_lines+1))'
    return [
        *watches,
        Watch("the export on Meter", f"IF(_has_export,{pasted},0)", everything),
        Watch("the prices that are netted apart", f"IF({_NETTED},{hourly},0)", everything),
        Watch("the prices below 0", f"IF(curtail_negative=TRUE,{negative},0)", everything),
        Watch("the ratchets' shares", ratchets, everything),
        Watch("the faces' shares", checksum("_added_shares"), Outdates.PRICES),
        Watch("the powers on the maps", checksum("_map_limits"), Outdates.PRICES),
        Watch("the battery's power", "_battery_kw", Outdates.PLAN),
        Watch("the target's costs", "IF(_target_sized,array_cost*PI()+battery_cost,0)", advice),
        Watch("the arrays searched", "_searched", advice),
        *_of_tariff(book),
    ]


def _of_tariff(book: Book) -> list[Watch]:
    """All of each rule but its price, which is live."""
    area = book.area("_typed_rules")
    sheet = book.find(area.sheet)
    columns = {key: area.left + place for place, key in enumerate(COLUMNS)}
    every = {k: sheet.reference(area.top + 1, at, area.shape[0] - 1) for k, at in columns.items()}
    # Decimals are summed, since as text they would differ from one language to another.
    decimals = ("from_hour", "to_hour", "above", "above_per_kw")
    watches = [
        Watch(f"the tariff's {key} column", checksum(every[key]), Outdates.EVERYTHING)
        for key in decimals
    ]
    for line, row in enumerate(range(area.top + 1, area.bottom + 1), 1):
        own = {key: sheet.reference(row, at) for key, at in columns.items()}
        texts = [f"T({c})" if key in decimals else c for key, c in own.items() if key != "price"]
        alike = "*".join(f"({every[key]}={own[key]})" for key in ("charge", "name", "above"))
        # Prices settle which rows are netted together, and which is charged for a shared peak.
        rivals = f"SUMPRODUCT({alike}*({every['price']}>={own['price']}))"
        equals = f"SUMPRODUCT({alike}*({every['price']}={own['price']}))"
        shared_peak = f'AND({own["charge"]}="demand",{own["name"]}<>"")'
        texts.append(f"IF({shared_peak},{rivals},IF({_NETTED},{equals},0))")
        joined = '&"|"&'.join(texts)
        watches.append(
            Watch(
                f"the tariff's row {line}",
                f'IF({own["charge"]}="","",{joined})',
                Outdates.EVERYTHING,
            )
        )
    return watches
