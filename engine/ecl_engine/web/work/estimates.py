"""PDs and LGDs from the closes of the books, and the test of those in use."""

from __future__ import annotations

from pathlib import Path

import ecl_engine
from ecl_engine.api.sign import stated
from ecl_engine.diagnostics import fault
from ecl_engine.storage.files import sha256
from ecl_engine.web.folder import Folder
from ecl_engine.web.work.books import opened
from ecl_engine.yaml_files.reading import load, read_text

_FOLDER = "calibrations"


def _file(folder: Folder, name: str) -> Path:
    """Each last close has its own."""
    if not (closes := opened(folder).log.closes):
        raise fault("no-history", "there is no close to learn from yet")
    return folder.path(Path(_FOLDER, f"{max(closes)} {name}"))


def reports(folder: Folder) -> dict[str, str]:
    """The pages that have been written for the last close, and the `hash` of the figures that one of them shows."""
    pages = {name: _file(folder, f"{name}.html") for name in ("estimates", "validation")}
    found = {name: path.read_text(encoding="utf-8") for name, path in pages.items() if path.is_file()}
    path = _file(folder, "estimates.yaml")
    has_any = path.is_file() and {"parameters", "grids", "scenarios"} & {*load(str(path), read_text(path))}
    return found | ({"hash": sha256(path)} if has_any else {})


def estimate(folder: Folder, recoveries: str | None, macro: str | None, by: str) -> None:
    path, cash, economy = (
        _file(folder, "estimates.yaml"),
        *(folder.path(each) if each else None for each in (recoveries, macro)),
    )
    ecl_engine.calibrate(recoveries=cash, macro=economy, by=stated(by, "--by")).save(path, force=True)


def validate(folder: Folder, recoveries: str | None) -> None:
    path = _file(folder, "validation.html")
    ecl_engine.backtest(recoveries=folder.path(recoveries) if recoveries else None).save(path, force=True)


def adopt(folder: Folder, seen: str, reason: str, by: str) -> None:
    if reports(folder).get("hash") != seen:
        raise fault("exists", "these estimates have been made again since you read them", help="open the page again")
    ecl_engine.adopt(_file(folder, "estimates.yaml"), reason=reason, by=by)
