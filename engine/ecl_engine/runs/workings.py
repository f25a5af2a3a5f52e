"""What a run keeps so that any borrower can be worked out again: its inputs, its memory and the totals of the book.

A folder in format 1 has every value that its run worked out, and those are used as they are.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import polars as pl

from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.rules.evaluation.evaluator import Evaluation
from ecl_engine.rules.evaluation.values import Values, as_constant, as_series
from ecl_engine.rules.graph import InputColumn, Recall, is_of_all_rows
from ecl_engine.rules.types import Kind, show
from ecl_engine.runs.amounts import labels_as_text
from ecl_engine.runs.day import Day
from ecl_engine.runs.excerpts import reported, resumed
from ecl_engine.runs.memory import BORROWER, LOAN, LOANS

VALUES, CONSTANTS = "workings/values.parquet", "workings/constants.parquet"
ROW = "#row"
_AT_ONCE = 2_000_000  # Loans.
_NAMED = 3
_CLOSE = 1e-10  # Another processor may give a rate other last digits.


def tables_of(day: Day) -> dict[str, pl.LazyFrame]:
    workings = Workings.of(day)
    return {**day.as_previous().tables, VALUES: workings.per_loan, CONSTANTS: workings.constants.lazy()}


def kept_names(policy: Policy) -> list[str]:
    """In the graph's order, and each under the name of the first node that is bound to equal it."""
    graph = policy.graph
    used = {graph.identity[name] for name in policy.used}
    first = {graph.identity[name]: node for name, node in reversed(graph.nodes.items())}
    return [
        node.name
        for identity, node in sorted(first.items())
        if identity in used and (isinstance(node.body, InputColumn | Recall) or is_of_all_rows(node.body))
    ]


@dataclass(frozen=True)
class Reworked:
    """Whole borrowers, worked out again. `rows` are their places in the run, and `stored` their rows of its results."""

    rows: pl.Series
    evaluation: Evaluation
    stored: pl.DataFrame

    def differences(self, policy: Policy, most: int) -> Iterator[tuple[str, str]]:
        """Each loan with a figure that no longer comes out as it was stored, for at most `most` loans a column."""
        for column, name in policy.columns.items():
            if column in self.stored.columns:
                type_, then, now = policy.graph.nodes[name].type, self.stored[column], reported(self.evaluation, name)
                differs = then.ne_missing(now)
                if then.dtype.is_float() and type_.kind is not Kind.MONEY:
                    differs &= ((then - now).abs() > _CLOSE * then.abs().clip(1)).fill_null(True)
                for row in differs.arg_true().head(most):
                    said = f"`{column}` is {show(then[row], type_)} in the run, and {show(now[row], type_)} now."
                    yield self.stored["loan_id"][row], said


@dataclass(frozen=True)
class Workings:
    """Columns are named after nodes. `constants` is one row, of the values that are the same for every loan.

    `per_loan` is row for row with `loans`, the run's results.
    """

    per_loan: pl.LazyFrame
    constants: pl.DataFrame
    loans: pl.LazyFrame

    @classmethod
    def of(cls, day: Day) -> Workings:
        per_loan = [day.past.loan_ids.alias(LOAN), day.past.borrower_ids.alias(BORROWER)]
        constants: list[pl.Series] = []
        for name in kept_names(day.policy):
            node, values = day.policy.graph.nodes[name], day.evaluation.value(name)
            column = as_series(values, node.type).alias(name)
            if isinstance(node.body, InputColumn):
                is_same = not isinstance(values, pl.Series)
            else:
                is_same = column.eq_missing(column.head(1)).all()
            (constants if is_same else per_loan).append(column.head(1) if is_same else column)
        ids = {"loan_id", "borrower_id"}  # The first two columns give these.
        per_loan = [each for each in per_loan if each.name not in ids]
        return cls(pl.DataFrame(per_loan).lazy(), pl.DataFrame(constants), labels_as_text(day.loans.lazy()))

    @classmethod
    def stored(cls, tables: Mapping[str, pl.LazyFrame]) -> Workings:
        return cls(tables[VALUES], tables[CONSTANTS].collect(), tables[LOANS])

    def kept(self, policy: Policy) -> dict[int, str]:
        """The name of each value that is here, by its identity."""
        identity = policy.graph.identity
        return {
            identity[name]: name
            for name in (*self.per_loan.collect_schema(), *self.constants.columns)
            if name in identity
        }

    def tape_columns(self, policy: Policy) -> Iterator[pl.Series]:
        """Each column that the run read from its tape, one at a time."""
        graph, kept, varying = policy.graph, self.kept(policy), self.per_loan.collect_schema()
        inputs = {
            node.body.name: kept.get(graph.identity[name], "")
            for name, node in graph.nodes.items()
            if isinstance(node.body, InputColumn)
        }
        stored = {name: inputs[name] for name in policy.columns_read() if inputs.get(name, "") in varying}
        for name, column in (stored | {"borrower_id": BORROWER}).items():
            cells = self.per_loan.select(pl.selectors.by_name(column)).collect().to_series().alias(name)
            if name != "borrower_id" or cells.count():
                yield cells

    def borrower_of(self, policy: Policy, loan_id: str) -> Reworked | None:
        """The loan, then its siblings."""
        every = self.per_loan.with_row_index(ROW)
        rows = every.filter(pl.col(LOAN) == loan_id).collect()
        if rows.is_empty():
            return None
        if (borrower := rows[BORROWER][0]) is not None:
            siblings = every.filter(pl.col(BORROWER) == borrower, pl.col(LOAN) != loan_id)
            rows = pl.concat([rows, siblings.sort(LOAN).collect()], rechunk=True)
        return self._reworked(policy, rows)

    def worked_out(self, policy: Policy, names: Sequence[str]) -> tuple[pl.DataFrame, list[str]]:
        """Some values of every loan, and the first few results that no longer come out as they were stored."""
        parts, found, differences = math.ceil(self.per_loan.select(pl.len()).collect().item() / _AT_ONCE), [], []
        for part in range(parts):
            rows = self.per_loan.with_row_index(ROW).filter(pl.coalesce(BORROWER, LOAN).hash() % parts == part)
            if (own := rows.collect(engine="streaming").rechunk()).height:
                again = self._reworked(policy, own)
                found.append(pl.DataFrame([again.rows, *map(again.evaluation.column, names)]))
                differences += [f"Loan {loan}: {said}" for loan, said in again.differences(policy, _NAMED)]
        return pl.concat(found, how="vertical_relaxed").sort(ROW).drop(ROW), differences

    def _reworked(self, policy: Policy, rows: pl.DataFrame) -> Reworked:
        identity, ids, borrowers = policy.graph.identity, rows[LOAN], rows[BORROWER]
        values: dict[str, Values] = {"loan_id": ids, "borrower_id": borrowers.fill_null(ids)}
        values |= {each.name: each for each in rows} | {each.name: as_constant(each) for each in self.constants}
        kept = {identity[name]: each for name, each in values.items() if name in identity}
        own = self.loans.select(pl.selectors.by_name("loan_id", *policy.columns, require_all=False)).with_row_index(ROW)
        stored = own.filter(pl.col(ROW).is_in(rows[ROW].implode())).collect(engine="streaming")
        stored = stored[rows[ROW].rank("ordinal") - 1]
        return Reworked(rows[ROW], resumed(policy.graph, ids, borrowers, kept), stored)
