import pytest
from build_define import (
    CRF,
    Var,
    codelist,
    comment,
    dataset,
    define,
    edited,
    origin,
    terminology,
    text,
)

DATE = {"ct_version": "2020-12-18"}
VS = dataset("VS", "VSSEQ VSTESTCD")
ADAM = "ADaM-IG 1.1"


def test_frame_moves_to_21(convert):
    hints = "http://www.cdisc.org/ns/def/v2.0 ../define2-0-0.xsd urn:vendor v.xsd"
    xsi = f'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="{hints}"'
    old = edited(define(VS), "<ODM", f'<?xml-stylesheet href="old.xsl"?>\n<ODM {xsi}')
    new = convert(old)
    assert 'xmlns:def="http://www.cdisc.org/ns/def/v2.1"' in new.text
    assert '<?xml-stylesheet type="text/xsl" href="define2-1.xsl"?>\n<ODM' in new.text
    assert new["@Context | //@DefineVersion"] == ["Submission", "2.1.0"]
    assert new["@schemaLocation"] == [
        "http://www.cdisc.org/ns/odm/v1.3 define2-1-0.xsd urn:vendor v.xsd"
    ]
    assert new.kinds("context") == {"study": "assumed"}


def test_a_21_file_is_left_as_it_is(convert):
    data = dataset("VS", Var("VSOWN", origin("Derived")))
    old = edited(
        define(data, codelist("CL", "A"), version="2.1", standards=terminology()), "2.1.0", "2.1.10"
    )
    new = convert(old)
    assert (new.text, new.result.changes) == (old, ())


@pytest.mark.parametrize(
    ("written", "standard", "kind"),
    [
        ("SDTM-IG 3.2", "SDTMIG 3.2", "exact"),
        ("CDISC SDTM 3.1.3", "SDTMIG 3.1.3", "exact"),
        ("sdtm ig v3.3", "SDTMIG 3.3", "exact"),
        ("SEND-IG-DART 1.1", "SENDIG-DART 1.1", "exact"),
        ("ADaM-IG 1", "ADaMIG 1.0", "exact"),
        ("CDISC ADaM 2.1", "ADaMIG 1.0", "assumed"),
        ("SDTM 1.4", "SDTMIG 3.2", "assumed"),
    ],
)
def test_standard_spellings(convert, written, standard, kind):
    new = convert(define(VS, standard=written))
    assert new.standards == [standard]
    assert new.changes("standards") == [(kind, "study", written, standard)]
    assert new.asked("standards") == ["study"] * (kind == "assumed")


@pytest.mark.parametrize("written", ["XYZ-IG 1.0", " ", "SDTM-IG "])
def test_an_unknown_standard_is_one_blocking_question(convert, written):
    new = convert(define(VS, standard=written))
    assert (new.standards, new.standard(new.dataset("VS"))) == ([], None)
    assert [
        q.rule for q in new.result.questions if q.blocking and "ct-version" not in q.message
    ] == ["standards"]
    answered = convert(define(VS, standard=written), "study,standard,SDTMIG 3.2", **DATE)
    assert answered.standard(answered.dataset("VS")) == "SDTMIG 3.2"
    assert [question for question in answered.result.questions if question.blocking] == []


@pytest.mark.parametrize(
    ("standard", "word", "pair", "kind", "is_asked"),
    [
        (None, "CRF", ("Collected", "Investigator"), "assumed", False),
        (None, "eDT", ("Collected", "Vendor"), "assumed", False),
        (None, "DERIVED", ("Derived", "Sponsor"), "assumed", False),
        (None, "Protocol", ("Protocol", "Sponsor"), "exact", False),
        (None, "predecessor", ("Predecessor", None), "exact", False),
        (None, "Telepathy", ("Other", None), "assumed", True),
        (ADAM, "Assigned", ("Assigned", "Sponsor"), "exact", False),
        (ADAM, "CRF", ("Collected", "Investigator"), "assumed", True),
        ("SEND-IG 3.1", "COLLECTED", ("Collected", None), "exact", False),
        ("SEND-IG 3.1", "NOT AVAILABLE", ("Not Available", None), "exact", False),
    ],
)
def test_origin(convert, standard, word, pair, kind, is_asked):
    new = convert(define(dataset("VS", Var("A", origin(word))), standard=standard))
    assert (new.origins("VS.A"), new.kinds("origin")) == ([pair], {"VS.A": kind})
    assert new.asked("origin") == ["VS.A"] * is_asked
    assert new["//Origin//TranslatedText/text()"] == ["Telepathy"] * (word == "Telepathy")


