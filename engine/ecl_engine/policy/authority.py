"""Who stands behind a policy at a date, and which texts and figures it is made of."""

from __future__ import annotations

import datetime as dt
import hashlib
import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial

from ecl_engine.policy import approval, composition, library
from ecl_engine.policy.fingerprint import fingerprint
from ecl_engine.policy.formats.policy_file import Approval, Figures
from ecl_engine.policy.library import Version
from ecl_engine.policy.rulebook import Rulebook
from ecl_engine.storage.cache import cached
from ecl_engine.yaml_files.reading import read


@dataclass(frozen=True)
class Authority:
    """`own_text` is a hash of the meaning of the lender's own files. `figures` names what parameters files give.

    `corrections` are those in effect, and `outstanding` those that a seal or a pinned version holds off.
    `in_force` names the version that its dates call for, if that is not the one that runs.
    """

    approved: Approval | None
    own_text: str
    figures: tuple[str, ...]
    corrections: dict[str, str]
    outstanding: dict[str, str]
    in_force: str | None
    approved_figures: frozenset[str]


def authority_of(rulebook: Rulebook, date: dt.date) -> Authority:
    version, norms = rulebook.in_force(date)
    own, theirs = rulebook.texts(version), rulebook.texts(norms) if norms else []
    standard = [*composition.standard(composition.kind_of(own)), *rulebook.added_by(norms)]
    texts = [*own, *theirs, *standard, *(composition.standard("prudential") if norms else ())]
    figure_files = [path for each in (*own, *theirs) if (path := library.figures_of(each))]
    written = [file for path, file in own if path not in figure_files and not library.is_bundled(path)]
    meaning = [
        [
            cached(partial(fingerprint, file), "fingerprint", file),
            file.extends,
            file.include,
            file.remove,
            *file.replace,
        ]
        for file in written
    ]
    texts = [each for each in texts if each[0] not in figure_files]
    return Authority(
        version[1].approved if approval.is_approved(version) else None,
        hashlib.sha256(json.dumps(meaning).encode()).hexdigest(),
        tuple(
            sorted(
                {name for path in (*figure_files, *rulebook.settings.files) for name in names_in(read(path, Figures))}
            )
        ),
        _described(texts),
        _described(later for each in texts for later in library.corrections_to(each) if later not in texts),
        _called_for(version, date),
        frozenset(name for each in (version, norms) if each for name in _approved_figures(each)),
    )


def names_in(figures: Figures) -> list[str]:
    return [*map(str, (*figures.parameters, *figures.grids)), *(["scenarios"] if figures.scenarios else [])]


def _described(texts: Iterable[Version]) -> dict[str, str]:
    return {
        f"{file.id}@{file.version}" if file.id else path.stem: " ".join(file.corrects.about.split())
        for path, file in texts
        if file.corrects
    }


def _called_for(version: Version, date: dt.date) -> str | None:
    """A correction of this same version is not another version."""
    current = library.in_force(library.as_corrected(library.all_versions(version)), date)
    if current[1].effective_from == version[1].effective_from or (current[1].effective_from or date) > date:
        return None
    state = "is approved" if approval.is_approved(current) else "is not approved"
    return f"Version {current[1].version} is dated to be in force, and {state}"


def _approved_figures(version: Version) -> Iterator[str]:
    """Not those that the text leaves blank or marks as illustrative, nor the choices that norms leave to a lender."""
    if not approval.is_approved(version):
        return
    text = approval.sealed_text(approval.texts_of(version))
    for name, parameter in text.parameters.items():
        is_choice = parameter.choices or composition.kind_of_parameter(parameter) == "flag"
        if not (parameter.illustrative or parameter.value == "blank" or (is_choice and text.kind == "prudential")):
            yield str(name)
    yield from (str(name) for name, grid in text.grids.items() if not (grid.illustrative or grid.is_blank))
    yield from map(str, text.prudential.set if text.prudential else ())
    if text.scenarios and not text.scenarios.illustrative:
        yield "scenarios"
