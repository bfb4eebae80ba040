"""The hand-in file. docs/course.md has the format; every version must open in every release."""

import hashlib
import json
import re
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any

from .. import __version__
from ..files.sheets import decode
from ..language import tr
from ..physics.inputs import InputError, plain
from .master import DEFAULT
from .terms import Terms, as_record, identity

FORMAT, VERSION = "insulation-workbook/hand-in", 2
MOST_BYTES = 1_000_000
_KINDS = {
    **dict.fromkeys(("course", "student", "name", "report", "saved", "assignment"), str),
    **dict.fromkeys(("terms", "choices", "answers", "given"), dict),
    "own": bool,
}
_IMPLIED_BY_VERSION_1: dict[str, Any] = {"assignment": DEFAULT, "own": False, "given": {}}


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
    assignment: str = DEFAULT
    own: bool = False
    given: dict[str, Any] = field(default_factory=dict)

    @property
    def is_blank(self) -> bool:
        return not (self.answers or any(self.choices.values()) or self.report)

    def encode(self) -> bytes:
        """In version 1 wherever that can hold it, so that an older release can still grade it."""
        fields = vars(self) | {
            "terms": as_record(self.terms),
            "saved": self.saved.isoformat(timespec="seconds"),
        }
        version = VERSION
        if fits_version_1(self.assignment, self.own, self.terms):
            version, fields = 1, {k: v for k, v in fields.items() if k not in _IMPLIED_BY_VERSION_1}
        record = {"format": FORMAT, "version": version, "library": __version__, **fields}
        content = (json.dumps(record, indent=1, ensure_ascii=False) + "\n").encode(errors="replace")
        if len(content) > MOST_BYTES:
            raise InputError(tr("The report is too long: a hand-in may have 1 MB at most."))
        return content


def fits_version_1(assignment: str, own: bool, terms: Terms) -> bool:
    return assignment == DEFAULT and not (own or terms.fixed or terms.weights)


def read_json(content: bytes) -> Any:
    try:
        # Through text once more, so that half of a character cannot break what we write later.
        record = json.loads(decode(content, None))
        return json.loads(json.dumps(record, ensure_ascii=False).encode(errors="replace"))
    except (ValueError, RecursionError) as error:
        raise InputError(tr("It is not whole JSON: {error}", error=error)) from None


def read_hand_in(content: bytes) -> HandIn:
    """Read a hand-in as data. Nothing in it is ever run."""
    if len(content) > MOST_BYTES:
        raise InputError(tr("It is over 1 MB."))
    record = read_json(content)
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise InputError(tr("It is not a hand-in."))
    if record.get("version") == 1:
        record |= _IMPLIED_BY_VERSION_1
    elif record.get("version") != VERSION:
        raise InputError(
            tr(
                "It has format version {version!r}. Update the workbook.",
                version=record.get("version"),
            )
        )
    for name, kind in _KINDS.items():
        if not isinstance(record.get(name), kind):
            raise InputError(tr("Its {name!r} is missing or damaged.", name=name))
    if not all(isinstance(choice, dict) for choice in record["choices"].values()):
        raise InputError(tr("Its 'choices' are damaged."))
    identity(tr("Its course"), record["course"])
    identity(tr("Its student"), record["student"])
    try:
        saved, terms = datetime.fromisoformat(record["saved"]), Terms(**record["terms"])
        saved = saved.astimezone(UTC) if saved.tzinfo else saved.replace(tzinfo=UTC)
    except (ValueError, TypeError, OverflowError) as error:
        raise InputError(tr("Its 'saved' or 'terms' is damaged: {error}", error=error)) from None
    record |= {"saved": saved, "terms": terms}
    return HandIn(**{name: record[name] for name in _KINDS})


def file_stem(kind: str, assignment: str, student: str, name: str) -> str:
    """A file name that is safe on any system, and that no other id shares."""

    def safe(text: str) -> str:
        return "-".join(re.findall("[a-z0-9]+", plain(text)))[:40]

    student = identity("student", student)
    mark = (
        "" if safe(student) == student else "-" + hashlib.sha256(student.encode()).hexdigest()[:8]
    )
    kind += f"-{safe(assignment)}" * (assignment != DEFAULT)
    return f"{kind}_{safe(student)}{mark}_{safe(name)}".rstrip("_")
