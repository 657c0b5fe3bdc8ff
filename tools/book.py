"""Build the site from nothing: the downloads, then every page, with warnings as errors."""

import shutil
import subprocess
import sys
from pathlib import Path

import stockeoq
from tools import project
from tools.course import write_course


def write_downloads(folder: Path) -> None:
    """Write the files that pages link to: the audit and the course archive."""
    folder.mkdir(exist_ok=True)
    audit = folder / "audit.csv"
    audit.write_text(stockeoq.audit().to_csv(index=False), encoding="utf-8", newline="")
    write_course(folder / "course.zip", audit)


def build_site(root: Path) -> int:
    """Execute and render the book in `root`, and return the exit status."""
    # Sphinx would keep a page whose source is unchanged, even after a change to the library.
    if (root / "_build").exists():
        shutil.rmtree(root / "_build")
    program = Path(sys.executable).with_name("jupyter-book")
    command = [str(program), "build", str(root), "--warningiserror", "--keep-going", "--quiet"]
    return subprocess.call(command, env=project.environment())


if __name__ == "__main__":
    write_downloads(project.DOWNLOADS)
    sys.exit(build_site(project.ROOT))
