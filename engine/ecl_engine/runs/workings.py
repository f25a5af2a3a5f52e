"""Every value that a run worked out, kept so that any loan can be explained without running it again."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import polars as pl

from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.rules.evaluation.evaluator import as_series
from ecl_engine.rules.graph import InputColumn
from ecl_engine.runs.day import Day
from ecl_engine.runs.memory import BORROWER, LOAN

VALUES, CONSTANTS = "workings/values.parquet", "workings/constants.parquet"


def tables_of(day: Day) -> dict[str, pl.LazyFrame]:
    workings = Workings.of(day)
    return {**day.as_previous().tables, VALUES: workings.per_loan, CONSTANTS: workings.constants.lazy()}


@dataclass(frozen=True)
class Workings:
    """Columns are named after nodes. `constants` is one row, of the values that are the same for every loan."""

    per_loan: pl.LazyFrame
    constants: pl.DataFrame

    @classmethod
    def of(cls, day: Day) -> Workings:
        graph = day.policy.graph
        per_loan = [day.past.loan_ids.alias(LOAN), day.past.borrower_ids.alias(BORROWER)]
        constants: list[pl.Series] = []
        kept, used = set(), graph.upstream(*day.policy.results)
        first_names = {identity: name for name, identity in reversed(graph.identity.items())}
        for name, node in graph.nodes.items():
            # A second opinion may need an input that the engine did not.
            is_input = isinstance(node.body, InputColumn) and name in used
            if (is_input or name in day.demand.needed) and graph.identity[name] not in kept:
                kept.add(graph.identity[name])
                values = day.evaluation.value(name)
                (per_loan if isinstance(values, pl.Series) else constants).append(
                    as_series(values, node.type).alias(first_names[graph.identity[name]])
                )
        return cls(pl.DataFrame(per_loan).lazy(), pl.DataFrame(constants))

    @classmethod
    def stored(cls, tables: Mapping[str, pl.LazyFrame]) -> Workings:
        return cls(tables[VALUES], tables[CONSTANTS].collect())

    def tape_columns(self, policy: Policy) -> Iterator[pl.Series]:
        """Each column that the run read from its tape, one at a time."""
        graph = policy.graph
        kept = {graph.identity[name]: name for name in self.per_loan.collect_schema() if name in graph.identity}
        inputs = {
            node.body.name: graph.identity[name]
            for name, node in graph.nodes.items()
            if isinstance(node.body, InputColumn)
        }
        stored = {name: kept[inputs[name]] for name in policy.columns_read() if inputs.get(name) in kept}
        for name, column in (stored | {"borrower_id": BORROWER}).items():
            cells = self.per_loan.select(pl.selectors.by_name(column)).collect().to_series().alias(name)
            if name != "borrower_id" or cells.count():
                yield cells

    def column(self, policy: Policy, name: str) -> pl.Expr:
        """One value, for every loan. It is kept under the name of the first node that is bound to equal it."""
        identity = policy.graph.identity
        for table in (self.per_loan, self.constants.lazy()):
            for each in table.collect_schema():
                if identity.get(each) == identity[name]:
                    values = table.select(pl.selectors.by_name(each)).collect().to_series()
                    return pl.lit(values) if table is self.per_loan else pl.lit(values).first()
        return pl.lit(0.0)

    def borrower_of(self, loan_id: str) -> pl.DataFrame:
        """The loan, then its siblings."""
        own = self.per_loan.filter(pl.col(LOAN) == loan_id).collect()
        if own.is_empty() or own[BORROWER][0] is None:
            return own
        siblings = self.per_loan.filter(pl.col(BORROWER) == own[BORROWER][0], pl.col(LOAN) != loan_id)
        return pl.concat([own, siblings.sort(LOAN).collect()])
