"""One loan's stage and provision, worked out again from what its run kept."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from ecl_engine.diagnostics import fault, suggest
from ecl_engine.formatting import rupees
from ecl_engine.policy.compiler.compilation import NORMS, Policy
from ecl_engine.policy.composition import standard
from ecl_engine.policy.formats.judgements import Adjustment
from ecl_engine.rules.evaluation.demand import Demand
from ecl_engine.rules.evaluation.trace import UNKNOWN, Step, Trace
from ecl_engine.rules.graph import Aggregate, Formula, Graph, Node, Recall, Ref, Share
from ecl_engine.runs.memory import LOAN
from ecl_engine.runs.workings import Workings

_NEAR_IDS = 20_000
_IF_NEEDED = Aggregate | Recall | Share
_BOOKED = ("overlay", "floor", "minimum_provision", "top_up", "before_floor")


class LoanTrace(Trace):
    """Tells memory in words, and passes over the standard conventions where they changed nothing."""

    def is_routine(self, node: Node, row: int) -> bool:
        value, twin = self.read(node.name, row), f"{NORMS if node.name.startswith(NORMS) else ''}tape.{node.label}"
        if (
            node.role != "rule"
            and twin in self.graph.nodes
            and value in (self.read(twin, row), self.read(f"{node.name}.if_absent", row))
        ):
            return True
        is_plumbing = node.label in _standard_values() and not (node.note.about or node.note.clause)
        return is_plumbing or node.label.endswith(".if_absent") or super().is_routine(node, row)

    def fill(self, step: Step, node: Node, row: int) -> None:
        name = node.name
        if node.role != "generated":
            super().fill(step, node, row)
        elif f"{name}.set_now" in self.graph.nodes and self.read(name, row):
            if self.read(f"{name}.set_now", row):
                step.details.append("it holds today because of:")
                self._cause(step, f"{name}.set_now", row)
            else:
                was_set = self.read(f"{name}.was_set", row)
                start = (
                    "carried from the previous date"
                    if was_set
                    else f"set on {self.shown(f'{name}.seed', row)} by the tape"
                )
                step.details.append(f"{start}, and not yet cleared, for want of:")
                self._cause(step, f"{name}.cleared", row)
        elif name.endswith(".since"):
            memory, began = name.removesuffix(".since"), self.read(name, row)
            if began == self.read(f"{memory}.set_on", row) and self.read(f"{memory}.set_now", row):
                self._cause(step, f"{memory}.set_on", row)
            else:
                step.details.append(
                    "from the tape" if began == self.read(f"{memory}.seed", row) else "carried from the previous date"
                )
        elif f"{name}.keep_" in self.graph.nodes:
            step.details.append("as it was when first remembered")

    def _cause(self, step: Step, name: str, row: int) -> None:
        body = self.graph.nodes[name].body
        if not (isinstance(body, Formula) and isinstance(body.expr, Ref)):
            return
        cause = self.explain(body.expr.name, row)
        step.absorb(replace(cause, details=[detail.removeprefix("= ") for detail in cause.details]))


@cache
def _standard_values() -> set[str]:
    return {name for _, part in standard("ecl") for name in (*part.values, *part.measurement) if name not in _BOOKED}


@dataclass(frozen=True)
class WorkedLoan:
    """The values of one loan, which is row 0, and of its borrower's other loans.

    `differences` has each of the loan's figures that is not as the run stored it.
    """

    graph: Graph
    ids: list[str]
    borrower: str | None
    values: dict[int, list[Any]]
    differences: list[str]

    @classmethod
    def of(cls, policy: Policy, workings: Workings, loan_id: str) -> WorkedLoan:
        again, graph = workings.borrower_of(policy, loan_id), policy.graph
        if again is None:
            ids = workings.per_loan.select(LOAN).head(_NEAR_IDS).collect()[LOAN]
            hint = suggest(loan_id, ids, "ids are text: `00123` and `123` differ")
            raise fault("unknown-loan", f"this run has no loan `{loan_id}`", help=hint)
        evaluation, rows = again.evaluation, again.evaluation.rows
        kept = (each for each in workings.kept(policy).values() if not isinstance(graph.nodes[each].body, _IF_NEEDED))
        known = {*kept, *Demand.of(evaluation, dict.fromkeys(policy.results, True)).needed}
        values = {graph.identity[name]: evaluation.column(name).to_list() for name in known}
        differences = [said for loan, said in again.differences(policy, 1) if loan == loan_id]
        return cls(graph, rows.ids.to_list(), rows.group_ids[0], values, differences)

    def read(self, name: str, row: int = 0) -> Any:
        values = self.values.get(self.graph.identity.get(name, -1))
        return UNKNOWN if values is None else values[row]

    def caution(self) -> list[str]:
        """It goes above any explanation."""
        lead = (
            "This version of ecl-engine does not come to the figures that the run stored. "
            "The stored ones are those that were reported, and the working below is today's."
        )
        return ["\n  ".join([lead, *self.differences])] if self.differences else []


def explain(policy: Policy, workings: Workings, loan_id: str) -> list[Step]:
    """A heading for each part of the answer, with its steps beneath."""
    loan = WorkedLoan.of(policy, workings, loan_id)
    read = loan.read

    def section(heading: str, *names: str) -> Step:
        told = [name for name in names if read(name) is not UNKNOWN]
        return Step(heading, steps=[trace.explain(name, 0) for name in told])

    trace = LoanTrace(policy.graph, read, [f"loan {each}" for each in loan.ids])
    borrower = f" of borrower {loan.borrower}" if loan.borrower is not None else ""
    sections = [Step(f"Loan {loan_id}{borrower}, as of {read('as_of')}, under {policy.name}")]
    sections += map(Step, loan.caution())
    if not policy.is_prudential:
        is_staged = read("approach") == "general"
        heading = f"Stage {trace.shown('stage', 0)}" if is_staged else f"No stage: the approach is {read('approach')}"
        sections.append(section(heading, *(("stage", "sub_stage") if is_staged else ("approach",))))
        sections[-1].details += [decided(each) for each in policy.judgements.adjustments if each.loan_id == loan_id]
        measured = "measured_ecl" if read("is_assessed") is True else "ecl"
        booked = [name for name in ("overlay", "floor") if read(name) not in (0, UNKNOWN)]
        is_plain = not booked and read("provision") == read("model_ecl")
        sections.append(
            section(
                f"Provision {rupees(read('provision'))}", measured, *booked, *(["provision"] if not is_plain else [])
            )
        )
    if policy.norms or policy.is_prudential:
        prefix = policy.norms_prefix
        heading = f"Prudential norms: {read(f'{prefix}asset_class')}, provision {rupees(read(f'{prefix}provision'))}"
        dated = [f"{prefix}npa_date"] if read(f"{prefix}npa") else []
        sections.append(section(heading, f"{prefix}asset_class", *dated, f"{prefix}provision"))
    return sections


def as_text(sections: list[Step]) -> str:
    return "\n\n".join("\n".join(section.lines()) for section in sections)


def decided(adjustment: Adjustment) -> str:
    what = (
        f"Override to Stage {adjustment.stage}" if adjustment.stage else f"Overlay of {rupees(adjustment.amount or 0)}"
    )
    who = f"made by {adjustment.maker}, checked by {adjustment.checker}, expires on {adjustment.expires_on}"
    return f"{what}: {adjustment.reason} ({who})"
