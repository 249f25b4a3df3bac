"""Write origins with their pages and predecessors, and put them in words."""

from copy import deepcopy

from migrate.catalogue.property import Editor
from migrate.catalogue.values import TEXT, Parts, Value, as_list, in_words, without
from migrate.document import edits
from migrate.document import names as n
from migrate.document.builders import add_pages
from migrate.document.define import Define
from migrate.document.descriptions import child, description, has_text, replace_text
from migrate.document.names import Element
from migrate.document.views import Variable, pages
from migrate.grouping import grouped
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


def source_suits(family: str | None, kinds: tuple[OriginKind, ...], source: str | None) -> bool:
    """Whether a variable with these origins can have a source, or can be without one."""
    return any(origins.pair_fits(family, kind.type, source) for kind in kinds)


def has_kinds(define: Define, variable: Variable, kinds: tuple[OriginKind, ...]) -> bool:
    return kinds_of(variable) == kinds


def write_kinds(editor: Editor, variable: Variable, kinds: tuple[OriginKind, ...]) -> None:
    """Give a variable's origins these types and sources. Each keeps its pages and text."""
    existing = variable.origins
    if not kinds:
        edits.set_single(variable.item, n.ORIGIN, is_wanted=False)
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


def write_origins_of(editor: Editor, item: Variable, variable: Variable) -> None:
    """Give a value-level item the origins that it had only through its variable."""
    for origin in variable.origins:
        edits.place(item.item, deepcopy(origin))


def origin_with_pages(variable: Variable) -> Element | None:
    """The origin that pages belong to: that of the CRF, or else the first."""
    found = variable.origins
    return next(filter(origins.is_from_crf, found), found[0] if found else None)


def crf_references(define: Define, variable: Variable) -> list[Element]:
    """Where a variable's origin cites an annotated CRF, or a document that the file lacks."""
    origin, crfs = origin_with_pages(variable), define.annotated_crf()
    refs = [] if origin is None else origin.findall(n.DOCUMENT_REF)
    to_crf = [ref for ref in refs if ref.get("leafID") in crfs]
    return to_crf or [ref for ref in refs if define.find(n.LEAF, ref.get("leafID")) is None]


def has_pages(define: Define, variable: Variable, numbers: str | None) -> bool:
    if numbers is None:
        origin = origin_with_pages(variable)
        return origin is None or child(origin, n.DOCUMENT_REF) is None
    by_document = grouped(crf_references(define, variable), lambda ref: ref.get("leafID"))
    return any(
        len(refs) == 1 and _cites_just(refs[0], numbers.split())
        for document, refs in by_document.items()
        if document in define.annotated_crf()
    )


def _cites_just(ref: Element, numbers: list[str]) -> bool:
    page_refs = ref.findall(n.PAGE_REF)
    are_physical = all(own.get("Type") == "PhysicalRef" for own in page_refs)
    has_range_as_page = any("-" in own.get("PageRefs", "") for own in page_refs)
    return are_physical and not has_range_as_page and pages(ref) == numbers


def write_pages(editor: Editor, variable: Variable, numbers: str | None) -> None:
    """A reference to another document stays, unless there is nothing else for None to remove."""
    origin, refs = origin_with_pages(variable), crf_references(editor.define, variable)
    assert origin is not None
    if numbers is None:
        for ref in refs or origin.findall(n.DOCUMENT_REF):
            edits.remove(ref)
        return
    crfs, document = editor.define.annotated_crf(), _crf_for(editor, refs)
    for ref in refs:
        if ref.get("leafID") == document or ref.get("leafID") not in crfs:
            edits.remove(ref)
    add_pages(origin, document, numbers.split())


def _crf_for(editor: Editor, refs: list[Element]) -> str:
    """Of several annotated CRFs, the one with its pages, or else the one that was given."""
    crfs = editor.define.annotated_crf()
    cited = [ref.get("leafID") for ref in refs if pages(ref)]
    given_first = sorted(cited, key=lambda document: document != editor.crf)
    linked = [ref.get("leafID") for ref in refs]
    return next(name for name in (*given_first, editor.crf, *linked, *crfs) if name in crfs) or ""


def add_found_pages(editor: Editor, variable: Variable, numbers: str) -> None:
    """Cite pages of the CRF that was given. Every link of the author's stays."""
    origin = origin_with_pages(variable)
    assert origin is not None and editor.crf is not None
    own = (ref for ref in origin.findall(n.DOCUMENT_REF) if ref.get("leafID") == editor.crf)
    if (ref := next(own, None)) is None:
        add_pages(origin, editor.crf, numbers.split())
        return
    blank = child(ref, n.PAGE_REF)
    page_ref = edits.add(ref, n.PAGE_REF) if blank is None else blank
    page_ref.attrib.update({"PageRefs": numbers, "Type": "PhysicalRef"})


def predecessor_origin(variable: Variable) -> Element | None:
    found = (origin for origin in variable.origins if origin.get("Type") == "Predecessor")
    return next(found, None)


def _without_words(variable: Variable) -> list[Element]:
    return [origin for origin in variable.origins if not description(origin)]


def has_predecessor(define: Define, variable: Variable, text: str | None) -> bool:
    if (origin := predecessor_origin(variable)) is not None:
        return has_text(origin, n.DESCRIPTION, text)
    return text is None and all(has_text(o, n.DESCRIPTION, None) for o in _without_words(variable))


def write_predecessor(editor: Editor, variable: Variable, text: str | None) -> None:
    """With no Predecessor origin, None removes the blank description of another."""
    origin = predecessor_origin(variable)
    if origin is None and text is None:
        for other in _without_words(variable):
            replace_text(other, n.DESCRIPTION, None)
        return
    if origin is None and variable.origins:
        raise ValueError(
            f"the origin of {variable.location} is not Predecessor. Give it an origin_type "
            "decision too"
        )
    if origin is None:
        origin = edits.add(variable.item, n.ORIGIN, {"Type": "Predecessor"})
    replace_text(origin, n.DESCRIPTION, text)
