"""Excel's values and operators. A value is a float, text, a bool, an ErrorValue or None; an array is a Grid of them."""

import math
import operator
import re
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from .._cells.values import MAX_RANGE_CELLS
from .._hydraulics import Array
from .._workbook.book import ErrorValue
from .._workbook.references import Unsupported

Grid = Array  # of objects, in two dimensions
DIV0, NA, NUM, REF, VALUE = (ErrorValue(code) for code in ("#DIV/0!", "#N/A", "#NUM!", "#REF!", "#VALUE!"))

_PLAIN_NUMBER = re.compile(r" *([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,2})?)(%?) *")
_RANK = {float: 0, str: 1, bool: 2}
_BLANK_AS = {float: 0.0, str: "", bool: False}


class Failed(Exception):
    """An error value on its way out of an operator or a function."""

    def __init__(self, error: ErrorValue) -> None:
        self.error = error


def as_grid(value: Any) -> Grid:
    if isinstance(value, np.ndarray):
        return value
    return np.array(value if isinstance(value, list) else [[value]], dtype=object)


def to_number(value: Any) -> float:
    if type(value) is float:
        return value
    if isinstance(value, ErrorValue):
        raise Failed(value)
    if not isinstance(value, str):
        return float(value or 0)
    if plain := _PLAIN_NUMBER.fullmatch(value):
        return float(plain[1]) / (100 if plain[2] else 1)
    if re.search(r"\d", value):
        raise Unsupported(f'takes the text "{value[:20]}" as a number, which depends on the locale')
    raise Failed(VALUE)


def to_text(value: Any) -> str:
    if isinstance(value, ErrorValue):
        raise Failed(value)
    if not isinstance(value, float):
        return str(value).upper() if isinstance(value, bool) else value or ""
    written = np.format_float_positional(float(f"{value:.15g}") + 0.0, trim="-")
    if value and not (1e-9 <= abs(value) < 1e15 and len(written.lstrip("-")) <= 20):
        raise Unsupported("turns a very large or small number into text")
    return written


def to_bool(value: Any) -> bool:
    if type(value) is bool:
        return value
    if isinstance(value, str) and value.upper() not in ("TRUE", "FALSE"):
        raise Failed(VALUE)
    return value.upper() == "TRUE" if isinstance(value, str) else bool(to_number(value))


def order(a: Any, b: Any, only_equality: bool = False) -> int:
    """-1, 0 or 1. Numbers are compared at 15 digits, and are less than text, which is less than a bool."""
    for each in (a, b):
        if isinstance(each, ErrorValue):
            raise Failed(each)
    a, b = _BLANK_AS.get(type(b)) if a is None else a, _BLANK_AS.get(type(a)) if b is None else b
    if type(a) is not type(b):
        a, b = _RANK[type(a)], _RANK[type(b)]
    elif isinstance(a, str):
        a, b = a.lower(), b.lower()
        if a != b and not only_equality and not re.fullmatch("[a-z0-9 ]*", a + b):
            raise Unsupported("sorts text, which depends on the locale")
    elif isinstance(a, float) and math.isclose(a, b, rel_tol=1e-13):
        a, b = float(f"{a:.15g}"), float(f"{b:.15g}")
    return 0 if a == b else 1 if a > b else -1


def _equal(a: Any, b: Any) -> bool:
    if b == "" and type(a) is not ErrorValue:  # by far the commonest test
        return a is None or a == ""
    return order(a, b, True) == 0


def _power(base: float, exponent: float) -> float:
    if base == 0 and exponent <= 0:
        raise Failed(DIV0 if exponent else NUM)
    if base < 0 and exponent != round(exponent):
        if round(1 / exponent, 9) % 2 == 1:
            raise Unsupported("takes an odd root of a negative number")
        raise Failed(NUM)
    return float(base**exponent)


def _arithmetic(operation: Callable[[float, float], float]) -> Callable[[Any, Any], float]:
    def apply(a: Any, b: Any) -> float:
        try:
            result = operation(a if type(a) is float else to_number(a), b if type(b) is float else to_number(b))
        except ArithmeticError as error:
            raise Failed(DIV0 if isinstance(error, ZeroDivisionError) else NUM) from None
        if not math.isfinite(result):
            raise Failed(NUM)
        return result

    return apply


def _cancelling(operation: Callable[[float, float], float]) -> Callable[[float, float], float]:
    return lambda a, b: 0.0 if abs(result := operation(a, b)) < 2**-50 * abs(a) else result


BINARY: dict[str, Callable[[Any, Any], Any]] = {
    "+": _arithmetic(operator.add),
    "-": _arithmetic(operator.sub),
    "*": _arithmetic(operator.mul),
    "/": _arithmetic(operator.truediv),
    "^": _arithmetic(_power),
    "&": lambda a, b: to_text(a) + to_text(b),
    "=": _equal,
    "<>": lambda a, b: not _equal(a, b),
    "<": lambda a, b: order(a, b) < 0,
    "<=": lambda a, b: order(a, b) <= 0,
    ">": lambda a, b: order(a, b) > 0,
    ">=": lambda a, b: order(a, b) >= 0,
}
# As a formula's last step, a sum that all but cancels is 0.
LAST = BINARY | {"+": _arithmetic(_cancelling(operator.add)), "-": _arithmetic(_cancelling(operator.sub))}
UNARY: dict[str, Callable[[Any], Any]] = {
    "+": lambda a: a,
    "-": lambda a: 0.0 - to_number(a),
    "%": lambda a: to_number(a) / 100,
}


def caught(function: Callable[..., Any], *values: Any) -> Any:
    try:
        return function(*values)
    except Failed as failure:
        return failure.error


def lifted(function: Callable[..., Any], *values: Any) -> Any:
    """A function of single values, applied cell by cell where any is an array."""
    if np.ndarray not in map(type, values):
        return caught(function, *values)
    grids = list(map(as_grid, values))
    shape = max(grid.shape[0] for grid in grids), max(grid.shape[1] for grid in grids)
    if shape[0] * shape[1] > MAX_RANGE_CELLS:
        raise Unsupported(f"makes an array of {shape[0] * shape[1]:,} cells, which is over the limit")
    operands = [fitted(grid, shape).ravel().tolist() for grid in grids]
    try:
        cells = list(map(function, *operands))
    except Failed:
        cells = list(map(partial(caught, function), *operands))
    return np.fromiter(cells, object, len(cells)).reshape(shape)


def fitted(grid: Grid, shape: tuple[int, int]) -> Grid:
    """As Excel fills a larger range: one row or column is repeated, and the rest is #N/A."""
    if grid.shape == shape:
        return grid
    rows, columns = (wanted if size == 1 else min(size, wanted) for size, wanted in zip(grid.shape, shape))
    result = np.full(shape, ErrorValue(NA.code, "the array formula's range is larger than its result"), dtype=object)
    result[:rows, :columns] = grid[:rows, :columns]
    return result
