"""What the letters of a text show of its language."""

import re

_LATIN = re.compile("[A-Za-z\u00c0-\u024f]")
# Greek is left out, since English texts use it for units and statistics.
_OTHER_SCRIPTS = re.compile("[\u0400-\u0e7f\u3040-\u9fff\uac00-\ud7af]")
_FULL_WIDTH = re.compile("[\uff10-\uff9f]")
_ONE_LANGUAGE = {"ja": re.compile("[\u3040-\u30ff]"), "ko": re.compile("[\uac00-\ud7af]")}
_WEIGHT = 5
"""A sentence in another script is full of Latin names, such as USUBJID, and of few characters."""


def is_latin(text: str) -> bool:
    return len(_OTHER_SCRIPTS.findall(text)) * _WEIGHT <= len(_LATIN.findall(text))


def is_english(text: str, language: str | None) -> bool:
    """Authors leave text in any language under the usual tag, so its letters count too."""
    has_other_letters = _OTHER_SCRIPTS.search(text) or _FULL_WIDTH.search(text)
    return (language or "en").lower().startswith("en") and not has_other_letters


def language_shown(text: str) -> str | None:
    """English for Latin letters. None for a script that several other languages share."""
    if is_latin(text):
        return "en"
    return next((name for name, script in _ONE_LANGUAGE.items() if script.search(text)), None)
