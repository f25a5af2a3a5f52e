"""Lays a policy over what it extends and includes, so that one document holds all that is in effect."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator
from contextlib import suppress
from functools import partial, reduce
from pathlib import Path
from typing import Any

from ecl_engine.diagnostics import Diagnostic, EclError, Text, fault, listed
from ecl_engine.policy import additions, library
from ecl_engine.policy.fingerprint import edited_estimates
from ecl_engine.policy.formats.calibration_method import Doubt, Provenance
from ecl_engine.policy.formats.policy_file import LISTED, NAMED, Figures, PolicyFile
from ecl_engine.policy.library import Version
from ecl_engine.rules.forms import Parameter
from ecl_engine.rules.language.syntax import figure
from ecl_engine.rules.types import Kind
from ecl_engine.storage.cache import cached
from ecl_engine.yaml_files.format_version import FORMAT
from ecl_engine.yaml_files.reading import read

MAX_LAYERS = 40
EMPTY = PolicyFile.model_construct(format=FORMAT, kind="part")


def layers(version: Version, edition: dt.date, above: tuple[Path, ...] = ()) -> Iterator[Version]:
    """The files that make up a policy, lowest first, ending with its own."""
    path, file = version
    if path.resolve() in above or len(above) > MAX_LAYERS:
        raise fault("cycle", "this file extends or includes itself", str(path))
    above = (*above, path.resolve())
    if file.extends:
        found = library.versions(file.extends, path.parent, file.extends.place(), edition)
        yield from layers(library.in_force(found, file.effective_from), edition, above)
    for name in file.include:
        yield from layers(library.part(name, path.parent, name.place(), edition), edition, above)
    if figures := library.figures_of(version):
        layer = cached(partial(as_layer, given := read(figures, Figures)), "layer", given)
        _check_apart(file, layer, figures)
        yield figures, layer
    yield version


def _check_apart(own: PolicyFile, figures: PolicyFile, path: Path) -> None:
    """A figure in the policy's own file would hide each new calibration."""
    if twice := [name for name in (*own.parameters, *own.grids) if name in (*figures.parameters, *figures.grids)]:
        raise EclError(
            Diagnostic("duplicate", f"`{name}` is given here and in {path.name}", name.place(), "keep one of the two")
            for name in twice
        )
    if own.figures and own.scenarios and figures.scenarios:
        raise fault("duplicate", f"`scenarios` are given here and in {path.name}", own.figures.place())


def stack(version: Version, edition: dt.date = library.LATEST) -> list[Version]:
    """As `layers`, with a part that is included twice taken the first time only."""
    found: dict[Path, Version] = {}
    for count, layer in enumerate(layers(version, edition)):
        found.setdefault(layer[0].resolve(), layer)
        if count > MAX_LAYERS:
            raise fault("too-large", f"this policy is made of over {MAX_LAYERS} files", str(version[0]))
    return list(found.values())


def kind_of(files: list[Version]) -> str:
    return next((file.kind for _, file in reversed(files) if file.kind in ("ecl", "prudential")), "ecl")


def standard(kind: str) -> list[Version]:
    return [library.bundled_part(name) for name in ("standard", "close", kind)]


def compose(files: list[Version]) -> PolicyFile:
    return cached(partial(_composed, files), "composed", files)


def _composed(files: list[Version]) -> PolicyFile:
    own = files[-1][1]
    heading = {key: getattr(own, key) for key in ("id", "title", "version", "effective_from", "about")}
    return reduce(lay, (file for _, file in files), EMPTY).model_copy(update={**heading, "kind": kind_of(files)})


