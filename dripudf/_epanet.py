"""A block as an EPANET input file, in L/s and metres."""

from collections.abc import Iterator

import numpy as np

from ._hydraulics import Array
from ._hydraulics.block import Block
from ._hydraulics.friction import HAZEN_WILLIAMS
from ._hydraulics.pipe import Pipe

_EPANET_VISCOSITY = 1.1e-5 * 0.3048**2  # m²/s; its option is a multiple of this
_LEAST_X = 0.02  # EPANET raises a flow to the power 1/x, which underflows below this
_HEADINGS = {
    "JUNCTIONS": ";ID Elevation Demand",
    "RESERVOIRS": ";ID Head",
    "PIPES": ";ID From To Length Diameter Roughness MinorLoss",
    "EMITTERS": ";Junction Coefficient",
    "COORDINATES": ";Node X Y",
}


def export(block: Block) -> tuple[str, list[str]]:
    """The file's text, and warnings. Row 3's take-off is M3, its 7th emitter R3A7, and on the other side R3B7."""
    line, emitter, manifold = block.line, block.line.emitter, block.manifold
    solved, _, carried, *_ = block.solve()
    sections: dict[str, list[str]] = {name: [] for name in _HEADINGS}
    sections["RESERVOIRS"].append(f"Inlet {line.inlet_head:.10g}")
    sections["COORDINATES"].append("Inlet 0 0")
    takeoffs = [f"M{row}" for row in range(1, len(manifold.distance) + 1)]
    sections["PIPES"] += _pipes(manifold, "Inlet", takeoffs, carried)
    sections["JUNCTIONS"] += [f"{node} {z:.10g} 0" for node, z in zip(takeoffs, manifold.elevation)]
    sections["COORDINATES"] += [f"{node} 0 {y:.10g}" for node, y in zip(takeoffs, manifold.distance)]
    fixed_count = 0
    for bundle, side, (pipe, flows) in zip(block.bundles, block.sides, solved):
        for row, head, emitted, carried, _ in zip(bundle.outlets, *flows):
            nodes = [f"R{row + 1}{'AB'[side]}{i}" for i in range(1, len(head) + 1)]
            fixed = (emitter.x < _LEAST_X) | (head <= (emitter.regulation_head if emitter.compensating else 0))
            fixed_count += int(fixed.sum())
            elevations, demands = manifold.elevation[row] + pipe.elevation, 1000 * emitted * fixed
            sections["PIPES"] += _pipes(pipe, takeoffs[row], nodes, carried)
            sections["JUNCTIONS"] += [f"{node} {z:.10g} {q:.10g}" for node, z, q in zip(nodes, elevations, demands)]
            # emitter.k is already per metre of head to the power x
            sections["EMITTERS"] += [f"{node} {1000 * emitter.k:.10g}" for node, no in zip(nodes, fixed) if not no]
            across = zip(nodes, pipe.distance * (-1 if side else 1))
            sections["COORDINATES"] += [f"{node} {x:.10g} {manifold.distance[row]:.10g}" for node, x in across]
    warnings = list(_warnings(block, fixed_count))
    lines = ["[TITLE]", "Drip block exported by dripudf", *(f";{warning}" for warning in warnings)]
    for name, entries in sections.items():
        lines += ["", f"[{name}]", _HEADINGS[name], *entries]
    formula = "H-W" if line.friction.method == HAZEN_WILLIAMS else "D-W"
    lines += [
        "",
        "[OPTIONS]",
        "UNITS LPS",
        f"HEADLOSS {formula}",
        f"VISCOSITY {line.viscosity / _EPANET_VISCOSITY:.8g}",
    ]
    lines += [f"EMITTER EXPONENT {emitter.x:.10g}"] if sections["EMITTERS"] else []
    return "\n".join([*lines, "TRIALS 2000", "ACCURACY 0.00001", "", "[END]", ""]), warnings


def _pipes(pipe: Pipe, start: str, nodes: list[str], carried: Array) -> list[str]:
    sizes = np.broadcast_arrays(
        pipe.length + pipe.equivalent_length,
        1000 * pipe.diameter,
        pipe.local_coefficient(pipe.reynolds(carried)),
        carried,
    )
    roughness = max(1000 * pipe.roughness, 1e-6)  # EPANET refuses 0
    if pipe.friction.method == HAZEN_WILLIAMS:
        roughness = pipe.friction.hazen[0]
    return [
        f"P{node} {before} {node} {length:.10g} {diameter:.10g} {roughness:.10g} {K:.10g}"
        for before, node, length, diameter, K, _ in zip([start, *nodes], nodes, *sizes)
    ]


def _warnings(block: Block, fixed: int) -> Iterator[str]:
    line = block.line
    if fixed:
        x = line.emitter.x
        cause = (
            f"an emitter with x = {x:g}" if x < _LEAST_X else "emitters that are dry or below their compensating range"
        )
        yield f"EPANET cannot represent {cause}: {fixed:,} are exported as fixed demands, right at this pressure only."
    if line.equivalent_length or block.manifold.equivalent_length:
        yield "Each pipe's length includes the equivalent length of its outlet: do not order pipe by these lengths."
    if line.K_per_Re:
        yield "EPANET has no K that varies with Re: each pipe has the K of its present flow."
    if line.friction.method in ("jardim", "blasius"):
        yield f"EPANET has no {line.friction.method} method, and uses its own friction factor."
