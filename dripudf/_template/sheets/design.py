"""One lateral: inputs, maximum length, summary, charts and a grid of lengths."""

from ..._functions.glossary import NUMBERS, OPTION_DEFAULTS
from ..._hydraulics.friction import DEFAULT_METHOD, METHODS
from ..kit import charts
from ..kit.charts import Series, axis
from ..kit.formulas import BLANK, Summary, or_default, why
from ..kit.page import Cells, Page, Panel
from ..kit.styles import BLUE, GREEN

NAME = "Design"

# The pieces of a lateral function's arguments, for every sheet that takes its dripline from here.
DRIPLINE = "used_D_mm,used_spacing_m,used_k_flow,used_x,used_K_local"
LIMITS = "q_var,loss_max_m,V_max,P_min_kPa"
SITE = "slope,T_C,method"
CHART_POINTS = 60
UNIFORMITY = (
    ("q_var", "Flow variation", "0.0%", ""),
    ("CUC", "Christiansen uniformity, CUC", "0.0%", ""),
    ("DU_lq", "Low-quarter uniformity, DU", "0.0%", ""),
    ("EU", "Emission uniformity, EU", "0.0%", ""),
)
PRESSURES = (("P_min_kPa", "Lowest pressure", "0.0", "kPa"), ("P_max_kPa", "Highest pressure", "0.0", "kPa"))

# No defined name may equal a function's, so the input for k_flow is k_emitter.
_PROPERTIES = {
    "D_mm": ("D_mm", "Inner diameter", "mm"),
    "spacing_m": ("spacing_m", "Emitter spacing", "m"),
    "k_flow": ("k_emitter", "k in q = k·P^x", "L/h, kPa"),
    "x": ("x", "x in q = k·P^x", ""),
    "K_local": ("K_local", "Loss coefficient K", ""),
}
_OPTIONS = {
    "eps_mm": "Roughness",
    "blasius_a": "Own Blasius a",
    "blasius_b": "Own Blasius b",
    "K_per_Re": "Change of K with Re",
    "P_reg_kPa": "Regulates from",
    "K_inlet": "Start connector's K",
    "first_m": "Inlet to first emitter",
    "cv": "Manufacturing CV",
    "emitters_per_plant": "Emitters per plant",
}


def options_with(page: Page, name: str, **changes: str) -> str:
    """A copy of the Design's options, with some replaced or added."""
    values = {option: or_default(option, BLANK) for option in _OPTIONS} | changes
    return page.template.working(name, [[f'"{option}"', value] for option, value in values.items()], columns=2)


def write(page: Page) -> None:
    page.begin("Pick a dripline, set the pressure and the limits, and read the maximum length.", 19, 80)
    for gap in (6, 12):
        page.sheet.set_column_pixels(gap, gap, 16)
    page.sheet.fit_to_pages(1, 1)
    panel = Panel(page, 3, 0, 6)
    _dripline(page, panel)
    _conditions(page, panel)
    _results(page, Panel(page, 3, 7))
    _charts(page)
    _grid(page, 32, 13)


def _dripline(page: Page, panel: Panel) -> None:
    panel.section("Dripline")
    panel.choice("Model", "dripline_name", "Perboni 1: Mondragon Irridrip plus", "dripline_models", span=4)
    match = "MATCH({},dripline_models,0)".format
    short_name = 'DRIPLINE(dripline_name,"model")'
    page.template.working("dripline_row", [[f"IFERROR({match('dripline_name')},IFERROR({match(short_name)},0))"]])

    def listed(column: int) -> str:
        value = or_default(f"INDEX(dripline_table,dripline_row,{column})", BLANK)
        return f'IF(dripline_row=0,"",{value})'

    source = f'IF(AND(dripline_row=0,dripline_name<>""),"Not in the list on Driplines",{listed(10)})'
    page.formula(panel.line("Source", span=4), source, style="unit")
    row = panel.take().row
    for column, heading in enumerate(("Listed", "Your value", "Used"), 2):
        page.put(Cells(row, column), heading, "heading")
    for position, (argument, (name, label, unit)) in enumerate(_PROPERTIES.items(), 2):
        used = panel.line(label, unit)
        page.formula(used._replace(column=2), listed(position), f"listed_{argument}", "0.0###")
        page.input(used._replace(column=3), name, None, NUMBERS[argument])
        page.formula(used, or_default(name, f"listed_{argument}"), f"used_{argument}", "0.0###")


