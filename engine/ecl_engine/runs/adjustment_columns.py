"""Overrides, overlays and cash flows, lined up with the day's loans."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

import polars as pl

from ecl_engine.diagnostics import Diagnostic, EclError
from ecl_engine.formatting import exact
from ecl_engine.policy.formats.judgements import Judgements
from ecl_engine.rules.evaluation.values import Constant, Values


def columns(judgements: Judgements, ids: pl.Series) -> dict[str, Values]:
    amounts: dict[str, Decimal] = {}
    for overlay in judgements.overlays:
        if overlay.loan_id:
            amounts[overlay.loan_id] = amounts.get(overlay.loan_id, Decimal(0)) + exact(overlay.amount or 0)

    def by_loan(values: Mapping[Any, Any], default: Any, dtype: pl.DataType) -> Values:
        known = pl.Series(list(map(str, values)))
        return (
            ids.replace_strict(known, pl.Series(values.values(), dtype=dtype), default=default, return_dtype=dtype)
            if values
            else Constant(default)
        )

    return {
        "override_stage": by_loan({each.loan_id: each.stage for each in judgements.overrides}, None, pl.Float64()),
        "loan_overlay": by_loan({loan: float(amount) for loan, amount in amounts.items()}, 0.0, pl.Float64()),
        "has_cash_flows": by_loan({flow.loan_id: True for flow in judgements.cash_flows}, False, pl.Boolean()),
    }


def check(judgements: Judgements, loans: pl.LazyFrame) -> None:
    if faults := list(_faults(judgements, loans)):
        raise EclError(faults)


def _faults(judgements: Judgements, loans: pl.LazyFrame) -> Iterator[Diagnostic]:
    # An override may outlive its loan, and that draws a warning. An amount may not go astray.
    named = {each.loan_id: None for each in judgements.overlays if each.loan_id} | {
        f.loan_id: None for f in judgements.cash_flows
    }
    found = loans.select("loan_id").filter(pl.col("loan_id").is_in(list(map(str, named))))
    present = set(found.collect()["loan_id"]) if named else set()
    for loan in named:
        if loan not in present:
            yield Diagnostic(
                "unknown-loan", f"loan `{loan}` is not on the tape", loan.place(), "correct the id, or remove the row"
            )
    seen = set()
    for override in judgements.overrides:
        assert override.loan_id is not None
        if override.loan_id in seen:
            yield Diagnostic(
                "duplicate",
                f"loan `{override.loan_id}` has two overrides in force",
                override.loan_id.place(),
                "keep one",
            )
        seen.add(override.loan_id)
