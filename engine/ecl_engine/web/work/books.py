"""The books in the folder that is served: their closes, and what people do to them."""

from __future__ import annotations

import datetime as dt
import re
import tempfile
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl

import ecl_engine
from ecl_engine.books.close_inputs import CloseInputs
from ecl_engine.books.folder import Books
from ecl_engine.books.papers import COMMENTARY, commentary_file, read_commentary
from ecl_engine.books.proposal import against_close
from ecl_engine.books.status import changed_since_last_run, state_of
from ecl_engine.controls.steps import months_apart
from ecl_engine.diagnostics import Diagnostic, EclError, fault
from ecl_engine.formatting import in_a_list
from ecl_engine.months import month_end
from ecl_engine.pipeline.planning import with_settings
from ecl_engine.pipeline.writing import BESIDE
from ecl_engine.policy import library
from ecl_engine.reports.books import deed
from ecl_engine.reports.model import Column, Line, Table
from ecl_engine.results.saving import CONTROLS
from ecl_engine.storage.protection import CLOSES, LOG, SUPERSEDED
from ecl_engine.tables.options import mapping_beside
from ecl_engine.web.folder import Folder
from ecl_engine.web.work.run_request import RunRequest
from ecl_engine.web.work.running import new_run_name
from ecl_engine.wording.names import capitalised, in_lower_case, words
from ecl_engine.yaml_files.reading import read_text

_MAPPING, _QUARTER = "mapping.yaml", 3
_INPUTS = {"adjustments": "the register", "mapping": "how tapes are read", "parameters": "the files of figures"}
PAPERS = {"Pack": "pack.pdf", "Notes in Word": "notes.docx", "Notes in Excel": "notes.xlsx", "Board paper": "board.pdf"}


@dataclass
class CloseRequest:
    """A close as the form has it. `restates` is the date of a signed close. One that is run again may keep its tape."""

    tape: str | None = None
    as_of: str = ""
    ledger_total: str = ""
    events: str | None = None
    trial_balance: str | None = None
    skip_bad_rows: bool = False
    restates: str | None = None
    reason: str = ""


def opened(folder: Folder) -> Books:
    """Nothing that the books name may be outside the folder."""
    books = Books.open(Path())
    file = books.file
    named = (file.mapping, file.adjustments, file.cash_flows, file.opening, *file.parameters)
    for name in (*filter(None, named), *(with_settings(each)[0] for each in (file.policy, *file.beside))):
        folder.path(name.replace("\\", "/"))
    for path in (Path(CLOSES), Path(SUPERSEDED), Path(LOG), books.workplace(), *map(books.home, books.log.closes)):
        folder.path(path)
    return books


def timeline(folder: Folder) -> dict[str, Any]:
    """As `status`, with the date that is likely to be closed `next`, if one has been."""
    dates = list(opened(folder).log.closes)
    step = max(1, months_apart(*dates[-2:])) if dates[1:] else _QUARTER
    return ecl_engine.status() | {"next": month_end(dates[-1], step) if dates else None}


def changes(not_used: list[str]) -> str:
    named = in_a_list(_INPUTS.get(each) or f"the {in_lower_case(each)}" for each in not_used)
    return f"Since the last close was run, there are changes to {named}."


def one_close(folder: Folder, date: str) -> dict[str, Any]:
    """Its state, with the `loans_behind` each open control, and whether it `can_be_discarded`."""
    books = opened(folder)
    found = next((each for each in books.log.closes.values() if str(each.as_of) == date), None)
    if found is None:
        raise fault("no-close", "the books have no close of this date", date)
    run, behind = books.run_of(found), {}
    if CONTROLS in run.manifest["outputs"]:
        rows = pl.read_csv(run.file(CONTROLS), infer_schema=False, glob=False)
        behind = {
            name: each.drop("control").rows() for (name,), each in rows.partition_by("control", as_dict=True).items()
        }
    is_last = found.as_of == max(books.log.closes)
    not_used = []
    with suppress(EclError):  # A half-made edit must not hide the close.
        not_used = changed_since_last_run(books)
    return state_of(books, found) | {
        "fingerprint": found.fingerprint,
        "not_used": not_used,
        "commentary": _commentary(books, found.as_of),
        "loans_behind": behind,
        "can_be_discarded": is_last and not books.log.last_signed(found.as_of),
        "amounts_in": books.file.amounts_in,
        "folder": books.home(found.as_of).as_posix(),
    }


def _commentary(books: Books, date: dt.date) -> str:
    return "\n\n".join(read_commentary(path)) if (path := commentary_file(books, date)) else ""


def comment(folder: Folder, date: str, text: str, seen: str) -> None:
    books, as_of = opened(folder), dt.date.fromisoformat(date)
    path = Path(COMMENTARY, found.name if (found := commentary_file(books, as_of)) else f"{date}.txt")
    if path.suffix.lower() != ".txt":
        raise fault("cannot-edit", "the commentary is a Word document", path.as_posix(), "change it in Word")
    if _commentary(books, as_of) != seen:
        raise fault("changed", "the commentary has changed since this page was opened", help="open the page again")
    folder.write(path, text.strip() + "\n", folder.text(path))


