"""Controls on a loan's terms, where the tape may mean otherwise. They apply only if the policy reads it."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Mapping

import numpy as np
import polars as pl

from ecl_engine.calculators.schedules import SCHEDULES, Schedule
from ecl_engine.controls.control import Control, FoundLoans
from ecl_engine.rules.evaluation.aggregates import aggregate, repeated
from ecl_engine.rules.types import FLAG
from ecl_engine.runs.amounts import Count
from ecl_engine.runs.day import Day

_SAID = {
    "security_repeated": (
        "No borrower has the same security value on several loans",
        "These loans show the same security value as another of the borrower's, and each counts it in full. "
        "If it is one security, give them the same `security_id`.",
    ),
    "matured_not_overdue": (
        "No loan is long past maturity without being long overdue",
        "These loans matured long enough ago to be in default, but their days past due do not say so.",
    ),
    "security_too_small": (
        "No security is worth only a few rupees",
        "The security of these loans is worth next to nothing. Check whether it is in lakh or crore.",
    ),
    "fees_too_large": (
        "No loan's unamortised fees are as much as its principal",
        "The unamortised fees of these loans are as much as their principal. Check their unit and their date.",
    ),
    "emi_leaves_balloon": (
        "Each EMI, paid monthly, repays most of its loan",
        "Paid monthly, the `emi` of these loans leaves a large sum at maturity, which is taken as a balloon. "
        "Check the EMI and the remaining term, and give their `repayment_frequency`.",
    ),
}


def found(day: Day) -> dict[str, FoundLoans]:
    is_read = "security_value" in day.rows.columns and "security_value" in day.policy.columns_read()
    return {
        "security_repeated": _repeated(day) if is_read else FoundLoans(),
        "security_too_small": _too_small(day) if is_read else FoundLoans(),
        "fees_too_large": _large_fees(day),
        "emi_leaves_balloon": _balloons(day),
        "matured_not_overdue": _matured(day),
        **_by_pd(day),
    }


def controls(loans: Mapping[str, FoundLoans]) -> Iterator[Control]:
    for name, (title, message) in _SAID.items():
        yield Control(name, "plausibility", title).opened_for(loans[name], message)
    high = loans["high_pds"] if loans["high_pds"].count.loans > loans["usual_pds"].count.loans else FoundLoans()
    message = (
        "Most loans with nothing overdue have a very high PD. If the PDs are in per cent, give that as their unit."
    )
    yield Control("pds_too_high", "plausibility", "The PDs on the tape are of a likely size").opened_for(high, message)


def _by_pd(day: Day) -> dict[str, FoundLoans]:
    """PDs in per cent that are all under 1 are read as fractions."""
    if "pd_12m" not in day.rows.columns or "pd_12m" not in day.policy.columns_read():
        return {"high_pds": FoundLoans(), "usual_pds": FoundLoans()}
    is_high, is_current = day.rows["pd_12m"] > day.total("most_likely_pd"), day.loans["dpd"] == 0
    high = FoundLoans.of(
        day.rows["loan_id"], day.loans["gross_carrying_amount"], (is_high & is_current).fill_null(False)
    )
    return {"high_pds": high, "usual_pds": FoundLoans(Count(int((~is_high & is_current).sum()), 0))}


def _repeated(day: Day) -> FoundLoans:
    """Only where the value is too little for all those loans together."""
    rows, value = day.rows, pl.col("security_value")
    if "borrower_id" not in rows.columns or "security_id" in rows.columns:
        return FoundLoans()
    first = day.evaluation.rows.groups
    has_others = aggregate("any", first != pl.int_range(rows.height, dtype=pl.UInt32, eager=True), FLAG, first)
    secured = rows.select("loan_id", value, "principal", first=first)
    secured = secured.filter(has_others & (rows["security_value"] > 0) & (rows["principal"] > 0))
    secured = secured.filter(repeated(secured.select("first", value).hash_rows()))
    alike = secured.filter(((pl.len() > 1) & (pl.sum("principal") > value.first())).over("first", value))
    return FoundLoans.of(alike["loan_id"], alike["security_value"])


def _matured(day: Day) -> FoundLoans:
    if day.rows.schema.get("maturity_date") != pl.Date:
        return FoundLoans()
    limit, gross = day.total("presumed_default_days"), day.loans["gross_carrying_amount"]
    is_old = day.rows["maturity_date"] < day.as_of - dt.timedelta(limit)
    return FoundLoans.of(
        day.rows["loan_id"], gross, (is_old & (day.loans["dpd"] <= limit) & (gross > 0)).fill_null(False)
    )


def _too_small(day: Day) -> FoundLoans:
    value, gross, least = (
        day.rows["security_value"],
        day.loans["gross_carrying_amount"],
        day.total("least_likely_cover"),
    )
    return FoundLoans.of(day.rows["loan_id"], gross, ((value > 0) & (value < gross * least)).fill_null(False))


def _large_fees(day: Day) -> FoundLoans:
    if "unamortised_fees" not in day.rows.columns:
        return FoundLoans()
    fees, principal = day.reported("net_fees"), day.reported("principal")
    return FoundLoans.of(day.rows["loan_id"], fees, (principal > 0) & (fees.abs() >= principal))


def _balloons(day: Day) -> FoundLoans:
    """A weekly instalment, or one in another unit, looks like this."""
    given, needed = {*day.rows.columns, *day.tape.constants}, day.demand.needed
    if "emi" not in given or "repayment_frequency" in given or not {"instalment_share", "lifetime"} <= needed.keys():
        return FoundLoans()
    share, term, rate = (day.evaluation.column(n).to_numpy() for n in ("instalment_share", "lifetime", "interest_rate"))
    is_emi, nil = (day.evaluation.column("schedule") == "emi").fill_null(False).to_numpy(), np.zeros(len(term))
    with np.errstate(all="ignore"):
        schedule = Schedule(nil + SCHEDULES.index("emi"), term, nil + 12, rate, nil, nil, share)
        is_large = is_emi & (share > 0) & (schedule.balance(term, slice(None)) > day.total("balloon_tolerance"))
    rows = pl.Series(is_large) & needed["instalment_share"]
    return FoundLoans.of(day.rows["loan_id"], day.loans["gross_carrying_amount"], rows)
