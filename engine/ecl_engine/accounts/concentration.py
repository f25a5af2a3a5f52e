"""The largest borrowers. A partition has whole borrowers, so the largest of the book are among those of its parts."""

from __future__ import annotations

from typing import Any

import polars as pl

from ecl_engine.rules.evaluation.aggregates import first_rows
from ecl_engine.runs.amounts import paise
from ecl_engine.runs.day import Day

_SHOWN = {"advances": 20, "exposures": 20, "npas": 4}  # As in RBI's disclosures.


def largest_borrowers(day: Day) -> dict[str, pl.DataFrame]:
    """Advances and NPAs are on principal. An exposure is the gross amount and all that is undrawn."""
    loans, principal = day.loans, pl.lit(day.reported("principal"))
    amounts = {"advances": principal * pl.lit(day.advances()) if "npa" in loans.columns else principal}
    amounts["exposures"] = pl.col("gross_carrying_amount") + pl.lit(day.reported("undrawn"))
    amounts |= {"npas": pl.col("gross_npa")} if "npa" in loans.columns else {}
    rows = loans.select(**{name: paise(each) for name, each in amounts.items()})
    borrowers = rows.group_by(pl.Series("row", day.evaluation.rows.groups)).sum()
    names = loans.select(
        "borrower_id", name="borrower_name" if "borrower_name" in loans.columns else pl.lit(None, pl.String)
    )
    found = {}
    for kind in amounts:
        amount = pl.col(kind)
        top = borrowers.filter(amount > 0, amount >= amount.top_k(_SHOWN[kind]).min())
        first = pl.Series(first_rows(day.evaluation.rows.groups)).gather(top["row"])
        found[kind] = _top(names[first].with_columns(paise=top[kind]), kind)
        found[f"all {kind}"] = rows.select(paise=amount.sum())
    return found


def _top(borrowers: pl.DataFrame, kind: str) -> pl.DataFrame:
    return borrowers.sort("paise", "borrower_id", descending=[True, False]).head(_SHOWN[kind])


def concentration(found: dict[str, pl.DataFrame]) -> dict[str, Any]:
    def table(kind: str) -> dict[str, Any]:
        top, whole = _top(found[kind], kind), int(found[f"all {kind}"]["paise"].sum())
        rows = [{"borrower_id": id_, "name": name, "amount": amount / 100} for id_, name, amount in top.rows()]
        return {"amount": int(top["paise"].sum()) / 100, "of": whole / 100, "borrowers": rows}

    return {kind: table(kind) for kind in _SHOWN if kind in found}
