"""Installs what a command needs into `.venv`, then runs it. It needs nothing but Python.

python bootstrap.py demo
python bootstrap.py pytest
"""

import hashlib
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def marker(extra: str) -> Path:
    """It exists once `extra` is installed, for this project file in this place."""
    wanted = (ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)
    return ENVIRONMENT / f"installed-{extra or 'engine'}-{hashlib.sha256(wanted).hexdigest()[:12]}"


def pip_install(extra: str) -> str:
    """Names each library as it comes. Gives all that pip said if it failed, or else nothing."""
    project = f".[{extra}]" if extra else "."
    command = [str(PYTHON), "-m", "pip", "install", "--prefer-binary", "--editable", project]
    said = []
    with subprocess.Popen(
        command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace"
    ) as pip:
        for line in pip.stdout:
            said.append(line)
            if line.startswith("Collecting "):
                print("  Fetching", line.split()[1], file=sys.stderr, flush=True)
            elif line.startswith("Installing collected"):
                print("  Unpacking", file=sys.stderr, flush=True)
    return "".join(said) if pip.returncode else ""


def install(extra: str, if_it_fails: str = "") -> None:
    """With `if_it_fails`, the extra is one that can be done without."""
    if marker(extra).is_file() and PYTHON.exists():
        return
    print(f"Installing {f'the extra `{extra}`' if extra else 'ecl-engine'} into .venv.", file=sys.stderr, flush=True)
    if not (PYTHON.exists() and any(ENVIRONMENT.glob("installed-*"))):
        venv.create(ENVIRONMENT, with_pip=True, clear=True)
    if failure := pip_install(extra):
        if not if_it_fails:
            sys.exit(f"{failure}\nThe install failed: see pip's message above.")
        print(if_it_fails, file=sys.stderr)
    marker(extra).touch()


def wanted_extra(arguments: "list[str]") -> str:
    options = {"--cluster": "cluster", "--query": "sql"}
    if extras := [extra for option, extra in options.items() if any(each.startswith(option) for each in arguments)]:
        return ",".join(extras)
    return {"pytest": "test", "serve": "web"}.get(arguments[0], "") if arguments else ""


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("ecl-engine needs Python 3.11 or later.")
    extra = wanted_extra(arguments)
    install(extra)
    if extra == "test":
        install("verify", if_it_fails="durable-rules could not be built here, so its tests will be skipped.")
        child = subprocess.Popen([PYTHON, "-m", *arguments], cwd=ROOT)
    else:
        # So that each command that the engine suggests can be typed as it stands.
        script = f'"{sys.argv[0]}"' if " " in sys.argv[0] else sys.argv[0]
        environment = {**os.environ, "ECL_COMMAND": f"{Path(sys.orig_argv[0]).name} {script}"}
        child = subprocess.Popen([PYTHON, "-m", "ecl_engine", *arguments], env=environment)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The child gets Ctrl-C too, and decides how to stop.
    return child.wait()


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
