"""Write origins, and put them in words."""

from migrate.catalogue.fields import NONE
from migrate.catalogue.property import Editor
from migrate.catalogue.values import TEXT, Parts, Value, as_list, in_words, without
from migrate.document import edits
from migrate.document import names as n
from migrate.document.views import Variable, pages
from migrate.standards import origins
from migrate.standards.origins import OriginKind


def origins_in_words(value: Value) -> str:
    """Collected (Investigator), pages 6, 7. Anything more follows in brackets."""
    return "; ".join(
        _origin_in_words(dict(origin)) if isinstance(origin, dict) else in_words(origin)
        for origin in as_list(value)
    )


def _origin_in_words(parts: Parts) -> str:
    words = in_words(parts.pop("type", ""))
    if "source" in parts:
        words += f" ({in_words(parts.pop('source'))})"
    document = parts.get("document")
    if isinstance(document, dict) and document.keys() == {TEXT, "pages"}:
        del parts["document"]  # An origin's one document is the annotated CRF.
        refs = as_list(document["pages"])
        found = " ".join(in_words(ref[TEXT] if isinstance(ref, dict) else ref) for ref in refs)
        noun = "pages" if " " in found or "-" in found else "page"
        words += f", {noun} {', '.join(found.split())}"
        if details := [in_words(without(ref, TEXT)) for ref in refs if isinstance(ref, dict)]:
            words += "".join(f" ({detail})" for detail in details if detail)
    return f"{words}: {in_words(parts)}" if parts else words


def kinds_of(variable: Variable) -> tuple[OriginKind, ...]:
    found = []
    for origin in variable.origins:
        kind = origins.read_kind(origin.get("Type")) or OriginKind(origin.get("Type", ""))
        found.append(OriginKind(kind.type, origin.get("Source") or kind.source))
    return tuple(found)


def source_suits(family: str | None, kinds: tuple[OriginKind, ...], source: str) -> bool:
    """Whether a wildcard's source reaches a variable with these origins."""
    wanted = None if source == NONE else source
    return any(origins.pair_fits(family, kind.type, wanted) for kind in kinds)


def has_kinds(editor: Editor, variable: Variable, kinds: tuple[OriginKind, ...]) -> bool:
    return kinds_of(variable) == kinds


def write_kinds(editor: Editor, variable: Variable, kinds: tuple[OriginKind, ...]) -> None:
    """Give a variable's origins these types and sources. Each keeps its pages and text."""
    existing = variable.origins
    for origin in () if kinds else existing:
        edits.remove(origin)
    places = match_types([kind.type for kind in kinds], [kind.type for kind in kinds_of(variable)])
    for kind, place in zip(kinds, places, strict=True):
        origin = edits.add(variable.item, n.ORIGIN) if place is None else existing[place]
        if len(kinds) > 1:
            edits.move(origin, variable.item)  # To the end, so that they come in the order given.
        old_word = origins.word_in_20(editor.family, kind, bool(pages(origin)))
        origin.set("Type", kind.type if editor.in_21 else old_word or kind.type)
        edits.put(origin, "Source", kind.source if editor.in_21 else None)


def match_types(wanted: list[str], present: list[str]) -> list[int | None]:
    """Which origin each wanted type goes to: one of that type if there is one, or else a spare."""
    free = dict(enumerate(present))
    places: list[int | None] = []
    for name in wanted:
        place = next((index for index in free if free[index] == name), None)
        places.append(place)
        if place is not None:
            del free[place]
    spare = iter(free)
    return [next(spare, None) if place is None else place for place in places]
