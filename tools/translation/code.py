"""The comments and strings of a notebook's code, and that code with them translated."""

import ast
import io
import re
import textwrap
import tokenize
from collections.abc import Callable, Iterator
from itertools import accumulate

Translate = Callable[[str], str]
Edit = tuple[int, int, str]  # start, end, new text

WIDTH = 100
# An f-string's field. Its format may hold one more field.
FIELD = r"(?<!\{)\{(?:[^{}]|\{[^{}]*\})+\}"
_UNITS = re.compile(
    r"\b(mm|cm|km|kg|[kM]?Wh?|[kMG]J|[kM]?Pa|kcal|Btu|Re|Pr|Nu|Gr|Ra|NPS|DN)(?![a-z])"
)
_NAME = re.compile(r"#[0-9A-Fa-f]{3,8}|[a-z0-9.]+([_/][a-z0-9.]+)+")
_NOT_SHOWN_ARGUMENTS = {
    *("ha", "va", "color", "colors", "edgecolor", "facecolor", "fc", "ec", "mfc", "mec", "cmap"),
    *("loc", "textcoords", "xycoords", "arrowprops", "bbox", "weight", "fontweight", "style"),
    *("aspect", "origin", "interpolation", "xscale", "yscale", "axis", "which", "linestyle", "ls"),
    *("facing", "material", "correlation", "encoding", "sizes"),
}
_FIRST_ARGUMENT_IS_A_NAME = {
    *("Slider", "Choice", "check", "Master", "draw", "give", "answer", "nominal"),
    *("load_table", "data_path", "material", "jacket", "colour_of"),
}
_MAY_HAVE_DECIMALS = re.compile(r"(\.[1-9]\d*[fe%]|g|\}[fe%])$")


def has_words(text: str) -> bool:
    """Whether a text holds more than units and symbols, or a decimal number with its unit."""
    decimal = re.search(r"\d\.\d", text) and re.search("[A-Za-z]", text)
    return bool(decimal or re.search("[A-Za-z]{2}", _UNITS.sub("", text)))


def translate_code(source: str, translate: Translate) -> str:
    """Only comments and strings change. A printed number goes through `shown`, for its comma."""
    lines = source.split("\n")
    starts = [0, *accumulate(len(line) + 1 for line in lines)]
    tokens = list(tokenize.generate_tokens(io.StringIO(source).readline))
    edits = [*_strings(source, starts, tokens, translate), *_comments(starts, tokens, translate)]
    for start, end, text in sorted(edits, reverse=True):
        source = source[:start] + text + source[end:]
    return source


def _comments(
    starts: list[int], tokens: list[tokenize.TokenInfo], translate: Translate
) -> Iterator[Edit]:
    groups: list[list[tokenize.TokenInfo]] = []
    for token in tokens:
        if token.type == tokenize.COMMENT and "noqa" not in token.string:
            last = groups[-1][-1] if groups else None
            if last and _alone(last) and _alone(token) and last.start[0] == token.start[0] - 1:
                groups[-1].append(token)
            else:
                groups.append([token])
    for group in groups:
        text = " ".join(token.string.lstrip("# ") for token in group)
        if has_words(text):
            (row, column), (last_row, end) = group[0].start, group[-1].end
            new = translate(text)
            # A folded cell shows its first line only, so a comment of one line stays one line.
            parts = textwrap.wrap(new, WIDTH - column - 2) if len(group) > 1 else [new]
            comment = ("\n" + " " * column).join(f"# {part}" for part in parts)
            yield starts[row - 1] + column, starts[last_row - 1] + end, comment


def _alone(comment: tokenize.TokenInfo) -> bool:
    return comment.line.lstrip().startswith("#")


