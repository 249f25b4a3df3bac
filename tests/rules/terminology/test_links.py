from build_define import (
    Var,
    codelist,
    dataset,
    define,
    edited,
    terminology,
    uses,
)

DATE = {"ct_version": "2020-12-18"}


VS = dataset("VS", "VSSEQ VSTESTCD")


ADAM = "ADaM-IG 1.1"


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
