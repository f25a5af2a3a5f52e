"""Where policies are: bundled, or in the user's folders."""

from __future__ import annotations

import datetime as dt
import glob
import os
import re
from collections.abc import Sequence
from contextlib import nullcontext, suppress
from functools import lru_cache
from itertools import combinations
from pathlib import Path

from ecl_engine.diagnostics import EclError, Place, fault, listed, suggest
from ecl_engine.policy.formats.policy_file import PolicyFile
from ecl_engine.yaml_files import reading
from ecl_engine.yaml_files.reading import is_file, read, read_text

BUNDLED = reading.BUNDLED
SCHEMAS = reading.DATA / "schemas"
STARTER = BUNDLED / "starter" / "policy.yaml"

LATEST = dt.date.max
Version = tuple[Path, PolicyFile]


def cases_of(policy: Path) -> Path:
    return policy.with_name(f"{policy.stem}.cases.yaml")


def case_tables(policy: Path) -> list[Path]:
    """`acme.cases.xlsx`, `acme.cases.gold.csv` and so on."""
    found = policy.parent.glob(f"{glob.escape(policy.stem)}.cases.*")
    return sorted(each for each in found if each.suffix.lower() in (".csv", ".xlsx"))


def copies_of_cases(policy: Path, version: Path) -> dict[Path, Path]:
    """Where each file of its cases goes, for another `version` of it."""
    found = [*filter(Path.is_file, [cases_of(policy)]), *case_tables(policy)]
    return {each: version.with_name(each.name.replace(policy.stem, version.stem, 1)) for each in found}


def in_folder(folder: Path) -> dict[str, list[Path]]:
    """Policy files by id. Only the id is read, so that a fault in one policy does not block another."""
    if folder != BUNDLED:
        return _by_id(folder)
    return _as_stamped(
        folder, *((each.name, each.stat().st_mtime_ns, each.stat().st_size) for each in os.scandir(folder))
    )


@lru_cache(maxsize=1)
def _as_stamped(folder: Path, *_: object) -> dict[str, list[Path]]:
    """The bundled policies are looked through many times in a run, and are never edited."""
    return _by_id(folder)


def _by_id(folder: Path) -> dict[str, list[Path]]:
    found: dict[str, list[Path]] = {}
    for path in sorted(folder.glob("*.y*ml")):
        with suppress(EclError):
            if named := re.search(r"""^["']?id["']?\s*:\s*["']?([\w.-]+)""", read_text(path), re.MULTILINE):
                found.setdefault(named[1], []).append(path)
    return found


def versions(spec: str, folder: Path, place: Place, edition: dt.date = LATEST) -> list[Version]:
    """The versions that `spec` names, oldest first. A path is taken from `folder`.

    Unless `spec` names one version, each correction issued up to `edition` stands in for what it corrects.
    """
    if is_file(folder / spec):
        return [_policy(folder / spec)]
    name, pinned = _split(spec)
    found = sorted(map(_policy, _paths(name, folder, place)), key=_start)
    check_distinct(found)
    return _chosen(found, name, pinned, place, edition)


def all_versions(version: Version, strictly: bool = False) -> list[Version]:
    """Every text of this policy or part in its folder, corrected or not, oldest first.

    Unless `strictly`, a draft that cannot be read is passed over.
    """
    path, file = version
    if file.kind == "part":
        name = path.stem.partition("@")[0]
        paths = [path.with_name(f"{name}.yaml"), *sorted(path.parent.glob(f"{glob.escape(name)}@*.yaml"))]
        return [
            version if each == path else (each, read(each, PolicyFile))
            for each in paths
            if each == path or is_file(each)
        ]
    found = [version]
    for other in in_folder(path.parent).get(str(file.id), ()):
        with nullcontext() if strictly else suppress(EclError):
            found += [_policy(other)] if other.name != path.name else []
    return sorted(found, key=_start)


def as_corrected(found: Sequence[Version], edition: dt.date = LATEST) -> list[Version]:
    issued = [each for each in found if not each[1].corrects or each[1].corrects.date <= edition]
    superseded = {file.corrects.version for _, file in issued if file.corrects}
    return [each for each in issued if _number(each) not in superseded]


def corrections_to(version: Version) -> list[Version]:
    """Those that have been issued to this text, and to them in turn."""
    found, others = [version], all_versions(version)
    for earlier in found:
        found += [each for each in others if each not in found and _corrects(each) == _number(earlier)]
    return found[1:]


def _corrects(version: Version) -> str | None:
    return version[1].corrects.version if version[1].corrects else None


def _number(version: Version) -> str:
    """A part need not give its version."""
    return version[1].version or version[0].stem.partition("@")[2] or "1"


def _start(version: Version) -> dt.date:
    return version[1].effective_from or dt.date.min


