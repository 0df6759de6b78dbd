"""dripudf eval"""

from argparse import Namespace

from .._headless import formula
from .._workbook.book import ErrorValue
from .output import print_table, warn


def evaluate(options: Namespace) -> int:
    grid = formula.evaluate(options.formula)
    errors = [cell for row in grid for cell in row if isinstance(cell, ErrorValue)]
    if len(errors) < len(grid) * len(grid[0]):
        print_table(grid)
    for error in errors[:1]:
        warn(f"{error.code} {error.reason}".strip())
    return int(bool(errors))
