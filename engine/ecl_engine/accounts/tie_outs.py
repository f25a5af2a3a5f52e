"""Controls that the tables agree with one another. Each side is added up by a different route."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import polars as pl

from ecl_engine.accounts.movement import overall
from ecl_engine.controls.book_moves import FIRST_DATE
from ecl_engine.controls.control import Control
from ecl_engine.formatting import rupees
from ecl_engine.runs.amounts import add
from ecl_engine.wording.names import words

Summary = Mapping[str, Any]
Pair = tuple[str, float, float]
_TITLES = {
    "stages_tie": "Each stage has the same amounts in the movement as in the summary",
    "npas_tie": "The NPAs in their movement are those of the summary, gross and net",
    "transfers_tie": "Transfers add to nil, and each line of the movement has its proper sign",
    "causes_tie": "The causes add up to the change in the provision",
    "opening_ties": "The opening provision is the one that the earlier close reported",
    "write_offs_tie": "The write-offs are the same in both movements and in the journal",
}


def tie_outs(summary: Summary, journal: pl.DataFrame, reported_before: float | None) -> Iterator[Control]:
    """`reported_before` is the provision of the opening run, where that is known apart from its loans."""
    moved = summary.get("movement")
    for name, title in _TITLES.items():
        control = Control(name, "plausibility", title)
        pairs = [] if moved is None else list(_pairs(name, summary, moved, journal, reported_before))
        gaps = {what: add(one, -other) for what, one, other in pairs if add(one, -other)}
        if not pairs:
            yield control.not_tested(FIRST_DATE if moved is None else "This run has no such figures.")
        elif gaps:
            message = " ".join(f"{what} is out by {rupees(abs(gap))}." for what, gap in gaps.items())
            yield control.opened(message, amount=max(map(abs, gaps.values())), items=gaps)
        else:
            yield control


def _pairs(name: str, summary: Summary, moved: Summary, journal: pl.DataFrame, before: float | None) -> Iterator[Pair]:
    tables = {"allowance": "provision", "gross": "exposure"}
    if name == "stages_tie":
        for key, figure in tables.items():
            yield f"The closing {key}", overall(moved[key], "closing"), summary[figure]
            for group, closing in moved[key]["closing"].items():
                steps = (line[group] for each, line in moved[key].items() if each != "closing")
                yield f"The {key} column of {words(group)}", add(*steps), closing
                if summary["by_stage"]:
                    yield f"The {key} of {words(group)}", closing, summary["by_stage"].get(group, {}).get(figure, 0)
    elif name == "npas_tie" and "npa" in moved:
        gross, net = moved["npa"]["gross"], moved["npa"]["net"]
        yield "Gross NPA", gross["closing"], summary["gross_npa"]
        yield "Net NPA", net["closing"], summary["net_npa"]
        reductions = add(gross["upgrades"], gross["recoveries"], gross["write_offs"])
        yield "The movement of gross NPA", add(gross["opening"], gross["additions"], -reductions), gross["closing"]
    elif name == "transfers_tie":
        for line, amounts in moved["gross"].items():
            group = line.removeprefix("transfers_to_")
            wrong = [min(each, 0) for each in amounts.values()] if line in ("opening", "new", "closing") else []
            wrong += [max(each, 0) for each in amounts.values()] if line in ("repaid", "sold", "write_offs") else []
            wrong += [max(each, 0) for key, each in amounts.items() if key != group] if group != line else []
            yield f"The sign of {words(line).lower()}", add(*wrong), 0
        yield from ((f"The total of the transfers of the {key}", overall(moved[key], "transfers"), 0) for key in tables)
    elif name == "causes_tie" and "causes" in moved:
        yield "Their total", add(moved["opening"], *(each["amount"] for each in moved["causes"])), summary["provision"]
    elif name == "opening_ties" and before is not None:
        yield "The opening provision", moved["opening"], before
    elif name == "write_offs_tie":
        lost = overall(moved["allowance"], "write_offs")
        yield "The movement of the gross amount", overall(moved["gross"], "write_offs"), lost
        yield (
            "The journal",
            -float(journal.filter(pl.col("narration").str.starts_with("Loans written off"))["debit"].sum()),
            lost,
        )
