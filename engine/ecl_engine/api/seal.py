"""Records the approval of a version."""

from __future__ import annotations

import datetime as dt
import json
import re
from os import PathLike
from pathlib import Path

from ecl_engine.diagnostics import EclError, Place
from ecl_engine.formatting import counted
from ecl_engine.policy import library
from ecl_engine.policy.approval import broken, is_approved, seal_of
from ecl_engine.policy.rulebook import Rulebook
from ecl_engine.storage.publishing import published_file
from ecl_engine.yaml_files.reading import read_text

_BLOCK = re.compile(r"^approved *:.*\n(?:[ \t]+.*\n)*", re.MULTILINE)


def seal(policy: str | PathLike[str], by: str, date: dt.date | None = None, *, reason: str | None = None) -> str:
    """Writes `approved:` into the latest version that `policy` names, and gives its seal.

    If the version has no cases, or some fail, the approval records that, with the `reason` for going ahead.
    """
    path, _ = version = library.versions(str(policy), Path(), Place())[-1]
    Rulebook([version]).at(None)
    if problem := broken(version):
        raise EclError([problem])
    value = seal_of(version)
    if not is_approved(version):
        who = json.dumps(by, ensure_ascii=False)
        block = f"approved:\n  by: {who}\n  date: {date or dt.date.today()}\n  seal: {value}\n"
        if doubt := _state_of_cases(version):
            notes = {"cases": doubt, "reason": " ".join((reason or "").split())}
            block += "".join(
                f"  {key}: {json.dumps(each, ensure_ascii=False)}\n" for key, each in notes.items() if each
            )
        with published_file(path, force=True) as draft:
            draft.write_text(f"{without_approval(read_text(path))}\n{block}", encoding="utf-8")
    return value


def _state_of_cases(version: library.Version) -> str | None:
    from ecl_engine.cases.regression import run_suite

    try:
        cases = run_suite(version).cases
    except EclError:
        return "Its regression cases could not be read"
    if failed := sum(bool(each.failures) for each in cases):
        return f"{failed} of its {counted(len(cases), 'regression case')} failed"
    return None if cases else "It had no regression cases"


def without_approval(text: str) -> str:
    return _BLOCK.sub("", text + "\n").rstrip().removesuffix("\n...") + "\n"
