"""Weighed catches at ten pressures, and a temperature trial, as in the Hidrodrip II study."""

import numpy as np

from ..._data import table
from ..._hydraulics import water
from ..._lab.classes import CV_CLASSES
from ..examples import scatter
from ..kit import charts
from ..kit.cells import Cells
from ..kit.charts import Series, axis
from ..kit.formulas import BLANK, blank_if_blank, blank_on_error, or_default, why
from ..kit.page import Page
from ..kit.panel import Panel, panels
from ..kit.results import Summary
from ..kit.styles import BLUE, GREY, ORANGE
from ..kit.words import Verbatim, text_formula, translated_unless_blank, when

NAME = "Emitter flow"

_PRESSURES, _TREATMENTS, _CURVE = 10, 12, 21
_TARE_G = 45.0
_LABELS = 2  # columns before those of the pressures
_CATCHES = "FLOW_FROM_MASS(flow_gross,flow_used_tare,flow_minutes,flow_used_T)"


def write(page: Page) -> None:
    purpose = "Flow against pressure, manufacturing variation, and the effect of temperature. Readings go below."
    width = _LABELS + _PRESSURES
    settings, fits, pictures, trial = panels(page, purpose, 5, width - 6, width, 7, pixels=72, gap=24)
    page.sheet.set_column_pixels(fits.column - 1, fits.column - 1, 72)  # the catches run under this gap
    _settings(settings)
    _fits(fits)
    _curves(page)
    curve_chart(page, pictures.take(21), every_fit=True)
    _trial_results(trial)
    catches, flows, readings = settings.under_all(width), pictures.under_all(), trial.under_all()
    _catches(catches, flows, readings)


def _settings(panel: Panel) -> None:
    panel.section("Settings")
    panel.input("Tare, where a row has none", "flow_default_tare", _TARE_G, "mass_g")
    panel.choice("CV classes by", "flow_standard", Verbatim("solomon"), list(map(Verbatim, CV_CLASSES)))
    panel.choice("Fit to use on Design", "flow_how", Verbatim("nonlinear"), (Verbatim("nonlinear"), Verbatim("log")))
    panel.source("flow_source", "Synthetic, from Tables 1 and 2 of the Hidrodrip II study.")
    panel.section("What the maker states")
    panel.input("Nominal flow", "flow_nominal_Lh", 2.3, "q_mean_Lh")
    panel.input("At a pressure of", "flow_nominal_kPa", 100, "P_in_kPa")
    panel.input("Highest pressure allowed", "flow_rating_kPa", None, "P_max_kPa")
    template = panel.page.template
    template.plain("flow_used_nominal_Lh", blank_on_error(template.number("flow_nominal_Lh")))
    template.plain("flow_used_rating_kPa", template.number("flow_rating_kPa"))
    panel.input("k in q = k·P^x", "maker_k", 0.7646, "k_flow")
    panel.input("x in q = k·P^x", "maker_x", 0.4704, "x")
    panel.choice("Unit of P", "maker_unit", "m", list(map(Verbatim, ("m", "kPa", "bar", "psi"))))
    converted = "K_FLOW(maker_k,maker_x,maker_unit)"
    panel.result("k for kPa", "maker_k_flow", blank_on_error(converted), "0.0000")
    panel.why("maker_why", why('AND(maker_k<>"",maker_k_flow="")', converted), 3)
    panel.section("Against the nominal flow")
    nominal = template.number("flow_nominal_kPa")
    template.working(
        "flow_nominal_column", f"IFERROR(MATCH(TRUE,IFERROR(ABS(flow_tested_P/{nominal}-1)<0.005,FALSE),0),0)"
    )
    by_curve = f'IF({nominal}<N(flow_P_reg_kPa),"",Q_EMITTER(flow_k,flow_x,{nominal}))'
    there = f'IF({nominal}="","",IF(flow_nominal_column>0,INDEX(flow_mean,1,flow_nominal_column),{by_curve}))'
    panel.result("Measured there", "flow_at_nominal_Lh", blank_on_error(there), "0.000", "L/h")
    panel.result(
        "Deviation from nominal",
        "flow_deviation",
        blank_on_error("flow_at_nominal_Lh/flow_used_nominal_Lh-1"),
        "0.0%",
        main=True,
    )


