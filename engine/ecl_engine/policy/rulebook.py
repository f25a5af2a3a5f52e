"""What a user names as a policy: its versions, of which one is in force on each date."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from ecl_engine.diagnostics import Diagnostic, EclError, Place, fault, listed, suggest
from ecl_engine.policy import approval, composition, library
from ecl_engine.policy.blame import in_own_words
from ecl_engine.policy.compiler.compilation import NORMS, Policy, compile_policy, named_calculators
from ecl_engine.policy.formats.policy_file import Figures, PolicyFile
from ecl_engine.policy.library import Version
from ecl_engine.policy.replacements import Laying, layings
from ecl_engine.policy.settings import Settings, with_values
from ecl_engine.policy.unlikely_figures import cut_figures
from ecl_engine.policy.unread import unread
from ecl_engine.storage.cache import cached
from ecl_engine.yaml_files.reading import read


@dataclass(eq=False)
class Rulebook:
    versions: list[Version]
    settings: Settings = field(default_factory=Settings)
    files: dict[Path, None] = field(default_factory=dict)
    _texts: dict[Path, list[Version]] = field(default_factory=dict)
    _norms: dict[Path, list[Version]] = field(default_factory=dict)
    _compiled: dict[tuple[Path, Path | None], Policy] = field(default_factory=dict)
    _adjusted: dict[object, Policy] = field(default_factory=dict)

    @classmethod
    def open(cls, spec: str | Path, settings: Settings | None = None) -> Rulebook:
        return cls(library.versions(str(spec), Path(), Place()), settings or Settings())

    @classmethod
    def approved(cls, spec: str, settings: Settings | None = None) -> Rulebook:
        """The approved versions of a policy, and drafts only for dates before the first of those starts.

        Here a file stands for all the versions in its folder.
        """
        every = library.versions(spec, Path(), Place())
        if not library.is_pinned(spec):
            every = library.all_versions(every[0], strictly=True)
            library.check_distinct(every)
        approved = library.as_corrected([each for each in every if approval.is_approved(each)])
        first = (approved[0][1].effective_from or dt.date.min) if approved else dt.date.max
        drafts = [each for each in every if (each[1].effective_from or dt.date.min) < first]
        return cls([*library.as_corrected(drafts), *approved], settings or Settings())

    @property
    def id(self) -> str:
        return str(self.versions[0][1].id)

    def at(self, date: dt.date | None, is_last: bool = True) -> Policy:
        """The version in force, with the judgements that apply on that date of a history."""
        policy = self._unadjusted(date)
        judgements = self.settings.judgements.at(date, is_last) if date else self.settings.judgements
        if policy.is_prudential or not (judgements.adjustments or judgements.cash_flows):
            return policy
        key = (policy, tuple(map(id, judgements.adjustments)), bool(judgements.cash_flows))
        if key not in self._adjusted:
            self._adjusted[key] = compile_policy(policy.document, policy.norms, judgements, policy.cautions)
        return self._adjusted[key]

    def _unadjusted(self, date: dt.date | None) -> Policy:
        return self._policy(*self.in_force(date))

    def in_force(self, date: dt.date | None) -> tuple[Version, Version | None]:
        """The policy's version, and that of its norms."""
        version = library.in_force(self.versions, date)
        norms = self._norms_of(version)
        return version, library.in_force(norms, date) if norms else None

    def of_version(self, version: Version) -> Policy:
        """With the latest version of its norms."""
        return self._policy(version, next(reversed(self._norms_of(version)), None))

    def policies(self) -> Iterator[Policy]:
        """Every pairing of a version with a version of its norms."""
        for version in self.versions:
            norms = self._norms_of(version)
            yield from (self._policy(version, each) for each in norms) if norms else [self._policy(version, None)]

    def all_files(self) -> list[Path]:
        """Of every version and its norms, without compiling any."""
        for version in self.versions:
            self._norms_of(version)
        return list(self.files)

    def settable(self, columns_too: bool = True) -> set[str]:
        return {
            name
            for policy in self.policies()
            for _, document in policy.documents()
            for name in (*document.parameters, *(document.inputs if columns_too else ()))
        }

    def texts(self, version: Version) -> list[Version]:
        if version[0] not in self._texts:
            self._texts[version[0]] = approval.texts_of(version)
            self.files |= dict.fromkeys(path for path, _ in self._texts[version[0]])
        return self._texts[version[0]]

    def _norms_of(self, version: Version) -> list[Version]:
        if version[0] not in self._norms:
            self._norms[version[0]] = []
            for path, file in self.texts(version):
                if file.prudential:
                    spec = file.prudential.policy
                    found = self._norms[version[0]] = library.versions(spec, path.parent, spec.place())
                    if any(composition.kind_of(self.texts(each)) != "prudential" for each in found):
                        raise fault("wrong-kind", f"`{spec}` is an ECL policy, not prudential norms", spec.place())
        return self._norms[version[0]]

    def added_by(self, norms: Version | None) -> list[Version]:
        """The parts that norms add to an ECL policy beside them."""
        if norms is None:
            return []
        named = [
            library.part(name, path.parent, name.place())
            for path, file in self.texts(norms)
            for name in file.adds_to_ecl
        ]
        return [library.bundled_part("beside_norms"), *named]

    def as_written(self, date: dt.date | None) -> tuple[PolicyFile, PolicyFile | None]:
        """The policy and its norms, before any setting or parameters file."""
        return self._documents(*self.in_force(date))

    def _documents(self, version: Version, norms: Version | None) -> tuple[PolicyFile, PolicyFile | None]:
        document = self._composed(version, self.added_by(norms))
        return document, _as_set_by(document, self._composed(norms, [])) if norms else None

    def layings(self, version: Version, added: Sequence[Version] = ()) -> list[Laying]:
        """Each of the version's files, over those below it."""
        files = self.texts(version)
        standard = [*composition.standard(composition.kind_of(files)), *added]
        return list(layings([*standard, *files], len(standard)))

    def _composed(self, version: Version, added: list[Version]) -> PolicyFile:
        files = self.texts(version)
        return composition.compose([*composition.standard(composition.kind_of(files)), *added, *files])

    def _policy(self, version: Version, norms: Version | None) -> Policy:
        key = (version[0], norms and norms[0])
        if key not in self._compiled:
            work = partial(self._compile, version, norms)
            self._compiled[key] = cached(work, "policy", self._made_of(version, norms), by_name=named_calculators)
        return self._compiled[key]

    def _made_of(self, version: Version, norms: Version | None) -> list[object]:
        """All that compiling it reads."""
        settings, standard = self.settings, [*composition.standard("ecl"), *composition.standard("prudential")]
        texts = [self.texts(version), norms and self.texts(norms), self.added_by(norms), standard]
        return [texts, [read(path, Figures) for path in settings.files], settings.fixed, [*settings.values.items()]]

    def made_of(self) -> list[object]:
        """The same, for every version."""
        return [self._made_of(each, norms) for each in self.versions for norms in (None, *self._norms_of(each))]

    def _compile(self, version: Version, norms: Version | None) -> Policy:
        from ecl_engine.policy.meanings import misused  # With Polars, which a check that is cached does without.

        cautions = tuple(f"{found.message}." for each in (version, norms) if each and (found := approval.broken(each)))
        laid = {"": (version, self.layings(version, self.added_by(norms)))}
        laid |= {NORMS: (norms, self.layings(norms))} if norms else {}
        _refuse(found for _, each in laid.values() for laying in each for found in laying.faults())
        # What was approved goes on running, even if a later standard part has taken one of its names.
        drafts = {
            prefix: each
            for prefix, (own, each) in laid.items()
            if not approval.is_approved(own) or approval.broken(own)
        }
        strict = [laying for each in drafts.values() for laying in each if laying.top.format > 1]
        _refuse(found for laying in strict for found in (*laying.unsaid(), *cut_figures(laying.top)))
        try:
            policy = compile_policy(*self.settings.applied(*self._documents(version, norms)), cautions=cautions)
        except EclError as error:
            raise EclError(in_own_words(each, *version) for each in error.diagnostics) from None
        _refuse(found for prefix, each in drafts.items() for found in _without_effect(each[-1], policy, prefix))
        _refuse(misused(policy))
        return policy.worked_out()


