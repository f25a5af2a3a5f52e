"""Workout LGD: what came back from each default, discounted to the day it went bad."""

from __future__ import annotations

import datetime as dt
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from ecl_engine.calculators.curves import Floats
from ecl_engine.calibration.panel import Panel, month_in
from ecl_engine.calibration.recoveries import CURED, INTEREST, RECEIVED, REPAID, Cash, Recoveries, cash_flows
from ecl_engine.calibration.statistics import ratio_interval
from ecl_engine.policy.formats.calibration_method import LgdMethod


@dataclass(frozen=True)
class Lgd:
    rate: float
    bounds: tuple[float, float]
    defaults: int


@dataclass(frozen=True)
class Workouts:
    """`defaults` has a row for each loan, and `flows` one for each recovery or cure, with its present `value`.

    A loan's loss is a part of `at_default`, all that it owed. The policy's LGD is a share of `base`.
    """

    panel: Panel
    defaults: pl.DataFrame
    flows: pl.DataFrame
    warnings: list[str]
    cash: Cash

    def completed(self, defaults: pl.DataFrame) -> pl.DataFrame:
        """Adds what each has `recovered`, and what is still `to_come` if it goes on as older ones did."""
        return self._completed(defaults)[0]

    @cached_property
    def _ahead_in_the_book(self) -> Floats:
        return self._completed(self.defaults)[1]

    def _completed(self, defaults: pl.DataFrame) -> tuple[pl.DataFrame, Floats]:
        """Also gives what is to come on a rupee that is open at each age. A young segment goes on as the book does."""
        flows = self.flows.join(defaults.select("loan_id", "lasted"), on="loan_id")
        is_after = pl.col("age") > pl.col("lasted")
        closed = defaults.filter(~pl.col("is_open"), ~pl.col("is_cured"))
        since = (closed["age"] - closed["lasted"]).clip(0).to_numpy()
        after = flows.filter(is_after).select(month=pl.col("age") - pl.col("lasted"), value="value")
        per_rupee = _rates(since, closed["at_default"].to_numpy(), after["month"].to_numpy(), after["value"].to_numpy())
        later = closed.select("loan_id", "lasted", value=closed["at_default"] * _beyond(per_rupee)[since])
        # What comes after a loan has left the books counts at the age at which it left.
        flows = pl.concat(
            [
                flows.select("loan_id", age=pl.min_horizontal("age", "lasted"), value="value"),
                later.rename({"lasted": "age"}),
            ]
        )
        lasted, amounts = defaults["lasted"].to_numpy(), defaults["at_default"].to_numpy()
        ending = _rates(lasted, amounts, lasted, amounts * ~defaults["is_open"].to_numpy())
        rates, ahead = (
            _rates(lasted, amounts, flows["age"].to_numpy(), flows["value"].to_numpy()),
            np.zeros(len(ending)),
        )
        if defaults.height < self.defaults.height:
            ahead[-1] = self._ahead_in_the_book[len(ahead) - 1]
        for age in range(len(ahead) - 2, -1, -1):
            ahead[age] = rates[age + 1] + (1 - ending[age + 1]) * ahead[age + 1]
        so_far = self.flows.group_by("loan_id").agg(recovered=pl.sum("value"))
        found = defaults.with_columns(to_come=pl.col("is_open") * pl.Series(ahead[lasted] * amounts)).drop("recovered")
        found = found.join(so_far, on="loan_id", how="left").join(later.drop("lasted"), on="loan_id", how="left")
        return found.with_columns(
            pl.col("recovered").fill_null(0), pl.col("to_come") + pl.col("value").fill_null(0)
        ), ahead

    def after_write_off(self, since: dt.date) -> pl.DataFrame:
        """The cash of each loan since that date which no fall in its balance accounts for."""
        cash = self.flows.filter(pl.col("kind").is_in([RECEIVED, REPAID])).select("loan_id", "date", "net")
        both = pl.concat([cash, self.cash.falls.select("loan_id", "date", -pl.col("net"))]).filter(
            pl.col("date") > since
        )
        return both.group_by("loan_id").agg(beyond=pl.sum("net").clip(0))

    def at_default(self, defaults: pl.DataFrame, after: dt.date = dt.date.min) -> Lgd:
        """Of those that came `after` a date. The earlier ones show how their workouts will go on."""
        found = self.completed(defaults).filter(pl.col("as_of") > after)
        return _lgd(
            found.select("loan_id", "base", loss=pl.col("at_default") - pl.col("recovered") - pl.col("to_come"))
        )

    def in_default(self, defaults: pl.DataFrame, today: pl.DataFrame) -> Lgd:
        """For loans that have been in default as long as those of `today`. The easy cases have left by then."""
        found = self.completed(defaults).select("loan_id", "eir", "defaulted_on", "until", "to_come", first="month")
        rows = self.panel.rows.filter("bad", pl.col("gross") > 0).drop("eir").join(found, on="loan_id")
        rows = rows.filter(pl.col("as_of") <= pl.col("until")).with_columns(age=pl.col("month") - pl.col("first"))
        if rows.is_empty():
            return self.at_default(defaults)
        pairs = rows.select("loan_id", "as_of").join(self.flows, on="loan_id").filter(pl.col("date") > pl.col("as_of"))
        rows = rows.join(pairs.group_by("loan_id", "as_of").agg(pl.sum("value")), on=["loan_id", "as_of"], how="left")
        worth = (pl.col("value").fill_null(0) + pl.col("to_come")) / _discount("as_of")
        starts = self.panel.defaults.select("loan_id", first="month")
        ages = today.join(starts, on="loan_id", how="left").select(
            "base", age=(pl.col("month") - pl.col("first")).fill_null(self.panel.months)
        )
        seen = rows.group_by("age").agg(seen=pl.sum("base")).filter(pl.col("seen") > 0).sort("age")
        mix = ages.sort("age").join_asof(seen.with_columns(at="age"), on="age", strategy="nearest")
        mix = mix.group_by(age="at").agg(weight=pl.sum("base") / pl.first("seen")).filter(pl.col("weight") > 0)
        rows = rows.join(mix, on="age") if mix.height else rows.with_columns(weight=1.0)
        return _lgd(
            rows.select(
                "loan_id", base=pl.col("base") * pl.col("weight"), loss=(pl.col("gross") - worth) * pl.col("weight")
            )
        )


