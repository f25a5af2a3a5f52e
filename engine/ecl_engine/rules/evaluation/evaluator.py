"""Evaluates a graph for one date, a whole column at a time, with Polars.

A value that is the same for every row stays a `Constant`, so a rule on a column that the data lacks costs nothing.
A value that few rows need, such as one under a rare row of a table, is worked out for those rows alone.
Evaluation never fails: `demand` decides afterwards whether a bad value mattered.
"""

from __future__ import annotations

import weakref
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any, Protocol

import numpy as np
import polars as pl

from ecl_engine.rules.evaluation import aggregates, calculator_calls, totals
from ecl_engine.rules.evaluation.operators import compile_op, dtype, quickly
from ecl_engine.rules.evaluation.values import (
    Constant,
    Mask,
    Values,
    as_constant,
    as_lists,
    as_matrix,
    as_series,
    both,
    chosen,
    is_constant,
    is_nil,
    is_same,
    lacks,
    mask,
)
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
    expressions,
    is_of_all_rows,
    is_of_one_row,
    refs,
)
from ecl_engine.rules.types import FLAG, LISTS, Kind, Type
from ecl_engine.threads import meanwhile

# A value is worked out apart for the rows that need it if they are few, and if a pass over them all would be felt.
FEW, MANY_ROWS = 1 / 8, 200_000
_NO_CHANGE = (("+", 0), ("-", 0), ("*", 1))
_FIRST = pl.Series([0], dtype=pl.UInt32)


class Past(Protocol):
    def recall(self, name: str, type_: Type, in_group: bool) -> Values: ...


@dataclass
class Rows:
    """The data of one date. Rows with the same `group_ids` form a group; a row without one is alone."""

    ids: pl.Series
    group_ids: pl.Series
    columns: Mapping[str, Values]

    def __post_init__(self) -> None:
        self._groups = meanwhile(partial(aggregates.first_of_group, self.group_ids), len(self.ids))

    @property
    def groups(self) -> pl.Series:
        """The first row of each row's group."""
        return self._groups()


def _literal(values: Values, type_: Type) -> pl.Expr:
    if isinstance(values, pl.Series):
        return pl.lit(values)
    return pl.lit(as_series(values, type_)).first() if type_.kind in LISTS else pl.lit(values.value, dtype(type_))


@lru_cache(maxsize=4096)
def folded(op: Op) -> Any:
    args = [_literal(Constant(getattr(arg, "value", None)), arg.type) for arg in op.args]
    return as_constant(pl.select(compile_op(op, args)).to_series(), []).value


