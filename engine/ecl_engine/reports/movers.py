"""The borrowers whose provision moved most between two closes."""

from __future__ import annotations

import polars as pl

from ecl_engine.formatting import in_words
from ecl_engine.reports.model import Column, Line, Table
from ecl_engine.runs.memory import LOANS, Previous
from ecl_engine.runs.profile import GROSS
from ecl_engine.wording.names import words

_SHOWN = 10


def _by_borrower(loans: pl.LazyFrame) -> pl.LazyFrame:
    names = loans.collect_schema().names()
    worst = (
        pl.max("stage").cast(pl.String)
        if "stage" in names
        else pl.when(pl.col("npa").any()).then(pl.lit("npa")).otherwise(pl.lit("standard"))
    )
    name = pl.max("borrower_name") if "borrower_name" in names else pl.lit(None, pl.String)
    return loans.group_by("borrower_id").agg(
        pl.sum("provision"), gross=pl.sum(GROSS), group=worst, name=name, lost=pl.sum("written_off")
    )


def movers(today: pl.LazyFrame, before: Previous) -> list[Table]:
    both = _by_borrower(today).join(
        _by_borrower(before.tables[LOANS]), on="borrower_id", how="full", coalesce=True, suffix="_then"
    )
    change = (pl.col("provision").fill_null(0) - pl.col("provision_then").fill_null(0)).round(2)
    both = both.with_columns(change=change).filter(pl.col("change") != 0)
    order = ["change", "borrower_id"]
    sides = pl.collect_all([both.top_k(_SHOWN, by=order), both.bottom_k(_SHOWN, by=order)], engine="streaming")
    texts = (Column(each, "text") for each in ("Borrower", "Was", "Is now"))
    columns = (*texts, *map(Column, ("Gross amount", "Provision before", "Provision now", "Change")))
    tables = []
    for way, sign, rows in zip(("rises", "falls"), (1, -1), sides, strict=True):
        rows = rows.filter(pl.col("change") * sign > 0).sort(-pl.col("change") * sign, "borrower_id")
        lines = [
            Line(
                (
                    ", ".join(filter(None, (row["name"] or row["name_then"], row["borrower_id"]))),
                    words(row["group_then"] or "") if row["gross_then"] else "New",
                    words(row["group"] or "") if row["gross"] else "Written off" if row["lost"] else "Closed",
                    *(row[name] or 0 for name in ("gross", "provision_then", "provision", "change")),
                )
            )
            for row in rows.iter_rows(named=True)
        ]
        tables += (
            [Table(f"The largest {way} in provision since {in_words(before.as_of)}", columns, lines)] if lines else []
        )
    return tables
