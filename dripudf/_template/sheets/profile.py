"""Design's row, emitter by emitter."""

from ..._job.results.lateral import PROFILE_ROWS
from ..job_cells import JobCells
from ..kit.page import Page
from ..kit.panel import panels

NAME = "Profile"

# By PROFILE's label: the heading, number format and unit.
_COLUMNS = {
    "emitter": ("Emitter", "0", ""),
    "distance_m": ("Distance", "0.00", "m"),
    "elevation_m": ("Elevation", "0.00", "m"),
    "P_kPa": ("Pressure", "0.00", "kPa"),
    "q_Lh": ("Emitter flow", "0.000", "L/h"),
    "Q_pipe_Lh": ("Flow in the pipe", "0.0", "L/h"),
    "V_ms": ("Velocity", "0.000", "m/s"),
    "Re": ("Re", "0", ""),
    "f": ("Friction factor f", "0.0000", ""),
    "hf_m": ("Friction loss", "0.000", "m"),
    "hl_m": ("Local loss", "0.000", "m"),
    "travel_min": ("Water's time", "0.0", "min"),
}


def write(page: Page, job: JobCells) -> None:
    purpose = "The row on Design. The pipe's figures are just upstream of each emitter; losses add up from the inlet."
    (panel,) = panels(page, purpose, len(_COLUMNS), pixels=84)
    panel.why("profile_why", job.text("profile_why"))
    metric = job.table("profile_table", [f"profile.{label}" for label in _COLUMNS], PROFILE_ROWS)
    page.template.workings.name("profile_table", metric)
    page.sheet.set_row(panel.row, 46)
    panel.headings(*(job.heading(words, unit) for words, _, unit in _COLUMNS.values()))
    first = panel.take(0)
    for place, (label, (_, number, unit)) in enumerate(_COLUMNS.items()):
        cells = first.at(column=place)._replace(rows=PROFILE_ROWS)
        page.array(cells, job.column(f"profile.{label}", unit=unit), number=number)
    page.sheet.freeze_panes(panel.row, 0)
    page.sheet.repeat_rows(panel.row - 1)
    page.sheet.set_portrait()
