"""Each policy's ECL against the true expected loss of a simulated book, after a calibration on that book's history.

python benchmarks/true_loss.py             the whole grid, in about half an hour on two cores
python benchmarks/true_loss.py rbi_2026    some policies
"""

import os
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from multiprocessing import get_context
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests"))

from simulated_losses import Book, errors, simulated  # noqa: E402

POLICIES = {name: name for name in ("rbi_2026", "rbi_draft", "substage", "ycpl", "dcl")}
POLICIES["starter"] = str(ROOT / "policies/starter/policy.yaml")
HELD = {"rbi_2026": (1, 2, 3), "rbi_draft": (1, 2, 3), "starter": (1, 2, 3), "substage": (2,)}
SHIFTED = ("rbi_2026", "rbi_draft", "substage", "ycpl")
BOOKS = [Book(*each, loans=25_000) for each in product((6, 12, 36, 120), ("emi", "bullet"), (0, 0.2), (1, 3))]
BOOKS += [
    Book(*each, has_economy=True)
    for each in ((6, "bullet", 0, 3), (12, "emi", 0, 1), (36, "emi", 0.2, 3), (120, "emi", 0.2, 3))
]


def is_run(name, book):
    """The policies with one PD and no discounting are far out anyway, so a few books show their bias."""
    return name in SHIFTED if book.has_economy else name in HELD or (book.step == 3 and not book.prepayment)


def measured(book, names):
    with tempfile.TemporaryDirectory() as folder:
        found = {name: errors(book, POLICIES[name], Path(folder)) for name in names if is_run(name, book)}
    simulated.cache_clear()
    for name, by_stage in found.items():
        print(f"{name:10}", *(f"{each:+7.1%}" for each in by_stage.values()), book, flush=True)
    return found


if __name__ == "__main__":
    os.environ["POLARS_MAX_THREADS"] = "1"
    chosen = sys.argv[1:] or list(POLICIES)
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        results = list(pool.map(measured, BOOKS, [chosen] * len(BOOKS)))
    misses = 0
    for policy in chosen:
        own = [each[policy] for each in results if policy in each]
        ends = (
            f"{min(each[stage] for each in own):+.1%} to {max(each[stage] for each in own):+.1%}" for stage in (1, 2, 3)
        )
        print(f"| `{policy}` |", " | ".join(ends), "|")
        misses += sum(abs(each[stage]) > 0.03 for each in own for stage in HELD.get(policy, ()))
    sys.exit(f"{misses} figures are out by more than 3%" if misses else 0)
