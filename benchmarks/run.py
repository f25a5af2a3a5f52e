"""Measures each ratio side by side, in one run. docs/speed.md has the figures.

python benchmarks/run.py            everything, in about twenty minutes and 25 GB of disk
python benchmarks/run.py api start  some of: api, files, growth, scenarios, start, books, workbench, calibration, large

ECL_MILLIONS sets the size of the large book, which is otherwise 30 million loans.
"""

import asyncio
import os
import shutil
import subprocess
import sys
import tempfile
import time
import venv
from dataclasses import replace
from functools import partial
from pathlib import Path
from unittest import mock

import polars as pl

import ecl_engine
from ecl_engine.synthetic.loan_book import history
from ecl_engine.web.folder import Folder
from ecl_engine.web.work import drafts
from ecl_engine.web.work.run_request import RunRequest
from ecl_engine.web.worker_process import WorkerProcess

os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # Or every start would compile every library.
MILLION, POLICY = 1_000_000, "rbi_2026"
PLAIN_FILES = """
import polars as pl, sys
tape = pl.read_csv("book.csv")
table = pl.read_ipc("loans.arrow")
table.write_parquet("plain.parquet")
table.write_csv("plain.csv")
"""
SCENARIOS = """
format: 1
parameters: {correlation: {value: 8%}}
scenarios: {weights: {base: 50%, up: 20%, down: 30%}}
grids:
  own_pd: {columns: [segment, yearly], types: {yearly: rates}, rows: [[housing, [1%, 2%, 2%]], [any, [3%, 4%, 3%]]]}
  economy:
    columns: [scenario, factors]
    types: {factors: numbers}
    rows: [[base, [0.1, 0.1]], [up, [1.0, 0.5]], [down, [-1.5, -0.7]]]
"""


def seconds(work, times=3):
    return in_turn(work, times=times)[0]


def in_turn(*works, times=3):
    """The best of a few tries of each. They take turns, since the machine's own speed drifts."""
    found = [[] for _ in works]
    for _ in range(times):
        for work, own in zip(works, found, strict=True):
            start = time.perf_counter()
            work()
            own.append(time.perf_counter() - start)
            shutil.rmtree("run", ignore_errors=True)
    return [min(each) for each in found]


def megabytes(folder):
    return sum(each.stat().st_size for each in Path(folder).rglob("*.*")) / 2**20


def python(*arguments, codes=(0,)):
    """Gives the peak memory in GB, where the system tells it."""
    report = "import atexit, re; atexit.register(lambda: open('peak', 'w').write(open('/proc/self/status').read()))"
    script = f"{report}; import runpy; runpy.run_module('ecl_engine', run_name='__main__')"
    is_measured = arguments[:3] == ("-m", "ecl_engine", "run") and sys.platform == "linux"
    command = ["-c", script, *arguments[2:]] if is_measured else arguments
    assert subprocess.run([sys.executable, *command], stdout=subprocess.DEVNULL).returncode in codes
    status = Path("peak").read_text(encoding="utf-8") if is_measured else "VmHWM: nan"
    return float(status.partition("VmHWM:")[2].split()[0]) / 2**20


def ecl(*arguments):
    return python("-m", "ecl_engine", *arguments)


def ecl_run(tape):
    """Gives the peak memory, and the sizes of the run folder and its workings."""
    return ecl("run", tape, "--policy", POLICY, "--out", "run"), megabytes("run"), megabytes("run/workings")


def in_memory(tape, times=3, **options):
    return seconds(lambda: ecl_engine.run(tape, POLICY, **options).summary, times)


def say(measure, figure, detail):
    print(f"| {measure} | {figure} | {detail} |", flush=True)


def api(book):
    venv.create("peer", with_pip=True)
    peer = Path("peer/Scripts/python.exe" if sys.platform == "win32" else "peer/bin/python").absolute()
    subprocess.run([peer, "-m", "pip", "install", "--quiet", "creditriskengine"], check=True, capture_output=True)
    theirs = float(subprocess.check_output([peer, Path(__file__).with_name("peer.py"), "book.csv"]))
    ours = MILLION / in_memory(book)
    say("Loans a second, against the peer", f"{ours / theirs:.1f} times", f"{ours:,.0f} against {theirs:,.0f}")


def files(book):
    pl.from_pandas(ecl_engine.run(book, POLICY).loans).write_ipc("loans.arrow")
    found = []
    plain, ours = in_turn(lambda: python("-c", PLAIN_FILES), lambda: found.append(ecl_run("book.csv")), times=5)
    say("`ecl run`, against plain files", f"{ours / plain:.1f} times", f"{ours:.1f} s against {plain:.1f} s")
    peak, folder, workings = max(found)
    say("Workings, 1 million loans", f"{workings:.0f} MB", f"in a run folder of {folder:.0f} MB")
    say("Peak memory, 1 million loans", f"{peak:.2f} GB", "")


