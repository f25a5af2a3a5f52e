from __future__ import annotations

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import ecl_engine


def serve(
    folder: Annotated[Path, Argument(metavar="[DIR]", help="Policies, tapes and runs.")] = Path(),
    port: Annotated[int, Option(min=0, max=65535, help="Any free one, unless given.", show_default=False)] = 0,
    browser: Annotated[bool, Option(help="Open the link in a browser.")] = True,
) -> None:
    """Open the workbench: edit policies and run a close in a browser, on this machine only."""
    ecl_engine.serve(folder, port=port, browser=browser)
