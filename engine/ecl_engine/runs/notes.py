"""What a reader must know to trust a run: warnings, assumptions, and rules that could not fire."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import polars as pl

from ecl_engine.diagnostics import listed
from ecl_engine.figures import counted, grouped
from ecl_engine.policy.compilation import NORMS
from ecl_engine.rules.demand import Mask, either, mask
from ecl_engine.rules.evaluation import Constant, is_constant
from ecl_engine.rules.forms import Noted
from ecl_engine.rules.graph import Match
from ecl_engine.runs.amounts import total
from ecl_engine.runs.day import Day
from ecl_engine.runs.memory import HISTORY, Previous


@dataclass(frozen=True)
class Notice:
    """`loans` and `amount` are None where it is about the run as a whole."""

    id: str
    message: str
    loans: int | None = None
    amount: float | None = None

    def __str__(self) -> str:
        if self.loans is None:
            return self.message
        return f"{self.message} ({counted(self.loans, 'loan')}, Rs {grouped(self.amount or 0)})"


def warnings(day: Day) -> list[Notice]:
    tape = [Notice("tape", message) for message in day.tape.warnings]
    return list(
        dict.fromkeys(
            [*_standing(day), *tape, *_blanks(day), *_alerts(day), *_fallbacks(day), *_history(day), *_unfired(day)]
        )
    )


def assumptions(day: Day) -> list[str]:
    """Only those that some figure of this run rests on."""
    return list(dict.fromkeys([*stand_ins(day), *(str(note.assumption) for _, note in _used(day) if note.assumption)]))


def stand_ins(day: Day) -> list[str]:
    names = [name.partition("[")[0].partition("#")[0] for name, note in _used(day) if note.illustrative]
    tables = listed(dict.fromkeys(name.rpartition(".")[0] or name for name in names), "and")
    advice = "A parameters file replaces them."
    return [f"The figures in {tables} are illustrative, and not the lender's own. {advice}"] if names else []


def _used(day: Day) -> Iterator[tuple[str, Noted]]:
    for name, node in day.policy.graph.nodes.items():
        if name in day.demand.needed and not (node.role == "rule" and is_constant(day.evaluation.value(name), False)):
            yield name, node.note
    yield from ((node.name, branch.note) for node, branch, _ in day.demand.reached)
    yield "scenarios", day.policy.document.scenarios or Noted()


def _on(day: Day, name: str, message: str, rows: Mask) -> Notice:
    return Notice(name, message, day.count(rows), total(day.loans.filter(pl.lit(rows))["gross_carrying_amount"]))


def _standing(day: Day) -> Iterator[Notice]:
    yield from (Notice("broken_seal", message) for message in day.policy.cautions)
    for _, document in day.policy.documents():
        if document.effective_from and day.as_of < document.effective_from:
            yield Notice(
                "not_in_force",
                f"`{document.id}` is not yet in force on {day.as_of}: it starts on {document.effective_from}.",
            )
    if (alone := day.past.borrower_ids.is_null()).any():
        message = "Loans with no `borrower_id` are each their own borrower, so no borrower-wide rule reaches them."
        yield _on(day, "no_borrower", message, alone)


def _blanks(day: Day) -> Iterator[Notice]:
    for name, column in day.policy.columns_read().items():
        if column.default is not None and name in day.rows.columns and day.rows[name].has_nulls():
            yield _on(
                day, "blank_cells", f"Blank cells of `{name}` are taken as {column.default}.", day.rows[name].is_null()
            )


def _alerts(day: Day) -> Iterator[Notice]:
    for name, alert in day.policy.alerts.items():
        if count := day.count(mask(day.evaluation.value(name))):
            if day.policy.graph.nodes[name].per_row:
                yield Notice(str(alert.id), str(alert.say), count, total(day.reported(f"{name}.amount")))
            else:
                yield Notice(str(alert.id), str(alert.say))


def _fallbacks(day: Day) -> Iterator[Notice]:
    found: dict[str, tuple[str, Mask]] = {}
    for node, branch, rows in reversed(day.demand.reached):
        if branch.alert:
            name, so_far = found.get(
                branch.alert, (branch.id if getattr(branch.note, "id", None) else node.label, False)
            )
            found[str(branch.alert)] = str(name).removeprefix(NORMS), either(so_far, rows)
    return (_on(day, name, message, rows) for message, (name, rows) in found.items())


def _history(day: Day) -> Iterator[Notice]:
    previous = day.previous
    if previous is None:
        if day.policy.graph.remembered(day.demand.needed):
            message = (
                "No earlier date is known, so memory starts empty: a loan that went bad before and has not yet cured "
                "is not seen as such, unless the tape gives its `npa_date`. Give a history, or `--previous`."
            )
            yield Notice("no_history", message)
        return
    yield from defaulted_loans_gone(day, previous)
    if day.past.lacking:
        names = listed(
            dict.fromkeys(name.removesuffix(".since").removesuffix(".ended_on") for name in day.past.lacking), "and"
        )
        yield Notice(
            "memory_lacking",
            f"The previous run, under `{previous.policy}`, has no memory of {names}, which starts empty.",
        )


def defaulted_loans_gone(day: Day, since: Previous) -> Iterator[Notice]:
    before = since.loans
    defaulted = [
        test for name, test in (("stage", pl.col("stage") == 3), ("npa", pl.col("npa"))) if name in before.columns
    ]
    gone = before.filter(pl.any_horizontal(defaulted), pl.col("gross_carrying_amount") > 0)
    written_off = day.write_offs.filter(pl.col("as_of") > since.as_of, pl.col("written_off") > 0)
    for accounted_for in (day.rows, written_off):
        gone = gone.join(accounted_for.select("loan_id"), on="loan_id", how="anti")
    if gone.height:
        message = (
            f"Loans that were in default on {since.as_of} have left the tape with no write-off, and are taken "
            "as repaid."
        )
        yield Notice("defaulted_loans_left", message, gone.height, total(gone["gross_carrying_amount"]))


def _unfired(day: Day) -> Iterator[Notice]:
    """Rules, and table rows with an id, that were settled as false by what the tape lacks."""
    tests = [
        (node.name.replace("rule.", ""), values)
        for prefix, _ in day.policy.documents()
        for node, values in day.rules(prefix)
    ]
    for name in day.demand.needed:
        if isinstance(body := day.policy.graph.nodes[name].body, Match) and "refusal." not in name:
            tests += [
                (b.id, day.evaluation.evaluate(b.when.expr)) for b in body.branches if getattr(b.note, "id", None)
            ]
    lacks = {
        name: values.lacks
        for name, values in tests
        if isinstance(values, Constant) and not values.value and values.lacks
    }
    if for_history := [name for name, wanting in lacks.items() if HISTORY in wanting and day.previous is None]:
        yield Notice(
            "unfired_for_history",
            f"For want of an earlier date, or of a column, these rules could not fire: {listed(for_history, 'and')}.",
        )
    # A rule that only gathers other rules adds nothing to the list.
    single = {column for wanting in lacks.values() if len(wanting) == 1 for column in wanting}
    told = {name: wanting for name, wanting in lacks.items() if len(wanting) == 1 or not wanting <= single}
    if for_columns := [_wanting(name, wanting) for name, wanting in told.items() if name not in for_history]:
        yield Notice(
            "unfired_for_columns", f"For want of a column, these rules could not fire: {', '.join(for_columns)}."
        )


def _wanting(rule: str, lacks: frozenset[str]) -> str:
    own = f"`{rule.removeprefix(NORMS)}`"
    return f"`{rule}`" if lacks == {own} else f"`{rule}` (no {' or '.join(sorted(lacks))})"
