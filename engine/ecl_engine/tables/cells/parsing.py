"""One column of cells as values of its type, with every cell that is not one."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

import polars as pl

from ecl_engine.diagnostics import listed, suggest
from ecl_engine.formatting import UNITS, counted, in_a_list
from ecl_engine.rules.evaluation.operators import dtype
from ecl_engine.rules.types import NUMERIC, Kind, show
from ecl_engine.tables.cells.dates import read_date, read_dates
from ecl_engine.tables.cells.errors import ERROR, NOT_CALCULATED, NOT_FOUND
from ecl_engine.tables.cells.labels import FLAGS, could_mean, days_in_band
from ecl_engine.tables.cells.numbers import read_numbers
from ecl_engine.tables.cells.tidying import TidyCells
from ecl_engine.tables.column_spec import ColumnSpec
from ecl_engine.tables.tallies import Counts, Tallies
from ecl_engine.tables.vocabulary import normalised

T = TypeVar("T")
_LARGEST, _EPOCH = 1e13, dt.date(1970, 1, 1)
_MOST_NAMED, _MOST_LABELS = 5, 300
TRANSLATE = "translate it under `values` in a `--mapping` file"
_COUNTED_IN = {Kind.WHOLE: r"(?i)\s*days?$", Kind.MONTHS: r"(?i)\s*months?$"}


@dataclass(frozen=True)
class BadCells:
    """`problem` follows the cell's own text in the message."""

    code: str
    rows: pl.Series
    problem: str
    help: str = ""


@dataclass
class ParsedColumn:
    """`unclear` has each label that needs the user's word, with what it could mean. `banded` rows hold a band."""

    column: ColumnSpec
    cells: pl.Series
    values: pl.Series = field(default_factory=pl.Series)
    bad: list[BadCells] = field(default_factory=list)
    how: str = ""
    doubts: list[str] = field(default_factory=list)
    tallies: Tallies = field(default_factory=Tallies)
    notes: list[str] = field(default_factory=list)
    unclear: dict[str, tuple[str, ...]] = field(default_factory=dict)
    banded: pl.Series | None = None
    few: pl.Series | None = None

    @property
    def specimens(self) -> pl.Series:
        """As in `TidyCells`."""
        return self.cells if self.few is None else self.few

    def count(self, counts: Mapping[Any, Any]) -> Counts:
        return self.tallies.add(("column", self.column.name), counts)

    def judged(self, verdict: Callable[[Counts], T]) -> T:
        return self.tallies.judged(("column", self.column.name), verdict)

    def reject(self, code: str, where: pl.Series, problem: str, help: str = "") -> None:
        for earlier in self.bad:
            where = where & ~earlier.rows
        if where.any():
            self.bad.append(BadCells(code, where.fill_null(False), problem, help))

    def unread(self) -> pl.Series:
        return self.values.is_null() & self.cells.is_not_null()

    def forgive(self, header: str) -> None:
        """Bad cells become blanks, and a doubt."""
        rows = pl.repeat(False, len(self.cells), eager=True)
        for each in self.bad:
            rows |= each.rows
        cells = self.cells.filter(rows).cast(pl.String).unique().sort().head(_MOST_NAMED)
        found = self.count({"forgiven": rows.sum(), **{("forgiven", cell): 1 for cell in cells}})
        self.values, self.bad, self.unclear = self.values.clone().scatter(rows.arg_true(), None), [], {}
        if found["forgiven"]:
            named = sorted(f'"{key[1][:40]}"' for key in found if isinstance(key, tuple) and key[0] == "forgiven")
            self.doubts.append(
                f'Under "{header}", {counted(found["forgiven"], "cell")} could not be read as `{self.column.name}`, '
                f"and {'is' if found['forgiven'] == 1 else 'are'} taken as blank: {in_a_list(named[:_MOST_NAMED])}."
                + (" Translate them under `values` in a mapping file." if self.column.type.choices else "")
            )


@dataclass(frozen=True)
class CellFormat:
    """How one column is written. `hinted` is a unit that only its header suggests."""

    unit: str | None = None
    hinted: str | None = None
    negative: bool = False
    month_first: bool = False
    decimal_comma: bool = False
    is_1904: bool = False


def translated(cells: pl.Series, meanings: Mapping[Any, str | None]) -> pl.Series:
    if not meanings:
        return cells

    def key(text: str) -> str:
        return " ".join(text.lower().split())

    table = {key(old): new and str(new) for old, new in meanings.items()}
    texts = cells.cast(pl.String).fill_null("")
    distinct = texts.unique()
    found = [table.get(key(cell) or "blank", cell) for cell in distinct]
    return texts.replace_strict(distinct, pl.Series(found, dtype=pl.String))


