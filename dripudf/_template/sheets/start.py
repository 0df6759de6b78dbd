"""What each sheet is for."""

from ..kit.page import WORKINGS, Cells, Page

NAME = "Start"

_SHEETS = {
    "Design": "Pick a dripline and read its maximum length, uniformity and pressures. Begin here.",
    "Profile": "That lateral, emitter by emitter.",
    "Lengths": "Table 4 of Perboni et al. (2015), recalculated beside the printed values.",
    "Functions": "Every function, with a live example.",
    "Field": "A surveyed row: terrain, telescoped pipe, the best place for the manifold, flushing.",
    "Block": "A manifold with all its rows, checked against the limits, with a map of the flows.",
    "Pipe test": "Bench: a blind pipe's friction factor, its Blasius coefficient, and the methods ranked.",
    "Emitter loss": "Bench: the loss coefficient K, from a pipe with sealed emitters.",
    "Geometry": "Bench: K estimated from the emitter's size.",
    "Emitter flow": "Bench: q = k·P^x, manufacturing variation, and the effect of temperature.",
    "Uniformity": "Field catches: CUC, low-quarter DU, CV and flow variation.",
    "Driplines": "The list behind Design's drop-down: the papers' driplines, the one on your bench, and your own.",
    "Self-test": "Whether this Excel reaches Python. Look here first after installing.",
    WORKINGS: "Whole results and chart series. Nothing to type there.",
}
_UNITS = (
    "Diameters in mm, lengths and losses in m, pressures in kPa, flows in L/h, temperatures in °C. "
    "1 m of water is 9.80665 kPa.",
    "Ratios are fractions, so type 10% or 0.1. A slope is positive uphill from the inlet.",
    "A value may carry its own unit: 1,2 bar, 10 m.c.a., 15 psi, 30 cm.",
)
_RUNNING = (
    "Live formulas need Excel for Windows, macros enabled, and dripudf installed. If cells show errors, run "
    '"dripudf doctor".',
    'Elsewhere, recalculate with "dripudf calc". LibreOffice drops the saved values of arrays: add --values for it.',
    "The functions are already in the .xlsm: do not also import them with xlwings.",
    "Paste readings as values, and clear rows with the Delete key: the computed columns are array formulas.",
)


def write(page: Page) -> None:
    page.begin("dripudf: drip-irrigation hydraulics, from bench readings to a design.", 2, 130)
    page.sheet.set_column_pixels(1, 1, 760)
    page.put(Cells(3, 0, 1, 2), "Sheets", "section")
    for row, (name, purpose) in enumerate(_SHEETS.items(), 4):
        page.sheet.write_url(row, 0, f"internal:'{name}'!A1", page.template.format("link"), name)
        page.put(Cells(row, 1), purpose)
    row += 2
    page.put(Cells(row, 0, 1, 2), "Colours", "section")
    colours = (
        ("typed", "Input", "Type or paste here. An empty optional input takes its default."),
        ("main", "Main result", "A live formula, as is every figure that is not an input."),
        ("why", "Red text", "A warning, or why a result is missing and what to change."),
    )
    for style, sample, meaning in colours:
        row += 1
        page.put(Cells(row, 0), sample, style)
        page.put(Cells(row, 1), meaning)
    for title, lines in (("Units", _UNITS), ("Running it", _RUNNING)):
        row += 2
        page.put(Cells(row, 0, 1, 2), title, "section")
        for line in lines:
            row += 1
            page.put(Cells(row, 0), line)
    page.sheet.fit_to_pages(1, 1)
