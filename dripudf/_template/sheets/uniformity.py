"""Catches in the field."""

from ..._lab.classes import CV_CLASSES
from ..kit import charts
from ..kit.charts import Series, axis
from ..examples import scatter
from ..kit.formulas import blank_if_blank, or_default, why
from ..kit.page import Cells, Page, Panel, Readings
from ..kit.styles import BLUE

NAME = "Uniformity"


def write(page: Page) -> None:
    page.begin(
        "How evenly a system in the field delivers. Enter 0 for a blocked emitter: an empty row is left out.", 12
    )
    panel = Panel(page, 3, 0)
    panel.section("Catches")
    panel.choice("Unit of the volumes", "catch_unit", "mL", ("mL", "L"))
    panel.input("Duration, where a row has none", "catch_default_minutes", 5, unit="min")
    panel.choice("CV classes by", "catch_standard", "asae", list(CV_CLASSES))
    panel.source("catch_source", "Synthetic catches: 2.3 L/h, with a CV of 6 %.")
    panel.section("Uniformity")
    for label, name, function, number, unit in (
        ("Christiansen uniformity, CUC", "catch_CUC", "CUC", "0.0%", ""),
        ("Low-quarter uniformity, DU", "catch_DU_lq", "DU_LQ", "0.0%", ""),
        ("Flow variation", "catch_q_var", "FLOW_VARIATION", "0.0%", ""),
        ("Mean flow", "catch_mean_Lh", "AVERAGE", "0.000", "L/h"),
        ("Emitters", "catch_count", "COUNT", "0", ""),
        ("Coefficient of variation", "catch_cv", "CV_EMITTER", "0.0%", ""),
    ):
        panel.result(label, name, f'IFERROR({function}(catch_q),"")', number, unit, main=function in ("CUC", "DU_LQ"))
    panel.words("Its class", "catch_class", 'IFERROR(CV_CLASS(catch_cv,catch_standard),"")')
    panel.why("catch_why", why('AND(COUNTA(catch_volume)>0,catch_cv="")', "CV_EMITTER(catch_q)"))
    table = Readings(page, 22, 0, "catch")
    table.key("Volume", "catch_volume", (2300 / 12 * (1 + 0.06 * scatter(32, 4))).round().tolist())
    table.input("Duration (min)", "catch_minutes")
    table.input("Remark", "catch_remark")
    flow = f'DRIP_CONVERT(catch_volume,catch_unit,"L")*60/{or_default("catch_minutes", "catch_default_minutes")}'
    table.computed("Flow (L/h)", "catch_q", flow, "0.000")
    deviation = blank_if_blank('IFERROR(catch_q/catch_mean_Lh-1,"")', "catch_q")
    table.computed("From the mean", "catch_deviation", deviation, "0.0%")
    flows = Series("Flow", *charts.points(page, "catch_points", "catch_row", "catch_q", "catch_row"), BLUE)
    charts.scatter(
        page, Cells(3, 6, 18, 6), "Flow of each emitter", axis("Emitter", min=0), axis("Flow (L/h)", min=0), flows
    )
