"""A surveyed row: terrain, telescoped pipe, the manifold's place and flushing."""

from ..._functions.glossary import NUMBERS
from ..._hydraulics import G
from ..kit import charts
from ..kit.charts import Series, axis
from .design import CHART_POINTS, DRIPLINE, LIMITS, PRESSURES, SITE, UNIFORMITY, profile_series
from ..kit.formulas import Summary, blank_if_blank, or_default, why
from ..kit.page import ROWS, Cells, Page, Panel, Readings
from ..kit.styles import BLUE, ORANGE

NAME = "Field"

_SURVEY = {0: 102.0, 25: 102.6, 50: 103.4, 75: 103.1, 100: 101.9, 125: 100.8, 150: 100.5, 175: 99.6, 200: 98.4}
_LAND = f"{SITE},options,field_terrain,field_sections"
_ROW = f"{DRIPLINE},field_used_P_kPa,field_L_m"
_TOP = 34  # of the tables


def write(page: Page) -> None:
    page.begin("The dripline, limits and options of Design, on surveyed ground. With no survey, its slope is used.", 17)
    for gap in (5, 11):
        page.sheet.set_column_pixels(gap, gap, 16)
    left = Panel(page, 3, 0)
    left.section("The row")
    left.input("Length", "field_L_m", 160, NUMBERS["L_m"])
    left.input("Inlet pressure (empty: Design's)", "field_P_kPa", None, NUMBERS["P_in_kPa"])
    page.template.working("field_used_P_kPa", [[or_default("field_P_kPa", "P_in_kPa")]])
    left.source("field_source", "Synthetic survey. Paste yours below.")
    _fed_at_the_start(page, left)
    _feed_and_flush(page, Panel(page, 3, 6), Panel(page, 20, 6))
    _sizes(Panel(page, 20, 12))
    _tables(page)
    _chart(page)


def _fed_at_the_start(page: Page, panel: Panel) -> None:
    panel.section("Fed at distance 0")
    longest = f"LMAX({DRIPLINE},field_used_P_kPa,{LIMITS},{_LAND})"
    panel.result("Maximum length", "field_max_length_m", longest, "0.0", "m", main=True)
    no_room = "AND(COUNT(field_distance)>0,field_max_length_m+N(used_spacing_m)>MAX(field_distance))"
    at_end = f'IF({no_room},"The survey ends here.","")'
    panel.why("field_max_length_why", why("ISERROR(field_max_length_m)", longest, at_end), 3)
    summary = Summary(page, "field_summary", f"LATERAL({_ROW},{_LAND})", 20)
    panel.section("At the row's length")
    summary.show(
        panel,
        "field",
        ("Q_in_Lh", "Inlet flow", "0.0", "L/h"),
        *PRESSURES,
        *UNIFORMITY,
        ("hf_m", "Friction loss", "0.00", "m"),
        ("hl_m", "Local loss at the emitters", "0.00", "m"),
        ("dry_emitters", "Dry emitters", "0", ""),
    )
    panel.why("field_notes", f"{summary['notes']}&{summary.why}", 4)


def _feed_and_flush(page: Page, feed: Panel, flush: Panel) -> None:
    paired = Summary(page, "paired_summary", f"PAIRED({_ROW},{_LAND})", 10)
    feed.section("Best place for the manifold")
    feed.result("Side of the higher end", "paired_L_up_m", paired["L_up_m"], "0.0", "m", main=True)
    feed.result("Side of the lower end", "paired_L_down_m", paired["L_down_m"], "0.0", "m", main=True)
    paired.show(feed, "paired", ("Q_in_Lh", "Flow of both sides", "0.0", "L/h"), *PRESSURES, *UNIFORMITY)
    feed.why("paired_notes", f"{paired['notes']}&{paired.why}", 4)
    summary = Summary(page, "flush_summary", f"FLUSH({_ROW},flush_V,flush_P_end_kPa,{_LAND})", 5)
    flush.section("Flushing, fed at distance 0")
    flush.input("Velocity wanted at the end", "flush_V", 0.3, NUMBERS["V_flush"])
    flush.input("Back pressure at the end", "flush_P_end_kPa", 0, NUMBERS["P_end_kPa"])
    summary.show(
        flush,
        "flush",
        ("V_end_ms", "Velocity at the end", "0.00", "m/s"),
        ("Q_end_Lh", "Flow from the end", "0", "L/h"),
        ("Q_in_Lh", "Inlet flow", "0", "L/h"),
        ("travel_min", "Time from inlet to end", "0.0", "min"),
        ("P_in_needed_kPa", "Inlet pressure needed", "0.0", "kPa"),
    )
    wanted = f"IF(ISTEXT(flush_V),(2*{G}*VELOCITY_HEAD(flush_V))^0.5,{or_default('flush_V', '0.3')})"
    verdict = flush.line("Check")
    page.formula(
        verdict,
        blank_if_blank(f'IF(flush_V_end_ms>={wanted},"PASS","FAIL")', "flush_V_end_ms"),
        "flush_verdict",
        style="main",
    )
    page.colour_verdicts(verdict)
    flush.why("flush_why", summary.why, 3)


