"""Keeps what is worked out from policy files, in this process and in the user's cache folder.

An entry's name is a hash of all that it was worked out from, and of the engine itself, so a stale one is never found.
"""

from __future__ import annotations

import datetime as dt
import hashlib
import io
import os
import pickle
import sys
import uuid
import weakref
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import is_dataclass
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")
_PACKAGE = Path(__file__).resolve().parents[1]
_LIBRARIES = ("jsonschema", "lark", "pydantic", "ruamel.yaml", "z3")
_DATA_MODULES = {
    f"ecl_engine.{name}"
    for name in (
        *("diagnostics", "rules.forms", "rules.graph", "rules.types", "tables.column_spec", "tables.mapping"),
        *("policy.compiler.compilation", "policy.formats.books_file", "policy.formats.calibration_method"),
        *("policy.formats.cases_file", "policy.formats.judgements", "policy.formats.policy_file"),
    )
}
_MOST_IN_MEMORY, _MOST_BYTES, _CHECKSUM = 128, 100 * 2**20, 32
_PASSING = "~"  # Starts the key of anything that rests on what no file holds.

_recent: dict[str, Any] = {}
_keys: dict[int, str] = {}


def cached(work: Callable[[], T], *sources: object, by_name: Callable[[], Mapping[str, object]] = dict) -> T:
    """`sources` is all that `work` reads: text, paths, dates, earlier results from here, and lists of those.

    The result is shared between callers, who must not change it. What is `by_name` is stored as its name alone.
    """
    key = _key(sources)
    found = _recent.pop(key, None)
    if found is None:
        folder = None if key.startswith(_PASSING) else _folder()
        if folder is None or (found := _read(folder, key, by_name)) is None:
            found = [work()]
            if folder:
                _write(folder, key, found, by_name())
        _name(found[0], key)
    _recent[key] = found
    for stale in list(_recent)[:-_MOST_IN_MEMORY]:
        _recent.pop(stale, None)
    return found[0]  # type: ignore[no-any-return]


class Passing:
    """Among the sources, it keeps a result off the disk."""


PASSING = Passing()


def _name(result: object, key: str) -> None:
    with suppress(TypeError):  # Text and lists stand for themselves.
        if id(result) not in _keys:
            weakref.finalize(result, _keys.pop, id(result), None).atexit = False
            _keys[id(result)] = key


def _key(source: object) -> str:
    if isinstance(source, list | tuple):
        parts = list(map(_key, source))
        passing = _PASSING if any(each.startswith(_PASSING) for each in parts) else ""
        return passing + hashlib.sha256(" ".join(parts).encode()).hexdigest()
    if source is None or isinstance(source, str | Path | dt.date):
        return hashlib.sha256(f"{source is None} {source}".encode(errors="backslashreplace")).hexdigest()
    _name(source, passing := _PASSING + uuid.uuid4().hex)
    return _keys.get(id(source), passing)


def _folder() -> Path | None:
    """None if it is switched off, or if someone else could write there."""
    if (given := os.environ.get("ECL_CACHE", "")).lower() == "off":
        return None
    if not given:
        from platformdirs import user_cache_dir
    with suppress(OSError, RuntimeError):
        folder = Path(given or user_cache_dir("ecl-engine", appauthor=False), "policies")
        folder.mkdir(0o700, parents=True, exist_ok=True)
        if sys.platform == "win32":
            return folder if folder.resolve().is_relative_to(Path.home().resolve()) else None
        return folder if (found := folder.stat()).st_uid == os.getuid() and not found.st_mode & 0o022 else None
    return None


@cache
def _engine() -> str:
    """Differs whenever a file of the engine, or a library that reads policies, has been replaced."""

    def stamps(folder: str | Path) -> Iterator[object]:
        for each in sorted(os.scandir(folder), key=lambda each: each.name):
            if each.is_file():
                yield each.name, each.stat().st_size, each.stat().st_mtime_ns
            elif each.name != "__pycache__":
                yield from stamps(each.path)

    libraries = [
        (spec.origin, os.stat(spec.origin).st_mtime_ns) for spec in map(find_spec, _LIBRARIES) if spec and spec.origin
    ]
    return _key(repr([sys.version, _PACKAGE, libraries, *stamps(_PACKAGE)]))


def _path(folder: Path, key: str) -> Path:
    return folder / f"{_key([_engine(), key])[:40]}.entry"


class _DataOnly(pickle.Unpickler):
    """An entry can name no function, and no class but the engine's own plain records."""

    by_name: Callable[[], Mapping[str, object]]

    def find_class(self, module: str, name: str) -> Any:
        if (module, name) == ("datetime", "date"):
            return dt.date
        found = vars(import_module(module)).get(name) if module in _DATA_MODULES else None
        is_own = isinstance(found, type) and found.__module__ == module
        if not (is_own and (is_dataclass(found) or hasattr(found, "model_fields") or name in ("Kind", "Text"))):
            raise pickle.UnpicklingError(f"{module}.{name}")
        return found

    def persistent_load(self, name: str) -> object:
        return self.by_name()[name]


def _read(folder: Path, key: str, by_name: Callable[[], Mapping[str, object]]) -> list[Any] | None:
    with suppress(Exception):  # Whatever is wrong with an entry, it is worked out again.
        raw = (path := _path(folder, key)).read_bytes()
        if raw[:_CHECKSUM] == _checksum(path, content := raw[_CHECKSUM:]):
            reader = _DataOnly(io.BytesIO(content))
            reader.by_name = cache(by_name)
            return [reader.load()]
    return None


def _checksum(path: Path, content: bytes) -> bytes:
    return hashlib.sha256(path.name.encode() + content).digest()


def _write(folder: Path, key: str, found: list[Any], by_name: Mapping[str, object]) -> None:
    kinds, content = set(map(type, by_name.values())), io.BytesIO()

    class Writer(pickle.Pickler):
        def persistent_id(self, each: Any) -> str | None:
            return each.name if type(each) in kinds else None

    with suppress(Exception):  # A run needs no cache.
        (Writer if kinds else pickle.Pickler)(content, pickle.HIGHEST_PROTOCOL).dump(found[0])
        path, draft = _path(folder, key), folder / f"{uuid.uuid4().hex}.entry"
        draft.write_bytes(_checksum(path, content.getvalue()) + content.getvalue())
        draft.replace(path)
        _prune(folder)


@cache
def _prune(folder: Path) -> None:
    """Once in a process. The oldest entries go first."""
    entries = sorted(((each.stat(), each) for each in folder.glob("*.entry")), key=lambda each: -each[0].st_mtime)
    room = _MOST_BYTES
    for found, path in entries:
        if (room := room - found.st_size) < 0:
            path.unlink(missing_ok=True)
