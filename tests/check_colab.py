"""Colab's versions in a fresh environment: `python run.py test tests/check_colab.py`.

It downloads packages, so the everyday command leaves it out. INSULATION_PYTHON chooses the Python.
Colab's page is not public software. Notebook 6 takes its place, since it also has ipywidgets 7.
"""

import contextlib
import json
import os
import re
import subprocess
import sys
import time

import nbformat
import pytest
from downloads import write_downloads
from lab_session import PATIENCE, control, handle, new_page, stop, verdict
from nbformat.v4 import new_code_cell
from playwright.sync_api import expect
from test_install_cell import ROSTER, serving

from insulation_lib import course
from insulation_lib._paths import ROOT
from insulation_lib.installing.cell import WHEEL

VERSIONS = ROOT / "tests/colab-versions.txt"
STAND_IN = """
import pathlib, shutil, sys, types
files = types.SimpleNamespace(
    upload=lambda: {{"renamed (1).zip": pathlib.Path({wheel!r}).read_bytes()}},
    download=lambda path: shutil.copy(path, {phone!r}),
)
sys.modules.update({{"google.colab": types.SimpleNamespace(), "google.colab.files": files}})
"""


class Environment:
    def __init__(self, folder):
        self.folder, self.python = folder, folder / "venv/bin/python"
        self.variables = {k: v for k, v in os.environ.items() if k != "PYTHONPATH"} | {
            "PATH": f"{self.python.parent}{os.pathsep}{os.environ['PATH']}",
            "JUPYTER_CONFIG_DIR": str(folder / "config"),
            "JUPYTER_DATA_DIR": str(folder / "data"),
        }
        python = os.environ.get("INSULATION_PYTHON", sys.executable)
        subprocess.run([python, "-m", "venv", folder / "venv"], check=True)

    def run(self, *arguments):
        command = [self.python, "-m", *arguments]
        return subprocess.check_output(command, cwd=self.folder, env=self.variables, text=True)

    def packages(self):
        return {
            p["name"]: p["version"] for p in json.loads(self.run("pip", "list", "--format=json"))
        }

    def execute(self, notebook, folder):
        """Run the notebook in `folder`, save it there, and return it."""
        folder.mkdir(exist_ok=True)
        nbformat.write(notebook, path := folder / "saved.ipynb")
        self.run("nbconvert", "--to=notebook", "--execute", "--allow-errors", "--inplace", path)
        return nbformat.read(path, 4)


@pytest.fixture(scope="module")
def fresh(tmp_path_factory):
    environment = Environment(tmp_path_factory.mktemp("colab"))
    environment.run("pip", "install", "--requirement", VERSIONS)
    return environment, environment.packages()


@pytest.fixture
def colab(fresh):
    """Colab's packages and no others. Afterwards they must be unchanged, with no JupyterLab."""
    environment, before = fresh
    yield environment
    after = environment.packages()
    added = sorted(after.keys() - before.keys())
    print("Added:", *added)
    if added:
        environment.run("pip", "uninstall", "--yes", *added)
    assert before.items() <= after.items()
    assert not {"jupyterlab", "voila"} & after.keys()
    assert not [name for name in added if "jupyter" in name]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    with serving(folder) as address:
        write_downloads(folder, address)
        yield folder, address


def answered_worksheet(folder, source):
    """Ana's copy, with one right choice, which is worth one mark."""
    course.write_worksheets(ROSTER, folder, course="A", install_from=source)
    notebook = nbformat.read(next(folder.glob("students/*.ipynb")), 4)
    for cell in notebook.cells:
        cell.source = cell.source.replace(
            '"hot", material=None, jacket=None', '"hot", material="perlite", jacket=0.1'
        )
    return notebook


def errors(notebook):
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    return [output.traceback for output in outputs if output.output_type == "error"]


def assert_each_file_grades(files, folder):
    assert files
    for file in files:
        (inbox := folder / f"inbox{file.suffix}").mkdir()
        (inbox / file.name).write_bytes(file.read_bytes())
        grades = course.grade(inbox, ROSTER, course="A", worksheets=folder)
        assert grades.marks["total"].tolist() == [1]


