"""Blocks"""

from dataclasses import replace

import numpy as np

from .._cells.ranges import Data, Table
from .._errors import VALUE, DripError
from .._hydraulics import Array, G, Real, manifold
from .._hydraulics.block import MAX_BLOCK_EMITTERS, Block, SolvedBlock
from .._hydraulics.friction import area
from .._hydraulics.limits import Limit
from .._hydraulics.searches import Fed
from . import verdicts
from .decorators import Labelled, grid, solve, summary, table, vector
from .glossary import LATERAL_D, LINE_ARGUMENTS, NUMBERS, P_WANTED, at_least_zero, positive, readings
from .groups import Criteria, Dripline, Options, Rows, Sides, Site, Target
from .layout import read_block
from .line import inlet_pressure, read_limits, refuse_over_rating
from .pipe import LH, MM, check_roughness
from .summaries import describe, picked, pressure

__all__ = ["BLOCK", "BLOCK_ROWS", "BLOCK_MAP", "BLOCK_CHECK", "BLOCK_INLET", "MANIFOLD", "RUN_HOURS"]

_ARGUMENTS = LINE_ARGUMENTS | {
    "P_in_kPa": replace(NUMBERS["P_in_kPa"], help="pressure at the manifold's inlet"),
    "L_m": readings(at_least_zero("length of the laterals, by row", "m"), or_single=True),
    "L_other_m": readings(at_least_zero("length of the laterals on the other side, by row", "m"), or_single=True),
    "manifold_D_mm": readings(replace(LATERAL_D, help="the manifold's inner diameter up to each row"), or_single=True),
}
_PIPES = Table(
    "the pipes on offer: a column of inner diameters in mm, and optionally one of prices per metre",
    {"D_mm": LATERAL_D, "price": NUMBERS["price"]},
    required=1,
    rising=False,
)
_MAX_MAP_CELLS = 2 * MAX_BLOCK_EMITTERS


def _notes(block: Block, solved: SolvedBlock, options: Options) -> verdicts.Notes:
    notes = verdicts.warnings(block.line.emitter, block.line.inlet_head, options, solved.laterals, solved.figures)
    if ((solved.heads < 0) & (solved.carried > 0)).any():
        earlier = notes.get(Limit.MANIFOLD_VELOCITY, "")
        notes[Limit.MANIFOLD_VELOCITY] = " ".join([earlier, "The manifold rises above the pressure line."]).strip()
    return notes


@summary(**_ARGUMENTS)
def BLOCK(dripline: Dripline, P_in_kPa: float, rows: Rows, sides: Sides, site: Site) -> Labelled:
    """Summary of a manifold with its laterals, solved emitter by emitter.

    The first row is one row_spacing_m from the inlet. On the other side `slope` changes sign, and `terrain` is read at
    negative distances. V_in_ms is the manifold's; hf_m, hl_m and local_share are those of the lateral that loses most.

    >>> BLOCK(15.2, 0.3, 0.21, 0.515, 0.2, 120, 60, 50, 1.5, 20)["area_ha"]
    0.18
    """
    block = read_block(dripline, P_in_kPa, rows, sides, site)
    solved = block.solve()
    figures = describe(solved.laterals, site.chosen, _notes(block, solved, site.chosen).values())
    del figures["P_end_kPa"]
    square_metres = figures["n_emitters"] * dripline.spacing_m * rows.row_spacing_m
    return figures | {
        "V_in_ms": solved.velocity[0],
        "manifold_loss_m": block.manifold.loss(solved.carried)[0].sum(),
        "area_ha": round(square_metres / 1e4, 14),
        "rate_mmh": figures["Q_in_Lh"] / square_metres,
    }


@table(**_ARGUMENTS)
def BLOCK_ROWS(dripline: Dripline, P_in_kPa: float, rows: Rows, sides: Sides, site: Site) -> Labelled:
    """Table of a block, a line per row, with both sides together.

    The arguments are those of BLOCK.

    >>> BLOCK_ROWS(15.2, 0.3, 0.21, 0.515, 0.2, 120, 60, 50, 1.5, 20).shape
    (20, 5)
    """
    block = read_block(dripline, P_in_kPa, rows, sides, site)
    laterals, heads, *_ = block.solve()
    lowest, least, most = np.full(len(heads), np.inf), np.full(len(heads), np.inf), np.zeros(len(heads))
    for bundle, (_, flows) in zip(block.bundles, laterals):
        np.minimum.at(lowest, bundle.outlets, flows.head.min(axis=1))
        np.minimum.at(least, bundle.outlets, flows.emitted.min(axis=1))
        np.maximum.at(most, bundle.outlets, flows.emitted.max(axis=1))
    planted = np.isfinite(lowest)
    return {
        "row": np.arange(1, len(heads) + 1),
        "P_in_kPa": heads * G,
        "Q_in_Lh": block.network.by_outlet([flows.carried[:, 0] for _, flows in laterals]) / LH,
        "P_min_kPa": np.where(planted, pressure(lowest), np.array(None)).tolist(),
        "q_var": np.where(planted, np.where(most > 0, 1 - least / most, 1.0), np.array(None)).tolist(),
    }


