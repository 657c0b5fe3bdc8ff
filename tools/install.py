"""Create .venv with the pinned requirements and the library. Needs only the standard library."""

import os
import subprocess
import sys
from hashlib import sha256
from pathlib import Path

from tools import project

_OLDEST_PYTHON = (3, 11)


def ensure_venv(root: Path = project.ROOT) -> Path:
    """Return the Python in .venv, after installing whatever has changed since the last call."""
    venv = root / ".venv"
    python = venv / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    stamp = venv / "installed.sha256"
    if python.exists() and stamp.exists() and stamp.read_bytes() == _fingerprint(root):
        return python
    print("Setting up .venv, which takes a few minutes the first time.", flush=True)
    if not (python.exists() and python.with_stem("pip").exists()):
        if sys.version_info < _OLDEST_PYTHON:
            sys.exit(f"The book needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
        _run([sys.executable, "-m", "venv", str(venv)], root)
    pip = [str(python), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    _run([*pip, "--requirement", "requirements.txt"], root)
    _run([*pip, "--no-build-isolation", "--editable", "."], root)
    stamp.write_bytes(_fingerprint(root))
    return python


def _fingerprint(root: Path) -> bytes:
    files = [(root / name).read_bytes() for name in ("requirements.txt", "pyproject.toml")]
    return sha256(b"".join(files)).hexdigest().encode()


def _run(command: list[str], root: Path) -> None:
    if subprocess.call(command, cwd=root):
        sys.exit(f"Setting up .venv failed at: {' '.join(command)}")
