"""Small policies and tapes for tests."""

import importlib.util
import os
import shutil
import subprocess
import textwrap

import openpyxl
import polars as pl
import pytest

import ecl_engine

HEADING = 'format: 1\nid: trial\ntitle: Trial\nversion: "1"\n'
AS_OF = "2026-06-30"


def write_policy(folder, body, name="trial.yaml", heading=HEADING):
    path = folder / name
    path.write_text(heading + textwrap.dedent(body).lstrip("\n"), encoding="utf-8")
    return path


def tape(*rows, **shared):
    """Rows of text cells. Each gets an id, a balance and a DPD unless it has its own."""
    filled = [{"loan_id": f"L{n}", "principal": 100000, "dpd": 0, **shared, **row} for n, row in enumerate(rows, 1)]
    names = list(dict.fromkeys(name for row in filled for name in row))
    cells = {name: [None if row.get(name) is None else str(row[name]) for row in filled] for name in names}
    return pl.DataFrame(cells, schema=dict.fromkeys(names, pl.String))


def run(policy, *rows, set=None, **shared):
    frame = tape(*rows, **shared)
    return ecl_engine.run(frame, policy, None if "as_of" in frame.columns else AS_OF, set=set)


def values(folder, formula, *rows, extra="", **shared):
    """What `formula` comes to for each row."""
    body = f"values:\n  answer: {formula!r}\nmeasurement: {{ecl: 0}}\noutputs: [answer]\n{textwrap.dedent(extra)}"
    return pl.from_pandas(run(write_policy(folder, body), *rows or [{}], **shared).loans)["answer"].to_list()


def faults(error):
    return [(each.code, each.message) for each in error.value.diagnostics]


def recalculated(path, edit=None, sheet="Recomputed"):
    """Saving through openpyxl drops every stored result, so LibreOffice has to work each one out."""
    program = shutil.which("soffice") or shutil.which("libreoffice")
    if program is None:
        assert not os.environ.get("CI"), "CI must have LibreOffice"
        pytest.skip("LibreOffice is not installed")
    book = openpyxl.load_workbook(path)
    if edit:
        edit(book[sheet])
    book.save(bare := path.with_name("bare.xlsx"))
    profile = f"-env:UserInstallation={(path.parent / 'profile').as_uri()}"
    subprocess.run(
        [program, profile, "--headless", "--convert-to", "xlsx", "--outdir", path.parent / "out", bare],
        check=True,
        capture_output=True,
    )
    return openpyxl.load_workbook(path.parent / "out/bare.xlsx", data_only=True)[sheet]


needs_rete = pytest.mark.skipif(
    importlib.util.find_spec("durable") is None and not os.environ.get("CI"), reason="durable-rules is not installed"
)
