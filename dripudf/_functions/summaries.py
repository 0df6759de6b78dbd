"""From solved laterals to the figures that the functions give."""

from collections.abc import Iterable, Sequence

import numpy as np

from .._cells.values import clip
from .._hydraulics import Array, G, uniformity
from .._hydraulics.friction import area
from .._hydraulics.lateral import Solved
from .decorators import Labelled
from .groups import Options
from .line import factory_uniformity
from .pipe import LH
from .verdicts import dry_emitters


def picked(points: float | None, count: int) -> Array | slice:
    """Which of `count` emitters the option `points` asks for."""
    return slice(None) if points is None else np.linspace(0, count - 1, int(points)).round().astype(int)


def pressure(head: Array) -> Array:
    """In kPa. Where a long line has run out of pressure, the solver's last digits are not shown as suction."""
    return head * G if head.min() > 0 else np.where((head < 0) & (head > -1e-8), 0.0, head * G)


def profile(solved: Solved, lateral: int, points: float | None) -> Labelled:
    """The columns of PROFILE, for one of the solved laterals."""
    pipe, flows = solved
    carried = flows.carried[lateral]
    Re, f, hf, hl = pipe.breakdown(carried, flows.loss[lateral])
    columns = {
        "emitter": np.arange(1, len(carried) + 1),
        "distance_m": pipe.distance,
        "elevation_m": pipe.elevation,
        "P_kPa": pressure(flows.head[lateral]),
        "q_Lh": flows.emitted[lateral] / LH,
        "Q_pipe_Lh": carried / LH,
        "V_ms": carried / area(pipe.diameter),
        "Re": Re,
        "f": f,
        "hf_m": hf.cumsum(),
        "hl_m": hl.cumsum(),
    }
    rows = picked(points, len(carried))
    return {label: column[rows] for label, column in columns.items()}


def describe(laterals: Sequence[Solved], options: Options, notes: Iterable[str]) -> Labelled:
    """The figures of one or more laterals taken together. Losses are those of the lateral that loses most."""
    P = pressure(np.concatenate([each.flows.head.ravel() for each in laterals]))
    q = np.concatenate([each.flows.emitted.ravel() for each in laterals]) / LH
    lowest, mean, highest = float(q.min()), float(q.mean()), float(q.max())
    hf, hl = _worst_losses(laterals)
    return {
        "n_emitters": q.size,
        "Q_in_Lh": q.sum(),
        "V_in_ms": max(each.inlet_velocity() for each in laterals),
        "P_min_kPa": P.min(),
        "P_mean_kPa": P.mean(),
        "P_max_kPa": P.max(),
        "P_end_kPa": P[-1],
        "q_min_Lh": lowest,
        "q_mean_Lh": mean,
        "q_max_Lh": highest,
        "q_var": uniformity.flow_variation(q),
        "CUC": uniformity.christiansen(q),
        "DU_lq": uniformity.low_quarter(q),
        "EU": factory_uniformity(options) * (lowest / mean) if mean else 0.0,
        "hf_m": hf,
        "hl_m": hl,
        "local_share": hl / (hf + hl) if hf + hl else 0.0,
        "dry_emitters": 0 if lowest > uniformity.DRY_SHARE * highest else dry_emitters(laterals),
        "notes": clip(" ".join(notes)),
    }


def _worst_losses(laterals: Sequence[Solved]) -> tuple[float, float]:
    totals = [each.flows.loss.sum(axis=1) for each in laterals]
    which = max(range(len(totals)), key=lambda i: totals[i].max())
    (pipe, flows), worst = laterals[which], totals[which].argmax()
    _, _, hf, hl = pipe.breakdown(flows.carried[worst], flows.loss[worst])
    return float(hf.sum()), float(hl.sum())