def test_from_an_address_to_a_graded_hand_in(colab, site, tmp_path):
    notebook = answered_worksheet(tmp_path, f"{site[1]}/{WHEEL}")
    saved = colab.execute(notebook, work := tmp_path / "work")
    assert not errors(saved)
    assert "The library is installed" in str(saved.cells[0].outputs)
    assert_each_file_grades([work / "hand-in_007_ana.json", work / "saved.ipynb"], tmp_path)
    notebook.cells[1:] = []
    assert not colab.execute(notebook, work).cells[0].outputs


def test_from_an_uploaded_wheel_to_a_downloaded_hand_in(colab, site, tmp_path):
    notebook = answered_worksheet(tmp_path, site[0] / WHEEL)
    (phone := tmp_path / "phone").mkdir()
    stand_in = STAND_IN.format(wheel=str(tmp_path / "students" / WHEEL), phone=str(phone))
    notebook.cells.insert(0, new_code_cell(stand_in))
    assert not errors(colab.execute(notebook, tmp_path / "work"))
    assert_each_file_grades(list(phone.iterdir()), tmp_path)


def test_a_wrong_address_shows_one_plain_message(colab, site, tmp_path):
    notebook = answered_worksheet(tmp_path, f"{site[1]}/wrong/{WHEEL}")
    notebook.cells[1:] = []
    ((message,),) = errors(colab.execute(notebook, tmp_path / "work"))
    assert message.startswith("The library could not be downloaded") and "404" in message


def test_every_notebook_runs(colab, site, tmp_path):
    paths = sorted(site[0].glob("*.ipynb"))
    found = {p.name: errors(colab.execute(nbformat.read(p, 4), tmp_path / p.stem)) for p in paths}
    assert len(found) >= 12 and not {name: said for name, said in found.items() if said}


@contextlib.contextmanager
def notebook_6(colab, folder):
    log = folder / "server.log"
    options = ["--no-browser", "--ip=127.0.0.1", "--allow-root"]
    with log.open("w") as output:
        server = subprocess.Popen(
            [colab.python, "-m", "notebook", *options],
            cwd=folder,
            env=colab.variables,
            stdout=output,
            stderr=output,
        )
    try:
        deadline = time.monotonic() + PATIENCE / 1000
        while not (link := re.search(r"http://127.0.0.1:\d+/\?token=\w+", log.read_text())):
            assert server.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.2)
        yield link[0]
    finally:
        stop(server)


def test_sliders_uploads_and_downloads_work_in_a_browser(colab, site, browser, tmp_path):
    name = "06_design_your_pipe.ipynb"
    (tmp_path / name).write_bytes((site[0] / name).read_bytes())
    with notebook_6(colab, tmp_path) as link:
        page = new_page(browser, (1100, 900))
        page.goto(link.replace("/?", f"/notebooks/{name}?"))
        page.wait_for_function("window.Jupyter?.notebook?.kernel?.info_reply?.status == 'ok'")
        page.evaluate("Jupyter.notebook.execute_all_cells()")
        upload = page.get_by_role("button", name="Upload a line list")
        upload.wait_for(timeout=5 * PATIENCE)
        panel = page.locator(".insulation-panel").first
        words, picture = verdict(panel).inner_text(), panel.locator("img").get_attribute("src")
        handle(control(panel, "Fluid")).press("End")
        expect(verdict(panel)).not_to_have_text(words)
        expect(panel.locator("img")).not_to_have_attribute("src", picture)
        panel.get_by_role("button", name="Reset").click()
        expect(verdict(panel)).to_have_text(words)
        panel.screenshot(path=tmp_path / "panel.png")
        with page.expect_file_chooser() as chooser:
            upload.click()
        chooser.value.set_files(ROOT / "data/examples/line_list.csv")
        with page.expect_download() as download:
            page.get_by_text("Download line_list-solved.csv").click()
        assert "max_heat_flux" in download.value.path().read_text("utf-8-sig")
        page.close()
