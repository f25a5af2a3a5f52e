"""The movement over a longer period, which is the sum of those of its dates."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping, Sequence
from functools import reduce
from typing import Any

from ecl_engine.accounts.movement import ByGroup, line_names, lines_of
from ecl_engine.runs.amounts import add

Movement = Mapping[str, Any]
_MOST_STEPS = 60


def last_year_end(before: dt.date, day: int, month: int) -> dt.date:
    end = dt.date(before.year, month, day)
    return end if end < before else end.replace(year=end.year - 1)


def year_to_date(so_far: Movement | None, latest: Movement | None, year_end: dt.date) -> dict[str, Any] | None:
    """`so_far` ends where `latest` starts. It is left behind if that was in an earlier year."""
    if latest is None:
        return None
    is_new_year = so_far is None or dt.date.fromisoformat(latest["from"]) <= year_end
    whole = latest if so_far is None or is_new_year else joined(so_far, latest)
    return {key: each for key, each in whole.items() if key not in ("migration", "postings")}


def with_next(steps: Sequence[Movement], latest: Movement | None) -> list[Movement]:
    """A date whose movement was not worked out breaks the chain."""
    return [*steps, {key: each for key, each in latest.items() if key != "migration"}][-_MOST_STEPS:] if latest else []


def summed_from(start: dt.date, steps: Sequence[Movement]) -> dict[str, Any] | None:
    """`steps` follow one another. None if none of them starts on that date."""
    starts = [each["from"] for each in steps]
    return dict(reduce(joined, steps[starts.index(str(start)) :])) if str(start) in starts else None


def joined(first: Movement, second: Movement) -> dict[str, Any]:
    """The second opens with other figures than the first closed with only if the books moved to another policy.

    That step is then a change of policy. If it did not go through profit and loss, it is also given as `to_reserves`.
    """
    allowance, gross = (_by_group(first[key], second[key]) for key in ("allowance", "gross"))
    found = {
        "from": first["from"],
        "opening": first["opening"],
        "closing": second["closing"],
        "lines": lines_of(allowance),
        "recoveries": add(first["recoveries"], second["recoveries"]),
        "allowance": allowance,
        "gross": gross,
    }
    found |= {"opening_entry": first["opening_entry"]} if "opening_entry" in first else {}
    later = second.get("opening_entry") or {}
    if reserves := add(first.get("to_reserves", 0), later["amount"] if later.get("to_reserves") else 0):
        found["to_reserves"] = reserves
    # A movement from before causes were kept has none, so the period has none.
    if "causes" in first and "causes" in second:
        found["causes"] = _causes(first["causes"], second["causes"], add(second["opening"], -first["closing"]))
    shared = [
        key for key in ("overlays", "interest", "restructured", "npa", "postings") if key in first and key in second
    ]
    return found | {key: _rolled(first[key], second[key]) for key in shared}


def _by_group(first: Mapping[str, ByGroup], second: Mapping[str, ByGroup]) -> dict[str, dict[str, float]]:
    groups = list(dict.fromkeys([*second["opening"], *first["opening"]]))

    def amount(table: Mapping[str, ByGroup], line: str, group: str) -> float:
        return table.get(line, {}).get(group, 0.0)

    lines = {
        name: {each: add(amount(first, name, each), amount(second, name, each)) for each in groups}
        for name in line_names(groups, "sold" in first or "sold" in second)
    }
    for each in groups:
        step = add(amount(second, "opening", each), -amount(first, "closing", each))
        lines["policy_change"][each] = add(lines["policy_change"][each], step)
        lines["opening"][each], lines["closing"][each] = amount(first, "opening", each), amount(second, "closing", each)
    return lines


def _causes(first: Sequence[Movement], second: Sequence[Movement], step: float) -> list[dict[str, Any]]:
    def added(entries: Sequence[Movement]) -> dict[str, Any]:
        return {
            **entries[-1],
            **{key: add(*(each[key] for each in entries)) for key in ("amount", "change_of_estimate")},
        }

    found = []
    for pair in zip(first, second, strict=True):
        found.append(cause := added(pair))
        cause["amount"] = add(cause["amount"], step * (cause["name"] == "policy_change"))
        if "rules" in cause:
            rules = [rule for each in pair for rule in each["rules"]]
            keys = sorted({(not each["is_worse"], each["rule"]) for each in rules})
            cause["rules"] = [
                added([each for each in rules if (not each["is_worse"], each["rule"]) == key]) for key in keys
            ]
    return found


def _rolled(first: Movement, second: Movement) -> dict[str, Any]:
    """Tables of amounts. The opening is the first's, the closing is the second's, and the rest add up."""
    found: dict[str, Any] = {}
    for key in {**first, **second}:
        if isinstance(first.get(key, second.get(key)), Mapping):
            found[key] = _rolled(first.get(key, {}), second.get(key, {}))
        else:
            found[key] = add(
                first.get(key, 0) * (key != "closing"), second.get(key, 0) * (not key.startswith("opening"))
            )
    # Under another policy the same loans opened with another provision, which was made or written back.
    if "closing" in first and "opening" in second and (step := add(second["opening"], -first["closing"])):
        lines = [key for key in found if key not in ("opening", "closing")]
        line = lines[0] if step > 0 else "written_back" if "written_back" in lines else lines[1]
        found[line] = add(found[line], abs(step))
    return found
