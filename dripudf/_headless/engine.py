"""One formula at a time in formualizer, which holds the workbook's values and nothing else."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import formualizer
import numpy as np

from .._cells.values import MAX_CELLS, MAX_RANGE_CELLS, error_code
from .._functions import FUNCTIONS
from .._workbook.book import Area, Book, ErrorValue, Formula, Place, Sheet
from .._workbook.references import Unsupported
from .translate import HANDLE, Translation

Grid = list[list[Any]]

_KINDS = {
    "#NULL!": "Null",
    "#DIV/0!": "Div",
    "#VALUE!": "Value",
    "#REF!": "Ref",
    "#NAME?": "Name",
    "#NUM!": "Num",
    "#N/A": "Na",
    "#SPILL!": "Spill",
    "#CALC!": "Calc",
}
_CODES = {kind: code for code, kind in _KINDS.items()}


class Call(NamedTuple):
    """A call to one of our functions, with its arguments as the VBA would pass them."""

    function: str
    arguments: list[Any]


def _for_engine(value: Any) -> Any:
    return {"type": "Error", "kind": _KINDS.get(value.code, "Value")} if isinstance(value, ErrorValue) else value


def _each(convert: Callable[[Any], Any], value: Any) -> Any:
    return [[convert(cell) for cell in row] for row in value] if isinstance(value, list) else convert(value)


def _first(value: Any) -> Any:
    return value[0][0] if isinstance(value, list) else value


class Engine:
    def __init__(self, book: Book) -> None:
        self.book = book
        self.calls: list[Call] = []  # made by the last formula
        self._cells, self._scratch = formualizer.Workbook(), formualizer.Workbook()
        self._scratch.add_sheet("S")
        for sheet in book.sheets.values():
            self._cells.add_sheet(sheet.name)
            for place, value in sheet.values.items():
                self._cells.set_value(sheet.name, *place, _for_engine(value))
        callbacks: dict[str, Callable[..., Any]] = {name: partial(self._our_function, name) for name in FUNCTIONS}
        callbacks |= {
            "DRIP.RESULT": self._result,
            "DRIP.ONE": self._one,
            "DRIP.EACH": self._cell_by_cell,
            "DRIP.FIRST": _first,
        }
        for name, callback in callbacks.items():
            self._cells.register_function(name, partial(self._guarded, callback))
        self._areas: list[Area] = []
        self._results: list[Any] = []
        self._reasons: dict[str, str] = {}
        self._raised: BaseException | None = None

    def put(self, sheet: Sheet, place: Place, value: Any) -> None:
        sheet.put(place, value)
        self._cells.set_value(sheet.name, *place, _for_engine(value))

    def evaluate(self, formula: Formula, translation: Translation) -> Grid:
        try:
            return self._evaluate(formula, translation)
        except _ArrayInPlaceOfValue:
            return self._evaluate(formula, translation.lifted())

    def _evaluate(self, formula: Formula, translation: Translation) -> Grid:
        self._areas, self._results, self._reasons, self._raised, self.calls = translation.areas, [], {}, None, []
        sheet, place = self.book.sheet(formula.area.sheet), formula.area.corner
        try:
            self._cells.set_formula(sheet.name, *place, f"=DRIP.RESULT({translation.text})")
            outcome = self._cells.evaluate_cell(sheet.name, *place)
        except (
            formualizer.FormualizerHostError,
            formualizer.ExcelEvaluationError,
            formualizer.ParserError,
            RuntimeError,
        ) as error:
            raise Unsupported(f"cannot be evaluated here ({error})") from None
        finally:
            self._cells.set_value(sheet.name, *place, _for_engine(sheet.values.get(place)))
        if self._raised:
            raise self._raised
        result = _each(self._from_engine, self._results[-1] if self._results else outcome)
        return result if isinstance(result, list) else [[result]]

    def _guarded(self, callback: Callable[..., Any], *values: Any) -> Any:
        """formualizer would turn an exception into #VALUE!, which IFERROR could then hide."""
        try:
            return callback(*values)
        except BaseException as error:
            self._raised = self._raised or error
            return None

    def _from_engine(self, value: Any) -> Any:
        if isinstance(value, dict):
            if value.get("kind") not in _CODES:
                raise Unsupported(f"cannot be evaluated here ({value.get('message') or value.get('kind')})")
            return ErrorValue(_CODES[value["kind"]], self._reasons.get(_CODES[value["kind"]], ""))
        if isinstance(value, bool | str):
            return value
        if value is None or isinstance(value, int | float):
            return float(value or 0)
        raise Unsupported(f"gives a {type(value).__name__}, which cannot be saved here")

    def _result(self, *values: Any) -> int:
        if len(values) != 1:
            raise Unsupported("is not one expression")
        self._results.append(values[0])
        return 0

    def _one(self, value: Any) -> Any:
        if not isinstance(value, list):
            return value
        if len(value) == len(value[0]) == 1:
            return value[0][0]
        raise _ArrayInPlaceOfValue("gives a range to a function that takes single values here")

    def _cell_by_cell(self, name: str, *values: Any) -> Any:
        try:
            cells = np.broadcast(*(np.array(v if isinstance(v, list) else [[v]], dtype=object) for v in values))
        except ValueError:
            raise Unsupported(f"gives {name} ranges of unequal size") from None
        self._scratch.set_formula("S", 1, 2, f"={name}({','.join(f'A{row + 1}' for row in range(len(values)))})")
        results = np.empty(cells.shape, dtype=object)
        for i, arguments in enumerate(cells):
            for row, argument in enumerate(arguments, 1):
                self._scratch.set_value("S", row, 1, argument)
            results.flat[i] = self._scratch.evaluate_cell("S", 1, 2)
        return results.tolist() if results.size > 1 else results.item()

    def _our_function(self, name: str, *values: Any) -> Any:
        arguments = [self._argument(value) for value in values]
        self.calls.append(Call(name, arguments))
        return _each(self._answer, FUNCTIONS[name].for_sheet(*arguments))

    def _argument(self, value: Any) -> Any:
        if not (isinstance(value, str) and value.startswith(HANDLE) and value[1:].isdigit()):
            return _each(lambda cell: self._from_engine(cell).code if isinstance(cell, dict) else cell, value)
        area = self.book.used(self._areas[int(value[1:])])
        if area.shape[0] * area.shape[1] > MAX_RANGE_CELLS:
            raise Unsupported(f"reads {area}, which is far over the limit of {MAX_CELLS:,} cells")
        sheet, columns = self.book.sheet(area.sheet), range(area.left, area.right + 1)
        return [[sheet.as_argument((row, column)) for column in columns] for row in range(area.top, area.bottom + 1)]

    def _answer(self, cell: Any) -> Any:
        if isinstance(cell, str) and (code := error_code(cell)):
            self._reasons.setdefault(code, cell[len(code) + 1 :])
            return _for_engine(ErrorValue(code))
        return cell


class _ArrayInPlaceOfValue(Unsupported):
    """The formula may still work once its elementwise functions go cell by cell."""
