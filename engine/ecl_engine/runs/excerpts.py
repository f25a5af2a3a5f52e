"""Some loans at one reporting date, with their values. A `Day` has a book or a partition, and an `Excerpt` a few."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import polars as pl

from ecl_engine.inputs.tape import POSITION, Tape
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.rules.evaluation.evaluator import Evaluation, Rows
from ecl_engine.rules.evaluation.rounding import rounded
from ecl_engine.rules.evaluation.values import Constant, Values, as_constant, as_series
from ecl_engine.rules.graph import Graph, is_of_one_row
from ecl_engine.rules.types import Kind
from ecl_engine.runs.groups import group_of
from ecl_engine.runs.memory import Previous
from ecl_engine.runs.recall import RecalledMemory


def compact(evaluation: Evaluation, name: str) -> pl.Series:
    """As the table of loans has it, with amounts to the paisa. A label stays one byte, where text takes sixteen."""
    type_, values = evaluation.graph.nodes[name].type, evaluation.value(name)
    found = rounded(as_series(values, type_)) if type_.kind is Kind.MONEY else as_series(values, type_)
    if len(found) != evaluation.height:
        found = evaluation.full(as_constant(found), type_)
    return (found.cast(pl.Int64) if type_.kind is Kind.WHOLE else found).alias("")


def reported(evaluation: Evaluation, name: str) -> pl.Series:
    """The same, with labels as text."""
    found = compact(evaluation, name)
    return found.cast(pl.String) if isinstance(found.dtype, pl.Enum) else found


def resumed(graph: Graph, ids: pl.Series, borrowers: pl.Series, kept: Mapping[int, Values]) -> Evaluation:
    """An evaluation that has neither tape nor memory, and works from the values that were `kept`, by identity."""
    evaluation = Evaluation(graph, Rows(ids, borrowers, {}), RecalledMemory(None, ids, borrowers))
    evaluation.computed |= kept
    return evaluation


@dataclass(frozen=True, eq=False)
class DayValues:
    as_of: dt.date
    policy: Policy
    tape: Tape
    previous: Previous | None
    evaluation: Evaluation

    @property
    def dates(self) -> tuple[dt.date, ...]:
        """All the reporting dates of this chain of runs."""
        return (*(self.previous.dates if self.previous else ()), self.as_of)

    @cached_property
    def scenarios(self) -> list[str]:
        """Those in which the ECL differs."""
        weights = self.policy.document.scenarios.weights if self.policy.document.scenarios else ()
        names = [str(name) for name in weights if f"ecl[{name}]" in self.policy.graph.nodes]
        return names if len(names) > 1 else []

    def reported(self, name: str) -> pl.Series:
        return reported(self.evaluation, name)

    def advances(self) -> pl.Series:
        """Which loans the prudential norms provide on."""
        return self.evaluation.column(f"{self.policy.norms_prefix}is_advance")

    def total(self, name: str) -> Any:
        type_ = self.evaluation.graph.nodes[name].type
        first = as_series(self.evaluation.value(name), type_).head(1)
        found = (rounded(first) if type_.kind is Kind.MONEY else first).to_list()[0]
        return int(found) if type_.kind is Kind.WHOLE and found is not None else found


@dataclass(frozen=True)
class ExcerptPart:
    """A few rows of one partition: the table of loans with their POSITION, and values by identity."""

    loans: pl.DataFrame
    values: dict[int, Values]


@dataclass(frozen=True, eq=False)
class Excerpt(DayValues):
    """It has what rests on the tape, the memory and other loans, and works out any other value that it lacks."""

    loans: pl.DataFrame

    @classmethod
    def of(
        cls, pieces: Sequence[ExcerptPart], as_of: dt.date, policy: Policy, tape: Tape, previous: Previous | None
    ) -> Excerpt:
        loans, graph = pl.concat(each.loans for each in pieces), policy.graph
        order, ids = loans[POSITION].arg_sort(), loans.sort(POSITION)["loan_id"]
        evaluation = resumed(graph, ids, ids, {})
        for identity, node in {graph.identity[name]: node for name, node in reversed(graph.nodes.items())}.items():
            found, type_ = [each.values[identity] for each in pieces if identity in each.values], node.type
            if len(found) < (len(pieces) if is_of_one_row(node.body) else 1):
                continue
            if all(isinstance(each, Constant) and each.value == getattr(found[0], "value", ()) for each in found):
                evaluation.computed[identity] = found[0]
            else:
                # A partition that did not work a value out had no loan that needs it.
                parts = []
                for each in pieces:
                    part, height = as_series(each.values.get(identity, Constant(None)), type_), each.loans.height
                    parts.append(part if len(part) == height else part.new_from_index(0, height))
                kind = next((each.dtype for each in found if isinstance(each, pl.Series)), parts[0].dtype)
                evaluation.computed[identity] = pl.concat([part.cast(kind) for part in parts])[order]
        return cls(as_of, policy, tape, previous, evaluation, loans.sort(POSITION).drop(POSITION))

    @cached_property
    def book(self) -> pl.DataFrame:
        return self.loans.with_columns(group=group_of(self.loans))
