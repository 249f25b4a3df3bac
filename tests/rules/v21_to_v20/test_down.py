import pytest
from build_define import (
    CRF,
    Var,
    codelist,
    comment,
    dataset,
    define,
    edited,
    has_list,
    origin,
    terminology,
    text,
    uses,
    value_list,
)

DEVICES = '<def:Standard OID="MD" Name="SDTMIG-MD" Type="IG" Version="1.1" Status="Final"/>'
DI = dataset("DI", "SPDEVID", klass="STUDY REFERENCE", attributes='def:StandardOID="MD"')


def new(*parts, **options):
    return define(*parts, version="2.1", **options)


def test_standards_collapse_to_the_main_guide(convert):
    down = convert(new(dataset("VS", "A"), DI, standards=DEVICES + terminology()), to="2.0")
    assert down["//@StandardName | //@StandardVersion"] == ["SDTM-IG", "3.3"]
    assert [c[2] for c in down.changes("single-standard") if c[0] == "lost"] == [
        "SDTMIG-MD 1.1",
        "CDISC/NCI SDTM 2020-12-18",
    ]
    assert down.asked("single-standard") == ["study"]
    assert (down.classes("VS"), down.classes("DI")) == (["FINDINGS"], ["SPECIAL PURPOSE"])
    assert down.kinds("class-attribute") == {"VS": "exact", "DI": "assumed"}
    assert 'href="define2-0-0.xsl"' in down.text
    assert (
        convert(new(dataset("VS", "A"), standards=terminology()), to="2.0").result.questions == ()
    )


@pytest.mark.parametrize(
    ("standard", "before", "after", "kind"),
    [
        (None, origin("Collected", "Investigator"), "CRF", "lost"),
        (None, origin("Collected", "Vendor"), "eDT", "lost"),
        (None, origin("Collected", "Subject"), "eDT", "lost"),
        (None, origin("Collected", "Subject", "3"), "CRF", "lost"),
        (None, origin("Predecessor"), "Predecessor", None),
        ("SENDIG 3.1", origin("Not Available"), "NOT AVAILABLE", "exact"),
        ("SENDIG 3.1", origin("Protocol"), "OTHER", "lost"),
    ],
)
def test_origins_map_back(convert, standard, before, after, kind):
    down = convert(new(dataset("VS", Var("A", before)), CRF, standard=standard), to="2.0")
    assert (down.origins("VS.A"), down.kinds("single-origin").get("VS.A")) == (
        [(after, None)],
        kind,
    )


def test_several_origins_become_one_and_come_back(convert):
    both = origin("Derived", "Vendor", "9", text("At the lab")) + origin(
        "Collected", "Subject", "3"
    )
    down = convert(new(dataset("VS", Var("A", both)), CRF), to="2.0")
    assert (down.origins("VS.A"), down["//@PageRefs"]) == ([("CRF", None)], ["3", "9"])
    assert down["//Origin//TranslatedText/text()"] == ["Also Derived (Vendor), page 9: At the lab"]
    up = convert(down.text)
    assert up.origins("VS.A") == [("Collected", "Investigator")]
    restored = convert(down.text, as_table(down))
    assert restored.origins("VS.A") == [("Derived", "Vendor"), ("Collected", "Subject")]
    assert restored["//Origin[@Type='Collected']//@PageRefs"] == ["3", "9"]


def test_an_origin_that_20_lacks_is_kept_as_a_comment(convert):
    down = convert(
        new(dataset("VS", Var("A", origin("Other", inside=text("Telepathy"))))), to="2.0"
    )
    assert (down.origins("VS.A"), down.comment(down.item("VS.A"))) == ([], "Origin: Telepathy")
    assert down.asked("single-origin") == ["VS.A"]


def test_flags_are_quoted_and_an_empty_dataset_stays(convert):
    flags = 'def:IsNonStandard="Yes" def:HasNoData="Yes"'
    down = convert(new(dataset("XX", Var("A", ref=flags), attributes=flags)), to="2.0")
    assert [c[1:3] for c in down.changes("remove-flags")] == [
        ("study", "Submission"),
        *((at, value) for at in ("XX", "XX.A") for value in ("non-standard", "Yes")),
    ]
    assert (down.asked("remove-flags"), down["//ItemGroupDef/@Name"]) == (["XX"], ["XX"])


