"""Drip-irrigation hydraulics as Excel functions. `=LMAX(...)` in a cell is `dripudf.LMAX(...)` here."""

from ._errors import DripError
from ._topics import TOPICS as _TOPICS
from ._version import __version__

# Their types are in __init__.pyi, which is generated from the same declarations.
_PUBLIC = {name: getattr(topic, name) for topic in _TOPICS for name in topic.__all__}
globals().update(_PUBLIC)

__all__ = ["DripError", "__version__", *_PUBLIC]
