"""The one solver: Newton's method on the pressures of all emitters at once.

A lateral's Newton system is tridiagonal. Laterals on a manifold are condensed to their inlets, which leaves one more
tridiagonal system of the same form for the manifold itself.

An emitter's curve has a corner at zero pressure, where plain Newton steps cycle. If they fail, the same steps follow
an interior-point path instead: each pressure is split into `wet - deficit`, both positive, and the product of flow and
deficit is driven to zero. Either way a result is returned only once it satisfies the model's own equations.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._errors import DripError
from . import Array, Real
from .emitter import Emitter
from .pipe import Pipe
from .tridiagonal import dptsv

TOLERANCE = 1e-9  # on the energy balance at every emitter, as a fraction of the head at work
_PLAIN_STEPS = 12
_INTERIOR_STEPS = 400


@dataclass(frozen=True)
class Bundle:
    """Identical laterals that are solved as one array, a row each. `outlets` are their places on the manifold."""

    pipe: Pipe
    outlets: Array


class Flows(NamedTuple):
    """A solved bundle: pressure head and flow of each emitter, and the pipe's flow and loss just upstream of it."""

    head: Array
    emitted: Array
    carried: Array
    loss: Array


@dataclass(frozen=True)
class Network:
    """Laterals on a manifold, or each with its own inlet head. `end_flow` leaves the end of each, as in flushing."""

    emitter: Emitter
    inlet_head: Real
    bundles: Sequence[Bundle]
    manifold: Pipe | None = None
    end_flow: float = 0.0

    def feed(self, inflows: Sequence[Array]) -> tuple[Array, Array, Array]:
        """Pressure head, pipe flow and conductance at each outlet of the manifold, for the bundles' inflows."""
        if self.manifold is None:
            return np.array(self.inlet_head, ndmin=1), inflows[0], inflows[0]
        carried = _from_the_end(self.by_outlet(inflows))
        loss, conductance = self.manifold.loss(carried)
        return self.inlet_head - self.manifold.elevation - loss.cumsum(), carried, conductance

    def by_outlet(self, values: Sequence[Array]) -> Array:
        """Add up a value per lateral at the manifold's outlets."""
        assert self.manifold is not None
        total = np.zeros(len(self.manifold.distance))
        for bundle, value in zip(self.bundles, values):
            total[bundle.outlets] += value
        return total


def solve(network: Network, guess: Sequence[Array] | None = None) -> list[Flows]:
    """Solve each bundle, starting from `guess` (pressure heads) if there is one."""
    pipes = [bundle.pipe for bundle in network.bundles] + ([network.manifold] if network.manifold else [])
    scale = network.inlet_head - min(0, *(pipe.elevation.item(pipe.elevation.argmin()) for pipe in pipes)) + 1e-3
    if guess is None:
        fed = np.array([network.inlet_head]) - (network.manifold.elevation if network.manifold else 0)
        guess = [fed[bundle.outlets, None] - bundle.pipe.elevation for bundle in network.bundles]
    solution = _plain(network, guess, scale) or _interior(network, scale)
    if solution is None:
        raise DripError(
            "the pressures do not settle to a steady flow. Shorten the line, or check the emitter's figures"
        )
    return solution


def solve_if_wet(network: Network, guess: Array) -> Flows | None:
    """One bundle with an inlet head per lateral, or None if any of them needs the slower path."""
    solution = _plain(network, [guess], float(network.inlet_head.min()) + 1e-3)
    return solution[0] if solution else None


def _from_the_end(outflow: Array) -> Array:
    total = np.empty(outflow.shape)
    np.add.accumulate(outflow[..., ::-1], axis=-1, out=total[..., ::-1])
    return total


class _Balance(NamedTuple):
    flows: Flows
    conductance: Array
    residual: Array  # head unaccounted for in each stretch


def _balance(network: Network, heads: Sequence[Array], emitted: Sequence[Array]) -> tuple[list[_Balance], Array]:
    """The energy balance of every bundle, and the manifold's conductances."""
    carried = [_from_the_end(flow) for flow in emitted]
    if network.end_flow:
        carried = [flow + network.end_flow for flow in carried]
    fed, _, manifold_conductance = network.feed([flow[:, 0] for flow in carried])
    balances = []
    for bundle, head, outflow, flow in zip(network.bundles, heads, emitted, carried):
        loss, conductance = bundle.pipe.loss(flow)
        residual = np.empty(loss.shape)
        residual[:, 0] = fed[bundle.outlets]
        residual[:, 1:] = head[:, :-1]
        residual -= head
        residual -= loss + bundle.pipe.rise
        balances.append(_Balance(Flows(head, outflow, flow, loss), conductance, residual))
    return balances, manifold_conductance


def _error(balances: Sequence[_Balance]) -> float:
    worst = [np.maximum.reduce(np.abs(np.add.accumulate(each.residual, 1)), None) for each in balances]
    return float(worst[0] if len(worst) == 1 else np.max(worst))


