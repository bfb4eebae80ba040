"""The Jinja environment of every page that the library writes."""

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from ..language import current_language, decimal_sign, tr


@cache
def environment(package: str, folder: str) -> Environment:
    """For the templates in a package's folder. They may call the functions listed below."""
    templates = Environment(
        loader=PackageLoader(package, folder),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
    )
    templates.globals.update(tr=tr, decimal_sign=decimal_sign, current_language=current_language)
    templates.filters["css"] = _css_string
    return templates


def _css_string(text: str) -> str:
    """Every letter escaped, so that any text can stand between quotes in a style sheet."""
    return "".join(f"\\{ord(letter):06x}" for letter in text)
