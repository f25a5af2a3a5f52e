"""The headline figures at each of the last closes."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ecl_engine.accounts.periods import summed_from
from ecl_engine.reports.footing import rounded
from ecl_engine.reports.model import LABEL, Block, Chart, Column, Line, Table, ratio
from ecl_engine.reports.reported import Reported, Summary
from ecl_engine.runs.amounts import add

MOST_CLOSES = 13
TRANSITION = "Transition to ECL, taken to reserves"
_IN_A_TABLE = 6


@dataclass(frozen=True)
class Point:
    """`advances` is on principal, as the NPAs are. What is not known of an earlier date is None."""

    date: dt.date
    gross: float
    provision: float
    by_group: dict[str, float]
    gross_npa: float | None
    net_npa: float | None
    advances: float | None = None

    @classmethod
    def of(cls, summary: Summary) -> Point:
        groups = {name: each["exposure"] for name, each in summary["by_stage"].items()}
        advances = summary.get("concentration", {}).get("advances", {}).get("of")
        figures = (summary["exposure"], summary["provision"], groups, summary["gross_npa"], summary.get("net_npa"))
        return cls(dt.date.fromisoformat(summary["as_of"]), *figures, advances)

    @classmethod
    def before(cls, moved: Summary) -> Point:
        groups, npas = moved["gross"]["opening"], moved.get("npa")
        amounts = (npas[key]["opening"] if npas else None for key in ("gross", "net"))
        return cls(dt.date.fromisoformat(moved["from"]), add(*groups.values()), moved["opening"], groups, *amounts)

    @property
    def held_on_npas(self) -> float | None:
        return None if self.gross_npa is None or self.net_npa is None else add(self.gross_npa, -self.net_npa)

    @property
    def gross_ratio(self) -> float | None:
        return ratio(self.gross_npa, self.advances)

    @property
    def net_ratio(self) -> float | None:
        return ratio(self.net_npa, self.advances and self.advances - (self.held_on_npas or 0))


def points(now: Reported, earlier: Sequence[Summary]) -> list[Point]:
    """A run on a history has no earlier folders, but its movements know where each started."""
    moves = (*now.steps, *filter(None, [now.summary.get("movement")]))
    found = {each.date: each for each in (*map(Point.before, moves), *map(Point.of, (*earlier, now.summary)))}
    for each in (each for each in moves if "opening_entry" in each):
        point = found[dt.date.fromisoformat(each["from"])]
        if point.provision != booked(each):  # It was worked out afresh, and only the ledger's total is known.
            found[point.date] = replace(point, provision=booked(each), net_npa=None)
    return [found[date] for date in sorted(found)][-MOST_CLOSES:]


def booked(moved: Summary) -> float:
    """The allowance that the ledger held at the start."""
    return float(moved["opening_entry"]["booked"] if "opening_entry" in moved else moved["opening"])


def brought_in(moved: Summary, unit: str) -> float:
    """From the ledger's allowance to the opening under this policy."""
    return add(rounded(moved["opening"], unit), -rounded(booked(moved), unit))


def to_reserves(moved: Summary, unit: str) -> float:
    """The transition to ECL, which is no part of the charge."""
    at_the_start = brought_in(moved, unit) if moved.get("opening_entry", {}).get("to_reserves") else 0
    return add(at_the_start, rounded(moved.get("to_reserves", 0), unit))


def name_of_entry(moved: Summary) -> str:
    return TRANSITION if moved["opening_entry"]["to_reserves"] else "Opening balance, brought to this policy"


def movement_between(now: Reported, start: dt.date, end: dt.date) -> Summary | None:
    steps = [each for each in now.steps if each["from"] < str(end)]
    is_a_date = end == now.as_of or (len(steps) < len(now.steps) and now.steps[len(steps)]["from"] == str(end))
    own = now.summary.get("movement") if end == now.as_of else None
    return (summed_from(start, steps) if is_a_date else None) or (own if own and own["from"] == str(start) else None)


def written_off(moved: Summary) -> float:
    return -add(*moved["allowance"]["write_offs"].values())


def charge(moved: Summary, unit: str) -> float:
    """From the rounded balances, so that the three foot."""
    closing, opening, lost = (rounded(each, unit) for each in (moved["closing"], booked(moved), written_off(moved)))
    return add(closing, -opening, lost, -to_reserves(moved, unit))


def on(date: dt.date) -> str:
    return f"{date.day} {date:%b %Y}"


def trends(now: Reported, found: Sequence[Point]) -> Iterator[Block]:
    if len(found) < 2:
        return
    dates = [None, *(each.date for each in found)]
    moves = [start and movement_between(now, start, each.date) for start, each in zip(dates, found, strict=False)]
    staged = ("2", "3") if now.summary["by_stage"] else ()
    rows = [
        Line(("Gross amount", *(each.gross for each in found))),
        *(
            Line((f"Share in Stage {n}", *(ratio(each.by_group.get(n), each.gross) for each in found)), style="rate")
            for n in staged
        ),
        Line(("Provision", *(each.provision for each in found)), "total"),
        Line(("Provision to gross amount", *(ratio(each.provision, each.gross) for each in found)), style="rate"),
        Line(("Charge since the close before", *(each and charge(each, now.unit) for each in moves))),
        Line((TRANSITION, *((each and to_reserves(each, now.unit)) or None for each in moves))),
        Line(("Written off", *(each and written_off(each) for each in moves))),
        Line(("Gross NPA", *(each.gross_npa for each in found))),
        Line(("Net NPA", *(each.net_npa for each in found))),
    ]
    rows = [each for each in rows if any(cell is not None for cell in each.cells[1:])]
    for title, names in (
        ("The provision and NPAs", ("Provision", "Gross NPA", "Net NPA")),
        ("Share of the book in Stages 2 and 3", ("Share in Stage 2", "Share in Stage 3")),
    ):
        if chosen := [each for each in rows if each.cells[0] in names]:
            columns = (LABEL, *(Column(each.cells[0], each.style or "money") for each in chosen))
            lines = [
                Line((f"{point.date:%b %y}", *(each.cells[n] for each in chosen))) for n, point in enumerate(found, 1)
            ]
            yield Chart("lines", Table(title, columns, lines))
    last = [replace(each, cells=(each.cells[0], *each.cells[1:][-_IN_A_TABLE:])) for each in rows]
    yield Table("The last closes", (LABEL, *(Column(on(each.date)) for each in found[-_IN_A_TABLE:])), last)