def test_origin_text_of_the_10_kind_and_blank_origins(convert):
    new = convert(define(dataset("VS", Var("A", origin("CRF Page 4")), Var("B", origin(" "))), CRF))
    assert (new.origins("VS.A"), new["//@PageRefs"]) == ([("Collected", "Investigator")], ["4"])
    assert new.origins("VS.B") == []


def test_repeated_codelist_names_are_a_question(convert):
    new = convert(
        define(VS, codelist("A", "X", name="N"), codelist("B", "X", name="N"), codelist("C", "X"))
    )
    assert (new.asked("codelist-names"), new["//CodeList/@Name"]) == (
        ["codelist:B"],
        ["N", "N", "C"],
    )


def test_what_21_newly_rejects_is_repaired(convert):
    pages = (
        '<def:DocumentRef leafID="LF.CRF"><def:PDFPageRef PageRefs="{}" '
        'Type="PhysicalRef">\n</def:PDFPageRef></def:DocumentRef>'
    )
    commented = [
        Var(name, attributes=f'def:CommentOID="{name}"') for name in ("EMPTY", "LINK", "FINE")
    ]
    new = convert(
        define(
            dataset("VS", *commented),
            CRF,
            f"<def:SupplementalDoc>{pages.format(1)}{pages.format(2)}</def:SupplementalDoc>",
            '<def:CommentDef OID="EMPTY"></def:CommentDef>',
            '<def:CommentDef OID="LINK"><def:DocumentRef leafID="LF.CRF"/></def:CommentDef>',
            comment("FINE", "Stays."),
        )
    )
    assert [ref.xpath("*/@PageRefs") for ref in new["//SupplementalDoc/*"]] == [["1", "2"]]
    assert [new.comment(item) for item in new["//ItemDef"]] == [None, "CRF", "Stays."]
    assert new.kinds("stricter-schema") == {
        "study": "exact",
        "VS.EMPTY": "exact",
        "VS.LINK": "assumed",
    }


def test_text_in_a_page_reference_is_quoted(convert):
    cited = edited(origin("CRF", pages="4"), 'Ref"/>', 'Ref">Vitals form</def:PDFPageRef>')
    new = convert(define(dataset("VS", Var("A", cited)), CRF))
    ((kind, _, before, after),) = new.changes("stricter-schema")
    assert (kind, "Vitals form" in before, "Vitals form" in after) == ("lost", True, False)


def test_extensions_are_kept_mentioned_and_not_validated(convert):
    extension = '<v:Note xmlns:v="urn:vendor" v:by="me">Hello</v:Note>'
    new = convert(define(dataset("VS", Var("A", text("Label") + extension))))
    assert extension in new.text
    assert new.result.input.schema_errors == ()
    assert "2 vendor extensions in urn:vendor" in new.result.notes[0]


def test_a_skipped_rule_does_not_run(convert):
    old = define(dataset("VS", "VSOWN"))
    assert convert(old).flagged("IsNonStandard") == {"VS.VSOWN"}
    assert convert(old, skip=["variable-standard"]).flagged("IsNonStandard") == set()


def test_skipping_the_release_rule_does_not_forget_a_date_that_was_given(convert):
    new = convert(define(VS), skip="terminology-release", **DATE)
    assert (new.standards[1:], new.asked("codelist-standard")) == (["SDTM 2020-12-18"], [])


@pytest.mark.parametrize("encoding", ["", ' encoding="ISO-8859-1"'])
def test_the_declaration_keeps_standalone(convert, encoding):
    new = convert(edited(define(VS), ' encoding="UTF-8"', f'{encoding} standalone="yes"'))
    assert new.text.startswith('<?xml version="1.0" encoding="UTF-8" standalone="yes"?>')
