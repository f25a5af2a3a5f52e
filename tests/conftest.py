import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def public_data():
    if not os.environ.get("ECL_PUBLIC_DATA"):
        pytest.skip("ECL_PUBLIC_DATA does not name the folder of public loan books")
    return Path(os.environ["ECL_PUBLIC_DATA"])


@pytest.fixture(scope="session")
def cards(public_data, tmp_path_factory):
    path = tmp_path_factory.mktemp("cards") / "cards.csv"
    subprocess.run(
        [sys.executable, ROOT / "examples/card_history.py", public_data / "uci_credit_card.csv", path], check=True
    )
    return path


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
