"""Sets each loan beside itself at the opening, and adds up what happened. Those of partitions merge."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import polars as pl

from ecl_engine.accounts import causes, interest, npa_movement, postings
from ecl_engine.accounts.causes import WAS
from ecl_engine.accounts.opening import Opening
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.runs.amounts import labels_as_text, paise
from ecl_engine.runs.day import JOURNAL_KEY, Day
from ecl_engine.runs.groups import group_of, impaired_group
from ecl_engine.runs.recall import positions

KEYS = ("from", "to", "outcome", "owed", "is_sold")
STAYED, REPAID, WAIVED, LOST = "stayed", "repaid", "waived", "lost"
_EVENTS = ("written_off", "recovered", "amount_sold")


@dataclass(frozen=True)
class Flows:
    """All in paise. `table` has the totals for each way of getting from the opening to today.

    `causes` goes by a cause, whether it is a change of estimate, and a transfer's rule and direction.
    """

    table: pl.DataFrame
    causes: dict[tuple[str, bool, str, bool], int]
    sums: dict[str, int]
    postings: dict[str, dict[str, int]]
    is_policy_change_unknown: bool


def flows(day: Day, opening: Opening, under: Callable[[Policy], pl.DataFrame | None]) -> Flows:
    """`under` gives today's loans under another policy, or None if it refuses some."""
    run, changes, today = opening.run, opening.changes, day.policy
    then = under(changes.then) if changes.then else None
    states = [(then, changes.then), *((under(each), each) for each in (changes.old_figures, changes.old_scenarios))]
    if any(loans is None for loans, _ in states):
        states = [states[0], (day.loans, today), (day.loans, today)] if then is not None else [(day.loans, today)] * 3
    (unchanged, old), (estimated, _), (weighted, _) = ((day.loans if a is None else a, b or today) for a, b in states)

    now = _side(day.loans).with_columns(unchanged=paise(pl.lit(unchanged["provision"])), **interest.rate(day))
    now = now.hstack(causes.measures(unchanged, old))
    before = _side(run.loans).hstack(causes.measures(run.loans, old))
    loans = _with_outcomes(_paired(day, opening, before, now), day)

    found = _causes(loans)
    found["policy_change", False, "", False] += _total(estimated) - _total(unchanged)
    if estimated is not weighted:
        found.update(_estimates(causes.paired(causes.measures(estimated, today), causes.measures(weighted, today))))
    found["scenarios", True, "", False] += _total(day.loans) - _total(weighted)

    loans = interest.of_period(loans, day, run.as_of)
    sums = {name: int(loans[name].sum()) for name in ("recovered", *interest.NAMES)}
    sums |= {"overlays before": int(loans[f"{WAS}overlays"].sum()), "overlays now": _total(day.loans, "overlay")}
    amounts = [f"{when}{name}" for when in (WAS, "") for name in ("gross", "allowance")]
    amounts += ["unchanged", "written_off", "amount_sold", "allowance_sold", "gross_repaid", "allowance_repaid"]
    return Flows(
        loans.group_by(KEYS).agg(pl.col(amounts).sum(), loans=pl.len()),
        dict(found),
        sums | npa_movement.sums(loans),
        postings.of_period(loans, day),
        then is None,
    )


def _total(loans: pl.DataFrame, name: str = "provision") -> int:
    return int(loans.select(paise(pl.col(name)).sum()).item()) if name in loans.columns else 0


def _side(loans: pl.DataFrame) -> pl.DataFrame:
    kept = [name for name in ("npa", "restructured", "interest_basis", JOURNAL_KEY) if name in loans.columns]
    side = loans.select(
        "loan_id",
        *kept,
        **npa_movement.apportioned(loans),
        **interest.accrued(loans, is_prudential="stage" not in loans.columns),
        group=group_of(loans),
        gross=paise(pl.col("gross_carrying_amount")),
        allowance=paise(pl.col("provision")),
    )
    return labels_as_text(side)


def _paired(day: Day, opening: Opening, before: pl.DataFrame, now: pl.DataFrame) -> pl.DataFrame:
    """A row for each loan of either date, or with an event between them."""
    run = opening.run
    at = day.past.loan_positions if run is day.previous else positions(now["loan_id"], before["loan_id"])
    before = before.rename(lambda name: name if name == "loan_id" else WAS + name)
    gone = before.filter(~pl.int_range(pl.len(), dtype=pl.UInt32).is_in(at.drop_nulls().implode()))
    loans = pl.concat([now.hstack(before.drop("loan_id").select(pl.all().gather(at))), gone], how="diagonal")
    events = day.write_offs.filter(pl.col("as_of") > run.as_of).group_by("loan_id").agg(paise(pl.col(_EVENTS)).sum())
    if events.height:
        loans = loans.join(events, on="loan_id", how="full", coalesce=True)
    else:
        loans = loans.with_columns(pl.lit(0, pl.Int64).alias(name) for name in _EVENTS)
    return loans.with_columns(pl.selectors.numeric().fill_null(0), pl.selectors.boolean().fill_null(False))


