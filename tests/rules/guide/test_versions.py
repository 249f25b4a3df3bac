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
    text,
    uses,
    value_list,
)

import migrate

OCCDS = "OCCURRENCE DATA STRUCTURE"


DEVICES = '<def:Standard OID="MD" Name="SDTMIG-MD" Type="IG" Version="1.1" Status="Final"/>'


DI = dataset("DI", "SPDEVID", klass="STUDY REFERENCE", attributes='def:StandardOID="MD"')


def new(*parts, **options):
    return define(*parts, version="2.1", **options)


def test_adamig_10_has_no_occurrence_class_and_11_gives_it_back(convert):
    down = convert(example("adam-2.1"), ig="1.0")
    assert (down.result.output.define_version, down.standards[0]) == ("2.1", "ADaMIG 1.0")
    assert (down.classes("ADAE"), down.classes("ADTTE")[1]) == (["ADAM OTHER"], "TIME-TO-EVENT")
    assert down.changes("dataset-subclass") == [("lost", "ADAE", "ADVERSE EVENT", None)]
    assert "does not define EOSSTT" in down.messages("guide-impact")
    assert "AVALC" not in down.messages("guide-impact")
    up = convert(down.text, ig="1.1")
    assert (up.classes("ADAE"), up.kinds("guide-class")) == (
        [OCCDS, "ADVERSE EVENT"],
        {"ADAE": "assumed"},
    )
    other = define(dataset("ADX", "USUBJID ONTRT", klass="ADAM OTHER"), standard="ADaM-IG 1.0")
    assert convert(other, ig="1.1").classes("ADX") == ["ADAM OTHER"]


def test_sdtmig_flags_and_companions_follow_the_version(convert):
    data = (
        dataset("NV", "NVSEQ"),
        dataset("VS", "VSSEQ VSLOBXFL"),
        dataset("FA", "FAOBJ", klass="FINDINGS ABOUT"),
    )
    source = new(*data, DI, standards=DEVICES)
    down = convert(source, ig="3.2")
    assert (down.standards, down.flagged("IsNonStandard")) == (
        ["SDTMIG 3.2", "SDTMIG-MD 1.0"],
        {"NV", "VS.VSLOBXFL"},
    )
    assert (down.classes("DI"), down.classes("FA")) == (["SPECIAL PURPOSE"], ["FINDINGS ABOUT"])
    assert down["//Standard/@OID"] == ["IG", "MD"]
    impact = down.messages("guide-impact")
    assert all(
        s in impact
        for s in (
            "NV: SDTMIG 3.2 has no domain",
            "VSLOBXFL, which SDTMIG 3.2 lacks",
            "requires STUDYID",
            "expects VSORRES",
        )
    )
    up = convert(down.text, ig="3.3")
    assert up.content() == convert(source).content()


def test_changes_of_core_are_listed(convert):
    down = convert(new(dataset("DM", "ARMCD SEX", klass="SPECIAL PURPOSE")), ig="3.2")
    assert "changes ARMCD (Exp to Req). " in down.messages("guide-impact")


def test_two_versions_of_one_guide_merge_with_their_comments(convert):
    older = (
        '<def:Standard OID="OLD" Name="SDTMIG" Type="IG" Version="3.2" Status="Final" '
        'def:CommentOID="C"/>'
    )
    data = (
        dataset("VS", "A"),
        dataset("LB", "A"),
        dataset("EG", "A", attributes='def:StandardOID="OLD"'),
    )
    down = convert(new(*data, comment("C", "For EG."), standards=older), ig="3.2")
    assert (down.standards, set(down["//@StandardOID"])) == (["SDTMIG 3.2"], {"IG"})
    assert down.comment(down["//Standard"][0]) == "For EG."


def test_asking_for_the_version_that_is_claimed_makes_the_file_fit_it(convert):
    source = define(dataset("ADAE", "AETERM", klass=OCCDS), standard="CDISC ADaM 2.1")
    down = convert(source, to="2.0", ig="1.0")
    assert down["//@StandardName | //@StandardVersion | //@Class"] == [
        "ADaM-IG",
        "1.0",
        "ADAM OTHER",
    ]


@pytest.mark.parametrize("written", ["CDISC ADaM 2.1", "ADaM-IG "])
def test_ig_settles_a_doubtful_or_missing_version(convert, written):
    up = convert(define(dataset("ADSL", "AGE", klass="ADSL"), standard=written), ig="1.1")
    assert (up.standards, up.asked("standards")) == (["ADaMIG 1.1"], [])
    assert [(c.kind, c.after) for c in up.result.changes if c.before == written.strip()] == [
        ("exact", "ADaMIG 1.1")
    ]


