"""Published equations for Darcy's f, in the forms collected by Lima (2023), equations 9 to 24.

`e` is the relative roughness. Where Lima misprints an equation, the comment says what differs.
"""

import math

import numpy as np

from . import Array, Real

LN10 = math.log(10)
BLASIUS_A, BLASIUS_B = 0.3164, 0.25


def clamond(Re: Real, e: Real) -> Real:
    # Lima prints the outer exponent as -2 and drops the `+ k` from the denominators.
    def step(z: Real, d: Real, x: Real) -> Real:
        y = x + z
        y1 = y + 1
        k = (np.log(y / d) + z) / y1
        return z - (y1 + 0.5 * k) * k * y / (y1 + k * (1 + k * (1 / 3)))

    d = Re * (LN10 / 5.02)
    x = d * (e / 3.7)
    single = np.float32(d)  # the first step is rough anyway, and single precision has much faster logarithms
    z = step(np.float64(step(np.log(single) - 0.2, single, np.float32(x))), d, x)
    return (LN10 / 2) ** 2 / (z * z)


# Colebrook-White is 1/√f = −2·log10(e/3.7 + 2.51/(Re·√f)).
# Clamond's two steps solve it to rounding error, so no further iteration is needed.
colebrook = clamond


def serghides(Re: Real, e: Real) -> Real:
    a = -2 * np.log10(e / 3.7 + 12 / Re)
    b = -2 * np.log10(e / 3.7 + 2.51 * a / Re)
    c = -2 * np.log10(e / 3.7 + 2.51 * b / Re)
    curve = c - 2 * b + a
    # In fully rough flow the three iterates coincide, and the correction would be 0/0.
    return (a - (b - a) ** 2 / np.where(curve == 0, np.inf, curve)) ** -2


def goudar_sonnad(Re: Real, e: Real) -> Real:
    d = LN10 / 5.02 * Re
    s = e / 3.7 * d + np.log(d)
    q = s ** (s / (s + 1))  # Lima prints a product
    g = e / 3.7 * d + np.log(d / q)
    z = np.log(q / g)
    delta = g / (g + 1) * z * (1 + z / 2 / ((g + 1) ** 2 + z / 3 * (2 * g - 1)))
    return (2 / LN10 * (np.log(d / q) + delta)) ** -2


def mikata_walczak(Re: Real, e: Real) -> Real:
    d = LN10 / 5.02 * Re
    x = np.log(d) + d * e / 3.71
    return (2 / LN10 * (np.log(d) - np.log(x - np.log(x - np.log(x - np.log(x)))))) ** -2


def biberg(Re: Real, e: Real) -> Real:
    d = LN10 / 5.02 * Re
    x = np.log(d) + d * e / 3.7
    z, ln = 1 / x, np.log(x)
    g = ln * (z * (1 + z * (z - 1)) - 1 + z**2 / 6 * ln * (3 + z * (2 * ln - 9)))
    return (2 / LN10 * (np.log(d) + g)) ** -2


def vatankhah_1(Re: Real, e: Real) -> Real:
    s = 0.12363 * Re * e + np.log(0.3984 * Re)
    return (0.8686 * np.log(0.3984 * Re / (0.8686 * s) ** ((s - 0.645) / (s + 0.39)))) ** -2


def vatankhah_2(Re: Real, e: Real) -> Real:
    s = 0.12363 * Re * e + np.log(0.3984 * Re)
    shift = 1 + 1 / ((1 + s) / (0.5 * np.log(0.8686 * s)) - (1 + 4 * s) / (3 * (1 + s)))
    return (0.8686 * np.log(0.3984 * Re / (0.8686 * s) ** (s / (s + shift)))) ** -2


def brkic_praks(Re: Real, e: Real) -> Real:
    b = np.log(Re) - 0.7794
    x = b + Re * e / 8.0878
    c = np.log(x)
    return (0.8686 * (b - c + 1.0119 * c / x + (c - 2.3849) / x**2)) ** -2


def praks_brkic_1(Re: Real, e: Real) -> Real:
    b = np.log(Re) - 0.779626
    x = b + Re * e / 8.0897
    c = np.log(x)
    return (0.8685972 * (b - c + c / (x - 0.5588 * c + 1.2079))) ** -2