@grid(**_ARGUMENTS)
def BLOCK_MAP(dripline: Dripline, P_in_kPa: float, rows: Rows, sides: Sides, site: Site) -> Array:
    """Grid of a block's emitter flows in L/h, a line per row, for a heat map.

    The arguments are those of BLOCK. The other side is on the left, far end first. Past a short row's end the cells
    are blank.

    >>> BLOCK_MAP(15.2, 0.3, 0.21, 0.515, 0.2, 120, 60, 50, 1.5, 20).shape
    (20, 200)
    """
    block = read_block(dripline, P_in_kPa, rows, sides, site)
    counts = [len(bundle.pipe.distance) for bundle in block.bundles]
    right, left = (max((n for n, side in zip(counts, block.sides) if side == which), default=0) for which in (0, 1))
    place = np.arange(-left, right)[picked(site.chosen, left + right)]  # from the manifold; the other side is negative
    if rows.n_rows * len(place) > _MAX_MAP_CELLS:
        raise DripError(
            f"n_rows by {len(place):,} columns is over {_MAX_MAP_CELLS:,} cells. Set the option points lower"
        )
    flows = np.full((int(rows.n_rows), len(place)), np.nan)
    for bundle, side, n, solved in zip(block.bundles, block.sides, counts, block.solve().laterals):
        emitter = -1 - place if side else place
        columns = np.flatnonzero((emitter >= 0) & (emitter < n))
        flows[np.ix_(bundle.outlets, columns)] = solved.flows.emitted[:, emitter[columns]] / LH
    return flows


@table(**_ARGUMENTS)
def BLOCK_CHECK(
    dripline: Dripline, P_in_kPa: float, rows: Rows, criteria: Criteria, sides: Sides, site: Site
) -> Labelled:
    """Table of a block against each limit: value, limit, PASS or FAIL, and any warning.

    As LATERAL_CHECK, over all the block's emitters. loss_max_m holds for each lateral, and V_max for the manifold too.

    >>> BLOCK_CHECK(15.2, 0.3, 0.21, 0.515, 0.2, 120, 60, 50, 1.5, 20)["verdict"][0]
    'PASS'
    """
    block, options = read_block(dripline, P_in_kPa, rows, sides, site), site.chosen
    limits, solved = read_limits(criteria, options, block.line.emitter), block.solve()
    return verdicts.checks(limits, options, solved.laterals, solved.figures, _notes(block, solved, options))


@solve(**_ARGUMENTS, P_min_kPa=P_WANTED)
def BLOCK_INLET(dripline: Dripline, rows: Rows, target: Target, sides: Sides, site: Site) -> float:
    """Pressure that the valve must give, in kPa, for a block's mean flow or lowest pressure.

    Give exactly one of q_mean_Lh and P_min_kPa. An answer that breaks the option P_max_kPa is an error.

    >>> round(BLOCK_INLET(15.2, 0.3, 0.21, 0.515, 0.2, 60, 50, 1.5, 20, 2.3))
    118
    """
    return inlet_pressure(Fed.block(read_block(dripline, 0.0, rows, sides, site)), target, site.chosen)


@table(**_ARGUMENTS, pipes=_PIPES)
def MANIFOLD(
    dripline: Dripline,
    P_in_kPa: float,
    L_m: Data | float,
    pipes: Array,
    row_spacing_m: float,
    n_rows: float,
    criteria: Criteria,
    sides: Sides,
    site: Site,
) -> Labelled:
    """Table of the cheapest manifold with which the whole block keeps the limits, a line per row.

    The block is judged as by BLOCK_CHECK. Diameters never grow downstream, and the option max_sizes limits how many
    there are. `cost` is that of the stretch up to the row; with no prices it is the stretch's volume in litres, and
    the least volume is found. The column D_mm is BLOCK's manifold_D_mm.

    >>> MANIFOLD(15.2, 0.3, 0.21, 0.515, 0.2, 120, 60, [35.7, 48.1, 72.5], 1.5, 20)["D_mm"].iloc[[0, -1]].tolist()
    [48.1, 35.7]
    """
    options, (sizes, prices) = site.chosen, _on_offer(pipes)
    check_roughness(site.method, options.eps_mm, sizes[-1])
    refuse_over_rating(P_in_kPa, options)
    widest = read_block(dripline, P_in_kPa, Rows(L_m, float(sizes[0]), row_spacing_m, n_rows), sides, site)
    limits = read_limits(criteria, options, widest.line.emitter)
    try:
        found = manifold.cheapest(widest, sizes * MM, prices, int(options.max_sizes), limits)
    except manifold.TooManyDesigns:
        raise DripError("there are too many manifolds to search. List fewer pipes, or lower max_sizes") from None
    if found is None:
        figures = widest.solve().figures
        fault = verdicts.breach(limits.breaches(figures)[0], figures, limits)
        raise DripError(
            f"no manifold from pipes will do: with {sizes[0]:g} mm all along, {fault}. Shorten the rows, split the "
            "block, or list a wider pipe"
        )
    design, solved = found
    return {
        "row": np.arange(1, len(design) + 1),
        "D_mm": sizes[design],
        "V_ms": solved.velocity,
        "cost": prices[design] * row_spacing_m,
    }


def _on_offer(pipes: Array) -> tuple[Array, Array]:
    """Widest first, each at its lowest price."""
    sizes, prices = pipes[np.lexsort((pipes[:, 1], -pipes[:, 0]))].T
    if np.isnan(prices).all():
        prices = 1000 * area(sizes * MM)
    elif np.isnan(prices).any():
        raise DripError(f"pipes has no price for {sizes[np.isnan(prices)][0]:g} mm. Price every pipe, or none", VALUE)
    first = np.diff(sizes, prepend=np.inf) < 0
    return sizes[first], prices[first]


@vector(rate_mmh=positive("application rate in mm/h, from BLOCK"))
def RUN_HOURS(depth_mm: Real, rate_mmh: Real, efficiency: Real) -> Real:
    """Hours a day that a block must run to give a net depth.

    t = depth/(rate·efficiency). A design's EU serves as the efficiency where nothing better is known.

    >>> RUN_HOURS(4.5, 2.5, 0.9)
    2.0
    """
    return depth_mm / (rate_mmh * efficiency)
