"""Between the arguments and results of the lateral functions and the hydraulics."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .._cells.values import clip
from .._errors import DripError
from .._hydraulics import Array, G, uniformity, water
from .._hydraulics.emitter import Emitter
from .._hydraulics.friction import Friction
from .._hydraulics.ground import Ground
from .._hydraulics.lateral import Line, Sections, Solved
from .._hydraulics.limits import Limits
from .._hydraulics.notes import warn
from .declare import Labelled
from .glossary import OPTION_DEFAULTS
from .pipe import LH, MM, check_roughness

Given = Mapping[str, Any]  # a function's checked arguments, by name
DEFAULT_Q_VAR = 0.1


def option(given: Given, name: str) -> Any:
    return (given["options"] or {}).get(name, OPTION_DEFAULTS[name])


def read_line(given: Given) -> Line:
    method, x, terrain, sections = given["method"], given["x"], given["terrain"], given["sections"]
    if method != "blasius" and {"blasius_a", "blasius_b"} & set(given["options"] or ()):
        raise DripError(f'options gives blasius_a or blasius_b, but method is {method}. Set method to "blasius"')
    if roughness := option(given, "eps_mm"):
        check_roughness(method, roughness, given["D_mm"] if sections is None else min(given["D_mm"], *sections[:, 1]))
    if terrain is not None and (len(terrain) < 2 or not terrain[0, 0] <= 0 <= terrain[-1, 0]):
        raise DripError(
            f"terrain runs from {terrain[0, 0]:g} to {terrain[-1, 0]:g} m. "
            "Give two points or more, and include the inlet, at distance 0"
        )
    first = option(given, "first_m")
    return Line(
        diameter=given["D_mm"] * MM,
        spacing=given["spacing_m"],
        emitter=Emitter(given["k_flow"] * LH * G**x, x, option(given, "P_reg_kPa") / G),
        K=given["K_local"],
        inlet_head=given.get("P_in_kPa", 0.0) / G,
        ground=Ground(given["slope"]) if terrain is None else Ground(survey=(terrain[:, 0], terrain[:, 1])),
        viscosity=water.kinematic_viscosity(given["T_C"]),
        friction=Friction(method, (option(given, "blasius_a"), option(given, "blasius_b"))),
        roughness=roughness * MM,
        K_per_Re=option(given, "K_per_Re"),
        K_inlet=option(given, "K_inlet"),
        first=given["spacing_m"] if first is None else max(first, 1e-6),  # a stretch needs some resistance
        sections=None if sections is None else Sections(sections[:, 0], sections[:, 1] * MM, sections[:, 2]),
    )


def read_limits(given: Given, line: Line) -> Limits:
    q_var, loss, velocity, pressure = values = [given[name] for name in ("q_var", "loss_max_m", "V_max", "P_min_kPa")]
    if any(value is not None for value in values):
        return Limits(q_var, loss, velocity, None if pressure is None else pressure / G)
    if line.emitter.compensating:
        return Limits(None, None, None, line.emitter.regulation_head)
    return Limits(DEFAULT_Q_VAR, None, None, None)


def picked(given: Given, count: int) -> Array | slice:
    """Which of `count` emitters the option `points` asks for."""
    points = option(given, "points")
    return slice(None) if points is None else np.linspace(0, count - 1, int(points)).round().astype(int)


def pressure(head: Array) -> Array:
    """In kPa. Where a long line has run out of pressure, the solver's last digits are not shown as suction."""
    return head * G if head.min() > 0 else np.where((head < 0) & (head > -1e-8), 0.0, head * G)


def describe(given: Given, line: Line, laterals: Sequence[Solved], remarks: Sequence[str] = ()) -> Labelled:
    """The figures of one or more laterals taken together. Losses are those of the lateral that loses most."""
    P = pressure(np.concatenate([each.flows.head.ravel() for each in laterals]))
    q = np.concatenate([each.flows.emitted.ravel() for each in laterals]) / LH
    lowest, mean = float(q.min()), float(q.mean())
    cv, per_plant = option(given, "cv"), option(given, "emitters_per_plant")
    hf, hl = _worst_losses(laterals)
    return {
        "n_emitters": q.size,
        "Q_in_Lh": q.sum(),
        "V_in_ms": max(each.velocity()[:, 0].max() for each in laterals),
        "P_min_kPa": P.min(),
        "P_mean_kPa": P.mean(),
        "P_max_kPa": P.max(),
        "P_end_kPa": P[-1],
        "q_min_Lh": lowest,
        "q_mean_Lh": mean,
        "q_max_Lh": q.max(),
        "q_var": uniformity.flow_variation(q),
        "CUC": uniformity.christiansen(q),
        "DU_lq": uniformity.low_quarter(q),
        "EU": max(uniformity.emission_uniformity(cv, lowest / mean, per_plant), 0.0) if mean else 0.0,
        "hf_m": hf,
        "hl_m": hl,
        "local_share": hl / (hf + hl) if hf + hl else 0.0,
        "dry_emitters": int(np.count_nonzero(q == 0)),
        "notes": clip(" ".join([*warn(line.emitter, laterals), *remarks])),
    }


def _worst_losses(laterals: Sequence[Solved]) -> tuple[float, float]:
    losses = []
    for pipe, flows in laterals:
        worst = flows.loss.sum(axis=1).argmax()
        _, _, hf, hl = pipe.breakdown(flows.carried[worst], flows.loss[worst])
        losses.append((float(hf.sum()), float(hl.sum())))
    return max(losses, key=sum)