class Evaluation:
    """With a `whole`, the rows are one part of the data, and `label` tells this evaluation's totals from others'."""

    def __init__(
        self, graph: Graph, rows: Rows, past: Past, whole: totals.Whole | None = None, label: str = ""
    ) -> None:
        self.graph, self.rows, self.past, self.whole = graph, rows, past, whole
        self._labels: dict[int, str] = defaultdict(partial(str, label))
        self._positions: dict[int, dict[int, pl.Series]] = {}
        self._groups: dict[tuple[int, ...], totals.Groups] = {}
        self.height = len(rows.ids)
        self.computed: dict[int, Values] = {}
        self._conditions: dict[int, tuple[Op, Values]] = {}
        self._subsets: list[Subset] = []
        self._filled: dict[tuple[str, Type], pl.Series] = {}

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

    def let_go(self, wanted: Iterable[str], varying: Iterable[str]) -> None:
        """Frees the steps on the way to `wanted`, but for those that are read again when `varying` are replaced.

        Any other that is asked for later is worked out again. Conditions take only a bit a row, and stay.
        """
        if self.height < MANY_ROWS:
            return
        graph, changed = self.graph, self.graph.downstream(*varying)
        kept = {graph.identity[name] for name in wanted}
        for name, node in graph.nodes.items():
            if node.type == FLAG or isinstance(node.body, Match) or not _is_own(node):
                kept.add(graph.identity[name])
            if graph.identity[name] in changed:
                kept.update(graph.identity[each] for expr in expressions(node.body) for each in refs(expr))
        self.computed = {key: each for key, each in self.computed.items() if key in kept or isinstance(each, Constant)}
        self._subsets, self._filled = [], {}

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

    def literal(self, name: str) -> pl.Expr:
        """As a column of a frame, in which a constant takes no room."""
        return _literal(self.value(name), self.graph.nodes[name].type).alias(name)

    def full(self, values: Values, type_: Type) -> pl.Series:
        if isinstance(values, pl.Series):
            return values
        if (key := (repr(values.value), type_)) not in self._filled:
            self._filled[key] = as_series(values, type_).new_from_index(0, self.height)
        return self._filled[key]

    def where(self, expr: Expr, rows: Mask, test: Callable[[Values], Mask] = mask) -> Mask:
        """Those of `rows` whose value passes the test."""
        if rows is False:
            return False
        subset = self._subset(expr, rows)
        found = both(True, test((subset or self).evaluate(expr)))
        return both(rows, subset.spread(found) if subset and isinstance(found, pl.Series) else found)

    def _for_rows(self, expr: Expr, rows: pl.Series) -> Values:
        """Other rows may hold anything."""
        subset = self._subset(expr, rows)
        values = (subset or self).evaluate(expr)
        return subset.spread(values) if subset and isinstance(values, pl.Series) else values

    def _subset(self, expr: Expr, rows: Mask) -> Subset | None:
        """An evaluation of few rows, among them all of `rows`, if that saves work."""
        if isinstance(rows, bool) or self.height < MANY_ROWS or self._has(expr):
            return None
        if isinstance(expr, Ref) and not _is_own(self.graph.nodes[expr.name]):
            return None
        if (count := int(rows.sum())) > self.height * FEW:
            return None
        for each in reversed(self._subsets):
            if (each.height == count or (each.height > count and each._has(expr))) and not (rows & each.others).any():
                return each
        self._subsets.append(Subset(self, rows))
        return self._subsets[-1]

    def _has(self, expr: Expr) -> bool:
        if isinstance(expr, Ref):
            return self.graph.identity[expr.name] in self.computed
        return isinstance(expr, Const) or id(expr) in self._conditions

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
        if op.op != "if":
            return self._apply(op, [self.evaluate(arg) for arg in op.args])
        if isinstance(test := self.evaluate(op.args[0]), Constant):
            return _also_lacking(self.evaluate(op.args[1 if test.value else 2]), [test])
        rows = test.fill_null(False) if test.has_nulls() else test
        return self._apply(op, [test, self._for_rows(op.args[1], rows), self._for_rows(op.args[2], ~rows)])

    def _apply(self, op: Op, operands: list[Values]) -> Values:
        if op.op == "if" and _all_the_same(operands[1:]):
            return _also_lacking(operands[1], operands[1:])
        blank = [is_constant(operand, None) for operand in operands]
        if op.op in ("first_of", "min", "max"):
            if sum(blank) == len(blank) - 1:
                return _also_lacking(operands[blank.index(False)], operands)
        elif any(blank) and op.op != "if":
            return Constant(False if op.op == "given" else None, lacks(operands))
        if all(isinstance(each, Constant) for each in operands):
            shape = Op(
                op.op,
                tuple(Const(getattr(o, "value", None), arg.type) for o, arg in zip(operands, op.args, strict=True)),
                op.type,
            )
            return Constant(folded(shape), lacks(operands))
        first, last = operands[0], operands[-1]
        if isinstance(first, pl.Series):
            if op.op == "not":
                return ~first
            if isinstance(last, Constant) and (op.op, last.value) in _NO_CHANGE and first.dtype == dtype(op.type):
                return first
            if op.op == "first_of" and not first.has_nulls():
                return first
            if op.op == "if":
                yes, no = (as_series(each, op.type) for each in operands[1:])
                return chosen(first, yes, no)
            if op.op == "given":
                return first.is_not_null()
            if op.op == "==" and isinstance(last, Constant) and (choices := op.args[0].type.choices):
                return first.to_physical() == choices.index(last.value)
        found = quickly(op, *(each.value if isinstance(each, Constant) else each for each in operands))
        if found is None:
            args = [_literal(operand, arg.type) for operand, arg in zip(operands, op.args, strict=True)]
            found = pl.select(compile_op(op, args)).to_series()
        return self._without_copy(found, operands, op.type)

    def _without_copy(self, result: pl.Series, operands: Iterable[Values], type_: Type) -> pl.Series:
        """A floor or a cap seldom bites. To keep the same figures twice costs more than it does to compare them."""
        if self.height >= MANY_ROWS and result.dtype == pl.Float64:
            for each in operands:
                if isinstance(each, pl.Series) and is_same(result, each):
                    return each
                if isinstance(each, Constant) and is_nil(each) and is_same(result, as_series(each, type_)):
                    return self.full(each, type_)
        return result

    def _logic(self, op: Op) -> Values:
        decisive = op.op == "or"
        result: pl.Series | None = None
        constants: list[Values] = []
        for arg in op.args:
            if result is None or result.has_nulls():
                operand = self.evaluate(arg)
            else:
                operand = self._for_rows(arg, ~result if decisive else result)
            if is_constant(operand, decisive):
                return operand
            if isinstance(operand, Constant):
                constants.append(operand)
            else:
                result = operand if result is None else result | operand if decisive else result & operand
        return Constant(not decisive, lacks(constants)) if result is None else result

    def work_out(self, node: Node) -> Values:
        body = node.body
        match body:
            case Formula():
                return self.evaluate(body.expr)
            case InputColumn():
                return self.rows.columns.get(body.name, Constant(None))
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
                if self.whole is None and is_nil(amount):
                    return amount
                amounts, weights = (self.full(each, node.type) for each in (amount, self.evaluate(body.weight.expr)))
                shares = totals.share(amounts, weights, self._grouped(body.by), self.rows.ids, self._merger(node))
                return amount if is_nil(amount) else shares
            case Call():
                exprs = [argument.expr for _, argument in body.arguments]
                operands = list(map(self.evaluate, exprs))
                result = calculator_calls.calculate(
                    body, [as_series(o, e.type) for o, e in zip(operands, exprs, strict=True)]
                )
                return as_constant(result, operands) if all(isinstance(o, Constant) for o in operands) else result

    def _match(self, match: Match) -> Values:
        tests: list[Values] = []
        for branch in match.branches:
            tests.append(self.evaluate(branch.when.expr))
            if is_constant(tests[-1], True):
                break
        live = [(position, test) for position, test in enumerate(tests) if isinstance(test, pl.Series)]
        if not live:
            return Constant(len(tests) - 1, lacks(tests))
        kind = pl.UInt8 if len(match.branches) < 2**8 else pl.UInt32
        every = pl.Series([*range(len(tests))], dtype=kind)
        found = every.new_from_index(len(tests) - 1, self.height)
        for position, test in reversed(live):
            found = chosen(test, every.slice(position, 1), found)
        return found

    def _pick(self, pick: Pick, type_: Type) -> Values:
        positions = self.evaluate(pick.match)
        if isinstance(positions, Constant):
            return _also_lacking(self.evaluate(pick.values[positions.value].expr), [positions])
        exprs = [value.expr for value in pick.values]
        # Only the rows that some data reaches are evaluated.
        rows = self._reached(pick, positions)
        outcomes = {position: self._for_rows(exprs[position], each) for position, each in rows.items()}
        *reached, last = outcomes
        if all(outcomes[each] is outcomes[last] for each in reached) or _all_the_same(outcomes.values()):
            return _also_lacking(outcomes[last], list(outcomes.values()))
        if all(isinstance(outcome, Constant) for outcome in outcomes.values()):
            options = [as_series(outcomes.get(position, Constant(None)), type_) for position in range(last + 1)]
            return pl.concat(options, rechunk=True)[positions]
        result = as_series(outcomes[last], type_)
        for position in reached:
            result = chosen(rows[position], as_series(outcomes[position], type_), result)
        return self._without_copy(result, outcomes.values(), type_)

    def _reached(self, pick: Pick, positions: pl.Series) -> dict[int, pl.Series]:
        identity = self.graph.identity[pick.match.name]
        if identity not in self._positions:
            codes = positions.to_numpy()
            every = {each: positions == each for each in range(codes.min(), int(codes.max()) + 1)}
            self._positions[identity] = {each: rows for each, rows in every.items() if rows.any()}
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
        if self.whole is None and is_nil(operand):
            return operand
        groups = self._grouped(body.by)
        sums = totals.total(self.full(operand, node.type), groups, self._merger(node) if self.whole else None)
        if is_nil(operand) and (sums == 0).all():
            return operand
        return pl.Series(sums.to_numpy()[groups.codes]) if body.by else as_constant(sums, [])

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


