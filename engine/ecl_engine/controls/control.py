"""A control: one check on a run, which passed, was not tested, or is open until someone has looked into it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import polars as pl

from ecl_engine.formatting import in_a_list
from ecl_engine.rules.evaluation.rounding import in_paise
from ecl_engine.rules.evaluation.values import Mask
from ecl_engine.runs.amounts import Count

PASSED, OPEN, NOT_TESTED, ACCEPTED = "passed", "open", "not_tested", "accepted"
KINDS = ("completeness", "continuity", "plausibility", "authority")
MOST_LISTED = 1000
_NAMED, _ACCEPTED_BY_NAME = 3, 100
_NONE = pl.DataFrame(schema={"loan_id": pl.String, "paise": pl.Int64})


@dataclass(frozen=True)
class FoundLoans:
    """How many, their amount, and the largest of them. Those of partitions, or of several dates, merge."""

    count: Count = field(default_factory=Count)
    listing: pl.DataFrame = field(default_factory=_NONE.clone)

    @classmethod
    def of(cls, ids: pl.Series, amounts: pl.Series, rows: Mask = True) -> FoundLoans:
        if rows is False or not len(ids) or (rows is not True and not rows.any()):
            return cls()
        if rows is not True:
            ids, amounts = ids.filter(rows), amounts.filter(rows)
        loans = pl.DataFrame({"loan_id": ids, "paise": in_paise(amounts)})
        return cls(Count(loans.height, int(loans["paise"].sum())), _largest(loans))

    @classmethod
    def over_dates(cls, found: Sequence[FoundLoans]) -> FoundLoans:
        """A loan that is found on several dates counts once, as far as the listings show."""
        listing = pl.concat([cls().listing, *(each.listing for each in found)])
        once = listing.group_by("loan_id").sum()
        loans = sum(each.count.loans for each in found) - (listing.height - once.height)
        return cls(Count(loans, sum(each.count.paise for each in found)), once)

    def largest(self) -> pl.DataFrame:
        return _largest(self.listing)


def _largest(loans: pl.DataFrame) -> pl.DataFrame:
    size = pl.col("paise").abs()
    if loans.height > MOST_LISTED:
        loans = loans.filter(size >= size.top_k(MOST_LISTED).min()).bottom_k(MOST_LISTED, by=[-size, "loan_id"])
    return loans.sort(-size, "loan_id") if loans.height > 1 else loans


@dataclass(frozen=True)
class Control:
    """`title` says what should hold. `items` names what was found, so that an acceptance covers nothing else."""

    id: str
    kind: str
    title: str
    result: str = PASSED
    message: str = ""
    loans: int | None = None
    amount: float | None = None
    items: tuple[str, ...] = ()
    found: FoundLoans | None = None

    def not_tested(self, why: str) -> Control:
        return replace(self, result=NOT_TESTED, message=why)

    def opened(
        self, message: str, loans: int | None = None, amount: float | None = None, items: Iterable[str] = ()
    ) -> Control:
        return replace(self, result=OPEN, message=message, loans=loans, amount=amount, items=tuple(items))

    def opened_by(self, findings: Iterable[str], count: Count | None = None) -> Control:
        """Open if there are any. Each is a sentence."""
        if not (sentences := list(dict.fromkeys(findings))):
            return self
        return self.opened(
            " ".join(sentences), count.loans if count else None, count.amount if count else None, sentences
        )

    def opened_for(self, found: FoundLoans, message: str) -> Control:
        """Open if any loan was found. The largest are named."""
        if not found.count.loans:
            return self
        ids, is_all = found.largest()["loan_id"].head(_NAMED).to_list(), found.count.loans <= _NAMED
        lead = ("The loan is" if len(ids) == 1 else "They are") if is_all else "The largest are"
        opened = self.opened(f"{message} {lead} {in_a_list(ids)}.", found.count.loans, found.count.amount)
        items = found.largest()["loan_id"] if found.count.loans <= _ACCEPTED_BY_NAME else ()
        return replace(opened, found=found, items=tuple(items))

    def as_json(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "result": self.result,
            "message": self.message or f"{self.title}.",
            "loans": self.loans,
            "amount": self.amount,
            "kind": self.kind,
            "title": self.title,
            "items": list(self.items),
        }


def loans_behind(controls: Iterable[Control]) -> pl.DataFrame:
    """The loans behind the open controls."""
    parts = [
        each.found.largest().select(
            pl.lit(each.id).alias("control"), "loan_id", amount=(pl.col("paise") / 100).round(2)
        )
        for each in controls
        if each.found and each.result == OPEN
    ]
    return pl.concat(parts) if parts else pl.DataFrame()
