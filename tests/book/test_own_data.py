"""The planning chapter with its data cell replaced, as a reader would replace it."""

import json
from random import Random

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.integrate import solve_ivp

from stockeoq import allocate_shelf
from tools import project

NOTEBOOK = project.BOOK / "plan_your_shelf.ipynb"
CELLS = json.loads(NOTEBOOK.read_text(encoding="utf-8"))["cells"]
CODE = ["".join(cell["source"]) for cell in CELLS if cell["cell_type"] == "code"]
(DATA,) = [i for i, source in enumerate(CODE) if source.startswith("# YOUR DATA")]

PARAMETERS = ["base_demand", "stock_effect", "decay_rate"]
TRUTH = pd.DataFrame(
    [[30, 0.25, 0.2], [6, 0, 0], [11, 0.04, 0.03]],
    index=["pão", "2 for $5, 10% off $9", "eggs"],
    columns=PARAMETERS,
)


pytestmark = pytest.mark.usefixtures("no_pixels")


def run(items, days, total_space=300, *, until=None):
    """The notebook's names after its last cell, or as soon as it has defined `until`."""
    names = {}
    for position, source in enumerate(CODE):
        if position == DATA:
            names.update(items=items, days=days, total_space=total_space)
        else:
            exec(source, names)
        if until in names:
            break
    return names


def one_day(stock, base, effect, decay):
    """Sales and waste without noise, from the balance equation."""

    def slopes(_, gone):
        left = stock - gone.sum()
        return [base + effect * left, decay * left]

    return solve_ivp(slopes, (0, 1), [0, 0], rtol=1e-9).y[:, -1]


def records(name, stocks, parameters, traffic=None):
    base, effect, decay = parameters
    scales = np.ones(len(stocks)) if traffic is None else traffic / traffic.mean()
    gone = [one_day(s, base * x, effect, decay) for s, x in zip(stocks, scales, strict=True)]
    return pd.DataFrame(gone, columns=["sales", "waste"]).assign(item=name, stock=stocks)


ITEMS = pd.DataFrame(
    {"price": [3, 5, 4], "unit_cost": [1, 3, 2], "space_per_unit": [2, 1, 3], "aisle": list("abc")},
    index=TRUTH.index,
).assign(order_cost=6, holding_cost=0.02, disposal_cost=0.1)
DAYS = pd.concat(
    records(name, np.linspace(50, 150, length), TRUTH.loc[name])
    for name, length in zip(TRUTH.index, [14, 25, 20], strict=True)
).sample(frac=1, random_state=0)


def test_every_cell_runs_on_another_shop_and_finds_its_true_parameters_and_plan():
    items, days = ITEMS.copy(), DAYS.copy()
    names = run(items, days)
    assert names["estimates"].to_numpy() == approx(TRUTH.to_numpy(), rel=1e-3, abs=1e-5)
    best = allocate_shelf(ITEMS.join(TRUTH), total_space=300)
    assert names["plan"]["shelf_capacity"].to_dict() == best["shelf_capacity"].to_dict()
    assert names["kept"] == approx(best["profit_rate"].sum(), rel=1e-3)
    assert items.equals(ITEMS) and days.equals(DAYS)
    # A name with two dollar signs must not be read as a formula.
    names["draw"](300).draw_without_rendering()


def test_one_numbered_item_that_is_not_worth_stocking_gets_an_empty_plan():
    items = ITEMS.iloc[:1].set_axis([4011]).assign(price=0.5).drop(columns="disposal_cost")
    days = DAYS[DAYS["item"] == "pão"].assign(item=4011).convert_dtypes()
    names = run(items, days.astype({"item": "category"}), 1, until="low")
    assert names["plan"]["shelf_capacity"].to_dict() == {4011: 0}
    assert not names["kept"].any()


@pytest.fixture(scope="module")
def chapter():
    return run(ITEMS, DAYS, until="bends")


def test_traffic_on_any_scale_removes_the_inflation_of_the_stock_effect():
    traffic = 900 + 300 * np.sin(np.arange(20))
    stocks = traffic / 10 + 15 * np.cos(3 * np.arange(20))
    days = records("eggs", stocks, TRUTH.loc["eggs"], traffic)
    naive, cured = (
        run(ITEMS.loc[["eggs"]], table, until="estimates")["estimates"].loc["eggs"]
        for table in (days, days.assign(traffic=traffic))
    )
    assert naive["stock_effect"] > 2 * 0.04
    assert cured.tolist() == approx(TRUTH.loc["eggs"].tolist(), rel=1e-3)


