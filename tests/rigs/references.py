"""Independent references: a plain emitter-by-emitter march, and EPANET. They share no code with the solver."""

import math
import tempfile
from pathlib import Path

import fluids.friction
import numpy as np
from epanet_plus import EpanetConstants, EPyT
from scipy.optimize import brentq

import dripudf

G = 9.80665
NEGATIVE_PRESSURES = 6  # EPANET's warning


def avci_karagoz(Re, e=0.0):
    if Re < 100:
        return 64 / Re
    turbulent = 6.4 / (math.log(Re) - math.log(1 + 0.01 * Re * e * (1 + 10 * math.sqrt(e)))) ** 2.4
    c = 1 + e + e * math.sqrt(e) / (1 + 225 * e**3) + 500 * e**4
    return turbulent + (64 / Re - turbulent) * math.exp(-((c * Re / 2560) ** 8))


def bridged(turbulent):
    def f(Re, e=0.0):
        return 64 / Re if Re <= 2000 else np.interp(Re, [2000, 4000], [0.032, turbulent(max(Re, 4000), e)])

    return f


colebrook = bridged(fluids.friction.Clamond)


def emitter_flow(k, x, P, P_reg=50):
    if P <= 0:
        return 0.0
    return k * P_reg**x * math.sqrt(P / P_reg) if x <= 0.2 and P_reg > P else k * P**x


def march(D, s, k, x, K, P_in, n, z=lambda d: 0.0, f=avci_karagoz, T=20, end_flow=0.0, **options):
    """Pressures in kPa and flows in L/h, by shooting from the far end. D and K may be functions of distance."""
    nu, first = dripudf.WATER_NU(T), options.get("first_m", s)

    def walk(P):
        Q, pressures, flows = end_flow, [], []
        for i in range(n, 0, -1):
            length, distance = first if i == 1 else s, first + (i - 1) * s
            d, local = (value(distance - length / 2) if callable(value) else value for value in (D, K))
            pressures.append(P)
            flows.append(emitter_flow(k, x, P, options.get("P_reg_kPa", 50)))
            Q += flows[-1]
            V = Q / 3.6e6 / (math.pi * (d / 1000) ** 2 / 4)
            Re = V * d / 1000 / nu
            local += options.get("K_per_Re", 0) * Re + (options.get("K_inlet", 0) if i == 1 else 0)
            loss = (f(Re, options.get("eps_mm", 0) / d) * length / (d / 1000) + local) * V * V / (2 * G) if V else 0
            P = min(P + G * (loss + z(distance) - z(distance - length)), 1e6)
        return P, np.array(pressures[::-1]), np.array(flows[::-1])

    end = brentq(lambda P: walk(P)[0] - P_in, -2000, P_in + 2000, xtol=1e-13, rtol=1e-15, maxiter=500)
    return walk(end)[1:]


def solve_in_epanet(text):
    """Pressure in kPa by node name, and flow in L/h by pipe name, for a file in L/s and metres."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "network.inp"
        path.write_text(text)
        report = str(path.with_suffix(".rpt"))
        with EPyT(str(path), use_project=True, rpt_file_out=report, ignore_error_codes=[NEGATIVE_PRESSURES]) as epanet:
            epanet.openH()
            epanet.initH(0)
            epanet.runH()
            pressures = zip(epanet.get_all_nodes_id(), epanet.getnodevalues(EpanetConstants.EN_PRESSURE))
            flows = zip(epanet.get_all_links_id(), epanet.getlinkvalues(EpanetConstants.EN_FLOW))
            return {node: head * G for node, head in pressures}, {pipe: flow * 3600 for pipe, flow in flows}


def run_epanet(text):
    """Pressure in kPa by node name."""
    return solve_in_epanet(text)[0]


def epanet_network(P_in, k, x, stretches):
    """`stretches` are (upstream node, node, length, D_mm, K, elevation, has an emitter); the source is "in"."""
    lines = ["[RESERVOIRS]", f"in {P_in / G}", "[JUNCTIONS]"]
    lines += [f"{node} {z}" for _, node, _, _, _, z, _ in stretches]
    lines += ["[PIPES]"] + [f"p{node} {up} {node} {L} {D} 1e-9 {K}" for up, node, L, D, K, _, _ in stretches]
    lines += ["[EMITTERS]"] + [f"{each[1]} {k * G**x / 3600:.15f}" for each in stretches if each[6]]
    viscosity = dripudf.WATER_NU(20) / (1.1e-5 * 0.3048**2)
    lines += ["[OPTIONS]", "UNITS LPS", "HEADLOSS D-W", f"EMITTER EXPONENT {x}", f"VISCOSITY {viscosity}"]
    return run_epanet("\n".join([*lines, "ACCURACY 1e-8", "TRIALS 500", "[END]", ""]))


def lateral_stretches(name, start, n, s, D, K, z):
    nodes = [start] + [f"{name}{i}" for i in range(1, n + 1)]
    at = [lambda d, value=value: value(d) if callable(value) else value for value in (D, K)]
    return [
        (nodes[i - 1], nodes[i], s, at[0]((i - 0.5) * s), at[1]((i - 0.5) * s), z(i * s), True) for i in range(1, n + 1)
    ]
