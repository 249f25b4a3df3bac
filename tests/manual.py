"""The pages of the manual, and the code in them."""

import re

from build_define import ROOT


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def recipe(heading):
    """The blocks of Python under one heading of architecture.md."""
    section = page("architecture.md").partition(f"\n## {heading}\n")[2].partition("\n## ")[0]
    return re.findall(r"```python\n(.*?)```", section, re.DOTALL)
