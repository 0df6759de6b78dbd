"""The cheapest manifold with which a block keeps the limits.

A wider pipe is not always better: downhill, a narrow one uses up pressure that would be too high. So no design is
skipped without proof. The method is branch and bound. A *box* is a set of designs: a choice of sizes, and for each
change of size a range of rows at which it may happen. Each lateral's response to its inlet head is tabulated once. From
the tables, bounds on the heads in a box show when none of its designs can pass, and that box is dropped. The other
boxes are halved, the cheapest first. A design is accepted only after a full solve.
"""

import math
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from . import Array
from .block import Block, SolvedBlock
from .friction import area
from .limits import Limits
from .pipe import sum_from_end
from .response import (
    HEAD_LOSS,
    HIGHEST_HEAD,
    INFLOW,
    LEAST_FLOW,
    LOWEST_HEAD,
    MOST_FLOW,
    TOTAL_FLOW,
    VELOCITY,
    Response,
    manifold_step,
)
from .uniformity import DRY_SHARE

MAX_CHOICES = 20_000  # of sizes from the list
_MAX_WORK = 12_000_000  # boxes times rows
_BOXES_AT_ONCE = 12_000  # likewise
_NEWTON_STEPS = 8


class TooManyDesigns(Exception):
    pass


class _Boxes(NamedTuple):
    """A row per box. Size j ends after `first[j]` to `last[j]` rows; the heads at the rows are from `low` to `high`.

    `narrowest` and `widest` are about the heads with those two designs.
    """

    sizes: Array
    first: Array
    last: Array
    low: Array
    high: Array
    narrowest: Array
    widest: Array

    def take(self, which: Array) -> "_Boxes":
        return _Boxes(*(part[which] for part in self))

    def join(self, other: "_Boxes") -> "_Boxes":
        return _Boxes(*map(np.concatenate, zip(self, other)))

    def by_row(self, ends: Array) -> Array:
        """The size in each row, if the sizes end there."""
        index = (np.arange(self.low.shape[1])[:, None] >= ends[:, None, :]).sum(axis=2)
        return np.take_along_axis(self.sizes, index, axis=1)

    def least_cost(self, prices: Array) -> Array:
        price = prices[self.sizes]
        saving = price[:, :-1] - price[:, 1:]
        ends = np.where(saving > 0, self.first, self.last)
        return np.asarray((saving * ends).sum(axis=1) + price[:, -1] * self.low.shape[1])

    def halves(self) -> "_Boxes":
        boxes, widest = np.arange(len(self.sizes)), (self.last - self.first).argmax(axis=1)
        middle = (self.first[boxes, widest] + self.last[boxes, widest]) // 2
        first, last = self.first.copy(), self.last.copy()
        first[boxes, widest], last[boxes, widest] = middle + 1, middle
        first, last = np.maximum.accumulate(first, axis=1), np.minimum.accumulate(last[:, ::-1], axis=1)[:, ::-1]
        return self._replace(last=last).join(self._replace(first=first))


