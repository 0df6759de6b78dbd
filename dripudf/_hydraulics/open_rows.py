"""Flushing a block a few adjacent rows at a time, while the other rows irrigate.

The worst place for the open rows is the one where the slowest end is slowest. It is usually the far end, but not
always, even when the rows are alike and level. So every place is compared, on tables of each lateral's flows by inlet
head. The figures always come from a full solve of the place that was chosen.
"""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from . import Array
from .block import Block, in_bundles, kinds_of_lateral
from .flushing import Flushed, end_area, flush, flush_to_velocity, open_to_air
from .network import Bundle, Network
from .pipe import sum_from_end
from .response import manifold_step

MAX_ROWS = 1000  # comparing every place takes time as the square of the rows
_TABLE_HEADS = 10, 40  # the fewest, for a lateral that is unlike any other, and the most
_NEWTON_STEPS = 40


class _Table(NamedTuple):
    """One kind of lateral at rising inlet heads: its inflow when closed and when open, and its end's velocity."""

    rows: Array
    heads: Array
    closed: Array
    opened: Array
    velocity: Array


def _inflows(tables: list[_Table], is_open: Array, heads: Array) -> Array:
    """Into each row, for each place, at those heads of the take-offs."""
    flows = np.zeros(heads.shape)
    for rows, nodes, closed, opened, _ in tables:
        at = heads[:, rows]
        flows[:, rows] += np.where(is_open[:, rows], np.interp(at, nodes, opened), np.interp(at, nodes, closed))
    return flows


class OpenRows:
    def __init__(self, block: Block, end_head: float) -> None:
        self._block, self._end_head, self._n_rows = block, end_head, block.lengths.shape[1]
        self._closed = block.network.kinds()
        self._open = [open_to_air(kind) for kind in kinds_of_lateral(block.line, block.lengths, at_survey_points=True)]
        self._tables, self._flush = cache(self._tabulate), cache(self._solve)

    def _solve(self, first: int, count: int, inlet_head: float) -> Flushed:
        def among(kind: Bundle, opened: bool) -> Bundle:
            return kind._replace(rows=kind.rows[((kind.rows >= first) & (kind.rows < first + count)) == opened])

        kinds = [among(kind, False) for kind in self._closed] + [among(kind, True) for kind in self._open]
        network = self._block.network
        return flush(replace(network, inlet_head=inlet_head, bundles=in_bundles(kinds), end_head=self._end_head))

    def worst(self, count: int, inlet_head: float) -> Flushed:
        """The block with that many rows open, in the worst place."""
        return self._flush(self._worst_place(count, inlet_head), count, inlet_head)

    def most_flow(self, count: int, inlet_head: float) -> float:
        """The block's inflow with that many rows open where they draw most, which is usually beside the inlet."""
        if count == self._n_rows:
            return self._flush(0, count, inlet_head).inflow
        tables, is_open = self._tables(inlet_head), self._places(count)
        flows = _inflows(tables, is_open, self._heads(tables, is_open, inlet_head)).sum(axis=1)
        return self._flush(int(flows.argmax()), count, inlet_head).inflow

    def to_velocity(self, count: int, velocity: float) -> tuple[float, Flushed] | None:
        """The inlet head at which that many rows reach that velocity in any place, as `flush_to_velocity` gives it."""
        line, searched = self._block.line, set()
        head, found = line.inlet_head, None
        while (first := self._worst_place(count, head)) not in searched:
            searched.add(first)
            solved = self._flush(first, count, head)
            if found and solved.reaches(velocity):
                break
            if (found := flush_to_velocity(line, solved, velocity)) is None:
                break
            head = found[1].network.inlet_head
        return found

    def most_at_once(self, velocity: float, tried: int) -> int:
        """The most rows that reach that velocity in any place, by bisection from a count that is solved already."""
        passes, fails, count = 0, self._n_rows + 1, tried
        while fails - passes > 1:
            if self.worst(count, self._block.line.inlet_head).reaches(velocity):
                passes = count
            else:
                fails = count
            count = self._n_rows if fails > self._n_rows else (passes + fails) // 2
        return passes

    def _places(self, count: int) -> Array:
        """Whether each row is open, with a line for each place."""
        offset = np.arange(self._n_rows) - np.arange(self._n_rows - count + 1)[:, None]
        return np.asarray((offset >= 0) & (offset < count))

    def _worst_place(self, count: int, inlet_head: float) -> int:
        """The first of the open rows, from 0. Of places that are equally bad, it is the furthest."""
        last = self._n_rows - count
        if last == 0:
            return last
        tables, is_open = self._tables(inlet_head), self._places(count)
        heads, slowest = self._heads(tables, is_open, inlet_head), np.full(last + 1, np.inf)
        for table in tables:
            velocity = np.interp(heads[:, table.rows], table.heads, table.velocity)
            slowest = np.minimum(slowest, velocity.min(axis=1, where=is_open[:, table.rows], initial=np.inf))
        return last - int(slowest[::-1].argmin())

    def _tabulate(self, inlet_head: float) -> list[_Table]:
        """A take-off has most head when nothing flows, and least when every row is open."""
        line, all_open = self._block.line, self._flush(0, self._n_rows, inlet_head)
        static, tables = all_open.network.static_heads(), []
        for closed, opened in zip(self._closed, self._open):
            count = min(max(_TABLE_HEADS[0] * len(closed.rows), _TABLE_HEADS[0]), _TABLE_HEADS[1])
            low = max(all_open.manifold.head[closed.rows].min(), closed.pipe.elevation.min())
            heads = low + max(static[closed.rows].max() - low, 1e-3) * np.linspace(0, 1, count) ** 2
            bundles = [each._replace(rows=np.arange(count)) for each in (closed, opened)]
            solved = flush(Network(line.emitter, heads, bundles, end_head=self._end_head))
            irrigating, flushing = (each.carried[:, 0] * self._block.laterals_per_row for each in solved.flows)
            tables.append(_Table(closed.rows, heads, irrigating, flushing, solved.end_flows(1) / end_area(opened.pipe)))
        return tables

    def _heads(self, tables: list[_Table], is_open: Array, inlet_head: float) -> Array:
        """The head at each take-off for each place, by Newton's method on the manifold alone."""
        manifold = self._block.manifold
        static = inlet_head - manifold.elevation
        heads = np.tile(self._flush(0, self._n_rows, inlet_head).manifold.head, (len(is_open), 1))
        nudge = 1e-6 * np.abs(static).max()
        for step in range(_NEWTON_STEPS):
            flows = _inflows(tables, is_open, heads)
            loss, conductance = manifold.head_loss(sum_from_end(flows))
            residual = static - loss.cumsum(axis=1) - heads
            if np.abs(residual).max() < nudge:
                break
            response = np.maximum(_inflows(tables, is_open, heads + nudge) - flows, 0) / nudge
            change = manifold_step(conductance, response, residual)
            heads += change if step < _NEWTON_STEPS // 4 else change / 2  # half steps stop a cycle around a corner
        return heads
