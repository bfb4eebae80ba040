"""The folder that receives the site. Only a file that an earlier build wrote is replaced."""

import json
import os
from collections.abc import Iterable
from pathlib import Path

from insulation_lib import InputError
from insulation_lib._manifest import fingerprint, read_manifest
from insulation_lib._writing import read_file, write_whole
from insulation_lib.language import tr

MANIFEST = ".insulation-site.json"


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._written = read_manifest(path / MANIFEST)

    def holds(self, name: str) -> bool:
        """Whether an earlier build wrote this file, and nobody has changed it."""
        file = self.path / name
        return file.is_file() and self._written.get(name) == fingerprint(read_file(file))

    def check(self, names: Iterable[str]) -> None:
        """Refuse if writing these files would replace somebody's own."""
        names = list(names)
        foreign = {n for n in names if os.path.lexists(self.path / n) and not self.holds(n)}
        folders = {parent.as_posix() for name in names for parent in Path(name).parents}
        foreign |= {n for n in folders if (self.path / n).is_file()}
        if foreign:
            raise InputError(
                tr(
                    "Nothing was written, because the site would replace files that it did not "
                    "write, or that were changed since: {files}. Move them, or choose another "
                    "folder.",
                    files=", ".join(str(self.path / name) for name in sorted(foreign)[:5]),
                )
            )

    def publish(self, draft: Path, rebuilt: Iterable[str]) -> None:
        """Copy the draft in, and drop what earlier builds left in the `rebuilt` folders."""
        files = {p.relative_to(draft).as_posix(): p for p in draft.rglob("*") if p.is_file()}
        self.check(files)
        inside = {self.path / name for name in rebuilt}
        old = [n for n in self._written if n not in files and (self.path / n).parent in inside]
        self.path.mkdir(parents=True, exist_ok=True)
        try:
            for name, file in files.items():
                (self.path / name).parent.mkdir(parents=True, exist_ok=True)
                write_whole(self.path / name, content := file.read_bytes())
                self._written[name] = fingerprint(content)
            for name in filter(self.holds, old):
                (self.path / name).unlink()
                del self._written[name]
        finally:  # so that a build that was cut short can be run again
            write_whole(self.path / MANIFEST, json.dumps(self._written, indent=0).encode())
