"""Laterals"""

from dataclasses import replace

import numpy as np

from .._cells.ranges import aligned
from .._errors import DripError
from .._hydraulics import G, design, limits
from .._hydraulics.friction import DEFAULT_METHOD, area
from .declare import Cell, Labelled, solve, summary, table
from .glossary import LATERAL_D, NUMBERS, readings
from .line import describe, picked, pressure, read_limits, read_line
from .pipe import LH

__all__ = ["PROFILE", "LATERAL", "LMAX", "P_INLET", "DIAMETER_MIN", "PAIRED", "FLUSH"]

_MAX_DIAMETERS = 1000


@table(D_mm=LATERAL_D)
def PROFILE(
    D_mm: Cell, spacing_m: Cell, k_flow: Cell, x: Cell, K_local: Cell, P_in_kPa: Cell,
    L_m: Cell,
    slope: Cell = 0.0, T_C: Cell = 20.0, method: Cell = DEFAULT_METHOD,
    options: Cell = None, terrain: Cell = None, sections: Cell = None,
) -> Labelled:  # fmt: skip
    """Table of a lateral, a row per emitter: pressure, flow and losses.

    Q_pipe_Lh, V_ms, Re and f are those of the pipe just upstream; hf_m and hl_m are summed from the inlet.

    >>> PROFILE(13.6, 0.98, 2.048, 0.064, 1.1941, 200, 179).shape
    (182, 11)
    """
    given = locals()
    line = read_line(given)
    n = line.count(L_m)
    pipe, flows = line.solve(line.pipe(n))
    carried = flows.carried[0]
    Re, f, hf, hl = pipe.breakdown(carried, flows.loss[0])
    columns = {
        "emitter": np.arange(1, n + 1),
        "distance_m": pipe.distance,
        "elevation_m": pipe.elevation,
        "P_kPa": pressure(flows.head[0]),
        "q_Lh": flows.emitted[0] / LH,
        "Q_pipe_Lh": carried / LH,
        "V_ms": carried / area(pipe.diameter),
        "Re": Re,
        "f": f,
        "hf_m": hf.cumsum(),
        "hl_m": hl.cumsum(),
    }
    rows = picked(given, n)
    return {label: column[rows] for label, column in columns.items()}


@summary(D_mm=LATERAL_D)
def LATERAL(
    D_mm: Cell, spacing_m: Cell, k_flow: Cell, x: Cell, K_local: Cell, P_in_kPa: Cell,
    L_m: Cell,
    slope: Cell = 0.0, T_C: Cell = 20.0, method: Cell = DEFAULT_METHOD,
    options: Cell = None, terrain: Cell = None, sections: Cell = None,
) -> Labelled:  # fmt: skip
    """Summary of a lateral: pressures, flows, uniformity, losses and warnings.

    The result L_m is the distance to the last emitter. EU uses the options cv and emitters_per_plant.

    >>> round(LATERAL(13.6, 0.98, 2.048, 0.064, 1.1941, 200, 179)["local_share"], 2)
    0.34
    """
    given = locals()
    line = read_line(given)
    solved = line.solve(line.pipe(line.count(L_m)))
    return {"n_emitters": None, "L_m": round(solved.pipe.distance[-1], 9)} | describe(given, line, [solved])


@solve(D_mm=LATERAL_D)
def LMAX(
    D_mm: Cell, spacing_m: Cell, k_flow: Cell, x: Cell, K_local: Cell, P_in_kPa: Cell,
    q_var: Cell = None, loss_max_m: Cell = None, V_max: Cell = None, P_min_kPa: Cell = None,
    slope: Cell = 0.0, T_C: Cell = 20.0, method: Cell = DEFAULT_METHOD,
    options: Cell = None, terrain: Cell = None, sections: Cell = None,
) -> float:  # fmt: skip
    """Maximum length of a lateral, in m: the length before the first that breaks a limit.

    It is a whole number of spacings, and every shorter line keeps the limits too. All limits given must hold, and no
    emitter may be dry. With none given the limit is q_var 10 %, or for a compensating emitter P_min_kPa = P_reg_kPa.
    The search stops at the end of `terrain`. Perboni et al. (2015) print 179 m for the example.

    >>> round(LMAX(13.6, 0.98, 2.048, 0.064, 1.1941, 200, None, 10.2))
    178
    """
    given = locals()
    line = read_line(given)
    return round(limits.longest(line, read_limits(given, line)) * spacing_m, 9)


@solve(D_mm=LATERAL_D, P_min_kPa=replace(NUMBERS["P_min_kPa"], help="lowest pressure wanted", open="low"))
def P_INLET(
    D_mm: Cell, spacing_m: Cell, k_flow: Cell, x: Cell, K_local: Cell, L_m: Cell,
    q_mean_Lh: Cell = None, P_min_kPa: Cell = None,
    slope: Cell = 0.0, T_C: Cell = 20.0, method: Cell = DEFAULT_METHOD,
    options: Cell = None, terrain: Cell = None, sections: Cell = None,
) -> float:  # fmt: skip
    """Inlet pressure, in kPa, that gives a mean flow or a lowest pressure.

    Give exactly one of q_mean_Lh and P_min_kPa.

    >>> round(P_INLET(15.2, 0.3, 0.21, 0.515, 0.2, 60, 2.3))
    115
    """
    line = read_line(locals())
    pipe = line.pipe(line.count(L_m))
    if (q_mean_Lh is None) == (P_min_kPa is None):
        raise DripError(
            f"q_mean_Lh and P_min_kPa are both {'empty' if q_mean_Lh is None else 'given'}. Give exactly one"
        )
    if q_mean_Lh is None:
        head = design.head_for_lowest(line, pipe, P_min_kPa / G)
    elif x > 0:
        head = design.head_for_mean_flow(line, pipe, q_mean_Lh * LH)
    else:
        raise DripError(f"x is {x:g}, so flow does not rise with pressure and q_mean_Lh sets none. Give P_min_kPa")
    if head == 0:
        name = "P_min_kPa" if q_mean_Lh is None else "q_mean_Lh"
        raise DripError(f"the fall of the ground alone gives more than {name}, with no inlet pressure. Ask for more")
    return head * G


