"""Writes events into a tape, so that the rest of a run knows only columns.

A loan that has an event and is off the tape gets a row with no balance. Its borrower then remembers the write-off.
"""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import polars as pl

from ecl_engine.formatting import counted, in_a_list, rupees
from ecl_engine.inputs.events import AMOUNTS
from ecl_engine.inputs.findings import Finding
from ecl_engine.inputs.tape import OFF_TAPE, POSITION, PRODUCT_NAME, WRITTEN_OFF_BEFORE, Tape, is_on_tape
from ecl_engine.rules.types import Kind
from ecl_engine.runs.memory import BORROWER, LOAN, LOANS, MEMORY, Previous
from ecl_engine.runs.renumbering import misfits, new_ids_in
from ecl_engine.tables.column_spec import Columns

_ID, _CONTROL = pl.col("loan_id"), "events_in_doubt"
_FILLED = [*AMOUNTS.values(), WRITTEN_OFF_BEFORE]
_KEYS = ["loan_id", "as_of"]
_CARRIED = ("borrower_id", "borrower_name", "branch", "sector", "product", PRODUCT_NAME, "segment")


@dataclass(frozen=True)
class EventRows:
    """`amounts` takes the place of the tape's own cells. `extra` has the rows of the loans that are off the tape."""

    tape: Tape
    amounts: pl.DataFrame
    extra: pl.DataFrame

    def written_into(self, rows: pl.DataFrame) -> pl.DataFrame:
        """`rows` has `as_of`."""
        found = rows.select(_KEYS).join(self.amounts, on=_KEYS, how="left", maintain_order="left")
        own = (found[name].fill_null(rows[name] if name in rows.columns else 0.0) for name in _FILLED)
        return rows.with_columns(*own, (~is_on_tape(rows)).alias(OFF_TAPE))