def _fits(panel: Panel) -> None:
    page, ready = panel.page, "COUNTA(flow_gross)>0"
    fits = {
        how: Summary(page, f"flow_{how}_fit", f'FIT_EMITTER(flow_P,flow_mean,"{how}")', ready)
        for how in ("nonlinear", "log")
    }
    flat = Summary(page, "flow_compensating_fit", "FIT_COMPENSATING(flow_P,flow_mean)", ready)
    compensates = page.template.plain("flow_compensates", f"ISNUMBER({flat['x']})")

    def chosen(label: str) -> str:
        return f'IF({compensates},{flat[label]},IF(flow_how="log",{fits["log"][label]},{fits["nonlinear"][label]}))'

    panel.section("For Design")
    panel.result("k (L/h, kPa)", "flow_k", chosen("k_flow"), "0.0000", main=True)
    panel.result("x", "flow_x", chosen("x"), "0.0000", main=True)
    panel.result("r²", "flow_r2", chosen("r2"), "0.0000")
    regime = 'IF(flow_how="log",flow_log_regime,flow_nonlinear_regime)'
    panel.words("Regime", "flow_regime", f"IF({compensates},{text_formula('compensating')},{regime})", span=3)
    lowest = or_default(flat["P_reg_kPa"], "MIN(flow_tested_P)")
    panel.result("Regulates from, at most", "flow_P_reg_kPa", f'IF({compensates},{lowest},"")', "0", "kPa")
    panel.result("Mean CV", "flow_mean_cv", blank_on_error("AVERAGE(flow_cv)"), "0.00%", main=True)
    unseen = when(
        f'AND({compensates},{flat["P_reg_kPa"]}="")',
        "No reading is below its range, so the lowest pressure tested is taken.",
    )
    reason = why("SUMPRODUCT(--ISERROR(flow_q))>0", _CATCHES, f'IF({compensates},"",{fits["log"].why})')
    lacking = when(
        'SUMPRODUCT((flow_gross<>"")*(flow_q=""))>0', "Some catches have no tare or no duration, and are left out."
    )
    reason = f"{lacking}&{reason}"
    panel.why("flow_why", reason, 3)
    panel.why("flow_assumptions", unseen, 2, "assumed")
    for how, title in (("nonlinear", "q = k·P^x, least squares on q"), ("log", "On logarithms, as a trendline")):
        panel.section(title)
        figures = (("k_flow", "k (L/h, kPa)"), ("x", "x"), ("x_se", "Standard error of x"), ("r2", "r²"))
        fits[how].show(panel, f"flow_{how}", *((key, label, "0.0000", "") for key, label in figures))
        panel.words("Regime", f"flow_{how}_regime", translated_unless_blank(fits[how]["regime"]), span=3)


def _catches(catches: Panel, flows: Panel, trial: Panel) -> None:
    page, template = catches.page, catches.page.template
    rows = table("hidrodrip_flow_pressure")
    minutes = [16, 12, 10, 8, 7, 6, 5, 4, 4, 3]
    planted = [row["q_mean_Lh"] * (1 + row["cv_percent"] / 100 * scatter(60, 10 + i)) for i, row in enumerate(rows)]
    masses = (_TARE_G + np.transpose(planted) * minutes / 60 * water.density(25)).round(1).ravel().tolist()
    template.watch_example("flow_is_example", "flow_gross", masses)
    catches.section("Catches: a column per pressure")
    for label, name, values, quantity in (
        ("Pressure (kPa)", "flow_P", [row["P_kPa"] for row in rows], "P_in_kPa"),
        ("Duration (min)", "flow_minutes", minutes, "minutes"),
        ("Water (°C)", "flow_T", [25] * _PRESSURES, "T_C"),
    ):
        page.inputs(catches.line(label, _PRESSURES)[0], name, values, quantity)
    for name, source, quantity in (("flow_tested_P", "flow_P", "P_in_kPa"), ("flow_tested_T", "flow_T", "T_C")):
        template.working(name, blank_on_error(f'IF(flow_count="","",DRIP_READ({source},"{quantity}"))'), 1, _PRESSURES)
    template.plain("flow_top_kPa", 'IF(COUNT(flow_tested_P)=0,"",MAX(flow_tested_P))')
    _statistics(flows)
    trial.section("Temperature trial")
    catches.row = trial.row = flows.row
    readings = catches.table("flow")
    readings.input("Tare (g)", "flow_tare")
    readings.input(
        "Container with its catch (g), a row per emitter", "flow_gross", masses, number="0.0", columns=_PRESSURES
    )
    template.working("flow_used_tare", or_default("flow_tare", or_default("flow_default_tare", BLANK)), readings.rows)
    template.working("flow_used_T", or_default("flow_T", "20"), 1, _PRESSURES)
    readings.column = flows.column + _LABELS
    page.array(
        readings.add("Emitter flow (L/h)", _PRESSURES), blank_if_blank(_CATCHES, "flow_gross"), "flow_q", "0.000"
    )
    _trial_readings(trial)


