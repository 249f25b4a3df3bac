"""What a user was shown of a matter, so that accepting it closes that matter and no other."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from migrate.decisions.identities import Identities
from migrate.decisions.seen import Seen, digest
from migrate.record import Change, Finding, Question, answer_field
from migrate.review.names import Names

_ABOUT_THE_TABLE = re.compile(r"(?i)\brow \d+( on sheet '[^']*')? of the decisions|your decision")


@dataclass(frozen=True)
class Shown:
    identities: Identities
    names: Names

    def finding(self, finding: Finding) -> Seen:
        keys = self._keys(finding.covers or [finding.location], "finding")
        whole = " ".join([finding.cause, *finding.in_full])
        return Seen.of(keys, finding.cause, map(_gist, self._readings(whole)))

    def question(self, question: Question, location: str) -> Seen:
        """A question about several things lists them, so its words change as others are settled."""
        keys = self._keys([location], f"question {answer_field(question)}")
        whole = " ".join([question.message, *question.in_full])
        readings = [""] if question.covers else self._readings(whole)
        return Seen.of(keys, question.message, map(_gist, readings))

    def assumption(self, change: Change) -> Seen:
        """Where the source's value is kept, that is what is accepted, whatever the value."""
        keys = self._keys([change.location], f"assumption {change.field}")
        before, after = change.before or "nothing", change.after or "nothing"
        pairs = zip(self._readings(before), self._readings(after), strict=True)
        meanings = [""] if change.is_notation else [f"{_parts(a)} > {_parts(b)}" for a, b in pairs]
        return Seen.of(keys, f"{before} becomes {after}", meanings)

    def _readings(self, text: str) -> list[str]:
        """An OID such as USUBJID may also be a plain word, so a text is taken in each way."""
        without_oids = self.identities.without_oids
        return [text, without_oids(text), without_oids(text, keeps_words=True)]

    def _keys(self, locations: Iterable[str], kind: str) -> list[str]:
        names = (name for at in locations for name in {at, self.names.when_bound(at)})
        return [digest(f"{key} {kind}") for name in names for key in self.identities.keys(name)]


def _gist(message: str) -> str:
    """A message may list things in the file's order, and may cite a row by its number."""
    words = re.findall(r"\w+|[-+<>=*/]", _ABOUT_THE_TABLE.sub("", message))
    return " ".join(sorted(words))


def _parts(value: str) -> str:
    """The parts of a value come in the order of the file's attributes, which means nothing."""
    return ";".join(sorted(" ".join(part.split()) for part in re.split(r"[;:] |[()]", value)))
