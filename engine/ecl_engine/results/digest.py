"""What a result needs to know of a day's loans. It is small, and the digests of partitions merge into the book's."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np
import polars as pl

from ecl_engine.accounts import postings, sensitivity
from ecl_engine.accounts.concentration import largest_borrowers
from ecl_engine.accounts.flows import Flows, flows
from ecl_engine.accounts.npa_movement import apportioned
from ecl_engine.accounts.opening import Opening
from ecl_engine.controls import doubtful_terms, notices
from ecl_engine.controls.continuity import Effect
from ecl_engine.controls.control import FoundLoans
from ecl_engine.controls.free_text import texts_on_loans
from ecl_engine.controls.lender_figures import LenderFigures
from ecl_engine.controls.policy_controls import found_by_policy
from ecl_engine.inputs.tape import OFF_TAPE, PRODUCT_NAME
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.policy.formats.judgements import Judgements
from ecl_engine.results import sampling
from ecl_engine.rules.evaluation import aggregates
from ecl_engine.rules.evaluation.rounding import sums_by
from ecl_engine.runs.amounts import Count, labels_as_text
from ecl_engine.runs.day import Day
from ecl_engine.runs.excerpts import ExcerptPart
from ecl_engine.runs.groups import group_of
from ecl_engine.threads import meanwhile

BAND, PRESUMPTIONS = "dpd_bands.band", ("past_default_presumption", "past_sicr_presumption")
_KEYS = ("approach", "stage", "sub_stage", "asset_class", "npa", "product")
_AMOUNTS = ("gross_carrying_amount", "ecl", "overlay", "provision", "general_provision", "iracp_provision", "gross_npa")


@dataclass(frozen=True)
class SummaryData:
    """For the summary. `cube` has the number of `loans` and their amounts, for each kind of loan."""

    cube: pl.DataFrame
    marks: notices.Observations
    flows: Flows | None
    gone_since_opening: Count
    adjusted: list[ExcerptPart]
    found: dict[str, FoundLoans]
    texts: dict[str, dict[str, Count]]
    effects: dict[str, Effect | None]
    returned: list[pl.DataFrame]
    lender: LenderFigures
    doubtful_terms: dict[str, FoundLoans]
    closing: postings.Postings
    borrowers: dict[str, pl.DataFrame]


@dataclass(frozen=True)
class ReportData:
    """For the reports. `shocked` has the ECL and the provision, in paise, under each shock."""

    shocked: dict[str, dict[str, int]]
    shown: list[ExcerptPart]


@dataclass(frozen=True, eq=False)
class Digest:
    """`opening` is that of the whole period. `step` is the date before, if the period has that step."""

    day: Day
    opening: Opening | None
    step: Opening | None
    given: Judgements
    priced: Mapping[str, tuple[Policy, Policy]]
    _others: dict[object, pl.DataFrame | None] = field(default_factory=dict)

    @cached_property
    def for_summary(self) -> SummaryData:
        day, opening = self.day, self.opening
        ids = [str(each.loan_id) for each in self.given.adjustments if each.loan_id]
        named = day.loans["loan_id"].is_in(ids).arg_true() if ids else ()
        is_further_back = opening and opening.run is not day.previous
        cubed = _cube_meanwhile(day)
        rest = (
            notices.observe(day),
            flows(day, opening, self._under) if opening and is_further_back else self.step_flows,
            notices.defaulted_loans_gone(day, opening.run) if opening and is_further_back else Count(),
            [day.excerpt(sorted({0, *named}))],
            found_by_policy(day),
            texts_on_loans(day),
            {name: self._effect(*pair) for name, pair in self.priced.items()},
            [] if day.past.returned is None else [day.past.returned],
            LenderFigures.of(day),
            doubtful_terms.found(day),
            postings.closing(day),
            largest_borrowers(day),
        )
        return SummaryData(cubed(), *rest)

    @cached_property
    def for_reports(self) -> ReportData:
        return ReportData(
            sensitivity.shocked_totals(self.day), [self.day.excerpt(sampling.shown(self.day, PRESUMPTIONS))]
        )

    @cached_property
    def step_flows(self) -> Flows | None:
        """Since the date before."""
        return flows(self.day, self.step, self._under) if self.step else None

    def _effect(self, with_it: Policy, without: Policy) -> Effect | None:
        after, before = (self._under(each) for each in (with_it, without))
        if after is None or before is None:
            return None
        pairs = zip((after, before), (with_it, without), strict=True)
        return Effect.between(
            *(
                loans.select("provision").with_columns(norms=loans["iracp_provision"] if each.norms else 0.0)
                for loans, each in pairs
            )
        )

    def _under(self, policy: Policy) -> pl.DataFrame | None:
        """Today's loans under another policy. None if it refuses some."""
        day, key = self.day, _identity(policy)
        if key not in self._others:
            other = day
            if key != _identity(day.policy):
                label = hashlib.sha256(repr(key).encode()).hexdigest()[:8]
                other = Day.evaluate(
                    policy, day.as_of, day.rows, day.tape, day.previous, whole=day.evaluation.whole, label=label
                )
            self._others[key] = None if other.demand.failures else other.loans
        return self._others[key]

    def steps(self, is_last: bool) -> list[Callable[[], object]]:
        """Work that rests on different totals of the book, so that one pass can start it all."""
        day = self.day
        policies = [policy for each in (self.opening, self.step) if each for policy in each.changes.policies]
        policies += [policy for pair in self.priced.values() for policy in pair]
        shocks = sensitivity.shocks(day).values() if is_last else ()
        return [lambda: day.demand, lambda: day.loans, *(partial(self._under, each) for each in policies), *shocks]


