"""A manifold with its rows."""

from ..._functions.groups import Options
from ..._functions.verdicts import FAST
from ..kit.formulas import BLANK, or_default, quiet, why
from ..kit.page import Page
from ..kit.panel import Panel, panels
from ..kit.results import Checks, Summary, column_number, layout
from ..kit.words import when
from ..line import DRIPLINE, LIMITS, PRESSURES, SITE, UNIFORMITY, options_with

NAME = "Block"
ROWS, PIPES = 200, 10

_MAP_COLUMNS, _MAP_PIXELS = 20, 36
_SHARE = 0.9  # of the maximum length, where no length is given: the manifold needs some of the allowance
_EXAMPLE_ROWS, _EXAMPLE_SPACING = 24, 3
_EXAMPLE_PIPES = (35.7, 48.1, 72.5, 97.6, 120, 144)
_LAYOUT = "block_used_L,block_used_D,block_row_spacing_m,block_n_rows"
_SIDES = f"block_manifold_slope,block_used_other,{SITE}"
_ARGUMENTS = f"{DRIPLINE},block_used_P_kPa,{_LAYOUT},{_SIDES},options_block"
_TAKE_OFFS = {name: or_default(name, BLANK) for name in ("manifold_K", "manifold_L_eq_m")}
_READY = 'dripline_why=""'


def write(page: Page) -> None:
    purpose = "The dripline, pressure, slope, limits and options of Design, in rows on a manifold."
    inputs, results, judged = panels(page, purpose, 6, 6, _MAP_COLUMNS, pixels=78, gap=78)
    page.sheet.set_column_pixels(judged.column - 1, judged.column + _MAP_COLUMNS, _MAP_PIXELS)
    options_with(page, "options_block", **_TAKE_OFFS)
    _layout(inputs)
    summary = Summary(page, "block_summary", f"BLOCK({_ARGUMENTS})", _READY)
    _checks(results)
    _valve(results)
    _manifold(inputs)
    _figures(judged, summary)
    below, beside = inputs.under_all(judged.column - 1), judged.under_all()
    _rows(below)
    _map(beside)


def _layout(panel: Panel) -> None:
    template = panel.page.template
    number = template.number
    panel.section("Layout")
    panel.input(f"Rows (up to {ROWS})", "block_n_rows", _EXAMPLE_ROWS, "n_rows")
    panel.input("Row spacing", "block_row_spacing_m", _EXAMPLE_SPACING, "row_spacing_m")
    panel.input("Row length (empty: Design's)", "block_L_m", None, "L_m")
    panel.input("On the other side (empty: none)", "block_L_other_m", None, "row_L_m")
    panel.input("Manifold's slope, positive uphill", "block_manifold_slope", 0, "manifold_slope", "0.0%", setting=True)
    panel.input("Pressure at the valve (empty: Design's)", "block_P_kPa", None, "P_in_kPa")
    panel.input("Manifold's diameter (empty: the cheapest)", "block_D_mm", None, "D_mm")
    panel.input("K of each take-off (0)", "manifold_K", None, "manifold_K")
    panel.input("Its equivalent length (0)", "manifold_L_eq_m", None, "manifold_L_eq_m")
    template.plain("block_used_P_kPa", or_default(number("block_P_kPa"), number("P_in_kPa")))
    design = or_default(number("L_m"), quiet(f"{_SHARE}*max_length_m"))
    template.plain("block_used_L_m", or_default(number("block_L_m"), design))
    template.plain("block_used_rows", f"IFERROR(N({number('block_n_rows')}),0)")
    own = "COUNTA(block_own_L,block_own_other,block_own_D)"
    assumptions = (
        when('block_L_m&L_m=""', f"No row length is given, so {100 * _SHARE:.0f} % of the maximum is taken."),
        when('block_P_kPa<>""', "The valve has its own pressure, and not Design's."),
        when(f"{own}>0", "Some rows have values of their own."),
        when(
            f"AND(block_n_rows={_EXAMPLE_ROWS},block_row_spacing_m={_EXAMPLE_SPACING})",
            "The rows and their spacing are as in the example.",
        ),
        when(
            f'AND(block_D_mm="",SUM(pipe_sizes)={sum(_EXAMPLE_PIPES):g})', "The pipes on offer are as in the example."
        ),
        when('manifold_K&manifold_L_eq_m=""', "The take-offs are taken to lose nothing."),
    )
    template.plain("block_assumptions", "&".join(assumptions))


