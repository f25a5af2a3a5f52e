"""`books.yaml` as fields."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ecl_engine.books.folder import BOOKS_FILE, Books
from ecl_engine.books.standing import Standing
from ecl_engine.pipeline.planning import with_parameters, with_settings
from ecl_engine.policy import composition
from ecl_engine.policy.rulebook import Rulebook, check_settings
from ecl_engine.policy.settings import Settings
from ecl_engine.web.folder import Folder
from ecl_engine.web.work.books import opened
from ecl_engine.wording.names import words
from ecl_engine.yaml_files.editing import with_value
from ecl_engine.yaml_files.reading import within


@dataclass(frozen=True)
class Setting:
    """A figure of the policy or of its norms that the books may give. `usual` is the policy's own."""

    label: str
    about: str
    usual: str
    choices: list[str]


def current(folder: Folder) -> tuple[dict[str, Any], dict[str, Setting], str]:
    """The file as plain values, all that can be set, and the file's text."""
    file = opened(folder).file
    settings = settable(folder, [with_settings(each)[0] for each in file.beside])
    settings |= _of(Rulebook.approved(with_settings(file.policy)[0]))
    return file.model_dump(mode="json"), settings, folder.text(BOOKS_FILE) or ""


def settable(folder: Folder, policies: list[str]) -> dict[str, Setting]:
    return {name: each for own in reversed(policies) for name, each in _of(Rulebook.open(folder.path(own))).items()}


def _of(rulebook: Rulebook) -> dict[str, Setting]:
    policy, settings = rulebook.at(None), {}
    for document in filter(None, (policy.norms, policy.document)):
        for name, each in document.parameters.items():
            choices = ["true", "false"] if composition.kind_of_parameter(each) == "flag" else each.choices or []
            usual = str(each.value or "It changes by date")
            settings[str(name)] = Setting(words(name), str(each.about or ""), usual, list(map(str, choices)))
    return settings


def save(folder: Folder, values: dict[str, Any], seen: str) -> None:
    """Nothing is written unless the policy can run with it."""
    text = seen
    for key, value in values.items():
        text = with_value(text, [key], value or None)
    with within(folder.root, {Path(BOOKS_FILE): text}):
        _check(opened(folder))
    folder.write(BOOKS_FILE, text, seen)


def _check(books: Books) -> None:
    standing = Standing.today(books, needs_opening=not books.log.closes)
    settings = Settings(standing.settings)
    rulebooks = [Rulebook.approved(with_settings(standing.policy)[0], settings)]
    rulebooks += [Rulebook.open(with_settings(each)[0], settings) for each in standing.beside.values()]
    check_settings({*standing.settings}, with_parameters(rulebooks, standing.parameters))
