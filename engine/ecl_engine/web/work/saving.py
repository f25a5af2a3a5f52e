"""Writes a draft to the folder. No approved version changes, and no one else's edit is lost."""

from __future__ import annotations

import datetime as dt
import shutil
from contextlib import suppress
from pathlib import Path

import ecl_engine
from ecl_engine.cases.regression import run_suite
from ecl_engine.diagnostics import EclError, Place, fault
from ecl_engine.pipeline.options import as_date
from ecl_engine.policy import approval, library
from ecl_engine.policy.formats.policy_file import PolicyFile
from ecl_engine.policy.rulebook import Rulebook
from ecl_engine.web.folder import Folder
from ecl_engine.web.work.drafts import NO_CASES, Draft, check_current, check_own
from ecl_engine.yaml_files.editing import with_value
from ecl_engine.yaml_files.reading import load, read, read_text, validated, within


def save(folder: Folder, draft: Draft) -> str:
    """In its own place. The cases of a sealed version may change, since the seal does not cover them."""
    check_own(draft)
    is_edited, cases = draft.text != draft.opened[0], library.cases_of(draft.path)
    if is_edited and draft.is_sealed:
        raise fault("sealed", "the Board has approved this version", draft.name, "save it as a new version")
    check_current(folder, draft)
    if is_edited:
        _check_fits(folder, draft.path, {draft.path: draft.text})
        folder.write(draft.path, draft.text, draft.seen[0])
    if draft.cases != draft.opened[1]:
        folder.write(cases, draft.cases, draft.seen[1])
    return draft.name


def save_as_version(folder: Folder, draft: Draft, heading: dict[str, str]) -> str:
    """`heading` has its `version` and `effective_from`, and may have a new `id` and `title`."""
    if not heading["effective_from"]:
        raise fault("not-a-date", "give the date from which this version is in force")
    check_current(folder, draft)
    text = draft.text
    for key, value in heading.items():
        text = with_value(text, [key], value.strip())
    file = validated(load("The new version", text), PolicyFile, Place())
    if file.id in library.in_folder(library.BUNDLED):
        raise fault("duplicate", f"`{file.id}` is the id of a bundled policy", help="give yours another")
    path = (Path("policies") if draft.is_bundled else draft.path.parent) / f"{file.id}@{file.version}.yaml"
    texts = {library.cases_of(path): draft.cases} if draft.cases != NO_CASES else {}
    if draft.is_bundled and (figures := library.figures_of((draft.path, file))):
        text = with_value(text, ["figures"], own := f"figures/{file.id}.yaml")
        texts[path.parent / own] = read_text(figures)
    texts[path] = text
    tables = {old: new for old, new in library.copies_of_cases(draft.path, path).items() if old.suffix != ".yaml"}
    for name in (*reversed(texts), *tables.values()):
        folder.check_unchanged(name, None)
    _check_fits(folder, path, texts)
    original = None if draft.is_bundled else draft.path
    for old, new in tables.items():
        shutil.copyfile(folder.path(old), folder.path(new))
    for name, content in texts.items():
        folder.write(name, _without_schema(content) if draft.is_bundled else content, None, like=original)
    return path.as_posix()


def approve(folder: Folder, draft: Draft, by: str, date: str, reason: str) -> str:
    check_own(draft)
    if draft.is_changed:
        raise fault("unsaved", "there are changes that are not saved", help="save them first")
    if not by.strip():
        raise fault("bad-value", "say who approved it")
    check_current(folder, draft)
    if not reason.strip() and any(each.failures for each in run_suite(Rulebook.open(draft.path).versions[0]).cases):
        raise fault("bad-value", "some of its cases fail", help="mend them first, or say why it is approved even so")
    ecl_engine.seal(draft.path, by.strip(), as_date(date or dt.date.today(), "Approved on"), reason=reason)
    return draft.name


def _without_schema(text: str) -> str:
    return text.partition("\n")[2] if text.startswith("# yaml-language-server:") else text


def _check_fits(folder: Folder, path: Path, texts: dict[Path, str]) -> None:
    """It must compile, clash with no other version, and leave the meaning of each sealed one as it is."""
    whole = _seals_that_hold(folder)
    with within(folder.root, texts):
        own = Rulebook.open(path)
        list(own.policies())
        library.check_distinct([*_others(path, own.id), *own.versions])
        if spoilt := sorted(whole - _seals_that_hold(folder)):
            raise fault(
                "sealed",
                f"this would change {spoilt[0]}, which the Board has approved",
                help="save it as a new version",
            )


def _others(path: Path, policy_id: str) -> list[library.Version]:
    return [
        (each, read(each, PolicyFile)) for each in library.in_folder(path.parent).get(policy_id, ()) if each != path
    ]


def _seals_that_hold(folder: Folder) -> set[str]:
    found = set()
    for name in folder.contents().policies:
        with suppress(EclError):
            version = (Path(name), read(Path(name), PolicyFile))
            if approval.is_approved(version) and not approval.broken(version):
                found.add(name)
    return found
