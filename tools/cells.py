"""The conventions for a chapter's cells, and the metadata that follows from them."""

import re
from copy import deepcopy

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

SOLUTION_HEADING = "#### Solution"
_INSTALL_START = "# Colab and Binder start without the library."
_CAPTION_START = "**Figure.**"
_CAPTION = re.compile(r"\*\*Figure\.\*\*(?P<caption>.+?)<!--\s*alt:(?P<alt>.+?)-->\s*", re.DOTALL)


def is_figure(cell: NotebookNode) -> bool:
    """Whether the cell's output came from `stockeoq.plots.show`."""
    return _has_output(cell, "Figure data:")


def is_slider(cell: NotebookNode) -> bool:
    """Whether the cell's output came from `stockeoq.plots.slider`."""
    return _has_output(cell, "Slider data:")


def is_caption(cell: NotebookNode) -> bool:
    """Whether the cell is meant as the caption of the figure before it."""
    return cell.cell_type == "markdown" and cell.source.lstrip().startswith(_CAPTION_START)


def is_solution(cell: NotebookNode) -> bool:
    """Whether the cell is part of an exercise's solution."""
    return "solution" in cell.metadata.get("tags", [])


def is_solution_heading(cell: NotebookNode) -> bool:
    """Whether the cell is the heading under which JupyterLab folds a solution."""
    return cell.cell_type == "markdown" and cell.source.strip() == SOLUTION_HEADING


def read_caption(cell: NotebookNode) -> tuple[str, str] | None:
    """The caption and the description in a caption cell, if it has both."""
    match = _CAPTION.fullmatch(cell.source.lstrip()) if is_caption(cell) else None
    if match is None:
        return None
    caption, alt = (" ".join(text.split()) for text in match.groups())
    return (caption, alt) if caption and alt else None


def with_derived_metadata(notebook: NotebookNode) -> NotebookNode:
    """A copy of an executed notebook with its folds and captions set for the site and Jupyter."""
    notebook = deepcopy(notebook)
    cells: list[NotebookNode] = []
    for cell in notebook.cells:
        if is_solution_heading(cell):
            continue
        tags = set(cell.metadata.get("tags", []))
        if is_figure(cell) or is_slider(cell):
            tags.add("hide-input")
        after_figure = bool(cells) and is_figure(cells[-1])
        if after_figure and (texts := read_caption(cell)):
            cells[-1].metadata.mystnb = {
                "figure": {"caption": texts[0]},
                "image": {"alt": texts[1]},
            }
            if is_solution(cells[-1]):
                tags.add("solution")
        if "solution" in tags and not (cells and is_solution(cells[-1])):
            folded = {"tags": ["solution"], "jp-MarkdownHeadingCollapsed": True}
            cells.append(new_markdown_cell(SOLUTION_HEADING, metadata=folded))
        cell.metadata = {"tags": sorted(tags)} if tags else {}
        if "hide-input" in tags:
            cell.metadata.jupyter = {"source_hidden": True}
        cells.append(cell)
    notebook.cells = cells
    return notebook


def with_install_cell(notebook: NotebookNode, repository: str, branch: str) -> NotebookNode:
    """A copy that starts by installing the library if it is missing, given a repository's URL."""
    notebook = deepcopy(notebook)
    notebook.cells = [cell for cell in notebook.cells if not cell.source.startswith(_INSTALL_START)]
    if repository:
        source = (
            f"{_INSTALL_START}\n"
            "import importlib.util\n\n"
            'if importlib.util.find_spec("stockeoq") is None:\n'
            f"    %pip install --quiet git+{repository}@{branch}"
        )
        notebook.cells.insert(0, new_code_cell(source, metadata={"tags": ["remove-cell"]}))
    return notebook


def student_copy(notebook: NotebookNode) -> NotebookNode:
    """A copy with an empty cell in place of each solution."""
    notebook = deepcopy(notebook)
    notebook.cells = [
        new_code_cell(id=cell.id) if is_solution_heading(cell) else cell
        for cell in notebook.cells
        if is_solution_heading(cell) or not is_solution(cell)
    ]
    return notebook


def _has_output(cell: NotebookNode, start: str) -> bool:
    return any(
        output.get("data", {}).get("text/plain", "").startswith(start)
        for output in cell.get("outputs", [])
    )
