"""The physics, on NumPy in SI units, with pressures as metres of water. Knows nothing of cells."""

from typing import Any, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Real: TypeAlias = Any  # a float, or an array of floats

G = 9.80665
