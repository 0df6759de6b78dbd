"""Results on their way out. A summary is a dict of values, a table a dict of columns; None is a blank."""

import math
from typing import Any

import numpy as np

from .._errors import DripError
from .arguments import Faults
from .broadcast import NOT_FINITE
from .values import clip, error_text


def checked(result: Any) -> Any:
    """Refuse a summary or table that holds an infinity or a NaN."""
    for entry in result.values() if isinstance(result, dict) else ():
        if isinstance(entry, np.ndarray):
            ok = math.isfinite(entry.sum())
        else:
            cells = entry if isinstance(entry, list) else [entry]
            ok = all(math.isfinite(cell) for cell in cells if isinstance(cell, float))
        if not ok:
            raise DripError(NOT_FINITE)
    return result


def for_python(kind: str, result: Any) -> Any:
    if kind not in ("summary", "table"):
        return result
    import pandas as pd  # slow to import, and sheets never need it

    if kind == "table":
        columns = {
            label: [math.nan if cell is None else cell for cell in column] if isinstance(column, list) else column
            for label, column in result.items()
        }
        return pd.DataFrame(columns, copy=False)
    values = {label: math.nan if value is None else _native(value) for label, value in result.items()}
    return pd.Series(values, dtype=object if str in map(type, values.values()) else float)


def for_sheet(kind: str, result: Any, faults: Faults) -> Any:
    if kind == "summary":
        return [[label, _cell(value)] for label, value in result.items()]
    if kind == "table":
        columns = [
            column.astype(float).tolist() if isinstance(column, np.ndarray) else map(_cell, column)
            for column in result.values()
        ]
        return [list(result), *map(list, zip(*columns))]
    if not isinstance(result, np.ndarray):
        return _cell(result)
    if result.size == 0:
        return ""
    cells = result.astype(object)
    cells[result != result] = ""
    for i, fault in faults.items():
        cells.flat[i] = error_text(fault)
    return cells.reshape(-1, cells.shape[-1]).tolist()


def _native(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


def _cell(value: Any) -> float | str:
    if isinstance(value, str):
        return clip(value)
    return "" if value is None else float(value)
