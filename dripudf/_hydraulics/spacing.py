"""Where the emitters are along a lateral: evenly spaced, in groups, or zone by zone."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from . import Array

_NOISE = 1e-9  # in spacings, so that 0.9 / 0.3 is 3
_ENDLESS = 10**15  # emitters


class Sections(NamedTuple):
    """Where each further pipe starts, and its figures. NaN means "as the first pipe". A relative_k of 0 is blank."""

    start: Array
    diameter: Array
    K: Array
    spacing: Array
    relative_k: Array

    @property
    def zoned(self) -> bool:
        """Whether any section has emitters of its own, or none."""
        return not (np.isnan(self.spacing).all() and np.isnan(self.relative_k).all())


class Pattern(NamedTuple):
    """Emitter i of group j, both from 0, is at first + j·period + i·spacing. Even spacing has groups of one."""

    first: float
    spacing: float
    group_size: int
    period: float

    @classmethod
    def even(cls, first: float, spacing: float) -> "Pattern":
        return cls(first, spacing, 1, spacing)

    def count(self, length: float) -> int:
        """The emitters within that distance of the inlet."""
        if length == math.inf:
            return _ENDLESS
        group = math.floor((length - self.first) / self.period + _NOISE)
        if group < 0:
            return 0
        in_group = math.floor((length - self.first - group * self.period) / self.spacing + _NOISE) + 1
        return group * self.group_size + min(max(in_group, 1), self.group_size)

    def distances(self, start: int, stop: int) -> Array:
        """Of the emitters from number `start`, counted from 0, to the one before `stop`."""
        if self.group_size == 1:
            distance = np.arange(start + 1.0, stop + 1) * self.period
            return distance if self.first == self.period else distance + (self.first - self.period)
        group, place = np.divmod(np.arange(start, stop), self.group_size)
        return np.asarray(self.first + group * self.period + place * self.spacing)


class _Zone(NamedTuple):
    """The emitters of a pattern from number `start` to the one before `stop`."""

    pattern: Pattern
    start: int
    stop: int


@dataclass(frozen=True)
class Spacing:
    """A section with its own spacing has its first emitter that far from its start. Any other keeps the `pattern`.

    An emitter exactly at the start of a section belongs to the pipe before it.
    """

    pattern: Pattern
    sections: Sections | None = None

    @cached_property
    def zoned(self) -> bool:
        return self.sections is not None and self.sections.zoned

    @cached_property
    def plain(self) -> bool:
        """Whether it is even, with the first emitter one spacing from the inlet."""
        return self.even and self.pattern.first == self.pattern.spacing

    @property
    def even(self) -> bool:
        """Whether like emitters follow each other at one spacing, after the first."""
        return self.pattern.period == self.pattern.spacing and not self.zoned

    @cached_property
    def _zones(self) -> list[_Zone]:
        if self.sections is None or not self.zoned:
            return [_Zone(self.pattern, 0, _ENDLESS)]
        starts = self.sections.start.tolist()
        zones = [_Zone(self.pattern, 0, self.pattern.count(starts[0]))] if starts[0] else []
        for start, end, spacing, k in zip(starts, [*starts[1:], math.inf], *self.sections[3:]):
            if k != 0:
                pattern = self.pattern if math.isnan(spacing) else Pattern.even(start + float(spacing), float(spacing))
                zones.append(_Zone(pattern, pattern.count(start) if start else 0, pattern.count(end)))
        return [zone for zone in zones if zone.stop > zone.start]

    def count(self, length: float) -> int:
        """The emitters within that distance of the inlet."""
        return sum(min(max(pattern.count(length), start), stop) - start for pattern, start, stop in self._zones)

    def _first_emitters(self, n: int) -> list[tuple[_Zone, int]]:
        """The zones that hold the first n emitters, each with the number at which those stop."""
        parts = []
        for zone in self._zones:
            if n > 0:
                parts.append((zone, min(zone.start + n, zone.stop)))
            n -= zone.stop - zone.start
        return parts

    def distances(self, n: int) -> Array:
        """From the inlet to each of the first n emitters."""
        if not self.zoned:
            return self.pattern.distances(0, n)
        return np.concatenate([zone.pattern.distances(zone.start, stop) for zone, stop in self._first_emitters(n)])

    def length_of(self, n: int) -> float:
        """From the inlet to emitter n, counted from 1."""
        if not n:
            return 0.0
        zone, stop = self._first_emitters(n)[-1]
        group, place = divmod(stop - 1, zone.pattern.group_size)
        return round(zone.pattern.first + group * zone.pattern.period + place * zone.pattern.spacing, 9)

    def whole_groups(self, n: int) -> int:
        """The most emitters, up to n, that do not end in the middle of a group."""
        if not n:
            return 0
        zone, stop = self._first_emitters(n)[-1]
        return n if stop == zone.stop else n - min(stop % zone.pattern.group_size, stop - zone.start)

    def blank_end(self, length: float) -> float:
        """That length if a line of it ends in blank pipe, or else 0: the line then ends at its last emitter."""
        if self.sections is None or not self.zoned:
            return 0.0
        section = int(np.searchsorted(self.sections.start, length)) - 1
        return length if section >= 0 and self.sections.relative_k[section] == 0 else 0.0

    def row_length(self, length: float) -> float:
        """The length of crop that a line waters. Plain dripline waters a whole number of spacings."""
        return self.length_of(self.count(length)) if self.plain else length
