"""What the user says about a tape, where the tape cannot say it itself."""

from __future__ import annotations

import codecs
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any, get_args

from ecl_engine.diagnostics import Source, Text, fault, listed
from ecl_engine.tables.cells.labels import could_mean
from ecl_engine.tables.mapping import ColumnSource, MappingFile, Unit
from ecl_engine.yaml_files.reading import is_file, read

_BESIDE = ".mapping.yaml"
_CHOICES = {"dates": ("day-first", "month-first"), "decimal": ("point", "comma")}


@dataclass(frozen=True)
class TableOptions:
    mapping: MappingFile = field(default_factory=lambda: MappingFile(format=1))
    constants: Mapping[str, str] = field(default_factory=dict)
    file: Path | None = None
    notes: tuple[str, ...] = ()

    @classmethod
    def of(cls, given: Mapping[str, Any], constants: Mapping[str, str], tape: object = None) -> TableOptions:
        """The mapping file that is given, or else the one beside the tape, with the single options laid over it."""
        beside = _found_beside(Path(tape)) if not given.get("mapping") and isinstance(tape, str | PathLike) else None
        file = Path(given["mapping"]) if given.get("mapping") else beside
        mapping = read(file, MappingFile) if file else MappingFile(format=1)
        changes = {key: given[key] for key in ("sheet", "encoding", "dates", "decimal") if given.get(key)}
        for key, allowed in _CHOICES.items():
            _check(f"--{key}", changes.get(key, allowed[0]), allowed)
        columns = dict(mapping.columns)
        if later := given.get("later_mapping"):
            columns = _with_answers(columns, read(Path(later), MappingFile))
        for option, key in (("map", "header"), ("unit", "unit")):
            for name, value in (given.get(option) or {}).items():
                if key == "unit":
                    _check("--unit", value, get_args(Unit))
                said = columns.get(Text(name), ColumnSource())
                if key == "header" and said.unit and said.header not in (None, value):
                    _check_unit_is_given(name, said, given.get("unit") or {})
                replaced = {"value": None, "formula": None, key: Text(value) if key == "header" else value}
                columns[Text.at(name, Source(f"--{option}"))] = said.model_copy(update=replaced)
        mapping = mapping.model_copy(update=changes | {"columns": columns})
        try:
            codecs.lookup(mapping.encoding or "utf-8")
            b"".decode(mapping.encoding or "utf-8")
        except LookupError:
            raise fault(
                "bad-option", f"`{mapping.encoding}` is not an encoding", "--encoding", "try `cp1252`"
            ) from None
        notes = (f"The tape was read with `{beside.name}`, which is beside it.",) if beside else ()
        return replace(cls.over(mapping, constants), file=file, notes=notes)

    @classmethod
    def over(cls, mapping: MappingFile, constants: Mapping[str, str]) -> TableOptions:
        fixed = {str(name): each.value for name, each in mapping.columns.items() if each.value is not None}
        return cls(mapping, fixed | dict(constants))

    def source(self, name: str) -> ColumnSource:
        return self.mapping.columns.get(Text(name)) or ColumnSource()

    @property
    def month_first(self) -> bool:
        return self.mapping.dates == "month-first"


def _with_answers(columns: Mapping[Text, ColumnSource], later: MappingFile) -> dict[Text, ColumnSource]:
    """A name that could mean several things may not have mattered at first. What was said of it later then holds."""
    found = dict(columns)
    for name, source in later.columns.items():
        own = columns.get(name, ColumnSource())
        said = {cell: each for cell, each in source.values.items() if each in could_mean(name, cell)}
        if said and own.value is None and own.formula is None:
            found[name] = own.model_copy(update={"values": said | own.values})
    return found


def mapping_beside(tape: str | PathLike[str]) -> Path:
    return Path(tape).parent / f"{Path(tape).name}{_BESIDE}"


def _found_beside(tape: Path) -> Path | None:
    if is_file(mapping_beside(tape)):
        return mapping_beside(tape)
    if tape.is_dir() and (inside := min(tape.glob(f"*{_BESIDE}"), default=None)):
        hint = f"if it suits them all, give `--mapping {inside}`. Or run them one at a time, with `--previous`"
        raise fault("bad-option", "the files of a folder are read in one way, and one has a mapping", str(tape), hint)
    return None


def _check_unit_is_given(name: str, said: ColumnSource, units: Mapping[str, str]) -> None:
    if name not in units:
        message = f"the mapping has `{said.header}` in {said.unit}, which may not hold for another header"
        raise fault("bad-option", message, "--map", f"give `--unit {name}=...` as well")


def _check(option: str, value: str, allowed: tuple[str, ...]) -> None:
    if value not in allowed:
        raise fault("bad-option", f"`{value}` is not one of its choices", option, f"use {listed(allowed)}")
