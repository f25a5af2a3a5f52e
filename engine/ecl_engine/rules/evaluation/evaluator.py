"""Evaluates a graph for one date, a whole column at a time, with Polars.

A value that is the same for every row stays a `Constant`, so a rule on a column that the data lacks costs nothing.
Evaluation never fails: `demand` decides afterwards whether a bad value mattered.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from typing import Any, Protocol

import numpy as np
import polars as pl

from ecl_engine.rules.evaluation import aggregates, calculator_calls, totals
from ecl_engine.rules.evaluation.operators import compile_op, dtype
from ecl_engine.rules.graph import (
    Aggregate,
    Call,
    Const,
    Expr,
    Formula,
    Graph,
    InputColumn,
    Match,
    Node,
    Op,
    Pick,
    Recall,
    Ref,
    Share,
    Worst,
    is_of_all_rows,
)
from ecl_engine.rules.types import FLAG, LISTS, Kind, Type


@dataclass(frozen=True)
class Constant:
    """`lacks` names what is absent from the data and would have let this value vary."""

    value: Any
    lacks: frozenset[str] = frozenset()


Values = Constant | pl.Series


class Past(Protocol):
    def recall(self, name: str, type_: Type, in_group: bool) -> Values: ...


@dataclass(frozen=True)
class Rows:
    """The data of one date. Rows with the same `group_ids` form a group; a row without one is alone."""

    ids: pl.Series
    group_ids: pl.Series
    columns: Mapping[str, Values]

    @cached_property
    def groups(self) -> aggregates.Codes:
        alone = self.group_ids.is_null().to_numpy()
        own = np.arange(len(alone))
        return own if alone.all() else np.where(alone, own, aggregates.codes([self.group_ids], len(alone)))


def _lacks(values: Iterable[Values]) -> frozenset[str]:
    return frozenset().union(*(value.lacks for value in values if isinstance(value, Constant)))


def is_constant(values: Values, value: object) -> bool:
    return isinstance(values, Constant) and values.value is value


def as_series(values: Values, type_: Type) -> pl.Series:
    """A constant becomes one row."""
    if isinstance(values, pl.Series):
        return values
    return pl.Series([list(values.value) if isinstance(values.value, tuple) else values.value], dtype=dtype(type_))


def _literal(values: Values, type_: Type) -> pl.Expr:
    if isinstance(values, pl.Series):
        return pl.lit(values)
    return pl.lit(as_series(values, type_)).first() if type_.kind in LISTS else pl.lit(values.value, dtype(type_))


def _constant(result: pl.Series, operands: Iterable[Values]) -> Constant:
    value = result.to_list()[0]
    return Constant(tuple(value) if isinstance(value, list) else value, _lacks(operands))


@lru_cache(maxsize=4096)
def folded(op: Op) -> Any:
    args = [_literal(Constant(getattr(arg, "value", None)), arg.type) for arg in op.args]
    return _constant(pl.select(compile_op(op, args)).to_series(), []).value


class Evaluation:
    """With a `whole`, the rows are one part of the data, and `label` tells this evaluation's totals from others'."""

    def __init__(
        self, graph: Graph, rows: Rows, past: Past, whole: totals.Whole | None = None, label: str = ""
    ) -> None:
        self.graph, self.rows, self.past, self.whole = graph, rows, past, whole
        self._labels: dict[int, str] = defaultdict(partial(str, label))
        self._positions: dict[int, list[int]] = {}
        self._groups: dict[tuple[int, ...], totals.Groups] = {}
        self.height = len(rows.ids)
        self.computed: dict[int, Values] = {}
        self._conditions: dict[int, tuple[Op, Values]] = {}

    def value(self, name: str) -> Values:
        identity = self.graph.identity[name]
        if identity not in self.computed:
            self.computed[identity] = self.work_out(self.graph.nodes[name])
        return self.computed[identity]

    def varied(self, label: str | None, pinned: Mapping[str, Values]) -> Evaluation:
        """The same with some values replaced. With no label, any total that changes is of these rows alone."""
        other = Evaluation(self.graph, self.rows, self.past, self.whole if label else None)
        changed, identity = self.graph.downstream(*pinned), self.graph.identity
        other._labels = self._labels.copy()
        other._labels.update({each: f"{self._labels[each]}.{label}" for each in changed})
        other._groups = {by: groups for by, groups in self._groups.items() if not changed.intersection(by)}
        other.computed = {key: values for key, values in self.computed.items() if key not in changed}
        other.computed |= {identity[name]: values for name, values in pinned.items()}
        return other

    def settle(self, *names: str) -> None:
        """Hands in this part of every total behind `names`, even one that only rows elsewhere will read."""
        if self.whole is None:
            return
        behind, is_pending = self.graph.upstream(*names), False
        for name, node in self.graph.nodes.items():
            if name in behind and is_of_all_rows(node.body):
                try:
                    self.value(name)
                except totals.Pending:
                    is_pending = True
        if is_pending:
            raise totals.Pending

    def column(self, name: str) -> pl.Series:
        return self.full(self.value(name), self.graph.nodes[name].type).alias(name)

    def full(self, values: Values, type_: Type) -> pl.Series:
        return values if isinstance(values, pl.Series) else as_series(values, type_).new_from_index(0, self.height)

    def evaluate(self, expr: Expr) -> Values:
        if isinstance(expr, Const):
            return Constant(expr.value)
        if isinstance(expr, Ref):
            return self.value(expr.name)
        if expr.type.kind is not Kind.FLAG:
            return self._operate(expr)
        # Conditions are read again to find what was needed, and take a bit per row to keep.
        if id(expr) not in self._conditions:
            self._conditions[id(expr)] = expr, self._operate(expr)
        return self._conditions[id(expr)][1]

    def _operate(self, op: Op) -> Values:
        if op.op in ("and", "or"):
            return self._logic(op)
        if op.op == "if" and isinstance(test := self.evaluate(op.args[0]), Constant):
            return _also_lacking(self.evaluate(op.args[1 if test.value else 2]), [test])
        return self._apply(op, [self.evaluate(arg) for arg in op.args])

    def _apply(self, op: Op, operands: list[Values]) -> Values:
        if op.op == "if" and _all_the_same(operands[1:]):
            return _also_lacking(operands[1], operands[1:])
        blank = [is_constant(operand, None) for operand in operands]
        if op.op in ("first_of", "min", "max"):
            if sum(blank) == len(blank) - 1:
                return _also_lacking(operands[blank.index(False)], operands)
        elif any(blank) and op.op != "if":
            return Constant(False if op.op == "given" else None, _lacks(operands))
        if all(isinstance(each, Constant) for each in operands):
            shape = Op(
                op.op,
                tuple(Const(getattr(o, "value", None), arg.type) for o, arg in zip(operands, op.args, strict=True)),
                op.type,
            )
            return Constant(folded(shape), _lacks(operands))
        first, last = operands[0], operands[-1]
        if isinstance(first, pl.Series):
            # The commonest tests skip the query planner, which costs more than they do on a small book.
            if op.op == "not":
                return ~first
            if op.op == "first_of" and not first.has_nulls():
                return first
            if op.op == "if":
                yes, no = (as_series(each, op.type) for each in operands[1:])
                return _either(first, yes, no)
            if op.op == "==" and isinstance(last, Constant) and (choices := op.args[0].type.choices):
                return first.to_physical() == choices.index(last.value)
        args = [_literal(operand, arg.type) for operand, arg in zip(operands, op.args, strict=True)]
        return pl.select(compile_op(op, args)).to_series()

    def _logic(self, op: Op) -> Values:
        decisive = op.op == "or"
        result: pl.Series | None = None
        constants: list[Values] = []
        for arg in op.args:
            operand = self.evaluate(arg)
            if is_constant(operand, decisive):
                return operand
            if isinstance(operand, Constant):
                constants.append(operand)
            else:
                result = operand if result is None else result | operand if decisive else result & operand
        return Constant(not decisive, _lacks(constants)) if result is None else result

    def work_out(self, node: Node) -> Values:
        body = node.body
        match body:
            case Formula():
                return self.evaluate(body.expr)
            case InputColumn():
                return self.rows.columns[body.name]
            case Recall():
                return self.past.recall(body.target, node.type, body.in_group)
            case Match():
                return self._match(body)
            case Pick():
                return self._pick(body, node.type)
            case Worst():
                return self._worst(body, node.type)
            case Aggregate():
                return self._over_group(body, node.type) if body.in_group else self._total(node, body)
            case Share():
                amount = self.evaluate(body.amount.expr)
                if self.whole is None and _is_nil(amount):
                    return amount
                amounts, weights = (self.full(each, node.type) for each in (amount, self.evaluate(body.weight.expr)))
                shares = totals.share(amounts, weights, self._grouped(body.by), self.rows.ids, self._merger(node))
                return amount if _is_nil(amount) else shares
            case Call():
                exprs = [argument.expr for _, argument in body.arguments]
                operands = list(map(self.evaluate, exprs))
                result = calculator_calls.calculate(
                    body, [as_series(o, e.type) for o, e in zip(operands, exprs, strict=True)]
                )
                return _constant(result, operands) if all(isinstance(o, Constant) for o in operands) else result

    def _match(self, match: Match) -> Values:
        tests: list[Values] = []
        for branch in match.branches:
            tests.append(self.evaluate(branch.when.expr))
            if is_constant(tests[-1], True):
                break
        live = [(position, test) for position, test in enumerate(tests) if isinstance(test, pl.Series)]
        if not live:
            return Constant(len(tests) - 1, _lacks(tests))
        kind = pl.UInt8 if len(match.branches) < 2**8 else pl.UInt32
        found = pl.Series([len(tests) - 1], dtype=kind).new_from_index(0, self.height)
        for position, test in reversed(live):
            found = _either(test, pl.Series([position], dtype=kind), found)
        return found

    def _pick(self, pick: Pick, type_: Type) -> Values:
        positions = self.evaluate(pick.match)
        if isinstance(positions, Constant):
            return _also_lacking(self.evaluate(pick.values[positions.value].expr), [positions])
        exprs = [value.expr for value in pick.values]
        # Only the rows that some data reaches are evaluated.
        outcomes = {position: self.evaluate(exprs[position]) for position in self._reached(pick, positions)}
        *reached, last = outcomes
        if all(outcomes[each] is outcomes[last] for each in reached) or _all_the_same(outcomes.values()):
            return _also_lacking(outcomes[last], list(outcomes.values()))
        if all(isinstance(outcome, Constant) for outcome in outcomes.values()):
            options = [as_series(outcomes.get(position, Constant(None)), type_) for position in range(last + 1)]
            return pl.concat(options, rechunk=True).gather(positions)
        result = as_series(outcomes[last], type_)
        for position in reached:
            result = as_series(outcomes[position], type_).zip_with(positions == position, result)
        return result

    def _reached(self, pick: Pick, positions: pl.Series) -> list[int]:
        identity = self.graph.identity[pick.match.name]
        if identity not in self._positions:
            self._positions[identity] = [each for each in range(len(pick.values)) if (positions == each).any()]
        return self._positions[identity]

    def _worst(self, worst: Worst, type_: Type) -> Values:
        least = worst.otherwise.expr
        if type_ == FLAG:
            tests = [Op("and", (fired, value.expr), FLAG) for fired, value in worst.rules]
            return self.evaluate(Op("or", (least, *tests), FLAG))
        results = [Op("if", (fired, value.expr, least), type_) for fired, value in worst.rules]
        return self.evaluate(Op("max", (least, *results), type_))

    def _over_group(self, body: Aggregate, type_: Type) -> Values:
        operand = self.evaluate(body.operand)
        if isinstance(operand, Constant) and (body.function != "sum" or operand.value == 0):
            return operand
        return aggregates.aggregate(body.function, self.full(operand, type_), type_, self.rows.groups)

    def _total(self, node: Node, body: Aggregate) -> Values:
        operand = self.evaluate(body.operand)
        if self.whole is None and _is_nil(operand):
            return operand
        groups = self._grouped(body.by)
        sums = totals.total(self.full(operand, node.type), groups, self._merger(node))
        if _is_nil(operand) and (sums == 0).all():
            return operand
        return sums.gather(groups.codes) if body.by else _constant(sums, [])

    def _grouped(self, by: tuple[Ref, ...]) -> totals.Groups:
        key = tuple(self.graph.identity[each.name] for each in by)
        if key not in self._groups:
            self._groups[key] = totals.Groups([self.column(each.name) for each in by], self.height)
        return self._groups[key]

    def _merger(self, node: Node) -> totals.Merged:
        if self.whole is None:
            return lambda part, merge: merge(lambda: [part])
        identity = self.graph.identity[node.name]
        return partial(self.whole.merged, f"{identity}{self._labels[identity]}")


def _is_nil(values: Values) -> bool:
    return isinstance(values, Constant) and values.value == 0


def _all_the_same(outcomes: Collection[Values]) -> bool:
    values = [outcome.value for outcome in outcomes if isinstance(outcome, Constant)]
    return len(values) == len(outcomes) and len(set(values)) == 1


def _also_lacking(result: Values, others: list[Values]) -> Values:
    return Constant(result.value, _lacks([result, *others])) if isinstance(result, Constant) else result


def _either(test: pl.Series, yes: pl.Series, no: pl.Series) -> pl.Series:
    """Where the test is the same for every row, one side is passed on without a copy."""
    if len(no) == len(test) and not test.any():
        return no
    return yes if len(yes) == len(test) and test.all(ignore_nulls=False) else yes.zip_with(test, no)
