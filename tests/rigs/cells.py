"""A Python result as CallUDF gives it, which flattens a single row."""

import math

import numpy as np
import pandas as pd


def in_cells(result):
    if isinstance(result, pd.DataFrame):
        result = [list(result), *result.to_numpy(object).tolist()]
    elif isinstance(result, pd.Series):
        result = list(result.items())
    if np.ndim(result) == 0:
        return result
    rows = [["" if isinstance(cell, float) and math.isnan(cell) else cell for cell in row] for row in result]
    if len(rows) == 1:
        return rows[0][0] if len(rows[0]) == 1 else rows[0]
    return rows


def as_range(argument):
    """An example's argument as a sheet gives it: a flat list is a column."""
    return [row if isinstance(row, list) else [row] for row in argument] if isinstance(argument, list) else argument
