"""Running an instructor's notebook, and telling its cells apart. Only theirs is ever run."""

import ast
import contextlib
import hashlib
import os
import re
import tempfile
import traceback
from collections import Counter
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any

import nbformat
from IPython.utils.capture import capture_output

from .._paths import NOTEBOOKS, PORTUGUESE_NAMES, PORTUGUESE_NOTEBOOKS
from ..files.sheets import decode
from ..language import LANGUAGES, PORTUGUESE, current_language, phrase, speaking, tr
from ..physics.inputs import InputError, look_up
from .master import Master

BUILT_IN = ("lng", "condensation", "economic", "steam", "foam")
_FOR_THE_STUDENT = re.compile(
    r"\s*#\s*(for the students?|para os? (aluno|estudante)s?)\b.*\n?", re.I
)
_FOR_THE_INSTRUCTOR = re.compile(
    r"^[ \t#*_>(\[-]*(?:(?:not[ae]s? )?(?:for|to|para|ao?) (?:the |[oa]s? )?"
    r"(?:instructor|teacher|professor|docente)|(?:gabarito|answer key|solution|solução|resolução)"
    r"[*_ ]*(?::|$))(?s:.*)",
    re.I | re.M,
)
# What a copy of a built-in assignment may change and still be checked by the built-in solutions.
_DATA_CALLS = {"Master", "draw", "give", "written", "sample"}
_DATA_ARGUMENTS = {"weight", "tolerance", "margin", "hint", "example"}
_NO_CHANCE = phrase(
    "Random numbers would change when this is run again at grading. Let master.draw make every "
    "random choice."
)


class MasterFile:
    """An assignment's notebook after it has run. `defines` has the names that each cell set.

    `language` is the one that the notebook sets, or else the one in which it was opened.
    """

    def __init__(
        self, content: bytes, label: str, built_in: bool = False, unchanged_from: str = ""
    ) -> None:
        self.content, self.label, self.built_in = content, label, built_in
        try:
            self.cells = nbformat.reads(decode(content, None), as_version=4).cells
            self.sources = [str(cell.source) for cell in self.cells]
        except Exception as error:  # nbformat has no one kind of error
            raise InputError(
                tr(
                    "{label} is not a readable notebook: {error}",
                    label=label,
                    error=str(error)[:200],
                )
            ) from None
        code = {i: self.sources[i] for i, c in enumerate(self.cells) if c.cell_type == "code"}
        self.fingerprint = hashlib.sha256(
            "\0".join(filter(None, code.values())).encode()
        ).hexdigest()
        if unchanged_from not in ("", self.fingerprint):
            raise InputError(
                tr(
                    "The code in {label} has been edited since the class was set. To grade with "
                    'it as it is now, add --assignment "{label}".',
                    label=label,
                )
            )
        self.trees: dict[int, ast.Module] = {}
        self.defines: dict[int, list[str]] = {}
        with speaking(current_language()):  # the notebook's own set_language ends with it
            self.master = self._run(code)
            self.language = current_language()
        for name, count in Counter(self.master.defined).items():
            if count > 1:
                first = self.cell_of(name)
                last = max(i for i, names in self.defines.items() if name in names)
                raise self.mistake(
                    last,
                    tr("{name} is defined already, in cell {cell}.", name=name, cell=first + 1),
                )
        if not self.master.tasks:
            raise InputError(
                tr("{label} sets no task. Add a cell that calls master.task(...).", label=label)
            )

    def cell_of(self, name: str) -> int:
        return next(index for index, names in self.defines.items() if name in names)

    def file_name(self, index: int) -> str:
        """What a cell's code is called in a traceback."""
        return f"<cell {index + 1} of {self.fingerprint[:8]}>"

    def student_code(self, index: int) -> str | None:
        """The code of a cell that is marked for the student's copy."""
        marked = index in self.trees and _FOR_THE_STUDENT.match(self.sources[index])
        return self.sources[index][marked.end() :] if marked else None

    def statement(self, index: int) -> str:
        """What students see of a text cell: no comments, and nothing from a marked line on."""
        if self.cells[index].cell_type != "markdown":
            return ""
        text = _FOR_THE_INSTRUCTOR.sub("", re.sub(r"(?s)<!--.*?-->", "", self.sources[index]))
        return text.strip() if text.strip(" \n-*_") else ""

    def mistake(self, index: int, cause: str, line: int = 0) -> InputError:
        """Cells are counted from 1, text cells too, as in JupyterLab's status bar."""
        lines = self.sources[index].splitlines() or [""]
        quoted = lines[min(line, len(lines)) - 1 if line else 0].strip()[:70]
        place = (
            phrase("{file}, cell {cell}, line {line} ({quoted}): {cause}")
            if line
            else phrase("{file}, cell {cell} (it starts: {quoted}): {cause}")
        )
        return InputError(
            tr(place, file=self.label, cell=index + 1, line=line, quoted=quoted, cause=cause)
        )

    def failure(
        self, error: BaseException, index: int | None = None, cause: str = ""
    ) -> InputError:
        """`error` at the last line of the notebook that it passed through, or else at `index`."""
        cells, line = {self.file_name(i): i for i in self.trees}, 0
        for frame in traceback.extract_tb((error.__cause__ or error).__traceback__):
            if frame.filename in cells:
                index, line = cells[frame.filename], frame.lineno or 0
        kind = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
        cause = cause or f"{kind}{error}"
        return InputError(cause) if index is None else self.mistake(index, cause, line)

    def run_cell(self, index: int, namespace: dict[str, Any], cause: str = "") -> None:
        # A sample student is for the writer to look at, and would only slow every worksheet.
        body = [
            s
            for s in self.trees[index].body
            if not (isinstance(s, ast.Expr) and _called(s) == "sample")
        ]
        try:
            exec(compile(ast.Module(body, []), self.file_name(index), "exec"), namespace)
        except (Exception, SystemExit) as error:
            alone = tr("The notebook must hold all that it needs.") * isinstance(error, OSError)
            sentences = [str(self.failure(error, index)), alone, cause]
            raise InputError(" ".join(filter(None, sentences))) from None

    def same_solutions(self) -> str | None:
        """The built-in assignment whose solutions this notebook has, with other data or prose."""
        own = set(_solution_code(self))
        for name, language in product(BUILT_IN, LANGUAGES):
            other = _edition(name, language)
            if own <= set(_solution_code(other)) and self.master.methods == other.master.methods:
                return name
        return None

    def _run(self, code: Mapping[int, str]) -> Master:
        namespace: dict[str, Any] = {"__name__": "__main__", "display": print}
        masters: list[Master] = []
        with contextlib.nullcontext() if self.built_in else apart():
            for index, source in code.items():
                try:  # a line such as %matplotlib inline is Jupyter's, and not Python
                    self.trees[index] = ast.parse(re.sub(r"(?m)^[%!]\S.*", "", source))
                except SyntaxError as error:
                    raise self.mistake(
                        index, f"SyntaxError: {error.msg}", error.lineno or 0
                    ) from None
                if self.student_code(index) is None and (
                    line := _line_of_chance(self.trees[index])
                ):
                    raise self.mistake(index, tr(_NO_CHANCE), line)
                before = len(masters[0].defined) if masters else 0
                if not self.built_in or self.student_code(index) is None:
                    self.run_cell(index, namespace)
                found = [x for x in namespace.values() if isinstance(x, Master)]
                masters = list(dict.fromkeys([*masters, *found]))
                if len(masters) > 1:
                    raise self.mistake(index, tr("This is a second Master. A notebook holds one."))
                self.defines[index] = masters[0].defined[before:] if masters else []
        if not masters:
            raise InputError(
                tr(
                    "{label} is not an assignment: no cell has master = Master(...). Start from a "
                    "copy of a notebook in notebooks/assignments.",
                    label=self.label,
                )
            )
        return masters[0]


