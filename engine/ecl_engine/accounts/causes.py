"""Why each loan's provision differs between two measurements of it. The parts are in paise, and add up exactly."""

from __future__ import annotations

from collections.abc import Mapping

import polars as pl

from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.rules.graph import Const, Worst
from ecl_engine.runs.amounts import paise

WAS = "was_"
LAYERS = ("floors", "overrides", "overlays")  # What lies between the model's ECL and the provision.
RECLASSED = "asset_class"


def measures(loans: pl.DataFrame, policy: Policy) -> pl.DataFrame:
    """From a table of loans, of any release. `rank` and `rule` are those of the model's stage."""
    return figures(loans).with_columns(**_standing(loans, policy))


def figures(loans: pl.DataFrame) -> pl.DataFrame:

    def column(name: str, otherwise: pl.Expr) -> pl.Expr:
        return pl.col(name) if name in loans.columns else otherwise

    provision, nothing = paise(pl.col("provision")), pl.lit(None, pl.Float64)
    ecl, overlay = paise(column("ecl", pl.col("provision"))), paise(column("overlay", pl.lit(0.0)))
    model = paise(column("ecl_before_override", nothing)).fill_null(ecl)
    ead = column("ead", column("principal", pl.col("gross_carrying_amount")))
    # Where the policy states no PD, or an override has replaced it, the rate of loss stands in.
    lgd = column("lgd", nothing).fill_null(1.0)
    implied = (model / 100 / (ead * lgd)).fill_nan(0.0)
    pd = pl.when(model == ecl).then(column("pd", nothing))
    return loans.select(
        model=model,
        floors=provision - ecl - overlay,
        overrides=ecl - model,
        overlays=overlay,
        ead=ead,
        lgd=lgd,
        pd=pd.fill_null(implied),
        has_pd=pd.is_not_null(),
    )


def _standing(loans: pl.DataFrame, policy: Policy) -> dict[str, pl.Series]:
    if "stage" not in loans.columns:
        rank = (
            loans["asset_class"]
            .cast(pl.String)
            .cast(pl.Enum(policy.graph.nodes[policy.columns["asset_class"]].type.choices))
        )
        return {"rank": rank.to_physical().cast(pl.Int8), "rule": pl.repeat(RECLASSED, loans.height, eager=True)}
    rank = loans.get_column("stage_before_override", default=loans["stage"]).cast(pl.Int8)
    rank = rank.zip_with(loans["stage"].is_not_null(), loans["stage"]).fill_null(0)
    stages, fired = _stages_of_rules(policy), pl.DataFrame({"rank": rank, "reasons": loans["reasons"]})
    kinds = fired.filter(pl.col("rank") > 1).unique()
    rules = [
        next((rule for rule in stages if rule in reasons.split("; ") and stages[rule] in (stage, None)), "")
        for stage, reasons in kinds.rows()
    ]
    kinds = kinds.with_columns(rule=pl.Series(rules, dtype=pl.String))
    return {"rank": rank, "rule": fired.join(kinds, on=["rank", "reasons"], how="left", maintain_order="left")["rule"]}


def _stages_of_rules(policy: Policy) -> dict[str, float | None]:
    """In the policy's order. A stage that is a formula is not known."""
    staging = policy.graph.nodes["stage"].body
    assert isinstance(staging, Worst)
    return {
        policy.graph.nodes[fired.name].label: value.expr.value if isinstance(value.expr, Const) else None
        for fired, value in staging.rules
    }


def paired(before: pl.DataFrame, after: pl.DataFrame) -> pl.DataFrame:
    return after.hstack(before.rename(lambda name: WAS + name))


def split(pairs: pl.DataFrame) -> pl.DataFrame:
    """The change in the model's ECL: first the exposure, then the stage, the PD and the LGD.

    The ECL is the exposure x PD x LGD x a factor for discounting and run-off. That factor goes with the exposure,
    except on a change of stage, where the new PD and horizon are the transfer.
    """
    now = pl.col

    def was(name: str) -> pl.Expr:
        return pl.col(WAS + name)

    def scaled(amount: pl.Expr, top: pl.Expr, bottom: pl.Expr) -> pl.Expr:
        """Null where it cannot be scaled."""
        return (
            pl.when(top == bottom)
            .then(amount)
            .when(bottom > 0)
            .then((amount * (top / bottom)).round().cast(pl.Int64, strict=False))
        )

    at_new_ead = scaled(was("model"), now("ead"), was("ead")).fill_null(now("model"))
    # Working back from today leaves a cause exactly nil when its figure has not changed.
    pairs = pairs.with_columns(at_new_ead=at_new_ead, moved=now("rank") != was("rank"))
    forward = scaled(now("at_new_ead"), now("pd"), was("pd")).fill_null(0)
    pairs = pairs.with_columns(at_old_lgd=scaled(now("model"), was("lgd"), now("lgd")).fill_null(forward))
    is_stated = now("has_pd") & was("has_pd") & ~now("moved")
    at_old_pd = pl.when(is_stated).then(scaled(now("at_old_lgd"), was("pd"), now("pd"))).fill_null(now("at_new_ead"))
    # An implied rate differs by the rounding of each ECL, which is no change.
    is_same = ~now("has_pd") & ~now("moved") & ((now("at_old_lgd") - now("at_new_ead")).abs() <= 1)
    pairs = pairs.with_columns(at_old_pd=pl.when(is_same).then("at_old_lgd").otherwise(at_old_pd))
    step, is_worse = now("at_old_lgd") - now("at_old_pd"), now("rank") > was("rank")
    return pairs.select(
        exposure=now("at_old_pd") - was("model"),
        transfers=step * now("moved"),
        pd=step * ~now("moved"),
        lgd=now("model") - now("at_old_lgd"),
        rule=pl.when(now("moved")).then(pl.when(is_worse).then(now("rule")).otherwise(was("rule")).fill_null("")),
        is_worse=is_worse,
    )


def layer_changes(pairs: pl.DataFrame) -> Mapping[str, int]:
    return {name: int(pairs[name].sum()) - int(pairs[WAS + name].sum()) for name in LAYERS}
