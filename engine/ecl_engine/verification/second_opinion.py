"""The second opinion: a run's figures set against the same figures worked out again."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal, localcontext
from typing import Any

import polars as pl

from ecl_engine.policy.compiler.compilation import NORMS, Policy
from ecl_engine.results.result import FIGURES
from ecl_engine.rules.types import MONEY, Kind, Type, show
from ecl_engine.runs.memory import MEMORY
from ecl_engine.runs.run_folder import RunFolder
from ecl_engine.verification import decimal_calculators
from ecl_engine.verification.decimal_operators import as_decimal, to_paisa
from ecl_engine.verification.reperformance import NoValue, Reperformance
from ecl_engine.verification.stored_values import StoredRun

_CLASSES = ("stage", "sub_stage", "approach", "asset_class", "npa", "npa_date")
_CLOSE = Decimal("1e-10")


@dataclass(frozen=True)
class Opinion:
    loans: int
    borrowers: int
    of_loans: int
    rules: list[str]
    rule_sets: int | None  # None without durable-rules.
    differences: list[str]


def second_opinion(folder: RunFolder, seed: int, everything: bool) -> Opinion:
    policy = folder.policy()
    graph, stored = policy.graph, StoredRun(folder, policy)
    groups = stored.choose(seed, everything)
    again = Reperformance(graph, stored, groups, decimal_calculators.calculators(policy.judgements.cash_flows))
    try:
        from ecl_engine.verification.rete import Network
    except ImportError:
        pass
    else:
        again.network = Network(again.fixed)
        again.matched = graph.upstream(*(node for name, node in policy.columns.items() if name in _CLASSES))
    loans, memory = stored.rows(folder.table("loans.parquet")), stored.rows(folder.table(MEMORY))
    # The totals take other loans from the engine, so what it gives for them must be right too.
    summed = [name for name in stored.summed if graph.nodes[name].type == MONEY]
    with localcontext(prec=34):
        found = [
            f"Loan {loan['loan_id']}: {each}"
            for row, loan in loans.items()
            for each in _of_loan(policy, again, stored, row, loan, memory[row], summed)
        ]
        found += _of_book(policy, again, folder, next(iter(groups)))
    found += stored.differences
    fired = {
        prefix + rule
        for loan in loans.values()
        for prefix, column in (("", "reasons"), (NORMS, "iracp_reasons"))
        for rule in filter(None, loan.get(column, "").split("; "))
    }
    borrowers = len({rows[0] for rows in groups.values()})
    return Opinion(
        len(groups), borrowers, stored.height, sorted(fired), again.network.rule_sets if again.network else None, found
    )


def _agree(theirs: Any, ours: Any) -> bool:
    if isinstance(theirs, tuple) and isinstance(ours, tuple):
        return len(theirs) == len(ours) and all(map(_agree, theirs, ours))
    if isinstance(theirs, Decimal) and isinstance(ours, Decimal):
        return abs(theirs - ours) <= _CLOSE * max(Decimal(1), abs(ours))
    return bool(theirs == ours)


def _differences(label: str, theirs: Any, ours: Any, type_: Type, is_booked: bool = True) -> Iterator[str]:
    theirs, is_exact = as_decimal(theirs), is_booked and type_.kind is Kind.MONEY and ours is not None
    ours = to_paisa(ours) if is_exact else ours
    if not (theirs == ours if is_exact else _agree(theirs, ours)):
        yield f"`{label}` is {show(theirs, type_)} in the run, and comes to {show(ours, type_)}."


def _of_loan(
    policy: Policy,
    again: Reperformance,
    stored: StoredRun,
    row: int,
    loan: dict[str, Any],
    memory: dict[str, Any],
    summed: list[str],
) -> Iterator[str]:
    nodes = policy.graph.nodes
    try:
        for name in policy.results:
            again.value(name, row)
        is_modelled = ("ecl", row) in again.known
        by_scenario = {f"ecl_{name[4:-1]}": name for name in nodes if name.startswith("ecl[") and is_modelled}
        for column, name in (policy.columns | by_scenario).items():
            if column in loan:
                yield from _differences(column, loan[column], again.value(name, row), nodes[name].type)
        for name in (name for name in memory if name in nodes):
            yield from _differences(name, memory[name], again.value(name, row), nodes[name].type, is_booked=False)
        for prefix, column in (("", "reasons"), (NORMS, "iracp_reasons")):
            rules = [node for name, node in nodes.items() if name.startswith(f"{prefix}rule.") and node.role == "rule"]
            told = set(filter(None, loan.get(column, "").split("; ")))
            tried = [node for node in rules if node.label in told or again.known.get((node.name, row))]
            fired = {node.label for node in tried if again.value(node.name, row)}
            if told != fired and column in loan and (prefix or loan.get("stage", 0) is not None):
                yield f"the run has the rules [{', '.join(sorted(told))}], and [{', '.join(sorted(fired))}] fire."
        for name in (name for name in summed if (name, row) in again.known):
            label, theirs = name.partition("#")[0], stored.value(name, row)
            yield from _differences(label, theirs, again.known[name, row], nodes[name].type, is_booked=False)
    except NoValue as error:
        yield f"it cannot be worked out again, because {error}."


def _of_book(policy: Policy, again: Reperformance, folder: RunFolder, row: int) -> Iterator[str]:
    summary = json.loads(folder.file("summary.json").read_bytes())
    try:
        for label, name in policy.totals.items():
            type_, ours = policy.graph.nodes[name].type, again.value(name, row)
            ours = ours.isoformat() if type_.kind is Kind.DATE and ours else ours
            yield from (f"The total {each}" for each in _differences(label, summary["totals"][label], ours, type_))
    except NoValue as error:
        yield f"The totals cannot be worked out again, because {error}."
    loans = folder.table("loans.parquet")
    staged = pl.coalesce(pl.col("stage").cast(pl.String), "approach") if summary["by_stage"] else pl.lit("")
    for key, column in ((key, column) for key, column in FIGURES.items() if summary[key] is not None):
        paise: Counter[str] = Counter()
        for batch in loans.select(staged.alias("group"), column).collect_batches():
            for group, amount in batch.iter_rows():
                paise[group] += round(amount * 100)
        pairs = [(key, summary[key], paise.total())]
        pairs += [(f"{key} of {group}", each[key], paise[group]) for group, each in summary["by_stage"].items()]
        for label, theirs, ours in pairs:
            yield from (f"The total {each}" for each in _differences(label, theirs, Decimal(ours) / 100, MONEY))
