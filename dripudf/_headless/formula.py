"""One formula, with no workbook."""

import re

from .._cells.names import Names
from .._errors import DripError
from .._functions import FUNCTIONS
from .._workbook.book import Area, Book, Formula, Sheet
from .engine import Engine, Grid
from .._workbook.references import Unsupported
from .translate import Translation

_TEXT = re.compile(r'("[^"]*")')


def evaluate(text: str) -> Grid:
    book = Book({"formula": Sheet("formula")})
    formula = Formula(_with_commas(text.strip()), Area("formula", 1, 1, 1, 1), array=True)
    try:
        translation = Translation(book, formula, ())
        if translation.areas:
            raise Unsupported(
                f"refers to {translation.areas[0].reference}, but there is no sheet. Give ranges as {{1;2;3}}"
            )
        return Engine(book).evaluate(formula, translation)
    except Unsupported as reason:
        if unknown := re.match(r"calls (\w+),", str(reason)):
            Names(FUNCTIONS, listed_by="DRIP_FUNCTIONS()").find("the function", unknown[1])
        raise DripError(f"the formula {reason}") from None


def _with_commas(text: str) -> str:
    """A formula from an Excel with decimal commas, which parts arguments by ; and array columns by \\."""
    pieces = _TEXT.split(text)
    if ";" not in re.sub(r"\{[^}]*\}", "", "".join(pieces[::2])) and "\\" not in "".join(pieces[::2]):
        return text
    in_array = False
    for i in range(0, len(pieces), 2):
        letters = []
        for letter in pieces[i]:
            in_array = letter == "{" or (in_array and letter != "}")
            letters.append({",": ".", "\\": ",", ";": ";" if in_array else ","}.get(letter, letter))
        pieces[i] = "".join(letters)
    return "".join(pieces)
