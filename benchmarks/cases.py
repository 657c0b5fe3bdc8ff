"""The benchmark's catalogues: seeded, simulated items of ordinary sizes."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from stockeoq import (
    NonlinearHolding,
    ProductionLot,
    RampDemand,
    ShelfSpace,
    ShelfSpacePricing,
    StepHolding,
)

from . import baselines


@dataclass(frozen=True)
class Case:
    name: str
    size: int
    model: Callable[..., Any]
    baseline: Callable[..., float]
    #: The range of each parameter, in the order in which the baseline takes them.
    ranges: dict[str, tuple[float, float]]

    def items(self, size: int) -> dict[str, NDArray[np.float64]]:
        rng = np.random.default_rng(0)
        return {name: rng.uniform(*bounds, size) for name, bounds in self.ranges.items()}


_RATES = {"stock_effect": (0.02, 0.6), "decay_rate": (0.01, 0.3)}
_MONEY = {"price": (4, 8), "unit_cost": (1, 3)}
_STEPS = {"demand_scale": (100, 900), "stock_elasticity": (0.02, 0.4), "order_cost": (100, 600)}
_POWERS = {
    "demand_scale": (2, 10),
    "stock_elasticity": (0.1, 0.5),
    "decay_rate": (0.02, 0.1),
    "price": (20, 50),
    "unit_cost": (5, 10),
    "order_cost": (5, 30),
    "holding_cost": (0.1, 0.5),
    "holding_exponent": (1.2, 2.5),
}
_stepped = partial(StepHolding, holding_costs=baselines.RATES, breakpoints=baselines.BREAKPOINTS)

SHELF = Case(
    "ShelfSpace",
    10**6,
    ShelfSpace,
    baselines.shelf_space,
    {"base_demand": (50, 200)}
    | _RATES
    | _MONEY
    | {"order_cost": (20, 150), "holding_cost": (0.5, 2), "shelf_capacity": (200, 800)},
)

CASES = [
    SHELF,
    Case(
        "RampDemand",
        10**6,
        partial(RampDemand, order_cost=0),
        baselines.ramp_demand,
        {"ramp_slope": (100, 900), "ramp_time": (0.2, 1.5), "cycle_time": (0.5, 2)}
        | _RATES
        | _MONEY
        | {"holding_cost": (2, 6), "backorder_cost": (2, 10)},
    ),
    Case(
        "StepHolding, retroactive",
        10**4,
        partial(_stepped, billing="retroactive"),
        baselines.retroactive,
        _STEPS,
    ),
    Case(
        "StepHolding, incremental",
        10**4,
        partial(_stepped, billing="incremental"),
        baselines.incremental,
        _STEPS,
    ),
    Case(
        "ProductionLot",
        10**4,
        ProductionLot,
        baselines.production_lot,
        {
            "production_rate": (120, 300),
            "base_demand": (30, 90),
            "stock_effect": (-0.04, 0.1),
            "decay_rate": (0.05, 0.2),
            "order_cost": (50, 200),
            "holding_cost": (2, 6),
            "backorder_cost": (1, 8),
            "decay_cost": (5, 15),
        },
    ),
    Case(
        "ShelfSpacePricing",
        10**4,
        ShelfSpacePricing,
        baselines.shelf_space_pricing,
        {
            "demand_scale": (800, 2000),
            "price_elasticity": (2, 3),
            "stock_effect": (0.02, 0.2),
            "decay_rate": (0.01, 0.1),
            "unit_cost": (1, 1.5),
            "order_cost": (5, 15),
            "holding_cost": (0.2, 0.6),
            "shelf_capacity": (80, 300),
            "max_price": (3, 5),
        },
    ),
    Case(
        "NonlinearHolding, stock",
        10**4,
        partial(NonlinearHolding, holding_basis="stock"),
        baselines.stock_basis,
        _POWERS,
    ),
    Case(
        "NonlinearHolding, time",
        10**4,
        partial(NonlinearHolding, holding_basis="time"),
        baselines.time_basis,
        _POWERS,
    ),
]
