"""Starting Excel's Python without what would slow or stop it.

On import, xlwings loads every library that it can convert for, generates Python for Excel's object model, and looks in
the user's xlwings.conf for a licence. A worksheet call passes plain values, and needs none of that. In any process but
our own server, xlwings keeps all its powers, as far as it can be imported with them.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

_LICENSED = "xlwings.pro"  # the one part that reads xlwings.conf on import
_UNUSED = (_LICENSED, "pandas", "polars", "matplotlib", "plotly", "PIL", "ssl")
# Imported by others, and seldom used. SciPy takes every name that NumPy has, which is half of its import's time.
_NUMPYS_EXTRAS = ("testing", "f2py", "ma", "polynomial", "ctypeslib", "char", "strings", "rec", "core")
_SELDOM_USED = ("win32gui", "win32process", "pydoc", *(f"numpy.{name}" for name in _NUMPYS_EXTRAS))
_modules: dict[str, Any] = sys.modules  # an entry of None makes that import fail, and xlwings then does without


def is_our_server() -> bool:
    """Format 1 starts xlwings as any workbook would, so it is known only by running in set-up's private Python."""
    code = sys.orig_argv[-1] if sys.orig_argv[-2:-1] == ["-c"] else ""
    private = Path(sys.prefix).parts[-2:] == ("dripudf", "venv")
    return ".serve(" in code and ("dripudf.udfs" in code or private)


def _xlwings_can_read_its_settings() -> bool:
    try:
        (Path.home() / ".xlwings" / "xlwings.conf").read_text("locale")
    except (FileNotFoundError, RuntimeError):  # the second where there is no home folder
        return True
    except (OSError, UnicodeError):
        return False
    return True


def hide_from_xlwings() -> None:
    """Also run by xlwings_dripudf.pth as Python starts, because formats 1 and 2 import xlwings before us."""
    unwanted = _UNUSED if is_our_server() else () if _xlwings_can_read_its_settings() else (_LICENSED,)
    for name in unwanted:
        _modules.setdefault(name, None)
    for name in _SELDOM_USED if is_our_server() else ():
        _put_off(name)


@contextmanager
def _without_the_object_model() -> Iterator[None]:
    cache: Any = None
    if sys.platform == "win32" and is_our_server():
        with suppress(ImportError):  # xlwings reports a broken pywin32 itself
            cache = import_module("win32com.client.gencache")
    if not cache:
        yield
        return
    generate, cache.EnsureModule = cache.EnsureModule, lambda *arguments, **named: None
    try:
        yield
    finally:
        cache.EnsureModule = generate


def _put_off(name: str) -> None:
    """Stands in for that module, and imports it when something in it is first used."""
    stand_in: Any = ModuleType(name)

    def use(attribute: str) -> object:
        if _modules.get(name) is stand_in:
            del _modules[name]
        return getattr(import_module(name), attribute)

    stand_in.__getattr__ = use
    package, _, last = name.rpartition(".")
    if _modules.setdefault(name, stand_in) is stand_in and package:
        setattr(import_module(package), last, stand_in)


def import_xlwings() -> ModuleType:
    """What was hidden from it can be imported again afterwards."""
    hide_from_xlwings()
    try:
        with _without_the_object_model():
            return import_module("xlwings")
    finally:
        for name in _UNUSED:
            if _modules.get(name, sys) is None:
                del _modules[name]
