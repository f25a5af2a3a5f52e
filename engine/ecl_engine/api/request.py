"""What `run` and `compare` share: their options, and the way from those to closed books."""

from __future__ import annotations

import datetime as dt
import hashlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache, partial
from os import PathLike
from pathlib import Path
from typing import Any, TypedDict

from ecl_engine.diagnostics import EclError, fault, suggest
from ecl_engine.policy.library import BUNDLED
from ecl_engine.policy.reading import unsaved_text
from ecl_engine.policy.rulebook import Rulebook, check_settings
from ecl_engine.policy.settings import Settings
from ecl_engine.runs import replay
from ecl_engine.runs.close import Close
from ecl_engine.runs.comparison import Contrast
from ecl_engine.runs.folder import sha256
from ecl_engine.runs.memory import Previous
from ecl_engine.tape import pieces
from ecl_engine.tape.dates import read_date
from ecl_engine.tape.judgements import read_judgements
from ecl_engine.tape.options import TapeOptions
from ecl_engine.tape.sources import files_of
from ecl_engine.tape.table import Tape, read_tape

_MOST_PARTITIONS = 2000
Location = str | PathLike[str]


class ReadingOptions(TypedDict, total=False):
    """docs/tape.md describes each."""

    map: Mapping[str, str] | None
    mapping: Location | None
    unit: Mapping[str, str] | None
    sheet: str | None
    dates: str | None
    decimal: str | None
    encoding: str | None


class Options(ReadingOptions, total=False):
    """docs/running.md describes each."""

    set: Mapping[str, object] | None
    parameters: Location | Sequence[Location] | None
    skip_bad_rows: bool
    adjustments: Location | None
    cash_flows: Location | None
    partitions: int | None
    cluster: str | None
    scratch: Location | None


@dataclass(frozen=True)
class Job:
    """One policy to run. `opening` is where its movement starts, if not at the date before."""

    policy: str
    values: Mapping[str, str]
    previous: Previous | None = None
    opening: Previous | dt.date | None = None


@dataclass(frozen=True)
class Done:
    close: Close
    settings: dict[str, Any]
    inputs: Callable[[], list[dict[str, str]]]
    contrasted: Callable[[], Contrast]


def as_date(value: object, option: str) -> dt.date | None:
    date = None if value is None else read_date(str(value))
    if value is not None and date is None:
        raise fault("not-a-date", f"`{value}` is not a date", option, "write it like 2027-03-31")
    return date


def check_names(options: Mapping[str, object], allowed: type) -> None:
    for name in options.keys() - allowed.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {name!r}. {suggest(name, allowed.__annotations__)}")


def carry_out(source: Any, jobs: Sequence[Job], as_of: object, options: Options) -> list[Done]:
    check_names(options, Options)
    values = {name: str(value) for name, value in (options.get("set") or {}).items()}
    reading = TapeOptions.of(options, values, source)
    decided = {role: Path(path) for role in ("adjustments", "cash_flows") if (path := options.get(role))}  # type: ignore[arg-type]
    judgements = read_judgements(decided.get("adjustments"), decided.get("cash_flows"), reading)
    books = [Rulebook.open(job.policy, Settings({**values, **job.values}, (), judgements)) for job in jobs]
    books = with_parameters(books, options.get("parameters") or ())
    check_settings({*values}, books)
    for job, book in zip(jobs, books, strict=True):
        check_settings({*job.values}, [book], columns_too=False)
    earlier = [each for job in jobs for each in (job.previous, job.opening) if isinstance(each, Previous)]
    wanted, date = replay.wanted_of_tape(books, earlier=earlier), as_date(as_of, "--as-of")
    plans = [(book, job.previous, job.opening) for job, book in zip(jobs, books, strict=True)]
    parameters = {name for book in books for name in book.settable(columns_too=False)}
    with _route(source, wanted, date, reading, plans, options) as (tape, attempt):
        unread = [name for name in values if name not in tape.constants and name not in parameters]
        tape.warnings.extend(f"`--set {name}` has no effect: the policy does not read that column." for name in unread)
        of_tape = tape_inputs(source)
        closed = replay.close_all(plans, tape, options.get("skip_bad_rows", False), attempt)
        tape.sheet.release()
    shared = [file_input(*each) for each in decided.items()]
    shared += [file_input("mapping", reading.file)] if reading.file else []
    done = []
    for job, book, close in zip(jobs, books, closed.closes, strict=True):
        inputs = [*shared, *(file_input("policy", each) for each in book.files if unsaved_text(each) is None)]
        inputs += [file_input("parameters", each) for each in book.settings.files]
        for role, run in (("previous", job.previous), ("opening", job.opening)):
            if isinstance(run, Previous) and run.fingerprint:
                inputs.append({"role": role, "name": f"{run.policy} as of {run.as_of}", "sha256": run.fingerprint})
        settings = {
            "set": dict(book.settings.values),
            "reading": reading.mapping.model_dump(mode="json", exclude_defaults=True),
        }
        done.append(Done(close, settings, lambda others=inputs: [*of_tape(), *others], closed.contrasted))  # type: ignore[misc]
    return done


