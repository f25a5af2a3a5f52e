"""Why a condition holds for one loan, from the values that its run kept."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import polars as pl

from ecl_engine.formatting import in_words
from ecl_engine.policy.compiler.clauses import PREFIX
from ecl_engine.policy.compiler.compilation import NORMS, Policy
from ecl_engine.rules.evaluation.evaluator import Evaluation, Rows
from ecl_engine.rules.evaluation.values import Constant, Values
from ecl_engine.rules.graph import Aggregate, Const, Expr, Formula, Match, Node, Op, Pick, Ref, Worst, refs
from ecl_engine.wording import rules
from ecl_engine.wording.english import English, all_of, as_it
from ecl_engine.wording.names import terms, without_code

Read = Callable[[str, int], Any]


class _OneLoan(Evaluation):
    """Works an expression out from kept values alone."""

    def __init__(self, policy: Policy, known: Callable[[str], Any]) -> None:
        super().__init__(policy.graph, Rows(pl.Series([""]), pl.Series([""]), {}), self)
        self._known = known

    def recall(self, *_: Any) -> Values:
        return Constant(None)

    def value(self, name: str) -> Values:
        value = self._known(name)
        return Constant(tuple(value) if isinstance(value, list) else value)


@dataclass(frozen=True)
class Reasons:
    """`read` gives None for a value that was not kept. Row 0 of `loans` is the loan that is being explained."""

    policy: Policy
    read: Read
    loans: Sequence[str]
    prefix: str = ""
    row: int = 0

    @property
    def english(self) -> English:
        return English(self.policy.graph, self.prefix, lambda name: self.read(name, self.row))

    def result(self, expr: Expr) -> Any:
        return getattr(_OneLoan(self.policy, self.english.known).evaluate(expr), "value", None)

    def because(self, expr: Expr, holds: bool = True) -> str:
        return all_of(self._causes(expr, holds)) or self._said(self.english.test(expr, holds))

    def _said(self, clause: str) -> str:
        if not self.row:
            return as_it(clause)
        other = f"another loan of this borrower, {self.loans[self.row]},"
        return as_it(
            clause.replace("the loan", other, 1) if clause.startswith("the loan ") else f"for {other} {clause}"
        )

    def _causes(self, expr: Expr, holds: bool) -> Iterator[str]:
        if isinstance(expr, Ref):
            yield from self._of_node(self.policy.graph.nodes[expr.name], holds)
        elif isinstance(expr, Const):
            return
        elif expr.op == "not":
            yield from self._causes(expr.args[0], not holds)
        elif expr.op == "if":
            yield from self._causes(expr.args[1 if self.result(expr.args[0]) else 2], holds)
        elif expr.op in ("and", "or") and not self.english.idiom(expr, holds):
            deciding = [each for each in expr.args if self.result(each) is holds]
            if (expr.op == "and") != holds:
                deciding = deciding[:1]
            elif holds:  # That something has not happened is seldom the reason.
                deciding = [each for each in deciding if not _is_negative(each)] or deciding
            for each in deciding:
                yield from self._causes(each, holds)
        elif any(self._is_telling(name) and self.policy.graph.nodes[name].per_row for name in refs(expr)):
            yield self._said(self.english.test(expr, holds))

    def _is_telling(self, name: str) -> bool:
        node = self.policy.graph.nodes[name]
        return node.role != "parameter" and name.removeprefix(NORMS) not in terms()["routine"]

    def _of_node(self, node: Node, holds: bool) -> Iterator[str]:
        name, body, graph = node.name, node.body, self.policy.graph
        if not self._is_telling(name):
            return
        if f"{name}.set_now" in graph.nodes and holds:
            yield from self._of_memory(node)
        elif name.startswith(PREFIX) and name.endswith(".runs"):
            rule = next(each for each in self.policy.document.staging if name == f"{PREFIX}{each.id}.runs")
            plain, end = English(graph), self.read(name.replace(".runs", ".ends_on"), self.row)
            period = f"{rules.period_of(plain, rule)} after {rules.start_of(plain, rule)}"
            yield self._said(f"the loan is within {period}, a period that now ends on {in_words(end)}")
        elif isinstance(body, Aggregate):
            rows = [row for row in range(len(self.loans)) if self.read(body.operand.name, row) is holds]
            row = self.row if self.row in rows or not rows else rows[0]
            causes = list(replace(self, row=row)._causes(body.operand, holds))
            yield from causes or [replace(self, row=row)._said(self.english.test(body.operand, holds))]
        elif isinstance(body, Worst) and holds:
            yield from self._causes(next(fired for fired, _ in body.rules if self.read(fired.name, self.row)), True)
        elif isinstance(body, Pick) and (position := self.read(body.match.name, self.row)) is not None:
            match, value = graph.nodes[body.match.name].body, body.values[int(position)].expr
            assert isinstance(match, Match)
            is_fixed = isinstance(value, Const)
            found = list(
                self._causes(match.branches[int(position)].when.expr if is_fixed else value, is_fixed or holds)
            )
            yield from found or [self._said(self.english.test(Ref(name, node.type), holds))]
        elif (
            isinstance(body, Formula)
            and f"{name}.if_absent" not in graph.nodes
            and f"{name}.set_now" not in graph.nodes
        ):
            yield from self._causes(body.expr, holds)
        else:
            yield self._said(self.english.test(Ref(name, node.type), holds))

    def _of_memory(self, node: Node) -> Iterator[str]:
        def part(name: str) -> Ref:
            return Ref(f"{node.name}.{name}", node.type)

        if node.note.about and not self.english.is_of_borrower(node.name):
            yield f"{self._said(self.english.test(Ref(node.name, node.type)))} (“{without_code(node.note.about)}”)"
            return
        if self.read(part("set_now").name, self.row):
            yield from self._causes(part("set_now"), True)
            return
        state = "this rule applies" if PREFIX in node.name else self.english.test(Ref(node.name, node.type))
        since = self.read(part("since").name, self.row)
        state += f" (since {in_words(since)})" if since else ""
        yield f"{self._said(state)}, and that cannot end while {self.because(part('cleared'), False)}"


def _is_negative(expr: Expr) -> bool:
    return isinstance(expr, Op) and expr.op in ("not", "given")
