"""A lateral's figures by inlet head, as tables that bound them from below and from above."""

import numpy as np

from . import Array
from .lateral import Line, Solved
from .limits import Limits
from .pipe import Pipe
from .tridiagonal import equivalent_inflows, head_changes
from .uniformity import DRY_SHARE

# The figures. The three on emitters' flows are relative to each emitter's own kind.
INFLOW, LEAST_FLOW, MOST_FLOW, TOTAL_FLOW, LOWEST_HEAD, HIGHEST_HEAD, HEAD_LOSS, VELOCITY = range(8)
_STAGES = 8  # the table is filled in this many parts, from the highest head down, until the lateral fails
_EMITTERS_AT_ONCE = 12_000  # arrays of this size stay in the processor's cache
_SOLVER_ERROR = 1e-7  # the most that the solver's tolerance may move a figure, as a fraction


class Response:
    """It covers inlet heads from `floor`, under which the lateral fails, up to `top`."""

    def __init__(self, line: Line, pipe: Pipe, top: float, limits: Limits, nodes: int) -> None:
        elevation = pipe.elevation[pipe.emitters]
        self.n_emitters = len(elevation)
        bottom = max(float(elevation.max()) + max(limits.lowest_head, 0), 0) + 1e-6
        heads = bottom + max(top - bottom, 1e-3) * (1 - np.linspace(0, 1, nodes) ** 2)  # closest near the top
        stage, parts = max(min(nodes // _STAGES, _EMITTERS_AT_ONCE // self.n_emitters), 1), []
        for start in range(0, nodes, stage):
            parts.append(_figures(line.solve_at_heads(pipe, heads[start : start + stage])))
            if start + stage > 2 and not _may_pass(parts[-1][:, -1], limits):  # a bound needs three nodes
                break
        table = np.hstack(parts)[:, ::-1]
        self.heads = heads[: table.shape[1]][::-1].copy()
        self.floor = float(self.heads[0])
        error = _interpolation_error(self.heads, table)
        self._under, self._over = table - error, table + error
        self._rising = line.emitter.x >= 0
        self._peaks = self.heads[self._over.argmax(axis=1)]
        self._inflow_slope = np.maximum(np.gradient(table[INFLOW], self.heads), 0)

    def inflow_slope(self, head: Array) -> Array:
        """Roughly, the flow that one more metre of head would add."""
        return np.asarray(np.interp(head, self.heads, self._inflow_slope, left=0))

    def least(self, figure: int, low: Array, high: Array) -> Array:
        """At any head from `low` to `high`. A figure rises with the head, or with x < 0 rises and then falls."""
        at_low: Array = np.interp(low, self.heads, self._under[figure])
        return at_low if self._rising else np.minimum(at_low, np.interp(high, self.heads, self._under[figure]))

    def most(self, figure: int, low: Array, high: Array) -> Array:
        place = high if self._rising else np.clip(self._peaks[figure], low, high)
        return np.asarray(np.interp(place, self.heads, self._over[figure]))


def _figures(solved: Solved) -> Array:
    flows, relative = solved.flows, solved.relative_flows()
    of_emitters = relative.min(axis=1), relative.max(axis=1), relative.sum(axis=1), solved.emitter_heads().min(axis=1)
    of_pipe = flows.head.max(axis=1), flows.loss.sum(axis=1), solved.velocity().max(axis=1)
    return np.array([flows.carried[:, 0], *of_emitters, *of_pipe])


def _may_pass(figures: Array, limits: Limits) -> bool:
    wet = figures[LEAST_FLOW] >= DRY_SHARE * figures[MOST_FLOW]
    return bool(wet and figures[LOWEST_HEAD] > max(limits.lowest_head, 0))


def _interpolation_error(heads: Array, table: Array) -> Array:
    """At each node, enough to cover a curve or a corner in the interval on either side of it."""
    width = np.diff(heads)
    bend = np.pad(np.abs(np.diff(np.diff(table) / width)), ((0, 0), (1, 1)), "edge")
    error = np.pad((bend[:, :-1] + bend[:, 1:]) * width / 4, ((0, 0), (1, 1)), "edge")
    return np.asarray(np.maximum(error[:, :-1], error[:, 1:]) + _SOLVER_ERROR * np.abs(table))


def manifold_step(conductance: Array, inflow_slope: Array, residual: Array) -> Array:
    """A Newton step for manifolds whose laterals are tables. `residual` is the head to spare at each take-off."""
    by_stretch = np.diff(residual, prepend=0)
    return head_changes(conductance, inflow_slope, equivalent_inflows(conductance, by_stretch)[None])[0]
