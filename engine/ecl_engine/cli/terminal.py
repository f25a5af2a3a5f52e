"""Prints to the terminal. Text from a tape or a policy is never taken for markup or for a control code."""

from __future__ import annotations

import json
import os
import re
import shutil
import sys
import textwrap
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ecl_engine import progress
from ecl_engine.formatting import counted
from ecl_engine.reports.model import Table, shown, unit_name


def printable(text: str) -> str:
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", lambda found: f"\\x{ord(found[0]):02x}", text)


def say(text: str = "") -> None:
    print(printable(text))


@contextmanager
def progress_bar() -> Iterator[None]:
    """On standard error, and only if that is a terminal."""
    if not sys.stderr.isatty():
        yield
        return
    from rich import progress as rich
    from rich.console import Console

    columns = (
        rich.TextColumn("{task.description}", markup=False),
        rich.BarColumn(),
        rich.MofNCompleteColumn(),
        rich.TimeElapsedColumn(),
    )
    with rich.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        tasks = [bar.add_task("Starting", total=None)]

        def tell(what: str, done: int, count: int | None) -> None:
            if not done:
                bar.remove_task(tasks.pop())
                tasks.append(bar.add_task(what, total=count))
            bar.update(tasks[0], completed=done)

        token = progress.listener.set(tell)
        try:
            yield
        finally:
            progress.listener.reset(token)


def command(*arguments: object) -> str:
    """A command to suggest, spelt as this one was started."""
    is_module = Path(sys.argv[0]).name == "__main__.py"
    program = os.environ.get("ECL_COMMAND") or (f"{Path(sys.orig_argv[0]).name} -m ecl_engine" if is_module else "ecl")
    words = (word if re.fullmatch(r"[\w@:.,/\\=+-]+", word) else f'"{word}"' for word in map(str, arguments))
    return " ".join([program, *words])


def as_json(data: Any) -> None:
    print(json.dumps(data, indent=2))


def table(data: Table, unit: str = "rupees", with_note: bool = False) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table as Grid
    from rich.text import Text

    grid = Grid(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for column in data.columns:
        grid.add_column(
            Text(printable(data.title if column is data.columns[0] else column.title)),
            justify="left" if column.style == "text" else "right",
        )
    for line in data.lines:
        cells = (Text(printable(shown(value, style, unit))) for value, style in data.styled(line))
        grid.add_row(*cells, style="bold" if line.role else None)
    # Wide enough never to cut a figure short: a narrow terminal wraps the line instead.
    Console(width=400).print(grid)
    if with_note and data.note:
        say(textwrap.fill(data.note, _width()))
    say()


def _width() -> int:
    return max(60, min(shutil.get_terminal_size((120, 24)).columns - 1, 120))


def wrapped(text: str) -> None:
    for line in text.splitlines():
        say(textwrap.fill(line, _width(), subsequent_indent="    ", break_on_hyphens=False))


def bullets(heading: str, items: Iterable[str]) -> None:
    if lines := [f"  - {' '.join(item.split())}" for item in items]:
        wrapped("\n".join([heading, *lines, "\n"]))


def _opening(answer: str, heading: str, cautions: Iterable[str]) -> None:
    say(textwrap.fill(answer, _width()) + "\n")
    bullets(heading, cautions)


def unit_note(unit: str) -> None:
    if unit != "rupees":
        say(f"Amounts in {unit_name(unit)}.\n")


def open_controls(summary: Mapping[str, Any]) -> None:
    from ecl_engine.reports.controls import in_a_line, with_result

    found = with_result(summary, "open")
    bullets(f"{counted(len(found), 'control')} open", (f"{each['id']}: {in_a_line(each)}" for each in found))


def run(summary: Mapping[str, Any], unit: str, with_basis: bool = True) -> None:
    from ecl_engine.reports import accounts, books, causes, lender_figures, overview, pack
    from ecl_engine.reports.preparer_log import too_long_for_excel

    wrapped(f"{summary['title']} ({summary['policy']}@{summary['version']})\n{summary['approval']}")
    say(textwrap.fill(pack.answer(summary, unit), _width()) + "\n")
    open_controls(summary)
    unit_note(unit)
    tables = [*overview.overview(summary), *lender_figures.against_the_lender(summary)]
    tables += [accounts.period_and_year(summary)] if "movement" in summary else []
    if "causes" in summary.get("movement", {}):
        tables.append(causes.why_it_moved(summary, summary["movement"], summary["ecl"] is None))
    tables += [books.beside(summary)] if summary.get("beside") else []
    for each in tables:
        table(each, unit)
    for text in too_long_for_excel(summary["loans"]):
        wrapped(text)
    if with_basis:
        bullets("Basis", [*(f"{name}: {how}" for name, how in summary["columns"].items()), *summary["basis"]])


def comparison(summary: Mapping[str, Any], unit: str, with_controls: bool = True) -> None:
    from ecl_engine.reports import comparison_report as report

    _opening(report.answer(summary, unit), "Open controls", report.cautions(summary) if with_controls else ())
    unit_note(unit)
    table(report.side_by_side(summary), unit)
    for change in summary["changes"]:
        table(report.causes(summary, change), unit)
    for part in report.transitions(summary):
        table(part, unit, with_note=True)


def comparison_notes(summary: Mapping[str, Any]) -> None:
    from ecl_engine.reports.comparison_report import notes

    bullets("Columns", (f"{name}: {how}" for name, how in summary["columns"].items()))
    for each in notes(summary):
        bullets(each.title, each.items)
