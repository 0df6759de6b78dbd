"""A pipe with sealed emitters on the bench: Lima (2023), chapter 2, Perboni et al. (2015) and Melo et al. (2020)."""

from ..._functions.glossary import NUMBERS
from ..kit import charts
from ..kit.charts import Series, axis
from ..examples import LIMA_D_MM, lima_readings
from ..kit.formulas import Summary, blank_if_blank, or_default
from ..kit.page import Cells, Page, Panel, Readings
from .pipe_test import FLOW_UNITS
from ..kit.styles import BLUE, GREEN, GREY, ORANGE

NAME = "Emitter loss"
BLIND, FITTED, BLASIUS = "blind pipe", "Pipe test's fit", "Blasius"

_TOP = 41
_ARGUMENTS = "loss_Q,loss_ht,loss_D_mm,loss_L_m,loss_n_emitters,loss_used_T,loss_hf"
_READY = "COUNT(loss_hf)>0"  # an empty column of friction would mean Blasius to FIT_K


def write(page: Page) -> None:
    page.begin(
        "The emitters' loss coefficient K: total loss with sealed emitters, less friction. Readings go below.", 18
    )
    panel = Panel(page, 3, 0)
    panel.section("Bench")
    panel.input("Inner diameter", "loss_D_mm", LIMA_D_MM, NUMBERS["D_mm"])
    panel.input("Length between the taps", "loss_L_m", 10, NUMBERS["L_m"])
    panel.input("Emitters between the taps", "loss_n_emitters", 18, NUMBERS["n_emitters"])
    panel.input("Spacing (empty: length/emitters)", "loss_spacing_m", 0.5, NUMBERS["spacing_m"])
    panel.choice("Friction from", "loss_friction", BLIND, (BLIND, FITTED, BLASIUS))
    panel.choice("Unit of the flow readings", "loss_flow_unit", "m3/h", FLOW_UNITS)
    panel.choice("Unit of the loss readings", "loss_unit", "m", ("m", "cm", "mm", "kPa", "bar", "psi"))
    panel.input("Temperature, where a row has none", "loss_default_T", 20, NUMBERS["T_C"])
    panel.source("loss_source", "Lima (2023), Table 5: the lowest and highest reading of each of four runs.")
    page.template.working(
        "loss_used_spacing_m", [[or_default("loss_spacing_m", 'IFERROR(loss_L_m/loss_n_emitters,"")')]]
    )
    _readings(page)
    summary = Summary(page, "loss_summary", f"FIT_K({_ARGUMENTS})", 13, _READY)
    cautions = (
        f'IF(AND(COUNTA(loss_flow)>0,NOT({_READY})),"No friction yet: fill in the blind pipe or the Pipe test, or '
        'choose Blasius. ","")'
        f'&IF(AND(loss_friction="{FITTED}",pipe_D_mm<>loss_D_mm),"The Pipe test is of another diameter. ","")'
    )
    panel.why("loss_why", f"{cautions}&{summary.why}", 4)
    _results(page, summary, Panel(page, 3, 6), Panel(page, 3, 12, 6))
    _charts(page)


def _readings(page: Page) -> None:
    rows = lima_readings()
    table = Readings(page, _TOP, 0, "loss")
    table.key("Flow", "loss_flow", [row["Q_m3h"] for row in rows])
    table.input("Water (°C)", "loss_T", [row["T_C"] for row in rows], NUMBERS["T_C"])
    table.input("Total loss", "loss_total", [row["ht_emitters_m"] for row in rows])
    table.input("Blind pipe's loss", "loss_blind", [row["hf_blind_m"] for row in rows])
    table.computed("Flow Q (L/h)", "loss_Q", 'DRIP_CONVERT(loss_flow,loss_flow_unit,"L/h")', "0.0")
    table.computed(
        "T used (°C)",
        "loss_used_T",
        or_default("loss_T", or_default("loss_default_T", "20")),
        "0.0",
    )
    table.computed("Velocity V (m/s)", "loss_V", "VELOCITY(loss_Q,loss_D_mm)", "0.000")
    table.computed("Re", "loss_Re", "REYNOLDS(loss_V,loss_D_mm,loss_used_T)", "0")
    table.computed("Velocity head (m)", "loss_head", "VELOCITY_HEAD(loss_V)", "0.00000")
    table.computed("Total loss ht (m)", "loss_ht", 'DRIP_CONVERT(loss_total,loss_unit,"m")', "0.000")
    fitted = blank_if_blank("pipe_alpha*loss_Q^pipe_beta*loss_L_m/pipe_L_m", "pipe_alpha")
    friction = (
        f'IF(loss_friction="{BLIND}",DRIP_CONVERT(loss_blind,loss_unit,"m"),IF(loss_friction="{FITTED}",{fitted},'
        f'IF(loss_friction="{BLASIUS}",HF_DARCY(loss_Q,loss_D_mm,loss_L_m,loss_used_T,"blasius"),"")))'
    )
    table.computed("Friction hf (m)", "loss_hf", friction, "0.000")
    table.computed("Local loss (m)", "loss_local", blank_if_blank("loss_ht-loss_hf", "loss_ht", "loss_hf"), "0.000")
    table.computed(
        "Loss per emitter (m)", "loss_hl", blank_if_blank("loss_local/loss_n_emitters", "loss_local"), "0.00000"
    )
    measured = blank_if_blank("K_OBSERVED(loss_ht,loss_hf,loss_n_emitters,loss_V)", "loss_local")
    table.computed("Measured K", "loss_K", measured, "0.000")
    table.computed(
        "Local share", "loss_shares", blank_if_blank('IF(loss_ht=0,"",loss_local/loss_ht)', "loss_local"), "0.0%"
    )
    table.computed(
        "Friction factor f",
        "loss_f",
        blank_if_blank("F_OBSERVED(loss_hf,loss_Q,loss_D_mm,loss_L_m)", "loss_hf"),
        "0.0000",
    )
    length = blank_if_blank('IF(loss_f=0,"",L_EQUIVALENT(loss_K,loss_D_mm,loss_f))', "loss_K")
    table.computed("Equivalent length (m)", "loss_lengths", length, "0.000")


