"""Other languages: a gettext catalogue for each, beside this file. `python -m tools` keeps their entries current.

A sheet's text is looked up whole. A message is made in English, as Python's users get it, and is then translated a
sentence at a time: an entry such as `{0} is empty` stands for every sentence of that form.
"""

import re
from functools import cache
from pathlib import Path

ENGLISH = "en"
FOLDER = Path(__file__).parent
LANGUAGES = (ENGLISH, *sorted(path.stem for path in FOLDER.glob("*.po")))
DECIMAL_MARK = "decimal mark: ."  # the entry in which a catalogue states its own

_FIELD = re.compile(r"\{(\d+)\}")
_SENTENCE = re.compile(r'(?:"[^"]*"|et al\.|[^.?]|[.?](?! |$))+')
_NUMBER = re.compile(r"-?\d[\d,]*(\.\d+)?(e[+-]\d+)?%?( [^\s\"]+)?")
_ANY = '((?:"[^"]*"|[^"])+?)'  # a field
_LONGEST = 1000


@cache
def catalogue(lang: str) -> dict[str, str]:
    if lang == ENGLISH:
        return {}
    import polib

    return {entry.msgid: entry.msgstr for entry in polib.pofile(str(FOLDER / f"{lang}.po")).translated_entries()}


def text(english: str, lang: str) -> str:
    return catalogue(lang).get(english, english)


def decimal_comma(lang: str) -> bool:
    return text(DECIMAL_MARK, lang).endswith(",")


def sentences(english: str) -> list[str]:
    return [each.strip() for each in _SENTENCE.findall(english) if each.strip()]


def message(english: str, lang: str) -> str:
    if lang == ENGLISH or len(english) > _LONGEST:
        return english
    if english in catalogue(lang):
        return catalogue(lang)[english]
    return _SENTENCE.sub(lambda each: each[0].replace(each[0].strip(), _phrase(each[0].strip(), lang), 1), english)


def _phrase(english: str, lang: str) -> str:
    if english in catalogue(lang) or re.fullmatch(r'"[^"]*"', english):  # what is quoted is the user's own
        return text(english, lang)
    for words, translation in _forms(lang):
        if all(word in english for word in words) and (
            found := re.fullmatch(_ANY.join(map(re.escape, words)), english)
        ):
            fields = [_phrase(field, lang) for field in found.groups()]
            return _FIELD.sub(lambda place: fields[int(place[1])], translation)  # noqa: B023 (it is used at once)
    if _NUMBER.fullmatch(english) and decimal_comma(lang):
        return english.translate(str.maketrans(".,", ",."))
    return english


@cache
def _forms(lang: str) -> list[tuple[list[str], str]]:
    """Those with the most words of their own are tried first."""
    entries = [
        (_FIELD.split(english)[::2], translation)
        for english, translation in catalogue(lang).items()
        if _FIELD.search(english)
    ]
    return sorted(entries, key=lambda entry: -sum(map(len, entry[0])))
