"""LAPACK's solver for symmetric tridiagonal systems."""

from collections.abc import Callable
from functools import cache
from importlib import import_module, machinery, util
from pathlib import Path
from typing import Any


@cache
def dptsv() -> Callable[..., Any]:
    """Loaded from SciPy's compiled module alone: importing all of scipy.linalg would delay Excel's first solve."""
    name, folder = "scipy.linalg._flapack", Path(import_module("scipy").__path__[0], "linalg")
    try:
        if spec := machinery.PathFinder.find_spec(name, [str(folder)]):
            return util.module_from_spec(spec).dptsv
    except (ImportError, AttributeError):  # another SciPy keeps it elsewhere
        pass
    return import_module("scipy.linalg.lapack").dptsv
