"""The block on one printed page, for a client."""

from ..._cells import units
from ..._hydraulics.friction import DEFAULT_METHOD
from .. import line
from ..kit import charts
from ..kit.charts import Series, Titled, axis
from ..kit.formulas import or_default, quiet, why
from ..kit.page import TOP, Page
from ..kit.panel import Panel, panels
from ..kit.results import Checks, Summary
from ..kit.styles import BLUE
from ..kit.words import figure, is_choice, say, when
from ..line import CHART_POINTS, DRIPLINE
from .field import flush_verdict

NAME = "Report"
METRIC, US = "Metric", "US units"

_SIZES = 5  # lines for the manifold
_EFFICIENCY = 0.85  # where there is no EU
_HOURS = "RUN_HOURS(report_depth_mm,block_rate_mmh,report_used_efficiency)"
# By metric unit: the US unit shown for it, and its size in the metric one. "spacing" is a length in m.
_US = {
    unit: (shown, float(units.convert(1.0, units.unit(name), units.unit(metric))))
    for unit, metric, shown, name in (
        ("m", "m", "ft", "ft"),
        ("spacing", "m", "in", "in"),
        ("mm", "mm", "in", "in"),
        ("kPa", "kPa", "psi", "psi"),
        ("L/h", "L/h", "gph", "gph"),
        ("m/s", "m/s", "ft/s", "ft/s"),
        ("mm/h", "mm", "in/h", "in"),
        ("m³/h", "m3/h", "gpm", "gpm"),
        ("ha", "ha", "acre", "acre"),
    )
}


def _converted(value: str, unit: str) -> tuple[str, str]:
    """Formulas for a value and for its unit, in the units chosen."""
    if unit not in _US:
        return value, f'"{unit}"'
    shown, size = _US[unit]
    return quiet(
        f"{value}/IF(report_is_US,{size:.12g},1)"
    ), f'IF(report_is_US,"{shown}","{unit.replace("spacing", "m")}")'


def _figure(panel: Panel, label: str, name: str, value: str, number: str, unit: str = "") -> None:
    cell, beside = panel.line(label, 1, 1)
    shown, own_unit = _converted(value, unit)
    panel.page.formula(cell, shown, name, number)
    panel.page.formula(beside, own_unit, style="unit")


def write(page: Page) -> None:
    left, right, settings = panels(page, "Drip irrigation block", 5, 6, 5, pixels=78)
    whole = right.column + right.width
    page.columns, top = whole, Panel(page, TOP, 0, whole)
    top.choice("Project", "report_project", None, None, span=whole - 1)
    top.choice("Client", "report_client", None, None, span=whole - 1)
    top.take()
    left.row = right.row = top.row
    _dripline(left)
    _block(left)
    _verdict(right)
    flushing = _flushing(right)
    _chart(right)
    _materials(left.under_all(whole))
    _small_print(left.under_all(whole), flushing)
    page.sheet.print_area(0, 0, page.bottom - 1, whole - 1)
    page.sheet.set_portrait()
    page.sheet.fit_to_pages(1, 1)
    _settings(settings)


def _settings(panel: Panel) -> None:
    panel.section("Settings, which are not printed")
    panel.choice("Units", "report_units", METRIC, (METRIC, US))
    panel.page.template.plain("report_is_US", f'OR({is_choice("report_units", US)},report_units="US")')
    panel.input("Net depth a day", "report_depth_mm", None, "depth_mm")
    panel.input("Efficiency (empty: EU)", "report_efficiency", None, "efficiency", "0%")
    panel.input("Price of dripline, per metre", "price_dripline", None, "price", "0.00")
    panel.input("Price of a start connector", "price_connector", None, "price", "0.00")
    panel.input("Price of an end", "price_end", None, "price", "0.00")
    panel.note("The manifold's prices are on Block.")


def _dripline(panel: Panel) -> None:
    panel.section("Dripline")
    panel.why("report_dripline", "dripline_title", 1, "label")
    panel.why("report_source", "dripline_source", 2, "note")
    for label, name, value, number, unit in (
        ("Inner diameter", "D", "used_D_mm", "0.000", "mm"),
        ("Emitter spacing", "spacing", "used_spacing_m", "0.00", "spacing"),
        ("Mean emitter flow", "q_mean", "block_q_mean_Lh", "0.000", "L/h"),
        ("x in q = k·P^x", "x", quiet("used_x"), "0.000", ""),
        ("Loss coefficient K", "K", quiet("used_K_local"), "0.000", ""),
        ("Manufacturing CV", "cv", quiet(or_default("used_cv", say("unknown"))), "0.0%", ""),
    ):
        _figure(panel, label, f"report_{name}", value, number, unit)


