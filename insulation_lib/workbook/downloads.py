"""Links that download a file from a notebook."""

import base64
import html
import importlib
import sys
from dataclasses import dataclass
from pathlib import Path

from .._writing import cause_of, free_name, write_whole
from ..language import tr
from .outputs import as_text, show


@dataclass(frozen=True, repr=False)
class Download:
    """A link that downloads `content` as a file called `name`.

    >>> Download("empty.csv", b"")
    Download empty.csv
    """

    name: str
    content: bytes
    remark: str = ""

    @property
    def _link_text(self) -> str:
        return tr("Download {name}", name=self.name)

    def __repr__(self) -> str:
        return f"{self.remark} {self._link_text}".strip()

    def _repr_html_(self) -> str:
        address = "data:application/octet-stream;base64," + base64.b64encode(self.content).decode()
        return (
            f'{as_text(self.remark)} <a download="{html.escape(self.name)}" href="{address}" '
            f'style="color:#2B8CD0;text-decoration:underline">{as_text(self._link_text)}</a>'
        )


def save_new(name: str, text: str) -> Download:
    """Save `text` in the working folder, as "name (2)" and so on if the name is taken.

    >>> import tempfile
    >>> path = tempfile.mkdtemp() + "/report.html"
    >>> save_new(path, "first").name, save_new(path, "second").name
    ('report.html', 'report (2).html')
    """
    path, content = free_name(Path(name)), text.encode()
    try:
        write_whole(path, content)
    except OSError as error:
        remark = tr("The file could not be saved ({cause}).", cause=cause_of(error))
        return Download(path.name, content, remark)
    if _on_colab():
        return Download(path.name, content, _colab_forgets())
    return Download(path.name, content, tr("The file was saved in the folder of this notebook."))


def download_on_colab(first: Path, *others: Path) -> None:
    """Colab saves files on its own machine. Send the first to the browser, and link to them all.

    A browser may block a download that no click started, so the first has a link too.
    """
    if _on_colab():
        show(Download(first.name, first.read_bytes(), _colab_forgets()))
        for path in others:
            show(Download(path.name, path.read_bytes()))
        importlib.import_module("google.colab.files").download(str(first))


def _on_colab() -> bool:
    return "google.colab" in sys.modules


def _colab_forgets() -> str:
    return tr("Colab erases its files when it disconnects, so keep this one on your own device.")
