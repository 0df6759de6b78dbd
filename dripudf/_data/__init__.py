"""The tables of the four papers, and a list of driplines. docs/model.md gives the sources and what was corrected."""

import csv
from functools import cache
from pathlib import Path
from typing import Any

Row = dict[str, Any]


@cache
def table(name: str) -> list[Row]:
    with (Path(__file__).parent / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return [{label: _value(cell) for label, cell in row.items()} for row in csv.DictReader(file)]


def _value(cell: str) -> float | str:
    try:
        return float(cell)
    except ValueError:
        return cell
