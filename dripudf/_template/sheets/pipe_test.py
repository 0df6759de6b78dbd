"""A blind pipe on the bench: Lima (2023), chapter 1, and Melo et al. (2020)."""

import numpy as np

from ..._functions.measurements import FLUIDS
from ..._functions.glossary import NUMBERS
from ..._functions.pipe import HF_DARCY
from ..._hydraulics.friction import DEFAULT_METHOD, METHODS, RE_TURBULENT
from ..kit import charts
from ..kit.charts import Series, axis
from ..examples import LIMA_D_MM, lima_readings, scatter
from ..kit.formulas import Summary, blank_if_blank, or_default, why
from ..kit.page import Cells, Page, Panel, Readings
from ..kit.styles import BLUE, GREEN, GREY, ORANGE

NAME = "Pipe test"
FLOW_UNITS = ("L/h", "m3/h", "L/min", "L/s", "gph", "gpm")

_TOP = 44
_READY = "COUNT(pipe_f)>0"
_CURVE = 41  # points


def write(page: Page) -> None:
    page.begin("Friction in a pipe without emitters. Paste the readings below the charts.", 18)
    panel = Panel(page, 3, 0)
    panel.section("Bench")
    panel.input("Inner diameter", "pipe_D_mm", LIMA_D_MM, NUMBERS["D_mm"])
    panel.input("Length between the taps", "pipe_L_m", 10, NUMBERS["L_m"])
    panel.choice("Unit of the flow readings", "pipe_flow_unit", "m3/h", FLOW_UNITS)
    panel.input("Temperature, where a row has none", "pipe_default_T", 20, NUMBERS["T_C"])
    panel.choice("Fluid, where a row has none", "pipe_default_fluid", "mercury", list(FLUIDS))
    panel.choice("Method to compare with", "pipe_method", DEFAULT_METHOD, list(METHODS))
    panel.choice("Fit of hf = αQ^β", "pipe_how", "nonlinear", ("nonlinear", "log"))
    panel.source(
        "pipe_source", "8 readings of Lima (2023), Table 5, and 16 synthetic ones: Blasius with 1\u00a0% noise."
    )
    _readings(page)
    _fits(page, Panel(page, 3, 6))
    _ranking(page, 3, 12)
    _friction_charts(page)
    _taylor(page)


def _example() -> list[tuple[float, float, float, str, str]]:
    rows = [(row["Q_m3h"], row["T_C"], row["hf_blind_m"], "Lima") for row in lima_readings()]
    flows = np.linspace(0.2, 1.325, 16).round(3)
    losses = HF_DARCY(1000 * flows, LIMA_D_MM, 10, 18, "blasius") * (1 + 0.01 * scatter(len(flows), 1))
    rows += [(flow, 18, loss, "synthetic") for flow, loss in zip(flows.tolist(), losses.tolist())]
    readings = []
    for flow, T, loss, origin in sorted(rows):
        fluid = "water" if loss < 1.5 else "mercury"
        readings.append((flow, T, round(1000 * loss / FLUIDS[fluid]), fluid, origin))
    return readings


def _readings(page: Page) -> None:
    flows, temperatures, heights, fluids, origins = zip(*_example())
    table = Readings(page, _TOP, 0, "pipe")
    table.key("Flow", "pipe_flow", flows)
    table.input("Water (°C)", "pipe_T", temperatures, NUMBERS["T_C"])
    table.input("Manometer (mm)", "pipe_reading", heights)
    table.input("Fluid", "pipe_fluid", fluids, list(FLUIDS))
    table.input("Remark", "pipe_remark", origins)
    table.computed("Flow Q (L/h)", "pipe_Q", 'DRIP_CONVERT(pipe_flow,pipe_flow_unit,"L/h")', "0.0")
    table.computed(
        "T used (°C)",
        "pipe_used_T",
        or_default("pipe_T", or_default("pipe_default_T", "20")),
        "0.0",
    )
    table.computed("Viscosity ν (m²/s)", "pipe_nu", "WATER_NU(pipe_used_T)", "0.000E+00")
    table.computed("Velocity V (m/s)", "pipe_V", "VELOCITY(pipe_Q,pipe_D_mm)", "0.000")
    table.computed("Re", "pipe_Re", "REYNOLDS(pipe_V,pipe_D_mm,pipe_used_T)", "0")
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
    blasius = Summary(page, "pipe_blasius", "FIT_BLASIUS(pipe_Re,pipe_f)", 4, "COUNTA(pipe_flow)>0")
    panel.section("The pipe's own f = a·Re^−0.25")
    panel.result("Coefficient a", "pipe_a", blasius["a"], "0.0000", main=True)
    blasius.show(panel, "pipe_a", ("r2", "r²", "0.0000", ""), ("n", "Readings with Re from 4000", "0", ""))
    panel.result("Hydraulic diameter, mean", "pipe_D_hydraulic_mm", 'IFERROR(AVERAGE(pipe_D_rows),"")', "0.00", "mm")
    panel.why("pipe_a_why", blasius.why, 3)
    power = Summary(page, "pipe_power", "FIT_POWER(pipe_Q,pipe_hf,pipe_how)", 6, _READY)
    panel.section("hf = αQ^β, in m and L/h")
    panel.result("α", "pipe_alpha", power["a"], "0.000E+00")
    panel.result("β", "pipe_beta", power["b"], "0.0000")
    power.show(panel, "pipe_power", ("r2", "r²", "0.0000", ""), ("n", "Readings", "0", ""))
    panel.why("pipe_power_why", power.why, 3)