def _identity(policy: Policy) -> tuple[str, str]:
    return policy.substance, policy.judgements.model_dump_json()


def _amounts(day: Day, values: Mapping[str, pl.Series]) -> Iterator[tuple[str, pl.Series]]:
    """One at a time, since each is as long as the book."""
    loans, parts = day.loans, apportioned(day.loans)
    for name, dtype in loans.schema.items():
        if (name in _AMOUNTS or name.startswith("ecl_")) and dtype.is_float():
            yield name, loans[name]
    yield "principal", values["principal"]
    yield "overdue", values["overdue_principal"]
    for name in ("on_principal", "on_undrawn"):
        yield f"provision_{name}", loans.with_columns(part=parts[name] / 100)["part"]
    yield "undrawn", values["undrawn"]
    if "security_value" in day.rows.columns and day.rows["security_value"].dtype.is_float():
        yield "security", (security := day.rows["security_value"].fill_null(0))
        yield "secured", security.clip(0, loans["gross_carrying_amount"])
    for name in (each for each in ("pd", "lgd") if each in loans.columns):
        yield f"ead_by_{name}", loans["ead"] * loans[name]
        yield f"ead_with_{name}", loans["ead"] * loans[name].is_not_null() if loans[name].has_nulls() else loans["ead"]
    if "ecl_before_override" in loans.columns:
        yield "override_effect", loans["ecl"] - loans["ecl_before_override"]


def _cube_meanwhile(day: Day) -> Callable[[], pl.DataFrame]:
    """Only this thread may evaluate, so each value is read here, and another thread adds them up."""
    loans, evaluation = day.loans, day.evaluation
    others = {"band": BAND, **{name: name for name in PRESUMPTIONS}}
    keys = {name: day.policy.columns[name] for name in _KEYS if name in loans.columns}
    labels = {name: evaluation.column(node) for name, node in others.items()}
    labels |= {"is_advance": day.advances()} if "npa" in keys else {}
    labels |= {
        name: loans[name] for name in (PRODUCT_NAME, "sector", "restructured", OFF_TAPE) if name in loans.columns
    }
    labels |= {
        name: day.reported(name)
        for name in ("instrument", "internal_grade")
        if name in day.rows.columns and name in evaluation.graph.nodes
    }
    kinds = {name: evaluation.column(node) for name, node in keys.items()}
    values = {name: day.reported(name) for name in ("principal", "overdue_principal", "undrawn")}
    return meanwhile(partial(_cube, loans, kinds, labels, _amounts(day, values)), loans.height)


def _cube(
    loans: pl.DataFrame,
    keys: Mapping[str, pl.Series],
    labels: Mapping[str, pl.Series],
    amounts: Iterable[tuple[str, pl.Series]],
) -> pl.DataFrame:
    codes = aggregates.codes([*keys.values(), *labels.values()], loans.height)
    counts = np.bincount(codes)
    first = aggregates.first_rows(codes)
    sums = {name: sums_by(codes, each, len(counts)) / 100 for name, each in amounts}
    found = loans.select(*keys)[first].with_columns(
        loans=counts, **sums, **{name: each[first] for name, each in labels.items()}
    )
    if OFF_TAPE in labels:
        found = found.with_columns(loans=pl.col("loans") * ~pl.col(OFF_TAPE))
    return labels_as_text(found).with_columns(pl.col("band").cast(pl.String), group=group_of(found))