class _Bounds:
    """Bounds on what any design in a box can give, from the tables of the laterals."""

    def __init__(self, block: Block, diameters: Array, limits: Limits) -> None:
        self.manifold, self.diameters, self.limits = block.manifold, diameters, limits
        self.static = block.line.inlet_head - block.manifold.elevation
        self.rising = block.line.emitter.x >= 0
        self.laterals_per_row, kinds = block.laterals_per_row, block.network.kinds()
        laterals_per_kind = sum(len(kind.rows) for kind in kinds) / len(kinds)
        nodes = int(min(max(4 * laterals_per_kind, 48), 320))  # about as much work as four solves of the block
        self.laterals = [
            (Response(block.line, kind.pipe, self.static[kind.rows].max(), limits, nodes), kind.rows) for kind in kinds
        ]
        self.floor = np.full(len(self.static), -np.inf)
        for response, rows in self.laterals:
            self.floor[rows] = np.maximum(self.floor[rows], response.floor)

    def _carried(self, low: Array, high: Array, most: bool) -> Array:
        """The least, or the most, that each stretch carries with the rows' heads in that range."""
        drawn = np.zeros(low.shape)
        for response, rows in self.laterals:
            drawn[:, rows] += (response.most if most else response.least)(INFLOW, low[:, rows], high[:, rows])
        return sum_from_end(np.maximum(drawn, 0) * self.laterals_per_row)

    def _lost(self, diameters: Array, carried: Array) -> Array:
        return np.asarray(replace(self.manifold, diameter=diameters).head_loss(carried)[0].cumsum(axis=1))

    def _design_heads(self, diameters: Array, heads: Array) -> tuple[Array, Array]:
        """Newton steps towards the heads of those designs, and how far off they may still be: twice the residual."""
        heads, unsettled, scale = heads.copy(), np.arange(len(heads)), self.static.max()
        residuals = np.empty(heads.shape)
        for step in range(_NEWTON_STEPS + 1):
            now = heads[unsettled]
            pipe = replace(self.manifold, diameter=diameters[unsettled])
            loss, conductance = pipe.head_loss(self._carried(now, now, False))
            residual = residuals[unsettled] = self.static - loss.cumsum(axis=1) - now
            going = np.abs(residual).max(axis=1) > 1e-5 * scale
            if step == _NEWTON_STEPS or not going.any():
                break
            unsettled, now, conductance = unsettled[going], now[going], conductance[going]
            inflow_slope = np.zeros(now.shape)
            for response, rows in self.laterals:
                inflow_slope[:, rows] += response.inflow_slope(now[:, rows])
            change = manifold_step(conductance, inflow_slope * self.laterals_per_row, residual[going])
            # A head falls by at most 70 % in a step, because the tables are steep near zero pressure.
            heads[unsettled] = now + np.maximum(change, -0.7 * np.maximum(np.abs(now), 0.02 * scale))
        other = self.static - self._lost(diameters, self._carried(heads, heads, True)) - heads
        return heads, 2 * np.maximum(np.abs(residuals), np.abs(other)).max(axis=1, keepdims=True)

    def promising(self, boxes: _Boxes) -> _Boxes:
        """Those boxes that may hold a design that passes, with closer bounds on their heads."""
        narrow, wide = (self.diameters[boxes.by_row(ends)] for ends in (boxes.first, boxes.last))
        low, high = boxes.low.copy(), boxes.high.copy()
        least, most = self._carried(low, high, False), self._carried(low, high, True)
        if self.rising:  # then a wider stretch raises the flow in every stretch, and the head at the end
            narrowest, under = self._design_heads(narrow, boxes.narrowest)
            widest, over = self._design_heads(wide, boxes.widest)
            boxes = boxes._replace(narrowest=narrowest, widest=widest)
            least = np.maximum(least, self._carried(narrowest - under, narrowest - under, False))
            most = np.minimum(most, self._carried(widest + over, widest + over, True))
            low[:, -1:], high[:, -1:] = (
                np.maximum(low, narrowest - under)[:, -1:],
                np.minimum(high, widest + over)[:, -1:],
            )
        fastest = self.limits.manifold_velocity  # a design that passes loses no more than at this velocity
        least_lost, most_lost = self._lost(wide, least), self._lost(narrow, np.minimum(most, fastest * area(narrow)))
        # A size cannot end while the next one is too narrow for the least flow.
        too_narrow = least[:, None, :] > fastest * area(self.diameters[boxes.sizes[:, 1:]])[:, :, None]
        boxes = boxes._replace(first=np.maximum(boxes.first, too_narrow.sum(axis=2)))
        rise = self.static - self.static[-1]  # each head is bounded from the inlet, and from the end
        boxes = boxes._replace(
            low=np.maximum.reduce([low, self.static - most_lost, low[:, -1:] + rise + least_lost[:, -1:] - least_lost]),
            high=np.minimum.reduce(
                [high, self.static - least_lost, high[:, -1:] + rise + most_lost[:, -1:] - most_lost]
            ),
        )
        possible = (boxes.low <= boxes.high + 1e-9).all(axis=1) & (least <= fastest * area(wide)).all(axis=1)
        possible &= ((boxes.low <= self.limits.highest_head) | (least == 0)).all(axis=1)
        return boxes.take(possible & self._laterals_may_pass(boxes))

    def _laterals_may_pass(self, boxes: _Boxes) -> Array:
        limits, possible = self.limits, np.ones(len(boxes.sizes), dtype=bool)
        weakest, strongest, count = np.full(len(possible), np.inf), np.zeros(len(possible)), 0
        for response, rows in self.laterals:
            heads = boxes.low[:, rows], boxes.high[:, rows]
            weakest = np.minimum(weakest, response.most(LEAST_FLOW, *heads).min(axis=1))
            strongest = np.maximum(strongest, response.least(MOST_FLOW, *heads).max(axis=1))
            count += response.n_emitters * len(rows)
            possible &= response.most(LOWEST_HEAD, *heads).min(axis=1) >= limits.lowest_head
            for figure, limit in (
                (HIGHEST_HEAD, limits.highest_head),
                (HEAD_LOSS, limits.head_loss),
                (VELOCITY, limits.velocity),
            ):
                if limit < math.inf:
                    possible &= response.least(figure, *heads).max(axis=1) <= limit
        possible &= weakest >= max(1 - limits.flow_variation, DRY_SHARE) * strongest
        if limits.EU > 0:  # no lateral gives less than as many of the weakest emitter
            total = sum(
                np.maximum(
                    each.least(TOTAL_FLOW, boxes.low[:, rows], boxes.high[:, rows]), each.n_emitters * weakest[:, None]
                ).sum(axis=1)
                for each, rows in self.laterals
            )
            possible &= limits.manufacturing_EU * weakest * count >= limits.EU * total
        return possible


