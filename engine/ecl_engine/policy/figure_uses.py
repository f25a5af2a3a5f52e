"""How a policy uses its PDs and LGDs in each stage, read off its graph."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.rules.evaluation.indifference import Simplified
from ecl_engine.rules.graph import Call, Const, Expr, Graph, Match, Node, Op, Pick, Ref, expressions, refs
from ecl_engine.rules.types import Kind

_FOLLOWED = {"pd": "pd", "yearly": "pd", "lgd": "lgd"}  # A calculator's arguments, and what each holds.


@dataclass(frozen=True)
class Use:
    """A parameter, a grid's column or a tape's column, on its way to the ECL as a part of the `pd` or the `lgd`.

    `call` is the calculator that spreads it over time. `is_bound` if it is only the least or the most allowed.
    """

    figure: str = ""
    part_of: str = ""
    call: str | None = None
    is_cut_at_term: bool = False
    has_prepayment: bool = False
    basis: str = "hazard"
    is_bound: bool = False
    is_on_tape: bool = False


def arguments(graph: Graph, call: str) -> dict[str, Expr]:
    body = graph.nodes[call].body
    assert isinstance(body, Call)
    return {name: formula.expr for name, formula in body.arguments}


def first_case(graph: Graph, name: str) -> str | None:
    """The node of that name, in the first scenario if it has several."""
    return next((each for each in graph.nodes if each.partition("[")[0] == name), None)


@lru_cache(maxsize=64)
def in_stage(policy: Policy, stage: int) -> InStage:
    return InStage(policy.graph, stage)


class InStage:
    """The policy as an ordinary loan in one stage meets it."""

    def __init__(self, graph: Graph, stage: int) -> None:
        self._graph = graph
        self._known = Simplified(graph, {"stage": stage, "approach": "general"})
        # A figure that is blank today may be given tomorrow.
        figures = (each for each in graph.nodes.values() if each.role in ("grid", "parameter"))
        self._known.leave_open(
            *(each.name for each in figures if each.type.optional and each.type.kind is not Kind.CHOICE)
        )
        self._seen: set[tuple[str, Use]] = set()
        self.uses = list(self._uses(first_case(graph, "ecl") or "", Use()))

    def use_of(self, figure: str) -> Use | None:
        found = [each for each in self.uses if each.figure == figure]
        return max(found, key=lambda each: each.is_cut_at_term, default=None)

    def value(self, name: str) -> Any:
        """None unless it is the same for all such loans."""
        return self._value(Ref(name, self._graph.nodes[name].type))

    def counts_interest(self, expr: Expr | None = None) -> bool:
        """Whether the exposure at default has the accrued interest in it."""
        if isinstance(expr, Op):
            return (all if expr.op == "min" else any)(map(self.counts_interest, self._live_operands(expr)))
        if isinstance(expr, Const):
            return False
        node = self._graph.nodes[expr.name if expr else first_case(self._graph, "ead") or ""]
        is_amount = node.type.kind is Kind.MONEY
        return node.label == "accrued_interest" or (is_amount and any(map(self.counts_interest, self._live(node))))

    def _value(self, expr: Expr) -> Any:
        found = self._known.of(expr)
        return found.value if isinstance(found, Const) else None

    def _live(self, node: Node) -> Iterator[Expr]:
        """What its value can come from, leaving out the rows of a table that cannot be reached."""
        if not isinstance(node.body, Pick):
            yield from expressions(node.body)
            return
        match = self._graph.nodes[node.body.match.name].body
        assert isinstance(match, Match)
        for branch, value in zip(match.branches, node.body.values, strict=True):
            if (holds := self._value(branch.when.expr)) is not False:
                yield value.expr
            if holds:
                return

    def _live_operands(self, op: Op) -> tuple[Expr, ...]:
        if op.op != "if":
            return op.args
        holds = self._value(op.args[0])
        return op.args[1:] if holds is None else (op.args[1 if holds else 2],)

    def _uses(self, name: str, use: Use) -> Iterator[Use]:
        node = self._graph.nodes[name]
        if (name, use) in self._seen or node.type.kind not in (Kind.MONEY, Kind.RATE, Kind.RATES, Kind.CURVE):
            return
        self._seen.add((name, use))
        use = replace(use, part_of=node.label) if node.label in ("pd", "lgd") else use
        if node.role in ("parameter", "grid", "input"):
            if node.type.kind is not Kind.MONEY and not node.by_case:
                yield replace(use, figure=name, is_on_tape=node.role == "input")
        elif isinstance(node.body, Call):
            given = arguments(self._graph, name)
            for key in _FOLLOWED.keys() & given.keys():
                yield from self._within(given[key], replace(self._through(name, given, use), part_of=_FOLLOWED[key]))
        else:
            for expr in self._live(node):
                yield from self._within(expr, use)

    def _through(self, call: str, given: dict[str, Expr], use: Use) -> Use:
        if "basis" in given:
            return replace(use, basis=self._value(given["basis"]) or use.basis)
        if "over" not in given:
            return use
        is_cut = "term" in given or "remaining_months" in self._graph.upstream(*refs(given["over"]))
        is_cut = is_cut and ("term" in given or self._value(given["over"]) is None)
        has_prepayment = "prepayment" in given and self._value(given["prepayment"]) != 0
        return replace(use, call=call, is_cut_at_term=is_cut, has_prepayment=has_prepayment)

    def _within(self, expr: Expr, use: Use) -> Iterator[Use]:
        if isinstance(expr, Ref):
            yield from self._uses(expr.name, use)
        elif isinstance(expr, Op):
            open_ended = sum(not isinstance(each, Const) for each in expr.args)
            is_bound = expr.op in ("min", "max") and expr.type.kind is not Kind.MONEY and open_ended > 1
            for each in self._live_operands(expr):
                yield from self._within(each, replace(use, is_bound=use.is_bound or is_bound))
