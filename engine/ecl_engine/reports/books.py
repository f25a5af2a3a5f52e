"""What a close has beyond a run: the year to date, the policies beside it, and what a restatement moved."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from ecl_engine.formatting import counted, in_a_list
from ecl_engine.reports.controls import with_result
from ecl_engine.reports.model import LABEL, Column, Line, Table, ratio
from ecl_engine.wording.names import words

Summary = Mapping[str, Any]


def beside(summary: Summary) -> Table:
    lines = [Line(("As booked", summary["provision"]), "total")]
    lines += [
        Line((f"{each['title']}, version {each['version']}", each["provision"], each["difference"]))
        for each in summary["beside"]
    ]
    columns = (LABEL, Column("Provision"), Column("Difference"))
    return Table(
        "Under other policies",
        columns,
        lines,
        "These are not booked. The paper on their impact splits each difference by cause.",
    )


def restatement(summary: Summary) -> list[Table]:
    moved = summary["restatement"]
    columns = (LABEL, Column("Before"), Column("Restated"), Column("Change"))
    lines = [Line((words(name), *each.values())) for name, each in moved["figures"].items()]
    totals = Table("What the restatement moved", columns, lines, f"Restated because: {moved['reason']}")
    movers = [Line(tuple(each.values())) for each in moved["largest"]]
    if not movers:
        return [totals]
    note = f"The provision moved on {counted(moved['loans'], 'loan')}."
    return [totals, Table("The loans that moved most", (Column("Loan", "text"), *columns[1:]), movers, note)]


def closes(every: Sequence[Summary]) -> Table:
    lines = [
        Line(
            (
                each["as_of"],
                each["state"].capitalize() + (", restated" if each["restatements"] else ""),
                each["exposure"],
                each["provision"],
                ratio(each["provision"], each["exposure"]),
                *(len(with_result(each, result)) for result in ("open", "accepted")),
                each["prepared_by"],
                each["signed_by"],
            )
        )
        for each in every
    ]
    figures = (Column("Gross amount"), Column("Provision"), Column("Coverage", "rate"))
    controls = (Column("Open", "count"), Column("Accepted", "count"))
    people = (Column("Prepared by", "text"), Column("Signed by", "text"))
    return Table("Close", (LABEL, Column("State", "text"), *figures, *controls, *people), lines)


def deed(entry: Mapping[str, Any]) -> str:
    done = {"close": "closed", "restate": "restated", "sign": "signed", "discard": "discarded", "adopt": "adopted"}
    dates = entry.get("as_of") or entry.get("file") or in_a_list(each["as_of"] for each in entry["closes"])
    what = done.get(entry["action"]) or f"accepted {entry['control']} at"
    until = f", until {entry['until']}" if entry.get("until") else ""
    return f"{what} {dates}{until}" + (f": {entry['reason']}" if entry.get("reason") else "")


def log_lines(entries: Iterable[Mapping[str, Any]]) -> Iterator[str]:
    for entry in entries:
        yield f"{entry['at'][:16].replace('T', ' ')}  {entry['by']} ({entry['account']}) {deed(entry)}"
