"""The run folder: all that the next run, an explanation and a verification need."""

from __future__ import annotations

import datetime as dt
import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

import polars as pl

from ecl_engine.diagnostics import EclError, Place, fault
from ecl_engine.policy.compiler.compilation import Policy, compile_policy, named_calculators
from ecl_engine.policy.formats.judgements import Judgements
from ecl_engine.policy.formats.policy_file import PolicyFile
from ecl_engine.runs.memory import ABSENT, LOANS, MEMORY, WRITE_OFFS, Previous
from ecl_engine.runs.profile import Profile
from ecl_engine.runs.terms import Terms
from ecl_engine.runs.workings import CONSTANTS, VALUES, Workings
from ecl_engine.storage import publishing
from ecl_engine.storage.cache import PASSING, cached
from ecl_engine.storage.files import sha256
from ecl_engine.yaml_files.reading import validated

FORMAT = 2  # In format 1, the workings have every value.
PROFILE, MOVEMENTS = "workings/profile.json", "workings/movements.json"
NEW_IDS = "workings/new_ids.json"
MANIFEST = "manifest.json"
POLICY, MEMORY_BEFORE = "workings/policy.json", "workings/memory_before.parquet"


def manifest_fingerprint(manifest: Mapping[str, Any]) -> str:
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
        if stored not in range(1, FORMAT + 1):
            raise fault("later-format", f"this run is in format {stored}, which needs a later ecl-engine", str(path))
        if manifest.get("fingerprint") != manifest_fingerprint(manifest):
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

    def unchanged_files(self) -> set[Path]:
        """The files that the run wrote, less any that someone has edited since. No one edits the workings."""
        outputs = {self.path / name: digest for name, digest in self.manifest["outputs"].items()}
        return {self.path / MANIFEST} | {
            path
            for path, digest in outputs.items()
            if path.is_file() and (path.suffix == ".parquet" or sha256(path) == digest)
        }

    def table(self, name: str) -> pl.LazyFrame:
        return pl.scan_parquet(self.file(name), glob=False)

    def policy(self) -> Policy:
        """Most closes in a row have stored the same text. One that names loans is not left in the cache folder."""
        text = self.file(POLICY).read_text(encoding="utf-8")
        stored = json.loads(text)
        judged = PASSING if any(stored["judgements"].values()) else None
        return cached(partial(_stored_policy, stored), "stored", text, judged, by_name=named_calculators)

    def workings(self) -> Workings:
        return Workings.stored({name: self.table(name) for name in (VALUES, CONSTANTS, LOANS)})

    def as_previous(self) -> Previous:
        policy = self.manifest["policy"]
        return Previous(
            dt.date.fromisoformat(self.manifest["as_of"]),
            f"{policy['id']}@{policy['version']}",
            {
                name: self.table(name)
                for name in (LOANS, MEMORY, WRITE_OFFS, ABSENT)
                if name in self.manifest["outputs"]
            },
            tuple(map(dt.date.fromisoformat, self.manifest["dates"])),
            self.manifest["basis"],
            cache(self.policy),
            self.manifest["fingerprint"],
            self.path.resolve(),
            Terms.stored(self.manifest),
            cache(self.profile),
            self._if_kept(MOVEMENTS) or (),
            {dt.date.fromisoformat(date): ids for date, ids in (self._if_kept(NEW_IDS) or {}).items()},
        )

    def _if_kept(self, name: str) -> Any:
        return json.loads(self.file(name).read_bytes()) if name in self.manifest["outputs"] else None

    def summary(self) -> dict[str, Any]:
        return dict(json.loads(self.file("summary.json").read_bytes()))

    def profile(self) -> Profile:
        """A run from before profiles were kept has the same cells in its workings."""
        if PROFILE in self.manifest["outputs"]:
            return Profile.stored(json.loads(self.file(PROFILE).read_bytes()))
        policy = self.policy()
        return Profile.of(self.table(LOANS).collect(), self.workings().tape_columns(policy), policy.columns_read())


def written_by_run(folder: Path) -> set[Path]:
    """If the manifest is damaged, nothing else can be shown to be the run's own."""
    try:
        return RunFolder.open(folder).unchanged_files()
    except EclError:
        return {folder / MANIFEST}


def _stored_policy(stored: dict[str, Any]) -> Policy:
    place = Place(POLICY)
    norms = stored["prudential"] and validated(stored["prudential"], PolicyFile, place)
    judgements = validated(stored["judgements"], Judgements, place)
    return compile_policy(validated(stored["policy"], PolicyFile, place), norms, judgements).worked_out()
