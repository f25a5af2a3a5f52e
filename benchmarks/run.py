"""Times the slow steps, each against a plain Polars job in the same run.

python benchmarks/run.py
"""

import tempfile
import time
from pathlib import Path

import polars as pl

import ecl_engine
from ecl_engine.tape.synthetic import history


def seconds(work) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


with tempfile.TemporaryDirectory() as folder:
    path = Path(folder) / "history.csv"
    book = history(225_000, 60)
    book.write_csv(path)
    plain = seconds(lambda: pl.read_csv(path).sort("loan_id"))
    taken = seconds(lambda: ecl_engine.calibrate(path, "ycpl").summary)
    print(f"Calibrating 100,000 loans over 60 months ({book.height:,} rows): {taken:.0f} s,", end=" ")
    print(f"{taken / plain:.0f} times a plain read and sort")