class Subset(Evaluation):
    """Some rows of an evaluation. That one supplies what it has already, and whatever rests on other rows."""

    def __init__(self, of: Evaluation, rows: pl.Series) -> None:
        super().__init__(of.graph, of.rows, of.past)
        # With no rows, one stands in, since there is no value of nothing.
        self._of, self._at, self.others = weakref.proxy(of), rows.arg_true() if rows.any() else _FIRST, ~rows
        self.height = len(self._at)

    def value(self, name: str) -> Values:
        identity, node = self.graph.identity[name], self.graph.nodes[name]
        if identity not in self.computed and (self._can_borrow(identity) or not _is_own(node)):
            values = self._of.value(name)
            self.computed[identity] = values[self._at] if isinstance(values, pl.Series) else values
        return super().value(name)

    def _can_borrow(self, identity: int) -> bool:
        return identity in self._of.computed or (isinstance(self._of, Subset) and self._of._can_borrow(identity))

    def spread(self, values: pl.Series) -> pl.Series:
        """Back in their rows."""
        if (matrix := as_matrix(values)) is not None:
            every = np.zeros((len(self.others), matrix.shape[1]))
            every[self._at.to_numpy()] = matrix
            return as_lists(every)
        if values.dtype.is_nested():
            return values.gather(((~self.others).cum_sum().clip(1) - 1).cast(pl.UInt32))
        return values.new_from_index(0, len(self.others)).scatter(self._at, values)


def _is_own(node: Node) -> bool:
    return node.per_row and is_of_one_row(node.body)


def _all_the_same(outcomes: Collection[Values]) -> bool:
    values = [outcome.value for outcome in outcomes if isinstance(outcome, Constant)]
    return len(values) == len(outcomes) and len(set(values)) == 1


def _also_lacking(result: Values, others: list[Values]) -> Values:
    return Constant(result.value, lacks([result, *others])) if isinstance(result, Constant) else result
