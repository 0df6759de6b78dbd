"""A blind pipe on the bench: Lima (2023), chapter 1, and Melo et al. (2020)."""

import numpy as np

from ..._functions.measurements import FLUIDS
from ..._functions.pipe import HF_DARCY
from ..._hydraulics.friction import DEFAULT_METHOD, METHODS, RE_TURBULENT
from ..examples import LIMA_D_MM, lima_readings, scatter
from ..kit import charts
from ..kit.charts import Series, axis
from ..kit.formulas import blank_if_blank, blank_on_error, or_default, why
from ..kit.page import Page
from ..kit.panel import Panel, Readings, panels
from ..kit.results import Summary, column_number, layout
from ..kit.styles import BLUE, GREEN, GREY, ORANGE
from ..kit.words import Verbatim

NAME = "Pipe test"
FLOW_UNITS = list(map(Verbatim, ("L/h", "m3/h", "L/min", "L/s", "gph", "gpm")))

_READY = "COUNT(pipe_f)>0"
_CURVE = 41  # points
_CHART_ROWS = 18


def write(page: Page) -> None:
    purpose = "Friction in a pipe without emitters. Paste the readings below the charts."
    bench, fits, ranking = panels(page, purpose, 5, 5, 6, gap=84)
    bench.section("Bench")
    bench.input("Inner diameter", "pipe_D_mm", LIMA_D_MM, "D_mm")
    bench.input("Length between the taps", "pipe_L_m", 10, "L_m")
    bench.choice("Unit of the flow readings", "pipe_flow_unit", "m3/h", FLOW_UNITS)
    bench.input("Temperature, where a row has none", "pipe_default_T", 20, "T_C", setting=True)
    bench.choice("Fluid, where a row has none", "pipe_default_fluid", "mercury", list(FLUIDS))
    bench.choice("Method to compare with", "pipe_method", Verbatim(DEFAULT_METHOD), list(map(Verbatim, METHODS)))
    bench.choice("Fit of hf = αQ^β", "pipe_how", Verbatim("nonlinear"), (Verbatim("nonlinear"), Verbatim("log")))
    bench.source("pipe_source", "8 readings of Lima (2023), Table 5, and 16 synthetic ones: Blasius with 1 % noise.")
    _fits(page, fits)
    _ranking(ranking)
    moody, errors, taylor = [panel.under_all(6) for panel in (bench, fits, ranking)]
    _friction_charts(moody, errors)
    _taylor(taylor)
    _readings(bench.under_all())


def flow_and_water(table: Readings, prefix: str) -> None:
    """The columns that both tests of a pipe begin with."""
    default = or_default(table.page.template.number(f"{prefix}_default_T"), "20")
    temperature = f'IF({prefix}_T="",{default},DRIP_READ({prefix}_T,"T_C"))'
    table.computed("Flow Q (L/h)", f"{prefix}_Q", f'DRIP_CONVERT({prefix}_flow,{prefix}_flow_unit,"L/h")', "0.0")
    table.computed("T used (°C)", f"{prefix}_used_T", temperature, "0.0")
    table.computed("Velocity V (m/s)", f"{prefix}_V", f"VELOCITY({prefix}_Q,{prefix}_D_mm)", "0.000")
    table.computed("Re", f"{prefix}_Re", f"REYNOLDS({prefix}_V,{prefix}_D_mm,{prefix}_used_T)", "0")


def _example() -> list[tuple[float, float, float, str, str]]:
    rows: list[tuple[float, float, float, str]]
    rows = [(row["Q_m3h"], row["T_C"], row["hf_blind_m"], Verbatim("Lima")) for row in lima_readings()]
    flows = np.linspace(0.2, 1.325, 16).round(3)
    losses = HF_DARCY(1000 * flows, LIMA_D_MM, 10, 18, "blasius") * (1 + 0.01 * scatter(len(flows), 1))
    rows += [(flow, 18, loss, "synthetic") for flow, loss in zip(flows.tolist(), losses.tolist())]
    readings: list[tuple[float, float, float, str, str]] = []
    for flow, T, loss, origin in sorted(rows):
        fluid = "water" if loss < 1.5 else "mercury"
        readings.append((flow, T, round(1000 * loss / FLUIDS[fluid]), fluid, origin))
    return readings


