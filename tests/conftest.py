import gc
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
# The tests already run side by side, and their books are small, so more threads only get in each other's way.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("POLARS_MAX_THREADS", "1")
os.environ["ECL_CACHE"] = str(ROOT / ".pytest_cache")  # Not the user's own.
gc.set_threshold(100_000)  # As the command does.


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def public_data():
    if not os.environ.get("ECL_PUBLIC_DATA"):
        pytest.skip("ECL_PUBLIC_DATA does not name the folder of public loan books")
    return Path(os.environ["ECL_PUBLIC_DATA"])


def converted(script, source, folder):
    subprocess.run([sys.executable, ROOT / "examples" / script, source, folder / "tape.csv"], check=True)
    return folder / "tape.csv"


@pytest.fixture(scope="session")
def cards(public_data, tmp_path_factory):
    return converted("card_history.py", public_data / "uci_credit_card.csv", tmp_path_factory.mktemp("cards"))


@pytest.fixture(scope="session")
def lendingclub(public_data, tmp_path_factory):
    return converted("lendingclub.py", public_data / "lendingclub_2018q1_openintro.csv", tmp_path_factory.mktemp("lc"))


@pytest.fixture
def ecl(tmp_path, monkeypatch, capsys):
    """Runs the command in an empty folder, and gives its exit code, output and errors."""
    from ecl_engine.cli import main

    monkeypatch.chdir(tmp_path)

    def call(*arguments):
        monkeypatch.setattr(sys, "argv", ["ecl", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return (stop.value.code, *capsys.readouterr())

    return call
