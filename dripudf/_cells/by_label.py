"""A whole job or test in one call: its inputs come by name, and its results are asked for by label."""

import math
import re
import textwrap
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from .._errors import VALUE, DripError
from .._hydraulics import Array
from .names import Names
from .ranges import grid_of
from .values import is_blank, refuse_error, show, single

Lookup = Callable[[str], Any]  # a label's result: a number, a text, a column as a list, or None

_PART = re.compile(r"(.*)\[([1-9]\d{0,5})\]")
_PART_LENGTH = 250  # a cell of an array holds 255 characters
_MOST_CELLS = 3_000_000


def named_cells(argument: str, given: Any, names: Names) -> dict[str, Any]:
    """From a dict, or from two columns: names, then values."""
    if hasattr(given, "items") and getattr(given, "ndim", 1) == 1:
        pairs = [(name, single(str(name), cell)) for name, cell in given.items()]
    elif (cells := grid_of(argument, given)).shape[1] == 2:
        pairs = [(name, cell) for name, cell in cells.tolist() if not (is_blank(name) and is_blank(cell))]
    else:
        refuse_error(argument, next(cells.flat, None))
        raise DripError(f"{argument} has {cells.shape[1]} columns. Give two: names, then values", VALUE)
    named: dict[str, Any] = {}
    for label, cell in pairs:
        if (name := names.find(f"a name in {argument}", label)) in named:
            raise DripError(f"{argument} gives {name} twice. Keep one", VALUE)
        named[name] = cell
    return named


def read_labels(argument: str, given: Any) -> Array:
    """In the shape of their range, with "" for a blank."""
    cells = grid_of(argument, given)
    labels = np.full(cells.shape, "", dtype=object)
    for place, cell in np.ndenumerate(cells):
        refuse_error(argument, cell)
        if isinstance(cell, str):
            labels[place] = cell.strip()
        elif not is_blank(cell):
            raise DripError(f"{argument} holds {show(cell)}, which is not text. Give the labels of results", VALUE)
    return labels


def as_cell(value: Any, blank: float | None = np.nan) -> Any:
    """`blank` for what a cell cannot hold. In an array, NaN is shown as a blank."""
    if isinstance(value, str):
        return value
    return float(value) if value is not None and math.isfinite(value) else blank


def column(lookup: Lookup, label: str) -> list[Any]:
    """A result as a column. `label[2]` is the second row of a column, or the second part of a long text."""
    part = _PART.fullmatch(label)
    value = lookup(part[1] if part else label) if label else None
    if part and isinstance(value, str):
        value = textwrap.wrap(value, _PART_LENGTH, drop_whitespace=False, break_on_hyphens=False)
    if not isinstance(value, list):
        return [value]
    return value[int(part[2]) - 1 : int(part[2])] if part else value


def values(lookup: Lookup, labels: Array) -> Array:
    """Each result in its label's place. A column gives its first row."""
    cells = np.empty(labels.shape, dtype=object)
    for place, label in np.ndenumerate(labels):
        cells[place] = as_cell(next(iter(column(lookup, label)), None))
    return cells


def side_by_side(columns: Sequence[list[Any]], n_rows: int) -> Array:
    """Cut to that many rows, or padded with blanks."""
    if n_rows * len(columns) > _MOST_CELLS:
        raise DripError("n_rows and columns make over three million cells. Ask for fewer")
    table: Array = np.full((n_rows, len(columns)), np.nan, dtype=object)
    for place, each in enumerate(columns):
        table[: len(each), place] = [as_cell(value) for value in each[:n_rows]]
    return table
