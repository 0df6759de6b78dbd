"""A manifold with its rows."""

from ..._functions.glossary import NUMBERS, OPTION_DEFAULTS
from ..._functions.line import DEFAULT_Q_VAR
from ..._hydraulics.emitter import COMPENSATING_X
from .design import DRIPLINE, PRESSURES, SITE, UNIFORMITY, options_with
from ..kit.formulas import BLANK, Summary, or_default
from ..kit.page import Cells, Page, Panel, Readings

NAME = "Block"

_ROWS, _MAP_COLUMNS, _TOP = 200, 20, 23
_ARGUMENTS = (
    f"{DRIPLINE},block_P_kPa,block_used_L,block_used_D,block_row_spacing_m,block_n_rows,block_manifold_slope,"
    f"block_used_other,{SITE},options"
)


def write(page: Page) -> None:
    page.begin("The dripline, slope, limits and options of Design, in rows on a manifold.", 11, 76)
    page.sheet.set_column_pixels(11, 11 + _MAP_COLUMNS, 36)
    panel = Panel(page, 3, 0)
    panel.section("Layout")
    panel.input("Pressure at the manifold's inlet", "block_P_kPa", 200, NUMBERS["P_in_kPa"])
    panel.input(f"Rows (up to {_ROWS})", "block_n_rows", 24, NUMBERS["n_rows"])
    panel.input("Row spacing", "block_row_spacing_m", 3, NUMBERS["row_spacing_m"])
    panel.input(
        "Manifold's slope, positive uphill", "block_manifold_slope", 0.01, NUMBERS["manifold_slope"], number="0.0%"
    )
    panel.section("For rows with no value of their own")
    panel.input("Lateral length", "block_L_m", 140, NUMBERS["L_m"])
    panel.input("On the other side (empty: none)", "block_L_other_m", 100, NUMBERS["L_m"])
    panel.input("Manifold's inner diameter", "block_D_mm", 72.5, NUMBERS["D_mm"])
    panel.note("The layout is a synthetic example.")
    summary = Summary(page, "block_summary", f"BLOCK({_ARGUMENTS})", 21)
    panel.why("block_notes", f"{summary['notes']}&{summary.why}", 4)
    results = Panel(page, 3, 6)
    results.section("The block")
    summary.show(
        results,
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
    _rows(page)
    _limits(page, 3, 12)
    _map(page)


def _rows(page: Page) -> None:
    page.put(
        Cells(_TOP - 1, 0, 1, 11), "Row by row: type a length (0: none) or a diameter where a row differs", "section"
    )
    table = Readings(page, _TOP, 0, "block", _ROWS)
    shorter = [None] * 18 + [130, 120, 110, 100, 90, 80]
    for heading, name, default, values in (
        ("Length (m)", "L", "block_L_m", shorter),
        ("Other side (m)", "other", or_default("block_L_other_m", "0"), ()),
        ("Manifold up to here (mm)", "D", "block_D_mm", [None] * 14 + [48.1] * 10),
    ):
        table.input(heading, f"block_own_{name}", values)
        used = f'IF(block_row>N(block_n_rows),"",{or_default(f"block_own_{name}", default)})'
        page.template.working(f"block_used_{name}", used, _ROWS)
    rows = page.template.working(
        "block_table", f'IFERROR(DRIP_PAD(BLOCK_ROWS({_ARGUMENTS}),{_ROWS + 1}),"")', _ROWS + 1, 5
    )
    columns = (
        ("Inlet pressure (kPa)", "0.0"),
        ("Flow (L/h)", "0"),
        ("Lowest pressure (kPa)", "0.0"),
        ("Flow variation", "0.0%"),
    )
    for i, (heading, number) in enumerate(columns, 1):
        page.column(table.add(heading), page.template.picks(rows, i), number=number)
    carried = table.add("Manifold's flow (L/h)")
    first, last = carried.row + 1, carried.row + _ROWS
    sums = [f'IF(F{row}="","",SUM(F{row}:F${last}))' for row in range(first, last + 1)]
    page.column(carried, sums, "block_carried", "0")
    table.computed(
        "Manifold's velocity (m/s)", "block_manifold_V", 'IFERROR(VELOCITY(block_carried,block_used_D),"")', "0.00"
    )
    longest = 'IFERROR(DRIP_CONVERT(IF(block_used_{0}="",0,block_used_{0}),"m","m"),1E+9)'.format
    page.template.working("block_longest_m", f"MAX({longest('L')},{longest('other')})")


def _limits(page: Page, row: int, column: int) -> None:
    """Design's limits, with the defaults that LMAX takes when there are none."""
    none_given = 'q_var&loss_max_m&V_max&P_min_kPa=""'
    compensating = f"N(used_x)<={COMPENSATING_X}"
    variation = or_default("q_var", f'IF(AND({none_given},NOT({compensating})),{DEFAULT_Q_VAR},"")')
    regulation = or_default("P_reg_kPa", f"{OPTION_DEFAULTS['P_reg_kPa']:g}")
    pressure = or_default("P_min_kPa", f'IF(AND({none_given},{compensating}),{regulation},"")')
    lateral_V = 'IFERROR(VELOCITY(block_longest_m/used_spacing_m*block_q_max_Lh,used_D_mm),"?")'
    checks = (
        ("Flow variation", "block_q_var", "<=", variation, "0.0%"),
        ("Worst lateral's loss (m)", "block_hf_m+block_hl_m", "<=", or_default("loss_max_m", BLANK), "0.00"),
        ("Manifold's velocity (m/s)", "MAX(block_manifold_V)", "<=", or_default("V_max", BLANK), "0.00"),
        ("Lateral's velocity, at most (m/s)", lateral_V, "<=", or_default("V_max", BLANK), "0.00"),
        ("Lowest pressure (kPa)", "block_P_min_kPa", ">=", pressure, "0.0"),
        ("Dry emitters", "block_dry_emitters", "<=", "0", "0"),
    )
    page.put(Cells(row, column, 1, 15), "Against the limits on Design", "section")
    for offset, heading in ((6, "Block"), (9, "Limit"), (12, "Check")):
        page.put(Cells(row + 1, column + offset, 1, 3), heading, "heading")
    for i, (label, value, sign, limit, number) in enumerate(checks):
        at = row + 2 + i
        page.put(Cells(at, column), label)
        got, wanted = Cells(at, column + 6, 1, 3), Cells(at, column + 9, 1, 3)
        page.formula(got, f'IF(block_q_var="","",{value})', number=number)
        page.formula(wanted, limit, number=number)
        a, b = got.address, wanted.address  # Excel holds any text greater than any number, so text must not pass
        check = f'IF(OR({a}="",{b}=""),"",IF(COUNT({a},{b})<2,"FAIL: is text",IF({a}{sign}{b},"PASS","FAIL")))'
        page.formula(Cells(at, column + 12, 1, 3), check)
    verdicts = Cells(row + 2, column + 12, len(checks))
    page.name("block_checks", verdicts)
    page.colour_verdicts(verdicts)
    verdict = (
        'IF(block_q_var="","No result",IF(COUNTIF(block_checks,"FAIL: is text")>0,"FAIL: give the limits and the '
        'spacing as plain numbers",IF(COUNTIF(block_checks,"FAIL")>0,"FAIL","PASS")))'
    )
    page.formula(Cells(at + 2, column, 2, 15), verdict, "block_verdict", style="verdict")
    page.colour_verdicts(Cells(at + 2, column))


def _map(page: Page) -> None:
    page.put(Cells(_TOP - 1, 12, 1, _MAP_COLUMNS), "Emitter flow (L/h): red is least", "section")
    page.put(
        Cells(_TOP, 12, 1, _MAP_COLUMNS),
        "From the far end of the other side, past the manifold, to the far end",
        "heading",
    )
    options = options_with(page, "options_map", points=str(_MAP_COLUMNS))
    cells = Cells(_TOP + 1, 12, _ROWS, _MAP_COLUMNS)
    call = f"BLOCK_MAP({_ARGUMENTS.replace('options', options)})"
    page.array(cells, f'IFERROR(DRIP_PAD({call},{_ROWS}),"")', "block_flows", "0.00", "small")
    colours = {"min_color": "#F4A582", "mid_color": "#FFFFFF", "max_color": "#92C5DE"}
    page.sheet.conditional_format(*cells.edges, {"type": "3_color_scale", **colours})
