"""Remove the definitions that a decision has left with no user."""

from collections.abc import Container, Iterator

from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element
from migrate.document.views import Subject
from migrate.rules.base import Steps
from migrate.rules.grounds import Grounds
from migrate.rules.study import Study
from migrate.rules.watch import watch_whole

ALL_KINDS = (
    n.VALUE_LIST_DEF,
    n.WHERE_CLAUSE_DEF,
    n.ITEM_DEF,
    n.CODELIST,
    n.METHOD_DEF,
    n.COMMENT_DEF,
    n.LEAF,
)
_ALWAYS_QUOTED = (n.WHERE_CLAUSE_DEF, n.METHOD_DEF, n.COMMENT_DEF)


def discard(define: Define, element: Element) -> None:
    """Remove a thing with the vendor extensions in it, which the record quotes with the rest.

    XML comments stay, as they do in all other elements.
    """
    for inner in reversed(list(element.iterdescendants("{*}*"))):
        if n.is_extension(n.tag_of(inner)):
            edits.remove(inner)
    define.remove(element)


class Orphans:
    """Make one before the edits. What nothing used even then is the author's, and stays.

    A definition is an orphan only if no row is still to use it, and none says that it is present.
    """

    def __init__(
        self,
        define: Define,
        study: Study,
        kinds: tuple[str, ...] = ALL_KINDS,
        leaving: Container[Subject] = (),
    ) -> None:
        self._define = define
        define.refresh()
        self._candidates = list(define.metadata.iterchildren(*kinds))
        self._spare = {element for element in self._candidates if not define.is_used(element)}
        may_stand_alone = (e for e in self._candidates if e.tag != n.COMMENT_DEF)
        present = study.decisions.rows_for(may_stand_alone, "present")
        self._spare |= {element for element, row in present.items() if row.value == "Yes"}
        staying = (item for item in define.items if item not in leaving)
        wanted = {row.wanted for row in study.decisions.rows_for(staying, "codelist").values()}
        self._spare |= {codelist.element for codelist in define.codelists if codelist.oid in wanted}
        self._spare |= set(self._unreached())
        # What a variable says includes all that it refers to, and is in the record already.
        self._quoted = {e for e in self._candidates if e.tag in _ALWAYS_QUOTED}
        self._quoted |= {item.item for item in define.items}
        self._quoted |= {found for item in define.items for found in define.value_lists(item.item)}

    def remove(self, grounds: Grounds) -> Steps:
        define = self._define
        define.reindex()
        orphans = self._unreached()
        own = [element for element in orphans if element not in self._quoted]
        subjects = [subject for element in own for subject in define.subjects(element)]
        watches = [watch for subject in subjects for watch in watch_whole(define, subject)]
        for element in orphans:
            discard(define, element)
        define.refresh()
        yield from (watch.gone(grounds) for watch in watches)

    def _unreached(self) -> list[Element]:
        """Counting users would not do: a variable's own where clauses may refer back to it."""
        present = (element for element in self._candidates if element.getparent() is not None)
        unreached = {element: None for element in present if element not in self._spare}
        waiting = [e for e in self._define.metadata.iterchildren("{*}*") if e not in unreached]
        while waiting:
            for target in self._targets(waiting.pop()):
                if target in unreached:
                    del unreached[target]
                    waiting.append(target)
        return list(unreached)

    def _targets(self, holder: Element) -> Iterator[Element]:
        for element in holder.iter("{*}*"):
            for name, oid in element.items():
                kind = n.REFERENCES.get(name)
                if kind and (target := self._define.find(kind, oid)) is not None:
                    yield target
