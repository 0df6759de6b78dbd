"""Design's dripline: each figure from the list, the catalogue page or the user, and what is only assumed."""

from typing import NamedTuple

from .._data.catalogue import KINDS
from .._functions.groups import Options
from .._hydraulics.emitter import COMPENSATING_X
from .kit.formulas import or_default, read, why
from .kit.page import Listed
from .kit.panel import Panel
from .kit.results import Summary
from .kit.words import Verbatim, figure, say, when
from .sheets import driplines

EXAMPLE = "Perboni 1: Mondragon Irridrip plus"


class _Figure(NamedTuple):
    quantity: str  # in the glossary; it names the cells listed_... and used_...
    input: str  # no defined name may equal a function's, so that for k_flow is k_emitter
    field: str  # in the list
    label: str
    unit: str
    number: str = "0.0###"


_FIGURES = (
    _Figure("D_mm", "D_mm", "D_mm", "Inner diameter", "mm"),
    _Figure("spacing_m", "spacing_m", "spacing_m", "Emitter spacing", "m"),
    _Figure("k_flow", "k_emitter", "k_flow", "k in q = k·P^x", "L/h, kPa"),
    _Figure("x", "x", "x", "x in q = k·P^x", ""),
    _Figure("K_local", "K_local", "K_local", "Loss coefficient K", ""),
    _Figure("cv", "cv", "cv", "Manufacturing CV", "", "0.0%"),
    _Figure("P_reg_kPa", "P_reg_kPa", "P_min_kPa", "If compensating, regulates from", "kPa", "0.0"),
    _Figure("P_low_kPa", "P_low_kPa", "P_min_kPa", "Lowest working pressure", "kPa", "0.0"),
    _Figure("P_max_kPa", "P_max_kPa", "P_max_kPa", "Highest pressure allowed", "kPa", "0.0"),
)
_BORE = "D_INNER(D_outer_mm,wall_mm)"
_ANY_PRESSURE = 'IF(used_x=0,1,"")'  # a flow that is the same at every pressure needs none
_NOMINAL = f"K_FLOW_NOMINAL(q_nominal_Lh,{or_default('P_nominal_kPa', _ANY_PRESSURE)},used_x,used_spacing_m)"


def write(panel: Panel) -> None:
    """Names dripline_why, for what keeps it from being used; dripline_warnings; and dripline_assumptions."""
    page, template = panel.page, panel.page.template
    panel.section("Dripline")
    first = Verbatim(EXAMPLE) if template.examples else driplines.MEASURED
    panel.choice("Model", "dripline_name", first, Listed("dripline_models"), span=5)
    template.plain("dripline_row", driplines.row_of("dripline_name"))
    (source,) = panel.line("Source", 5)
    panel.headings("Listed", "Your value", "Used", spare=1)
    typed = {each.quantity: template.number(each.input) for each in _FIGURES}
    typed["D_mm"] = template.step(or_default(typed["D_mm"], f'IF(D_outer_mm&wall_mm="","",{_BORE})'))
    typed["k_flow"] = template.step(or_default(typed["k_flow"], f'IF(q_nominal_Lh="","",{_NOMINAL})'))
    fallbacks = _fallbacks(panel, typed)
    for each in _FIGURES:
        listed, own, used, unit = panel.line(each.label, 1, 1, 1, 1)
        cell = template.step(driplines.listed("dripline_row", each.field))
        page.formula(listed, read(cell, each.quantity), f"listed_{each.quantity}", each.number)
        panel.number_input(own, each.input, None, each.quantity, "0.0%" * each.number.endswith("%"))
        formula = or_default(typed[each.quantity], fallbacks.get(each.quantity, f"listed_{each.quantity}"))
        page.formula(used, formula, f"used_{each.quantity}", each.number)
        page.put(unit, Verbatim(each.unit), "unit")
    _catalogue_page(panel)
    _provenance(panel, typed)
    page.formula(source, "dripline_origin", "dripline_source", style="unit")


def _fallbacks(panel: Panel, typed: dict[str, str]) -> dict[str, str]:
    """Another bore or emitter is another dripline, to which the listed K, CV and pressures do not belong."""
    template = panel.page.template

    def differs(quantity: str) -> str:
        return f'IFERROR(AND(listed_{quantity}<>"",{typed[quantity]}<>"",{typed[quantity]}<>listed_{quantity}),TRUE)'

    template.plain("dripline_is_other", f"OR({differs('D_mm')},{differs('k_flow')},{differs('x')})")
    template.plain("dripline_is_measured", f"AND({driplines.is_measured('dripline_row')},NOT({differs('D_mm')}))")
    own = {name: f'IF(dripline_is_other,"",listed_{name})' for name in ("cv", "P_reg_kPa", "P_max_kPa")}
    # A compensating model's listed pressure is where it regulates from, and may be typed over there.
    own["P_low_kPa"] = f'IF(OR(dripline_is_other,IFERROR(used_x<={COMPENSATING_X},TRUE)),"",listed_P_low_kPa)'
    # Another bore and another nominal flow leave nothing of the listed emitter.
    own["x"] = f'IF(AND({differs("D_mm")},q_nominal_Lh<>""),"",listed_x)'
    known_K = template.step(
        'IF(AND(dripline_is_other,NOT(dripline_is_measured)),"",listed_K_local)'
    )  # K's bench is its own
    no_length = f"N({template.number('L_eq_m')})=0"
    template.plain("K_is_unknown", f'IFERROR(AND({typed["K_local"]}="",{known_K}="",{no_length}),FALSE)')
    kind = or_default("emitter_kind", f'IF(dripline_is_other,"",{driplines.listed("dripline_row", "kind")})')
    template.plain("used_kind", kind)
    kinds = Summary(panel.page, "kind_summary", "K_RANGE(used_kind)", 'AND(K_is_unknown,used_kind<>"")')
    template.plain("kind_K_low", kinds["K_low"])
    template.plain("kind_why", kinds.why)
    return own | {"K_local": f"IF(K_is_unknown,{kinds['K_high']},{or_default(known_K, '0')})"}


