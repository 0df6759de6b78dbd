"""Questions that take a search over whole solutions: inlet pressure, flushing, and where to feed a row."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from . import Array, G
from .block import Block
from .emitter import Emitter
from .friction import area
from .lateral import Line, Solved
from .limits import measure
from .pipe import Pipe

MAX_PRESSURE_KPA = 10_000.0
_LEAST_HEAD = 1e-6
_NOISE = 1e-7  # m: what the solver leaves at the end of a line that has run out of pressure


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
    return float(brentq(rising, low, high, xtol=1e-12 * high, rtol=1e-10, maxiter=200))


def _inlet_head(surplus: Callable[[float], float], low: float) -> float | None:
    """The inlet head, known to be at least `low`, that leaves no surplus; 0 if the slope alone gives one."""
    head = _root(surplus, max(low, _LEAST_HEAD), max(0.3 * low, 1.0), MAX_PRESSURE_KPA / G)
    return None if head is None else head if head > _LEAST_HEAD else 0.0


class Fed(NamedTuple):
    """A lateral or a block whose inlet head is sought. Its emitters stand from `bottom` to `top` above the inlet."""

    solve: Callable[[float], Sequence[Solved]]
    emitter: Emitter
    bottom: float
    top: float
    highest: Callable[[float], float]

    @classmethod
    def lateral(cls, line: Line, pipe: Pipe) -> "Fed":
        heights = pipe.elevation.min(), pipe.elevation.max()

        def solve(head: float) -> list[Solved]:
            return [replace(line, inlet_head=head).solve(pipe)]

        return cls(solve, line.emitter, *heights, lambda head: measure(solve(head), head).highest)

    @classmethod
    def block(cls, block: Block) -> "Fed":
        heights = [(block.manifold.elevation[each.outlets], each.pipe.elevation) for each in block.bundles]
        bottom, top = min(a.min() + b.min() for a, b in heights), max(a.max() + b.max() for a, b in heights)
        return cls(
            lambda head: block.at_head(head).solve().laterals,
            block.line.emitter,
            bottom,
            top,
            lambda head: block.at_head(head).solve().figures.highest,
        )

    def head_for_lowest(self, lowest: float) -> float | None:
        def surplus(head: float) -> float:
            return float(min(each.flows.head.min() for each in self.solve(head)) - lowest)

        return _inlet_head(surplus, lowest + self.top)

    def head_for_mean_flow(self, flow: float) -> float | None:
        def surplus(head: float) -> float:
            emitted = [each.flows.emitted for each in self.solve(head)]
            return float(sum(each.sum() for each in emitted) / sum(each.size for each in emitted) / flow - 1)

        return _inlet_head(surplus, self.emitter.head(flow) + self.bottom)


class OpenEnd:
    """A lateral that discharges against `end_head`, just after its last emitter.

    That emitter's flow is known, so it is left out of the solve: at zero pressure it would sit on its curve's corner.
    """

    def __init__(self, line: Line, n: int, end_head: float) -> None:
        self.line, self.pipe, self.end_head = line, line.pipe(n), end_head
        self.area = float(area(np.ravel(self.pipe.diameter)[-1]))
        self._upstream = line.pipe(n - 1) if n > 1 else None
        self._last_flow = float(line.emitter.flow(end_head)[0])
        self._guess: Array | None = None

    def carried(self, inlet_head: float, outflow: float) -> Array:
        """The flow in each stretch."""
        last = np.array([outflow + self._last_flow])
        if self._upstream is None:
            return last
        flows = replace(self.line, inlet_head=inlet_head).solve(self._upstream, self._guess, last[0]).flows
        self._guess = np.maximum(flows.head, _LEAST_HEAD)
        return np.append(flows.carried, last)

    def heads(self, inlet_head: float, outflow: float) -> Array:
        """At each bend in the ground, then at each emitter."""
        pipe, ground = self.pipe, self.line.ground
        level = inlet_head - pipe.loss(self.carried(inlet_head, outflow))[0].cumsum()
        bends = np.zeros(0) if ground.survey is None else ground.survey[0]
        bends = bends[(bends > 0) & (bends < pipe.distance[-1])]
        at_bends = np.interp(bends, np.append(0, pipe.distance), np.append(inlet_head, level)) - ground.elevation(bends)
        return np.append(at_bends, level - pipe.elevation)

    def _surplus(self, inlet_head: float, outflow: float) -> float:
        """The least head to spare anywhere: emitters let in air, so no part of the line may be under suction."""
        heads = self.heads(inlet_head, outflow)
        return float(min(heads.min(), heads[-1] - self.end_head))

    def head_for(self, velocity: float) -> float | None:
        flow = velocity * self.area
        least_loss = self.pipe.loss(np.full(len(self.pipe.distance), flow))[0].sum()
        return _inlet_head(lambda head: self._surplus(head, flow), self.end_head + self.pipe.elevation[-1] + least_loss)

    def outflow(self) -> float | None:
        """At the line's own inlet head; 0 if the water does not get to the end, None if over 1,000 m/s."""
        return _root(
            lambda flow: _NOISE - self._surplus(self.line.inlet_head, flow), 0.0, 0.3 * self.area, 1000 * self.area
        )


class Pair(NamedTuple):
    """A row fed `split` spacings from its start. A side with no emitters is left out of `sides`."""

    split: int
    sides: list[Solved]
    imbalance: float  # lowest head towards the row's start, less that towards its end
    lowest: float


def best_pair(line: Line, length: float) -> Pair:
    """The feed at which both sides have the same lowest pressure; of several, the one where that is highest."""

    @cache
    def fed_at(split: int) -> Pair:
        origin = split * line.spacing
        sides, lowest = [], []
        for count, ground in (
            (line.count(origin), line.ground.behind(origin)),
            (line.count(length - origin), line.ground.ahead(origin)),
        ):
            side = replace(line, ground=ground)
            sides += [side.solve(side.pipe(count))] if count else []
            lowest.append(float(sides[-1].flows.head.min()) if count else line.inlet_head)
        return Pair(split, sides, lowest[0] - lowest[1], min(lowest))

    def crossing(a: int, b: int) -> Pair:
        while b - a > 1:
            middle = (a + b) // 2
            a, b = (middle, b) if (fed_at(middle).imbalance > 0) == (fed_at(a).imbalance > 0) else (a, middle)
        return min(fed_at(a), fed_at(b), key=lambda pair: round(abs(pair.imbalance), 7))

    n = int(length / line.spacing + 1e-9)
    scan = np.unique(np.linspace(0, n, 3 if line.ground.survey is None else 33).astype(int)).tolist()
    found = [crossing(a, b) for a, b in zip(scan, scan[1:]) if (fed_at(a).imbalance > 0) != (fed_at(b).imbalance > 0)]
    if not found:
        return fed_at(n if fed_at(0).imbalance > 0 else 0)
    return max(found, key=lambda pair: pair.lowest)
