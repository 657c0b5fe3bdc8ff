"""A decimal in a chapter's prose must be the rounding of one that a cell holds or prints."""

import json
import re

import pytest

from tools import project

# The papers number their equations, tables and sections with a dot.
LABEL = re.compile(
    r"\\tag\{[^}]*\}|\b(?:eqs?\.|tables?|sections?|examples?|cases?)\s+[\dA-D.]+"
    r"(?:(?:, | and | to | or |–)[\d.]+)*",
    re.IGNORECASE,
)


def unsupported(cells):
    prose, evidence = [], []
    for cell in cells:
        (prose if cell["cell_type"] == "markdown" else evidence).append("".join(cell["source"]))
        for output in cell.get("outputs", []):
            plain = "".join(output.get("text", output.get("data", {}).get("text/plain", "")))
            # A figure's text is a digest full of digits, any of which might match by chance.
            if "image/png" not in output.get("data", {}):
                evidence.append(plain)
    known = [float(number) for number in re.findall(r"\d+(?:\.\d+)?", " ".join(evidence))]
    text = re.sub(r"(?<=\d)(,|\{,\})(?=\d{3}\b)", "", LABEL.sub(" ", "\n".join(prose)))
    return [
        whole + "." + decimals
        for whole, decimals in re.findall(r"(\d+)\.(\d+)", text)
        if not any(
            abs(value - float(f"{whole}.{decimals}")) <= 0.5001 * 10 ** -len(decimals)
            for value in known
        )
    ]


@pytest.mark.parametrize("path", project.notebooks(), ids=lambda path: path.stem)
def test_every_decimal_in_the_prose_comes_from_a_cell(path):
    assert unsupported(json.loads(path.read_text(encoding="utf-8"))["cells"]) == []


def test_a_stale_number_is_noticed():
    cells = [
        {"cell_type": "code", "source": "cost", "outputs": [{"text": "1460.4301"}]},
        {"cell_type": "markdown", "source": "By eq. 3.7 it costs 1,460.43, and once 1461.89."},
    ]
    assert unsupported(cells) == ["1461.89"]
