"""Makes a tape from a ledger."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator
from typing import TYPE_CHECKING, Unpack

import polars as pl

from ecl_engine.api.database import extracted
from ecl_engine.diagnostics import Text, fault
from ecl_engine.formatting import counted
from ecl_engine.inputs.ageing import aged, month_ends
from ecl_engine.inputs.ledger import read_ledger
from ecl_engine.pipeline.options import Location, ReadingOptions, as_date, check_names
from ecl_engine.policy.library import bundled_part
from ecl_engine.tables.options import TableOptions

if TYPE_CHECKING:
    import pandas as pd

_COLUMNS = (
    *("loan_id", "borrower_id", "as_of", "principal", "accrued_interest", "dpd", "overdue_since", "overdue_amount"),
    *("overdue_principal", "overdue_interest", "peak_dpd", "cleared_on", "npa_date", "days_continuously_overdue"),
    *("restructured_on", "written_off", "recovered", "dpd_if_prepaid"),
)


def dpd(
    ledger: Location | pd.DataFrame | pl.DataFrame,
    as_of: str | dt.date,
    *,
    monthly: bool = False,
    since: str | dt.date | None = None,
    npa_days: int | None = None,
    query: Location | None = None,
    **options: Unpack[ReadingOptions],
) -> pd.DataFrame:
    """The tape at `as_of`, or with `monthly`, at each month end up to it. `since` is the reporting date before.

    `attrs["warnings"]` of the result holds anything that was assumed.
    """
    check_names(options, ReadingOptions)
    last, previous = as_date(as_of, "--as-of"), as_date(since, "--since")
    if last is None or (previous and previous >= last):
        raise fault("wrong-date", "the reporting date must be given, and be after `--since`", "--as-of")
    with extracted(ledger, query, last) as source:
        entries, doubts = read_ledger(source, TableOptions.of(options, {}))
    first = min(entries["date"].sort()[0], last) if monthly else last.replace(day=1)
    start = previous + dt.timedelta(1) if previous else first
    limit = npa_days or int(bundled_part("close")[1].parameters[Text("presumed_default_days")].value or "")
    tapes: list[pl.DataFrame] = []
    before = start - dt.timedelta(1)
    for date in month_ends(start, last) if monthly else [last]:
        tape = aged(entries, date, before, limit, is_first=not tapes)
        # A loan leaves a history after the month in which it closes.
        is_open = (pl.col("principal") > 0) | (pl.col("overdue_amount") > 0) | (pl.col("last_entry") > before)
        tapes.append(tape.filter(is_open | (not monthly)))
        before = date
    result = pl.concat(tapes)
    if result.is_empty():
        raise fault("no-loans", f"the ledger has no loan on or before {last}")
    frame = result.select(_columns(result)).to_pandas()
    frame.attrs["warnings"] = [*doubts, *_assumed(entries), *_in_doubt(tapes[0], tape)]
    return frame


def _columns(tape: pl.DataFrame) -> list[str]:
    """Those that only some ledgers fill are left out of the others' tapes."""
    is_wanted = {
        "borrower_id": tape["borrower_id"].is_not_null().any(),
        "restructured_on": tape["restructured_on"].is_not_null().any(),
        "written_off": (tape["written_off"] > 0).any(),
        "recovered": (tape["recovered"] > 0).any(),
        "dpd_if_prepaid": _later_if_prepaid(tape) > 0,
    }
    return [name for name in _COLUMNS if is_wanted.get(name, True)]


def _later_if_prepaid(tape: pl.DataFrame) -> int:
    return int((tape.get_column("dpd_if_prepaid", default=tape["dpd"]) > tape["dpd"]).sum())


def _assumed(entries: pl.DataFrame) -> Iterator[str]:
    if not entries["interest"].sum():
        yield "No due has an `interest` part, so every receipt is taken to repay principal. `principal` may be too low."
    if unlent := entries["loan_id"].n_unique() - entries.filter(kind="disbursement")["loan_id"].n_unique():
        yield f"For {counted(unlent, 'loan')} with no disbursement, `principal` is that of the dues still unpaid."


def _in_doubt(first: pl.DataFrame, last: pl.DataFrame) -> Iterator[str]:
    if later := _later_if_prepaid(last):
        yield (
            f"For {counted(later, 'loan')}, money paid well in advance is taken as later instalments. "
            "If it repaid principal, make its kind `prepayment`."
        )
    if count := last["npa_ended_by_waiver"].sum():
        yield f"For {counted(int(count), 'loan')}, a waiver helped to clear the arrears of an NPA, which upgrades it."
    if count := first["earlier_write_off"].sum():
        yield (
            f"The write-offs of {counted(int(count), 'loan')} came before this period, so they are not on the tape. "
            "Unless your earlier runs had them, give `--monthly`, or their borrowers may be upgraded."
        )
