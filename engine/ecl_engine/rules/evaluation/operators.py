"""Each operator of the graph as a Polars expression.

Numbers are 64-bit floats. Three guards make them behave like exact decimals: rounding and comparison forgive the
last few bits, and a difference drops the noise that cancellation would magnify.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import cache, reduce
from typing import Any

import polars as pl

from ecl_engine.rules.evaluation.rounding import NOISE, difference, rounded
from ecl_engine.rules.graph import Op
from ecl_engine.rules.types import LISTS, NUMERIC, Kind, Type


@cache
def dtype(type_: Type) -> pl.DataType:
    if type_.kind is Kind.CHOICE:
        return pl.Enum(type_.choices)
    if type_.kind in LISTS:
        return pl.List(pl.Float64)
    plain = {Kind.FLAG: pl.Boolean(), Kind.DATE: pl.Date(), Kind.TEXT: pl.String()}
    return plain.get(type_.kind, pl.Float64())


def folded(text: pl.Expr) -> pl.Expr:
    return text.str.to_lowercase().str.replace_all(r"\s+", " ")


def _months_between(start: pl.Expr, end: pl.Expr) -> pl.Expr:
    """Whole on each monthly anniversary, and a fraction in between, so that it compares exactly with a period."""

    def month(date: pl.Expr) -> pl.Expr:
        return date.dt.year() * 12 + date.dt.month().cast(pl.Int32)

    anniversary = pl.min_horizontal(start.dt.day(), end.dt.days_in_month())
    return month(end) - month(start) + (end.dt.day() - anniversary) / 31


def _add_months(date: pl.Expr, months: pl.Expr) -> pl.Expr:
    return date.dt.offset_by(pl.format("{}mo", months.floor().clip(-12_000, 12_000).cast(pl.Int32, strict=False)))


_COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_OPERATORS: dict[str, Callable[..., pl.Expr]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "total": lambda *terms: reduce(operator.add, terms),
    "negate": operator.neg,
    "not": operator.invert,
    "given": lambda value: value.is_not_null(),
    "if": lambda test, yes, no: pl.when(test).then(yes).otherwise(no),
    "min": pl.min_horizontal,
    "max": pl.max_horizontal,
    "first_of": pl.coalesce,
    "round": lambda amount: pl.lit(rounded(pl.select(amount).to_series())),
    "round_up": lambda value: (value - value.abs() * NOISE).ceil(),
    "round_down": lambda value: (value + value.abs() * NOISE).floor(),
    "add_days": lambda date, days: (date.cast(pl.Int32) + days.clip(-365_000, 365_000)).cast(pl.Int32, strict=False),
    "add_months": _add_months,
    "days_between": lambda start, end: end.cast(pl.Int32) - start.cast(pl.Int32),
    "months_between": _months_between,
    "text": lambda label: label.cast(pl.String),
    "fold": folded,
    "list": lambda *items: pl.concat_arr(items).arr.to_list(),
}


def quickly(op: Op, *operands: Any) -> pl.Series | None:
    """The commonest operators on figures, without the query planner. On a small book it costs more than they do."""
    if len(operands) != 2 or not all(map(_is_figures, operands)):
        return None
    left, right = operands
    if op.op in ("+", "*"):
        left, right = (left, right) if isinstance(left, pl.Series) else (right, left)
        return left + right if op.op == "+" else left * right  # type: ignore[no-any-return]
    if op.op not in _COMPARISONS or isinstance(right, pl.Series):
        return None
    slack = abs(right) * NOISE if _is_inexact(op) else 0.0
    if op.op in ("==", "!=") and slack:
        return None
    return _COMPARISONS[op.op](left, right + slack if op.op in (">", "<=") else right - slack)  # type: ignore[no-any-return]


def _is_figures(operand: object) -> bool:
    return operand.dtype == pl.Float64 if isinstance(operand, pl.Series) else isinstance(operand, float)


def _is_inexact(op: Op) -> bool:
    return any(arg.type.kind in NUMERIC - {Kind.WHOLE} for arg in op.args)


def compile_op(op: Op, args: list[pl.Expr]) -> pl.Expr:
    if op.op in _COMPARISONS:
        left, right = args
        if _is_inexact(op):
            slack = right.abs() * NOISE
            if op.op in ("==", "!="):
                return ((left - right).abs() <= slack) == (op.op == "==")
            right = right + slack if op.op in (">", "<=") else right - slack
        return _COMPARISONS[op.op](left, right)  # type: ignore[no-any-return]
    if op.op == "-" and op.type.kind is not Kind.WHOLE:
        left_side, right_side = (pl.select(each).to_series() for each in args)
        return pl.lit(difference(left_side, right_side, 6 if op.type.kind is Kind.MONEY else 12))
    return _OPERATORS[op.op](*args).cast(dtype(op.type))