@solve(
    D_mm=replace(readings(LATERAL_D), help="the inner diameters to choose from, in mm"),
    K_local=readings(NUMBERS["K_local"], or_single=True),
)
def DIAMETER_MIN(
    D_mm: Cell, spacing_m: Cell, k_flow: Cell, x: Cell, K_local: Cell, P_in_kPa: Cell,
    L_m: Cell,
    q_var: Cell = None, loss_max_m: Cell = None, V_max: Cell = None, P_min_kPa: Cell = None,
    slope: Cell = 0.0, T_C: Cell = 20.0, method: Cell = DEFAULT_METHOD,
    options: Cell = None, terrain: Cell = None, sections: Cell = None,
) -> float:  # fmt: skip
    """The smallest of the listed diameters, in mm, that keeps the limits at that length.

    K_local is one value, or a list beside D_mm. The limits and their defaults are those of LMAX.

    >>> DIAMETER_MIN([13.6, 16, 20.4], 0.3, 0.21, 0.515, 0.2, 100, 80)
    20.4
    """
    given = dict(locals())
    diameters, coefficients = aligned(D_mm=D_mm, K_local=K_local)
    if not 1 <= len(diameters) <= _MAX_DIAMETERS:
        raise DripError(f"D_mm lists {len(diameters):,} diameters. Give 1 to {_MAX_DIAMETERS:,}")
    for diameter, K in sorted(zip(diameters.tolist(), np.broadcast_to(coefficients, len(diameters)).tolist())):
        line = read_line(given | {"D_mm": diameter, "K_local": K})
        breach = read_limits(given, line).judge(line, line.solve(line.pipe(line.count(L_m)))).breach
        if not breach:
            return diameter
    raise DripError(f"no diameter in D_mm is enough: at {diameter:g} mm {breach}. List a larger one, or shorten L_m")


@summary(D_mm=LATERAL_D, L_m=replace(NUMBERS["L_m"], help="length of the whole row"))
def PAIRED(
    D_mm: Cell, spacing_m: Cell, k_flow: Cell, x: Cell, K_local: Cell, P_in_kPa: Cell,
    L_m: Cell,
    slope: Cell = 0.0, T_C: Cell = 20.0, method: Cell = DEFAULT_METHOD,
    options: Cell = None, terrain: Cell = None, sections: Cell = None,
) -> Labelled:  # fmt: skip
    """Summary of a row fed in between, where both sides have the same lowest pressure.

    `slope` and `terrain` run from one end of the row; `sections` run from the feed, both ways. L_up_m is the side
    of the higher end, and `notes` gives the feed's distance from the row's start.

    >>> PAIRED(15.2, 0.3, 0.21, 0.515, 0.2, 100, 120)["L_up_m"]
    60.0
    """
    given = locals()
    line = read_line(given)
    n = line.count(L_m)
    pair = design.best_pair(line, n)
    feed = round(pair.split * spacing_m, 9)
    lengths = [feed, round((n - pair.split) * spacing_m, 9)]
    up, down = lengths[::-1] if line.ground.elevation(np.array(n * spacing_m)) > 0 else lengths
    remark = f"Feed it {feed:g} m from the row's start."
    if up == 0:
        remark = f"The manifold belongs at the top of the row, {feed:g} m from its start."
    figures = describe(given, line, pair.sides, [remark])
    labels = ("Q_in_Lh", "P_min_kPa", "P_max_kPa", "q_var", "CUC", "DU_lq", "EU", "notes")
    return {"L_up_m": up, "L_down_m": down} | {label: figures[label] for label in labels}


@summary(D_mm=LATERAL_D)
def FLUSH(
    D_mm: Cell, spacing_m: Cell, k_flow: Cell, x: Cell, K_local: Cell, P_in_kPa: Cell,
    L_m: Cell, V_flush: Cell = 0.3, P_end_kPa: Cell = 0.0,
    slope: Cell = 0.0, T_C: Cell = 20.0, method: Cell = DEFAULT_METHOD,
    options: Cell = None, terrain: Cell = None, sections: Cell = None,
) -> Labelled:  # fmt: skip
    """Summary of flushing a lateral with its end open.

    The first four figures are at P_in_kPa; travel_min is the water's time from inlet to end. P_in_needed_kPa is the
    inlet pressure that gives V_flush at the end, or 0 if the fall of the ground is enough. Water must be pushed over
    every crest: no siphon is counted on.

    >>> round(FLUSH(15.2, 0.3, 0.21, 0.515, 0.2, 100, 60)["V_end_ms"].item(), 1)
    1.0
    """
    line = read_line(locals())
    end = design.OpenEnd(line, line.count(L_m), P_end_kPa / G)
    needed, flow = end.head_for(V_flush) * G, end.outflow()
    if flow == 0:
        raise DripError(f"P_in_kPa is {P_in_kPa:g}, and no water leaves the end. Flushing needs {needed:.4g} kPa")
    carried = end.carried(line.inlet_head, flow)
    return {
        "V_end_ms": flow / end.area,
        "Q_end_Lh": flow / LH,
        "Q_in_Lh": carried[0] / LH,
        "travel_min": np.sum(end.pipe.length * area(end.pipe.diameter) / carried) / 60,
        "P_in_needed_kPa": needed,
    }
