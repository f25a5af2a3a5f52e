"""The writer for each kind of file."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from ecl_engine.diagnostics import fault, listed
from ecl_engine.reports.model import Report
from ecl_engine.reports.rendering import excel, html_page, pdf, word

Writer = Callable[[Path, Report, str], None]
_WRITERS: dict[str, Writer] = {".pdf": pdf.write, ".html": html_page.write, ".docx": word.write, ".xlsx": excel.write}


def for_file(path: Path, *allowed: str) -> Writer:
    if (suffix := path.suffix.lower()) not in (allowed or _WRITERS):
        message = f"`{path.name}` is not a kind of file that can be written"
        raise fault("bad-option", message, "--out", f"end it in {listed(allowed or _WRITERS)}")
    return _WRITERS[suffix]