def read_column(
    cells: TidyCells,
    column: ColumnSpec,
    manner: CellFormat,
    numbers: pl.Series | None = None,
    tallies: Tallies | None = None,
) -> ParsedColumn:
    """Cells that come with their `numbers` need not have been tidied."""
    reading, kind = ParsedColumn(column, cells.every, tallies=tallies or Tallies()), column.type.kind
    reading.few = None if cells.specimens is cells.every else cells.specimens
    if numbers is None and cells.every.dtype == pl.String:
        _errors(reading)
    if kind in NUMERIC:
        _numbers(reading, manner, numbers)
    elif kind is Kind.DATE:
        _dates(reading, manner)
    elif kind is Kind.TEXT:
        reading.values = reading.cells
        if column.name.endswith("_id"):
            _ids(reading)
    else:
        _labels(reading)
    if column.required and reading.cells.has_nulls():
        reading.reject("blank", reading.cells.is_null(), "", f"every row needs its `{column.name}`")
    return reading


def _errors(reading: ParsedColumn) -> None:
    """A look-up that finds nothing often means that there is nothing, such as no NPA date. No other error does."""
    column, cells, few = reading.column, reading.cells, reading.specimens
    may_be_absent = (column.type.kind in (Kind.DATE, Kind.RATE) or column.names_a_group) and not column.required
    if missing := may_be_absent and reading.count({NOT_FOUND: (cells == NOT_FOUND).sum()})[NOT_FOUND]:
        reading.cells = cells = few = cells.replace(NOT_FOUND, None)
        reading.few = None
        reading.doubts.append(f"{NOT_FOUND} is taken as a blank in {counted(missing, 'cell')} of `{column.name}`.")
    if few.str.starts_with("#").any() or few.str.starts_with("Err:").any():
        hint = "open the workbook in Excel, let it calculate, and save it"
        reading.reject(
            "not-calculated", cells == NOT_CALCULATED, "stands for a formula that was never worked out", hint
        )
        hint = "mend the formula or widen the column, and save the file again"
        reading.reject("error-cell", cells.str.contains(ERROR), "is a spreadsheet's error, not a value", hint)


def _ids(reading: ParsedColumn) -> None:
    ids = reading.cells
    if reading.column.names_a_group and (zeros := reading.count({"zeros": (ids == "0").sum()})["zeros"]) > 1:
        group = reading.column.name.removesuffix("_id")
        reading.doubts.append(
            f"{counted(zeros, 'row')} share the {group} `0`. If that stands for no {group}, leave those cells blank."
        )
    if not reading.specimens.str.contains(r"^['=]|\d[eE]\+|^\d{16}|^\d[.,]\d+[eE]|\.0$").any():
        reading.count({"not floats": ids.count()})
        return
    reading.few = None
    # An apostrophe or ="..." is how people stop Excel from dropping leading zeros.
    ids = reading.values = ids.str.replace(r'^="(.*)"$', "${1}").str.strip_prefix("'")
    hint = "export the file again, and keep this column as text"
    reading.reject(
        "id-damaged",
        ids.str.contains(r"^\d([.,]\d+)?[eE]\+\d+$|^\d[.,]\d+[eE]\d+$"),
        "is an id that Excel has turned into a rounded number",
        hint,
    )
    long = ids.str.contains(r"^[1-9]\d{15,}$")
    not_floats = (~ids.str.contains(r"^\d+\.0$")).sum()
    reading.count({"long": long.sum(), "cut": (long & ids.str.contains(r"^\d{15}0+$")).sum(), "not floats": not_floats})
    if reading.judged(lambda ids: 1 < ids["long"] == ids["cut"]):
        reading.reject("id-damaged", long, "has lost its last digits: Excel keeps only 15 of a number", hint)
    if reading.judged(lambda ids: not ids["not floats"]):
        reading.values = ids.str.strip_suffix(".0")


def _numbers(reading: ParsedColumn, manner: CellFormat, numbers: pl.Series | None) -> None:
    column, kind = reading.column, reading.column.type.kind
    cells = reading.cells
    is_dressed = numbers is None and cells.dtype == pl.String
    if is_dressed and kind in _COUNTED_IN:
        cells = cells.str.replace(_COUNTED_IN[kind], "")
    reading.values, marked = read_numbers(cells if numbers is None else numbers, manner.decimal_comma)
    if column.takes_bands:
        _bands(reading)
    unread = reading.unread() | (marked & (kind is not Kind.RATE))
    noun = "a number of months" if kind is Kind.MONTHS else str(column.type)
    hint = ""
    if cells.dtype == pl.String and cells.filter(unread).str.contains(r"^[^a-zA-Z]*\d[.,]\d[^a-zA-Z]*$").any():
        hint = (
            "a file has one decimal mark throughout: correct the cell, or give `--decimal comma` or `--decimal point`"
        )
    reading.reject("not-a-number", unread, f"is not {noun}", hint)
    if kind is Kind.RATE:
        _rates(reading, marked, manner)
    elif kind is Kind.MONEY and (unit := manner.unit or manner.hinted) in UNITS and unit != "rupees":
        reading.values, reading.how = (reading.values * UNITS[unit]).round(4), f"in {unit}"
    is_marked = is_dressed and cells.str.contains(r"(?i)[dc]r\.?$").any()
    reading.count({"positive": (reading.values > 0).any(), "Dr or Cr": is_marked})
    if is_marked and reading.judged(lambda found: not found["positive"]):
        reading.reject(
            "not-a-number",
            cells.str.contains(r"(?i)cr\.?$"),
            "could be crore or a credit balance",
            f"drop the `Cr`, and say `--unit {column.name}=crore`",
        )
    if manner.negative and reading.judged(lambda found: not found["Dr or Cr"]):
        reading.values, reading.how = 0 - reading.values, f"{reading.how}, with its sign reversed".removeprefix(", ")
    check_range(reading)


