"""A tariff table that was saved as CSV or xlsx."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Any

import numpy as np

from xlcalc.errors import InputError, did_you_mean
from xlcalc.inputs.tables import TextTable, read_numbers
from xlcalc.inputs.tariffs.rows import COLUMNS, SHARE_CHARGES, TariffFile, table_of

_ROWS_TO_SEARCH = 40
_SPACE = re.compile(r"[\s\x00-\x1f]+")
_REMARKS = ("note", "notes", "remark", "remarks", "comment", "comments", "description")
_TEXT_COLUMNS = ("charge", "days", "name", *_REMARKS)
_PRICE_WITH_UNIT = re.compile(r"price\s*(?:[(\[]|in\s)\s*(.*?)\s*[)\]]?", re.IGNORECASE)
_HUNDREDTHS = re.compile(r"(?i:p|pence|c|cts?|cents?|¢|[öøo]re|rp|gr|gbx|usc)|GBp")
_CURRENCY = re.compile(
    r"[A-Z]{0,2}[$£€¥₹]|(?!MWH)[A-Z]{3}|(?i:eur|usd|gbp|kr|(pound|dollar|euro)s?)"
)


def _heading(cell: str) -> str:
    if _PRICE_WITH_UNIT.fullmatch(cell.strip()):
        return "price"
    return re.sub(r"[\s-]+", "_", cell.strip().casefold())


def _tidied(cell: str, heading: str) -> str:
    """Demand rows of one name share a peak, so no kind of space may tell two names apart."""
    text = _SPACE.sub(" ", cell).strip()
    return text if heading == "name" else unicodedata.normalize("NFKC", text)  # full-width digits


def read_rules(tables: Iterable[TextTable], file: str) -> TariffFile:
    """The rows under the first header that has ``charge`` and ``price``."""
    for table in tables:
        for row in range(min(len(table), _ROWS_TO_SEARCH)):
            if {"charge", "price"} <= set(map(_heading, table.row(row))):
                return _rules_below(table, row)
    raise InputError(
        f"{file} has no header with the columns charge and price. Give a tariff table, or a rate "
        "in URDB JSON. A year of hourly prices is read by --prices."
    )


def _rules_below(table: TextTable, header: int) -> TariffFile:
    headings = list(map(_heading, table.row(header)))
    for heading, typed in zip(headings, table.row(header), strict=True):
        if heading and heading not in (*COLUMNS, *_REMARKS):
            hint = did_you_mean(heading, COLUMNS) or f" The columns are {', '.join(COLUMNS)}."
            raise InputError(f'{table.place(header)}: the heading "{typed}" is unknown.{hint}')
        if heading and headings.count(heading) > 1:
            raise InputError(f"{table.place(header)}: two columns are headed {heading}. Keep one.")
    below = range(header + 1, len(table))
    if not below:
        raise InputError(f"{table.name} has no rows below its header. Add a row for each charge.")
    rules: list[dict[str, Any]] = []
    for row in below:
        cells = {index: cell for index, cell in enumerate(table.row(row)) if cell}
        for index, cell in cells.items():
            if index >= len(headings) or not headings[index]:
                raise InputError(
                    f'{table.place(row)}: "{cell[:40]}" is in a column with no heading. Clear it, '
                    "or check for a decimal comma or a comma in a name."
                )
        rules.append({headings[at]: _tidied(cell, headings[at]) for at, cell in cells.items()})
    notes = [f"The column {heading} is not read." for heading in headings if heading in _REMARKS]
    price_heading = table.row(header)[headings.index("price")].strip()
    in_hundredths = _in_hundredths(price_heading, table.place(header))
    for row, rule in zip(below, rules, strict=True):
        if in_hundredths and re.search("[$£€]", rule.get("price", "")):
            raise InputError(
                f"{table.place(row)}: the price is {rule['price']}, but its heading is "
                f'"{price_heading}". Give every price in the heading\'s unit.'
            )
    for index, heading in enumerate(headings):
        if heading and heading not in _TEXT_COLUMNS:
            _make_numbers(table, index, heading, below, rules)
    if in_hundredths:
        _divide_prices(rules)
        notes.append(
            f'The heading "{price_heading}" is in pence or cents, so every price is divided by '
            "100, standing and demand charges too."
        )
    places = [table.place(row) for row in below]
    return TariffFile(table.name, table_of(rules), table.notes + notes, places=places)


def _in_hundredths(heading: str, place: str) -> bool:
    """Whether a heading such as "price (p/kWh)" is in pence or cents. A strange unit is refused."""
    match = _PRICE_WITH_UNIT.fullmatch(heading)
    if not match:
        return False
    money = re.sub(r"\s*(/|per\s)\s*kwh$", "", match[1], flags=re.IGNORECASE).rstrip(".")
    if _HUNDREDTHS.fullmatch(money):
        return True
    if money and not _CURRENCY.fullmatch(money):
        raise InputError(
            f'{place}: the unit in the heading "{heading}" is unknown. Give prices for a kWh, '
            "under price, or under price (p) or price (c) if they are in pence or cents."
        )
    return False


def _divide_prices(rules: list[dict[str, Any]]) -> None:
    for rule in rules:
        is_share = any(share in _heading(rule.get("charge", "")) for share in SHARE_CHARGES)
        if isinstance(rule.get("price"), float) and not is_share:
            rule["price"] = round(rule["price"] / 100, 12)


def _make_numbers(
    table: TextTable, index: int, heading: str, rows: range, rules: list[dict[str, Any]]
) -> None:
    """Turn a column's numbers into floats. Other text stays, to be read or refused as a cell's."""
    read = read_numbers(table.column(index, slice(rows.start, None), heading))
    for rule, value in zip(rules, read.values, strict=True):
        plain = re.fullmatch(r"[$£€\s]*[-+−]?[$£€\s]*[\d.,'\s]+(e[-+]?\d+)?[$£€\s]*",
                             rule.get(heading, ""), re.IGNORECASE)  # fmt: skip
        if plain and not np.isnan(value):
            whole = heading != "price" and value.is_integer()
            rule[heading] = int(value) if whole else float(value)
