"""Read a define's values so that two files can be compared."""

from migrate.catalogue.reader import Homes, Reader
from migrate.catalogue.values import Value, as_list
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element

_DRAFT_PROGRAM = n.DRAFT_ARM + "ProgrammingCode"
_PROGRAM_CODE = (n.CODE, n.FORMAL_EXPRESSION, _DRAFT_PROGRAM)


class ComparingReader(Reader):
    """Leaves out what is no difference: OIDs, line breaks in prose, and order within a clause."""

    def __init__(self, define: Define, codelist_names: dict[str, str] | None = None) -> None:
        super().__init__(define)
        self._codelist_names = codelist_names or {}
        """What to call a codelist, by its OID, so that both files call it the same."""
        self.reached: set[Element] = set()
        """Each definition that a reference has led to."""

    def attribute(self, name: str, written: str, homes: Homes) -> Value:
        kind = n.REFERENCES.get(name)
        if kind not in (n.CODELIST, n.LEAF):
            return super().attribute(name, written, homes)
        target = self.define.find(kind, written)
        if target is None:
            return f"{written} (not defined)"
        if kind == n.CODELIST:
            return self._codelist_names.get(written, written)
        if target in self._following:
            return written
        return self.follow(target, homes)

    def definition(self, target: Element, homes: Homes) -> Value:
        self.reached.add(target)
        if target.tag == n.VALUE_LIST_DEF:
            return self.parts(target, homes, without=(n.ITEM_REF,))
        value = super().definition(target, homes)
        return _in_fixed_order(value) if target.tag == n.WHERE_CLAUSE_DEF else value

    def text(self, element: Element, text: str) -> str:
        in_draft_program = next(element.iterancestors(_DRAFT_PROGRAM), None) is not None
        if element.tag in _PROGRAM_CODE or in_draft_program:
            return text.strip("\n").rstrip()
        return text if element.tag == n.CHECK_VALUE else " ".join(text.split())


def _in_fixed_order(clause: Value) -> Value:
    if not isinstance(clause, dict) or "check" not in clause:
        return clause
    checks = as_list(clause["check"])
    for check in checks:
        if isinstance(check, dict) and "values" in check:
            check["values"] = sorted(as_list(check["values"]), key=str)
    return clause | {"check": sorted(checks, key=_sort_key)}


def _sort_key(check: Value) -> str:
    return str(sorted(check.items(), reverse=True) if isinstance(check, dict) else check)
