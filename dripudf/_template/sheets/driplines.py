"""The list behind the Design's drop-down."""

from ..._data import catalogue
from ..kit.page import Cells, Page

NAME = "Driplines"
MEASURED = "Measured on the bench"

_OWN_ROWS = 20
_FROM_THE_BENCH = ("loss_D_mm", "loss_used_spacing_m", "flow_k", "flow_x", "loss_k1")


def write(page: Page) -> None:
    page.begin(
        "Design offers every row here. A blank is a figure that the source does not give: type it on Design.", 10
    )
    page.sheet.set_column_pixels(0, 0, 260)
    page.sheet.set_column_pixels(9, 9, 310)
    width, count = len(catalogue.FIELDS), len(catalogue.driplines())
    for column, field in enumerate(catalogue.FIELDS):
        page.put(Cells(3, column), field, "heading")
    page.put(Cells(4, 0), "Typed values")
    page.put(Cells(4, width - 1), "Your values on Design", "unit")
    page.put(Cells(5, 0), MEASURED)
    for column, name in enumerate(_FROM_THE_BENCH, 1):
        page.formula(Cells(5, column), f'IF({name}="","",{name})', number="0.0###")
    example = 'IF(LEFT(flow_source,9)="Synthetic","; k and x are still synthetic","")'
    page.formula(Cells(5, width - 1), f'"The bench sheets"&{example}', style="unit")
    for row, dripline in enumerate(catalogue.driplines().values(), 6):  # constants: a later release must not shift them
        for column, field in enumerate(catalogue.FIELDS):
            page.put(Cells(row, column), dripline[field], "unit" if field == "source" else "label")
    page.inputs(Cells(6 + count, 0, _OWN_ROWS, width), "own_driplines", ())
    page.name("dripline_table", Cells(4, 0, 2 + count + _OWN_ROWS, width))
    page.name("dripline_models", Cells(4, 0, 2 + count + _OWN_ROWS))
    page.sheet.fit_to_pages(1, 1)
