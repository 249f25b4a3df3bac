"""Give a flag that can only be Y a codelist with only Y, in place of a shared yes/no list (DD0024).

The shared list stays as it is. If the file already has such a subset, that one is used.
"""

from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element, identifier
from migrate.document.sharing import partition
from migrate.document.views import Codelist
from migrate.rules.base import Reports, assumed, rule
from migrate.rules.context import Context


@rule("flag-codelist")
def flag_codelist(define: Define, context: Context) -> Reports:
    for codelist in define.codelists:
        values = set(codelist.values)
        flags = [v for v in codelist.users if context.memberships[v.dataset].subset(v) == ["Y"]]
        if not flags or not {"Y"} < values <= {"Y", "N", "U", "NA"}:
            continue
        twins = (c.oid for c in define.codelists if c.values == ["Y"] and c.code == codelist.code)
        if (oid := next(twins, None)) is None:
            oid = identifier(_subset(define, codelist))
            reason = f"The Y term of {codelist.oid}, for flags."
            yield assumed(f"codelist:{oid}", "codelist", None, "Y", reason)
        for group, _ in partition(define, dict.fromkeys(flags, oid)):
            for ref in group[0].item.iterchildren(n.CODELIST_REF):
                ref.set("CodeListOID", oid)
            reason = (
                "The guide allows this flag only Y or blank. Check that the data has no "
                "other value."
            )
            yield from (assumed(flag, "codelist", codelist.oid, oid, reason) for flag in group)


def _subset(define: Define, codelist: Codelist) -> Element:
    subset = define.clone(codelist.element, f"{codelist.oid}.Y")
    subset.set("Name", f"{codelist.name} (Y only)")
    edits.take(subset, "SASFormatName")
    for term in Codelist(subset, identifier(subset)).terms:
        if term.get("CodedValue") != "Y":
            edits.remove(term)
    return subset
