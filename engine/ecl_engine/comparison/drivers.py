"""The difference between two policies on one book, split by cause.

Each loan goes from the baseline to the proposal in steps that add up exactly: the proposal's measurement at the
baseline's stage, then its overlays, then its floors, and last the move of stage, with all that follows from it.
"""

from __future__ import annotations

from functools import reduce
from typing import Any

import polars as pl

from ecl_engine.accounts import causes
from ecl_engine.inputs.tape import PRODUCT_NAME
from ecl_engine.rules.evaluation.demand import Demand
from ecl_engine.rules.evaluation.values import either, mask
from ecl_engine.rules.graph import Worst
from ecl_engine.runs.amounts import paise
from ecl_engine.runs.day import Day
from ecl_engine.runs.excerpts import DayValues
from ecl_engine.runs.groups import group_of

STEPS = ("measurement", "overlay", "floor")
LIFTED = " (lifted)"
RECLASSED = causes.RECLASSED


def by_loan(baseline: Day, proposal: Day, held: DayValues) -> pl.DataFrame:
    """In paise, row for row with the loans: an amount for each of STEPS, and `move` with its `cause`."""
    before, between, after = _parts(baseline), _parts(held), _parts(proposal)
    cause = _cause(baseline, proposal)
    steps = (between - before).with_columns(cause=cause, move=after.sum_horizontal() - between.sum_horizontal())
    whole = pl.sum_horizontal(*STEPS, "move")
    # Where the loan cannot be valued at its old stage or class, the move is the whole of its change.
    all_move = pl.col("cause").is_not_null() & pl.lit(_stage(held) == _stage(proposal))
    # A loan that stays put can still gain or lose a share of its portfolio's floor when others move.
    stays = pl.col("cause").is_null()
    return steps.select(
        *(
            pl.when(all_move)
            .then(0)
            .otherwise(pl.col(step) + (pl.col("move") * stays if step == "floor" else 0))
            .alias(step)
            for step in STEPS
        ),
        "cause",
        move=pl.when(all_move).then(whole).when(stays).then(0).otherwise("move"),
    )


def of_measurement(baseline: Day, proposal: Day, held: DayValues, measurement: pl.Series) -> pl.DataFrame:
    """By the causes of a movement. Norms have no PD or LGD, so against them it is by kind of loan."""
    if baseline.policy.is_prudential or proposal.policy.is_prudential:
        staged = proposal if baseline.policy.is_prudential else baseline
        kinds = {"stage": group_of(staged.loans)}
        kinds |= next(
            (
                {"product": each.loans[name].cast(pl.String)}
                for name in (PRODUCT_NAME, "product")
                for each in (baseline, proposal)
                if name in each.loans.columns
            ),
            {},
        )
        loans = pl.DataFrame({**kinds, "amount": measurement}).filter(pl.col("amount") != 0)
        return loans.group_by(*kinds).agg(pl.sum("amount"), loans=pl.len().cast(pl.Int64))
    parts = causes.split(causes.paired(_in_base(baseline), _in_base(held))).select("exposure", "pd", "lgd")
    parts = parts.select(pl.all() * (measurement != 0))
    parts = parts.with_columns(scenarios=measurement - parts.sum_horizontal())
    return pl.DataFrame(
        [(each.name, each.sum(), (each != 0).sum()) for each in parts], ["name", "amount", "loans"], orient="row"
    )


def _in_base(day: DayValues) -> pl.DataFrame:
    """In the base scenario alone, so that what the weighting adds is left over."""
    nodes, base = day.policy.graph.nodes, "base" if "base" in day.scenarios else next(iter(day.scenarios), "")
    loans = {
        name: day.reported(node) for name, node in day.policy.columns.items() if name in ("ead", "pd", "lgd", "ecl")
    }
    is_modelled = day.reported("measured_ecl") == day.reported("ecl") if day.scenarios else False
    for name, whole in loans.items():
        if day.scenarios and f"{name}[{base}]" in nodes:
            loans[name] = (
                day.reported(f"{name}[{base}]").zip_with(is_modelled & whole.is_not_null(), whole).fill_null(whole)
            )
    return causes.figures(pl.DataFrame(loans).with_columns(provision="ecl")).with_columns(rank=0, rule=pl.lit(""))


