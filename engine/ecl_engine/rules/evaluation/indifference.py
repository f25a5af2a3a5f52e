"""Whether some values of an input are all one to a graph, whatever the other inputs are."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence

from ecl_engine.rules.evaluation.evaluator import folded
from ecl_engine.rules.graph import (
    Aggregate,
    Call,
    Const,
    Expr,
    Formula,
    Graph,
    InputColumn,
    Match,
    Op,
    Pick,
    Ref,
    expressions,
)

Shape = Const | int  # A known value, or the number of a formula that is still open.


def make_no_difference(graph: Graph, results: Sequence[str], column: str, values: Sequence[str]) -> bool:
    """Each value is put in, and all that it settles is worked out. They are alike if the same formulas are left."""
    numbers: dict[Hashable, int] = {}
    inputs = [name for name, node in graph.nodes.items() if node.body == InputColumn(column)]
    left = ([*map(Simplified(graph, dict.fromkeys(inputs, value), numbers).node, results)] for value in values)
    first = next(left)
    return all(each == first for each in left)


class Simplified:
    """What is left of each formula once some nodes are `known`."""

    def __init__(self, graph: Graph, known: Mapping[str, object], numbers: dict[Hashable, int] | None = None) -> None:
        self._graph, self._numbers = graph, {} if numbers is None else numbers
        self._shapes: dict[str, Shape] = {name: Const(value, graph.nodes[name].type) for name, value in known.items()}

    def leave_open(self, *names: str) -> None:
        self._shapes |= {name: self._open(name) for name in names}

    def node(self, name: str) -> Shape:
        if name not in self._shapes:
            self._shapes[name] = self._of_body(name)
        return self._shapes[name]

    def _open(self, *parts: Hashable) -> int:
        return self._numbers.setdefault(parts, len(self._numbers))

    def _of_body(self, name: str) -> Shape:
        body = self._graph.nodes[name].body
        if isinstance(body, Formula):
            return self.of(body.expr)
        if isinstance(body, Pick):
            return self._picked(body)
        detail = (
            body.calculator.name if isinstance(body, Call) else body.function if isinstance(body, Aggregate) else name
        )
        return self._open(detail, *map(self.of, expressions(body)))

    def _picked(self, pick: Pick) -> Shape:
        match, rows = self._graph.nodes[pick.match.name].body, list[tuple[Shape, Shape, Hashable]]()
        assert isinstance(match, Match)
        for branch, value in zip(match.branches, pick.values, strict=True):
            test = self.of(branch.when.expr)
            if not isinstance(test, Const) or test.value:
                rows.append((test, self.of(value.expr), branch.refuse or branch.alert))
                if isinstance(test, Const):
                    break
        is_settled = all(row[1:] == (rows[-1][1], None) for row in rows)
        return rows[-1][1] if is_settled else self._open("table", *rows)

    def of(self, expr: Expr) -> Shape:
        if isinstance(expr, Const):
            return expr
        if isinstance(expr, Ref):
            return self.node(expr.name)
        args = list(map(self.of, expr.args))
        known = [each for each in args if isinstance(each, Const)]
        if expr.op in ("and", "or"):
            decisive, rest = expr.op == "or", [each for each in args if not isinstance(each, Const)]
            if any(each.value == decisive for each in known):
                return Const(decisive, expr.type)
            return self._open(expr.op, *rest) if rest else Const(not decisive, expr.type)
        if len(known) == len(args):
            typed = tuple(Const(each.value, arg.type) for each, arg in zip(known, expr.args, strict=True))
            return Const(folded(Op(expr.op, typed, expr.type)), expr.type)
        if expr.op == "if" and isinstance(args[0], Const):
            return args[1 if args[0].value else 2]
        return self._open(expr.op, *args)
