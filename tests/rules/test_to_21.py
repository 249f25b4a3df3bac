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
    uses,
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
    assert (answered.standard(answered.dataset("VS")), answered.result.questions) == (
        "SDTMIG 3.2",
        (),
    )


@pytest.mark.parametrize(
    ("data", "follows"),
    [
        (VS, "SDTMIG 3.2"),
        (dataset("XS", "XSSEQ XSTESTCD"), "non-standard"),
        (dataset("NV", "NVSEQ"), "non-standard"),
        (dataset("QSMM", "QSSEQ"), "SDTMIG 3.2"),
        (dataset("XSAB", "XSSEQ", attributes='Domain="XS"'), "non-standard"),
        (dataset("SUPPXS", "QNAM", klass="RELATIONSHIP"), "SDTMIG 3.2"),
        (dataset("APMH", "APID MHTERM", klass="EVENTS"), "SDTMIG-AP 1.0"),
        (dataset("APXX", "APID XXTERM", klass="EVENTS"), "non-standard"),
        (dataset("DU", "SPDEVID DUSEQ"), "SDTMIG-MD 1.0"),
        (dataset("DU", "DUSEQ"), "non-standard"),
    ],
)
def test_a_dataset_is_judged_by_its_domain(convert, data, follows):
    new = convert(define(data))
    assert new.standard(new.dataset(data.name)) == follows


def test_variables_outside_the_guide_and_its_model_are_flagged(convert):
    new = convert(
        define(
            dataset("VS", "VSSEQ VSMETHOD VSLOBXFL VSOWN"),
            dataset("TS", "TSVAL TSVAL12 EPOCH", klass="TRIAL DESIGN"),
            dataset("SE", "SESTDY", klass="SPECIAL PURPOSE"),
            dataset("APMH", "APID SREL MHTERM MHOWN", klass="EVENTS"),
            dataset("XS", "XSOWN"),
        )
    )
    assert new.flagged("IsNonStandard") == {
        "VS.VSLOBXFL",
        "VS.VSOWN",
        "TS.EPOCH",
        "APMH.MHOWN",
        "XS",
    }
    assert "VS.VSLOBXFL. If the claim is wrong, use --ig 3.3" in new.messages("variable-standard")


@pytest.mark.parametrize(("standard", "asked"), [("SDTM-IG 3.1.1", ["study"]), (ADAM, [])])
def test_nothing_is_flagged_in_adam_or_without_tables(convert, standard, asked):
    new = convert(define(dataset("XS", "OWN"), dataset("VS", "OWN"), standard=standard))
    assert (new.flagged("IsNonStandard"), new.asked("dataset-standard")) == (set(), asked)


@pytest.mark.parametrize(
    ("standard", "data", "expected", "kind"),
    [
        (None, dataset("DM", "AGE", klass="Special Purpose Domain"), "SPECIAL PURPOSE", "exact"),
        (None, dataset("VS", "A", klass="Findings Observation Class"), "FINDINGS", "exact"),
        (None, dataset("FA", "FAOBJ", klass="FINDINGS"), "FINDINGS", "exact"),
        (None, dataset("AE", "AETERM", klass="Banana"), "EVENTS", "assumed"),
        (None, dataset("AE", "AETERM", klass="BDS"), "EVENTS", "assumed"),
        (None, dataset("RELREC", "A", klass="Special Purpose Datasets"), "RELATIONSHIP", "assumed"),
        (None, dataset("XT", "XTTRT", klass=None), "INTERVENTIONS", "assumed"),
        (ADAM, dataset("ADVS", "A", klass="BDS"), "BASIC DATA STRUCTURE", "exact"),
        (ADAM, dataset("ADAE", "A", klass="ADAE"), "OCCURRENCE DATA STRUCTURE", "exact"),
        ("ADaM-IG 1.0", dataset("ADAE", "AETERM", klass="ADAE"), "ADAM OTHER", "assumed"),
    ],
)
def test_class(convert, standard, data, expected, kind):
    new = convert(define(data, standard=standard))
    assert (new.classes(data.name), new.kinds("dataset-class")) == ([expected], {data.name: kind})


