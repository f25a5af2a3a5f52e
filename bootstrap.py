"""Installs this checkout into `.venv`, then runs its tests or an `ecl` command. It needs nothing but Python.

python bootstrap.py demo
python bootstrap.py pytest
"""

import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
INSTALLED = ENVIRONMENT / "installed-from.toml"


def install() -> None:
    wanted = (ROOT / "pyproject.toml").read_bytes()
    if INSTALLED.is_file() and INSTALLED.read_bytes() == wanted:
        return
    print("Installing into .venv. This takes a minute or two, the first time.", file=sys.stderr)
    venv.create(ENVIRONMENT, with_pip=True)
    if subprocess.call([PYTHON, "-m", "pip", "install", "--quiet", "--editable", f"{ROOT}[test]"]):
        sys.exit("The install failed: see pip's message above.")
    INSTALLED.write_bytes(wanted)


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("ecl-engine needs Python 3.11 or later.")
    install()
    arguments = sys.argv[1:]
    if arguments[:1] == ["pytest"]:
        sys.exit(subprocess.call([PYTHON, "-m", *arguments], cwd=ROOT))
    sys.exit(subprocess.call([PYTHON, "-m", "ecl_engine", *arguments]))
