"""Darcy's f in every regime, by a named method, and the loss formulas of a plain pipe."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from . import Array, G, Real
from . import equations as eq

RE_LAMINAR = 2000.0
RE_TURBULENT = 4000.0
DEFAULT_METHOD = "avci_karagoz"
HAZEN_WILLIAMS = "hazen_williams"  # a loss formula, so not among the METHODS for f
DEFAULT_C = 150.0


@dataclass(frozen=True)
class Method:
    source: str
    equation: Callable[..., Real]
    all_regimes: bool = False
    smooth_only: bool = False


METHODS = {
    "avci_karagoz": Method("Avci and Karagoz (2019)", eq.avci_karagoz, all_regimes=True),
    "morrison": Method("Morrison (2013)", eq.morrison, all_regimes=True, smooth_only=True),
    "colebrook": Method("Colebrook (1939)", eq.colebrook),
    "blasius": Method("Blasius (1913)", eq.blasius, smooth_only=True),
    "jardim": Method("Jardim et al. (2021), our reading", eq.jardim, smooth_only=True),
    "serghides": Method("Serghides (1984)", eq.serghides),
    "goudar_sonnad": Method("Goudar and Sonnad (2008)", eq.goudar_sonnad),
    "clamond": Method("Clamond (2009)", eq.clamond),
    "mikata_walczak": Method("Mikata and Walczak (2016)", eq.mikata_walczak),
    "biberg": Method("Biberg (2016)", eq.biberg),
    "vatankhah_1": Method("Vatankhah (2018)", eq.vatankhah_1),
    "vatankhah_2": Method("Vatankhah (2018)", eq.vatankhah_2),
    "brkic_praks": Method("Brkic and Praks (2019)", eq.brkic_praks),
    "praks_brkic_1": Method("Praks and Brkic (2020)", eq.praks_brkic_1),
    "praks_brkic_2": Method("Praks and Brkic (2020)", eq.praks_brkic_2),
    "lamri_easa": Method("Lamri and Easa (2022)", eq.lamri_easa),
    "swamee_jain": Method("Swamee and Jain (1976)", eq.swamee_jain),
}


@dataclass(frozen=True)
class Friction:
    """A friction method, with a pipe's own Blasius coefficients (a, b) if it has them.

    Hazen-Williams is taken as the f that gives its loss, which needs its C and the viscosity behind Re.
    """

    method: str = DEFAULT_METHOD
    blasius: tuple[float, float] = (eq.BLASIUS_A, eq.BLASIUS_B)
    hazen: tuple[float, float] = (DEFAULT_C, 1e-6)

    def of_plain_pipe(self) -> "Friction":
        """A dripline's own Blasius fit does not describe another pipe."""
        return replace(self, blasius=(eq.BLASIUS_A, eq.BLASIUS_B))

    def _equation(self, Re: Real, eps_D: Real, diameter: Real) -> Real:
        if self.method == "blasius":
            return eq.blasius(Re, *self.blasius)
        if self.method == "jardim":
            return eq.jardim(Re, diameter)
        method = METHODS[self.method]
        return method.equation(Re) if method.smooth_only else method.equation(Re, eps_D)

    def factor(self, Re: Real, eps_D: Real = 0.0, diameter: Real = None) -> Real:
        """Darcy's f for Re > 0. Turbulent-only equations join 64/Re by a straight line."""
        if self.method == HAZEN_WILLIAMS:
            C, viscosity = self.hazen
            velocity = Re * viscosity / diameter
            return hazen_loss(velocity * area(diameter), diameter, diameter, C) / velocity_head(velocity)
        if METHODS[self.method].all_regimes:
            return self._equation(Re, eps_D, diameter)
        turbulent = self._equation(np.maximum(Re, RE_TURBULENT), eps_D, diameter)
        laminar_weight = np.maximum(RE_TURBULENT - Re, 0) / (RE_TURBULENT - RE_LAMINAR)
        return np.where(Re <= RE_LAMINAR, 64 / Re, turbulent + laminar_weight * (64 / RE_LAMINAR - turbulent))

    def product(self, Re: Array, eps_D: Real, diameter: Real) -> tuple[Array, Array]:
        """f·Re and d(f·Re²)/dRe, which stay finite where the water stands still."""
        if self.method == "avci_karagoz" and isinstance(eps_D, float) and eps_D == 0:
            return eq.smooth_avci_karagoz(Re)
        Re = np.maximum(Re, 1e-3)
        step = 1 + 1e-7
        product = self.factor(Re, eps_D, diameter) * Re
        ahead = self.factor(Re * step, eps_D, diameter) * Re * step**2
        return product, np.maximum((ahead - product) / (step - 1), 1)


def area(diameter: Real) -> Real:
    return math.pi / 4 * diameter * diameter


def velocity_head(velocity: Real) -> Real:
    """V²/2g, in m, for V in m/s."""
    return velocity * velocity / (2 * G)


def darcy_loss(
    flow: Real, diameter: Real, length: Real, viscosity: Real, friction: Friction, roughness: Real = 0.0
) -> Real:
    """Darcy-Weisbach: h = f·(L/D)·V²/2g, in m. The flow is in m³/s, lengths in m and the viscosity in m²/s."""
    velocity = flow / area(diameter)
    Re = np.maximum(velocity * diameter / viscosity, 1e-100)
    return friction.factor(Re, roughness / diameter, diameter) * length / diameter * velocity_head(velocity)


def hazen_loss(flow: Real, diameter: Real, length: Real, C: Real) -> Real:
    """Hazen-Williams, in its usual SI form: h = 10.67·L·(Q/C)^1.852/D^4.87, in m, for Q in m³/s and L and D in m."""
    return 10.67 * length * (flow / C) ** 1.852 / diameter**4.87


def worst_error(method: str) -> float:
    """The largest relative difference from Colebrook-White, over the turbulent range that the method is meant for."""
    smooth = METHODS[method].smooth_only
    Re = np.geomspace(RE_TURBULENT, 1e5 if smooth else 1e8, 81)[:, None]
    eps_D = np.zeros(1) if smooth else np.append(0, np.geomspace(1e-7, 0.05, 30))
    return float(np.abs(Friction(method).factor(Re, eps_D, 0.016) / eq.colebrook(Re, eps_D) - 1).max())