def growth(book):
    small, large = in_memory(book.head(MILLION // 10)), in_memory(book)
    say("Ten times the loans", f"{large / small:.1f} times", f"{large:.1f} s against {small:.2f} s")
    rows = history(100_000, 20)
    few, many = in_memory(rows.filter(pl.col("as_of").rank("dense") > 18)), in_memory(rows, 1)
    say("Ten times the dates", f"{many / few:.1f} times", f"{many:.1f} s against {few:.1f} s")


def scenarios(book):
    Path("scenarios.yaml").write_text(SCENARIOS, encoding="utf-8")
    one, three = in_memory(book), in_memory(book.drop("pd_12m"), parameters="scenarios.yaml")
    say(
        "Three scenarios on PD curves, against one PD", f"{three / one:.1f} times", f"{three:.1f} s against {one:.1f} s"
    )


def start(book):
    book.head(1000).write_csv("small.csv")
    for name, work, cache in (
        ("`ecl --help`", lambda: ecl("--help"), "cache"),
        ("`ecl check dcl`", lambda: ecl("check", "dcl"), "cache"),
        ("`ecl check dcl`, with no cache", lambda: ecl("check", "dcl"), "off"),
        ("1,000 loans, with reports", lambda: ecl_run("small.csv"), "cache"),
        ("1,000 loans, with no cache", lambda: ecl_run("small.csv"), "off"),
    ):
        with mock.patch.dict(os.environ, {"ECL_CACHE": cache} if cache == "off" else {}):
            plain, ours = in_turn(lambda: python("-c", "import polars"), work, times=7)
        say(f"{name}, against `import polars`", f"{ours / plain:.1f} times", f"{ours:.2f} s against {plain:.2f} s")


def books(_):
    """Every close has as many loans."""
    Path("long").mkdir()
    Path("long/books.yaml").write_text(f"format: 1\nlender: Benchmark\npolicy: {POLICY}\n", encoding="utf-8")
    for month, rows in enumerate(history(150_000, 12).partition_by("as_of"), 1):
        rows.head(MILLION // 10).write_csv(f"{month}.csv")
        ecl_engine.close(f"{month}.csv", books="long")
        if month == 2:
            shutil.copytree("long", "short")
    close = partial(python, "-m", "ecl_engine", "close", codes=(0, 1))
    second, twelfth = in_turn(lambda: close("2.csv", "--books", "short"), lambda: close("12.csv", "--books", "long"))
    say(
        "The twelfth close, against the second",
        f"{twelfth / second:.2f} times",
        f"{twelfth:.1f} s against {second:.1f} s",
    )


def workbench(book):
    book.head(MILLION // 10).write_csv("tenth.csv")
    folder = Folder(Path.cwd())
    draft = drafts.open_draft(folder, POLICY)

    async def edits():
        """In a process of its own, as the workbench does them."""
        worker, taken = WorkerProcess(folder), []
        for floor in range(10, 16):
            edited, start = replace(draft, text=draft.text.replace("0.03%", f"0.{floor}%")), time.perf_counter()
            await worker.do(drafts.effect, edited, RunRequest("tenth.csv"))
            taken.append(time.perf_counter() - start)
        worker.stop()
        return taken

    one, (first, *later) = in_memory("tenth.csv"), asyncio.run(edits())
    detail = f"{min(later):.2f} s, after {first:.1f} s for the first, which starts the process"
    say("The effect of an edit on 100,000 loans, against one run", f"{min(later) / one:.1f} times", detail)


def calibration(_):
    history(225_000, 60).write_csv("history.csv")
    plain = seconds(lambda: pl.read_csv("history.csv").sort("loan_id"), 1)
    ours = seconds(lambda: ecl_engine.calibrate("history.csv", "ycpl").summary, 1)
    say(
        "Calibrating 100,000 loans over 60 months, against a read and sort",
        f"{ours / plain:.1f} times",
        f"{ours:.0f} s",
    )


def large(book):
    millions, found = int(os.environ.get("ECL_MILLIONS", 30)), []
    copies = (book.lazy().with_columns(pl.col("loan_id", "borrower_id") + f"-{copy}") for copy in range(millions))
    pl.concat(copies, parallel=False).sink_parquet("large.parquet")
    taken = seconds(lambda: found.append(ecl_run("large.parquet")), 1)
    peak, folder, workings = found[0]
    detail = f"{taken:.0f} s, and a run folder of {folder / 1024:.1f} GB with {workings / 1024:.1f} GB of workings"
    say(f"Peak memory, {millions} million loans", f"{peak:.2f} GB", detail)


if __name__ == "__main__":
    parts = {
        each.__name__: each for each in (api, files, growth, scenarios, start, books, workbench, calibration, large)
    }
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        loans = history(MILLION * 113 // 100, 1).head(MILLION)
        loans.write_csv("book.csv")
        for part in sys.argv[1:] or parts:
            parts[part](loans)
        os.chdir(Path(folder).parent)
