"""Bounds on the inlet head that a target needs. They show a search to be hopeless without solving the whole network.

Each bound is found by successive approximation (Picard iteration): bounds on the outlets' flows give bounds on the
losses, those give bounds on the heads, and those give closer bounds on the flows. Every round gives a true bound.
"""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from . import Array, Real
from .emitter import Emitter
from .lateral import Line
from .limits import Limits
from .network import Bundle, Network
from .pipe import Pipe, least_grades, sum_from_end
from .roots import MAX_HEAD
from .uniformity import DRY_SHARE

ANY_HEAD = -1e6  # m: what is required of a node that has no requirement
_ROUNDS = 30
_SETTLED = 0.01  # the rounds stop when they gain less than this share
_MARGIN = 1e-6  # for rounding errors, as a share of the bound
_SMALL = 5000  # emitters
_FAR = 3  # times the inlet head
_MOST_TABLE_HEADS = 16

Outflows = Callable[[Array], Array]  # the flow of each outlet, in m³/s, from its head


def _least_head(pipe: Pipe, least_outflows: Outflows, required: Real, end_flow: float = 0.0) -> tuple[float, float]:
    """Lower bounds on a pipe's inlet head and inflow, if each node has at least its `required` head."""
    required = required + pipe.elevation
    grade, inlet_head = least_grades(np.zeros(len(required)), required), -np.inf
    for _ in range(_ROUNDS):
        carried = sum_from_end(least_outflows(grade - pipe.elevation)) + end_flow
        loss = pipe.head_loss(carried)[0]
        grade, before = least_grades(loss, required), inlet_head
        inlet_head = grade[0] + loss[0]
        if not _SETTLED * abs(inlet_head) < inlet_head - before or inlet_head > 2 * MAX_HEAD - pipe.elevation.min():
            break
    return float(inlet_head), float(carried[0])


def _falls_short(pipe: Pipe, most_outflows: Outflows, inlet_head: float, flow: float) -> bool:
    """Whether it is certain that a pipe with that inlet head takes less than that flow.

    If it took that flow, each stretch would carry at least what the outlets upstream of it cannot let out.
    """
    static, most = inlet_head - pipe.elevation, np.inf
    heads = static
    for _ in range(_ROUNDS):
        outflows = most_outflows(heads)
        most, before = outflows.sum(), most
        if most < flow * (1 - _MARGIN) or before - most < _SETTLED * (most - flow):
            break
        heads = static - pipe.head_loss(np.maximum(flow - outflows.cumsum() + outflows, 0))[0].cumsum()
    return bool(most < flow * (1 - _MARGIN))


def _emitter_flows(emitter: Emitter, pipe: Pipe, highest: float, heads: Array) -> Array:
    """With x < 0, an emitter may give less at a higher head, so the flow at the `highest` is a limit too."""
    flows = emitter.flow(heads)
    return pipe.scaled(flows if emitter.x >= 0 else np.minimum(flows, emitter.flow(highest - pipe.elevation)))


