"""Weighed catches at ten pressures, and a temperature trial, as in the Hidrodrip II study."""

import numpy as np

from ..._data import table
from ..._functions.glossary import NUMBERS
from ..._hydraulics import water
from ..._lab.classes import CV_CLASSES
from ..kit import charts
from ..kit.charts import Series, axis
from ..examples import scatter
from ..kit.formulas import Summary, blank_if_blank, or_default, why
from ..kit.page import Cells, Page, Panel, Readings
from ..kit.styles import BLUE, GREY, ORANGE

NAME = "Emitter flow"

_TOP, _PRESSURES, _TREATMENTS = 35, 10, 12
_TARE_G = 45.0


def write(page: Page) -> None:
    page.begin(
        "Flow against pressure, manufacturing variation, and the effect of temperature. Readings go below.", 29, 68
    )
    panel = Panel(page, 3, 0, 5)
    panel.section("Settings")
    panel.input("Tare, where a row has none", "flow_default_tare", _TARE_G, unit="g")
    panel.choice("CV classes by", "flow_standard", "solomon", list(CV_CLASSES))
    panel.choice("Fit to use on Design", "flow_how", "nonlinear", ("nonlinear", "log"))
    panel.source("flow_source", "Synthetic, from Tables 1 and 2 of the Hidrodrip II study: the fits reproduce nothing.")
    panel.section("The maker's q = k·P^x, in L/h")
    panel.input("k", "maker_k", 0.7646)
    panel.input("x", "maker_x", 0.4704, NUMBERS["x"])
    panel.choice("Unit of P", "maker_unit", "m", ("m", "kPa", "bar", "psi"))
    converted = "K_FLOW(maker_k,maker_x,maker_unit)"
    panel.result("k for kPa", "maker_k_flow", f'IFERROR({converted},"")', "0.0000")
    panel.why("maker_why", why('AND(maker_k<>"",maker_k_flow="")', converted))
    _catches(page)
    _fits(page, Panel(page, 3, 6, 5))
    _curves(page)
    _trial(page)


def _catches(page: Page) -> None:
    rows = table("hidrodrip_flow_pressure")
    minutes = [16, 12, 10, 8, 7, 6, 5, 4, 4, 3]
    flows = [row["q_mean_Lh"] * (1 + row["cv_percent"] / 100 * scatter(60, 10 + i)) for i, row in enumerate(rows)]
    masses = _TARE_G + np.transpose(flows) * minutes / 60 * water.density(25)
    page.put(Cells(_TOP - 4, 0, 1, 12), "Catches: a column per pressure", "section")
    for row, (label, name, values, rule) in enumerate(
        (
            ("Pressure (kPa)", "flow_P", [row["P_kPa"] for row in rows], NUMBERS["P_in_kPa"]),
            ("Duration (min)", "flow_minutes", minutes, None),
            ("Water (°C)", "flow_T", [25] * _PRESSURES, NUMBERS["T_C"]),
        ),
        _TOP - 3,
    ):
        page.put(Cells(row, 0), label)
        page.inputs(Cells(row, 2, 1, _PRESSURES), name, values, rule)
    readings = Readings(page, _TOP, 0, "flow")
    readings.input("Tare (g)", "flow_tare")
    page.inputs(
        readings.add("Container with its catch (g), a row per emitter", _PRESSURES),
        "flow_gross",
        masses.round(1).ravel().tolist(),
        number="0.0",
    )
    readings.column += 2
    grid = readings.add("Emitter flow (L/h)", _PRESSURES)
    tare, temperature = or_default("flow_tare", "flow_default_tare"), or_default("flow_T", "20")
    page.array(
        grid,
        blank_if_blank(f"FLOW_FROM_MASS(flow_gross,{tare},flow_minutes,{temperature})", "flow_gross"),
        "flow_q",
        "0.000",
    )
    page.put(Cells(_TOP - 9, grid.column - 2, 1, _PRESSURES + 2), "By pressure", "section")
    statistics = (
        ("Emitters", "flow_count", "COUNT({})", "0"),
        ("Mean (L/h)", "flow_mean", "AVERAGE({})", "0.000"),
        ("Deviation (L/h)", "flow_sd", "STDEV({})", "0.000"),
        ("CV", "flow_cv", "CV_EMITTER({})", "0.00%"),
    )
    page.put(Cells(_TOP - 8, grid.column - 2), "Pressure (kPa)", "unit")
    page.array(Cells(_TOP - 8, grid.column, 1, _PRESSURES), blank_if_blank("flow_P", "flow_P"), style="heading")
    for row, (label, name, formula, number) in enumerate(statistics, _TOP - 7):
        page.put(Cells(row, grid.column - 2), label, "unit")
        page.name(name, Cells(row, grid.column, 1, _PRESSURES))
        for i in range(_PRESSURES):
            column = f"INDEX(flow_q,0,{i + 1})"
            least = 1 if name in ("flow_count", "flow_mean") else 2
            page.formula(
                Cells(row, grid.column + i), f'IF(COUNT({column})<{least},"",{formula.format(column)})', number=number
            )
    page.put(Cells(_TOP - 3, grid.column - 2), "Class", "unit")
    page.array(
        Cells(_TOP - 3, grid.column, 1, _PRESSURES), "CV_CLASS(flow_cv,flow_standard)", "flow_class", style="fitted"
    )


