"""Starts a lender's own folder from an existing policy."""

from __future__ import annotations

import datetime as dt
import re
import shutil
from os import PathLike
from pathlib import Path

from ecl_engine.accounts.periods import last_year_end
from ecl_engine.api.seal import without_approval
from ecl_engine.diagnostics import Place, fault
from ecl_engine.pipeline.options import as_date
from ecl_engine.policy import library
from ecl_engine.policy.formats.books_file import day_and_month
from ecl_engine.policy.formats.policy_file import PolicyFile
from ecl_engine.policy.rulebook import Rulebook
from ecl_engine.yaml_files.editing import entry, with_value
from ecl_engine.yaml_files.reading import load, read_text

_FIRST_COLUMNS = ("loan_id", "borrower_id", "as_of")
_ALTERNATIVES = ("overdue_since", "maturity_date")


def init(
    folder: str | PathLike[str],
    source: str | PathLike[str] | None = None,
    *,
    lender: str | None = None,
    effective_from: str | dt.date | None = None,
) -> list[Path]:
    """Writes the lender's policy, made from `source`, with its cases, a blank tape, `books.yaml` and the schemas.

    The policy starts with this financial year, unless `effective_from` is given. No file is overwritten.
    """
    target = Path(folder)
    path, file = version = library.versions(str(source or library.STARTER), Path(), Place())[-1]
    policy = Rulebook([version]).at(None)
    name = re.sub(r"[^a-z0-9]+", "_", target.resolve().name.lower()).strip("_")[:50] or "lender"
    name = f"my_{name}" if name in library.in_folder(library.BUNDLED) else name
    columns = [*_FIRST_COLUMNS, *(each for each in policy.columns_read() if each not in _ALTERNATIVES)]
    lender = " ".join((lender or target.resolve().name).split())
    is_short = library.is_bundled(path) and bool(source) and not Path(str(source)).is_file()
    text = _short_file(version, str(source)) if is_short else _own_copy(read_text(path), path, file)
    heading = {"id": name, "title": f"{lender}, {'provisioning' if policy.is_prudential else 'ECL'} policy"}
    if start := as_date(effective_from, "--effective-from") or (library.is_bundled(path) and _start(file)):
        heading["effective_from"] = str(start)
    for key, value in heading.items():
        text = with_value(text, [key], value)
    texts = {"policy.yaml": _with_schema(text, "policy"), "tape.csv": ",".join(columns) + "\n"}
    if library.cases_of(path).is_file():
        texts["policy.cases.yaml"] = _with_schema(read_text(library.cases_of(path)), "cases")
    if (figures := library.figures_of(version)) and (target / str(file.figures)).resolve().is_relative_to(
        target.resolve()
    ):
        texts[str(file.figures)] = read_text(figures)
    texts |= {f"schemas/{each.name}": each.read_text("utf-8") for each in sorted(library.SCHEMAS.glob("*.json"))}
    for each, text in _books(lender).items():
        texts |= {} if (target / each).exists() else {each: text}
    if taken := [each for each in texts if (target / each).exists()]:
        raise fault("exists", "this file exists already", str(target / taken[0]), "give a new folder")
    is_new = not target.exists()
    try:
        for each, text in texts.items():
            (target / each).parent.mkdir(parents=True, exist_ok=True)
            (target / each).write_text(text, encoding="utf-8")
    except OSError as error:
        if is_new:
            shutil.rmtree(target, ignore_errors=True)
        raise fault("cannot-write", f"cannot be written: {error.strerror}", str(target)) from None
    return [target / each for each in texts]


def _books(lender: str) -> dict[str, str]:
    text = read_text(library.STARTER.with_name("books.yaml"))
    register = "loan_id,where,stage,amount,reason,maker,checker,starts_on,expires_on\n"
    return {"books.yaml": _with_schema(with_value(text, ["lender"], lender), "books"), "adjustments.csv": register}


def _with_schema(text: str, schema: str) -> str:
    body = re.sub(r"\A# yaml-language-server:.*\n", "", text)
    return f"# yaml-language-server: $schema=schemas/{schema}.schema.json\n{body}"


def _start(source: PolicyFile) -> dt.date:
    year_end = last_year_end(dt.date.today(), *day_and_month("31 March"))
    return max(year_end + dt.timedelta(1), source.effective_from or dt.date.min)


def _short_file(version: library.Version, spec: str) -> str:
    """It builds on the bundled policy, so that its corrections can be taken, and lists that policy's figures."""
    file, written = version[1], load(str(version[0]), read_text(version[0]))
    text = read_text(library.STARTER.with_name("extension.yaml"))
    text = with_value(text, ["extends"], spec if library.is_pinned(spec) else str(file.id))
    text += entry("figures", str(file.figures)) if file.figures else ""
    figures = {
        name: {key: each for key, each in parameter.items() if key not in ("type", "min", "max")}
        for name, parameter in written.get("parameters", {}).items()
    }
    return f"{text}\n{entry('parameters', figures, is_open=True)}" if figures else text


def _own_copy(text: str, path: Path, file: PolicyFile) -> str:
    """With any file beside the original still found from the new folder."""
    changes = []
    if not path.is_relative_to(library.BUNDLED):
        for spec in (file.extends, *file.include, file.prudential and file.prudential.policy):
            if spec and any(path.parent.glob(f"{spec.partition('@')[0]}*")):
                changes.append((spec, f"'{(path.parent / spec).resolve().as_posix()}'"))
    for old, new in sorted(changes, key=lambda change: -change[0].start):
        text = text[: old.start] + new + text[old.end :]
    return with_value(without_approval(text), ["corrects"], None)
