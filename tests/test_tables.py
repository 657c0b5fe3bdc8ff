import numpy as np
import pandas as pd
import pytest

from stockeoq.tables import comparison, policies, printed, rounded
from tests.support.examples import SHELF


def test_a_comparison_adds_a_digit_and_flags_a_difference():
    table = comparison("alfares2007", "Example 2, step 6")
    assert table.loc["TIC*"].tolist() == ["1369.96", "1369.856", "1369.856", "≠ erratum"]
    assert "exact" not in comparison("alfares2007", exact=False)


def test_policies_stand_side_by_side_with_the_simulator():
    table = policies({"best": SHELF.solve()}, ["profit_rate"], simulated=True, places=2)
    assert table["best"].to_dict() == {"profit_rate": "582.13", "profit_rate, simulated": "582.13"}


def test_rounding_hides_noise_and_leaves_text():
    table = pd.DataFrame({"x": [-1e-17, np.nan, 0.125 + 1e-16, 0.125], "name": list("abcd")})
    assert rounded(table, {"x": 2}).to_dict("list") == {
        "x": ["0.00", "–", "0.12", "0.12"],
        "name": list("abcd"),
    }


def test_a_label_that_names_no_number_is_refused():
    with pytest.raises(ValueError, match="where and quantity"):
        printed("alfares2007", "Table 1", "Q")
    with pytest.raises(ValueError, match="where must"):
        comparison("alfares2007", "Table 1")
