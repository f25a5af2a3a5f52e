"""A run's controls, as tables."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from ecl_engine.formatting import counted, in_a_list, in_words, rupees
from ecl_engine.reports.for_directors import plain
from ecl_engine.reports.model import Block, Column, Line, Notes, Table

Summary = Mapping[str, Any]
_MOST_NAMED = 2
_RESULTS = {"open": "Open", "accepted": "Accepted", "passed": "Passed", "not_tested": "Not tested"}


def with_result(summary: Summary, result: str) -> list[Mapping[str, Any]]:
    """A summary from before there were controls has none."""
    return [each for each in summary.get("controls", ()) if each["result"] == result]


def in_a_line(control: Mapping[str, Any]) -> str:
    figures = [] if control["loans"] is None else [counted(control["loans"], "loan")]
    figures += [] if control["amount"] is None else [rupees(abs(control["amount"]))]
    return f"{control['message']} ({', '.join(figures)})" if figures else str(control["message"])


def _said(control: Mapping[str, Any], titles: Mapping[str, str]) -> str:
    return plain(control["message"], titles) or f"This check failed: “{control['title']}”."


def open_controls(summary: Summary, titles: Mapping[str, str]) -> Table | None:
    found = with_result(summary, "open")
    columns = (Column("What was found", "text"), Column("Loans", "count"), Column("Amount"))
    lines = [Line((_said(each, titles), each["loans"], each["amount"])) for each in found]
    note = "The figures may be wrong until each is mended or accepted."
    return Table(f"{counted(len(found), 'control')} open", columns, lines, note) if found else None


def for_committee(summary: Summary, titles: Mapping[str, str]) -> Iterator[Block]:
    found = {result: with_result(summary, result) for result in _RESULTS}
    counts = in_a_list(f"{len(each)} {_RESULTS[result].lower()}" for result, each in found.items() if each)
    yield Notes("", [f"There are {len(summary['controls'])} controls: {counts}."], "prose")
    yield from filter(None, [open_controls(summary, titles)])
    lines = [
        Line(
            (
                _said(each, titles),
                each["loans"],
                each["amount"],
                f"{who['by']}, {in_words(who['at'][:10])}",
                who["reason"],
            )
        )
        for each in found["accepted"]
        for who in [each["accepted"]]
    ]
    columns = (
        Column("What was found", "text"),
        Column("Loans", "count"),
        Column("Amount"),
        Column("Accepted by", "text"),
        Column("Why", "text"),
    )
    if lines:
        yield Table("Accepted", columns, lines)
    reasons: dict[str, list[str]] = {}
    for each in found["not_tested"]:
        reasons.setdefault(plain(each["message"], titles), []).append(plain(each["title"], titles))
    untested = [f"{_briefly(own)}. {why}".strip() for why, own in reasons.items()]
    if untested:
        yield Notes("Not tested", [*untested, "The auditor's workbook names every control."], "list")


def all_controls(summary: Summary, titles: Mapping[str, str]) -> Table:
    def detail(control: Mapping[str, Any]) -> str:
        accepted = control.get("accepted")
        said = (
            ""
            if control["result"] == "passed"
            else in_a_line({**control, "message": plain(control["message"], titles)})
        )
        return said + (f" Accepted by {accepted['by']}: {accepted['reason']}" if accepted else "")

    lines = []
    for kind in dict.fromkeys(each["kind"] for each in summary["controls"]):
        lines.append(Line((kind.capitalize(),), "heading"))
        lines += [
            Line((each["title"], _RESULTS[each["result"]], detail(each)))
            for each in summary["controls"]
            if each["kind"] == kind
        ]
    return Table("Every control", tuple(Column(title, "text") for title in ("Control", "Result", "Detail")), lines)


def _briefly(titles: list[str]) -> str:
    if titles[_MOST_NAMED:]:
        return f"{len(titles)} controls, such as whether {titles[0][0].lower()}{titles[0][1:]}"
    return f"Whether {in_a_list(each[0].lower() + each[1:] for each in titles)}"
