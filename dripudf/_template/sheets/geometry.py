"""K from an emitter's size: weighed in-line segments (Perboni et al., 2015), or an on-line barb (Lima, 2023)."""

from ..._data import catalogue, table
from ..._functions.emitter import PERBONI_RANGE
from ..._hydraulics import water
from ..examples import LIMA_D_MM, scatter
from ..kit import charts
from ..kit.charts import Series, axis
from ..kit.formulas import blank_if_blank, blank_on_error, or_default, why
from ..kit.page import Page
from ..kit.panel import Panel, panels
from ..kit.results import Summary
from ..kit.styles import BLUE, GREY, ORANGE
from ..kit.words import when

NAME = "Geometry"

_BARB_MM2 = 22.525
_WEIGHING = "AREA_FROM_MASS(inline_full,inline_empty,inline_length,inline_T)"


def write(page: Page) -> None:
    purpose = "K estimated from the area that an emitter leaves free. A measured K is much better."
    left, middle, right = panels(page, purpose, 6, 6, 6)
    _in_line(left)
    _on_line(middle)
    low, high = PERBONI_RANGE
    ratios = page.template.plain("perboni_ratio", *(f"{low + (high - low) * i / 10:.4f}" for i in range(11)))
    charts.scatter(
        page,
        right.take(20),
        "K against area ratio",
        axis("Area ratio", "0.00", min=0.6),
        axis("K", min=0),
        Series(
            "Perboni's equation", ratios, page.template.working("perboni_K", f"K_PERBONI({ratios})", 11), GREY, True
        ),
        Series("In-line, measured", "inline_ratio", "inline_K_measured", BLUE),
        Series("On-line, measured", "barb_ratio", "barb_K_measured", ORANGE),
    )
    segments, barbs = left.under_all(), middle.under_all()
    _segments(segments)
    _known_barbs(barbs)


def _estimate(panel: Panel, prefix: str, call: str, limits: tuple[str, str], main: bool) -> None:
    """No number outside the equation's range."""
    ratio = f"{prefix}_ratio"
    beyond = f"OR(ROUND(N({ratio})-{prefix}_from,3)<0,ROUND(N({ratio})-{prefix}_to,3)>0)"
    panel.result("Valid from area ratio", f"{prefix}_from", blank_on_error(limits[0]), "0.000;;")
    panel.result("Valid up to area ratio", f"{prefix}_to", blank_on_error(limits[1]), "0.000;;")
    panel.result("K from geometry", f"{prefix}_K", blank_on_error(f'IF({beyond},"",{call})'), "0.000", main=main)
    outside = when(f'AND({ratio}<>"",{beyond})', "The area ratio is outside the range of validity.")
    panel.why(
        f"{prefix}_why", or_default(panel.page.template.step(outside), why(f'AND({ratio}<>"",{prefix}_K="")', call))
    )


def _against_the_bench(panel: Panel, prefix: str, measured: float | None) -> None:
    template = panel.page.template
    panel.section("Against a measured K")
    panel.input("Your K (empty: from Emitter loss)", f"{prefix}_own_K", measured, "K")
    same_pipe = f'IF({template.number(f"{prefix}_D_mm")}=loss_used_D_mm,loss_k1,"")'
    panel.result(
        "Measured K",
        f"{prefix}_K_measured",
        blank_on_error(or_default(template.number(f"{prefix}_own_K"), same_pipe)),
        "0.000",
    )
    panel.result(
        "Geometry over measured", f"{prefix}_agreement", blank_on_error(f"{prefix}_K/{prefix}_K_measured"), "0.00"
    )


def _ratio(panel: Panel, prefix: str, formula: str) -> None:
    panel.result("Area ratio", f"{prefix}_ratio", blank_on_error(formula), "0.000")
    panel.result("Obstruction index", f"{prefix}_index", blank_on_error(f"OBSTRUCTION_INDEX({prefix}_ratio)"), "0.0000")


