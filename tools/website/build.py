"""Building the site: record the notebooks on every core, write the pages, and copy them in."""

import json
import os
import tempfile
import threading
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Any

from downloads import write_downloads

from insulation_lib.installing.cell import web_address
from insulation_lib.language import LANGUAGES, tr

from . import sources
from .execution import recorded
from .folder import Folder
from .pages import Pages
from .sources import DOWNLOADS, HOME, page_of

_REPORT_EVERY = 10  # s


def build(names: Sequence[str], out: Path, address: str | None = None) -> None:
    """The pages of other notebooks, from an earlier build in `out`, stay in the site."""
    began, folder, chosen = time.monotonic(), Folder(out), sources.named(names)
    served = None if address is None else f"{web_address(address).rstrip('/')}/{DOWNLOADS}"
    notebooks = [p for p in sources.notebooks() if p in chosen or folder.holds(page_of(p))]
    documents = sources.documents()
    folder.check([*HOME.values(), *map(page_of, [*chosen, *documents])])  # before the long part
    out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as temporary:
        draft = Path(temporary)
        pages = Pages(draft, [*notebooks, *documents], address is not None)
        pages.write_shared_files()
        for language in LANGUAGES:
            pages.write_contents(language)
        for path in documents:
            pages.write_document(path)
        links = {path: f"../{page_of(path)}" for path in [*notebooks, *documents]}
        numbered = filter(sources.is_numbered, notebooks)
        for download in write_downloads(draft / DOWNLOADS, served, numbered, links).values():
            _write_as_script(download)
        folder.check(p.relative_to(draft).as_posix() for p in draft.rglob("*") if p.is_file())
        for path, notebook in _record(chosen, draft).items():
            pages.write_notebook(path, notebook)
        folder.publish(draft, map(_recordings_of, chosen))
        size = sum(path.stat().st_size for path in draft.rglob("*") if path.is_file())
    print(
        tr(
            "Wrote {megabytes:.1f} MB in {seconds:.0f} s. Open {page}",
            megabytes=size / 1e6,
            seconds=time.monotonic() - began,
            page=out / HOME[LANGUAGES[0]],
        )
    )


def _write_as_script(download: Path) -> None:
    """For static/download.js, on a page that was opened from a disk."""
    script = f"document.currentScript.notebook={json.dumps(download.read_text('utf-8'))}"
    download.with_name(f"{download.name}.js").write_text(script, encoding="ascii")


def _recordings_of(path: Path) -> str:
    return page_of(path).removesuffix(".html")


def _record(paths: Sequence[Path], draft: Path) -> dict[Path, Any]:
    """Each notebook runs in a kernel of its own, so the threads here only wait."""
    stopping = threading.Event()

    def record(path: Path) -> Any:
        last = time.monotonic()

        def progress(panel: int, done: int, total: int) -> None:
            nonlocal last
            if stopping.is_set():
                raise InterruptedError
            if time.monotonic() - last > _REPORT_EVERY or not done:
                last = time.monotonic()
                values = {"name": path.stem, "panel": panel, "number": done + 1, "total": total}
                line = tr("{name}: panel {panel}, recording {number} of {total}", **values)
                print(f"    {line}", flush=True)

        return recorded(path, draft / _recordings_of(path), progress)

    finished: dict[Path, Any] = {}
    print(tr("Notebooks to run and record: {count}.", count=len(paths)), flush=True)
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 8)) as pool:
        jobs = {pool.submit(record, path): path for path in paths}
        try:
            for job in as_completed(jobs):
                finished[jobs[job]] = job.result()
                print(f"[{len(finished)}/{len(paths)}] {jobs[job].stem}", flush=True)
        finally:  # after a failure or Ctrl+C, the others stop too
            stopping.set()
            pool.shutdown(cancel_futures=True)
    return finished