def _lgd(rows: pl.DataFrame) -> Lgd:
    loans = rows.group_by("loan_id").sum().sort("loan_id")
    rate, low, high = np.clip(ratio_interval(loans["loss"].to_numpy(), loans["base"].to_numpy()), 0, 1).tolist()
    return Lgd(rate, (low, high), loans.height)


def _rates(lasted: Floats, amounts: Floats, ages: Floats, values: Floats) -> Floats:
    """At each age: the `values` of that age, over the `amounts` that lasted so long."""
    size = int(max(lasted.max(initial=0), ages.max(initial=0))) + 1
    running = np.bincount(lasted.astype(int), amounts, size)[::-1].cumsum()[::-1]
    rates: Floats = np.divide(
        np.bincount(ages.astype(int), values, size), running, out=np.zeros(size), where=running > 0
    )
    return rates


def _beyond(rates: Floats) -> Floats:
    return np.append(rates[::-1].cumsum()[::-1][1:], 0)


def _discount(date: str) -> pl.Expr:
    return (1 + pl.col("eir")) ** (-(pl.col(date) - pl.col("defaulted_on")).dt.total_days() / 365)


def workouts_of(panel: Panel, recoveries: Recoveries, method: LgdMethod) -> Workouts | str:
    """Or why there are none."""
    last = panel.dates[-1]
    start = method.defaults_from or dt.date(last.year - method.years, last.month, min(last.day, 28))
    defaults = panel.defaults.filter(pl.col("as_of").is_between(start, method.defaults_to or last))
    defaults = defaults.with_columns(
        at_default=pl.col("gross") + pl.col("written_off"),
        age=panel.last_month - pl.col("month"),
        seen_on="as_of",
        defaulted_on=pl.col("as_of").dt.offset_by(pl.format("-{}mo", "dated_back")),
    )
    if defaults.is_empty():
        return f"no loan defaulted from {start} to {method.defaults_to or last}"
    if recoveries.table.is_empty() and not panel.has_write_offs:
        return "the history shows no write-off, and there is no file of recoveries"
    defaults = _with_ends(panel, defaults)
    if defaults["is_open"].all():
        return "no workout has ended yet"
    cash = cash_flows(panel, defaults, recoveries.table)
    cures = defaults.filter("is_cured").select("loan_id", date="until", net="cured_with", kind=pl.lit(CURED))
    flows = pl.concat([cash.flows, cures]).join(
        defaults.select("loan_id", "eir", "defaulted_on", "month"), on="loan_id"
    )
    if flows["eir"].has_nulls():
        return "the history gives no rate of interest at which to discount the recoveries"
    flows = flows.with_columns(value=pl.col("net") * _discount("date"))
    if not cash.is_complete:
        flows = pl.concat([flows, _interest_of_cures(defaults, flows)], how="diagonal")
    flows = flows.select("loan_id", "date", "net", "kind", "value", age=month_in("date") - pl.col("month"))
    warnings = list(recoveries.warnings)
    if count := int(defaults["is_open"].sum()):
        warnings.append(
            f"{count} of {defaults.height} workouts are still open. They are expected to recover as older "
            f"ones did at the same age, and nothing after {defaults['age'].sort()[-1]} months."
        )
    defaults = defaults.with_columns(pl.col("eir").fill_null(0))
    return Workouts(
        panel,
        defaults,
        flows.sort("loan_id", "date", "kind", "net"),
        warnings,
        cash,
    )


