"""The largest borrowers. A partition has whole borrowers, so the largest of the book are among those of its parts."""

from __future__ import annotations

import operator
from functools import reduce
from typing import Any

import polars as pl

from ecl_engine.rules.evaluation.aggregates import sums_of_groups
from ecl_engine.runs.day import Day

_SHOWN = {"advances": 20, "exposures": 20, "npas": 4}  # As in RBI's disclosures.


def largest_borrowers(day: Day) -> dict[str, pl.DataFrame]:
    """Advances and NPAs are on principal. An exposure is the gross amount and all that is undrawn."""
    loans, principal, first = day.loans, day.reported("principal"), day.evaluation.rows.groups
    amounts = {"advances": [principal * day.advances() if "npa" in loans.columns else principal]}
    amounts["exposures"] = [loans["gross_carrying_amount"], day.reported("undrawn")]
    amounts |= {"npas": [loans["gross_npa"]]} if "npa" in loans.columns else {}
    names = loans.select(
        "borrower_id", name="borrower_name" if "borrower_name" in loans.columns else pl.lit(None, pl.String)
    )
    found = {}
    for kind, parts in amounts.items():
        totals = pl.Series(sums_of_groups(reduce(operator.add, parts), first))
        rows = (totals >= max(1, totals.top_k(_SHOWN[kind]).to_numpy().min())).arg_true()
        found[kind] = _top(names[rows].with_columns(paise=totals.gather(rows)), kind)
        found[f"all {kind}"] = pl.DataFrame({"paise": [int(totals.sum())]})
    return found


def _top(borrowers: pl.DataFrame, kind: str) -> pl.DataFrame:
    return borrowers.sort("paise", "borrower_id", descending=[True, False]).head(_SHOWN[kind])


def concentration(found: dict[str, pl.DataFrame]) -> dict[str, Any]:
    def table(kind: str) -> dict[str, Any]:
        top, whole = _top(found[kind], kind), int(found[f"all {kind}"]["paise"].sum())
        rows = [{"borrower_id": id_, "name": name, "amount": amount / 100} for id_, name, amount in top.rows()]
        return {"amount": int(top["paise"].sum()) / 100, "of": whole / 100, "borrowers": rows}

    return {kind: table(kind) for kind in _SHOWN if kind in found}
