"""A rule that writes a wrong value, and records it faithfully, is caught all the same."""

from dataclasses import replace

import pytest
from build_define import (
    CRF,
    Var,
    codelist,
    comment,
    dataset,
    define,
    edited,
    example,
    has_list,
    origin,
    text,
    value_list,
)

import migrate
from migrate.catalogue import properties as p
from migrate.catalogue.index import DEFINITION
from migrate.document import names as n
from migrate.report.wording import proof
from migrate.rules import plan
from migrate.rules.base import Edit, Rule
from migrate.rules.grounds import decided, exact
from migrate.rules.v10_to_v20.list_levels import Condition
from migrate.rules.watch import Watch, all_done, watch_around
from migrate.standards.origins import OriginKind

HONESTLY = exact("It is recorded.")
RANKED = "".join(
    f'<CodeListItem CodedValue="{value}" def:Rank="{rank}">{text(value, "Decode")}</CodeListItem>'
    for value, rank in (("LOW", 1), ("HIGH", 2))
)
DRAFT = """<adamref:AnalysisResultDisplays xmlns:adamref="http://www.cdisc.org/ns/ADaMRes/DRAFT">
<adamref:ResultDisplay OID="D" DisplayIdentifier="T1" DisplayLabel="Table">
<adamref:AnalysisResults OID="R" Reason="SPECIFIED IN SAP" ResultIdentifier="Result">
<adamref:AnalysisDataset><ItemGroupRef ItemGroupOID="IG.LB" Mandatory="No"/>
<adamref:SelectionCriteria><def:ComputationMethod OID="SC">LBDY &gt;= 1</def:ComputationMethod>
</adamref:SelectionCriteria></adamref:AnalysisDataset></adamref:AnalysisResults>
</adamref:ResultDisplay></adamref:AnalysisResultDisplays>"""
LEGACY = define(
    dataset(
        "LB",
        Var("USUBJID", attributes='Comment="The subject did not consent."'),
        Var("LBTESTCD", has_list("VL")),
        Var("LBORRES", attributes='Origin="CRF Pages 6, 8-9"'),
        Var("LBDY", attributes='Origin="Derived" Comment="LBDTC - RFSTDTC + 1"'),
        attributes='def:DomainKeys="USUBJID, LBTESTCD"',
    ),
    value_list("VL", K=Var("K"), NA=Var("NA")),
    f'<CodeList OID="CL" Name="Range" DataType="text">{RANKED}</CodeList>',
    CRF,
    version="1.0",
).replace("</MetaDataVersion>", f"{DRAFT}</MetaDataVersion>")
IN_20 = define(
    dataset(
        "VS",
        Var("A", text("First") + origin("CRF", pages="6 7", inside=text("From the diary"))),
        Var("B", text("Second") + origin("Derived")),
    ),
    codelist("CL", "X", "Y"),
    CRF,
)
IN_21 = define(
    dataset("VS", Var("A", origin("Collected", "Vendor", "6", text("From the laboratory")))),
    codelist("CL", "X", attributes='def:CommentOID="C"'),
    comment("C", "Values below 1 are not shown."),
    CRF,
    version="2.1",
)


@pytest.fixture
def caught(saved, monkeypatch):
    """The fields in which the proof finds fault, once a last rule has taken these steps."""

    def run(xml, steps, rows=(), **options):
        options |= {"validator": "lxml", "decisions": [migrate.Decision(*row) for row in rows]}
        assert migrate.convert(saved(xml), **options).unexplained == ()
        planted = Rule("origin", steps), plan.ALWAYS
        monkeypatch.setattr(plan, "CONTENT", (*plan.CONTENT, planted))
        return [gap.field for gap in migrate.convert(saved(xml), **options).unexplained]

    return run


def rewriting(tag, old, new, attribute=None):
    """Change the text or an attribute of the one element that has `old` in it."""

    def steps(define, study):
        def read(element):
            return (element.get(attribute) if attribute else element.text) or ""

        element = next(e for e in define.root.iter(tag) if old in read(e))
        watches = watch_around(define, element)
        if attribute:
            element.set(attribute, read(element).replace(old, new))
        else:
            element.text = read(element).replace(old, new)
        define.reindex()
        yield from all_done(watches, HONESTLY)

    return steps


def find(define, location):
    return next(item for item in define.items if item.location == location)


@pytest.mark.parametrize(
    ("xml", "to", "old", "new"),
    [
        (LEGACY, "2.1", "did not consent", "did consent, not"),
        (LEGACY, "2.1", "+ 1", "- 1"),
        (LEGACY, "2.1", "LBDTC - RFSTDTC", "RFSTDTC - LBDTC"),
        (IN_21, "2.0", "below 1 are not", "not below 1 are"),
        (IN_21, "2.0", "Values", "NoValues"),
    ],
)
def test_moved_text_survives_whole(caught, xml, to, old, new):
    assert len(caught(xml, rewriting(n.TRANSLATED_TEXT, old, new), to=to)) == 1


