"""A reporting date with all that its close needs: the figures for the book, the movement and the journal."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import polars as pl

from ecl_engine.figures import Rate
from ecl_engine.policy.judgements import Judgements
from ecl_engine.policy.results import ASSET_CLASSES
from ecl_engine.rules.types import Kind, quantity
from ecl_engine.runs import movement, notes, set_aside
from ecl_engine.runs.adjustments import adjustment_log, unapplied
from ecl_engine.runs.amounts import total, totals_by
from ecl_engine.runs.day import Day
from ecl_engine.runs.groups import STAGES, group_of
from ecl_engine.runs.journal import journal
from ecl_engine.runs.memory import Previous
from ecl_engine.runs.notes import Notice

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


@dataclass(frozen=True, eq=False)
class Close:
    """`opening` is the date that the movement runs from. `given` has all the judgements, in force or not."""

    day: Day
    opening: Previous | None
    given: Judgements
    doubts: Sequence[Notice]

    @cached_property
    def book(self) -> pl.DataFrame:
        """The table of loans, with the `group` that each is reported in."""
        return self.day.loans.with_columns(group=group_of(self.day.loans))

    @cached_property
    def journal(self) -> pl.DataFrame:
        return journal(self.day, self.summary)

    @cached_property
    def summary(self) -> dict[str, Any]:
        day, loans, document, norms = self.day, self.book, self.day.policy.document, self.day.policy.norms
        totals = {name: _plain(day, node) for name, node in day.policy.totals.items()}
        adjustments = list(adjustment_log(day, self.given))
        aside = set_aside.figures(day.tape) if day.tape.bad else None
        warnings = [
            *([set_aside.notice(aside)] if aside else []),
            *notes.warnings(day),
            *self.doubts,
            *unapplied(adjustments),
            *self._movement_notes(),
        ]
        weights: dict[Any, str] = dict(document.scenarios.weights) if document.scenarios else {}
        summary: dict[str, Any] = {
            **({"set_aside": aside} if aside else {}),
            "as_of": day.as_of.isoformat(),
            "previous_date": day.previous and day.previous.as_of.isoformat(),
            "policy": str(document.id),
            "version": str(document.version),
            "title": str(document.title),
            "prudential": norms and f"{norms.id}@{norms.version}",
            "loans": loans.height,
            **{key: _sum(loans, name) for key, name in FIGURES.items()},
            **{name: _sum(loans, name) for name in ("overlay", "general_provision", "gross_npa")},
            "override_effect": total(loans["ecl"] - loans["ecl_before_override"])
            if day.policy.judgements.overrides
            else 0.0,
            "npa_loans": int(loans["npa"].sum()) if "npa" in loans.columns else None,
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
        if self.opening:
            unchanged = loans["provision"] if self._unchanged is None else self._unchanged
            summary["movement"] = movement.movement(day, self.opening, unchanged)
        return summary | {
            "by_scenario": {
                s: {"weight": quantity(weights[s])[0], "ecl": total(loans[f"ecl_{s}"])} for s in day.scenarios
            },
            "adjustments": adjustments,
            "totals": totals,
            "columns": day.tape.taken,
            "cautions": [*(str(each) for each in warnings if each.id in _GRAVE), *notes.stand_ins(day)],
            "warnings": list(map(str, warnings)),
            "alerts": list(map(asdict, warnings)),
            "assumptions": notes.assumptions(day),
        }

    @cached_property
    def _unchanged(self) -> pl.Series | None:
        return movement.under_opening_policy(self.day, self.opening) if self.opening else None

    def _movement_notes(self) -> Iterator[Notice]:
        if self.opening and self.opening.as_of != (self.day.previous and self.day.previous.as_of):
            yield from notes.defaulted_loans_gone(self.day, self.opening)
        if self.opening and self._unchanged is None:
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


def _plain(day: Day, name: str) -> Any:
    value = day.total(name)
    if value is not None and day.policy.graph.nodes[name].type.kind is Kind.RATE:
        return Rate(value)
    return value.isoformat() if isinstance(value, dt.date) else value


def _sum(loans: pl.DataFrame, name: str) -> float | None:
    return total(loans[name]) if name in loans.columns else None


def _by(loans: pl.DataFrame, key: str, order: tuple[str, ...], always: tuple[str, ...] = ()) -> dict[str, Any]:
    present = [name for name in FIGURES.values() if name in loans.columns]
    found = {str(row[key]): row for row in totals_by(loans, [key], present) if row[key] is not None}
    nothing = {"loans": 0, **dict.fromkeys(present, 0.0)}
    rows = {label: found.get(label, nothing) for label in order or sorted(found) if label in found or label in always}
    return {
        label: {"loans": row["loans"], **{k: row.get(name) for k, name in FIGURES.items()}}
        for label, row in rows.items()
    }
