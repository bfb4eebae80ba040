"""The files that become pages. The site's folders are those of the repository."""

from collections.abc import Sequence
from pathlib import Path

from translation.edition import EDITION

from insulation_lib import InputError
from insulation_lib._paths import NOTEBOOKS, PORTUGUESE_NOTEBOOKS, ROOT
from insulation_lib.language import ENGLISH, PORTUGUESE, tr

HOME = {ENGLISH: "index.html", PORTUGUESE: f"index.{PORTUGUESE}.html"}
DOWNLOADS = "downloads"
COUNTERPART = EDITION | {portuguese: english for english, portuguese in EDITION.items()}


def notebooks() -> list[Path]:
    return sorted(path for path in COUNTERPART if path.suffix == ".ipynb" and path.exists())


def documents() -> list[Path]:
    return sorted([*ROOT.glob("README*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("data/*.md")])


def named(names: Sequence[str]) -> list[Path]:
    """The notebooks whose names start so. With no names, all but the assignments and solutions."""
    found: list[Path] = [] if names else list(filter(is_numbered, notebooks()))
    for name in names:
        start = Path(name).as_posix().removeprefix("notebooks/")
        if not (matches := [p for p in notebooks() if any(n.startswith(start) for n in _names(p))]):
            raise InputError(
                tr("No notebook's name starts with {name!r}. Try a number: 01.", name=name)
            )
        found += matches
    return sorted(set(found))


def is_numbered(path: Path) -> bool:
    return path.parent in (NOTEBOOKS, PORTUGUESE_NOTEBOOKS)


def language_of(path: Path) -> str:
    return PORTUGUESE if path in EDITION.values() or f".{PORTUGUESE}" in path.suffixes else ENGLISH


def page_of(path: Path, kind: str = "") -> str:
    """The page's path in the site. Its recordings are in a folder of the same name."""
    return path.relative_to(ROOT).with_suffix(f"{kind}.html").as_posix()


def _names(path: Path) -> list[str]:
    own = path.relative_to(NOTEBOOKS).as_posix()
    if language_of(path) == ENGLISH:
        return [own, f"{ENGLISH}/{own}"]
    english = COUNTERPART[path].relative_to(NOTEBOOKS).as_posix()
    return [own, own.removeprefix(f"{PORTUGUESE}/"), english]
