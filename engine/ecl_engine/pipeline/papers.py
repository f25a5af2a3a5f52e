"""Gathers what the pack and the notes say of the closes before a run."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import polars as pl

from ecl_engine.diagnostics import EclError
from ecl_engine.reports.movers import movers
from ecl_engine.reports.pack import Papers
from ecl_engine.reports.reported import Reported, Summary
from ecl_engine.reports.trend import MOST_CLOSES
from ecl_engine.runs.run_folder import RunFolder


def with_summaries(now: Reported, earlier: Sequence[RunFolder]) -> Papers:
    """`earlier` has the latest first. One that is damaged is left out, and a control or `ecl verify` tells of it."""
    summaries, steps = list[Summary](), list(now.steps)
    for run in earlier[:MOST_CLOSES]:
        with suppress(EclError):
            own, later = run.summary(), summaries[-1] if summaries else now.summary
            summaries.append(own)
            # A policy that ran beside the books has a past of its own, which was never booked.
            if own["policy"] != later["policy"]:
                steps = [*run.as_previous().movements, *(each for each in steps if each["from"] >= own["as_of"])]
    moves = filter(None, (each.get("movement") for each in (now.summary, *summaries)))
    entries = {each["from"]: {"opening_entry": each["opening_entry"]} for each in moves if "opening_entry" in each}
    return Papers(replace(now, steps=[{**each, **entries.get(each["from"], {})} for each in steps]), summaries[::-1])


def in_full(papers: Papers, loans: pl.LazyFrame, earlier: Sequence[RunFolder]) -> Papers:
    now, by_date = papers.now, {each.manifest["as_of"]: each for each in earlier}
    quarter, year = (
        by_date.get(str(now.months_ago(3))) or next(iter(earlier), None),
        by_date.get(str(now.months_ago(12))),
    )
    with suppress(EclError):
        papers = replace(papers, last_year=Reported.of(year) if year else None)
    with suppress(EclError):
        if quarter:
            papers = replace(papers, last_quarter=Reported.of(quarter), movers=movers(loans, quarter.as_previous()))
    return papers
