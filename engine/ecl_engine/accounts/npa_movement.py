"""The movement of NPAs, on principal, and that of restructured loans."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import polars as pl

from ecl_engine.accounts.causes import WAS
from ecl_engine.runs.amounts import paise

_GROSS = ("opening", "additions", "upgrades", "recoveries", "write_offs", "closing")
_PROVISIONS = ("opening", "made", "write_offs", "written_back", "closing")
_RESTRUCTURED = ("opening", "additions", "repaid", "write_offs", "closing")


def apportioned(loans: pl.DataFrame) -> dict[str, pl.Expr]:
    """In paise: the principal, and the provision on it and on undrawn amounts. An older run has less to go by."""
    provision, gross = pl.col("provision"), pl.col("gross_carrying_amount")
    principal = pl.col("principal") if "principal" in loans.columns else gross
    if "principal" not in loans.columns and "npa" in loans.columns:
        principal = pl.when("npa").then("gross_npa").otherwise(gross)
    undrawn, on_principal = pl.lit(0.0), provision
    if "provision_on_undrawn" in loans.columns:
        undrawn = pl.col("provision_on_undrawn")
        on_principal = provision - undrawn - pl.col("provision_on_interest")
    elif "ead" in loans.columns:
        on_principal = (provision * principal / pl.max_horizontal(principal, "ead")).fill_nan(0.0)
    found = {"principal": principal, "on_principal": on_principal.clip(0, principal), "on_undrawn": undrawn}
    found |= {"gross_npa": pl.col("gross_npa")} if "npa" in loans.columns else {}
    return {name: paise(each) for name, each in found.items()}


def sums(loans: pl.DataFrame) -> dict[str, int]:
    found = _of_npas(loans) if {"npa", f"{WAS}npa"} <= set(loans.columns) else {}
    return found | (_of_restructured(loans) if "restructured" in loans.columns else {})


def _of_npas(loans: pl.DataFrame) -> dict[str, int]:
    """An upgrade is at the opening amount, as in RBI's table. A loan that is written off has been an NPA."""
    was, is_now, is_lost = pl.col(f"{WAS}npa"), pl.col("npa"), pl.col("outcome") == "lost"
    loans = loans.filter(was | (is_now & (pl.col("gross") > 0)) | is_lost)
    before, after = pl.col(f"{WAS}gross_npa"), pl.col("gross_npa")
    # A write-off beyond the fall in principal was of interest.
    fall = (
        pl.when(pl.col("from").is_null()).then("written_off").otherwise(pl.col(f"{WAS}principal") - pl.col("principal"))
    )
    loans = loans.with_columns(
        lost=pl.min_horizontal("written_off", fall.clip(0)), upgraded=was & ~is_now & (pl.col("gross") > 0)
    )
    lost, upgraded = pl.col("lost"), pl.col("upgraded")
    rise = after + lost - before
    held, holds = pl.col(f"{WAS}on_principal") * was, pl.col("on_principal") * is_now
    gross = (before, rise.clip(0), (-rise).clip(0) * upgraded, (-rise).clip(0) * ~upgraded, lost, after)
    provisions = (held, (holds + lost - held).clip(0), lost, (held - holds - lost).clip(0), holds)
    every = {f"npa gross {name}": each for name, each in zip(_GROSS, gross, strict=True)}
    every |= {f"npa provisions {name}": each for name, each in zip(_PROVISIONS, provisions, strict=True)}
    net_rise = after - holds - (before - held)
    net = {
        "opening": before - held,
        "additions": net_rise.clip(0),
        "reductions": (-net_rise).clip(0),
        "closing": after - holds,
    }
    every |= {f"npa net {name}": each for name, each in net.items()}
    every["npa gross of_recoveries_sold"] = pl.min_horizontal("amount_sold", gross[3])
    return loans.select(**{name: each.sum() for name, each in every.items()}).row(0, named=True)


def _of_restructured(loans: pl.DataFrame) -> dict[str, int]:
    """On the gross amount. An older run does not say which loans were restructured, so today's stand for them."""
    is_now = pl.col("restructured")
    was = pl.col(f"{WAS}restructured") if f"{WAS}restructured" in loans.columns else is_now
    before, after, lost = pl.col(f"{WAS}gross") * was, pl.col("gross") * is_now, pl.col("written_off")
    rise = after + lost - before
    amounts = zip(_RESTRUCTURED, (before, rise.clip(0), (-rise).clip(0), lost, after), strict=True)
    return (
        loans.filter(was | is_now)
        .select(**{f"restructured {name}": each.sum() for name, each in amounts})
        .row(0, named=True)
    )


def tables(found: Mapping[str, int]) -> dict[str, Any]:
    def table(prefix: str) -> dict[str, int]:
        return {name.removeprefix(prefix): amount for name, amount in found.items() if name.startswith(prefix)}

    def in_rupees(amounts: Mapping[str, int]) -> dict[str, float]:
        return {name: amount / 100 for name, amount in amounts.items()}

    gross, held, restructured = table("npa gross "), table("npa provisions "), table("restructured ")
    result: dict[str, Any] = {"restructured": in_rupees(restructured)} if restructured else {}
    if gross:
        sold = gross.pop("of_recoveries_sold")
        net = table("npa net ")
        result["npa"] = {
            "gross": in_rupees(gross),
            "net": in_rupees(net),
            "provisions": in_rupees(held),
            "sold": sold / 100,
        }
    return result