def _statistics(panel: Panel) -> None:
    page = panel.page
    panel.section("By pressure")
    page.array(panel.line("Pressure (kPa)", _PRESSURES)[0], "flow_tested_P", number="0", style="heading")
    for label, name, function, least, number in (
        ("Emitters", "flow_count", "COUNT", 1, "0"),
        ("Mean (L/h)", "flow_mean", "AVERAGE", 1, "0.000"),
        ("Deviation (L/h)", "flow_sd", "STDEV", 2, "0.000"),
        ("CV", "flow_cv", "CV_EMITTER", 2, "0.00%"),
    ):
        (cells,) = panel.line(label, _PRESSURES)
        page.name(name, cells)
        for i in range(_PRESSURES):
            column = f"INDEX(flow_q,0,{i + 1})"
            page.formula(cells.at(column=i), f'IF(COUNT({column})<{least},"",{function}({column}))', number=number)
    (cells,) = panel.line("Class", _PRESSURES)
    classes = page.template.working("flow_class_names", "CV_CLASS(flow_cv,flow_standard)", 1, _PRESSURES)
    page.name("flow_class", cells)
    for i in range(_PRESSURES):
        page.formula(cells.at(column=i), translated_unless_blank(f"INDEX({classes},1,{i + 1})"), style="fitted")


def _curves(page: Page) -> None:
    template = page.template
    low, high = "MIN(flow_tested_P)", "MAX(flow_tested_P)"
    template.plain("curve_P", *(f"{low}+({high}-{low})*{i}/{_CURVE - 1}" for i in range(_CURVE)))
    numbers = template.plain("curve_number", *(str(i + 1) for i in range(_PRESSURES)))
    pressures = template.working("curve_tested_P", "TRANSPOSE(flow_tested_P)", _PRESSURES)
    means = template.working("curve_mean", "TRANSPOSE(flow_mean)", _PRESSURES)
    charts.points(page, "curve_points", pressures, means, numbers, _PRESSURES)
    template.working("curve_maker", blank_on_error("Q_EMITTER(maker_k_flow,maker_x,curve_P)"), _CURVE)
    for how in ("log", "nonlinear"):
        template.working(f"curve_{how}", blank_on_error(f"Q_EMITTER(flow_{how}_k_flow,flow_{how}_x,curve_P)"), _CURVE)
    template.working("curve_used", blank_on_error("Q_EMITTER(flow_k,flow_x,curve_P,flow_P_reg_kPa)"), _CURVE)


def curve_chart(page: Page, cells: Cells, every_fit: bool) -> None:
    others = [
        Series("Maker", "curve_P", "curve_maker", GREY, True),
        Series("Log fit", "curve_P", "curve_log", ORANGE, True),
    ]
    charts.scatter(
        page,
        cells,
        "Flow against pressure",
        axis("Pressure (kPa)", min=0),
        axis("Flow (L/h)", min=0),
        *others * every_fit,
        Series("Fit used", "curve_P", "curve_used", BLUE, True),
        Series("Measured", "curve_points_x", "curve_points_y", "#000000"),
    )


def _trial_readings(panel: Panel) -> None:
    means = table("hidrodrip_temperature")
    blocks = 0.01 * scatter(6, 3)
    flows = [row["q_mean_Lh"] + blocks + 0.012 * scatter(6, 20 + i) for i, row in enumerate(means)]
    readings = panel.table("trial")
    readings.input("Water (°C)", "trial_T", [row["T_C"] for row in means for _ in blocks], "T_C")
    readings.input("Block (may be empty)", "trial_block", list(range(1, 7)) * len(means))
    readings.input("Flow (L/h)", "trial_q", np.ravel(flows).round(3).tolist(), number="0.000")


def _trial_results(panel: Panel) -> None:
    page, ready = panel.page, "COUNTA(trial_q)>0"
    fit = Summary(page, "trial_fit", "FIT_TEMPERATURE(trial_T,trial_q)", ready)
    panel.section("Temperature trial")
    panel.result("Change from coldest to warmest", "trial_change", fit["change"], "0.00%", main=True)
    figures = (
        ("per_degree", "Slope of the line", "0.00000", "L/h/°C"),
        ("r2", "r²", "0.000", ""),
        ("p_value", "p-value", "0.0000", ""),
    )
    fit.show(panel, "trial", *figures)
    panel.section("Tukey's test at 5 %: means that share a letter do not differ")
    call = 'TUKEY(DRIP_READ(trial_q,"q_Lh"),DRIP_READ(trial_T,"T_C"),trial_block)'
    too_many = when(f'INDEX(trial_tukey,{_TREATMENTS + 1},1)<>""', f"Only the {_TREATMENTS} highest means are shown.")
    numbers = ("General", "0", "0.000", "", "0.00", "0.0000")
    cells = panel.take(_TREATMENTS + 1)._replace(columns=len(numbers))
    page.array(cells, f'IF({ready},{blank_on_error(f"DRIP_PAD({call},{_TREATMENTS + 1})")},"")', "trial_tukey", numbers)
    page.mark_headings(cells._replace(rows=1))
    panel.why(
        "trial_why",
        or_default(page.template.step(fit.why), why(f'AND({ready},INDEX(trial_tukey,1,1)="")', call, too_many)),
    )
