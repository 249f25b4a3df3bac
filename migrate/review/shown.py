"""What a user was shown of a matter, so that accepting it closes that matter and no other."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from migrate.checks.finding import Finding
from migrate.decisions.identities import Identities
from migrate.decisions.seen import Seen, digest
from migrate.record import Change, Question, answer_field
from migrate.review.names import Names

_PLACE_IN_A_FILE = re.compile(r"(?i)\b(row|line) \d+( on sheet '[^']*')?( of the decisions)?")
_BY_THE_USER = re.compile(r"(?i)your decision")


@dataclass(frozen=True)
class Shown:
    identities: Identities
    names: Names

    def finding(self, finding: Finding) -> Seen:
        keys = self._keys(finding.covers or [finding.location], "finding")
        return Seen.of(keys, finding.cause, self._gist(finding.cause))

    def question(self, question: Question, location: str) -> Seen:
        """A question about several things lists them, so its words change as others are settled."""
        keys = self._keys([location], f"question {answer_field(question)}")
        is_shared = bool(question.covers)
        return Seen.of(keys, question.message, "" if is_shared else self._gist(question.message))

    def assumption(self, change: Change) -> Seen:
        """Where the source's value is kept, that is what is accepted, whatever the value."""
        keys = self._keys([change.location], f"assumption {change.field}")
        words = f"{change.before or 'nothing'} becomes {change.after or 'nothing'}"
        return Seen.of(
            keys, words, "" if change.is_notation else self.identities.without_oids(words)
        )

    def _keys(self, locations: Iterable[str], kind: str) -> list[str]:
        names = (name for at in locations for name in {at, self.names.when_bound(at)})
        return [digest(f"{key} {kind}") for name in names for key in self.identities.keys(name)]

    def _gist(self, message: str) -> str:
        """A message may list things in the file's order, and may cite a row by its number."""
        steady = _BY_THE_USER.sub("", _PLACE_IN_A_FILE.sub("", message))
        words = re.findall(r"\w+|[-+<>=*/]", self.identities.without_oids(steady))
        return " ".join(sorted(words))
