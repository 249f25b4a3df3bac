"""A wrong value may be recorded faithfully, so what each thing means is compared as well."""

from collections.abc import Iterator, Sequence

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import identifier
from migrate.document.views import Dataset, Subject, Variable, elements_of
from migrate.grouping import grouped
from migrate.proof.analyses import analysis_gaps
from migrate.proof.balance import Gap
from migrate.proof.legacy import condition_gaps, key_gaps, term_gaps
from migrate.proof.origins import origin_gaps
from migrate.record import Entry


class Meanings:
    def __init__(self, source: Define, output: Define) -> None:
        self._output = output
        self._is_from_10 = source.version == "1.0"
        innermost = (item for item in source.items if item.parent and not item.values)
        self._listed = grouped(innermost, lambda item: (item.dataset, identifier(item.item)))

    def gaps(self, old: Subject, new: Subject, entries: Sequence[Entry]) -> Iterator[Gap]:
        """`old` and `new` are one thing, in the source and in the output."""
        if isinstance(old, Variable) and isinstance(new, Variable):
            yield from origin_gaps(old, new, self._output, entries)
            if self._is_from_10 and old.parent and new.parent:
                yield from condition_gaps(old, self._places_of(old), new, entries)
        elif isinstance(old, Dataset) and isinstance(new, Dataset):
            yield from key_gaps(old, new, entries)
        else:
            was, now = elements_of(old)[0], elements_of(new)[0]
            if was.tag == n.CODELIST and self._is_from_10:
                yield from term_gaps(was, now, entries)
            elif (was.tag, now.tag) == (n.DRAFT_RESULT, n.ANALYSIS_RESULT):
                yield from analysis_gaps(was, now, self._output, entries)

    def _places_of(self, old: Variable) -> list[Variable]:
        """An item that the dataset lists several times is one item, with a clause for each."""
        return self._listed.get((old.dataset, identifier(old.item)), [old])
