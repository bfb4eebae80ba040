"""The hand-in file. docs/course.md has the format; every version must open in every release."""

import hashlib
import json
import re
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from .. import __version__
from ..files.sheets import decode
from ..physics.inputs import InputError, plain
from .assignments import Terms, identity

FORMAT, VERSION = "insulation-workbook/hand-in", 1
MOST_BYTES = 1_000_000


@dataclass(frozen=True)
class HandIn:
    course: str
    student: str
    name: str
    terms: Terms
    choices: dict[str, dict[str, Any]]
    answers: dict[str, Any]
    report: str
    saved: datetime

    def encode(self) -> bytes:
        fields = asdict(self) | {"saved": self.saved.isoformat(timespec="seconds")}
        record = {"format": FORMAT, "version": VERSION, "library": __version__, **fields}
        content = (json.dumps(record, indent=1, ensure_ascii=False) + "\n").encode(errors="replace")
        if len(content) > MOST_BYTES:
            raise InputError("The report is too long: a hand-in may have 1 MB at most.")
        return content


def read_hand_in(path: Path) -> HandIn:
    """Read a hand-in as data. Nothing in it is ever run."""
    try:
        with path.open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"it cannot be opened ({error.strerror}).") from None
    if len(content) > MOST_BYTES:
        raise InputError("it is over 1 MB.")
    try:
        # Through text once more, so that half of a character cannot break what we write later.
        record = json.loads(decode(content, None))
        record = json.loads(json.dumps(record, ensure_ascii=False).encode(errors="replace"))
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is not whole JSON: {error}") from None
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise InputError("it is not a hand-in.")
    if record.get("version") != VERSION:
        raise InputError(f"it has format version {record.get('version')!r}. Update the workbook.")
    kinds = dict.fromkeys(("course", "student", "name", "report", "saved"), str)
    for name, kind in {**kinds, "terms": dict, "choices": dict, "answers": dict}.items():
        if not isinstance(record.get(name), kind):
            raise InputError(f"its {name!r} is missing or damaged.")
    if not all(isinstance(choice, dict) for choice in record["choices"].values()):
        raise InputError("its 'choices' are damaged.")
    for name in ("course", "student"):
        identity(name, record[name])
    try:
        saved, terms = datetime.fromisoformat(record["saved"]), Terms(**record["terms"])
    except (ValueError, TypeError) as error:
        raise InputError(f"its 'saved' or 'terms' is damaged: {error}") from None
    fields = {
        name: record[name] for name in ("course", "student", "name", "choices", "answers", "report")
    }
    return HandIn(**fields, terms=terms, saved=saved if saved.tzinfo else saved.replace(tzinfo=UTC))


def file_stem(kind: str, student: str, name: str = "") -> str:
    """A file name that is safe on any system, and that no other id shares."""

    def safe(text: str) -> str:
        return "-".join(re.findall("[a-z0-9]+", plain(text)))[:40]

    student = identity("student", student)
    mark = (
        "" if safe(student) == student else "-" + hashlib.sha256(student.encode()).hexdigest()[:8]
    )
    return f"{kind}_{safe(student)}{mark}_{safe(name)}".rstrip("_")
