"""A pipe with sealed emitters on the bench: Lima (2023), chapter 2, Perboni et al. (2015) and Melo et al. (2020)."""

from ..._functions.coefficients import DEFAULT_D_U_MM
from ..examples import LIMA_D_MM, lima_readings
from ..kit import charts
from ..kit.cells import Cells
from ..kit.charts import Series, axis
from ..kit.formulas import blank_if_blank, blank_on_error, or_default, why
from ..kit.page import Page
from ..kit.panel import Panel, panels
from ..kit.results import Summary, layout
from ..kit.styles import BLUE, GREEN, GREY, ORANGE
from ..kit.words import Verbatim, is_choice, when
from .pipe_test import FLOW_UNITS, flow_and_water

NAME = "Emitter loss"
BLIND, FITTED, BLASIUS = "blind pipe", "Pipe test's fit", "Blasius"

_ARGUMENTS = "loss_Q,loss_ht,loss_D_mm,loss_L_m,loss_n_emitters,loss_used_T,loss_hf"
_READY = "COUNT(loss_hf)>0"  # an empty column of friction would mean Blasius to FIT_K


def write(page: Page) -> None:
    purpose = "The emitters' loss coefficient K: total loss with sealed emitters, less friction. Readings go below."
    bench, results, errors = panels(page, purpose, 6, 5, 6, gap=84)
    summary = Summary(page, "loss_summary", f"FIT_K({_ARGUMENTS},loss_D_u_mm)", _READY)
    _bench(bench, summary)
    _results(results, summary)
    _errors(errors)
    _charts(*[panel.under_all(panel.width + (panel is not errors)) for panel in (bench, results, errors)])
    _readings(bench.under_all())


def _bench(panel: Panel, summary: Summary) -> None:
    template = panel.page.template
    number = template.number
    panel.section("Bench")
    panel.input("Inner diameter", "loss_D_mm", LIMA_D_MM, "D_mm")
    panel.input(f"Its standard uncertainty ({DEFAULT_D_U_MM:g})", "loss_D_u_mm", None, "D_u_mm")
    panel.input("Length between the taps", "loss_L_m", 10, "L_m")
    panel.input("Emitters between the taps", "loss_n_emitters", 18, "n_emitters")
    panel.input("Spacing (empty: length/emitters)", "loss_spacing_m", 0.5, "spacing_m")
    panel.choice("Friction from", "loss_friction", BLIND, (BLIND, FITTED, Verbatim(BLASIUS)))
    panel.choice("Unit of the flow readings", "loss_flow_unit", "m3/h", FLOW_UNITS)
    panel.choice(
        "Unit of the loss readings", "loss_unit", "m", list(map(Verbatim, ("m", "cm", "mm", "kPa", "bar", "psi")))
    )
    panel.input("Temperature, where a row has none", "loss_default_T", 20, "T_C", setting=True)
    panel.source("loss_source", "Lima (2023), Table 5: the lowest and highest reading of each of four runs.")
    template.plain("loss_used_D_mm", number("loss_D_mm"))
    template.plain("loss_used_D_u_mm", or_default(number("loss_D_u_mm"), f"{DEFAULT_D_U_MM:g}"))
    spacing = or_default(number("loss_spacing_m"), blank_on_error(f"{number('loss_L_m')}/{number('loss_n_emitters')}"))
    template.plain("loss_used_spacing_m", spacing)
    fitted = is_choice("loss_friction", FITTED)
    cautions = (
        when(
            f"AND(COUNTA(loss_flow)>0,NOT({_READY}))",
            "No friction yet: fill in the blind pipe or the Pipe test, or choose Blasius.",
        ),
        when(f"AND({fitted},{number('pipe_D_mm')}<>loss_used_D_mm)", "The Pipe test is of another diameter."),
        when(f"AND({fitted},pipe_is_example,NOT(loss_is_example))", "The Pipe test still holds the example."),
        why("SUMPRODUCT(ISERROR(loss_Q)*1)>0", 'DRIP_CONVERT(loss_flow,loss_flow_unit,"L/h")', summary.why),
    )
    panel.why("loss_why", "&".join(cautions), 4)


def _readings(panel: Panel) -> None:
    rows, template = lima_readings(), panel.page.template
    number, totals = template.number, [row["ht_emitters_m"] for row in rows]
    template.watch_example("loss_is_example", "loss_total", totals)
    table = panel.table("loss")
    table.key("Flow", "loss_flow", [row["Q_m3h"] for row in rows])
    table.input("Water (°C)", "loss_T", [row["T_C"] for row in rows], "T_C")
    table.input("Total loss", "loss_total", totals)
    table.input("Blind pipe's loss", "loss_blind", [row["hf_blind_m"] for row in rows])
    table.input("Sample", "loss_sample")
    flow_and_water(table, "loss")
    table.computed("Velocity head (m)", "loss_head", "VELOCITY_HEAD(loss_V)", "0.00000")
    table.computed("Total loss ht (m)", "loss_ht", 'DRIP_CONVERT(loss_total,loss_unit,"m")', "0.000")
    fitted = blank_if_blank(f"pipe_alpha*loss_Q^pipe_beta*{number('loss_L_m')}/{number('pipe_L_m')}", "pipe_alpha")
    friction = (
        f'IF({is_choice("loss_friction", BLIND)},DRIP_CONVERT(loss_blind,loss_unit,"m"),'
        f"IF({is_choice('loss_friction', FITTED)},{fitted},"
        f'IF(loss_friction="{BLASIUS}",HF_DARCY(loss_Q,loss_D_mm,loss_L_m,loss_used_T,"blasius"),"")))'
    )
    table.computed("Friction hf (m)", "loss_hf", friction, "0.000")
    for heading, name, formula, needs, digits in (
        ("Local loss (m)", "local", "loss_ht-loss_hf", ("loss_ht", "loss_hf"), "0.000"),
        ("Loss per emitter (m)", "hl", f"loss_local/{number('loss_n_emitters')}", ("loss_local",), "0.00000"),
        ("Measured K", "K", "K_OBSERVED(loss_ht,loss_hf,loss_n_emitters,loss_V)", ("loss_local",), "0.000"),
        ("Local share", "shares", 'IF(loss_ht=0,"",loss_local/loss_ht)', ("loss_local",), "0.0%"),
        ("Friction factor f", "f", "F_OBSERVED(loss_hf,loss_Q,loss_D_mm,loss_L_m)", ("loss_hf",), "0.0000"),
        (
            "Equivalent length (m)",
            "lengths",
            'IF(loss_f=0,"",L_EQUIVALENT(loss_K,loss_D_mm,loss_f))',
            ("loss_K",),
            "0.000",
        ),
    ):
        table.computed(heading, f"loss_{name}", blank_if_blank(formula, *needs), digits)


