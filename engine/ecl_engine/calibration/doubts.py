"""Controls on a history: the slips that would bend every estimate made from it."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import polars as pl

from ecl_engine.calibration.panel import Panel, month_of, same_loan
from ecl_engine.calibration.recoveries import Recoveries
from ecl_engine.calibration.recovery_doubts import recovery_doubts
from ecl_engine.calibration.workouts import Workouts
from ecl_engine.controls.control import OPEN, Control, FoundLoans
from ecl_engine.controls.departures import bare_id
from ecl_engine.formatting import counted, in_words, per_cent

_IDS = Control("ids_changed", "continuity", "No loan seems to have changed its id")
_CUT_SHORT = Control("tape_cut_short", "completeness", "No date of the history lacks loans")
_DATES = Control("date_missing", "continuity", "No date is missing from the history")
_UNIT = Control("book_moved", "plausibility", "Every date of the history is in the same unit")
_SURVIVORS = Control("only_live_loans", "completeness", "The history has the loans that have since closed")
_RENAMED = Control("segment_renamed", "continuity", "Every segment keeps its name")
_FILES = Control("files_in_doubt", "completeness", "The tapes and the events were read without a doubt")
_SPIKE = 3  # Times the usual share of loans that leave.
_LEAST_LOANS = 10
_LONGEST_MONTH = 31


def doubts(panel: Panel, workouts: Workouts | None, told: Recoveries) -> list[Control]:
    found = [_ids(panel), _gaps(panel), _UNIT.opened_by(_jumps(panel, panel.rows.filter(pl.col("gross") > 0)))]
    found += [_DATES.opened_by(_missing_dates(panel))]
    found += [_SURVIVORS.opened_by(_only_survivors(panel)), _RENAMED.opened_by(_renamed(panel))]
    found += [_FILES.opened_by(panel.doubts), *(recovery_doubts(workouts, told) if workouts else ())]
    return [each for each in found if each.result == OPEN]


def _missing_dates(panel: Panel) -> Iterator[str]:
    """A history may well start with years or quarters and go on more often, so a long first step is no sign."""
    steps = [month_of(later) - month_of(date) for date, later in pairwise(panel.dates)]
    for n, months in enumerate(steps[1:], 1):
        if months > max([steps[n - 1], *steps[n + 1 : n + 2]]):
            yield (
                f"There is no date in the {counted(months, 'month')} between {in_words(panel.dates[n])} and "
                f"{in_words(panel.dates[n + 1])}. A loan that defaulted and then cured or left in that time "
                "is not seen to default."
            )


def _only_survivors(panel: Panel) -> Iterator[str]:
    ends = panel.performing.filter(
        pl.col("next").is_not_null(), pl.col("wait").is_null(), pl.col("last_owed") < panel.last_month
    )
    first, last = (panel.rows.filter(as_of=date).height for date in (panel.dates[0], panel.dates[-1]))
    if ends.is_empty() and panel.months >= 12 and last > 2 * first + _LEAST_LOANS**2:
        yield (
            "No loan is ever repaid in this history. If it has only the loans that are live today, no estimate "
            "from it holds."
        )


def _renamed(panel: Panel) -> Iterator[str]:
    for key in (each for each in ("by.segment", "by.product", "by.state") if each in panel.rows.columns):
        rows = panel.rows.filter(pl.col("gross") > 0).select(
            "month", "as_of", old=key, new=pl.when(same_loan(-1)).then(pl.col(key).shift(-1))
        )
        last = rows.filter(pl.col("month") == pl.max("month").over("old")).drop_nulls("new")
        for old, new, date, loans in last.group_by("old", "new", "as_of").len().sort("old", "new").rows():
            if loans >= _LEAST_LOANS:
                yield (
                    f"After {in_words(date)}, the loans of “{old}” are called “{new}”, which has little history of "
                    "its own. Give them one name throughout."
                )


def _ids(panel: Panel) -> Control:
    month, step = pl.col("month"), pl.col("next") - pl.col("month")
    rows = panel.rows.with_columns(leaves=~same_loan(-1) & pl.col("next").is_not_null(), is_new=~same_loan(1))
    rows = rows.filter(pl.col("gross") > 0)
    new, left = rows.filter("is_new", pl.col("gap").is_not_null()), rows.filter("leaves")
    alike = new.with_columns(bare=bare_id("loan_id")).join(
        left.select(bare=bare_id("loan_id"), month="next"), on=["bare", "month"], how="semi"
    )
    overdue = new.filter(pl.col("dpd") > _LONGEST_MONTH * (pl.col("gap") + 1))
    overdue = overdue if overdue.height >= min(_LEAST_LOANS, new.height / _LEAST_LOANS**2) else overdue.clear()
    # Loans that leave long before their term, and as many new ones, at one date.
    is_early = pl.col("leaves") & (pl.col("lifetime") > step).fill_null(True)
    dates = (
        rows.drop_nulls("next")
        .group_by(month="next")
        .agg(left=is_early.sum(), share=is_early.mean(), months=step.first())
    )
    dates = dates.join(new.group_by("month").agg(came=pl.len(), on=pl.first("as_of")), on="month", how="left").sort(
        "month"
    )
    usual = (dates["share"] / dates["months"]).quantile(0.5, "lower") if dates.height > 1 else 1 / _SPIKE
    least = panel.last.total("closures_tolerance")
    is_odd = (pl.col("share") > _SPIKE * pl.col("months") * usual + least / 2) | (pl.col("share") == 1)
    odd = dates.filter(is_odd, pl.col("left") >= _LEAST_LOANS, 2 * pl.col("came") > pl.col("left"))
    suspects = pl.concat([alike.drop("bare"), overdue, new.filter(month.is_in(odd["month"].implode()))]).unique(
        "loan_id"
    )
    signs = [
        f"On {in_words(on)}, {per_cent(share, 0)} of the loans had left early, and {counted(came, 'new one')} had come."
        for share, came, on in odd.select("share", "came", "on").rows()
    ]
    signs += ["Some new ids differ only in zeros, case or marks from one that had just left."] if alike.height else []
    signs += ["Some new loans were overdue from before they first appeared."] if overdue.height else []
    advice = "A loan whose id has changed counts as repaid, which lowers the PD. Give the changed ids as events."
    return _IDS.opened_for(FoundLoans.of(suspects["loan_id"], suspects["gross"]), " ".join([*signs, advice]))


def _gaps(panel: Panel) -> Control:
    """A loan may be off the tape while it owes nothing, so only gaps in a schedule that goes on count."""
    is_gap = same_loan(-1) & (pl.col("month").shift(-1) > pl.col("next")) & (pl.col("gross").shift(-1) > 0)
    missed = panel.rows.filter(is_gap, pl.col("gross").shift(-1) < pl.col("gross"))
    dates = missed.group_by("month").len().join(panel.rows.group_by("month").len("loans"), on="month")
    many = dates.filter(pl.col("len") > panel.last.total("closures_tolerance") * pl.col("loans"))
    found = missed.filter(pl.col("month").is_in(many["month"].implode())).unique("loan_id")
    message = (
        "Many loans are missing from a date of the history and then come back, so their defaults of that time "
        "are not seen."
    )
    return _CUT_SHORT.opened_for(FoundLoans.of(found["loan_id"], found["gross"]), message)


def _jumps(panel: Panel, owing: pl.DataFrame) -> Iterator[str]:
    most, gross = panel.last.total("column_move_tolerance"), pl.col("gross")
    moves = owing.select("as_of", times=pl.when(same_loan(1)).then(gross / gross.shift())).drop_nulls()
    for date, times, loans in moves.group_by("as_of").agg(pl.median("times"), pl.len()).sort("as_of").rows():
        if loans >= _LEAST_LOANS and not 1 / most**2 < times < most**2:
            yield (
                f"On {in_words(date)} the usual loan has {times:.3g} times its earlier balance. Check the unit "
                "of that date."
            )
