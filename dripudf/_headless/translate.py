"""Rewriting a formula for formualizer, and noting the cells that it reads."""

import re
from collections.abc import Collection, Iterator
from functools import cache
from typing import Any

import formualizer

from .._functions import FUNCTIONS
from . import builtins
from .._workbook.book import Area, Book, Formula, Name
from .._workbook.references import Unsupported, is_relative, named_area, resolve

HANDLE = "\ue000"  # starts a text that stands for one of `areas`, which our functions then read as the VBA does
_FILE_PREFIXES = re.compile(r"_xl(fn|ws|udf)\.", re.I)
_MAX_DEPTH = 100

Piece = str | Area


@cache
def _is_built_in(name: str) -> bool:
    try:
        formualizer.Workbook().register_function(name, bool)
    except RuntimeError:  # it refuses to replace its own
        return True
    return False


def _tokens(text: str) -> Iterator[Any]:
    try:
        return iter(formualizer.tokenize(f"={text.removeprefix('=')}"))
    except formualizer.TokenizerError as error:
        raise Unsupported(f"cannot be read ({error})") from None


class Translation:
    """`foreign` are those of our function names that the workbook's own macros take."""

    def __init__(self, book: Book, formula: Formula, foreign: Collection[str], lifted: bool = False) -> None:
        self._book, self._home, self._foreign, self._lifted = book, formula.area, foreign, lifted
        self._formula, self._depth, self._names = formula, 0, 0
        self.areas: list[Area] = []
        self.roams = False  # it reads cells that only its evaluation reveals
        self.uses_ranges = False  # outside our functions, where a plain formula may mean implicit intersection
        self.text = self._whole(formula.text)

    def lifted(self) -> "Translation":
        """The slower form, in which elementwise functions go cell by cell."""
        return Translation(self._book, self._formula, self._foreign, lifted=True)

    def _whole(self, text: str) -> str:
        return ",".join(map(self._joined, self._arguments(_tokens(text))))

    def _arguments(self, tokens: Iterator[Any]) -> list[list[Piece]]:
        """Up to the close of the current function."""
        self._depth += 1
        if self._depth > _MAX_DEPTH:
            raise Unsupported("is nested too deeply, or has a name that refers to itself")
        arguments: list[list[Piece]] = [[]]
        braces = 0
        for token in tokens:
            kind, subtype = str(token.token_type), str(token.subtype)
            if kind == "Func" and subtype == "Close":
                break
            if kind == "Func":
                arguments[-1].append(self._call(token.value[:-1], self._arguments(tokens)))
            elif kind == "Sep" and not braces:
                arguments.append([])
            elif kind == "Operand" and subtype == "Range":
                arguments[-1].append(self._reference(token.value))
            elif kind != "Whitespace":
                braces += {"Open": 1, "Close": -1}.get(subtype, 0)
                self.roams |= token.value == ":"
                arguments[-1].append(token.value)
        self._depth -= 1
        return arguments

    def _reference(self, text: str) -> Piece:
        if text.lower().startswith("_xlpm.") or text.upper() in ("TRUE", "FALSE"):
            return text
        if self._names and is_relative(text):
            raise Unsupported("uses a defined name with a relative reference")
        try:
            found = resolve(self._book, text, self._home)
        except Unsupported:
            if text.isidentifier() and re.search(r"\b(LET|LAMBDA)\(", self._formula.text, re.I):
                return f"_xlpm.{text}"  # a local name as typed; files store it with this prefix
            raise
        if not isinstance(found, Name):
            return found
        if area := named_area(self._book, found):
            return area
        self._names += 1
        inner = self._whole(found.text)
        self._names -= 1
        return f"({inner})"

    def _joined(self, pieces: list[Piece]) -> str:
        return " ".join(self._written(piece) if isinstance(piece, Area) else piece for piece in pieces)

    def _written(self, area: Area) -> str:
        self.areas.append(area)
        self.uses_ranges |= not area.single
        sheet = area.sheet.replace("'", "''")
        return f"'{sheet}'!{area.reference}"

    def _call(self, written: str, arguments: list[list[Piece]]) -> Piece:
        link, _, name = _FILE_PREFIXES.sub("", written).upper().rpartition("!")
        arguments = [] if arguments == [[]] else arguments
        ours = "DRIPUDF.XLAM" in link or self._book.links_add_in if link else name not in self._foreign
        if name in FUNCTIONS and ours:
            return f"{name}({','.join(map(self._for_our_function, arguments))})"
        area = _lone_area(arguments[0]) if len(arguments) == 1 else None
        if name in ("ROW", "COLUMN", "ROWS", "COLUMNS") and (area or not arguments):
            return _position(name, area or self._home)
        if name == "ANCHORARRAY" and area:
            anchor = self._book.sheet(area.sheet).formulas.get(area.corner)
            return anchor.area if anchor else "#REF!"
        if (
            name == "SINGLE"
            and len(arguments) == 1
            and not any(isinstance(p, Area) and not p.single for p in arguments[0])
        ):
            return f"DRIP.FIRST({self._joined(arguments[0])})"
        if link or name in FUNCTIONS or not _is_built_in(name):
            raise Unsupported(f"calls {written}, which is not available here")
        self.roams |= name in ("OFFSET", "INDIRECT")
        if self._lifted and name in builtins.ELEMENTWISE:
            return f'DRIP.EACH("{name}",{",".join(map(self._joined, arguments))})'
        return f"{name}({','.join(self._watched(name, i, pieces) for i, pieces in enumerate(arguments))})"

    def _for_our_function(self, pieces: list[Piece]) -> str:
        if area := _lone_area(pieces):
            self.areas.append(area)
            return f'"{HANDLE}{len(self.areas) - 1}"'
        return self._joined(pieces) or '""'  # formualizer would pass a skipped argument as 0

    def _watched(self, function: str, position: int, pieces: list[Piece]) -> str:
        text = self._joined(pieces)
        simple = all(p.single if isinstance(p, Area) else not re.search(r"[({:]|_xlpm", p) for p in pieces)
        return text if simple or builtins.takes_array(function, position) else f"DRIP.ONE({text})"


def _lone_area(pieces: list[Piece]) -> Area | None:
    return pieces[0] if len(pieces) == 1 and isinstance(pieces[0], Area) else None


def _position(function: str, area: Area) -> str:
    """Worked out here, because these do not depend on the cells' values: ROWS(A$1:A5) may stand in A5."""
    axis = function.startswith("COLUMN")
    count, first = area.shape[axis], area.corner[axis]
    if function.endswith("S"):
        return str(count)
    return str(first) if count == 1 else f"SEQUENCE({f'1,{count}' if axis else f'{count},1'},{first})"
