"""Find the words that differ between two texts."""

import re
from difflib import SequenceMatcher

Pieces = list[tuple[str, bool]]
"""A text in pieces, each marked as changed or not."""

_LONG = 30
_TOO_MANY_WORDS = 4000


def changed_words(old: str, new: str) -> tuple[Pieces, Pieces]:
    """Short values are not marked, since they are read whole."""
    if not old or not new or max(len(old), len(new)) < _LONG:
        return [(old, False)], [(new, False)]
    was, now = (re.findall(r"\w+\s*|\W\s*", text) for text in (old, new))
    if max(len(was), len(now)) > _TOO_MANY_WORDS:
        return [(old, False)], [(new, False)]
    steps = SequenceMatcher(
        None, [w.strip() for w in was], [w.strip() for w in now], autojunk=False
    ).get_opcodes()
    return (
        [("".join(was[i:j]), step != "equal") for step, i, j, _, _ in steps if i < j],
        [("".join(now[i:j]), step != "equal") for step, _, _, i, j in steps if i < j],
    )
