"""The folder of the books: where each close is, and how new ones are put in place.

A close is written under `.work`, then logged, then moved. Whoever next opens the books finishes what a kill cut short.
"""

from __future__ import annotations

import datetime as dt
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from ecl_engine.accounts.periods import last_year_end
from ecl_engine.books.log import Log, Logged
from ecl_engine.diagnostics import EclError, fault
from ecl_engine.formatting import in_a_list
from ecl_engine.policy.formats.books_file import BooksFile, day_and_month
from ecl_engine.runs.chain import fingerprint_in
from ecl_engine.runs.run_folder import MANIFEST, RunFolder, written_by_run
from ecl_engine.storage.claims import delete
from ecl_engine.storage.protection import CLOSES, LOG, SUPERSEDED
from ecl_engine.storage.publishing import cannot_write, keep_users_files, move
from ecl_engine.yaml_files.reading import read

BOOKS_FILE, INPUTS, _WORK = "books.yaml", "inputs", ".work"
_AS_THEY_ARE = b"\n# A changed line end would change a hash.\n* -text\n"


@dataclass(frozen=True, eq=False)
class Books:
    root: Path
    log: Log

    @classmethod
    def open(cls, root: Path) -> Books:
        """To read. It needs no right to write."""
        _check_is_books(root)
        return cls(root, Log.read(root))

    @classmethod
    @contextmanager
    def locked(cls, root: Path) -> Iterator[Books]:
        """To write, which one person may do at a time."""
        _check_is_books(root)
        try:
            with FileLock(root / ".lock", timeout=0):
                books = cls.open(root)
                books.settle()
                try:
                    yield books
                except BaseException:
                    with suppress(OSError, EclError):
                        cls.open(root).settle()
                    raise
        except Timeout:
            raise fault(
                "in-use", "someone else is working in these books", str(root), "try again when they have finished"
            ) from None
        except OSError as error:
            raise cannot_write(root, error) from None

    @cached_property
    def file(self) -> BooksFile:
        return read(self.root / BOOKS_FILE, BooksFile)

    @property
    def year_ends(self) -> str:
        return str(self.file.year_ends or "31 March")

    def year_end_before(self, date: dt.date) -> dt.date:
        return last_year_end(date, *day_and_month(self.year_ends))

    def close_on(self, date: dt.date) -> Logged:
        if date not in self.log.closes:
            dates = in_a_list(map(str, self.log.closes))
            raise fault(
                "no-close", f"there is no close of {date}", str(self.root), f"the closes are {dates}" if dates else ""
            )
        return self.log.closes[date]

    def home(self, date: dt.date) -> Path:
        return self.root / CLOSES / str(date)

    def workplace(self, name: object = "") -> Path:
        return self.root / _WORK / str(name)

    def path_of(self, close: Logged) -> Path | None:
        places = (
            self.home(close.as_of),
            self.workplace(close.as_of),
            *sorted((self.root / SUPERSEDED).glob(f"{close.as_of}*")),
        )
        return next((each for each in places if fingerprint_in(each) == close.fingerprint), None)

    def run_of(self, close: Logged) -> RunFolder:
        if (path := self.path_of(close)) is None:
            problem = "is not the close that the log records" if self.home(close.as_of).exists() else "is missing"
            raise fault("damaged-run", f"this {problem}", str(self.home(close.as_of)), "restore it from a backup")
        return RunFolder.open(path)

    def strangers(self) -> list[Path]:
        """Runs among the closes that the log knows nothing of."""
        known = {str(each.as_of) for each in (*self.log.closes.values(), *self.log.set_aside)}
        found = sorted((self.root / CLOSES).glob(f"????-??-??/{MANIFEST}"))
        return [each.parent for each in found if each.parent.name not in known]

    def commit(self, action: str, by: str, **details: Any) -> None:
        now = int(time.time())
        for file in (each for each in self.workplace().rglob("*") if each.is_file()):
            with file.open("rb+") as opened:
                os.fsync(opened.fileno())
            os.utime(file, (now, now))  # So a file with another time has been touched since.
        with (self.root / ".gitattributes").open("a+b") as attributes:
            attributes.seek(0)
            if _AS_THEY_ARE.strip() not in attributes.read().replace(b"\r", b""):
                attributes.write(_AS_THEY_ARE)
        self.log.append(action, by, **details)
        self.settle()

    def settle(self) -> None:
        """Puts each folder where the log says that it belongs, and clears away what was never logged."""
        try:
            for close in self.log.set_aside:
                if fingerprint_in(self.home(close.as_of)) == close.fingerprint and close.as_of not in self.log.closes:
                    self._supersede(close.as_of)
            for date, close in self.log.closes.items():
                if fingerprint_in(self.workplace(date)) == close.fingerprint:
                    self._make_room(date)
                    move(self.workplace(date), self.home(date))
        except OSError as error:
            message = f"the {LOG} has the change, but a folder cannot be moved into place: {error.strerror or error}"
            hint = "close its files in Excel, and check that there is room. The next command will finish the move"
            raise fault("cannot-write", message, str(self.root / CLOSES), hint) from None
        delete(self.workplace())

    def _make_room(self, date: dt.date) -> None:
        """Only a draft is deleted, and what the user put in it stays."""
        home = self.home(date)
        home.parent.mkdir(exist_ok=True)
        if not home.exists():
            return
        made = {each["fingerprint"] for entry in self.log.entries for each in entry.get("closes", ())}
        if fingerprint_in(home) in made - {each.fingerprint for each in self.log.set_aside}:
            ours, new = written_by_run(home), self.workplace(date)
            # Among the kept inputs, a stray file would be read when the close is run again.
            keep_users_files(home / INPUTS, new / f"{INPUTS} (kept)", ours)
            keep_users_files(home, new, ours | set((home / INPUTS).rglob("*")))
            delete(self.workplace(f"{date} replaced"))
            move(home, self.workplace(f"{date} replaced"))
        else:
            self._supersede(date)

    def _supersede(self, date: dt.date) -> None:
        (self.root / SUPERSEDED).mkdir(exist_ok=True)
        names = (self.root / SUPERSEDED / f"{date}.{number}" for number in count(1))
        move(self.home(date), next(each for each in names if not each.exists()))


def _check_is_books(root: Path) -> None:
    if not (root / BOOKS_FILE).is_file():
        hint = "give the folder with `--books`, or start one with `ecl init`"
        raise fault("no-books", f"there is no {BOOKS_FILE} here", str(root.resolve()), hint)