def test_no_sentence_disappears_and_nothing_is_orphaned(convert):
    cited = edited(
        comment("STUDY", "On the study."), "</def:C", '<def:DocumentRef leafID="DOC"/></def:C'
    )
    terms = edited(
        codelist("CL", "X", attributes='def:CommentOID="BOTH"'),
        "</Decode>",
        "</Decode>" + text("On the term."),
    )
    listed = edited(value_list("L", "VS.B", X=Var("X")), '"L">', '"L">' + text("On the list."))
    source = new(
        dataset(
            "VS",
            Var("A", has_list("L"), 'def:CommentOID="BOTH"'),
            Var("B", uses("CL"), 'def:CommentOID="BOTH"'),
        ),
        '<def:leaf ID="DOC" xlink:href="guide.pdf"><def:title>Guide</def:title></def:leaf>',
        cited,
        terms,
        listed,
        comment("BOTH", "Shared."),
        comment("ONCT", "On the release."),
        standards=terminology(attributes='def:CommentOID="ONCT"'),
        metadata='def:CommentOID="STUDY"',
    )
    down = convert(source, to="2.0")
    assert down["//MetaDataVersion/@Description"] == [
        "On the study. (See guide.pdf.)\nCDISC/NCI SDTM 2020-12-18: On the release."
    ]
    assert down["//CodeList/Description/*/text()"] == ["Shared.\nX: On the term."]
    assert [down.comment(down.item(f"VS.{v}")) for v in "AB"] == [
        "Shared.\nOn the list.",
        "Shared.",
    ]
    assert [f for f in down.result.findings if f.title.startswith("Unused")] == []


def test_a_flag_on_a_value_level_item_comes_back(convert):
    values = value_list("L", "VS.A", X=Var("X", ref='def:IsNonStandard="Yes"'), Y=Var("Y"))
    down = convert(new(dataset("VS", Var("A", has_list("L"))), values), to="2.0")
    up = convert(down.text, as_table(down))
    assert (up["//*[@IsNonStandard]/@ItemOID"], up.asked("decisions")) == (["L.X"], [])


def as_table(migrated):
    return "\n".join(f"{d.location},{d.field},{d.value}" for d in migrated.result.decisions)


def test_page_titles_and_sas_aliases_are_quoted(convert):
    cited = edited(origin("Collected", "Investigator", "3"), "PageRefs", 'Title="Vitals" PageRefs')
    down = convert(
        new(dataset("VS", Var("A", '<Alias Context="SAS" Name="A_LONG_NAME"/>' + cited)), CRF),
        to="2.0",
    )
    assert [c[2] for c in down.changes("remove-flags") if c[1] == "VS.A"] == [
        "Collected (Investigator), page 3 (Title: Vitals)",
        "A_LONG_NAME",
    ]
    assert down["//Alias | //@Title"] == []


def test_a_terms_description_survives_beside_one_that_contains_it(convert):
    terms = codelist("CL", "ABNORMAL", "NORMAL").replace("</Decode>", "</Decode>" + text("Judged"))
    down = convert(new(dataset("EG", Var("A", uses("CL"))), terms), to="2.0")
    assert down["//CodeList/Description/*/text()"] == ["ABNORMAL: Judged\nNORMAL: Judged"]


def test_a_second_class_is_lost_on_the_way_down(convert):
    down = convert(new(dataset("XA", "A", attributes='def:Class="EVENTS"')), to="2.0")
    assert down.changes("class-attribute") == [("lost", "XA", "EVENTS; FINDINGS", "FINDINGS")]


def test_a_draft_status_is_lost_and_a_final_one_goes_without_saying(convert):
    def losses(status):
        source = edited(new(dataset("VS", "A")), '"Final"', f'"{status}"')
        return [
            c[2] for c in convert(source, to="2.0").changes("single-standard") if c[0] == "lost"
        ]

    assert (losses("Draft"), losses("Final")) == (["Draft"], [])
