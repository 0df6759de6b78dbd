"""Putting our modules into a workbook or an add-in, and reading them back."""

import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from pyopenvba import ExcelFile, PyOpenVBAError, VBAModuleKind

from .. import _files
from .._errors import DripError
from .._functions import FUNCTIONS
from . import vba

_PLAIN_TYPE = b"application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
_MACRO_TYPE = b"application/vnd.ms-excel.sheet.macroEnabled.main+xml"


@contextmanager
def _opened(parts: _files.Parts, name: Path | str) -> Iterator[ExcelFile]:
    """A macro-enabled copy: pyOpenVBA works on files."""
    types = parts["[Content_Types].xml"].replace(_PLAIN_TYPE, _MACRO_TYPE)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "book.xlsm"
        path.write_bytes(_files.pack(parts | {"[Content_Types].xml": types}))
        try:
            with ExcelFile(path) as book:
                yield book
        except PyOpenVBAError as error:
            raise _files.damaged(name, str(error).replace(str(path), "it")) from None


def _saved(book: ExcelFile, suffix: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"saved{suffix}"
        book.save(path)
        return path.read_bytes()


def _add_modules(book: ExcelFile) -> None:
    project = book.vba_project()
    for module in list(project.modules):
        if vba.is_ours(module.name, module.source):
            project.delete_module(module.name)
    for name, source in vba.modules().items():
        project.add_module(name, source, kind=VBAModuleKind.other if name == vba.DICTIONARY else VBAModuleKind.standard)


def _their_names(book: ExcelFile) -> Iterator[tuple[str, str]]:
    """Each name that the user's own VBA takes, and where."""
    for module in book.vba_project().modules if book.has_vba_project() else ():
        if not vba.is_ours(module.name, module.source):
            yield module.name, "a module"
            if module.kind == VBAModuleKind.standard:
                yield from ((name, f"in module {module.name}") for name in vba.public_names(module.source))


def read_modules(parts: _files.Parts, name: Path | str) -> dict[str, str]:
    with _opened(parts, name) as book:
        return dict(book.vba_modules()) if book.has_vba_project() else {}


def own_functions(parts: _files.Parts, name: Path | str) -> set[str]:
    """Those of our function names that the workbook's own macros define."""
    if not any(part.endswith("vbaProject.bin") for part in parts):
        return set()
    with _opened(parts, name) as book:
        return {taken.upper() for taken, _ in _their_names(book)} & set(FUNCTIONS)


def with_functions(parts: _files.Parts, name: Path | str, defined_names: Iterable[str] = ()) -> bytes:
    """The workbook as an .xlsm with today's modules, in place of any earlier ones."""
    with _opened(parts, name) as book:
        signed = any(part.startswith("_xmlsignatures/") for part in parts)
        if signed or (book.has_vba_project() and book.vba_signature().present):
            raise DripError(
                f"{name} is signed, and a change would void the signature. Remove it first, or use the add-in"
            )
        if not book.has_vba_project():
            book.add_vba_project()
        protection = book.vba_project().protection
        if protection is not None and protection.has_password:
            raise DripError(f"the VBA project of {name} is locked with a password. Unlock it first, or use the add-in")
        ours = {each.upper() for each in (*FUNCTIONS, *vba.modules(), *vba.PUBLIC_HELPERS)}
        theirs = [*_their_names(book), *((reference.name, "a VBA reference") for reference in book.references())]
        theirs += [(each, "a defined name") for each in defined_names if each.upper() in FUNCTIONS]
        if clashes := [f"{taken} ({place})" for taken, place in theirs if taken.upper() in ours]:
            raise DripError(f"names in {name} clash with dripudf's: {', '.join(clashes)}. Rename or remove them first")
        _add_modules(book)
        return _saved(book, ".xlsm")


def add_in() -> bytes:
    with tempfile.TemporaryDirectory() as folder, ExcelFile.create_new(Path(folder) / "dripudf.xlam") as book:
        book.vba_project().delete_module("Module1")
        _add_modules(book)
        return _saved(book, ".xlam")
