"""A dripline's test on one printed page."""

from ..._lab.classes import CV_CLASSES
from ..kit.formulas import blank_on_error, or_default
from ..kit.page import TOP, Page
from ..kit.panel import Panel, panels
from ..kit.words import text_formula, when
from . import emitter_flow, emitter_loss

NAME = "Test report"

_BOUND = CV_CLASSES["iso"][0]["pass"]  # commonly quoted for both the CV and the deviation


def write(page: Page) -> None:
    left, right = panels(page, "Hydraulic test of a dripline", 6, 6, pixels=72)
    top = Panel(page, TOP, 0, page.columns)
    for label, name in (("Laboratory", "laboratory"), ("Sample", "sample"), ("Date, and tested by", "date")):
        top.choice(label, f"test_{name}", None, None, span=page.columns - 2)
    top.take()
    left.row = right.row = top.row
    _conditions(left)
    _loss(left)
    _curve(right)
    _bounds(right)
    flows, losses = left.under_all(), right.under_all()
    emitter_flow.curve_chart(page, flows.take(16), every_fit=False)
    emitter_loss.slope_chart(page, losses.take(16))
    end = left.under_all(page.columns)
    warnings = (
        when("flow_is_example", "k, x and CV are still those of the example on Emitter flow."),
        when("loss_is_example", "The diameter and K are still those of the example on Emitter loss."),
        when(
            'AND(flow_deviation<>"",flow_nominal_column=0)',
            "The nominal pressure was not tested: the deviation is from the curve.",
        ),
        "flow_why&loss_why",
    )
    end.why("test_warnings", "&".join(warnings), 3)
    end.note(
        "The bounds are those commonly quoted from ISO 9261, whose text was not read. "
        "This report claims no conformity to any standard.",
        2,
    )
    page.sheet.set_portrait()
    page.sheet.fit_to_pages(1, 1)


def _conditions(panel: Panel) -> None:
    def extreme(function: str, name: str) -> str:
        return blank_on_error(f'IF(COUNT({name})=0,"",{function}({name}))')

    panel.section("Conditions")
    for label, name, digits, unit in (
        ("Pressures", "flow_tested_P", "0", "kPa"),
        ("Emitters at each pressure", "flow_count", "0", ""),
        ("Water, for the flows", "flow_tested_T", "0.0", "°C"),
        ("Flows, for the loss", "loss_Q", "0", "L/h"),
        ("Water, for the loss", "loss_used_T", "0.0", "°C"),
    ):
        low, high, beside = panel.line(label, 1, 1, 1)
        panel.page.formula(low, extreme("MIN", name), number=digits)
        panel.page.formula(high, extreme("MAX", name), number=digits)
        panel.page.formula(beside, f'"{unit}"', style="unit")
    number = panel.page.template.number
    panel.result("Length between the taps", "", blank_on_error(number("loss_L_m")), "0.00", "m")
    panel.result("Emitters between the taps", "", blank_on_error(number("loss_n_emitters")), "0")
    panel.words("Friction from", "", or_default("loss_friction", '""'), span=3)


def _loss(panel: Panel) -> None:
    panel.section("Loss coefficient")
    panel.result("K", "test_K", "loss_k1", "0.000", main=True)
    panel.result("Its standard uncertainty", "test_K_u", "loss_k1_u", "0.000", main=True)
    panel.result("Inner diameter", "", blank_on_error("loss_used_D_mm"), "0.00", "mm")
    panel.result("Its standard uncertainty", "", blank_on_error("loss_used_D_u_mm"), "0.00", "mm")
    panel.result("Readings used", "", "loss_n", "0")


def _curve(panel: Panel) -> None:
    panel.section("The curve q = k·P^x")
    panel.result("k (L/h, kPa)", "test_k_flow", "flow_k", "0.0000", main=True)
    panel.result("x", "test_x", "flow_x", "0.0000", main=True)
    panel.result("r²", "", "flow_r2", "0.0000")
    panel.words("Regime", "", "flow_regime", span=3)
    panel.result("Regulates from, at most", "", "flow_P_reg_kPa", "0", "kPa")
    number = panel.page.template.number
    panel.result("Nominal flow", "", blank_on_error(number("flow_nominal_Lh")), "0.000", "L/h")
    panel.result("At a pressure of", "", blank_on_error(number("flow_nominal_kPa")), "0", "kPa")
    panel.result("Measured there", "", "flow_at_nominal_Lh", "0.000", "L/h")


def _bounds(panel: Panel) -> None:
    page = panel.page
    panel.section("Against the bounds")
    panel.headings("Value", "Limit", "Check")
    for label, name, value in (
        ("Mean CV", "cv", "flow_mean_cv"),
        ("Deviation from nominal", "deviation", "flow_deviation"),
    ):
        shown, bound, judged = panel.line(label, 1, 1, 1)
        page.formula(shown, value, f"test_{name}", "0.00%")
        limit = panel.number_input(bound, f"test_{name}_bound", _BOUND, "cv", "0%", setting=True)
        within = f"IF(ABS({value})<={limit},{text_formula('within')},{text_formula('outside')})"
        page.formula(
            judged, blank_on_error(f'IF(COUNT({value},{limit})<2,"",{within})'), f"test_{name}_check", style="strong"
        )
