"""A manifold with its laterals, on one or both sides."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from . import Array
from .friction import area
from .lateral import Line, Solved
from .limits import Figures, measure
from .network import Bundle, Network
from .pipe import Pipe
from .solver import solve

MAX_BLOCK_EMITTERS = 2_000_000
_BUNDLE_EMITTERS = 12_000  # arrays of this size stay in the processor's cache


class SolvedBlock(NamedTuple):
    """`heads` are at each row's take-off; `carried` and `velocity` are the manifold's, just upstream of it."""

    laterals: list[Solved]
    heads: Array
    carried: Array
    velocity: Array
    figures: Figures


@dataclass(frozen=True)
class Block:
    """`lengths` are by side and row, and 0 where there is no lateral. The first side is 0, and the other is 1."""

    line: Line
    lengths: Array
    bundles: list[Bundle]
    manifold: Pipe
    laterals_per_row: int

    @property
    def network(self) -> Network:
        return Network(self.line.emitter, self.line.inlet_head, self.bundles, self.manifold, self.laterals_per_row)

    def area(self) -> float:
        """In m²: the length of the rows times their spacing."""
        rows = Counter(self.lengths.ravel().tolist())
        return float(sum(self.line.spacing.row_length(length) * n for length, n in rows.items()) * self.manifold.length)

    def with_diameters(self, diameters: Array) -> "Block":
        return replace(self, manifold=replace(self.manifold, diameter=diameters))

    def solve(self) -> SolvedBlock:
        network = self.network
        laterals = [Solved(bundle.pipe, flows) for bundle, flows in zip(self.bundles, solve(network))]
        heads, carried, _ = network.manifold_flows([each.flows.carried[:, 0] for each in laterals])
        velocity = carried / area(self.manifold.diameter)
        highest = max(self.line.inlet_head, float(heads.max(where=carried > 0, initial=0)))
        return SolvedBlock(laterals, heads, carried, velocity, measure(laterals, highest, float(velocity.max())))


def manifold_of(
    line: Line, diameters: Array, row_spacing: float, slope: float, K: float, equivalent_length: float
) -> Pipe:
    """A stretch for each row. K and the equivalent length are those of one take-off."""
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


def kinds_of_lateral(line: Line, lengths: Array, at_survey_points: bool = False) -> list[Bundle]:
    """One bundle for each different lateral among these lengths, which are by side and row."""
    kinds = []
    for side, by_row in enumerate(lengths):
        rows_of: dict[tuple[int, float], list[int]] = {}
        rows_by_length: dict[float, list[int]] = {}
        for row, length in enumerate(by_row.tolist()):
            if length:
                rows_by_length.setdefault(length, []).append(row)
        for length, rows in sorted(rows_by_length.items()):
            rows_of.setdefault((line.spacing.count(length), line.spacing.blank_end(length)), []).extend(rows)
        for (n, blank_end), rows in rows_of.items():
            pipe = (line.reversed() if side else line).pipe(n, blank_end, at_survey_points)
            kinds.append(Bundle(pipe, np.sort(rows), side))
    return kinds


def in_bundles(kinds: Iterable[Bundle]) -> list[Bundle]:
    """The same laterals, in bundles of the size that is solved fastest."""
    bundles = []
    for kind in kinds:
        size = max(_BUNDLE_EMITTERS // len(kind.pipe.distance), 1)
        bundles += [kind._replace(rows=kind.rows[start : start + size]) for start in range(0, len(kind.rows), size)]
    return bundles
