"""The `ecl` command: one file for each subcommand, thin over the public API."""

from __future__ import annotations

import atexit
import gc
import io
import json
import os
import sys
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from ecl_engine.cli import (
    accept,
    adopt,
    backtest,
    calibrate,
    check,
    close,
    compare,
    demo,
    diff,
    discard,
    document,
    dpd,
    explain,
    init,
    report,
    restate,
    run,
    seal,
    serve,
    sign,
    status,
    test,
    upgrade,
    verify,
)
from ecl_engine.cli.terminal import printable
from ecl_engine.diagnostics import EclError, fault


class _Commands(TyperGroup):
    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except Exception as error:
            # A usage error quotes the argument that is out of place.
            if isinstance(message := vars(error).get("message"), str):
                vars(error)["message"] = _without_passwords(message)
            raise


def _without_passwords(text: str) -> str:
    """A database URL may have been typed anywhere on the line."""
    from ecl_engine.tables.formats.database import is_url, secrets_in, without

    return without((secret for each in sys.argv[1:] if is_url(each) for secret in secrets_in(each)), text)


app = typer.Typer(
    cls=_Commands, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
)
for command in (
    demo.demo,
    serve.serve,
    init.init,
    close.close,
    accept.accept,
    sign.sign,
    restate.restate,
    discard.discard,
    status.status,
    report.report,
    run.run,
    compare.compare,
    explain.explain,
    verify.verify,
    check.check,
    test.test,
    diff.diff,
    document.document,
    seal.seal,
    upgrade.upgrade,
    dpd.dpd,
    calibrate.calibrate,
    adopt.adopt,
    backtest.backtest,
):
    app.command()(command)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"ecl-engine {version('ecl-engine')}")
        raise typer.Exit


@app.callback()
def ecl(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Expected credit loss under Ind AS 109 and RBI's rules, from a policy written in YAML.

    Start with `ecl demo`. A POLICY is a bundled id, an id and version such as `id@1`, or a path.
    """


def main() -> None:
    gc.set_threshold(100_000)  # Reading a policy makes many small objects, and no garbage.
    atexit.register(gc.freeze)  # Or Python would look through them all once more as it ends.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # No matrix is large, and idle threads spin.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # A Windows console may lack a tape's characters.
    try:
        app(prog_name="ecl")
    except EclError as error:
        _fail(error)
    except KeyboardInterrupt:  # A second Ctrl-C, while the first is being handled.
        sys.exit(130)
    except Exception as error:
        if os.environ.get("ECL_DEBUG"):
            raise
        _fail(fault("internal", f"ecl-engine failed: {error!r}", help="please report this; ECL_DEBUG=1 shows where"))


def _fail(error: EclError) -> None:
    from ecl_engine.api.database import reworded

    error = reworded(error, _without_passwords)
    if "--json" in sys.argv:
        print(json.dumps({"errors": [each.as_json() for each in error.diagnostics]}, indent=2))
    print(printable(str(error)), file=sys.stderr)
    sys.exit(2)
