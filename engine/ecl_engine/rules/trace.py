"""Tells how one row came by a value, from the values that an evaluation kept."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from ecl_engine.rules import calls
from ecl_engine.rules.evaluation import Constant, as_series
from ecl_engine.rules.forms import Noted
from ecl_engine.rules.graph import (
    Aggregate,
    Call,
    Column,
    Const,
    Formula,
    Graph,
    Match,
    Node,
    Pick,
    Recall,
    Ref,
    Share,
    Worst,
)
from ecl_engine.rules.types import Kind, show

UNKNOWN = object()
MAX_OTHERS = 5


@dataclass
class Step:
    """`headline` says what a value is, `details` how, and `steps` explain what it read."""

    headline: str
    details: list[str] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)

    def lines(self, indent: str = "") -> list[str]:
        own = [indent + self.headline, *(f"{indent}    {detail}" for detail in self.details)]
        return own + [line for step in self.steps for line in step.lines(indent + "  ")]


@dataclass
class Trace:
    """`read(name, row)` gives a kept value or UNKNOWN. The rows are those of one group."""

    graph: Graph
    read: Callable[[str, int], Any]
    row_names: Sequence[str]
    is_routine: Callable[[Node], bool]
    _told: set[tuple[int, int]] = field(default_factory=set)

    def explain(self, name: str, row: int) -> Step:
        node = self.graph.nodes[name]
        self._told.add((self.graph.identity[name], row))
        label = node.label if node.role == "step" else node.name
        step = Step(f"{label} = {self.shown(name, row)}{cited(node.note)}")
        if node.role == "rule":
            step.headline = f"rule `{node.label}` fired{cited(node.note)}"
        if node.note.about and node.role in ("rule", "parameter"):
            step.details.append(node.note.about)
        self._fill(step, node, row)
        step.details += _assumed(node.note)
        return step

    def shown(self, name: str, row: int) -> str:
        value = self.read(name, row)
        return "(not needed)" if value is UNKNOWN else show(value, self.graph.nodes[name].type)

    def _fill(self, step: Step, node: Node, row: int) -> None:
        body = node.body
        match body:
            case Column():
                step.headline += ", as given"
            case Recall():
                step.headline += ", from the date before"
            case Formula() if node.role != "parameter":
                self._formula(step, "" if node.role == "rule" else "= ", body, row)
            case Pick():
                self._pick(step, node, body, row)
            case Worst():
                fired = [(ref, value) for ref, value in body.rules if self.read(ref.name, row) is True]
                step.details.append("the worst of the rules that fired" if fired else "no rule fired")
                for ref, value in fired:
                    step.steps.append(rule := self.explain(ref.name, row))
                    if node.type.kind is not Kind.FLAG:
                        rule.headline += f", and gives {self._filled_in(value, row)}"
                        self._follow(rule, value, row)
            case Aggregate():
                self._aggregate(step, body, self.read(node.name, row), row)
            case Share():
                step.details.append(
                    f"its share of {self._filled_in(body.amount, row)}, by its weight of {self._filled_in(body.weight, row)}"
                )
                self._follow(step, body.amount, row)
                self._follow(step, body.weight, row)
            case Call():
                self._call(step, body, row)

    def _formula(self, step: Step, lead: str, formula: Formula, row: int) -> None:
        if isinstance(formula.expr, Const):
            return
        text, filled = " ".join(formula.text.split()), self._filled_in(formula, row)
        if isinstance(formula.expr, Ref):
            step.details.append(lead + text)
        elif formula.expr.type.kind is Kind.FLAG:
            step.details.append(f"{lead}{text}  [{filled}]")
        elif text:
            step.details += dict.fromkeys([lead + text, lead + filled])
        self._follow(step, formula, row)

    def _pick(self, step: Step, node: Node, pick: Pick, row: int) -> None:
        match = self.graph.nodes[pick.match.name].body
        assert isinstance(match, Match)
        position = int(self.read(pick.match.name, row))
        branch = match.branches[position]
        if match.keys:
            keys = ", ".join(f"{self.graph.nodes[key].label} {self.shown(key, row)}" for key in match.keys)
            step.details.append(f"row [{branch.when.text}], for {keys}")
        elif isinstance(branch.when.expr, Const):
            ruled_out = [earlier.when for earlier in match.branches[:position] if not earlier.refuse]
            step.details += [f"not: {when.text}  [{self._filled_in(when, row)}]" for when in ruled_out]
            if node.type.kind is Kind.FLAG and self.read(node.name, row):
                for when in ruled_out:
                    self._follow(step, when, row)
        else:
            self._formula(step, "since ", branch.when, row)
        step.headline += "" if node.note.clause else cited(branch.note)
        step.details += [*([branch.note.about] if branch.note.about else []), *_assumed(branch.note)]
        self._formula(step, "= ", pick.values[position], row)

    def _aggregate(self, step: Step, body: Aggregate, result: Any, row: int) -> None:
        if not body.in_group:
            step.headline += ", a total"
            return
        name = body.operand.name
        values = {other: self.read(name, other) for other in range(len(self.row_names))}
        decisive = {"any": True, "all": False, "sum": UNKNOWN}.get(body.function, result)
        causes = [other for other, value in values.items() if value == decisive and value is not None]
        if row in causes:
            causes = [row]
        for other in causes[:MAX_OTHERS]:
            cause = self.explain(name, other)
            cause.headline = f"{'this one' if other == row else self.row_names[other]}: {cause.headline}"
            step.steps.append(cause)
        if len(causes) > MAX_OTHERS:
            step.details.append(f"and {len(causes) - MAX_OTHERS} more like these")

    def _call(self, step: Step, call: Call, row: int) -> None:
        step.details += [f"{key} = {self._filled_in(argument, row)}" for key, argument in call.arguments]
        exprs = [argument.expr for _, argument in call.arguments]
        values = [
            e.value if isinstance(e, Const) else self.read(e.name, row) if isinstance(e, Ref) else UNKNOWN
            for e in exprs
        ]
        if call.calculator.workings and not any(value is UNKNOWN for value in values):
            series = [as_series(Constant(value), expr.type) for value, expr in zip(values, exprs, strict=True)]
            step.details += call.calculator.workings(**calls.arrays(call, series))
        for _, argument in call.arguments:
            self._follow(step, argument, row)

    def _filled_in(self, formula: Formula, row: int) -> str:
        text = formula.text
        for start, end, name in reversed(formula.reads):
            if start < end and self.read(name, row) is not UNKNOWN:
                text = text[:start] + self.shown(name, row) + text[end:]
        return " ".join(text.split())

    def _follow(self, step: Step, formula: Formula, row: int) -> None:
        for _, _, name in formula.reads:
            node = self.graph.nodes[name]
            if (self.graph.identity[name], row) not in self._told and self._worth_telling(node, row):
                step.steps.append(self.explain(name, row))

    def _worth_telling(self, node: Node, row: int) -> bool:
        value = self.read(node.name, row)
        if value is UNKNOWN or value is None or node.role in ("input", "context", "case") or self.is_routine(node):
            return False
        # Why something did not happen is seldom the question, unless a sibling is the reason.
        is_blocked = isinstance(node.body, Aggregate) and node.body.function == "all"
        return value is not False or is_blocked or node.role == "parameter"


def cited(note: Noted) -> str:
    return f"  (clause {note.clause})" if note.clause else ""


def _assumed(note: Noted) -> list[str]:
    return [*([f"assumption: {note.assumption}"] if note.assumption else []), *(["illustrative"] * note.illustrative)]
