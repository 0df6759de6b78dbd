"""Uniformity"""

from dataclasses import replace

from .._cells.arguments import Choice
from .._cells.broadcast import require
from .._cells.names import Names
from .._cells.ranges import Sample
from .._errors import DripError
from .._hydraulics import Array, Real, uniformity
from .._lab import classes
from .declare import Cell, each, value, vector
from .glossary import NUMBERS

__all__ = ["CV_EMITTER", "CV_CLASS", "CUC", "DU_LQ", "FLOW_VARIATION", "EU_DESIGN"]

_FLOWS = Sample("emitter flows, or catches of equal duration: a range of any shape", NUMBERS["q_Lh"])


def _enough(flows: Array, least: int = 1) -> Array:
    if len(flows) < least:
        raise DripError(f"too few points: q_Lh has {len(flows)}, and needs at least {least}. Add readings")
    if not flows.any():
        raise DripError("q_Lh is zero in every cell, so it has no uniformity. Check the range")
    return flows


@value(q_Lh=_FLOWS)
def CV_EMITTER(q_Lh: Cell) -> float:
    """Coefficient of variation of emitter flows, as a fraction.

    The sample standard deviation over the mean.

    >>> round(CV_EMITTER([1.9, 2, 2.1]), 6)
    0.05
    """
    return _enough(q_Lh, 2).std(ddof=1) / q_Lh.mean()


@each(
    cv=replace(NUMBERS["cv"], help="coefficient of variation, as a fraction"),
    standard=Choice("the classification", Names(classes.CV_CLASSES, {"asabe": "asae"})),
)
def CV_CLASS(cv: Cell, standard: Cell = "solomon") -> str:
    """The class of a manufacturing CV by solomon, abnt, asae or iso.

    The bounds are as commonly quoted, and have not been checked against the standards.

    >>> CV_CLASS(0.0195)
    'excellent'
    """
    return classes.cv_class(cv, standard)


@value(q_Lh=_FLOWS)
def CUC(q_Lh: Cell) -> float:
    """Christiansen's uniformity coefficient, as a fraction.

    1 − mean absolute deviation/mean.

    >>> round(CUC([1.8, 2, 2, 2.2]), 6)
    0.95
    """
    return uniformity.christiansen(_enough(q_Lh))


@value(q_Lh=_FLOWS)
def DU_LQ(q_Lh: Cell) -> float:
    """Low-quarter distribution uniformity, as a fraction.

    The mean of the lowest round(n/4) flows (halves round up; at least one) over the mean of all.

    >>> round(DU_LQ([1.8, 2, 2, 2.2]), 6)
    0.9
    """
    return uniformity.low_quarter(_enough(q_Lh))


@value(q_Lh=_FLOWS)
def FLOW_VARIATION(q_Lh: Cell) -> float:
    """Flow variation, (qmax - qmin)/qmax, as a fraction.

    >>> round(FLOW_VARIATION([2, 2.5]), 6)
    0.2
    """
    return uniformity.flow_variation(_enough(q_Lh))


@vector()
def EU_DESIGN(cv: Cell, q_min_Lh: Cell, q_mean_Lh: Cell, emitters_per_plant: Cell = 1.0) -> Real:
    """Design emission uniformity of Keller and Karmeli, as a fraction.

    EU = (1 − 1.27·cv/√n)·qmin/qmean.

    >>> round(EU_DESIGN(0.05, 1.9, 2), 4)
    0.8897
    """
    message = "q_min_Lh is {:g}, above q_mean_Lh ({:g}). Are they swapped?"
    require(q_min_Lh <= q_mean_Lh * (1 + 1e-12), message, q_min_Lh, q_mean_Lh)
    result = uniformity.emission_uniformity(cv, q_min_Lh / q_mean_Lh, emitters_per_plant)
    require(result >= 0, "cv is {:g}, so high that the equation turns negative. Is it a fraction?", cv)
    return result