def totals(steps: pl.DataFrame) -> pl.DataFrame:
    found = [(step, step, steps[step].sum(), (steps[step] != 0).sum()) for step in STEPS]
    moves = steps.drop_nulls("cause").group_by("cause").agg(pl.col("move").sum(), pl.len())
    found += [(name, "rule", amount, count) for name, amount, count in moves.rows()]
    return pl.DataFrame(found, schema=["name", "kind", "amount", "loans"], orient="row")


def drivers(parts: pl.DataFrame) -> list[dict[str, Any]]:
    found = parts.group_by("name", "kind", maintain_order=True).sum().to_dicts()
    steps = [each for each in found if each["kind"] != "rule" and (each["loans"] or each["kind"] != "overlay")]
    rules = sorted((each for each in found if each["kind"] == "rule"), key=lambda e: (-abs(e["amount"]), e["name"]))
    return [each | {"amount": each["amount"] / 100} for each in (*steps, *rules)]


def _parts(day: DayValues) -> pl.DataFrame:
    columns = day.policy.columns
    frame = pl.DataFrame(
        {name: day.reported(columns[name]) for name in ("ecl", "overlay", "provision") if name in columns}
    )
    provision = paise(pl.col("provision"))
    ecl, overlay = (
        (provision, provision * 0) if day.policy.is_prudential else (paise(pl.col("ecl")), paise(pl.col("overlay")))
    )
    return frame.select(measurement=ecl, overlay=overlay, floor=provision - ecl - overlay)


def _stage(day: DayValues) -> pl.Series:
    """Under prudential norms, a standard loan stands for Stage 1 and an NPA for Stage 3."""
    if day.policy.is_prudential:
        return day.evaluation.column("npa").cast(pl.Float64) * 2 + 1
    return day.evaluation.column("stage")


def _moved(baseline: Day, proposal: Day) -> pl.Series:
    moved = _stage(baseline) != _stage(proposal)
    for day in (baseline, proposal):
        moved &= day.loans["stage"].is_not_null() if "stage" in day.loans.columns else True
    return moved


def at_baseline_stage(baseline: Day, proposal: Day) -> DayValues:
    movable, held = _moved(baseline, proposal), None
    while movable.any() and not proposal.policy.is_prudential:
        trial = proposal.what_if(None, {"stage": _stage(baseline).zip_with(movable, _stage(proposal))})
        if not (failures := Demand.of(trial.evaluation, {"provision": True}).failures):
            held = trial
            break
        failed = reduce(either, (failure.rows for failure in failures))
        if isinstance(failed, bool) or not (movable & failed).any():
            break
        movable &= ~failed
    if proposal.evaluation.whole is None or proposal.policy.is_prudential:
        return held or proposal
    # The trials only found which loans can be held. The totals are the whole book's.
    return proposal.what_if("held", {"stage": _stage(held or proposal)}, "provision")


def _cause(baseline: Day, proposal: Day) -> pl.Series:
    """Null for a loan that did not move. Otherwise the rule behind the worse of its two stages."""
    if baseline.policy.is_prudential and proposal.policy.is_prudential:
        reclassed = baseline.loans["asset_class"].cast(pl.String) != proposal.loans["asset_class"].cast(pl.String)
        return pl.select(pl.when(reclassed).then(pl.lit(RECLASSED))).to_series()
    is_worse = pl.lit(_stage(proposal) > _stage(baseline))
    rule = pl.when(is_worse).then(_deciding_rule(proposal)).otherwise(_deciding_rule(baseline) + LIFTED)
    return pl.select(pl.when(_moved(baseline, proposal)).then(rule)).to_series()


def _deciding_rule(day: Day) -> pl.Expr:
    """An override, or else the first rule, in the policy's order, that gives the loan its stage."""
    if day.policy.is_prudential:
        return pl.lit("npa")
    staging, evaluate = day.policy.graph.nodes["stage"].body, day.evaluation.evaluate
    assert isinstance(staging, Worst)
    names = [pl.when(day.evaluation.column("override_stage") == _stage(day)).then(pl.lit("override"))]
    for fired, value in staging.rules:
        if day.count(rows := mask(evaluate(fired))):
            decides = pl.lit(rows) & (day.evaluation.full(evaluate(value.expr), value.expr.type) == _stage(day))
            names.append(pl.when(decides).then(pl.lit(day.policy.graph.nodes[fired.name].label)))
    return pl.coalesce(names)
