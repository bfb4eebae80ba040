"""Which file is graded for each student, and what the instructor must be told about the rest."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..language import phrase, tr
from ..physics.inputs import InputError
from .hand_in import HandIn
from .inbox import Sent
from .master import Master
from .roster import Roster
from .senders import Senders
from .terms import identity
from .wording import any_of


class Trouble(NamedTuple):
    """`problem` is stored in English in every language, and translated where it is printed."""

    problem: str
    where: str
    detail: str


class Tray(NamedTuple):
    """One student's file to grade, if there is one, and everything odd that concerns them."""

    sent: Sent | None
    troubles: list[Trouble]


def sort_files(
    files: Sequence[Sent], roster: Roster, course: str, master: Master
) -> tuple[dict[str, Tray], list[Trouble]]:
    """A tray for each student, and the troubles with files that point to nobody."""
    senders, good, bad = Senders(roster), defaultdict(list), []
    for sent in files:
        if sent.hand_in is None:
            bad.append((sent, Trouble(sent.problem, sent.file, sent.cause)))
        elif objection := _objection(sent, sent.hand_in, roster, senders, course, master.name):
            bad.append((sent, Trouble(objection[0], sent.file, objection[1])))
        else:
            good[identity("student", sent.hand_in.student)].append(sent)
    troubles: dict[str, list[Trouble]] = defaultdict(list)
    strays = []
    for sent, trouble in bad:
        owners = _owners(sent, roster, senders, both=trouble.problem == "disputed")
        for key in owners:
            troubles[key] += [trouble] * (not (sent.attachment and key in good))
        # A notebook or a report that names nobody may be the work of a student who looks missing.
        if not owners and (not sent.attachment or sent.file.lower().endswith(".ipynb")):
            strays.append(trouble)
    trays = {}
    for key, student in roster.students.items():
        latest = max(good[key], key=lambda sent: _hand_in(sent).saved, default=None)
        if latest:
            troubles[key] += _oddities(latest, good[key], key, senders, master)
        elif not troubles[key]:
            troubles[key] = [
                Trouble(
                    phrase("missing"),
                    student.id,
                    tr("No hand-in was found for {name}.", name=student.name),
                )
            ]
        trays[key] = Tray(latest, troubles[key])
    return trays, strays


def _objection(
    sent: Sent, hand_in: HandIn, roster: Roster, senders: Senders, course: str, assignment: str
) -> tuple[str, str] | None:
    key = identity("student", hand_in.student)
    if identity("course", hand_in.course) != course:
        return phrase("wrong course"), tr(
            "It has the id {student}, and is for {course}.",
            student=hand_in.student,
            course=hand_in.course,
        )
    if hand_in.assignment != assignment:
        return phrase("wrong assignment"), tr(
            "It is for {assignment}, and not for {other_assignment}.",
            assignment=hand_in.assignment,
            other_assignment=assignment,
        )
    if key not in roster.students:
        alike = [s.id for k, s in roster.students.items() if k.lstrip("0") == key.lstrip("0")]
        hint = tr("The roster has {alike}: were its zeros lost?", alike=alike[0]) if alike else ""
        found = tr("Its id is {id}.", id=hand_in.student)
        return phrase("not on the roster"), f"{found} {hint}".strip()
    clues = [(tr("the name in it, {name},", name=hand_in.name), senders.by_name(hand_in.name))]
    clues += [
        (tr("the name of {part}", part=part), keys) for part, keys in senders.by_path(sent.parts)
    ]
    for clue, keys in clues:
        if keys and key not in keys:
            others = any_of(f"{s.name} ({s.id})" for k, s in roster.students.items() if k in keys)
            return phrase("disputed"), (
                tr(
                    "It has the id of {name} ({student}), but {clue} points to {others}. It is "
                    "graded for nobody. Ask who wrote it. To grade it, correct its id or its "
                    "name, or move it out of that folder.",
                    name=roster.students[key].name,
                    student=hand_in.student,
                    clue=clue,
                    others=others,
                )
            )
    return None


def _owners(sent: Sent, roster: Roster, senders: Senders, both: bool) -> set[str]:
    """Who sent a file that is not graded. The platform knows best, and then the file itself."""
    hand_in = sent.hand_in
    claimed = (hand_in.student if hand_in else sent.claimed).strip().casefold()
    clues = [keys for _, keys in senders.by_path(sent.parts)]
    clues += [senders.by_name(hand_in.name)] if hand_in else []
    clues += [{claimed} & roster.students.keys(), senders.by_place(sent.parts[-1])]
    certain = [keys for keys in clues if len(keys) == 1]
    return set().union(*(certain if both else certain[:1]))


def _oddities(
    latest: Sent, every: Sequence[Sent], key: str, senders: Senders, master: Master
) -> list[Trouble]:
    hand_in, found = _hand_in(latest), []
    work = [_work(_hand_in(sent), master) for sent in every]
    if any(other != work[0] for other in work):
        names = ", ".join(sent.file for sent in every)
        found.append(
            Trouble(
                phrase("doubled"), latest.file, tr("Graded the last saved of {names}.", names=names)
            )
        )
    if hand_in.name.strip() and not senders.is_like(hand_in.name, key):
        detail = tr(
            "The name in it is {name}, which is not the roster's for this id.",
            name=hand_in.name[:100],
        )
        found.append(Trouble(phrase("other name"), latest.file, detail))
    return found


def _work(hand_in: HandIn, master: Master) -> list[Any]:
    """The answers as they are read, so that a notebook equals the file that it saved."""
    work: list[Any] = [hand_in.report]
    for name, task in master.tasks.items():
        typed = hand_in.choices.get(task.part, {}) if task.fields else hand_in.answers.get(name)
        try:
            work.append(task.read(typed))
        except InputError:
            work.append(None)
    return work


def _hand_in(sent: Sent) -> HandIn:
    assert sent.hand_in is not None
    return sent.hand_in
