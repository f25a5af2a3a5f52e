"""Runs a close, and again each one after it, as drafts."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from ecl_engine.accounts.periods import year_to_date
from ecl_engine.books import past, register, restatement
from ecl_engine.books.acceptance import with_acceptances
from ecl_engine.books.adoption import answered
from ecl_engine.books.alterations import alterations
from ecl_engine.books.close_inputs import OF_ONE_CLOSE, CloseInputs
from ecl_engine.books.folder import Books
from ecl_engine.books.log import Entry, Logged
from ecl_engine.books.own_controls import dormant_rows, own_controls
from ecl_engine.books.papers import commentary_on
from ecl_engine.books.past import Position
from ecl_engine.books.standing import Standing, changed
from ecl_engine.comparison.side_by_side import SideBySide
from ecl_engine.controls.control import KINDS
from ecl_engine.diagnostics import EclError, fault
from ecl_engine.pipeline.planning import Job
from ecl_engine.pipeline.run import run_jobs
from ecl_engine.pipeline.sources import with_query_named
from ecl_engine.pipeline.writing import BESIDE, InBooks, write_comparison_reports, write_run
from ecl_engine.policy.formats.judgements import Judgements
from ecl_engine.results.result import Result
from ecl_engine.runs.run_folder import RunFolder
from ecl_engine.storage.files import sha256, write_json


def run_closes(books: Books, first: CloseInputs, today: Standing, by: str, reason: str | None = None) -> None:
    """With a `reason` it is a restatement. Nothing in the books changes unless every close can be run."""
    digests, closes = today.digests(), books.log.closes
    later = [as_kept(books, close, today, digests) for date, close in closes.items() if date > first.as_of]
    earlier = [close for date, close in closes.items() if date < first.as_of]
    runs, altered = list(map(books.run_of, earlier)), list(alterations(books, earlier, thoroughly=False))
    made = []
    for inputs in (first, *later):
        follows = runs[-1].manifest["fingerprint"] if runs else None
        runs.append(run := _run_close(books, inputs, runs, by, reason, altered))
        made.append(
            {
                "as_of": inputs.as_of,
                "fingerprint": run.manifest["fingerprint"],
                "provision": run.summary()["provision"],
                "follows": follows,
                **(
                    {"answered": answers}
                    if (answers := _answered(books, run.summary(), run.manifest["inputs"]))
                    else {}
                ),
            }
        )
    books.commit("restate" if reason else "close", by, reason=reason, closes=made, standing=digests)


def as_kept(
    books: Books, close: Logged, today: Standing, digests: Mapping[str, str], with_tape: bool = True
) -> CloseInputs:
    """A close is run again on its own inputs, except for those that have been changed since the books were last run.

    So a mend reaches it, and the figures that were brought in for a later close do not. A register with a
    row that is dated for this close, and that the close lacks, is a mend too.
    """
    kept, last = CloseInputs.kept_by(books.run_of(close), with_tape=with_tape), books.log.last_standing()
    mended = changed(digests, last) if last else []
    if today.opening and not Path(today.opening).exists():
        mended = [key for key in mended if key != "opening"]
    if register.left_out(today, kept.standing, close.as_of):
        mended.append("adjustments")
    return replace(kept, standing=kept.standing.taking(today, mended))


def _run_close(
    books: Books, inputs: CloseInputs, earlier: Sequence[RunFolder], by: str, reason: str | None, altered: Sequence[str]
) -> RunFolder:
    date, unit, jobs = inputs.as_of, books.file.amounts_in, inputs.jobs()
    draft, home = books.workplace(date), books.home(date)
    if earlier:
        inputs = replace(inputs, standing=replace(inputs.standing, opening=None, opening_date=None))
    kept = inputs.keep_in(draft, books.root)
    if earlier:
        before = Position.after(earlier[-1], books.home(dt.date.fromisoformat(earlier[-1].manifest["as_of"])))
    else:
        before = past.opening_position(books, inputs, kept, draft)

    asked = _following(books, inputs, jobs, before, earlier)
    results, contrasted = run_jobs(inputs.source, asked, date, inputs.options(books.workplace()))
    results = [with_query_named(each, inputs.source) for each in results]
    result = results[0]
    _check_copies(result, draft)

    beside = _write_beside(SideBySide(dict(zip(jobs, results, strict=True)), contrasted), draft, home, books)
    replaced = books.log.last_signed(date) or (books.log.closes.get(date) if reason else None)
    moved = None
    if replaced:
        with suppress(EclError):  # A close that has been damaged can still be restated.
            moved = restatement.restatement(books.run_of(replaced), result, reason or _last_reason(books, date), draft)
    controls = [
        *result.summary["controls"],
        *(each.as_json() for each in own_controls(books, inputs, before, result, replaced, altered)),
        dormant_rows(books, result, earlier).as_json(),
    ]
    controls.sort(key=lambda each: KINDS.index(each["kind"]))
    answers = _answered(books, {"as_of": date, "controls": controls}, result.sources.inputs)
    additions = {
        "lender": str(books.file.lender),
        "prepared_by": by,
        "year_ends": books.year_ends,
        "year_to_date": year_to_date(before.year_to_date, result.summary.get("movement"), books.year_end_before(date)),
        "beside": beside,
        "restatement": moved,
        "controls": with_acceptances(controls, date, [*books.log.acceptances, *answers]),
        "basis": [
            _in_words_of_books(each)
            for each in result.summary["basis"]
            if before.reserve is None or "reserve_held" not in each
        ],
    }
    result.summary.update(additions)
    openings = past.opening_runs(earlier[0].path if earlier else draft)
    write_run(draft, home, result, unit, InBooks([*reversed(earlier), *openings], commentary_on(books, date)))
    return RunFolder.open(draft)


def _answered(books: Books, summary: Mapping[str, Any], inputs: Sequence[Mapping[str, str]]) -> list[Entry]:
    return list(answered(books.log, summary["as_of"], inputs, summary["controls"]))


def _following(
    books: Books, inputs: CloseInputs, jobs: Mapping[str, Job], before: Position, earlier: Sequence[RunFolder]
) -> list[Job]:
    """Each job with its previous run. The lender's own also has the balances that are in its ledger."""
    found = {label: before.previous_for(label, job, job.approved_only) for label, job in jobs.items()}
    if earlier and not all(found.values()):
        again = past.replayed(books, inputs, earlier, jobs)
        found = {label: run or again.get(label) for label, run in found.items()}
    main, *others = (
        past.with_new_memory(books, inputs, earlier, replace(job, previous=run, opening=run and run.as_of))
        for job, run in zip(jobs.values(), found.values(), strict=True)
    )
    balances: dict[str, object] = {"reserve_held": before.reserve}
    if next(iter(found.values())) is not before.booked:
        balances["allowance_held"] = before.provision
    if "reserve_held" not in main.rulebook({}, Judgements()).settable():
        del balances["reserve_held"]
    values = {name: f"{amount:.2f}" for name, amount in balances.items() if amount is not None}
    settings = inputs.standing.settings
    values |= {
        name: settings[name] for name in OF_ONE_CLOSE if settings.get(name) not in (None, before.settings.get(name))
    }
    if inputs.ledger_total is not None:
        values["ledger_total"] = inputs.ledger_total
    return [replace(main, values=values), *others]


