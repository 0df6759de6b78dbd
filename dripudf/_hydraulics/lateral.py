"""A dripline on its site, and its solution at one length."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from .._errors import DripError
from . import Array, Real
from .emitter import Emitter
from .equations import blasius
from .friction import Friction, area, velocity_head
from .ground import Ground
from .pipe import Pipe
from .solver import Bundle, Flows, Network, solve, solve_if_wet

MAX_EMITTERS = 100_000
LOSS_POWER = 2.75  # loss grows about as this power of length
_SIDE_BY_SIDE = 7000  # emitters of unlike laterals in one array, which takes as many steps as its slowest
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

    def inlet_velocity(self) -> float:
        return float(self.flows.carried[:, 0].max() / area(np.ravel(self.pipe.diameter)[0]))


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
    equivalent_length: float
    K_inlet: float
    first: float  # from the inlet to the first emitter
    sections: Sections | None

    def count(self, length: float) -> int:
        """The emitters within that distance of the inlet."""
        return max(math.floor((length - self.first) / self.spacing + 1 + _NOISE), 0)

    def length_of(self, n: int) -> float:
        """From the inlet to emitter n."""
        return round(self.first + (n - 1) * self.spacing, 9) if n else 0.0

    def row_length(self, length: float) -> float:
        """The length of crop that is watered. With the first emitter at one spacing, it is a whole number of them."""
        return self.length_of(self.count(length)) if self.first == self.spacing else length

    def reversed(self) -> "Line":
        """The same dripline, laid the other way from its inlet."""
        return replace(self, ground=self.ground.behind())

    def most(self) -> int:
        """The most emitters that the survey, and the limit on size, allow."""
        return math.floor(min((self.ground.reach - self.first) / self.spacing + 1 + _NOISE, MAX_EMITTERS))

    def pipe(self, n: int) -> Pipe:
        distance = np.arange(1.0, n + 1) * self.spacing
        length: Real = self.spacing
        if self.first != self.spacing:
            distance += self.first - self.spacing
            length = np.maximum(np.diff(distance, prepend=0.0), 1e-6)  # a stretch needs some resistance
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
        losses = self.K_per_Re, self.equivalent_length, self.roughness, self.viscosity, self.friction
        return Pipe(distance, length, elevation, rise, diameter, K, *losses)

    def solve(self, pipe: Pipe, guess: Array | None = None, end_flow: float = 0.0) -> Solved:
        network = Network(self.emitter, self.inlet_head, [Bundle(pipe, _THE_INLET)], None, end_flow)
        return Solved(pipe, solve(network, [self.guess(pipe) if guess is None else guess])[0])

    def rough_loss(self, n: float, head: float) -> float:
        """The loss of n emitters that all have that head, by Blasius: a start for the solver and for searches."""
        velocity = n * self.emitter.k * head**self.emitter.x / area(self.diameter)
        f = blasius(velocity * self.diameter / self.viscosity + 1)
        length = self.spacing + self.equivalent_length
        return n * (f * length / self.diameter / LOSS_POWER + self.K / 3) * velocity_head(velocity)

    def damping(self, loss: float) -> float:
        """By how much a loss holds itself back, by lowering the emitters' flow."""
        return 1 + 1.35 * max(self.emitter.x, 0) * loss / self.inlet_head

    def guess(self, pipe: Pipe) -> Array:
        n = len(pipe.distance)
        static = self.inlet_head - pipe.elevation
        if (lowest := static.min()) > 0 and self.sections is None:
            loss = self.rough_loss(n, float(static[n // 2]))
            loss = min(loss / self.damping(loss), 0.8 * lowest)
            static += (np.arange(n - 1.0, -1, -1) / n) ** LOSS_POWER * loss - loss
        return static[None]


class Trial(NamedTuple):
    """A lateral to solve, and perhaps the heads to start from."""

    line: Line
    pipe: Pipe
    guess: Array | None


def solve_together(trials: Sequence[Trial]) -> list[Solved | DripError]:
    """Laterals of one dripline that differ only in inlet head, slope and length, several to an array."""
    if len(trials) == 1:
        return _solve_alike(list(trials))
    counts = [len(trial.pipe.distance) for trial in trials]
    order = sorted(range(len(trials)), key=counts.__getitem__)
    solved: dict[int, Solved | DripError] = {}
    while order:
        size = max(_SIDE_BY_SIDE // counts[order[-1]], 1)
        order, chunk = order[:-size], order[-size:]
        solved.update(zip(chunk, _solve_alike([trials[i] for i in chunk])))
    return [solved[i] for i in range(len(trials))]


def _solve_alike(trials: list[Trial]) -> list[Solved | DripError]:
    """Shortest first. Each is padded to the longest with level pipe whose emitters give nothing."""
    line, pipe, guess = trials[-1]
    if len(trials) == 1:
        try:
            return [line.solve(pipe, guess)]
        except DripError as error:
            return [error]
    k, rise, heads = np.zeros((3, len(trials), len(pipe.distance)))
    for row, (own, own_pipe, own_guess) in enumerate(trials):
        n = len(own_pipe.distance)
        k[row, :n], rise[row, :n] = line.emitter.k, own_pipe.rise
        heads[row, :n] = own.guess(own_pipe) if own_guess is None else own_guess
        heads[row, n:] = heads[row, n - 1]
    bundle = Bundle(replace(pipe, rise=rise), np.arange(len(trials)))
    inlets = np.array([trial.line.inlet_head for trial in trials])
    if flows := solve_if_wet(Network(replace(line.emitter, k=k), inlets, [bundle]), heads):
        parts = [(slice(row, row + 1), slice(len(trial.pipe.distance))) for row, trial in enumerate(trials)]
        return [Solved(trial.pipe, Flows(*[each[part] for each in flows])) for trial, part in zip(trials, parts)]
    return _solve_alike(trials[: len(trials) // 2]) + _solve_alike(trials[len(trials) // 2 :])
