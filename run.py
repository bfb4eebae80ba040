"""Set up the insulation workbook and open it. `python run.py --help` lists the commands."""

from __future__ import annotations

import argparse
import ast
import hashlib
import json
import locale
import os
import re
import subprocess
import sys
import venv
from pathlib import Path


def phrase(text: str) -> str:
    """As in insulation_lib/language.py, which cannot be imported before the installation."""
    return text


USAGE = phrase("""Set up the insulation workbook and open it. Needs only Python 3.11 or newer.

python run.py                      open the notebooks in JupyterLab, in the system's language
python run.py --lang pt-BR         the same in Portuguese, or with --lang en in English
python run.py test [PYTEST ARGS]   run every test
python run.py lint                 run ruff and mypy
python run.py refresh [NAME ...]   execute the notebooks again and store their outputs
python run.py translate [NAME ...] update the Portuguese catalogues, and list what is left
python run.py benchmark [PART ...] time the solver and the sliders against their baselines
python run.py site --out FOLDER    build the workbook as static pages; --help says more
python run.py lines ...            the `insulation` commands: lines, worksheets, grade, present
""")
LANGUAGES = {"en": "en", "pt-br": "pt-BR", "pt": "pt-BR"}
TRANSLATIONS: dict[str, str] = {}  # empty in English
ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
# Written last and removed first, so that it exists only while the environment is whole.
RECEIPT = ENVIRONMENT / "workbook-receipt.json"
EXTRAS = {
    "test": ["test"],
    "refresh": ["test"],
    "translate": [],
    "benchmark": ["test", "benchmark"],
    "site": ["site"],
    "lint": ["test", "lint"],
}
COMMANDS = ("lab", "lines", "worksheets", "grade", "present")
LOG = ENVIRONMENT / "install.log"
WINDOWS_PATH_LIMIT = 259  # characters, unless long paths are enabled
# The longest path that the installation writes under the project's folder, from JupyterLab 4.7.
DEEPEST_FILE = (
    r"\.venv\Lib\site-packages\jupyterlab\galata\@jupyterlab\galata-extension\static"
    r"\vendors-node_modules_fontsource-variable_noto-sans-sc_index_css.c13edf3d1ab81735.js"
)
CATALOGUE = ROOT / "insulation_lib/locale/pt_BR/commands.po"
# What a failure prints, and its cause. The network is last: pip also logs a retry that worked.
CAUSES = {
    r"Long Path support|WinError 206": (
        phrase(
            "A path is too long for Windows. Move the project to a shorter path, such as "
            r"C:\insulation, or enable long paths."
        )
    ),
    r"\[Errno 28\]|WinError 112": phrase("The disk is full."),
    r"\[Errno (13|30)\]|WinError (5|32)\]": (
        phrase(
            "A file is in use, or you may not write in this folder. Close JupyterLab if it is "
            "running."
        )
    ),
    r"Failed building wheel|metadata-generation-failed|metadata generation failed": (
        phrase(
            "A package could not be built. If this Python is very new, try the release before it."
        )
    ),
    r"connection broken by|Could not fetch URL .*(connection|ssl)|Read timed out": (
        phrase(
            "The packages could not be downloaded. Check the network, and the proxy if you use one."
        )
    ),
}


def main(arguments: list[str]) -> int:
    asked, arguments = take_language(arguments)
    language = asked or ("en" if arguments else system_language())
    TRANSLATIONS.update(read_catalogue() if language == "pt-BR" else {})
    if sys.version_info < (3, 11):  # noqa: UP036
        version = sys.version.split()[0]
        sys.exit(tr("The workbook needs Python 3.11 or newer. This is {version}.", version=version))
    if not (asked or arguments):
        # Each names the other language in that language, for the reader who needs it.
        say(
            "Em português, o idioma deste computador. For English: python run.py --lang en"
            if language == "pt-BR"
            else "In English, as this computer is not set to Portuguese. "
            "Para português: python run.py --lang pt-BR"
        )
    command, *rest = arguments or ["lab", str(ROOT)]
    if command not in (*EXTRAS, *COMMANDS):
        print(tr(USAGE))
        return 0 if command in ("-h", "--help") else 2
    prepare(EXTRAS.get(command, []))
    if command in COMMANDS:
        return python("-m", "insulation_lib", "--lang", language, command, *rest, for_user=True)
    if command == "site":
        return python(str(ROOT / "tools/build_site.py"), "--lang", language, *rest, for_user=True)
    if command == "test":
        return python("-m", "pytest", "-n", "2", "--dist", "loadfile", *rest)
    if command == "refresh":
        return python("tools/refresh_notebooks.py", *rest)
    if command == "translate":
        return python("tools/translate.py", *rest)
    if command == "benchmark":
        return python("-m", "benchmarks", *rest)
    checks = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"])
    return max(python("-m", *check) for check in checks)


def take_language(arguments: list[str]) -> tuple[str, list[str]]:
    """The language that --lang asks for, or "", and the other arguments."""
    parser = argparse.ArgumentParser("python run.py", add_help=False, allow_abbrev=False)
    parser.add_argument("--lang", type=lambda x: x.lower().replace("_", "-"), choices=LANGUAGES)
    options, others = parser.parse_known_args(arguments)
    return LANGUAGES.get(options.lang, ""), others


def system_language() -> str:
    return "pt-BR" if re.match(r"pt(\b|_)", system_locale()) else "en"