@contextmanager
def _route(
    source: Any, wanted: Any, as_of: dt.date | None, reading: TapeOptions, plans: list[replay.Plan], options: Options
) -> Iterator[tuple[Tape, Callable[[Tape], replay.Closed]]]:
    """The tape, and the way to run it: in memory, or in partitions."""
    parts, cluster, within = options.get("partitions"), options.get("cluster"), options.get("scratch")
    if parts is not None and not 1 <= parts <= _MOST_PARTITIONS:
        raise fault("bad-option", f"`{parts}` is not from 1 to {_MOST_PARTITIONS}", "--partitions")
    if parts is None and cluster is None and not pieces.is_large(source):
        yield read_tape(source, wanted[0], wanted[1], as_of, reading), partial(replay.in_memory, plans)
        return
    from ecl_engine.partitions.replay import spread_out

    read = pieces.Pieces(source, wanted[0], wanted[1], as_of, reading)
    with spread_out(plans, read, parts, cluster, Path(within) if within else None) as found:
        yield found


def with_parameters(books: list[Rulebook], given: Location | Sequence[Location]) -> list[Rulebook]:
    """A file goes to each policy that has all its names, and must suit at least one."""
    for path in map(Path, [given] if isinstance(given, str | PathLike) else given):
        faults, taken = [], False
        for position, book in enumerate(books):
            trial = Rulebook(book.versions, replace(book.settings, files=(*book.settings.files, path)))
            try:
                list(trial.policies())
            except EclError as error:
                if any(each.code != "not-in-policy" for each in error.diagnostics):
                    raise
                faults += error.diagnostics
            else:
                books[position], taken = trial, True
        if not taken:
            raise EclError(faults)
    return books


def file_input(role: str, path: Path) -> dict[str, str]:
    name = f"bundled:{path.relative_to(BUNDLED).as_posix()}" if path.is_relative_to(BUNDLED) else path.name
    return {"role": role, "name": name, "sha256": sha256(path)}


def tape_inputs(source: Any) -> Callable[[], list[dict[str, str]]]:
    """A file is hashed now, before it can change. A frame waits until the result is saved, which it may never be."""
    if isinstance(source, str | PathLike):
        return partial(list, [file_input("tape", each) for each in files_of(Path(source))])
    frame = source.copy(deep=False) if hasattr(source, "iloc") else source.clone()

    @cache
    def hashed() -> list[dict[str, str]]:
        text = frame.to_csv(index=False) if hasattr(frame, "iloc") else frame.lazy().collect().write_json()
        return [
            {"role": "tape", "name": "a frame", "sha256": hashlib.sha256(text.encode(errors="replace")).hexdigest()}
        ]

    return hashed
