"""Controls on a history: the slips that would bend every estimate made from it."""

from __future__ import annotations

from collections.abc import Iterator

import polars as pl

from ecl_engine.calibration.panel import Panel, same_loan
from ecl_engine.calibration.workouts import Workouts
from ecl_engine.controls.control import OPEN, Control, FoundLoans
from ecl_engine.controls.departures import bare_id
from ecl_engine.formatting import counted, in_words, per_cent

_IDS = Control("ids_changed", "continuity", "No loan seems to have changed its id")
_CUT_SHORT = Control("tape_cut_short", "completeness", "No date of the history lacks loans")
_UNIT = Control("book_moved", "plausibility", "Every date of the history is in the same unit")
_LEFT = Control("defaulted_loans_left", "continuity", "No loan left the history in default without a write-off")
_ONE_LGD = Control("one_lgd_for_all_stages", "plausibility", "The LGD suits loans that are in default already")
_SPIKE = 3  # Times the usual share of loans that leave.
_LEAST_LOANS = 10
_LONGEST_MONTH = 31


def doubts(panel: Panel, workouts: Workouts | None) -> list[Control]:
    found = [_ids(panel), _gaps(panel), _UNIT.opened_by(_jumps(panel, panel.rows.filter(pl.col("gross") > 0)))]
    if workouts:
        left = workouts.cash.vanished
        message = (
            "These loans were in default, and their last balance went with no write-off and no recovery. It "
            "is taken as "
        )
        message += "repaid, which lowers the LGD." if workouts.cash.are_repaid else "lost, which raises the LGD."
        found.append(_LEFT.opened_for(FoundLoans.of(left["loan_id"], left["net"]), message))
    return [each for each in found if each.result == OPEN]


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


def _ids(panel: Panel) -> Control:
    month, step = pl.col("month"), pl.col("next") - pl.col("month")
    rows = panel.rows.with_columns(leaves=~same_loan(-1) & pl.col("next").is_not_null(), is_new=~same_loan(1))
    rows = rows.filter(pl.col("gross") > 0)
    new, left = rows.filter("is_new", pl.col("gap").is_not_null()), rows.filter("leaves")
    alike = new.with_columns(bare=bare_id("loan_id")).join(
        left.select(bare=bare_id("loan_id"), month="next"), on=["bare", "month"], how="semi"
    )
    overdue = new.filter(pl.col("dpd") > _LONGEST_MONTH * (pl.col("gap") + 1))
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
