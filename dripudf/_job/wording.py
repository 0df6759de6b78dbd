"""Findings as a sheet shows them: in its language and units, with the cells' labels in place of their names."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from .. import _language
from .._cells import units
from .findings import Finding
from .record import COLUMNS, INPUTS, US, Display


class Unit(NamedTuple):
    name: str
    size: float  # in the metric unit that it stands for


def _instead_of(metric: str, name: str, shown: str = "") -> Unit:
    return Unit(shown or name, float(units.convert(1.0, units.unit(name), units.unit(metric))))


SINGLE_WORDS = ("none", "incomplete", "unknown", "surveyed", "distance")  # for a figure, or within a message
# By the metric unit. "spacing" is a length in m that US catalogues give in inches.
US_UNITS = {
    "m": _instead_of("m", "ft"),
    "spacing": _instead_of("m", "in"),
    "cm": _instead_of("cm", "in"),
    "mm": _instead_of("mm", "in"),
    "kPa": _instead_of("kPa", "psi"),
    "L/h": _instead_of("L/h", "gph"),
    "m³/h": _instead_of("m3/h", "gpm"),
    "m/s": _instead_of("m/s", "ft/s"),
    "mm/h": _instead_of("mm", "in", "in/h"),
    "ha": _instead_of("ha", "acre"),
    "L": _instead_of("L", "gal"),
}
# Where the hydraulic functions call something by another name than its cell's.
_CELLS = {
    "k_flow": "k_emitter",
    "n_rows": "block_n_rows",
    "row_spacing_m": "block_row_spacing_m",
    "L_other_m": "block_L_other_m",
    "manifold_D_mm": "block_D_mm",
    "manifold_slope": "block_manifold_slope",
    "q_mean_Lh": "block_q_wanted_Lh",
    "V_flush": "flush_V",
    "P_end_kPa": "flush_P_end_kPa",
    "rows_open": "flush_rows_open",
    "D_u_mm": "loss_used_D_u_mm",
}
_LABELS = {name: each.label for name, each in (INPUTS | COLUMNS).items()}
_LABELS |= {argument: _LABELS[cell] for argument, cell in _CELLS.items()}
# Arguments whose names are plain words: the cell of each, and where an English message means the argument by it.
_PLAIN_NAMES = {
    "terrain": ("field_terrain", r"^"),
    "sections": ("field_sections", r"^|(?<=of\s)"),
    "pipes": ("pipe_sizes", r"^|(?<=from\s)"),
    "cv": ("cv", r"(?<=but\s)"),
    "method": ("method", r"(?<=but\s)|(?<=Set\s)"),
}
_NAME = re.compile(r'"[^"]*"|\[(\w+)\]|\b(\w+_\w+)\b')
_NUMBER = r"\d(?:[\d.,]*\d)?(?:e[+-]\d+)?"
_QUANTITY = re.compile(rf'"[^"]*"|(?<![\w.,])(?:({_NUMBER}) (to|a) )?({_NUMBER}) (kPa|m/s|mm|cm|m|L/h|°C)(?![\w/])')


class Wording:
    def __init__(self, display: Display) -> None:
        self.lang, self.is_US = display.workbook_language, display.report_units == US

    def unit(self, metric: str) -> Unit:
        """The unit in which results are shown."""
        return US_UNITS[metric] if self.is_US else Unit(metric.replace("spacing", "m"), 1.0)

    def word(self, english: str) -> str:
        return _language.text(english, self.lang)

    def text(self, english: str, as_typed: bool = False) -> str:
        text = _language.message(english, self.lang)
        is_translated = text != english
        for word, (cell, place) in _PLAIN_NAMES.items():
            before = r'(?<![\w\["])' if is_translated else place  # a translation keeps only names in English
            text = re.sub(rf"(?:{before}){word}\b", f"[{cell}]", text)
        if not as_typed:
            text = _QUANTITY.sub(self._shown, text)
        text = _NAME.sub(self._labelled, text)
        return text[:1].upper() + text[1:]

    def paragraph(self, findings: Iterable[Finding]) -> str:
        return " ".join(dict.fromkeys(self.text(each.text, each.as_typed) for each in findings))

    def number(self, value: float, digits: int) -> str:
        text = f"{value:,.0f}" if abs(value) >= 10**digits - 0.5 else f"{value:.{digits}g}"
        return _swapped_marks(text) if _language.decimal_comma(self.lang) else text

    def _labelled(self, found: re.Match[str]) -> str:
        label = _LABELS.get(found[1] or found[2])
        return f"“{self.word(label)}”" if label else found[0]

    def _shown(self, found: re.Match[str]) -> str:
        """A quantity or a range, in the units chosen."""
        start, joint, end, metric = found.groups()
        if end is None or (metric == "°C" and not self.is_US):
            return found[0]
        if metric == "°C":
            return f"{1.8 * self._value(end) + 32:.0f} °F"
        unit = self.unit(metric)
        first, last = (self._rounded(each, unit) if each else "" for each in (start, end))
        return f"{first} {joint} {last} {unit.name}" if start else f"{last} {unit.name}"

    def _value(self, written: str) -> float:
        return float((_swapped_marks(written) if _language.decimal_comma(self.lang) else written).replace(",", ""))

    def _rounded(self, written: str, unit: Unit) -> str:
        """To three digits. A metric figure of four stays: it may have to differ from a limit beside it."""
        short = len(re.sub(r"\D", "", written).lstrip("0")) <= 4
        return written if short and not self.is_US else self.number(self._value(written) / unit.size, 3)


def _swapped_marks(number: str) -> str:
    return number.translate(str.maketrans(".,", ",."))
