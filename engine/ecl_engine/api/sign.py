"""What people decide: to accept a control, to sign or discard a close, or to adopt estimates. No close changes."""

from __future__ import annotations

import datetime as dt
from contextlib import suppress
from pathlib import Path
from typing import Any

from ecl_engine.books.folder import Books
from ecl_engine.books.log import account_name
from ecl_engine.books.papers import COMMENTARY, commentary_on, digest_of
from ecl_engine.books.status import changed_since_last_run, obstacles_to_signing, state_of
from ecl_engine.controls.control import ACCEPTED, OPEN
from ecl_engine.diagnostics import EclError, fault, listed, suggest
from ecl_engine.pipeline.options import Location, as_date


def accept(
    date: str | dt.date,
    control: str,
    *,
    reason: str,
    until: str | dt.date | None = None,
    books: Location = ".",
    by: str | None = None,
) -> dict[str, Any]:
    """Accepts an open control at that close, and with `until`, at later ones up to that date. Gives the close."""
    with Books.locked(Path(books)) as opened:
        close, last = opened.close_on(date_of(date)), as_date(until, "--until")
        if close.signed:
            raise fault("signed", f"the close of {close.as_of} is signed, so it has no open control", str(books))
        if last and last < close.as_of:
            raise fault("wrong-date", f"{last} is before the close of {close.as_of}", "--until")
        opened.run_of(close).summary()
        controls = {each["id"]: each for each in state_of(opened, close)["controls"]}
        if controls.get(control, {}).get("result") not in (OPEN, ACCEPTED):
            others = [name for name, each in controls.items() if each["result"] == OPEN]
            hint = suggest(control, others, f"the open ones are {listed(others, 'and')}" if others else "none is open")
            raise fault("not-open", f"the close of {close.as_of} has no open control `{control}`", str(books), hint)
        seen = {key: controls[control][key] for key in ("message", "loans", "amount", "items")}
        why = stated(reason, "--reason")
        opened.commit("accept", person(by), as_of=close.as_of, control=control, reason=why, until=last, **seen)
        return state_of(opened, close)


def sign(date: str | dt.date, by: str, *, books: Location = ".") -> dict[str, Any]:
    """Makes the close final. Gives whether it was `signed`, the `obstacles` if not, and the `close`.

    `not_used` names the standing inputs that have been changed since the books were last run.
    """
    with Books.locked(Path(books)) as opened:
        close, who = opened.close_on(date_of(date)), stated(by, "--by")
        obstacles, not_used = list(obstacles_to_signing(opened, close, who)), list[str]()
        with suppress(EclError):  # A half-made edit for the next close must not hold up this one.
            not_used = changed_since_last_run(opened)
        if not obstacles:
            said = {COMMENTARY: digest} if (digest := digest_of(commentary_on(opened, close.as_of))) else {}
            opened.commit(
                "sign", who, as_of=close.as_of, fingerprint=close.fingerprint, provision=close.provision, **said
            )
        state = state_of(opened, opened.close_on(close.as_of))
        return {"signed": not obstacles, "obstacles": obstacles, "not_used": not_used, "close": state}


def discard(date: str | dt.date, *, reason: str, books: Location = ".", by: str | None = None) -> None:
    """Takes the last close out of the books, if it has never been signed. Its folder is kept."""
    with Books.locked(Path(books)) as opened:
        close, last = opened.close_on(date_of(date)), max(opened.log.closes, default=None)
        if opened.log.last_signed(close.as_of):
            raise fault("signed", f"the close of {close.as_of} has been signed, so it can only be restated", str(books))
        if close.as_of != last:
            raise fault("wrong-date", f"the close of {last} follows this one", str(books), "discard that first")
        opened.commit("discard", person(by), as_of=close.as_of, reason=stated(reason, "--reason"))


def adopt(file: Location, *, reason: str, books: Location = ".", by: str | None = None) -> dict[str, Any]:
    """Approves a parameters file, and lists a copy of it in `books.yaml`. Gives the line of the log."""
    from ecl_engine.books import adoption

    with Books.locked(Path(books)) as opened:
        return adoption.adopt(opened, Path(file), person(by), stated(reason, "--reason"))


def date_of(given: str | dt.date) -> dt.date:
    date = as_date(str(given), "DATE")
    assert date is not None
    return date


def stated(text: str, option: str) -> str:
    if not str(text or "").strip():
        raise fault("bad-option", "this cannot be blank", option)
    return " ".join(str(text).split())


def person(by: str | None) -> str:
    return account_name() if by is None else stated(by, "--by")
