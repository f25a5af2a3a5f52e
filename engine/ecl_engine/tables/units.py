"""The unit that a header or a title states."""

from __future__ import annotations

import re
from collections.abc import Sequence

_SCALES = {
    "lakh": r"lakhs?|lacs?",
    "crore": r"crores?|crs?",
    "thousand": r"thousands?|'?000s?",
    "million": r"millions?|mn",
    "percent": r"%|pct|per ?cent",
}
_FILLER = r"rs|inr|₹|rupees|in|amt|p ?a|days|months|y n|dd m+ y+"
SUFFIX = re.compile(rf"(?: (?:{'|'.join((*_SCALES.values(), _FILLER))}))+$")
_STATEMENT = (
    r"(?:\b(?:rs|inr|rupees|amounts?|amt|figures|values|units?)\b|₹)(?: are)?(?: in)?(?: rs| inr| ₹)? (?:{0})\b"
    r"|(?:^|\bin )(?:{0})$"
)
DATED = re.compile(r"(?i)\(?\bas (?:on|at|of):? +\d+\w*[-/. ]\w+[-/., ]+\d+\)?")


def spaced(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+|[%₹]", text.lower()))


def unit_in_header(header: str) -> str | None:
    suffix = SUFFIX.search(spaced(DATED.sub("", header)))
    return next((unit for unit, words in _SCALES.items() if suffix and re.search(rf" ({words})( |$)", suffix[0])), None)


def unit_in_titles(titles: Sequence[str]) -> str | None:
    """From a line such as "(Rs in lakh)"."""
    scales = [(unit, _STATEMENT.format(words)) for unit, words in _SCALES.items() if unit != "percent"]
    return next((unit for title in titles for unit, pattern in scales if re.search(pattern, spaced(title))), None)


def says_rupees(header: str) -> bool:
    return bool(re.search(r" (rs|inr|₹|rupees)$", spaced(DATED.sub("", header))))
