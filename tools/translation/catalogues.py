"""The .po files: which texts each must hold, and what is missing or wrong in it."""

import io
from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from pathlib import Path

from babel.messages import Catalog
from babel.messages.pofile import read_po, write_po

from insulation_lib._paths import NOTEBOOKS
from insulation_lib.language import CATALOGUES

from .agreement import differences
from .code import Translate
from .edition import EDITION, PAGES, portuguese_notebook, portuguese_page
from .library import library_texts

# The notebooks' and pages' catalogues are not needed to run the library, so they are not in it.
OF_THE_TEXTS = Path(__file__).resolve().parent / "pt_BR"
WORKSHEET = NOTEBOOKS / "08_worksheet.ipynb"  # made from an assignment, in both languages
_HEADER = "# The insulation workbook in Brazilian Portuguese. Model-translated.\n#"
_DATE = datetime(2026, 12, 21, tzinfo=UTC)  # fixed, so that an update changes only the texts


def catalogue_of(source: Path) -> Path:
    return OF_THE_TEXTS / f"{source.stem}.po"


def english_texts() -> dict[Path, list[str]]:
    """Each catalogue, with the texts that it must translate."""
    found = {CATALOGUES / f"{name}.po": texts for name, texts in library_texts().items()}
    for source in EDITION:
        if source != WORKSHEET:
            make = portuguese_page if source in PAGES else portuguese_notebook
            found[catalogue_of(source)] = _asked_for(make, source)
    return found


def _asked_for(make: Callable[[Path, Translate], object], source: Path) -> list[str]:
    texts: dict[str, str] = {}
    make(source, lambda text: texts.setdefault(text, text))
    return list(texts)


def read(path: Path) -> Catalog:
    return read_po(io.BytesIO(path.read_bytes() if path.exists() else b""), abort_invalid=True)


def translations(path: Path) -> dict[str, str]:
    return {str(m.id): str(m.string) for m in read(path) if m.id and m.string and not m.fuzzy}


def translator(source: Path) -> Translate:
    """A text with no translation stays in English. `problems` lists those."""
    known = translations(catalogue_of(source))
    return lambda text: known.get(text, text)


def problems(path: Path, texts: list[str]) -> Iterator[str]:
    known, fuzzy = translations(path), {m.id for m in read(path) if m.fuzzy}
    for text in texts:
        missing = "marked fuzzy" if text in fuzzy else "not translated"
        faults = differences(text, known[text]) if text in known else [missing]
        yield from (f"{path.name}: {fault}: {text[:70]!r}" for fault in faults)


def update(path: Path, texts: list[str], moved: dict[str, str]) -> None:
    """Add the new texts and drop the unused. A changed text keeps its translation, as fuzzy."""
    template, catalogue = Catalog(creation_date=_DATE), read(path)
    for text in texts:
        template.add(text)
    catalogue.update(template)
    for message in catalogue:
        if message.id in moved and (message.fuzzy or not message.string):
            message.string, message.flags = moved[str(message.id)], set()
    write(path, catalogue)


def write(path: Path, messages: Catalog) -> None:
    catalogue = Catalog(
        "pt_BR",
        header_comment=_HEADER,
        project="insulation-workbook",
        version="1",
        msgid_bugs_address="none",
        creation_date=_DATE,
        revision_date=_DATE,
        last_translator="a language model",
        language_team="pt_BR",
        fuzzy=False,
    )
    for message in messages:
        if message.id:
            message.flags &= {"fuzzy"}  # Babel takes "5 % of" for a format
            message.previous_id = message.previous_id if message.fuzzy else []
            catalogue[message.id] = message
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        write_po(file, catalogue, width=100, include_previous=True)
