"""Values and tables as plain text."""

import sys
from collections.abc import Sequence
from typing import Any


def shown(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return "" if value != value else f"{value:.10g}"
    return "" if value is None else str(getattr(value, "code", value))


def print_table(rows: Sequence[Sequence[Any]]) -> None:
    texts = [[shown(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*texts)]
    for row in texts:
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths)).rstrip())


def warn(message: str) -> None:
    print(f"dripudf: {message}", file=sys.stderr)
