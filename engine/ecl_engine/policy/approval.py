"""The seal of an approved version: its name and the fingerprint of its meaning."""

from __future__ import annotations

import datetime as dt
from contextlib import suppress

from ecl_engine.diagnostics import Diagnostic, EclError
from ecl_engine.policy import composition, library
from ecl_engine.policy.fingerprint import fingerprint
from ecl_engine.policy.formats.policy_file import PolicyFile
from ecl_engine.policy.library import Version
from ecl_engine.storage.cache import cached


def texts_of(version: Version) -> list[Version]:
    """The files that make up a version. For a sealed one, they are those that its seal was made on.

    The corrections that were issued since are taken back, latest first, until the seal matches.
    """
    latest = layers = composition.stack(version)
    if not (is_approved(version) and version[1].approved):
        return latest
    edition = library.LATEST
    while issued := [file.corrects.date for _, file in layers[:-1] if file.corrects and file.corrects.date <= edition]:
        with suppress(EclError):  # A correction may have taken away something that the policy removes.
            if _seal(layers) == version[1].approved.seal:
                return layers
        edition = max(issued) - dt.timedelta(1)
        layers = composition.stack(version, edition)
    return layers if layers is latest or _seal(layers) == version[1].approved.seal else latest


def sealed_text(layers: list[Version]) -> PolicyFile:
    """A seal covers what the version extends and includes, but not its `figures` or the engine's standard parts."""
    figures = set(map(library.figures_of, layers))
    return composition.compose([layer for layer in layers if layer[0] not in figures])


def _seal(layers: list[Version]) -> str:
    file = layers[-1][1]
    return f"{file.id}@{file.version}/{cached(lambda: fingerprint(sealed_text(layers)), 'seal', layers)}"


def seal_of(version: Version) -> str:
    return _seal(texts_of(version))


def is_approved(version: Version) -> bool:
    """A seal copied from another version or policy approves nothing."""
    file = version[1]
    return file.approved is not None and file.approved.seal.partition("/")[0] == f"{file.id}@{file.version}"


def broken(version: Version) -> Diagnostic | None:
    file = version[1]
    if file.approved is None or not is_approved(version) or file.approved.seal == seal_of(version):
        return None
    message = f"`{file.id}@{file.version}` has changed in meaning since it was approved"
    hint = "undo the change, and make it in a copy of this file with a new `version` and `effective_from`"
    return Diagnostic("broken-seal", message, file.approved.seal.place(), hint)