def _bands(reading: ParsedColumn) -> None:
    unread = reading.unread()
    if unread.any() and reading.cells.dtype == pl.String:
        distinct = reading.cells.filter(unread).unique()
        days = pl.Series([days_in_band(cell) for cell in distinct], dtype=pl.Float64)
        found = reading.cells.replace_strict(distinct, days, default=None, return_dtype=pl.Float64)
        is_banded = days.is_not_null().any()
        words = distinct.filter(days.is_null() & ~distinct.str.contains(r"\d") & is_banded).sort().head(_MOST_NAMED)
        reading.unclear = {cell: ("0" if could_mean("status", cell) == ("closed",) else "?",) for cell in words}
        reading.values, reading.banded = reading.values.fill_null(found), (found > 0).fill_null(False)


def check_range(reading: ParsedColumn) -> None:
    column, values = reading.column, reading.values
    if column.type.kind not in NUMERIC:
        return
    if column.type.kind is Kind.WHOLE and not reading.cells.dtype.is_integer():
        reading.reject("not-whole", values != values.round(), "is not a whole number")
    low, high = max(column.low, -_LARGEST), min(column.high, _LARGEST)
    units = f"if the column is in per cent, say `--unit {column.name}=percent`" if reading.how == "as fractions" else ""
    ahead = "if it means paid in advance, write 0" if column.takes_bands else ""
    reading.reject(
        "out-of-range", values < low, "is negative" if low == 0 else f"is below {show(low, column.type)}", ahead
    )
    reading.reject("out-of-range", values > high, f"is above {show(high, column.type)}", units)


def _rates(reading: ParsedColumn, marked: pl.Series, manner: CellFormat) -> None:
    """Cells without a sign are all fractions or all per cent: per cent if most are above 1."""
    column, values, unit = reading.column, reading.values, manner.unit
    bare = values.filter(~marked & (values > 0))
    large = bare.filter(bare > max(1, column.high if column.high < _LARGEST else 1))
    extremes = {(large.min(), large.max()): 1} if len(large) else {}
    so_far = reading.count({"bare": len(bare), "large": len(large), **extremes})
    in_per_cent = unit == "percent" or (unit is None and reading.judged(_mostly_large))
    if unit is None and in_per_cent and (small := so_far["bare"] - so_far["large"]):
        reading.doubts.append(f"`{column.name}` is read in per cent, including {counted(small, 'cell')} of 1 or less.")
    if unit is None and in_per_cent and column.seldom_under and (values < column.seldom_under * 100).any():
        # 0.13 among 12 and 14 is more likely 13% than 0.13%.
        like_the_rest = (values * 100).is_between(*reading.judged(_range_of_large))
        mixed = ~marked & (values < column.seldom_under * 100) & like_the_rest
        hint = f"write each with a `%` sign, or say `--unit {column.name}=percent`"
        reading.reject("mixed-units", mixed, "looks like a fraction, in a column that is in per cent", hint)
    if unit is None and manner.hinted == "percent" and not in_per_cent and not column.seldom_under:
        hint = f"say `--unit {column.name}=percent` or `--unit {column.name}=fraction`"
        reading.reject(
            "mixed-units", ~marked & (values > 0), "could be a fraction, though its header says per cent", hint
        )
    if so_far["bare"]:
        reading.how = "in per cent" if in_per_cent else "as fractions"
    if in_per_cent or marked.any():
        reading.values = pl.select(
            pl.when(marked | in_per_cent).then((pl.lit(values) / 100).round(14)).otherwise(values)
        ).to_series()


def _mostly_large(rates: Counts) -> bool:
    return 2 * rates["large"] > rates["bare"]


def _range_of_large(rates: Counts) -> tuple[float, float]:
    extremes = [value for each in rates if isinstance(each, tuple) for value in each]
    return min(extremes) / 2, max(extremes) * 1.5