def chain(conductance: Array, uptake: Array, loads: Array) -> Array:
    """Head changes along chains of stretches (a row each) with a fixed inlet, for each set of injected flows."""
    coupling = np.zeros(conductance.shape)
    np.negative(conductance[:, 1:], out=coupling[:, :-1])
    diagonal = conductance - coupling
    columns = loads.reshape(len(loads), -1).T
    off = coupling.ravel()[: max(coupling.size - 1, 1)]
    *_, change, failed = dptsv()((diagonal + uptake).ravel(), off, columns, overwrite_d=True)
    if failed:  # a negative exponent made the system indefinite: step as if it were 0
        *_, change, _ = dptsv()((diagonal + np.maximum(uptake, 0)).ravel(), off, columns)
    return change.T.reshape(loads.shape)


def _newton(network: Network, balances: Sequence[_Balance], manifold: Array, uptakes: Sequence[Array]) -> list[Array]:
    """The head changes that clear the residuals, if each emitter takes `uptake` more flow per metre of head."""
    answers = []
    for balance, uptake in zip(balances, uptakes):
        loads = np.zeros((2 if network.manifold else 1, *uptake.shape))
        push = balance.conductance * balance.residual
        loads[0] = push
        loads[0, :, :-1] -= push[:, 1:]
        if network.manifold:  # also the answer to one metre more at the lateral's inlet
            loads[1, :, 0] = balance.conductance[:, 0]
        answers.append(chain(balance.conductance, uptake, loads))
    if not network.manifold:
        return [answer[0] for answer in answers]
    drawn = [np.einsum("kij,ij->ki", answer, uptake) for answer, uptake in zip(answers, uptakes)]
    own, per_metre = (network.by_outlet([each[k] for each in drawn]) for k in (0, 1))
    fed = chain(manifold[None], per_metre[None], -own[None, None])[0, 0]
    return [answer[0] + answer[1] * fed[bundle.outlets, None] for bundle, answer in zip(network.bundles, answers)]


def _plain(network: Network, heads: Sequence[Array], scale: float) -> list[Flows] | None:
    """Full Newton steps, for as long as every emitter has pressure."""
    for _ in range(_PLAIN_STEPS):
        if not all(head.item(head.argmin()) > 0 for head in heads):
            break
        curves = [network.emitter.curve(head) for head in heads]
        balances, manifold = _balance(network, heads, [flow for flow, _ in curves])
        if _error(balances) < TOLERANCE * scale:
            return [balance.flows for balance in balances]
        uptakes = [flow / head * exponent for head, (flow, exponent) in zip(heads, curves)]
        heads = [head + change for head, change in zip(heads, _newton(network, balances, manifold, uptakes))]
    return None


def _interior(network: Network, scale: float) -> list[Flows] | None:
    """Newton steps along the interior-point path, which copes with emitters at and below zero pressure."""
    emitter = network.emitter
    shapes = [(len(bundle.outlets), len(bundle.pipe.distance)) for bundle in network.bundles]
    wet = [np.full(shape, 0.5 * scale) for shape in shapes]
    deficit = [np.full(shape, 0.5 * scale) for shape in shapes]
    full_flow = float(emitter.flow(scale)[0])
    slack = 0.1
    for _ in range(_INTERIOR_STEPS):
        barrier = slack * scale * full_flow
        curves = [emitter.curve(head, slack**0.5) for head in wet]
        heads = [head - barrier / flow for head, (flow, _) in zip(wet, curves)]
        balances, manifold = _balance(network, heads, [flow for flow, _ in curves])
        if slack < TOLERANCE and (solution := _accept(network, wet, deficit, scale)):
            return solution
        shares = [1 / (1 + np.maximum(exponent, 0) * s / u) for u, s, (_, exponent) in zip(wet, deficit, curves)]
        uptakes = [flow / u * exponent * share for u, share, (flow, exponent) in zip(wet, shares, curves)]
        changes = _newton(network, balances, manifold, uptakes)
        on_path = True
        for i, (flow, exponent) in enumerate(curves):
            step = changes[i] * shares[i] / wet[i]
            # A fall is taken in flow and a rise in pressure: on a concave curve, the shorter step each time.
            power = np.maximum(exponent, 0.2)
            ratio = np.maximum(1 + power * step, 0.2)
            wet[i] = wet[i] * np.where(step > 0, np.minimum(1 + step, 30), ratio ** (1 / power))
            deficit[i] = np.maximum(barrier / flow - deficit[i] * exponent * step, 0.1 * deficit[i])
            on_path = on_path and step.max() < 10 and (flow * ratio * deficit[i]).max() < 10 * barrier
        if on_path:
            slack *= 0.2
    return None


def _accept(network: Network, wet: Sequence[Array], deficit: Sequence[Array], scale: float) -> list[Flows] | None:
    """The solution that the path is heading for, if it satisfies the model already."""
    flow = network.emitter.flow
    trickle = 1e-7 * flow(scale)
    heads = [np.where((s > u) & (flow(u) < trickle), u - s, u) for u, s in zip(wet, deficit)]
    balances, _ = _balance(network, heads, [flow(head) for head in heads])
    return [balance.flows for balance in balances] if _error(balances) < TOLERANCE * scale else None
