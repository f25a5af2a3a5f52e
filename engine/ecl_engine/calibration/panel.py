"""A history as staged by a policy: a row for each loan and date, with what became of it."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import polars as pl

from ecl_engine import progress
from ecl_engine.diagnostics import fault
from ecl_engine.inputs.events import NO_EVENTS, read_events
from ecl_engine.inputs.tape import Tape, TapeRefused, read_tape
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.rules.evaluation.operators import folded
from ecl_engine.runs import refusals
from ecl_engine.runs.day import Day
from ecl_engine.runs.memory import LOANS, MEMORY, WRITE_OFFS, Previous
from ecl_engine.runs.plan import columns_of
from ecl_engine.runs.tape_events import Events, Preparation
from ecl_engine.tables.column_spec import Columns
from ecl_engine.tables.options import TableOptions

_NEEDED = {
    **{name: name for name in ("stage", "approach", "dpd", "principal", "accrued_interest", "written_off")},
    "gross": "gross_carrying_amount",
    "recovered": "recovered",
    "band": "dpd_bands.band",
}
_IF_KNOWN = ("eir", "lifetime", "has_fixed_term", "disbursed_on")
_DAYS_IN_A_MONTH = 30


@dataclass(frozen=True)
class HistoryFile:
    """One file of a history, and the policy that stages its dates."""

    tape: Any
    policy: Policy
    options: TableOptions
    as_of: dt.date | None = None
    events: Path | None = None
    skip_bad_rows: bool = False


@dataclass(frozen=True)
class Wanted:
    """Columns by the name of their value. Those `if_known` are blank where the history cannot give them.

    `more` works out further ones, from any value that the provision rests on.
    """

    needed: Mapping[str, str] = field(default_factory=dict)
    if_known: Mapping[str, str] = field(default_factory=dict)
    more: Callable[[Day], Mapping[str, pl.Series]] = lambda _: {}


@dataclass(frozen=True)
class Panel:
    """In `rows`, `month` counts calendar months, and `wait` is the months until the loan is next in default.

    `next` is the month of the history's next date, and `late` the whole months by which a default was seen late.
    `base` is the amount to which the policy applies its LGD.
    """

    rows: pl.DataFrame
    dates: list[dt.date]
    last: Day
    warnings: list[str]
    doubts: list[str]

    @property
    def name(self) -> str:
        return self.last.tape.sheet.name

    @property
    def last_month(self) -> int:
        return month_of(self.dates[-1])

    @property
    def months(self) -> int:
        return self.last_month - month_of(self.dates[0])

    @property
    def has_write_offs(self) -> bool:
        return (self.rows["written_off"] > 0).any()

    @cached_property
    def performing(self) -> pl.DataFrame:
        return self.rows.filter(~pl.col("bad"), pl.col("gross") > 0, pl.col("approach") == "general")

    def yearly_cohorts(self, first_month: int | None = None) -> pl.DataFrame:
        """Performing loans at dates a year apart, each of which is seen again a year later.

        They start on the eve of `first_month`, if the history has as many such dates.
        """
        months = set(map(month_of, self.dates))
        starts = sorted(month for month in months if month + 12 in months)
        latest = [month for month in starts if (starts[-1] - month) % 12 == 0]
        aligned = [month for month in starts if first_month and (month + 1) % 12 == first_month - 1]
        chosen = aligned if aligned and len(aligned) >= len(latest) - 1 else latest
        return self.performing.filter(pl.col("month").is_in(chosen))

    @cached_property
    def defaults(self) -> pl.DataFrame:
        """Each loan's first date in default. One that starts the history there defaulted at no known date."""
        first = self.rows.filter("bad", pl.col("approach") == "general").unique(
            "loan_id", keep="first", maintain_order=True
        )
        return first.filter(pl.col("as_of") > self.dates[0])

    @cached_property
    def new_loans(self) -> pl.DataFrame:
        """The first row of each loan that was made since the date before."""
        is_new = (month_in("disbursed_on") > pl.col("month") - pl.col("gap")).fill_null(True)
        first = self.rows.filter(~same_loan(1), pl.col("approach") == "general", pl.col("gross") > 0)
        return first.filter(pl.col("as_of") > self.dates[0], is_new)


def month_of(date: dt.date) -> int:
    return date.year * 12 + date.month - 1


def month_in(column: str) -> pl.Expr:
    return pl.col(column).dt.year() * 12 + pl.col(column).dt.month().cast(pl.Int32) - 1


