"""A dripline on its site, and its solution at one length."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._errors import DripError
from . import Array, Real
from .emitter import Emitter
from .equations import blasius
from .friction import Friction, area, velocity_head
from .ground import Ground
from .pipe import Pipe
from .solver import Bundle, Flows, Network, solve

MAX_EMITTERS = 100_000
LOSS_POWER = 2.75  # loss grows about as this power of length
_NOISE = 1e-9  # in spacings: 0.9 / 0.3 is 3
_THE_INLET = np.zeros(1, dtype=int)


class Sections(NamedTuple):
    """Where each further pipe starts, its diameter, and its K (NaN: as the first pipe's)."""

    start: Array
    diameter: Array
    K: Array


class Solved(NamedTuple):
    """Identical laterals and their flows, a row each."""

    pipe: Pipe
    flows: Flows

    def velocity(self) -> Array:
        return self.flows.carried / area(self.pipe.diameter)


@dataclass(frozen=True)
class Line:
    """Everything about a lateral but its length."""

    diameter: float
    spacing: float
    emitter: Emitter
    K: float
    inlet_head: float
    ground: Ground
    viscosity: float
    friction: Friction
    roughness: float
    K_per_Re: float
    K_inlet: float
    first: float  # from the inlet to the first emitter
    sections: Sections | None

    def count(self, length: float, name: str = "L_m") -> int:
        """The emitters in that length; `name` is the argument to blame if it cannot be built."""
        n = math.floor(length / self.spacing + _NOISE)
        if n < 1:
            raise DripError(f"{name} is {length:g} m, which holds no emitter. Give at least {self.spacing:g} m")
        if n > MAX_EMITTERS:
            raise DripError(
                f"{name} is {length:g} m, which holds {n:,} emitters. The limit is {MAX_EMITTERS:,}: shorten the line"
            )
        if n > self.most():
            raise DripError(
                f"{name} is {length:g} m, but the terrain survey ends at {self.ground.reach:g} m. "
                "Extend the survey, or shorten the line"
            )
        return n

    def most(self) -> int:
        """The most emitters that the survey, and the limit on size, allow."""
        return math.floor(min((self.ground.reach - self.first) / self.spacing + 1 + _NOISE, MAX_EMITTERS))

    def pipe(self, n: int) -> Pipe:
        distance = np.arange(1.0, n + 1) * self.spacing
        length: Real = self.spacing
        if self.first != self.spacing:
            distance += self.first - self.spacing
            length = np.diff(distance, prepend=0.0)
        elevation = self.ground.elevation(distance)
        rise = length * self.ground.slope if self.ground.survey is None else np.diff(elevation, prepend=0.0)
        diameter: Real = self.diameter
        K: Real = self.K
        if self.sections is not None:  # a stretch belongs to the section that holds its middle
            index = np.searchsorted(self.sections.start, distance - length / 2, side="right")
            diameter = np.append(diameter, self.sections.diameter)[index]
            K = np.append(K, np.where(np.isnan(self.sections.K), K, self.sections.K))[index]
        if self.K_inlet:
            K = np.full(n, K)
            K[0] += self.K_inlet
        return Pipe(
            distance, length, elevation, rise, diameter, K, self.K_per_Re, self.roughness, self.viscosity, self.friction
        )

    def solve(self, pipe: Pipe, guess: Array | None = None, end_flow: float = 0.0) -> Solved:
        network = Network(self.emitter, self.inlet_head, [Bundle(pipe, _THE_INLET)], None, end_flow)
        return Solved(pipe, solve(network, [self._guess(pipe) if guess is None else guess])[0])

    def rough_loss(self, n: float, head: float) -> float:
        """The loss of n emitters that all have that head, by Blasius: a start for the solver and for searches."""
        velocity = n * self.emitter.k * head**self.emitter.x / area(self.diameter)
        f = blasius(velocity * self.diameter / self.viscosity + 1)
        return n * (f * self.spacing / self.diameter / LOSS_POWER + self.K / 3) * velocity_head(velocity)

    def damping(self, loss: float) -> float:
        """By how much a loss holds itself back, by lowering the emitters' flow."""
        return 1 + 1.35 * max(self.emitter.x, 0) * loss / self.inlet_head

    def _guess(self, pipe: Pipe) -> Array:
        n = len(pipe.distance)
        static = self.inlet_head - pipe.elevation
        if (lowest := static.min()) > 0 and self.sections is None:
            loss = self.rough_loss(n, float(static[n // 2]))
            loss = min(loss / self.damping(loss), 0.8 * lowest)
            static += (np.arange(n - 1.0, -1, -1) / n) ** LOSS_POWER * loss - loss
        return static[None]
