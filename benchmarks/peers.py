"""EPANET on the benchmark's networks. Only its hydraulic solve is timed: the network is built and opened before."""

import tempfile
from collections.abc import Callable
from pathlib import Path

import epanet.toolkit as en
import numpy as np

import dripudf

LINE = D_MM, SPACING_M, K_FLOW, X, K_LOCAL, P_KPA = 22.2, 0.3, 0.1, 0.5, 0.1, 100
DRIPLINE = D_MM, SPACING_M, K_FLOW, X, K_LOCAL
_G = 9.80665


def epanet(emitters: int, rows: int = 0) -> tuple[Callable[[], object], float]:
    """A solve from scratch, and its lowest pressure in kPa: of a lateral, or of rows 1 m apart on a 100 mm pipe."""
    pipes = [(f"m{row}", f"m{row - 1}", 1.0, 100.0, 0.0) for row in range(1, rows + 1)]
    for row in range(1, rows + 1) if rows else [0]:
        nodes = [f"m{row}", *(f"e{row}_{i}" for i in range(emitters))]
        pipes += [(node, before, SPACING_M, D_MM, K_LOCAL) for before, node in zip(nodes, nodes[1:])]
    lines = ["[RESERVOIRS]", f"m0 {P_KPA / _G}", "[JUNCTIONS]", *(f"{pipe[0]} 0" for pipe in pipes), "[PIPES]"]
    lines += [f"p{node} {before} {node} {length} {D} 1e-6 {K}" for node, before, length, D, K in pipes]
    lines += ["[EMITTERS]", *(f"{pipe[0]} {K_FLOW * _G**X / 3600:.12f}" for pipe in pipes[rows:])]
    lines += [
        "[OPTIONS]",
        "UNITS LPS",
        "HEADLOSS D-W",
        f"VISCOSITY {dripudf.WATER_NU() / (1.1e-5 * 0.3048**2)}",
        "[END]",
    ]
    project = en.createproject()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder) / "network.inp"
        path.write_text("\n".join(lines))
        en.open(project, str(path), str(path.with_suffix(".rpt")), "")
    en.openH(project)

    def solve() -> object:
        en.initH(project, en.INITFLOW)  # or it would start from its last answer
        return en.runH(project)

    solve()
    return solve, _G * float(np.min([en.getnodevalue(project, i + 1, en.PRESSURE) for i in range(len(pipes))]))
