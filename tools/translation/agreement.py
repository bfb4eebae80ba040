"""What must be the same in a text and in its translation."""

import re
from collections import Counter

from .code import FIELD
from .prose import CODE_SPAN, MATHEMATICS, WORDS_IN_MATHEMATICS

_LINK = r"(?<=\]\()[^)\s]+"
_PLACEHOLDER = rf"\{{\{{[\w.]+\}}\}}|{FIELD}|%\(\w+\)[sr]|%[sr]\b"


def differences(english: str, translation: str) -> list[str]:
    """Each kind of thing that differs, with the things that only one of the texts has."""
    found = []
    for (kind, ours), theirs in zip(
        _fixed(english).items(), _fixed(translation).values(), strict=True
    ):
        if ours != theirs:
            found.append(f"{kind}: {list(ours - theirs)} became {list(theirs - ours)}")
    return found


def numbers_in(text: str) -> Counter[str]:
    found = re.findall(r"(?:(?<![\w)-])[−-])?\d+(?:[.,]\d+)*", text)
    return Counter(n.replace(",", ".").replace("−", "-") for n in found)


def _fixed(text: str) -> dict[str, Counter[str]]:
    found = {"numbers": numbers_in(text)}
    text = re.sub(WORDS_IN_MATHEMATICS, r"\\text", text)
    # A block of printed output is words, and a command may ask for Portuguese.
    text = re.sub(r"(?s)```text\n.*?```| --lang pt-BR", "", text)
    kinds = {"code": CODE_SPAN, "equations": MATHEMATICS, "links": _LINK}
    for kind, pattern in (kinds | {"placeholders": _PLACEHOLDER}).items():
        found[kind] = Counter(_without_words(kind, t) for t in re.findall(pattern, text, re.S))
        text = re.sub(pattern, " ", text, flags=re.S)
    return found


def _without_words(kind: str, text: str) -> str:
    """Code may hold words to translate: in quotes, in comments, and in capitals such as FILE."""
    if kind == "placeholders":
        return re.sub(r"^\{shown\((.*)\)(?=[:}])", r"{\1", re.sub("'.*?'", "''", text))
    if kind == "code":
        text = text.replace(" --lang pt-BR", "")  # a Portuguese example may ask for its language
        return " ".join(re.sub(r'".*?"|# .*|\b[A-ZÀ-Ü_]{3,}\b', "…", text).split())
    return " ".join(text.split())
