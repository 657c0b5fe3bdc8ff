from itertools import product

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from stockeoq import ShelfSpace, allocate_shelf


def catalogue(count, seed):
    rng = np.random.default_rng(seed)
    ranges = {
        "base_demand": (1, 9),
        "stock_effect": (0, 0.6),
        "decay_rate": (0, 0.2),
        "price": (1.5, 5),
        "order_cost": (1, 25),
        "holding_cost": (0.1, 1.5),
    }
    columns = {name: rng.uniform(*bounds, count) for name, bounds in ranges.items()}
    items = pd.DataFrame(columns, index=[f"item {i}" for i in range(count)])
    return items.assign(unit_cost=1, space_per_unit=rng.integers(1, 4, count) * (1 + seed % 2))


def profit(row, capacity):
    parameters = row.drop("space_per_unit")
    return ShelfSpace(**parameters, shelf_capacity=capacity).solve().profit_rate if capacity else 0


@pytest.mark.parametrize("seed", range(12))
def test_the_plan_earns_what_enumeration_finds(seed):
    items, total = catalogue(3, seed), 5 + 4 * seed
    menus = [
        [
            (n * row.space_per_unit, profit(row, n))
            for n in range(int(total // row.space_per_unit) + 1)
        ]
        for _, row in items.iterrows()
    ]
    space, earned = np.array(list(product(*menus))).sum(axis=1).T
    plan = allocate_shelf(items.assign(colour="red", shelf_capacity=1), total_space=total)
    assert plan.profit_rate.sum() == approx(earned[space <= total].max(), rel=1e-12)
    assert plan.space.sum() == plan.shelf_capacity @ items.space_per_unit <= total
    for label, row in items.iterrows():
        assert plan.profit_rate[label] == approx(profit(row, plan.shelf_capacity[label]))


def test_a_loser_is_dropped_and_useless_space_stays_free():
    items = pd.DataFrame({"price": [0.5, 6]}, index=["same", "same"]).assign(
        base_demand=100, unit_cost=1, order_cost=100, holding_cost=2, space_per_unit=1
    )
    plan = allocate_shelf(items, total_space=1000)
    assert plan.index.equals(items.index)
    assert plan.shelf_capacity.tolist() == [0, 100]
    assert plan.order_quantity.tolist() == approx([0, 100])
    assert plan.profit_rate.tolist() == approx([0, 300])


def test_no_space_or_no_items_give_an_empty_plan():
    assert allocate_shelf(catalogue(3, 0), total_space=0).shelf_capacity.tolist() == [0, 0, 0]
    assert allocate_shelf(catalogue(0, 0), total_space=9).empty


@pytest.mark.parametrize(
    ("spoil", "total", "message"),
    [
        (lambda x: x.drop(columns="price"), 9, "column for price"),
        (lambda x: x.drop(columns="space_per_unit"), 9, "column for space_per_unit"),
        (lambda x: pd.concat([x, x.price], axis=1), 9, "one column named price"),
        (lambda x: x.assign(price=[2, None, 2]), 9, "price must be.*'item 1'"),
        (lambda x: x.assign(space_per_unit=[1, 1, 1.5]), 9, "space_per_unit.*whole.*'item 2'"),
        (lambda x: x.assign(space_per_unit=[0, 1, 1]), 9, "space_per_unit.*'item 0'"),
        (lambda x: x.to_dict(), 9, "items must be a DataFrame"),
        (lambda x: x, 9.5, "total_space must be a whole number"),
        (lambda x: x, -1, "total_space"),
        (lambda x: x, [9, 9], "total_space must be one number"),
        (lambda x: x, 10**6, "total_space.*too large"),
        (lambda x: x, 10**15, "total_space.*too large"),
    ],
)
def test_bad_input_is_refused_by_name(spoil, total, message):
    with pytest.raises((ValueError, TypeError), match=message):
        allocate_shelf(spoil(catalogue(3, 0)), total_space=total)
