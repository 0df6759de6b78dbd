"""Which column holds what, by its English or Portuguese heading."""

import re
from typing import Any, NamedTuple

from openpyxl.utils import get_column_letter

from .._cells import units
from .._cells.arguments import Number
from .._cells.names import unaccented
from .._errors import DripError
from .._functions.glossary import NUMBERS
from .._functions.measurements import FLOWING


class Role(NamedTuple):
    """`pattern` is searched for in a heading's words, without accents and parted by single spaces."""

    label: str
    number: Number
    pattern: str
    unit_option: str


_LOSS = r"(?=.*\b(h|hf|dh|dp|loss|headloss|perdas?|drop|tubo|pipe)\b)"
_TOTAL = rf"^(ht|h t|hft|htotal|total)\b|{_LOSS}.*\b(total|totais|(with|com) (emitters|emissores|gotejadores))\b"
_BLIND = r"blind|cego|friction|atrito|continua|distribuida|(without|sem) (emitters|emissores|gotejadores)"

# By the command's option for each.
ROLES = {
    "flow": Role("flow", FLOWING, r"^q\b|\b(flow|flowrate|discharge|vazao|vazoes|caudal)\b", "flow-unit"),
    "temperature": Role("temperature", NUMBERS["T_C"], r"^t\b|\b(temp|temperature|temperatura)\b", "temperature-unit"),
    "total": Role("total loss", NUMBERS["ht_m"], _TOTAL, "loss-unit"),
    "blind": Role(
        "blind-pipe loss", NUMBERS["hf_m"], rf"^(?!{_TOTAL})(hf\b|h f\b|blind\b|{_LOSS}.*\b({_BLIND})\b)", "loss-unit"
    ),
    "diameter": Role("diameter", NUMBERS["D_mm"], r"^di?\b|\b(diameter|diametro)\b", ""),
}
REQUIRED = ("flow", "total")


def _words(heading: str) -> str:
    return " ".join(re.findall(r"[a-z0-9]+", unaccented(heading[:200])))


def matches(row: list[Any], role: str, named: str | None) -> list[int]:
    """The positions in a row of headings that could hold `role`. `named` is the user's choice of heading or letter."""
    headings = {i: cell for i, cell in enumerate(row) if isinstance(cell, str) and cell.strip()}
    if named is not None:
        exact = [i for i, heading in headings.items() if heading.strip() == named.strip()]
        alike = [
            i for i, heading in headings.items() if _words(named) in (_words(heading), _words(heading.split("(")[0]))
        ]
        return exact or alike or [i for i in headings if i < 18_278 and named == get_column_letter(i + 1)]
    found = [i for i, heading in headings.items() if re.search(ROLES[role].pattern, _words(heading))]
    return [i for i in found if (unit := units.header_unit(headings[i])) is None or _fits(role, unit)]


def _fits(role: str, unit: units.Unit) -> bool:
    """A loss in mmHg is a loss still, to be refused by name and not passed over."""
    return ROLES[role].number.accepts(unit) or (role in ("total", "blind") and unit.kind == "mercury column")


def unit_of(role: str, heading: str, named: str | None) -> units.Unit | None:
    """From the option, or else from the heading."""
    number, option = ROLES[role].number, ROLES[role].unit_option
    unit = units.find_unit(named) if named else units.header_unit(heading)
    if unit is None and not named and not (role != "temperature" and re.search(r"[(\[]", heading)):
        return None
    if unit is None or not number.accepts(unit):
        what = f'--{option} is "{named}"' if named else f'the column "{heading}" has a unit'
        known = units.unit_names(units.unit(number.unit).kind)
        mend = f"Give --{option} as one of {known}" if option else "Head it in mm"
        if unit is not None and unit.kind == "mercury column":
            mend = "Convert it to metres of water first (see MANOMETER)"
        raise DripError(f"{what} that is not known for a {ROLES[role].label}. {mend}")
    return unit
