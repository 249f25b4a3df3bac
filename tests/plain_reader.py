"""What a 2.x define says of each thing, as a decision would. It shares no code with the product."""

from build_define import Xml

REFERENCES = {
    "ItemOID": "ItemDef",
    "ParameterOID": "ItemDef",
    "ItemGroupOID": "ItemGroupDef",
    "CodeListOID": "CodeList",
    "MethodOID": "MethodDef",
    "CommentOID": "CommentDef",
    "ValueListOID": "ValueListDef",
    "WhereClauseOID": "WhereClauseDef",
    "StandardOID": "Standard",
}


class Facts(Xml):
    """`things` has each thing's fields by its location. A value-level item goes by its OID."""

    def __init__(self, data):
        super().__init__(data)
        self.things = {}
        for dataset in self["//ItemGroupDef"]:
            self.things[dataset.get("Name")] = {
                "label": dataset.findtext("Description/*"),
                "structure": dataset.get("Structure"),
                "comment": self.comment(dataset),
            }
            for ref in dataset.findall("ItemRef"):
                self._add_item(dataset.get("Name"), ref)
        for codelist in self["//CodeList"]:
            location = f"codelist:{codelist.get('OID')}"
            self.things[location] = {"name": codelist.get("Name")}
            for term in codelist.xpath("*[@CodedValue]"):
                self.things[f"{location}[{term.get('CodedValue')}]"] = {
                    "extended": term.get("ExtendedValue", "No"),
                    "nci_code": next(iter(term.xpath("Alias/@Name")), None),
                }

    def _add_item(self, owner, ref):
        item = self.by_oid["ItemDef", ref.get("ItemOID")]
        location = f"{owner}[{item.get('OID')}]" if "." in owner else f"{owner}.{item.get('Name')}"
        method = self.by_oid.get(("MethodDef", ref.get("MethodOID", "")))
        clauses = map(self.clause, ref.findall("WhereClauseRef"))
        self.things[location] = {
            "label": item.findtext("Description/*"),
            "length": item.get("Length"),
            "display_format": item.get("DisplayFormat"),
            "mandatory": ref.get("Mandatory"),
            "role": ref.get("Role"),
            "method": None if method is None else method.findtext("Description/*"),
            "comment": self.comment(item),
            "codelist": next(iter(item.xpath("CodeListRef/@CodeListOID")), None),
            "origin_type": next(iter(item.xpath("Origin/@Type")), None),
            "where": [check for clause in clauses for check in clause],
        }
        for oid in item.xpath("ValueListRef/@ValueListOID"):
            for inner in self.by_oid["ValueListDef", oid].findall("ItemRef"):
                self._add_item(location, inner)

    def references(self):
        return {(kind, oid) for name, kind in REFERENCES.items() for oid in self[f"//@{name}"]}

    def dangling(self):
        leaves = set(self["//@leafID | //@ArchiveLocationID"]) - set(self["//leaf/@ID"])
        return (self.references() - self.by_oid.keys()) | leaves

    def unused(self):
        kinds = ("ItemDef", "MethodDef", "CommentDef", "ValueListDef", "WhereClauseDef")
        return {key for key in self.by_oid if key[0] in kinds} - self.references()
