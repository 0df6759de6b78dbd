"""A lateral's figures by inlet head, as tables that bound them from under and over."""

import math
from dataclasses import replace

import numpy as np

from .._errors import DripError
from . import Array
from .lateral import Line, Trial, solve_together
from .limits import Limits, measure
from .pipe import Pipe
from .uniformity import DRY_SHARE

FLOW, LEAST, MOST, LOWEST, HIGHEST, LOSS, VELOCITY = range(7)  # least and most are emitters' flows
_STAGES = 8  # in which the table is filled, downwards, until the lateral fails
_SLACK = 1e-7  # what the solver's tolerance may move a figure by, as a fraction


class Response:
    """Bounds on a lateral's figures by inlet head, from `floor`, under which it fails, up to the highest head."""

    def __init__(self, line: Line, pipe: Pipe, top: float, limits: Limits, nodes: int) -> None:
        self.count = len(pipe.distance)
        bottom = max(float(pipe.elevation.max()) + max(limits.lowest, 0), 0) + 1e-6
        heads = bottom + max(top - bottom, 1e-3) * (1 - np.linspace(0, 1, nodes) ** 2)  # closest near the top
        rows: list[tuple[float, ...]] = []
        while len(rows) < nodes and (not rows or self._may_pass(rows[-1], limits)):
            chunk = heads[len(rows) : len(rows) + nodes // _STAGES].tolist()
            for solved in solve_together([Trial(replace(line, inlet_head=h), pipe, None) for h in chunk]):
                if isinstance(solved, DripError):
                    raise solved
                figures, emitted = measure([solved], -math.inf), solved.flows.emitted
                flows = emitted.sum(), emitted.min(), emitted.max()
                rows.append((*flows, figures.lowest, figures.highest, figures.loss, figures.velocity))
        self.heads, table = heads[: len(rows)][::-1].copy(), np.array(rows[::-1]).T
        self.floor = float(self.heads[0])
        error = _interpolation_error(self.heads, table)
        self._under, self._over = table - error, table + error
        self._rising = line.emitter.x >= 0
        self._peaks = self.heads[self._over.argmax(axis=1)]
        self._uptake = np.maximum(np.gradient(table[FLOW], self.heads), 0)

    def uptake(self, head: Array) -> Array:
        """Roughly, the flow that one more metre of head would add."""
        return np.asarray(np.interp(head, self.heads, self._uptake, left=0))

    @staticmethod
    def _may_pass(row: tuple[float, ...], limits: Limits) -> bool:
        return row[LOWEST] > max(limits.lowest, 0) and row[LEAST] >= DRY_SHARE * row[MOST]

    def least(self, figure: int, low: Array, high: Array) -> Array:
        """Each figure rises with the head, or with x < 0 rises to a peak and falls."""
        at_low: Array = np.interp(low, self.heads, self._under[figure])
        return at_low if self._rising else np.minimum(at_low, np.interp(high, self.heads, self._under[figure]))

    def most(self, figure: int, low: Array, high: Array) -> Array:
        place = high if self._rising else np.clip(self._peaks[figure], low, high)
        return np.asarray(np.interp(place, self.heads, self._over[figure]))


def _interpolation_error(heads: Array, table: Array) -> Array:
    """At each node, enough for a curve or a corner in the interval on either side of it."""
    width = np.diff(heads)
    bend = np.pad(np.abs(np.diff(np.diff(table) / width)), ((0, 0), (1, 1)), "edge")
    error = np.pad((bend[:, :-1] + bend[:, 1:]) * width / 4, ((0, 0), (1, 1)), "edge")
    return np.asarray(np.maximum(error[:, :-1], error[:, 1:]) + _SLACK * np.abs(table))
