"""One loan's memo, to print."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ecl_engine.formatting import rupees
from ecl_engine.reports.model import Notes, Report, Section
from ecl_engine.reports.pack import Papers


def loan_memo(memo: str, loan: Mapping[str, Any], papers: Papers) -> Report:
    """Its first paragraph names the loan and the policy. In the others, indented lines are steps of the first."""
    head, *paragraphs = memo.split("\n\n")
    title, _, policy = head.rpartition("\n")
    blocks = []
    for first, *steps in (each.split("\n") for each in paragraphs):
        blocks += [
            Notes("", [first], "prose"),
            *([Notes("", [each.strip() for each in steps], "list")] if steps else []),
        ]
    borrower = f"The borrower is {name}." if (name := loan.get("borrower_name")) else ""
    if lost := loan.get("written_off"):
        blocks.append(Notes("", [f"{rupees(lost)} of it was written off in this period."], "prose"))
    sections = [Section("Stage and provision", blocks)]
    return Report(title, policy, borrower, [], [], [], sections, owner=papers.lender, status=papers.status)
