"""JupyterHub as docs/classroom.md sets it up: `python run.py test tests/check_hub.py -rP`.

It downloads packages from pip and npm, so the everyday command leaves it out.
"""

import contextlib
import re
import secrets
import socket
import subprocess
import time

import psutil
import pytest
from check_colab import Environment
from lab_session import PATIENCE, handle, new_page, stop, verdict
from playwright.sync_api import expect

from insulation_lib._paths import ROOT

# What a school's own login and accounts replace. Nothing listens beyond this computer.
TEST_HUB = """
c.JupyterHub.bind_url = "http://127.0.0.1:{ports[0]}"
c.JupyterHub.hub_bind_url = "http://127.0.0.1:{ports[1]}"
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{ports[2]}"
c.ConfigurableHTTPProxy.command = [{proxy!r}]
c.JupyterHub.authenticator_class = "dummy"
c.Authenticator.allowed_users = {{"ana", "bia"}}
c.DummyAuthenticator.password = {password!r}
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = {homes!r}
c.Spawner.http_timeout = 120
c.Spawner.args = [
    "--allow-root",
    "--LabApp.extension_manager=readonly",
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
]
"""
PASSWORD = secrets.token_hex()


def documented_lines():
    page = (ROOT / "docs/classroom.md").read_text("utf-8")
    section = page.split("## A class server")[1].split("\n## ")[0]
    english, portuguese = re.findall(r"```python\n(.*?)```", section, re.S)
    return {"en": english, "pt-BR": english + portuguese}


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    environment = Environment(tmp_path_factory.mktemp("hub"))
    environment.run("pip", "install", "jupyterhub", ROOT)
    npm = ["npm", "install", "--prefix", environment.folder, "configurable-http-proxy"]
    subprocess.run(npm, check=True, capture_output=True)
    return environment


@contextlib.contextmanager
def running_hub(environment, folder, lines):
    with contextlib.ExitStack() as stack:
        free = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(3)]
        ports = [one.getsockname()[1] for one in free]
    proxy = str(environment.folder / "node_modules/.bin/configurable-http-proxy")
    test = TEST_HUB.format(
        ports=ports, proxy=proxy, password=PASSWORD, homes=f"{folder}/{{username}}"
    )
    (folder / "jupyterhub_config.py").write_text(test + lines)
    with (log := folder / "hub.log").open("w") as output:
        command = [environment.python, "-m", "jupyterhub"]
        hub = subprocess.Popen(
            command, cwd=folder, env=environment.variables, stdout=output, stderr=output
        )
    try:
        deadline = time.monotonic() + PATIENCE / 1000
        while "JupyterHub is now running" not in log.read_text():
            assert hub.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.2)
        yield f"http://127.0.0.1:{ports[0]}", psutil.Process(hub.pid)
    finally:
        stop(hub)


def sign_in(browser, address, name):
    page = new_page(browser, (1366, 768))
    page.set_default_timeout(3 * PATIENCE)
    page.goto(address)
    page.locator("#username_input").fill(name)
    page.locator("#password_input").fill(PASSWORD)
    page.locator("#login_submit").click()
    wait_for_kernel(page)
    return page


def wait_for_kernel(page):
    page.locator(".jp-Notebook-ExecutionIndicator[data-status=idle]:visible").wait_for()


def run_all(page):
    """By position, since the menus may be in either language."""
    page.locator(".lm-MenuBar-item").nth(3).click()
    page.locator(".lm-Menu [data-command='runmenu:run-all']").click()
    busy = page.locator(".jp-Notebook-ExecutionIndicator[data-status=busy]:visible")
    page.locator(".jp-InputPrompt", has_text="*").or_(busy).first.wait_for(state="attached")
    expect(page.locator(".jp-InputPrompt", has_text="*")).to_have_count(0, timeout=5 * PATIENCE)
    wait_for_kernel(page)


def megabytes(hub, name):
    """The resident memory of a student's server, and of each of their kernels."""
    (server,) = [p for p in hub.children() if p.environ().get("JUPYTERHUB_USER") == name]
    return [round(p.memory_info().rss / 1e6) for p in (server, *server.children(recursive=True))]


def print_memory(page, address, hub, folder):
    for number in ("01", "11"):
        name = next(folder.glob(f"{number}*")).name
        page.goto(f"{address}/user/bia/lab/tree/workbook/notebooks/{name}?reset")
        expect(page.locator("#jp-main-statusbar")).to_contain_text("| Idle", timeout=PATIENCE)
        run_all(page)
    print("MB for the server, an unused kernel, 01 and 11:", megabytes(hub, "bia"))
    shared = [hub, *(p for p in hub.children() if "JUPYTERHUB_USER" not in p.environ())]
    print("MB for the hub and its proxy:", [p.memory_info().rss // 10**6 for p in shared])


@pytest.mark.parametrize(
    ("language", "folder", "menu", "words"),
    [("en", "notebooks", "File", "The pipe"), ("pt-BR", "notebooks/pt-BR", "Arquivo", "tubo")],
)
def test_each_student_has_a_copy_and_keeps_their_work(
    installed, browser, tmp_path, language, folder, menu, words
):
    with running_hub(installed, tmp_path, documented_lines()[language]) as (address, hub):
        pages = {name: sign_in(browser, address, name) for name in ("ana", "bia")}
        ana, bia = (min((tmp_path / name / "workbook" / folder).glob("*.ipynb")) for name in pages)
        page = pages["ana"]
        expect(page.locator(".lm-MenuBar-item").first).to_have_text(menu)
        page.locator(".jp-CodeCell .cm-content").first.click()
        page.keyboard.press("Control+End")
        page.keyboard.type("  # written by Ana")
        run_all(page)
        panel = page.locator(".insulation-panel")
        expect(verdict(panel)).to_contain_text(re.compile(f"✓.*{words}"))
        handle(panel).first.press("Home")
        expect(verdict(panel)).to_contain_text("✗")
        page.screenshot(path=tmp_path / "ana.png")
        with page.expect_response(lambda r: r.request.method == "PUT" and "contents" in r.url):
            page.keyboard.press("Control+s")
        print("MB for the server and notebook 00:", megabytes(hub, "ana"))
        assert b"written by Ana" not in bia.read_bytes()
        assert page.request.get(f"{address}/user/bia/api/contents").status == 403

        if language == "en":
            print_memory(pages["bia"], address, hub, bia.parent)
        for page in pages.values():
            page.close()

    work, deleted = ana.read_bytes(), next(ana.parent.glob("01*"))
    deleted.unlink()
    with running_hub(installed, tmp_path, documented_lines()[language]) as (address, _):
        page = sign_in(browser, address, "ana")
        assert b"written by Ana" in work and ana.read_bytes() == work
        assert deleted.exists()
        page.close()
