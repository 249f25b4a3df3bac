"""What the letters of a text show of its language."""

import re

_LATIN = re.compile("[A-Za-z\u00c0-\u024f]")
# Greek is left out, since English texts use it for units and statistics.
_OTHER_SCRIPTS = re.compile("[\u0400-\u0e7f\u3040-\u9fff\uac00-\ud7af]")
_ONE_LANGUAGE = {"ja": re.compile("[\u3040-\u30ff]"), "ko": re.compile("[\uac00-\ud7af]")}
_WEIGHT = 5
"""A sentence in another script is full of Latin names, such as USUBJID, and of few characters."""


def is_latin(text: str) -> bool:
    return len(_OTHER_SCRIPTS.findall(text)) * _WEIGHT <= len(_LATIN.findall(text))


def is_english(text: str, language: str | None) -> bool:
    """Authors leave a tag as it was, so where English or another script is meant, letters count."""
    is_told_by_letters = (language or "en").lower().startswith(("en", "ja", "zh", "ko"))
    return is_told_by_letters and not _OTHER_SCRIPTS.search(text)


def language_shown(text: str) -> str | None:
    """English for Latin letters. None for a script that several other languages share."""
    if is_latin(text):
        return "en"
    return next((name for name, script in _ONE_LANGUAGE.items() if script.search(text)), None)
