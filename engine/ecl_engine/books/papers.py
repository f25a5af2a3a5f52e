"""Lays the books over a close for its papers: who prepared and signed it, what was accepted, and the commentary."""

from __future__ import annotations

import datetime as dt
import hashlib
import re
from pathlib import Path
from typing import Any

from ecl_engine.books.folder import BOOKS_FILE, Books
from ecl_engine.books.status import state_of
from ecl_engine.diagnostics import fault
from ecl_engine.runs.run_folder import RunFolder
from ecl_engine.storage.protection import CLOSES, SUPERSEDED
from ecl_engine.tables.formats.opening import reading

COMMENTARY = "commentary"
_LATER = "This commentary was written or changed after the close was signed."


def books_of(run: RunFolder) -> Books | None:
    home = run.path.resolve()
    root = next((each for each in home.parents if (each / BOOKS_FILE).is_file()), None)
    return Books.open(root) if root and home.parent in (root / CLOSES, root / SUPERSEDED) else None


def state_in(books: Books, run: RunFolder) -> dict[str, Any]:
    """A close that is not the log's own version of its date has been replaced."""
    close = books.log.closes.get(dt.date.fromisoformat(run.manifest["as_of"]))
    if close is None or close.fingerprint != run.manifest["fingerprint"]:
        return {"state": "replaced"}
    return state_of(books, close) | {"prepared_at": close.made["at"]}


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


def commentary_on(books: Books, date: dt.date, given: Path | None = None) -> list[str]:
    files = (books.root / COMMENTARY / f"{date}{suffix}" for suffix in (".txt", ".docx"))
    path = given or next((each for each in files if each.is_file()), None)
    said, close = read_commentary(path) if path else [], books.log.closes.get(date)
    is_later = close and close.signed and close.signed.get(COMMENTARY) != digest_of(said)
    return [*said, _LATER] if said and is_later else said


def digest_of(commentary: list[str]) -> str | None:
    return hashlib.sha256("\n\n".join(commentary).encode(errors="replace")).hexdigest() if commentary else None
