"""The ways in: the README's example, the conda file, run.py, and the wheel."""

import doctest
import importlib.util
import json
import os
import re
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest
import yaml

import insulation_lib as ins
from insulation_lib import course, files, launch, workbook

ROOT = Path(__file__).resolve().parent.parent


def test_the_readme_example_prints_what_it_says(capsys):
    example = re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.S)[1]
    exec(example, {})
    assert capsys.readouterr().out.strip() == example.rsplit("# ", 1)[1].strip()


@pytest.mark.parametrize("module", [ins, ins.foams, files, workbook, course])
def test_every_public_name_is_in_the_manual_and_has_an_example(module):
    manual = (ROOT / "docs/library.md").read_text("utf-8")
    for name in module.__all__:
        assert re.search(rf"`(ins\.)?{name}`", manual), name
        if callable(thing := getattr(module, name)):
            assert ">>>" in thing.__doc__, name


def test_the_manuals_example_gives_what_it_says():
    failed, tried = doctest.testfile(str(ROOT / "docs/library.md"), False, encoding="utf-8")
    assert tried and not failed


def test_links_lead_somewhere():
    for path in [*ROOT.glob("*.md"), *ROOT.glob("d*/*.md"), *ROOT.glob("notebooks/**/*.ipynb")]:
        for target in re.findall(r"\]\(([\w./-]+\.\w+)(?:#[\w-]+)?\)", path.read_text("utf-8")):
            assert (path.parent / target).exists(), f"{path.name} links to {target}"


def test_environment_yml_is_in_step_with_pyproject():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text("utf-8"))["dependencies"]
    nbval = [r for r in project["optional-dependencies"]["test"] if r.startswith("nbval")]
    expected = [f"python{project['requires-python']}", *project["dependencies"], *nbval, "pip"]
    assert sorted([*conda, *pip["pip"]]) == sorted([*expected, "--editable ."])


@pytest.fixture
def runner(tmp_path, monkeypatch):
    """run.py in an empty checkout, with the slow steps recorded and not run."""
    for name in ("run.py", "pyproject.toml"):
        (tmp_path / name).write_bytes((ROOT / name).read_bytes())
    spec = importlib.util.spec_from_file_location("runner", tmp_path / "run.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.steps = []

    def create(folder, **_):
        folder.mkdir(exist_ok=True)
        module.steps.append("create")

    monkeypatch.setattr(module.venv, "create", create)
    module.starts = lambda: True
    module.python = lambda *arguments, **_: module.steps.append(arguments[-1]) or 0
    return module


def test_run_installs_once_and_again_only_for_a_reason(runner):
    for extras in ([], [], ["test"], [], ["test"]):
        runner.prepare(extras)
    assert runner.steps == ["create", ".", ".[test]"]
    (runner.ROOT / "pyproject.toml").write_text("changed")
    runner.prepare([])
    runner.starts = lambda: False
    runner.prepare([])
    assert runner.steps[3:] == [".[test]", "create", "."]


def test_run_starts_over_after_an_interrupted_install(runner):
    runner.prepare([])
    working = runner.python

    def interrupted(*_):
        raise KeyboardInterrupt

    runner.python = interrupted
    with pytest.raises(KeyboardInterrupt):
        runner.prepare(["test"])
    runner.python = working
    runner.prepare([])
    assert runner.steps == ["create", ".", "create", "."]


def test_run_needs_only_the_standard_library():
    shown = subprocess.check_output([sys.executable, "-S", ROOT / "run.py", "--help"], text=True)
    assert "python run.py test" in shown


def test_lab_from_the_wheel_copies_and_never_overwrites_a_students_work(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    site, folder = tmp_path / "site", tmp_path / "aula de térmica"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    assert "insulation_lib.cli:main" in next(site.glob("*/entry_points.txt")).read_text()

    def python(*arguments):
        environment = os.environ | {"PYTHONPATH": str(site)}
        command = [sys.executable, *arguments]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, encoding="utf-8")

    def lab():
        return python("-m", "insulation_lib", "lab", folder, "--no-launch")

    probe = "import insulation_lib as i; print(i.material('PUR').name, i._paths.DATA)"
    assert python("-c", probe).startswith(f"polyurethane {site}")
    lab()
    notebooks = sorted(path.name for path in ROOT.glob("notebooks/*.ipynb"))
    assert sorted(path.name for path in folder.glob("notebooks/*.ipynb")) == notebooks
    assert (folder / "notebooks/assignments/economic.ipynb").is_file()

    mine, untouched = f"notebooks/{notebooks[0]}", "data/README.md"
    (folder / mine).write_text("my work")
    (folder / "data/lng/materials.csv").unlink()
    for name in (mine, untouched):
        (site / "insulation_lib/bundled" / name).write_text("a newer release")
    assert f"Kept your version of {mine}" in lab()
    assert (folder / mine).read_text() == "my work"
    assert (folder / untouched).read_text() == "a newer release"
    assert (folder / "data/lng/materials.csv").exists()


def test_a_damaged_manifest_overwrites_nothing(tmp_path):
    launch.copy_workbook(tmp_path)
    (tmp_path / "data/README.md").write_text("mine")
    (tmp_path / launch.MANIFEST).write_text(json.dumps([1]))
    assert launch.copy_workbook(tmp_path) == ([], ["data/README.md"])
