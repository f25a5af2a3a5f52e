"""Whether a column's first cells bear out what its header seems to say."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence

from ecl_engine.tables.cells.dates import read_date, read_month
from ecl_engine.tables.cells.labels import FLAGS, could_mean, days_in_band

Cells = Sequence[str]
_NOTHING = re.compile(r"(?i)|-+|n[./]?a\.?|nil|null|none|nan|nat|<na>|#.*")
_DRESS = re.compile(r"(?i)rs\.?|inr|/-$|[dc]r\.?$|days?$|months?$|[₹%()\s,']")
_MOST = 0.8  # The first rows may hold a total, a heading or a slip.
_MOST_DAYS, _MOST_MONTHS = 36_500, 600


def _number(cell: str) -> float | None:
    text = _DRESS.sub("", cell)
    return float(text) if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,2})?", text) else None


def _between(low: float, high: float, is_whole: bool = False) -> Callable[[str], bool]:
    return lambda cell: (n := _number(cell)) is not None and low <= n <= high and (not is_whole or n == int(n))


def _is_date(cell: str) -> bool:
    return bool(read_date(cell) or read_date(cell, month_first=True))


def _is_amount(cell: str) -> bool:
    return _number(cell) is not None or bool(re.fullmatch(r"[\d.]+,\d+", cell))


def _is_code(cell: str) -> bool:
    return not re.search(r"\s.*\s|^-?[\d,]+\.\d*[1-9]|^\d+[-/]\d+[-/]\d{4}|^\d{4}-\d\d-\d\d", cell)


def is_yes(cell: str) -> bool:
    """A flag that is set, a count that is not nil, or a date."""
    return FLAGS.get(cell.lower(), bool(_number(cell)) or _is_date(cell) or "true" in could_mean("lender_npa", cell))


def is_credit(cell: str) -> bool:
    return cell[:1] in ("c", "C")


def is_adverse(cell: str) -> bool:
    return could_mean("status", cell) not in ((), ("live",))


_EACH: dict[str, Callable[[str], bool]] = {
    "any": bool,
    "statuses": bool,
    "flags": bool,
    "sides": lambda cell: cell[0] in "cdCD",
    "amounts": _is_amount,
    "dates": lambda cell: _is_date(cell) or cell == "0",
    "reporting dates": lambda cell: _is_date(cell) or bool(read_month(cell)),
    "days": lambda cell: _between(0, _MOST_DAYS, is_whole=True)(cell) or days_in_band(cell) is not None,
    "counts": _between(0, _MOST_MONTHS),
    "months": _between(-_MOST_MONTHS, _MOST_MONTHS),
    "thirties": lambda cell: bool(re.fullmatch(r"0|30|60|90|120|150|180|360", cell)),
    "rates": _between(0, 100),
    "names": lambda cell: _number(cell) is None and not _is_date(cell) and cell.lower() not in ("true", "false"),
    "codes": lambda cell: _is_code(cell) and bool(re.search(r"\d", cell)),
    "ids": _is_code,
    "bands": lambda cell: cell == "0" or days_in_band(cell) is not None,
}


def bear_out(kind: str, column: str, cells: Cells, ids: Cells = ()) -> bool:
    """`ids` has each row's key. A column with no cells to go by may be anything but a key or a reporting date."""
    filled = [cell for cell in cells if not _NOTHING.fullmatch(cell)]
    if not filled:
        return kind not in ("ids", "reporting dates", "dates of a history", "bands", "thirties")
    if kind == "dates of a history":
        is_history = len(set(ids)) < len(ids) == len(set(zip(ids, cells, strict=False)))
        return (is_history or len(set(filled)) == 1 < len(filled)) and bear_out("reporting dates", column, cells)
    if kind == "thirties":
        return all(map(_EACH[kind], filled))
    if kind == "labels":
        return sum(count for cell, count in Counter(filled).items() if _is_label(column, cell)) >= _MOST * len(filled)
    if sum(count for cell, count in Counter(filled).items() if _EACH[kind](cell)) < _MOST * len(filled):
        return False
    if kind == "amounts":
        return set(filled) != {"0", "1"}
    # One code for the whole file is the lender's or the branch's, and joins every loan into one borrower.
    return kind != "codes" or len(set(filled)) * 5 > len(set(ids) or filled)


def _is_label(column: str, cell: str) -> bool:
    is_flag = could_mean(column, "npa") == ("true",) or could_mean(column, "restructured") == ("true",)
    return bool(could_mean(column, cell)) or (is_flag and cell.lower() in FLAGS)


def are_unique(cells: Cells, dates: Cells = ()) -> bool:
    """Nearly every row has a key of its own, within its date."""
    rows = [row for row in zip(cells, dates or cells, strict=False) if row[0]]
    return len(set(rows)) >= max(1, _MOST * len(cells))