@dataclass(frozen=True)
class Events:
    """What a run is told beside its tape. `is_cumulative` if the tape's write-offs are running totals."""

    table: pl.DataFrame
    is_cumulative: bool
    previous: Previous | None
    columns: Columns
    findings: Sequence[Finding] = ()

    def in_memory(self, tape: Tape) -> Tape:
        rows = tape.everything
        dated = rows if "as_of" in rows.columns else rows.with_columns(as_of=tape.dates[0])
        found = self.rows_for(tape, dated.lazy())
        return replace(
            found.tape,
            everything=found.written_into(
                pl.concat([dated, found.extra], how="diagonal").with_columns(pl.col(OFF_TAPE).fill_null(False))
            ),
        )

    def rows_for(self, tape: Tape, rows: pl.LazyFrame) -> EventRows:
        start = self.previous.as_of if self.previous else dt.date.min
        events = self.table.filter(pl.col("date").is_between(start, tape.dates[-1], closed="right"))
        events = events.with_columns(
            as_of=pl.Series(tape.dates).gather(pl.Series(tape.dates).search_sorted(events["date"]))
        )
        ids = pl.concat([events["loan_id"], events["new_loan_id"].drop_nulls()]).implode()
        template = rows.head(1).collect()
        is_running = pl.col("written_off") > 0 if self.is_cumulative and "written_off" in template.columns else False
        seen = rows.filter(_ID.is_in(ids) | is_running).collect().drop_nulls(_KEYS).unique(_KEYS, maintain_order=True)
        seen = seen.with_columns(pl.lit(0.0).alias(name) for name in _FILLED if name not in seen.columns)
        known, so_far = self._last_known(ids), self._written_off_so_far()
        amounts, extra, renumbered, doubts = [], [], {}, defaultdict[str, list[pl.DataFrame]](list)
        repeats = events.filter(pl.col("kind") != "renumbered", ~pl.struct(pl.all()).is_first_distinct())
        doubts["repeated"].append(repeats.select("loan_id", "amount"))
        for date in tape.dates:
            own, today = events.filter(as_of=date), seen.filter(as_of=date)
            new_ids = renumbered[date] = new_ids_in(own)
            if has_past := self.previous is not None or date != tape.dates[0]:
                doubts["renumbered"].append(misfits(new_ids, known, today))
            known, so_far = (each.with_columns(_ID.replace(new_ids)) for each in (known, so_far))
            own = own.with_columns(
                _ID.replace({old: new for old, new in new_ids.items() if old not in new_ids.values()})
            )
            found = _amounts(
                self._of_period(today, so_far, date == tape.dates[0]), own, known, _facts(today, date)
            ).with_columns(as_of=date)
            is_off = ~_ID.is_in(today["loan_id"].implode())
            off = found.filter(is_off).join(known, on="loan_id", how="left").sort("loan_id")
            doubts["twice"].append(found.filter("differs").select("loan_id", amount="written_off"))
            strangers = off.filter(pl.col("seen_on").is_null(), pl.col("written_off") + pl.col("amount_sold") > 0)
            if has_past:
                doubts["unknown"].append(
                    strangers.select("loan_id", amount=pl.col("written_off") + pl.col("amount_sold"))
                )
            amounts.append(found.select(*_KEYS, *_FILLED))
            extra.append(self._rows_off_tape(off, template, date))
            total = found.select("loan_id", so_far=pl.col("written_off") + pl.col(WRITTEN_OFF_BEFORE))
            so_far = pl.concat([so_far, total]).group_by("loan_id").sum()
            known = pl.concat([known, _facts(today, date)], how="diagonal_relaxed").unique("loan_id", keep="last")
        added = pl.concat(extra).drop(POSITION).with_row_index(POSITION, tape.sheet.starts[-1]).select(extra[0].columns)
        findings = [*tape.findings, *self.findings, *_doubts(doubts), *self._outside(start, tape.dates[-1])]
        return EventRows(
            replace(tape, renumbered={**tape.renumbered, **renumbered}, findings=findings), pl.concat(amounts), added
        )

    def _last_known(self, ids: pl.Series) -> pl.DataFrame:
        if self.previous is None:
            return _facts(pl.DataFrame(schema={"loan_id": pl.String, "principal": pl.Float64}), dt.date.min)
        loans = self.previous.tables[LOANS].filter(_ID.is_in(ids)).drop("borrower_id").collect()
        borrowers = (
            self.previous.tables[MEMORY].select(loan_id=LOAN, borrower_id=BORROWER).filter(_ID.is_in(ids)).collect()
        )
        loans = loans.with_columns(principal=0.0).join(borrowers, on="loan_id", how="left")
        return _facts(loans, self.previous.as_of)

    def _written_off_so_far(self) -> pl.DataFrame:
        if not (self.previous and self.is_cumulative):
            return pl.DataFrame(schema={"loan_id": pl.String, "so_far": pl.Float64})
        amounts = pl.sum_horizontal(pl.selectors.by_name("written_off", WRITTEN_OFF_BEFORE, require_all=False))
        return self.previous.write_offs.group_by("loan_id").agg(so_far=amounts.sum())

    def _of_period(self, today: pl.DataFrame, so_far: pl.DataFrame, is_first: bool) -> pl.DataFrame:
        """A running total on the first date of all belongs to earlier periods."""
        today, amount = today.select("loan_id", pl.col(_FILLED).fill_null(0)), pl.col("written_off")
        if not self.is_cumulative:
            return today
        if is_first and self.previous is None:
            return today.with_columns(amount.alias(WRITTEN_OFF_BEFORE), written_off=0.0)
        since = (amount - pl.col("so_far").fill_null(0)).round(2).clip(0)
        return today.join(so_far, on="loan_id", how="left").with_columns(written_off=since).drop("so_far")

    def _rows_off_tape(self, loans: pl.DataFrame, template: pl.DataFrame, date: dt.date) -> pl.DataFrame:
        """They borrow another loan's terms, which no figure of a row with no balance rests on."""
        # Arrears that were written off were not paid, so they went on growing until that day.
        days = pl.col("dpd") + (pl.col("last_event") - pl.col("seen_on")).dt.total_days()
        days = pl.when((pl.col("dpd") > 0) & (pl.col("written_off") > 0)).then(days)
        own = {
            "loan_id": _ID,
            "as_of": pl.lit(date),
            "dpd": days.fill_null(0),
            "overdue_since": pl.lit(date) - pl.duration(days=days - 1),
        }

        def cell(name: str) -> pl.Expr:
            column, borrowed = self.columns.get(name), pl.lit(template[name]).first()
            if name in own or (column and column.type.kind is Kind.MONEY and not column.is_kept):
                return own.get(name, pl.lit(0.0))
            is_a_term = (
                column
                and not column.is_kept
                and (column.required or column.type.kind not in (Kind.DATE, Kind.FLAG, Kind.WHOLE))
            )
            spare = borrowed if is_a_term else pl.lit(None)
            last = (
                pl.col(name).cast(template[name].dtype, strict=False)
                if name in _CARRIED and name in loans.columns
                else None
            )
            return spare if last is None else last.fill_null(spare)

        cells = (cell(name).cast(dtype).alias(name) for name, dtype in template.schema.items())
        return loans.with_columns(*cells, pl.lit(True).alias(OFF_TAPE)).select(*template.columns, OFF_TAPE)

    def _outside(self, start: dt.date, end: dt.date) -> Iterator[Finding]:
        """A file may hold the whole year. What it has for an earlier close must be as it was in that close."""
        date, first = pl.col("date"), self.previous.dates[0] if self.previous else dt.date.min
        for rows, when in ((date > end, "after the reporting date"), (date <= first, "before this history starts")):
            if (found := self.table.filter(rows)).height:
                amount, loans = rupees(float(found["amount"].sum())), in_a_list(found["loan_id"].unique().sort(), 5)
                yield Finding(
                    f"Left out, being dated {when}: {counted(found.height, 'event')} of {amount}, for {loans}."
                )
        earlier = self.table.filter(date > first, date <= start)
        if self.previous is None or earlier.is_empty():
            return
        earlier, gaps = earlier.with_columns(_ID.replace(new_ids_in(earlier))), []
        taken = self.previous.write_offs.filter(pl.col("as_of") >= earlier["date"].min())
        for kind, name in AMOUNTS.items():
            given = earlier.filter(kind=kind).drop_nulls("amount").group_by("loan_id").agg(pl.sum("amount"))
            had = taken.group_by("loan_id").agg(had=pl.sum(name) if name in taken.columns else pl.lit(0.0))
            gap = (pl.col("amount") - pl.col("had").fill_null(0)).round(2).abs()
            gaps.append(
                given.join(had, on="loan_id", how="left").select("loan_id", amount=gap).filter(pl.col("amount") > 0)
            )
        yield from _doubts({"earlier": gaps})


