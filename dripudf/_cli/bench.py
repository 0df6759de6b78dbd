"""dripudf bench"""

from argparse import Namespace

from .. import _files
from .._bench_file import readings
from .._bench_file.columns import ROLES
from .._errors import DripError
from .._functions.fits import FIT_K
from .._functions.glossary import NUMBERS
from .._template import without_examples
from .._template.kit.page import ROWS
from .._template.sheets import emitter_loss
from .output import print_table
from .workbooks import write_template


def _number(options: Namespace, option: str, name: str) -> float:
    """On a command line a dot is the decimal mark; a doubtful comma is still refused."""
    value = getattr(options, option)
    return NUMBERS[name].read(f"--{option}", value, "" if "," in value else ".")


def bench(options: Namespace) -> None:
    diameter, length = _number(options, "diameter", "D_mm"), _number(options, "length", "L_m")
    emitters = _number(options, "emitters", "n_emitters")
    spacing = _number(options, "spacing", "spacing_m") if options.spacing else None
    if options.output:
        _files.check_output(options.output, (".xlsm",), options.force)
    found = readings.read(
        options.file, diameter, {key.replace("_", "-"): value for key, value in vars(options).items()}
    )
    flow, total, temperature, blind = (found.values.get(role) for role in ("flow", "total", "temperature", "blind"))
    fit = FIT_K(flow, total, diameter, length, emitters, temperature, blind)
    print(f"Used {fit['n']:.0f} rows of {options.file}" + (f', sheet "{found.sheet}":' if found.sheet else ":"))
    absent = {"temperature": "none, so 20 °C", "blind": "none, so friction is by Blasius"}
    for role, spec in ROLES.items():
        if description := found.columns.get(role) or absent.get(role):
            print(f"  {spec.label}: {description}")
    for reason, rows in found.left_out.items():
        print(f"  left out, with {reason}: row {', '.join(map(str, rows[:10]))}{', ...' * (len(rows) > 10)}")
    print()
    print_table([[label, "" if value != value else f"{value:.6g}"] for label, value in fit.items()])
    if not options.output:
        return
    if fit["n"] > ROWS:
        raise DripError(f"{options.output} was not written: its sheet holds {ROWS} readings, not {fit['n']:,.0f}")
    inputs = {
        "loss_D_mm": diameter,
        "loss_L_m": length,
        "loss_n_emitters": emitters,
        "loss_spacing_m": spacing,
        "loss_flow_unit": "L/h",
        "loss_friction": emitter_loss.BLIND if blind else emitter_loss.BLASIUS,
        "loss_source": f"{options.file.name}: {', '.join(found.columns.values())}".encode(errors="replace").decode(),
        "loss_flow": flow,
        "loss_total": total,
        "loss_T": temperature,
        "loss_blind": blind,
    }
    print()
    write_template(options.output, without_examples() | inputs)