def same_loan(rows_back: int) -> pl.Expr:
    return (pl.col("loan_id").shift(rows_back) == pl.col("loan_id")).fill_null(False)


def stage_history(sources: Sequence[HistoryFile], wanted: Wanted) -> Panel:
    """Only the stage and what is `wanted` are worked out, so the history needs no PDs."""
    frames: list[pl.DataFrame] = []
    findings: dict[str, str] = {}
    for day, frame in _days(sources, wanted):
        if new_ids := day.tape.renumbered.get(day.as_of):
            frames = [each.with_columns(pl.col("loan_id").replace(new_ids)) for each in frames]
        frames.append(frame)
        # One file of events may serve every close, and each of those was looked into when it was made.
        findings |= {each.message: each.control for each in day.tape.findings if len(sources) == 1}
    dates = list(day.dates)
    if len(set(map(month_of, dates))) < max(2, len(dates)):
        message = "this needs a history of two or more dates, with at most one in a month"
        raise fault("no-history", message, day.tape.sheet.name)
    rows = pl.concat(frames, how="diagonal_relaxed").sort("loan_id", maintain_order=True)
    # Text keys take one spelling, since a grid does not tell `Goa` from `GOA`.
    types = {
        key: day.policy.graph.nodes[name].type
        for key, name in {**wanted.needed, **wanted.if_known}.items()
        if key in rows.columns
    }
    keys = [key for key, type_ in types.items() if key.startswith("by.") and not type_.choices]
    rows = rows.with_columns(_as_a_cell(folded(pl.col(key))) for key in keys if rows[key].dtype == pl.String)
    if "by.arrears_band" in types:  # So that the bands sort by their days.
        rows = rows.cast({"by.arrears_band": pl.Enum(types["by.arrears_band"].choices)})
    return Panel(
        _with_outcomes(rows, dates, day),
        dates,
        day,
        *([text for text, control in findings.items() if bool(control) == each] for each in (False, True)),
    )


def _as_a_cell(label: pl.Expr) -> pl.Expr:
    """In a grid, some labels would be taken for a list or for any value, unless they are in a list."""
    return pl.when(label.str.contains(r"^(any|otherwise)$|^\[")).then("[" + label + "]").otherwise(label).name.keep()


def _days(sources: Sequence[HistoryFile], wanted: Wanted) -> Iterator[tuple[Day, pl.DataFrame]]:
    needed, if_known = {**_NEEDED, **wanted.needed}, {**{name: name for name in _IF_KNOWN}, **wanted.if_known}
    previous = None
    for source in progress.over(list(sources), "Reading"):
        policy, nodes = source.policy, source.policy.graph.nodes
        if policy.is_prudential:
            raise fault("wrong-kind", f"`{policy.name}` is a set of prudential norms, and has no stages", "--policy")
        if unknown := [name for name in needed.values() if name not in nodes]:
            raise fault("unknown-name", f"`{policy.name}` has no single value `{unknown[0]}` to go by", "--policy")
        known = {key: name for key, name in if_known.items() if name in nodes}
        strict = replace(policy, only=("as_of", *needed.values()))
        wide = replace(policy, only=(*strict.only, *known.values(), "result.provision"))
        tape, events = _read(source, strict, wide, previous)
        for date, loans in tape.by_date():
            previous = previous and previous.renumbered(tape.renumbered.get(date, {}))
            refusals.check(day := Day.evaluate(strict, date, loans, tape, previous))
            day = replace(day, policy=wide)
            found = {key: day.reported(name) for key, name in (needed | known).items()}
            frame = pl.DataFrame({"loan_id": loans["loan_id"], **found, **wanted.more(day)})
            frame = frame.join(
                _days_of_recovery(events, previous, date), on="loan_id", how="left", maintain_order="left"
            )
            previous = _as_previous(day, frame)
            yield day, frame.with_columns(as_of=date, month=month_of(date))


def _read(source: HistoryFile, strict: Policy, wide: Policy, previous: Previous | None) -> tuple[Tape, pl.DataFrame]:
    def columns(_: object) -> Columns:
        optional = {name: replace(each, required=False) for name, each in columns_of([wide]).items()}
        return optional | {name: each for name, each in columns_of([strict]).items() if each.required}

    tape = read_tape(source.tape, strict.inputs, columns, source.as_of, source.options)
    if faults := tape.mismatches if source.skip_bad_rows else tape.faults():
        raise TapeRefused(tape, faults)
    is_cumulative = source.options.source("written_off").cumulative
    table, findings = read_events(source.events, source.options) if source.events else (NO_EVENTS, [])
    events = Events(table, is_cumulative, previous, strict.inputs, findings) if source.events or is_cumulative else None
    return Preparation(previous.as_of if previous else None, {}, events).in_memory(tape), table


