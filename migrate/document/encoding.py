"""Decode a file as what it is, which is not always what it says it is."""

import codecs
import re
from dataclasses import dataclass
from pathlib import Path

from migrate.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF8, "UTF-8"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
)
_ALIASES = {"windows-31j": "cp932", "x-sjis": "cp932", "wlatin1": "cp1252", "ansi": "cp1252"}
# Windows saves under the standard's name, with characters that the standard lacks.
_SUPERSETS = {"shift_jis": "cp932", "gb2312": "gb18030", "gbk": "gb18030", "euc_kr": "cp949"}
_WESTERN = {"iso8859-1", "cp1252", "ascii"}
_DECLARATION = re.compile(r"""\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)["']""")
# Western text has accented letters singly, or in pairs inside a word. It lacks the bytes that
# lead most Japanese characters.
_NOT_WESTERN = re.compile(
    rb"[\x81-\x83\x8d\x8f\x90\x9d]|[\x80-\xff]{4}|(?<![\w\x80-\xff])[\x80-\xff][\xc0-\xff]"
    rb"(?![\w\x80-\xff])"
)


@dataclass(frozen=True)
class Decoded:
    text: str
    encoding: str
    """What the bytes were read as."""
    declared: str | None
    """What the XML declaration says, if anything."""
    guessed: bool = False
    """Whether the encoding was inferred from the bytes, for want of a true declaration."""

    @property
    def is_misdeclared(self) -> bool:
        declared = (self.declared or "UTF-8").upper()
        agrees = self.encoding.upper().startswith(declared[:6])  # UTF-16LE is UTF-16.
        has_false_claim = self.declared is not None or self.guessed
        return has_false_claim and not agrees


def decode(data: bytes, path: Path) -> Decoded:
    try:
        text, encoding, guessed = _decode(data, _declared(data[:1000].decode("latin-1")))
    except LookupError as error:
        raise InputError(f"{path}: it declares an {error}. Save it as UTF-8.") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"{path}, line {line}: a character here does not fit the encoding of the rest, and "
            "guessing could garble it. Save it as UTF-8."
        ) from None
    text = text.lstrip("\ufeff")
    return Decoded(text, encoding, _declared(text), guessed)


def _declared(text: str) -> str | None:
    match = _DECLARATION.match(text)
    return match[1] if match else None


def _decode(data: bytes, declared: str | None) -> tuple[str, str, bool]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding), encoding, False
    if data[:4].count(0) == 2:
        return data.decode("utf-16-le" if data[0] else "utf-16-be"), "UTF-16", False
    name = declared or "UTF-8"
    codec = codecs.lookup(_ALIASES.get(name.lower(), name)).name
    if data.isascii() and not codec.startswith("iso2022"):
        return data.decode("ascii"), name, False
    # Other text is next to never valid UTF-8 by chance, except a short run of two-byte characters.
    text = try_decode(data, "utf-8")
    if (
        text is not None
        and not data.isascii()
        and (codec not in _SUPERSETS or max(text) > "\u07ff")
    ):
        return text, "UTF-8", False
    if codec not in _WESTERN and not codec.startswith("utf"):
        return try_decode(data, codec) or data.decode(_SUPERSETS.get(codec, codec)), name, False
    if eastern := _NOT_WESTERN.search(data) and _eastern(data):
        return *eastern, True
    if codec not in _WESTERN and (_NOT_WESTERN.search(data) or _partly_utf8(data)):
        data.decode("utf-8")  # Raises, with the place of the first bad byte.
    text = data.decode("cp1252")
    if codec == "cp1252" or (codec == "iso8859-1" and text == data.decode("latin-1")):
        return text, name, False
    return text, "Windows-1252", codec not in _WESTERN


def _partly_utf8(data: bytes) -> bool:
    return not data.decode("utf-8", "ignore").isascii()


def _eastern(data: bytes) -> tuple[str, str] | None:
    if try_decode(data, "gb2312"):
        return data.decode("gbk"), "GBK"
    text = try_decode(data, "cp932")
    # Chinese or Western text misread as Japanese turns into half-width katakana or private use.
    if text and not re.search("[\uff61-\uff9f\ue000-\uf8ff]", text):
        return text, "Shift_JIS"
    return None


def try_decode(data: bytes, codec: str) -> str | None:
    try:
        return data.decode(codec)
    except UnicodeDecodeError:
        return None
