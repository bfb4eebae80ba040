"""The code of the install cell. It runs before the library is there, so it cannot import from it.

It is one function, with its imports inside, so that it leaves no names in the student's notebook.
"""


def install_workbook(source: str, texts: dict[str, str]) -> None:
    """If the import fails, install the wheel at `source`. Change no package that is present."""
    import http.client
    import importlib
    import io
    import platform
    import subprocess
    import sys
    import tempfile
    import urllib.request
    import zipfile
    import zlib
    from contextlib import suppress
    from importlib import metadata
    from pathlib import Path

    with suppress(ImportError):
        importlib.import_module("insulation_lib")
        return

    from packaging.requirements import InvalidRequirement, Requirement  # ipykernel needs it too
    from packaging.specifiers import SpecifierSet
    from packaging.utils import canonicalize_name

    class NotInstalled(Exception):
        def __init__(self, kind: str, **values: object) -> None:
            super().__init__(texts[kind].format(source=source, **values))

        def _render_traceback_(self) -> list[str]:  # Jupyter shows this in place of a traceback
            return [str(self)]

    def fetch() -> bytes:
        if source.startswith(("http://", "https://")):
            try:
                with urllib.request.urlopen(source, timeout=60) as response:
                    return bytes(response.read())
            except (OSError, ValueError, http.client.HTTPException) as error:
                raise NotInstalled("download", cause=error) from None
        if Path(source).is_file():
            return Path(source).read_bytes()
        if "google.colab" not in sys.modules:
            raise NotInstalled("absent")
        print(texts["upload"].format(source=source), flush=True)
        sent = importlib.import_module("google.colab.files").upload()
        if len(sent) != 1:
            raise NotInstalled("not uploaded")
        return bytes(*sent.values())  # under any name, since a phone may rename it

    def describe(content: bytes) -> metadata.Distribution:
        with suppress(zipfile.BadZipFile, zlib.error):
            archive = zipfile.ZipFile(io.BytesIO(content))
            for entry in zipfile.Path(archive).iterdir():
                if entry.name.startswith("insulation_workbook-") and not archive.testzip():
                    return metadata.PathDistribution(entry)
        raise NotInstalled("damaged")

    def versions_present() -> dict[str, str]:
        found: dict[str, str] = {}
        for package in metadata.distributions():  # of two copies, Python imports the first
            with suppress(InvalidRequirement):  # pip would refuse such a version in a constraint
                pin = Requirement(f"{package.name}=={package.version}")
                found.setdefault(canonicalize_name(pin.name), package.version)
        return found

    def missing(wheel: metadata.Distribution, present: dict[str, str]) -> list[str]:
        python = wheel.metadata["Requires-Python"]
        if not SpecifierSet(python).contains(platform.python_version(), prereleases=True):
            raise NotInstalled("python", needed=python, found=platform.python_version())
        absent, old = [], {}
        for needed in map(Requirement, wheel.requires or []):
            name = canonicalize_name(needed.name)
            optional = needed.marker and not needed.marker.evaluate({"extra": ""})
            if optional or name.startswith(("jupyterlab", "voila")):  # the notebook is open already
                continue
            if name not in present:
                absent.append(str(needed))
            elif not needed.specifier.contains(present[name], prereleases=True):
                old[f"{name} {present[name]}"] = f'"{name}{needed.specifier}"'
        if old:
            command = "%pip install " + " ".join(old.values())
            raise NotInstalled("old", found=", ".join(old), command=command)
        return absent

    def pip(*arguments: str) -> None:
        command = [sys.executable, "-m", "pip", "install", "--disable-pip-version-check"]
        run = subprocess.run(
            [*command, *arguments], capture_output=True, text=True, errors="replace"
        )
        if run.returncode:
            causes = {
                "No space left": "disk",
                "ResolutionImpossible": "conflict",
                "connection broken by": "network",
            }
            cause = next((causes[sign] for sign in causes if sign in run.stderr), "pip")
            raise NotInstalled(cause, log="\n".join(run.stderr.strip().splitlines()[-6:]))

    content = fetch()
    wheel, present = describe(content), versions_present()
    absent = missing(wheel, present)
    print(texts["installing"], flush=True)
    with tempfile.TemporaryDirectory() as folder:
        pins = Path(folder, "pins.txt")
        pins.write_text("".join(f"{name}=={version}\n" for name, version in present.items()))
        if absent:
            pip("--constraint", str(pins), *absent)
        # The library is last, so that after any failure the import still fails.
        file = Path(folder, f"insulation_workbook-{wheel.version}-py3-none-any.whl")
        file.write_bytes(content)
        pip("--no-deps", str(file))
    importlib.invalidate_caches()
    for name in [name for name in sys.modules if name.startswith("insulation_lib.")]:
        del sys.modules[name]  # left by the import that failed
    try:
        importlib.import_module("insulation_lib")
    except ImportError as error:
        raise NotInstalled("restart", cause=error) from None
    print(texts["ready"])
