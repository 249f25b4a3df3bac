"""Comments, which many elements may share."""

from collections import Counter

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import Translations, add_description, description
from migrate.document.names import Element, identifier


class Comments:
    """Adds to comments without changing what any other element says. Equal comments are shared."""

    def __init__(self, define: Define) -> None:
        self._define = define
        self._made: dict[tuple[Element | None, str], str] = {}
        self._users = Counter(
            oid for _, attribute, oid in define.references() if attribute == n.COMMENT_OID
        )

    def add(self, owner: Element, text: str | Translations, name: str) -> Element:
        """Give an element a comment, or a further line of comment. A new OID is COM.name."""
        texts: Translations = {"en": text} if isinstance(text, str) else text
        old = comment_of(self._define, owner)
        key = old, repr(texts)
        if key not in self._made:
            if old is None:
                new = self._define.add(n.COMMENT_DEF, {"OID": self._define.new_oid(f"COM.{name}")})
            elif self._users[identifier(old)] > 1:
                new = self._define.clone(old, f"COM.{name}")
            else:
                new = old
            for language, words in texts.items():
                add_description(new, words, language)
            self._made[key] = identifier(new)
        self._users[self._made[key]] += 1
        self.drop(owner)
        owner.set(n.COMMENT_OID, self._made[key])
        comment = comment_of(self._define, owner)
        assert comment is not None
        return comment

    def drop(self, owner: Element) -> None:
        """Take an element's comment away, and remove it from the file if nothing else has it."""
        comment = comment_of(self._define, owner)
        oid = owner.attrib.pop(n.COMMENT_OID, "")
        self._users[oid] -= 1
        if comment is not None and not self._users[oid]:
            self._define.remove(comment)
            self._made = {key: made for key, made in self._made.items() if made != oid}


def comment_of(define: Define, owner: Element) -> Element | None:
    oid = owner.get(n.COMMENT_OID)
    return define.find(n.COMMENT_DEF, oid) if oid else None


def comment_text(define: Define, owner: Element) -> str:
    comment = comment_of(define, owner)
    return "" if comment is None else description(comment)
