"""A policy that is being changed, and what the change does. The engine reads it as if it were saved."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import ecl_engine
from ecl_engine.api.seal import without_approval
from ecl_engine.books.proposal import under_versions
from ecl_engine.diagnostics import Diagnostic, EclError, Place, fault
from ecl_engine.formatting import in_words
from ecl_engine.pipeline.planning import with_settings
from ecl_engine.pipeline.reuse import LastRun
from ecl_engine.policy import approval, library
from ecl_engine.policy.formats.policy_file import PolicyFile
from ecl_engine.policy.rulebook import Rulebook
from ecl_engine.reports.model import Column, Line, Table
from ecl_engine.web.folder import Folder
from ecl_engine.web.work.books import opened
from ecl_engine.web.work.run_request import RunRequest
from ecl_engine.wording.names import words
from ecl_engine.yaml_files.reading import is_file, read, read_text, within

NO_CASES = "format: 1\ncases: []\n"
_last_effect = LastRun()


@dataclass(frozen=True)
class Draft:
    """`name` is a file of the folder, or a bundled id. `seen` has that file and its cases as they were opened.

    `against` names a policy in the same way, if the user has chosen the baseline.
    """

    name: str
    path: Path
    text: str
    cases: str
    seen: tuple[str, str | None]
    opened: tuple[str, str]
    is_sealed: bool = False
    against: str | None = None

    @property
    def is_bundled(self) -> bool:
        return self.path.is_absolute()

    @property
    def is_changed(self) -> bool:
        return (self.text, self.cases) != self.opened

    @property
    def stand_in(self) -> Path:
        """Beside the file, so that it finds the same parts."""
        return self.path.with_name(f"{self.path.stem} (draft).yaml")


@dataclass(frozen=True)
class PlaceInBooks:
    """Of a version of the books' own policy. `settings` take the place of its figures at each close."""

    closes: list[dt.date]
    next_start: dt.date | None
    settings: list[str]
    amounts_in: str
    awaits_approval: bool


def of_books(folder: Folder) -> str:
    """The name of the highest version of the books' policy, approved or not."""
    spec = with_settings(opened(folder).file.policy)[0]
    path, file = version = library.versions(spec, Path(), Place())[-1]
    if library.is_bundled(path):
        return str(file.id)
    every = reversed(library.all_versions(version))
    return max(every, key=lambda each: list(map(int, re.findall(r"\d+", str(each[1].version)))))[0].as_posix()


def in_books(folder: Folder, draft: Draft) -> PlaceInBooks | None:
    with suppress(EclError):
        books = opened(folder)
        used = Rulebook.approved(with_settings(books.file.policy)[0]).versions
        if draft.path in (path for path, _ in library.all_versions(used[-1])):
            signed = [date for date, each in books.log.closes.items() if each.signed]
            start = signed[-1] + dt.timedelta(1) if signed else None
            is_left_out = not draft.is_sealed and draft.path not in (path for path, _ in used)
            settings = list(map(words, books.file.set or ()))
            return PlaceInBooks(list(books.log.closes), start, settings, books.file.amounts_in, is_left_out)
    return None


def policy_path(folder: Folder, name: str) -> Path:
    if name.partition("@")[0] in library.in_folder(library.BUNDLED) and not name.endswith("ml"):
        return library.versions(name, library.BUNDLED, Place())[-1][0]
    return folder.path(name)


def open_draft(folder: Folder, name: str) -> Draft:
    path, is_sealed = policy_path(folder, name), False
    text = read_text(path)
    cases = read_text(library.cases_of(path)) if is_file(library.cases_of(path)) else None
    with suppress(EclError):
        is_sealed = approval.is_approved((path, read(path, PolicyFile)))
    texts = (without_approval(text) if is_sealed else text, NO_CASES if cases is None else cases)
    return Draft(name, path, *texts, (text, cases), texts, is_sealed)


@contextmanager
def as_if_saved(folder: Folder, draft: Draft) -> Iterator[Path]:
    with within(folder.root, {draft.stand_in: draft.text, library.cases_of(draft.stand_in): draft.cases}):
        yield draft.stand_in


