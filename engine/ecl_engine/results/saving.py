"""Writes a result as a run folder."""

from __future__ import annotations

import os
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

import polars as pl

from ecl_engine import progress
from ecl_engine.controls import lender_figures
from ecl_engine.controls.control import loans_behind
from ecl_engine.policy.formats.policy_file import PolicyFile
from ecl_engine.results import set_aside
from ecl_engine.results.result import Result, TableFile
from ecl_engine.runs.absent_loans import as_memory
from ecl_engine.runs.excerpts import DayValues
from ecl_engine.runs.memory import LOAN, LOANS, MEMORY, Previous
from ecl_engine.runs.run_folder import (
    FORMAT,
    MANIFEST,
    MEMORY_BEFORE,
    MOVEMENTS,
    NEW_IDS,
    POLICY,
    PROFILE,
    manifest_fingerprint,
)
from ecl_engine.storage.files import join, sha256, write_csv, write_json, write_parquet

CONTROLS, LOANS_CSV = "controls.csv", "loans.csv"


def large_tables(result: Result) -> dict[str, TableFile]:
    tables = result.tables()
    return {LOANS_CSV: tables[LOANS], **tables, **result.ready}


def other_tables(result: Result) -> dict[str, TableFile]:
    return {
        "journal.csv": result.journal.lazy(),
        **({set_aside.FILE: result.aside.table.lazy()} if result.aside else {}),
        **({MEMORY_BEFORE: _memory_before(result.previous, result)} if result.previous else {}),
        **({CONTROLS: behind.lazy()} if (behind := loans_behind(result.controls)).height else {}),
        **_lender_differences(result),
    }


def _lender_differences(result: Result) -> dict[str, pl.LazyFrame]:
    if not any(each.count.loans for name, each in result.digest.for_summary.lender.found.items() if "lender" in name):
        return {}
    return {
        lender_figures.FILE: lender_figures.differences(
            result.tables()[LOANS], result.day.total("lender_provision_tolerance")
        )
    }


def _memory_before(previous: Previous, result: Result) -> pl.LazyFrame:
    memory = previous.tables[MEMORY]
    like = pl.DataFrame(schema=memory.collect_schema())
    returned = pl.concat([like, *(as_memory(each, like) for each in result.digest.for_summary.returned)])
    return pl.concat([memory, returned.sort(LOAN).lazy()])


def write_tables(draft: Path, tables: Mapping[str, TableFile]) -> dict[str, str]:
    """Gives the hash of each."""
    with ThreadPoolExecutor(1) as pool:
        hashes = {}
        for name, frame in progress.over(tables.items(), "Writing"):
            path = draft / name
            path.parent.mkdir(exist_ok=True)
            if not isinstance(frame, pl.LazyFrame):
                join(path, frame)
            elif path.suffix == ".csv":
                write_csv(path, frame, is_large=name == LOANS_CSV)
            else:
                write_parquet(path, frame)
            hashes[name] = pool.submit(sha256, path)
    return {name: each.result() for name, each in hashes.items()}


def write_documents(draft: Path, result: Result) -> None:
    policy = result.day.policy
    documents = {"policy": policy.document, "prudential": policy.norms, "judgements": policy.judgements}
    (draft / POLICY).parent.mkdir(exist_ok=True)
    write_json(
        draft / POLICY,
        {key: each and each.model_dump(mode="json", exclude_defaults=True) for key, each in documents.items()},
    )
    write_json(draft / PROFILE, result.steps[-1].profile.as_json())
    if new_ids := {str(date): dict(ids) for date, ids in result.tape.renumbered.items() if ids}:
        write_json(draft / NEW_IDS, new_ids)
    write_json(draft / MOVEMENTS, list(result.movements))
    write_json(draft / "summary.json", result.summary)


def write_manifest(draft: Path, home: Path, result: Result, hashes: Mapping[str, str]) -> None:
    """Written last, so that it vouches for every other file. `home` is where the draft will go."""

    def named(policy: PolicyFile, position: int) -> dict[str, str | None]:
        return {
            "id": str(policy.id),
            "version": str(policy.version),
            "fingerprint": result.policy.fingerprints[position],
        }

    day, settings, inputs = result.day, result.sources.settings, result.sources.inputs
    tape, norms = day.tape, day.policy.norms
    files = {path.relative_to(draft).as_posix(): path for path in sorted(draft.rglob("*")) if path.is_file()}
    manifest = {
        "format": FORMAT,
        "engine_version": version("ecl-engine"),
        "as_of": day.as_of.isoformat(),
        "dates": [date.isoformat() for date in day.dates],
        "basis": day.policy.basis,
        "policy": named(day.policy.document, 0),
        "prudential": norms and named(norms, 1),
        "settings": settings,
        "texts": result.sources.review.terms.texts(),
        "columns": tape.taken,
        "inputs": [each | _way_back(day, home) if each["role"] == "previous" else each for each in inputs],
        "outputs": {name: hashes.get(name) or sha256(path) for name, path in files.items()},
        "previous": next((each["sha256"] for each in inputs if each["role"] == "previous"), None),
    }
    write_json(draft / MANIFEST, manifest | {"fingerprint": manifest_fingerprint(manifest)})


def _way_back(day: DayValues, home: Path) -> dict[str, str]:
    """A relative path, so that the runs can move together. There is none to another drive."""
    with suppress(ValueError):
        if day.previous and day.previous.folder:
            return {"folder": Path(os.path.relpath(day.previous.folder, home.resolve())).as_posix()}
    return {}
