"""The emitter's loss coefficient"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from .._cells.ranges import Data, Labels, aligned
from .._cells.values import show
from .._errors import VALUE, DripError
from .._hydraulics import friction, water
from .._hydraulics.friction import Friction
from .._lab.local_loss import LossTest, same_slope
from .decorators import Labelled, summary, table
from .fits import need
from .glossary import NUMBERS, at_least_zero, readings
from .measurements import FLOWING
from .pipe import LH, MM

__all__ = ["FIT_K", "K_ERRORS", "K_SAMPLES"]

DEFAULT_D_U_MM = 0.1
_SIGNIFICANCE, _LEAST_SPREAD = 0.05, 0.02
_BENCH = {
    "Q_Lh": readings(FLOWING),
    "ht_m": readings(NUMBERS["ht_m"]),
    "T_C": readings(NUMBERS["T_C"], or_single=True),
    "hf_m": readings(at_least_zero("loss of the blind pipe at the same flows", "m", head=True)),
}


def _loss_test(
    Q_Lh: Data, ht_m: Data, L_m: float, n_emitters: float, T_C: Data | float, hf_m: Data | None, D_mm: float
) -> LossTest:
    flow, total, celsius, blind = aligned(Q_Lh=Q_Lh, ht_m=ht_m, T_C=T_C, hf_m=hf_m)
    need(len(flow), 2, f"complete rows of Q_Lh and ht_m number {len(flow)}")
    diameter, viscosity = D_mm * MM, water.kinematic_viscosity(celsius)
    if blind is None:
        blind = friction.darcy_loss(flow * LH, diameter, L_m, viscosity, Friction("blasius"))
    velocity = flow * LH / friction.area(diameter)
    share = float(1 - blind.sum() / total.sum()) if total.any() else None
    return LossTest(
        velocity * diameter / viscosity, friction.velocity_head(velocity), (total - blind) / n_emitters, share
    )


@summary(**_BENCH)
def FIT_K(
    Q_Lh: Data,
    ht_m: Data,
    D_mm: float,
    L_m: float,
    n_emitters: float,
    T_C: Data | float = 20.0,
    hf_m: Data | None = None,
    D_u_mm: float = DEFAULT_D_U_MM,
) -> Labelled:
    """Summary of an emitter's loss coefficient from a test with sealed emitters.

    As Lima (2023): k1 is the slope of loss on velocity head through the origin (r2 as LINEST gives it), k2 the mean K,
    k3 the mean over Re 4000, and k4 = k4_a + k4_b·Re over Re 4000. Without hf_m, friction is by Blasius. local_share is
    the sum of the local losses over that of the total losses. A figure that the data cannot give is blank.
    k1_u is k1's standard uncertainty: k1_se, and D_u_mm times k1_per_mm, in quadrature. k1_per_mm is how much k1 would
    change if the diameter were 1 mm more.

    >>> round(FIT_K([1442, 1456], [7.862, 7.925], 14.2192, 10, 18, 19, [5.216, 5.279])["k1"].item(), 2)
    0.45
    """
    at_diameter = partial(_loss_test, Q_Lh, ht_m, L_m, n_emitters, T_C, hf_m)
    test = at_diameter(D_mm)
    k1, k4 = test.k1, test.k4
    return {
        "k1": k1.b,
        "k1_se": k1.se,
        "r2": k1.r2,
        "p_value": k1.p_value,
        "k2": test.k2,
        "k3": test.k3,
        "k4_a": k4.a if k4 else None,
        "k4_b": k4.b if k4 else None,
        "k4_p_value": k4.p_value if k4 else None,
        "K_min": test.K.min(),
        "K_max": test.K.max(),
        "local_share": test.share,
        "n": len(test.K),
    } | _uncertainty(test, at_diameter, D_mm, D_u_mm)


def _uncertainty(test: LossTest, at_diameter: Callable[[float], LossTest], D_mm: float, D_u_mm: float) -> Labelled:
    step = 1e-4 * D_mm
    per_mm = (at_diameter(D_mm + step).k1.b - at_diameter(D_mm - step).k1.b) / (2 * step)
    return {"k1_u": math.hypot(test.k1.se or 0, per_mm * D_u_mm), "k1_per_mm": per_mm}


@table(**_BENCH)
def K_ERRORS(
    Q_Lh: Data,
    ht_m: Data,
    D_mm: float,
    L_m: float,
    n_emitters: float,
    T_C: Data | float = 20.0,
    hf_m: Data | None = None,
) -> Labelled:
    """Table of the RMSE of k1 to k4 against the measured K, by regime.

    As Table 6 of Lima (2023): laminar under Re 2000, turbulent over 4000. The arguments are those of FIT_K.

    >>> K_ERRORS([44, 1442, 1456], [0.019, 7.862, 7.925], 14.2192, 10, 18)["n"].tolist()
    [1, 0, 2, 3]
    """
    return _loss_test(Q_Lh, ht_m, L_m, n_emitters, T_C, hf_m, D_mm).errors()


@table(**_BENCH, samples=Labels("the sample of each reading: a column of names or numbers"))
def K_SAMPLES(
    samples: Data,
    Q_Lh: Data,
    ht_m: Data,
    D_mm: float,
    L_m: float,
    n_emitters: float,
    T_C: Data | float = 20.0,
    hf_m: Data | None = None,
    D_u_mm: float = DEFAULT_D_U_MM,
) -> Labelled:
    """Table of k1 and its uncertainty for each sample, and whether the samples differ.

    p_value is that of one slope for all against a slope each. `differ` is 1 if it is under 0.05 and the slopes are
    over 2 % apart. The other arguments are those of FIT_K.

    >>> K_SAMPLES([1, 1, 2, 2], [700, 1400, 700, 1400], [2, 7.3, 3.2, 12], 14.2, 10, 18)["differ"].tolist()
    [1, 1]
    """
    names, flow, total, celsius, blind = aligned(samples=samples, Q_Lh=Q_Lh, ht_m=ht_m, T_C=T_C, hf_m=hf_m)
    if unnamed := len(aligned(Q_Lh=Q_Lh, ht_m=ht_m, T_C=T_C, hf_m=hf_m)[0]) - len(names):
        raise DripError(f"samples is empty beside {unnamed:,} of the readings. Name the sample of each", VALUE)
    need(len(names), 2, f"complete rows of Q_Lh and ht_m number {len(names)}")
    fits, tests = [], []
    for name in (distinct := list(dict.fromkeys(names.tolist()))):
        rows = names == name
        need(int(rows.sum()), 2, f"the sample {show(name)} has {rows.sum()}")
        Q, ht, T, hf = (
            Data(each[rows]) if isinstance(each, np.ndarray) else each for each in (flow, total, celsius, blind)
        )
        at_diameter = partial(_loss_test, Q, ht, L_m, n_emitters, T, hf)
        tests.append(test := at_diameter(D_mm))
        fits.append({"n": len(test.K), "k1": test.k1.b} | _uncertainty(test, at_diameter, D_mm, D_u_mm))
    slopes, p_value = [fit["k1"] for fit in fits], same_slope(tests)
    differ = p_value is not None and p_value < _SIGNIFICANCE and np.ptp(slopes) > _LEAST_SPREAD * np.abs(slopes).max()
    columns = {label: [fit[label] for fit in fits] for label in ("n", "k1", "k1_u")}
    return {"sample": distinct, **columns, "p_value": [p_value] * len(fits), "differ": [int(differ)] * len(fits)}
