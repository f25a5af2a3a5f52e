"""The reporting dates on which two policies are compared."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ecl_engine.assurance.months import month_end
from ecl_engine.policy.compilation import Policy
from ecl_engine.rules.graph import Const, Expr, Op, expressions, refs
from ecl_engine.rules.types import Kind

_PERIODS = 3
_LEAST = 4


def histories(policies: Sequence[Policy], standings: Sequence[Expr]) -> list[tuple[dt.date, ...]]:
    """Month ends: two in a row, for a default and its cure, and then the end of each waiting period.

    The first history starts once both policies are in force. Each later change by date has one on either side of it.
    """
    old, new = (
        {each.value for each in _constants(policy, refs(standing)) if each.type.kind is Kind.MONTHS and each.value}
        for policy, standing in zip(policies, standings, strict=True)
    )
    periods = sorted((p for p in old | new if p > 0), key=lambda period: (period in old & new, period))[:_PERIODS]
    offsets = sorted({0, 1, *(1 + int(period) for period in periods)})
    while len(offsets) < _LEAST:
        offsets = sorted([*offsets, next(n for n in range(_LEAST) if n not in offsets)])
    start = max((each.document.effective_from for each in policies if each.document.effective_from), default=None)
    start = start or dt.date.today()
    turns: set[Any] = {
        each.value
        for policy, standing in zip(policies, standings, strict=True)
        for each in _constants(policy, [*refs(standing), policy.columns.get("floor", "provision")])
        if each.type.kind is Kind.DATE and each.value and each.value > start
    }
    ends = {month_end(start, offsets[-1]), *(month_end(turn, -1) for turn in turns)}
    ends |= {month_end(max(turns), offsets[-1])} if turns else set()
    return [tuple(month_end(end, n - offsets[-1]) for n in offsets) for end in sorted(ends, reverse=True)]


def _constants(policy: Policy, names: Iterable[str]) -> Iterator[Const]:
    waiting = [expr for name in policy.graph.upstream(*names) for expr in expressions(policy.graph.nodes[name].body)]
    while waiting:
        if isinstance(expr := waiting.pop(), Op):
            waiting += expr.args
        elif isinstance(expr, Const):
            yield expr
