"""Reading and writing a user's file: a failure names its cause, and leaves the old file whole."""

import errno
import os
import shutil
import stat
import uuid
from pathlib import Path

from .language import phrase, tr

# The usual causes, as the operating system words them.
_SYSTEM_TEXTS = (
    phrase("No such file or directory"),
    phrase("Permission denied"),
    phrase("Operation not permitted"),
    phrase("Is a directory"),
    phrase("Not a directory"),
    phrase("File exists"),
    phrase("File name too long"),
    phrase("No space left on device"),
    phrase("Disk quota exceeded"),
    phrase("Read-only file system"),
    phrase("Device or resource busy"),
    phrase("Input/output error"),
    phrase("Invalid argument"),
    phrase("Broken pipe"),
)


def cause_of(error: OSError) -> str:
    return tr(error.strerror or str(error))


def free_name(wanted: Path) -> Path:
    """`wanted`, or "wanted (2)" and so on if that is taken."""
    path, number = wanted, 1
    while os.path.lexists(path):
        number += 1
        path = wanted.with_stem(f"{wanted.stem} ({number})")
    return path


def read_file(path: Path, most: int = -1) -> bytes:
    """The content of a file, or its first `most` bytes."""
    try:
        with path.open("rb") as file:
            return file.read(most)
    except OSError as error:
        raise _explained(error, path, os.R_OK) from None


def write_whole(path: Path, content: bytes) -> None:
    """Write beside `path`, then move the finished file into place."""
    target = path.resolve()  # through a link, to the file that it points to
    draft = target.with_name(f".{uuid.uuid4().hex}.part")
    try:
        draft.write_bytes(content)
        if target.is_file():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        if os.path.lexists(draft):  # so the folder takes files, and the old file may be the cause
            raise _explained(error, path, os.W_OK) from None
        raise OSError(error.errno, cause_of(error), str(path)) from None
    finally:
        if os.path.lexists(draft):
            if not os.access(draft, os.W_OK):  # Windows does not delete a read-only file
                draft.chmod(stat.S_IWRITE)
            draft.unlink()


def _explained(error: OSError, path: Path, access: int) -> OSError:
    """Windows says only "Access is denied" of a file that another program holds open."""
    cause = cause_of(error)
    if error.errno in (errno.EACCES, errno.EBUSY) and os.path.isfile(path):  # noqa: PTH113 (never raises)
        if os.access(path, access):
            cause = tr(
                "{cause}; it is probably open in Excel or another program, so close it and try "
                "again",
                cause=cause,
            )
        elif access == os.W_OK:
            cause = tr("{cause}; the file is read-only", cause=cause)
    return OSError(error.errno, cause, str(path))
