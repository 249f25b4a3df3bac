"""Know a thing in another delivery of its define, in which OIDs and order may have changed."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from migrate.decisions.seen import Pair, digest
from migrate.decisions.things import DefinePart
from migrate.document import names as n
from migrate.document.conditions import Clause
from migrate.document.define import Define
from migrate.document.descriptions import content, description
from migrate.document.locations import Location
from migrate.document.names import Element, identifier, tag_of
from migrate.document.views import Codelist, standard_in_words
from migrate.grouping import grouped

_WORD = r"[\w.-]*\w"


@dataclass(frozen=True)
class Identities:
    keys_by_location: Mapping[str, tuple[str, ...]]
    """For each thing that goes by OID, the digests of its name, its content and the like."""
    names_by_oid: Mapping[str, str]

    @classmethod
    def of(cls, define: Define) -> "Identities":
        keys, names = {}, {}
        namesakes = Counter(codelist.name for codelist in define.codelists)
        for element in define.metadata.iter(*n.LOCATED_BY_OID, n.ITEM_GROUP_DEF):
            traits, oid = list(_traits(define, element, namesakes)), identifier(element)
            if oid and define.find(tag_of(element), oid) not in (element, None):
                continue  # A repeated OID stands for the first, to which references lead.
            names[oid] = "" if element.tag == n.VALUE_LIST_DEF else next(filter(None, traits), "")
            kind = n.LOCATED_BY_OID.get(tag_of(element))
            if kind and not (element.tag == n.ITEM_DEF and define.is_used(element)):
                told = (f"{kind} {at} {trait}" for at, trait in enumerate(traits) if trait)
                keys[f"{kind}:{oid}"] = tuple(digest(" ".join(text.split())) for text in told)
        return cls(_telling(keys), names)

    def knowing(self, earlier: "Identities") -> "Identities":
        """A message about the output may quote an OID that only the source had."""
        return Identities(self.keys_by_location, {**earlier.names_by_oid, **self.names_by_oid})

    def keys(self, location: str) -> tuple[str, ...]:
        """A thing is the same as an earlier one if they share any of these."""
        if own := self.keys_by_location.get(location):
            return own
        if Location.of(location).member is None:
            return (digest(location),)
        parsed = DefinePart.named(location).location
        member = _in_any_order(parsed) or self.without_oids(parsed.member or "")
        owners = self.keys_by_location.get(str(parsed.owner)) or [str(parsed.owner)]
        return tuple(digest(f"{owner}[{member}]{parsed.repeat}") for owner in owners)

    def without_oids(self, text: str, *, keeps_words: bool = False) -> str:
        """A number is left as it is, though some files have numbers for OIDs."""

        def name(word: re.Match[str]) -> str:
            is_kept = word[0].isdecimal() or (keeps_words and word[0].isalpha())
            return word[0] if is_kept else self.names_by_oid.get(word[0], word[0])

        return " ".join(self._oid_or_word.sub(name, text).split())

    @cached_property
    def _oid_or_word(self) -> re.Pattern[str]:
        """Some OIDs have blanks or signs in them."""
        unusual = [oid for oid in self.names_by_oid if oid and not re.fullmatch(_WORD, oid)]
        return re.compile(
            "|".join([*map(re.escape, sorted(unusual, key=len, reverse=True)), _WORD])
        )

    def pairs(self, location: str) -> frozenset[Pair]:
        """What `follow` will need, to find the thing that is now at a location."""
        return frozenset((digest(location), key) for key in self.keys_by_location.get(location, ()))

    def follow(self, location: str, earlier: frozenset[Pair]) -> str | None:
        """Where the thing that had a location is now. None if nothing can be told to be it."""
        wanted = digest(location)
        keys = {key for oid, key in earlier if oid == wanted}
        if not keys:
            return location
        shares = Counter(at for key in keys for at, _ in self._having.get(key, ()))
        most = max(shares.values(), default=0)
        best = [at for at, count in shares.items() if count == most]
        if len(best) > 1:  # A name counts for more than a content.
            best = [at for at in best if self.keys_by_location[at][0] in keys] or best
        if location in best:
            return location
        return best[0] if len(best) == 1 else None

    @cached_property
    def _having(self) -> dict[str, list[Pair]]:
        pairs = ((at, key) for at, keys in self.keys_by_location.items() for key in keys)
        return grouped(pairs, lambda pair: pair[1])


def _traits(define: Define, element: Element, namesakes: Counter[str]) -> Iterator[str]:
    """What a definition is known by. The first is what it is called in place of its OID."""
    if element.tag == n.CODELIST:
        yield element.get("Name", "")
        yield "; ".join(sorted(Codelist(element, "").values))
        if namesakes[element.get("Name", "")] > 1:
            yield f"{element.get('Name', '')} {_users(define, element)}"
    elif element.tag in (n.METHOD_DEF, n.COMPUTATION_METHOD, n.COMMENT_DEF):
        yield description(element) or content(element)
        yield element.get("Name", "")
        yield _users(define, element)
    elif element.tag == n.LEAF:
        yield element.get(n.HREF, "")
        yield element.findtext(n.TITLE, "")
    elif element.tag == n.STANDARD:
        yield standard_in_words(element)
        yield f"{element.get('Name', '')} {element.get('PublishingSet', '')}"
    elif element.tag == n.WHERE_CLAUSE_DEF:
        yield _clause_in_any_order(define.clause(element))
    elif element.tag == n.VALUE_LIST_DEF:
        items = (define.find(n.ITEM_DEF, ref.get("ItemOID")) for ref in element.iter(n.ITEM_REF))
        yield "; ".join(sorted(item.get("Name", "") for item in items if item is not None))
    elif element.tag == n.ANALYSIS_RESULT:
        display = next(element.iterancestors())
        yield f"{display.get('Name', '')} {description(element)}"
    else:
        yield element.get("Name", "")


def _users(define: Define, element: Element) -> str:
    return "; ".join(
        sorted({at for user in define.users(element) for at in define.locations(user)})
    )


def _telling(keys: dict[str, tuple[str, ...]]) -> dict[str, tuple[str, ...]]:
    """A key that several things have tells nothing, and is kept only by a thing with no other."""
    counts = Counter(key for own in keys.values() for key in own)
    return {at: tuple(key for key in own if counts[key] == 1) or own for at, own in keys.items()}


def _in_any_order(location: Location) -> str:
    return " or ".join(sorted(map(_clause_in_any_order, location.condition)))


def _clause_in_any_order(clause: Clause) -> str:
    checks = (f"{c.variable} {c.comparator} {', '.join(sorted(c.values))}" for c in clause)
    return " and ".join(sorted(checks))