def _with_ends(panel: Panel, defaults: pl.DataFrame) -> pl.DataFrame:
    """Adds whether each `is_cured` or `is_open`, the months that it `lasted`, and `until` when its cash counts."""
    since = panel.rows.join(defaults.select("loan_id", "seen_on"), on="loan_id", maintain_order="left")
    since = since.filter(pl.col("as_of") >= pl.col("seen_on"), pl.col("gross") > 0)
    # A loan that is back in default within a year was not cured, and its workout goes on.
    holds = pl.col("wait").is_null() | (pl.col("wait") > 12)
    cures = since.filter(pl.col("stage") < 3, holds).unique("loan_id", keep="first")
    cures = cures.select("loan_id", cured_on="as_of", cured_in="month", cured_with="gross")
    ends = since.group_by("loan_id").agg(ends_in=pl.coalesce("next", "month").last())
    is_cured = pl.col("cured_on").is_not_null()
    return (
        defaults.join(cures, on="loan_id", how="left")
        .join(ends, on="loan_id", how="left")
        .with_columns(
            is_cured=is_cured,
            is_open=~is_cured & (pl.col("last_owed") == panel.last_month).fill_null(False),
            lasted=pl.coalesce("cured_in", "ends_in", "month") - pl.col("month"),
            until=pl.col("cured_on").fill_null(panel.dates[-1]),
        )
    )


def _interest_of_cures(defaults: pl.DataFrame, flows: pl.DataFrame) -> pl.DataFrame:
    """Balances do not show the interest that was paid. A loan that was cured has paid it, so waiting cost nothing."""
    waited = flows.group_by("loan_id").agg(paid=pl.sum("net"), worth=pl.sum("value"))
    cured = defaults.filter("is_cured").join(waited, on="loan_id")
    value = pl.min_horizontal("paid", "at_default") - pl.col("worth")
    found = cured.select(
        "loan_id", "month", date="until", net=value / _discount("until"), kind=pl.lit(INTEREST), value=value
    )
    return found.filter(pl.col("net") > 0)
