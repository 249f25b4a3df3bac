"""Build small defines from fragments, and read what a migration made of them."""

import os
import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import pytest
from lxml import etree

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
SHARED = Path(data).resolve() if (data := os.environ.get("DEFINE_TEST_DATA")) else None
needs_shared = pytest.mark.skipif(SHARED is None, reason="DEFINE_TEST_DATA is not set")

STANDARDS = {"1.0": "CDISC SDTM 3.1.2", "2.0": "SDTM-IG 3.2", "2.1": "SDTMIG 3.3"}


@dataclass
class Var:
    name: str
    inside: str = ""
    attributes: str = ""
    ref: str = ""
    oid: str = ""
    """Give two variables one OID to have them share an ItemDef."""

    def item(self, oid):
        kind = "" if "DataType" in self.attributes else 'DataType="text" Length="8"'
        start = f'<ItemDef OID="{oid}" Name="{self.name}" {kind} {self.attributes}>'
        return f"{start}{self.inside}</ItemDef>"


@dataclass
class Data:
    name: str
    variables: tuple
    klass: str | None
    attributes: str
    inside: str


def dataset(name, *variables, klass="FINDINGS", attributes="", inside=""):
    """Variables are Vars, or names separated by spaces."""
    parts = ([Var(word) for word in v.split()] if isinstance(v, str) else [v] for v in variables)
    return Data(name, tuple(var for part in parts for var in part), klass, attributes, inside)


def text(words, tag="Description"):
    return f'<{tag}><TranslatedText xml:lang="en">{words}</TranslatedText></{tag}>'


def origin(kind, source="", pages="", inside=""):
    page_ref = f'<def:PDFPageRef PageRefs="{pages}" Type="PhysicalRef"/>'
    inside += f'<def:DocumentRef leafID="LF.CRF">{page_ref}</def:DocumentRef>' if pages else ""
    source = f' Source="{source}"' if source else ""
    return f'<def:Origin Type="{kind}"{source}>{inside}</def:Origin>'


def uses(oid):
    return f'<CodeListRef CodeListOID="{oid}"/>'


def has_list(oid):
    return f'<def:ValueListRef ValueListOID="{oid}"/>'


def nci(code):
    return f'<Alias Context="nci:ExtCodeID" Name="{code}"/>' if code else ""


def codelist(oid, *terms, code="", attributes="", name=""):
    """A term is VALUE or VALUE=CODE."""
    items = "".join(
        f'<CodeListItem CodedValue="{value}">{text(value, "Decode")}{nci(its)}</CodeListItem>'
        for value, _, its in (term.partition("=") for term in terms)
    )
    start = f'<CodeList OID="{oid}" Name="{name or oid}" DataType="text" {attributes}>'
    return f"{start}{items}{nci(code)}</CodeList>"


def comment(oid, words):
    return f'<def:CommentDef OID="{oid}">{text(words)}</def:CommentDef>'


def value_list(oid, checked=None, **items):
    """A list of items by value, with their ItemDefs and, if `checked` is given, where clauses."""
    refs = clauses = definitions = ""
    for value, var in items.items():
        where = f'<def:WhereClauseRef WhereClauseOID="WC.{oid}.{value}"/>' if checked else ""
        refs += f'<ItemRef ItemOID="{oid}.{value}" Mandatory="No" {var.ref}>{where}</ItemRef>'
        definitions += var.item(f"{oid}.{value}")
        if checked:
            clauses += (
                f'<def:WhereClauseDef OID="WC.{oid}.{value}"><RangeCheck Comparator="EQ" '
                f'SoftHard="Soft" def:ItemOID="{checked}"><CheckValue>{value}</CheckValue>'
                "</RangeCheck></def:WhereClauseDef>"
            )
    return f'<def:ValueListDef OID="{oid}">{refs}</def:ValueListDef>{clauses}{definitions}'


_ORDER = {
    "1.0": "AnnotatedCRF SupplementalDoc leaf ComputationMethod ValueListDef ItemGroupDef ItemDef "
    "CodeList AnalysisResultDisplays",
    "2.x": "Standards AnnotatedCRF SupplementalDoc ValueListDef WhereClauseDef ItemGroupDef "
    "ItemDef CodeList MethodDef CommentDef leaf AnalysisResultDisplays",
}
CRF = (
    '<def:AnnotatedCRF><def:DocumentRef leafID="LF.CRF"/></def:AnnotatedCRF>'
    '<def:leaf ID="LF.CRF" xlink:href="acrf.pdf"><def:title>CRF</def:title></def:leaf>'
)


