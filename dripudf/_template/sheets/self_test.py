"""Whether Excel reaches Python.

Saved values prove nothing, so every check hangs on a cell that Excel recalculates on opening, and that is saved as
FALSE. The expected values follow from the equations, or are printed in a paper.
"""

from ..._workbook.book import Book, Formula
from ..._workbook.references import named_area
from ..kit.page import Cells, Page

NAME = "Self-test"

_LIVE = "selftest_live"
_PERBONI = "13.6,0.98,2.048,0.064,1.1941,200"
# What it covers, the formula, the expected value, and the relative tolerance.
_CHECKS: tuple[tuple[str, str, float | str, float], ...] = (
    ("A number: 0.3164/10", "F_BLASIUS(10000)", 0.03164, 1e-9),
    ("A text argument: 64/Re", 'F_DARCY(1000,0,"colebrook")', 0.064, 1e-9),
    ("A text result", "CV_CLASS(0.02)", "excellent", 0),
    ("An omitted argument: water at 20 °C", "WATER_DENSITY()", 998.21, 1e-4),
    ("An empty cell as an argument", "WATER_DENSITY(selftest_empty)", 998.21, 1e-4),
    ("A skipped argument: no roughness", 'F_DARCY(10000,,"blasius")', 0.03164, 1e-9),
    ("A number with a comma and a unit", 'Q_EMITTER(0.2,0.5,"1,44 bar")', 2.4, 1e-9),
    ("A range with a blank in it", "FLOW_VARIATION(selftest_flows)", 0.2, 1e-9),
    ("A column against a row", "INDEX(Q_EMITTER({1;2},1,{10,20,30}),2,3)", 60, 1e-9),
    ("A table: 3 emitters and a heading", f"ROWS(PROFILE({_PERBONI},2.94))", 4, 0),
    ("A spill", "INDEX(selftest_spill,2)", 0.01582, 1e-9),
    ("The solver: Perboni's Table 4", f'LMAX({_PERBONI},"",10.2)', 179, 0.02),
    ("An error: #NUM!", "ERROR.TYPE(F_COLEBROOK(500))", 6, 0),
    ("An error: #VALUE!", 'ERROR.TYPE(F_COLEBROOK("x"))', 3, 0),
    ("An error in, the same error out", "ERROR.TYPE(WATER_NU(1/0))", 2, 0),
    ("An error inside an array", "ERROR.TYPE(INDEX(F_BLASIUS({10000;500}),2))", 6, 0),
    ("The reason for an error", 'LEFT(DRIP_WHY("F_COLEBROOK",500),9)', "Re is 500", 0),
)


def write(page: Page) -> None:
    page.begin("Each formula goes to Python and back whenever Excel calculates.", 5, 100)
    page.sheet.set_column_pixels(0, 0, 260)
    page.sheet.set_column_pixels(1, 1, 440)
    for column, heading in enumerate(("Check", "Formula", "Result", "Expected", "Verdict")):
        page.put(Cells(8, column), heading, "heading")
    for row, (subject, formula, expected, tolerance) in enumerate(_CHECKS, 9):
        page.put(Cells(row, 0), subject)
        page.put(Cells(row, 1), f"={formula}", "unit")
        page.array(Cells(row, 2), _fresh(formula))
        page.put(Cells(row, 3), expected, "result")
        got, wanted = f"C{row + 1}", f"D{row + 1}"
        agrees = f"ABS({got}/{wanted}-1)<={tolerance:.9f}" if tolerance else f"{got}={wanted}"
        page.formula(Cells(row, 4), f'IF({_LIVE},IF(IFERROR({agrees},FALSE),"PASS","FAIL"),"not run")')
    verdicts = Cells(9, 4, len(_CHECKS))
    page.name("selftest_checks", verdicts)
    page.colour_verdicts(verdicts)
    _fixtures(page, row + 2)
    failed = f'{len(_CHECKS)}-COUNTIF(selftest_checks,"PASS")'
    verdict = (
        f'IF({_LIVE},IF({failed}=0,"PASS: Excel reaches Python.","FAIL: "&({failed})&" checks. Enable macros, '
        'run ""dripudf doctor"", then press Ctrl+Alt+F9."),'
        '"NOT RUN: these are saved values. Open the .xlsm in Excel for Windows, and enable editing and macros.")'
    )
    page.formula(Cells(3, 0, 2, 5), verdict, "selftest_verdict", style="verdict")
    page.colour_verdicts(Cells(3, 0))
    page.put(Cells(5, 0), "Last run (if not just now, press F9)")
    page.formula(Cells(5, 1), f'IF({_LIVE},NOW(),"")', number="yyyy-mm-dd hh:mm", style="answer")
    page.put(Cells(6, 0), "Version")
    page.formula(Cells(6, 1, 2, 4), _fresh("DRIP_VERSION()"), style="text")


def _fresh(formula: str) -> str:
    return f"IF(ISLOGICAL({_LIVE}),{formula})"


def _fixtures(page: Page, row: int) -> None:
    page.put(Cells(row, 0, 1, 5), "Cells that the checks read", "section")
    for offset, label in enumerate(("Excel is calculating", "Empty", "Flows", "Spill"), 1):
        page.put(Cells(row + offset, 0), label)
    page.formula(Cells(row + 1, 2), "NOW()>0", _LIVE)
    page.name("selftest_empty", Cells(row + 2, 2))
    page.put(Cells(row + 3, 2), 2)
    page.put(Cells(row + 3, 4), 2.5)
    page.name("selftest_flows", Cells(row + 3, 2, 1, 3))
    spill = Cells(row + 4, 2, 2)
    page.sheet.write_dynamic_array_formula(*spill.edges, f"={_fresh('F_BLASIUS({10000;160000})')}")
    page.name("selftest_spill", spill)


def hold_back(book: Book) -> list[Formula]:
    """Set the book's live cell to FALSE, and give its formula, which must then be left alone."""
    name = book.name(_LIVE)
    area = named_area(book, name) if name else None
    if area is None or area.corner not in book.sheet(area.sheet).formulas:
        return []
    book.sheet(area.sheet).put(area.corner, False)
    return [book.sheet(area.sheet).formulas[area.corner]]
