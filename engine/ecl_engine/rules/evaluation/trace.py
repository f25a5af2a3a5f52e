"""Tells how one row came by a value, from the values that an evaluation kept."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from ecl_engine.rules.evaluation import calculator_calls
from ecl_engine.rules.evaluation.values import Constant, as_series
from ecl_engine.rules.forms import Noted
from ecl_engine.rules.graph import Aggregate, Call, Const, Formula, Graph, Match, Node, Pick, Recall, Ref, Share, Worst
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

    def absorb(self, other: Step) -> None:
        self.details += other.details
        self.steps += other.steps


@dataclass
class Trace:
    """`read(name, row)` gives a kept value or UNKNOWN. The rows are those of one group."""

    graph: Graph
    read: Callable[[str, int], Any]
    row_names: Sequence[str]
    _told: set[tuple[int, str, int]] = field(default_factory=set)

    def explain(self, name: str, row: int) -> Step:
        node = self.graph.nodes[name]
        self._told.add(self._key(node, row))
        label = node.label + (name[len(name.partition("[")[0]) :] if node.role != "step" else "")
        headline = f"rule `{label}` fired" if node.role == "rule" else f"{label} = {self.shown(name, row)}"
        is_described = node.note.about is not None and self.read(name, row) is not False
        step = Step(headline + cited(node.note), [str(node.note.about)] if is_described else [])
        self.fill(step, node, row)
        step.details += _assumed(node.note)
        return step

    def shown(self, name: str, row: int) -> str:
        value = self.read(name, row)
        return "(not needed)" if value is UNKNOWN else show(value, self.graph.nodes[name].type)

    def is_routine(self, node: Node, row: int) -> bool:
        """Whether a value that was read needs no telling. Why something did not happen is seldom the question."""
        value = self.read(node.name, row)
        if value is UNKNOWN or value is None or node.role in ("input", "context", "case"):
            return True
        if isinstance(node.body, Aggregate) and node.body.function == "all":
            return False
        return value is False and not node.note.about and node.role != "parameter"

    def fill(self, step: Step, node: Node, row: int) -> None:
        body = node.body
        match body:
            case Recall():
                step.headline += ", from the date before"
            case Formula() if node.role != "parameter":
                self._formula(step, "since " if node.role == "rule" else "= ", body, row)
            case Pick():
                self._pick(step, node, body, row)
            case Worst():
                self._worst(step, node, body, row)
            case Aggregate():
                self._aggregate(step, body, self.read(node.name, row), row)
            case Share():
                amount, weight = self._filled_in(body.amount, row), self._filled_in(body.weight, row)
                step.details.append(f"its share of {amount}, by its weight of {weight}")
                self._follow(step, body.amount, row)
                self._follow(step, body.weight, row)
            case Call():
                self._call(step, body, row)

    def _formula(self, step: Step, lead: str, formula: Formula, row: int) -> None:
        text, filled = " ".join(formula.text.split()), self._filled_in(formula, row)
        if isinstance(formula.expr, Const) or not text:
            return
        if isinstance(formula.expr, Ref):
            step.details.append(lead + text)
        elif formula.expr.type.kind is Kind.FLAG or formula.expr.op == "if":
            step.details.append(lead + text + self._values_in(formula, row))
        else:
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
            self._follow(step, Formula(pick.match, reads=tuple((0, 0, key) for key in match.keys)), row)
        self._formula(step, "since ", branch.when if not match.keys else Formula(pick.match), row)
        step.headline += "" if node.note.clause else cited(branch.note)
        step.details += [branch.note.about] if branch.note.about else []
        self._formula(step, "= ", pick.values[position], row)
        step.details += _assumed(branch.note)

    def _worst(self, step: Step, node: Node, worst: Worst, row: int) -> None:
        fired = [(ref, value) for ref, value in worst.rules if self.read(ref.name, row) is True]
        if not fired:
            step.details.append(f"none of its {len(worst.rules)} rules fired")
        elif len(fired) > 1 and node.type.kind is not Kind.FLAG:
            step.details.append("the worst of the rules that fired")
        for ref, value in fired:
            if self._key(self.graph.nodes[ref.name], row) not in self._told:
                step.steps.append(rule := self.explain(ref.name, row))
                if node.type.kind is not Kind.FLAG:
                    rule.headline += f", and gives {self._filled_in(value, row)}"
                    self._follow(rule, value, row)

    def _aggregate(self, step: Step, body: Aggregate, result: Any, row: int) -> None:
        """Names the rows of the group that decided the result."""
        if not body.in_group:
            step.headline += ", a total"
            return
        name, decisive = body.operand.name, {"any": True, "all": False, "sum": UNKNOWN}.get(body.function, result)
        causes = [other for other in range(len(self.row_names)) if self.read(name, other) == decisive]
        for other in [row] if row in causes else causes[:MAX_OTHERS]:
            cause, operand = self.explain(name, other), self.graph.nodes[name]
            if operand.role == "step" or operand.label.endswith("_"):
                cause.headline = cause.details.pop(0).removeprefix("= ") if cause.details else self.shown(name, other)
            cause.headline = f"{self.row_names[other]}: {cause.headline}"
            step.steps.append(cause)
        if row not in causes and len(causes) > MAX_OTHERS:
            step.details.append(f"{len(causes) - MAX_OTHERS} more are like those below")

    def _call(self, step: Step, call: Call, row: int) -> None:
        step.details.append(", ".join(f"{key} {self._filled_in(argument, row)}" for key, argument in call.arguments))
        exprs = [argument.expr for _, argument in call.arguments]
        if call.calculator.workings:
            values = [self.read(e.name, row) if isinstance(e, Ref) else getattr(e, "value", None) for e in exprs]
            series = [as_series(Constant(value), expr.type) for value, expr in zip(values, exprs, strict=True)]
            step.details += call.calculator.workings(**calculator_calls.arrays(call, series))
        for _, argument in call.arguments:
            self._follow(step, argument, row)

    def _values_in(self, formula: Formula, row: int) -> str:
        known = {
            " ".join(formula.text[start:end].split()): self.shown(name, row)
            for start, end, name in formula.reads
            if start < end and self.read(name, row) is not UNKNOWN
        }
        return f"  [{'; '.join(f'{text} is {value}' for text, value in known.items())}]" if known else ""

    def _filled_in(self, formula: Formula, row: int) -> str:
        text = formula.text
        for start, end, name in reversed(formula.reads):
            if start < end and self.read(name, row) is not UNKNOWN:
                text = text[:start] + self.shown(name, row) + text[end:]
        return " ".join(text.split())

    def _follow(self, step: Step, formula: Formula, row: int) -> None:
        for _, _, name in formula.reads:
            node = self.graph.nodes[name]
            if self._key(node, row) not in self._told and not self.is_routine(node, row):
                inner = self.explain(name, row)
                # A step that is the whole formula has nothing of its own to say.
                is_whole = node.role == "step" and formula.expr == Ref(name, formula.expr.type)
                if is_whole and any(formula.text in detail for detail in step.details[-1:]):
                    step.absorb(inner)
                else:
                    step.steps.append(inner)

    def _key(self, node: Node, row: int) -> tuple[int, str, int]:
        return self.graph.identity[node.name], node.role + node.label, row if node.per_row else 0


def cited(note: Noted) -> str:
    return f"  (clause {note.clause})" if note.clause else ""


def _assumed(note: Noted) -> list[str]:
    return [
        *([f"assumption: {note.assumption}"] if note.assumption else []),
        *(["illustrative"] if note.illustrative else []),
    ]
