"""A real JupyterLab on loopback, and the moves that a student makes in it."""

import contextlib
import json
import os
import re
import subprocess
import sys
import time

import nbformat
import psutil
from playwright.sync_api import expect

PATIENCE = 60_000  # ms; two cores run two test workers


def launch_chromium(playwright, path):
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    return playwright.chromium.launch(executable_path=path, args=[*quiet, "--disable-quic"])


@contextlib.contextmanager
def serve(arguments, home, settings=None):
    """Run `insulation ARGUMENTS` with its Jupyter state under `home`. Yield the link it prints."""
    config = home / "config"
    quiet = {"@jupyterlab/apputils-extension:notification": {"fetchNews": "false"}}
    for plugin, values in (quiet | (settings or {})).items():
        path = config / "lab" / "user-settings" / f"{plugin.replace(':', '/')}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values))
    offline = {"LabApp": {"extension_manager": "readonly"}, "ServerApp": {"open_browser": False}}
    (config / "jupyter_server_config.json").write_text(json.dumps(offline))
    environment = os.environ | {
        "JUPYTER_CONFIG_DIR": str(config),
        "JUPYTER_DATA_DIR": str(home / "data"),
        "BROWSER": "true",
    }
    log = home / "server.log"
    with log.open("w") as output:
        server = subprocess.Popen(
            [sys.executable, "-m", "insulation_lib", *map(str, arguments)],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            env=environment,
        )
    try:
        deadline = time.monotonic() + PATIENCE / 1000
        while not (link := re.search(r"http://127.0.0.1:\d+/\S*token=\w+", log.read_text("utf-8"))):
            assert server.poll() is None and time.monotonic() < deadline, log.read_text("utf-8")
            time.sleep(0.2)
        yield link[0]
    finally:
        stop(server)


def stop(server):
    """End a server that a test started, with its kernels."""
    with contextlib.suppress(psutil.NoSuchProcess):
        parent = psutil.Process(server.pid)
        for process in [*parent.children(recursive=True), parent]:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.kill()
    server.wait()


def new_page(browser, size, scale=1):
    viewport = {"width": size[0], "height": size[1]}
    page = browser.new_page(viewport=viewport, device_scale_factor=scale)
    page.set_default_timeout(PATIENCE)
    expect.set_options(timeout=PATIENCE)
    return page


def open_notebook(browser, link, name, size=(1366, 768), scale=1):
    page = new_page(browser, size, scale)
    page.goto(re.sub(r"/lab.*\?", f"/lab/tree/notebooks/{name}?reset&", link))
    expect(page.locator("#jp-main-statusbar")).to_contain_text(re.compile(r"Python 3.*\| Idle"))
    return page


def run_all(page):
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu [data-command='runmenu:run-all']").click()
    # A folded cell shows no [*], so the toolbar's indicator is watched too.
    busy = page.locator(".jp-Notebook-ExecutionIndicator[data-status=busy]")
    running = page.locator(".jp-InputPrompt", has_text="*").or_(busy)
    expect(running.first).to_be_attached()
    running.first.wait_for(state="detached")
    expect(running).to_have_count(0)


def run_cells(browser, link, path, cells, scale=1):
    """Write a notebook of these code cells, open it and run it. "# Draws " folds a cell."""
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(c) for c in cells])
    for cell in notebook.cells:
        cell.metadata["jupyter"] = {"source_hidden": cell.source.startswith("# Draws ")}
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, path)
    page = open_notebook(browser, link, path.name, scale=scale)
    run_all(page)
    return page


def handle(row):
    """A slider's handle, under ipywidgets 8 or 7."""
    return row.locator(".noUi-handle, .ui-slider-handle")


def control(panel, label):
    return panel.locator(".widget-hbox", has_text=label).first


def verdict(panel):
    return panel.get_by_role("status")
