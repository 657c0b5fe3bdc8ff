"""What leaves the repository: the course archive, the library, and the launch buttons."""

import os
import shutil
import subprocess
import sys
from zipfile import ZipFile

import nbformat
import pytest
import yaml
from bs4 import BeautifulSoup

from tools import cells, project
from tools.book import build_site
from tools.course import write_course

REPOSITORY = "https://github.example.com/shop/book"


@pytest.fixture(scope="module")
def course(sample_path, tmp_path_factory):
    root = tmp_path_factory.mktemp("course")
    (root / "book").mkdir()
    shutil.copy(sample_path, root / "book")
    (root / "audit.csv").touch()
    write_course(root / "course.zip", root / "audit.csv", root)
    with ZipFile(root / "course.zip") as archive:
        archive.extractall(root)
    return root / "course"


def test_only_the_student_copy_lacks_the_solutions(course):
    full, student = (
        (course / folder / "sample.ipynb").read_text(encoding="utf-8")
        for folder in ("notebooks", "student")
    )
    for secret in ("The answer is θ.", "1000 + 1", "# Solution"):
        assert secret in full
        assert secret not in student
    assert "### Exercise 1" in student
    assert "## Lessons" in student
    nbformat.validate(nbformat.reads(student, as_version=4))


def check_install(requirement, folder):
    """Install from `folder`, and use that copy of the library rather than the checkout's."""
    target = folder / "installed"
    options = ["--no-deps", "--no-index", "--no-build-isolation", "--target", target]
    pip = [sys.executable, "-m", "pip", "install", "--disable-pip-version-check"]
    subprocess.run([*pip, *options, requirement], cwd=folder, check=True)
    script = (
        "import stockeoq, stockeoq.plots\n"
        "assert 'installed' in stockeoq.__file__\n"
        "assert len(stockeoq.audit()) > 270"
    )
    variables = {**os.environ, "PYTHONPATH": str(target)}
    subprocess.run([sys.executable, "-c", script], cwd=folder, env=variables, check=True)


def test_the_wheel_that_the_archive_requires_works_outside_the_checkout(course):
    *pins, wheel = (course / "requirements.txt").read_text(encoding="utf-8").split()
    assert all("==" in pin for pin in pins)
    check_install(wheel, course)


@pytest.mark.skipif(not (project.ROOT / ".git").exists(), reason="not a git checkout")
def test_the_library_installs_from_a_git_url(tmp_path):
    check_install(f"git+{project.ROOT.as_uri()}", tmp_path)


def build(root, notebook, url, monkeypatch):
    """Build a one-page book with the real configuration, and return the exit status."""
    config = yaml.safe_load((project.ROOT / "_config.yml").read_text(encoding="utf-8"))
    config["repository"]["url"] = url
    config["execute"]["execute_notebooks"] = "off"
    (root / "_config.yml").write_text(yaml.safe_dump(config), encoding="utf-8")
    (root / "_toc.yml").write_text("format: jb-book\nroot: book/sample", encoding="utf-8")
    shutil.copytree(project.BOOK / "_static", root / "book/_static")
    shutil.copy(project.BOOK / "references.bib", root / "book")
    nbformat.write(notebook, root / "book/sample.ipynb")
    monkeypatch.setenv("PYTHONPATH", str(project.ROOT))
    status = build_site(root)
    html = (root / "_build/html/book/sample.html").read_text(encoding="utf-8")
    return status, BeautifulSoup(html, "html.parser")


def test_launch_buttons_lead_to_a_notebook_that_installs_the_library(sample, tmp_path, monkeypatch):
    notebook = cells.with_install_cell(sample, REPOSITORY, "main")
    assert f"%pip install --quiet git+{REPOSITORY}@main" in notebook.cells[0].source
    status, page = build(tmp_path, notebook, REPOSITORY, monkeypatch)
    assert status == 0
    for host in ("mybinder.org", "colab.research.google.com"):
        link = page.select_one(f"a[href*='{host}']")["href"]
        assert "shop/book" in link
        assert link.endswith("book/sample.ipynb")
    assert "%pip" not in page.text
    assert page.select_one("div.math").text.strip().startswith(r"\[\begin{aligned}")
    (solution,) = page.select("details.solution")
    assert "The answer is θ." in solution.text
    assert "1001" in solution.text
    assert "Lessons" not in solution.text


def test_no_url_means_no_buttons_and_a_leftover_install_cell_fails_the_build(
    sample, tmp_path, monkeypatch, capfd
):
    notebook = cells.with_install_cell(sample, REPOSITORY, "main")
    status, page = build(tmp_path, notebook, "", monkeypatch)
    assert page.select("a[href*='mybinder'], a[href*='colab']") == []
    assert status != 0
    assert "make refresh" in capfd.readouterr().err