@pytest.mark.parametrize(
    ("steps", "field"),
    [
        (rewriting(n.RANGE_CHECK, "GE", "GT", "Comparator"), "selection"),
        (rewriting(n.ORIGIN, "Derived", "Assigned", "Type"), "origin"),
        (rewriting(n.ORIGIN, "Investigator", "Vendor", "Source"), "origin"),
        (rewriting(n.PAGE_REF, "6", "6 7", "PageRefs"), "pages"),
    ],
)
def test_what_10_says_keeps_its_meaning(caught, steps, field):
    assert caught(LEGACY, steps) == [field]


@pytest.mark.parametrize(
    "fault",
    [
        lambda own: {"comparator": "NE"},
        lambda own: {"values": ("K",)},
        lambda own: {"values": (own.values[0].lower(),)},
        lambda own: {"variable": own.variable.dataset.variables[0]},
    ],
)
def test_an_item_has_the_conditions_of_its_place(saved, monkeypatch, fault):
    honest = Condition.comparison.fget
    wrong = property(lambda own: honest(replace(own, **fault(own))))
    monkeypatch.setattr(Condition, "comparison", wrong)
    found = migrate.convert(saved(LEGACY), validator="lxml").unexplained
    assert {gap.field for gap in found} == {"where"}


def test_keys_keep_their_order(caught):
    def steps(define, study):
        (data,) = define.datasets
        yield Edit(data, p.KEYS, tuple(reversed(data.keys)), HONESTLY)

    assert caught(LEGACY, steps) == ["keys"]


def test_terms_keep_their_order(caught):
    def steps(define, study):
        watch = Watch(define, define.codelists[0], p.TERM_ORDER)
        define.codelists[0].terms[0].set("OrderNumber", "3")
        yield watch.done(HONESTLY)

    assert caught(LEGACY, steps) == ["term order"]


def test_no_term_goes_as_a_copy_of_another_that_differs(caught):
    def steps(define, study):
        terms = define.codelists[0]
        watches = Watch(define, terms.terms[1], DEFINITION), Watch(define, terms, p.TERM_ORDER)
        terms.element.remove(terms.terms[1])
        as_a_copy = replace(HONESTLY, overrules=True)
        yield from (watches[0].gone(as_a_copy), watches[1].done(as_a_copy))

    assert caught(LEGACY, steps) == ["terms"]


def test_an_analysis_keeps_its_datasets(caught):
    def steps(define, study):
        (result,) = define.all(n.ANALYSIS_RESULT)
        watch = Watch(define, result, p.ANALYSIS)
        next(result.iter(n.ANALYSIS_DATASET)).set("ItemGroupOID", "IG.OTHER")
        yield watch.done(HONESTLY)

    assert caught(LEGACY, steps) == ["analysis dataset"]


@pytest.mark.parametrize(
    ("xml", "to", "steps", "field"),
    [
        (IN_20, "2.1", rewriting(n.ORIGIN, "Derived", "Protocol", "Type"), "origin"),
        (IN_20, "2.1", rewriting(n.ORIGIN, "Sponsor", "Vendor", "Source"), "origin"),
        (IN_20, "2.1", rewriting(n.PAGE_REF, "6 7", "6", "PageRefs"), "pages"),
        (IN_21, "2.0", rewriting(n.ORIGIN, "eDT", "CRF", "Type"), "origin"),
        (IN_21, "2.0", rewriting(n.TRANSLATED_TEXT, "laboratory", "site"), "origin text"),
    ],
)
def test_an_origin_changes_only_as_the_table_allows(caught, xml, to, steps, field):
    assert caught(xml, steps, to=to) == [field]


@pytest.mark.parametrize(
    ("row", "location", "writer", "value"),
    [
        (("VS.A", "label", "Mine"), "VS.B", p.LABEL, "Mine"),
        (("VS.A", "label", "Mine"), "VS.A", p.LABEL, "Mine too"),
        (("VS.A*", "length", "20"), "VS.B", p.LENGTH, "20"),
        (("VS.A", "length", "20"), "VS.A", p.LENGTH, "200"),
        (("VS.A", "role", "none"), "VS.A", p.ROLE, "none"),
        (("VS.A", "has_no_data", "No"), "VS.A", p.HAS_NO_DATA, "Yes"),
        (("VS.A", "pages", "1 2"), "VS.A", p.PAGES, "1"),
        (
            ("VS.B", "origin_source", "Vendor"),
            "VS.B",
            p.ORIGIN,
            (OriginKind("Derived", "Subject"),),
        ),
        (("VS.B", "origin_type", "Protocol"), "VS.B", p.ORIGIN, (OriginKind("Assigned"),)),
    ],
)
def test_a_cited_row_names_the_thing_and_has_the_value(caught, row, location, writer, value):
    def steps(define, study):
        yield Edit(find(define, location), writer, value, decided(study.decisions.table.rows[0]))

    assert caught(IN_20, steps, [row]) == ["decision"]


