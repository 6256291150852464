"""What a column's name, or a row's label, says."""

import re
import unicodedata
from functools import lru_cache

from .cells import Cell, as_text

_SYNONYMS = {"ranks": "rank", "values": "value", "rankx": "xrank", "ranky": "yrank"}
_SYNONYMS |= {"xranks": "xrank", "yranks": "yrank"}

_UNITS = re.compile(r"[(\[](?!\s*[0-9xyXY]+\s*[)\]]).*[)\]]\s*$")  # (mm), but not (1) or (x)
_RANK_WORD = re.compile(r"(?<![a-z])[xy]?ran(k|g(?!e))")  # Rank or Rang, but not Frank or range

# The keys of a cycle's columns. Beside a column called cycle, the number alone will do.
NUMBERED_RANK = re.compile("(?:rank|r)([0-9]+)")
BARE_RANK = re.compile("(?:rank|r)?([0-9]+)")

# Numbers that may be names: pandas calls a nameless column 0, and people head one with its year.
NUMBER_AS_NAME = re.compile("0|(19|20)[0-9]{2}")

# RSSampling calls a rank "m = 1" and a cycle "r = 1". In a data frame, "m = 1" becomes "m...1".
RSSAMPLING_RANK = re.compile(r"m(?: ?= ?|\.\.\.)([0-9]+)")
RSSAMPLING_CYCLE = re.compile(r"r(?: ?= ?|\.\.\.)([0-9]+)")


@lru_cache(2**15)  # a wide header's names are asked for many times
def key(name: Cell, units: bool = False) -> str:
    """A name without its letter case, spaces, punctuation and, unless asked for, units."""
    text = unicodedata.normalize("NFKC", as_text(name))
    if not units:
        text = _UNITS.sub("", text)
    text = re.sub(r"[\W_]", "", text.casefold())
    return _SYNONYMS.get(text, text)


def says_rank(name: Cell) -> bool:
    text = as_text(name)
    return bool(_RANK_WORD.search(text.casefold()) or RSSAMPLING_RANK.fullmatch(text))
