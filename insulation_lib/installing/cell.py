"""Making the install cell, and checking the address or the wheel that it installs from."""

import inspect
import io
import os
import re
import zipfile
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlsplit

from nbformat.v4 import new_code_cell

from .. import __version__
from .._writing import read_file
from ..language import tr
from ..physics.inputs import InputError, expect
from .installer import install_workbook

WHEEL = f"insulation_workbook-{__version__}-py3-none-any.whl"
CELL_ID = "install"
# JupyterLab folds a cell by the first key, and Colab by the second.
FOLDED = {"jupyter": {"source_hidden": True}, "cellView": "form"}


def install_cell(source: str) -> Any:
    """A folded cell, in the current language, that installs the library if its import fails.

    `source` is a wheel's address, or the name of a wheel that is beside the notebook.
    """
    title = tr("Run this cell first. It installs the workbook's library if that is needed.")
    texts = "".join(f"    {name!r}: {text!r},\n" for name, text in _texts().items())
    code = (
        f"# @title {title}\n{inspect.getsource(install_workbook)}\n\n"
        f"install_workbook({source!r}, {{\n{texts}}})\ndel install_workbook"
    )
    return new_code_cell(code, id=CELL_ID, metadata=FOLDED)


def web_address(text: str) -> str:
    """`text` as an address that can be requested, with spaces and accents encoded."""
    try:
        parts = urlsplit(text.strip())
        usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if not usable:
        raise InputError(
            tr("{text!r} is not a web address. Begin it with https:// and a host.", text=text)
        )
    return quote(parts.geturl(), safe="%/:?#[]@&=+,;")


def checked_source(given: str | os.PathLike[str]) -> tuple[str, bytes | None]:
    """What to pass to `install_cell`, and the wheel's content if `given` is a file."""
    expect("install_from", given, (str, os.PathLike), tr("an address or a file's path"))
    if isinstance(given, str) and "://" in given:
        address = web_address(given)
        if not urlsplit(address).path.endswith(".whl"):
            raise InputError(
                tr(
                    "{text!r} is not the address of a wheel. It must end in a name such as {name}.",
                    text=given,
                    name=WHEEL,
                )
            )
        return address, None
    content = read_file(Path(given))
    try:
        names = "\n".join(zipfile.ZipFile(io.BytesIO(content)).namelist())
    except zipfile.BadZipFile:
        names = ""
    if not (found := re.search(r"^(insulation_workbook-[\w.+]+)\.dist-info/WHEEL$", names, re.M)):
        raise InputError(
            tr(
                "{path} is not the workbook's wheel. To make one in a clone, run: "
                "pip wheel --no-deps .",
                path=given,
            )
        )
    return f"{found[1]}-py3-none-any.whl", content


def _texts() -> dict[str, str]:
    """The cell fills the fields when it runs."""
    return {
        "installing": tr("Installing the library. This may take a minute."),
        "ready": tr("The library is installed. Go on to the next cell."),
        "upload": tr(
            "Colab cannot see the files on your phone or computer. Press the button below, and "
            "choose {source}, which came with this notebook."
        ),
        "not uploaded": tr("Run this cell again, and choose only the file {source}."),
        "absent": tr(
            "The file {source} was not found. Put it in the folder of this notebook, and run "
            "this cell again."
        ),
        "download": tr(
            "The library could not be downloaded from {source} ({cause}). Check the connection "
            "and the address, and run this cell again."
        ),
        "damaged": tr(
            "The file that was read is damaged, or it is not the library. Get a new copy of "
            "{source}, and run this cell again."
        ),
        "python": tr("The library needs Python {needed}, but this notebook runs Python {found}."),
        "old": tr(
            "Nothing was installed, because these packages are too old for the library: {found}. "
            "To update them, run the line below in a new cell. Then restart the notebook, and "
            "run this cell again.\n{command}"
        ),
        "network": tr(
            "The packages that the library needs could not be downloaded. Check the connection, "
            "and run this cell again. The installer said:\n{log}"
        ),
        "conflict": tr(
            "The library was not installed, because that would change a package that is already "
            "here. The installer said:\n{log}"
        ),
        "disk": tr("The library was not installed, because the disk is full."),
        "pip": tr("The library was not installed. The installer said:\n{log}"),
        "restart": tr(
            "The library was installed, but it cannot be imported ({cause}). Restart the "
            "notebook, and run this cell again."
        ),
    }
