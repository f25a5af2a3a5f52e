"""Writes a result, or a comparison, with its reports."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from contextvars import copy_context
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import polars as pl

from ecl_engine.diagnostics import EclError
from ecl_engine.results.result import Result
from ecl_engine.results.saving import large_tables, other_tables, write_documents, write_manifest, write_tables
from ecl_engine.runs.memory import LOANS
from ecl_engine.runs.run_folder import RunFolder

if TYPE_CHECKING:
    from ecl_engine.reports.pack import Papers
    from ecl_engine.reports.reported import Reported

BESIDE = "beside"


@dataclass(frozen=True)
class InBooks:
    """What a close knows beyond a run. `earlier` has the latest first."""

    earlier: Sequence[RunFolder]
    commentary: Sequence[str]


def write_run(draft: Path, home: Path, result: Result, unit: str, close: InBooks | None = None) -> None:
    """`home` is where the draft will go. The manifest vouches for whatever is in the draft already, too."""
    from ecl_engine.pipeline.papers import with_summaries
    from ecl_engine.reports import preparer_log, run_report
    from ecl_engine.reports.rendering import excel, html_page

    draft.mkdir(parents=True, exist_ok=True)
    # Polars writes the large files without holding the interpreter, so the reports are made meanwhile.
    with ThreadPoolExecutor(1) as pool:
        written = [
            pool.submit(copy_context().run, write_tables, draft, each(result)) for each in (large_tables, other_tables)
        ]
        write_documents(draft, result)
        (now := run_report.reported(result, unit)).save(draft)
        papers = with_summaries(now, close.earlier if close else _run_before(result))
        papers = replace(papers, commentary=close.commentary if close else ())
        page, workbook = run_report.page_and_workbook(papers, result)
        html_page.write(draft / "report.html", page, unit)
        excel.write(draft / "report.xlsx", workbook, unit, result)
        (draft / preparer_log.FILE).write_text(preparer_log.preparer_log(result), encoding="utf-8", newline="\n")
    hashes = {name: digest for each in written for name, digest in each.result().items()}
    if close:
        _write_papers(draft, papers, close)
    write_manifest(draft, home, result, hashes)


def _run_before(result: Result) -> list[RunFolder]:
    with suppress(EclError):
        if result.previous and result.previous.folder:
            run = RunFolder.open(result.previous.folder)
            return [run] if run.manifest["fingerprint"] == result.previous.fingerprint else []
    return []


def unit_of_notes(now: Reported) -> str:
    """RBI's tables for banks are in crore."""
    return "crore" if now.policy.is_for_a_bank and not now.policy.is_prudential else now.unit


def _write_papers(draft: Path, papers: Papers, close: InBooks) -> None:
    from ecl_engine.pipeline.papers import in_full
    from ecl_engine.reports.notes import notes
    from ecl_engine.reports.pack import pack
    from ecl_engine.reports.rendering import excel, pdf, word

    papers, unit = in_full(papers, pl.scan_parquet(draft / LOANS, glob=False), close.earlier), unit_of_notes(papers.now)
    pdf.write(draft / "pack.pdf", pack(papers), papers.now.unit)
    word.write(draft / "notes.docx", to_the_accounts := notes(papers, unit), unit)
    excel.write(draft / "notes.xlsx", to_the_accounts, unit)


def write_comparison_reports(draft: Path, summary: Mapping[str, Any], unit: str, on_paper: bool = False) -> None:
    from ecl_engine.reports.impact_paper import impact_paper
    from ecl_engine.reports.rendering import excel, html_page, pdf

    paper = impact_paper(summary, unit)
    html_page.write(draft / "comparison.html", paper, unit)
    excel.write(draft / "comparison.xlsx", replace(paper, front=paper.front[:-1]), unit)
    if on_paper:
        pdf.write(draft / "comparison.pdf", paper, unit)
