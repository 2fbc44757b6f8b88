"""Starts `orthosolid serve` and a headless Chromium.

`ORTHOSOLID` and `CHROMIUM` name the two programs, if they are not on the path.
"""

import os
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

import pytest
from playwright.sync_api import Browser, Page, expect, sync_playwright

PATIENCE_MS = 120_000


def program(name: str) -> str:
    found = shutil.which(os.environ.get(name.upper(), name))
    assert found, f"{name} is not on the path"
    return os.path.abspath(found)


@pytest.fixture(scope="session")
def command() -> str:
    return program("orthosolid")


@pytest.fixture(scope="session")
def address(command: str) -> Iterator[str]:
    words = [command, "serve", "--port", "0", "--no-open"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as server:
        assert server.stdout
        yield server.stdout.readline().strip()
        server.terminate()


@pytest.fixture(scope="session")
def browser() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=program("chromium"), args=["--disable-gpu", "--disable-quic"]
        )


@pytest.fixture
def page(browser: Browser, address: str, request: pytest.FixtureRequest) -> Iterator[Page]:
    """The page, newly opened. It must raise no error, and ask nothing of any other address.

    If `SCREENSHOTS` names a folder, a picture of how each test leaves the page goes there.
    """
    expect.set_options(timeout=PATIENCE_MS)
    page = browser.new_page(viewport={"width": 1440, "height": 900})
    page.set_default_timeout(PATIENCE_MS)
    errors: list[str] = []
    requested: list[str] = []
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("request", lambda sent: requested.append(sent.url))
    page.goto(address)

    yield page

    if folder := os.environ.get("SCREENSHOTS"):
        page.screenshot(path=Path(folder, f"{request.node.name}.png"))
    page.close()
    assert errors == []
    assert [url for url in requested if not url.startswith((address, "blob:", "data:"))] == []
