"""Perboni's Table 4, live."""

import re

from ..._data import table
from ..._hydraulics.friction import DEFAULT_METHOD, METHODS
from ..kit.formulas import why
from ..kit.page import Cells, Page, Panel, Readings

NAME = "Lengths"

_COLUMNS = {
    "D_mm": "Diameter (mm)",
    "spacing_m": "Spacing (m)",
    "k_flow_kPa": "k (L/h, kPa)",
    "x": "x",
    "K_fit": "K",
    "P_in_kPa": "Inlet pressure (kPa)",
    "hf_max_m": "Loss allowed (m)",
}


def write(page: Page) -> None:
    page.begin("Maximum lengths of 12 driplines on level ground: Perboni et al. (2015), Irriga 20(1), Table 4.", 17, 78)
    rows = table("perboni_2015_driplines")
    readings = Readings(page, 9, 0, "lengths", len(rows))
    names = readings.add("Dripline", 2)
    for i, row in enumerate(rows):
        page.put(Cells(names.row + i, names.column), f"{row['brand']} {row['model']}")
    for key, heading in _COLUMNS.items():
        readings.input(heading, f"lengths_{key}", [row[key] for row in rows])
    first = readings.row + 2  # as a sheet counts

    def column(heading: str, name: str, formula: str, number: str) -> None:
        page.column(readings.add(heading), [formula.format(first + i) for i in range(len(rows))], name, number)

    call = 'LMAX(D{0},E{0},F{0},G{0},H{0},I{0},"",J{0},"","",0,20,lengths_method)'
    for name, heading, formula, printed, gap in (
        ("plain", "No local loss (m)", call.replace("H{0}", "0"), "Lmax_no_local_m", "K{0}/L{0}-1"),
        ("local", "With local loss (m)", call, "Lmax_m", "N{0}/O{0}-1"),
    ):
        column(heading, f"lengths_{name}", formula, "0.0")
        readings.input("Printed (m)", f"lengths_{name}_printed", [row[printed] for row in rows])
        column("Difference", f"lengths_{name}_gap", gap, "0.0%")
    column("Excess", "lengths_excess", "1-N{0}/K{0}", "0.0%")
    panel = Panel(page, 3, 0, 6)
    panel.section("Against the printed table")
    panel.choice("Friction method", "lengths_method", DEFAULT_METHOD, list(METHODS))
    gaps = "lengths_plain_gap,lengths_local_gap"
    panel.result("Largest of the 24 differences", "lengths_worst", f"MAX(MAX({gaps}),-MIN({gaps}))", "0.0%", main=True)
    every_row = re.sub(r"(\w)\{0}", rf"\g<1>{first}:\g<1>{first + len(rows) - 1}", call)
    panel.why("lengths_why", why("ISERROR(lengths_worst)", every_row))
    page.put(
        Cells(23, 0),
        "The excess is the paper's overestimate: the difference, as a share of the length without local loss.",
        "unit",
    )