def log(folder: Folder) -> Table:
    entries = (
        {**each, "control": f"“{words(each.get('control', ''))}”"} for each in reversed(opened(folder).log.entries)
    )
    lines = [
        Line((each["at"][:16].replace("T", " "), each["by"], each["account"], capitalised(deed(each))))
        for each in entries
    ]
    return Table("", tuple(Column(each, "text") for each in ("When", "Who", "Login", "What")), lines)


def verified(folder: Folder) -> str:
    opened(folder)
    return str(ecl_engine.verify(Path())["note"])


def reading(folder: Folder, tape: str, restates: str | None) -> tuple[RunRequest, list[str]]:
    """What is said of one tape holds for later ones, unless it has a mapping of its own.

    A tape for a restatement gets one, starting from that of its close, so that other closes are read as they were.
    """
    books, own = opened(folder), RunRequest(tape)
    if restates and not folder.text(own.mapping):
        kept = CloseInputs.kept_by(books.run_of(books.close_on(dt.date.fromisoformat(restates))), with_tape=False)
        beside = mapping_beside(kept.tape)
        then = beside if beside.is_file() else kept.standing.mapping
        folder.write(own.mapping, read_text(Path(then)) if then else "format: 1\n", None)
    standing = RunRequest(tape, standing_mapping=str(books.file.mapping or _MAPPING))
    return own if folder.text(own.mapping) else standing, [with_settings(books.file.policy)[0]]


def last_reading(folder: Folder) -> tuple[RunRequest, list[str]] | None:
    """The last close's tape, to say more of how tapes are read."""
    books = opened(folder)
    if not books.log.closes:
        return None
    tape = Path(CloseInputs.kept_by(books.run_of(books.log.closes[max(books.log.closes)])).tape)
    own = RunRequest(tape.relative_to(folder.root).as_posix(), standing_mapping=str(books.file.mapping or _MAPPING))
    return own, [with_settings(books.file.policy)[0]]


def close(folder: Folder, asked: CloseRequest, by: str) -> str:
    """Gives the date of the close."""
    tape, events, ledger = (each and folder.path(each) for each in (asked.tape, asked.events, asked.trial_balance))
    options: dict[str, Any] = {"events": events, "trial_balance": ledger, "skip_bad_rows": asked.skip_bad_rows}
    options |= {"ledger_total": asked.ledger_total.strip() or None, "by": by}
    if asked.restates:
        ecl_engine.restate(asked.restates, tape or None, reason=asked.reason, **options)
        return asked.restates
    if not tape:
        books = opened(folder)
        draft = next((each for each in books.log.closes.values() if str(each.as_of) == asked.as_of), None)
        if draft is None:
            raise fault("bad-option", "drop in the tape, or choose one")
        kept = CloseInputs.kept_by(books.run_of(draft))
        tape, options["skip_bad_rows"] = Path(kept.tape), asked.skip_bad_rows or kept.skip_bad_rows
    return str(ecl_engine.close(tape, asked.as_of.strip() or None, **options)["as_of"])


def _check_seen(folder: Folder, date: str, seen: str) -> None:
    """No one decides on a figure that their page did not show."""
    if opened(folder).close_on(dt.date.fromisoformat(date)).fingerprint != seen:
        raise fault("changed", "this close has been run again since this page was opened", help="open the page again")


def accept(folder: Folder, date: str, seen: str, control: str, reason: str, until: str, by: str) -> None:
    _check_seen(folder, date, seen)
    ecl_engine.accept(date, control, reason=reason, until=until or None, by=by)


def sign(folder: Folder, date: str, seen: str, by: str) -> None:
    _check_seen(folder, date, seen)
    if obstacles := ecl_engine.sign(date, by)["obstacles"]:
        raise EclError(
            Diagnostic("not-signed", re.sub(r"^The control \w+ is", "A control is", each)) for each in obstacles
        )


def discard(folder: Folder, date: str, seen: str, reason: str, by: str) -> None:
    _check_seen(folder, date, seen)
    ecl_engine.discard(date, reason=reason, by=by)


def under_proposal(folder: Folder, date: str, policy: str | None) -> str:
    """Gives the name of a new comparison."""
    if policy not in library.in_folder(library.BUNDLED):
        raise fault("bad-option", "choose the rules")
    books, close = opened(folder), dt.date.fromisoformat(date)
    name = new_run_name(folder, f"{date}-under-{policy}")
    figures = folder.path(f"{name} figures.yaml")
    found = ecl_engine.Comparison(against_close(books, books.close_on(close), str(policy), figures))
    found.save(folder.path(name), amounts_in=books.file.amounts_in)
    return name


def paper(folder: Folder, date: str, title: str) -> bytes:
    """Written afresh, so that it has the acceptances and the signature as they stand."""
    home = opened(folder).home(dt.date.fromisoformat(date))
    with tempfile.TemporaryDirectory(prefix=".", dir=folder.root) as scratch:
        path = Path(scratch, PAPERS[title])
        return ecl_engine.report(home / BESIDE if title == "Board paper" else date, path).read_bytes()
