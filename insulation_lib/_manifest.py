"""A manifest lists the fingerprint of each file that we wrote. Only such a file may be replaced."""

import hashlib
import json
from pathlib import Path


def read_manifest(path: Path) -> dict[str, str]:
    try:
        return dict(json.loads(path.read_bytes()))
    except (FileNotFoundError, ValueError, TypeError):
        return {}  # then nothing is known to be untouched, and nothing is overwritten


def fingerprint(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
