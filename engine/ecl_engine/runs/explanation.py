"""One loan's stage and provision, told from the run's own workings."""

from __future__ import annotations

from typing import Any

from ecl_engine.diagnostics import fault, suggest
from ecl_engine.figures import grouped
from ecl_engine.policy.compilation import NORMS, Policy
from ecl_engine.rules.graph import Node
from ecl_engine.rules.trace import UNKNOWN, Step, Trace
from ecl_engine.runs.memory import BORROWER, LOAN
from ecl_engine.runs.workings import Workings

_NEAR_IDS = 20_000


def explain(policy: Policy, workings: Workings, loan_id: str) -> list[Step]:
    """A heading for each part of the answer, with its steps beneath."""
    rows = workings.borrower_of(loan_id)
    if rows.is_empty():
        ids = workings.per_loan.select(LOAN).head(_NEAR_IDS).collect()[LOAN]
        raise fault(
            "unknown-loan",
            f"this run has no loan `{loan_id}`",
            help=suggest(loan_id, ids, "ids are text: `00123` and `123` differ"),
        )
    graph = policy.graph
    kept = {graph.identity[c.name]: c.to_list() for c in (*rows, *workings.constants) if c.name in graph.identity}

    def read(name: str, row: int = 0) -> Any:
        values = kept.get(graph.identity.get(name, -1))
        return UNKNOWN if values is None else values[min(row, len(values) - 1)]

    def is_routine(node: Node) -> bool:
        """A tape's own figure, or its plain default, needs no telling."""
        prefix = NORMS * node.name.startswith(NORMS)
        twin = f"{prefix}tape.{node.label}"
        if twin in graph.nodes and not node.note.assumption:
            return bool(read(twin) == read(node.name) or read(node.name) == read(f"{node.name}.if_absent"))
        return node.label.endswith(".if_absent") or node.label in ("owes", "counts_for_default")

    def section(heading: str, *names: str) -> Step:
        told = [name for name in names if read(name) is not UNKNOWN]
        return Step(heading, steps=[trace.explain(name, 0) for name in told])

    trace = Trace(graph, read, [f"loan {each}" for each in rows[LOAN]], is_routine)
    borrower = f" of borrower {rows[BORROWER][0]}" if rows[BORROWER][0] is not None else ""
    sections = [Step(f"Loan {loan_id}{borrower}, as of {read('as_of')}, under {policy.name}")]
    if not policy.is_prudential:
        is_staged = read("approach") == "general"
        heading = f"Stage {trace.shown('stage', 0)}" if is_staged else f"No stage: the approach is {read('approach')}"
        sections.append(section(heading, *(("stage", "sub_stage") if is_staged else ("approach",))))
        booked = [name for name in ("overlay", "floor") if read(name) not in (0, UNKNOWN)]
        is_plain = not booked and read("provision") == read("model_ecl")
        sections.append(
            section(f"Provision {_money(read('provision'))}", "ecl", *booked, *["provision"] * (not is_plain))
        )
    if policy.norms or policy.is_prudential:
        prefix = NORMS * (not policy.is_prudential)
        heading = f"Prudential norms: {read(f'{prefix}asset_class')}, provision {_money(read(f'{prefix}provision'))}"
        dated = [f"{prefix}npa_date"] * bool(read(f"{prefix}npa"))
        sections.append(section(heading, f"{prefix}asset_class", *dated, f"{prefix}provision"))
    return sections


def as_text(sections: list[Step]) -> str:
    return "\n\n".join("\n".join(section.lines()) for section in sections)


def _money(amount: float) -> str:
    return f"Rs {grouped(amount)}"
