"""The register of adjustments as it is today, against the one that a close was run with."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from ecl_engine.books.standing import Standing
from ecl_engine.inputs.adjustment_files import read_judgements
from ecl_engine.policy.formats.judgements import Adjustment
from ecl_engine.results.adjustment_log import DORMANT
from ecl_engine.tables.options import TableOptions


def left_out(today: Standing, kept: Standing, date: dt.date) -> list[Adjustment]:
    """Today's rows that are dated to apply at `date`, and that its close lacks."""
    now, then = map(_rows, (today, kept))
    used = {_figures(each) for each in then if each.in_force(date, is_last=True)}
    return [each for each in now if each.in_force(date, is_last=False) and _figures(each) not in used]


def _rows(standing: Standing) -> list[Adjustment]:
    path = Path(standing.adjustments) if standing.adjustments else None
    return read_judgements(path, None, TableOptions.of({"mapping": standing.mapping}, {}))[0].adjustments


def _figures(row: Adjustment) -> tuple[object, ...]:
    return row.loan_id, row.where, row.stage, row.amount


def new_and_dormant(
    now: Sequence[Mapping[str, Any]], before: Sequence[Mapping[str, Any]]
) -> Iterator[Mapping[str, Any]]:
    """From the `adjustments` of two summaries. A new row for another period most likely has a wrong date."""
    keys = ("loan_id", "where", "stage", "amount")
    known = {tuple(each[key] for key in keys) for each in before}
    return (each for each in now if each["status"] in DORMANT and tuple(each[key] for key in keys) not in known)
