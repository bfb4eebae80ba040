"""The paragraphs of a Markdown text, and that text with them translated."""

import re

from .code import Translate, has_words, translate_code

CODE_SPAN = r"`[^`]+`"
MATHEMATICS = r"\$\$.+?\$\$|(?<![\w\\])\$(?=\S)[^$`]+?(?<=\S)\$"
WORDS_IN_MATHEMATICS = r"\\(?:text|mathrm)\{[^{}]*\}"
_FENCE = re.compile(r"^(```\w*\n.*?^```)$", re.S | re.M)


def translate_markdown(source: str, translate: Translate) -> str:
    """Each paragraph, list or table is one text. Equations get their commas and words here."""
    parts = _FENCE.split(source)
    return "".join((_fenced if i % 2 else _prose)(part, translate) for i, part in enumerate(parts))


def _fenced(block: str, translate: Translate) -> str:
    opening, _, code = block.removesuffix("```").partition("\n")
    if opening == "```python" and not code.startswith(">>>"):
        return f"{opening}\n{translate_code(code, translate)}```"
    return translate(block)


def _prose(text: str, translate: Translate) -> str:
    def paragraph(found: re.Match[str]) -> str:
        words = re.sub(rf"{CODE_SPAN}|{MATHEMATICS}|</?\w+>", "", found[0], flags=re.S)
        new = translate(found[0]) if has_words(words) else found[0]
        return re.sub(f"{CODE_SPAN}|({MATHEMATICS})", equation, new, flags=re.S)

    def equation(found: re.Match[str]) -> str:
        if not found[1]:
            return found[0]
        return "".join(
            translate(part) if i % 2 and has_words(part.partition("{")[2]) else _with_commas(part)
            for i, part in enumerate(re.split(f"({WORDS_IN_MATHEMATICS})", found[1]))
        )

    return re.sub(r"\S.*(?:\n.*\S.*)*", paragraph, text)


def _with_commas(mathematics: str) -> str:
    return re.sub(r"(?<=\d)\.(?=\d)", "{,}", mathematics)  # a bare comma would add a space
