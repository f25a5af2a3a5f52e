"""What a run comes to at its last date: the figures for the book, the movement and the journal."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Protocol

import polars as pl

from ecl_engine.accounts.concentration import concentration
from ecl_engine.accounts.journal import journal, opening_entry
from ecl_engine.accounts.movement import movement
from ecl_engine.accounts.periods import summed_from
from ecl_engine.accounts.trial_balance import reconciled
from ecl_engine.controls import notices
from ecl_engine.controls.authorisation import approval_of
from ecl_engine.controls.control import Control
from ecl_engine.controls.notices import Notice
from ecl_engine.controls.review import TermsReview
from ecl_engine.controls.steps import DateStep, step_notices
from ecl_engine.formatting import Rate
from ecl_engine.inputs.tape import Tape
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.policy.compiler.result_columns import ASSET_CLASSES
from ecl_engine.policy.formats.judgements import Judgements
from ecl_engine.results import set_aside
from ecl_engine.results.adjustment_log import adjustment_log, unapplied
from ecl_engine.results.checklist import basis_of, controls_of
from ecl_engine.results.digest import ReportData, SummaryData
from ecl_engine.results.set_aside import SetAside
from ecl_engine.rules.types import Kind, quantity
from ecl_engine.runs.amounts import add, paise, total, totals_by
from ecl_engine.runs.excerpts import Excerpt
from ecl_engine.runs.groups import STAGES
from ecl_engine.runs.memory import Previous

_GRAVE = (
    "rows_set_aside",
    "broken_seal",
    "ledger_differs",
    "not_in_force",
    "book_changed",
)  # To be read with the answer itself.
FIGURES = {
    "exposure": "gross_carrying_amount",
    "ecl": "ecl",
    "provision": "provision",
    "iracp_provision": "iracp_provision",
}
TableFile = pl.LazyFrame | Sequence[Path]  # Its rows, or the pieces that workers have written.


@dataclass(frozen=True)
class Sources:
    """What a run was given: its settings, each file with its role and hash, and how these differ from before."""

    settings: dict[str, Any]
    tape: Callable[[], list[dict[str, str]]]
    others: list[dict[str, str]]
    review: TermsReview
    chain: Control
    trial_balance: Mapping[str, float] | None = None

    @property
    def inputs(self) -> list[dict[str, str]]:
        return [*self.tape(), *self.others]


class Digested(Protocol):
    @property
    def for_summary(self) -> SummaryData: ...
    @property
    def for_reports(self) -> ReportData: ...


@dataclass(frozen=True, eq=False)
class Result:
    """`opening` is the date that the movement runs from. `given` has all the judgements, in force or not.

    `tables` gives the run's large files, by name, and `ready` any that are at hand in a form that is quicker to
    save. Nothing else here grows with the book.
    """

    as_of: dt.date
    policy: Policy
    tape: Tape
    previous: Previous | None
    opening: Previous | None
    given: Judgements
    sources: Sources
    steps: Sequence[DateStep]
    aside: SetAside | None
    digest: Digested
    tables: Callable[[], Mapping[str, pl.LazyFrame]]
    movements: Sequence[Mapping[str, Any]]
    ready: Mapping[str, TableFile] = field(default_factory=dict)

    @cached_property
    def day(self) -> Excerpt:
        """For what is the same for every loan, and for the loans that have an adjustment."""
        return Excerpt.of(self.digest.for_summary.adjusted, self.as_of, self.policy, self.tape, self.previous)

    @cached_property
    def shown(self) -> Excerpt:
        return Excerpt.of(self.digest.for_reports.shown, self.as_of, self.policy, self.tape, self.previous)

    @cached_property
    def cube(self) -> pl.DataFrame:
        """A row for each kind of loan, in one order however the book was split."""
        rows, amounts = self.digest.for_summary.cube, pl.selectors.float()
        keys = rows.select(~amounts).drop("loans").columns
        sums = rows.with_columns(paise(amounts)).group_by(keys).sum().sort(keys).select(rows.columns)
        return sums.with_columns(pl.Series(name, sums[name].to_numpy() / 100) for name in rows.select(amounts).columns)

    def as_previous(self) -> Previous:
        policy = self.policy
        run = Previous(self.as_of, policy.name, self.tables(), self.day.dates, policy.basis, lambda: policy)
        return replace(
            run,
            terms=self.sources.review.terms,
            profile=lambda: self.steps[-1].profile,
            movements=self.movements,
            new_ids=self.tape.renumbered,
        )

    @cached_property
    def journal(self) -> pl.DataFrame:
        return journal(self.day, self.figures, self._closing)

    @cached_property
    def _closing(self) -> dict[str, dict[str, float]]:
        return {
            key: {name: paise / 100 for name, paise in each.items()}
            for key, each in self.digest.for_summary.closing.items()
        }

    @cached_property
    def trial_balance(self) -> list[dict[str, Any]] | None:
        ledger = self.sources.trial_balance
        return None if ledger is None else reconciled(self.day, self.figures, self._closing, self.journal, ledger)

    def _movement(self) -> dict[str, Any]:
        """The sum of the steps since the opening, if they are all known. Migration goes from end to end."""
        flows = self.digest.for_summary.flows
        if not (self.opening and flows):
            return {}
        whole = movement(flows, self.opening, self.policy)
        summed = summed_from(self.opening.as_of, self.movements)
        moved = (
            whole | summed | {"migration": whole["migration"]}
            if summed and summed["opening"] == whole["opening"]
            else whole
        )
        moved |= opening_entry(self.day, moved)
        return {"movement": moved, **({"npa_movement": moved["npa"]} if "npa" in moved else {})}

    @cached_property
    def adjustments(self) -> list[dict[str, Any]]:
        return list(adjustment_log(self.day, self.given))

    @cached_property
    def warnings(self) -> list[Notice]:
        return [
            *([set_aside.notice(self.aside.figures())] if self.aside else []),
            *notices.warnings(self.day, self.digest.for_summary.marks),
            *(each for step in self.steps for each in step_notices(step)),
            *unapplied(self.adjustments),
            *self._movement_notes(),
        ]

    @cached_property
    def controls(self) -> list[Control]:
        return controls_of(self)

    @cached_property
    def figures(self) -> dict[str, Any]:
        """The summary, without what is said of it."""
        day, loans, document, norms = self.day, self.cube, self.policy.document, self.policy.norms
        totals = {name: _plain(day, node) for name, node in day.policy.totals.items()}
        aside = self.aside.figures() if self.aside else None
        weights: dict[Any, str] = dict(document.scenarios.weights) if document.scenarios else {}
        summary: dict[str, Any] = {
            **({"set_aside": aside} if aside else {}),
            "as_of": day.as_of.isoformat(),
            "previous_date": day.previous and day.previous.as_of.isoformat(),
            "policy": str(document.id),
            "version": str(document.version),
            "title": str(document.title),
            "prudential": norms and f"{norms.id}@{norms.version}",
            "loans": int(loans["loans"].sum()),
            **{key: _sum(loans, name) for key, name in FIGURES.items()},
            **{name: _sum(loans, name) for name in ("overlay", "general_provision", "gross_npa")},
            "net_npa": _net_npa(loans),
            "provision_on_undrawn": _sum(loans, "provision_on_undrawn"),
            "override_effect": _sum(loans, "override_effect") or 0.0,
            "npa_loans": int(loans.filter("npa")["loans"].sum()) if "npa" in loans.columns else None,
            "iracp_shortfall": totals.get("iracp_shortfall"),
            "impairment_reserve": totals.get("impairment_reserve", 0.0),
            "reserve_transfer": totals.get("reserve_transfer", 0.0),
            "ledger_difference": day.total("ledger_difference"),
            "by_stage": _by(loans, "group", STAGES, always=STAGES[:3]) if "stage" in loans.columns else {},
        }
        if "sub_stage" in loans.columns:
            summary["by_sub_stage"] = _by(
                loans, "sub_stage", day.policy.graph.nodes[day.policy.columns["sub_stage"]].type.choices
            )
        if "asset_class" in loans.columns:
            summary["by_asset_class"] = _by(loans, "asset_class", ASSET_CLASSES)
        if (theirs := self.digest.for_summary.lender.cube).width:
            amounts = [each.name for each in theirs if each.dtype.is_float()]
            keys = [name for name in theirs.columns if name not in (*amounts, "loans")]
            summary["lender_figures"] = totals_by(theirs, keys, amounts)
        return (
            summary
            | self._movement()
            | {
                "by_scenario": {
                    s: {"weight": quantity(weights[s])[0], "ecl": total(loans[f"ecl_{s}"])} for s in day.scenarios
                },
                "adjustments": self.adjustments,
                "totals": totals,
                "concentration": concentration(self.digest.for_summary.borrowers),
            }
        )

    @cached_property
    def summary(self) -> dict[str, Any]:
        day, marks = self.day, self.digest.for_summary.marks
        warnings, assumptions = self.warnings, notices.assumptions(day.policy, marks)
        assessed = {each.loan_id for each in day.policy.judgements.cash_flows}
        return self.figures | {
            **({} if self.trial_balance is None else {"trial_balance": self.trial_balance}),
            **({"assessed": len(assessed)} if assessed else {}),
            "columns": day.tape.taken,
            "cautions": [*(str(each) for each in warnings if each.id in _GRAVE), *notices.stand_ins(day.policy, marks)],
            "warnings": list(map(str, warnings)),
            "alerts": list(map(asdict, warnings)),
            "assumptions": assumptions,
            "approval": approval_of(self.policy, self.sources.review.authority),
            "controls": [each.as_json() for each in self.controls],
            "basis": basis_of(self, assumptions),
        }

    def _movement_notes(self) -> Iterator[Notice]:
        figures = self.digest.for_summary
        if self.opening and figures.gone_since_opening.loans:
            yield notices.gone_notice(self.opening, figures.gone_since_opening)
        if self.opening and figures.flows and figures.flows.is_policy_change_unknown:
            message = (
                f"Today's tape cannot be run under `{self.opening.policy}` as it was, so remeasurement includes "
                "the change of policy."
            )
            yield Notice("policy_change_unknown", message)
        if self.opening and self.opening.as_of < self.day.dates[0]:
            message = (
                f"This run's history starts on {self.day.dates[0]}, so the movement shows any earlier "
                "write-offs as repayments."
            )
            yield Notice("write_offs_unknown", message)


def _plain(day: Excerpt, name: str) -> Any:
    value = day.total(name)
    if value is not None and day.policy.graph.nodes[name].type.kind is Kind.RATE:
        return Rate(value)
    return value.isoformat() if isinstance(value, dt.date) else value


def _sum(loans: pl.DataFrame, name: str) -> float | None:
    return total(loans[name]) if name in loans.columns else None


def _net_npa(loans: pl.DataFrame) -> float | None:
    """On principal, so only the provision on principal comes off."""
    if "npa" not in loans.columns:
        return None
    return add(total(loans["gross_npa"]), -total(loans.filter("npa")["provision_on_principal"]))


def _by(loans: pl.DataFrame, key: str, order: tuple[str, ...], always: tuple[str, ...] = ()) -> dict[str, Any]:
    present = [name for name in FIGURES.values() if name in loans.columns]
    found = {str(row[key]): row for row in totals_by(loans, [key], present) if row[key] is not None}
    nothing = {"loans": 0, **dict.fromkeys(present, 0.0)}
    rows = {label: found.get(label, nothing) for label in order or sorted(found) if label in found or label in always}
    return {
        label: {"loans": row["loans"], **{k: row.get(name) for k, name in FIGURES.items()}}
        for label, row in rows.items()
    }
