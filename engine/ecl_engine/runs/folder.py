"""The run folder: all that the next run, an explanation and a verification need."""

from __future__ import annotations

import datetime as dt
import hashlib
import json
import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import polars as pl

from ecl_engine import progress
from ecl_engine.diagnostics import Place, fault
from ecl_engine.policy.compilation import Policy, compile_policy
from ecl_engine.policy.fingerprint import fingerprint
from ecl_engine.policy.judgements import Judgements
from ecl_engine.policy.model import PolicyFile
from ecl_engine.policy.reading import validated
from ecl_engine.runs import publishing, set_aside
from ecl_engine.runs.close import Close
from ecl_engine.runs.memory import LOANS, MEMORY, WRITE_OFFS, Previous
from ecl_engine.runs.view import View
from ecl_engine.runs.workings import CONSTANTS, VALUES, Workings

FORMAT = 1
MANIFEST = "manifest.json"
POLICY, MEMORY_BEFORE = "workings/policy.json", "workings/memory_before.parquet"
_FORMULA, _FOREIGN = r"^[=+\-@\t\r]", r"[^\x00-\x7f]"


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def write_json(path: Path, data: Any) -> None:
    path.write_text(json.dumps(data, indent=2, allow_nan=False) + "\n", encoding="utf-8", newline="\n")


def write_csv(path: Path, table: pl.DataFrame | pl.LazyFrame) -> None:
    """For Excel: text that it would run gets a leading apostrophe, and Indian scripts a byte-order mark."""
    frame = table.lazy()
    places = [n for n, dtype in enumerate(frame.collect_schema().dtypes()) if dtype == pl.String]
    tests = (pl.nth(n).str.contains(f"{_FORMULA}|{_FOREIGN}").any() for n in places)
    found = frame.select(tests).collect(engine="streaming").row(0) if places else ()
    odd = [pl.nth(n) for n, is_odd in zip(places, found, strict=True) if is_odd]
    is_foreign = odd and any(
        frame.select(each.str.contains(_FOREIGN).any() for each in odd).collect(engine="streaming").row(0)
    )
    with path.open("wb") as file:
        safe = frame.with_columns(each.str.replace(_FORMULA, "'${0}") for each in odd)
        safe.sink_csv(file, include_bom=bool(is_foreign), float_scientific=False)


def tables_of(close: Close) -> dict[str, pl.LazyFrame]:
    tables = close.tables()
    return {
        "loans.csv": tables[LOANS],
        "journal.csv": close.journal.lazy(),
        **({set_aside.FILE: close.aside.table.lazy()} if close.aside else {}),
        **({MEMORY_BEFORE: close.previous.tables[MEMORY]} if close.previous else {}),
        **tables,
    }


def write_tables(draft: Path, tables: Mapping[str, pl.LazyFrame]) -> None:
    for name, frame in progress.over(tables.items(), "Writing"):
        path = draft / name
        path.parent.mkdir(exist_ok=True)
        if path.suffix == ".csv":
            write_csv(path, frame)
        else:
            with path.open("wb") as file:
                frame.sink_parquet(file, compression="lz4", statistics=False)


def write_documents(draft: Path, close: Close) -> None:
    policy = close.day.policy
    documents = {"policy": policy.document, "prudential": policy.norms, "judgements": policy.judgements}
    (draft / POLICY).parent.mkdir(exist_ok=True)
    write_json(
        draft / POLICY,
        {key: each and each.model_dump(mode="json", exclude_defaults=True) for key, each in documents.items()},
    )
    write_json(draft / "summary.json", close.summary)