def test_with_noise_and_sell_outs_the_estimates_centre_on_the_truth_with_honest_errors(chapter):
    truth, rng = np.array([15, 0.2, 0.1]), Random(0)
    stocks = np.tile(np.arange(0, 100, 2), 2)
    found, errors = [], []
    for _ in range(40):
        rows = [(stock, *chapter["trade"](stock, *truth, rng), 1) for stock in stocks.tolist()]
        history = pd.DataFrame(rows, columns=["stock", "sales", "waste", "traffic"])
        x, influence, _ = chapter["estimate"]("eggs", history)
        found.append(x)
        errors.append(np.linalg.norm(influence, axis=1))
    scatter = np.std(found, axis=0)
    assert (np.abs(np.mean(found, axis=0) - truth) < 3 * scatter / np.sqrt(40)).all()
    assert np.mean(errors, axis=0) == approx(scatter, rel=0.3)


def test_sales_that_level_off_are_flagged(chapter):
    stock = np.linspace(40, 200, 80)
    noise = np.sin(7 * np.arange(80))
    for sales, verdict in [(np.minimum(stock / 4, 25), "yes"), (10 + stock / 10, "no")]:
        history = pd.DataFrame({"stock": stock, "sales": sales + noise, "waste": 0, "traffic": 1})
        x, _, used = chapter["estimate"]("eggs", history)
        assert chapter["bends"](x, used) == verdict


EGGS = (DAYS["item"] == "eggs").to_numpy()
AN_EGG_DAY = EGGS & (DAYS.index == 3)


def changed(column, value, rows=AN_EGG_DAY):
    return DAYS.assign(**{column: np.where(rows, np.array(value, object), DAYS[column])})


BAD_DAYS = {
    "missing column": (DAYS.drop(columns="waste"), "days must have one column named 'waste'"),
    "no item column": (DAYS.drop(columns="item"), "days must have one column named 'item'"),
    "NaN": (changed("sales", np.nan), r"days\['sales'\].* nan for item 'eggs' in row 3"),
    "negative": (changed("waste", -1), r"days\['waste'\].* -1 for item 'eggs'"),
    "infinite": (changed("stock", np.inf), r"days\['stock'\].* inf for item 'eggs'"),
    "text": (changed("stock", "lots"), r"days\['stock'\].* 'lots' for item 'eggs'"),
    "zero traffic": (DAYS.assign(traffic=1.0 * ~EGGS), r"days\['traffic'\].* item 'eggs'"),
    "more sold than stocked": (changed("sales", 999), "exceed the stock for item 'eggs' in row 3"),
    "unknown item": (changed("item", "egs"), "item 'egs' in row 3, which is not in items"),
    "too few days": (DAYS[~EGGS | (DAYS.index < 13)], "item 'eggs' has 13 days; it needs 14"),
    "no history": (DAYS[~EGGS], "item 'eggs' has 0 days"),
    "no rows": (DAYS.iloc[:0], "item 'pão' has 0 days"),
    "constant stock": (changed("stock", 90, EGGS), "stock of item 'eggs' never varies"),
    "no sales": (changed("sales", 0, EGGS), "item 'eggs' has no sales"),
    "always sold out": (
        changed("sales", DAYS["stock"] - DAYS["waste"], EGGS),
        "item 'eggs' has 0 days with stock to spare",
    ),
}
BAD_ITEMS = {
    "missing column": (ITEMS.drop(columns="price"), "items must have one column named 'price'"),
    "NaN": (ITEMS.assign(unit_cost=[1, 1, None]), r"items\['unit_cost'\].* item 'eggs'"),
    "negative": (ITEMS.assign(price=[1, 1, -4]), r"items\['price'\].* -4 for item 'eggs'"),
    "free orders": (ITEMS.assign(order_cost=[1, 1, 0]), r"items\['order_cost'\].* item 'eggs'"),
    "part of a slot": (ITEMS.assign(space_per_unit=1.5), r"items\['space_per_unit'\].* whole"),
    "listed twice": (ITEMS.iloc[[0, 1, 2, 2]], "items lists 'eggs' more than once"),
    "names not in the index": (ITEMS.reset_index(), "not in items.index"),
    "no rows": (ITEMS.iloc[:0], "items must have at least one row"),
}


@pytest.mark.parametrize(("days", "message"), BAD_DAYS.values(), ids=BAD_DAYS)
def test_bad_days_are_named(days, message):
    with pytest.raises(ValueError, match=message):
        run(ITEMS, days, until="estimates")


@pytest.mark.parametrize(("items", "message"), BAD_ITEMS.values(), ids=BAD_ITEMS)
def test_bad_items_are_named(items, message):
    with pytest.raises(ValueError, match=message):
        run(items, DAYS, until="estimates")


@pytest.mark.parametrize("total_space", [0, -5, 2.5, np.nan, "300", None])
def test_a_bad_total_space_is_named(total_space):
    with pytest.raises(ValueError, match="total_space must be a whole number above zero"):
        run(ITEMS, DAYS, total_space, until="estimates")


def test_a_table_that_is_no_dataframe_is_named():
    with pytest.raises(TypeError, match="days must be a DataFrame"):
        run(ITEMS, DAYS.to_dict("list"), until="estimates")
