"""python -m tools: rewrite the files that are generated and committed."""

from pathlib import Path

from dripudf import _files, _template
from dripudf._excel import vba

from . import reference

ROOT = Path(__file__).parents[1]

for name, data in (
    (f"vba/{vba.WRAPPERS}.bas", vba.wrappers().encode("ascii")),
    ("docs/functions.md", reference.page().encode()),
    ("workbook/dripudf.xlsx", _files.pack(_template.build()[0])),
):
    _files.write(ROOT / name, data)
    print(f"Wrote {name}.")
