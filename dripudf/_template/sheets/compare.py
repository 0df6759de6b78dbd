"""Up to five listed driplines, side by side on Design's site."""

from .. import line
from ..dripline import EXAMPLE, assumed
from ..kit.cells import Cells
from ..kit.formulas import BLANK, quiet, read, why
from ..kit.page import Listed, Page
from ..kit.panel import panels
from ..kit.results import Checks, Summary, layout
from ..kit.words import Verbatim, say, when
from ..line import LIMITS, SITE
from . import driplines

NAME = "Compare"
COUNT = 5

_EXAMPLES = (EXAMPLE, "Perboni 7: Plastro Hydro PC")
_LISTED = (
    ("D_mm", "D_mm", "Inner diameter (mm)", "0.00"),
    ("spacing_m", "spacing_m", "Spacing (m)", "0.00"),
    ("k_flow", "k_flow", "k (L/h, kPa)", "0.0000"),
    ("x", "x", "x", "0.000"),
    ("K_local", "K_local", "Loss coefficient K", "0.000"),
    ("cv", "cv", "Manufacturing CV", "0.0%"),
    ("P_min_kPa", "P_reg_kPa", "Works from (kPa)", "0"),
    ("P_max_kPa", "P_max_kPa", "Highest pressure allowed (kPa)", "0"),
)
_AT_THE_MAXIMUM = (
    ("Q_in_Lh", "Inlet flow (L/h)", "0"),
    ("q_mean_Lh", "Mean emitter flow (L/h)", "0.000"),
    ("P_min_kPa", "Lowest pressure (kPa)", "0.0"),
    ("q_var", "Flow variation", "0.0%"),
    ("EU", "Emission uniformity, EU", "0.0%"),
)
# These describe Design's own dripline.
_NOT_CARRIED = dict.fromkeys(("K_per_Re", "L_eq_m", "blasius_a", "blasius_b"), BLANK)


def write(page: Page) -> None:
    purpose = "Listed driplines at the pressure, slope and limits of Design. A tested one is in the list too."
    (panel,) = panels(page, purpose, 1 + COUNT, pixels=230)
    page.sheet.fit_to_pages(1, 1)

    def row(label: str, rows: int = 1) -> list[Cells]:
        title, *cells = panel.take(rows).split(*[1] * COUNT)
        page.put(title, label, "text")
        return cells

    panel.section("Dripline")
    models = row("Model", 2)
    figures = {field: row(label) for field, _, label, _ in _LISTED}
    panel.section("Maximum length")
    lengths, limits = row("Maximum length (m)"), row("Limited by")
    results = {key: row(label) for key, label, _ in _AT_THE_MAXIMUM}
    notes, assumptions = row("Warnings", 8), row("Assumptions", 4)
    for i, model in enumerate(models):
        name, example = f"compare_{i + 1}", Verbatim(_EXAMPLES[i]) if i < len(_EXAMPLES) else None
        page.input(model, f"{name}_model", example, Listed("dripline_models"), style="remark")
        place = page.template.step(driplines.row_of(f"{name}_model"))
        listed = {field: page.template.step(driplines.listed(place, field)) for field in (*figures, "kind")}
        at = {field: cells[i].on(page.sheet.name) for field, cells in figures.items()}
        high = quiet(
            f"INDEX(K_RANGE({listed['kind']}),{[each[0] for each in layout('K_RANGE')].index('K_high') + 1},2)"
        )
        for field, quantity, _, number in _LISTED:
            value = read(listed[field], quantity)
            by_kind = f'IF(AND({listed[field]}="",{listed["kind"]}<>""),{high},{value})'
            page.formula(figures[field][i], by_kind if field == "K_local" else value, number=number)
        own = {"cv": at["cv"], "P_reg_kPa": at["P_min_kPa"], "P_low_kPa": at["P_min_kPa"], "P_max_kPa": at["P_max_kPa"]}
        options = line.options_with(page, f"{name}_options", **_NOT_CARRIED, **own)
        start = ",".join([*(at[field] for field in ("D_mm", "spacing_m", "k_flow", "x", "K_local")), "P_in_kPa"])
        arguments, length = f"{start},{LIMITS},{SITE},{options}", f"{name}_length_m"
        page.formula(lengths[i], f'IF({place}=0,"",{quiet(f"LMAX({arguments})")})', length, "0.0", "main")
        page.formula(limits[i], f'IF({length}="","",{line.in_words(f"LMAX_LIMIT({arguments})")})', style="strong")
        summary = Summary(page, f"{name}_summary", f"LATERAL({start},{length},{SITE},{options})", f'{length}<>""')
        checks = Checks(
            page, f"{name}_checks", f"LATERAL_CHECK({start},{length},{LIMITS},{SITE},{options})", f'{length}<>""'
        )
        for key, _, number in _AT_THE_MAXIMUM:
            unknown = f'IF(AND({at["cv"]}="",{length}<>""),{say("needs CV")},{summary[key]})'
            page.formula(results[key][i], unknown if key == "EU" else summary[key], f"{name}_{key}", number)
        remarks = (
            why(f'AND({place}>0,{length}="")', f"LMAX({arguments})"),
            when(f'AND({place}=0,{name}_model<>"")', "It is not in the list on Driplines."),
            checks.notes,
            f'IF({driplines.is_measured(place)},{driplines.listed(place, "source")},"")',
        )
        page.formula(notes[i], "&".join(remarks), f"{name}_why", style="why")
        missing = assumed(f'{listed["K_local"]}=""', at["K_local"], at["x"], at["P_min_kPa"])
        page.formula(assumptions[i], missing, f"{name}_assumptions", style="assumed")
