"""What a class's folder remembers: its terms, its students, and a copy of its assignment."""

import json
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .._writing import write_whole
from ..language import ENGLISH, LANGUAGES, phrase, tr
from ..physics.inputs import InputError, expect, look_up
from .hand_in import fits_version_1
from .master import DEFAULT
from .master_file import MasterFile, built_in, fingerprints
from .terms import Terms, as_record, identity

FORMAT, VERSION = "insulation-workbook/class", 2
RECORD, KEPT = Path("instructor", "class.json"), Path("instructor", "assignment.ipynb")


@dataclass
class ClassFolder:
    """`students` maps each id to its "id", "name" and "file".

    `fingerprint` is that of the kept assignment's code, and `key` that of the key as written.
    `language` is that of the students' copies. The defaults are what version 1 implies.
    """

    path: Path
    course: str
    terms: Terms
    students: dict[str, dict[str, str]] = field(default_factory=dict)
    key: str = ""
    assignment: str = DEFAULT
    own: bool = False
    exam: bool = False
    fingerprint: str = ""
    language: str = ENGLISH
    install_from: str = ""

    @classmethod
    def open(cls, folder: str | os.PathLike[str], course: str | None = None) -> "ClassFolder":
        path = Path(folder) / RECORD
        try:
            record = json.loads(path.read_bytes())
            if record.pop("format") != FORMAT or record.pop("version") not in (1, VERSION):
                raise ValueError(tr("it is from a later release"))
            record |= {"path": Path(folder), "terms": Terms(**record["terms"])}
            found = cls(**{k: v for k, v in record.items() if k in cls.__annotations__})
            identity("course", found.course)
            found.language = look_up("language", found.language, {x: x for x in LANGUAGES})
            expect("install_from", found.install_from, str, phrase("a text"))
            for entry in found.students.values():
                for name in ("id", "name", "file"):
                    expect(name, entry[name], str, phrase("a text"))
        except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
            raise InputError(
                tr(
                    "{path}, the record of the class, cannot be read: {error}",
                    path=path,
                    error=error,
                )
            ) from None
        if course is not None and identity("course", course) != identity("course", found.course):
            raise InputError(
                tr(
                    "{folder} belongs to the course {course}. Check --course, or choose another "
                    "folder.",
                    folder=folder,
                    course=found.course,
                )
            )
        return found

    def master_file(self) -> MasterFile:
        """The assignment as it was set. A built-in one comes in the current language."""
        path = self.path / KEPT
        if self._has_the_built_in():
            return built_in(self.assignment)
        if not path.is_file():
            raise InputError(
                tr(
                    "{path}, the class's copy of its assignment, is missing. Put it back, or "
                    "grade with --assignment FILE.",
                    path=path,
                )
            )
        return MasterFile(path.read_bytes(), str(path), unchanged_from=self.fingerprint)

    def was_set_from(self, file: MasterFile) -> bool:
        return file.fingerprint == self.fingerprint or (file.built_in and self._has_the_built_in())

    def _has_the_built_in(self) -> bool:
        return not self.own and (
            not self.fingerprint or self.fingerprint in fingerprints(self.assignment)
        )

    def save(self, file: MasterFile) -> None:
        """In version 1 wherever that can hold it, so that an older release can still open it."""
        (self.path / RECORD.parent).mkdir(parents=True, exist_ok=True)
        if not self.fingerprint:
            write_whole(self.path / KEPT, file.content)
            self.fingerprint = file.fingerprint
        old = fits_version_1(self.assignment, self.own, self.terms) and not self.exam
        record: dict[str, Any] = {"format": FORMAT, "version": 1 if old else VERSION}
        record |= {k: v for k, v in vars(self).items() if k != "path"}
        text = json.dumps(record | {"terms": as_record(self.terms)}, indent=1, ensure_ascii=False)
        write_whole(self.path / RECORD, text.encode())


def class_terms(folder: str | os.PathLike[str]) -> Terms:
    """The terms with which the worksheets in `folder` were written.

    >>> import tempfile
    >>> from insulation_lib.course import write_worksheets
    >>> folder = tempfile.mkdtemp()
    >>> _ = write_worksheets(b"id,name\\n1,Ana", folder, course="A", terms=Terms(hours=8000))
    >>> class_terms(folder).hours
    8000.0
    """
    return ClassFolder.open(folder).terms
