"""Finds text that is spelt one way in a rule or a grid row and another way on the loans."""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import permutations, product

import polars as pl

from ecl_engine.controls.control import Control
from ecl_engine.policy.compiler.compilation import NORMS, Policy
from ecl_engine.rules.evaluation.operators import folded
from ecl_engine.rules.evaluation.rounding import in_paise
from ecl_engine.rules.graph import Const, Expr, Formula, Graph, Op, Ref, expressions
from ecl_engine.rules.types import Kind
from ecl_engine.runs.amounts import Count
from ecl_engine.runs.day import Day
from ecl_engine.runs.profile import by_value

_CONTROL = Control("text_matches_no_loan", "plausibility", "Each text that a rule or a grid names is on some loan")
_IDS = ("loan_id", "borrower_id")
_ONE_LETTER_APART = 0.92  # As "keralla" is from "kerala", though "unsecured" is not from "secured".


def texts_on_loans(day: Day) -> dict[str, dict[str, Count]]:
    """For each value that is compared with fixed text, the loans that have each text. Of ids, only those named."""
    named, found = _named(day.policy), {}
    for key in dict.fromkeys(key for _, key in named):
        if isinstance(values := day.evaluation.value(key), pl.Series):
            gross = pl.Series(in_paise(day.loans["gross_carrying_amount"]))
            texts = values.to_frame("text").select(folded(pl.col("text"))).to_series()
            wanted = [text for (_, other), own in named.items() if other == key for text in own]
            rows = texts.is_in(wanted) if key.removeprefix(NORMS) in _IDS else texts.is_not_null()
            found[key] = by_value(texts.filter(rows), gross.filter(rows))
    return found


def unmatched_texts(policy: Policy, on_loans: Mapping[str, Mapping[str, Count]]) -> Control:
    """A grid may have rows to spare. That is no fault if it has a row for every text that the loans do have."""
    findings, near, everywhere = [], dict[str, Count](), _named(policy)
    for (owner, key), named in everywhere.items():
        if key not in on_loans:
            continue
        column = key.rpartition(".")[2].replace("_", " ")
        others = {text: count for text, count in on_loans[key].items() if text not in named}
        for text in (text for text in named if text not in on_loans[key]):
            if others or key.removeprefix(NORMS) in _IDS:
                close = difflib.get_close_matches(text, others, n=1)
                near |= {f"{key} {each}": others[each] for each in close}
                hint = f' The tape has "{close[0]}".' if close else ""
                findings.append(f'No loan has the {column} "{text}", which `{owner}` names.{hint}')
        known = {text for (_, other), texts in everywhere.items() if other == key for text in texts}
        for other, text in product(sorted(others.keys() - known), named):
            if f"{key} {other}" not in near and _is_respelling(other, text):
                near[f"{key} {other}"] = others[other]
                findings.append(
                    f'Some loans have the {column} "{other}", which is not the "{text}" that `{owner}` names.'
                )
    return _CONTROL.opened_by(findings, Count.total(near.values()) if near else None)


def _is_respelling(one: str, other: str) -> bool:
    one, other = (re.sub(r"s\b|[\W_]", "", each) for each in (one, other))
    if re.findall(r"\d+", one) != re.findall(r"\d+", other):
        return False
    return difflib.SequenceMatcher(None, one, other).ratio() >= _ONE_LETTER_APART


@lru_cache(maxsize=4)
def _named(policy: Policy) -> dict[tuple[str, str], list[str]]:
    """By the rule, value or grid that names them, and the value that they are compared with."""
    found: dict[tuple[str, str], list[str]] = {}
    graph, used = policy.graph, policy.used
    for name, node in graph.nodes.items():
        for expr in expressions(node.body) if name in used else ():
            for key, text in _comparisons(expr, graph):
                texts = found.setdefault((name.partition("#")[0].partition("[")[0].rpartition(".")[2], key), [])
                texts += [text] if text not in texts else []
    return found


def _comparisons(expr: Expr, graph: Graph) -> Iterator[tuple[str, str]]:
    if not isinstance(expr, Op):
        return
    if expr.op in ("==", "!=") and expr.args[0].type.kind is Kind.TEXT:
        for key, text in permutations(_unfolded(each, graph) for each in expr.args):
            if isinstance(key, Ref) and isinstance(text, Const) and text.value:
                yield key.name, " ".join(text.value.lower().split())
    for each in expr.args:
        yield from _comparisons(each, graph)


def _unfolded(expr: Expr, graph: Graph) -> Expr:
    """Without the step that ignores case. A parameter stands for its text."""
    if isinstance(expr, Op) and expr.op == "fold":
        return _unfolded(expr.args[0], graph)
    if isinstance(expr, Ref) and (node := graph.nodes[expr.name]).role in ("step", "parameter"):
        inner = _unfolded(node.body.expr, graph) if isinstance(node.body, Formula) else expr
        return inner if isinstance(inner, Ref | Const) else expr
    return expr
