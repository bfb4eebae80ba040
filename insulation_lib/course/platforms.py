"""What teaching platforms call their columns and rows. docs/rosters.md gives the sources."""

import re
from collections.abc import Sequence
from enum import Enum
from functools import lru_cache

from ..physics.inputs import plain


class Platform(Enum):
    """The exports that need rules of their own. Moodle's is its grading worksheet."""

    MOODLE = "Moodle"
    CANVAS = "Canvas"
    BLACKBOARD = "Blackboard"
    SIGAA = "SIGAA"


IMPORTERS = (Platform.MOODLE, Platform.CANVAS, Platform.BLACKBOARD)  # they take a CSV back
# The kinds of column that identify a student, the best first. Classes have been set by "number"
# and "id", so a header must not be added to these two, or put before them, without good cause.
NUMBERS = ("number", "number on platform", "id", "local number")
IDS = (*NUMBERS, "email", "login", "platform's number")
_HEADERS = {
    "number": "student id; student number; id number; matrícula; nº matrícula; matrícula aluno; "
    "GRR; RA",
    "number on platform": "SIS user id; SIS id; número de identificação; idnumber",
    "id": "id",
    "local number": "número USP; NUSP; DRE; registro acadêmico; código do aluno; prontuário",
    "email": "email; email address; endereço de email; student email; email institucional",
    "login": "username; user name; user; login; SIS login id; identificação de usuário",
    "platform's number": "identifier; identificador",
    "full name": "full name; nome completo; student name; nome completo do aluno; "
    "first name / last name; first name / surname; nome / sobrenome",
    "name": "name",
    "student": "student",
    "first name": "first name; firstname; given name; primeiro nome; nome próprio",
    "last name": "last name; lastname; surname; family name; sobrenome; último nome",
    "role": "role; roles; papel; papéis; função; perfil; ocupação",
    "section": "section; seção",
    "mark": "grade; mark; nota",
    "maximum": "maximum grade; nota máxima",
    "changeable": "grade can be changed; nota pode ser alterada",
    "modified": "last modified (grade); última modificação (nota)",
    "feedback": "feedback; feedback comments; comentários de feedback; feedback to learner; "
    "feedback para o aluno; comentários para o aluno",
    "feedback format": "feedback format; formato do feedback",
}
_FILLER = {"a", "o", "de", "do", "da", "of", "the", "em", "para"}
_SAME = {
    "name": "nome",
    "number": "n no nr num numero",
    "student": "aluna aluno discente estudante",
    "user": "usuario",
}
_MEANING = {word: meaning for meaning, words in _SAME.items() for word in words.split()}

# These three are matched against text as `plain` gives it.
POINTS = re.compile(r"points( possible)?|pontos( possiveis)?")
LABEL = re.compile(
    r"(points|pontos|date|data|totals?|(class )?average|media|turma|class|section|group|grupo)\b"
)
_STAFF = re.compile(
    r"\b(teacher|instructor|professora?|docente|tutora?|monitora?|moderador|manager|gerente|"
    r"coordenadora?|observer|observador|designer|grader|ta|teaching assistant)\b"
)

CANVAS_ASSIGNMENT = re.compile(
    r"(?!.*(?:Current|Final|Override) (?:Score|Points|Grade))(?P<title>.*) \(\d+\)"
)
# "Essay [Total Pts: 14 Score] |123". A calculated column has "up to" before its points.
BLACKBOARD_COLUMN = re.compile(
    r"(?i)(?P<title>.*?) ?\[Total [^:\]]*: *(?P<calculated>[^\d\]]*)(?P<points>\d[\d.,]*) *"
    r"(?P<shown>[^\]]*)\] *(\|\d+)?"
)
SIGAA_UNIT = re.compile(r"(?i)(unid(\.|ade)? ?\d+|rec(\.|uperação)?)")
SIGAA_MAXIMUM = 10


def _meaning(text: str) -> frozenset[str]:
    """Headers are compared as sets of words, so "Nome do aluno" is "student name"."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|ID\b)", " ", text)
    text = re.sub(r"\b(\w)\.(?=\w\b)", r"\1", text)  # R.A.
    words = re.findall(r"[^\W_]+", plain(text).replace("e mail", "email"))
    return frozenset(_MEANING.get(word, word) for word in words if word not in _FILLER)


_KINDS = {_meaning(name): kind for kind, names in _HEADERS.items() for name in names.split(";")}


@lru_cache(maxsize=4096)
def kind_of(header: str) -> str:
    """What a column holds, or "". Words in brackets at the end are ignored if they do not help.

    >>> kind_of("Nº de matrícula"), kind_of("Nome (como no diploma)"), kind_of("Grupos")
    ('number', 'name', '')
    """
    if len(header) > 100:
        return ""
    bare = re.sub(r"[(\[].*[)\]][\s*:]*$", "", header)
    return _KINDS.get(_meaning(header)) or _KINDS.get(_meaning(bare), "")


def recognise(headers: Sequence[str]) -> tuple[Platform | None, list[str]]:
    """The platform that a header row is from, and the kind of each column."""
    kinds = [kind_of(header) for header in headers]
    from_sis = any("sis" in _meaning(header) for header in headers)
    if from_sis and "id" in kinds and {"student", "last name"} & set(kinds):
        # An assignment has the teacher's own title, which may be any word.
        return Platform.CANVAS, [
            ""
            if CANVAS_ASSIGNMENT.fullmatch(header)
            else "platform's number"
            if kind == "id"
            else kind
            for header, kind in zip(headers, kinds, strict=True)
        ]
    if {"platform's number", "mark", "modified"} <= set(kinds):
        return Platform.MOODLE, kinds
    if "login" in kinds and (
        any(map(BLACKBOARD_COLUMN.fullmatch, headers))
        or {"last access", "ultimo acesso"} & set(map(plain, headers))
    ):
        return Platform.BLACKBOARD, kinds
    if "number" in kinds and any(map(SIGAA_UNIT.fullmatch, headers)):
        return Platform.SIGAA, kinds
    return None, kinds


def is_student(role: str) -> bool:
    return "student" in _meaning(role)


def is_staff(role: str) -> bool:
    """Someone with two roles is a student if one of them says so."""
    return bool(_STAFF.search(plain(role))) and not is_student(role)


def is_test_name(name: str) -> bool:
    words, test = _meaning(name), {"test", "teste", "testar"}
    return bool(words & test) and words <= {*test, "student", "user"}


def is_preview_user(text: str) -> bool:
    return text.lower().endswith("_previewuser")
