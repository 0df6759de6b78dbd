"""Perboni's Table 4, live."""

from .._data import table
from .._hydraulics.friction import DEFAULT_METHOD, METHODS
from .formulas import why
from .page import Cells, Page, Panel, Readings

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
    for column, heading in _COLUMNS.items():
        readings.input(heading, f"lengths_{column}", [row[column] for row in rows])
    line = "lengths_D_mm,lengths_spacing_m,lengths_k_flow_kPa,lengths_x,{},lengths_P_in_kPa"
    call = f'LMAX({line},"",lengths_hf_max_m,"","",0,20,lengths_method)'
    for name, heading, K, printed in (
        ("plain", "No local loss", "0", "Lmax_no_local_m"),
        ("local", "With local loss", "lengths_K_fit", "Lmax_m"),
    ):
        readings.computed(f"{heading} (m)", f"lengths_{name}", call.format(K), "0.0")
        readings.input("Printed (m)", f"lengths_{name}_printed", [row[printed] for row in rows])
        readings.computed("Difference", f"lengths_{name}_gap", f"lengths_{name}/lengths_{name}_printed-1", "0.0%")
    readings.computed("Over- estimate", "lengths_overestimate", "1-lengths_local/lengths_plain", "0.0%")
    panel = Panel(page, 3, 0, 6)
    panel.section("Against the printed table")
    panel.choice("Friction method", "lengths_method", DEFAULT_METHOD, list(METHODS))
    gaps = "lengths_plain_gap,lengths_local_gap"
    panel.result("Largest of the 24 differences", "lengths_worst", f"MAX(MAX({gaps}),-MIN({gaps}))", "0.0%", main=True)
    panel.why("lengths_why", why("ISERROR(lengths_worst)", call.format("lengths_K_fit")))
    page.put(
        Cells(23, 0),
        "The overestimate is the paper's: the excess, as a share of the length without local loss.",
        "unit",
    )
