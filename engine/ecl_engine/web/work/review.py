"""What a draft says, and how that differs from its baseline."""

from __future__ import annotations

import tempfile
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import ecl_engine
from ecl_engine.diagnostics import Diagnostic, EclError
from ecl_engine.policy import approval, composition, library
from ecl_engine.policy.formats.policy_file import PolicyFile
from ecl_engine.policy.rulebook import Rulebook
from ecl_engine.policy.text_changes import changes
from ecl_engine.reports import policy_paper
from ecl_engine.reports.model import Table
from ecl_engine.web.folder import Folder
from ecl_engine.web.work import parameter_fields, rule_tables
from ecl_engine.web.work.drafts import Draft, as_if_saved, baseline
from ecl_engine.yaml_files.reading import read

_HEADING = ("id", "title", "version", "effective_from", "about", "source")


@dataclass(frozen=True)
class Review:
    """With `faults` in the policy, there is nothing else to tell. `memo` has the `changes` in plain English."""

    faults: list[Diagnostic]
    text: str = ""
    heading: PolicyFile | None = None
    parts: list[rule_tables.Part] = field(default_factory=list)
    forms: list[parameter_fields.ParameterFields] = field(default_factory=list)
    baseline: str = ""
    changes: list[str] = field(default_factory=list)
    memo: list[Table] = field(default_factory=list)


def review(folder: Folder, draft: Draft) -> Review:
    with as_if_saved(folder, draft) as path:
        try:
            rulebook = Rulebook.open(path)
            policy = rulebook.at(None)
        except EclError as error:
            return Review(ecl_engine.check(path) or error.diagnostics)
        own = composition.compose(files := approval.texts_of(rulebook.versions[0]))
        estimates = {str(each): each.name for each in map(library.figures_of, files) if each}
        calibrated = {
            str(name): file for name in (*own.parameters, *own.grids) if (file := estimates.get(name.place().file))
        }
        heading = composition.EMPTY.model_copy(update={key: _plain(own, key) for key in _HEADING})
        parts, forms = rule_tables.parts(policy, calibrated), parameter_fields.forms(own, policy, calibrated)
        found = Review([], draft.text, heading, parts, forms)
        with suppress(EclError):
            before, label = baseline(folder, draft)
            old = Rulebook.open(before).at(None)
            found = replace(found, baseline=label, changes=changes(old, policy), memo=policy_paper.changes(old, policy))
            if broken := approval.broken((before, read(before, PolicyFile))):
                found.changes.insert(0, f"{broken.message}, and that change cannot be shown.")
        return found


def _plain(file: PolicyFile, key: str) -> Any:
    return str(value) if isinstance(value := getattr(file, key), str) else value


def paper(folder: Folder, draft: Draft, is_memo: bool) -> bytes:
    """The whole policy as a PDF, or the memo of its change."""
    with as_if_saved(folder, draft) as path, tempfile.TemporaryDirectory(prefix=".", dir=folder.root) as scratch:
        against = baseline(folder, draft)[0] if is_memo else None
        policy = path if draft.is_changed else draft.path
        return ecl_engine.document(policy, Path(scratch, "policy.pdf"), against=against).read_bytes()
