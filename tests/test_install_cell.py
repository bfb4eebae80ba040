"""The install cell's decisions, with pip and Colab replaced. check_colab.py uses the real pip."""

import base64
import contextlib
import functools
import http.server
import importlib
import json
import platform
import re
import subprocess
import sys
import threading
import zipfile
from importlib import metadata
from pathlib import Path
from types import SimpleNamespace

import downloads
import nbformat
import pytest

from insulation_lib import InputError, cli, course
from insulation_lib._paths import NOTEBOOKS, ROOT
from insulation_lib.installing.cell import WHEEL, checked_source, install_cell
from insulation_lib.workbook import save_new

ROSTER = b"id,name\n007,Ana"


@contextlib.contextmanager
def serving(folder):
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=folder)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


def make_wheel(path, *requires, python=">=3.11"):
    lines = ["Name: insulation-workbook", "Version: 0.1.0", f"Requires-Python: {python}"]
    lines += [f"Requires-Dist: {requirement}" for requirement in requires]
    with zipfile.ZipFile(path, "w") as wheel:
        wheel.writestr("insulation_workbook-0.1.0.dist-info/METADATA", "\n".join(lines))
        wheel.writestr("insulation_workbook-0.1.0.dist-info/WHEEL", "")
    return Path(path)


@pytest.fixture
def pip(tmp_path, monkeypatch):
    """A kernel that lacks the library until pip is given a wheel."""
    pip = SimpleNamespace(calls=[], pins=[], wheel=None, error="")
    real_import = importlib.import_module

    def import_module(name, *rest):
        if name == "insulation_lib" and pip.wheel is None:
            raise ModuleNotFoundError(name)
        return real_import(name, *rest)

    def run(command, **_):
        pip.calls.append(arguments := command[5:])
        if arguments[0] == "--constraint":
            pip.pins = Path(arguments[1]).read_text().split()
        elif not pip.error:
            pip.wheel = Path(arguments[-1]).read_bytes()
        return SimpleNamespace(returncode=bool(pip.error), stderr=pip.error)

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(importlib, "import_module", import_module)
    monkeypatch.setattr(subprocess, "run", run)
    loaded = dict(sys.modules)
    yield pip
    sys.modules.update(loaded)


@pytest.fixture
def colab(monkeypatch):
    files = SimpleNamespace(chosen={}, downloaded=[])
    files.upload, files.download = lambda: files.chosen, files.downloaded.append
    monkeypatch.setitem(sys.modules, "google.colab", SimpleNamespace(files=files))
    monkeypatch.setitem(sys.modules, "google.colab.files", files)
    return files


def run_cell(source=WHEEL):
    exec(install_cell(source).source, names := {})
    assert list(names) == ["__builtins__"]


def failure(source=WHEEL):
    with pytest.raises(Exception) as caught:
        run_cell(source)
    (shown,) = caught.value._render_traceback_()
    return shown


def test_nothing_happens_if_the_library_imports(pip, capsys):
    pip.wheel = b"installed"
    run_cell()
    assert not pip.calls and not capsys.readouterr().out


def test_only_what_is_missing_is_installed_and_the_rest_is_pinned(pip, monkeypatch):
    here = {"NumPy": "2.0.2", "Odd": "1.0-not a version", "Typing_Extensions": "4.15.0"}
    found = [SimpleNamespace(name=n, version=v) for n, v in [*here.items(), ("numpy", "1.0")]]
    monkeypatch.setattr(metadata, "distributions", lambda: found)
    needs = ["numpy>=1.26", "ht>=1.0.7", "jupyterlab>=4.1", "voila", "pytest; extra == 'test'"]
    wheel = make_wheel(WHEEL, *needs, "jupyterlab-language-pack-pt-BR")
    run_cell()
    assert pip.calls[0][2:] == ["ht>=1.0.7"]
    assert pip.pins == ["numpy==2.0.2", "typing-extensions==4.15.0"]
    assert pip.calls[1][0] == "--no-deps" and pip.wheel == wheel.read_bytes()


def test_an_old_package_or_python_is_named_and_left_alone(pip):
    make_wheel(WHEEL, "numpy>=99", "absent-package")
    said = failure()
    assert f"numpy {metadata.version('numpy')}" in said
    assert said.endswith('\n%pip install "numpy>=99"')
    make_wheel(WHEEL, python=">=9")
    assert (
        f"needs Python >=9, but this notebook runs Python {platform.python_version()}" in failure()
    )
    assert not pip.calls


@pytest.mark.parametrize(
    ("error", "cause"),
    [
        ("Retrying after connection broken by 'NewConnectionError'", "Check the connection"),
        ("ERROR: ResolutionImpossible", "would change a package"),
        ("[Errno 28] No space left on device", "disk is full"),
        ("something {new}", "said:\nsomething {new}"),
    ],
)
def test_a_failure_of_pip_names_its_cause_and_leaves_the_library_out(pip, error, cause):
    make_wheel(WHEEL, "absent-package")
    pip.error = error
    assert cause in failure() and len(pip.calls) == 1


def test_an_address_stays_text_and_its_faults_are_named(pip, tmp_path):
    folder = "aula d'água\"); print({x}) \\"
    (tmp_path / folder).mkdir()
    wheel = make_wheel(tmp_path / folder / WHEEL)
    (tmp_path / "page.whl").write_text("<html>Sign in</html>")
    with serving(tmp_path) as address:
        assert "404" in failure(f"{address}/{WHEEL}")
        assert "not the library" in failure(f"{address}/page.whl")
        run_cell(checked_source(f"{address}/{folder}/{WHEEL}")[0])
    assert pip.wheel == wheel.read_bytes()