def _sizes(panel: Panel) -> None:
    panel.section("Sizing, fed at distance 0")
    panel.input("Lowest pressure wanted", "field_P_wanted_kPa", 100, NUMBERS["P_min_kPa"])
    inlet = f'P_INLET({DRIPLINE},field_L_m,"",field_P_wanted_kPa,{_LAND})'
    K = 'IF(field_sizes="","",IF(field_sizes_K="",used_K_local,field_sizes_K))'
    listed = panel.page.template.working("field_sizes_used_K", K, 10)
    smallest = (
        f"DIAMETER_MIN(field_sizes,used_spacing_m,used_k_flow,used_x,{listed},field_used_P_kPa,field_L_m,{LIMITS},"
        f"{SITE},options,field_terrain)"
    )
    for label, name, call, unit, ready in (
        ("Inlet pressure for that", "field_P_needed_kPa", inlet, "kPa", 'field_P_wanted_kPa<>""'),
        ("Smallest listed diameter, in one size", "field_D_min_mm", smallest, "mm", "COUNTA(field_sizes)>0"),
    ):
        panel.result(label, name, f'IF({ready},IFERROR({call},""),"")', "0.0", unit, main=True)
        panel.why(f"{name}_why", why(f'AND({ready},{name}="")', call), 3)


def _tables(page: Page) -> None:
    for column, width, title in ((0, 3, "Survey"), (6, 4, "Further pipe sections"), (12, 3, "Diameters on offer")):
        page.put(Cells(_TOP - 1, column, 1, width), title, "section")
    survey = Readings(page, _TOP, 0, "field")
    survey.input("Distance (m)", "field_distance", list(_SURVEY))
    survey.input("Elevation (m)", "field_elevation", list(_SURVEY.values()), number="0.00")
    page.name("field_terrain", Cells(_TOP + 1, 1, ROWS, 2))
    sections = Readings(page, _TOP, 6, "section", 10)
    sections.input("From (m)", "section_start", [120])
    sections.input("Diameter (mm)", "section_D_mm", [12], NUMBERS["D_mm"])
    sections.input("K (empty: as Design)", "section_K", (), NUMBERS["K_local"])
    page.name("field_sections", Cells(_TOP + 1, 7, 10, 3))
    sizes = Readings(page, _TOP, 12, "size", 10)
    sizes.input("Diameter (mm)", "field_sizes", [12, 13.6, 15.2, 17.3], NUMBERS["D_mm"])
    sizes.input("K (empty: as Design)", "field_sizes_K", (), NUMBERS["K_local"])


def _chart(page: Page) -> None:
    arguments = f"{_ROW},{_LAND.replace('options', 'options_chart')}"
    profile_series(page, "field_chart", arguments, {"distance": 1, "ground": 2, "P": 3})
    head = f'IFERROR(INDEX(field_chart_ground,{{0}})+INDEX(field_chart_P,{{0}})/{G},"")'
    page.template.working("field_chart_head", [[head.format(i + 1)] for i in range(CHART_POINTS)])
    charts.scatter(
        page,
        Cells(3, 12, 16, 5),
        "Ground and pressure line",
        axis("Distance from the inlet (m)", min=0),
        axis("Height above the inlet (m)"),
        Series("Pressure line", "field_chart_distance", "field_chart_head", BLUE, True),
        Series("Ground", "field_chart_distance", "field_chart_ground", ORANGE, True),
    )
