"""Methods: from def:ComputationMethod, and from the comments of derived variables."""

from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element, identifier
from migrate.document.texts import content, describe
from migrate.rules.base import Reports, assumed, exact, rule
from migrate.rules.context import Context
from migrate.standards.origins import Kind, read_kind


@rule("computation-methods")
def computation_methods(define: Define, context: Context) -> Reports:
    """Turn each ComputationMethod into a MethodDef, linked from every ItemRef to its variable."""
    for method in define.metadata.findall(n.COMPUTATION_METHOD):
        text, method.text = content(method).strip(), None
        for comment in method:
            comment.tail = None
        method.tag = n.METHOD_DEF
        method.attrib.update(
            {"Name": method.get("Name") or identifier(method), "Type": "Computation"}
        )
        describe(method, text)
        yield exact(
            method, "method", "ComputationMethod", "MethodDef", "2.0 holds methods in MethodDef."
        )
    refs = _refs_by_item(define)
    for item in define.uses:
        if oid := (edits.take(item, n.DEF + "ComputationMethodOID") or "").strip():
            for ref in refs.get(identifier(item), ()):
                ref.set("MethodOID", oid)
            reason = "2.0 links a method from each use of the variable."
            yield exact(item, "method", f'ComputationMethodOID="{oid}"', oid, reason)
    define.reindex()


@rule("derivations")
def derivations(define: Define, context: Context) -> Reports:
    """Make a method of the comment of a derived variable that has none. Equal texts share one."""
    refs = _refs_by_item(define)
    methods: dict[str, str] = {}
    for item, uses in define.uses.items():
        text, own_refs = item.get("Comment", "").strip(), refs.get(identifier(item), [])
        is_derived = Kind("Derived") in [
            read_kind(o.get("Type")) for o in item.iterchildren(n.ORIGIN)
        ]
        if not (text and is_derived and uses) or any(ref.get("MethodOID") for ref in own_refs):
            continue
        if text not in methods:
            name = f"{uses[0].dataset.location}.{uses[0].column}"
            name += f".{uses[0].name}" if uses[0].parent else ""
            methods[text] = define.new_oid(f"MT.{name}")
            attributes = {
                "OID": methods[text],
                "Name": f"Derivation of {name}",
                "Type": "Computation",
            }
            describe(define.add(n.METHOD_DEF, attributes), text)
        del item.attrib["Comment"]
        for ref in own_refs:
            ref.set("MethodOID", methods[text])
        reason = "A derived variable needs a method, and 1.0 files give it in the comment."
        yield assumed(item, "method", f"Comment: {text}", text, reason)


def _refs_by_item(define: Define) -> dict[str, list[Element]]:
    refs: dict[str, list[Element]] = {}
    for ref in define.all(n.ITEM_REF):
        refs.setdefault(ref.get("ItemOID", ""), []).append(ref)
    return refs