def _check_copies(result: Result, draft: Path) -> None:
    """The run read the user's own files, so that its faults name them. They must not have changed meanwhile."""
    copies = {sha256(each) for each in (draft / "inputs").rglob("*") if each.is_file()}
    for each in result.sources.inputs:
        if each["role"] not in ("previous", "opening", "policy") and each["sha256"] not in copies:
            raise fault("unreadable", "was changed while the close was running", each["name"], "run the close again")


def _write_beside(compared: SideBySide, draft: Path, home: Path, books: Books) -> list[dict[str, Any]]:
    if len(compared.runs) == 1:
        return []
    unit, summary = books.file.amounts_in, compared.summary | {"lender": str(books.file.lender)}
    write_comparison_reports(draft, summary | {"status": "Draft: not signed"}, unit, on_paper=True)
    (draft / BESIDE).mkdir()
    write_json(draft / BESIDE / "comparison.json", summary | {"amounts_in": unit})
    found = []
    for run, change in zip(compared.summary["runs"][1:], compared.summary["changes"], strict=True):
        name = f"{BESIDE}/{run['folder']}"
        write_run(draft / name, home / name, compared.runs[run["policy"]], unit)
        figures = {key: run[key] for key in ("policy", "id", "version", "title", "provision")}
        found.append({**figures, "folder": name, "difference": change["difference"], "drivers": change["drivers"]})
    return found


def _last_reason(books: Books, date: dt.date) -> str:
    """For a restated draft that is run once more."""
    entries = (each for each in reversed(books.log.entries) if each["action"] == "restate")
    return next(
        (each["reason"] for each in entries if any(close["as_of"] == str(date) for close in each["closes"])), ""
    )


def _in_words_of_books(text: str) -> str:
    text = text.replace("Give a history, or `--previous`.", "Give a history as `opening` in books.yaml.")
    return text.replace("with `--set reserve_held=AMOUNT`", "as `reserve_held` under `set` in books.yaml")