def cheapest(
    block: Block, diameters: Array, prices: Array, most_sizes: int, limits: Limits
) -> tuple[Array, SolvedBlock] | None:
    """The place in `diameters`, which must fall, of each row's pipe, and the solution; None if no manifold will do."""
    rows = len(block.manifold.distance)
    used = min(most_sizes, len(diameters), rows)
    if math.comb(len(diameters), used) > min(MAX_CHOICES, _MAX_WORK // 10 // rows):
        raise TooManyDesigns
    bounds = _Bounds(block, diameters, limits)
    sizes = np.array(list(combinations(range(len(diameters)), used)))
    ends = np.zeros((len(sizes), used - 1), dtype=int)
    heads = (np.tile(each, (len(sizes), 1)) for each in (bounds.floor, *[bounds.static] * 3))
    boxes = bounds.promising(_Boxes(sizes, ends, ends + rows, *heads))
    failed: set[bytes] = set()
    work = 0
    while len(boxes.sizes):
        order = np.argsort(boxes.least_cost(prices), kind="stable")
        open_ended = (boxes.last - boxes.first).sum(axis=1)[order] > 0
        if open_ended[0]:
            chosen = order[open_ended][: max(_BOXES_AT_ONCE // rows // 2, 1)]
            boxes = boxes.take(np.setdiff1d(order, chosen)).join(bounds.promising(boxes.take(chosen).halves()))
            work += 2 * len(chosen) * rows + boxes.low.size // 100
        else:
            best, boxes = boxes.take(order[:1]), boxes.take(order[1:])
            design = best.by_row(best.first)[0]
            if design.tobytes() not in failed and len(bounds.promising(best).sizes):
                solved = block.with_diameters(diameters[design]).solve()
                if not limits.breaches(solved.figures):
                    return design, solved
                work += sum(each.flows.head.size for each in solved.laterals)
            failed.add(design.tobytes())
            work += _BOXES_AT_ONCE // 4
        if work > _MAX_WORK:
            raise TooManyDesigns
    return None
