import os
import shutil
from pathlib import Path

import pytest

# The workers and their kernels already fill the cores; spinning BLAS threads would starve them.
os.environ.setdefault("OMP_NUM_THREADS", "1")


@pytest.fixture
def portuguese():
    from insulation_lib.language import speaking

    with speaking("pt-BR"):
        yield


@pytest.fixture(scope="session")
def browser():
    """Chromium or Chrome, from INSULATION_CHROMIUM, the PATH, or Playwright's own download."""
    from lab_session import launch_chromium
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        names = ("chromium", "chromium-browser", "google-chrome", "chrome")
        places = [os.environ.get("INSULATION_CHROMIUM"), *map(shutil.which, names)]
        found = [
            p for p in [*places, playwright.chromium.executable_path] if p and Path(p).exists()
        ]
        if not found:
            give_up = pytest.fail if os.environ.get("INSULATION_REQUIRE_BROWSER") else pytest.skip
            give_up(
                "No Chromium. Install it (apt install chromium; or, with the Python in .venv, "
                "-m playwright install chromium), or set INSULATION_CHROMIUM to Chrome's path."
            )
        chromium = launch_chromium(playwright, found[0])
        yield chromium
        chromium.close()
