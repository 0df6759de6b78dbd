"""The readings of a test with sealed emitters, in L/h, °C and m."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

from .._cells import text, units
from .._cells.names import unaccented
from .._cells.values import is_blank, show
from .._errors import DripError
from .columns import REQUIRED, ROLES, matches, unit_of
from .tables import Table, tables

Options = Mapping[str, str | None]  # by the command's option names

_TITLE_ROWS = 100
_STATISTIC = re.compile(r"\s*(mean|average|avg|media|total|sum|soma|desvio|std|sd|max|min)(imo|imum| padrao)?\W*")
_SAME_DIAMETER = 0.005


@dataclass
class Readings:
    """`values` and `columns` are by role; `columns` says which heading and unit were used."""

    values: dict[str, list[float]] = field(default_factory=dict)
    columns: dict[str, str] = field(default_factory=dict)
    left_out: dict[str, list[int]] = field(default_factory=dict)  # row numbers, by reason
    sheet: str = ""


def read(path: Path, diameter: float, options: Options) -> Readings:
    table, top, places = _find_headings(path, options)
    row = table.rows[top]
    headings = {role: " ".join(row[i].split()) for role, i in places.items()}
    body = {n: cells for n, cells in table.rows.items() if n > top and cells != row and not all(map(is_blank, cells))}
    if table.delimiter:
        _check_widths(body, len(row), table.delimiter)
    columns = {
        role: {n: cells[i] if i < len(cells) else None for n, cells in body.items()} for role, i in places.items()
    }
    first = next(iter(body), 0)
    if first and isinstance(under := columns["flow"][first], str) and units.header_unit(f"({under})"):  # a row of units
        for role, cells in columns.items():
            headings[role] += "" if is_blank(under := cells.pop(first)) else f" ({str(under).strip('()[] ')})"
        del body[first]
    columns = {
        role: cells for role, cells in columns.items() if role in REQUIRED or not all(map(is_blank, cells.values()))
    }
    readings = Readings({role: [] for role in columns}, sheet=table.sheet)
    found = {role: _unit(readings, role, headings[role], cells, options) for role, cells in columns.items()}
    if "blind" in found and (found["blind"] is None) != (found["total"] is None):
        stated = found["blind"] or found["total"]
        if stated is not None and stated.name not in ("m", "mca"):
            raise DripError(f"one loss is in {stated.name}, and the other has no unit. Add it, or give --loss-unit")
    mark = options.get("decimal") or _decimal_mark(
        table, [cell for cells in columns.values() for cell in cells.values()]
    )
    for n, (label, *_) in body.items():
        if isinstance(label, str) and _STATISTIC.fullmatch(unaccented(label)):
            reason = "a statistic"
        else:
            values = {
                role: _number(role, f'row {n} of "{headings[role]}"', cells[n], mark, found[role])
                for role, cells in columns.items()
            }
            reason = _reason_to_leave(values, diameter)
        if reason:
            readings.left_out.setdefault(reason, []).append(n)
        else:
            for role, value in values.items():
                readings.values[role] += [] if value is None else [value]
    if len(readings.values["flow"]) < 2:
        others = "".join(f"; {len(rows)} with {reason}" for reason, rows in readings.left_out.items())
        raise DripError(f"too few readings in {path}: {len(readings.values['flow'])} usable rows{others}")
    return readings


def _find_headings(path: Path, options: Options) -> tuple[Table, int, dict[str, int]]:
    """The first row that heads a flow and a total loss."""
    nearest: tuple[int, list[Any], str] = (-1, [], "flow")
    for table in tables(path, options.get("sheet")):
        for number, row in islice(table.rows.items(), _TITLE_ROWS):
            found = {role: matches(row, role, options.get(role) if role != "diameter" else None) for role in ROLES}
            if len({tuple(found[role]) for role in REQUIRED} - {()}) == len(REQUIRED):
                return table, number, _one_each(row, found, options)
            score = sum(map(bool, found.values())) * (len(row) > 1)
            if score > nearest[0]:
                nearest = score, row, next((role for role in REQUIRED if not found[role]), "flow")
    _, row, role = nearest
    seen = f" among {', '.join(show(cell) for cell in row[:12] if not is_blank(cell))}" if row else ""
    raise DripError(f"{path} has no column of {ROLES[role].label}{seen}. Name it with --{role}")


def _one_each(row: list[Any], found: dict[str, list[int]], options: Options) -> dict[str, int]:
    named = {i for role in ROLES if role != "diameter" and options.get(role) for i in found[role]}
    places = {}
    for role, positions in found.items():
        choice = options.get(role) if role != "diameter" else None
        if choice == "none" and role not in REQUIRED:
            continue
        positions = positions if choice else [i for i in positions if i not in named]
        if choice and not positions:
            raise DripError(f'--{role} is "{choice}", but no column has that heading or letter')
        if len(positions) > 1 and role != "diameter" or (role in REQUIRED and not positions):
            candidates = " or ".join(show(row[i]) for i in positions) or "no other column"
            raise DripError(f"the {ROLES[role].label} could be {candidates}. Choose with --{role}")
        if positions:
            places[role] = positions[0]
    if len(set(places.values())) < len(places):
        raise DripError("one column seems to hold two quantities. Name them with --flow, --total and --blind")
    return places


def _check_widths(body: dict[int, list[Any]], width: int, delimiter: str) -> None:
    for number, cells in body.items():
        if not all(map(is_blank, cells[width:])) or (delimiter == "," and len(cells) > width + 1):
            hint = "With decimal commas, save it with semicolons" if delimiter == "," else "Give every column a heading"
            raise DripError(f"row {number} has {len(cells)} fields, but the headings have {width}. {hint}")
        if any("\n" in cell and cell.count(delimiter) >= width - 1 for cell in cells):
            raise DripError(f"row {number} ends a quotation that swallows the rows before it. Remove the stray quote")


def _unit(readings: Readings, role: str, heading: str, cells: dict[int, Any], options: Options) -> units.Unit | None:
    option = ROLES[role].unit_option
    unit = unit_of(role, heading, options.get(option))
    written = (isinstance(cell, str) and text.parse(cell) for cell in cells.values() if not is_blank(cell))
    own_units = unit is None and all(each and each.unit for each in written)
    if role == "flow" and unit is None and not own_units:
        raise DripError(f'the flow in "{heading}" has no unit. Give --flow-unit, such as L/h or m3/h')
    used = unit.name if unit else "each cell's unit" if own_units else f"{ROLES[role].number.unit} (assumed)"
    readings.columns[role] = f'"{heading}" in {used}'
    return unit


def _decimal_mark(table: Table, cells: list[Any]) -> str:
    """What the readings prove; or a dot, where commas part the columns and appear nowhere else."""
    dotted = table.delimiter == "," and not any("," in cell for cell in cells if cell)
    return text.decimal_mark(cells) or ("." if dotted else "")


def _number(role: str, name: str, cell: Any, mark: str, unit: units.Unit | None) -> float | None:
    if is_blank(cell):
        return None
    if isinstance(cell, str) and (written := text.parse(cell)) and written.settled(mark) is None:
        raise DripError(f"{name} is {show(cell)}, and the file does not show its decimal mark. Give --decimal")
    return ROLES[role].number.read(name, cell, mark, unit)


def _reason_to_leave(values: dict[str, float | None], diameter: float) -> str:
    own = values.get("diameter")
    if own is not None and abs(own / diameter - 1) > _SAME_DIAMETER:
        return f"another diameter ({own:g} mm)"
    return "a reading missing" if None in values.values() else ""
