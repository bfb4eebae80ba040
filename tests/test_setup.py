"""What goes wrong on a user's computer is named. Windows is imitated here, with mocks."""

import contextlib
import errno
import os
import socket
import subprocess
import sys
import tomllib
from pathlib import Path, PureWindowsPath
from types import SimpleNamespace

import pandas as pd
import pytest
from packaging.requirements import Requirement
from test_project import ROOT, runner  # noqa: F401

from insulation_lib import _writing, cli, launch
from insulation_lib import workbook as wb
from insulation_lib.files import data_path


@pytest.fixture
def run(runner):  # noqa: F811
    return runner


def test_the_bounds_allow_colab_and_no_pint_that_fails_to_import():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    allowed = {r.name: r.specifier for r in map(Requirement, project["dependencies"])}
    for name, version in {"ipywidgets": "7.7.1", "ipykernel": "6.17.1", "pandas": "2.2.3"}.items():
        assert name not in allowed or version in allowed[name]
    assert "0.24.3" not in allowed["pint"]


@pytest.mark.parametrize("second", [dict, pd.Series])
def test_show_table_keeps_rows_in_the_order_given(second):
    table = wb.show_table({"x": {"b": 1.0, "a": 2.0}, "y": second({"c": 3.0, "a": 4.0})})
    assert repr(table).splitlines()[1:] == ["b | 1.0 | ", "a | 2.0 | 4.0", "c |  | 3.0"]


@pytest.mark.parametrize(
    ("ipywidgets", "extension", "blank_in"),  # as seen in Chromium
    [
        ("7.7.1", "3.0.17", {"jupyterlab", "voila"}),
        ("7.8.5", "1.1.7", {"jupyterlab"}),
        ("7.8.5", "1.1.8", set()),
        ("7.8.5", "1.1.11", set()),
        ("8.1.9", "3.0.17", set()),
    ],
)
@pytest.mark.parametrize("module", ["jupyterlab", "voila"])
def test_widgets_that_cannot_show_are_named(
    monkeypatch, capsys, ipywidgets, extension, blank_in, module
):
    versions = {"ipywidgets": ipywidgets, "jupyterlab_widgets": extension}
    monkeypatch.setattr(launch.metadata, "version", versions.get)
    monkeypatch.setattr(subprocess, "Popen", lambda *_, **__: SimpleNamespace(wait=lambda: 0))
    assert launch.run_jupyter(module) == 0
    assert ("pip install --upgrade ipywidgets" in capsys.readouterr().err) == (module in blank_in)


def on_windows(run, monkeypatch, characters, long_paths):
    def query(_, name):
        assert name == "LongPathsEnabled"
        if long_paths is None:
            raise FileNotFoundError
        return long_paths, 4

    class Folder:
        def __truediv__(self, name):
            return ROOT / name

        def __str__(self):
            return str(PureWindowsPath("C:/" + "a" * (characters - 3)))

    registry = SimpleNamespace(
        HKEY_LOCAL_MACHINE=0, OpenKey=lambda *_: contextlib.nullcontext(), QueryValueEx=query
    )
    monkeypatch.setitem(sys.modules, "winreg", registry)
    run.sys = SimpleNamespace(**vars(sys) | {"platform": "win32"})
    run.ROOT = Folder()


@pytest.mark.parametrize("long_paths", [0, None])
def test_a_folder_too_deep_for_windows_is_refused_before_any_work(run, monkeypatch, long_paths):
    on_windows(run, monkeypatch, 98, long_paths)
    with pytest.raises(SystemExit, match=r"too deep for Windows.* 98 characters.* 97 or fewer"):
        run.prepare([])
    assert run.steps == []


@pytest.mark.parametrize(("characters", "long_paths"), [(97, 0), (200, 1)])
def test_a_folder_that_fits_is_installed(run, monkeypatch, characters, long_paths):
    on_windows(run, monkeypatch, characters, long_paths)
    run.prepare([])
    assert run.steps == ["create", "."]


@pytest.mark.parametrize(
    ("printed", "cause"),
    [
        ("since this system does not have Windows Long Path support enabled.", "too long"),
        ("due to an OSError: [Errno 28] No space left on device", "disk is full"),
        ("due to an OSError: [WinError 5] Access is denied: 'x.pyd'", "in use"),
        ("after connection broken by 'X'\nERROR: Failed building wheel for scipy", "be built"),
        ("ERROR: ResolutionImpossible", "messages above"),
    ],
)
def test_a_failed_installation_blames_the_network_only_with_reason(run, printed, cause):
    def pip(*arguments):
        return Path(arguments[arguments.index("--log") + 1]).write_text(printed)

    run.python = pip
    with pytest.raises(SystemExit, match=cause) as stop:
        run.prepare([])
    assert "network" not in str(stop.value) and not run.RECEIPT.exists()


def test_the_real_pips_words_for_no_network_are_recognised(run, tmp_path):
    pytest.importorskip("pip")
    plain = {name: value for name, value in os.environ.items() if not name.startswith("PIP_")}
    plain |= {"PIP_CONFIG_FILE": os.devnull, "no_proxy": "127.0.0.1"}
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        index = f"http://127.0.0.1:{deaf.getsockname()[1]}"
        pip = [sys.executable, "-m", "pip", "download", "--disable-pip-version-check", "-i", index]
        command = [*pip, "--retries", "1", "--log", "log", "ht"]
        subprocess.run(command, cwd=tmp_path, env=plain, capture_output=True)
    assert "Check the network" in run.cause_in((tmp_path / "log").read_text("utf-8"))


def denied(*_, **__):
    raise PermissionError(errno.EACCES, "Access is denied")


def test_writing_over_a_file_that_is_open_in_excel(tmp_path, monkeypatch, capsys):
    out = tmp_path / "results.xlsx"
    out.write_bytes(b"old")
    monkeypatch.setattr(Path, "replace", denied)
    with pytest.raises(PermissionError, match="open in Excel"):
        _writing.write_whole(out, b"new")
    assert cli.main(["lines", str(data_path("examples/line_list")), "--out", str(out)]) == 2
    assert f"{out}: Access is denied; it is probably open in Excel" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == [out] and out.read_bytes() == b"old"


def test_reading_a_file_that_is_open_in_excel(tmp_path, monkeypatch):
    launch.copy_workbook(tmp_path)
    held, really_open = tmp_path / "data/examples/line_list.csv", Path.open
    monkeypatch.setattr(
        Path, "open", lambda path, *a, **k: (denied if path == held else really_open)(path, *a, **k)
    )
    with pytest.raises(PermissionError, match=r"open in Excel.*line_list"):
        launch.copy_workbook(tmp_path)


@pytest.mark.parametrize(
    ("step", "name", "allowed", "cause"),
    [
        ("write_bytes", "old.csv", True, "Access is denied"),  # the folder refuses
        ("replace", "folder", True, "Access is denied"),
        ("replace", "old.csv", False, "Access is denied; the file is read-only"),
    ],
)
def test_excel_is_not_blamed_for_other_refusals(tmp_path, monkeypatch, step, name, allowed, cause):
    (tmp_path / "old.csv").touch()
    (tmp_path / "folder").mkdir()
    monkeypatch.setattr(Path, step, denied)
    monkeypatch.setattr(os, "access", lambda *_: allowed)
    with pytest.raises(PermissionError) as refusal:
        _writing.write_whole(tmp_path / name, b"new")
    assert refusal.value.strerror == cause and len(list(tmp_path.iterdir())) == 2