def test_a_row_for_one_item_is_not_cited_for_another(caught):
    def steps(define, study):
        other = find(define, "LB.LBORRES[LBTESTCD=NA]")
        yield Edit(other, p.LABEL, "Potassium", decided(study.decisions.table.rows[0]))

    assert caught(LEGACY, steps, [("LB.LBORRES[LBTESTCD=K]", "label", "Potassium")]) == ["decision"]


def test_a_row_for_one_term_is_not_cited_for_another(caught):
    def steps(define, study):
        other = define.codelists[0].terms[1]
        yield Edit(other, p.DECODE, "Mine", decided(study.decisions.table.rows[0]))

    assert caught(IN_20, steps, [("codelist:CL[X]", "decode", "Mine")]) == ["decision"]


def test_two_descriptions_in_one_language_are_both_kept(convert):
    both = text("First text") + text("Second text")
    source = edited(IN_21, "</CodeListItem>", f"{both}</CodeListItem>")
    folded = convert(source, to="2.0")["//CodeList/Description/TranslatedText/text()"]
    assert folded == ["Values below 1 are not shown.\nX: First text\nSecond text"]


def test_a_grouping_item_that_an_unused_list_still_has_is_explained(convert):
    inner = value_list("VL.IN", GLUC=Var("GLUC"))
    outer = value_list("VL", CHEM=Var("CHEM", has_list("VL.IN")))
    spare = '<def:ValueListDef OID="OLD"><ItemRef ItemOID="VL.CHEM" Mandatory="No"/>'
    data = dataset("LB", Var("LBCAT", has_list("VL")), "LBTESTCD LBORRES")
    source = define(data, inner, outer, spare + "</def:ValueListDef>", version="1.0")
    assert ("lost", "item:VL.CHEM", "VL.IN", None) in convert(source).changes("value-lists")


@pytest.mark.parametrize("keys", ["DM.B, DM.A", "B, A, SUPPDM.X", "B, SUPPDM.QNAM.X, A"])
def test_keys_may_be_written_with_their_datasets(convert, keys):
    source = define(
        dataset("DM", "A B", attributes=f'def:DomainKeys="{keys}"'),
        dataset("SUPPDM", Var("QNAM", has_list("VL")), "QVAL"),
        value_list("VL", X=Var("X")),
        version="1.0",
    )
    assert convert(source).ref("DM.B").get("KeySequence") == "1"


def test_a_variable_may_have_one_list_replaced_by_another(convert):
    inner = value_list("VL.IN", GLUC=Var("GLUC"))
    outer = value_list("VL", CHEM=Var("CHEM", has_list("VL.IN")))
    lists = Var("LBCAT", has_list("VL")), "LBTESTCD", Var("LBORRES", has_list("VL.IN"))
    upgraded = convert(define(dataset("LB", *lists), inner, outer, version="1.0"))
    assert ("exact", "LB.LBORRES", "VL.IN", "VL") in upgraded.changes("value-lists")


def test_an_extension_in_a_standard_outlives_it(convert):
    note = '><v:Note xmlns:v="http://example.org/v">Ours</v:Note></def:Standard>'
    source = edited(IN_21, 'Status="Final"/>', f'Status="Final"{note}')
    assert convert(source, to="2.0")["//Note/text()"] == ["Ours"]


@pytest.mark.parametrize(
    ("name", "to"), [("sdtm-1.0", "2.1"), ("sdtm-2.0", "2.1"), ("adam-2.1", "2.0")]
)
def test_no_skipped_rule_is_called_our_bug(saved, name, to):
    source, options = saved(example(name)), {"to": to, "validator": "lxml"}
    acting = {change.rule for change in migrate.convert(source, **options).changes}
    for rule in sorted(acting):
        assert migrate.convert(source, skip=[rule], **options).unexplained == (), rule


def test_what_a_skipped_rule_left_undone_blocks(saved):
    result = migrate.convert(saved(IN_21), to="2.0", skip=["remove-flags"], validator="lxml")
    (question,) = (question for question in result.questions if question.rule == "remove-flags")
    assert question.blocking and "VS StandardOID (SDTMIG 3.3 became" in question.message
    assert proof(result).endswith("because a rule was skipped.")
