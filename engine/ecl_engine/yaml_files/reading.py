"""YAML to a checked model. Every scalar stays text and keeps its place: `4.10` and `007` are not numbers."""

from __future__ import annotations

import codecs
import json
import re
import types
import typing
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from ecl_engine.diagnostics import Diagnostic, EclError, Place, Source, Text, fault, listed, suggest
from ecl_engine.storage.cache import PASSING, cached
from ecl_engine.yaml_files.advice import COMMA, advice_on

_PACKAGE = Path(__file__).resolve().parents[1]
# In a wheel they are inside the package; in a checkout, at its top.
DATA = _PACKAGE if (_PACKAGE / "policies").is_dir() else _PACKAGE.parents[1]
BUNDLED = DATA / "policies"
MAX_BYTES = 1_000_000

Model = TypeVar("Model", bound=BaseModel)
_WORDS_BULLET = re.compile(r"^( *)[–—•](?= )", re.MULTILINE)


_scope: ContextVar[tuple[Path, Mapping[Path, str]] | None] = ContextVar("scope", default=None)


@contextmanager
def within(folder: Path, unsaved: Mapping[Path, str]) -> Iterator[None]:
    """Only `folder` and the bundled files can be read. Each of `unsaved` stands for the file of its name."""
    token = _scope.set((folder.resolve(), {path.resolve(): text for path, text in unsaved.items()}))
    try:
        yield
    finally:
        _scope.reset(token)


def unsaved_text(path: Path) -> str | None:
    if (scope := _scope.get()) is None:
        return None
    # Judged by its spelling first: on Windows, to resolve a path on another machine is to call that machine.
    homes = (scope[0], BUNDLED, _PACKAGE)
    found = path.resolve() if path.drive in ("", *(each.drive for each in homes)) else None
    if found is None or not any(map(found.is_relative_to, homes)):
        raise fault("outside", "is outside the workbench's folder", str(path), "serve a folder that holds both")
    return scope[1].get(found)


def is_file(path: Path) -> bool:
    try:
        return unsaved_text(path) is not None or path.is_file()
    except (OSError, ValueError, RuntimeError):
        return False


def read_text(path: Path) -> str:
    return _saved_text(path) if (text := unsaved_text(path)) is None else text