def _with_outcomes(loans: pl.DataFrame, day: Day) -> pl.DataFrame:
    """A loan that is written off has no arrears left to stage it by, but it went through default. A waiver is none."""
    was, lost, start = pl.col(f"{WAS}gross"), pl.col("written_off"), pl.col(f"{WAS}group")
    is_closed, last = (pl.col("gross") == 0) & (pl.col("allowance") == 0), pl.coalesce("group", start)
    is_staged, is_good = (each.is_null() | each.is_in(["1", "2", "standard"]) for each in (last, start))
    outcome = (
        pl.when(~is_closed)
        .then(pl.lit(STAYED))
        .when(lost == 0)
        .then(pl.lit(REPAID))
        .when(is_good & (lost <= was * day.total("largest_waiver")))
        .then(pl.lit(WAIVED))
        .otherwise(pl.lit(LOST))
    )
    to = (
        pl.when((pl.col("outcome") == LOST) & is_staged)
        .then(pl.lit(impaired_group(day.loans)))
        .when(pl.col("outcome").is_in([REPAID, WAIVED]))
        .then(pl.coalesce(start, "group", pl.lit("1" if "stage" in day.loans.columns else "standard")))
        .otherwise(last)
    )
    sold = _share(pl.col(f"{WAS}allowance"), pl.col("amount_sold"))
    return loans.with_columns(outcome=outcome).with_columns(
        start.alias("from"),
        to=to,
        owed=was > 0,
        is_sold=(pl.col("outcome") == REPAID) & (pl.col("amount_sold") > 0),
        allowance_sold=sold,
        gross_repaid=_repaid(was - lost - pl.col("amount_sold")),
        allowance_repaid=_repaid(pl.col(f"{WAS}allowance") - pl.col("unchanged") - lost - sold),
    )


def _repaid(rest: pl.Expr) -> pl.Expr:
    """A loan that grew before its sale or waiver repaid nothing."""
    return pl.when(pl.col("outcome").is_in([REPAID, WAIVED])).then(rest.clip(0)).otherwise(0)


def _share(amount: pl.Expr, part: pl.Expr) -> pl.Expr:
    """Of an opening amount, in the proportion that `part` bears to the opening balance."""
    gross = pl.col(f"{WAS}gross")
    return pl.when(gross > 0).then((amount * (part / gross).clip(0, 1)).round()).fill_null(0).cast(pl.Int64)


def _causes(loans: pl.DataFrame) -> Counter[tuple[str, bool, str, bool]]:
    """Under the opening policy and figures."""
    is_new, stays = pl.col("from").is_null(), (pl.col("outcome") == STAYED) & pl.col("from").is_not_null()
    held, lost = pl.col(f"{WAS}model"), pl.col("written_off")
    used = _share(held, lost)
    sold = pl.min_horizontal(_share(held, pl.col("amount_sold")), held.abs() - used.abs())
    parts = causes.split(loans.filter(stays))
    totals = loans.select(
        new_business=pl.col("model").filter(is_new).sum(),
        run_off=(pl.col("model") - held).filter(~stays & ~is_new).sum()
        + (used + sold).sum()
        + int(parts["exposure"].sum()),
        sales=-sold.sum(),
        written_off_unprovided=(lost - used).sum(),
        write_offs=-lost.sum(),
    ).row(0, named=True)
    totals |= {"pd": parts["pd"].sum(), "lgd": parts["lgd"].sum(), **causes.layer_changes(loans)}
    return Counter({(name, False, "", False): amount for name, amount in totals.items()} | _transfers(parts, False))


def _estimates(pairs: pl.DataFrame) -> dict[tuple[str, bool, str, bool], int]:
    """The loans are the same, so any change in the timing of their losses comes from the PD curves."""
    parts = causes.split(pairs)
    totals = {"pd": int((parts["pd"] + parts["exposure"]).sum()), "lgd": int(parts["lgd"].sum())}
    totals |= causes.layer_changes(pairs)
    return {(name, True, "", False): amount for name, amount in totals.items()} | _transfers(parts, True)


def _transfers(parts: pl.DataFrame, is_estimate: bool) -> dict[tuple[str, bool, str, bool], int]:
    found = parts.drop_nulls("rule").group_by("rule", "is_worse").agg(pl.sum("transfers"))
    return {("transfers", is_estimate, rule, is_worse): amount for rule, is_worse, amount in found.rows()}
