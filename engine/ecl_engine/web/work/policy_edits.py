"""A change that is made on a form, written into the policy's own file whatever it builds on."""

from __future__ import annotations

import json
import re
from collections.abc import Container
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from itertools import count
from typing import Any

from pydantic import BaseModel

from ecl_engine.diagnostics import EclError, Place, Text, fault
from ecl_engine.policy import composition
from ecl_engine.policy.additions import key_of
from ecl_engine.policy.formats.policy_file import LISTED, NAMED, VALUED, PolicyFile
from ecl_engine.policy.replacements import named
from ecl_engine.policy.rulebook import Rulebook
from ecl_engine.web.folder import Folder
from ecl_engine.web.work.drafts import Draft, as_if_saved
from ecl_engine.yaml_files.editing import Route, commented_out, value_at, with_data
from ecl_engine.yaml_files.reading import load, read

Line = dict[str, Any]  # A rule or a row, as its file would have it.


def plain(data: Any) -> Any:
    """As a file has it, where every value is text."""
    if isinstance(data, BaseModel):
        return plain(data.model_dump(mode="json", exclude_defaults=True))
    if isinstance(data, dict):
        return {str(key): plain(each) for key, each in data.items()}
    if isinstance(data, list):
        return list(map(plain, data))
    return data if data is None else str(data) if isinstance(data, str) else json.dumps(data)


def new_name(words: str, taken: Container[str], otherwise: str) -> str:
    stem = "_".join(re.findall(r"[a-z\d]+", words.lower()))[:50].strip("_")
    stem = stem if stem[:1].isalpha() else f"{otherwise}_{stem}".strip("_")
    return next(each for each in (stem + f"_{n}" * (n > 1) for n in count(1)) if each not in taken)


