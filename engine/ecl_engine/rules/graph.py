"""The typed graph of named values. Every reader of a rule set reads this and nothing else."""

from __future__ import annotations

import sys
from collections.abc import Callable, Container, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from ecl_engine.diagnostics import Text
from ecl_engine.rules.forms import Noted
from ecl_engine.rules.types import Type

_FRAMES = 20_000  # Enough for the longest chain of values that is allowed, with ordinary nesting in each.


@dataclass(frozen=True)
class Const:
    value: Any
    type: Type


@dataclass(frozen=True)
class Ref:
    name: str
    type: Type


@dataclass(frozen=True)
class Op:
    op: str
    args: tuple[Expr, ...]
    type: Type


Expr = Const | Ref | Op


def refs(expr: Expr) -> Iterator[str]:
    if isinstance(expr, Ref):
        yield expr.name
    elif isinstance(expr, Op):
        for arg in expr.args:
            yield from refs(arg)


@dataclass(frozen=True)
class Formula:
    """An expression with the text it came from. `reads` gives the span of each node that the text names."""

    expr: Expr
    text: str = ""
    reads: tuple[tuple[int, int, str], ...] = ()


@dataclass(frozen=True)
class InputColumn:
    """A value handed in with the data."""

    name: str


@dataclass(frozen=True)
class Branch:
    id: str
    when: Formula
    origin: Text
    note: Noted
    alert: str | None = None
    refuse: str | None = None
    is_written: bool = True


@dataclass(frozen=True)
class Match:
    """The position of the first branch that holds. The last branch always does."""

    branches: tuple[Branch, ...]
    keys: tuple[str, ...] = ()


@dataclass(frozen=True)
class Pick:
    """The value at the position that `match` gives."""

    match: Ref
    values: tuple[Formula, ...]


@dataclass(frozen=True)
class Worst:
    """The greatest value among the rules that fired, and no less than `otherwise`."""

    rules: tuple[tuple[Ref, Formula], ...]
    otherwise: Formula


@dataclass(frozen=True)
class Aggregate:
    """`any`, `all`, `min`, `max` or `sum`, over the row's group or over the rows that agree on `by`."""

    function: str
    operand: Ref
    in_group: bool
    by: tuple[Ref, ...] = ()


@dataclass(frozen=True)
class Share:
    """An amount split exactly among the rows that agree on `by`. If it `keeps_all`, no part may go unused."""

    amount: Formula
    weight: Formula
    by: tuple[Ref, ...]
    keeps_all: bool = False


@dataclass(frozen=True)
class Recall:
    """A value at the date before: the row's own, or its group's."""

    target: str
    in_group: bool


@dataclass(frozen=True)
class Argument:
    """`default` is an expression, read where the calculator is called. `fallback` serves where that is not defined."""

    types: tuple[Type, ...]
    default: str | None = None
    fallback: str | None = None


@dataclass(frozen=True, eq=False)
class Calculator:
    """A vectorised function over NumPy arrays. It gives NaN for a row whose arguments are not as `needs` says."""

    name: str
    arguments: Mapping[str, Argument]
    result: Type
    compute: Callable[..., Any]
    needs: str = ""
    workings: Callable[..., list[str]] | None = None


@dataclass(frozen=True)
class Call:
    calculator: Calculator
    arguments: tuple[tuple[str, Formula], ...]


Body = Formula | InputColumn | Match | Pick | Worst | Aggregate | Share | Recall | Call


def is_of_all_rows(body: Body) -> bool:
    """Whether it reads rows beyond the row's own group."""
    return isinstance(body, Share) or (isinstance(body, Aggregate) and not body.in_group)


def is_of_one_row(body: Body) -> bool:
    """Whether it is worked out from the row's other values alone."""
    return not isinstance(body, InputColumn | Recall | Aggregate | Share)


def expressions(body: Body) -> list[Expr]:
    """All that a body evaluates."""
    match body:
        case Formula():
            return [body.expr]
        case Match():
            return [branch.when.expr for branch in body.branches]
        case Pick():
            return [body.match, *(value.expr for value in body.values)]
        case Worst():
            return [body.otherwise.expr, *(expr for fired, value in body.rules for expr in (fired, value.expr))]
        case Aggregate():
            return [body.operand, *body.by]
        case Share():
            return [body.amount.expr, body.weight.expr, *body.by]
        case Call():
            return [argument.expr for _, argument in body.arguments]
    return []


