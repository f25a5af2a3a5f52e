"""The small slips that a policy's cases should notice, as changes to its graph."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass, replace
from typing import Any

from ecl_engine.diagnostics import Place, Text
from ecl_engine.formatting import exact
from ecl_engine.policy.compiler.clauses import PREFIX, is_machinery
from ecl_engine.policy.compiler.compilation import NORMS, Policy
from ecl_engine.rules.graph import Body, Const, Expr, Formula, Graph, Match, Node, Op, Pick, Ref, Worst
from ecl_engine.rules.types import FLAG, NUMERIC, RATE, Kind, show

_SWAPPED = {">": ">=", ">=": ">", "<": "<=", "<=": "<"}
_POINT = exact(0.01)


@dataclass(frozen=True)
class Edit:
    """The node `name` takes the body `new` in place of `old`."""

    name: str
    old: Body
    new: Body
    place: Place
    words: str

    def applies_to(self, graph: Graph) -> bool:
        """A case may have set its own value for a parameter."""
        return self.name in graph.nodes and graph.nodes[self.name].body == self.old


def edited(graph: Graph, edits: list[Edit]) -> Graph:
    bodies, result = {each.name: each.new for each in edits if each.applies_to(graph)}, Graph()
    for name, node in graph.nodes.items():
        result.add(replace(node, body=bodies[name]) if name in bodies else node)
    return result


def edits_of(policy: Policy, files: Container[str]) -> list[list[Edit]]:
    """Each slip in `files`. One in a value that is worked out for each scenario changes several nodes."""
    graph, found = policy.graph, dict[tuple[Place, str], list[Edit]]()
    used = policy.used
    for name, node in graph.nodes.items():
        is_written = node.origin.source.name in files and not (graph.is_generated(name) or is_machinery(name))
        if is_written and name in used and not name.startswith(NORMS) and not name.endswith(".if_absent"):
            seen: list[tuple[Place, str]] = []
            for body, origin, words in _of_node(node, graph):
                key = (origin.place(), words)
                seen.append(key)
                words += f" (use {seen.count(key)})" if seen.count(key) > 1 else ""
                found.setdefault((key[0], words), []).append(Edit(name, node.body, body, key[0], words))
    return [found[key] for key in sorted(found)]


def _of_node(node: Node, graph: Graph) -> Iterator[tuple[Body, Text, str]]:
    body, owner = node.body, node.name.partition("#")[0].partition("[")[0].replace("rule.", "").removeprefix(PREFIX)

    def variants(formula: Formula, where: str = "") -> Iterator[tuple[Formula, str]]:
        is_figure = node.role in ("parameter", "grid") or node.name.endswith((".period", ".at_least"))
        for expr, words in _of_expression(formula.expr, is_figure, lambda ref: graph.nodes[ref.name].label):
            yield replace(formula, expr=expr), f"`{owner}`{where}: {words}"

    if isinstance(body, Formula):
        if node.role == "rule":
            yield Formula(Const(False, FLAG)), node.origin, f"without the rule `{owner}`"
        # A rule that spreads to the borrower holds its test twice, and both must change together.
        origin = graph.nodes.get(node.name.partition("#")[0], node).origin
        yield from ((formula, origin, words) for formula, words in variants(body))
    elif isinstance(body, Match):
        for n, branch in enumerate(body.branches):
            for formula, words in variants(branch.when):
                branches = _with(body.branches, n, replace(branch, when=formula))
                yield replace(body, branches=branches), branch.origin, words
    elif isinstance(body, Pick):
        match = graph.nodes[body.match.name].body
        assert isinstance(match, Match)
        for n, (value, branch) in enumerate(zip(body.values, match.branches, strict=True)):
            for formula, words in variants(value, f" for [{branch.when.text}]" if node.role != "value" else ""):
                yield replace(body, values=_with(body.values, n, formula)), branch.origin, words
    elif isinstance(body, Worst):
        for n, (fired, value) in enumerate(body.rules):
            for formula, words in variants(value):
                yield replace(body, rules=_with(body.rules, n, (fired, formula))), graph.nodes[fired.name].origin, words


def _with(items: tuple[Any, ...], position: int, item: Any) -> tuple[Any, ...]:
    return (*items[:position], item, *items[position + 1 :])


def _of_expression(expr: Expr, is_figure: bool, label: Callable[[Ref], str]) -> Iterator[tuple[Expr, str]]:
    def shown(part: Expr) -> str:
        return (
            show(part.value, part.type) if isinstance(part, Const) else label(part) if isinstance(part, Ref) else "..."
        )

    if isinstance(expr, Const) and (is_figure or (expr.type.kind is Kind.RATE and expr.value not in (0, 1))):
        yield from ((each, f"{shown(each)} for {shown(expr)}") for each in _shifted(expr))
    if not isinstance(expr, Op):
        return
    if expr.op in _SWAPPED:
        left, right = map(shown, expr.args)
        yield replace(expr, op=_SWAPPED[expr.op]), f"`{_SWAPPED[expr.op]}` in `{left} {expr.op} {right}`"
    for n, arg in enumerate(expr.args):
        # That an amount is above nil is no threshold of the policy's.
        is_threshold = expr.op in (*_SWAPPED, "add_months") and not (
            arg.type.kind is Kind.MONEY and shown(arg) == "0.00"
        )
        for changed, words in _of_expression(arg, is_threshold and isinstance(arg, Const), label):
            if n == 1 and _is_the_swap(expr.op, arg, changed):
                continue
            context = (
                f" in `{f' {expr.op} '.join(map(shown, expr.args))}`"
                if expr.op in _SWAPPED and isinstance(arg, Const)
                else ""
            )
            yield replace(expr, args=_with(expr.args, n, changed)), words + context


def _is_the_swap(op: str, old: Expr, new: Expr) -> bool:
    """Before 1 April is on or before 31 March, and that edit is made already."""
    if not (op in _SWAPPED and isinstance(old, Const) and isinstance(new, Const) and old.type.kind is Kind.DATE):
        return False
    return bool(new.value > old.value) == (op in ("<", ">="))


def _shifted(figure: Const) -> Iterator[Const]:
    """A rate moves by one point, and anything else by one either way."""
    value, kind = figure.value, figure.type.kind
    if value is None:
        return
    if kind is Kind.RATES:
        for n, each in enumerate(value):
            yield from (replace(figure, value=_with(value, n, new.value)) for new in _shifted(Const(each, RATE)))
    elif kind is Kind.RATE:
        yield replace(figure, value=float(exact(value) + (_POINT if value < 1 else -_POINT)))
    elif kind is Kind.DATE or kind in NUMERIC:
        step = dt.timedelta(1) if kind is Kind.DATE else 1
        yield replace(figure, value=value + step)
        if value:
            yield replace(figure, value=value - step)