def is_pinned(spec: str) -> bool:
    return bool(_split(spec)[1]) and not is_file(Path(spec))


def _split(spec: str) -> tuple[str, str]:
    name, _, pinned = spec.rpartition("@")
    return (name, pinned) if re.search(r"@[\w.-]+$", spec) else (spec, "")


def _chosen(found: list[Version], name: str, pinned: str, place: Place, edition: dt.date) -> list[Version]:
    chosen = [each for each in found if _number(each) == pinned] if pinned else as_corrected(found, edition)
    if not chosen:
        known = listed(map(_number, found), "and")
        raise fault("unknown-policy", f"`{name}` has no version `{pinned}`", place, f"it has {known}")
    return chosen


def check_distinct(found: Sequence[Version]) -> None:
    for key, among in (("version", found), ("effective_from", as_corrected(found))):
        for (other, earlier), (path, later) in combinations(among, 2):
            if getattr(earlier, key) == getattr(later, key):
                raise fault("duplicate", f"has the same id and `{key}` as {other}", str(path), "change one of them")
    starts = {_number(each): _start(each) for each in found}
    for each in found:
        if (corrects := each[1].corrects) and starts.get(corrects.version, _start(each)) != _start(each):
            hint = "a correction keeps the date of the version that it corrects"
            raise fault(
                "wrong-date", f"version `{corrects.version}` starts on another date", corrects.version.place(), hint
            )


def each_policy(spec: str) -> list[str]:
    """A folder stands for every policy in it."""
    is_folder = os.path.isdir(spec) and spec not in in_folder(BUNDLED)
    inside = in_folder(Path(spec)) if is_folder else {}
    return [os.path.join(spec, name) for name in inside] or [spec]


def in_force(found: Sequence[Version], on: dt.date | None) -> Version:
    """Before the first version starts, that version: a policy is studied before it is in force."""
    started = [each for each in found if on is None or (each[1].effective_from or dt.date.min) <= on]
    return started[-1] if started else found[0]


def part(spec: str, folder: Path, place: Place, edition: dt.date = LATEST) -> Version:
    """As for a policy, `parts/name` is the text as corrected, and `parts/name@1` is one version."""
    name, pinned = _split(spec.removesuffix(".yaml"))
    for base in (folder, BUNDLED):
        for path in (base / spec, base / f"{spec}.yaml", base / f"{name}.yaml"):
            if not is_file(path):
                continue
            found = path, read(path, PolicyFile)
            if found[1].kind != "part":
                raise fault(
                    "not-a-part", f"`{spec}` is a whole policy", place, "use `extends`, or give it `kind: part`"
                )
            if pinned and path.stem.endswith(f"@{pinned}"):
                return found
            return _chosen([found, *corrections_to(found)], name, pinned, place, edition)[-1]
    known = [f"parts/{path.stem}" for path in (BUNDLED / "parts").glob("*.yaml")]
    raise fault("unknown-part", f"there is no part `{spec}`", place, suggest(spec, known))


def is_bundled(path: Path) -> bool:
    return path.resolve().is_relative_to(BUNDLED)


def own_files(version: Version) -> set[str]:
    """A bundled part is tested across the bundled policies, since no one policy uses all of it."""
    path, file = version
    parts = (part(name, path.parent, name.place())[0] for name in file.include)
    return {str(path), *(str(each) for each in parts if not is_bundled(each))}


def figures_of(version: Version) -> Path | None:
    path, name = version[0], version[1].figures
    if name and not is_file(path.parent / name):
        raise fault("unknown-part", f"there is no file `{name}`", name.place())
    return path.parent / name if name else None


def bundled_part(name: str) -> Version:
    return part(f"parts/{name}", BUNDLED, Place())


def _policy(path: Path) -> Version:
    file = read(path, PolicyFile)
    if file.kind == "part":
        raise fault("not-a-policy", "this is a part, not a whole policy", str(path), "name it under `include`")
    return path, file


def _paths(name: str, folder: Path, place: Place) -> list[Path]:
    bundled, path = in_folder(BUNDLED), folder / name
    if name in bundled:
        return bundled[name]
    with suppress(OSError, ValueError):
        if path.is_file():
            return [path]
        if path.is_dir() and (inside := in_folder(path)):
            if len(inside) > 1:
                options = listed(Path(name) / each for each in inside)
                raise fault(
                    "unknown-policy", f"the folder `{name}` holds several policies", place, f"name one: {options}"
                )
            return next(iter(inside.values()))
        if beside := in_folder(path.parent).get(path.name):
            return beside
    hint = suggest(name, bundled, f"give the path of a policy file, or one of {listed(bundled)}")
    raise fault("unknown-policy", f"there is no policy `{name}`", place, hint)
