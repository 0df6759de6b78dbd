"""Example readings. Where no paper prints them they are generated from published coefficients, and marked so."""

import numpy as np

from .._data import Row, table
from .._hydraulics import Array

LIMA_D_MM = 14.2192


def lima_readings() -> list[Row]:
    return [row for row in table("lima_2023_bench") if row["D_mm"] == LIMA_D_MM]


def scatter(count: int, seed: int) -> Array:
    """Made-up errors with mean 0 and sample deviation 1. NumPy keeps this generator's stream frozen."""
    errors = np.random.RandomState(seed).standard_normal(count)
    return (errors - errors.mean()) / errors.std(ddof=1)
