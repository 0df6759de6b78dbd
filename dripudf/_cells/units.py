"""Units, their spellings, and conversion between them."""

import re
from typing import NamedTuple

from .._hydraulics import G, Real
from .names import unaccented


class Unit(NamedTuple):
    """value·factor + offset is in its kind's base unit."""

    name: str
    kind: str
    factor: float
    offset: float = 0.0


_GALLON = 3.785411784  # US, in litres
_FOOT, _INCH = 0.3048, 0.0254

# Spellings are in the form that `_key` gives. The first is the one shown.
_FACTORS = {
    "pressure": {
        "kPa": 1.0,
        "Pa": 1e-3,
        "hPa mbar": 0.1,
        "MPa": 1e3,
        "bar bars": 100.0,
        "atm": 101.325,
        "psi psig lbf/in2 lb/in2 lb/pol2": 6.894757293168361,
        "kgf/cm2 kg/cm2": 10 * G,
        "mca mh2o mwc mdeagua mofwater": G,
        "cmca cmh2o": G / 100,
        "mmca mmh2o": G / 1000,
        "inh2o inwc": G * _INCH,
        "fth2o ftwc": G * _FOOT,
    },
    "length": {
        "m meter meters metre metres metro metros": 1.0,
        "cm": 0.01,
        "mm": 1e-3,
        "um μm micron microns micra micras": 1e-6,
        "km": 1e3,
        'in inch inches pol polegada polegadas " ” ′′': _INCH,
        "ft foot feet pe pes ' ’ ′": _FOOT,
        "yd": 3 * _FOOT,
        "mil mils": _INCH / 1000,
    },
    "flow": {
        "L/h lh lph": 1.0,
        "L/min lmin lpm": 60.0,
        "L/s ls lps": 3600.0,
        "mL/h": 1e-3,
        "mL/min": 0.06,
        "mL/s": 3.6,
        "m3/h m3h cmh": 1e3,
        "m3/s m3s": 3.6e6,
        "gph gal/h": _GALLON,
        "gpm gal/min": 60 * _GALLON,
    },
    "velocity": {"m/s ms": 1.0, "cm/s": 0.01, "ft/s fps": _FOOT, "km/h": 1 / 3.6},
    "time": {
        "min mins minute minutes minuto minutos": 1.0,
        "s sec secs seg second seconds segundo segundos": 1 / 60,
        "h hr hrs hour hours hora horas": 60.0,
        "day days dia dias": 1440.0,
    },
    "mass": {"g gram grams": 1.0, "mg": 1e-3, "kg": 1e3, "oz": 28.349523125, "lb": 453.59237},
    "area": {
        "mm2": 1.0,
        "cm2": 100.0,
        "m2": 1e6,
        "in2": (1e3 * _INCH) ** 2,
        "ha": 1e10,
        "acre acres": 43560e6 * _FOOT**2,
    },
    "volume": {
        "L lt lts ltr liter liters litre litres litro litros dm3": 1.0,
        "mL cm3 cc": 1e-3,
        "m3": 1e3,
        "gal gals gallon gallons": _GALLON,
        "ft3": 1e3 * _FOOT**3,
    },
    "flow per length": {"L/h/m l/hm l/(hm) lh-1m-1": 1.0},
    "ratio": {"m/m": 1.0, "%": 0.01, "‰": 1e-3},
    # Not a pressure: under water a mercury column stands for 12.6 times its height, in air for 13.6.
    "mercury column": {"mmHg": 1.0, "cmHg": 10.0},
}
_UNITS = {
    spelling.lower(): Unit(spellings.split()[0], kind, factor)
    for kind, factors in _FACTORS.items()
    for spellings, factor in factors.items()
    for spelling in spellings.split()
}
_UNITS |= dict.fromkeys(("c", "celsius"), Unit("°C", "temperature", 1.0))
_UNITS |= dict.fromkeys(("f", "fahrenheit"), Unit("°F", "temperature", 5 / 9, -160 / 9))
_UNITS |= dict.fromkeys(("k", "kelvin"), Unit("K", "temperature", 1.0, -273.15))
KINDS = tuple(dict.fromkeys(each.kind for each in _UNITS.values()))
_QUOTIENTS = {
    ("volume", "time"): ("flow", 60.0),
    ("length", "time"): ("velocity", 1 / 60),
    ("length", "length"): ("ratio", 1.0),
    ("flow", "length"): ("flow per length", 1.0),
}