def _checks(panel: Panel) -> None:
    call = f"BLOCK_CHECK({DRIPLINE},block_used_P_kPa,{_LAYOUT},{LIMITS},{_SIDES},options_block)"
    checks = panel.page.template.shared["block_check_table"] = Checks(panel.page, "block_check_table", call, _READY)
    panel.section("Against the limits on Design")
    checks.verdict(panel, "block_verdict")
    checks.tabulate(panel, "block_checks")
    widest = when(
        'AND(block_D_mm="",manifold_why<>"",COUNTA(pipe_sizes)>0)',
        "No manifold was found, so the widest pipe is taken.",
    )
    panel.why("block_notes", f"dripline_why&{checks.fault}&{checks.notes}&{checks.why}&{widest}&dripline_warnings", 6)
    panel.why("", "block_assumptions&dripline_assumptions", 7, "assumed")


def _valve(panel: Panel) -> None:
    panel.section("Pressure that the valve must give")
    panel.input("For a mean emitter flow of", "block_q_wanted_Lh", None, "q_mean_Lh")
    panel.input("Or for a lowest pressure of", "block_P_wanted_kPa", None, "P_min_kPa")
    call = f"BLOCK_INLET({DRIPLINE},{_LAYOUT},block_q_wanted_Lh,block_P_wanted_kPa,{_SIDES},options_block)"
    ready = 'block_q_wanted_Lh&block_P_wanted_kPa<>""'
    panel.result("Pressure needed", "block_P_needed_kPa", f'IF({ready},{quiet(call)},"")', "0.0", "kPa", main=True)
    panel.why("block_P_needed_why", why(f'AND({ready},block_P_needed_kPa="")', call), 3)


def _manifold(panel: Panel) -> None:
    page, template = panel.page, panel.page.template
    panel.section("Cheapest manifold, from the pipes on offer")
    panel.input("Highest velocity to choose", "manifold_V_max", FAST, "manifold_V_max", setting=True)
    panel.input(f"Most sizes ({Options().max_sizes:g})", "max_sizes", None, "max_sizes")
    panel.headings("D (mm)", "Price/m", spare=1)
    hint, sizes, prices, _ = panel.take(PIPES).split(1, 1, 1)
    page.put(hint, "Your supplier's pipes, by inner diameter. With no prices, the least volume is chosen.", "note")
    page.inputs(sizes, "pipe_sizes", _EXAMPLE_PIPES, "D_mm")
    page.inputs(prices, "pipe_prices", (), "price", "0.00")
    page.name("pipe_list", sizes._replace(columns=2))
    own = {name: or_default(name, BLANK) for name in ("manifold_V_max", "max_sizes")}
    options = options_with(page, "options_manifold", **_TAKE_OFFS, **own)
    layout = "block_used_L,pipe_list,block_row_spacing_m,block_n_rows"
    call = f"MANIFOLD({DRIPLINE},block_used_P_kPa,{layout},{LIMITS},{_SIDES},{options})"
    table = _by_row(page, "manifold_table", call)
    for label in ("D_mm", "cost"):
        template.column_of(table, column_number("MANIFOLD", label), f"manifold_rows_{label}")
    found = f'INDEX({table},1,1)<>""'
    template.working("pipe_read_sizes", quiet('DRIP_READ(pipe_sizes,"D_mm")'), PIPES)
    panel.result(
        "Its cost",
        "manifold_cost",
        f'IF(AND({found},COUNTA(pipe_prices)>0),SUM(manifold_rows_cost),"")',
        "#,##0.00",
        main=True,
    )
    panel.why("manifold_why", why(f"AND({_READY},COUNTA(pipe_sizes)>0,NOT({found}))", call), 4)


def _by_row(page: Page, name: str, call: str) -> str:
    columns = len(layout(call.partition("(")[0])[0])
    return page.template.working(name, quiet(f"DRIP_PAD({call},{ROWS + 1})"), ROWS + 1, columns)


