"""One loan's provision as spreadsheet formulas, read off the same graph that the engine ran.

Each loan gets the formula of the table row that applied to it. What a sheet cannot work out from one loan, such as a
stage, a looked-up rate or a share of a portfolio's top-up, is entered as a given figure.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import polars as pl

from ecl_engine.calculators.expected_loss import Period, periods_of
from ecl_engine.calculators.schedules import SCHEDULES
from ecl_engine.policy.compiler.result_columns import PREFIX
from ecl_engine.rules.evaluation import calculator_calls
from ecl_engine.rules.evaluation.values import Constant, as_series
from ecl_engine.rules.graph import Call, Const, Expr, Formula, Node, Pick, Ref
from ecl_engine.rules.types import LISTS, RATE, Kind, Type
from ecl_engine.runs.excerpts import DayValues

_ARITHMETIC = {Kind.MONEY, Kind.RATE, Kind.NUMBER}
_GIVEN = {"principal", "accrued_interest", "eir", "interest_rate", "overdue_share", "instalment_share"}
_OPERATORS: dict[str, Callable[..., str]] = {
    **{sign: (lambda left, right, sign=sign: f"({left}{sign}{right})") for sign in "+-*/^"},
    "total": lambda *terms: f"({'+'.join(terms)})",
    "negate": "(-{})".format,
    "min": lambda *values: f"MIN({','.join(values)})",
    "max": lambda *values: f"MAX({','.join(values)})",
    "round": "ROUND({},2)".format,
}
_CALCULATORS = {
    "covered_by_security": "MIN({exposure},{security}*(1-{haircut}))",
    "vasicek_pd": "NORMSDIST((NORMSINV({pd})-SQRT({correlation})*{factor})/SQRT(1-{correlation}))",
    "loss_rate": "MIN({past_loss}/{past_exposure}*{outlook},1)",
}


@dataclass(frozen=True)
class FormulaCell:
    """A formula names other cells as `{0}`, `{1}`, by their place in the loan's list. Without one, it is given."""

    title: str
    value: Any
    type: Type
    formula: str = ""


@dataclass(frozen=True)
class ScheduleRows:
    """The periods of one call of `expected_loss`, with a formula for each of its arguments."""

    cell: int
    periods: list[Period]
    arguments: dict[str, str]
    yearly_pds: list[str]
    repayment: str


@dataclass
class LoanFormulas:
    day: DayValues
    row: int
    cells: list[FormulaCell] = field(default_factory=list)
    schedules: list[ScheduleRows] = field(default_factory=list)
    _known: dict[tuple[int, str], str] = field(default_factory=dict)

    def value(self, expr: Expr) -> Any:
        values = self.day.evaluation.evaluate(expr)
        found = values.value if isinstance(values, Constant) else values[self.row]
        return found.to_list() if isinstance(found, pl.Series) else found

    def formula(self, expr: Expr, title: str = "") -> str:
        """`title` names a figure that has no name of its own."""
        if isinstance(expr, Const):
            return f"({expr.value:.15g})" if expr.value < 0 else f"{expr.value:.15g}"
        if isinstance(expr, Ref):
            graph = self.day.policy.graph
            node = graph.nodes[expr.name]
            key = (graph.identity[expr.name], node.label)
            if key not in self._known:
                self._known[key] = self._node(node, title)
            return self._known[key]
        if expr.op == "if":
            return self.formula(expr.args[1 if self.value(expr.args[0]) else 2], title)
        if expr.op == "first_of":
            return self.formula(next(arg for arg in expr.args if self.value(arg) is not None), title)
        if expr.op in _OPERATORS:
            return _OPERATORS[expr.op](*(self.formula(arg, title) for arg in expr.args))
        return self._add(f"{title}: {expr.op}", self.value(expr), expr.type)

    def _add(self, title: str, value: Any, type_: Type, formula: str = "") -> str:
        self.cells.append(FormulaCell(title, value, type_, formula))
        return f"{{{len(self.cells) - 1}}}"

    def _node(self, node: Node, reader: str) -> str:
        body, value = node.body, self.value(Ref(node.name, node.type))
        title = node.name if node.role != "step" else f"{reader}: {node.label.partition('(')[0]}"
        formula = ""
        is_worked_out = node.role in ("value", "step") or node.label.startswith(PREFIX)
        if node.type.kind in _ARITHMETIC and is_worked_out and node.label not in _GIVEN:
            inner = reader if node.role == "step" else title
            if isinstance(body, Pick):
                body = body.values[int(self.value(body.match))]
            if isinstance(body, Formula):
                formula = self.formula(body.expr, inner)
            elif isinstance(body, Call):
                formula = self._call(body, inner)
        # A value that only renames another needs no column, and nor does a nil that a table row states.
        if formula == "0" or formula[1:-1].isdigit():
            return formula
        is_stated = "{" not in formula and formula != SUM_OF_PERIODS
        return self._add(title, value, node.type, "" if is_stated else _bare(formula))

    def _call(self, call: Call, title: str) -> str:
        name, arguments = call.calculator.name, {key: each.expr for key, each in call.arguments}
        values = {key: self.value(expr) for key, expr in arguments.items()}
        if name not in (*_CALCULATORS, "default_probability", "expected_loss") or (
            name == "vasicek_pd" and values["pd"] in (0, 1)
        ):
            return ""
        if values.get("experience") == 1:
            del arguments["experience"]
        plain = {
            k: self.formula(e, f"{title}: {k}")
            for k, e in arguments.items()
            if e.type.kind not in (*LISTS, Kind.CHOICE)
        }
        if name in _CALCULATORS:
            return _CALCULATORS[name].format(**plain)
        months = values["over"] if name == "default_probability" else min(values["over"], values["term"])
        pds = [plain["pd"]] if "pd" in plain else self._curve(arguments["pd"], values["pd"], months)
        if name == "default_probability":
            spans = [f"MIN({plain['over']}/12-{year},1)" for year in range(len(pds) - 1)] + [
                f"({plain['over']}/12-{len(pds) - 1})"
            ]
            return "1-" + "*".join(f"(1-{pd})^{span}" for pd, span in zip(pds, spans, strict=True)) if months else "0"
        loan = calculator_calls.arrays(
            call, [as_series(Constant(values[key]), each.expr.type) for key, each in call.arguments]
        )
        self.schedules.append(
            ScheduleRows(len(self.cells), periods_of(loan), plain, pds, SCHEDULES[int(loan["repayment"][0])])
        )
        return SUM_OF_PERIODS if months else "0"

    def _curve(self, expr: Expr, hazards: Sequence[float], months: float) -> list[str]:
        name = expr.name if isinstance(expr, Ref) and "#" not in expr.name else "curve"
        used = hazards[: max(1, -int(-months // 12))]
        return [self._add(f"{name}: PD in year {year}", hazard, RATE) for year, hazard in enumerate(used, 1)]


SUM_OF_PERIODS = "SUM(periods)"


def _bare(formula: str) -> str:
    """Without brackets around the whole."""
    depth = 0
    for position, letter in enumerate(formula):
        depth += (letter == "(") - (letter == ")")
        if depth == 0:
            return formula[1:-1] if position == len(formula) - 1 and formula[0] == "(" else formula
    return formula