def _results(panel: Panel, summary: Summary) -> None:
    panel.section("Loss coefficient")
    panel.result("k1, slope on velocity head", "loss_k1", summary["k1"], "0.0000", main=True)
    panel.result("Its standard uncertainty", "loss_k1_u", summary["k1_u"], "0.0000", main=True)
    summary.show(
        panel,
        "loss",
        ("k1_se", "From the fit alone", "0.0000", ""),
        ("k1_per_mm", "Change per mm of diameter", "0.0000", ""),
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
    equivalent = blank_on_error(f"L_EQUIVALENT(loss_k1,loss_D_mm,{top_f})")
    panel.result("Equivalent length at the top flow", "loss_L_equivalent_m", equivalent, "0.000", "m")


def _errors(panel: Panel) -> None:
    page = panel.page
    panel.section("RMSE of each estimate against the measured K")
    cells = panel.take(len(layout("K_ERRORS")))
    table = f'IF({_READY},{blank_on_error(f"K_ERRORS({_ARGUMENTS})")},"")'
    page.array(cells, table, "loss_errors", ("", "0.0000", "0.0000", "0.0000", "0.0000", "0"))
    page.mark_headings(cells._replace(rows=1))
    panel.note("Laminar is under Re 2000, turbulent over 4000. k4 holds in turbulent flow only.", 2)
    panel.note(
        'Design lists this dripline as "Measured on the bench", with k1 as its K, and k and x from Emitter flow.', 2
    )
    _samples(panel)


def _samples(panel: Panel) -> None:
    page, shown = panel.page, 6
    panel.section("By sample, where the readings name one")
    ready = f"AND({_READY},COUNTA(loss_sample)>0)"
    call = f"K_SAMPLES(loss_sample,{_ARGUMENTS},loss_D_u_mm)"
    columns = layout("K_SAMPLES")[0]
    cells = panel.take(shown + 1)._replace(columns=len(columns))
    numbers = ["0.0000" if str(label).startswith(("k1", "p_")) else "General" for label in columns]
    page.array(cells, f'IF({ready},{blank_on_error(f"DRIP_PAD({call},{shown + 1})")},"")', "loss_samples", numbers)
    page.mark_headings(cells._replace(rows=1))
    differ = page.template.plain(
        "loss_samples_differ", f"IFERROR(INDEX(loss_samples,2,{columns.index('differ') + 1})=1,FALSE)"
    )
    warning = when(differ, "The samples differ in K, and k1 pools them all.")
    panel.why("loss_samples_why", why(f'AND({ready},INDEX(loss_samples,1,1)="")', call, warning))


def _measured(page: Page, label: str, x: str, y: str, colour: str) -> Series:
    return Series(label, *charts.points(page, f"{y}_points", x, y, "loss_row"), colour)


def _fitted(page: Page, name: str, ends: tuple[str, str], y: str) -> Series:
    x = page.template.plain(f"{name}_x", *map(blank_on_error, ends))
    return Series("k1", x, page.template.working(f"{name}_y", blank_on_error(y.format(x)), 2), GREY, True)


def slope_chart(page: Page, cells: Cells) -> None:
    charts.scatter(
        page,
        cells,
        "Loss per emitter against velocity head",
        axis("V²/2g (m)", min=0),
        axis("Loss per emitter (m)"),
        Series("k1", "k1_line_x", "k1_line_y", GREY, True),
        Series("Measured", "loss_hl_points_x", "loss_hl_points_y", ORANGE),
    )


def _charts(left: Panel, middle: Panel, right: Panel) -> None:
    page = left.page
    charts.scatter(
        page,
        left.take(17),
        "Losses against flow",
        axis("Flow (L/h)", min=0),
        axis("Loss (m)"),
        _measured(page, "Total", "loss_Q", "loss_ht", BLUE),
        _measured(page, "Friction", "loss_Q", "loss_hf", GREEN),
        _measured(page, "Local", "loss_Q", "loss_local", ORANGE),
    )
    _fitted(page, "k1_line", ("0", "MAX(loss_head)"), "loss_k1*{}")
    _measured(page, "Measured", "loss_head", "loss_hl", ORANGE)
    slope_chart(page, middle.take(17))
    charts.scatter(
        page,
        right.take(17),
        "K against Reynolds number",
        axis("Reynolds number", "#,##0", min=0),
        axis("K", "0.00"),
        _fitted(page, "k1_level", ("MIN(loss_Re)", "MAX(loss_Re)"), "loss_k1+0*{}"),
        _measured(page, "Measured", "loss_Re", "loss_K", ORANGE),
    )
