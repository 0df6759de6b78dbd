"""What is found about a job, and the one rule that turns findings into a verdict."""

from collections.abc import Callable, Iterable
from enum import IntEnum
from typing import NamedTuple, TypeVar

from .._errors import DripError
from .._functions.verdicts import FAIL, PASS

CHECK, NO_RESULT = "CHECK", "No result"

_T = TypeVar("_T")


class Level(IntEnum):
    REMARK = 0  # an assumption, or an input said back in words
    DOUBT = 1  # a warning, or an input that is unlikely
    MISSING = 2  # something cannot be worked out
    FAULT = 3  # a limit is broken


_VERDICTS = {Level.REMARK: PASS, Level.DOUBT: CHECK, Level.MISSING: NO_RESULT, Level.FAULT: FAIL}


class Finding(NamedTuple):
    """English sentences. `[name]` stands for the label of that input.

    A finding that is `as_typed` is about what a cell holds, so its figures are never put into other units.
    """

    level: Level
    text: str
    as_typed: bool = False


def remark(text: str) -> Finding:
    return Finding(Level.REMARK, text)


def doubt(text: str, as_typed: bool = False) -> Finding:
    return Finding(Level.DOUBT, text, as_typed)


def missing(text: str, as_typed: bool = False) -> Finding:
    return Finding(Level.MISSING, text, as_typed)


def fault(text: str) -> Finding:
    return Finding(Level.FAULT, text)


def worst(findings: Iterable[Finding]) -> Level:
    return max((each.level for each in findings), default=Level.REMARK)


def verdict(findings: Iterable[Finding]) -> str:
    return _VERDICTS[worst(findings)]


def reasons(findings: Iterable[Finding]) -> list[Finding]:
    """All that keeps the verdict from PASS, the gravest first."""
    return sorted((each for each in findings if each.level > Level.REMARK), key=lambda each: -each.level)


def remarks(findings: Iterable[Finding]) -> list[Finding]:
    return [each for each in findings if each.level is Level.REMARK]


def attempt(findings: list[Finding], work: Callable[[], _T], level: Level = Level.MISSING) -> _T | None:
    """The work's result; or None, with the reason added to `findings`."""
    try:
        return work()
    except DripError as error:
        findings.append(Finding(level, f"{error}."))
    return None
