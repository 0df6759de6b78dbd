"""K from an emitter's size: weighed in-line segments (Perboni et al., 2015), or an on-line barb (Lima, 2023)."""

from ..._data import catalogue, table
from ..._functions.emitter import PERBONI_RANGE
from ..._functions.glossary import NUMBERS
from ..._hydraulics import water
from ..kit import charts
from ..kit.charts import Series, axis
from ..examples import LIMA_D_MM, scatter
from ..kit.formulas import Summary, blank_if_blank, or_default, why
from ..kit.page import Cells, Page, Panel, Readings
from ..kit.styles import BLUE, GREY, ORANGE

NAME = "Geometry"

_TOP = 26
_BARB_MM2 = 22.525


def write(page: Page) -> None:
    page.begin("K estimated from the area that an emitter leaves free. A measured K is much better.", 18)
    _in_line(page, Panel(page, 3, 0))
    _on_line(page, Panel(page, 3, 6))
    low, high = PERBONI_RANGE
    ratios = page.template.working("perboni_ratio", [[f"{low + (high - low) * i / 10:.4f}"] for i in range(11)])
    charts.scatter(
        page,
        Cells(3, 12, 20, 6),
        "K against area ratio",
        axis("Area ratio", "0.00", min=0.6),
        axis("K", min=0),
        Series(
            "Perboni's equation", ratios, page.template.working("perboni_K", f"K_PERBONI({ratios})", 11), GREY, True
        ),
        Series("In-line, measured", "inline_ratio", "inline_K_measured", BLUE),
        Series("On-line, measured", "barb_ratio", "barb_K_measured", ORANGE),
    )


def _estimate(panel: Panel, prefix: str, call: str, limits: tuple[str, str], measured: float | None) -> None:
    ratio = f"{prefix}_ratio"
    panel.result("Obstruction index", f"{prefix}_index", f'IFERROR(OBSTRUCTION_INDEX({ratio}),"")', "0.0000")
    panel.result("Valid from area ratio", f"{prefix}_from", limits[0], "0.000;;")
    panel.result("Valid up to area ratio", f"{prefix}_to", limits[1], "0.000;;")
    panel.result("K from geometry", f"{prefix}_K", f'IFERROR({call},"")', "0.000", main=True)
    panel.input("Your K (empty: from Emitter loss)", f"{prefix}_own_K", measured, NUMBERS["K"])
    panel.result("Measured K", f"{prefix}_K_measured", or_default(f"{prefix}_own_K", "loss_k1"), "0.000")
    panel.result("Geometry over measured", f"{prefix}_agreement", f'IFERROR({prefix}_K/{prefix}_K_measured,"")', "0.00")
    beyond = f"OR(ROUND(N({ratio})-{prefix}_from,3)<0,ROUND(N({ratio})-{prefix}_to,3)>0)"
    outside = f'IF(AND({ratio}<>"",{beyond}),"The area ratio is outside the range of validity.","")'
    panel.why(f"{prefix}_why", why(f'AND({ratio}<>"",{prefix}_K="")', call, outside), 3)


def _in_line(page: Page, panel: Panel) -> None:
    dripline = table("perboni_2015_driplines")[0]
    panel.section("In-line emitter, by weighing")
    panel.input("Pipe's inner diameter", "inline_D_mm", dripline["D_mm"], NUMBERS["D_mm"])
    panel.input("Water temperature", "inline_T", 20, NUMBERS["T_C"])
    panel.source("inline_source", "Synthetic masses, from the area of Perboni's first dripline.")
    panel.result("Mean area through the emitter", "inline_area_mm2", 'IFERROR(AVERAGE(inline_areas),"")', "0.00", "mm²")
    panel.result("Its standard deviation", "inline_area_sd", 'IFERROR(STDEV(inline_areas),"")', "0.00", "mm²")
    panel.result("Area ratio", "inline_ratio", 'IFERROR(AVERAGE(inline_ratios),"")', "0.000")
    low, high = PERBONI_RANGE
    _estimate(panel, "inline", "K_PERBONI(inline_ratio)", (str(low), str(high)), dripline["K_fit"])
    weighing = "AREA_FROM_MASS(inline_full,inline_empty,inline_length,inline_T)"
    panel.why("inline_readings_why", why('AND(COUNTA(inline_full)>0,inline_ratio="")', weighing))
    areas = dripline["emitter_area_mm2"] + dripline["emitter_area_sd_mm2"] * scatter(8, 2)
    length, empty = dripline["emitter_length_mm"], 3.2
    page.put(Cells(_TOP - 1, 0, 1, 6), "Weighed segments", "section")
    readings = Readings(page, _TOP, 0, "inline")
    readings.key("Full (g)", "inline_full", (empty + areas * length * water.density(20) / 1e6).round(3).tolist())
    readings.input("Empty (g)", "inline_empty", [empty] * 8)
    readings.input("Length (mm)", "inline_length", [length] * 8)
    readings.computed("Area (mm²)", "inline_areas", weighing, "0.00")
    readings.computed(
        "Area ratio", "inline_ratios", blank_if_blank("inline_areas/(PI()*inline_D_mm^2/4)", "inline_areas"), "0.000"
    )


def _on_line(page: Page, panel: Panel) -> None:
    panel.section("On-line emitter, by its barb")
    panel.input("Pipe's inner diameter", "barb_D_mm", LIMA_D_MM, NUMBERS["D_mm"])
    panel.input("Area that the barb blocks", "barb_area_mm2", _BARB_MM2, unit="mm²")
    panel.source("barb_source", "Lima (2023). The example is one of the three points fitted below, so it is no test.")
    fit = Summary(page, "barb_fit", "FIT_POWER(known_index,known_K)", 6, "COUNTA(known_K)>0")
    panel.result("K = a·IO^n, fitted below: a", "barb_a", fit["a"], "0.000")
    panel.result("K = a·IO^n, fitted below: n", "barb_n", fit["b"], "0.000")
    panel.result(
        "Area ratio",
        "barb_ratio",
        blank_if_blank("1-barb_area_mm2/(PI()*barb_D_mm^2/4)", "barb_area_mm2", "barb_D_mm"),
        "0.000",
    )
    _estimate(panel, "barb", "K_OBSTRUCTION(barb_ratio,barb_a,barb_n)", ("MIN(known_ratio)", "MAX(known_ratio)"), None)
    panel.why("barb_fit_why", fit.why)
    lima = [row for name, row in catalogue.driplines().items() if name.startswith("Lima")]
    page.put(Cells(_TOP - 1, 7, 1, 6), "Barbs of known K", "section")
    known = Readings(page, _TOP, 7, "known", 20)
    known.key("Diameter (mm)", "known_D_mm", [row["D_mm"] for row in lima])
    known.input("Barb (mm²)", "known_area", [_BARB_MM2] * len(lima))
    known.input("Measured K", "known_K", [row["K_local"] for row in lima])
    known.computed(
        "Area ratio",
        "known_ratio",
        blank_if_blank("1-known_area/(PI()*known_D_mm^2/4)", "known_area", "known_D_mm"),
        "0.000",
    )
    known.computed("Obstruction index", "known_index", "OBSTRUCTION_INDEX(known_ratio)", "0.0000")