def _refuse(faults: Iterable[Diagnostic]) -> None:
    if found := list(faults):
        raise EclError(found)


def _without_effect(laying: Laying, policy: Policy, prefix: str) -> Iterator[Diagnostic]:
    """Format 1 refuses such a name only in a proposal, where it would leave the inherited figure in force."""
    top = laying.top
    for name, found in unread(laying, policy, prefix) if top.format > 1 or (top.extends and not prefix) else ():
        if top.format > 1:
            yield found
        elif name not in top.inputs:
            yield replace(found, code="no-effect", message=f"`{name}` replaces nothing, and nothing reads it")


def _as_set_by(policy: PolicyFile, norms: PolicyFile) -> PolicyFile:
    assert policy.prudential is not None
    values = policy.prudential.set
    if unknown := [name for name in values if name not in norms.parameters]:
        raise EclError(
            Diagnostic(
                "unknown-name", f"`{norms.id}` has no parameter `{name}`", name.place(), suggest(name, norms.parameters)
            )
            for name in unknown
        )
    return with_values(norms, {str(name): text for name, text in values.items()})


def check_settings(names: set[str], rulebooks: list[Rulebook], columns_too: bool = True) -> None:
    known = {name for rulebook in rulebooks for name in rulebook.settable(columns_too)}
    if unknown := sorted(names - known):
        parameters = {
            name: None for each in rulebooks for _, file in each.at(None).documents() for name in file.parameters
        }
        raise EclError(
            Diagnostic(
                "unknown-name",
                f"`{name}` is not a parameter{' or a column' if columns_too else ''} of "
                f"{' or '.join(f'`{each.id}`' for each in rulebooks)}",
                Place("--set"),
                suggest(name, known, f"the parameters are {listed(parameters, 'and')}"),
            )
            for name in unknown
        )
