"""Load the TOML files of mappings/."""

import re
import tomllib
import unicodedata
from functools import cache
from pathlib import Path
from typing import Any

from migrate.files import own_folder


@cache
def folder() -> Path:
    return own_folder("mappings")


@cache
def load(name: str) -> dict[str, Any]:
    return tomllib.loads((folder() / f"{name}.toml").read_text(encoding="utf-8"))


def letters(text: str) -> str:
    """Text reduced to what matters in a name: its letters and digits, in plain capitals."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text)).upper()
