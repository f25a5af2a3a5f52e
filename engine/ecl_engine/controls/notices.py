"""The `warnings`, `alerts` and `assumptions` of a summary. Reports show them as controls or as basis."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import polars as pl

from ecl_engine.diagnostics import listed
from ecl_engine.formatting import counted, grouped
from ecl_engine.inputs.tape import OFF_TAPE, is_on_tape
from ecl_engine.policy.compiler.compilation import NORMS, Policy
from ecl_engine.rules.evaluation.values import Constant, Mask, both, either, is_constant, mask
from ecl_engine.rules.forms import Noted, Parameter
from ecl_engine.rules.graph import Expr, Ref
from ecl_engine.runs.absent_loans import in_default
from ecl_engine.runs.amounts import Count
from ecl_engine.runs.day import Day
from ecl_engine.runs.excerpts import DayValues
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


@dataclass(frozen=True)
class Observations:
    """What some loans left on the policy. `counts` goes by a notice's place in the list, its id and its message.

    `used` names nodes, and the rows of tables. `unfired` has what each test lacked, or None if it could fire.
    """

    counts: dict[tuple[int, str, str], Count]
    used: frozenset[str]
    unfired: dict[str, frozenset[str] | None]
    lacking: frozenset[str]
    remembers: bool


_STANDING, _CELLS, _WHOLE_BOOK = range(3)


def observe(day: Day) -> Observations:
    gross, needed = day.loans["gross_carrying_amount"], day.demand.needed
    among = partial(_counted, is_on_tape(day.rows) if OFF_TAPE in day.rows.columns else True)
    alone = "Loans with no `borrower_id` are each their own borrower, so no borrower-wide rule reaches them."
    counts = {(_STANDING, "no_borrower", alone): among(gross, day.past.borrower_ids.is_null())}
    for name, column in day.policy.columns_read().items():
        if column.default is not None:
            blank = day.rows[name].is_null() if name in day.rows.columns else False
            counts[_CELLS, "blank_cells", f"Blank cells of `{name}` are taken as {column.default}."] = among(
                gross, blank
            )
    for name, alert in day.policy.alerts.items():
        rows, place = (
            both(True, mask(day.evaluation.value(name))),
            _CELLS if day.policy.graph.nodes[name].per_row else _WHOLE_BOOK,
        )
        counts[place, str(alert.id), str(alert.say)] = among(day.evaluation.column(f"{name}.amount"), rows)
    for message, (name, rows) in fallbacks(day).items():
        counts[_CELLS, name, message] = among(gross, rows)
    if day.previous:
        counts[_CELLS, _GONE, _gone_since(day.previous)] = defaulted_loans_gone(day, day.previous)
    nodes = day.policy.graph.nodes
    used = {
        name for name in needed if not (nodes[name].role == "rule" and is_constant(day.evaluation.value(name), False))
    }
    used |= {f"{node.name} {branch.id}" for node, branch, _ in day.demand.reached}
    unfired = {
        name: values.lacks if isinstance(values, Constant) and not values.value and values.lacks else None
        for name, owner, test in _tests(day.policy)
        if owner in needed and (values := day.evaluation.evaluate(test)) is not None
    }
    return Observations(
        counts, frozenset(used), unfired, frozenset(day.past.lacking), bool(day.policy.graph.remembered(needed))
    )


def warnings(view: DayValues, found: Observations) -> list[Notice]:
    counted_ = [
        (place, Notice(name, message) if place == _WHOLE_BOOK else Notice(name, message, count.loans, count.amount))
        for (place, name, message), count in found.counts.items()
        if count.loans
    ]
    every = [
        *_standing(view),
        *(each for place, each in counted_ if place == _STANDING),
        *(Notice("tape", message) for message in view.tape.warnings),
        *(each for place, each in counted_ if place != _STANDING),
        *_history(view, found),
        *_unfired(view, found),
    ]
    return list(dict.fromkeys(every))


def assumptions(policy: Policy, found: Observations) -> list[str]:
    """Only those that some figure of this run rests on."""
    stated = (f"{note.assumption}{_in_force(name, note)}" for name, note in _used(policy, found) if note.assumption)
    return list(dict.fromkeys([*stand_ins(policy, found), *stated]))


def _in_force(name: str, note: Noted) -> str:
    """The words of an assumption may be older than its figure."""
    return f" `{name.removeprefix(NORMS)}` is {note.value}." if isinstance(note, Parameter) and note.value else ""


def stand_ins(policy: Policy, found: Observations) -> list[str]:
    names = [name.partition("[")[0].partition("#")[0] for name, note in _used(policy, found) if note.illustrative]
    tables = listed(dict.fromkeys(name.rpartition(".")[0] or name for name in names), "and")
    advice = "A parameters file replaces them."
    return [f"The figures in {tables} are illustrative, and not the lender's own. {advice}"] if names else []


def _used(policy: Policy, found: Observations) -> Iterator[tuple[str, Noted]]:
    yield from ((name, node.note) for name, node in policy.graph.nodes.items() if name in found.used)
    yield from ((node.name, each.note) for node, each in policy.branches if f"{node.name} {each.id}" in found.used)
    yield "scenarios", policy.document.scenarios or Noted()


def _counted(on_tape: Mask, amounts: pl.Series, rows: Mask) -> Count:
    rows = both(on_tape, rows)
    return (Count.of(amounts) if rows else Count()) if isinstance(rows, bool) else Count.of(amounts.filter(rows))


def _standing(view: DayValues) -> Iterator[Notice]:
    yield from (Notice("broken_seal", message) for message in view.policy.cautions)
    for _, document in view.policy.documents():
        if document.effective_from and view.as_of < document.effective_from:
            yield Notice(
                "not_in_force",
                f"`{document.id}` is not yet in force on {view.as_of}: it starts on {document.effective_from}.",
            )


def _history(view: DayValues, found: Observations) -> Iterator[Notice]:
    if view.previous is None and found.remembers:
        message = (
            "No earlier date is known, so memory starts empty: a loan that went bad before and has not yet cured "
            "is not seen as such, unless the tape gives its `npa_date`. Give a history, or `--previous`."
        )
        yield Notice("no_history", message)
    if view.previous and found.lacking:
        names = listed(sorted({name.removesuffix(".since").removesuffix(".ended_on") for name in found.lacking}), "and")
        message = f"The previous run, under `{view.previous.policy}`, has no memory of {names}, which starts empty."
        yield Notice("memory_lacking", message)


_GONE = "defaulted_loans_left"


def _gone_since(since: Previous) -> str:
    return f"Loans that were in default on {since.as_of} have left the tape with no write-off, and are taken as repaid."


def gone_notice(since: Previous, gone: Count) -> Notice:
    return Notice(_GONE, _gone_since(since), gone.loans, gone.amount)


def defaulted_loans_gone(day: Day, since: Previous) -> Count:
    before = since.loans
    gone = before.filter(in_default(before), pl.col("gross_carrying_amount") > 0)
    written_off = day.write_offs.filter(
        pl.col("as_of") > since.as_of, pl.col("written_off") + pl.col("amount_sold") > 0
    )
    for accounted_for in (day.rows, written_off):
        gone = gone.filter(~pl.col("loan_id").is_in(accounted_for["loan_id"].implode()))
    return Count.of(gone["gross_carrying_amount"])


def _tests(policy: Policy) -> Iterator[tuple[str, str, Expr]]:
    """Rules, and table rows with an id: each with the node that it belongs to, and its condition."""
    for prefix, _ in policy.documents():
        for name, node in policy.graph.nodes.items():
            if node.role == "rule" and name.startswith(f"{prefix}rule."):
                yield name.replace("rule.", ""), name, Ref(name, node.type)
    for node, branch in policy.branches:
        if getattr(branch.note, "id", None) and "refusal." not in node.name:
            yield branch.id, node.name, branch.when.expr


def _unfired(view: DayValues, found: Observations) -> Iterator[Notice]:
    """Those that were settled as false by what the tape lacks."""
    lacks = {name: wanting for name, *_ in _tests(view.policy) if (wanting := found.unfired.get(name))}
    if for_history := [name for name, wanting in lacks.items() if HISTORY in wanting and view.previous is None]:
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


def fallback_ids(policy: Policy) -> dict[str, str]:
    """The id of each alert of a table's row, by its message."""
    found: dict[str, str] = {}
    for node, branch in policy.branches:
        if branch.alert:
            name = branch.id if getattr(branch.note, "id", None) else node.label
            found.setdefault(str(branch.alert), str(name).removeprefix(NORMS))
    return found


def fallbacks(day: Day) -> dict[str, tuple[str, Mask]]:
    """As `fallback_ids`, with the loans that used such a row."""
    reached = {(node.name, branch.id): rows for node, branch, rows in day.demand.reached if branch.alert}
    rows: dict[str, Mask] = {}
    for node, branch in day.policy.branches:
        if branch.alert:
            rows[branch.alert] = either(rows.get(branch.alert, False), reached.get((node.name, branch.id), False))
    return {message: (name, rows[message]) for message, name in fallback_ids(day.policy).items()}
