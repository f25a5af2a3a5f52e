import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@dataclass
class Served:
    folder: Path
    link: str
    port: int

    def at(self, route):
        return f"http://127.0.0.1:{self.port}{route}"


@pytest.fixture(scope="module")
def served(tmp_path_factory, root):
    folder = tmp_path_factory.mktemp("served") / "books"
    folder.mkdir()
    # NiceGUI acts differently under pytest.
    environment = {key: value for key, value in os.environ.items() if not key.startswith("PYTEST")}
    command = [sys.executable, "-m", "ecl_engine", "serve", folder, "--no-browser"]
    with (folder.parent / "log").open("w+", encoding="utf-8") as log:
        options = {"env": environment | {"PYTHONPATH": str(root / "engine")}, "stderr": log, "text": True}
        with subprocess.Popen(command, stdout=subprocess.PIPE, **options) as server:
            try:
                link = next(line.strip() for line in server.stdout if "?token=" in line)
                yield Served(folder, link, int(re.search(r":(\d+)/", link)[1]))
            finally:
                server.terminate()
        log.seek(0)
        assert "Traceback" not in (said := log.read()), said


@pytest.fixture(scope="module")
def browser():
    found = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome", "msedge"))), None)
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on the PATH")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found, args=QUIET)


@pytest.fixture
def page(browser, served, tmp_path):
    """At laptop size. `page.look(name)` leaves a picture in the test's folder. No page may fail or call elsewhere."""
    page, faults = browser.new_context(viewport={"width": 1366, "height": 720}).new_page(), []
    page.set_default_timeout(60_000)
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("request", lambda r: r.url.startswith((served.at("/"), "data:", "blob:")) or faults.append(r.url))
    page.on("console", lambda message: "Content Security Policy" in message.text and faults.append(message.text))
    page.look = lambda name: page.screenshot(path=tmp_path / f"{name}.png", animations="disabled")
    page.goto(served.link)
    yield page
    page.look("last")
    page.context.close()
    assert faults == []
