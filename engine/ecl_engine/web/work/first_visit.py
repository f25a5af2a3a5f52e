"""Starts the books in the folder that is served."""

from __future__ import annotations

import re
import tempfile
from pathlib import Path
from typing import Any

import ecl_engine
from ecl_engine.api.sign import stated
from ecl_engine.diagnostics import fault
from ecl_engine.policy.rulebook import Rulebook
from ecl_engine.web.folder import Folder
from ecl_engine.yaml_files.editing import with_value
from ecl_engine.yaml_files.reading import word_list

_STARTER = "starter"


def _kinds() -> dict[str, Any]:
    return dict(word_list(Path(__file__).with_name("lenders.yaml")))


def choices(folder: Folder) -> dict[str, dict[str, str]]:
    """For each kind of lender, the titles of the policies that it may start from."""

    def title(name: str) -> str:
        return "A plain ECL policy" if name == _STARTER else str(Rulebook.open(name).versions[-1][1].title)

    return {kind: {name: title(name) for name in each["policies"]} for kind, each in _kinds().items()}


def start(folder: Folder, lender: str, kind: str | None, policy: str | None, starts_on: str) -> None:
    """It is all made apart first, so that a fault leaves nothing behind."""
    name = stated(lender, "The lender's name")
    if kind not in _kinds() or policy not in _kinds()[kind]["policies"]:
        raise fault("bad-option", "choose the kind of lender, and a policy to start from")
    with tempfile.TemporaryDirectory(prefix=".", dir=folder.root) as scratch:
        home = Path(scratch, "_".join(re.findall("[A-Za-z][A-Za-z0-9]*", name)[:3]) or "lender")
        files = ecl_engine.init(
            home, None if policy == _STARTER else policy, lender=name, effective_from=starts_on or None
        )
        texts = {each.relative_to(home): each.read_text(encoding="utf-8") for each in files if each.name != "tape.csv"}
    if norms := _kinds()[kind].get("prudential"):
        texts[Path("policy.yaml")] = with_value(texts[Path("policy.yaml")], ["prudential"], norms)
    for path in texts:
        folder.check_unchanged(path, None)
    for path in sorted(texts, key=lambda each: each.name == "books.yaml"):
        folder.write(path, texts[path], None)
