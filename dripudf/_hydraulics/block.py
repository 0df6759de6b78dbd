"""A manifold with its laterals, on one or both sides."""

from dataclasses import dataclass, replace

import numpy as np

from .._errors import DripError
from . import Array
from .friction import Friction
from .lateral import Line, Solved
from .pipe import Pipe
from .solver import Bundle, Network, solve

MAX_BLOCK_EMITTERS = 2_000_000
_BUNDLE_EMITTERS = 12_000  # arrays of this size stay in the processor's cache


@dataclass(frozen=True)
class Block:
    """`sides` tells, for each of the network's bundles, whether it is on the first side (0) or the other (1)."""

    line: Line
    network: Network
    manifold: Pipe
    sides: list[int]

    def solve(self) -> list[Solved]:
        return [Solved(bundle.pipe, flows) for bundle, flows in zip(self.network.bundles, solve(self.network))]

    def feed(self, solved: list[Solved]) -> tuple[Array, Array]:
        """Pressure head at each row's inlet, and the manifold's flow just upstream of it."""
        return self.network.feed([each.flows.carried[:, 0] for each in solved])[:2]


def lay_out(line: Line, lengths: Array, others: Array, diameters: Array, row_spacing: float, slope: float) -> Block:
    """The arrays have a value per row; a length of 0 means no lateral there."""
    other_line = replace(line, ground=line.ground.behind())
    if others.any() and other_line.ground.reach <= 0:
        raise DripError(
            "terrain does not cover the laterals of L_other_m. Add their ground to the survey, at negative distances"
        )
    groups = []
    for side, (own, name, values) in enumerate(((line, "L_m", lengths), (other_line, "L_other_m", others))):
        distinct, where = np.unique(values, return_inverse=True)
        counts = np.array([own.count(length, name) if length else 0 for length in distinct.tolist()])[where]
        groups.append((side, own, counts))
    total = sum(int(counts.sum()) for _, _, counts in groups)
    if total == 0:
        raise DripError("L_m and L_other_m are 0 in every row. Give the laterals a length")
    if total > MAX_BLOCK_EMITTERS:
        raise DripError(
            f"L_m and n_rows make {total:,} emitters. The limit is {MAX_BLOCK_EMITTERS:,}: split the block in parts"
        )
    bundles: list[Bundle] = []
    sides: list[int] = []
    for side, own, counts in groups:
        for n in np.unique(counts[counts > 0]).tolist():
            pipe, rows = own.pipe(n), np.flatnonzero(counts == n)
            size = max(_BUNDLE_EMITTERS // n, 1)
            bundles += [Bundle(pipe, rows[start : start + size]) for start in range(0, len(rows), size)]
        sides += [side] * (len(bundles) - len(sides))
    distance = np.arange(1.0, len(lengths) + 1) * row_spacing
    friction = Friction(line.friction.method)  # a dripline's own Blasius fit does not describe the manifold
    rise = row_spacing * slope
    manifold = Pipe(
        distance, row_spacing, distance * slope, rise, diameters, 0.0, 0.0, line.roughness, line.viscosity, friction
    )
    return Block(line, Network(line.emitter, line.inlet_head, bundles, manifold), manifold, sides)
