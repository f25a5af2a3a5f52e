"""From a tape to a run: its columns, its bad rows, and the run itself."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from typing import Any

import polars as pl

import ecl_engine
from ecl_engine.books.folder import BOOKS_FILE
from ecl_engine.diagnostics import EclError, fault
from ecl_engine.inputs import large_tapes
from ecl_engine.inputs.tape import KEYS, recognised
from ecl_engine.policy import library
from ecl_engine.policy.formats.policy_file import PolicyFile
from ecl_engine.policy.rulebook import Rulebook
from ecl_engine.reports.model import Column, Line, Table
from ecl_engine.rules.types import Kind
from ecl_engine.runs.plan import Plan, columns_wanted
from ecl_engine.tables.cells.labels import could_mean
from ecl_engine.tables.cells.parsing import CellFormat, read_column
from ecl_engine.tables.cells.tidying import tidy
from ecl_engine.tables.mapping import MappingFile
from ecl_engine.tables.options import TableOptions
from ecl_engine.tables.reader import Reader
from ecl_engine.web.folder import Contents, Folder
from ecl_engine.web.work.run_request import RunRequest
from ecl_engine.yaml_files.editing import Route, value_at, with_value
from ecl_engine.yaml_files.reading import load, read, within

SHOWN = 200
_MOST_LABELS = 60
_USUAL = ("borrower_id", "dpd", "product", "eir", "remaining_months", "security_value", "npa_date", "pd_12m", "lgd")
_UNITS = {Kind.MONEY: ("rupees", "thousand", "lakh", "million", "crore"), Kind.RATE: ("percent", "fraction")}


@dataclass(frozen=True)
class TapeField:
    """A column that a policy reads. `said` is its entry in the mapping, and `labels` has the lender's own, each with
    what it is taken to mean, or None if that is not certain.
    """

    name: str
    about: str
    is_needed: bool
    is_usual: bool
    header: str | None
    samples: list[str]
    said: dict[str, Any]
    units: tuple[str, ...]
    choices: tuple[str, ...]
    labels: dict[str, str | None]


@dataclass(frozen=True)
class Recognition:
    """`fitting` has the mappings of other tapes that would suit this one, if it has none."""

    headers: list[str]
    unused: list[str]
    fields: list[TapeField]
    fitting: list[str]


def policy_choices(folder: Folder, names: list[str]) -> dict[str, str]:
    """What to give as a policy, and a label for it. An id stands for the version in force on each date."""
    found = {}
    for home in dict.fromkeys(Path(name).parent for name in names):
        for policy_id, paths in library.in_folder(home).items():
            where = f", in {home.as_posix()}" if home.parts else ""
            if len(paths) > 1 and (home.parts or policy_id not in library.in_folder(library.BUNDLED)):
                found[(home / policy_id).as_posix()] = f"{policy_id}, the version in force{where}"
            found |= {path.as_posix(): path.as_posix() for path in paths if path.as_posix() in names}
    return found | {policy_id: f"{policy_id}: {title}" for policy_id, title in bundled_titles(folder).items()}


def bundled_titles(_: Folder) -> dict[str, str]:
    return {name: str(read(paths[-1], PolicyFile).title) for name, paths in library.in_folder(library.BUNDLED).items()}


def said_of(folder: Folder, book: RunRequest) -> dict[str, Any]:
    """The mapping, as plain text."""
    mapping = read(book.mapping, MappingFile) if folder.text(book.mapping) else MappingFile(format=1)
    return mapping.model_dump(mode="json", exclude_defaults=True)


def recognise(folder: Folder, book: RunRequest, policies: list[str], mappings: list[str]) -> Recognition:
    if large_tapes.is_large(source := book.source(folder)):
        hint = f"the run still reads it, with {book.mapping} if there is one"
        raise fault("too-large", "this tape is too large for its columns to be shown", help=hint)
    rulebooks = [Rulebook.open(folder.path(each)) for each in policies]
    known, needed = columns_wanted([Plan(each) for each in rulebooks])
    wanted = {**KEYS, **needed([dt.date.max])}
    options, said = TableOptions.of(book.options(folder), {}), said_of(folder, book).get("columns", {})
    sheet = Reader(source, recognised(known, options), "principal", options, by_words=True).sheet
    fields = []
    for name, column in wanted.items():
        cells = sheet.cells(name).cast(pl.String).drop_nulls() if name in sheet.taken else pl.Series(dtype=pl.String)
        choices = ("true", "false") if column.type.kind is Kind.FLAG else column.type.choices
        distinct = (cells if choices else cells.head(SHOWN)).unique(maintain_order=True)
        labels: dict[str, str | None] = {}
        if choices:
            reading = read_column(tidy(distinct, column), column, CellFormat())
            own = zip(distinct, reading.values.cast(pl.String), reading.unread(), strict=True)
            found = {
                cell: None if could_mean(name, cell)[1:] and cell not in choices else meant
                for cell, meant, is_unread in own
                if is_unread or (column.type.choices and meant not in (None, cell))
            }
            labels = dict(sorted(found.items(), key=lambda each: each[1] is not None)[:_MOST_LABELS])
        fields.append(
            TapeField(
                str(name),
                str(column.about),
                (column.required and name != "as_of") or (name == "dpd" and "overdue_since" not in sheet.taken),
                name in _USUAL or column.required,
                sheet.taken.get(name),
                distinct.head(3).to_list(),
                said.get(name, {}),
                _UNITS.get(column.type.kind, ()),
                choices,
                labels,
            )
        )
    headers = list(dict.fromkeys(each for part in sheet.parts for each in part.headers if each))
    others = [] if folder.text(book.mapping) else mappings
    return Recognition(headers, sheet.unused, fields, [each for each in others if _fits(Path(each), headers)])


def _fits(mapping: Path, headers: list[str]) -> bool:
    with suppress(EclError):
        named = {each.header for each in read(mapping, MappingFile).columns.values() if each.header}
        return bool(named) and named <= set(headers)
    return False


def say(folder: Folder, book: RunRequest, changes: list[tuple[Route, Any]]) -> None:
    """Writes what the user says of the tape into its mapping file."""
    seen = folder.text(book.mapping)
    text = seen or "format: 1\n"
    for route, value in changes:
        above = value_at(load("", text), route[:-1])
        if isinstance(above, str):  # `column: Header` is short for this.
            text = with_value(text, route[:-1], {"header": str(above)})
        text = with_value(text, route, value)
    with within(folder.root, {book.mapping: text}):
        read(book.mapping, MappingFile)
    _keep_mapping(folder, book, text, seen)


def _keep_mapping(folder: Folder, book: RunRequest, text: str, seen: str | None) -> None:
    folder.write(book.mapping, text, seen)
    if book.standing_mapping and not value_at(load("", books := folder.text(BOOKS_FILE) or ""), ["mapping"]):
        folder.write(BOOKS_FILE, with_value(books, ["mapping"], book.standing_mapping), books)


def borrow(folder: Folder, book: RunRequest, mapping: str) -> None:
    read(folder.path(mapping), MappingFile)
    _keep_mapping(folder, book, folder.text(mapping) or "", None)


def trial(folder: Folder, book: RunRequest, policies: list[str]) -> tuple[dict[str, Any] | None, Table | None]:
    """The summary of a run that is not saved, and the rows that it had to set aside. A large tape is not tried."""
    if large_tapes.is_large(book.source(folder)):
        return None, None
    run = _result(folder, replace(book, skip_bad_rows=True), policies)
    run = next(iter(run.runs.values())) if isinstance(run, ecl_engine.Comparison) else run
    if not (aside := run._result.aside):
        return run.summary, None
    shown = [header for name, header in run._result.day.tape.sheet.taken.items() if name in ("loan_id", "principal")]
    rows = aside.table.select(pl.col("source_row").cast(pl.String), *(aside.table[each] for each in shown), "reason")
    columns = tuple(Column(title, "text") for title in ("Row", *shown, "What is wrong"))
    note = f"The first {SHOWN} of {rows.height:,}." if rows.height > SHOWN else ""
    return run.summary, Table("Bad rows", columns, list(map(Line, rows.head(SHOWN).rows())), note, has_code=True)


def out_of_chain(contents: Contents, summary: dict[str, Any]) -> Iterator[str]:
    """What the folder's other runs of the policy suggest is wrong with the date or the previous run."""
    own = {each["as_of"]: name for name, each in contents.runs.items() if each["policy"] == summary["policy"]}
    date, since = summary["as_of"], summary["previous_date"] or ""
    if date in own:
        yield f"This date has been run already, in {own[date]}. Check the reporting date."
    if last := max((each for each in own if since < each < date), default=None):
        yield f"This does not carry on from {own[last]}, so it knows nothing of that date. Check “Previous run”."


def close(folder: Folder, book: RunRequest, policies: list[str], unit: str) -> str:
    """Gives the name of a new folder, with a run of one policy or a comparison of several."""
    result = _result(folder, book, policies)
    what = re.sub(r"\W", "-", result.summary.get("policy", "comparison"))
    name = new_run_name(folder, f"{result.summary['as_of']}-{what}")
    result.save(folder.path(name), amounts_in=unit)
    return name


def new_run_name(folder: Folder, stem: str) -> str:
    names = (f"runs/{stem}" + (f"-{n}" if n > 1 else "") for n in count(1))
    return next(each for each in names if not folder.path(each).exists())


def demo(folder: Folder) -> str:
    ecl_engine.demo(folder.path("ecl-demo"))
    return "ecl-demo/comparison"


def _result(folder: Folder, book: RunRequest, policies: list[str]) -> ecl_engine.Run | ecl_engine.Comparison:
    source, specs = book.source(folder), [folder.path(each) for each in policies]
    if len(specs) == 1:
        return ecl_engine.run(source, specs[0], **book.options(folder))
    return ecl_engine.compare(source, specs, **book.options(folder))
