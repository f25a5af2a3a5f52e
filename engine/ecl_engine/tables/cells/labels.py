"""What a cell's everyday words could mean, by the lists in `labels.yaml`."""

from __future__ import annotations

import re
from functools import cache, lru_cache

from ecl_engine.tables.vocabulary import Phrase, phrases, split, vocabulary

FLAGS = {
    **dict.fromkeys(("true", "t", "y", "yes", "1", "1.0"), True),
    **dict.fromkeys(("false", "f", "n", "no", "0", "0.0", "-"), False),
}
_DENIALS = {"non", "not", "no"}
_BAND_WORDS = r"dpd|days?|d\b|late|past due|overdue|delinquent|arrears|bucket|par|[()\[\]_]|^[a-z\d]\s*[.):]\s+"
_MONTH = 30


@cache
def _meanings(column: str, kind: str) -> dict[Phrase, list[str]]:
    listed = vocabulary("labels").get(column, {}).get(kind, {}) if column not in ("bands", "layouts") else {}
    return {split(name): str(meaning).split() for meaning, names in listed.items() for name in names}


@lru_cache(maxsize=4096)
def could_mean(column: str, cell: str) -> tuple[str, ...]:
    """Every value that the cell's words allow, the likeliest first."""
    plain, vague = _meanings(column, "names"), _meanings(column, "vague")
    found = list(phrases(split(cell), plain.keys() | vague.keys()))
    if any(len(each) == 1 and each[0] in _DENIALS for each in found):
        return ()
    for meanings in (plain, vague):
        if values := dict.fromkeys(value for each in found for value in meanings.get(each, ())):
            return tuple(values)
    return ()


@lru_cache(maxsize=4096)
def days_in_band(cell: str) -> int | None:
    """The first day of a band such as `31-60` or `90+`, which is all that is sure. None for anything else."""
    named = {split(name): band for band, names in vocabulary("labels")["bands"].items() for name in names}
    text = named.get(split(cell), cell).lower()
    bare = " ".join(re.sub(_BAND_WORDS, " ", text).split())
    if re.fullmatch(r"(?:<=?|up ?to|under|below) ?\d{1,4}", bare):
        return 1
    top = r"(?:[-–—]|to|and <=?|up ?to) ?(\d{1,4})"
    found = re.fullmatch(
        rf"(>=?|over|above|more than)? ?(\d{{1,4}}) ?({top}|\+|plus|(?:and|&|or) (?:above|more|over))?", bare
    )
    if not found or not (found[1] or found[3] or "dpd" in text) or (found[4] and int(found[4]) < int(found[2])):
        return None
    # "90+", "90-180" and "90 DPD" name the band that starts after 90 days, and "91+" the same one.
    days, is_nil = int(found[2]), not int(found[2]) and (not found[3] or found[4] == "0")
    return days + (found[1] not in (None, ">=") or (days % _MONTH == 0 and not is_nil))
