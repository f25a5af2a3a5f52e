"""Dates, as they are typed. The day comes first unless the user says otherwise."""

from __future__ import annotations

import datetime as dt
import re

import polars as pl

_MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_TIME = re.compile(
    r"(?:t|,? +)\d{1,2}[:.]\d{2}(?:[:.]\d{2}(?:[.,]\d+)?)? ?(?:[ap]\.?m\.?)? ?(?:z|ist|utc|[+-]\d{2}:?\d{2})?$"
)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +")
_EXCEL_DAY_0 = dt.date(1899, 12, 30)
_DAYS_TO_1904 = 1462
_SERIALS = range(18_264, 73_051)  # 1950 to 2099
_YEARS = range(1950, 2151)
_LAST_SHORT_YEAR = 79


def read_date(text: str, month_first: bool = False, is_1904: bool = False) -> dt.date | None:
    text = _WEEKDAY.sub("", text.strip().lower())
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):
        serial = int(text[:5]) + (_DAYS_TO_1904 if is_1904 else 0)
        return _EXCEL_DAY_0 + dt.timedelta(serial) if serial in _SERIALS else None
    text = re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", _TIME.sub("", text))
    if re.fullmatch(r"\d{8}(\.0)?", text):
        year_first = _date(text[:4], text[4:6], text[6:8])
        return year_first or read_date(f"{text[:2]}-{text[2:4]}-{text[4:8]}", month_first)
    parts = re.findall(r"[0-9]{1,9}|[a-z]+", text)
    if len(parts) != 3 or re.search(r"[^a-z0-9 ,./'\-–]", text):
        return None
    first, second, third = parts
    if len(first) == 4 and first.isdigit():
        return _date(first, second, third)
    if not first.isdigit() or (month_first and second.isdigit()):
        return _date(third, first, second)
    return _date(third, second, first)


def read_month(text: str) -> dt.date | None:
    """The last day of a month such as `2027-03`, `202703` or `Mar-27`."""
    is_month = re.fullmatch(r"(?i)20\d\d[-/. ]?\d\d|\d\d[-/. ]20\d\d|[a-z]{3,9}[-/.' ]*(20)?\d\d", text.strip())
    return date_in_name(text.replace("/", "-")) if is_month else None


def date_in_name(name: str) -> dt.date | None:
    """The date in a name such as `book_2027-03-31` or `Mar-27`. Unless it is written year first, it is a month end."""
    name = name.lower()
    if full := re.search(r"(?<!\d)(20\d\d)[-_. ]?(\d\d)[-_. ]?(\d\d)(?!\d)", name):
        return _date(*full.groups())
    named = "|".join(f"{month[:3]}(?:{month[3:]})?" for month in _MONTHS) + "|sept"
    for pattern in (
        rf"(?<![a-z])(?P<month>{named})[-_.' ]*(?:\d\d?[-_., ]+(?=20\d\d))?(?P<year>20\d\d|\d\d)(?!\d)",
        rf"(?<!\d)(?P<year>20\d\d)[-_. ]?(?P<month>{named}|\d\d)(?![-_. ]?\d)",
        r"(?<!\d)(?:(?:2[89]|3[01])[-_. ]?)(?P<month>\d\d)[-_. ]?(?P<year>20\d\d)(?!\d)",
        r"(?<!\d)(?<!\d[-_. ])(?P<month>\d\d)[-_. ](?P<year>20\d\d)(?!\d)",
    ):
        if (found := re.search(pattern, name)) and (first := _date(found["year"], found["month"], "1")):
            # In `Mar 31`, the number is more likely a day than a year that is yet to come.
            is_day = len(found["year"]) == 2 and first.year > dt.date.today().year + 1
            return None if is_day else (first + dt.timedelta(31)).replace(day=1) - dt.timedelta(1)
    return None


def month_in_name(name: str) -> int | None:
    """The one month that a name such as `loans september` spells out, or shortens to three letters."""
    words = set(re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower()))
    found = [
        number
        for number, month in enumerate(_MONTHS, 1)
        if words & {month, month[:3], month[:4] if number == 9 else ""}
    ]
    return found[0] if len(found) == 1 else None


def date_in_title(title: str) -> dt.date | None:
    found = re.search(r"(?i)as (?:on|at|of):? +(\d+\w*[-/. ]\w+[-/., ]+\d+)", title)
    return read_date(found[1]) if found else None


def _date(year: str, month: str, day: str) -> dt.date | None:
    named = [number for number, name in enumerate(_MONTHS, 1) if len(month) >= 3 and name.startswith(month)]
    try:
        century = 0 if len(year) != 2 else 2000 if int(year) <= _LAST_SHORT_YEAR else 1900
        date = dt.date(int(year) + century, named[0] if named else int(month), int(day))
    except ValueError:
        return None
    return date if date.year in _YEARS else None


def read_dates(cells: pl.Series, month_first: bool, is_1904: bool, takes_months: bool = False) -> pl.Series:
    """Null where a cell holds no date. A book has few distinct dates, so each is read once."""
    if isinstance(cells.dtype, pl.Datetime):
        cells = cells.dt.date()
    distinct = cells.unique().drop_nulls()
    texts = map(str, distinct)
    found = [read_date(each, month_first, is_1904) or (read_month(each) if takes_months else None) for each in texts]
    dates = pl.Series(found, dtype=pl.Date)
    return (
        cells.replace_strict(distinct, dates, default=None, return_dtype=pl.Date)
        if len(distinct)
        else dates.clear(len(cells))
    )
