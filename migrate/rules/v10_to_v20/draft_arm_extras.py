"""Quote whatever a generator added to draft ARM, which had no settled schema."""

from migrate.catalogue.index import properties_at
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import DRAFT_ARM, Element, local, tag_of
from migrate.facts import Facts
from migrate.rules.base import Steps
from migrate.rules.grounds import lost
from migrate.rules.watch import Watch, all_done, watch_around


class NoPlaceInArm(Facts):
    title = "ARM 1.0 cannot hold a part of an analysis"
    says = "ARM 1.0 has no place for it."


# Each element of the draft: the attributes that are read, and the children that are.
_READ = {
    "AnalysisResultDisplays": ("", "ResultDisplay"),
    "ResultDisplay": ("OID DisplayIdentifier DisplayLabel leafID", "AnalysisResults"),
    "AnalysisResults": (
        "OID ResultIdentifier Reason",
        "ParameterList AnalysisVariable AnalysisDataset Documentation ProgrammingCode",
    ),
    "ParameterList": ("", "Parameter"),
    "Parameter": ("ParamCD Param", ""),
    "AnalysisVariable": ("ItemOID ItemGroupOID", ""),
    "AnalysisDataset": ("", "ItemGroupRef SelectionCriteria"),
    "SelectionCriteria": ("", "ComputationMethod"),
    "Documentation": ("leafID", "TranslatedText Description"),
    "ProgrammingCode": ("leafID", "ComputationMethod"),
}
_NO_PLACE = lost(NoPlaceInArm())


def drop_extras(define: Define, element: Element) -> Steps:
    """Take out what is not read, so that it is recorded as lost and the rest as converted."""
    attributes, children = (names.split() for names in _READ[local(tag_of(element))])
    for name in [name for name in element.attrib if name not in attributes]:
        watches = _watch_attribute(define, element, str(name))
        del element.attrib[name]
        yield from all_done(watches, _NO_PLACE)
    for child in list(element.iterchildren("{*}*")):
        tag = tag_of(child)
        if local(tag) not in children and not _is_vendors(tag):
            watches = watch_around(define, child)
            edits.remove(child)
            yield from all_done(watches, _NO_PLACE)
        elif tag.startswith(DRAFT_ARM) and local(tag) in _READ:
            yield from drop_extras(define, child)


def _watch_attribute(define: Define, element: Element, name: str) -> list[Watch]:
    if element.tag in (n.DRAFT_DISPLAY, n.DRAFT_RESULT):
        return [Watch(define, element, found) for found in properties_at(tag_of(element), name)]
    return watch_around(define, element)


def _is_vendors(tag: str) -> bool:
    return n.is_extension(tag) and not tag.startswith(DRAFT_ARM)