def _ranking(page: Page, row: int, column: int) -> None:
    page.put(Cells(row, column, 1, 6), "The methods against the measured f, best first", "section")
    call = "F_COMPARE(pipe_Re,pipe_f,pipe_D_mm)"
    count = len(METHODS)
    whole = page.template.working("pipe_compared", f'IF({_READY},IFERROR({call},""),"")', count + 1, 7)
    shown = (
        ("Method", 0, ""),
        ("r", 2, "0.0000"),
        ("Deviation", 3, "0.00000"),
        ("RMSE", 5, "0.000000"),
        ("Bias", 6, "0.000000"),
    )
    page.put(Cells(row + 1, column, 1, 2), "Method", "heading")
    for place, (heading, position, number) in enumerate(shown):
        cells = Cells(row + 2, column + place + 1 if position else column)
        picks = page.template.picks(whole, position)
        page.column(cells, picks, f"pipe_compared_{heading.lower()}", number, "result" if position else "label")
        if position:
            page.put(cells._replace(row=row + 1), heading, "heading")
    page.formula(
        Cells(row + 2 + count, column, 2, 6),
        why(f'AND({_READY},INDEX({whole},1,1)="")', call),
        "pipe_compared_why",
        style="why",
    )


def _friction_charts(page: Page) -> None:
    curve = page.template.working("moody_Re", [[f"500*200^({i}/{_CURVE - 1})"] for i in range(_CURVE)])
    page.template.working("moody_f", f'IFERROR(F_DARCY({curve},0,pipe_method,pipe_D_mm),"")', _CURVE)
    reynolds = axis("Reynolds number", "#,##0", log_base=10, min=100, crossing=100)
    charts.scatter(
        page,
        Cells(25, 0, 18, 6),
        "Moody diagram",
        reynolds,
        axis("Friction factor f", "0.00", log_base=10, min=0.01, crossing=0.01, minor_gridlines=charts.GRID),
        Series("The method", curve, "moody_f", GREY, True),
        Series("Measured", *charts.points(page, "moody_points", "pipe_Re", "pipe_f", "pipe_row"), BLUE),
    )
    errors = Series("Error", *charts.points(page, "error_points", "pipe_Re", "pipe_error", "pipe_row"), ORANGE)
    charts.scatter(
        page, Cells(25, 6, 18, 6), "The method's relative error", reynolds, axis("Error in f", "0.0%"), errors
    )


def _taylor(page: Page) -> None:
    """A point's distance from the origin is its deviation, its angle acos(r), and from the measured point its crms."""
    working, count = page.template.working, len(METHODS)
    working("taylor_sd", [['IFERROR(STDEVP(pipe_f_turbulent),"")']])
    ratio = "pipe_compared_deviation/taylor_sd"
    working("taylor_x", f'IFERROR({ratio}*pipe_compared_r,"")', count)
    working("taylor_y", f'IFERROR({ratio}*((1-pipe_compared_r^2)^2)^0.25,"")', count)
    working("taylor_best_x", [["INDEX(taylor_x,1)"]])
    working("taylor_best_y", [["INDEX(taylor_y,1)"]])
    working("taylor_measured_x", [["1"]])
    working("taylor_measured_y", [["0"]])
    working("taylor_angle", [["MIN(PI()/2,1.5*MAX(taylor_y,0.01))"]])
    working("taylor_crms", [["IFERROR(SQRT((taylor_best_x-1)^2+taylor_best_y^2),0)"]])
    steps = [f"{i}/20" for i in range(21)]
    working("taylor_arc_x", [[f"COS(taylor_angle*{step})"] for step in steps])
    working("taylor_arc_y", [[f"SIN(taylor_angle*{step})"] for step in steps])
    working("taylor_ring_x", [[f"1+taylor_crms*COS(PI()*{step})"] for step in steps])
    working("taylor_ring_y", [[f"taylor_crms*ABS(SIN(PI()*{step}))"] for step in steps])
    charts.scatter(
        page,
        Cells(25, 12, 18, 6),
        "Taylor diagram, near the measured point",
        axis("Deviation × r, over the measured deviation", "0.00"),
        axis("Deviation × √(1 − r²), likewise", "0.00", min=0),
        Series("Equal deviation", "taylor_arc_x", "taylor_arc_y", GREY, True),
        Series("Best's centred RMS", "taylor_ring_x", "taylor_ring_y", "#F0C49A", True),
        Series("Methods", "taylor_x", "taylor_y", BLUE),
        Series("Best RMSE", "taylor_best_x", "taylor_best_y", ORANGE),
        Series("Measured", "taylor_measured_x", "taylor_measured_y", GREEN),
    )