def system_locale() -> str:
    """The language of the user's menus, such as pt_BR.UTF-8 or en-US; or ""."""
    if sys.platform == "win32":
        import ctypes

        return locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")
    if sys.platform == "darwin":  # a terminal's LANG need not follow the system's settings
        ask = ["/usr/bin/defaults", "read", "-g", "AppleLanguages"]
        if first := re.search(
            r"[\w-]+", subprocess.run(ask, capture_output=True, text=True).stdout
        ):
            return first[0]
    names = ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")  # in gettext's order
    return next(filter(None, map(os.environ.get, names)), "")


def read_catalogue() -> dict[str, str]:
    """Babel is not installed yet, but the strings of a .po file are also Python literals."""
    entry = r'^(#, fuzzy.*\n(?:#.*\n)*)?msgid ((?:".*"\n)+)msgstr ((?:".*"\n?)+)'
    return {
        ast.literal_eval(f"({english})"): ast.literal_eval(f"({translation})")
        for fuzzy, english, translation in re.findall(entry, CATALOGUE.read_text("utf-8"), re.M)
        if not fuzzy
    }


def tr(text: str, **values: object) -> str:
    return (TRANSLATIONS.get(text) or text).format(**values)


def prepare(extras: list[str]) -> None:
    """Make sure that .venv holds the workbook with these extras, doing no more than it takes."""
    receipt = read_receipt()
    project = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    # A moved folder, or an upgraded Python, leaves an environment that no longer starts.
    usable = receipt.get("folder") == str(ROOT) and starts()
    installed = receipt.get("extras", "").split() if usable else []
    if usable and receipt.get("project") == project and set(extras) <= set(installed):
        say(tr("The environment in .venv is ready."))
        return
    if not usable:
        check_depth()
        say(tr("Making a fresh environment in .venv ..."))
        create_environment()
    RECEIPT.unlink(missing_ok=True)
    extras = sorted({*extras, *installed})
    say(tr("Installing the workbook and its packages. The first time takes a few minutes ..."))
    target = f".[{','.join(extras)}]" if extras else "."
    LOG.unlink(missing_ok=True)  # pip appends to it
    pip = ("-m", "pip", "install", "--disable-pip-version-check", "--log", str(LOG))
    if python(*pip, "--editable", target):
        log = LOG.read_text(encoding="utf-8", errors="replace") if LOG.exists() else ""
        cause = cause_in(log) or tr("The messages above say why.")
        sys.exit(tr("The installation failed. {cause}", cause=cause))
    LOG.unlink(missing_ok=True)
    receipt = {"folder": str(ROOT), "project": project, "extras": " ".join(extras)}
    RECEIPT.write_text(json.dumps(receipt), encoding="utf-8")


def check_depth() -> None:
    most = WINDOWS_PATH_LIMIT - len(DEEPEST_FILE)
    if len(str(ROOT)) > most and paths_are_limited():
        sys.exit(
            tr(
                "This folder is too deep for Windows: its path has {length} characters, and the "
                "installation needs it to have {most} or fewer.\nMove the project to a shorter "
                "path, "
                r"such as C:\insulation, or enable long paths. An administrator does that by "
                "setting LongPathsEnabled to 1 in the registry.",
                length=len(str(ROOT)),
                most=most,
            )
        )


def paths_are_limited() -> bool:
    if sys.platform == "win32":
        import winreg

        place = r"SYSTEM\CurrentControlSet\Control\FileSystem"
        try:
            with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, place) as key:
                return not winreg.QueryValueEx(key, "LongPathsEnabled")[0]
        except OSError:
            return True
    return False


def cause_in(messages: str) -> str:
    return next((tr(cause) for sign, cause in CAUSES.items() if re.search(sign, messages)), "")


def create_environment() -> None:
    # An interrupted install can leave packages that look whole and are not, so start over.
    if Path(sys.prefix).resolve() == ENVIRONMENT.resolve():
        sys.exit(tr("Cannot rebuild .venv from inside it. Type 'deactivate' and run this again."))
    try:
        venv.create(ENVIRONMENT, clear=True, with_pip=True, symlinks=os.name != "nt")
    except OSError as error:
        failure = tr("Could not make .venv: {error}", error=error)
        sys.exit(f"{failure}\n{cause_in(str(error))}".rstrip())
    except subprocess.CalledProcessError as error:
        debian = tr("On Debian or Ubuntu, install python3-venv.") if sys.platform == "linux" else ""
        cause = cause_in(str(error.output)) or debian
        failure = tr("Could not put pip in .venv: {error}", error=error)
        sys.exit(f"{failure}\n{cause}".rstrip())


def read_receipt() -> dict[str, str]:
    try:
        return dict(json.loads(RECEIPT.read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        return {}


def starts() -> bool:
    probe = "import importlib.util as u; raise SystemExit(not u.find_spec('jupyterlab'))"
    try:
        return subprocess.run([PYTHON, "-c", probe], capture_output=True).returncode == 0
    except OSError:
        return False


def python(*arguments: str, for_user: bool = False) -> int:
    """Run the environment's Python. A user's command keeps their folder, and handles Ctrl+C."""
    with subprocess.Popen([PYTHON, *arguments], cwd=None if for_user else ROOT) as child:
        while True:
            try:
                return child.wait()
            except KeyboardInterrupt:
                if not for_user:
                    raise


def say(message: str) -> None:
    print(f"==> {message}", file=sys.stderr, flush=True)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("\n" + tr("Interrupted. Run the same command again to carry on."))
