"""The best policy that a grid, zoomed in on its best points, can find.

It knows no optimality condition. It calls only `evaluate`, which the simulator checks.
"""

import numpy as np

from stockeoq import (
    NonlinearHolding,
    ProductionLot,
    RampDemand,
    ShelfSpace,
    ShelfSpacePricing,
    StepHolding,
)


def worth(result):
    """The objective, signed so that more is better."""
    return result.profit_rate if hasattr(result, "profit_rate") else -result.cost_rate


def turnover(result):
    """The size against which the objective's error is judged, since a profit may be near zero."""
    parts = result.ordering + result.holding + abs(result.decay) + result.backorders
    return parts + abs(getattr(result, "margin", 0))


def _space(model, reach):
    """A box, and the policy at each point of it. Quantities run from 1/reach to reach."""
    wide = (-np.log(reach), np.log(reach))
    if isinstance(model, StepHolding):
        return [wide], lambda x: model.evaluate(order_quantity=np.exp(x))
    if isinstance(model, RampDemand):
        return [(0, model.cycle_time)], lambda t: model.evaluate(stockout_time=t)
    if isinstance(model, ProductionLot):
        e, outflow = model.stock_effect, model.stock_effect + model.decay_rate
        cap = model.base_demand / -e if e < 0 else np.inf
        rest = (model.production_rate - model.base_demand) / outflow if outflow > 0 else np.inf
        top = np.log(min(reach, cap, rest)) - 1e-11
        return [(wide[0], top), wide], lambda x, y: model.evaluate(
            max_stock=np.exp(x), max_backlog=np.exp(y)
        )
    if isinstance(model, NonlinearHolding):
        return [wide, (-30, 15)], lambda x, y: model.evaluate(
            order_quantity=np.exp(x), ending_stock=np.exp(x + y) * (y > -25)
        )
    shelf = [(wide[0], np.log(min(reach, model.shelf_capacity))), (np.log(1e-7), 0)]

    def levels(x, y):
        return {"max_stock": np.exp(x), "ending_stock": np.exp(x) * (1 - np.exp(y))}

    if isinstance(model, ShelfSpace):
        return shelf, lambda x, y: model.evaluate(**levels(x, y))
    assert isinstance(model, ShelfSpacePricing)
    prices = model.unit_cost, min(model.max_price, model.unit_cost * reach**0.5)
    return [*shelf, np.log(prices)], lambda x, y, p: model.evaluate(
        price=np.clip(np.exp(p), *prices), **levels(x, y)
    )


def brute_force(model, reach=1e9):
    box, policy = _space(model, reach)
    low, high = np.array(box, dtype=float).T[:, :, None]
    size = {1: 2001, 2: 45, 3: 21}[len(box)]
    offsets = np.stack(np.meshgrid(*[np.linspace(-1, 1, 5)] * len(box))).reshape(len(box), 1, -1)
    grid = np.stack(np.meshgrid(*np.linspace(low, high, size, axis=1)[..., 0]))
    grid = grid.reshape(len(box), -1)
    centres = grid[:, np.argsort(-worth(policy(*grid)))[[0, 3, 12]]]
    radius = (high - low) / (size - 1)
    for _ in range(36):
        points = np.clip(
            centres[..., None] + radius[..., None] * offsets, low[..., None], high[..., None]
        )
        values = worth(policy(*points))
        centres = points[:, np.arange(3), values.argmax(axis=1)]
        radius = radius * 0.65
    return values.max()
