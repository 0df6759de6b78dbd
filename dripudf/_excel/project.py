"""Putting our modules into a workbook or an add-in, and reading them back."""

import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from pyopenvba import ExcelFile, PyOpenVBAError, VBAModuleKind

from .. import _files
from .._cells.names import without_accents
from .._errors import DripError
from .._functions import FUNCTIONS
from .._language import ENGLISH
from .._workbook import package
from . import code_names, vba

_WESTERN = 1252  # the code page of a new project


@contextmanager
def _opened(parts: _files.Parts, name: Path | str) -> Iterator[ExcelFile]:
    """A macro-enabled copy: pyOpenVBA works on files."""
    types = parts["[Content_Types].xml"].replace(package.PLAIN_TYPE, package.MACRO_TYPE)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "book.xlsm"
        path.write_bytes(_files.pack(parts | {"[Content_Types].xml": types}, compress=False))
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


def _add_modules(book: ExcelFile, lang: str) -> None:
    project = book.vba_project()
    for module in list(project.modules):
        if vba.is_ours(module.name, module.source):
            project.delete_module(module.name)
    for name, source in vba.modules(lang).items():
        project.add_module(name, source if project.code_page == _WESTERN else without_accents(source))


def _their_names(book: ExcelFile) -> Iterator[tuple[str, str]]:
    """Each name that the user's own VBA takes, and where."""
    for module in book.vba_project().modules if book.has_vba_project() else ():
        if not vba.is_ours(module.name, module.source):
            yield module.name, "a module"
            if module.kind == VBAModuleKind.standard:
                yield from ((name, f"in module {module.name}") for name in vba.public_names(module.source))


def _has_project(parts: _files.Parts) -> bool:
    return any(part.endswith("vbaProject.bin") for part in parts)


def read_modules(parts: _files.Parts, name: Path | str) -> dict[str, str]:
    if not _has_project(parts):
        return {}
    with _opened(parts, name) as book:
        return dict(book.vba_modules())


def own_functions(parts: _files.Parts, name: Path | str) -> set[str]:
    """Those of our function names that the workbook's own macros define."""
    if not _has_project(parts):
        return set()
    with _opened(parts, name) as book:
        return {taken.upper() for taken, _ in _their_names(book)} & set(FUNCTIONS)


def with_functions(
    parts: _files.Parts, name: Path | str, defined_names: Iterable[str] = (), lang: str = ENGLISH
) -> bytes:
    """The workbook as an .xlsm with today's modules, in place of any earlier ones."""
    if b"purl.oclc.org/ooxml" in parts[package.WORKBOOK]:
        raise DripError(
            f"{name} is in Strict Open XML, which cannot hold macros. Save it from Excel as an Excel Workbook first"
        )
    signed = DripError(f"{name} is signed, and a change would void the signature. Remove it first, or use the add-in")
    if any(part.startswith("_xmlsignatures/") for part in parts):
        raise signed
    if _has_project(parts):
        with _opened(parts, name) as book:
            if book.vba_signature().present:
                raise signed
            return _with_modules(book, name, defined_names, lang)
    parts, stand_in = code_names.given(parts)
    with _opened(stand_in, name) as book:
        book.add_vba_project()
        made = _files.unpack(_with_modules(book, name, defined_names, lang), name)
    return _files.pack(package.with_macros(parts, made[package.PROJECT]))


def _with_modules(book: ExcelFile, name: Path | str, defined_names: Iterable[str], lang: str) -> bytes:
    protection = book.vba_project().protection
    if protection is not None and protection.has_password:
        raise DripError(f"the VBA project of {name} is locked with a password. Unlock it first, or use the add-in")
    ours = {each.upper() for each in (*FUNCTIONS, *vba.modules(), *vba.PUBLIC_HELPERS)}
    theirs = [*_their_names(book), *((reference.name, "a VBA reference") for reference in book.references())]
    theirs += [(each, "a defined name") for each in defined_names if each.upper() in FUNCTIONS]
    if clashes := [f"{taken} ({place})" for taken, place in theirs if taken.upper() in ours]:
        raise DripError(f"names in {name} clash with dripudf's: {', '.join(clashes)}. Rename or remove them first")
    _add_modules(book, lang)
    return _saved(book, ".xlsm")


def add_in(lang: str = ENGLISH) -> bytes:
    with tempfile.TemporaryDirectory() as folder, ExcelFile.create_new(Path(folder) / "dripudf.xlam") as book:
        book.vba_project().delete_module("Module1")
        _add_modules(book, lang)
        return _saved(book, ".xlam")
