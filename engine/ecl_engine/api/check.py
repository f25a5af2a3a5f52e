"""Checks a policy without reading any loan."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path

from ecl_engine.diagnostics import Diagnostic, EclError
from ecl_engine.policy import approval, library
from ecl_engine.policy.compiler.compilation import Policy
from ecl_engine.policy.formats.policy_file import PolicyFile
from ecl_engine.policy.rulebook import Rulebook
from ecl_engine.policy.unlikely_figures import cut_figures, unlikely_figures
from ecl_engine.policy.unread import unread
from ecl_engine.policy.unused_figures import unused_figures
from ecl_engine.storage.cache import cached
from ecl_engine.yaml_files.reading import salvaged


def check(policy: str | PathLike[str]) -> list[Diagnostic]:
    """Every fault and doubt in every version of `policy`. Raises `EclError` only if there is no such policy."""
    try:
        rulebook = Rulebook.open(str(policy))
        schema = (library.SCHEMAS / "policy.schema.json").read_text(encoding="utf-8")
        own = [sorted(library.own_files(each)) for each in rulebook.versions]
        return list(cached(partial(_found_in, rulebook), "check", rulebook.made_of(), own, schema, dt.date.today()))
    except EclError as error:
        if any(each.code == "unknown-policy" and not each.place.file for each in error.diagnostics):
            raise
        return EclError([*error.diagnostics, *_faults_in_the_rest(Path(policy))]).diagnostics


def _found_in(rulebook: Rulebook) -> list[Diagnostic]:
    list(rulebook.policies())
    from ecl_engine.policy import schemas
    from ecl_engine.solver.encoding.supervision import supervised
    from ecl_engine.solver.lints import lints

    found = [each for path, _ in rulebook.versions for each in schemas.violations(path, "policy")]
    for version in rulebook.versions:
        compiled, files = rulebook.of_version(version), library.own_files(version)
        doubts = [*_doubts(rulebook, version, compiled), *filter(None, [approval.broken(version)])]
        found += [replace(each, severity="warning") for each in doubts if each.place.file in files]
        found += supervised(partial(lints, compiled, files))
    return EclError(found).diagnostics


def _doubts(rulebook: Rulebook, version: library.Version, policy: Policy) -> Iterator[Diagnostic]:
    """Format 2 has refused most of these already."""
    for laying in rulebook.layings(version, rulebook.added_by(rulebook.in_force(version[1].effective_from)[1])):
        yield from (*laying.unsaid(), *cut_figures(laying.top))
        # In format 1, norms cannot say what they offer to the ECL policies beside them.
        offers_all = policy.is_prudential and laying.top.format == 1
        yield from (each for name, each in unread(laying, policy) if not offers_all or name in laying.top.parameters)
    yield from (*unlikely_figures(policy, version[1]), *unused_figures(policy, version[1]))


def _faults_in_the_rest(path: Path) -> list[Diagnostic]:
    """A malformed entry should not hide the faults of the others, nor cause any."""
    try:
        file, dropped = salvaged(path, PolicyFile)
    except EclError:
        return []
    try:
        list(Rulebook([(path, file)]).policies() if file.kind != "part" else ())
    except EclError as error:
        return [each for each in error.diagnostics if not dropped & set(re.findall(r"\w+(?=[`.])", each.message))]
    return []