def test_a_class_that_nothing_tells_is_asked_for(convert):
    old = define(dataset("XX", "A", klass="Banana"))
    new = convert(old)
    assert (new.changes("dataset-class"), new.asked("dataset-class")) == (
        [("lost", "XX", "Banana", None)],
        ["XX"],
    )
    answered = convert(old, "XX,class,events")
    assert (answered.classes("XX"), answered.asked("dataset-class")) == (["EVENTS"], [])
    assert answered.kinds("decided-class") == {"XX": "exact"}


OCCDS, BDS = "OCCURRENCE DATA STRUCTURE", "BASIC DATA STRUCTURE"


@pytest.mark.parametrize(
    ("version", "name", "klass", "variables", "subclass"),
    [
        ("1.1", "ADSAFE", OCCDS, "AETERM AEDECOD", ["ADVERSE EVENT"]),
        ("1.1", "ADAE", OCCDS, "CMTRT", []),
        ("1.1", "ADEVENT", OCCDS, "AETERM MHTERM", []),
        ("1.0", "ADAE", OCCDS, "AETERM", []),
        ("1.0", "ADSURV", BDS, "PARAMCD AVAL CNSR", ["TIME-TO-EVENT"]),
        ("1.1", "ADTTE", BDS, "PARAMCD AVAL", []),
        ("1.1", "ADTTE", "ADAM OTHER", "AVAL CNSR", []),
        ("1.1", "ADPC", BDS, "AVAL NRRLT ARRLT", ["NON-COMPARTMENTAL ANALYSIS"]),
        ("1.0", "ADPC", BDS, "AVAL NRRLT ARRLT", []),
        ("1.3", "ADPPK", BDS, "EVID MDV DV AMT", ["POPULATION PHARMACOKINETIC ANALYSIS"]),
    ],
)
def test_subclass_comes_from_the_variables(convert, version, name, klass, variables, subclass):
    new = convert(define(dataset(name, variables, klass=klass), standard=f"ADaM-IG {version}"))
    assert new.classes(name) == [klass, *subclass]
    assert new.kinds("dataset-subclass") == ({name: "assumed"} if subclass else {})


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


LISTS = (
    dataset(
        "ADSL",
        Var("SEX", uses("SEX")),
        Var("RACE", uses("RACE")),
        Var("ARM", uses("ARM")),
        klass="ADSL",
    ),
    codelist("SEX", "F", code="C66731"),
    codelist("DTYPE", "LOCF", code="C81224"),
    codelist("RACE", "WHITE"),
    codelist("ARM", "Placebo"),
    '<CodeList OID="MED" Name="M" DataType="text"><ExternalCodeList Dictionary="D"/></CodeList>',
)


def test_codelists_link_to_their_publishing_set(convert):
    new = convert(define(*LISTS, standard=ADAM), ct_version=["2020-12-18", "adam=2020-11-06"])
    assert {c.get("OID"): new.standard(c) for c in new["//CodeList"]} == {
        "SEX": "SDTM 2020-12-18",
        "DTYPE": "ADaM 2020-11-06",
        "RACE": "non-standard",
        "ARM": "non-standard",
        "MED": None,
    }
    assert [at for at, kind in new.kinds("codelist-standard").items() if kind == "assumed"] == [
        "codelist:RACE"
    ]
    assert new.asked("codelist-standard") == ["codelist:RACE"]


def test_a_missing_date_is_asked_for_once_and_never_made_up(convert):
    new = convert(define(*LISTS, standard=ADAM))
    (question,) = (q for q in new.result.questions if q.blocking)
    assert "--ct-version" in question.message
    assert new.standards == ["ADaMIG 1.1"]
    later = convert(new.text, **DATE)
    assert later.standard(later.by_oid["CodeList", "SEX"]) == "SDTM 2020-12-18"


def test_a_21_files_date_is_refreshed_only_when_one_is_given(convert):
    old = define(VS, version="2.1", standards=terminology())
    assert convert(old).changes("terminology-date") == []
    assert convert(old, ct_version="2021-03-26").standards == ["SDTMIG 3.3", "SDTM 2021-03-26"]
    two = edited(
        old, "</def:Standards>", terminology(date="2019-06-28", oid="OLD") + "</def:Standards>"
    )
    assert convert(two, ct_version="2021-03-26").asked("terminology-date") == ["study"]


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
    assert new.changes("stricter-schema") == [("lost", "VS.A", "Vitals form", None)]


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
