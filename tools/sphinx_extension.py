"""Turn the chapters' plain-Markdown conventions into the site's folds, captions and buttons."""

from itertools import groupby
from pathlib import Path

import nbformat
from docutils import nodes
from nbformat.v4 import new_markdown_cell
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util import logging

from tools import cells
from tools.settings import repository

_LOG = logging.getLogger(__name__)


def setup(app: Sphinx) -> dict[str, bool]:
    """Sphinx's entry point."""
    app.connect("config-inited", _add_launch_buttons)
    app.connect("source-read", _prepare_notebook)
    app.connect("doctree-read", _keep_tagged_maths_whole)
    return {"parallel_read_safe": True}


def _add_launch_buttons(app: Sphinx, config: Config) -> None:
    url, _ = repository(Path(app.srcdir))
    if not url:
        return
    options = config.html_theme_options
    options.update(repository_url=url, use_repository_button=True)
    buttons = options["launch_buttons"]
    buttons.update(notebook_interface="jupyterlab", binderhub_url="https://mybinder.org")
    # Colab opens notebooks from GitHub only.
    if "//github." in url:
        buttons.update(colab_url="https://colab.research.google.com")


def _keep_tagged_maths_whole(app: Sphinx, doctree: nodes.document) -> None:
    # Sphinx wraps a display of several lines in `split`, where TeX allows no tag.
    for block in doctree.findall(nodes.math_block):
        if r"\tag" in block.astext() and not block.get("nowrap"):
            block["nowrap"] = True
            block[:] = [nodes.Text(rf"\[{block.astext()}\]")]


def _prepare_notebook(app: Sphinx, docname: str, source: list[str]) -> None:
    if Path(app.env.doc2path(docname)).suffix != ".ipynb":
        return
    notebook = nbformat.reads(source[0], as_version=4)
    wanted = cells.with_install_cell(notebook, *repository(Path(app.srcdir)))
    if wanted.cells[0].source != notebook.cells[0].source:
        _LOG.warning("the repository's URL has changed: run `make refresh`", location=docname)

    # A caption comes back from its figure's metadata, and a solution's heading as its toggle.
    kept = [c for c in notebook.cells if not (cells.is_caption(c) or cells.is_solution_heading(c))]
    notebook.cells = []
    for is_solution, group in groupby(kept, cells.is_solution):
        if is_solution:
            notebook.cells += [
                new_markdown_cell('<details class="solution"><summary>Solution</summary>'),
                *group,
                new_markdown_cell("</details>"),
            ]
        else:
            notebook.cells += group
    source[0] = nbformat.writes(notebook)