def _strings(
    source: str, starts: list[int], tokens: list[tokenize.TokenInfo], translate: Translate
) -> Iterator[Edit]:
    lines = source.split("\n")

    def column(row: int, offset: int) -> int:  # ast counts bytes
        return len(lines[row - 1].encode()[:offset].decode())

    for node in _shown_strings(ast.parse(source)):
        formatted, english = isinstance(node, ast.JoinedStr), _template(node)
        words = re.sub(FIELD, lambda f: " ".join(re.findall("'.*?'", f[0])), english)
        wanted = has_words(words if formatted else english) and not _NAME.fullmatch(english)
        text = translate(english) if wanted else english
        if formatted:
            text = re.sub(FIELD, _with_comma, text)
        if text == english:
            continue
        assert node.end_lineno and node.end_col_offset
        place = (node.lineno, column(node.lineno, node.col_offset))
        start = starts[node.lineno - 1] + place[1]
        end = starts[node.end_lineno - 1] + column(node.end_lineno, node.end_col_offset)
        if source[start:end].lstrip("rf").startswith('"""'):
            yield start, end, f'{"f" * formatted}"""{text}"""'
            continue
        signs = [t.string for t in tokens if t.type == tokenize.OP and t.start < place]
        in_brackets = sum(s in "([{" for s in signs) > sum(s in ")]}" for s in signs)
        yield start, end, _literals(text, formatted, place[1], in_brackets)


def _shown_strings(node: ast.AST) -> Iterator[ast.expr]:
    if isinstance(node, ast.JoinedStr) or (
        isinstance(node, ast.Constant) and isinstance(node.value, str)
    ):
        yield node
    elif not (isinstance(node, ast.keyword) and node.arg in _NOT_SHOWN_ARGUMENTS):
        name = None
        if isinstance(node, ast.Call) and node.args:
            called = ast.unparse(node.func).rpartition(".")[2]
            name = node.args[0] if called in _FIRST_ARGUMENT_IS_A_NAME else None
        for child in ast.iter_child_nodes(node):
            if child is not name:
                yield from _shown_strings(child)


def _template(node: ast.expr) -> str:
    """A string's text, with an f-string's fields written as they are in code."""
    if isinstance(node, ast.Constant):
        return str(node.value)
    if isinstance(node, ast.FormattedValue):
        conversion = f"!{chr(node.conversion)}" if node.conversion > 0 else ""
        form = f":{_template(node.format_spec)}" if node.format_spec else ""
        return f"{{{ast.unparse(node.value)}{conversion}{form}}}"
    assert isinstance(node, ast.JoinedStr)
    return "".join(
        re.sub(r"([{}])", r"\1\1", _template(p)) if isinstance(p, ast.Constant) else _template(p)
        for p in node.values
    )


def _with_comma(field: re.Match[str]) -> str:
    value, colon, form = field[0][1:-1].rpartition(":")
    if colon and _MAY_HAVE_DECIMALS.search(form) and not value.startswith("shown("):
        return f"{{shown({value}):{form}}}"
    return field[0]


def _literals(text: str, formatted: bool, column: int, in_brackets: bool) -> str:
    """One literal, or several on lines of their own where one would be too long."""
    room, pieces = max(WIDTH - column - 5, 45), [""]
    word = rf"(?:{FIELD}|\S)+\s*|\s+" if formatted else r"\S+\s*|\s+"
    for part in re.findall(word, text):
        if pieces[-1] and len(pieces[-1] + part) > room:
            pieces.append("")
        pieces[-1] += part
    literals = [_literal(piece, formatted and bool(re.search("[{}]", piece))) for piece in pieces]
    if in_brackets or len(literals) == 1:
        return ("\n" + " " * column).join(literals)
    return "(" + ("\n" + " " * (column + 1)).join(literals) + ")"


def _literal(text: str, formatted: bool) -> str:
    if "\\" in text and not re.search(r'["\n]|\\$', text):
        return f'r{"f" * formatted}"{text}"'
    escaped = text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
    return f'{"f" * formatted}"{escaped}"'
