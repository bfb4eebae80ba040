"""The `--lang` option, and argparse's own words in that language."""

import argparse
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from .language import LANGUAGES, current_language, phrase, tr

# What argparse prints for our commands, as it spells it.
_ARGPARSE_TEXTS = (
    phrase("usage: "),
    phrase("positional arguments"),
    phrase("options"),
    phrase("show this help message and exit"),
    phrase("%(prog)s: error: %(message)s\n"),
    phrase("argument %(argument_name)s: %(message)s"),
    phrase("the following arguments are required: %s"),
    phrase("unrecognized arguments: %s"),
    phrase("ambiguous option: %(option)s could match %(matches)s"),
    phrase("expected one argument"),
    phrase("ignored explicit argument %r"),
    phrase("not allowed with argument %s"),
    phrase("invalid choice: %(value)r (choose from %(choices)s)"),
)


def language_in(arguments: Sequence[str] | None) -> str:
    """It is read before the other arguments, because their help and errors need it."""
    parser = argparse.ArgumentParser(add_help=False)
    parser.add_argument("--lang", nargs="?")
    return parser.parse_known_args(arguments)[0].lang or current_language()


def add_language_option(parser: argparse.ArgumentParser) -> None:
    choices = "{" + ",".join(LANGUAGES) + "}"
    parser.add_argument("--lang", metavar=choices, help=tr("the language; pt-BR is Portuguese"))


@contextmanager
def argparse_translated() -> Iterator[None]:
    """argparse passes its texts through `_`, but Python comes with no translation of them."""
    names = vars(argparse)
    before, names["_"] = names["_"], tr
    try:
        yield
    finally:
        names["_"] = before
