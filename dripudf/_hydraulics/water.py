"""Pure water at atmospheric pressure, 0 to 80 °C."""

from . import Real


def density(celsius: Real) -> Real:
    """kg/m³, by Kell (1975)."""
    t = celsius
    top = 999.83952 + t * (
        16.945176 + t * (-7.9870401e-3 + t * (-46.170461e-6 + t * (105.56302e-9 - t * 280.54253e-12)))
    )
    return top / (1 + 16.879850e-3 * t)


def kinematic_viscosity(celsius: Real) -> Real:
    """m²/s, from the dynamic viscosity of Pátek et al. (2009), which IAPWS recommends at 0.1 MPa."""
    t = (celsius + 273.15) / 300
    micropascal_s = 280.68 * t**-1.9 + 511.45 * t**-7.7 + 61.131 * t**-19.6 + 0.45903 * t**-40.0
    return micropascal_s * 1e-6 / density(celsius)