def define(*parts, version="2.0", standard=None, standards="", metadata=""):
    """A whole define of datasets and XML fragments, which may come in any order."""
    name, _, number = (STANDARDS[version] if standard is None else standard).rpartition(" ")
    body = "".join(part for part in parts if isinstance(part, str))
    items = {}
    for data in (part for part in parts if isinstance(part, Data)):
        body += _dataset(data, version, items)
    body += "".join(items.values())
    if version == "2.1":
        guide = (
            f'<def:Standard OID="IG" Name="{name}" Type="IG" Version="{number}" Status="Final"/>'
        )
        body += f"<def:Standards>{guide}{standards}</def:Standards>"
    else:
        metadata += f' def:StandardName="{name}" def:StandardVersion="{number}"'
    order = _ORDER["1.0" if version == "1.0" else "2.x"].split()
    found = re.finditer(rf"<((?:\w+:)?({'|'.join(order)}))[ >].*?</\1>", body, re.DOTALL)
    elements = "\n".join(m[0] for m in sorted(found, key=lambda m: order.index(m[2])))
    odm, context = (
        "1.2" if version == "1.0" else "1.3",
        ' def:Context="Submission"' * (version == "2.1"),
    )
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<ODM xmlns="http://www.cdisc.org/ns/odm/v{odm}" xmlns:def="http://www.cdisc.org/ns/def/v{version}"
     xmlns:xlink="http://www.w3.org/1999/xlink" FileType="Snapshot" FileOID="F"{context}
     ODMVersion="{"1.2" if version == "1.0" else "1.3.2"}" CreationDateTime="2020-01-02T03:04:05">
