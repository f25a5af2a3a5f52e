"""Works back from the results to find which rows needed each value.

A refusal, a division by zero or a fallback only matters where its value was used. The same pass tells which
assumptions a result rests on, and which table rows a test reached.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial

import polars as pl

from ecl_engine.rules.evaluation.evaluator import Evaluation
from ecl_engine.rules.evaluation.values import Constant, Mask, Values, both, either, is_blank, mask, opposite
from ecl_engine.rules.graph import (
    Aggregate,
    Branch,
    Call,
    Const,
    Expr,
    Match,
    Node,
    Op,
    Pick,
    Ref,
    Share,
    Worst,
    expressions,
)
from ecl_engine.rules.types import NUMERIC


@dataclass(frozen=True)
class Failure:
    """A value that was needed for `rows` and has none. `refused` marks a refusal that the author wrote."""

    node: Node
    message: str
    rows: Mask
    refused: bool = False


@dataclass
class Demand:
    evaluation: Evaluation
    needed: dict[str, Mask] = field(default_factory=dict)
    reached: list[tuple[Node, Branch, Mask]] = field(default_factory=list)
    failures: list[Failure] = field(default_factory=list)
    _sound: dict[int, Values] = field(default_factory=dict)

    @classmethod
    def of(cls, evaluation: Evaluation, results: Mapping[str, Mask]) -> Demand:
        demand = cls(evaluation, {name: rows for name, rows in results.items() if rows is not False})
        for node in reversed(evaluation.graph.nodes.values()):
            if node.name in demand.needed:
                demand._visit(node, demand.needed[node.name])
        demand._sound.clear()
        demand._check_shares(results)
        demand._keep_causes()
        return demand

    def _visit(self, node: Node, rows: Mask) -> None:
        body, where = node.body, self.evaluation.where
        if isinstance(body, Match):
            self._visit_match(node, body, rows)
        elif isinstance(body, Pick):
            self._need(body.match, rows, node)
            for position, value in enumerate(body.values):
                if not isinstance(value.expr, Const):
                    self._need(value.expr, where(body.match, rows, partial(_at, position)), node)
        elif isinstance(body, Worst):
            self._need(body.otherwise.expr, rows, node)
            for fired, value in body.rules:
                self._need(fired, rows, node)
                self._need(value.expr, where(fired, rows), node)
        else:
            for expr in expressions(body):
                self._need(expr, True if isinstance(body, Aggregate | Share) else rows, node)
        unsound = where(Ref(node.name, node.type), rows, partial(self._unsound, node))
        if unsound is not False and (not node.type.optional or isinstance(body, Call)):
            problem = "comes to no number"
            if isinstance(body, Call):
                problem = f"calls `{body.calculator.name}`, which needs {body.calculator.needs}"
            elif isinstance(body, Share):
                problem = "shares an amount that differs within its group, or whose weights are nil or negative"
            self._fail(node, problem, unsound)

    def _unsound(self, node: Node, values: Values) -> Mask:
        """Many values pass on the very figures of another."""
        if id(values) in self._sound:
            return False
        if (found := _unsound(node, values)) is False and node.type.kind in NUMERIC:
            self._sound[id(values)] = values
        return found

    def _check_shares(self, results: Iterable[str]) -> None:
        graph = self.evaluation.graph
        shares = [node for node in graph.nodes.values() if isinstance(node.body, Share) and node.body.keeps_all]
        used = graph.upstream(*results) if shares else set()
        for node in (each for each in shares if each.name in used):
            parts = self.evaluation.full(self.evaluation.value(node.name), node.type)
            problem = "gives part of a `share` to loans that do not use it; write the `share` in the row that does"
            self._fail(node, problem, both(opposite(self.needed.get(node.name, False)), mask(parts != 0)))

    def _visit_match(self, node: Node, match: Match, rows: Mask) -> None:
        for key in match.keys:
            self._need(Ref(key, node.type), rows, node)
        for position, branch in enumerate(match.branches):
            if not match.keys:
                self._need(branch.when.expr, rows, node)
            here = self.evaluation.where(Ref(node.name, node.type), rows, partial(_at, position))
            if here is not False:
                self.reached.append((node, branch, here))
                if branch.refuse:
                    self.failures.append(Failure(node, branch.refuse, here, refused=True))
                if (rows := both(rows, opposite(here))) is False:
                    return

    def _need(self, expr: Expr, rows: Mask, reader: Node) -> None:
        if rows is False or isinstance(expr, Const):
            return
        if isinstance(expr, Ref):
            self.needed[expr.name] = either(self.needed.get(expr.name, False), rows)
        elif expr.op == "if":
            test = self.evaluation.where(expr.args[0], rows)
            for arg, where in zip(expr.args, (True, test, opposite(test)), strict=True):
                self._need(arg, both(rows, where), reader)
        elif expr.op in ("and", "or", "first_of"):
            for arg in expr.args[:-1]:
                self._need(arg, rows, reader)
                if (rows := self.evaluation.where(arg, rows, _LEAVES_OPEN[expr.op])) is False:
                    return
            self._need(expr.args[-1], rows, reader)
        else:
            for arg in expr.args:
                self._need(arg, rows, reader)
            if expr.op in ("/", "^"):
                self._check_finite(expr, rows, reader)

    def _check_finite(self, expr: Op, rows: Mask, reader: Node) -> None:
        if expr.op == "/":
            self._fail(reader, "divides by zero", self.evaluation.where(expr.args[1], rows, partial(_at, 0)))
        else:
            self._fail(reader, "takes a power that has no value", self.evaluation.where(expr, rows, _is_not_finite))

    def _fail(self, node: Node, problem: str, rows: Mask) -> None:
        if rows is not False:
            self.failures.append(Failure(node, f"`{node.name.partition('#')[0]}` {problem}", rows))

    def _keep_causes(self) -> None:
        """A bad value spoils all that reads it. For each row, only the first failure is a cause."""
        order = {name: position for position, name in enumerate(self.evaluation.graph.nodes)}
        explained: Mask = False
        causes = []
        for failure in sorted(self.failures, key=lambda failure: order[failure.node.name]):
            rows = failure.rows if failure.refused else both(failure.rows, opposite(explained))
            if rows is not False:
                causes.append(Failure(failure.node, failure.message, rows, failure.refused))
                explained = either(explained, rows)
        self.failures = causes


_TOO_LARGE = 9e13  # Above this a float cannot hold every hundredth.
_LEAVES_OPEN: dict[str, Callable[[Values], Mask]] = {
    "and": mask,
    "or": lambda values: opposite(mask(values)),
    "first_of": is_blank,
}


def _at(number: int, values: Values) -> Mask:
    return values.value == number if isinstance(values, Constant) else mask(values == number)


def _is_not_finite(values: Values) -> Mask:
    if isinstance(values, Constant):
        return values.value is not None and not math.isfinite(values.value)
    return mask(~values.is_finite())


def _unsound(node: Node, values: Values) -> Mask:
    if isinstance(values, Constant):
        return values.value is None or (isinstance(values.value, float) and not abs(values.value) < _TOO_LARGE)
    if node.type.kind in NUMERIC and values.dtype == pl.Float64:
        is_sound = not values.has_nulls() and abs(float(values.sum())) < _TOO_LARGE
        return False if is_sound else opposite(mask(values.abs() < _TOO_LARGE))
    return is_blank(values)
