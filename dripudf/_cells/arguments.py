"""The kinds of argument that take one value: numbers, names, units and flags."""

import datetime
import math
import numbers
from abc import ABC, abstractmethod
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from .._errors import VALUE, DripError
from .._hydraulics import Array
from . import text, units
from .names import Names, unaccented
from .values import is_blank, refuse_error, show

Faults = dict[int, DripError]  # by position in the flattened range


@dataclass(frozen=True)
class Argument(ABC):
    help: str
    takes_range: ClassVar[bool] = False  # as a whole, and not cell by cell

    @abstractmethod
    def read(self, name: str, value: Any) -> Any:
        """The checked value of what is not blank."""

    def read_cells(self, name: str, cells: Array) -> tuple[Array, Faults]:
        """Each cell of a range; None where it is blank or at fault."""
        values, faults = np.full(cells.size, None), {}
        for i, cell in enumerate(cells.ravel().tolist()):
            try:
                values[i] = None if is_blank(cell) else self.read(name, cell)
            except DripError as error:
                faults[i] = error.with_traceback(None)
        return values.reshape(cells.shape), faults

    def describe(self) -> str:
        return self.help


@dataclass(frozen=True)
class Anything(Argument):
    takes_range: ClassVar[bool] = True

    def read(self, name: str, value: Any) -> Any:
        return value


@dataclass(frozen=True)
class Choice(Argument):
    names: Names

    def read(self, name: str, value: Any) -> str:
        return self.names.find(name, value)

    def describe(self) -> str:
        return f"{self.help}: {', '.join(self.names.names)}" if len(self.names.names) < 12 else self.help


@dataclass(frozen=True)
class Flag(Argument):
    def read(self, name: str, value: Any) -> bool:
        refuse_error(name, value)
        word = unaccented(value).strip() if isinstance(value, str) else value
        if isinstance(word, str | numbers.Real | np.bool_):
            if word in (1, "1", "true", "yes", "verdadeiro", "sim"):
                return True
            if word in (0, "0", "false", "no", "falso", "nao"):
                return False
        raise DripError(f"{name} is {show(value)}. Give TRUE or FALSE", VALUE)


@dataclass(frozen=True)
class UnitName(Argument):
    """The name of a unit: any, or one that converts to `like`."""

    like: str = ""

    def read(self, name: str, value: Any) -> units.Unit:
        refuse_error(name, value)
        found = units.find_unit(value) if isinstance(value, str) else None
        if not self.like:
            if found is None:
                raise DripError(f"{name} is {show(value)}, which is no known unit. Try kPa, bar, m, L/h, gph", VALUE)
        elif found is None or not units.compatible(found, units.unit(self.like)):
            kind = units.unit(self.like).kind
            raise DripError(f"{name} is {show(value)}, which is no unit of {kind}. Use {units.unit_names(kind)}", VALUE)
        return found