def _block(panel: Panel) -> None:
    number = panel.page.template.number
    panel.section("The block")
    for label, name, value, digits, unit in (
        ("Rows", "rows", quiet(number("block_n_rows")), "0", ""),
        ("Row spacing", "row_spacing", number("block_row_spacing_m"), "0.00", "m"),
        ("Longest row", "longest", "block_longest_m", "0.0", "m"),
        ("Slope of the rows", "slope", quiet(number("slope")), "0.0%", ""),
        ("Slope of the manifold", "manifold_slope", quiet(number("block_manifold_slope")), "0.0%", ""),
        ("Area", "area", "block_area_ha", "0.000", "ha"),
        ("Emitters", "emitters", "block_n_emitters", "#,##0", ""),
    ):
        _figure(panel, label, f"report_{name}", value, digits, unit)
    panel.section("Operation")
    _figure(panel, "Pressure at the valve", "report_valve_pressure", "block_valve_kPa", "0.0", "kPa")
    _figure(panel, "Flow at the valve", "report_valve_flow", "block_Q_in_Lh/1000", "0.00", "m³/h")
    _figure(panel, "Application rate", "report_rate", "block_rate_mmh", "0.000", "mm/h")
    _figure(panel, "Net depth a day", "report_depth", number("report_depth_mm"), "0.00", "mm")
    efficiency = or_default(number("report_efficiency"), f"IF(ISNUMBER(block_EU),block_EU,{_EFFICIENCY})")
    _figure(panel, "Efficiency", "report_used_efficiency", quiet(efficiency), "0.0%")
    _figure(panel, "Hours a day", "report_hours", f'IF(report_depth_mm="","",{quiet(_HOURS)})', "0.00", "h")


def _verdict(panel: Panel) -> None:
    checks = panel.page.template.shared["block_check_table"]
    assert isinstance(checks, Checks)
    panel.section("Limits")
    checks.verdict(panel, "report_verdict")
    checks.tabulate(panel, "report_checks", _converted)


def _worst_row(page: Page) -> tuple[str, str]:
    """The arguments around a lateral's own: the longest row, at the lowest inlet pressure, on the worse side."""
    slope = f"N({page.template.number('slope')})"
    side = f"IF(MAX(block_read_other)=0,{slope},IF(MAX(block_read_L)=0,-{slope},ABS({slope})))"
    return f"{DRIPLINE},MIN(block_rows_P_in_kPa),block_longest_m", f"{side},T_C,method"


def _flushing(panel: Panel) -> str:
    """Gives its warnings."""
    row, site = _worst_row(panel.page)
    flush = Summary(
        panel.page, "report_flush", f"FLUSH({row},flush_V,flush_P_end_kPa,{site},options)", 'block_longest_m<>""'
    )
    panel.section("Flushing the longest row, one at a time")
    wanted = panel.page.template.number("flush_V")
    _figure(panel, "Velocity wanted at the end", "", wanted, "0.00", "m/s")
    _figure(panel, "Velocity at the end", "report_flush_velocity", flush["V_end_ms"], "0.00", "m/s")
    _figure(panel, "Inlet pressure needed", "report_flush_pressure", flush["P_in_needed_kPa"], "0.0", "kPa")
    _figure(panel, "Time from inlet to end", "report_flush_minutes", flush["travel_min"], "0.0", "min")
    flush_verdict(panel, flush, "report_flush_verdict")
    return f"{flush.why}&" + when(f"{flush['passes']}=0", "The longest row cannot be flushed at this pressure.")


def _chart(panel: Panel) -> None:
    page, template = panel.page, panel.page.template
    row, site = _worst_row(page)
    line.profile_series(page, "report_SI", f"{row},{site},options_chart", distance="distance_m", P="P_kPa")
    axes = []
    for key, unit, title in (("distance", "m", "Distance from the inlet ({0})"), ("P", "kPa", "Pressure ({0})")):
        value, own_unit = _converted(f"report_SI_{key}", unit)
        template.working(f"report_chart_{key}", value, CHART_POINTS)
        axes.append(axis(Titled(template.plain(f"report_axis_{key}", say(title, own_unit))), min=0))
    series = Series("Pressure", "report_chart_distance", "report_chart_P", BLUE, True)
    charts.scatter(page, panel.take(12), "Pressure along the worst row", axes[0], axes[1], series)