def _figures(panel: Panel, summary: Summary) -> None:
    """In the map's narrow columns."""
    panel.value_width = 3
    panel.section("The block")
    panel.result("Pressure at the valve", "block_valve_kPa", quiet("block_used_P_kPa"), "0.0", "kPa", main=True)
    panel.result(
        "Longest row", "block_longest_m", 'IF(block_n_emitters="","",MAX(block_read_L,block_read_other))', "0.0", "m"
    )
    summary.show(
        panel,
        "block",
        ("area_ha", "Area", "0.000", "ha"),
        ("n_emitters", "Emitters", "#,##0", ""),
        ("Q_in_Lh", "Inlet flow", "#,##0", "L/h"),
        ("rate_mmh", "Application rate", "0.00", "mm/h"),
        *PRESSURES,
        ("q_mean_Lh", "Mean emitter flow", "0.000", "L/h"),
        ("q_max_Lh", "Highest emitter flow", "0.000", "L/h"),
        *UNIFORMITY,
        ("manifold_loss_m", "Manifold's loss", "0.00", "m"),
        ("hf_m", "Worst lateral's friction loss", "0.00", "m"),
        ("hl_m", "Worst lateral's local loss", "0.00", "m"),
        ("dry_emitters", "Dry emitters", "0", ""),
    )


def _rows(panel: Panel) -> None:
    page, template = panel.page, panel.page.template
    panel.section("Row by row: type a length (0: none) or a diameter where a row differs")
    table = panel.table("block", ROWS)
    widest = 'IF(COUNT(pipe_read_sizes)=0,"",MAX(pipe_read_sizes))'
    for heading, name, default, quantity in (
        ("Length (m)", "L", "block_used_L_m", "row_L_m"),
        ("Other side (m)", "other", or_default(template.number("block_L_other_m"), "0"), "row_L_m"),
        (
            "Manifold up to here (mm)",
            "D",
            or_default(template.number("block_D_mm"), or_default("manifold_rows_D_mm", widest)),
            "D_mm",
        ),
    ):
        table.input(heading, f"block_own_{name}", (), quantity)
        template.working(
            f"block_used_{name}", f'IF(block_row>block_used_rows,"",{or_default(f"block_own_{name}", default)})', ROWS
        )
        template.working(f"block_read_{name}", quiet(f'DRIP_READ(block_used_{name},"{quantity}")'), ROWS)
    table.computed("Length used (m)", "", "block_read_L", "0.0")
    table.computed("Diameter used (mm)", "", "block_read_D", "0.0")
    table.computed("Cheapest diameter (mm)", "", "manifold_rows_D_mm", "0.0")
    table.prints("block_read_L")
    rows = _by_row(page, "block_table", f"BLOCK_ROWS({_ARGUMENTS})")
    for label, heading, number in (
        ("P_in_kPa", "Inlet pressure (kPa)", "0.0"),
        ("Q_in_Lh", "Flow (L/h)", "0"),
        ("P_min_kPa", "Lowest pressure (kPa)", "0.0"),
        ("q_var", "Flow variation", "0.0%"),
    ):
        table.computed(
            heading, "", template.column_of(rows, column_number("BLOCK_ROWS", label), f"block_rows_{label}"), number
        )
    sheet, flows = template.names["block_rows_Q_in_Lh"]
    onward = [flows.at(i)._replace(rows=ROWS - i) for i in range(ROWS)]
    carried = [f'IF({cells.corner.on(sheet)}="","",SUM({cells.on(sheet)}))' for cells in onward]
    page.column(table.add("Manifold's flow (L/h)"), carried, "block_carried", "0")
    table.computed(
        "Manifold's velocity (m/s)", "block_manifold_V", quiet("VELOCITY(block_carried,block_read_D)"), "0.00"
    )


def _map(panel: Panel) -> None:
    page = panel.page
    panel.section("Emitter flow (L/h): red is least")
    page.put(panel.take(), "From the far end of the other side, past the manifold, to the far end", "heading")
    options = options_with(page, "options_map", **_TAKE_OFFS, points=str(_MAP_COLUMNS))
    cells = panel.take(0)._replace(rows=ROWS)
    call = f"BLOCK_MAP({_ARGUMENTS.replace('options_block', options)})"
    page.array(cells, f"DRIP_PAD({call},{ROWS},TRUE)", "block_flows", "0.00", "small")
    colours = {"min_color": "#F4A582", "mid_color": "#FFFFFF", "max_color": "#92C5DE"}
    page.sheet.conditional_format(*cells.edges, {"type": "3_color_scale", **colours})
