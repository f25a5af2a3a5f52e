"""Advice on a column that the tape lacks, and the draft of a mapping file."""

from __future__ import annotations

import difflib
import json
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ecl_engine.diagnostics import listed
from ecl_engine.formatting import in_a_list
from ecl_engine.tables.assignment import suggestions
from ecl_engine.tables.cells.parsing import ParsedColumn
from ecl_engine.tables.reader import Reader
from ecl_engine.tables.sheet import Sheet
from ecl_engine.tables.vocabulary import vocabulary

_CHECK = "   # check this"
_LISTED = 60
_OWN_TO_EACH_LOAN = ("loan_id", "principal", "dpd")
SAME_JOB = {"eir": "interest_rate", "remaining_months": "maturity_date", "dpd": "overdue_since"}


@dataclass(frozen=True)
class Questions:
    """What a draft must put to the user, beside the `mapping` that they gave.

    `labels` has, for each column, the likeliest meanings of each unclear cell. `rivals` has the headers that tie.
    """

    mapping: Mapping[str, Any] = field(default_factory=dict)
    labels: Mapping[str, Mapping[str, Sequence[str]]] = field(default_factory=dict)
    rivals: Mapping[str, Sequence[str]] = field(default_factory=dict)
    is_month_first: bool = False

    @classmethod
    def of(cls, reader: Reader, readings: Mapping[str, ParsedColumn]) -> Questions:
        headers, mapping = reader.sheet.parts[0].headers, reader.options.mapping
        tied = {name: each for name, each in reader.sheet.parts[0].found.rivals.items() if name in readings}
        return cls(
            mapping.model_dump(mode="json", exclude_defaults=True),
            {name: _likeliest(each) for name, each in readings.items() if each.unclear},
            {name: [headers[n] for n in each[1:]] for name, each in tied.items() if not readings[name].column.is_kept},
            any("--dates month-first" in bad.help for each in readings.values() for bad in each.bad),
        )

    def __bool__(self) -> bool:
        return bool(self.labels or any(self.rivals.values()) or self.is_month_first)


def _likeliest(reading: ParsedColumn) -> dict[str, Sequence[str]]:
    choices = reading.column.type.choices
    rest = [each for each in choices if each == "other"] or ["?"]
    return {
        cell: options or difflib.get_close_matches(cell.lower(), choices, 1, 0.75) or rest
        for cell, options in reading.unclear.items()
    }


def _guess(sheet: Sheet, name: str) -> tuple[str, list[str]]:
    """The column, or the one that does the same job, with the headers that could hold it."""
    part = sheet.parts[-1]
    found = ((each, suggestions(each, part.headers, part.found)) for each in (name, SAME_JOB.get(name)) if each)
    return next((each for each in found if each[1]), (name, []))


def how_to_supply(sheet: Sheet, names: Sequence[str]) -> str:
    constant = (
        f", or give every loan the same with `--set {names[0]}=VALUE`" if names[0] not in _OWN_TO_EACH_LOAN else ""
    )
    name, headers = _guess(sheet, names[0])
    return f'add a column {listed(names)}, or name it with `--map "{name}={next(iter(headers), "HEADER")}"`{constant}'


def draft(sheet: Sheet, missing: Sequence[str], questions: Questions) -> str:
    """All that the user has said, all that was found, and a guess at the rest. What has no guess is left empty."""
    lines, said = (
        ["format: 1", *([f"dates: month-first{_CHECK}"] if questions.is_month_first else [])],
        questions.mapping,
    )
    lines += [f"{key}: {_flow(value)}" for key, value in said.items() if key not in ("format", "columns")]
    lines.append("columns:")
    parts, given = vocabulary("words")["parts"], said.get("columns", {})
    entries = {name: {"header": header} for name, header in sheet.taken.items()}
    entries |= {name: {**entries[name], "type": str(parts[name]["type"])} for name in entries if name in parts}
    entries |= {name: {"formula": formula} for part in sheet.parts for name, formula in part.found.formulas.items()}
    guesses = dict(_guess(sheet, each) for each in missing)
    for name in (name for name in dict.fromkeys([*entries, *given]) if not guesses.get(name)):
        entry = entries.get(name, {}) | given.get(name, {})
        if name in questions.labels:
            lines += [f"  {name}:", *(f"    {key}: {_flow(each)}" for key, each in entry.items() if key != "values")]
            lines += ["    values:", *_meanings(entry.get("values", {}), questions.labels[name])]
        else:
            note = _or(questions.rivals.get(name, ())) or (_CHECK if "formula" in entries.get(name, {}) else "")
            lines.append(f"  {name}: {_flow(entry['header'] if list(entry) == ['header'] else entry)}{note}")
    for name, headers in guesses.items():
        if headers:
            entry = {**given[name], "header": headers[0]} if name in given else headers[0]
            lines.append(f"  {name}: {_flow(entry)}{_or(headers[1:]) or _CHECK}")
        elif name not in given:
            value = "a formula, as in {formula: ...}" if name in _OWN_TO_EACH_LOAN else "one value, as in {value: ...}"
            lines.append(f"  {name}:   # fill in its header, or {value}")
    unused = ", ".join(sheet.unused[:_LISTED]) + (" ..." if len(sheet.unused) > _LISTED else "")
    if unused:
        lines += textwrap.wrap(f"Headers not used: {unused}", 100, initial_indent="# ", subsequent_indent="# ")
    lead = "save these lines as mapping.yaml, confirm each that has a comment, and give `--mapping mapping.yaml`:"
    return "\n".join([lead, "", *lines])


def _flow(value: Any) -> str:
    if isinstance(value, dict):
        pairs = (f"{key if key.isidentifier() else _flow(key)}: {_flow(each)}" for key, each in value.items())
        return f"{{{', '.join(pairs)}}}"
    return "" if value is None else json.dumps(value, ensure_ascii=False)


def _or(others: Sequence[str]) -> str:
    return f"{_CHECK}: it could also be {in_a_list(map(_flow, others))}" if others else ""


def _meanings(given: Mapping[str, Any], unclear: Mapping[str, Sequence[str]]) -> Iterator[str]:
    yield from (f"      {_flow(cell)}: {meaning or ''}" for cell, meaning in given.items() if cell not in unclear)
    for cell, (first, *others) in unclear.items():
        yield f"      {_flow(cell)}: {first}{_or(others) or _CHECK}"
