"""What students sent: a folder or a zip, with zips inside it. Nothing is unpacked to disk."""

import io
import re
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

from .._writing import cause_of
from ..language import phrase, tr
from ..physics.inputs import InputError
from . import hand_in, saved_notebook
from .class_folder import RECORD
from .hand_in import HandIn

MOST_DEPTH = 3  # zips inside one another, the platform's included
MOST_INNER_BYTES = 100_000_000  # of one student's zip: as it is, and what is read from it
MOST_INNER_FILES = 2000
MOST_FILES = 100_000
_STUDENT = re.compile(rb"""student(?:":\s*|=)\\?["']([^"'\\]{1,100})\\?["']""")
_NOT_READ = phrase("not read")
_ARCHIVES = (".rar", ".7z", ".tar", ".gz", ".tgz")
Entry = tuple[tuple[str, ...], Callable[[], IO[bytes]]]


class Sent(NamedTuple):
    """One file. Without a `hand_in`, `problem` and `cause` say why there is none.

    `claimed` is the id that a damaged file still shows. An `attachment`, such as a data sheet,
    matters only if its sender has no hand-in.
    """

    parts: tuple[str, ...]
    hand_in: HandIn | None = None
    problem: str = ""
    cause: str = ""
    claimed: str = ""
    attachment: bool = False

    @property
    def file(self) -> str:
        return "/".join(self.parts)