@contextlib.contextmanager
def apart() -> Iterator[None]:
    """Quietly, and in an empty folder: the copy that is kept for grading has no files beside it."""
    with (
        tempfile.TemporaryDirectory() as folder,
        contextlib.chdir(folder),
        capture_output(stderr=False),
    ):
        yield


def built_in(name: str) -> MasterFile:
    """A built-in assignment, in the current language."""
    return _edition(name, current_language())


def fingerprints(name: str) -> Iterator[str]:
    """Those of a built-in assignment's code, in each language."""
    return (_edition(name, language).fingerprint for language in LANGUAGES)


@cache
def _edition(name: str, language: str) -> MasterFile:
    stem = look_up("assignment", name, {n: f"assignments/{n}" for n in BUILT_IN})
    path = NOTEBOOKS / f"{stem}.ipynb"
    if language == PORTUGUESE:
        path = PORTUGUESE_NOTEBOOKS / f"{PORTUGUESE_NAMES[stem]}.ipynb"
    with speaking(language):
        return MasterFile(path.read_bytes(), path.name, built_in=True)


def open_master(assignment: str | os.PathLike[str]) -> MasterFile:
    """A built-in assignment by its name, or a notebook by its path."""
    path = Path(assignment)
    if isinstance(assignment, str) and assignment.lower() in BUILT_IN:
        return built_in(assignment.lower())
    if not path.is_file():
        raise InputError(
            tr(
                "The assignment {assignment} is not a file, and is none of those built in: "
                "{built_in}.",
                assignment=assignment,
                built_in=", ".join(BUILT_IN),
            )
        )
    return MasterFile(path.read_bytes(), str(path))


def _solution_code(file: MasterFile) -> Iterator[str]:
    for index, tree in file.trees.items():
        for statement in tree.body if file.student_code(index) is None else []:
            call, called = getattr(statement, "value", None), _called(statement)
            if called in ("task", "choice") and isinstance(call, ast.Call):
                kept = [k for k in call.keywords if k.arg not in _DATA_ARGUMENTS]
                yield ast.dump(ast.Call(call.func, call.args, kept))
            elif called not in _DATA_CALLS:
                yield ast.dump(statement)


def _called(statement: ast.stmt) -> str:
    """The function that a statement calls: "draw" for master.draw(...). Otherwise ""."""
    call = getattr(statement, "value", None)
    return ast.unparse(call.func).split(".")[-1] if isinstance(call, ast.Call) else ""


def _line_of_chance(tree: ast.Module) -> int:
    """The first line that imports or uses a module called random; 0 if there is none."""
    for node in ast.walk(tree):
        names = [getattr(node, field, None) for field in ("name", "module", "attr")]
        if isinstance(node, ast.alias | ast.ImportFrom | ast.Attribute) and any(
            str(name).split(".")[-1] == "random" for name in names
        ):
            return node.lineno
    return 0