def _readings(panel: Panel) -> None:
    flows, temperatures, heights, fluids, origins = zip(*_example())
    panel.page.template.watch_example("pipe_is_example", "pipe_reading", heights)
    table = panel.table("pipe")
    table.key("Flow", "pipe_flow", flows)
    table.input("Water (°C)", "pipe_T", temperatures, "T_C")
    table.input("Manometer (mm)", "pipe_reading", heights)
    table.input("Fluid", "pipe_fluid", fluids, list(FLUIDS))
    table.input("Remark", "pipe_remark", origins)
    flow_and_water(table, "pipe")
    table.computed("Viscosity ν (m²/s)", "pipe_nu", "WATER_NU(pipe_used_T)", "0.000E+00")
    table.computed(
        "Loss hf (m)", "pipe_hf", f"MANOMETER(pipe_reading,{or_default('pipe_fluid', 'pipe_default_fluid')})", "0.000"
    )
    measured = "F_OBSERVED(pipe_hf,pipe_Q,pipe_D_mm,pipe_L_m)"
    table.computed("Measured f", "pipe_f", measured, "0.0000")
    table.computed("Method's f", "pipe_f_method", "F_DARCY(pipe_Re,0,pipe_method,pipe_D_mm)", "0.0000")
    table.computed("Method's error", "pipe_error", blank_if_blank("pipe_f_method/pipe_f-1", "pipe_f"), "0.0%")
    table.computed("Measured f, Re from 4000", "pipe_f_turbulent", f'IF(pipe_Re>={RE_TURBULENT:g},pipe_f,"")', "0.0000")
    diameter = blank_if_blank("D_HYDRAULIC(pipe_hf,pipe_Q,pipe_L_m,pipe_used_T)", "pipe_f_turbulent")
    table.computed("Hydraulic diameter (mm)", "pipe_D_rows", diameter, "0.00")


def _fits(page: Page, panel: Panel) -> None:
    blasius = Summary(page, "pipe_blasius", "FIT_BLASIUS(pipe_Re,pipe_f)", "COUNTA(pipe_flow)>0")
    panel.section("The pipe's own f = a·Re^−0.25")
    panel.result("Coefficient a", "pipe_a", blasius["a"], "0.0000", main=True)
    blasius.show(panel, "pipe_a", ("r2", "r²", "0.0000", ""), ("n", "Readings with Re from 4000", "0", ""))
    panel.result("Hydraulic diameter, mean", "pipe_D_hydraulic_mm", 'IFERROR(AVERAGE(pipe_D_rows),"")', "0.00", "mm")
    panel.why("pipe_a_why", blasius.why, 3)
    power = Summary(page, "pipe_power", "FIT_POWER(pipe_Q,pipe_hf,pipe_how)", _READY)
    panel.section("hf = αQ^β, in m and L/h")
    panel.result("α", "pipe_alpha", power["a"], "0.000E+00")
    panel.result("β", "pipe_beta", power["b"], "0.0000")
    power.show(panel, "pipe_power", ("r2", "r²", "0.0000", ""), ("n", "Readings", "0", ""))
    panel.why("pipe_power_why", power.why, 3)


def _ranking(panel: Panel) -> None:
    page, template = panel.page, panel.page.template
    panel.section("The methods against the measured f, best first")
    call, count = "F_COMPARE(pipe_Re,pipe_f,pipe_D_mm)", len(METHODS)
    whole = template.working(
        "pipe_compared", f'IF({_READY},{blank_on_error(call)},"")', count + 1, len(layout("F_COMPARE")[0])
    )
    shown = (
        ("Method", "method", ""),
        ("r", "r", "0.0000"),
        ("Deviation", "sd", "0.00000"),
        ("RMSE", "rmse", "0.000000"),
        ("Bias", "bias", "0.000000"),
    )
    widths = [1] * (len(shown) - 1)
    for top, cells, (heading, label, number) in zip(
        panel.take().split(*widths), panel.take(count).split(*widths), shown
    ):
        page.put(top, heading, "heading")
        picks = [f"INDEX({whole},{row + 2},{column_number('F_COMPARE', label) + 1})" for row in range(count)]
        page.column(cells, picks, f"pipe_compared_{heading.lower()}", number, "result" if number else "line")
    panel.why("pipe_compared_why", why(f'AND({_READY},INDEX({whole},1,1)="")', call))


