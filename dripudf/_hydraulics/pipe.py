"""A pipe as a chain of stretches, each ending at an outlet."""

import math
from dataclasses import dataclass

import numpy as np

from . import Array, Real
from .friction import Friction, velocity_head


@dataclass(frozen=True)
class Pipe:
    """Arrays have a value per stretch; a `Real` may be one number for all. An outlet loses K velocity heads, and as
    much as `equivalent_length` of the pipe.
    """

    distance: Array
    length: Real
    elevation: Array  # of each outlet, above the inlet
    rise: Real
    diameter: Real
    K: Real
    K_per_Re: float
    equivalent_length: float
    roughness: float
    viscosity: float
    friction: Friction

    def reynolds(self, flow: Array) -> Array:
        return flow * (4 / (math.pi * self.viscosity) / self.diameter)

    def local_coefficient(self, Re: Array) -> Real:
        return np.maximum(self.K + self.K_per_Re * Re, 0) if self.K_per_Re else self.K

    def loss(self, flow: Array) -> tuple[Array, Array]:
        """Each stretch's head loss at its flow, and its conductance: d flow / d loss."""
        Re = self.reynolds(flow)
        product, slope = self.friction.product(Re, self.roughness and self.roughness / self.diameter, self.diameter)
        unit_head = velocity_head(self.viscosity / self.diameter)  # at Re = 1
        friction = (self.length + self.equivalent_length) * (unit_head / self.diameter)
        local = Re * (self.local_coefficient(Re) * unit_head)
        slope = slope * friction + 2 * local
        if self.K_per_Re:
            slope = np.maximum(slope + (local > 0) * (self.K_per_Re * unit_head) * Re * Re, 0.1 * slope)
        return (product * friction + local) * Re, (math.pi * self.viscosity / 4 * self.diameter) / slope

    def breakdown(self, flow: Array, loss: Array) -> tuple[Array, Array, Array, Array]:
        """Re, f, friction loss and local loss of each stretch, from its flow and whole loss. Still water has f = 0."""
        Re = self.reynolds(flow)
        head = Re * Re * velocity_head(self.viscosity / self.diameter)
        local = head * self.local_coefficient(Re)
        if self.equivalent_length:
            local += (loss - local) * (self.equivalent_length / (self.length + self.equivalent_length))
        friction = loss - local
        f = np.divide(friction * (self.diameter / self.length), head, out=np.zeros(Re.shape), where=head > 0)
        return Re, f, friction, local
