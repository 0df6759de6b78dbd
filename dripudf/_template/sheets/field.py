"""A surveyed row: terrain, telescoped pipe, the manifold's place and flushing."""

from ..._functions.groups import Flushing
from ..._functions.verdicts import FAIL, PASS
from ..._hydraulics import G
from .. import line
from ..kit import charts
from ..kit.charts import Series, axis
from ..kit.formulas import or_default, quiet, why
from ..kit.page import Page
from ..kit.panel import Panel, panels
from ..kit.results import Checks, Summary
from ..kit.styles import BLUE, ORANGE
from ..kit.words import say, spoken, when
from ..line import CHART_POINTS, DRIPLINE, LIMITS, LOSSES, PRESSURES, SITE, UNIFORMITY

NAME = "Field"

_LAND = f"{SITE},options,field_terrain,field_sections"
_ROW = f"{DRIPLINE},field_used_P_kPa,field_used_L_m"
_READY = 'IFERROR(field_used_L_m<>"",TRUE)'
_SHORT = 10  # rows of the lists of sections and sizes


def write(page: Page) -> None:
    purpose = "The dripline, limits and options of Design, on surveyed ground. With no survey, its slope is used."
    left, middle, right = panels(page, purpose, 6, 5, 5)
    _fed_at_the_start(left)
    _feed(middle)
    _flush(middle)
    _chart(right)
    _sizes(right)
    _tables(*[panel.under_all() for panel in (left, middle, right)])


def _fed_at_the_start(panel: Panel) -> None:
    page, template = panel.page, panel.page.template
    panel.section("The row")
    panel.input("Length (empty: Design's, or the maximum)", "field_L_m", None, "L_m")
    panel.input("Inlet pressure (empty: Design's)", "field_P_kPa", None, "P_in_kPa")
    template.plain("field_used_P_kPa", or_default(template.number("field_P_kPa"), template.number("P_in_kPa")))
    design = or_default(template.number("L_m"), quiet("field_max_length_m"))
    template.plain("field_used_L_m", or_default(template.number("field_L_m"), design))
    panel.section("Fed at distance 0")
    arguments = f"{DRIPLINE},field_used_P_kPa,{LIMITS},{_LAND}"
    panel.result("Maximum length", "field_max_length_m", f"LMAX({arguments})", "0.0", "m", main=True)
    panel.words("Limited by", "field_limit_words", line.in_words(f"LMAX_LIMIT({arguments})"), span=3)
    reason = or_default("dripline_why", why("ISERROR(field_max_length_m)", f"LMAX({arguments})"))
    own_pressure = when('field_P_kPa<>""', "This sheet's own pressure is used, and not Design's.")
    template.plain("field_max_length_why", reason)
    panel.why("field_warnings", f"field_max_length_why&{own_pressure}&dripline_warnings", 3)
    summary = Summary(page, "field_summary", f"LATERAL({_ROW},{_LAND})", _READY)
    checks = Checks(page, "field_check_table", f"LATERAL_CHECK({_ROW},{LIMITS},{_LAND})", _READY)
    panel.section("The lateral, at the row's length")
    panel.result("Length", "field_length_m", summary["L_m"], "0.0", "m")
    checks.verdict(panel, "field_verdict")
    checks.tabulate(panel, "field_checks")
    panel.why("field_notes", f"{checks.fault}&{checks.notes}&{checks.why}", 4)
    flow, dry = ("Q_in_Lh", "Inlet flow", "0.0", "L/h"), ("dry_emitters", "Dry emitters", "0", "")
    summary.show(panel, "field", flow, *PRESSURES, *UNIFORMITY, *LOSSES, dry)


def _feed(panel: Panel) -> None:
    paired = Summary(panel.page, "paired_summary", f"PAIRED({_ROW},{_LAND})", _READY)
    panel.section("Best place for the manifold")
    panel.result("Side of the higher end", "paired_L_up_m", paired["L_up_m"], "0.0", "m", main=True)
    panel.result("Side of the lower end", "paired_L_down_m", paired["L_down_m"], "0.0", "m", main=True)
    paired.show(panel, "paired", ("Q_in_Lh", "Flow of both sides", "0.0", "L/h"), *PRESSURES, *UNIFORMITY)
    panel.why("paired_notes", f"{spoken(paired['notes'])}&{paired.why}", 4, "assumed")


