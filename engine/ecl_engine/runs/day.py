"""One reporting date: a pure function of the policy, the loans and the memory."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import polars as pl

from ecl_engine.policy.compilation import NORMS, Policy
from ecl_engine.rules.demand import Demand, Mask, both, mask
from ecl_engine.rules.evaluation import Constant, Evaluation, Rows, Values, as_series, is_constant
from ecl_engine.rules.graph import Node
from ecl_engine.rules.money import rounded
from ecl_engine.rules.types import Kind
from ecl_engine.runs import judgements
from ecl_engine.runs.memory import BORROWER, HISTORY, LOAN, Previous, Recollection
from ecl_engine.tape.table import POSITION, Tape

# Values wanted beyond the results, each for the loans at these positions of the tape.
Wanted = Mapping[str, list[int]]
_ORDER = (
    *("loan_id", "borrower_id", "as_of", "approach", "stage", "sub_stage", "reasons", "gross_carrying_amount"),
    *("ead", "pd", "lgd", "ecl", "overlay", "floor", "provision", "asset_class", "npa", "npa_date"),
)


@dataclass(frozen=True, eq=False)
class Day:
    as_of: dt.date
    policy: Policy
    tape: Tape
    rows: pl.DataFrame
    past: Recollection
    evaluation: Evaluation
    demand: Demand

    @classmethod
    def evaluate(
        cls,
        policy: Policy,
        as_of: dt.date,
        rows: pl.DataFrame,
        tape: Tape,
        previous: Previous | None,
        also: Wanted | None = None,
    ) -> Day:
        ids = rows["loan_id"]
        borrowers = rows.get_column("borrower_id", default=ids.clear(len(ids)))
        columns: dict[str, Values] = {
            "as_of": Constant(as_of),
            "previous_date": Constant(previous.as_of) if previous else Constant(None, frozenset([HISTORY])),
            "loan_id": ids,
            "borrower_id": borrowers.fill_null(ids),
            **judgements.columns(policy.judgements, ids),
        }
        for name in policy.inputs:
            absent = (
                Constant(tape.constants[name]) if name in tape.constants else Constant(None, frozenset([f"`{name}`"]))
            )
            columns[name] = rows.get_column(name) if name in rows.columns else absent
            columns[f"on_tape.{name}"] = Constant(name in rows.columns or name in tape.constants)
        past = Recollection(previous, ids, borrowers)
        evaluation = Evaluation(policy.graph, Rows(ids, borrowers, columns), past)
        wanted = {
            name: both(True, rows[POSITION].is_in(at))
            for name, at in (also or {}).items()
            if name in policy.graph.nodes
        }
        demand = Demand.of(evaluation, wanted | dict.fromkeys(policy.results, True))
        return cls(as_of, policy, tape, rows, past, evaluation, demand)

    @property
    def previous(self) -> Previous | None:
        return self.past.previous

    @cached_property
    def loans(self) -> pl.DataFrame:
        """The table of loans. This is where each amount is rounded to the paisa."""
        found = {name: self.reported(node) for name, node in self.policy.columns.items()}
        found |= {name: self.evaluation.column(name) for name in ("loan_id", "borrower_id", "as_of")}
        found["reasons"] = self._reasons("")
        if self.policy.norms:
            found["iracp_reasons"] = self._reasons(NORMS)
        found |= self._by_scenario(found) | self._before_overrides()
        frame = pl.DataFrame({name: found[name] for name in (*_ORDER, *found) if name in found})
        if "stage" not in found:
            return frame
        reasons = pl.when(pl.col("stage").is_not_null()).then("reasons").otherwise(pl.lit(""))
        return frame.with_columns(pl.col("stage").cast(pl.Int8), reasons=reasons)

    @property
    def dates(self) -> tuple[dt.date, ...]:
        """All the reporting dates of this chain of runs."""
        return (*(self.previous.dates if self.previous else ()), self.as_of)

    @cached_property
    def write_offs(self) -> pl.DataFrame:
        today = self.loans.select("loan_id", "as_of", "written_off", recovered=self.reported("recovered"))
        today = today.filter((pl.col("written_off") > 0) | (pl.col("recovered") > 0))
        return pl.concat([self.previous.write_offs, today]) if self.previous else today

    @cached_property
    def scenarios(self) -> list[str]:
        """Those in which the ECL differs."""
        scenarios = self.policy.document.scenarios
        names = [
            str(name) for name in (scenarios.weights if scenarios else ()) if f"ecl[{name}]" in self.policy.graph.nodes
        ]
        return names if len(names) > 1 else []

    def what_if(self, pinned: Mapping[str, Values]) -> Day:
        """The same day with some named values replaced. Nothing in it is refused: a value that fails is null."""
        evaluation = Evaluation(self.policy.graph, self.evaluation.rows, self.past)
        graph = self.policy.graph
        changed = graph.downstream(*pinned)
        evaluation.computed = {key: values for key, values in self.evaluation.computed.items() if key not in changed}
        evaluation.computed |= {graph.identity[name]: values for name, values in pinned.items()}
        return replace(self, evaluation=evaluation)

    def _by_scenario(self, found: Mapping[str, pl.Series]) -> dict[str, pl.Series]:
        is_modelled = pl.lit(self.demand.needed.get("ecl", False))
        return {
            f"ecl_{name}": pl.select(
                pl.when(is_modelled).then(self.reported(f"ecl[{name}]")).otherwise(found["ecl"])
            ).to_series()
            for name in self.scenarios
        }

    def _before_overrides(self) -> dict[str, pl.Series]:
        if not self.policy.judgements.overrides:
            return {}
        model = self.what_if({"override_stage": Constant(None)})
        return {f"{name}_before_override": model.reported(self.policy.columns[name]) for name in ("stage", "ecl")}

    def reported(self, name: str) -> pl.Series:
        type_ = self.policy.graph.nodes[name].type
        values = as_series(self.evaluation.value(name), type_)
        if type_.kind is Kind.MONEY:
            values = rounded(values)
        elif type_.kind in (Kind.CHOICE, Kind.WHOLE):
            values = values.cast(pl.String if type_.kind is Kind.CHOICE else pl.Int64)
        return values if len(values) == self.rows.height else values.new_from_index(0, self.rows.height)

    def advances(self) -> pl.Series:
        """Which loans the prudential norms provide on."""
        name = f"{NORMS * (not self.policy.is_prudential)}is_advance"
        return self.evaluation.column(name)

    def total(self, name: str) -> Any:
        return self.reported(name).head(1).to_list()[0]

    def rules(self, prefix: str = "") -> Iterator[tuple[Node, Values]]:
        """The rules of the policy, or of its norms, that the results rest on."""
        for node in self.policy.graph.nodes.values():
            if node.role == "rule" and node.name.startswith(f"{prefix}rule.") and node.name in self.demand.needed:
                yield node, self.evaluation.value(node.name)

    def count(self, rows: Mask) -> int:
        return self.rows.height * rows if isinstance(rows, bool) else int(rows.sum())

    def memory(self) -> pl.DataFrame:
        names = self.policy.graph.remembered(self.policy.graph.upstream(*self.policy.results))
        return pl.DataFrame(
            [
                self.past.loan_ids.alias(LOAN),
                self.past.borrower_ids.alias(BORROWER),
                *map(self.evaluation.column, names),
            ]
        )

    def handed_on(self) -> Previous:
        policy, memory = self.policy, self.memory()
        return Previous(
            self.as_of, policy.name, self.loans, memory, self.write_offs, self.dates, policy.basis, lambda: policy
        )

    def _reasons(self, prefix: str) -> pl.Series:
        """The ids of the rules that fired. Few combinations occur, so each is spelt out once."""
        fired = [(node.label, mask(values)) for node, values in self.rules(prefix) if not is_constant(values, False)]
        combination = pl.zeros(self.rows.height, pl.UInt32, eager=True)
        texts: list[tuple[str, ...]] = [()]
        for label, rows in fired:
            combination = combination * 2 + (rows if isinstance(rows, bool) else rows.cast(pl.UInt32))
            texts = [each for text in texts for each in (text, (*text, label))]
            if len(texts) > 1024:
                used = combination.unique().sort()
                combination, texts = used.search_sorted(combination), [texts[index] for index in used]
        return pl.Series(["; ".join(text) for text in texts]).gather(combination)
