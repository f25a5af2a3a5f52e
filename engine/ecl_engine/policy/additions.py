"""Format 2: a list of rules, a table or a grid adds to the inherited one, unless the file says `replace`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ecl_engine.diagnostics import Text, fault, listed, suggest
from ecl_engine.policy.expression_texts import rewritten, with_shares_among
from ecl_engine.policy.formats.policy_file import LISTED, NAMED, VALUED, PolicyFile
from ecl_engine.rules.forms import Form, Grid, Row, Value
from ecl_engine.rules.language.functions import THESE_LOANS

Cells = Sequence[Text]


def values_of(policy: PolicyFile) -> dict[Text, Value]:
    return policy.values | policy.measurement | policy.totals


def adds_to(old: Form | None, new: Form) -> bool:
    """Whether `new` reads as an addition. A table does if it has no last row of its own."""
    if isinstance(old, Value) and isinstance(new, Value):
        if new.table:
            return new.table[-1].when is not None and old.rules is None
        return new.rules is not None and old.rules is not None
    return isinstance(old, Grid) and isinstance(new, Grid)


def in_full(below: PolicyFile, top: PolicyFile) -> PolicyFile:
    """`top` as format 1 would have to write it."""
    top = rewritten(top, lambda text: with_shares_among(text, THESE_LOANS))
    changes: dict[str, Any] = {section: dict(getattr(top, section)) for section in (*VALUED, "grids")}
    dropped, own = rules_removed(below, top), values_of(top)
    for section in VALUED:
        for name, old in getattr(below, section).items():
            new = own.get(name)
            if name in dropped:
                kept = [rule for rule in old.rules if rule.id not in dropped[name]]
                old = old.model_copy(update={"rules": kept})
                changes[section] |= {} if new else {name: old}
            if new and name not in top.replace and adds_to(old, new):
                changes[next(each for each in VALUED if name in getattr(top, each))][name] = _value(old, new)
    for name, grid in top.grids.items():
        if name in below.grids and name not in top.replace:
            changes["grids"][name] = _grid(name, below.grids[name], grid)
    before, after = below.prudential, top.prudential
    if before and after and before.policy == after.policy and "prudential" not in top.replace:
        changes["prudential"] = after.model_copy(update={"set": before.set | after.set})
    return top.model_copy(update=changes)


def rules_removed(below: PolicyFile, top: PolicyFile) -> dict[Text, set[str]]:
    """By the list that each is in. An id that is also the name of something else is written `list.id`."""
    others = {name for section in NAMED for name in getattr(below, section)}
    others |= {item.id for section in LISTED for item in getattr(below, section)}
    found: dict[Text, set[str]] = {}
    for name, value in values_of(below).items() if top.remove else ():
        for rule in value.rules or ():
            if f"{name}.{rule.id}" in top.remove or (rule.id in top.remove and rule.id not in others):
                found.setdefault(name, set()).add(rule.id)
    return found


def _over(old: Form, new: Form, **changes: Any) -> Any:
    return old.model_copy(update={key: getattr(new, key) for key in new.model_fields_set} | changes)


def _value(old: Value, new: Value) -> Any:
    if new.table:
        return _over(old, new, formula=None, table=[*new.table, *(old.table or [Row(otherwise=old.formula)])])
    return _over(old, new, rules=list({rule.id: rule for rule in (*(old.rules or ()), *(new.rules or ()))}.values()))


def key_of(row: Sequence[str], grid: Grid) -> str:
    return ", ".join(" ".join(cell.lower().split()) for cell in row[: grid.keys])


def _grid(name: Text, old: Grid, new: Grid) -> Any:
    afresh = f"to write the whole grid afresh, add `replace: [{name}]`"
    if new.columns != old.columns or ("keys" in new.model_fields_set and new.keys != old.keys):
        hint = f"its columns are {listed(old.columns, 'and')}; {afresh}"
        raise fault("not-said", f"grid `{name}` has other columns than the one that it adds to", name.place(), hint)
    rows = {key_of(row, old): row for row in old.rows}
    for row in filter(None, new.rows):
        if (key := key_of(row, old)) in rows:
            hint = f"to change that row, put this one under `replace_rows`; {afresh}"
            raise fault("not-said", f"grid `{name}` already has a row for `{key}`", row[0].place(), hint)
    for row in filter(None, (*new.replace_rows, *new.remove_rows)):
        if (key := key_of(row, old)) not in rows:
            raise fault("unknown-name", f"grid `{name}` has no row for `{key}`", row[0].place(), suggest(key, rows))
    rows |= {key_of(row, old): row for row in new.replace_rows}
    kept = [row for key, row in rows.items() if key not in {key_of(each, old) for each in new.remove_rows}]
    # The first row that matches decides, so a new row goes first, unless it is for whatever is left.
    last = [row for row in new.rows if set(row[: old.keys]) <= {"any", "otherwise"}]
    first = [row for row in new.rows if row not in last]
    return _over(old, new, rows=[*first, *kept, *last], replace_rows=[], remove_rows=[])
