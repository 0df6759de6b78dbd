"""python -m benchmarks [OTHER_CHECKOUT]: our whole public calls beside their peers, in one run."""

import os
import platform
import subprocess
import sys
import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import fluids
import fluids.vectorized
import numpy as np

import dripudf
from dripudf import udfs

from .peers import DRIPLINE, LINE, P_KPA, SPACING_M, epanet
from .timing import Work, report, side_by_side


def against_epanet(work: str, ours: Work, lowest: float, emitters: int, rows: int = 0) -> None:
    theirs, their_lowest = epanet(emitters, rows)
    if abs(lowest - their_lowest) > 0.02 * (P_KPA - lowest):
        sys.exit(f"{work}: EPANET solved another network ({their_lowest} kPa against {lowest})")
    report(work, "EPANET's solve", ours, theirs)


def block(rows: int, manifold_mm: float = 100) -> Work:
    return lambda: dripudf.BLOCK(*LINE, 150, manifold_mm, 1, rows)


def fresh(code: str) -> Work:
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}  # an installed package has its bytecode
    return lambda: subprocess.run([sys.executable, "-c", code], check=True, env=environment, stdout=subprocess.DEVNULL)


def solvers() -> None:
    against_epanet(
        "PROFILE, 1,000 emitters", lambda: dripudf.PROFILE(*LINE, 300), dripudf.LATERAL(*LINE, 300)["P_min_kPa"], 1000
    )
    length = dripudf.LMAX(*LINE)
    lowest = dripudf.LATERAL(*LINE, length)["P_min_kPa"]
    against_epanet("LMAX, the whole search", lambda: dripudf.LMAX(*LINE), lowest, round(length / SPACING_M))
    against_epanet("BLOCK, 100 rows of 500", block(100), dripudf.BLOCK(*LINE, 150, 100, 1, 100)["P_min_kPa"], 500, 100)
    # Each manifold is sized to lose about as much, so that both blocks are sound designs.
    report("BLOCK, 1,000,000 emitters", "ours with 100,000", block(2000, 630), block(200, 160), rounds=5)
    tracemalloc.start()
    block(2000, 630)()
    print(f"{'  its peak allocation':<34}{tracemalloc.get_traced_memory()[1] / 1e6:>10.0f} MB")
    tracemalloc.stop()
    pressures, slopes = np.linspace(50, 200, 20)[:, None], np.linspace(-0.02, 0.02, 20)
    report(
        "LMAX, a 20 by 20 grid",
        "400 single calls",
        lambda: dripudf.LMAX(*DRIPLINE, pressures, slope=slopes),
        lambda: [
            dripudf.LMAX(*DRIPLINE, P, slope=slope) for P in pressures.ravel().tolist() for slope in slopes.tolist()
        ],
    )
    pipes, evenness = [35.7, 48.1, 72.5, 97.6, 120, 144], {"cv": 0.03, "EU_min": 0.92}
    for name, options in (("q_var", None), ("EU_min", evenness)):
        work = partial(dripudf.MANIFOLD, *LINE, 150, pipes, 1, 100, options=options)
        report(f"MANIFOLD, 100 rows, by {name}", "one BLOCK", work, block(100), rounds=3)


def calls() -> None:
    Re = np.geomspace(4e3, 1e8, 100_000)
    peer = vars(fluids.vectorized)["Clamond"]
    report(
        "F_COLEBROOK, 100,000 values",
        "fluids.vectorized.Clamond",
        lambda: dripudf.F_COLEBROOK(Re, 1e-4),
        lambda: peer(Re, 1e-4),
    )
    udf = vars(udfs)["F_COLEBROOK"]
    report(
        "one call through dripudf.udfs",
        "fluids.Colebrook",
        lambda: udf([[1e5]], [[1e-4]]),
        lambda: fluids.Colebrook(1e5, 1e-4),
    )
    for name, call in (("F_COLEBROOK", "F_COLEBROOK(1e5)"), ("LMAX", f"LMAX{LINE}")):
        ours = fresh(f"from dripudf import udfs; udfs.{call}")
        report(f"import and first {name}", "import xlwings", ours, fresh("import xlwings"), rounds=9)


def template(other: Path | None) -> None:
    """`other` is a checkout of another release, whose calc is timed on its own template."""
    with tempfile.TemporaryDirectory() as folder:
        works = []
        for i, root in enumerate([Path(__file__).parents[1], *([other] if other else [])]):
            command = "import sys; sys.path.insert(0, {!r}); from dripudf._cli import main; main({!r})".format
            book = str(Path(folder, f"{i}.xlsm"))
            fresh(command(str(root), ["new", book]))()
            works.append(fresh(command(str(root), ["calc", book, "--set", "P_in_kPa=150"])))
        if other:
            report("calc --set of one input", f"that of {other.name}", works[0], works[1], rounds=7)
        else:
            print(f"{'calc --set of one input':<34}{1e3 * side_by_side(*works, rounds=5)[0]:>10.4g} ms")


print(f"{platform.platform()}, Python {platform.python_version()}, NumPy {np.__version__}")
solvers()
calls()
template(Path(sys.argv[1]) if sys.argv[1:] else None)