def test_a_20_file_keeps_its_define_version(convert):
    down = convert(define(dataset("ADAE", "AETERM", klass=OCCDS), standard="ADaM-IG 1.1"), ig="1.0")
    assert down["//@DefineVersion | //@StandardVersion | //@Class"] == [
        "2.0.0",
        "1.0",
        "ADAM OTHER",
    ]
    assert down.result.output.path.name == "define-2.0-adamig-1.0.xml"


@pytest.mark.parametrize(
    ("parts", "advice"),
    [
        ([dataset("MO", "MOSEQ")], "body-system"),
        (
            [dataset("SV", "SVCNTMOD", klass="SPECIAL PURPOSE")],
            "SVCNTMOD, which came with SDTMIG 3.4",
        ),
        ([dataset("DS", "DSDECOD", klass="EVENTS")], "can cite only one"),
        (
            [
                dataset("DS", Var("DSDECOD", has_list("L")), klass="EVENTS"),
                value_list("L", "DS.DSDECOD", X=Var("X")),
            ],
            None,
        ),
        (
            [dataset("PE", Var("PETESTCD", uses("T"))), codelist("T", "PEALL")],
            "move its records to PR",
        ),
        ([dataset("PE", Var("PETESTCD", uses("T"))), codelist("T", "PEALL", "SKIN")], None),
        (
            [dataset("AE", Var("AESDTH", ref='def:HasNoData="Yes"'), klass="EVENTS")],
            "no values in AESDTH",
        ),
        ([dataset("SV", "VISIT", klass="SPECIAL PURPOSE")], None),
    ],
)
def test_advice_on_the_way_up(convert, parts, advice):
    up = convert(new(*parts, standard="SDTMIG 3.2"), ig="3.3")
    messages = [q.message for q in up.result.questions if q.rule == "guide-advice"]
    assert [advice in message for message in messages] == [True] * bool(advice)


def test_text_that_quotes_the_old_version_is_a_question(convert):
    def asked(words):
        return convert(new(dataset("VS", Var("A", text(words)))), ig="3.2").asked(
            "old-version-text"
        )

    assert asked("Follows SDTM-IG v3.3.") == ["VS.A"]
    assert asked("Follows SAP 3.3 and SDTMIG 3.31") == []


@pytest.mark.parametrize(
    ("profile", "standard", "expected"),
    [
        ("pmda-2021", "ADaMIG 1.3", "ADaM-IG 1.0"),
        ("pmda", "ADaMIG 1.3", "ADaM-IG 1.1"),
        ("pmda-2023", "SDTMIG 3.4", "SDTM-IG 3.3"),
        ("pmda-2023", "SDTMIG 3.1.3", "SDTM-IG 3.1.3"),
        ("pmda-2023", "SENDIG 3.1", "SEND-IG 3.1"),
    ],
)
def test_a_profile_lowers_only_what_exceeds_it(convert, profile, standard, expected):
    result = convert(new(dataset("VS", "A"), standard=standard), profile=profile).result
    assert (result.output.define_version, result.output.standard) == ("2.0", expected)
    assert any("is dated 202" in note and "catalog" in note for note in result.notes)


def test_the_users_own_profile(convert, saved):
    own = saved('date = 2026-01-31\n[guides]\n"SDTM-IG" = 3.2\n', "own.toml")
    output = convert(new(dataset("VS", "A")), profile=own).result.output
    assert (output.define_version, output.standard) == ("2.1", "SDTMIG 3.2")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("define = '2.0'", "needs a date"),
        ("date = 2026-01-31\n[guides]\nSDTMIG = '9'", "3.1.2, 3.1.3"),
        ("date = ", "Invalid value"),
        ("colour = 1", "'colour'"),
    ],
)
def test_a_bad_profile_is_refused(convert, saved, content, words):
    with pytest.raises(migrate.InputError, match=words):
        convert(new(dataset("VS", "A")), profile=saved(content, "own.toml"))


def test_a_merged_comment_keeps_its_documents(convert):
    older = (
        '<def:Standard OID="OLD" Name="SDTMIG" Type="IG" Version="3.2" Status="Final" '
        'def:CommentOID="C"/>'
    )
    cited = edited(comment("C", "Why."), "</def:C", '<def:DocumentRef leafID="LF.CRF"/></def:C')
    down = convert(new(dataset("VS", "A"), CRF, cited, standards=older), ig="3.2")
    (oid,) = down["//Standard/@CommentOID"]
    assert down.by_oid["CommentDef", oid].xpath("DocumentRef/@leafID") == ["LF.CRF"]