def _friction_charts(moody: Panel, errors: Panel) -> None:
    page = moody.page
    curve = page.template.plain("moody_Re", *(f"500*200^({i}/{_CURVE - 1})" for i in range(_CURVE)))
    page.template.working(
        "moody_f", f"IFERROR(F_DARCY({curve},0,pipe_method,pipe_D_mm),{charts.OFF_THE_SCALE})", _CURVE
    )
    reynolds = axis("Reynolds number", "#,##0", log_base=10, min=100, crossing=100)
    charts.scatter(
        page,
        moody.take(_CHART_ROWS),
        "Moody diagram",
        reynolds,
        axis("Friction factor f", "0.00", log_base=10, min=0.01, crossing=0.01, minor_gridlines=charts.GRID),
        Series("The method", curve, "moody_f", GREY, True),
        Series("Measured", *charts.points(page, "moody_points", "pipe_Re", "pipe_f", "pipe_row", log="xy"), BLUE),
    )
    points = Series("Error", *charts.points(page, "error_points", "pipe_Re", "pipe_error", "pipe_row", log="x"), ORANGE)
    reynolds = reynolds | {"max": 1_000_000}  # or it has no scale when there are no readings
    charts.scatter(
        page, errors.take(_CHART_ROWS), "The method's relative error", reynolds, axis("Error in f", "0.0%"), points
    )


def _taylor(panel: Panel) -> None:
    """A point's distance from the origin is its deviation, its angle acos(r), and from the measured point its crms."""
    page, count = panel.page, len(METHODS)
    working, plain = page.template.working, page.template.plain
    plain("taylor_sd", 'IFERROR(STDEVP(pipe_f_turbulent),"")')
    ratio = "pipe_compared_deviation/taylor_sd"
    working("taylor_x", f'IFERROR({ratio}*pipe_compared_r,"")', count)
    working("taylor_y", f'IFERROR({ratio}*((1-pipe_compared_r^2)^2)^0.25,"")', count)
    plain("taylor_best_x", "INDEX(taylor_x,1)")
    plain("taylor_best_y", "INDEX(taylor_y,1)")
    plain("taylor_measured_x", "1")
    plain("taylor_measured_y", "0")
    plain("taylor_angle", "MIN(PI()/2,1.5*MAX(taylor_y,0.01))")
    plain("taylor_crms", "IFERROR(SQRT((taylor_best_x-1)^2+taylor_best_y^2),0)")
    steps = [f"{i}/20" for i in range(21)]
    plain("taylor_arc_x", *(f"COS(taylor_angle*{step})" for step in steps))
    plain("taylor_arc_y", *(f"SIN(taylor_angle*{step})" for step in steps))
    plain("taylor_ring_x", *(f"1+taylor_crms*COS(PI()*{step})" for step in steps))
    plain("taylor_ring_y", *(f"taylor_crms*ABS(SIN(PI()*{step}))" for step in steps))
    charts.scatter(
        page,
        panel.take(_CHART_ROWS),
        "Taylor diagram, near the measured point",
        axis("Deviation × r, over the measured deviation", "0.00"),
        axis("Deviation × √(1 − r²), likewise", "0.00", min=0),
        Series("Equal deviation", "taylor_arc_x", "taylor_arc_y", GREY, True),
        Series("Best's centred RMS", "taylor_ring_x", "taylor_ring_y", "#F0C49A", True),
        Series("Methods", "taylor_x", "taylor_y", BLUE),
        Series("Best RMSE", "taylor_best_x", "taylor_best_y", ORANGE),
        Series("Measured", "taylor_measured_x", "taylor_measured_y", GREEN),
    )
