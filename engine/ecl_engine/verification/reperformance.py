"""Works a run out again, one value of one loan at a time. It shares only the graph with the engine."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import TYPE_CHECKING, Any, Protocol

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
)
from ecl_engine.rules.types import Kind, Type
from ecl_engine.verification.decimal_operators import OPERATORS, PAISA, SIGNS, as_decimal, rank, to_paisa

if TYPE_CHECKING:
    from ecl_engine.verification.rete import Network


class NoValue(Exception):
    """The policy refuses the loan, or its arithmetic fails."""


class Record(Protocol):
    """What the run stored, by row."""

    height: int

    def value(self, name: str, row: int) -> Any: ...
    def loan_id(self, row: int) -> str: ...
    def before(self, name: str, row: int, in_group: bool) -> list[Any]: ...


class Reperformance:
    """`groups` gives each chosen row the rows of its borrower. For a total, the other rows come from the record."""

    def __init__(
        self,
        graph: Graph,
        record: Record,
        groups: Mapping[int, Sequence[int]],
        calculators: Mapping[str, Callable[..., Any]],
    ) -> None:
        self.graph, self._record, self._groups, self._calculators = graph, record, groups, calculators
        self.network: Network | None = None
        self.matched: set[str] = set()  # The nodes whose conditions the network decides.
        self.known: dict[tuple[str, int], Any] = {}
        self._whole_book: dict[str, Any] = {}
        self._first = next(iter(groups))

    def value(self, name: str, row: int) -> Any:
        node = self.graph.nodes[name]
        if not node.per_row:
            row = self._first
        elif row not in self._groups:
            return self._record.value(name, row)
        elif isinstance(node.body, Aggregate) and node.body.in_group:
            row = self._groups[row][0]
        if (name, row) not in self.known:
            try:
                self.known[name, row] = self._node(node, row)
            except (ArithmeticError, TypeError, ValueError) as error:
                raise NoValue(f"`{name}` has no value") from error
        return self.known[name, row]

    def fixed(self, expr: Expr) -> Any:
        is_figure = isinstance(expr, Ref) and self.graph.nodes[expr.name].role == "parameter"
        return self._tried(expr, self._first) if is_figure else None

    def _tried(self, expr: Expr, row: int) -> Any:
        """A fact holds every value, even one that a guard before it makes needless."""
        try:
            return self._evaluate(expr, row, is_matched=not (isinstance(expr, Op) and expr.op in SIGNS))
        except (NoValue, ArithmeticError, TypeError, ValueError):
            return None

    def _node(self, node: Node, row: int) -> Any:
        body, type_ = node.body, node.type
        evaluate = partial(self._evaluate, row=row, is_matched=node.name in self.matched)
        match body:
            case Formula():
                return evaluate(body.expr)
            case InputColumn():
                return self._record.value(node.name, row)
            case Recall():
                kept = self._record.before(body.target, row, body.in_group)
                return _extreme(max, kept, type_)
            case Match():
                position, branch = next(each for each in enumerate(body.branches) if evaluate(each[1].when.expr))
                if branch.refuse:
                    raise NoValue(f"it is refused: {branch.refuse}")
                return Decimal(position)
            case Pick():
                return evaluate(body.values[int(evaluate(body.match))].expr)
            case Worst():
                fired = [value for rule, value in body.rules if evaluate(rule)]
                return _extreme(max, [evaluate(each.expr) for each in (body.otherwise, *fired)], type_)
            case Aggregate() if body.in_group:
                return self._over_group(node, body, row)
            case Aggregate():
                return self._totals(node.name, body)[self._key(body.by, row)]
            case Share():
                return self._shares(node.name, body)[row]
            case Call():
                arguments = {key: evaluate(argument.expr) for key, argument in body.arguments}
                return self._calculators[body.calculator.name](**arguments)

    def _evaluate(self, expr: Expr, row: int, is_matched: bool = False) -> Any:
        if isinstance(expr, Const):
            return as_decimal(expr.value)
        if isinstance(expr, Ref):
            return self.value(expr.name, row)
        if is_matched and self.network and expr.op in ("and", "or", "not", *SIGNS):
            return self.network.holds(expr, partial(self._tried, row=row))
        args = (self._evaluate(arg, row, is_matched) for arg in expr.args)
        match expr.op:
            case "and":
                return all(args)
            case "or":
                return any(args)
            case "if":
                return self._evaluate(expr.args[1 if next(args) else 2], row, is_matched)
            case "given":
                return next(args) is not None
            case "first_of":
                return next((each for each in args if each is not None), None)
            case "min" | "max":
                return _extreme(min if expr.op == "min" else max, list(args), expr.type)
        if None in (values := list(args)):
            return None
        if expr.op in SIGNS:
            return SIGNS[expr.op](*(rank(each, expr.args[0].type) for each in values))
        return OPERATORS[expr.op](*values)

    def _over_group(self, node: Node, body: Aggregate, row: int) -> Any:
        values = [self.value(body.operand.name, each) for each in self._groups[row]]
        if body.function in ("any", "all"):
            is_any = body.function == "any"
            decides = [each == is_any for each in values]
            found = self.network.any_of(row, decides) if self.network and node.name in self.matched else any(decides)
            return found == is_any
        if body.function == "sum":
            return sum(map(to_paisa, values))
        return _extreme(min if body.function == "min" else max, values, node.type)

    def _key(self, by: Sequence[Ref], row: int) -> tuple[Any, ...]:
        return tuple(self.value(each.name, row) for each in by)

    def _totals(self, name: str, body: Aggregate) -> Mapping[tuple[Any, ...], Decimal]:
        if name not in self._whole_book:
            totals: dict[tuple[Any, ...], Decimal] = defaultdict(Decimal)
            for row in range(self._record.height):
                if amount := self.value(body.operand.name, row):
                    totals[self._key(body.by, row)] += to_paisa(amount)
            self._whole_book[name] = totals
        return self._whole_book[name]  # type: ignore[no-any-return]

    def _shares(self, name: str, body: Share) -> Mapping[int, Decimal]:
        """In whole paise. Those left over go to the largest remainders, and then by id."""
        if name not in self._whole_book:
            pools: dict[tuple[Any, ...], dict[int, int]] = defaultdict(dict)
            for row in range(self._record.height):
                if self._evaluate(body.amount.expr, row) and (weight := self._evaluate(body.weight.expr, row)):
                    pools[self._key(body.by, row)][row] = int(to_paisa(weight) * 100)
            shares: dict[int, Decimal] = defaultdict(Decimal)
            for weights in pools.values():
                amount, whole = to_paisa(self._evaluate(body.amount.expr, next(iter(weights)))), sum(weights.values())
                parts = {row: divmod(int(abs(amount) * 100) * weight, whole) for row, weight in weights.items()}
                left = int(abs(amount) * 100) - sum(part for part, _ in parts.values())
                ranked = sorted((-rest, self._record.loan_id(row), part, row) for row, (part, rest) in parts.items())
                for place, (*_, part, row) in enumerate(ranked):
                    shares[row] = ((part + (place < left)) * PAISA).copy_sign(amount)
            self._whole_book[name] = shares
        return self._whole_book[name]  # type: ignore[no-any-return]


def _extreme(function: Callable[..., Any], values: Sequence[Any], type_: Type) -> Any:
    given = [each for each in values if each is not None]
    if type_.kind is Kind.CHOICE:
        given = [each for each in given if each in type_.choices]
    return function(given, key=partial(rank, type_=type_), default=None)