@dataclass(frozen=True)
class Number(Argument):
    """A number from `low` to `high`. `open` excludes those ends that it names: "low", "high" or both."""

    unit: str = ""
    low: float = -1e12
    high: float = 1e12
    open: str = ""
    whole: bool = False
    fraction: bool = False  # people type 10 for 10 %
    head: bool = False  # metres of water, which may be given as a pressure
    if_small: str = ""  # the likely slip behind a positive value under `low`
    if_large: str = ""

    @cached_property
    def bounds(self) -> tuple[float, float]:
        """The least and greatest floats allowed."""
        low = math.nextafter(self.low, math.inf) if "low" in self.open else self.low
        return low, math.nextafter(self.high, -math.inf) if "high" in self.open else self.high

    def read(self, name: str, value: Any, mark: str = "", unit: units.Unit | None = None) -> float:
        """`mark` is the decimal mark of the value's range, and `unit` that of its heading."""
        number = self._number(name, value, mark, unit)
        low, high = self.bounds
        if self.whole and low <= number <= high and abs(number - round(number)) < 1e-9:
            return float(round(number))
        if self.whole or not low <= number <= high:
            raise DripError(f"{name} is {show(value)}, but must be {self.domain()}{self._slip(number)}")
        return number

    def read_cells(
        self, name: str, cells: Array, mark: str = "", unit: units.Unit | None = None
    ) -> tuple[Array, Faults]:
        """Each cell of a range; NaN where it is blank or at fault."""
        flat = cells.ravel()
        low, high = self.bounds
        if cells.dtype == float and unit is None and not self.whole:
            if not flat.size or (low <= flat.min() and flat.max() <= high):
                return cells, {}
            values, doubtful = flat.copy(), np.flatnonzero((flat < low) | (flat > high))
        else:
            filled = flat == flat if cells.dtype == float else [cell is not None for cell in flat]
            values, doubtful = np.full(flat.size, np.nan), np.flatnonzero(filled)
            mark = mark or text.decimal_mark(flat[doubtful])
        faults = {}
        for i, cell in zip(doubtful.tolist(), flat[doubtful].tolist()):
            try:
                values[i] = np.nan if is_blank(cell) else self.read(name, cell, mark, unit)
            except DripError as error:
                values[i], faults[i] = np.nan, error.with_traceback(None)
        return values.reshape(cells.shape), faults

    def describe(self) -> str:
        return f"{self.help}, in {self.unit}" if self.unit else self.help

    def accepts(self, unit: units.Unit) -> bool:
        if not self.unit:
            return unit.kind == "ratio"
        return units.compatible(unit, self._unit) or (self.head and unit.kind == "pressure")

    @cached_property
    def _unit(self) -> units.Unit:
        return units.unit(self.unit or "m/m")

    def _number(self, name: str, value: Any, mark: str, unit: units.Unit | None) -> float:
        refuse_error(name, value)
        if isinstance(value, str) and (written := text.parse(value)) and not text.DATE.match(value):
            number = written.settled(mark)
            if number is None:
                assert written.grouped is not None
                raise DripError(
                    f"{name} is the text {show(value)}, which could be {written.number:g} or {written.grouped[1]:g}. "
                    "Enter it as a number, or add a digit after the decimal mark",
                    VALUE,
                )
            unit = self._written_unit(name, value, written.unit) if written.unit else unit
        elif isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool | np.timedelta64):
            number = float(value) if not isinstance(value, int) or abs(value) < 1e300 else math.inf
        elif isinstance(value, datetime.date | datetime.time) or (isinstance(value, str) and text.DATE.match(value)):
            raise DripError(
                f"{name} is a date or time, {show(str(value))}. Format the cell as a number, and retype it", VALUE
            )
        else:
            raise DripError(f"{name} is {show(value)}, which is not a number. Give {self._wanted()}", VALUE)
        return number if unit is None else units.convert(number, unit, self._unit)

    def _written_unit(self, name: str, value: str, spelling: str) -> units.Unit:
        unit = units.find_unit(spelling)
        if unit is None or not self.accepts(unit):
            what = "has no known unit" if unit is None else f"is in a unit of {unit.kind}"
            others = f", or add one of {units.unit_names(self._unit.kind)}" if self.unit else ""
            raise DripError(f"{name} is {show(value)}, which {what}. Give {self._wanted()}{others}", VALUE)
        return unit

    def _wanted(self) -> str:
        return f"a number in {self.unit}" if self.unit else "a plain number"

    def domain(self) -> str:
        low = f"{'above' if 'low' in self.open else 'at least'} {self.low:,.10g}"
        high = f"{'under' if 'high' in self.open else 'at most'} {self.high:,.10g}"
        return f"{'a whole number, ' if self.whole else ''}{low} and {high} {self.unit}".strip()

    def _slip(self, number: float) -> str:
        if self.fraction and 1 <= abs(number) <= 100:
            return f". It is a fraction: for {number:g} % give {number / 100:g} or {number:g}%"
        hint = self.if_small if 0 < number < self.low else self.if_large if number >= self.high else ""
        return hint and f". {hint}"