def _catalogue_page(panel: Panel) -> None:
    panel.section("Or as its maker prints it")
    flow, unit = panel.line("Nominal flow (or per length: 5 L/h/m)", 2, 1)
    panel.page.input(flow, "q_nominal_Lh", None)
    panel.page.formula(unit, 'IF(ISTEXT(q_nominal_Lh),"","L/h")', style="unit")
    panel.input("At a pressure of", "P_nominal_kPa", None, "P_in_kPa")
    panel.input("Outer diameter", "D_outer_mm", None, "D_mm")
    panel.input("Wall (or: 8 mil)", "wall_mm", None, "wall_mm")
    panel.choice("Kind of emitter, if K is unknown", "emitter_kind", None, KINDS)


def _provenance(panel: Panel, typed: dict[str, str]) -> None:
    template = panel.page.template
    own = f"OR(dripline_is_other,dripline_row<={driplines.TYPED_ROW})"
    changed = "OR({})".format(",".join(f'IFERROR({each}<>"",TRUE)' for each in typed.values()))
    source = template.step(driplines.listed("dripline_row", "source"))
    template.plain(
        "dripline_title", f"IF({own},{say('Your own dripline')},{driplines.listed('dripline_row', 'model')})"
    )
    template.plain(
        "dripline_origin",
        f'IF(AND(dripline_row=0,dripline_name<>""),{say("Not in the list on Driplines")},'
        f"IF({own},{say('Your own figures, and no listed model')},"
        f"IF({changed},{say('{0}, with your changes', source)},{source})))",
    )
    unreadable = ",".join(f"ISERROR({template.number(each.input)})" for each in _FIGURES)
    reasons = (
        why('AND(D_mm="",ISERROR(used_D_mm),D_outer_mm&wall_mm<>"")', _BORE),
        why('AND(k_emitter="",ISERROR(used_k_flow),q_nominal_Lh<>"")', _NOMINAL),
        when(f"OR({unreadable})", "A figure of the dripline cannot be read: see the top of Design."),
        when(
            'AND(K_is_unknown,used_kind="")', "K is not known for this dripline: choose its kind of emitter, or type K."
        ),
        "kind_why",
    )
    template.plain("dripline_why", "&".join(reasons))
    borrowed = [
        when(
            f'AND(dripline_is_other,NOT(dripline_is_measured),{typed[each.quantity]}="",used_{each.quantity}<>"")',
            text,
        )
        for each, text in zip(
            _FIGURES,
            (
                "The diameter is still the listed model's.",
                "The spacing is still the listed model's.",
                "k is still the listed model's.",
                "x is still the listed model's.",
            ),
        )
    ]
    bench, flows = "dripline_is_measured", "AND(dripline_is_measured,NOT(dripline_is_other))"
    warnings = (
        *borrowed,
        when(f"AND({bench},loss_samples_differ)", "The samples differ in K, and k1 pools them all."),
        when(
            f'AND(P_reg_kPa<>"",used_x>{COMPENSATING_X},used_P_low_kPa="")',
            "This emitter does not compensate: give its lowest working pressure, or none is checked.",
        ),
        when('AND(D_mm<>"",D_outer_mm<>"")', "The inner diameter is used, and not the outer."),
        when('AND(k_emitter<>"",q_nominal_Lh<>"")', "k is used, and not the nominal flow."),
        when(f"AND(N({template.number('L_eq_m')})>0,used_K_local>0)", "The equivalent length is added to K."),
        f"IF({bench},"
        f'{when("loss_is_example", "The diameter and K are still those of the example on Emitter loss.")},"")',
        f"IF({flows},{when('flow_is_example', 'k, x and CV are still those of the example on Emitter flow.')}&"
        + when(
            f"AND(ISNUMBER(flow_top_kPa),{template.number('P_in_kPa')}>flow_top_kPa)",
            "The inlet pressure is above all that was tested.",
        )
        + ',"")',
    )
    template.plain("dripline_warnings", "&".join(warnings))
    assumptions = (
        assumed("K_is_unknown", "used_K_local", "used_x", "used_P_reg_kPa"),
        when('used_P_max_kPa=""', "Its highest pressure is not known, and is not checked."),
        when('used_cv=""', "Its CV is not known, so there is no EU."),
    )
    template.plain("dripline_assumptions", "&".join(assumptions))


def assumed(K_is_unknown: str, K: str, x: str, P_reg: str) -> str:
    """A formula for what stands in for a dripline's missing K and regulating pressure."""
    high = when(f"AND({K_is_unknown},ISNUMBER({K}))", "K is assumed: {0}, the highest listed for its kind.", figure(K))
    regulates = f'AND({x}<={COMPENSATING_X},{P_reg}="",P_min_kPa="")'
    return f"{high}&" + when(regulates, "It is assumed to regulate from {0} kPa.", f"{Options().P_reg_kPa:g}")