def _in_line(panel: Panel) -> None:
    dripline = table("perboni_2015_driplines")[0]
    panel.section("In-line emitter, by weighing")
    panel.input("Pipe's inner diameter", "inline_D_mm", dripline["D_mm"], "D_mm")
    panel.input("Water temperature", "inline_T", 20, "T_C", setting=True)
    panel.source("inline_source", "Synthetic masses, from the area of Perboni's first dripline.")
    panel.result(
        "Mean area through the emitter", "inline_area_mm2", blank_on_error("AVERAGE(inline_areas)"), "0.00", "mm²"
    )
    panel.result("Its standard deviation", "inline_area_sd", blank_on_error("STDEV(inline_areas)"), "0.00", "mm²")
    _ratio(panel, "inline", "AVERAGE(inline_ratios)")
    panel.why("inline_readings_why", why('AND(COUNTA(inline_full)>0,inline_area_mm2="")', _WEIGHING))
    panel.section("By Perboni's equation")
    _estimate(panel, "inline", "K_PERBONI(inline_ratio)", (str(PERBONI_RANGE[0]), str(PERBONI_RANGE[1])), main=True)
    _against_the_bench(panel, "inline", dripline["K_fit"])


def _on_line(panel: Panel) -> None:
    number = panel.page.template.number
    panel.section("On-line emitter, by its barb")
    panel.input("Pipe's inner diameter", "barb_D_mm", LIMA_D_MM, "D_mm")
    panel.input("Area that the barb blocks", "barb_area_mm2", _BARB_MM2, "barb_mm2", unit="mm²")
    panel.source("barb_source", "Lima (2023). The example is one of the three points fitted below, so it is no test.")
    _ratio(panel, "barb", f"1-{number('barb_area_mm2')}/(PI()*{number('barb_D_mm')}^2/4)")
    panel.section("By a study of 20 pipes and barbs: K = 1.23·IO^0.51")
    study = "K_BARB(barb_D_mm,barb_area_mm2)"
    panel.result("K from geometry", "barb_K_study", blank_on_error(study), "0.000", main=True)
    panel.why("barb_study_why", why('AND(barb_area_mm2<>"",barb_K_study="")', study))
    fit = Summary(panel.page, "barb_fit", "FIT_POWER(known_index,known_K)", "COUNTA(known_K)>0")
    panel.section("By the barbs below: K = a·IO^n. Three points are few")
    panel.result("a", "barb_a", fit["a"], "0.000")
    panel.result("n", "barb_n", fit["b"], "0.000")
    _estimate(
        panel, "barb", "K_OBSTRUCTION(barb_ratio,barb_a,barb_n)", ("MIN(known_ratio)", "MAX(known_ratio)"), main=False
    )
    panel.why("barb_fit_why", fit.why)
    _against_the_bench(panel, "barb", None)


def _segments(panel: Panel) -> None:
    dripline = table("perboni_2015_driplines")[0]
    areas = dripline["emitter_area_mm2"] + dripline["emitter_area_sd_mm2"] * scatter(8, 2)
    length, empty = dripline["emitter_length_mm"], 3.2
    panel.section("Weighed segments")
    readings = panel.table("inline")
    readings.key("Full (g)", "inline_full", (empty + areas * length * water.density(20) / 1e6).round(3).tolist())
    readings.input("Empty (g)", "inline_empty", [empty] * len(areas))
    readings.input("Length (mm)", "inline_length", [length] * len(areas))
    readings.computed("Area (mm²)", "inline_areas", _WEIGHING, "0.00")
    ratios = f"inline_areas/(PI()*{panel.page.template.number('inline_D_mm')}^2/4)"
    readings.computed("Area ratio", "inline_ratios", blank_if_blank(ratios, "inline_areas"), "0.000")


def _known_barbs(panel: Panel) -> None:
    lima = [row for name, row in catalogue.driplines().items() if name.startswith("Lima")]
    panel.section("Barbs of known K: Lima's (2023), and yours")
    known = panel.table("known", 20)
    known.key("Diameter (mm)", "known_D_mm", [row["D_mm"] for row in lima], setting=True)
    known.input("Barb (mm²)", "known_area", [_BARB_MM2] * len(lima), setting=True)
    known.input("Measured K", "known_K", [row["K_local"] for row in lima], setting=True)
    ratio = '1-DRIP_READ(known_area,"barb_mm2")/(PI()*DRIP_READ(known_D_mm,"D_mm")^2/4)'
    known.computed("Area ratio", "known_ratio", blank_if_blank(ratio, "known_area"), "0.000")
    known.computed("Obstruction index", "known_index", "OBSTRUCTION_INDEX(known_ratio)", "0.0000")
