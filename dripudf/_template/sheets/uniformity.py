"""Catches in the field."""

from ..examples import scatter
from ..kit import charts
from ..kit.charts import Series, axis
from ..kit.formulas import blank_if_blank, blank_on_error, or_default, why
from ..kit.page import Page
from ..kit.panel import Panel, panels
from ..kit.results import Summary
from ..kit.styles import BLUE
from ..kit.words import Verbatim, text_formula

NAME = "Uniformity"

_VOLUMES = 'DRIP_CONVERT(catch_volume,catch_unit,"L")'
_MINUTES = 'DRIP_READ(catch_minutes,"minutes")'


def write(page: Page) -> None:
    purpose = "How evenly a system in the field delivers. Enter 0 for a blocked emitter: an empty row is left out."
    panel, beside = panels(page, purpose, 6, 6, gap=84)
    panel.section("Catches")
    panel.choice("Unit of the volumes", "catch_unit", "mL", (Verbatim("mL"), Verbatim("L")))
    panel.input("Duration, where a row has none", "catch_default_minutes", 5, "minutes")
    panel.input("The emitters' x, if pressures are given", "catch_x", 0.5, "x")
    panel.source("catch_source", "Synthetic catches: 2.3 L/h, with a CV of 6 %.")
    _results(panel)
    _causes(panel)
    flows = Series("Flow", *charts.points(page, "catch_points", "catch_row", "catch_q", "catch_row"), BLUE)
    charts.scatter(
        page, beside.take(18), "Flow of each emitter", axis("Emitter", min=0), axis("Flow (L/h)", min=0), flows
    )
    _readings(panel.under_all())
    # Released names. The classes of CV are for new emitters at one pressure, so a field has none.
    template = page.template
    template.workings.name("catch_standard", template.reserve("catch_standard", 1))
    template.plain("catch_class", '""')


def _results(panel: Panel) -> None:
    panel.section("Uniformity")
    for label, name, function, number, unit in (
        ("Christiansen uniformity, CUC", "catch_CUC", "CUC", "0.0%", ""),
        ("Low-quarter uniformity, DU", "catch_DU_lq", "DU_LQ", "0.0%", ""),
        ("Flow variation", "catch_q_var", "FLOW_VARIATION", "0.0%", ""),
        ("Mean flow", "catch_mean_Lh", "AVERAGE", "0.000", "L/h"),
        ("Emitters", "catch_count", "COUNT", "0", ""),
        ("Coefficient of variation", "catch_cv", "CV_EMITTER", "0.0%", ""),
    ):
        panel.result(
            label, name, blank_on_error(f"{function}(catch_q)"), number, unit, main=function in ("CUC", "DU_LQ")
        )
    reason = why('AND(COUNTA(catch_volume)>0,catch_cv="")', "CV_EMITTER(catch_q)")
    no_duration = text_formula("Give the duration, for each row or for all.")
    lacking = 'SUMPRODUCT((catch_volume<>"")*(catch_minutes=""))*(catch_default_minutes="")>0'
    reason = f"IF({lacking},{no_duration},{why('ISERROR(INDEX(catch_read_minutes,1))', _MINUTES, reason)})"
    panel.why("catch_why", reason, 3)


def _causes(panel: Panel) -> None:
    ready = "AND(COUNTA(catch_P)>0,ISNUMBER(catch_cv))"
    summary = Summary(panel.page, "catch_summary", "FIELD_UNIFORMITY(catch_q,catch_P,catch_x)", ready)
    panel.section("Its causes, where pressures are given")
    summary.show(
        panel,
        "catch",
        ("cv_pressure", "CV from pressure", "0.0%", ""),
        ("cv_emitter", "CV from the emitters", "0.0%", ""),
        ("clogged", "Clogged emitters", "0", ""),
    )
    larger = f"IF(catch_cv_pressure>catch_cv_emitter,{text_formula('pressure')},{text_formula('the emitters')})"
    panel.words("The larger cause", "catch_cause", blank_if_blank(larger, "catch_cv_pressure"))
    panel.why("catch_causes_why", summary.why)


def _readings(panel: Panel) -> None:
    template, count = panel.page.template, 32
    table = panel.table("catch")
    pressures = 100 + 5 * scatter(count, 5)
    table.key(
        "Volume",
        "catch_volume",
        (2300 / 12 * (pressures / 100) ** 0.5 * (1 + 0.055 * scatter(count, 4))).round().tolist(),
    )
    table.input("Duration (min)", "catch_minutes", (), "minutes")
    table.input("Pressure (kPa)", "catch_P", pressures.round().tolist(), "P_in_kPa")
    table.input("Remark", "catch_remark")
    template.working("catch_read_minutes", _MINUTES, table.rows)
    minutes = or_default("catch_read_minutes", template.number("catch_default_minutes"))
    table.computed("Flow (L/h)", "catch_q", f"{_VOLUMES}*60/{minutes}", "0.000")
    table.computed("From the mean", "catch_deviation", blank_on_error("catch_q/catch_mean_Lh-1"), "0.0%")