def lay(below: PolicyFile, top: PolicyFile) -> PolicyFile:
    """A name or id in `top` replaces the same one below, in whichever section it stood."""
    _check(top)
    top = additions.in_full(below, top) if top.format > 1 else top
    below = _without_own_columns(below, top)
    new_inputs = set(top.inputs) - set(below.inputs)
    replaced = {name for section in NAMED for name in getattr(top, section)} | set(top.remove) | new_inputs
    changes: dict[str, Any] = {"inputs": {**below.inputs, **top.inputs}}
    for section in NAMED:
        kept = {name: item for name, item in getattr(below, section).items() if name not in replaced}
        changes[section] = kept | getattr(top, section)
    for name, parameter in top.parameters.items():
        if name in below.parameters:
            changes["parameters"][name] = inheriting(parameter, below.parameters[name])
    for section in LISTED:
        kept = {item.id: item for item in getattr(below, section) if item.id not in top.remove}
        changes[section] = list((kept | {item.id: item for item in getattr(top, section)}).values())
    changes["outputs"] = [name for name in dict.fromkeys([*below.outputs, *top.outputs]) if name not in top.remove]
    changes["offers"] = [*below.offers, *top.offers]
    for key in ("scenarios", "prudential", "source", "calibration"):
        changes[key] = getattr(top, key) or getattr(below, key)
    return below.model_copy(update=changes | {"calibrated": _record(below.calibrated, top.calibrated, replaced)})


def _record(below: Provenance | None, top: Provenance | None, replaced: set[Text]) -> Provenance | None:
    """The meaning of an estimate goes with its figure, and the record with the last of them."""
    if below is None or not below.meanings:
        return top or below
    kept = {name: each for name, each in below.meanings.items() if name.partition(".")[0] not in replaced}
    if not kept:
        return top
    return (top or below).model_copy(update={"meanings": kept | (top.meanings if top else {})})


def _without_own_columns(below: PolicyFile, top: PolicyFile) -> PolicyFile:
    """A policy may have had its own column under a name that is now standard. The standard use of it is then nil."""
    values = dict(below.values)
    for name, form in top.inputs.items():
        if (old := below.inputs.get(name)) and old.kept and (top.format == 1 or old.declared() != form.declared()):
            for each, value in below.values.items():
                if f"tape.{name}" in (value.formula or ""):
                    values[each] = value.model_copy(
                        update={"formula": each.standing_for("0%" if value.type == "rate" else "0")}
                    )
    return below.model_copy(update={"values": values})


def inheriting(new: Parameter, old: Parameter) -> Parameter:
    """A new figure keeps the type and bounds of the one it replaces, so that `3` cannot stand for `3%`."""
    kept = {key: getattr(old, key) for key in ("about", "min", "max") if getattr(new, key) is None}
    if new.declared() is None:
        kept |= {"type": kind_of_parameter(old), "choices": old.choices}
    return new.model_copy(update=kept)


def kind_of_parameter(parameter: Parameter) -> str | None:
    if parameter.declared():
        return parameter.type
    text = parameter.value or next(iter((parameter.values or {}).values()), "")
    with suppress(ValueError, ArithmeticError):
        return figure(text)[1].kind.value
    return Kind.FLAG.value if text.lower() in ("true", "false") else None


def as_layer(figures: Figures) -> PolicyFile:
    """Figures that are only illustrative come from no history of the lender's, so their record is left behind."""
    is_own = not all(each.illustrative for each in (*figures.parameters.values(), *figures.grids.values()))
    keys = ("parameters", "scenarios", "grids", *(["calibrated"] if is_own else []))
    layer = {key: getattr(figures, key) for key in keys}
    if (record := layer.get("calibrated")) and (edited := edited_estimates(figures)):
        message = Text(f"These have been edited since they were estimated: {listed(edited, 'and')}.")
        layer["calibrated"] = record.model_copy(
            update={"controls": [*record.controls, Doubt(id=Text("edited"), message=message)]}
        )
    return EMPTY.model_copy(update=layer)


def _check(top: PolicyFile) -> None:
    faults = []
    names: list[Text] = [name for section in NAMED for name in getattr(top, section)]
    for group in (names, *([item.id for item in getattr(top, section)] for section in LISTED)):
        seen = set()
        for name in group:
            if name in seen:
                faults.append(Diagnostic("duplicate", f"`{name}` is defined twice", name.place(), "rename one"))
            seen.add(name)
    if faults:
        raise EclError(faults)
