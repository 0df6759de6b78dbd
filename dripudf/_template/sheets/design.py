"""One lateral: inputs, maximum length, checks, summary, charts and a grid of lengths."""

from ..._functions.glossary import LINE_METHODS
from ..._functions.groups import Options
from ..._hydraulics.equations import BLASIUS_A, BLASIUS_B
from ..._hydraulics.friction import DEFAULT_C, DEFAULT_METHOD
from .. import dripline, line
from ..kit import charts
from ..kit.charts import Series, axis
from ..kit.formulas import or_default, quiet, why
from ..kit.page import Page
from ..kit.panel import Panel, panels
from ..kit.results import Checks, Summary
from ..kit.styles import BLUE, GREEN
from ..kit.words import Verbatim, say, when
from ..line import DRIPLINE, LIMITS, LOSSES, PRESSURES, SITE, UNIFORMITY

NAME = "Design"

_OPTIONS = {
    "L_eq_m": "Emitter's equivalent length (0)",
    "K_inlet": "Start connector's K (0)",
    "first_m": "Inlet to first emitter (one spacing)",
    "emitters_per_plant": f"Emitters per plant ({Options().emitters_per_plant:g})",
    "C_hw": f"Hazen-Williams C ({DEFAULT_C:g})",
    "eps_mm": "Roughness (0)",
    "blasius_a": f"Own Blasius a ({BLASIUS_A:g})",
    "blasius_b": f"Own Blasius b ({BLASIUS_B:g})",
    "K_per_Re": "Change of K with Re (0)",
}
_SHARES = (0.6, 0.8, 1, 1.2, 1.4)  # of the inlet pressure, in the grid
_SLOPES = (-0.02, -0.01, 0, 0.01, 0.02)
_LONGEST = f"{DRIPLINE},P_in_kPa,{LIMITS},{SITE},options"


def write(page: Page) -> None:
    purpose = "Pick a dripline or type its figures, set the pressure and the limits, and read the maximum length."
    inputs, results, pictures = panels(page, purpose, 7, 6, 2 + len(_SLOPES), pixels=76)
    page.sheet.fit_to_pages(1, 1)
    line.write_shared(page)
    dripline.write(inputs)
    _conditions(inputs)
    _longest(results)
    _lateral(results)
    _charts(pictures)
    _grid(pictures)


def _conditions(panel: Panel) -> None:
    panel.section("Site")
    panel.input("Inlet pressure", "P_in_kPa", 200, "P_in_kPa")
    panel.input("Slope, positive uphill", "slope", 0, "slope", "0.0%", setting=True)
    panel.input("Water temperature", "T_C", 20, "T_C", setting=True)
    panel.choice("Friction method", "method", Verbatim(DEFAULT_METHOD), list(map(Verbatim, LINE_METHODS)))
    panel.input("Row length (empty: the maximum)", "L_m", None, "L_m")
    panel.section("Limits: all that are filled in must hold")
    panel.input("Flow variation", "q_var", None, "q_var", "0.0%")
    panel.input("Emission uniformity, EU", "EU_min", None, "EU_min", "0.0%")
    panel.input("Head loss", "loss_max_m", None, "loss_max_m")
    panel.input("Lowest pressure", "P_min_kPa", None, "P_min_kPa")
    panel.input("Velocity", "V_max", None, "V_max")
    panel.note("With the first four empty: 10 % of flow variation, or the compensating range.", 2)
    panel.section("Options: empty takes the default")
    for option, label in _OPTIONS.items():
        panel.input(label, option, None, option)


def _longest(panel: Panel) -> None:
    page, template = panel.page, panel.page.template
    call = f"LMAX({_LONGEST})"
    frictional = line.options_with(page, "options_no_local", K_per_Re="0", K_inlet="0", L_eq_m="0")
    without = call.replace("used_K_local", "0").replace("options", frictional)
    panel.section("Maximum length")
    panel.result("With the emitters' local loss", "max_length_m", call, "0.0", "m", main=True)
    template.plain("max_length_limit", quiet(f"LMAX_LIMIT({_LONGEST})"))
    panel.words("Limited by", "max_length_limit_words", line.in_words("max_length_limit"), span=3)
    doubt = _range(panel, call)
    panel.result(
        "Ignoring local loss", "max_length_no_local_m", f'IF(ISERROR(max_length_m),"",{quiet(without)})', "0.0", "m"
    )
    panel.result(
        "Error of ignoring it, on the longer", "overestimate", quiet("1-max_length_m/max_length_no_local_m"), "0.0%"
    )
    reason = or_default("dripline_why", why("ISERROR(max_length_m)", call))
    template.plain("max_length_why", reason)
    arguments = f"{DRIPLINE},P_in_kPa,max_length_m,{LIMITS},{SITE},options"
    checks = Checks(page, "max_length_checks", f"LATERAL_CHECK({arguments})", "ISNUMBER(max_length_m)")
    panel.why("max_length_warnings", f"max_length_why&dripline_warnings&{checks.notes}", 5)
    panel.why("max_length_assumptions", f"{doubt}&dripline_assumptions", 5, "assumed")