def _results(page: Page, summary: Summary, panel: Panel, errors: Panel) -> None:
    panel.section("Loss coefficient")
    panel.result("k1, slope on velocity head", "loss_k1", summary["k1"], "0.0000", main=True)
    summary.show(
        panel,
        "loss",
        ("k1_se", "Its standard error", "0.0000", ""),
        ("r2", "r²", "0.0000", ""),
        ("p_value", "p-value", "0.0E+00", ""),
        ("k2", "k2, mean K", "0.0000", ""),
        ("k3", "k3, mean K over Re 4000", "0.0000", ""),
        ("k4_a", "k4 = a + b·Re: a", "0.0000", ""),
        ("k4_b", "k4 = a + b·Re: b", "0.00E+00", ""),
        ("k4_p_value", "p-value of b", "0.000", ""),
        ("K_min", "Lowest K", "0.000", ""),
        ("K_max", "Highest K", "0.000", ""),
        ("local_share", "Local share of the loss", "0.0%", ""),
        ("n", "Readings used", "0", ""),
    )
    top_f = "INDEX(loss_f,MATCH(MAX(loss_Re),loss_Re,0))"
    equivalent = f'IFERROR(L_EQUIVALENT(loss_k1,loss_D_mm,{top_f}),"")'
    panel.result("Equivalent length at the top flow", "loss_L_equivalent_m", equivalent, "0.000", "m")
    errors.section("RMSE of each estimate against the measured K")
    cells = errors.take(5)
    table = f'IF({_READY},IFERROR(K_ERRORS({_ARGUMENTS}),""),"")'
    page.array(cells, table, "loss_errors", ("", "0.0000", "0.0000", "0.0000", "0.0000", "0"))
    page.mark_headings(cells._replace(rows=1))
    errors.note("Laminar is under Re 2000, turbulent over 4000. k4 holds in turbulent flow only.", 2)
    errors.note(
        'Design lists this dripline as "Measured on the bench", with k1 as its K, and k and x from Emitter flow.', 2
    )


def _charts(page: Page) -> None:
    def measured(label: str, x: str, y: str, colour: str) -> Series:
        return Series(label, *charts.points(page, f"{y}_points", x, y, "loss_row"), colour)

    def fitted(label: str, name: str, ends: tuple[str, str], y: str, colour: str) -> Series:
        x = page.template.working(f"{name}_x", [[f'IFERROR({end},"")'] for end in ends])
        return Series(label, x, page.template.working(f"{name}_y", f'IFERROR({y.format(x)},"")', 2), colour, True)

    charts.scatter(
        page,
        Cells(21, 0, 19, 6),
        "Losses against flow",
        axis("Flow (L/h)", min=0),
        axis("Loss (m)"),
        measured("Total", "loss_Q", "loss_ht", BLUE),
        measured("Friction", "loss_Q", "loss_hf", GREEN),
        measured("Local", "loss_Q", "loss_local", ORANGE),
    )
    charts.scatter(
        page,
        Cells(21, 6, 19, 6),
        "Loss per emitter against velocity head",
        axis("V²/2g (m)", min=0),
        axis("Loss per emitter (m)"),
        fitted("k1", "k1_line", ("0", "MAX(loss_head)"), "loss_k1*{}", GREY),
        measured("Measured", "loss_head", "loss_hl", ORANGE),
    )
    charts.scatter(
        page,
        Cells(21, 12, 19, 6),
        "K against Reynolds number",
        axis("Reynolds number", "#,##0", min=0),
        axis("K", "0.00"),
        fitted("k1", "k1_level", ("MIN(loss_Re)", "MAX(loss_Re)"), "loss_k1+0*{}", GREY),
        measured("Measured", "loss_Re", "loss_K", ORANGE),
    )
