"""The worksheet functions by topic. Importing a topic enters its functions in `FUNCTIONS`."""

from . import bench, blocks, emitter, fits, laterals, pipe, sheet, uniformity
from .declare import FUNCTIONS

TOPICS = (pipe, emitter, laterals, blocks, bench, fits, uniformity, sheet)

__all__ = ["FUNCTIONS", "TOPICS"]