def baseline(folder: Folder, draft: Draft) -> tuple[Path, str]:
    """The one that was chosen, or the latest approved version up to this one, or the one before, or this as saved."""
    if draft.against:
        chosen = read(path := policy_path(folder, draft.against), PolicyFile)
        return path, f"policy {chosen.id}@{chosen.version}"
    own = read(draft.path, PolicyFile)
    found = [(draft.path, own)]
    for path in library.in_folder(draft.path.parent).get(str(own.id), ()):
        with suppress(EclError):
            found.append((path, read(path, PolicyFile)))

    def start(version: library.Version) -> dt.date:
        return version[1].effective_from or dt.date.min

    approved = [each for each in found if approval.is_approved(each) and start(each) <= start(found[0])]
    earlier = [each for each in found if start(each) < start(found[0])]
    path, file = max(approved or earlier, key=start, default=found[0])
    return path, f"{'approved' if approved else 'earlier' if earlier else 'saved'} version {file.version}"


def effect(folder: Folder, draft: Draft, book: RunRequest | dt.date) -> dict[str, Any]:
    """The summary of a comparison with the baseline, on a tape or on a close of the books."""
    with as_if_saved(folder, draft) as path, _last_effect.reused():
        before, label = baseline(folder, draft)
        if isinstance(book, RunRequest):
            summary = ecl_engine.compare(book.source(folder), [before, path], **book.options(folder)).summary
        else:
            books = opened(folder)
            summary = under_versions(books, books.close_on(book), {label: str(before), "draft": str(path)}).summary
    summary["runs"][0]["policy"] = summary["changes"][0]["baseline"] = label
    summary["runs"][1]["policy"] = summary["changes"][0]["policy"] = "this draft"
    return summary


def doubts(folder: Folder, draft: Draft) -> list[Diagnostic]:
    with as_if_saved(folder, draft) as path:
        return ecl_engine.check(path)


def ways(folder: Folder, draft: Draft) -> dict[str, Any]:
    with as_if_saved(folder, draft) as path:
        return ecl_engine.diff(baseline(folder, draft)[0], path, never_softer=True)


def example(way: dict[str, Any]) -> Table:
    names = list(dict.fromkeys(name for row in way["example"] for name in row))
    lines = [Line(tuple(row.get(name) for name in names)) for row in way["example"]]
    title = way["words"] + (" (softer)" if way["softer"] else "")
    note = f"For loan {way['loan_id']}, as of {way['as_of']}."
    return Table(title, tuple(Column(words(name), "text") for name in names), lines, note, has_code=True)


def listing(folder: Folder, names: list[str]) -> list[dict[str, str]]:
    """The folder's policies, then the bundled ones."""
    rows = []
    for name in (*names, *library.in_folder(library.BUNDLED)):
        row = {"name": name, "id": name, "title": "", "from": "", "standing": "Has faults"}
        with suppress(EclError):
            path = policy_path(folder, name)
            file = read(path, PolicyFile)
            if file.kind == "part":
                continue
            row |= {"id": f"{file.id}@{file.version}", "title": str(file.title), "standing": _standing(path, file)}
            row["from"] = in_words(file.effective_from) if file.effective_from else ""
        rows.append(row)
    return rows


def _standing(path: Path, file: PolicyFile) -> str:
    if path.is_absolute():
        return "Bundled"
    if file.approved is None or not approval.is_approved((path, file)):
        return "Not approved"
    return (
        "Changed since its approval" if approval.broken((path, file)) else f"Approved on {in_words(file.approved.date)}"
    )


def check_current(folder: Folder, draft: Draft) -> None:
    """A draft of an older text would undo whatever was changed since."""
    if draft.is_bundled:
        return
    for path, seen in zip((draft.path, library.cases_of(draft.path)), draft.seen, strict=True):
        if folder.text(path) != seen:
            problem = "this file has changed on disk since it was opened here, so the draft cannot be saved"
            raise fault("exists", problem, path.as_posix(), "note your edits, discard them, and make them again")


def check_own(draft: Draft) -> None:
    if draft.is_bundled:
        raise fault("bundled", "a bundled policy cannot be changed", help="save a copy of your own")
