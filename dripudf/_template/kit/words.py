"""The sheets' text, in the language of the workbook being built."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ... import _language

_building: ContextVar[tuple[str, dict[str, None]]] = ContextVar("building")


class Verbatim(str):
    """Text that is data or code, and is not translated."""


class Live(str):
    """A formula that stands where a text would."""


@contextmanager
def in_language(lang: str) -> Iterator[dict[str, None]]:
    """Gives the English texts that are asked for meanwhile, as keys."""
    asked: dict[str, None] = {}
    token = _building.set((lang, asked))
    try:
        yield asked
    finally:
        _building.reset(token)


def language() -> str:
    return _building.get()[0]


def localised(english: str) -> Verbatim:
    if isinstance(english, Verbatim) or not re.search(r"[a-z]{3}|[A-Z]{4}| (in|of) ", english):
        return Verbatim(english)
    lang, asked = _building.get()
    asked[english] = None
    return Verbatim(_language.text(english, lang))


def text_formula(english: str, *values: str) -> str:
    """A formula for that text, with other formulas in place of its {0}, {1}..."""
    pieces = re.split(r"\{(\d)\}", localised(english.rstrip()) + english[len(english.rstrip()) :])
    quoted = (
        '"{}"'.format(piece.replace('"', '""')) if i % 2 == 0 else values[int(piece)] for i, piece in enumerate(pieces)
    )
    return "&".join(piece for piece in quoted if piece != '""')


def when(condition: str, english: str, *values: str) -> str:
    """A sentence that shows only if the condition holds, ready to be joined to others."""
    return f'IF(IFERROR({condition},FALSE),{text_formula(english + " ", *values)},"")'