def _range(panel: Panel, call: str) -> str:
    """The lengths that a doubtful K allows. Gives the words for that."""
    page = panel.page
    measured = page.template.step('AND(dripline_is_measured,K_local="",ISNUMBER(loss_k1),ISNUMBER(max_length_m))')
    errors = "loss_k1_se,loss_k1_per_mm,loss_n,loss_used_D_u_mm"
    spread = Summary(
        page, "max_length_range", f"LMAX_RANGE({DRIPLINE},P_in_kPa,{errors},{LIMITS},{SITE},options)", measured
    )
    at_low_K = page.template.step(f'IF(K_is_unknown,{quiet(call.replace("used_K_local", "kind_K_low"))},"")')
    low, high, unit = panel.line("Range that K allows", 1, 1, 1)
    for cell, end, extreme in ((low, "low", "MIN"), (high, "high", "MAX")):
        assumed = f'IF({at_low_K}="","",{quiet(f"{extreme}(max_length_m,{at_low_K})")})'
        page.formula(cell, f"IF({measured},{spread[f'L_{end}_m']},{assumed})", f"max_length_{end}_m", "0.0")
    page.put(unit, "m", "unit")
    return when(
        f'AND({measured},max_length_low_m<>"")', "The range is for the uncertainty of K and the diameter, at 95 %."
    )


def _lateral(panel: Panel) -> None:
    page = panel.page
    page.template.plain("used_L_m", or_default(page.template.number("L_m"), quiet("max_length_m")))
    start, ready = f"{DRIPLINE},P_in_kPa,used_L_m", 'IFERROR(used_L_m<>"",TRUE)'
    summary = Summary(page, "lateral_summary", f"LATERAL({start},{SITE},options)", ready)
    checks = Checks(page, "lateral_check_table", f"LATERAL_CHECK({start},{LIMITS},{SITE},options)", ready)
    panel.section("The lateral, at the row's length")
    summary.show(panel, "lateral", ("L_m", "Length", "0.0", "m"))
    checks.verdict(panel, "lateral_verdict")
    checks.tabulate(panel, "lateral_checks")
    panel.why("lateral_notes", f"{checks.fault}&{checks.notes}&{checks.why}", 4)
    summary.show(
        panel,
        "lateral",
        ("n_emitters", "Emitters", "0", ""),
        ("Q_in_Lh", "Inlet flow", "0.0", "L/h"),
        ("V_in_ms", "Inlet velocity", "0.00", "m/s"),
        *PRESSURES,
        ("P_mean_kPa", "Mean pressure", "0.0", "kPa"),
        ("P_end_kPa", "End pressure", "0.0", "kPa"),
        ("q_min_Lh", "Lowest emitter flow", "0.000", "L/h"),
        ("q_max_Lh", "Highest emitter flow", "0.000", "L/h"),
        ("q_mean_Lh", "Mean emitter flow", "0.000", "L/h"),
        *UNIFORMITY,
        *LOSSES,
        ("local_share", "Local share of the loss", "0.0%", ""),
        ("dry_emitters", "Dry emitters", "0", ""),
    )


def _charts(panel: Panel) -> None:
    page, arguments = panel.page, f"{DRIPLINE},P_in_kPa,used_L_m,{SITE},options_chart"
    line.profile_series(page, "chart", arguments, distance="distance_m", P="P_kPa", q="q_Lh")
    distance = axis("Distance from the inlet (m)", min=0)
    pressure = Series("Pressure", "chart_distance", "chart_P", BLUE, True)
    charts.scatter(page, panel.take(15), "Pressure along the lateral", distance, axis("Pressure (kPa)"), pressure)
    flow = Series("Flow", "chart_distance", "chart_q", GREEN, True)
    charts.scatter(page, panel.take(15), "Emitter flow", distance, axis("Flow (L/h)", "0.00"), flow)


def _grid(panel: Panel) -> None:
    page, count = panel.page, len(_SLOPES)
    panel.section("Maximum length (m) by inlet pressure and slope")
    own, used, slopes = panel.take().split(1, count)
    page.put(own, "Your kPa", "heading")
    page.put(used, Verbatim("kPa"), "heading")
    page.inputs(slopes, "grid_slope", _SLOPES, "slope", "0.0%", setting=True)
    own, used, lengths = panel.take(len(_SHARES)).split(1, count)
    page.inputs(own, "grid_P_kPa", (), "P_in_kPa")
    inlet = page.template.number("P_in_kPa")
    cells = [own.at(i).address for i in range(len(_SHARES))]
    pressures = [
        f'IF({cell}="",{quiet(f"{share}*{inlet}")},DRIP_READ({cell},"P_in_kPa"))' for cell, share in zip(cells, _SHARES)
    ]
    page.column(used, pressures, "grid_used_P_kPa", "0")
    call = f"LMAX({DRIPLINE},grid_used_P_kPa,{LIMITS},grid_slope,T_C,method,options)"
    page.array(lengths, f'IF(dripline_why="",IFERROR({call},{say("none")}),"")', "grid_lengths", "0.0")
    panel.why("grid_why", why(f"COUNTIF(grid_lengths,{say('none')})>0", call), 3, "note")
