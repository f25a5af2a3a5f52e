"""Records what a run was given, with the hash of each file."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from os import PathLike
from pathlib import Path
from typing import Any

import polars as pl

from ecl_engine.accounts.trial_balance import read_trial_balance
from ecl_engine.controls.continuity import chain_control
from ecl_engine.controls.review import review_terms
from ecl_engine.inputs.tape import Tape
from ecl_engine.pipeline.options import Options, further_files
from ecl_engine.policy.library import BUNDLED
from ecl_engine.results.result import Result, Sources
from ecl_engine.runs.memory import Previous
from ecl_engine.runs.plan import Plan
from ecl_engine.storage.files import sha256
from ecl_engine.tables.formats.database import Extract
from ecl_engine.tables.formats.opening import files_of
from ecl_engine.tables.options import TableOptions
from ecl_engine.yaml_files.reading import unsaved_text


def sources_of(
    source: Any, tape: Tape, plans: Sequence[Plan], reading: TableOptions, options: Options
) -> list[Sources]:
    of_tape, shared = tape_inputs(source), [file_input(*each) for each in further_files(options).items()]
    if reading.file:
        shared.append(file_input("mapping", reading.file))
    mapping = reading.mapping.model_dump(mode="json", exclude_defaults=True)
    ledger = read_trial_balance(Path(path)) if (path := options.get("trial_balance")) else None
    return [
        Sources(
            {"set": dict(plan.rulebook.settings.values), "reading": mapping},
            of_tape,
            [*shared, *_own(plan)],
            review_terms(plan, tape, mapping),
            chain_control(plan, tape.dates),
            ledger if plan is plans[0] else None,
        )
        for plan in plans
    ]


def _own(plan: Plan) -> Iterator[dict[str, str]]:
    yield from (file_input("policy", each) for each in plan.rulebook.files if unsaved_text(each) is None)
    yield from (file_input("parameters", each) for each in plan.rulebook.settings.files)
    for role, run in (("previous", plan.previous), ("opening", plan.opening)):
        if isinstance(run, Previous) and run.fingerprint:
            yield {"role": role, "name": f"{run.policy} as of {run.as_of}", "sha256": run.fingerprint}


def file_input(role: str, path: Path) -> dict[str, str]:
    name = f"bundled:{path.relative_to(BUNDLED).as_posix()}" if path.is_relative_to(BUNDLED) else path.name
    return {"role": role, "name": name, "sha256": sha256(path)}


def tape_inputs(source: Any) -> Callable[[], list[dict[str, str]]]:
    """A file is hashed now, before it can change. A frame waits until the result is saved, which it may never be."""
    if isinstance(source, Extract):
        named = {"name": f"extract from {source.database}", "database": source.database}
        return partial(list, [file_input("tape", Path(source)) | named, file_input("query", Path(source.query))])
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


def with_query_named(result: Result, source: Any) -> Result:
    """The rows that were set aside would otherwise name a temporary file."""
    if not (isinstance(source, Extract) and result.aside):
        return result
    table = result.aside.table.with_columns(source_file=pl.lit(source.name))
    return replace(result, aside=replace(result.aside, table=table))