<Study OID="S"><GlobalVariables><StudyName>S</StudyName><StudyDescription>S</StudyDescription>
<ProtocolName>S</ProtocolName></GlobalVariables>
<MetaDataVersion OID="M" Name="M" def:DefineVersion="{version}.0" {metadata}>
{elements}
</MetaDataVersion></Study></ODM>
"""


def _dataset(data, version, items):
    refs, attributes, inside = "", data.attributes, data.inside
    for var in data.variables:
        oid = var.oid or f"{data.name}.{var.name}"
        items.setdefault(oid, var.item(oid))
        refs += f'<ItemRef ItemOID="{oid}" Mandatory="No" {var.ref}/>'
    if version == "2.1":
        klass, _, subclass = (data.klass or "").partition("/")
        subclass = f'<def:SubClass Name="{subclass}"/>' if subclass else ""
        inside += f'<def:Class Name="{klass}">{subclass}</def:Class>' if klass else ""
        attributes += "" if "Standard" in attributes else ' def:StandardOID="IG"'
    elif data.klass is not None:
        attributes += f' def:Class="{data.klass}"'
    if version == "1.0":
        attributes += "" if "def:Label" in attributes else f' def:Label="{data.name} data"'
    else:
        refs = text(f"{data.name} data") + refs
    return (
        f'<ItemGroupDef OID="IG.{data.name}" Name="{data.name}" Repeating="Yes" def:Structure="s" '
        f'def:ArchiveLocationID="LF.{data.name}" {attributes}>{refs}{inside}'
        f'<def:leaf ID="LF.{data.name}" xlink:href="{data.name.lower()}.xpt">'
        f"<def:title>{data.name}</def:title></def:leaf></ItemGroupDef>"
    )


def terminology(its_set="SDTM", date="2020-12-18", oid="CT", attributes=""):
    return (
        f'<def:Standard OID="{oid}" Name="CDISC/NCI" Type="CT" PublishingSet="{its_set}" '
        f'Version="{date}" Status="Final" {attributes}/>'
    )


def edited(xml, *replacements):
    """Text with the first occurrence of each old string replaced. Each must be there."""
    for old, new in zip(replacements[::2], replacements[1::2], strict=True):
        assert old in xml
        xml = xml.replace(old, new, 1)
    return xml


def example(name):
    return (EXAMPLES / name / "define.xml").read_text(encoding="utf-8")


class Xml:
    """A define without its namespaces, read with none of the product's code."""

    def __init__(self, data):
        self.root = etree.fromstring(data)
        for element in self.root.iter("{*}*"):
            element.tag = etree.QName(element).localname
            for name in [name for name in element.attrib if "}" in name]:
                element.set(name.rpartition("}")[2], element.attrib.pop(name))
        self.by_oid = {(e.tag, e.get("OID")): e for e in self.root.iter("*")}

    def __getitem__(self, xpath):
        return self.root.xpath(xpath)

    def content(self):
        """Every element, whatever its formatting."""
        return [(e.tag, sorted(e.items()), (e.text or "").strip()) for e in self["//*"]]

    def dataset(self, name):
        return self.root.find(f".//ItemGroupDef[@Name='{name}']")

    def ref(self, location):
        name, _, variable = location.partition(".")
        refs = self.dataset(name).findall("ItemRef")
        return next(
            r for r in refs if self.by_oid["ItemDef", r.get("ItemOID")].get("Name") == variable
        )

    def item(self, location):
        return self.by_oid["ItemDef", self.ref(location).get("ItemOID")]

    def origins(self, location):
        return [(o.get("Type"), o.get("Source")) for o in self.item(location).findall("Origin")]

    def comment(self, element):
        oid = element.get("CommentOID")
        return oid and self.by_oid["CommentDef", oid].findtext("Description/TranslatedText")

    def standard(self, element):
        """What a dataset or codelist follows: a standard in words, non-standard, or None."""
        if element.get("IsNonStandard"):
            return "non-standard"
        standard = self.by_oid.get(("Standard", element.get("StandardOID", "")))
        return None if standard is None else self._words(standard)

    @property
    def standards(self):
        return [self._words(standard) for standard in self["//Standard"]]

    @staticmethod
    def _words(standard):
        return f"{standard.get('PublishingSet') or standard.get('Name')} {standard.get('Version')}"

    def classes(self, name):
        dataset = self.dataset(name)
        return dataset.xpath("@Class | Class/@Name | Class/SubClass/@Name")

    def clause(self, ref):
        return [
            (
                self.by_oid["ItemDef", check.get("ItemOID")].get("Name"),
                check.get("Comparator"),
                *(value.text or "" for value in check),
            )
            for check in self.by_oid["WhereClauseDef", ref.get("WhereClauseOID")].iter("RangeCheck")
        ]

    def conditions(self, location):
        """Each value-level item of a variable by OID, with the checks of its where clauses."""
        lists = self.item(location).xpath("ValueListRef/@ValueListOID")
        return {
            ref.get("ItemOID"): [
                check for w in ref.iter("WhereClauseRef") for check in self.clause(w)
            ]
            for oid in lists
            for ref in self.by_oid["ValueListDef", oid].iter("ItemRef")
        }

    def flagged(self, attribute):
        """The datasets and variables that have a flag."""
        return {
            dataset.get("Name")
            + ("" if e is dataset else "." + self.by_oid["ItemDef", e.get("ItemOID")].get("Name"))
            for dataset in self["//ItemGroupDef"]
            for e in dataset.xpath(f"(. | ItemRef)[@{attribute}]")
        }


class Migrated(Xml):
    def __init__(self, result):
        super().__init__(result.xml)
        self.result, self.text = result, result.xml.decode()

    def changes(self, rule):
        found = (c for c in self.result.changes if c.rule == rule)
        return [(c.kind, c.location, c.before, c.after) for c in found]

    def kinds(self, rule):
        return {c.location: c.kind for c in self.result.changes if c.rule == rule}

    def suggested(self, rule):
        matters = (m for m in self.result.matters if rule in (m.rule, m.raised_by))
        rows = (row for matter in matters for row in self.result.forms[matter.id].suggested())
        return [(row.location, row.field, row.value) for row in rows]

    def asked(self, rule):
        return [q.location for q in self.result.questions if q.rule == rule]

    def messages(self, rule):
        return " | ".join(
            f"{q.location}: {q.message}" for q in self.result.questions if q.rule == rule
        )


def with_suggestions(result):
    """The table of a user who takes every suggestion, those for warnings too."""
    rows = [row for form in result.forms.values() for row in form.suggested()]
    return [*result.earlier_decisions, *{(row.location, row.field): row for row in rows}.values()]


def errors_in(result):
    """How many errors each check finds. A suggestion may move an item, so places are left out."""
    found = (f for f in result.findings if f.severity != "Warning")
    return Counter(finding.rule for finding in found for _ in finding.covers)
