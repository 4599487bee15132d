"""A place's name as plain words, so that case, accents and punctuation don't matter."""

import re
import unicodedata
from typing import TypeAlias

Words: TypeAlias = tuple[str, ...]

ABBREVIATIONS = {
    "saint": "st", "fort": "ft", "mount": "mt", "airport": "ap", "arpt": "ap",
    "international": "intl", "municipal": "muni", "regional": "rgnl", "field": "fld",
}  # fmt: skip
_UNACCENTED = str.maketrans({"ł": "l", "ø": "o", "đ": "d", "ı": "i", "’": "", "ʻ": ""})
_WORD = re.compile(r"[^\W_]+")


def words_of(text: str) -> Words:
    """The words of a name. The index of towns holds these: rebuild it if they change.

    >>> words_of("Saint-Étienne"), words_of("Washington, D.C.")
    (('st', 'etienne'), ('washington', 'dc'))
    """
    plain = text.casefold().replace("'", "")
    if not plain.isascii():
        letters = unicodedata.normalize("NFKD", plain.translate(_UNACCENTED))
        plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    if "." in plain:
        plain = re.sub(r"\b(\w)\.(?=\w\b)", r"\1", plain)  # D.C. and U.S.A.
    return tuple([ABBREVIATIONS.get(word, word) for word in _WORD.findall(plain)])
