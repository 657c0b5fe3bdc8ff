"""One ordinary problem for each model, and a policy that it can evaluate."""

from dataclasses import fields, replace

import numpy as np

from stockeoq import (
    GeneralDemand,
    NonlinearHolding,
    ProductionLot,
    RampDemand,
    ShelfSpace,
    ShelfSpacePricing,
    StepHolding,
)

STORE = StepHolding(
    demand_scale=400,
    stock_elasticity=0.1,
    order_cost=300,
    holding_costs=[5, 6, 7],
    breakpoints=[0.2, 0.4],
)
PLANT = ProductionLot(
    production_rate=75,
    base_demand=50,
    stock_effect=-0.02,
    decay_rate=0.07,
    order_cost=100,
    holding_cost=4,
    backorder_cost=2,
    decay_cost=10,
)
LAUNCH = RampDemand(
    ramp_slope=400,
    ramp_time=0.4,
    cycle_time=1,
    stock_effect=0.1,
    decay_rate=0.05,
    price=20,
    unit_cost=15,
    order_cost=50,
    holding_cost=3,
    backorder_cost=5,
)
SHELF = ShelfSpace(
    base_demand=100,
    stock_effect=0.5,
    decay_rate=0.2,
    price=6,
    unit_cost=1,
    order_cost=100,
    holding_cost=1,
    shelf_capacity=250,
)
PRICED = ShelfSpacePricing(
    demand_scale=1000,
    price_elasticity=2.5,
    stock_effect=0.2,
    decay_rate=0.05,
    unit_cost=1.5,
    order_cost=10,
    holding_cost=0.5,
    shelf_capacity=100,
    max_price=6,
)
PILE = NonlinearHolding(
    demand_scale=0.5,
    stock_elasticity=0.5,
    decay_rate=0.03,
    price=50,
    unit_cost=10,
    order_cost=10,
    holding_cost=0.3,
    holding_exponent=2,
    holding_basis="stock",
)
CURVE = GeneralDemand(
    demand=lambda stock: 20 + 80 * np.tanh(stock / 60),
    decay_rate=0.1,
    price=4,
    unit_cost=1,
    order_cost=20,
    holding_cost=0.5,
    shelf_capacity=300,
)

EXAMPLES = {
    "retroactive": (STORE, {"order_quantity": 300}),
    "incremental": (replace(STORE, billing="incremental"), {"order_quantity": 300}),
    "production": (PLANT, {"max_stock": 20, "max_backlog": 30}),
    "ramp": (LAUNCH, {"stockout_time": 0.3}),
    "shelf": (SHELF, {"max_stock": 200, "ending_stock": 30}),
    "pricing": (PRICED, {"price": 4, "max_stock": 90, "ending_stock": 10}),
    "stock basis": (PILE, {"order_quantity": 6, "ending_stock": 2}),
    "time basis": (replace(PILE, holding_basis="time"), {"order_quantity": 6, "ending_stock": 2}),
    "general": (CURVE, {"max_stock": 200, "ending_stock": 30}),
}


def numbers(model):
    """The parameters that broadcast."""
    values = {field.name: getattr(model, field.name) for field in fields(model)}
    return {name: value for name, value in values.items() if isinstance(value, float)}
