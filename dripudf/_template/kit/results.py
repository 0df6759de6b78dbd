"""The shape of a function's summary or table."""

from functools import cache

from ... import _functions
from ..._functions.examples import example


@cache
def layout(function: str) -> list[list[object]]:
    """The rows that a function gives for its own example, from which its size and labels are known."""
    declared = _functions.FUNCTIONS[function]
    return list(declared.for_sheet(*example(declared)))


def column_number(function: str, label: str) -> int:
    """From 0."""
    return layout(function)[0].index(label)
