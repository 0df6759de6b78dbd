"""Lima's (2023) four estimates of an emitter's loss coefficient."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._hydraulics import Array
from .._hydraulics.friction import RE_LAMINAR, RE_TURBULENT
from . import least_squares


@dataclass(frozen=True)
class LossTest:
    """A value per reading; `loss` is that of one emitter."""

    Re: Array
    velocity_head: Array
    loss: Array
    share: float | None  # of all the head lost in the test

    @cached_property
    def K(self) -> Array:
        return self.loss / self.velocity_head

    @cached_property
    def turbulent(self) -> Array:
        return self.Re > RE_TURBULENT

    @cached_property
    def k1(self) -> least_squares.Fit:
        return least_squares.through_origin(self.velocity_head, self.loss)

    @property
    def k2(self) -> float:
        return float(self.K.mean())

    @property
    def k3(self) -> float | None:
        return float(self.K[self.turbulent].mean()) if self.turbulent.any() else None

    @cached_property
    def k4(self) -> least_squares.Fit | None:
        Re = self.Re[self.turbulent]
        return least_squares.straight(Re, self.K[self.turbulent]) if least_squares.varies(Re) else None

    def errors(self) -> dict[str, list[object]]:
        """The RMSE of each estimate by regime. k4 holds in turbulent flow only."""
        laminar = self.Re < RE_LAMINAR
        regimes = {
            "laminar": laminar,
            "transition": ~laminar & ~self.turbulent,
            "turbulent": self.turbulent,
            "all": self.Re > 0,
        }
        table: dict[str, list[object]] = {"regime": list(regimes)}
        for name, k in (("k1", self.k1.b), ("k2", self.k2), ("k3", self.k3)):
            table[name] = [None if k is None else least_squares.rms(self.K[rows] - k) for rows in regimes.values()]
        k4 = None if self.k4 is None else least_squares.rms((self.K - self.k4.a - self.k4.b * self.Re)[self.turbulent])
        return table | {"k4": [None, None, k4, None], "n": [int(rows.sum()) for rows in regimes.values()]}


def same_slope(tests: Sequence[LossTest]) -> float | None:
    """The p-value of one k1 for all the tests, against one for each."""
    from scipy.special import fdtrc

    heads, losses = (np.concatenate(each) for each in zip(*((test.velocity_head, test.loss) for test in tests)))
    pooled = float(np.sum((losses - least_squares.through_origin(heads, losses).b * heads) ** 2))
    apart = sum(float(np.sum((test.loss - test.k1.b * test.velocity_head) ** 2)) for test in tests)
    gained, freedom = len(tests) - 1, len(heads) - len(tests)
    if not gained or not pooled:
        return None
    return float(fdtrc(gained, freedom, max(pooled - apart, 0) / gained / max(apart / freedom, 1e-30 * pooled)))
