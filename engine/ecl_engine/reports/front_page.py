"""The first page of the pack: the figures, why they moved, and what the committee must decide."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence

import polars as pl

from ecl_engine.formatting import counted, in_a_list, in_words
from ecl_engine.reports.causes import names_of_causes
from ecl_engine.reports.controls import with_result
from ecl_engine.reports.footing import rolled, rounded
from ecl_engine.reports.model import LABEL, Block, Chart, Column, Line, Notes, Table, in_sentence, ratio, unit_name
from ecl_engine.reports.reported import Reported, Summary
from ecl_engine.reports.trend import (
    TRANSITION,
    Point,
    booked,
    brought_in,
    charge,
    movement_between,
    name_of_entry,
    on,
    to_reserves,
    written_off,
)
from ecl_engine.results.adjustment_log import APPLIED
from ecl_engine.runs.amounts import add, total
from ecl_engine.runs.profile import GROSS

_MOST_BARS, _MOST_CAUSES = 6, 3
_SLIPPED, _CURED = "Loans that slipped", "Loans that were cured"


def front_page(now: Reported, found: Sequence[Point], cautions: Mapping[dt.date, str]) -> Iterator[Block]:
    """`cautions` has a few words on each earlier date whose figures are not those that were first booked."""
    yield headline(now, found, cautions)
    if (moved := now.quarter) and (steps := _steps(now, moved)):
        yield Notes("Why it moved", [" ".join(_why(now, moved, steps))], "prose")
        yield Chart("waterfall", _bridge(now, moved, steps))
    yield Notes("What the committee must decide", list(decisions(now)), "list")


def headline(now: Reported, found: Sequence[Point], cautions: Mapping[dt.date, str]) -> Table:
    by_date, unit = {each.date: each for each in found}, now.unit
    before = by_date.get(now.months_ago(3)) or next(
        (each for each in reversed(found[:-1]) if each.date != now.months_ago(12)), None
    )
    shown = [found[-1], before, by_date.get(now.months_ago(12))]
    is_quarterly = before is None or before.date == now.months_ago(3)

    def period(point: Point) -> Summary | None:
        earlier = [each.date for each in found if each.date < point.date] or [point.date]
        start = now.months_ago(3 + 12 * (now.as_of.year - point.date.year) + now.as_of.month - point.date.month)
        return movement_between(now, start if is_quarterly else earlier[-1], point.date) or (
            None if point is not found[-1] or (is_quarterly and now.months_ago(3) in by_date) else now.quarter
        )

    moves = [each and period(each) for each in shown]
    span = "for the quarter" if moves[0] and moves[0]["from"] == str(now.months_ago(3)) else "since the close before"

    def line(label: str, name: str, is_rate: bool = False) -> Line:
        return Line((label, *(each and getattr(each, name) for each in shown)), style="rate" if is_rate else None)

    lines = [
        line("Gross amount", "gross"),
        Line(line("Provision", "provision").cells, "total"),
        Line(
            ("Provision to gross amount", *(each and ratio(each.provision, each.gross) for each in shown)), style="rate"
        ),
        Line((f"Charge {span}, or (release)", *(each and charge(each, unit) for each in moves)), "total"),
        Line((TRANSITION, *((each and to_reserves(each, unit)) or None for each in moves))),
        line("Gross NPA", "gross_npa"),
        line("Gross NPA to gross advances", "gross_ratio", True),
        line("Net NPA", "net_npa"),
        line("Net NPA to net advances", "net_ratio", True),
        Line(
            ("Provision coverage of NPAs", *(each and ratio(each.held_on_npas, each.gross_npa) for each in shown)),
            style="rate",
        ),
    ]
    titles = ("This close", "Last quarter" if is_quarterly else "Last close", "Last year")
    columns = (
        Column(f"{title}\n{on(each.date)}" if each else title) for title, each in zip(titles, shown, strict=True)
    )
    note = f"Amounts are in {unit_name(unit)}. NPAs are on principal. "
    note += "The charge is the rise in the provision plus write-offs." if any(moves) else "No charge is known."
    note += " A blank figure is not known." * (None in shown or None in moves)
    note += "".join(f" {cautions[each.date]}" for each in shown[1:] if each and each.date in cautions)
    kept = [each for each in lines if any(cell is not None for cell in each.cells[1:])]
    return Table("The figures", (LABEL, *columns), kept, note)


def _steps(now: Reported, moved: Summary) -> dict[str, float]:
    """The largest first. Write-offs use the provision up, so they come last."""
    names, found = names_of_causes(now.policy.is_prudential, "assessed" in now.summary), dict[str, float]()
    for cause in moved.get("causes", ()):
        for each in cause.get("rules", [cause]):
            name = (_SLIPPED if each["is_worse"] else _CURED) if "is_worse" in each else names[each["name"]]
            found[name] = add(found.get(name, 0), each["amount"])
    ordered = sorted(found, key=lambda name: (name == names["write_offs"], -abs(found[name])))
    amounts = rolled(
        rounded(moved["opening"], now.unit),
        [found[each] for each in ordered if each != names["write_offs"]],
        add(rounded(moved["closing"], now.unit), rounded(written_off(moved), now.unit)),
        now.unit,
    )
    amounts += [-rounded(written_off(moved), now.unit)] * (names["write_offs"] in found)
    return {name: amount for name, amount in zip(ordered, amounts, strict=True) if amount}


def _bridge(now: Reported, moved: Summary, steps: dict[str, float]) -> Table:
    lost = {name: each for name, each in steps.items() if name == names_of_causes(False)["write_offs"]}
    bars = [each for each in steps.items() if each[0] not in lost]
    if bars[_MOST_BARS:]:
        bars[_MOST_BARS - 1 :] = [("Other causes", add(*(amount for _, amount in bars[_MOST_BARS - 1 :])))]
    bars[:0] = (
        [(name_of_entry(moved).partition(",")[0], brought_in(moved, now.unit))] if "opening_entry" in moved else []
    )
    first, last = (
        Line((in_words(moved["from"]), booked(moved)), "total"),
        Line((in_words(now.as_of), moved["closing"]), "total"),
    )
    return Table("", (LABEL, Column("Amount")), [first, *map(Line, (*bars, *lost.items())), last])


def _why(now: Reported, moved: Summary, steps: dict[str, float]) -> Iterator[str]:
    unit, cost, lost = now.unit, charge(moved, now.unit), rounded(written_off(moved), now.unit)
    said = (
        f"Since {in_words(moved['from'])}, {in_sentence(abs(cost), unit)} has been "
        f"{'charged to' if cost >= 0 else 'released to'} profit and loss"
    )
    yield f"{said}, and {in_sentence(lost, unit)} written off." if lost else f"{said}."
    if reserves := to_reserves(moved, unit):
        way = "taken from" if reserves > 0 else "added to"
        yield f"On the move to ECL, {in_sentence(abs(reserves), unit)} was {way} reserves, and is not in that figure."
    elif step := brought_in(moved, unit):
        way = "a charge" if step > 0 else "a release"
        yield f"That includes {way} of {in_sentence(abs(step), unit)} to bring the opening balance to this policy."
    causes = [(name, each) for name, each in steps.items() if name != names_of_causes(False)["write_offs"]]
    for verb, sign in (("raised", 1), ("lowered", -1)):
        if own := [
            f"{name if name[1].isupper() else name[0].lower() + name[1:]} ({in_sentence(abs(each), unit)})"
            for name, each in causes
            if each * sign > 0
        ]:
            yield f"The provision was {verb} {'mainly ' * (len(own) > _MOST_CAUSES)}by {in_a_list(own[:_MOST_CAUSES])}."
    if estimates := rounded(add(*(each["change_of_estimate"] for each in moved["causes"])), unit):
        yield (
            f"A change of estimate {'added' if estimates > 0 else 'released'} "
            f"{in_sentence(abs(estimates), unit)} of this."
        )
    if recovered := rounded(moved["recoveries"], unit):
        yield f"Another {in_sentence(recovered, unit)} was recovered from loans written off earlier."


def decisions(now: Reported) -> Iterator[str]:
    summary, unit = now.summary, now.unit
    yield f"Whether to recommend to the Board the provision of {in_sentence(summary['provision'], unit)}."
    if found := with_result(summary, "open"):
        yield (
            f"{counted(len(found), 'control')} {'is' if len(found) == 1 else 'are'} open, so the figures may be "
            "wrong. Each must be mended or accepted."
        )
    if "not been approved" in summary.get("approval", ""):
        yield "Whether to put the policy to the Board, which has not approved this version."
    if "past_default_presumption" in now.cube.columns and "stage" in now.cube.columns:
        loans = now.cube.filter("past_default_presumption", pl.col("stage") < 3)
        if count := int(loans["loans"].sum()):
            amount = in_sentence(total(loans[GROSS]), unit)
            yield (
                f"Whether to approve that {counted(count, 'account')} of {amount}, though long overdue, need not be "
                "treated as impaired."
            )
    if live := [each for each in summary["adjustments"] if each["status"] == APPLIED]:
        effect = add(*(each["effect"] or 0 for each in live))
        kinds = (
            counted(count, noun)
            for noun, is_override in (("overlay", False), ("override", True))
            if (count := sum(bool(each["stage"]) == is_override for each in live))
        )
        ending = sum(each["expires_on"] < str(now.months_ago(-3)) for each in live)
        said = f"Whether to confirm {in_a_list(kinds)}, with an effect of {in_sentence(effect, unit)}."
        yield said + f" Before the next quarter ends, {ending} of those will expire." * bool(ending)
    if summary["reserve_transfer"]:
        yield (
            f"To note that {in_sentence(summary['reserve_transfer'], unit)} must go from profit after tax to the "
            "Impairment Reserve."
        )
    if restated := summary.get("restatement"):
        yield f"To note that this close was restated: {restated['reason']}"
    if accepted := with_result(summary, "accepted"):
        yield (
            f"To note {counted(len(accepted), 'control')} that {'was' if len(accepted) == 1 else 'were'} accepted "
            "and not mended."
        )