def write_manifest(
    draft: Path, home: Path, day: View, settings: Mapping[str, Any], inputs: list[dict[str, str]]
) -> None:
    """Written last, so that it vouches for every other file. `home` is where the draft will go."""

    def named(policy: PolicyFile) -> dict[str, str]:
        return {"id": str(policy.id), "version": str(policy.version), "fingerprint": fingerprint(policy)}

    tape, norms = day.tape, day.policy.norms
    manifest = {
        "format": FORMAT,
        "engine_version": version("ecl-engine"),
        "as_of": day.as_of.isoformat(),
        "dates": [date.isoformat() for date in day.dates],
        "basis": day.policy.basis,
        "policy": named(day.policy.document),
        "prudential": norms and named(norms),
        "settings": settings,
        "columns": tape.taken,
        "inputs": [each | _way_back(day, home) if each["role"] == "previous" else each for each in inputs],
        "outputs": {
            path.relative_to(draft).as_posix(): sha256(path) for path in sorted(draft.rglob("*")) if path.is_file()
        },
        "previous": next((each["sha256"] for each in inputs if each["role"] == "previous"), None),
    }
    write_json(draft / MANIFEST, manifest | {"fingerprint": _fingerprint(manifest)})


def _way_back(day: View, home: Path) -> dict[str, str]:
    """A relative path, so that the runs can move together. There is none to another drive."""
    with suppress(ValueError):
        if day.previous and day.previous.folder:
            return {"folder": Path(os.path.relpath(day.previous.folder, home.resolve())).as_posix()}
    return {}


def _fingerprint(manifest: Mapping[str, Any]) -> str:
    content = {key: value for key, value in manifest.items() if key != "fingerprint"}
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


@dataclass(frozen=True)
class RunFolder:
    path: Path
    manifest: dict[str, Any]

    @classmethod
    def open(cls, path: Path) -> RunFolder:
        publishing.recover(path)
        if publishing.is_draft(path):
            raise fault("not-a-run", "this is what is left of an unfinished run", str(path), "delete it")
        try:
            manifest = json.loads((path / MANIFEST).read_text(encoding="utf-8"))
            stored = manifest["format"]
        except OSError:
            raise fault(
                "not-a-run",
                f"this is not a run folder: it has no {MANIFEST}",
                str(path),
                "give the `--out` of an `ecl run`",
            ) from None
        except (ValueError, KeyError, TypeError):
            raise fault(
                "damaged-run", "this file is damaged", str(path / MANIFEST), "restore the folder, or run it again"
            ) from None
        if stored != FORMAT:
            raise fault("later-format", f"this run is in format {stored}, which needs a later ecl-engine", str(path))
        if manifest.get("fingerprint") != _fingerprint(manifest):
            raise fault(
                "damaged-run",
                "this file has changed since the run",
                str(path / MANIFEST),
                "restore the folder, or run it again",
            )
        return cls(path, manifest)

    def file(self, name: str) -> Path:
        """A file of the run, once it is shown to be as it was written."""
        path = self.path / name
        if not path.is_file() or sha256(path) != self.manifest["outputs"].get(name):
            problem = "has changed since the run" if path.is_file() else "is missing"
            raise fault("damaged-run", f"this file {problem}", str(path), "restore the folder, or run it again")
        return path

    def table(self, name: str) -> pl.LazyFrame:
        return pl.scan_parquet(self.file(name), glob=False)

    def policy(self) -> Policy:
        stored = json.loads(self.file(POLICY).read_text(encoding="utf-8"))
        place = Place(str(self.path / POLICY))
        norms = stored["prudential"] and validated(stored["prudential"], PolicyFile, place)
        judgements = validated(stored["judgements"], Judgements, place)
        return compile_policy(validated(stored["policy"], PolicyFile, place), norms, judgements)

    def workings(self) -> Workings:
        return Workings(self.table(VALUES), self.table(CONSTANTS).collect())

    def as_previous(self) -> Previous:
        policy = self.manifest["policy"]
        return Previous(
            dt.date.fromisoformat(self.manifest["as_of"]),
            f"{policy['id']}@{policy['version']}",
            {name: self.table(name) for name in (LOANS, MEMORY, WRITE_OFFS)},
            tuple(map(dt.date.fromisoformat, self.manifest["dates"])),
            self.manifest["basis"],
            cache(self.policy),
            self.manifest["fingerprint"],
            self.path.resolve(),
        )
