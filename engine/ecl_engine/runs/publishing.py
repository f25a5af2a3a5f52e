"""Writes a folder so that it appears whole or not at all."""

from __future__ import annotations

import glob
import os
import re
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ecl_engine.diagnostics import EclError, fault


def recover(folder: Path) -> None:
    """Puts back a result that was moved aside by a process that died before it could move the new one in."""
    target = folder.resolve()
    if not target.exists() and target.name:
        with suppress(OSError):
            for old in target.parent.glob(f".{glob.escape(target.name)}.{'?' * 8}.replaced"):
                old.rename(target)


def is_draft(folder: Path) -> bool:
    return any(re.fullmatch(r"\..+\.[0-9a-f]{8}\.partial", part) for part in folder.resolve().parts)


def check_free(folder: Path, force: bool, marker: str) -> None:
    """`marker` is the file that shows a folder to be one of ours. `force` replaces no other kind."""
    recover(folder)
    if not folder.exists() or (folder.is_dir() and not any(folder.iterdir())):
        return
    if not (folder / marker).is_file():
        raise fault(
            "exists", "this exists, and is not an earlier result of this command", str(folder), "give a new folder"
        )
    if not force:
        raise fault(
            "exists", "this folder already holds a result", str(folder), "give a new folder, or `--force` to replace it"
        )


@contextmanager
def published(folder: Path, force: bool, marker: str) -> Iterator[Path]:
    """Gives a hidden draft beside `folder`, and moves it into place once all is written."""
    check_free(folder, force, marker)
    target = folder.resolve()
    made = [parent for parent in target.parents if not parent.exists()]
    draft, old = (target.with_name(f".{target.name}.{uuid.uuid4().hex[:8]}.{end}") for end in ("partial", "replaced"))
    try:
        draft.mkdir(parents=True)
        yield draft
        check_free(folder, force, marker)
        if target.exists():
            # Without `force` only an empty folder may go, even if another run has just filled it.
            target.rename(old) if force else target.rmdir()
        try:
            os.rename(draft, target)
        except BaseException:
            if old.exists():
                old.rename(target)
            raise
        shutil.rmtree(old, ignore_errors=True)
    except OSError as error:
        raise _cannot_write(folder, error) from None
    finally:
        shutil.rmtree(draft, ignore_errors=True)
        for parent in made:
            with suppress(OSError):
                parent.rmdir()


@contextmanager
def published_file(path: Path, force: bool, *inputs: Path) -> Iterator[Path]:
    """As `published`, for one file."""
    if path.resolve() in (each.resolve() for each in inputs if each):
        raise fault("exists", "this is one of the inputs", str(path), "give a new name")
    if path.exists() and not force:
        raise fault("exists", "this file exists already", str(path), "give a new name, or `--force` to replace it")
    home = next(parent for parent in path.resolve().parents if parent.exists())
    draft = home / f".{path.name}.{uuid.uuid4().hex[:8]}.partial"
    try:
        yield draft
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.replace(path)
    except OSError as error:
        raise _cannot_write(path, error) from None
    finally:
        draft.unlink(missing_ok=True)


def _cannot_write(path: Path, error: OSError) -> EclError:
    hint = "check that there is room, and that it is not open in Excel"
    return fault("cannot-write", f"cannot be written: {error.strerror or error}", str(path), hint)
