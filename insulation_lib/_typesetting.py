"""A notebook's Markdown as HTML."""

import re
from functools import lru_cache
from typing import Any

from markupsafe import Markup, escape

# Jupyter typesets these with no dollar signs round them.
_ENVIRONMENT = re.compile(
    r"(?<!\$\$\n)^\\begin\{((?:equation|align)\*?)\}(.*?)\\end\{\1\}", re.M | re.S
)
# What 0{,}5 has between its digits. As an operator, the comma would get a space after it.
_DECIMAL_COMMA = "</mn><mrow><mo>&#x0002C;</mo></mrow><mn>"
# A browser would break the line between a symbol and the punctuation beside it.
_SYMBOL = re.compile(r'(\(?)<span class="math inline">.*?</span>([),.;:?]*)')


@lru_cache(maxsize=512)
def typeset(text: str) -> Markup:
    """Equations become MathML, which a browser typesets with no network."""
    from markdown_it import MarkdownIt
    from mdit_py_plugins.dollarmath import dollarmath_plugin

    reader = MarkdownIt().enable("table")
    reader.use(dollarmath_plugin, double_inline=True, allow_labels=False, renderer=_mathml)
    html = reader.render(_ENVIRONMENT.sub(_between_dollars, text))
    return Markup(_SYMBOL.sub(_unbroken, html))


def _unbroken(symbol: re.Match[str]) -> str:
    if any(symbol.groups()):
        return f'<span style="white-space: nowrap">{symbol[0]}</span>'
    return symbol[0]


def _between_dollars(match: re.Match[str]) -> str:
    latex = match[2] if match[1].startswith("equation") else match[0]
    return f"\n\n$$\n{latex.strip()}\n$$\n\n"


def _mathml(latex: str, options: dict[str, Any]) -> str:
    from latex2mathml.converter import convert

    try:
        mathml = str(convert(latex, display="block" if options["display_mode"] else "inline"))
    except Exception:  # it raises its own kinds on LaTeX that it does not know
        return f"<code>{escape(latex)}</code>"
    mathml = mathml.replace(_DECIMAL_COMMA, ",")
    # As an identifier, a function's name would touch the symbols beside it.
    return re.sub(r"<mi>(ln|exp)</mi>", r'<mo lspace="0.15em" rspace="0.15em">\1</mo>', mathml)
