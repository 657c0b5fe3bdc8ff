import re

import matplotlib.pyplot as plt
from pytest import approx

from tools import project


def test_the_example_on_the_solvers_page_runs():
    page = (project.BOOK / "solvers.md").read_text(encoding="utf-8")
    (example,) = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    names = {}
    plt.switch_backend("agg")
    exec(example, names)
    plt.close()
    assert names["shop"].solve().to_frame().index.tolist() == ["tea", "jam"]
    assert names["mine"].cycle_time == approx((200 - 20) / 100)
