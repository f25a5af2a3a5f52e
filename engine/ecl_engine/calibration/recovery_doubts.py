"""Controls on the write-offs and the recoveries behind an LGD."""

from __future__ import annotations

from collections.abc import Iterator

import polars as pl

from ecl_engine.calibration.panel import Panel, same_loan
from ecl_engine.calibration.recoveries import RECEIVED, REPAID, Recoveries
from ecl_engine.calibration.workouts import Workouts
from ecl_engine.controls.control import Control, FoundLoans
from ecl_engine.formatting import in_words, per_cent
from ecl_engine.months import add_months

_LEFT = Control("defaulted_loans_left", "continuity", "No loan left the history in default without a write-off")
_ROWS = Control("recoveries_in_doubt", "plausibility", "The recoveries fit the history")
_WRITE_OFFS = Control("write_offs_in_doubt", "plausibility", "The write-offs fit the balances")
_ONE_LGD = Control("one_lgd_for_all_stages", "plausibility", "The LGD suits loans that are in default already")
_FEW, _MANY = 0.02, 0.1  # Of the amount, and of the loans.
_OTHER_UNIT = 0.001
_LEAST_LOANS, _QUIET_MONTHS = 10, 6


def recovery_doubts(workouts: Workouts, told: Recoveries) -> Iterator[Control]:
    left = workouts.cash.vanished
    message = (
        "These loans were in default, and their last balance went with no write-off and no recovery. It is taken as "
    )
    message += "repaid, which lowers the LGD." if workouts.cash.are_repaid else "lost, which raises the LGD."
    yield _LEFT.opened_for(FoundLoans.of(left["loan_id"], left["net"]), message)
    yield _write_offs(workouts.panel)
    rows = _rows(workouts.panel, told.table) if told.table.height else ()
    yield _ROWS.opened_by([*rows, *_amounts(workouts), *_dates(workouts)])


def _write_offs(panel: Panel) -> Control:
    rows = panel.rows.with_columns(owed=pl.when(same_loan(1) & pl.col("bad").shift()).then(pl.col("gross").shift()))
    closed = rows.filter(pl.col("written_off") > 0, pl.col("gross") == 0, pl.col("owed") > 0)
    tiny = closed.filter(pl.col("written_off") < _OTHER_UNIT * pl.col("owed"))
    if tiny.height < max(_LEAST_LOANS, _MANY * closed.height):
        return _WRITE_OFFS
    message = (
        "These defaulted loans closed with next to nothing written off, so they count as repaid. Check the unit of "
        "the write-offs."
    )
    return _WRITE_OFFS.opened_for(FoundLoans.of(tiny["loan_id"], tiny["owed"]), message)


def _rows(panel: Panel, told: pl.DataFrame) -> Iterator[str]:
    told = told.filter(pl.col("date").is_between(panel.dates[0], panel.dates[-1], closed="right"))
    for rows, problem in (
        (
            told.join(panel.rows.select("loan_id"), on="loan_id", how="anti"),
            "is for loans that are not in the history, and is not used",
        ),
        (
            told.filter(~pl.struct(pl.all()).is_first_distinct()),
            "is in rows that repeat another exactly, and is counted",
        ),
    ):
        if rows.height and (share := float(rows["amount"].sum()) / float(told["amount"].sum() or 1)) > _FEW:
            yield (
                f"Of the cash in the recoveries, {per_cent(share, 0)} {problem}. One such loan is "
                f"{rows['loan_id'].min()!s}."
            )


def _amounts(workouts: Workouts) -> Iterator[str]:
    kind, net = pl.col("kind"), pl.col("net")
    cash = workouts.flows.group_by("loan_id").agg(
        told=net.filter(kind == RECEIVED).sum(), whole=pl.col("value").filter(kind.is_in([RECEIVED, REPAID])).sum()
    )
    loans = workouts.defaults.join(cash, on="loan_id").filter(pl.col("told") > 0)
    beyond = (1 + workouts.panel.last.total("write_off_tolerance")) * pl.col("at_default")
    for test, problem in (
        (pl.col("told") < _OTHER_UNIT * pl.col("at_default"), "next to nothing. Check the unit of the recoveries"),
        (
            pl.col("whole") > beyond,
            "more than they owed. Check the unit of the write-offs, and that no cash counts twice",
        ),
    ):
        if (odd := loans.filter(test)).height >= max(_LEAST_LOANS, _MANY * loans.height):
            yield f"{odd.height} of the {loans.height} loans with a recovery brought in {problem}."


def _dates(workouts: Workouts) -> Iterator[str]:
    """Recoveries that stop early, or start late, leave defaults with no cash, where others had some by then."""
    told = workouts.flows.filter(kind=RECEIVED).select("loan_id", "date")
    defaults = workouts.defaults.filter(~pl.col("is_cured"))
    waits = defaults.join(told, on="loan_id").select(pl.col("date") - pl.col("as_of")).to_series()
    if len(waits) < _LEAST_LOANS:
        return
    first, last = told.select(pl.min("date").alias("first"), pl.max("date")).row(0)
    due, end = pl.col("as_of") + waits.median(), workouts.panel.dates[-1]
    share = defaults.select(pl.col("loan_id").is_in(told["loan_id"].implode()).filter(due <= last).mean()).item() or 0
    late = defaults.filter(due > add_months(last, 1), due <= end)
    early = defaults.filter(pl.col("as_of") + waits.max() < add_months(first, -_QUIET_MONTHS))
    for rows, problem in ((late, f"end on {in_words(last)}"), (early, f"start on {in_words(first)}")):
        if rows.height * share >= _LEAST_LOANS:
            yield (
                f"The recoveries {problem}, so {rows.height} defaults lack the cash that others had by then. "
                "Check that they cover the whole history."
            )


def one_lgd_for_all(workouts: Workouts, today: pl.DataFrame, least_defaults: int) -> Iterator[Control]:
    """`today` has the loans that are in default at the last date."""
    if workouts.defaults.height < least_defaults or not (today["base"].sum() and workouts.defaults["base"].sum()):
        return
    fresh, old = workouts.at_default(workouts.defaults), workouts.in_default(workouts.defaults, today)
    is_large = abs(old.rate - fresh.rate) > workouts.panel.last.total("backtest_tolerance") * fresh.rate
    if is_large and not old.bounds[0] <= fresh.rate <= old.bounds[1]:
        message = (
            f"The policy has one LGD for every stage. A new default loses {per_cent(fresh.rate, 1)}, but "
            "loans that have "
            f"been in default as long as today's go on to lose {per_cent(old.rate, 1)} of what they still owe. So the "
            f"provision on Stage 3 will be too {'low' if old.rate > fresh.rate else 'high'}."
        )
        yield _ONE_LGD.opened(message, today.height, round((old.rate - fresh.rate) * float(today["base"].sum()), 2))
