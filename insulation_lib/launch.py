"""Copying the workbook to a student's folder, and opening it there."""

import json
import os
import re
import subprocess
import sys
from importlib import metadata
from pathlib import Path

from ._manifest import fingerprint, read_manifest
from ._paths import NOTEBOOKS, PORTUGUESE_NOTEBOOKS, ROOT
from ._writing import read_file, write_whole
from .language import PORTUGUESE, current_language, tr
from .physics.inputs import InputError

# The fingerprint of each file as it was handed out. A file that still has it may be updated.
MANIFEST = ".insulation-workbook.json"
# For each language, a default for Jupyter's menus. It changes none of the user's own settings.
# The Portuguese language pack lacks the menus' titles, so they are given there too.
_JUPYTER_SETTINGS = Path(__file__).resolve().parent / "jupyter_settings"


def copy_workbook(folder: Path) -> tuple[list[str], list[str]]:
    """Copy notebooks, data and docs. Return the files written and the changed files kept."""
    if folder.exists() and not folder.is_dir():
        raise InputError(tr("{folder} is a file. Name a folder for the workbook.", folder=folder))
    if folder.resolve() == ROOT:
        return [], []
    handed_out = read_manifest(folder / MANIFEST)
    written, kept = [], []
    for source in _workbook_files():
        name, content = source.relative_to(ROOT).as_posix(), source.read_bytes()
        target = folder / name
        present = fingerprint(read_file(target)) if target.is_file() else None
        if present != fingerprint(content):
            if os.path.lexists(target) and (present is None or present != handed_out.get(name)):
                kept.append(name)
                continue
            target.parent.mkdir(parents=True, exist_ok=True)
            write_whole(target, content)
            written.append(name)
        handed_out[name] = fingerprint(content)
    write_whole(folder / MANIFEST, json.dumps(handed_out, indent=1).encode())
    return written, kept


def open_lab(folder: Path) -> int:
    """Run JupyterLab on the first notebook, for this computer alone and with its token."""
    first = _notebooks()[0].relative_to(ROOT).as_posix()
    print(tr("Starting JupyterLab. If no browser opens, follow the link below. Ctrl+C stops it."))
    return run_jupyter(
        "jupyterlab",
        "--ServerApp.ip=127.0.0.1",
        f"--ServerApp.root_dir={folder.resolve()}",
        f"--LabApp.default_url=/lab/tree/{first}",
    )


def present(name: str, slides: bool = False) -> int:
    """Serve one notebook through Voilà, for this computer alone and with a token."""
    if not (path := Path(name)).is_file():
        matches = [p for p in _notebooks() if p.name.startswith(name)]
        if len(matches) != 1:
            raise InputError(
                tr(
                    "{name} is no file, and does not pick one notebook. Try a number: 01.",
                    name=name,
                )
            )
        path = matches[0]
    if path.suffix != ".ipynb":
        raise InputError(tr("{name} is not a notebook.", name=name))
    if slides:
        _require_screens(path)
    print(
        tr(
            "Showing {name}. If no browser opens, follow the link below. Ctrl+C stops it.",
            name=path.name,
        )
    )
    arguments = [str(path.resolve()), "--Voila.ip=127.0.0.1", "--token"]
    if slides:
        language = f"--SlideServer.language={current_language()}"
        return run_jupyter("insulation_lib.slides.server", *arguments, language)
    return run_jupyter("voila", *arguments)


def _require_screens(path: Path) -> None:
    import nbformat

    from .slides.screens import KINDS, screens_of

    content = read_file(path)
    try:
        notebook = nbformat.reads(content.decode("utf-8"), as_version=4)
    except Exception:  # nbformat has no one kind of error
        raise InputError(tr("{name} is not a notebook.", name=path.name)) from None
    if not screens_of(notebook):
        raise InputError(
            tr(
                "{name} has no marked screens. Leave out --slides to show it as one page. To mark "
                "a screen, give a cell one of these tags in JupyterLab's Property Inspector: "
                "{tags}. The page docs/classroom.md explains them.",
                name=path.name,
                tags=", ".join(f"slide-{kind}" for kind in KINDS),
            )
        )


def run_jupyter(module: str, *arguments: str) -> int:
    sys.stdout.flush()
    if warning := _widgets_warning(module):
        print(warning, file=sys.stderr, flush=True)
    # Use this environment's kernel, even if the user has registered another "python3".
    environment = {**os.environ, "JUPYTER_PREFER_ENV_PATH": "1"}
    settings = [str(_JUPYTER_SETTINGS / current_language()), os.environ.get("JUPYTER_CONFIG_PATH")]
    environment["JUPYTER_CONFIG_PATH"] = os.pathsep.join(filter(None, settings))
    as_root = module == "jupyterlab" and hasattr(os, "geteuid") and os.geteuid() == 0
    command = [sys.executable, "-m", module, *arguments, *(["--allow-root"] if as_root else [])]
    server = subprocess.Popen(command, env=environment)
    while True:
        try:
            return server.wait()
        except KeyboardInterrupt:  # the server got it too, and asks whether to shut down
            continue


def _widgets_warning(module: str) -> str | None:
    """ipywidgets 7 is allowed for Colab's sake, but pip may pair it with the wrong browser half."""
    try:
        kernel, browser = metadata.version("ipywidgets"), metadata.version("jupyterlab_widgets")
    except metadata.PackageNotFoundError:
        return None
    release = tuple(map(int, re.findall(r"\d+", browser)))
    # Release 3 is for ipywidgets 8. Those before 1.1.8 work in Voilà, but not in JupyterLab 4.
    unfit = release >= (3,) or (module == "jupyterlab" and release < (1, 1, 8))
    if not (kernel.startswith("7.") and unfit):
        return None
    warning = tr(
        "The slider panels will not appear: {program} cannot show ipywidgets {kernel} with "
        "jupyterlab_widgets {browser}.\n"
        "To mend it, stop this with Ctrl+C, run the command below, and start again.",
        program="JupyterLab 4" if module == "jupyterlab" else "Voilà",
        kernel=kernel,
        browser=browser,
    )
    python = subprocess.list2cmdline([sys.executable])
    return f"{warning}\n    {python} -m pip install --upgrade ipywidgets"


def _notebooks() -> list[Path]:
    """Those of the current language, in order."""
    folder = PORTUGUESE_NOTEBOOKS if current_language() == PORTUGUESE else NOTEBOOKS
    return sorted(folder.glob("*.ipynb"))


def _workbook_files() -> list[Path]:
    return sorted(
        path
        for part in ("notebooks", "data", "docs")
        for path in (ROOT / part).rglob("*")
        if path.is_file() and not any(p.startswith(".") for p in path.relative_to(ROOT).parts)
    )
