"""Integrals over time of a cycle, taken along the stock axis on panels that refine themselves.

Stock falls at a speed v(I), so dt = dI / v(I). Nothing is assumed of v but that it is positive.
"""

from collections.abc import Callable

import numpy as np

from ._numerics import Array, Indices

#: Given stock levels: the speed at each, and rows of other rates to integrate over time.
Rates = Callable[[Array], tuple[Array, Array]]

_POINTS = np.linspace(0, 1, 5)[:, None]
_BOOLE = np.array([7, 32, 12, 32, 7]) / 90
_SIMPSON = np.array([1, 0, 4, 0, 1]) / 6


class Mesh:
    """Panels between rising stock levels. For each, `totals` has its duration in row 0 and the
    integral of each rate in the rows after, and `errors` has their likely errors."""

    def __init__(self, edges: Array, rates: Rates) -> None:
        self.edges, self._rates = edges, rates
        self.totals, self.errors = self._integrate(edges[:-1], edges[1:])

    def _integrate(self, low: Array, high: Array) -> tuple[Array, Array]:
        # In log I, the powers of I that demand follows near an empty shelf are smooth.
        width = np.log1p((high - low) / low)
        stock = np.minimum(low * np.exp(_POINTS * width), high)
        speed, rates = self._rates(stock)
        values = np.concatenate([np.ones((1, *stock.shape)), rates]) * (stock / speed * width)
        return _BOOLE @ values, (_BOOLE - _SIMPSON) @ values

    def split(self, panels: Indices) -> bool:
        """Cut each of these panels in eight. False if none is wide enough to cut."""
        panels = np.unique(np.clip(panels, 0, self.edges.size - 2))
        panels = panels[self.edges[panels + 1] > self.edges[panels] * (1 + 1e-12)]
        if not panels.size:
            return False
        low, high = self.edges[panels], self.edges[panels + 1]
        cuts = np.linspace(low, high, 9, axis=1)
        totals, errors = self._integrate(cuts[:, :-1].ravel(), cuts[:, 1:].ravel())
        pieces = np.ones(self.edges.size - 1, dtype=int)
        pieces[panels] = 8
        fresh = np.repeat(pieces == 8, pieces)
        self.edges = np.insert(self.edges, np.repeat(panels + 1, 7), cuts[:, 1:-1].ravel())
        self.totals, self.errors = (
            np.repeat(a, pieces, axis=1) for a in (self.totals, self.errors)
        )
        self.totals[:, fresh], self.errors[:, fresh] = totals, errors
        return True


def spread(low: float, high: float) -> Array:
    """First edges: 2,048 even panels, and geometric ones to follow the stock towards zero."""
    even = np.linspace(low, high, 2049)
    knee = even[32]
    if knee < 2 * low:
        return np.unique(even)
    shallow = max(low, 1e-9 * knee)
    parts = [
        np.geomspace(start, stop, 2 + int(density * np.log(stop / start)))
        for start, stop, density in ((low, shallow, 2), (shallow, knee, 24))
    ]
    return np.unique(np.concatenate([*parts, even[32:]]))


def roughest(errors: Array, scale: float) -> Indices:
    """The panels, 256 at most, whose errors matter to a total of this size."""
    rough = np.flatnonzero(np.abs(errors) > 1e-10 * scale)
    return rough[np.argsort(-np.abs(errors[rough]))[:256]]


def best_stretch(gains: Array) -> tuple[int, int, float]:
    """The start, stop and sum of the run of `gains` whose sum is greatest.

    Neighbours of one sign are merged first, so the ends are placed by sign alone, and exactly.
    """
    starts = np.flatnonzero(np.diff(gains > 0, prepend=gains[0] <= 0))
    stops = [*starts[1:].tolist(), gains.size]
    best, begin, total = (0, 0, 0.0), 0, 0.0
    for start, stop, gain in zip(
        starts.tolist(), stops, np.add.reduceat(gains, starts), strict=True
    ):
        if total <= 0:
            begin, total = start, 0.0
        total += gain
        if total > best[2]:
            best = (begin, stop, total)
    return best
