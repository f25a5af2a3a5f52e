"""Drafts the next version of a policy, in the latest format and on the corrected texts."""

from __future__ import annotations

import datetime as dt
import re
import shutil
from os import PathLike
from pathlib import Path
from typing import Any

from ecl_engine.api.seal import without_approval
from ecl_engine.diagnostics import Place, Text, fault
from ecl_engine.months import month_end
from ecl_engine.pipeline.options import as_date
from ecl_engine.policy import library
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.policy.conversion import Conversion, converted
from ecl_engine.policy.formats.policy_file import PolicyFile
from ecl_engine.policy.library import Version
from ecl_engine.policy.rulebook import Rulebook
from ecl_engine.policy.text_changes import changes
from ecl_engine.policy.unread import unread
from ecl_engine.storage.publishing import published_file
from ecl_engine.yaml_files.editing import with_key_after, with_value
from ecl_engine.yaml_files.reading import load, read_text, validated


def upgrade(policy: str | PathLike[str], *, effective_from: str | dt.date | None = None) -> dict[str, Any]:
    """Writes the draft beside the latest version that `policy` names, with a copy of its cases. Nothing is changed.

    Gives the `file`, the steps of the `conversion`, which is proved to keep every formula, and the `corrections`.
    """
    path, file = old = library.versions(str(policy), Path(), Place())[-1]
    if library.is_bundled(path):
        raise fault("bundled", f"`{file.id}` is a bundled policy", help="start your own with `ecl init DIR --from`")
    as_approved = Rulebook([old])
    same = _in_format_2(read_text(path), path, as_approved.texts(old)[:-1])
    _prove(as_approved.at(None), proved := _compiled(same.text, path, as_approved.texts(old)[:-1]))

    text = _next_version(old, as_date(effective_from, "--effective-from"))
    draft = _read(text, path)
    target = path.with_name(f"{file.id}@{draft.version}.yaml")
    below = Rulebook([(target, draft)]).texts((target, draft))[:-1]
    new = _in_format_2(text, target, below)
    corrected = _compiled(new.text, target, below)
    library.check_distinct([*library.all_versions(old), (target, draft)])
    taken = [each for each in below if each[1].corrects and each not in as_approved.texts(old)]
    copies = library.copies_of_cases(path, target)
    if clash := next((each for each in (target, *copies.values()) if each.exists()), None):
        raise fault("exists", "this file exists already", str(clash))
    for source, copy in copies.items():
        with published_file(copy, force=False) as written:
            shutil.copyfile(source, written)
    with published_file(target, force=False) as written:
        written.write_text(new.text, encoding="utf-8")
    return {
        "old": f"{file.id}@{file.version}",
        "old_file": str(path),
        "new": corrected.name,
        "file": str(target),
        "effective_from": str(draft.effective_from),
        "conversion": new.steps,
        "proved": True,
        "corrections": [
            " ".join(f"{_name(each)}: {each[1].corrects.about}".split()) for each in taken if each[1].corrects
        ],
        "changes": changes(proved, corrected) if taken else [],
    }


def _name(version: Version) -> str:
    return f"{version[1].id}@{version[1].version}" if version[1].id else version[0].stem


def _read(text: str, path: Path) -> PolicyFile:
    return validated(load(str(path), text), PolicyFile, Place(str(path)))


def _rulebook(text: str, path: Path, below: list[Version]) -> Rulebook:
    version = (path, _read(text, path))
    return Rulebook([version], _texts={path: [*below, version]})


def _compiled(text: str, path: Path, below: list[Version]) -> Policy:
    return _rulebook(without_approval(text), path, below).at(None)


def _in_format_2(text: str, path: Path, below: list[Version]) -> Conversion:
    rulebook = _rulebook(text := without_approval(text), path, below)
    version, norms = rulebook.in_force(None)
    laying = rulebook.layings(version, rulebook.added_by(norms))[-1]
    return converted(text, laying, (name for name, _ in unread(laying, rulebook.at(None))))


def _prove(old: Policy, new: Policy) -> None:
    """Every result has the same formula, down to the tape's cells and the memory. So no loan is treated differently."""
    before, after = (each.graph.formulas(*each.results) for each in (old, new))
    differing = sorted(name for name in before | after if before.get(name) != after.get(name))
    if differing or old.columns_read() != new.columns_read():
        what = f"`{differing[0]}`" if differing else "a column"
        raise fault("cannot-edit", f"format 2 would change {what}, so nothing was written", help="please report this")


def _next_version(old: Version, start: dt.date | None) -> str:
    """It starts with the next quarter, unless told. A text that is named by its version gets its correction."""
    (path, file), others = old, [each for _, each in library.all_versions(old)]
    text = with_value(without_approval(read_text(path)), ["corrects"], None)
    numbers = [int(found[0]) for each in others if (found := re.match(r"\d+", each.version or ""))]
    latest = max([dt.date.today(), *(each.effective_from for each in others if each.effective_from)])
    start = start or month_end(latest, -latest.month % 3) + dt.timedelta(1)
    text = with_value(text, ["version"], str(max(numbers, default=1) + 1))
    text = with_key_after(text, "effective_from", str(start), ("version",))
    if file.extends and library.is_pinned(file.extends):
        base = library.versions(file.extends, path.parent, file.extends.place())[-1]
        for later in library.corrections_to(base)[-1:]:
            text = with_value(text, ["extends"], f"{file.extends.rpartition('@')[0]}@{later[1].version}")
    for number, name in enumerate(file.include):
        text = with_value(
            text, ["include", number], re.sub(r"@[\w.-]+$", "", name) if _is_corrected(name, path) else name
        )
    return text


def _is_corrected(name: Text, policy: Path) -> bool:
    return bool(library.corrections_to(library.part(name, policy.parent, name.place())))
