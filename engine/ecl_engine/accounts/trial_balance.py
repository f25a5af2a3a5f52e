"""Sets the balances that a run comes to against the lender's trial balance, account by account."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from ecl_engine.accounts.journal import PLACE, Amounts, account
from ecl_engine.controls.control import Control
from ecl_engine.diagnostics import fault
from ecl_engine.formatting import rupees
from ecl_engine.rules.types import MONEY, TEXT
from ecl_engine.runs.amounts import add
from ecl_engine.runs.excerpts import DayValues
from ecl_engine.tables.column_spec import ColumnSpec
from ecl_engine.tables.options import TableOptions
from ecl_engine.tables.reader import read_table

_COLUMNS = [
    ColumnSpec("account", TEXT),
    *(ColumnSpec(name, MONEY, default="0") for name in ("debit", "credit", "balance")),
]
_AGREES = Control("trial_balance_differs", "completeness", "Each account agrees with the trial balance")
_RECONCILED, _MOST_NAMED = ("loans", "allowance", "commitments"), 5


def read_trial_balance(path: Path) -> dict[str, float]:
    """Debit balances are positive."""
    sheet, table, _ = read_table(path, {each.name: each for each in _COLUMNS}, "", TableOptions(), can_map=False)
    if "account" not in table.columns or not ({"debit", "credit"} <= set(table.columns) or "balance" in table.columns):
        hint = "give `debit` and `credit`, or a `balance` in which a credit is negative or ends in Cr"
        raise fault("missing-column", "a trial balance needs `account`, and its balance", sheet.place(), hint)
    amount = (
        pl.col("balance")
        if "balance" in table.columns
        else pl.col("debit").fill_null(0) - pl.col("credit").fill_null(0)
    )
    return dict(table.drop_nulls("account").group_by("account", maintain_order=True).agg(amount.sum().round(2)).rows())


def reconciled(
    day: DayValues, summary: Mapping[str, Any], closing: Amounts, journal: pl.DataFrame, ledger: Mapping[str, float]
) -> list[dict[str, Any]]:
    """Each entry of the journal may have been posted already. The choice with the least difference is taken."""
    ours: dict[str, float] = defaultdict(float)
    for key, each in closing.items():
        amounts = (each["gross"], each["on_undrawn"] - each["allowance"], -each["on_undrawn"])
        for name, amount in zip(_RECONCILED, amounts, strict=True):
            ours[account(day, name, key)] += amount
    ours[account(day, "impairment_reserve", "")] -= summary["impairment_reserve"]
    for name in set(journal["account"]) | set(ledger):
        if _is_of_kind(name, day) and not any(_is_same(name, each) for each in ours):
            ours[name] = 0.0
    theirs = {name: [balance for each, balance in ledger.items() if _is_same(each, name)] for name in ours}
    gaps = np.array([add(amount, -add(*theirs[name])) for name, amount in ours.items()])
    sums = journal.group_by("entry", "account").agg((pl.col("debit") - pl.col("credit")).sum())
    posted = {(entry, name): amount for entry, name, amount in sums.rows()}
    entries = [[posted.get((entry, name), 0.0) for name in ours] for entry in sorted(set(journal["entry"]))]
    effects = [np.array(each) for each in entries if any(each)]
    choices = (sum(chosen, 0 * gaps) for count in range(len(effects) + 1) for chosen in combinations(effects, count))
    to_post = min(choices, key=lambda each: round(float(np.abs(gaps - each).sum()), 2))
    rows: Iterator[dict[str, Any]] = (
        {"account": name, "ours": add(ours[name]), "trial_balance": add(*theirs[name]) if theirs[name] else None}
        | {"journal": add(float(entry)), "difference": add(float(gap), -float(entry))}
        for name, gap, entry in zip(ours, gaps, to_post, strict=True)
    )
    return sorted((row for row in rows if row["ours"] or row["trial_balance"]), key=lambda row: row["account"])


def _is_of_kind(name: str, day: DayValues) -> bool:
    """Such as `1190-Nashik` under `1190-{branch}`, though no loan is in Nashik."""
    templates = (PLACE.split(day.total(f"account_{each}")) for each in _RECONCILED)
    return any(
        re.fullmatch(".+".join(map(re.escape, each[::2])), name, re.IGNORECASE)
        for each in templates
        if each[1:] and each[0]
    )


def _is_same(first: str, second: str) -> bool:
    """`2310` is also `2310 Loss allowance`, but not `2310-01`."""
    short, long = sorted((" ".join(each.lower().split()) for each in (first, second)), key=len)
    return short == long or bool(re.search(r"\d", short) and long.startswith((f"{short} ", f"{short}:")))


def agrees(rows: list[dict[str, Any]] | None, tolerance: float) -> Control:
    if rows is None:
        return _AGREES.not_tested("No trial balance was given.")
    differing = sorted(
        (each for each in rows if abs(each["difference"]) > tolerance), key=lambda each: -abs(each["difference"])
    )
    said = [
        f'"{each["account"]}" '
        + (
            "is not in the trial balance."
            if each["trial_balance"] is None
            else f"differs by {rupees(abs(each['difference']))}."
        )
        for each in differing
    ]
    amount = add(*(abs(each["difference"]) for each in differing))
    return _AGREES.opened(" ".join(said[:_MOST_NAMED]), amount=amount, items=said) if said else _AGREES
