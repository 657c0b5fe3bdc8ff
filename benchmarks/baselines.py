"""What a competent user would write for one item: plain floats and a SciPy solver.

Each function takes a model's parameters and returns the best profit or cost. None of them guards
against a second local optimum or a vanishing rate, so they are given ordinary problems only.
"""

from math import exp, expm1, log, log1p, sqrt

from scipy.integrate import quad
from scipy.optimize import brentq, minimize

RATES, BREAKPOINTS = (5.0, 6.0, 7.0), (0.2, 0.4)


def shelf_space(
    a: float, e: float, theta: float, p: float, c: float, K: float, h: float, B: float
) -> float:
    k, gain = theta + e, (p - c) * e - h - theta * c

    def on_full_shelf(y: float) -> float:
        return k * (y - B) + (a + k * y) * log((a + k * B) / (a + k * y)) + K * k * k / gain

    def on_empty_shelf(M: float) -> float:
        return (a + k * M) * log1p(k * M / a) - k * M + K * k * k / gain

    top, y = B, 0.0
    if gain > 0 and on_full_shelf(0) < 0:
        y = brentq(on_full_shelf, 0, B)
    elif gain < 0 and on_empty_shelf(B) > 0:
        top = brentq(on_empty_shelf, 0, B)
    return _shelf_profit(a, k, gain, p - c, K, top, y)


def _shelf_profit(
    a: float, k: float, gain: float, margin: float, K: float, top: float, y: float
) -> float:
    T = log((a + k * top) / (a + k * y)) / k
    return margin * a + (gain * (top - y - a * T) / k - K) / T


def ramp_demand(
    D0: float, mu: float, T: float, e: float, theta: float, p: float, c: float, h: float, b: float
) -> float:
    k, gain = theta + e, (p - c) * e - h - theta * c
    t = T if gain >= 0 else brentq(lambda t: gain * expm1(k * t) / k + b * (T - t), 0, T)
    u, w = min(t, mu), T - t
    rise = min(mu - u, w)
    area = u * ((expm1(k * t) - k * t) / k**2 - (expm1(k * u) - k * u) / (k**3 * u) + u / (2 * k))
    owed = (u * w * w + rise * (w * w - w * rise + rise * rise / 3)) / 2
    demand = min(T, mu) * (T - min(T, mu) / 2)
    return D0 * ((p - c) * demand + gain * area - b * owed) / T


def retroactive(a: float, b: float, K: float) -> float:
    costs = []
    for h, start, end in zip(RATES, (0, *BREAKPOINTS), (*BREAKPOINTS, 1e3), strict=True):

        def slope(T: float, h: float = h) -> float:
            return h * T * (a * (1 - b) * T) ** (1 / (1 - b)) / (2 - b) - K

        T = start if slope(start) > 0 else end if slope(end) < 0 else brentq(slope, start, end)
        costs.append(K / T + h * (a * (1 - b) * T) ** (1 / (1 - b)) * (1 - b) / (2 - b))
    return min(costs)


_JUMPS = [(h - last, t) for h, last, t in zip(RATES, (0, *RATES), (0, *BREAKPOINTS), strict=False)]


def incremental(a: float, b: float, K: float) -> float:
    n, speed = 1 / (1 - b), a * (1 - b)

    def slope(T: float) -> float:
        total = -K
        for jump, t in _JUMPS:
            if t < T:
                total += jump * (speed * (T - t)) ** n * (T - (T - t) / (n + 1))
        return total

    low, high = ((K * speed * (2 - b) / h) ** (1 / (n + 1)) / speed for h in (RATES[-1], RATES[0]))
    T = brentq(slope, 0.99 * low, 1.01 * high)
    held = sum(jump * (speed * (T - t)) ** n * (T - t) for jump, t in _JUMPS if t < T)
    return (K + held / (n + 1)) / T


def production_lot(
    P: float, D: float, e: float, theta: float, K: float, h: float, b: float, c: float
) -> float:
    k = theta + e

    def cost(x: list[float]) -> float:
        T1, T2 = x
        T3, T4 = log1p(-(P - D) * expm1(-k * T2) / D) / k, T1 * (P - D) / D
        held = (h + theta * c) * ((P - D) * T2 - D * T3) / k
        return (K + held + b * D * T4 * (T1 + T4) / 2) / (T1 + T2 + T3 + T4)

    start = sqrt(2 * K * D / h) / P
    return minimize(cost, [start, start], bounds=[(1e-6, None)] * 2).fun


def shelf_space_pricing(
    x: float, r: float, e: float, theta: float, c: float, K: float, h: float, B: float, cap: float
) -> float:
    def loss(v: list[float]) -> float:
        p, top, y = v[0], v[1] * B, v[2] * v[1] * B
        gain = (p - c) * e - h - theta * c
        return -_shelf_profit(x * p**-r, theta + e, gain, p - c, K, top, y)

    start = [min(c * r / (r - 1), cap), 0.5, 0.0]
    return -minimize(loss, start, bounds=[(c, cap), (1e-3, 1), (0, 0.999)]).fun


def _nonlinear(
    by_time: bool,
    a: float,
    b: float,
    theta: float,
    p: float,
    c: float,
    K: float,
    h: float,
    n: float,
) -> float:
    def loss(v: list[float]) -> float:
        Q, S = exp(v[0]), exp(v[1])
        first = a + theta * (Q + S) ** (1 - b)

        def time(stock: float) -> float:
            return log(first / (a + theta * stock ** (1 - b))) / (theta * (1 - b))

        def earned(stock: float) -> float:
            outflow = a * stock**b + theta * stock
            held = time(stock) ** n if by_time else stock**n / outflow
            return p * a * stock**b / outflow - h * held

        return (K + c * Q - quad(earned, S, Q + S)[0]) / time(S)

    start = log(2 * K * a / h) / 2
    return -minimize(loss, [start, start], bounds=[(-9, 12)] * 2).fun


def stock_basis(*parameters: float) -> float:
    return _nonlinear(False, *parameters)


def time_basis(*parameters: float) -> float:
    return _nonlinear(True, *parameters)
