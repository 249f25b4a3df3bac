"""Remove the definitions that a decision has left with no user."""

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element
from migrate.rules.base import Steps
from migrate.rules.grounds import Grounds
from migrate.rules.watch import watch_whole

# Each kind may be the last user of those after it.
ALL_KINDS = (
    n.VALUE_LIST_DEF,
    n.WHERE_CLAUSE_DEF,
    n.ITEM_DEF,
    n.CODELIST,
    n.METHOD_DEF,
    n.COMMENT_DEF,
    n.LEAF,
)


class Orphans:
    """Make one before the edits. What nothing used even then is the author's, and stays."""

    def __init__(self, define: Define, kinds: tuple[str, ...] = ALL_KINDS) -> None:
        self._define = define
        define.refresh()
        self._used = [e for kind in kinds for e in self._definitions(kind) if define.is_used(e)]
        attached = {found for item in define.items for found in define.value_lists(item.item)}
        in_use = {item for item, uses in define.uses.items() if uses} | attached
        self._quoted_elsewhere = {
            element
            for element in self._used
            if element in in_use or element.tag in (n.WHERE_CLAUSE_DEF, n.METHOD_DEF, n.COMMENT_DEF)
        }

    def _definitions(self, kind: str) -> list[Element]:
        return list(self._define.metadata.iterchildren(kind))

    def remove(self, grounds: Grounds) -> Steps:
        define = self._define
        while orphans := self._find():
            # What a variable says includes all that it refers to, and is in the record already.
            own = [element for element in orphans if element not in self._quoted_elsewhere]
            subjects = [subject for element in own for subject in define.subjects(element)]
            watches = [watch for subject in subjects for watch in watch_whole(define, subject)]
            for element in orphans:
                define.remove(element)
            yield from (watch.gone(grounds) for watch in watches)

    def _find(self) -> list[Element]:
        self._define.reindex()
        present = (element for element in self._used if element.getparent() is not None)
        return [element for element in present if not self._define.is_used(element)]
