"""A run folder's stored values, read one at a time, and the sample to be re-performed."""

from __future__ import annotations

import hashlib
from collections import defaultdict
from functools import cached_property, lru_cache
from typing import Any

import polars as pl

from ecl_engine.policy.compiler.compilation import NORMS, Policy
from ecl_engine.rules.graph import Aggregate, Share, expressions, refs
from ecl_engine.runs.memory import BORROWER, LOAN
from ecl_engine.runs.run_folder import MEMORY_BEFORE, RunFolder
from ecl_engine.verification.decimal_operators import as_decimal

SAMPLE = 50


class StoredRun:
    """It has the inputs, and the values that totals read, which the engine works out again for every loan.

    `differences` has any result that the engine then does not come to.
    """

    def __init__(self, folder: RunFolder, policy: Policy) -> None:
        self._folder, self._graph, workings = folder, policy.graph, folder.workings()
        self._values, self._constants, self._names = workings.per_loan, workings.constants, workings.kept(policy)
        nodes, used = policy.graph.nodes, policy.used
        totals = (
            node.body for name, node in nodes.items() if name in used and isinstance(node.body, Aggregate | Share)
        )
        self.summed = list(dict.fromkeys(name for body in totals for expr in expressions(body) for name in refs(expr)))
        if folder.manifest["format"] == 1:  # It lacks the memory behind a value that no loan needed.
            self.summed = [name for name in self.summed if self._graph.identity[name] in self._names]
        self._summed, self.differences = workings.worked_out(policy, [*self.summed])
        self._keys = self._values.select(LOAN, BORROWER).collect()
        self.height = self._keys.height
        self._column = lru_cache(maxsize=16)(lambda name: self._summed[name].to_list())
        self._chosen: dict[int, dict[str, Any]] = {}

    def value(self, name: str, row: int) -> Any:
        if row not in self._chosen:
            return as_decimal(self._column(name)[row])
        if name in self._summed:
            return as_decimal(self._summed[name].slice(row, 1).to_list()[0])
        own, stored = self._chosen[row], self._names.get(self._graph.identity[name])
        if stored is None:
            return {"loan_id": own[LOAN], "borrower_id": own[BORROWER] or own[LOAN]}[name.removeprefix(NORMS)]
        return as_decimal(own[stored] if stored in own else self._constants[stored].to_list()[0])

    def loan_id(self, row: int) -> str:
        return str(self._keys[LOAN][row])

    def rows(self, table: pl.LazyFrame) -> dict[int, dict[str, Any]]:
        """The chosen rows of a table that is row for row with the loans."""
        return _at(table, list(self._chosen))

    def choose(self, seed: int, everything: bool) -> dict[int, list[int]]:
        """Whole borrowers, drawn by lot: one for each rule that fired, class and approach, and then others."""
        keys = self._keys.with_row_index("row")
        if not everything:
            loans = self._folder.table("loans.parquet")
            names = [
                each for each in loans.collect_schema() if each.endswith(("reasons", "stage", "class", "approach"))
            ]
            lots = [hashlib.sha256(f"{seed} {loan}".encode()).digest()[:8] for loan in keys[LOAN]]
            drawn = loans.select(names).collect().with_row_index("row").sort(pl.Series(lots))
            picked = set(drawn["row"].head(SAMPLE))
            for name in names:
                marks = drawn.select("row", pl.col(name).cast(pl.String)).unique(
                    name, keep="first", maintain_order=True
                )
                marks = marks.with_columns(pl.col(name).str.split("; ")).explode(name, empty_as_null=True)
                picked |= set(marks.unique(name, keep="first")["row"])
            borrowers = keys[BORROWER].gather(list(picked)).drop_nulls().implode()
            keys = keys.filter(pl.col("row").is_in(list(picked)) | pl.col(BORROWER).is_in(borrowers))
        members: dict[object, list[int]] = defaultdict(list)
        for row, _, borrower in keys.rows():
            members[row if borrower is None else borrower].append(row)
        groups = {row: rows for rows in members.values() for row in rows}
        self._chosen = _at(self._values, list(groups))
        return groups

    def before(self, name: str, row: int, in_group: bool) -> list[Any]:
        """What the loan, or each loan of its borrower, had at the date before."""
        by_loan, by_borrower = self._memory
        own, borrower = by_loan.get(self._chosen[row][LOAN]), self._chosen[row][BORROWER]
        kept = [own] if own else []
        if in_group:
            # A borrower that is new takes over from the one that had the loan.
            kept = by_borrower.get(borrower) or (own and by_borrower.get(own[BORROWER])) or kept
        return [as_decimal(each.get(name)) for each in kept]

    @cached_property
    def _memory(self) -> tuple[dict[str, Any], dict[str, list[Any]]]:
        if MEMORY_BEFORE not in self._folder.manifest["outputs"]:
            return {}, {}
        table = self._folder.table(MEMORY_BEFORE)
        loans, borrowers = ([row[key] for row in self._chosen.values() if row[key]] for key in (LOAN, BORROWER))
        own = pl.col(LOAN).is_in(pl.Series(loans, dtype=pl.String).implode())
        borrowers += table.filter(own).select(BORROWER).collect()[BORROWER].drop_nulls().to_list()
        rows = table.filter(own | pl.col(BORROWER).is_in(pl.Series(borrowers, dtype=pl.String).implode())).collect()
        by_borrower = rows.drop_nulls(BORROWER).rows_by_key(BORROWER, named=True, include_key=True)
        return rows.rows_by_key(LOAN, named=True, include_key=True, unique=True), by_borrower


def _at(table: pl.LazyFrame, rows: list[int]) -> dict[int, dict[str, Any]]:
    found = table.with_row_index("#row").filter(pl.col("#row").is_in(rows)).collect(engine="streaming")
    return found.rows_by_key("#row", named=True, unique=True)