def _inflow_table(line: Line, network: Network, pipe: Pipe, low: float, high: float) -> tuple[Array, Array]:
    """A lateral's inflow at inlet heads from `low` to `high`. It costs at most a quarter of a solve of the block."""
    count = min(sum(len(bundle.rows) for bundle in network.bundles) // 4 + 1, _MOST_TABLE_HEADS)
    heads = np.geomspace(high, min(max(low, 0.01), high), count)[::-1]
    return heads, line.solve_at_heads(pipe, heads).flows.carried[:, 0]


def _by_side(kinds: Sequence[Bundle]) -> list[list[Bundle]]:
    """The laterals on each side that has any, from the shortest to the longest."""
    ordered = sorted(kinds, key=lambda kind: (kind.pipe.distance[-1], not kind.end_open))
    return [each for side in (0, 1) if (each := [kind for kind in ordered if kind.side == side])]


def least_inlet_head(
    line: Line, network: Network, needs: Callable[[Bundle], tuple[Real, float]], closely: bool
) -> float:
    """A lower bound on the inlet head. `needs` gives the heads required at a lateral's nodes, and its least end flow.

    With `closely`, it also counts that the rows near the inlet have more head than they need, and so draw more.
    """
    manifold, kinds = network.manifold, network.kinds()
    highest = MAX_HEAD - (manifold.elevation.min(initial=0) if manifold else 0)
    least = []
    for kind in kinds:
        required, end_flow = needs(kind)
        least.append(
            _least_head(kind.pipe, partial(_emitter_flows, line.emitter, kind.pipe, highest), required, end_flow)
        )
    if manifold is None:
        return least[0][0] - _MARGIN * abs(least[0][0])
    required, inflows = np.full(len(manifold.distance), ANY_HEAD), np.zeros((2, len(manifold.distance)))
    for kind, (head, inflow) in zip(kinds, least):
        required[kind.rows], inflows[kind.side, kind.rows] = np.maximum(required[kind.rows], head), inflow
    tables: dict[int, tuple[Array, Array, Array]] = {}

    def row_flows(heads: Array) -> Array:
        flows = inflows.copy()
        for side, (rows, table_heads, table_flows) in tables.items():
            at_least = np.append(0, table_flows)[np.searchsorted(table_heads, heads, side="right")]
            flows[side, rows] = np.maximum(flows[side], at_least)[rows]
        return np.asarray(flows.sum(axis=0) * network.laterals_per_row)

    head = _least_head(manifold, row_flows, required)[0]
    if closely and head < MAX_HEAD and line.emitter.x > 0:
        for side in _by_side(kinds):  # no lateral draws less than the shortest on its side
            rows = np.concatenate([kind.rows for kind in side])
            tables[side[0].side] = rows, *_inflow_table(line, network, side[0].pipe, required.max(), highest)
        head = _least_head(manifold, row_flows, required)[0]
    return head - _MARGIN * abs(head)


def mean_flow_is_out_of_reach(line: Line, network: Network, mean_flow: float) -> bool:
    """Whether it is certain that the emitters give less than that on average, even at MAX_HEAD. It needs x > 0."""
    manifold, kinds = network.manifold, network.kinds()
    highest = MAX_HEAD - (manifold.elevation.min(initial=0) if manifold else 0)
    wanted = [mean_flow * kind.pipe.distance[kind.pipe.emitters].size for kind in kinds]
    if all(
        _falls_short(kind.pipe, partial(_emitter_flows, line.emitter, kind.pipe, highest), highest, flow)
        for kind, flow in zip(kinds, wanted)
    ):
        return True
    if manifold is None:
        return False
    sides = [  # no lateral draws more than the longest on its side
        (
            np.concatenate([kind.rows for kind in side]),
            *_inflow_table(line, network, side[-1].pipe, highest / 100, highest),
        )
        for side in _by_side(kinds)
    ]
    deepest = min(kind.pipe.elevation.min() for kind in kinds)

    def row_flows(heads: Array) -> Array:
        flows = np.zeros(len(heads))
        for rows, table_heads, table_flows in sides:
            flows[rows] += table_flows[np.minimum(np.searchsorted(table_heads, heads[rows]), len(table_heads) - 1)]
        return np.asarray(flows * (heads > deepest) * network.laterals_per_row)

    total = sum(flow * len(kind.rows) for kind, flow in zip(kinds, wanted)) * network.laterals_per_row
    return _falls_short(manifold, row_flows, MAX_HEAD, total)


def is_far_too_long(line: Line, network: Network, limits: Limits) -> bool:
    """Whether it is certain that the limits on pressure and flow variation need several times the inlet head.

    It is false for a small network, whose solution is quick and tells more.
    """
    if sum(len(bundle.rows) * len(bundle.pipe.distance) for bundle in network.bundles) < _SMALL:
        return False
    lowest = max(limits.lowest_head, _least_even_head(network, min(limits.flow_variation, 1 - DRY_SHARE)))
    needed = least_inlet_head(
        line, network, lambda kind: (np.where(kind.pipe.has_outlet, lowest, ANY_HEAD), 0.0), False
    )
    return needed > _FAR * line.inlet_head


def _least_even_head(network: Network, variation: float) -> float:
    """A head that every emitter must have if the flow variation is kept, judging by the emitter nearest the inlet.

    Suppose that this one had less than some head. No emitter could then give much more than it does at that head. If
    the loss on the way to it, at those flows, leaves it more than that head, the supposition is false.
    """
    emitter, nearest = network.emitter, min(network.bundles, key=lambda bundle: bundle.rows[0])
    pipe, row = nearest.pipe, nearest.rows[0]
    node = int(np.arange(len(pipe.distance))[pipe.emitters][0])
    for share in (0.9, 0.5, 0.1, 0.01) if emitter.x > 0 else ():
        head = share * (network.static_heads()[row] - pipe.elevation[node])
        flow = float(emitter.flow(head)[0])
        most = [
            sum_from_end(each.pipe.scaled(np.full(len(each.pipe.distance), flow / (1 - variation))))
            for each in (nearest, *network.bundles)
        ]
        at_inlet = network.manifold_flows([each[:1] for each in most[1:]]).head[row]
        if flow and at_inlet - pipe.head_loss(most[0])[0][: node + 1].sum() - pipe.elevation[node] >= head:
            return emitter.head(flow * (1 - variation))
    return 0.0
