"""The decorators that declare a worksheet function.

The signature gives the arguments' names, order and defaults; a parameter that is one of the records in `groups` stands
for all its fields. The glossary, or a keyword to the decorator, gives their units and domains. The body gets checked
values in those units. The docstring's first line is the help, and its first example is the one in the workbook.
The labels of a summary or a table are explained in `_data/result_labels.py`.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, TypeVar

from .._cells.arguments import Argument
from .._cells.function import Function, Kind
from .._data.result_labels import RESULT_LABELS
from .._hydraulics import Array
from .glossary import GLOSSARY

if TYPE_CHECKING:
    from pandas import DataFrame, Series

Labelled: TypeAlias = dict[str, Any]

FUNCTIONS: dict[str, Function] = {}

_R_co = TypeVar("_R_co", covariant=True)


def call(function: str, *arguments: Any) -> Any:
    """A worksheet function, on values that have been read already."""
    return FUNCTIONS[function].body(*arguments)


class _Decorator(Protocol[_R_co]):
    def __call__(self, body: Callable[..., object], /) -> Callable[..., _R_co]: ...


def _declare(kind: Kind, specific: dict[str, Argument]) -> Any:
    def decorate(body: Callable[..., Any]) -> Callable[..., Any]:
        function = FUNCTIONS[body.__name__] = Function(
            body, kind, GLOSSARY | specific, RESULT_LABELS.get(body.__name__, {})
        )
        return function.for_python()

    return decorate


def vector(**specific: Argument) -> _Decorator[Any]:
    """Gives a number, and broadcasts: the body takes floats or arrays."""
    return _declare("vector", specific)


def each(**specific: Argument) -> _Decorator[Any]:
    """Gives a number or text, and broadcasts: the body takes one cell at a time."""
    return _declare("each", specific)


def solve(**specific: Argument) -> _Decorator[Any]:
    """As `each`, for a body that solves laterals."""
    return _declare("solve", specific)


def value(**specific: Argument) -> _Decorator[Any]:
    """Gives one number or text, and does not broadcast."""
    return _declare("value", specific)


def summary(**specific: Argument) -> "_Decorator[Series]":
    """The body gives values by label; None is a blank."""
    return _declare("summary", specific)


def table(**specific: Argument) -> "_Decorator[DataFrame]":
    """The body gives columns by label."""
    return _declare("table", specific)


def grid(**specific: Argument) -> _Decorator[Array]:
    """The body gives an array of two dimensions; NaN is a blank."""
    return _declare("grid", specific)
