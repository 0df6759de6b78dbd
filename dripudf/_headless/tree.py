"""A formula's syntax tree, and what can be told from it without evaluating."""

import re
from collections.abc import Callable, Collection, Iterable
from typing import Any

import formualizer

from .._functions import FUNCTIONS
from .._workbook.book import Area, Book, Formula, Name
from .._workbook.references import Unsupported, is_relative, named_area, resolve

Node = dict[str, Any]

_FILE_PREFIXES = re.compile(r"_xl(fn|ws|udf)\.", re.I)
_RELATIVE_ROW = re.compile(r"(?<![\w.$])(\$?[A-Z]{1,3})([0-9]+)(?![\w.(!'\[])")
_MAX_DEPTH = 20  # of names within names
_BY_POSITION = ("ROW", "COLUMN", "ROWS", "COLUMNS")  # ROWS(A$1:A5) may stand in A5


def parse(text: str) -> Node:
    try:
        node: Node = formualizer.parse(f"={text.removeprefix('=')}").to_dict()
    except (formualizer.ParserError, formualizer.TokenizerError) as error:
        raise Unsupported(f"cannot be read ({error})") from None
    return node


class Scope:
    """What the names in a book's formulas stand for. `foreign` are our function names that its own macros take."""

    def __init__(self, book: Book, foreign: Collection[str] = ()) -> None:
        self.book, self._foreign = book, foreign
        self._targets: dict[tuple[str, str], Area | Node] = {}
        self._functions: dict[str, tuple[str, bool]] = {}

    def function(self, written: str) -> tuple[str, bool]:
        """Its plain name, and whether it is ours."""
        if written not in self._functions:
            link, _, name = _FILE_PREFIXES.sub("", written).upper().rpartition("!")
            ours = "DRIPUDF.XLAM" in link or self.book.links_add_in if link else name not in self._foreign
            self._functions[written] = (name, True) if ours and name in FUNCTIONS else (link + name, False)
        return self._functions[written]

    def target(self, text: str, home: Area) -> Area | Node:
        """The cells of a reference, or the tree of a name that is a formula."""
        found = self._targets.get((home.sheet, text))
        if found is None:
            named = resolve(self.book, text, home)
            if isinstance(named, Name) and not (area := named_area(self.book, named)):
                if any(map(is_relative, re.findall(r"![$A-Z0-9:]+", named.text))):
                    raise Unsupported("uses a defined name with a relative reference")
                found = parse(named.text)
            else:
                found = area if isinstance(named, Name) else named
            assert found is not None
            if "[" not in text:  # a table's row is the formula's own
                self._targets[home.sheet, text] = found
        return found


def reads_of(scope: Scope, formulas: Iterable[Formula]) -> dict[Formula, "Reads"]:
    """A filled-down formula is parsed in its first two rows. From there its ranges go on moving as they did."""
    found: dict[Formula, Reads] = {}
    above: dict[object, Formula] = {}
    runs: dict[object, Callable[[int], Reads] | None] = {}
    for formula in formulas:
        sheet, row, column, *_ = formula.area
        pieces: list[Any] = _RELATIVE_ROW.split(formula.text)
        pieces[2::3] = [int(number) - row for number in pieces[2::3]]
        key = sheet, column, *pieces
        if (run := runs.get(key)) and row > above[key].area.top:
            found[formula] = run(row - above[key].area.top)
            continue
        found[formula] = Reads(scope, formula)
        if not run:
            if key in above and above[key].area.top == row - 1 and "[" not in formula.text:
                runs[key] = found[formula].continuation(found[above[key]])
            above[key] = formula
    return found


class Reads:
    """The `areas` that a formula names, whether it calls one of `ours`, and whether it `roams` to other cells."""

    def __init__(self, scope: Scope, formula: Formula) -> None:
        self.areas: list[Area] = []
        self.ours = self.roams = False
        try:
            self._walk(scope, parse(formula.text), formula.area, 0)
        except (Unsupported, RecursionError):
            self.roams = True

    def continuation(self, above: "Reads") -> "Callable[[int], Reads] | None":
        """What gives the same formula some rows further down; None unless every range moves plainly."""
        if self.roams or above.roams or len(self.areas) != len(above.areas):
            return None
        moving = [(i, area, before) for i, (area, before) in enumerate(zip(self.areas, above.areas)) if area != before]
        if any(area.bottom != before.bottom + 1 for _, area, before in moving):  # such as A1:A$9, whose ends will swap
            return None

        def moved(rows: int) -> Reads:
            reads = Reads.__new__(Reads)  # with nothing to parse
            reads.areas, reads.ours, reads.roams = self.areas.copy(), self.ours, False
            for i, (sheet, top, left, bottom, right), before in moving:
                reads.areas[i] = Area(sheet, top + rows * (top - before.top), left, bottom + rows, right)
            return reads

        return moved

    def _walk(self, scope: Scope, node: Node, home: Area, depth: int) -> None:
        kind = node["node_type"]
        if kind == "BinaryOp":
            self.roams |= node["operator"] == ":"
            self._walk(scope, node["left"], home, depth)
            self._walk(scope, node["right"], home, depth)
        elif kind == "Reference":
            self._reference(scope, node["reference"], home, depth)
        elif kind == "UnaryOp":
            self._walk(scope, node["operand"], home, depth)
        elif kind in ("Function", "Call"):
            name, ours = scope.function(node.get("name", ""))
            self.ours |= ours
            self.roams |= name in ("OFFSET", "INDIRECT", "ANCHORARRAY", "TABLE", "")
            first = len(self.areas)
            for argument in node["args"]:
                if name not in _BY_POSITION or argument["node_type"] != "Reference":
                    self._walk(scope, argument, home, depth)
                else:
                    self._reference(scope, argument["reference"], home, depth, False)
            if name in ("SUMIF", "AVERAGEIF") and len(node["args"]) == 3:  # its last range takes the first's size
                self.roams |= len({area.shape for area in (self.areas[first:][:1] + self.areas[first:][-1:])}) > 1

    def _reference(self, scope: Scope, text: str, home: Area, depth: int, read: bool = True) -> None:
        try:
            target = scope.target(text, home)
        except Unsupported:  # another file, a name of LET or none at all read nothing here; all else may
            self.roams |= not re.match(r"'?\[\d+\]|_xlpm\.", text) and (
                "!" in text or bool(scope.book.name(text, home.sheet))
            )
            return
        if isinstance(target, Area):
            self.areas += [target] * read
        elif depth > _MAX_DEPTH:
            raise Unsupported("has a name that refers to itself")
        else:
            self._walk(scope, target, home, depth + 1)
