"""The folder that is served: what it holds, and writing to it. Files go by their names within it."""

from __future__ import annotations

import filecmp
import json
import os
import re
import shutil
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path, PureWindowsPath
from typing import Any

from ecl_engine.diagnostics import EclError, fault
from ecl_engine.storage.publishing import published_file
from ecl_engine.tables.formats.opening import is_table
from ecl_engine.tables.options import mapping_beside
from ecl_engine.yaml_files.reading import read_text

TAPES, _DEPTH = "tapes", 4
_RESULTS = {"manifest.json": "summary.json", "comparison.json": "comparison.json"}


@dataclass
class Contents:
    policies: list[str] = field(default_factory=list)
    parameters: list[str] = field(default_factory=list)
    mappings: list[str] = field(default_factory=list)
    tables: list[str] = field(default_factory=list)
    results: dict[str, dict[str, Any]] = field(default_factory=dict)  # The summary of each run and comparison.

    @property
    def runs(self) -> dict[str, dict[str, Any]]:
        return {name: summary for name, summary in self.results.items() if "runs" not in summary}


@dataclass(frozen=True)
class Folder:
    root: Path

    def path(self, name: str | Path) -> Path:
        """Relative to the folder, where the worker processes run. A path or a link that leads out is refused."""
        with suppress(OSError, ValueError, RuntimeError):
            if not PureWindowsPath(name).anchor and (self.root / name).resolve().is_relative_to(self.root):
                return Path(name)
        raise fault("outside", "is outside the workbench's folder", str(name))

    def contents(self) -> Contents:
        found = Contents()
        for home, files in self._walk():
            with suppress(EclError, OSError, ValueError):
                if marker := next((each for each in _RESULTS if each in files), None):
                    summary = json.loads((self.root / self.path(home / _RESULTS[marker])).read_bytes())
                    if isinstance(summary, dict) and "as_of" in summary:
                        found.results[home.as_posix()] = summary
                        continue
            for file in files:
                with suppress(EclError):
                    self._list_for(self.path(home / file), found).append((home / file).as_posix())
        found.results = dict(sorted(found.results.items(), key=lambda each: str(each[1]["as_of"]), reverse=True))
        return found

    def _walk(self) -> Iterator[tuple[Path, list[str]]]:
        for place, folders, files in os.walk(self.root):
            home = Path(place).relative_to(self.root)
            is_end = len(home.parts) >= _DEPTH or "manifest.json" in files or "pyvenv.cfg" in files
            folders[:] = [] if is_end else sorted(each for each in folders if not each.startswith("."))
            yield home, sorted(each for each in files if not each.startswith("."))

    def _list_for(self, path: Path, found: Contents) -> list[str]:
        if path.suffix not in (".yaml", ".yml"):
            return found.tables if is_table(path.name) else []
        keys = set(re.findall(r"""^["']?(\w+)["']?\s*:""", read_text(self.root / path), re.MULTILINE))
        if "format" not in keys or "cases" in keys:
            return []
        if {"id", "version"} <= keys:
            return found.policies
        if keys & {"columns", "ignore", "sheet", "dates", "decimal", "encoding"}:
            return found.mappings
        return found.parameters if keys <= {"format", "about", "calibrated", "parameters", "grids", "scenarios"} else []

    def text(self, name: str | Path) -> str | None:
        path = self.root / self.path(name)
        return read_text(path) if path.is_file() else None

    def check_unchanged(self, name: str | Path, seen: str | None) -> None:
        """`seen` is the file as it was when read, or `None` if there was none."""
        if self.text(name) != seen:
            problem = "exists already" if seen is None else "has changed on disk since it was opened here"
            raise fault("exists", f"this file {problem}, so nothing was saved", Path(name).as_posix())

    def write(self, name: str | Path, text: str, seen: str | None, like: Path | None = None) -> None:
        """With the line ends that it had, or that `like` has."""
        path, model = self.root / self.path(name), self.root / self.path(like or name)
        ending = "\r\n" if model.is_file() and b"\r\n" in model.read_bytes() else "\n"
        with published_file(path, force=True) as draft:
            draft.write_text(text, encoding="utf-8", newline=ending)
            self.check_unchanged(name, seen)

    def take_in(self, upload: Path, given_name: str) -> list[str]:
        """Never in the place of another file. Gives the earlier tapes of that name, then this one.

        A new one is read as the last of them was, since it is most often that tape mended.
        """
        file = Path(re.sub(r'[<>:"|?*\x00-\x1f]', "_", PureWindowsPath(given_name).name).strip(". ")[-120:])
        if not is_table(file.name):
            raise fault("unreadable", "is not a CSV, Excel, Parquet or zip file", given_name)
        names = (Path(TAPES, file.stem + (f" ({n})" if n > 1 else "") + file.suffix) for n in count(1))
        namesakes: list[str] = []
        for name in map(self.path, names):
            if not (self.root / name).exists():
                with published_file(self.root / name, force=False) as draft:
                    shutil.copyfile(upload, draft)
                mapping = namesakes and self.text(mapping_beside(namesakes[-1]))
                if mapping and self.text(mapping_beside(name)) is None:
                    self.write(mapping_beside(name), mapping, None)
            namesakes.append(name.as_posix())
            if filecmp.cmp(upload, self.root / name, shallow=False):
                break
        return namesakes