def _conditions(page: Page, panel: Panel) -> None:
    panel.section("Site")
    panel.input("Inlet pressure", "P_in_kPa", 200, NUMBERS["P_in_kPa"])
    panel.input("Slope, positive uphill", "slope", 0, NUMBERS["slope"], number="0.0%")
    panel.input("Water temperature", "T_C", 20, NUMBERS["T_C"])
    panel.choice("Friction method", "method", DEFAULT_METHOD, list(METHODS))
    panel.input("Length to check (empty: the maximum)", "L_m", None, NUMBERS["L_m"])
    panel.section("Limits: all that are filled in must hold")
    panel.input("Flow variation", "q_var", 0.1, NUMBERS["q_var"], number="0.0%")
    panel.input("Head loss", "loss_max_m", 10.2, NUMBERS["loss_max_m"])
    panel.input("Velocity", "V_max", None, NUMBERS["V_max"])
    panel.input("Lowest pressure", "P_min_kPa", None, NUMBERS["P_min_kPa"])
    panel.section("Options: empty takes the default")
    page.name("options", Cells(panel.row, 3, len(_OPTIONS), 2))
    for option, label in _OPTIONS.items():
        default = "one spacing" if OPTION_DEFAULTS[option] is None else f"{OPTION_DEFAULTS[option]:g}"
        page.put(Cells(panel.row, 3), option, "option")
        panel.input(f"{label} ({default})", option, None, NUMBERS[option])


def _results(page: Page, panel: Panel) -> None:
    panel.section("Maximum length")
    call = f"LMAX({DRIPLINE},P_in_kPa,{LIMITS},{SITE},options)"
    frictional = options_with(page, "options_no_local", K_per_Re="0", K_inlet="0")
    without = call.replace("used_K_local", "0").replace("options", frictional)
    panel.result("With the emitters' local loss", "max_length_m", call, "0.0", "m", main=True)
    panel.result("Ignoring local loss", "max_length_no_local_m", without, "0.0", "m")
    panel.result("Error of ignoring it, on the longer", "overestimate", "1-max_length_m/max_length_no_local_m", "0.0%")
    panel.why("max_length_why", why("ISERROR(max_length_m)", call, why("ISERROR(max_length_no_local_m)", without)), 3)
    page.template.working("used_L_m", [[or_default("L_m", 'IFERROR(max_length_m,"")')]])
    summary = Summary(
        page, "lateral_summary", f"LATERAL({DRIPLINE},P_in_kPa,used_L_m,{SITE},options)", 20, 'used_L_m<>""'
    )
    panel.section("The lateral")
    summary.show(
        panel,
        "lateral",
        ("L_m", "Length", "0.0", "m"),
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
        ("hf_m", "Friction loss", "0.00", "m"),
        ("hl_m", "Local loss at the emitters", "0.00", "m"),
        ("local_share", "Local share of the loss", "0.0%", ""),
        ("dry_emitters", "Dry emitters", "0", ""),
    )
    panel.why("lateral_notes", f"{summary['notes']}&{summary.why}", 4)


def profile_series(page: Page, prefix: str, arguments: str, columns: dict[str, int]) -> None:
    """Names `prefix`_label for those columns of a short PROFILE, whose `arguments` use options_chart."""
    table = page.template.working(f"{prefix}_profile", f'IFERROR(PROFILE({arguments}),"")', CHART_POINTS + 1, 11)
    for label, column in columns.items():
        page.template.column_of(table, column, f"{prefix}_{label}")


def _charts(page: Page) -> None:
    options = options_with(page, "options_chart", points=str(CHART_POINTS))
    profile_series(page, "chart", f"{DRIPLINE},P_in_kPa,used_L_m,{SITE},{options}", {"distance": 1, "P": 3, "q": 4})
    distance = axis("Distance from the inlet (m)", min=0)
    pressure, flow = (
        Series("Pressure", "chart_distance", "chart_P", BLUE, True),
        Series("Flow", "chart_distance", "chart_q", GREEN, True),
    )
    charts.scatter(page, Cells(3, 13, 14, 6), "Pressure along the lateral", distance, axis("Pressure (kPa)"), pressure)
    charts.scatter(page, Cells(17, 13, 14, 6), "Emitter flow", distance, axis("Flow (L/h)", "0.00"), flow)


def _grid(page: Page, row: int, column: int) -> None:
    page.put(Cells(row, column, 1, 6), "Maximum length (m) by inlet pressure and slope", "section")
    page.put(Cells(row + 1, column), "kPa", "heading")
    page.inputs(Cells(row + 1, column + 1, 1, 5), "grid_slope", [-0.02, -0.01, 0, 0.01, 0.02], NUMBERS["slope"], "0.0%")
    page.inputs(Cells(row + 2, column, 5), "grid_P_kPa", [100, 150, 200, 250, 300], NUMBERS["P_in_kPa"])
    call = f"LMAX({DRIPLINE},grid_P_kPa,{LIMITS},grid_slope,T_C,method,options)"
    for i in range(1, 6):
        for j in range(1, 6):
            one = call.replace("grid_P_kPa", f"INDEX(grid_P_kPa,{i})").replace("grid_slope", f"INDEX(grid_slope,1,{j})")
            page.formula(Cells(row + 1 + i, column + j), f'IFERROR({one},"none")', number="0.0")
    page.name("grid_lengths", Cells(row + 2, column + 1, 5, 5))
    page.formula(Cells(row + 7, column, 2, 6), why('COUNTIF(grid_lengths,"none")>0', call), "grid_why", style="why")