def _fits(page: Page, panel: Panel) -> None:
    for how, title in (("nonlinear", "q = k·P^x, least squares on q"), ("log", "On logarithms, as a trendline")):
        fit = Summary(page, f"flow_{how}_fit", f'FIT_EMITTER(flow_P,flow_mean,"{how}")', 6, "COUNTA(flow_gross)>0")
        panel.section(title)
        figures = (
            ("k_flow", "k (L/h, kPa)", "0.0000", ""),
            ("x", "x", "0.0000", ""),
            ("x_se", "Standard error of x", "0.0000", ""),
        )
        fit.show(panel, f"flow_{how}", *figures, ("r2", "r²", "0.0000", ""))
        panel.words("Regime", f"flow_{how}_regime", fit["regime"])
    panel.section("For Design")
    for label, name, figure in (("k (L/h, kPa)", "flow_k", "k_flow"), ("x", "flow_x", "x")):
        panel.result(label, name, f'IF(flow_how="log",flow_log_{figure},flow_nonlinear_{figure})', "0.0000", main=True)
    panel.result("Mean CV", "flow_mean_cv", 'IFERROR(AVERAGE(flow_cv),"")', "0.00%")
    panel.why("flow_why", fit.why, 3)


def _curves(page: Page) -> None:
    working = page.template.working
    P = working("curve_P", [[f"MIN(flow_P)+(MAX(flow_P)-MIN(flow_P))*{i}/20"] for i in range(21)])
    numbers = working("curve_number", [[str(i + 1)] for i in range(_PRESSURES)])
    pressures = working("curve_tested_P", 'TRANSPOSE(IF(flow_P="","",flow_P))', _PRESSURES)
    means = working("curve_mean", "TRANSPOSE(flow_mean)", _PRESSURES)

    def curve(label: str, name: str, k: str, x: str, colour: str) -> Series:
        return Series(label, P, working(f"curve_{name}", f'IFERROR(Q_EMITTER({k},{x},{P}),"")', 21), colour, True)

    charts.scatter(
        page,
        Cells(3, 12, 21, 9),
        "Flow against pressure",
        axis("Pressure (kPa)", min=0),
        axis("Flow (L/h)", min=0),
        curve("Maker", "maker", "maker_k_flow", "maker_x", GREY),
        curve("Log fit", "log", "flow_log_k_flow", "flow_log_x", ORANGE),
        curve("Nonlinear fit", "nonlinear", "flow_nonlinear_k_flow", "flow_nonlinear_x", BLUE),
        Series("Measured", *charts.points(page, "curve_points", pressures, means, numbers, _PRESSURES), "#000000"),
    )


def _trial(page: Page) -> None:
    means = table("hidrodrip_temperature")
    blocks = 0.01 * scatter(6, 3)
    flows = [row["q_mean_Lh"] + blocks + 0.012 * scatter(6, 20 + i) for i, row in enumerate(means)]
    page.put(Cells(_TOP - 1, 25, 1, 4), "Temperature trial", "section")
    readings = Readings(page, _TOP, 25, "trial")
    readings.input("Water (°C)", "trial_T", [row["T_C"] for row in means for _ in blocks], NUMBERS["T_C"])
    readings.input("Block (may be empty)", "trial_block", list(range(1, 7)) * len(means))
    readings.input("Flow (L/h)", "trial_q", np.ravel(flows).round(3).tolist(), number="0.000")
    ready = "COUNTA(trial_q)>0"
    fit = Summary(page, "trial_fit", "FIT_TEMPERATURE(trial_T,trial_q)", 5, ready)
    panel = Panel(page, 3, 22, 7)
    panel.section("Temperature trial")
    panel.result("Change from coldest to warmest", "trial_change", fit["change"], "0.00%", main=True)
    fit.show(
        panel,
        "trial",
        ("per_degree", "Slope", "0.00000", "L/h/°C"),
        ("r2", "r²", "0.000", ""),
        ("p_value", "p-value", "0.0000", ""),
    )
    panel.section("Tukey's test at 5 %: means that share a letter do not differ")
    call = "TUKEY(trial_q,trial_T,trial_block)"
    too_many = f'IF(INDEX(trial_tukey,{_TREATMENTS + 1},1)="","","Only the {_TREATMENTS} highest means are shown.")'
    cells = panel.take(_TREATMENTS + 1)._replace(columns=6)
    numbers = ("General", "0", "0.000", "", "0.00", "0.0000")
    page.array(cells, f'IF({ready},IFERROR(DRIP_PAD({call},{_TREATMENTS + 1}),""),"")', "trial_tukey", numbers)
    page.mark_headings(cells._replace(rows=1))
    panel.why("trial_why", why(f'AND({ready},INDEX(trial_tukey,1,1)="")', call, too_many))
