"""Methods: from def:ComputationMethod, and from the comments of derived variables."""

from migrate.catalogue.index import DEFINITION, followers
from migrate.catalogue.properties import COMMENT, METHOD
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import add_description, content
from migrate.document.names import Element, identifier
from migrate.document.views import Subject, Variable
from migrate.facts import Facts
from migrate.rules.base import Steps, rule
from migrate.rules.grounds import Grounds, assumed, exact, lost, moved
from migrate.rules.study import Study
from migrate.rules.watch import Watch, all_done
from migrate.standards.origins import OriginKind, read_kind


class MethodHasNoUse(Facts):
    title = "The link to a method is gone"
    says = (
        "Define-XML 2.0 links a method from each use of the variable. This one has no use, so the "
        "method stays without a link."
    )


class TwoMethods(Facts):
    title = "A variable had two methods"
    says = "The file gave two methods, and the one that 2.0 reads was kept."


class CommentIsTheMethod(Facts):
    title = "The comment of a derived variable is taken to be its method"
    says = "A derived variable needs a method, and 1.0 files give it in the comment."


_LINKED = "2.0 holds a method in a MethodDef, and links it from each use of the variable."


@rule("computation-methods")
def computation_methods(define: Define, study: Study) -> Steps:
    """Turn each ComputationMethod into a MethodDef, linked from every ItemRef to its variable."""
    refs = _refs_by_item(define)
    methods = define.metadata.findall(n.COMPUTATION_METHOD)
    definitions = {method: Watch(define, method, DEFINITION) for method in methods}
    links = {
        sighting: (Watch(define, *sighting), exact(_LINKED))
        for method in methods
        for kind in (n.COMPUTATION_METHOD, n.METHOD_DEF)
        for sighting in followers(define, kind, identifier(method))
    }
    for item in define.uses:
        if oid := edits.text_or_drop(item, n.COMPUTATION_METHOD_OID):
            grounds = _grounds_for_link(define, oid, refs[item])
            subjects = _uses(define, refs[item]) + ([] if define.uses[item] else [item])
            links |= {(use, METHOD): (Watch(define, use, METHOD), grounds) for use in subjects}
    for method in methods:
        _convert(method)
    for item in define.uses:
        if oid := item.attrib.pop(n.COMPUTATION_METHOD_OID, ""):
            for ref in refs[item]:
                ref.set("MethodOID", ref.get("MethodOID") or oid.strip())
    define.reindex()
    unused = [watch for method, watch in definitions.items() if not define.is_used(method)]
    yield from all_done(unused, exact("2.0 holds a method in a MethodDef, named here by its OID."))
    yield from (watch.done(grounds) for watch, grounds in links.values())


def _grounds_for_link(define: Define, oid: str, refs: list[Element]) -> Grounds:
    if not refs:
        return lost(MethodHasNoUse())
    if any(ref.get("MethodOID", oid) != oid for ref in refs):
        return lost(TwoMethods())
    return moved(_LINKED, define.location(refs[0]))


def _convert(method: Element) -> None:
    text = content(method).strip()
    method.text = None
    for comment in method:
        comment.tail = None
    method.tag = n.METHOD_DEF
    method.set("Name", method.get("Name") or identifier(method))
    method.set("Type", method.get("Type") or "Computation")
    add_description(method, text)


@rule("derivations")
def derivations(define: Define, study: Study) -> Steps:
    """Make a method of the comment of a derived variable that has none. Equal texts share one."""
    refs = _refs_by_item(define)
    oids: dict[str, str] = {}
    for item, uses in define.uses.items():
        text = item.get("Comment", "").strip()
        has_method = any(ref.get("MethodOID") for ref in refs[item])
        if not (text and uses and _is_derived(item)) or has_method:
            continue
        its_comment = Watch(define, item, COMMENT)
        its_methods = [Watch(define, use, METHOD) for use in _uses(define, refs[item])]
        if text not in oids:
            oids[text] = _add_method(define, uses[0], text)
        del item.attrib["Comment"]
        for ref in refs[item]:
            ref.set("MethodOID", oids[text])
        yield its_comment.done(moved("It is now the variable's method.", uses[0].location))
        yield from all_done(its_methods, assumed(CommentIsTheMethod()))


def _is_derived(item: Element) -> bool:
    kinds = [read_kind(origin.get("Type")) for origin in item.iterchildren(n.ORIGIN)]
    return OriginKind("Derived") in kinds


def _add_method(define: Define, variable: Variable, text: str) -> str:
    name = f"{variable.dataset.location}.{variable.column}"
    if variable.parent:
        name += f".{variable.name}"
    oid = define.new_oid(f"MT.{name}")
    attributes = {"OID": oid, "Name": f"Derivation of {name}", "Type": "Computation"}
    add_description(define.add(n.METHOD_DEF, attributes), text)
    return oid


def _uses(define: Define, refs: list[Element]) -> list[Subject]:
    return [subject for ref in refs for subject in define.subjects(ref)]


def _refs_by_item(define: Define) -> dict[Element, list[Element]]:
    refs: dict[Element, list[Element]] = {item: [] for item in define.uses}
    for ref in define.all(n.ITEM_REF):
        if (item := define.find(n.ITEM_DEF, ref.get("ItemOID"))) is not None:
            refs[item].append(ref)
    return refs
