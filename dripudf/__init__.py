"""Drip-irrigation hydraulics as Excel functions. `=LMAX(...)` in a cell is `dripudf.LMAX(...)` here."""

from ._errors import DripError
from ._functions import FUNCTIONS as _FUNCTIONS
from ._functions.bench import *  # noqa: F403
from ._functions.blocks import *  # noqa: F403
from ._functions.emitter import *  # noqa: F403
from ._functions.fits import *  # noqa: F403
from ._functions.laterals import *  # noqa: F403
from ._functions.pipe import *  # noqa: F403
from ._functions.sheet import *  # noqa: F403
from ._functions.uniformity import *  # noqa: F403
from ._version import __version__

__all__ = ["DripError", "__version__"]
__all__ += list(_FUNCTIONS)