@dataclass
class Editor:
    """Each method changes the `draft`'s text."""

    folder: Folder
    draft: Draft

    @cached_property
    def _layers(self) -> list[PolicyFile]:
        with as_if_saved(self.folder, self.draft) as path:
            files = composition.stack((path, read(path, PolicyFile)))
        return [file for _, file in (*composition.standard(composition.kind_of(files)), *files)]

    @cached_property
    def below(self) -> PolicyFile:
        return reduce(composition.lay, self._layers[:-1], composition.EMPTY)

    @cached_property
    def whole(self) -> PolicyFile:
        """As it stood before the change."""
        return composition.lay(self.below, self._layers[-1])

    @property
    def names(self) -> set[str]:
        """Every name and id that is taken, even one that has been removed."""
        files = (self.below, self.whole)
        lists = [getattr(file, each) for file in files for each in LISTED]
        lists += [value.rules or () for file in files for each in VALUED for value in getattr(file, each).values()]
        return {*(name for file in files for name in named(file)), *(rule.id for rules in lists for rule in rules)}

    @property
    def _adds(self) -> bool:
        """Whether what the file gives joins what it inherits."""
        return self._layers[-1].format > 1

    def own(self, *route: str | int) -> Any:
        return plain(value_at(load("", self.draft.text), route))

    def write(self, route: Route, value: Any) -> None:
        """A section that is left empty goes too."""
        text = with_data(self.draft.text, route, value or None)
        if route[1:] and not value_at(load("", text), route[:1]):
            text = with_data(text, route[:1], None)
        self.draft = replace(self.draft, text=text)

    def lines(self, home: str) -> list[Line]:
        """Of `staging` or `minimums`, or of a value. A formula is a table with only its last row."""
        if home in LISTED:
            return list(map(plain, getattr(self.whole, home)))
        value = plain(named(self.whole)[Text(home)])
        return list(value.get("table") or value.get("rules") or [{"otherwise": value.get("formula")}])

    def put_line(self, home: str, at: int, line: Line | None, is_new: bool = False) -> None:
        """`line` goes before the one `at` that place if it `is_new`, and otherwise takes its place."""
        lines = self.lines(home)
        old = None if is_new else lines[at]
        if home in LISTED:
            self._put_rule([home], old, line, {each.id for each in getattr(self.below, home)}, "")
            return
        section, inherited = self._section_of(home), named(self.below).get(Text(home))
        rules = getattr(inherited, "rules", None)
        if rules is not None and self._adds and home not in (self.own("replace") or ()):
            self._put_rule([section, home, "rules"], old, line, {each.id for each in rules}, f"{home}.")
            return
        lines[at : at + (not is_new)] = [line] if line else []
        value, own = plain(named(self.whole)[Text(home)]), self.own(section, home)
        key = "rules" if "rules" in value else "table"
        body = (
            {"formula": lines[0]["otherwise"]} if len(lines) == 1 and set(lines[0]) == {"otherwise"} else {key: lines}
        )
        value = {name: each for name, each in value.items() if name not in ("formula", key)} | body
        is_bare = len(value) == 1 and key == "table" and not isinstance(own, dict)
        self.write([section, home], next(iter(value.values())) if is_bare else _spelt_as(own, value))
        self._list("replace", home, inherited is not None and self._adds)

    def put_rows(self, name: str, rows: list[list[str]]) -> None:
        """Of a grid. Only the rows that differ from inherited ones are written, if that keeps their order."""
        grid, old = self.whole.grids[Text(name)], self.below.grids.get(Text(name))
        cells = [[as_list(cell) for cell in row] for row in rows]
        if old and self._adds and name not in (self.own("replace") or ()):
            was, now = ({key_of(row, grid): row for row in each} for each in (plain(old.rows), rows))
            changes = {
                "rows": [row for row in rows if key_of(row, grid) not in was],
                "replace_rows": [row for key, row in now.items() if was.get(key, row) != row],
                "remove_rows": [row[: grid.keys] for key, row in was.items() if key not in now],
            }
            own = {key: each for key, each in (self.own("grids", name) or {}).items() if key not in changes}
            changes = {key: [list(map(as_list, row)) for row in each] for key, each in changes.items() if each}
            heading = {key: each for key, each in plain(grid).items() if key in ("columns", "keys")}
            self.write(["grids", name], changes and heading | own | changes)
            if plain(Editor(self.folder, self.draft).whole.grids[Text(name)].rows) == rows:
                return
        self.write(["grids", name], _spelt_as(self.own("grids", name), plain(grid)) | {"rows": cells})
        self._list("replace", name, old is not None and self._adds)

    def checked(self) -> Draft:
        """A figure or a column that the change has left unread becomes a comment. Any other fault refuses it."""
        while True:
            try:
                with as_if_saved(self.folder, self.draft) as path:
                    Rulebook.open(path).at(None)
                return self.draft
            except EclError as error:
                first = error.diagnostics[0]
                if first.code == "unknown-name" and (
                    typed := re.search(r"reads `(.*?)`, which is not defined", first.message)
                ):
                    hint = "type a number with its unit, such as 6 months or 5%, or choose one of the policy's figures"
                    raise fault(first.code, f"“{typed[1]}” is not a figure that the policy has", help=hint) from None
                name = first.message.split("`")[1] if first.code in ("unused", "no-effect") else None
                section = next((each for each in ("inputs", *NAMED) if name in (self.own(each) or ())), None)
                if not (name and section):
                    raise EclError(replace(each, place=Place()) for each in error.diagnostics) from None
                self.draft = replace(self.draft, text=commented_out(self.draft.text, section, name))

    def _section_of(self, name: str) -> str:
        return next(each for each in VALUED if name in getattr(self.whole, each))

    def _put_rule(self, route: Route, old: Line | None, new: Line | None, inherited: set[Text], owner: str) -> None:
        rules, rule_id = self.own(*route) or [], (old or new or {})["id"]
        at = next((n for n, each in enumerate(rules) if each["id"] == rule_id), len(rules))
        rules[at : at + 1] = [_spelt_as(value_at(rules, [at]), new)] if new else []
        self.write(route if rules or not owner else route[:-1], rules)
        if rule_id in inherited:
            if not new and not owner and rule_id in named(self.whole).keys() - self.whole.inputs.keys():
                raise fault("cannot-edit", "a figure has the same name as this rule, so only the editor can remove it")
            self._list("replace", rule_id, bool(new) and self._adds)
            self._list("remove", owner + rule_id, not new)

    def _list(self, key: str, name: str, is_listed: bool) -> None:
        names = self.own(key) or []
        if (name in names) != is_listed:
            self.write([key], [*names, name] if is_listed else [each for each in names if each != name])


def as_list(cell: str) -> str | list[str]:
    return [each.strip() for each in cell[1:-1].split(",")] if re.fullmatch(r"\[.*\]", cell) else cell


def _spelt_as(own: Any, new: Any) -> Any:
    """`new`, with its keys in the order of `own`, and its lists as lists where `own` has them so."""
    if isinstance(own, dict) and isinstance(new, dict):
        return {key: _spelt_as(own.get(key), new[key]) for key in own | new if key in new}
    return own if isinstance(own, list) and isinstance(new, str) and own == as_list(new) else new
