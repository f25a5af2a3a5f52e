"""One loan's memo, to print."""

from __future__ import annotations

from ecl_engine.reports.model import Notes, Report, Section


def loan_memo(memo: str, lender: str, status: str) -> Report:
    """Its first paragraph names the loan and the policy. In the others, indented lines are steps of the first."""
    head, *paragraphs = memo.split("\n\n")
    title, _, policy = head.rpartition("\n")
    blocks = []
    for first, *steps in (each.split("\n") for each in paragraphs):
        blocks += [
            Notes("", [first], "prose"),
            *([Notes("", [each.strip() for each in steps], "list")] if steps else []),
        ]
    return Report(title, policy, "", [], [], [], [Section("Stage and provision", blocks)], owner=lender, status=status)
