"""The method and the figures in force, in words from the policy itself."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import polars as pl

from ecl_engine.formatting import counted, in_words
from ecl_engine.reports.model import LABEL, Block, Column, Line, Notes, Table, ratio
from ecl_engine.reports.policy_paper import provisions_of, table_of
from ecl_engine.reports.reported import Reported
from ecl_engine.reports.trend import on
from ecl_engine.wording.provisions import Item, Provisions
from ecl_engine.wording.summaries import summaries

_MAIN = ("ecl", "staged_ecl", "loss_before_guarantee", "horizon", "pd", "lgd", "ead", "floor", "interest_basis")
_RATES = ("standard_rates", "doubtful_rates")
_LEAST_SUMMARIES = 3  # Any policy may share a definition or two with RBI's, through a part.
_MOST_ROWS = 25
_LONGEST = 450  # A longer definition is for the policy's own paper.


def average(cube: pl.DataFrame, name: str) -> float | None:
    """The PD or the LGD, by exposure."""
    return (
        ratio(float(cube[f"ead_by_{name}"].sum()), float(cube[f"ead_with_{name}"].sum()))
        if f"ead_by_{name}" in cube.columns
        else None
    )


def risk_figures(now: Reported, before: Reported | None) -> Iterator[Table]:
    dates = [each for each in (now, before) if each and each.summary["by_stage"]]
    lines = [
        Line(
            (
                f"Stage {stage}",
                *(average(each.cube.filter(group=stage), name) for name in ("pd", "lgd") for each in dates),
            )
        )
        for stage in ("1", "2", "3")
    ]
    if any(cell is not None for each in lines for cell in each.cells[1:]):
        columns = (Column(f"{name}\n{on(each.as_of)}", "rate") for name in ("PD", "LGD") for each in dates)
        note = (
            "The probability of default (PD) is for each stage's own horizon. It and the loss given default (LGD) "
            "are averages by exposure."
        )
        yield Table("Probability of default, and loss given default", (LABEL, *columns), lines, note)


def _as_table(title: str, heading: str, items: Sequence[Item]) -> Table:
    columns = tuple(Column(each, "text") for each in ("Subject", heading, "Clause"))
    return Table(title, columns, [Line((each.topic, each.text, each.clause)) for each in items])


def _figures(own: Provisions) -> list[Item]:
    """Not those that are left blank, nor a balance of one close."""
    return [each for each in own.figures() if not each.text.startswith("Blank") and each.key != "reserve_held"]


def _in_brief(own: Provisions) -> list[Item]:
    """Empty unless the policy is RBI's text, or builds on it. What the lender has changed is told in full."""
    found = own.summarised("values", own.defining(list(summaries()["values"])))
    return found if sum(not each.topic for each in found) >= _LEAST_SUMMARIES else []


def method(now: Reported, before: Reported | None) -> Iterator[Block]:
    own = provisions_of(now.as_approved, of_a_run=True)
    yield from risk_figures(now, before)
    if rules := list(own.staging()):
        briefly = zip(rules, own.summarised("staging", rules), strict=True)
        yield _as_table("How loans are staged", "Rule", [replace(brief, topic=each.topic) for each, brief in briefly])
    if brief := _in_brief(own):
        yield Notes("How the provision is measured", _said(brief), "list")
    else:
        for title, heading, items in (
            ("How the loss is measured", "What the policy says", own.defining(_MAIN)),
            ("Figures in force", "Figure", _figures(own)),
        ):
            yield from [_as_table(title, heading, items)] * bool(items)
    yield from [Notes("", said, "prose")] if (said := list(_assessed(now))) else []
    grids = list(own.grids())
    yield from (
        table_of(each)
        for each in grids
        if len(each.rows) <= _MOST_ROWS and any("Blank" not in row for row in each.rows)
    )
    notes = [
        f"The table “{each.name}” has {len(each.rows)} rows, and is in the policy's own paper."
        for each in grids
        if len(each.rows) > _MOST_ROWS
    ]
    if notes := [*_source(now), *notes]:
        yield Notes("Where the figures are from", notes, "prose")


def _assessed(now: Reported) -> Iterator[str]:
    if count := now.summary.get("assessed"):
        yield (
            f"The loss on {counted(count, 'loan')} is assessed one by one instead, while in Stage 3. It is what "
            "is owed, less the present value of the receipts that are expected."
        )


def _source(now: Reported) -> Iterator[str]:
    if record := now.policy.document.calibrated:
        yield (
            f"The estimates rest on the lender's own history from {in_words(record.first_date)} to "
            f"{in_words(record.last_date)}."
        )


def accounting_policy(now: Reported) -> Iterator[Block]:
    """A first draft for the annual report. It says what the policy file does, and so cannot fall behind it."""
    own, document = provisions_of(now.as_approved, of_a_run=True), now.policy.document
    lead = (
        f"Loans are provided for under {document.title}, version {document.version}. {now.summary.get('approval', '')}"
    )
    staged = (
        "A loan in Stage 1 has had no significant increase in credit risk, one in Stage 2 has, and one in Stage 3 is "
        "credit-impaired. The worst stage that any of the following rules gives applies, and a loan that meets "
        "none is in Stage 1."
    )
    yield Notes("Basis", [lead.strip(), *([] if now.policy.is_prudential else [staged])], "prose")
    main = own.defining(_MAIN)
    others = [each for each in own.in_brief(for_class=False) if each.key not in _MAIN and len(each.text) <= _LONGEST]
    parts = {
        "Meaning of terms": _said([each for each in own.in_brief(for_class=True) if len(each.text) <= _LONGEST]),
        "Measurement": _said([*main, *others]),
        "Minimum provisions": [each.text for each in own.minimums()],
        "Key figures": _said(_figures(own)),
    }
    if brief := _in_brief(own):
        parts = {"Classification and provisions" if now.policy.is_prudential else "Measurement": _said(brief)}
    for title, items in {"Staging": [each.text for each in own.summarised("staging", own.staging())], **parts}.items():
        if items:
            yield Notes(title, [" ".join(each.split()) for each in items], "list")
    yield from (table_of(each) for each in own.grids() if brief and each.key in _RATES)
    closing = [
        "A write-off reduces the gross amount and the allowance. Any part that had not been provided for is "
        "charged to profit and "
        "loss, and later recoveries are credited to it.",
        *(
            ["Management overlays are approved by a second person, have an expiry date, and are shown apart."]
            if now.summary["overlay"]
            else []
        ),
        *_assessed(now),
        *_source(now),
    ]
    yield Notes("Write-offs and judgement", closing, "prose")


def _said(items: Sequence[Item]) -> list[str]:
    return [
        " ".join(
            [*[f"{each.topic}:"] * bool(each.topic), *(f"{line.removesuffix('.')}." for line in each.text.split("\n"))]
        )
        for each in items
    ]
