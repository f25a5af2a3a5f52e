"""Loans that have left the tape. They are kept for a time, so that one that comes back has its past again."""

from __future__ import annotations

import datetime as dt

import polars as pl

from ecl_engine.runs.memory import BORROWER, Previous

# Beside these, a row has the loan's memory as it last was.
LAST_SEEN, LEFT_ON, OWED, IN_DEFAULT = "#last seen", "#left on", "#owed", "#in default"
FACTS = {LAST_SEEN: pl.Date, LEFT_ON: pl.Date, OWED: pl.Float64, IN_DEFAULT: pl.Boolean}


def none_like(memory: pl.DataFrame) -> pl.DataFrame:
    return memory.clear().with_columns(pl.lit(None, dtype).alias(name) for name, dtype in FACTS.items())


def in_default(loans: pl.DataFrame) -> pl.Expr:
    """By the policy or by its norms."""
    tests = [test for name, test in (("stage", pl.col("stage") == 3), ("npa", pl.col("npa"))) if name in loans.columns]
    return pl.any_horizontal(tests).fill_null(False)


def leavers(previous: Previous, stayed: pl.Series, as_of: dt.date) -> pl.DataFrame:
    """Those not at the positions `stayed`. One that had closed, and was not in default, has no past to keep."""
    loans, owed = previous.loans, pl.col("gross_carrying_amount")
    facts = loans.select(
        pl.lit(previous.as_of).alias(LAST_SEEN),
        pl.lit(as_of).alias(LEFT_ON),
        owed.alias(OWED),
        in_default(loans).alias(IN_DEFAULT),
    )
    is_gone = ~pl.int_range(pl.len(), dtype=pl.UInt32).is_in(stayed.drop_nulls().implode())
    return previous.memory.head(loans.height).hstack(facts).filter(is_gone, (pl.col(OWED) > 0) | pl.col(IN_DEFAULT))


def as_memory(absent: pl.DataFrame, like: pl.DataFrame) -> pl.DataFrame:
    """A returning loan brings its own past, and leaves that of its borrower as it has been since."""
    return shaped(absent, like).with_columns(pl.lit(None, pl.String).alias(BORROWER))


def shaped(rows: pl.DataFrame, like: pl.DataFrame) -> pl.DataFrame:
    """With the columns of `like`. What a new version of the policy remembers in another form is blank."""

    def column(name: str, dtype: pl.DataType) -> pl.Series:
        own = rows[name] if name in rows.columns else pl.Series(name).clear(rows.height)
        if isinstance(dtype, pl.Enum) and isinstance(own.dtype, pl.Enum):
            return own.cast(pl.String).cast(dtype, strict=False)
        return own if own.dtype == dtype else pl.Series(name, dtype=dtype).clear(rows.height)

    return pl.DataFrame([column(name, dtype) for name, dtype in like.schema.items()])
