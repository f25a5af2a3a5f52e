"""Loans that have been given new ids."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping
from functools import reduce

import polars as pl

from ecl_engine.inputs.tape import Tape


def new_ids_in(events: pl.DataFrame) -> dict[str, str]:
    """Those of one day change together, and a later day's follow them."""
    days = events.filter(kind="renumbered").sort("date").partition_by("date")
    return reduce(_then, (dict(day.select("loan_id", "new_loan_id").rows()) for day in days), {})


def new_ids_between(tape: Tape, start: dt.date, end: dt.date) -> dict[str, str]:
    return reduce(_then, (each for date, each in sorted(tape.renumbered.items()) if start < date <= end), {})


def _then(first: Mapping[str, str], second: Mapping[str, str]) -> dict[str, str]:
    taken = set(first.values())
    later = {old: new for old, new in second.items() if old not in taken}
    return later | {old: second.get(new, new) for old, new in first.items()}


def misfits(new_ids: Mapping[str, str], before: pl.DataFrame, today: pl.DataFrame) -> pl.DataFrame:
    """Old ids that no earlier tape has or that still owe something, and those whose new id is not on the tape."""
    was, is_now = set(before["loan_id"]), set(today["loan_id"])
    still = set(today.filter(pl.col("principal") > 0)["loan_id"]) - set(new_ids.values())
    odd = [old for old, new in new_ids.items() if old not in was or old in still or new not in is_now]
    return pl.DataFrame({"loan_id": pl.Series(odd, dtype=pl.String)}).with_columns(amount=0.0)
