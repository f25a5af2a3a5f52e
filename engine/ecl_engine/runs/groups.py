"""The groups in which a book is reported: stages, or under prudential norms alone, standard and NPA."""

from __future__ import annotations

import polars as pl

from ecl_engine.policy.compiler.result_columns import APPROACHES

STAGES = ("1", "2", "3", *APPROACHES[1:])
CLASSES = ("standard", "npa")


def group_of(loans: pl.DataFrame) -> pl.Series:
    return group_label(loans).cast(pl.String)


def group_label(loans: pl.DataFrame) -> pl.Series:
    """A loan with no stage goes by its approach."""
    if "stage" not in loans.columns:
        return pl.Series(CLASSES, dtype=pl.Enum(CLASSES))[loans["npa"].cast(pl.UInt8)]
    labels = pl.Enum(("", *STAGES[:3], *APPROACHES))
    staged = pl.Series(("", *STAGES[:3]), dtype=labels)[loans["stage"].cast(pl.UInt8)]
    return staged.fill_null(loans["approach"].cast(pl.String).cast(labels)) if staged.has_nulls() else staged


def group_order(loans: pl.DataFrame) -> tuple[str, ...]:
    return STAGES if "stage" in loans.columns else CLASSES


def impaired_group(loans: pl.DataFrame) -> str:
    return "3" if "stage" in loans.columns else "npa"
