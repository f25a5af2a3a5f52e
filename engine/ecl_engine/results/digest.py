"""What a result needs to know of a day's loans. It is small, and the digests of partitions merge into the book's."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np
import polars as pl

from ecl_engine.accounts import movement, sensitivity
from ecl_engine.accounts.movement import Opening
from ecl_engine.controls import doubtful_terms, notices
from ecl_engine.controls.continuity import Effect
from ecl_engine.controls.control import FoundLoans
from ecl_engine.controls.free_text import texts_on_loans
from ecl_engine.controls.lender_figures import LenderFigures
from ecl_engine.controls.policy_controls import found_by_policy
from ecl_engine.inputs.tape import PRODUCT_NAME
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.policy.formats.judgements import Judgements
from ecl_engine.results import sampling
from ecl_engine.rules.evaluation import aggregates
from ecl_engine.runs.amounts import Count
from ecl_engine.runs.day import Day
from ecl_engine.runs.excerpts import ExcerptPart
from ecl_engine.runs.groups import group_of

BAND, PRESUMPTIONS = "dpd_bands.band", ("past_default_presumption", "past_sicr_presumption")
_KEYS = ("approach", "stage", "sub_stage", "asset_class", "npa", "product")
_AMOUNTS = ("gross_carrying_amount", "ecl", "overlay", "provision", "general_provision", "iracp_provision", "gross_npa")


@dataclass(frozen=True)
class SummaryData:
    """For the summary. `cube` has the number of `loans` and their amounts, for each kind of loan."""

    cube: pl.DataFrame
    marks: notices.Observations
    flows: movement.Flows | None
    gone_since_opening: Count
    adjusted: list[ExcerptPart]
    found: dict[str, FoundLoans]
    texts: dict[str, dict[str, Count]]
    effects: dict[str, Effect | None]
    returned: list[pl.DataFrame]
    lender: LenderFigures
    doubtful_terms: dict[str, FoundLoans]


@dataclass(frozen=True)
class ReportData:
    """For the reports. `shocked` has the ECL and the provision, in paise, under each shock."""

    shocked: dict[str, dict[str, int]]
    shown: list[ExcerptPart]


@dataclass(frozen=True, eq=False)
class Digest:
    day: Day
    opening: Opening | None
    given: Judgements
    priced: Mapping[str, tuple[Policy, Policy]]
    _others: dict[object, pl.DataFrame | None] = field(default_factory=dict)

    @cached_property
    def for_summary(self) -> SummaryData:
        day, opening = self.day, self.opening
        named = day.loans["loan_id"].is_in([str(each.loan_id) for each in self.given.adjustments if each.loan_id])
        is_further_back = opening and opening.run is not day.previous
        return SummaryData(
            cube(day),
            notices.observe(day),
            movement.flows(day, opening.run, self._unchanged) if opening else None,
            notices.defaulted_loans_gone(day, opening.run) if opening and is_further_back else Count(),
            [day.excerpt(sorted({0, *named.arg_true()}))],
            found_by_policy(day),
            texts_on_loans(day),
            {name: self._effect(*pair) for name, pair in self.priced.items()},
            [] if day.past.returned is None else [day.past.returned],
            LenderFigures.of(day),
            doubtful_terms.found(day),
        )

    @cached_property
    def for_reports(self) -> ReportData:
        return ReportData(
            sensitivity.shocked_totals(self.day), [self.day.excerpt(sampling.shown(self.day, PRESUMPTIONS))]
        )

    @cached_property
    def _unchanged(self) -> pl.Series | None:
        """Today's provisions under the policy of the opening date, or None if today's tape cannot meet that policy."""
        policy = self.opening.policy if self.opening else None
        found = self._under(policy) if policy else None
        return None if found is None else found["provision"]

    def _effect(self, with_it: Policy, without: Policy) -> Effect | None:
        after, before = self._under(with_it), self._under(without)
        return None if after is None or before is None else Effect.between(after, before)

    def _under(self, policy: Policy) -> pl.DataFrame | None:
        """Today's provisions under another policy and under its norms. None if it refuses some loan."""
        day, key = self.day, _identity(policy)
        if key not in self._others:
            other = day
            if key != _identity(day.policy):
                label = hashlib.sha256(repr(key).encode()).hexdigest()[:8]
                other = Day.evaluate(
                    policy, day.as_of, day.rows, day.tape, day.previous, whole=day.evaluation.whole, label=label
                )
            if other.demand.failures:
                self._others[key] = None
            else:
                found = pl.DataFrame({"provision": other.reported(policy.columns["provision"])})
                self._others[key] = found.with_columns(
                    norms=other.reported(policy.columns["iracp_provision"]) if policy.norms else 0.0
                )
        return self._others[key]

    def steps(self) -> list[Callable[[], object]]:
        """Work that rests on different totals of the book, so that one pass can start it all."""
        day = self.day
        shocks = sensitivity.shocks(day).values()
        others = [partial(self._under, policy) for pair in self.priced.values() for policy in pair]
        return [lambda: day.demand, day.without_overrides, lambda: self._unchanged, *others, *shocks]


def _identity(policy: Policy) -> tuple[str, str]:
    return policy.substance, policy.judgements.model_dump_json()


def cube(day: Day) -> pl.DataFrame:
    loans, evaluation = day.loans, day.evaluation
    others = {"band": BAND, **{name: name for name in PRESUMPTIONS}}
    keys = {name: day.policy.columns[name] for name in _KEYS if name in loans.columns}
    labels = {name: evaluation.column(node) for name, node in others.items()}
    labels |= {"is_advance": day.advances()} if "npa" in keys else {}
    labels |= {PRODUCT_NAME: loans[PRODUCT_NAME]} if PRODUCT_NAME in loans.columns else {}
    codes = aggregates.codes([*map(evaluation.column, keys.values()), *labels.values()], loans.height)
    counts = np.bincount(codes)
    first, is_used = aggregates.first_rows(codes), counts > 0
    principal = day.reported("principal")
    amounts = {name: loans[name] for name in loans.columns if name in _AMOUNTS or name.startswith("ecl_")}
    amounts = {name: each for name, each in amounts.items() if each.dtype.is_float()} | {
        "principal": principal,
        "overdue": day.reported("overdue_principal"),
        "provision_on_principal": loans["provision"].clip(0, principal),
    }
    if "ecl_before_override" in amounts:
        amounts["override_effect"] = loans["ecl"] - loans["ecl_before_override"]
    # Whole paise add up exactly in floats.
    sums = {
        name: np.bincount(codes, np.rint(each.fill_null(0).to_numpy() * 100)) / 100 for name, each in amounts.items()
    }
    found = loans.select(*keys)[first].with_columns(
        loans=counts, **sums, **{name: each.gather(first) for name, each in labels.items()}
    )
    return found.filter(is_used).with_columns(pl.col("band").cast(pl.String), group=group_of(found).filter(is_used))
