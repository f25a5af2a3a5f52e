"""Compares each loan with what the lender's own system says of it: its stage, class, provision and status."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import polars as pl

from ecl_engine.controls.control import Control, FoundLoans
from ecl_engine.formatting import counted, in_a_list
from ecl_engine.inputs.tape import OFF_TAPE, is_on_tape
from ecl_engine.runs.amounts import Count, labels_as_text, paise
from ecl_engine.runs.day import Day
from ecl_engine.runs.profile import GROSS, by_value
from ecl_engine.tables.cells.labels import could_mean, days_in_band

FILE = "lender_differences.csv"
# Each of the lender's columns, and ours.
PAIRS = {
    "lender_stage": "stage",
    "lender_npa": "npa",
    "lender_class": "asset_class",
    "lender_provision": "provision",
    "lender_iracp_provision": "iracp_provision",
}
_LISTED = f"{FILE} sets the two side by side."
_CHECKS = {
    "lender_npa_missed": (
        "Every NPA in the lender's own system is an NPA here",
        "The lender's own system has these loans as NPAs, and here they are standard. "
        "If their arrears are not yet cleared, give their `npa_date`.",
    ),
    "lender_class_differs": (
        "The asset class agrees with the lender's own",
        f"These loans are NPAs here, and the lender's own system has them as standard or in another class. {_LISTED}",
    ),
    "lender_stage_differs": (
        "The stage agrees with the lender's own",
        f"The lender's own system has these loans in another stage. {_LISTED}",
    ),
    "lender_provision_differs": (
        "The provision agrees with the lender's own",
        f"The lender's own provision differs on these loans. The amount is ours less theirs. {_LISTED}",
    ),
    "lender_iracp_provision_differs": (
        "The provision under RBI's norms agrees with the lender's own",
        f"Under RBI's norms, the lender's provision differs on these loans. The amount is ours less theirs. {_LISTED}",
    ),
    "restructuring_not_dated": (
        "Every loan that is marked as restructured has its date",
        "These loans are marked as restructured, but have no `restructured_on`, so the rules on that miss them.",
    ),
    "closed_with_balance": (
        "No closed or written-off loan has a balance",
        "By their status these loans are closed or written off, yet they have a balance, which is provided for. "
        "If it is stale, list those statuses under `leave_out` in a mapping file.",
    ),
}
_UNKNOWN = Control("status_unknown", "completeness", "Every status on the tape is understood")


@dataclass(frozen=True)
class LenderFigures:
    """`found` has the checks that could be made. `cube` has the loans and amounts for each pair of classes."""

    found: dict[str, FoundLoans]
    cube: pl.DataFrame
    statuses: dict[str, Count]

    @classmethod
    def of(cls, day: Day) -> LenderFigures:
        loans = day.loans.filter(is_on_tape(day.loans)) if OFF_TAPE in day.loans.columns else day.loans
        loans = labels_as_text(loans) if PAIRS.keys() & set(loans.columns) else loans
        checks = _checks(loans.lazy(), day.total("lender_provision_tolerance"))
        if (marked := _marked_restructured(loans)) is not None:
            is_dated = pl.col("restructured") if day.policy.restructuring else pl.lit(False)
            checks["restructuring_not_dated"] = marked & ~is_dated, pl.col(GROSS)
        if "status" in loans.columns:
            is_closed = _status_is(loans.lazy(), "closed", "written_off")
            checks["closed_with_balance"] = is_closed & (pl.col(GROSS) > 0), pl.col(GROSS)
        found = {}
        for name, (test, amount) in checks.items():
            rows, amounts = loans.select(rows=test.fill_null(False), amount=amount.fill_null(0))
            found[name] = FoundLoans.of(loans["loan_id"], amounts, rows)
        gross = loans.select(paise(pl.col(GROSS))).to_series() if "status" in loans.columns else None
        return cls(found, _cube(loans), {} if gross is None else by_value(loans["status"], gross))

    def controls(self) -> Iterator[Control]:
        for name, (title, message) in _CHECKS.items():
            control = Control(name, "completeness" if name == "closed_with_balance" else "plausibility", title)
            found = self.found.get(name)
            yield control.not_tested("The tape does not say.") if found is None else control.opened_for(found, message)
        yield _unknown(self.statuses)


def _status_is(loans: pl.LazyFrame, *kinds: str) -> pl.Expr:
    statuses = loans.select(pl.col("status").unique().drop_nulls()).collect().to_series()
    return pl.col("status").is_in([each for each in statuses if set(kinds) & {*could_mean("status", each)}])


def _marked_restructured(loans: pl.DataFrame) -> pl.Expr | None:
    marks = [pl.col("lender_restructured")] if "lender_restructured" in loans.columns else []
    marks += [_status_is(loans.lazy(), "restructured")] if "status" in loans.columns else []
    return pl.any_horizontal(marks) & (pl.col(GROSS) > 0) if marks else None


def _checks(loans: pl.LazyFrame, tolerance: float) -> dict[str, tuple[pl.Expr, pl.Expr]]:
    """For each check that the columns allow, the loans that fail it and their amounts."""
    names, gross, checks = set(loans.collect_schema()), pl.col(GROSS), {}
    ours = pl.col("npa") if "npa" in names else pl.col("stage") == 3
    says = [pl.col("lender_npa")] if "lender_npa" in names else []
    says += [pl.col("lender_class") != "standard"] if "lender_class" in names else []
    # A status such as Active says nothing of the class.
    if marks := [*says, *([_status_is(loans, "npa")] if "status" in names else [])]:
        checks["lender_npa_missed"] = pl.any_horizontal(marks) & ~ours & (gross > 0), gross
    if says:
        differs = ~pl.all_horizontal(says)
        if {"lender_class", "asset_class"} <= names:
            is_finer = pl.col("asset_class").str.starts_with(pl.col("lender_class")) | (pl.col("lender_class") == "npa")
            differs |= ~is_finer
        checks["lender_class_differs"] = ours & differs & (gross > 0), gross
    if {"lender_stage", "stage"} <= names:
        checks["lender_stage_differs"] = (pl.col("lender_stage") != pl.col("stage")) & (gross > 0), gross
    for theirs in ("lender_provision", "lender_iracp_provision"):
        if {theirs, PAIRS[theirs]} <= names:
            difference = (pl.col(PAIRS[theirs]) - pl.col(theirs).fill_null(0)).round(2)
            checks[f"{theirs}_differs"] = difference.abs() > tolerance, difference
    return checks


def differences(loans: pl.LazyFrame, tolerance: float) -> pl.LazyFrame:
    """The loans on which the two differ, with our reasons."""
    names, tests = loans.collect_schema(), (test for test, _ in _checks(loans, tolerance).values())
    pairs = (name for pair in PAIRS.items() if pair[0] in names for name in pair)
    shown = ("loan_id", "borrower_id", "borrower_name", GROSS, "dpd", "status", *pairs, "reasons", "iracp_reasons")
    return loans.filter(pl.any_horizontal(tests)).select(name for name in shown if name in names)


def _cube(loans: pl.DataFrame) -> pl.DataFrame:
    if not PAIRS.keys() & set(loans.columns):
        return pl.DataFrame()
    names = [name for pair in PAIRS.items() for name in pair if name in loans.columns]
    amounts = [name for name in (GROSS, *names) if loans[name].dtype.is_float()]
    keys = [name for name in names if name not in amounts]
    return loans.group_by(keys).agg(*(paise(pl.col(name)).sum() / 100 for name in amounts), loans=pl.len())


def _unknown(statuses: Mapping[str, Count]) -> Control:
    """One status for the whole book tells no loan from another."""
    strange = {
        name: count
        for name, count in sorted(statuses.items())
        if count.paise and not could_mean("status", name) and days_in_band(name) is None
    }
    if not strange or len(statuses) == 1:
        return _UNKNOWN
    named = in_a_list((f'"{name[:40]}" ({counted(count.loans, "loan")})' for name, count in strange.items()), 8)
    message = (
        f"These statuses are not understood, and their loans are taken as live: {named}. In a mapping file, "
        "translate each to `live`, `closed`, `written_off`, `npa` or `restructured`, or list it under `leave_out`."
    )
    whole = Count.total(strange.values())
    return _UNKNOWN.opened(message, whole.loans, whole.amount, list(strange)[:100])
