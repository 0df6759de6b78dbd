"""A manifold with its laterals, on one or both sides."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from . import Array
from .friction import area
from .lateral import Line, Solved
from .limits import Figures, measure
from .pipe import Pipe
from .solver import Bundle, Network, solve

MAX_BLOCK_EMITTERS = 2_000_000
_BUNDLE_EMITTERS = 12_000  # arrays of this size stay in the processor's cache


class SolvedBlock(NamedTuple):
    """`heads` are at each row's inlet; `carried` and `velocity` are the manifold's, just upstream of it."""

    laterals: list[Solved]
    heads: Array
    carried: Array
    velocity: Array
    figures: Figures


@dataclass(frozen=True)
class Block:
    """`sides` tells, for each bundle, whether it is on the first side (0) or the other (1)."""

    line: Line
    bundles: list[Bundle]
    sides: list[int]
    manifold: Pipe
    lengths: Array  # by side and row

    @property
    def network(self) -> Network:
        return Network(self.line.emitter, self.line.inlet_head, self.bundles, self.manifold)

    def area(self) -> float:
        lengths, rows = np.unique(self.lengths, return_counts=True)
        return float(np.dot([self.line.row_length(each) for each in lengths.tolist()], rows) * self.manifold.length)

    def at_head(self, inlet_head: float) -> "Block":
        return replace(self, line=replace(self.line, inlet_head=inlet_head))

    def with_diameters(self, diameters: Array) -> "Block":
        return replace(self, manifold=replace(self.manifold, diameter=diameters))

    def solve(self) -> SolvedBlock:
        network = self.network
        laterals = [Solved(bundle.pipe, flows) for bundle, flows in zip(self.bundles, solve(network))]
        heads, carried, _ = network.feed([each.flows.carried[:, 0] for each in laterals])
        velocity = carried / area(self.manifold.diameter)
        highest = max(self.line.inlet_head, float(heads.max(where=carried > 0, initial=0)))
        return SolvedBlock(laterals, heads, carried, velocity, measure(laterals, highest, float(velocity.max())))


def manifold_of(
    line: Line, diameters: Array, row_spacing: float, slope: float, K: float, equivalent_length: float
) -> Pipe:
    """A stretch per row. K and the equivalent length are those of one take-off."""
    distance = np.arange(1.0, len(diameters) + 1) * row_spacing
    return Pipe(
        distance=distance,
        length=row_spacing,
        elevation=distance * slope,
        rise=row_spacing * slope,
        diameter=diameters,
        K=K,
        K_per_Re=0.0,
        equivalent_length=equivalent_length,
        roughness=line.roughness,
        viscosity=line.viscosity,
        friction=line.friction.of_plain_pipe(),
    )


def lay_out(line: Line, counts: Array, other_counts: Array, manifold: Pipe, lengths: Array) -> Block:
    """The counts are of emitters, by row; 0 means no lateral there."""
    bundles: list[Bundle] = []
    sides: list[int] = []
    for side, (own, by_row) in enumerate(((line, counts), (line.reversed(), other_counts))):
        for n in np.unique(by_row[by_row > 0]).tolist():
            pipe, rows = own.pipe(n), np.flatnonzero(by_row == n)
            size = max(_BUNDLE_EMITTERS // n, 1)
            bundles += [Bundle(pipe, rows[start : start + size]) for start in range(0, len(rows), size)]
        sides += [side] * (len(bundles) - len(sides))
    return Block(line, bundles, sides, manifold, lengths)