def flush_verdict(panel: Panel, flush: Summary, name: str) -> None:
    cell, _ = panel.line("Check", 1, 1)
    verdict = f'IF({flush["passes"]}="","",IF({flush["passes"]}=1,{say(PASS)},{say(FAIL)}))'
    panel.page.formula(cell, verdict, name, style="check")
    panel.page.colour_verdicts(cell)


def _flush(panel: Panel) -> None:
    summary = Summary(panel.page, "flush_summary", f"FLUSH({_ROW},flush_V,flush_P_end_kPa,{_LAND})", _READY)
    panel.section("Flushing, fed at distance 0")
    panel.input("Velocity wanted at the end", "flush_V", Flushing().V_flush, "V_flush", setting=True)
    panel.input("Back pressure at the end", "flush_P_end_kPa", Flushing().P_end_kPa, "P_end_kPa", setting=True)
    summary.show(
        panel,
        "flush",
        ("V_end_ms", "Velocity at the end", "0.00", "m/s"),
        ("Q_end_Lh", "Flow from the end", "0", "L/h"),
        ("Q_in_Lh", "Inlet flow", "0", "L/h"),
        ("travel_min", "Time from inlet to end", "0.0", "min"),
        ("P_in_needed_kPa", "Inlet pressure needed", "0.0", "kPa"),
    )
    flush_verdict(panel, summary, "flush_verdict")
    panel.why("flush_why", summary.why, 3)


def _sizes(panel: Panel) -> None:
    panel.section("Sizing, fed at distance 0")
    panel.input("Lowest pressure wanted", "field_P_wanted_kPa", None, "P_min_kPa")
    inlet = f'P_INLET({DRIPLINE},field_used_L_m,"",field_P_wanted_kPa,{_LAND})'
    K = 'IF(field_sizes="","",IF(field_sizes_K="",used_K_local,field_sizes_K))'
    listed = panel.page.template.working("field_sizes_used_K", quiet(K), _SHORT)
    smallest = (
        f"DIAMETER_MIN(field_sizes,used_spacing_m,used_k_flow,used_x,{listed},field_used_P_kPa,field_used_L_m,{LIMITS},"
        f"{SITE},options,field_terrain)"
    )
    for label, name, call, unit, ready in (
        ("Inlet pressure for that", "field_P_needed_kPa", inlet, "kPa", 'field_P_wanted_kPa<>""'),
        ("Smallest diameter listed below", "field_D_min_mm", smallest, "mm", "COUNTA(field_sizes)>0"),
    ):
        panel.result(label, name, f'IF({ready},{quiet(call)},"")', "0.0", unit, main=True)
        panel.why(f"{name}_why", why(f'AND({ready},{name}="")', call), 4)


def _tables(left: Panel, middle: Panel, right: Panel) -> None:
    page = left.page
    left.section("Survey: paste it here, and name its source")
    left.source("field_source", None)
    survey = left.table("field")
    survey.input("Distance (m)", "field_distance")
    survey.input("Elevation (m)", "field_elevation", number="0.00")
    page.name("field_terrain", page.template.names["field_distance"][1]._replace(columns=2))
    middle.section("Further pipe sections")
    middle.note("Where the row changes to another pipe.", 2)
    sections = middle.table("section", _SHORT)
    sections.input("From (m)", "section_start")
    sections.input("Diameter (mm)", "section_D_mm", (), "D_mm")
    sections.input("K (empty: as Design)", "section_K", (), "K_local")
    page.name("field_sections", page.template.names["section_start"][1]._replace(columns=3))
    right.section("Diameters on offer")
    right.note("To find the smallest that will do, in one size.", 2)
    sizes = right.table("size", _SHORT)
    sizes.input("Diameter (mm)", "field_sizes", (), "D_mm")
    sizes.input("K (empty: as Design)", "field_sizes_K", (), "K_local")


def _chart(panel: Panel) -> None:
    page, arguments = panel.page, f"{_ROW},{_LAND.replace('options', 'options_chart')}"
    line.profile_series(page, "field_chart", arguments, distance="distance_m", ground="elevation_m", P="P_kPa")
    page.template.working("field_chart_head", quiet(f"field_chart_ground+field_chart_P/{G}"), CHART_POINTS)
    charts.scatter(
        page,
        panel.take(16),
        "Ground and pressure line",
        axis("Distance from the inlet (m)", min=0),
        axis("Height above the inlet (m)"),
        Series("Pressure line", "field_chart_distance", "field_chart_head", BLUE, True),
        Series("Ground", "field_chart_distance", "field_chart_ground", ORANGE, True),
    )