def _days_of_recovery(events: pl.DataFrame, previous: Previous | None, date: dt.date) -> pl.DataFrame:
    """The events say when in the period each loan's cash came. Several receipts count on their average day."""
    own = events.filter(
        pl.col("date").is_between(previous.as_of if previous else date, date, closed="right"),
        pl.col("amount") > 0,
        kind="recovery",
    )
    day = (pl.col("date").cast(pl.Int32) * pl.col("amount")).sum() / pl.sum("amount")
    return own.group_by("loan_id").agg(recovered_on=day.round().cast(pl.Int32).cast(pl.Date))


def _as_previous(day: Day, frame: pl.DataFrame) -> Previous:
    """With only what the memory and the events read of it."""
    described = (day.rows[name].cast(pl.String) for name in ("product", "segment") if name in day.rows.columns)
    loans = frame.select("loan_id", "dpd", *described, borrower_id="loan_id", gross_carrying_amount="gross")
    tables = {MEMORY: day.memory(), LOANS: loans, WRITE_OFFS: day.write_offs_among(frame.with_columns(as_of=day.as_of))}
    policy = day.policy
    return Previous(day.as_of, policy.name, {k: v.lazy() for k, v in tables.items()}, day.dates, "", lambda: policy)


def _before_write_off(amount: pl.Expr) -> pl.Expr:
    """Of a loan that defaults, pays a part and is written off between two dates, the last balance defaulted."""
    is_sudden = same_loan(1) & pl.col("bad") & ~pl.col("bad").shift() & (pl.col("written_off") > 0)
    own = amount + pl.col("written_off") * ~pl.col("bad").shift().and_(same_loan(1))
    return pl.when(is_sudden).then(pl.max_horizontal(own, amount.shift())).otherwise(own)


def _unsecured(rows: pl.DataFrame) -> pl.Expr:
    return pl.col("unsecured").fill_nan(None).fill_null(1) if "unsecured" in rows.columns else pl.lit(1)


def _with_outcomes(rows: pl.DataFrame, dates: Sequence[dt.date], last: Day) -> pl.DataFrame:
    months, month = list(map(month_of, dates)), pl.col("month")
    gross, lost = pl.col("gross"), pl.col("written_off")
    # A loan that is written off has defaulted, though with no arrears left its stage may not say so.
    # But not one in Stage 1 that repaid most of its last balance, and had the rest waived.
    is_waiver = same_loan(1) & (pl.col("stage").shift() == 1) & (lost < gross.shift() - lost)
    rows = rows.with_columns(
        bad=((pl.col("stage") == 3) & (gross > 0)) | ((lost > 0) & (gross == 0) & ~is_waiver),
        next=month.replace_strict(months[:-1], months[1:], default=None, return_dtype=pl.Int32),
        gap=month - month.replace_strict(months[1:], months[:-1], default=None, return_dtype=pl.Int32),
    )
    # A balance that has stopped accruing is still that of the day of default, so it is dated to that day.
    late = ((pl.col("dpd") - last.total("presumed_default_days") - 1) // _DAYS_IN_A_MONTH).clip(0, pl.col("gap") - 1)
    coming = {name: pl.when("bad").then(name).backward_fill() for name in ("loan_id", "month")}
    return rows.with_columns(
        wait=pl.when(coming["loan_id"] == pl.col("loan_id")).then(coming["month"] - month),
        late=late,
        dated_back=pl.when(pl.col("accrued_interest") == 0).then(late).otherwise(0),
        exposure=_before_write_off(pl.coalesce(pl.selectors.by_name("ead", require_all=False), gross)),
        base=_before_write_off(pl.coalesce(pl.selectors.by_name("ead", require_all=False), gross) * _unsecured(rows)),
        defaults_matured=pl.when("bad")
        .then(~pl.col("has_fixed_term") | (pl.col("lifetime") <= 1) | (gross == 0))
        .backward_fill(),
        last_owed=pl.when(gross > 0).then(month).max().over("loan_id"),
    )
