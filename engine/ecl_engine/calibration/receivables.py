"""Loss rates for the provision matrix of trade receivables."""

from __future__ import annotations

import polars as pl

from ecl_engine.calibration.panel import Panel


def loss_rates(panel: Panel) -> dict[int, tuple[float, int]]:
    """For each row of the provision matrix: the part of its balances that was later written off, and their number.

    Only balances that are a year old count. What is still unpaid of them is taken as lost.
    """
    unpaid = pl.col("gross").filter(pl.col("month") == panel.last_month).sum()
    rows = panel.rows.filter(pl.col("instrument") == "trade_receivable").with_columns(
        lost=(pl.col("written_off").sum() - pl.col("written_off").cum_sum() + unpaid).over("loan_id")
    )
    known = rows.filter(pl.col("gross") > 0, pl.col("month") <= panel.last_month - 12)
    rates = known.group_by("matrix_row").agg(
        rate=pl.min_horizontal("lost", "gross").sum() / pl.col("gross").sum(), count=pl.len()
    )
    return {band: (rate, count) for band, rate, count in rates.rows()}
