"""The book's own notebooks keep the rules of CONTRIBUTING.md."""

import re
import subprocess
import sys

import nbformat
import pytest
import yaml

from tools import cells, course, project
from tools.notebook_checks import chapter_problems, problems

TOC = yaml.safe_load((project.ROOT / "_toc.yml").read_text(encoding="utf-8"))
PARTS = {part["caption"]: [page["file"] for page in part["chapters"]] for part in TOC["parts"]}

each_notebook = pytest.mark.parametrize("path", project.notebooks(), ids=lambda path: path.stem)


def read(path):
    return nbformat.read(path, as_version=4)


def test_the_contents_list_every_page():
    listed = [TOC["root"], *(name for names in PARTS.values() for name in names)]
    assert sorted(listed) == sorted(f"book/{path.stem}" for path in project.pages())


@each_notebook
def test_notebook_was_run_cleanly_and_reads_in_jupyterlab(path):
    assert problems(read(path)) == []


@pytest.mark.parametrize(
    "name", [name for part, names in PARTS.items() if part != "Appendices" for name in names]
)
def test_chapter_has_its_figures_exercises_and_slider(name):
    notebook = read(project.ROOT / f"{name}.ipynb")
    assert chapter_problems(notebook, needs_slider=name in PARTS["Five papers"]) == []


@each_notebook
def test_notebook_imports_only_what_the_course_archive_installs(path):
    code = "\n".join(cell.source for cell in read(path).cells if cell.cell_type == "code")
    imported = {name.lower() for name in re.findall(r"^\s*(?:from|import) (\w+)", code, re.M)}
    assert imported - sys.stdlib_module_names <= {"stockeoq", *course.PACKAGES}


@each_notebook
def test_student_copy_needs_no_name_from_a_solution(path, tmp_path):
    copy = tmp_path / path.name
    nbformat.write(cells.student_copy(read(path)), copy)
    command = [sys.executable, "-m", "ruff", "check", "--isolated", "--no-cache", "--select=F821"]
    done = subprocess.run([*command, copy], capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout
