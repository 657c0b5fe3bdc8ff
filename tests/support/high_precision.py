"""The papers' textbook formulas in 90-digit arithmetic, where their cancellations do no harm."""

from types import SimpleNamespace

import mpmath
from mpmath import mp, mpf

from stockeoq import NonlinearHolding, ProductionLot, RampDemand, ShelfSpace, StepHolding

#: Added to a rate that a formula divides by.
HAIR = mpf("1e-22")


def _step_holding(x, Q):
    b, a = x.stock_elasticity, x.demand_scale
    T = Q ** (1 - b) / (a * (1 - b))

    def area_after(t):
        return max(Q ** (1 - b) - a * (1 - b) * t, 0) ** ((2 - b) / (1 - b)) / (a * (2 - b))

    edges = [0, *x.breakpoints, mp.inf]
    periods = list(zip(x.holding_costs, edges[:-1], edges[1:], strict=True))
    if x.billing == "retroactive":
        bill = min(h for h, s, e in periods if s * (1 - 1e-12) <= T <= e * (1 + 1e-12))
        bill *= area_after(0)
    else:
        bill = sum(h * (area_after(s) - area_after(e)) for h, s, e in periods)
    return (x.order_cost + bill) / T


def _production_lot(x, M, B):
    P, D, k = x.production_rate, x.base_demand, x.stock_effect + x.decay_rate + HAIR
    if x.stock_effect < 0 and abs(M * x.stock_effect / D + 1) < 1e-15:
        M = -D / x.stock_effect
    T1, T2, T3, T4 = B / (P - D), -mp.log(1 - k * M / (P - D)) / k, mp.log(1 + k * M / D) / k, B / D
    held = (x.holding_cost + x.decay_rate * x.decay_cost) * ((P - D) * T2 - D * T3) / k
    return (held + x.backorder_cost * B * (T1 + T4) / 2 + x.order_cost) / (T1 + T2 + T3 + T4)


def _ramp_demand(x, t1):
    k, T, mu = x.stock_effect + x.decay_rate + HAIR, x.cycle_time, x.ramp_time

    def over(f, start, end):
        stops = [start, min(max(mu, start), end), end]
        return mp.quad(lambda t: x.ramp_slope * min(t, mu) * f(t), stops, method="gauss-legendre")

    area = over(lambda t: mp.expm1(k * t) / k, 0, t1)
    base = over(lambda t: 1, 0, T)
    owed = over(lambda t: T - t, t1, T)
    cash = x.price * (base + x.stock_effect * area) - x.unit_cost * (base + k * area)
    return (cash - x.holding_cost * area - x.backorder_cost * owed - x.order_cost) / T


def _shelf(x, M, y, p):
    a = x.base_demand if hasattr(x, "base_demand") else x.demand_scale * p**-x.price_elasticity
    k = x.stock_effect + x.decay_rate + HAIR
    T = mp.log((a + k * M) / (a + k * y)) / k
    keep = x.holding_cost + x.decay_rate * (x.unit_cost + x.disposal_cost)
    gain = (p - x.unit_cost) * x.stock_effect - keep
    return (p - x.unit_cost) * a + (gain * (M - y - a * T) / k - x.order_cost) / T


def _nonlinear_holding(x, Q, S):
    a, b, theta, n = x.demand_scale, x.stock_elasticity, x.decay_rate + HAIR, x.holding_exponent

    def time(I):  # noqa: E741
        return (
            mp.log((a + theta * (Q + S) ** (1 - b)) / (a + theta * I ** (1 - b))) / theta / (1 - b)
        )

    def over_stock(f):
        return mp.quad(f, [S, S + Q], maxdegree=5)

    sold = over_stock(lambda i: a / (a + theta * i ** (1 - b)))
    if x.holding_basis == "time":
        held = over_stock(lambda i: abs(time(i)) ** n)
    else:
        held = over_stock(lambda i: i**n / (a * i**b + theta * i))
    return (x.price * sold - x.unit_cost * Q - x.order_cost - x.holding_cost * held) / time(S)


def objective_and_decisions(model, policy):
    """The objective as a function of the decisions, and the policy's decisions."""
    x = SimpleNamespace(
        **{k: mpf(v) if isinstance(v, float) else v for k, v in vars(model).items()}
    )
    if isinstance(model, StepHolding):
        function, names = _step_holding, ["order_quantity"]
    elif isinstance(model, ProductionLot):
        function, names = _production_lot, ["max_stock", "max_backlog"]
    elif isinstance(model, RampDemand):
        function, names = _ramp_demand, ["stockout_time"]
    elif isinstance(model, NonlinearHolding):
        function, names = _nonlinear_holding, ["order_quantity", "ending_stock"]
    else:
        function, names = _shelf, ["max_stock", "ending_stock", "price"]
    source = {"price": model} if isinstance(model, ShelfSpace) else {}
    decisions = {name: mpf(getattr(source.get(name, policy), name)) for name in names}
    return lambda values: function(x, *values.values()), decisions


def errors(model, policy, free):
    """The relative error of the policy's objective, and the relative distance from each `free`
    decision to where the objective is stationary, by one Newton step."""
    with mpmath.workdps(90):
        objective, decisions = objective_and_decisions(model, policy)
        step = mpf("1e-13")

        def at(*nudges):
            moved = dict(decisions)
            for name, sign in nudges:
                moved[name] += decisions[name] * sign * step
            return objective(moved)

        centre = at()
        reported = policy.profit_rate if hasattr(policy, "profit_rate") else policy.cost_rate
        found = {"objective": float(abs(reported / centre - 1))}
        if free:
            up, down = ({name: at((name, sign)) for name in free} for sign in (1, -1))
            slope = mp.matrix([(up[i] - down[i]) / 2 for i in free])
            curvature = mp.diag([up[i] - 2 * centre + down[i] for i in free])
            for row, i in enumerate(free):
                for column, j in enumerate(free[:row]):
                    both = at((i, 1), (j, 1)) + at((i, -1), (j, -1)) - 2 * centre
                    mixed = (both - curvature[row, row] - curvature[column, column]) / 2
                    curvature[row, column] = curvature[column, row] = mixed
            shifts = mp.lu_solve(curvature, slope) * step
            found |= {name: float(abs(shift)) for name, shift in zip(free, shifts, strict=True)}
        return found


def free_decisions(model, policy):
    """The decisions that sit on no bound."""
    if isinstance(model, StepHolding):
        pinned = model.billing == "retroactive" and policy.cycle_time in model.breakpoints
        free = {"order_quantity": not pinned}
    elif isinstance(model, ProductionLot):
        capped = policy.max_stock * -model.stock_effect > model.base_demand * (1 - 1e-12)
        free = {"max_stock": not capped, "max_backlog": True}
    elif isinstance(model, RampDemand):
        free = {"stockout_time": 1e-100 < policy.stockout_time / model.cycle_time < 1 - 1e-12}
    elif isinstance(model, NonlinearHolding):
        free = {"order_quantity": True, "ending_stock": policy.ending_stock > 0}
    else:
        free = {
            "max_stock": policy.max_stock < model.shelf_capacity,
            "ending_stock": policy.ending_stock > 0,
            "price": hasattr(policy, "price") and model.unit_cost < policy.price < model.max_price,
        }
    return [name for name, loose in free.items() if loose]