def test_a_missing_wheel_is_named(pip):
    assert failure("a'\nb\".whl").startswith("The file a'\nb\".whl was not found")


def test_the_cell_speaks_portuguese(pip, portuguese):
    assert failure().startswith(f"O arquivo {WHEEL} não foi encontrado")


def test_colab_asks_for_the_wheel_and_takes_it_under_any_name(pip, colab, capsys):
    assert "choose only the file" in failure()
    assert f"choose {WHEEL}" in capsys.readouterr().out
    content = make_wheel("elsewhere").read_bytes()
    colab.chosen = {"half.whl": content[:-30]}
    assert "damaged" in failure()
    colab.chosen = {"DOC-0001 (1).zip": content}
    run_cell()
    assert pip.wheel == content and Path(pip.calls[0][1]).name.endswith("-py3-none-any.whl")


def test_on_colab_a_saved_file_reaches_the_student(colab, tmp_path, monkeypatch):
    shown = []
    monkeypatch.setattr("insulation_lib.workbook.downloads.show", shown.append)
    sheet = course.Worksheet("A", "007")
    sheet.answer("hot.bare_loss", 100)
    sheet.hand_in(folder=tmp_path)
    (saved,) = tmp_path.glob("*.json")
    assert colab.downloaded == [str(saved)]
    assert base64.b64encode(saved.read_bytes()).decode() in shown[0]._repr_html_()
    assert "Colab erases" in save_new(str(tmp_path / "report.html"), "").remark


def test_worksheets_get_the_cell_and_the_wheel_and_a_late_student_does_too(tmp_path, capsys):
    wheel, folder = make_wheel(tmp_path / "renamed (1).whl"), tmp_path / "class"
    (roster := tmp_path / "roster.csv").write_bytes(ROSTER)
    command = ["worksheets", str(roster), "--course=A", f"--out={folder}", "--assignment=foam"]
    assert cli.main([*command, f"--install-from={wheel}"]) == 0
    name = "insulation_workbook-0.1.0-py3-none-any.whl"
    assert f"Send students/{name}" in capsys.readouterr().out
    assert (folder / "students" / name).read_bytes() == wheel.read_bytes()
    course.write_worksheets(ROSTER + b"\n008,Bia", folder, course="A")
    ana, bia = (nbformat.read(path, 4) for path in sorted(folder.glob("students/*.ipynb")))
    nbformat.validate(bia)
    assert ana.cells[0] == bia.cells[0] == install_cell(name)
    assert "does not change" in course.write_worksheets(
        ROSTER, folder, course="A", install_from=wheel
    )


def test_a_saved_notebook_with_the_cell_is_graded(tmp_path):
    course.write_worksheets(ROSTER, tmp_path, course="A", install_from=make_wheel(tmp_path / "w"))
    (path,) = tmp_path.glob("students/*.ipynb")
    notebook = nbformat.read(path, 4)
    said = course.Worksheet("A", "007", "Ana").choose("hot", material="perlite", jacket=0.1)
    notebook.cells[-1].outputs = [
        nbformat.v4.new_output("display_data", {"text/html": said._repr_html_()})
    ]
    nbformat.write(notebook, path)
    grades = course.grade(path.parent, ROSTER, course="A", worksheets=tmp_path)
    assert grades.marks["total"].tolist() == [1]


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("ftp://127.0.0.1/a.whl", "not a web address"),
        ("https:///a.whl", "not a web address"),
        ("http://127.0.0.1:port/a.whl", "not a web address"),
        ("http://127.0.0.1/site/", "not the address of a wheel"),
        (ROOT / "README.md", "not the workbook's wheel"),
        (True, "install_from"),
    ],
)
def test_a_bad_source_is_refused_before_anything_is_written(tmp_path, source, cause):
    with pytest.raises(InputError, match=cause):
        course.write_worksheets(ROSTER, tmp_path, course="A", install_from=source)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("address", [None, "http://127.0.0.1/aula/files"])
def test_downloads_have_the_cell_and_no_link_into_the_repository(tmp_path, monkeypatch, address):
    monkeypatch.setattr(downloads, "build_wheel", lambda folder: None)
    pages = {ROOT / "docs/methods.md": "../methods.html"}
    written = downloads.write_downloads(tmp_path, address, pages=pages)
    assert NOTEBOOKS / "00_start_here.ipynb" in written
    links = set()
    for source, path in written.items():
        first, *cells = json.loads(path.read_bytes())["cells"]
        code = "".join(first["source"])
        assert repr(f"{address}/{WHEEL}" if address else WHEEL) in code
        assert code.startswith("# @title Execute") == (source.parent.name == "pt-BR")
        assert first["metadata"]["jupyter"]["source_hidden"]
        text = "".join("".join(c["source"]) for c in cells if c["cell_type"] == "markdown")
        links |= set(re.findall(r"\]\(([^()\s]+\.\w+)(?:#[\w-]+)?\)", text))
    assert all(link.startswith("http") for link in links)
    expected = {"http://127.0.0.1/aula/methods.html", f"{address}/08_worksheet.ipynb"}
    assert expected <= links if address else not any("127.0.0.1" in link for link in links)
