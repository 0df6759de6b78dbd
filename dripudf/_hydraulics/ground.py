"""The ground under a lateral: an even slope, or a survey."""

import math
from dataclasses import dataclass

import numpy as np

from . import Array


@dataclass(frozen=True)
class Ground:
    """`survey` is (distances, elevations) with the inlet at distance 0. It replaces `slope`."""

    slope: float = 0.0
    survey: tuple[Array, Array] | None = None

    @property
    def reach(self) -> float:
        """How far from the inlet the ground is known."""
        return math.inf if self.survey is None else float(self.survey[0][-1])

    def elevation(self, distance: Array) -> Array:
        """Height above the inlet."""
        if self.survey is None:
            return distance * self.slope
        return np.interp(distance, *self.survey) - np.interp(0.0, *self.survey)

    def ahead(self, origin: float) -> "Ground":
        """The ground for an inlet at `origin`."""
        return self if self.survey is None else Ground(survey=(self.survey[0] - origin, self.survey[1]))

    def behind(self, origin: float = 0.0) -> "Ground":
        """The ground for an inlet at `origin` whose lateral runs the other way."""
        if self.survey is None:
            return Ground(0.0 - self.slope)
        return Ground(survey=(origin - self.survey[0][::-1], self.survey[1][::-1]))
