"""Read text that does not name its encoding, and know how sure that reading is.

Each code page gives the bytes some reading. Most of those are no language's text, and are ruled
out. The others are weighed by how usual their characters are.
"""

import math
import re
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from migrate.standards.mappings import load

# How many times likelier than any other a reading must be to count as sure.
_SURE = math.log(200)
_WORD = re.compile(r"[^\W\d_]+")
_SYMBOLS = set("\xa0¡£§©«®°±²³µ·»¼½¿×÷\u2013\u2014\u2018\u2019\u201c\u201d„•…€™№")  # noqa: RUF001
_IMPOSSIBLE = math.inf


class Reading(NamedTuple):
    cost: float
    """The negative logarithm of how likely the text is."""
    code_page: str
    text: str


def code_pages() -> list[str]:
    return [*load("code-pages")["alphabets"], *load("code-pages")["east_asian"]]


def readings(data: bytes) -> list[Reading]:
    """The different readings that could be some language's text, the likeliest first."""
    best: dict[str, Reading] = {}
    for code_page in code_pages():
        try:
            text = data.decode(code_page)
        except UnicodeDecodeError:
            continue
        reading = Reading(_cost_function(code_page)(text), code_page, text)
        if reading.cost < _IMPOSSIBLE and (text not in best or reading.cost < best[text].cost):
            best[text] = reading
    return sorted(best.values(), key=lambda reading: reading.cost)


def is_plausible(text: str) -> bool:
    """Whether a text is in Latin, Greek or Cyrillic letters and signs, as opposed to a jumble."""
    return re.fullmatch(r"[\x00-\u021b\u0300-\u045f]*", text) is not None


def rivals(found: list[Reading]) -> list[Reading]:
    """The readings that are too nearly as likely as the first to be dismissed."""
    return [reading for reading in found[1:] if reading.cost - found[0].cost < _SURE]


def _cost_function(code_page: str) -> Callable[[str], float]:
    alphabets = load("code-pages")["alphabets"].get(code_page)
    if alphabets is None:
        return lambda text: _east_asian_cost(text, code_page)
    every = "".join(alphabets)
    return lambda text: min(_alphabet_cost(text, letters, every) for letters in alphabets)


def _alphabet_cost(text: str, letters: str, neighbours: str) -> float:
    """`letters` are a language's own, the commonest first. A name may have a neighbour's."""
    foreign = [character for character in text if not character.isascii()]
    is_latin = max(letters) < "\u0370"
    words = [word for word in _WORD.findall(re.sub("[µ²³¼½]", " ", text)) if not word.isascii()]
    if not all(_is_word(word, is_latin) for word in words):
        return _IMPOSSIBLE
    cost = 0.0
    for character in foreign:
        rank = letters.find(character.lower())
        if rank >= 0:
            cost += math.log(3 * (rank + 2))
        elif character in _SYMBOLS:
            cost += math.log(30)
        elif character.lower() in neighbours:
            cost += math.log(1000)
        else:
            return _IMPOSSIBLE
    has_symbol_salad = re.search(r"[^\x00-\x7f\w\xa0]{3}", text)
    has_symbol_for_letter = re.search("[a-z][¡£§©®±³¼½¿][a-z]", text)
    return _IMPOSSIBLE if has_symbol_salad or has_symbol_for_letter else cost


def _is_word(word: str, is_latin: bool) -> bool:
    has_usual_case = word.islower() or word.isupper() or word.istitle()
    plain = sum(letter.isascii() for letter in word)
    if is_latin:  # Accented letters stand among plain ones, apart from words such as à.
        return has_usual_case and (len(word) == 1 or plain * 3 >= len(word))
    return has_usual_case and plain == 0


def _east_asian_cost(text: str, code_page: str) -> float:
    cost = sum(_character_cost(c, code_page) for c in text if not c.isascii())
    # Such a character seldom stands inside a Latin word, but a misread accent does.
    inside_words = re.findall(r"[A-Za-z][^\x00-\x7f]|[^\x00-\x7f][a-z]", text)
    return cost + len(inside_words) * math.log(300)


@cache
def _character_cost(character: str, code_page: str) -> float:
    table = load("code-pages")["east_asian"][code_page]
    if character in table["commonest"]:
        return math.log(300)
    try:
        code = int.from_bytes(character.encode(code_page))
    except UnicodeEncodeError:
        return _IMPOSSIBLE
    for first, last, one_in in table["ranges"]:
        if first <= code <= last:
            return math.log(one_in)
    return _IMPOSSIBLE
