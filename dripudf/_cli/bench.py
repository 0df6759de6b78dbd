"""dripudf bench"""

from argparse import Namespace
from typing import Any

from .. import _files, _language
from .._bench_file import readings
from .._bench_file.columns import ROLES
from .._errors import DripError
from .._functions.coefficients import DEFAULT_D_U_MM, FIT_K, K_SAMPLES
from .._functions.glossary import NUMBERS
from .._template.kit.panel import ROWS
from .._template.sheets import emitter_loss
from .output import print_table
from .workbooks import write_template

_ABSENT = {"temperature": "none, so 20 °C", "blind": "none, so friction is by Blasius"}
_MOST_SPREAD = 0.1  # of the samples' K, beyond which one K for all would describe none of them


def _number(options: Namespace, option: str, name: str) -> float | None:
    """On a command line a dot is the decimal mark; a doubtful comma is still refused."""
    value = getattr(options, option.replace("-", "_"))
    return None if value is None else NUMBERS[name].read(f"--{option}", value, "" if "," in value else ".")


def bench(options: Namespace) -> None:
    diameter, length, emitters, spacing, doubt = (
        _number(options, *each)
        for each in (
            ("diameter", "D_mm"),
            ("length", "L_m"),
            ("emitters", "n_emitters"),
            ("spacing", "spacing_m"),
            ("diameter-u", "D_u_mm"),
        )
    )
    assert diameter is not None
    if options.output:
        _files.check_output(options.output, (".xlsm",), options.force)
    found = readings.read(
        options.file, diameter, {key.replace("_", "-"): value for key, value in vars(options).items()}
    )
    flow, total, temperature, blind = (found.values.get(role) for role in ("flow", "total", "temperature", "blind"))
    arguments = flow, total, diameter, length, emitters, temperature, blind, doubt
    fit = FIT_K(*arguments)
    _print_source(options, found)
    if len(set(found.samples)) > 1 and not _samples_agree(K_SAMPLES(found.samples, *arguments)):
        if options.output:
            raise DripError(f"{options.output} was not written: the samples differ. Choose one with --sample")
        return
    print(
        f"\nK = {fit['k1']:.3f} ± {fit['k1_u']:.3f} (standard uncertainty, "
        f"with {DEFAULT_D_U_MM if doubt is None else doubt:g} mm for the diameter)\n"
    )
    labels = dict.fromkeys(["k1", "k1_u", *fit.index])
    print_table([[label, "" if fit[label] != fit[label] else f"{fit[label]:.6g}"] for label in labels])
    if not options.output:
        return
    if fit["n"] > ROWS:
        raise DripError(f"{options.output} was not written: its sheet holds {ROWS} readings, not {fit['n']:,.0f}")
    source = f"{options.file.name}: {', '.join(each for role in found.columns.values() for each in role)}"
    inputs = {
        "loss_D_mm": diameter,
        "loss_D_u_mm": doubt,
        "loss_L_m": length,
        "loss_n_emitters": emitters,
        "loss_spacing_m": spacing,
        "loss_flow_unit": "L/h",
        "loss_friction": _language.text(emitter_loss.BLIND, options.lang) if blind else emitter_loss.BLASIUS,
        "loss_source": source.encode(errors="replace").decode(),
        "loss_flow": flow,
        "loss_total": total,
        "loss_T": temperature,
        "loss_blind": blind,
        "loss_sample": found.samples,
    }
    print()
    write_template(options.output, options.lang, inputs)


def _print_source(options: Namespace, found: readings.Readings) -> None:
    print(
        f"Used {len(found.values['flow'])} rows of {options.file}"
        + (f', sheet "{found.sheet}":' if found.sheet else ":")
    )
    for role, spec in ROLES.items():
        if description := ", ".join(found.columns.get(role, ())) or _ABSENT.get(role):
            print(f"  {spec.label}: {description}")
    if found.guessed_mark:
        print("  decimal mark: a comma, as semicolons part the columns (or give --decimal)")
    for reason, rows in found.left_out.items():
        rows = sorted(set(rows))
        print(f"  left out, with {reason}: row {', '.join(map(str, rows[:10]))}{', ...' * (len(rows) > 10)}")


def _samples_agree(samples: Any) -> bool:
    """Prints each one's K. Tells whether one K may stand for them all."""
    print()
    rows = [[row.sample, f"{row.n}", f"{row.k1:.4g}", f"{row.k1_u:.2g}"] for row in samples.itertuples()]
    print_table([["sample", "n", "k1", "k1_u"], *rows])
    slopes, p_value = samples["k1"], samples["p_value"][0]
    if not samples["differ"][0]:
        print("The samples do not differ clearly, so they are pooled.")
        return True
    close = bool(slopes.max() - slopes.min() <= _MOST_SPREAD * slopes.abs().max())
    then = (
        f"They are within {_MOST_SPREAD:.0%}, so they are pooled."
        if close
        else "They are not pooled: choose one with --sample."
    )
    print(f"The samples differ (p = {p_value:.2g}). {then}")
    return close
