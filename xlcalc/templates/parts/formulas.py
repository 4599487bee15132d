"""Pieces of formulas. TEXT is avoided, since its format codes differ between languages."""

from xlcalc.templates.kit import PlacedTable

CURRENCY = '=currency&""'
"""The unit of a sum of money."""


def or_blank(cell: str, otherwise: str = '""') -> str:
    """A formula that repeats a cell. A plain reference would turn a blank into 0."""
    return f'=IF({cell}="",{otherwise},{cell})'


def cells(table: PlacedTable, key: str) -> list[str]:
    """The address of each of a column's cells."""
    return [table.cell(key, row) for row in range(table.rows)]


def percentage(share: str, decimals: int) -> str:
    """A share as a rounded number. One that falls short of the whole is never 100."""
    nearly = 100 - 10**-decimals
    return f"MIN(ROUND(100*{share},{decimals}),IF(ROUND({share},8)<1,{nearly:g},100))"


def percent(share: str, decimals: int = 1) -> str:
    """A share as text."""
    return f'{percentage(share, decimals)}&"%"'


def rate(share: str) -> str:
    """A yearly rate, or another typed share, as text."""
    return f'ROUND(100*N({share}),2)&"%"'


def amount(value: str, decimals: int | str = 0) -> str:
    """A sum of money as text, with its currency."""
    sign = f'IF(ROUND({value},{decimals})<0,"−","")'
    return f'{sign}&currency&IF(LEN(currency)>1," ","")&FIXED(ABS({value}),{decimals})'


def energy(kwh: str) -> str:
    """An energy as text."""
    return f'FIXED({kwh},0)&" kWh"'


def count(number: str, noun: str) -> str:
    """A number and its noun as text: "1 panel", "2 panels"."""
    return f'FIXED({number},0)&IF({number}=1," {noun}"," {noun}s")'


def sizes(kw: str, kwh: str) -> str:
    """An array and a battery as text."""
    battery = f'IF({kwh}>0,ROUND({kwh},2)&" kWh of battery","no battery")'
    return f'ROUND({kw},2)&" kW with "&{battery}'


def clock_time(hour: str) -> str:
    """An hour such as 5.5 as the text 05:30."""
    return f'RIGHT("0"&INT({hour}),2)&":"&RIGHT("0"&ROUND(60*MOD({hour},1),0),2)'


def compass_initials(facing: str) -> str:
    """A compass point such as North-East as the text ne."""
    letters = f"LOWER({facing})"
    for word in ("north", "south", "east", "west", "-", " ", "_"):
        letters = f'SUBSTITUTE({letters},"{word}","{word[0] if word.isalpha() else ""}")'
    return letters


def round_size(size: str) -> str:
    """A size to the nearest half of its first digit's unit: 4.4 is 4.5, and 27 is 25."""
    power = f"10^INT(LOG10({size}))"
    return f"ROUND(2*{size}/{power},0)/2*{power}"


def once_simulated(formula: str) -> str:
    """The simulation's error, if it has one. ``SUMIFS``, ``COUNT`` and their kin would hide it."""
    return f"IF(ISERROR(_year_fraction),_year_fraction,{formula})"
