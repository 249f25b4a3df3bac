"""Decode the text of a transport file, which does not name its encoding."""

from collections.abc import Iterable
from functools import cached_property

from migrate.document.encoding import try_decode
from migrate.evidence.code_pages import code_pages, readings, rivals
from migrate.evidence.datafile import Uncertain


class TextDecoder:
    """The best evidence is a value that the define has too. It also narrows the code page down."""

    def __init__(self, known_texts: Iterable[str]) -> None:
        self._known_texts = known_texts
        self._possible = ["utf-8", *code_pages()]
        self._decoded: dict[str, str] = {}
        self.sizes: dict[str, int] = {}
        """The bytes of each value that is not ASCII."""

    def decode(self, values: list[str]) -> list[str]:
        """The values have one character for each byte."""
        new = [value for value in set(values) if not value.isascii() and value not in self._decoded]
        for value in new:
            self._narrow(value.encode("latin-1"))
        self._decoded |= {value: self._read(value.encode("latin-1")) for value in new}
        self.sizes |= {self._decoded[value].strip(" "): len(value.strip(" ")) for value in new}
        return [self._decoded.get(value, value) for value in values] if self._decoded else values

    @cached_property
    def _spellings(self) -> dict[bytes, dict[str, str]]:
        """How each of the define's texts is spelled, and in which code pages."""
        spellings: dict[bytes, dict[str, str]] = {}
        for text in {text.strip(" ") for text in self._known_texts if not text.isascii()}:
            for code_page in ("utf-8", *code_pages()):
                spelled = text.encode(code_page, "ignore")
                if spelled.decode(code_page, "ignore") == text:
                    spellings.setdefault(spelled, {})[code_page] = text
        return spellings

    def _narrow(self, data: bytes) -> None:
        matches = self._spellings.get(data.strip(b" "), {})
        self._possible = [name for name in self._possible if name in matches] or self._possible

    def _read(self, data: bytes) -> str:
        matches = set(self._spellings.get(data.strip(b" "), {}).values())
        if len(matches) == 1:
            return matches.pop()
        possible = {name: text for name in self._possible if (text := try_decode(data, name))}
        if "utf-8" in possible or len(set(possible.values())) == 1:
            return next(iter(possible.values()))
        likely = [reading for reading in readings(data) if reading.text in possible.values()]
        if likely and not rivals(likely):
            return likely[0].text
        return Uncertain(likely[0].text if likely else data.decode("ascii", "replace"))