def praks_brkic_2(Re: Real, e: Real) -> Real:
    b = np.log(Re) - 0.7793975
    x = b + Re * e / 8.088387
    c = np.log(x)
    y = c / (x - 0.5564 * c + 1.207) - c
    # Lima prints the powers of x in this denominator as sums.
    xi = (x * y**2 + 3.0636 * x * y + 18.58) / (19.5 * (y**2 * x**2 + x**3) + 169.9 * y**2 + 1260 * x + 18178)
    return (0.868589 * (b + y - xi)) ** -2


def lamri_easa(Re: Real, e: Real) -> Real:
    b = 2 * np.log10(Re / 2.51)
    d = e * Re / 9.287 + b
    root = math.sqrt(33) - 9
    second = 0.8682 / d * (1 + np.log10(d / math.e**2) / d)
    third = 0.161 / d**3 * (1 + 4 * np.log(d) / root) * (4 + root * np.log(d) / 3)
    return (b + 2 * np.log10(d) * (second + third - 1)) ** -2


def swamee_jain(Re: Real, e: Real) -> Real:
    return 0.25 / np.log10(e / 3.7 + 5.74 / Re**0.9) ** 2


def blasius(Re: Real, a: Real = BLASIUS_A, b: Real = BLASIUS_B) -> Real:
    """f = a·Re^−b."""
    return a * Re**-b


def jardim(Re: Real, diameter: Real) -> Real:
    # Our reading: as Lima prints it, with the last factor outside the exponent, f is 3 to 4 times too high.
    return 0.1034 * diameter**-0.256 * Re ** (-0.1593 * diameter**-0.105)


def morrison(Re: Real) -> Real:
    ratio = 3170 / np.maximum(Re, 1)
    return 64 / Re + 0.0304 * ratio**0.165 / (1 + ratio**7)


def avci_karagoz(Re: Real, e: Real) -> Real:
    """The default: a turbulent law ft, blended into the laminar one around Re 2560 (Lima's equation 24).

    f = ft + (64/Re − ft)·exp(−(c·Re/2560)^8)
    ft = 6.4/[ln Re − ln(1 + 0.01·Re·e·(1 + 10·√e))]^2.4
    c = 1 + e + e·√e/(1 + 225·e³) + 500·e⁴
    """
    guarded = np.maximum(Re, 10)  # the logarithm vanishes at Re = 1, where its weight is nil
    root = np.sqrt(e)
    turbulent = 6.4 / np.log(guarded / (1 + 0.01 * guarded * e * (1 + 10 * root))) ** 2.4
    c = 1 + e + e * root / (1 + 225 * e**3) + 500 * e**4
    return turbulent + (64 / Re - turbulent) * np.exp(-np.minimum((c * Re / 2560) ** 8, 60))


def smooth_avci_karagoz(Re: Array) -> tuple[Array, Array]:
    """f·Re and d(f·Re²)/dRe of `avci_karagoz` in smooth pipe. Re has a line for each pipe. The solver's main work."""
    log = np.log(np.maximum(Re, 10.0))
    product = np.log(log)  # the steps are made in place, which is quicker: 6.4·Re/log^2.4, and that times 2 − 2.4/log
    product *= -2.4
    product += math.log(6.4)
    np.exp(product, out=product)
    product *= Re
    slope = np.divide(-2.4, log, out=log)
    slope += 2
    slope *= product
    # The laminar law has no weight upstream of the first stretch that is this slow.
    is_slow = Re < 1.7 * 2560
    slow = ..., slice((is_slow if Re.size == Re.shape[-1] else is_slow.any(0)).argmax(), None)
    power = np.minimum(Re[slow] * (1 / 2560), 1.7)
    power *= power
    power *= power
    power *= power
    weight = np.exp(-power)
    slow_product, slow_slope = product[slow], slope[slow]
    gap = (64 - slow_product) * weight
    slow_slope += gap * (1 - 8 * power) - (slow_slope - slow_product) * weight
    slow_product += gap
    return product, slope
