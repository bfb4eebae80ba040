"""Voilà, showing a notebook's screens: `python -m insulation_lib.slides.server NOTEBOOK ...`."""

import re
from functools import partial
from pathlib import Path
from typing import Any

from markupsafe import Markup
from traitlets import Unicode
from voila.app import Voila

from ..language import ENGLISH, speaking, tr
from .screens import SCRIPT, STYLESHEET, deck, screens_of

_LIVE = Path(__file__).with_name("live")
_SETS_LANGUAGE = re.compile(r"""^(?:\w+\.)?set_language\(["']([\w-]+)""", re.M)


class SlideServer(Voila):
    language = Unicode(ENGLISH, help="For a notebook that sets no language.").tag(config=True)

    def setup_template_dirs(self) -> None:
        super().setup_template_dirs()
        self.template_paths.insert(0, str(_LIVE))
        self.voila_configuration.prelaunch_hook = partial(_add_screens, self.language)
        self.voila_configuration.allow_template_override = "NO"
        self.voila_configuration.progressive_rendering = False


def _add_screens(language: str, _request: object, notebook: Any, cwd: str) -> Any:
    """Give the page its screens, each with places for the outputs that the kernel will send."""
    screens = screens_of(notebook)
    shown = [id(cell) for screen in screens for cell in screen.cells]
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    numbers = {id(cell): n for n, cell in enumerate(code) if id(cell) in shown}
    language = [language, *_SETS_LANGUAGE.findall("\n".join(cell.source for cell in code))][-1]
    place = Markup('<p data-cell="{}">{}</p>')
    with speaking(language):
        notebook.metadata["lesson"] = {
            "title": screens[0].title if screens else "",
            "language": language,
            "deck": deck(screens, lambda c: place.format(numbers[id(c)], tr("Calculating…"))),
            "failed": tr("A cell failed. Run the notebook in JupyterLab to see the error."),
            "cells": list(numbers.values()),
            "style": STYLESHEET.read_text("utf-8") + (_LIVE / "widgets.css").read_text("utf-8"),
            "script": SCRIPT.read_text("utf-8"),
        }
    notebook.cells = code[: max(numbers.values(), default=-1) + 1]  # later cells need not run
    return notebook


if __name__ == "__main__":
    SlideServer.launch_instance()
