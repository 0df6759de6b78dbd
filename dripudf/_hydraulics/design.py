"""Questions that take a search over whole solutions: inlet pressure, flushing, and where to feed a row."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from .._errors import DripError
from . import G
from .friction import area
from .lateral import Line, Solved
from .pipe import Pipe

MAX_PRESSURE_KPA = 10_000.0
_LEAST_HEAD = 1e-6


def _root(rising: Callable[[float], float], low: float, step: float, most: float) -> float | None:
    """Where a rising function crosses zero: `low` if it is past there already, None if not by `most`."""
    from scipy.optimize import brentq

    rising = cache(rising)
    if low >= most:
        return None
    if rising(low) >= 0:
        return low
    while rising(high := min(low + step, most)) < 0:
        if high == most:
            return None
        low, step = high, 3 * step
    return float(brentq(rising, low, high, xtol=1e-12 * high, rtol=1e-11, maxiter=200))


def _inlet_head(line: Line, pipe: Pipe, surplus: Callable[[Solved], float], low: float, end_flow: float = 0.0) -> float:
    """The inlet head, known to be at least `low`, that leaves no surplus; 0 if the slope alone gives one."""

    def rising(head: float) -> float:
        return surplus(replace(line, inlet_head=head).solve(pipe, end_flow=end_flow))

    head = _root(rising, max(low, _LEAST_HEAD), max(0.3 * low, 1.0), MAX_PRESSURE_KPA / G)
    if head is None:
        raise DripError(f"no inlet pressure up to {MAX_PRESSURE_KPA:,.0f} kPa is enough. Shorten L_m, or widen D_mm")
    return head if head > _LEAST_HEAD else 0.0


def head_for_lowest(line: Line, pipe: Pipe, lowest: float) -> float:
    return _inlet_head(line, pipe, lambda solved: solved.flows.head.min() - lowest, lowest + pipe.elevation.max())


def head_for_mean_flow(line: Line, pipe: Pipe, flow: float) -> float:
    low = line.emitter.head(flow) + pipe.elevation.min()
    return _inlet_head(line, pipe, lambda solved: solved.flows.emitted.mean() / flow - 1, low)


def end_area(pipe: Pipe) -> float:
    return float(area(np.ravel(pipe.diameter)[-1]))


def head_to_flush(line: Line, pipe: Pipe, velocity: float, end_head: float) -> float:
    low = end_head + pipe.elevation[-1]
    return _inlet_head(line, pipe, lambda solved: solved.flows.head[0, -1] - end_head, low, velocity * end_area(pipe))


def flush_flow(line: Line, pipe: Pipe, end_head: float) -> float:
    """What leaves the open end against `end_head`; 0 if the water does not get there."""

    def rising(flow: float) -> float:
        return end_head - line.solve(pipe, end_flow=flow).flows.head[0, -1] + (0 if flow else _LEAST_HEAD)

    flow = _root(rising, 0.0, 0.3 * end_area(pipe), 1000 * end_area(pipe))
    if flow is None:
        raise DripError("the open end would pass over 1,000 m/s. Check L_m, first_m and P_in_kPa")
    return flow


class Pair(NamedTuple):
    """A row fed after `split` emitters. A side with no emitters is left out of `sides`."""

    split: int
    sides: list[Solved]
    imbalance: float  # lowest head towards the row's start, less that towards its end
    lowest: float


def best_pair(line: Line, n: int) -> Pair:
    """The feed at which both sides have the same lowest pressure; of several, the one where that is highest."""

    @cache
    def fed_at(split: int) -> Pair:
        origin = split * line.spacing
        sides, lowest = [], []
        for count, ground in ((split, line.ground.behind(origin)), (n - split, line.ground.ahead(origin))):
            side = replace(line, ground=ground)
            sides += [side.solve(side.pipe(count))] if count else []
            lowest.append(float(sides[-1].flows.head.min()) if count else line.inlet_head)
        return Pair(split, sides, lowest[0] - lowest[1], min(lowest))

    def crossing(a: int, b: int) -> Pair:
        while b - a > 1:
            middle = (a + b) // 2
            a, b = (middle, b) if (fed_at(middle).imbalance > 0) == (fed_at(a).imbalance > 0) else (a, middle)
        return min(fed_at(a), fed_at(b), key=lambda pair: round(abs(pair.imbalance), 7))

    scan = np.unique(np.linspace(0, n, 3 if line.ground.survey is None else 33).astype(int)).tolist()
    found = [crossing(a, b) for a, b in zip(scan, scan[1:]) if (fed_at(a).imbalance > 0) != (fed_at(b).imbalance > 0)]
    if not found:
        return fed_at(n if fed_at(0).imbalance > 0 else 0)
    return max(found, key=lambda pair: pair.lowest)