@dataclass(frozen=True)
class Node:
    """`role` says how it was written: `input`, `parameter`, `value`, `generated`, `grid`, `rule`, `step` and so on."""

    name: str
    label: str
    body: Body
    type: Type
    role: str
    origin: Text
    note: Noted
    per_row: bool
    by_case: bool


def _formula_of(node: Node) -> object:
    body = node.body
    detail: object = None
    if isinstance(body, InputColumn | Recall | Aggregate):
        detail = body
    elif isinstance(body, Match):
        detail = [(bool(branch.refuse), bool(branch.alert)) for branch in body.branches]
    elif isinstance(body, Call | Share):
        detail = body.calculator.name if isinstance(body, Call) else body.keeps_all
    return type(body), node.type, detail, expressions(body)


def make_room() -> None:
    """Every reader of a graph calls itself for each value that another reads."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), _FRAMES))


@dataclass
class Graph:
    """Nodes in dependency order. Nodes that are bound to be equal share an `identity`."""

    nodes: dict[str, Node] = field(default_factory=dict)
    identity: dict[str, int] = field(default_factory=dict)
    _identities: dict[object, int] = field(default_factory=dict)
    _reads: dict[str, tuple[Node, list[str]]] = field(default_factory=dict)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """From the cache or on a worker, it is read by a process that never compiled it."""
        vars(self).update(state)
        make_room()

    def add(self, node: Node) -> None:
        if node.name not in self.nodes:
            self.nodes[node.name] = node
            self.identity[node.name] = self._identify(node.body)

    def remembered(self, among: Container[str]) -> list[str]:
        """The values that those nodes read at the date before."""
        bodies = (node.body for node in self.nodes.values() if node.name in among)
        return list(dict.fromkeys(body.target for body in bodies if isinstance(body, Recall)))

    def is_generated(self, name: str) -> bool:
        """Whether the node, or the value that it is a step of, spells out a shorter form."""
        owner = self.nodes.get(name.partition("#")[0])
        return owner is not None and owner.role == "generated"

    def upstream(self, *names: str, but: Container[str] = ()) -> set[str]:
        """`names` and all that they read, at this date or an earlier one, other than through `but`."""
        found, waiting = set(), list(names)
        while waiting:
            name = waiting.pop()
            if name not in found and name not in but:
                found.add(name)
                body = self.nodes[name].body
                waiting += [body.target] if isinstance(body, Recall) and body.target in self.nodes else []
                waiting += self._reads_of(self.nodes[name])
        return found

    def downstream(self, *names: str) -> set[int]:
        """The identities of `names` and of all that read them at this date."""
        found = {self.identity[name] for name in names}
        for name, node in self.nodes.items():
            if any(self.identity[read] in found for read in self._reads_of(node)):
                found.add(self.identity[name])
        return found

    def formulas(self, *names: str) -> dict[str, object]:
        """All that `names` rest on, without its wording. Where two graphs agree in this, they agree on any data."""
        return {name: _formula_of(self.nodes[name]) for name in self.upstream(*names)}

    def _reads_of(self, node: Node) -> list[str]:
        kept = self._reads.get(node.name)
        if kept is None or kept[0] is not node:
            kept = self._reads[node.name] = node, [read for expr in expressions(node.body) for read in refs(expr)]
        return kept[1]

    def _identify(self, body: Body) -> int:
        if isinstance(body, Formula) and isinstance(body.expr, Ref):
            return self.identity[body.expr.name]
        detail: object = None
        if isinstance(body, InputColumn | Recall):
            detail = body
        elif isinstance(body, Aggregate):
            detail = (body.function, body.in_group)
        elif isinstance(body, Call):
            detail = body.calculator.name
        key = (type(body), detail, tuple(map(self._shape, expressions(body))))
        return self._identities.setdefault(key, len(self._identities))

    def _shape(self, expr: Expr) -> object:
        if isinstance(expr, Op):
            return (expr.op, expr.type.kind, tuple(map(self._shape, expr.args)))
        return self.identity[expr.name] if isinstance(expr, Ref) else expr
