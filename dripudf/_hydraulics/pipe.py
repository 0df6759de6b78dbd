"""A pipe as a series of stretches. Each stretch ends at a node: an emitter, a take-off or a plain joint."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from . import Array, Real
from .friction import Friction, area, velocity_head


@dataclass(frozen=True)
class Pipe:
    """An array has a value for each stretch, and a `Real` may be one number for all. Lengths are in m."""

    distance: Array  # of each node, from the inlet
    length: Real
    elevation: Array  # of each node, above the inlet
    rise: Real
    diameter: Real
    K: Real
    K_per_Re: float
    equivalent_length: float
    roughness: float
    viscosity: float  # m²/s
    friction: Friction
    relative_k: Array | None = None  # each emitter's k over the dripline's, and 0 at a joint. None: all are 1
    has_outlet: Real = 1.0  # 0 at a joint, which has no local loss

    @cached_property
    def emitters(self) -> Array | slice:
        """The nodes that are emitters."""
        return slice(None) if self.relative_k is None else np.flatnonzero(self.relative_k)

    def scaled(self, flow: Array) -> Array:
        """The flow at each node, from the flow that the dripline's own emitter would give there."""
        return flow if self.relative_k is None else flow * self.relative_k

    def reynolds(self, flow: Array) -> Array:
        """Re = 4Q/(π·ν·D), for a flow Q in m³/s."""
        return flow * (4 / (math.pi * self.viscosity) / self.diameter)

    def local_coefficient(self, Re: Array) -> Real:
        """K + K_per_Re·Re, but never negative."""
        return np.maximum(self.K + self.K_per_Re * self.has_outlet * Re, 0) if self.K_per_Re else self.K

    def friction_length(self) -> Real:
        """Each stretch's length, with the equivalent length of its outlet."""
        return self.length + self.equivalent_length * self.has_outlet

    def head_loss(self, flow: Array) -> tuple[Array, Array]:
        """The head lost in each stretch, in m, for its flow in m³/s; and its conductance dQ/dh, in m²/s.

            h = (f·(L + Le)/D + K)·V²/2g

        The first term is pipe friction (Darcy-Weisbach). K is the local loss of the outlet that ends the stretch
        (Perboni et al. 2015), and Le is the same kind of loss given as a length of pipe. L is the stretch's length,
        D its bore and V its mean velocity. It is computed with V = Re·ν/D, because f·Re stays finite in still water.
        """
        Re = self.reynolds(flow)
        product, slope = self.friction.product(Re, self.roughness and self.roughness / self.diameter, self.diameter)
        unit_head = velocity_head(self.viscosity / self.diameter)  # at Re = 1
        friction = self.friction_length() * (unit_head / self.diameter)
        local = Re * (self.local_coefficient(Re) * unit_head)
        slope *= friction  # it becomes dh/dRe
        slope += 2 * local
        if self.K_per_Re:  # a K that falls with Re must not make the slope negative
            growth = (local > 0) * (self.K_per_Re * self.has_outlet * unit_head) * Re * Re
            slope = np.maximum(slope + growth, 0.1 * slope)
        product *= friction
        product += local
        product *= Re
        return product, np.divide(math.pi * self.viscosity / 4 * self.diameter, slope, out=slope)

    def breakdown(self, flow: Array, loss: Array) -> tuple[Array, Array, Array, Array]:
        """Re, f, friction loss and local loss of each stretch, from its flow and whole loss. Still water has f = 0."""
        Re = self.reynolds(flow)
        head = Re * Re * velocity_head(self.viscosity / self.diameter)
        local = head * self.local_coefficient(Re)
        if self.equivalent_length:
            local += (loss - local) * (1 - self.length / self.friction_length())
        friction = loss - local
        f = np.divide(friction * (self.diameter / self.length), head, out=np.zeros(Re.shape), where=head > 0)
        return Re, f, friction, local

    def volume(self) -> float:
        """The water that the pipe holds, in m³."""
        volumes = self.length * area(self.diameter)
        return float(volumes * len(self.distance) if isinstance(volumes, float) else volumes.sum())

    def travel_time(self, flow: Array) -> Array:
        """The water's time from the inlet to each node, in s. It is infinite where the water stands still.

            t = Σ A·L/Q

        The sum is over the stretches upstream: A is a stretch's area in m², L its length and Q its flow in m³/s. The
        water moves as a plug. For n equal emitters this is (A·L/q)·(1 + 1/2 + … + 1/n), as in Eisenhauer et al.
        """
        return np.add.accumulate(self.length * area(self.diameter) / flow, axis=-1)


def sum_from_end(values: Array) -> Array:
    """At each node, the sum of the values there and downstream: the flow in each stretch, from the outflows."""
    total = np.empty(values.shape)
    np.add.accumulate(values[..., ::-1], axis=-1, out=total[..., ::-1])
    return total


def least_grades(loss: Array, required: Array) -> Array:
    """The lowest hydraulic grade at each node that keeps that node, and all downstream, at its `required` grade.

    A grade is elevation plus pressure head, in m. `loss` is that of the stretch upstream of each node.
    """
    lost = loss.cumsum()
    return np.asarray(np.maximum.accumulate((required + lost)[::-1])[::-1] - lost)
