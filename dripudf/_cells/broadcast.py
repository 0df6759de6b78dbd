"""A function of single values applied to ranges, with each bad cell failing alone."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._errors import DripError
from .._hydraulics import Array, Real
from .arguments import Faults

NOT_FINITE = "the result is too large or too small to compute. Check the arguments and their units"


class Spread(NamedTuple):
    """An argument that was given as a range."""

    name: str
    values: Array
    faults: Faults


class _Unmet(Exception):
    def __init__(self, ok: Array, message: str, values: Sequence[Real]) -> None:
        self.ok, self.message, self.values = ok, message, [np.broadcast_to(value, ok.shape) for value in values]

    def at(self, i: int) -> DripError:
        return DripError(self.message.format(*(value[i] for value in self.values)))


def require(ok: Real, message: str, *values: Real) -> None:
    """Fail wherever `ok` is false. `message` is formatted with the values at that place."""
    if ok is True:
        return
    if np.ndim(ok) == 0:
        if not ok:
            raise DripError(message.format(*values))
    elif not ok.all():
        raise _Unmet(ok, message, values)


def finite(result: Any) -> Any:
    if isinstance(result, str):
        return result
    if not math.isfinite(result):
        raise DripError(NOT_FINITE)
    return float(result)


def common_shape(shapes: dict[str, tuple[int, ...]], limit: int) -> tuple[int, ...]:
    try:
        shape = np.broadcast_shapes(*shapes.values())
    except ValueError:
        sizes = ", ".join(f"{name} is {' by '.join(map(str, shape))}" for name, shape in shapes.items())
        raise DripError(f"the ranges do not fit: {sizes}. Give equal sizes, or a column and a row", "#VALUE!") from None
    if math.prod(shape) > limit:
        raise DripError(f"{' by '.join(shapes)} makes {math.prod(shape):,} cells. The limit is {limit:,}: select fewer")
    return shape


def apply(
    body: Callable[..., Any], values: Sequence[Any], shape: tuple[int, ...], vector: bool, stop: bool
) -> tuple[Array, Faults]:
    """Results (NaN where blank or at fault) and faults. A `vector` body takes arrays; `stop` ends at the first fault."""
    size = math.prod(shape)
    columns: dict[int, Array] = {}
    faults: Faults = {}
    usable = np.ones(size, dtype=bool)
    for position, value in enumerate(values):
        if isinstance(value, Spread):
            column = columns[position] = np.broadcast_to(value.values, shape).ravel()
            usable &= column == column if column.dtype == float else np.not_equal(column, np.array(None))
            if value.faults:
                source = np.broadcast_to(np.arange(value.values.size).reshape(value.values.shape), shape).ravel()
                for i in np.flatnonzero(np.isin(source, list(value.faults))).tolist():
                    faults.setdefault(i, value.faults[source[i]])
    results = np.full(size, np.nan, dtype=float if vector else object)
    if not (faults and stop):
        (_by_arrays if vector else _by_cells)(
            body, list(values), columns, np.flatnonzero(usable), results, faults, stop
        )
    if not vector and not any(isinstance(result, str) for result in results):
        results = results.astype(float)
    return results.reshape(shape), faults


def _by_cells(
    body: Callable[..., Any],
    values: list[Any],
    columns: dict[int, Array],
    cells: Array,
    results: Array,
    faults: Faults,
    stop: bool,
) -> None:
    for i in cells.tolist():
        for position, column in columns.items():
            values[position] = column.item(i)
        try:
            results[i] = finite(body(*values))
        except (DripError, ArithmeticError) as error:
            faults[i] = error.with_traceback(None) if isinstance(error, DripError) else DripError(NOT_FINITE)
            if stop:
                return


_CHUNK = 8192  # arrays of this size stay in the processor's cache


def _by_arrays(
    body: Callable[..., Any],
    values: list[Any],
    columns: dict[int, Array],
    cells: Array,
    results: Array,
    faults: Faults,
    stop: bool,
) -> None:
    named = {position: column for position, column in columns.items() if column.dtype != float}
    groups: dict[tuple[Any, ...], Any] = {} if named else {(): cells}
    for i in cells.tolist() if named else ():  # a body takes one method, or one unit, at a time
        groups.setdefault(tuple(column[i] for column in named.values()), []).append(i)
    for names, group in groups.items():
        pending = [np.asarray(group[start : start + _CHUNK]) for start in range(0, len(group), _CHUNK)][::-1]
        while pending and not (faults and stop):
            chunk = pending.pop()
            where = slice(chunk[0], chunk[-1] + 1) if chunk[-1] - chunk[0] == len(chunk) - 1 else chunk
            for position, column in columns.items():
                values[position] = column[where]
            for position, name in zip(named, names):
                values[position] = name
            try:
                result = body(*values)
                require(np.isfinite(result), NOT_FINITE)
                results[where] = result
            except _Unmet as unmet:
                faults.update((int(chunk[i]), unmet.at(i)) for i in np.flatnonzero(~unmet.ok).tolist())
                pending += [chunk[unmet.ok]] if unmet.ok.any() else []
            except (DripError, ArithmeticError) as error:
                fault = error if isinstance(error, DripError) else DripError(NOT_FINITE)
                faults.update(dict.fromkeys(chunk.tolist(), fault))
