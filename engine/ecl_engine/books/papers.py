"""Lays the books over a close for its papers: who prepared and signed it, what was accepted, and the commentary."""

from __future__ import annotations

import datetime as dt
import hashlib
import re
from pathlib import Path
from typing import Any

from ecl_engine.books.acceptance import with_acceptances
from ecl_engine.books.folder import BOOKS_FILE, Books
from ecl_engine.books.log import Log, Logged
from ecl_engine.books.status import state_of
from ecl_engine.diagnostics import fault
from ecl_engine.formatting import in_a_list, in_words
from ecl_engine.runs.chain import chain_of
from ecl_engine.runs.run_folder import RunFolder
from ecl_engine.storage.protection import CLOSES, SUPERSEDED
from ecl_engine.tables.cells.dates import date_in_name
from ecl_engine.tables.formats.opening import reading

COMMENTARY = "commentary"
_LATER = "This commentary was written or changed after the close was signed."


def books_of(run: RunFolder) -> Books | None:
    home = run.path.resolve()
    root = next((each for each in home.parents if (each / BOOKS_FILE).is_file()), None)
    return Books.open(root) if root and home.parent in (root / CLOSES, root / SUPERSEDED) else None


def _versions(books: Books) -> dict[str | None, Logged]:
    return {each.fingerprint: each for each in (*books.log.set_aside, *books.log.closes.values())}


def version_of(books: Books, run: RunFolder) -> Logged | None:
    return _versions(books).get(run.manifest["fingerprint"])


def state_in(books: Books, run: RunFolder) -> dict[str, Any]:
    """A close that has been replaced is shown as it stood when it was signed."""
    if (close := version_of(books, run)) is None:
        return {"state": "replaced"}
    state = state_of(books, close) | {"prepared_at": close.made["at"]}
    if close is books.log.closes.get(close.as_of):
        return state
    entries = books.log.entries[: books.log.entries.index(close.signed or close.made) + 1]
    controls = with_acceptances(state["controls"], close.as_of, Log.of(books.root, entries).acceptances)
    return state | {"state": "replaced", "controls": controls}


def earlier_than(books: Books, run: RunFolder) -> list[RunFolder]:
    """The latest first. A replaced close has been moved, so the log finds the one that it followed."""
    close = version_of(books, run)
    if close and (before := _versions(books).get(close.follows)) and (path := books.path_of(before)):
        found = RunFolder.open(path)
        return [found, *earlier_than(books, found)]
    return chain_of(run).earlier


def read_commentary(path: Path) -> list[str]:
    """Plain text, as Notepad saves it, or a Word document. A blank line ends a paragraph."""
    with reading(path):
        data = path.read_bytes()
    if data.startswith(b"PK"):
        return _of_word(path)
    try:
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("cp1252", "replace")
    return [each.strip() for each in re.split(r"\n\s*\n", text.replace("\r\n", "\n")) if each.strip()]


def _of_word(path: Path) -> list[str]:
    import docx

    try:
        return [each.text.strip() for each in docx.Document(str(path)).paragraphs if each.text.strip()]
    except Exception:  # python-docx raises errors of many kinds for a file that is not its own.
        raise fault("unreadable", "this is neither plain text nor a Word document", str(path)) from None


def commentary_on(books: Books, date: dt.date, given: Path | None = None, close: Logged | None = None) -> list[str]:
    """`close` is the version to print it in, if not the current one."""
    path, close = given or commentary_file(books, date), close or books.log.closes.get(date)
    said = read_commentary(path) if path else []
    is_later = close and close.signed and close.signed.get(COMMENTARY) != digest_of(said)
    return [*said, _LATER] if said and is_later else said


def commentary_file(books: Books, date: dt.date) -> Path | None:
    """Its name may give the date in any way that a tape's may. Word's own lock file starts with a tilde."""
    found = [
        each
        for each in sorted((books.root / COMMENTARY).glob("[!~]*"))
        if each.suffix.lower() in (".txt", ".docx") and date_in_name(each.stem) == date
    ]
    if found[1:]:
        names = in_a_list(each.name for each in found)
        raise fault("unreadable", f"{names} are both for {in_words(date)}", str(books.root / COMMENTARY), "keep one")
    return next(iter(found), None)


def digest_of(commentary: list[str]) -> str | None:
    return hashlib.sha256("\n\n".join(commentary).encode(errors="replace")).hexdigest() if commentary else None
