"""A diff of the XML text, in time that grows with its length.

difflib alone is quadratic on a define, whose lines repeat so much. So the lines that occur once on
each side are lined up first, and difflib sees only what lies between them.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from difflib import Match, SequenceMatcher

from rich.text import Text

from migrate.report.terminal import plain

_CONTEXT = 2


def xml_diff(before: str, after: str, names: tuple[str, str]) -> Text:
    old, new = before.splitlines(), after.splitlines()
    lines = [plain(f"--- {names[0]}", "bold"), plain(f"+++ {names[1]}", "bold")]
    for hunk in _Anchored(old, new).get_grouped_opcodes(_CONTEXT):
        (_, i, _, j, _), (_, _, old_end, _, new_end) = hunk[0], hunk[-1]
        lines.append(plain(f"@@ -{i + 1},{old_end - i} +{j + 1},{new_end - j} @@", "cyan"))
        for step, i, old_end, j, new_end in hunk:
            if step == "equal":
                lines += (plain(f" {line}") for line in old[i:old_end])
            else:
                lines += (plain(f"-{line}", "red") for line in old[i:old_end])
                lines += (plain(f"+{line}", "green") for line in new[j:new_end])
    return Text("\n").join(lines)


class _Anchored(SequenceMatcher[str]):
    def __init__(self, old: list[str], new: list[str]) -> None:
        super().__init__()
        self._old, self._new = old, new

    def get_matching_blocks(self) -> list[Match]:
        blocks: list[Match] = []
        for block in self._matches():
            last = blocks[-1] if blocks else None
            if last and (last.a + last.size, last.b + last.size) == block[:2]:
                blocks[-1] = last._replace(size=last.size + block.size)
            elif block.size:
                blocks.append(block)
        return [*blocks, Match(len(self._old), len(self._new), 0)]

    def _matches(self) -> Iterator[Match]:
        i = j = 0
        for a, b in (*_anchors(self._old, self._new), (len(self._old), len(self._new))):
            if i < a and j < b:
                between = SequenceMatcher(None, self._old[i:a], self._new[j:b])
                yield from (Match(i + m.a, j + m.b, m.size) for m in between.get_matching_blocks())
            yield Match(a, b, int(a < len(self._old)))
            i, j = a + 1, b + 1


def _anchors(old: list[str], new: list[str]) -> list[tuple[int, int]]:
    """The longest run, in order on both sides, of the lines that each side has once."""
    old_counts, new_counts = Counter(old), Counter(new)
    places = {line: b for b, line in enumerate(new) if new_counts[line] == old_counts[line] == 1}
    ends: list[tuple[int, int]] = []  # The last (b, a) of the best run of each length.
    previous: dict[tuple[int, int], tuple[int, int] | None] = {}
    for pair in ((places[line], a) for a, line in enumerate(old) if line in places):
        length = bisect_left(ends, pair)
        previous[pair] = ends[length - 1] if length else None
        ends[length : length + 1] = [pair]
    run, last = [], ends[-1] if ends else None
    while last:
        run.append(last[::-1])
        last = previous[last]
    return run[::-1]
