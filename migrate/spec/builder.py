"""Make the define that a workbook stands for, with the OIDs that Pinnacle 21 would give it.

Cells are copied as they were typed, so that the checks see their faults. What Pinnacle 21 works
out for itself is filled in so that they see none there.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from lxml import etree

from migrate.document import names as n
from migrate.document import stylesheets
from migrate.document.layout import in_version
from migrate.document.names import Element
from migrate.document.views import Dataset
from migrate.grouping import grouped
from migrate.spec import layout as sheets
from migrate.spec.contents import Contents, key_names
from migrate.spec.crf import UNLISTED_CRF, crf_row
from migrate.spec.elements import add, add_citation, add_code, add_text, flag
from migrate.spec.layout import SheetLayout, oid_for
from migrate.spec.order import in_order
from migrate.spec.tables import SheetRow
from migrate.standards import domains
from migrate.standards.claims import TERMINOLOGY, Claim, read_claim

Handle = tuple[SheetLayout, str, str]
"""What a row is known by in the define: its sheet, an OID and perhaps a term or an attribute."""
_NO_DATE = "2000-01-01T00:00:00"
"""The schema requires one. It is neither shown nor written to the workbook."""
_NAMESPACES = {None: n.ODM_URIS["2.1"], "def": n.DEF_URIS["2.1"], "xlink": n.XLINK_URI}


@dataclass(frozen=True)
class Built:
    xml: bytes
    rows: Mapping[Handle, SheetRow]


def build_define(contents: Contents, version: str, *, to_migrate: bool = False) -> Built:
    """With `to_migrate`, a Standard column that is wholly blank is left for the rules to fill."""
    builder = _Builder(contents, version)
    root = builder.build(to_migrate)
    etree.indent(root)
    start, end, rest = etree.tostring(root, encoding="unicode").partition(">")
    text = (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<?xml-stylesheet type="text/xsl" href="{stylesheets.NAMES[version]}"?>\n'
        f"{in_version(start + end, version)}{rest}\n"
    )
    return Built(text.encode(), builder.rows)


class _Builder:
    def __init__(self, contents: Contents, version: str) -> None:
        self.rows: dict[Handle, SheetRow] = {}
        self._contents, self._version, self._is_21 = contents, version, version == "2.1"
        self._root = etree.Element(n.ROOT, nsmap=_NAMESPACES)
        self._metadata = self._study()
        self._standards: dict[str, Element] = {}
        self._guides = [row["Standard"] for row in contents.of(sheets.DATASETS) if row["Standard"]]
        self._written_guide = tuple(map(contents.attribute, sheets.GUIDE_ATTRIBUTES))
        crf = crf_row(contents.of(sheets.DOCUMENTS))
        self._crf = oid_for("Document", crf["ID"]) if crf else ""

    def build(self, to_migrate: bool) -> Element:
        contents = self._contents
        self._name_the_guide(to_migrate)
        variables = grouped(contents.of(sheets.VARIABLES), lambda row: row["Dataset"])
        for row in contents.of(sheets.DATASETS):
            self._dataset(row, in_order(variables.get(row["Dataset"], [])))
        self._variables()
        for rows in grouped(contents.of(sheets.CODELISTS), lambda row: row["ID"]).values():
            self._codelist(rows)
        for layout, build in (
            (sheets.DICTIONARIES, self._dictionary),
            (sheets.METHODS, self._method),
            (sheets.COMMENTS, self._comment),
            (sheets.DOCUMENTS, self._document),
        ):
            for row in contents.of(layout):
                self.rows[layout, n.identifier(build(row)), ""] = row
        self._list_the_documents()
        ranks = n.CHILD_RANKS["MetaDataVersion"]
        self._metadata[:] = sorted(self._metadata, key=lambda child: ranks[n.name_of(child)])
        return self._root

    # The study

    def _study(self) -> Element:
        root = self._root
        root.attrib.update({"ODMVersion": "1.3.2", "FileType": "Snapshot", "FileOID": "SPEC"})
        root.set("CreationDateTime", _NO_DATE)
        if self._is_21:
            root.set(n.CONTEXT, "Submission")
        study = add(root, n.STUDY_ELEMENT, {"OID": "STUDY"})
        texts = add(study, n.GLOBAL_VARIABLES)
        for name in sheets.STUDY_TEXTS:
            add(texts, n.ODM + name).text = self._contents.attribute(name)
        for name, row in self._contents.attributes.items():
            self.rows[sheets.STUDY_SHEET, "", name] = row
        about = {"OID": "MDV", "Name": "Data Definitions", n.DEFINE_VERSION: f"{self._version}.0"}
        return add(study, n.METADATA_VERSION, about)

    def _name_the_guide(self, to_migrate: bool) -> None:
        """In 2.1 it is the datasets that name their guides."""
        name, version = self._written_guide
        is_unlinked = bool(name) and not self._guides
        if not self._is_21 or (is_unlinked and to_migrate):
            self._metadata.attrib.update({n.STANDARD_NAME: name, n.STANDARD_VERSION: version})
        elif is_unlinked:
            self._standard(str(read_claim(name, version)), is_guide=True)

    def _standard(self, cell: str, *, is_guide: bool) -> str:
        """The OID for a cell such as SDTMIG 3.3 or SDTM 2021-09-24. Any other declares nothing."""
        oid, parts = oid_for("Standard", cell), re.fullmatch(r"(.+?)\s+[vV]?(\d.*)", cell)
        if parts and oid not in self._standards:
            name, version = parts.groups()
            kind = {"Name": TERMINOLOGY, "Type": "CT", "PublishingSet": name}
            if is_guide:
                companion = name.replace(" ", "-")  # Pinnacle 21 Enterprise has SDTMIG MD.
                kind = {"Name": companion if Claim(companion).entry else name, "Type": "IG"}
            attributes = {"OID": oid, **kind, "Version": version, "Status": "Final"}
            holder = self._holder(n.STANDARDS)
            self._standards[oid] = add(holder, n.STANDARD, attributes)
        return oid

    def _holder(self, tag: str) -> Element:
        found = self._metadata.find(tag)
        return add(self._metadata, tag) if found is None else found

    # Datasets and variables

    def _dataset(self, row: SheetRow, variables: list[SheetRow]) -> None:
        name, its_class = row["Dataset"], row["Class"].upper()
        self.rows[sheets.DATASETS, f"IG.{name}", ""] = row
        purpose = row["Purpose"] or self._purpose(row)
        attributes = {
            "OID": f"IG.{name}",
            "Name": name,
            "Repeating": row["Repeating"],
            "IsReferenceData": row["Reference Data"],
            "SASDatasetName": name,
            "Purpose": purpose,
            n.STRUCTURE: row["Structure"],
            n.CLASS: "" if self._is_21 else its_class,
            n.COMMENT_OID: oid_for("Comment", row["Comment"]),
            n.STANDARD_OID: self._standard(row["Standard"], is_guide=True),
            n.IS_NON_STANDARD: "Yes" if self._guides and not row["Standard"] else "",
            n.HAS_NO_DATA: flag(row["Has No Data"]),
        }
        dataset = add(self._metadata, n.ITEM_GROUP_DEF, attributes)
        if purpose != "Analysis" and name.upper() not in domains.WITHOUT_DOMAIN:
            dataset.set("Domain", domains.domain(Dataset(dataset, name, name)))
        add_text(dataset, n.DESCRIPTION, row["Label"])
        names = {variable["Variable"] for variable in variables}
        keys = [key for key in dict.fromkeys(key_names(row)) if key in names]
        for number, variable in enumerate(variables, 1):
            ref = self._ref(dataset, _item_oid(variable), number, variable)
            if variable["Variable"] in keys:
                ref.set("KeySequence", str(keys.index(variable["Variable"]) + 1))
        if self._is_21 and (its_class or row["SubClass"]):
            holder = add(dataset, n.CLASS, {"Name": its_class})
            for subclass in filter(None, re.split(r"\s*[,;]\s*", row["SubClass"].upper())):
                add(holder, n.SUBCLASS, {"Name": subclass})
        if not attributes[n.HAS_NO_DATA]:
            file_name = f"{name.lower()}.xpt"
            dataset.set(n.ARCHIVE_LOCATION, f"LF.{name}")
            leaf = add(dataset, n.LEAF, {"ID": f"LF.{name}", n.HREF: file_name})
            add(leaf, n.TITLE).text = file_name

    def _purpose(self, dataset: SheetRow) -> str:
        claim = read_claim(dataset["Standard"], None) or read_claim(*self._written_guide)
        if claim.family:
            return claim.purpose
        return "Analysis" if dataset["Dataset"].upper().startswith("AD") else "Tabulation"

    def _variables(self) -> None:
        items = grouped(self._contents.of(sheets.VALUE_LEVEL), _item_oid)
        for row in self._contents.of(sheets.VARIABLES):
            oid = _item_oid(row)
            variable = self._item(sheets.VARIABLES, oid, row)
            if oid in items:
                list_oid = f"VL.{oid.removeprefix('IT.')}"
                add(variable, n.VALUE_LIST_REF, {"ValueListOID": list_oid})
                self._value_list(list_oid, in_order(items[oid]))

    def _value_list(self, oid: str, rows: list[SheetRow]) -> None:
        value_list = add(self._metadata, n.VALUE_LIST_DEF, {"OID": oid})
        for number, row in enumerate(rows, 1):
            item_oid = f"{_item_oid(row)}.{number}"
            self._item(sheets.VALUE_LEVEL, item_oid, row)
            self._where(self._ref(value_list, item_oid, number, row), row)

    def _where(self, ref: Element, row: SheetRow) -> None:
        name = ref.get("ItemOID", "").removeprefix("IT.")
        for number, clause in enumerate(self._contents.conditions.get(row, ()), 1):
            oid, comment = f"WC.{name}.{number}", oid_for("Comment", row["Join Comment"])
            add(ref, n.WHERE_CLAUSE_REF, {"WhereClauseOID": oid})
            definition = add(
                self._metadata, n.WHERE_CLAUSE_DEF, {"OID": oid, n.COMMENT_OID: comment}
            )
            for check in clause:
                home = "" if "." in check.variable else f"{row['Dataset']}."
                attributes = {
                    "Comparator": check.comparator,
                    "SoftHard": "Soft",
                    n.CHECKED_ITEM: f"IT.{home}{check.variable}",
                }
                element = add(definition, n.RANGE_CHECK, attributes)
                for value in check.values:
                    add(element, n.CHECK_VALUE).text = value

    def _ref(self, holder: Element, oid: str, number: int, row: SheetRow) -> Element:
        attributes = {
            "ItemOID": oid,
            "OrderNumber": str(number),
            "Mandatory": row["Mandatory"],
            "MethodOID": oid_for("Method", row["Method"]),
            "Role": row["Role"],
            n.HAS_NO_DATA: flag(row["Has No Data"]),
        }
        return add(holder, n.ITEM_REF, attributes)

    def _item(self, layout: SheetLayout, oid: str, row: SheetRow) -> Element:
        self.rows[layout, oid, row["Dataset"]] = row
        attributes = {
            "OID": oid,
            "Name": row["Variable"],
            "DataType": row["Data Type"],
            "Length": row["Length"],
            "SignificantDigits": row["Significant Digits"],
            "SASFieldName": row["Variable"],
            n.DISPLAY_FORMAT: row["Format"],
            n.COMMENT_OID: oid_for("Comment", row["Comment"]),
        }
        item = add(self._metadata, n.ITEM_DEF, attributes)
        add_text(item, n.DESCRIPTION, row["Label"])
        if row["Codelist"]:
            add(item, n.CODELIST_REF, {"CodeListOID": oid_for("Codelist", row["Codelist"])})
        if row["Origin"]:
            origin = add(item, n.ORIGIN, {"Type": row["Origin"], "Source": row["Source"]})
            if row["Origin"].lower() == "predecessor":
                add_text(origin, n.DESCRIPTION, row["Predecessor"])
            if row["Pages"]:
                add_citation(origin, self._crf or UNLISTED_CRF, row["Pages"])
        return item

    # Codelists, methods, comments and documents

    def _codelist(self, rows: list[SheetRow]) -> None:
        first_filled = {name: text for row in reversed(rows) for name, text in row.cells.items()}
        whole = SheetRow(rows[0].number, first_filled)
        code, terminology = whole["NCI Codelist Code"], whole["Terminology"]
        # A blank means non-standard. Beside an NCI code it is rather yet to be filled in.
        is_flagged = self._is_21 and not code and not terminology
        attributes = {
            **_about_a_codelist(whole),
            n.STANDARD_OID: self._standard(terminology, is_guide=False),
            n.IS_NON_STANDARD: "Yes" if is_flagged else "",
            n.COMMENT_OID: oid_for("Comment", whole["Comment"]),
        }
        codelist = add(self._metadata, n.CODELIST, attributes)
        for row in rows:
            self.rows[sheets.CODELISTS, attributes["OID"], row["Term"]] = row
            term = add(codelist, n.CODELIST_ITEM if whole["Decoded Value"] else n.ENUMERATED_ITEM)
            term.set("CodedValue", row["Term"])
            if row["Order"]:
                term.set("OrderNumber", row["Order"])
            if code and not row["NCI Term Code"]:
                term.set(n.EXTENDED_VALUE, "Yes")
            if whole["Decoded Value"]:
                add(add(term, n.DECODE), n.TRANSLATED_TEXT).text = row["Decoded Value"]
            add_code(term, row["NCI Term Code"])
        add_code(codelist, code)

    def _dictionary(self, row: SheetRow) -> Element:
        codelist = add(self._metadata, n.CODELIST, _about_a_codelist(row))
        add(codelist, n.EXTERNAL_CODELIST, {name: row[name] for name in ("Dictionary", "Version")})
        return codelist

    def _method(self, row: SheetRow) -> Element:
        attributes = {"OID": oid_for("Method", row["ID"]), "Name": row["Name"], "Type": row["Type"]}
        method = add(self._metadata, n.METHOD_DEF, attributes)
        add_text(method, n.DESCRIPTION, row["Description"])
        if code := row["Expression Code"]:
            add(method, n.FORMAL_EXPRESSION, {"Context": row["Expression Context"]}).text = code
        return _citing(method, row)

    def _comment(self, row: SheetRow) -> Element:
        comment = add(self._metadata, n.COMMENT_DEF, {"OID": oid_for("Comment", row["ID"])})
        add_text(comment, n.DESCRIPTION, row["Description"])
        return _citing(comment, row)

    def _document(self, row: SheetRow) -> Element:
        attributes = {"ID": oid_for("Document", row["ID"]), n.HREF: row["Href"]}
        leaf = add(self._metadata, n.LEAF, attributes)
        add(leaf, n.TITLE).text = row["Title"]
        return leaf

    def _list_the_documents(self) -> None:
        for oid in list(map(n.identifier, self._metadata.iterchildren(n.LEAF))):
            holder = self._holder(n.ANNOTATED_CRF if oid == self._crf else n.SUPPLEMENTAL_DOC)
            add(holder, n.DOCUMENT_REF, {"leafID": oid})
        cited = {ref.get("leafID") for ref in self._metadata.iter(n.DOCUMENT_REF)}
        if not self._crf and UNLISTED_CRF in cited:
            leaf = add(self._metadata, n.LEAF, {"ID": UNLISTED_CRF, n.HREF: "acrf.pdf"})
            add(leaf, n.TITLE).text = "Annotated Case Report Form"


def _item_oid(row: SheetRow) -> str:
    return f"IT.{row['Dataset']}.{row['Variable']}"


def _about_a_codelist(row: SheetRow) -> dict[str, str]:
    oid = oid_for("Codelist", row["ID"])
    return {"OID": oid, "Name": row["Name"], "DataType": row["Data Type"]}


def _citing(definition: Element, row: SheetRow) -> Element:
    if row["Document"]:
        document = oid_for("Document", row["Document"])
        add_citation(definition, document, row["Pages"], may_be_named=True)
    return definition
