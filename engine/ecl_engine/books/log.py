"""The log of the books: one line of JSON for each thing done, each with the hash of the line before.

The log is the truth about the books. A close exists once its line does.
"""

from __future__ import annotations

import datetime as dt
import getpass
import hashlib
import json
import os
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ecl_engine.diagnostics import EclError, Place, fault
from ecl_engine.storage.protection import LOG
from ecl_engine.storage.publishing import published_file

FORMAT = 1
HEAD = ".log-head"
Entry = dict[str, Any]
_RESTORE = "restore it from a backup. The log is never edited by hand"


@dataclass(frozen=True)
class Logged:
    """One version of a close. `follows` is the fingerprint of the close before it."""

    as_of: dt.date
    fingerprint: str
    provision: float
    follows: str | None
    made: Entry
    signed: Entry | None = None

    @property
    def state(self) -> str:
        return "final" if self.signed else "draft"


@dataclass
class Log:
    """`closes` has the current version of each. `set_aside` has those that were restated or discarded, and are kept."""

    folder: Path
    entries: list[Entry] = field(default_factory=list)
    closes: dict[dt.date, Logged] = field(default_factory=dict)
    set_aside: list[Logged] = field(default_factory=list)
    acceptances: list[Entry] = field(default_factory=list)

    @classmethod
    def read(cls, folder: Path) -> Log:
        # The head is written after the log, so it is read before it.
        log, path, head = cls(folder), folder / LOG, _text(folder / HEAD).strip()
        for number, line in enumerate(filter(str.strip, _text(path).split("\n")), 1):
            log._take(_checked(line, log.head, Place(str(path), cell=f"line {number}")))
        if head and head not in (each["hash"] for each in log.entries):
            raise fault("damaged-log", "the last lines of the log are missing", str(path), _RESTORE)
        return log

    @classmethod
    def of(cls, folder: Path, entries: list[Entry]) -> Log:
        """As it stood after those entries."""
        log = cls(folder)
        for each in entries:
            log._take(each)
        return log

    @property
    def head(self) -> str | None:
        return self.entries[-1]["hash"] if self.entries else None

    def append(self, action: str, by: str, **details: Any) -> None:
        """The file is replaced whole, so that no failure can leave half a line."""
        now = dt.datetime.now().astimezone().isoformat(timespec="seconds")
        entry = {"format": FORMAT, "at": now, "action": action, "by": by, "account": account_name(), **details}
        entry = json.loads(json.dumps(entry | {"previous": self.head}, default=str))
        entry["hash"] = _hash(entry)
        _write(self.folder / LOG, "".join(json.dumps(each) + "\n" for each in (*self.entries, entry)))
        self._take(entry)
        with suppress(EclError):  # An older head is still one of the log's lines.
            _write(self.folder / HEAD, f"{self.head}\n")

    def last_signed(self, date: dt.date) -> Logged | None:
        versions = [*self.set_aside, *self.closes.values()]
        return next((each for each in reversed(versions) if each.as_of == date and each.signed), None)

    def last_run(self) -> Entry | None:
        return next((each for each in reversed(self.entries) if "closes" in each), None)

    @property
    def adoptions(self) -> list[Entry]:
        return [each for each in self.entries if each["action"] == "adopt"]

    def last_standing(self) -> dict[str, str] | None:
        """The standing inputs from which a change is a mend. New estimates are none, since they look only forward."""
        if (last := self.last_run()) is None:
            return None
        since = [each for each in self.entries[self.entries.index(last) :] if each["action"] == "adopt"]
        return dict(last["standing"]) | ({"parameters": since[-1]["parameters"]} if since else {})

    def _take(self, entry: Entry) -> None:
        self.entries.append(entry)
        for each in entry.get("closes", ()):
            date = dt.date.fromisoformat(each["as_of"])
            if date in self.closes and self.closes[date].signed:
                self.set_aside.append(self.closes[date])
            self.closes[date] = Logged(date, each["fingerprint"], each["provision"], each["follows"], entry)
            self.acceptances += each.get("answered", ())
        self.closes = dict(sorted(self.closes.items()))
        if entry["action"] == "accept":
            self.acceptances.append(entry)
        elif entry["action"] == "sign":
            date = dt.date.fromisoformat(entry["as_of"])
            self.closes[date] = replace(self.closes[date], signed=entry)
        elif entry["action"] == "discard":
            self.set_aside.append(self.closes.pop(dt.date.fromisoformat(entry["as_of"])))
            self.acceptances = [each for each in self.acceptances if each["as_of"] != entry["as_of"]]


def account_name() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        return "unknown"


def _text(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8-sig", errors="replace")
    except FileNotFoundError:
        return ""
    except OSError as error:
        raise fault("unreadable", f"cannot be read: {error.strerror}", str(path)) from None


def _write(path: Path, text: str) -> None:
    with published_file(path, force=True) as draft, draft.open("w", encoding="utf-8", newline="\n") as file:
        file.write(text)
        file.flush()
        os.fsync(file.fileno())


def _hash(entry: Entry) -> str:
    content = {key: value for key, value in entry.items() if key != "hash"}
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def _checked(line: str, previous: str | None, place: Place) -> Entry:
    try:
        entry: Entry = json.loads(line)
        is_sound, is_next = entry["hash"] == _hash(entry), entry["previous"] == previous
    except (ValueError, KeyError, TypeError):
        is_sound = is_next = False
    if not is_sound:
        raise fault("damaged-log", "this line has changed since it was written", place, _RESTORE)
    if entry["format"] != FORMAT:
        raise fault("later-format", f"this log is in format {entry['format']}, which needs a later ecl-engine", place)
    if not is_next:
        raise fault("damaged-log", "a line before this one is missing, or out of order", place, _RESTORE)
    return entry