class _Allowance:
    """The bytes that may still be read from one student's zip, and from the zips inside it."""

    def __init__(self, most: float) -> None:
        self._left = most

    def read(self, opener: Callable[[], IO[bytes]], most: int) -> bytes:
        if self._left <= 0:
            raise InputError(
                tr("Its zip unpacks to over {size} MB.", size=MOST_INNER_BYTES // 10**6)
            )
        try:
            with opener() as file:
                content = file.read(most + 1)
        except RuntimeError:
            raise InputError(tr("It has a password, or a rare kind of compression.")) from None
        except Exception as error:  # a damaged zip fails in many ways
            cause = cause_of(error) if isinstance(error, OSError) else error
            raise InputError(tr("It cannot be opened ({cause}).", cause=cause)) from None
        self._left -= len(content)
        return content


def read_inbox(path: Path) -> list[Sent]:
    unlimited = _Allowance(float("inf"))
    if path.is_dir():
        files = sorted(file for file in path.rglob("*") if file.is_file())
        entries = [(f.relative_to(path).parts, partial(f.open, "rb")) for f in files]
        return list(_read_all(entries, 0, unlimited))  # type: ignore[arg-type]
    if not path.is_file():
        raise InputError(
            tr("{path} does not exist. Name the folder, or the zip, of the hand-ins.", path=path)
        )
    try:
        with zipfile.ZipFile(path) as archive:
            return list(_read_all(_entries(archive, (), MOST_FILES), 1, unlimited))
    except (zipfile.BadZipFile, NotImplementedError, UnicodeError):
        raise InputError(
            tr("{path} is not a folder or a whole zip. Download it again.", path=path)
        ) from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _entries(archive: zipfile.ZipFile, above: tuple[str, ...], most: int) -> list[Entry]:
    if len(archive.infolist()) > most:
        raise InputError(tr("It holds over {most} files.", most=most))
    return [
        ((*above, *filter(None, re.split(r"[/\\]", _name(info)))), partial(archive.open, info))
        for info in sorted(archive.infolist(), key=lambda info: info.filename)
        if not info.is_dir()
    ]


def _name(info: zipfile.ZipInfo) -> str:
    """Many programs do not say how a name is encoded. Windows in Brazil uses code page 850."""
    try:
        raw = b"" if info.flag_bits & 0x800 else info.filename.encode("cp437")
        return raw.decode() or info.filename
    except UnicodeDecodeError:
        return raw.decode("cp850")
    except UnicodeEncodeError:
        return info.filename


def _read_all(entries: list[Entry], depth: int, allowance: _Allowance) -> Iterator[Sent]:
    classes = {parts[:-2] for parts, _ in entries if parts[-2:] == RECORD.parts}
    for parts, opener in entries:
        parts = tuple(part.encode(errors="replace").decode() for part in parts)
        hidden = any(re.match(r"\.[^.]|__MACOSX", part) for part in parts)
        within = [parts[len(top) :] for top in classes if parts[: len(top)] == top]
        if not parts or hidden or any(rest[0] == "instructor" for rest in within):
            continue
        try:
            found = list(_read_one(parts, opener, depth, allowance))
        except InputError as error:
            found = [Sent(parts, None, _NOT_READ, str(error))]
        # The blank worksheets in a class's own folder were sent out, and not sent in.
        handed_out = any(rest[0] == "students" for rest in within)
        yield from (sent for sent in found if not (handed_out and sent.attachment))


def _read_one(
    parts: tuple[str, ...], opener: Callable[[], IO[bytes]], depth: int, allowance: _Allowance
) -> Iterator[Sent]:
    name = parts[-1].lower()
    suffix = Path(name).suffix
    if suffix == ".zip":
        yield from _read_zip(parts, allowance.read(opener, MOST_INNER_BYTES), depth, allowance)
    elif suffix in _ARCHIVES:
        raise InputError(
            tr("A {suffix} archive cannot be opened. Unpack it, or ask for a zip.", suffix=suffix)
        )
    elif re.search(r"\.(json|ipynb)\b(?!.*\.(pdf|html?|docx?)$)|\.txt$|^[^.]*$", name):
        yield _read_data(parts, allowance.read(opener, saved_notebook.MOST_BYTES))
    elif suffix == ".html":
        yield _no_hand_in(parts, tr("It is the .html report, which is for reading."))
    else:
        yield _no_hand_in(parts, tr("It is a {suffix} file.", suffix=suffix))


def _read_zip(
    parts: tuple[str, ...], content: bytes, depth: int, allowance: _Allowance
) -> Iterator[Sent]:
    if depth >= MOST_DEPTH:
        raise InputError(
            tr("It lies inside {most_depth} other zips, which is too deep.", most_depth=MOST_DEPTH)
        )
    if len(content) > MOST_INNER_BYTES:
        raise InputError(
            tr("It is over {size} MB. Unpack it first.", size=MOST_INNER_BYTES // 10**6)
        )
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise InputError(tr("It is not a whole zip.")) from None
    shared = sum(part.lower().endswith(".zip") for part in parts) > 1
    entries = _entries(archive, parts, MOST_INNER_FILES)
    found = list(
        _read_all(entries, depth + 1, allowance if shared else _Allowance(MOST_INNER_BYTES))
    )
    yield from found or [Sent(parts, None, _NOT_READ, tr("It is an empty zip."))]


def _read_data(parts: tuple[str, ...], content: bytes) -> Sent:
    """The content decides, since phones and mail programs rename files."""
    name, visible = parts[-1].lower(), content.replace(b"\0", b"")  # UTF-16 too
    is_hand_in = hand_in.FORMAT.encode() in visible[:2000]
    is_notebook = not is_hand_in and (".ipynb" in name or b'"cell_type"' in visible[:5000])
    if not (is_hand_in or is_notebook or ".json" in name):
        return _no_hand_in(parts, tr("It holds no hand-in."))
    claimed = match[1].decode(errors="replace") if (match := _STUDENT.search(visible)) else ""
    try:
        found = (saved_notebook.read_notebook if is_notebook else hand_in.read_hand_in)(content)
    except InputError as error:
        return Sent(
            parts, None, _NOT_READ if is_notebook else phrase("damaged"), str(error)[:300], claimed
        )
    if found is None:
        cause = tr(
            "It is a notebook that holds no hand-in: no answer in it was run, or its outputs "
            "were cleared, or an older release ran it."
        )
        return _no_hand_in(parts, cause)._replace(claimed=claimed)
    return Sent(parts, found)


def _no_hand_in(parts: tuple[str, ...], cause: str) -> Sent:
    ask = tr("Ask for the .json file, or for the notebook after it is run and saved.")
    return Sent(parts, None, _NOT_READ, f"{cause} {ask}", attachment=True)
