"""Build the workbook as static pages: `python run.py site [NOTEBOOK ...] --out FOLDER`."""

import argparse
import sys
from pathlib import Path

from website.build import build

from insulation_lib import InputError
from insulation_lib._arguments import add_language_option, argparse_translated, language_in
from insulation_lib.language import speaking, tr


def main(arguments: list[str]) -> int:
    try:
        with speaking(language_in(arguments)):
            with argparse_translated():
                options = _parser().parse_args(arguments)
            build(options.notebooks, options.out, options.url)
    except (InputError, OSError) as error:
        print(f"site: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "python run.py site", description=tr("Build the workbook as static pages.")
    )
    parser.add_argument(
        "notebooks",
        nargs="*",
        metavar="NOTEBOOK",
        help=tr("build only these: 03 is both languages, and en/03 or pt-BR/03 is one"),
    )
    parser.add_argument(
        "--out", required=True, type=Path, metavar="FOLDER", help=tr("where to write the site")
    )
    parser.add_argument(
        "--url",
        metavar="ADDRESS",
        help=tr("where the site will be served; the notebooks install the library from there"),
    )
    add_language_option(parser)
    return parser


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
