"""Sets the balances that a run comes to against the lender's trial balance, account by account."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import polars as pl

from ecl_engine.accounts.journal import Amounts, account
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
_MOST_NAMED = 5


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
    """The trial balance may be from before the journal is posted, or after it."""
    ours: dict[str, float] = defaultdict(float)
    for key, each in closing.items():
        balances = {
            "loans": each["gross"],
            "allowance": each["on_undrawn"] - each["allowance"],
            "commitments": -each["on_undrawn"],
        }
        for name, amount in balances.items():
            ours[account(day, name, key)] += amount
    ours[account(day, "impairment_reserve", "")] -= summary["impairment_reserve"]
    posted = dict(journal.group_by("account").agg((pl.col("debit") - pl.col("credit")).sum()).rows())
    found = []
    for name, amount in sorted(ours.items()):
        theirs = [balance for each, balance in ledger.items() if _is_same(each, name)]
        row = {
            "account": name,
            "ours": add(amount),
            "trial_balance": add(*theirs) if theirs else None,
            "journal": add(posted.get(name, 0)),
        }
        before = add(row["ours"], -add(*theirs))  # type: ignore[arg-type]
        after = add(before, -posted.get(name, 0))
        if theirs or row["ours"]:
            found.append(row | {"is_posted": abs(before) <= abs(after), "difference": min(before, after, key=abs)})
    return found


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
