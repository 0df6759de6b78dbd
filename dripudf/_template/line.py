"""The one design, as every sheet takes it from Design: the pieces of a lateral function's arguments."""

from .._functions.groups import Options
from .kit.formulas import BLANK, or_default, quiet
from .kit.page import Page
from .kit.results import Figure, column_number, layout
from .kit.words import say

DRIPLINE = "used_D_mm,used_spacing_m,used_k_flow,used_x,used_K_local"
LIMITS = "q_var,loss_max_m,V_max,P_min_kPa"
SITE = "slope,T_C,method"
CHART_POINTS = 60
UNIFORMITY: tuple[Figure, ...] = (
    ("q_var", "Flow variation", "0.0%", ""),
    ("CUC", "Christiansen uniformity, CUC", "0.0%", ""),
    ("DU_lq", "Low-quarter uniformity, DU", "0.0%", ""),
    ("EU", "Emission uniformity, EU", "0.0%", ""),
)
PRESSURES: tuple[Figure, ...] = (
    ("P_min_kPa", "Lowest pressure", "0.0", "kPa"),
    ("P_max_kPa", "Highest pressure at an emitter", "0.0", "kPa"),
)
LOSSES: tuple[Figure, ...] = (
    ("hf_m", "Friction loss", "0.00", "m"),
    ("hl_m", "Local loss at the emitters", "0.00", "m"),
)

_BINDS = {
    "q_var": "flow variation",
    "loss_max_m": "head loss",
    "V_max": "velocity",
    "P_min_kPa": "lowest pressure",
    "P_reg_kPa": "the compensating range",
    "P_max_kPa": "highest pressure",
    "EU_min": "emission uniformity",
    "dry": "a dry emitter",
    "terrain": "the end of the survey",
}
_NOT_ON_DESIGN = ("points", "manifold_K", "manifold_L_eq_m", "max_sizes", "manifold_V_max")
# An option that the dripline carries is taken from the column Used; any other from the input of its name.
_OPTIONS = {name: or_default(name, BLANK) for name in Options._fields if name not in _NOT_ON_DESIGN} | {
    "cv": "used_cv",
    "P_reg_kPa": "used_P_reg_kPa",
    "P_max_kPa": "used_P_max_kPa",
    "P_low_kPa": "used_P_low_kPa",
}


def options_with(page: Page, name: str, **changes: str) -> str:
    """The Design's options, with some replaced or added."""
    return page.template.plain(name, *([f'"{option}"', value] for option, value in (_OPTIONS | changes).items()))


def write_shared(page: Page) -> None:
    options_with(page, "options")
    options_with(page, "options_chart", points=str(CHART_POINTS))
    page.template.plain("limit_words", *([f'"{limit}"', say(words)] for limit, words in _BINDS.items()))


def in_words(limit: str) -> str:
    """What LMAX_LIMIT names."""
    return quiet(f"VLOOKUP({limit},limit_words,2,FALSE)")


def profile_series(page: Page, prefix: str, arguments: str, **columns: str) -> None:
    """Names `prefix`_key for those columns of a short PROFILE, whose `arguments` use options_chart."""
    size = CHART_POINTS + 1, len(layout("PROFILE")[0])
    table = page.template.working(f"{prefix}_profile", quiet(f"PROFILE({arguments})"), *size)
    for key, label in columns.items():
        page.template.column_of(table, column_number("PROFILE", label), f"{prefix}_{key}")