def _stand_in_dates(cells: pl.Series, month_first: bool) -> list[Any]:
    """What systems write where there is no date."""
    distinct = cells.unique().drop_nulls()
    odd = distinct.filter(distinct.cast(pl.String).str.contains("1900|1970|9999|70$"))
    return [
        cell
        for cell in odd
        if re.search(r"(?<!\d)(1900|9999)(?!\d)", str(cell)) or read_date(str(cell), month_first) == _EPOCH
    ]


def _dates(reading: ParsedColumn, manner: CellFormat) -> None:
    month_first, column = manner.month_first, reading.column
    if not column.required and (stand_ins := _stand_in_dates(reading.cells, month_first)):
        is_blank = reading.cells.is_in(stand_ins).fill_null(False)
        reading.cells = reading.cells.clone().scatter(is_blank.arg_true(), None)
        reading.count({"stand-ins": is_blank.sum()})
    if count := reading.count({})["stand-ins"]:
        reading.doubts.append(
            f"A date such as 1 January 1970 is taken as a blank in {counted(count, 'cell')} of `{column.name}`."
        )
    reading.values = read_dates(reading.cells, month_first, manner.is_1904, reading.column.takes_months)
    unread = reading.cells.filter(reading.unread()).head(50)
    other = "day-first" if month_first else "month-first"
    swapped = any(read_date(str(cell), not month_first) for cell in unread)
    hint = f"if all the file's dates are {other}, say `--dates {other}`" if swapped else "write it like 31-03-2027"
    reading.reject("not-a-date", reading.unread(), "is not a date", hint)


def _labels(reading: ParsedColumn) -> None:
    column, distinct = reading.column, reading.specimens.unique().drop_nulls().sort()
    is_flag, choices = column.type.kind is Kind.FLAG, column.type.choices
    known: Mapping[str, Any] = FLAGS if is_flag else {normalised(choice): choice for choice in choices}
    found = [cell if cell in choices else known.get(cell.lower() if is_flag else normalised(cell)) for cell in distinct]
    others = [position for position, meaning in enumerate(found) if meaning is None]
    for position in others:
        found[position] = _everyday_meaning(distinct[position], column)
    meanings = pl.Series(found, dtype=dtype(column.type))
    reading.values = meanings.clear(len(reading.cells))
    if len(distinct):
        reading.values = meanings[reading.cells.cast(pl.Enum(distinct)).to_physical()]
    if is_flag:
        reading.reject("not-a-flag", reading.unread(), "is neither yes nor no", "write Y or N")
        return
    seen = reading.count({("label", distinct[each]): 1 for each in others[:_MOST_LABELS]})
    names = sorted(key[1] for key in seen if isinstance(key, tuple) and key[0] == "label")[:_MOST_LABELS]
    meant = {name: _everyday_meaning(name, column) for name in names}
    reading.unclear = {name: _possible(name, column) for name, meaning in meant.items() if meaning is None}
    if not column.is_kept:
        reading.notes += _taken_as(column, {name: meaning for name, meaning in meant.items() if meaning})
    for options in dict.fromkeys(filter(None, reading.unclear.values())):
        rows = reading.cells.is_in([name for name, own in reading.unclear.items() if own == options])
        problem = f"could be {listed(options)}, which the policy treats differently"
        reading.reject("unknown-choice", rows, problem, f"say which: {TRANSLATE}")
    unknown = next((name for name, options in reading.unclear.items() if not options), "")
    hint = f"{suggest(unknown, choices)} Use {listed(choices)}, or {TRANSLATE}".strip()
    reading.reject("unknown-choice", reading.unread(), f"is not a known `{column.name}`", hint)


def _possible(cell: str, column: ColumnSpec) -> tuple[str, ...]:
    """Nothing, if the policy has choices of its own in place of the usual ones."""
    options = could_mean(column.name, cell)
    return options if set(options) <= {*(column.type.choices or ("true", "false"))} else ()


def _everyday_meaning(cell: str, column: ColumnSpec) -> str | bool | None:
    options = _possible(cell, column)
    if not options or (len(options) > 1 and not (column.are_alike and column.are_alike(options))):
        return None
    return options[0] == "true" if column.type.kind is Kind.FLAG else options[0]


def _taken_as(column: ColumnSpec, meant: Mapping[str, object]) -> list[str]:
    def names(meaning: object) -> str:
        return in_a_list((f'"{name[:40]}"' for name, own in meant.items() if own == meaning), 2 * _MOST_NAMED)

    said = "; ".join(f"{names(each)} as `{each}`" for each in dict.fromkeys(meant.values()))
    is_open = any(len(_possible(name, column)) > 1 for name in meant)
    rest = " Where a name could be another category too, the policy treats them alike." if is_open else ""
    return [f"The lender's names for `{column.name}` are read so: {said}.{rest}"] if meant else []