def _saved_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise fault("unreadable", f"cannot be read: {error.strerror}", str(path)) from None
    if len(raw) > MAX_BYTES:
        raise fault("too-large", f"is over the limit of {MAX_BYTES:,} bytes", str(path))
    encodings = ["utf-16"] if raw[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else ["utf-8-sig", "cp1252"]
    for encoding in encodings:
        try:
            return raw.decode(encoding).replace("\r\n", "\n").replace("\r", "\n")
        except UnicodeDecodeError:
            continue
    raise fault("not-text", "is not a text file", str(path), "save it as UTF-8")


def read(path: Path, model: type[Model]) -> Model:
    """The same text gives the same object."""
    name, unsaved = str(path), unsaved_text(path)
    content, draft = (_saved_text(path), None) if unsaved is None else (unsaved, PASSING)
    return cached(lambda: validated(load(name, content), model, Place(name)), model.__name__, name, content, draft)


def word_list(path: Path) -> Any:
    """One of the engine's own, as plain text, lists and dictionaries."""
    content = read_text(path)
    return cached(lambda: json.loads(json.dumps(load(str(path), content))), "words", content)


@lru_cache(maxsize=64)
def load(name: str, content: str) -> Any:
    """The result is shared between callers, who must not change it."""
    from ruamel.yaml.error import MarkedYAMLError, YAMLError

    from ecl_engine.yaml_files.building import built

    source = Source(name, _WORDS_BULLET.sub(r"\1-", content.replace("\N{NO-BREAK SPACE}", " ")))
    try:
        return built(source, is_own=any(map(Path(name).is_relative_to, (BUNDLED, _PACKAGE))))
    except MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        place = source.place(mark.index, 1) if mark else Place(name)
        raise fault("yaml", f"this is not valid YAML: {error.problem}", place, advice_on(place.snippet)) from None
    except (YAMLError, ValueError, AssertionError, OverflowError) as error:
        raise fault("yaml", f"this is not valid YAML: {str(error).partition(chr(10))[0]}", name) from None


def validated(data: Any, model: type[Model], whole: Place) -> Model:
    try:
        return model.model_validate(data)
    except ValidationError as error:
        found = [_diagnostic(dict(problem), data, model, whole) for problem in error.errors()]
        # A misspelt key is one fault, though it also leaves a key missing.
        mended = {d.help for d in found if d.code == "unknown-key"}
        raise EclError(
            d
            for d in found
            if f"did you mean `{d.message.split('`')[-2:][0]}`?" not in mended or d.code != "missing-key"
        ) from None


def salvaged(path: Path, model: type[Model]) -> tuple[Model, set[str]]:
    """The file without its malformed entries, and their names, so that the rest can still be checked."""
    data = load(str(path), read_text(path))
    dropped: set[str] = set()
    try:
        return model.model_validate(data), dropped
    except ValidationError as error:
        entries = {problem["loc"][:2] for problem in error.errors()}
    kept = dict(data) if isinstance(data, dict) else {}
    for section, items in kept.items():
        if isinstance(items, dict):
            kept[section] = {name: item for name, item in items.items() if (section, name) not in entries}
            dropped |= set(items) - set(kept[section])
        elif isinstance(items, list):
            kept[section] = [item for position, item in enumerate(items) if (section, position) not in entries]
    return validated(kept, model, Place(str(path))), dropped


def locate(data: Any, path: Sequence[object]) -> tuple[Text | None, Any, str]:
    """The nearest written text to `path`, the data there, and a name for it."""
    text, label = None, "the file"
    for step in path:
        if isinstance(data, dict) and step in data:
            text = next(key for key in data if key == step)
            data, label = data[step], f"`{step}`"
        elif isinstance(data, list) and isinstance(step, int) and step < len(data):
            data = data[step]
            named = data.get("id") or data.get("name") if isinstance(data, dict) else None
            label = f"`{named}`" if isinstance(named, str) else f"item {step + 1} of {label}"
            text = data if isinstance(data, Text) else next(iter(data), text) if isinstance(data, dict) else text
    return text if isinstance(text, Text) else None, data, label


def _diagnostic(problem: dict[str, Any], data: Any, model: type[BaseModel], whole: Place) -> Diagnostic:
    path, kind = problem["loc"], problem["type"]
    text, found, label = locate(data, path)
    if kind == "extra_forbidden":
        keys = _keys(model, path[:-1])
        hint = (
            COMMA if found is None and not suggest(path[-1], keys) else suggest(path[-1], keys, f"use {listed(keys)}")
        )
        return Diagnostic("unknown-key", f"{label} is not a key here", text.place() if text else whole, hint)
    if isinstance(found, Text) and path[-1:] != ("[key]",):
        text = found
    place = text.place() if text else whole
    if kind == "missing":
        return Diagnostic("missing-key", f"{label} needs `{path[-1]}`", place)
    expected = problem.get("ctx", {}).get("expected", "").replace("'", "`")
    messages = {
        "value_error": problem["msg"].removeprefix("Value error, "),
        "literal_error": f"must be {expected}",
        "model_type": "must be a block of `key: value` lines",
        "dict_type": "must be a block of `name: value` lines",
        "list_type": "must be a list",
        "too_short": "has too few items",
        "bool_parsing": "must be `true` or `false`",
        "bool_type": "must be `true` or `false`",
    }
    message = "is empty" if found is None else messages.get(kind, problem["msg"].replace("Input should", "must"))
    return Diagnostic("bad-value", f"{label} {message}", place)


def _keys(annotation: Any, path: Sequence[object]) -> list[str]:
    """The keys that the model at `path` takes."""
    origin, inner = typing.get_origin(annotation), typing.get_args(annotation)
    if origin in (typing.Annotated, typing.Union, types.UnionType):
        return _keys(inner[0], path)
    if origin in (list, dict):
        return _keys(inner[-1], path[1:])
    fields = annotation.model_fields
    return _keys(fields[path[0]].annotation, path[1:]) if path else list(fields)
