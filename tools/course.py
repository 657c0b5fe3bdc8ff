"""The course archive: all that a class needs to run the notebooks without this repository."""

import shutil
import sys
from pathlib import Path
from subprocess import run
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

import nbformat

from tools import cells, project

PACKAGES = ("ipython", "jupyterlab", "matplotlib", "numpy", "pandas", "scipy")

_README = """\
Inventory That Sells Itself: course materials

notebooks/   the chapters, with worked solutions
student/     the same chapters, with an empty cell in place of each solution

With Python 3.11 or later, in this folder:

    python -m venv .venv
    .venv/bin/python -m pip install -r requirements.txt
    .venv/bin/python -m jupyterlab

On Windows, write .venv\\Scripts\\python for .venv/bin/python.

Choose Run > Run All Cells to bring a notebook's sliders to life.
Click a folded cell to see its code.
"""


def write_course(archive: Path, audit: Path, root: Path = project.ROOT) -> None:
    """Zip the notebooks of the book in `root`, their student copies, the wheel and its pins."""
    with TemporaryDirectory() as scratch, ZipFile(archive, "w", ZIP_DEFLATED) as course:
        wheel = _build_wheel(Path(scratch))
        course.write(wheel, f"course/{wheel.name}")
        course.write(project.ROOT / "LICENSE", "course/LICENSE")
        course.writestr("course/README.txt", _README)
        course.writestr("course/requirements.txt", "\n".join([*_pins(), f"./{wheel.name}", ""]))
        for path in project.notebooks(root):
            course.write(path, f"course/notebooks/{path.name}")
            student = cells.student_copy(nbformat.read(path, as_version=4))
            course.writestr(f"course/student/{path.name}", nbformat.writes(student))
        # The notebooks link to these.
        for folder in ("notebooks", "student"):
            course.write(audit, f"course/{folder}/downloads/{audit.name}")
            for page in sorted((root / "book").glob("*.md")):
                course.write(page, f"course/{folder}/{page.name}")


def _build_wheel(scratch: Path) -> Path:
    # Built from a copy, as setuptools would pack deleted modules that linger in its build folder.
    litter = shutil.ignore_patterns("__pycache__", "*.egg-info")
    shutil.copytree(project.ROOT / "lib", scratch / "lib", ignore=litter)
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(project.ROOT / name, scratch)
    command = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--quiet", "--quiet"]
    run(command, cwd=scratch, check=True)
    return next(scratch.glob("dist/*.whl"))


def _pins() -> list[str]:
    lines = (project.ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    pins = {line.partition("==")[0]: line for line in lines}
    return [pins[name] for name in PACKAGES]