def _materials(panel: Panel) -> None:
    page, template = panel.page, panel.page.template
    number, step = template.number, template.step
    panel.section("Materials")
    _, *heads = panel.take().split(2, 1, 2, 2)
    for cells, heading in zip(heads, ("Quantity", "Unit", "Price", "Cost")):
        page.put(cells, heading, "heading")
    laterals = 'COUNTIF(block_read_L,">0")+COUNTIF(block_read_other,">0")'
    items = [
        (say("Dripline"), "SUM(block_read_L,block_read_other)", "m", number("price_dripline")),
        (say("Start connectors"), laterals, "", number("price_connector")),
        (say("Ends"), laterals, "", number("price_end")),
    ]
    size = ""
    for _ in range(_SIZES):  # each is the widest under the one before
        narrower = f'IF({size}="",FALSE,block_read_D<{size})' if size else "TRUE"
        size = step(
            f'IF(SUM(ISNUMBER(block_read_D)*{narrower})=0,"",MAX(IF(ISNUMBER(block_read_D)*{narrower},block_read_D)))',
            True,
        )
        value, unit = _converted(size, "mm")
        label = f'IF({size}="","",{say("Manifold, inner diameter {0} {1}", figure(f"ROUND({value},2)"), unit)})'
        length = f'IF({size}="","",SUMPRODUCT(--(block_read_D={size}))*{number("block_row_spacing_m")})'
        listed = f"INDEX(pipe_prices,MATCH({size},pipe_read_sizes,0))"
        items.append((label, length, "m", step(quiet(f'IF({listed}="","",DRIP_READ({listed},"price"))'))))
    template.plain("report_has_more_sizes", f'IF({size}="",FALSE,{size}>MIN(block_read_D))')
    first = panel.row
    for label, amount, unit, price in items:
        title, quantity, beside, each, cost = panel.take().split(2, 1, 2, 2)
        needed = step(f'IF(block_n_emitters="","",{amount})')
        value, own_unit = _converted(needed, unit)
        per_foot = f"*IF(report_is_US,{_US['m'][1]:g},1)" * bool(unit)
        page.formula(title, label, style="label")
        page.formula(quantity, value, number="#,##0.0" if unit else "#,##0")
        page.formula(beside, f'IF({needed}="","",{own_unit})', style="unit")
        page.formula(each, f'IF({needed}="","",IFERROR({price}*1{per_foot},{say("no price")}))', number="#,##0.000")
        page.formula(cost, quiet(f"{needed}*{price}"), number="#,##0.00")
    for name, cells in (("quantities", quantity), ("costs", cost)):
        page.name(f"report_{name}", cells.corner._replace(row=first, rows=len(items)))
    complete = "AND(COUNT(report_costs)=COUNT(report_quantities),COUNT(report_costs)>0,NOT(report_has_more_sizes))"
    (total,) = panel.line("Total", 2)
    page.formula(total, f"IF({complete},SUM(report_costs),{say('incomplete')})", "report_cost", "#,##0.00", "main")


def _small_print(panel: Panel, flushing: str) -> None:
    panel.section("Warnings and assumptions")
    warnings = (
        "block_notes",
        flushing,
        why('AND(report_depth_mm<>"",block_rate_mmh<>"",report_hours="")', _HOURS),
        when("N(report_hours)>24", "That depth needs more than 24 hours a day."),
        when("report_has_more_sizes", "The manifold has more sizes than are listed."),
        when("COUNTA(field_distance,section_start)>0", "The survey and sections on Field are not used here."),
    )
    panel.why("report_warnings", "&".join(warnings), 6)
    options = [
        when(f'{name}<>""', text, quiet(figure(panel.page.template.number(name))))
        for name, text in (
            ("L_eq_m", "Each emitter also loses as much as {0} m of pipe."),
            ("K_inlet", "Each start connector has a K of {0}."),
            ("manifold_K", "Each take-off has a K of {0}."),
            ("manifold_L_eq_m", "Each take-off loses as much as {0} m of pipe."),
            ("C_hw", "Hazen-Williams C is {0}."),
            ("eps_mm", "The roughness is {0} mm."),
            ("emitters_per_plant", "EU is for {0} emitters a plant."),
        )
    ]
    temperature = f"ROUND({or_default(panel.page.template.number('T_C'), '20')},1)"
    assumptions = (
        "dripline_assumptions&block_assumptions",
        when('AND(report_efficiency="",NOT(ISNUMBER(block_EU)))', "The efficiency is assumed."),
        *options,
        when('blasius_a&blasius_b&K_per_Re&first_m<>""', "Further options are set on Design."),
        quiet(
            say(
                "Clean water at {0} °C, with friction by {1}. ",
                figure(temperature),
                or_default("method", f'"{DEFAULT_METHOD}"'),
            )
        ),
        say("Mains, pump and filters are not included, nor any waste."),
    )
    panel.why("report_assumptions", "&".join(assumptions), 7, "assumed")
