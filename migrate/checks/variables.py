"""Each variable's attributes and data type."""

from migrate.checks.base import Hits, Scope
from migrate.document import names as n
from migrate.document.descriptions import description
from migrate.standards.data_types import DATES_AND_TIMES, IN_10, SIZED


def attributes(scope: Scope) -> Hits:
    for variable in scope.define.items:
        item = variable.item
        if variable.ref.get(n.HAS_NO_DATA) and not item.get(n.COMMENT_OID):
            yield "DD0134", variable, "It is flagged HasNoData and has no comment."
        if variable.parent:
            own, most = item.get("Length", ""), variable.parent.item.get("Length", "")
            # A number's length counts digits or bytes, as its author pleases.
            if (
                variable.parent.data_type == "text"
                and own.isdecimal()
                and most.isdecimal()
                and float(own) > float(most)
            ):
                yield (
                    "DD0123",
                    variable,
                    f"Its length is {own}, and that of {variable.parent.name} {most}.",
                )
            continue
        if not description(item) and not item.get(n.LABEL, "").strip():
            yield "DD0058", variable, "It has no label."
        if not item.get("SASFieldName"):
            yield "DD0070", variable, "It has no SASFieldName."
        lacks_list = variable.column == "QVAL" and item.find(n.VALUE_LIST_REF) is None
        if lacks_list and not variable.dataset.element.get(n.HAS_NO_DATA):
            yield "DD0038", variable, "It has no value-level metadata."


def types(scope: Scope) -> Hits:
    allowed = IN_10 if scope.define.version == "1.0" else (*SIZED, *DATES_AND_TIMES)
    for item in scope.define.uses:
        kind, length, digits = map(item.get, ("DataType", "Length", "SignificantDigits"))
        if kind not in allowed:
            yield (
                "OD0075",
                item,
                f"'{kind or ''}' is not a data type of Define-XML {scope.define.version}.",
            )
            continue
        if kind in SIZED and not length:
            yield "OD0070", item, f"Its type is {kind}, and it has no Length."
        elif kind not in SIZED and length:
            yield "DD0068", item, f"Its type is {kind}, which has no Length."
        if kind == "float" and not digits:
            yield "OD0071", item, "It is a float with no SignificantDigits."
        elif kind != "float" and digits:
            yield "DD0069", item, f"Its type is {kind}, which has no SignificantDigits."
