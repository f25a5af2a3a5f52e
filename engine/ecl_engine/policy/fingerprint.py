"""A hash of what a policy means. Comments, layout, order of names and wording for readers do not enter it."""

from __future__ import annotations

import hashlib
import json
from contextlib import suppress
from functools import lru_cache
from typing import Any

from ecl_engine.policy.formats.policy_file import Figures, PolicyFile
from ecl_engine.rules.language.syntax import ParseError, Syntax, parse
from ecl_engine.rules.types import quantity

_HEADING = {"format", "title", "about", "source", "approved", "corrects", "calibrated", "extends", "include", "remove"}
_HEADING |= {"replace", "offers"}
_WORDING = {"about", "clause", "assumption", "illustrative"}
_MESSAGES = {"say", "refuse", "alert", "fallback_alert"}
_NAMED_BY_USER = {
    "inputs",
    "parameters",
    "grids",
    "memory",
    "values",
    "measurement",
    "totals",
    "weights",
    "set",
    "choices",
}


def fingerprint(policy: PolicyFile) -> str:
    dumped = policy.model_dump(mode="json", exclude_defaults=True, exclude=_HEADING)
    for section, wording in (("alerts", {"basis"}), ("controls", {"title", "not_tested"})):
        if section in dumped:
            dumped[section] = [{key: item[key] for key in item.keys() - wording} for item in dumped[section]]
    dumped["values"] = {**dumped.get("values", {}), **dumped.pop("measurement", {})}
    return hashlib.sha256(json.dumps(meaning(dumped), sort_keys=True).encode()).hexdigest()


def figure_hash(figures: Figures, name: str) -> str:
    """Of a parameter, or of the whole grid of a `grid.column`."""
    own = {str(key): each for key, each in (figures.parameters | figures.grids).items()}.get(name.partition(".")[0])
    cells = own and own.model_dump(mode="json", include={"value", "values", "columns", "rows"})
    return hashlib.sha256(json.dumps(cells).replace(" ", "").encode()).hexdigest()[:12]


def edited_estimates(figures: Figures) -> list[str]:
    meanings = figures.calibrated.meanings if figures.calibrated else {}
    there = {*figures.parameters, *figures.grids}
    hashes = ((str(name), each.hash) for name, each in meanings.items() if name.partition(".")[0] in there)
    return [name for name, own in hashes if own and own != figure_hash(figures, name)]


def meaning(data: Any, is_names: bool = False) -> Any:
    if isinstance(data, dict):
        if is_names:
            return {name: meaning(item) for name, item in data.items()}
        kept = {key: item for key, item in data.items() if key not in _WORDING}
        return {key: key in _MESSAGES or meaning(item, key in _NAMED_BY_USER) for key, item in kept.items()}
    if isinstance(data, list):
        return list(map(meaning, data))
    return _meaning_of_text(data) if isinstance(data, str) else data


@lru_cache(maxsize=4096)
def _meaning_of_text(text: str) -> Any:
    with suppress(ParseError, ValueError):
        return _shape(parse(text))
    return " ".join(text.split())


def _shape(syntax: Syntax) -> Any:
    if syntax.form == "brackets":
        return _shape(syntax.parts[0])
    if syntax.form == "quantity":
        value, type_ = quantity(syntax.word)
        return [value, type_.kind.value]
    return [syntax.form, syntax.word, *map(_shape, syntax.parts)]
