"""Bring the catalogues up to date and list what is left: `python run.py translate [NAME ...]`."""

import sys

from translation import catalogues
from translation.edition import EDITION, PAGES, portuguese_page

from insulation_lib.language import CATALOGUES


def main(names: list[str]) -> int:
    everything = catalogues.english_texts()
    chosen = {p: texts for p, texts in everything.items() if p.name.startswith(tuple(names) or "")}
    if not chosen:
        sys.exit(f"No catalogue's name starts with {' or '.join(names)}.")
    # A text that moves to another part of the library takes its translation with it.
    library = [catalogues.translations(path) for path in sorted(CATALOGUES.glob("*.po"))]
    moved = {text: translation for known in library for text, translation in known.items()}
    left: list[str] = []
    for path, texts in chosen.items():
        catalogues.update(path, texts, moved if path.parent == CATALOGUES else {})
        left += catalogues.problems(path, texts)
    for page in 2 * [p for p in PAGES if catalogues.catalogue_of(p) in chosen]:
        # Twice, because a link to another page needs that page's translated headings.
        text = portuguese_page(page, catalogues.translator(page))
        EDITION[page].write_text(text, encoding="utf-8", newline="\n")
    print(*left, f"{len(left)} left to translate or correct.", sep="\n")
    if not left:
        print("To store the Portuguese notebooks: python run.py refresh pt-BR")
    return 1 if left else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