@dataclass(frozen=True)
class Preparation:
    """What is done to a tape before its run. Dates up to `closed` have been run, with their `new_ids`."""

    closed: dt.date | None
    new_ids: Mapping[dt.date, Mapping[str, str]]
    events: Events | None

    def dated(self, tape: Tape) -> Tape:
        later = [date for date in tape.dates if self.closed and date > self.closed]
        return replace(tape, dates=later or tape.dates, renumbered=self.new_ids)

    def in_memory(self, tape: Tape) -> Tape:
        return self.events.in_memory(self.dated(tape)) if self.events else self.dated(tape)


def _facts(loans: pl.DataFrame, date: dt.date) -> pl.DataFrame:
    carried = (pl.col(name).cast(pl.String) for name in _CARRIED if name in loans.columns)
    dpd = pl.col("dpd") if "dpd" in loans.columns else pl.lit(None)
    if "overdue_since" in loans.columns and "dpd" not in loans.columns:
        dpd = (pl.lit(date) - pl.col("overdue_since")).dt.total_days() + 1
    signs = {"principal": 1, "accrued_interest": 1, "unamortised_fees": -1}
    owed = pl.sum_horizontal(pl.col(name) * sign for name, sign in signs.items() if name in loans.columns)
    owed = pl.col("gross_carrying_amount") if "gross_carrying_amount" in loans.columns else owed
    facts = loans.with_columns(seen_on=pl.lit(date), dpd=dpd.cast(pl.Float64), owed=owed)
    return facts.select("loan_id", *carried, "seen_on", "dpd", "owed")


def _amounts(on_tape: pl.DataFrame, events: pl.DataFrame, known: pl.DataFrame, today: pl.DataFrame) -> pl.DataFrame:
    """What both the tape and the file give counts once. A sale with no amount is the rest of the fall."""
    events, amount, kind = events.filter(pl.col("kind") != "renumbered"), pl.col("amount"), pl.col("kind")
    for balances in (known.select("loan_id", "owed"), today.select("loan_id", owes="owed")):
        events = events.join(balances, on="loan_id", how="left")
    explained = amount.filter(kind != "recovery").sum().over("loan_id")
    events = events.with_columns(amount.fill_null((pl.col("owed") - pl.col("owes").fill_null(0) - explained).clip(0)))
    sums = {f"{name} in file": amount.filter(kind == each).sum().round(2) for each, name in AMOUNTS.items()}
    totals = events.group_by("loan_id").agg(**sums, last_event=pl.max("date"))
    both = on_tape.join(totals, on="loan_id", how="full", coalesce=True)
    both = both.with_columns(pl.selectors.float().fill_null(0))
    pairs = [(pl.col(name), pl.col(f"{name} in file")) for name in AMOUNTS.values()]
    differs = pl.any_horizontal((own > 0) & (given > 0) & (own != given) for own, given in pairs)
    return both.select(
        "loan_id", *(pl.max_horizontal(pair) for pair in pairs), WRITTEN_OFF_BEFORE, "last_event", differs=differs
    )


_DOUBTS = {
    "twice": "The tape and the file of events give different amounts, and the larger is taken, for",
    "unknown": "A write-off or a sale is taken as that of a loan made in the period, since no tape has",
    "repeated": "The file of events repeats a row exactly, and each is counted, for",
    "renumbered": "The earlier tape should have the old id, and this one only the new id. That is not so for",
    "earlier": "The file's events of an earlier close differ from what that close took, which stands. Restate it for",
}


def _doubts(found: Mapping[str, list[pl.DataFrame]]) -> Iterator[Finding]:
    for name, frames in found.items():
        if (loans := pl.concat(frames).group_by("loan_id").sum().sort("loan_id")).height:
            worth = loans.height, round(float(loans["amount"].sum()), 2)
            yield Finding(f"{_DOUBTS[name]} {in_a_list(loans['loan_id'], 5)}.", _CONTROL, worth)