def _key(text: str) -> str:
    text = unaccented(text).replace("−", "-")
    text = re.sub(r"[\s.·*]*(min|h|s)\^?-1$", r"/\1", text.strip())  # L h-1
    return re.sub(r"[\s.^°_]|^o(?=\s*[cf]$)|^deg", "", text)


def find_unit(text: str) -> Unit | None:
    return _UNITS.get(text) or _UNITS.get(_key(text[:40])) or _quotient(text[:40].strip())


def _quotient(text: str) -> Unit | None:
    """One unit over another: `lts/min`, `cc min-1`, `ft per min`, `gpm/100 ft`."""
    spelled = re.sub(r"[\s.·*]+(\w+)\^?-1$", r"/\1", unaccented(text).replace("−", "-"))
    parts = re.fullmatch(r"(.+)(?:/|\b(?:per|por)\b)\s*([1-9][0-9]*)?([^/0-9]+)", spelled)
    over, under = (find_unit(parts[1]), find_unit(parts[3])) if parts else (None, None)
    if not (parts and over and under and (over.kind, under.kind) in _QUOTIENTS):
        return None
    kind, factor = _QUOTIENTS[over.kind, under.kind]
    return Unit(text, kind, factor * over.factor / (int(parts[2] or 1) * under.factor))


def unit(name: str) -> Unit:
    return _UNITS[_key(name)]


def unit_names(kind: str) -> str:
    return ", ".join(dict.fromkeys(each.name for each in _UNITS.values() if each.kind == kind))


def compatible(source: Unit, target: Unit) -> bool:
    """Metres and feet also serve as heads of water; "30 cm" as a pressure is more likely a misplaced spacing."""
    return source.kind == target.kind or (target.kind == "pressure" and source.name in ("m", "ft"))


def convert(value: Real, source: Unit, target: Unit) -> Real:
    """Between compatible units, or between a pressure and a height of water."""
    if source == target:
        return value
    base = value * source.factor + source.offset
    if source.kind != target.kind:
        base = base * G if target.kind == "pressure" else base / G
    return (base - target.offset) / target.factor


def header_unit(header: str) -> Unit | None:
    """The unit in a column's heading: `Q (L/h)`, `Q [L/h]`, `Q_m3h`, `Q, L/h` or `Q L/h`."""
    header = header[:200].strip()
    for inside in re.findall(r"[(\[]([^()\[\]]*)[)\]]", header)[::-1]:
        if found := find_unit(inside):
            return found
    for gap in re.finditer(r"[\s_,]+", header):
        tail = header[gap.end() :]
        found = find_unit(tail.replace("_", "/")) or find_unit(tail)
        if found and (len(tail) > 1 or tail in "m%" or (tail == "C" and header[0] in "Tt")):  # "Row F" is no unit
            return found
    return None


def heads_durations(header: str) -> bool:
    """`Time (s)`, `t_s`, `Tempo` or `seconds`; but not `q min`, or `Volume in 5 min`."""
    words = unaccented(header[:200]).strip()
    unit = header_unit(header) or (find_unit(words) if len(words) > 3 else None)
    if re.match(r"(time|tempo|duration|duracao)\b", words):
        return unit is None or unit.kind == "time"
    return unit is not None and unit.kind == "time" and not re.search(r"\d\s*[a-z]+$|[\s_]min$", words)


def bare_unit(header: str) -> Unit | None:
    """A heading that is only a unit. `Pe` is an inlet pressure in Portuguese, and not a foot."""
    return None if header.strip().lower() == "pe" else find_unit(header)


def unknown_unit(header: str) -> str:
    """What stands where a unit would, in a heading that has no known one: in brackets, or around a slash."""
    found = re.findall(r"[(\[]\s*([^()\[\]]*\w[^()\[\]]*)[)\]]", header[:200]) or re.findall(r"\w+/\w+", header[:200])
    return str(found[-1]).strip() if found else ""
