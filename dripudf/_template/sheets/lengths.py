"""Perboni's Table 4, live."""

from ..._data import table
from ..._hydraulics.friction import DEFAULT_METHOD, METHODS
from ..kit.formulas import why
from ..kit.page import Page
from ..kit.panel import panels
from ..kit.words import Verbatim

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
    purpose = "Maximum lengths of 12 driplines on level ground: Perboni et al. (2015), Irriga 20(1), Table 4."
    (panel,) = panels(page, purpose, 8, pixels=80, columns=17)
    page.sheet.fit_to_pages(1, 1)
    start = "lengths_D_mm,lengths_spacing_m,lengths_k_flow_kPa,lengths_x"
    call = f'LMAX({start},{{}},lengths_P_in_kPa,"",lengths_hf_max_m,"","",0,20,lengths_method)'.format
    panel.section("Against the printed table")
    panel.choice("Friction method", "lengths_method", Verbatim(DEFAULT_METHOD), list(map(Verbatim, METHODS)))
    gaps = "lengths_plain_gap,lengths_local_gap"
    panel.result("Largest of the 24 differences", "lengths_worst", f"MAX(MAX({gaps}),-MIN({gaps}))", "0.0%", main=True)
    panel.note(
        "The excess is the paper's overestimate: the difference, as a share of the length without local loss.", 2
    )
    panel.why("lengths_why", why("ISERROR(lengths_worst)", call("lengths_K_fit")))
    rows = table("perboni_2015_driplines")
    readings = panel.table("lengths", len(rows))
    names = readings.add("Dripline", 2)
    for i, row in enumerate(rows):
        page.put(names.at(i)._replace(columns=2), Verbatim(f"{row['brand']} {row['model']}"))
    for key, heading in _COLUMNS.items():
        readings.input(heading, f"lengths_{key}", [row[key] for row in rows], setting=True)
    for name, heading, K, printed in (
        ("plain", "No local loss (m)", "0", "Lmax_no_local_m"),
        ("local", "With local loss (m)", "lengths_K_fit", "Lmax_m"),
    ):
        readings.computed(heading, f"lengths_{name}", call(K), "0.0")
        readings.input("Printed (m)", f"lengths_{name}_printed", [row[printed] for row in rows], setting=True)
        readings.computed("Difference", f"lengths_{name}_gap", f"lengths_{name}/lengths_{name}_printed-1", "0.0%")
    readings.computed("Excess", "lengths_excess", "1-lengths_local/lengths_plain", "0.0%")
