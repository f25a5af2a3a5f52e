"""Writes the papers of a run or a close that has been saved."""

from __future__ import annotations

import json
from dataclasses import replace
from pathlib import Path

from ecl_engine.api.compare import MARKER
from ecl_engine.api.run import explain, is_date
from ecl_engine.api.sign import date_of
from ecl_engine.books import papers as of_books
from ecl_engine.books.folder import BOOKS_FILE, Books
from ecl_engine.diagnostics import fault
from ecl_engine.pipeline import papers as of_runs
from ecl_engine.pipeline.options import Location
from ecl_engine.pipeline.writing import BESIDE, unit_of_notes
from ecl_engine.reports.impact_paper import impact_paper, of_a_close
from ecl_engine.reports.loan_memo import loan_memo
from ecl_engine.reports.model import Report, check_unit
from ecl_engine.reports.notes import notes
from ecl_engine.reports.pack import Papers, pack
from ecl_engine.reports.rendering import writers
from ecl_engine.reports.reported import Reported
from ecl_engine.runs.chain import chain_of
from ecl_engine.runs.memory import LOANS
from ecl_engine.runs.run_folder import MANIFEST, RunFolder
from ecl_engine.storage.publishing import published_file


def report(
    run: Location,
    out: Location,
    *,
    books: Location = ".",
    amounts_in: str | None = None,
    lender: str | None = None,
    commentary: Location | None = None,
    loan: str | None = None,
    force: bool = False,
) -> Path:
    """The Audit Committee's pack as `.pdf` or `.html`, or the notes to the accounts as `.docx` or `.xlsx`.

    `run` is a run folder, the date of a close in `books`, or the books for their last close. Of a comparison, it writes
    the paper for the Board. With `loan`, it writes that loan's memo.
    """
    path, folder = Path(out), _folder(run, Path(books))
    write = writers.for_file(path)
    check_unit(amounts_in or "rupees")
    if (own := _run_around(path)) and path.resolve().relative_to(own.path).as_posix() in own.manifest["outputs"]:
        raise fault(
            "exists", "this file belongs to a run, which never changes", str(path), "give another name or folder"
        )
    with published_file(path, force) as draft:
        if (folder / MARKER).is_file() and not (folder / MANIFEST).is_file():
            write(draft, *_of_comparison(folder, amounts_in, lender))
        elif loan is not None:
            papers = _papers(saved := RunFolder.open(folder), amounts_in, lender, None)[0]
            row = saved.table(LOANS).filter(loan_id=loan).collect().to_dicts()
            write(draft, loan_memo(explain(folder, loan, memo=True), row[0] if row else {}, papers), "rupees")
        else:
            papers, earlier = _papers(
                saved := RunFolder.open(folder), amounts_in, lender, Path(commentary) if commentary else None
            )
            papers = of_runs.in_full(papers, saved.table(LOANS), earlier)
            if path.suffix.lower() in (".pdf", ".html"):
                write(draft, pack(papers), papers.now.unit)
            else:
                write(draft, notes(papers, unit := amounts_in or unit_of_notes(papers.now)), unit)
    return path


def _folder(run: Location, books: Path) -> Path:
    if is_date(run):
        opened = Books.open(books)
        return opened.run_of(opened.close_on(date_of(str(run)))).path
    if (Path(run) / BOOKS_FILE).is_file():
        if not (opened := Books.open(Path(run))).log.closes:
            raise fault("no-close", "the books have no close yet", str(run), "make one with `ecl close`")
        return opened.run_of(opened.log.closes[max(opened.log.closes)]).path
    return Path(run)


def _run_around(path: Path) -> RunFolder | None:
    return next(
        (RunFolder.open(each) for each in list(path.resolve().parents)[:1] if (each / MANIFEST).is_file()), None
    )


def _papers(
    run: RunFolder, unit: str | None, lender: str | None, commentary: Path | None
) -> tuple[Papers, list[RunFolder]]:
    now, books = Reported.of(run), of_books.books_of(run)
    earlier = of_books.earlier_than(books, run) if books else chain_of(run).earlier
    summary = {
        **now.summary,
        **(of_books.state_in(books, run) if books else {}),
        **({"lender": lender} if lender else {}),
    }
    unit = unit or (books.file.amounts_in if books else now.unit)
    now = replace(now, summary=summary | {"fingerprint": run.manifest["fingerprint"]}, unit=unit)
    said = (
        of_books.commentary_on(books, now.as_of, commentary, of_books.version_of(books, run))
        if books
        else of_books.read_commentary(commentary)
        if commentary
        else []
    )
    return replace(of_runs.with_summaries(now, earlier), commentary=said), earlier


def _of_comparison(folder: Path, unit: str | None, lender: str | None) -> tuple[Report, str]:
    try:
        is_beside = folder.name == BESIDE and (folder.parent / MANIFEST).is_file()
        close = RunFolder.open(folder.parent) if is_beside else None
        path = close.file(f"{BESIDE}/{MARKER}") if close else folder / MARKER
        summary = json.loads(path.read_bytes()) | ({"lender": lender} if lender else {})
        if close:
            papers = _papers(close, None, None, None)[0]
            summary = of_a_close(summary, papers.now.summary["controls"], papers.status)
        unit = (
            unit
            or summary.get("amounts_in")
            or Reported.of(RunFolder.open(folder / Path(summary["runs"][0]["folder"]).name)).unit
        )
        return impact_paper(summary, unit), unit
    except (ValueError, KeyError, TypeError):
        raise fault("damaged-run", "this file is damaged", str(folder / MARKER), "run the comparison again") from None
