"""The one rule by which a lateral or a block passes or fails."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import compress
from typing import NamedTuple

import numpy as np

from .friction import area
from .lateral import LOSS_POWER, Line, Solved
from .uniformity import DRY_SHARE


class Limit(Enum):
    """In the order in which they are blamed, when several fail at once."""

    VARIATION = auto()
    LOSS = auto()
    VELOCITY = auto()
    MANIFOLD_VELOCITY = auto()
    LOWEST = auto()
    HIGHEST = auto()
    EMISSION = auto()
    DRY = auto()


_LIMITS = tuple(Limit)


class Figures(NamedTuple):
    """What the limits are held against. `loss` is that of the lateral that loses most."""

    variation: float
    loss: float
    velocity: float
    lowest: float
    highest: float  # at an emitter or an inlet
    least_over_mean: float  # of the emitters' flows
    manifold_velocity: float = 0.0


def measure(laterals: Sequence[Solved], inlet_head: float, manifold_velocity: float = 0.0) -> Figures:
    least, most, total, count = math.inf, 0.0, 0.0, 0
    loss, velocity, lowest, highest = 0.0, 0.0, math.inf, inlet_head
    for each in laterals:
        head, emitted, carried, lost = each.flows
        # Picking by position is much quicker than min() and max() on arrays this short.
        least, most = min(least, emitted.item(emitted.argmin())), max(most, emitted.item(emitted.argmax()))
        lowest, highest = min(lowest, head.item(head.argmin())), max(highest, head.item(head.argmax()))
        inflows = carried[:, 0].tolist()
        total, count, loss = total + sum(inflows), count + emitted.size, max(loss, *np.add.reduce(lost, 1).tolist())
        diameter = each.pipe.diameter
        velocity = max(
            velocity, max(inflows) / area(diameter) if isinstance(diameter, float) else each.velocity().max()
        )
    variation, ratio = (1 - least / most, least * count / total) if most > 0 else (1.0, 0.0)
    return Figures(variation, loss, float(velocity), lowest, highest, ratio, manifold_velocity)


@dataclass(frozen=True)
class Limits:
    """A limit that is not set stands where nothing can break it."""

    variation: float = math.inf
    loss: float = math.inf
    velocity: float = math.inf
    manifold_velocity: float = math.inf
    lowest: float = -math.inf
    highest: float = math.inf
    emission: float = -math.inf
    factory_emission: float = 1.0  # the emission uniformity of these emitters at one pressure

    def breaches(self, figures: Figures) -> list[Limit]:
        broken = (  # in the order of Limit
            figures.variation > self.variation,
            figures.loss > self.loss,
            figures.velocity > self.velocity,
            figures.manifold_velocity > self.manifold_velocity,
            figures.lowest < self.lowest,
            figures.highest > self.highest,
            self.factory_emission * figures.least_over_mean < self.emission,
            figures.variation > 1 - DRY_SHARE,
        )
        return list(compress(_LIMITS, broken))

    def usage(self, figures: Figures, inlet_head: float) -> float:
        """The largest share of a limit that is used, on a scale that grows about as the loss does."""
        return max(
            (inlet_head - figures.lowest) / max(inlet_head - max(self.lowest, 0), 1e-9),
            (figures.highest - inlet_head) / max(self.highest - inlet_head, 1e-9),
            figures.variation / self.variation,
            figures.loss / self.loss,
            min(figures.velocity / self.velocity, 1e6) ** LOSS_POWER,
            (1 - figures.least_over_mean) / self._emission_room(),
        )

    def _emission_room(self) -> float:
        """How far the least flow may be under the mean, as a fraction."""
        return max(1 - self.emission / max(self.factory_emission, 1e-9), 1e-9)

    def allowance(self, line: Line) -> float:
        """Roughly how much head a level line may lose."""
        heads = [line.inlet_head, self.loss, line.inlet_head - self.lowest]
        variation = min(self.variation, 3 * self._emission_room())
        if variation < 1 and line.emitter.x:
            heads.append(line.inlet_head * (1 - (1 - variation) ** (1 / abs(line.emitter.x))))
        return max(min(heads), 1e-9 * line.inlet_head)
