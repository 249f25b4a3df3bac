"""The saved table has each thing once, and nothing that would undo what was decided."""

import pytest
from build_define import Var, dataset, define, has_list, origin, value_list


def rows(done, field):
    return [(row.location, row.value) for row in done.result.decisions if row.field == field]


def collected(name, *sources):
    variables = (Var(f"V{at}", origin("Collected", s)) for at, s in enumerate(sources, 1))
    return dataset(name, *variables)


@pytest.mark.parametrize(
    ("sources", "given", "expected"),
    [
        (["Subject", "Subject"], "", [("QS.*", "Subject")]),
        (["Subject"], "", [("QS.V1", "Subject")]),
        (
            ["Subject", "Subject", "Vendor"],
            "",
            [("QS.V1", "Subject"), ("QS.V2", "Subject"), ("QS.V3", "Vendor")],
        ),
        (["Subject", "Subject"], "qs.*,origin_source,Subject", [("qs.*", "Subject")]),
    ],
)
def test_a_downgrade_saves_one_row_for_a_dataset_whose_sources_agree(
    convert, sources, given, expected
):
    source = define(collected("QS", *sources), version="2.1")
    assert rows(convert(source, given, to="2.0"), "origin_source") == expected


def test_each_dataset_has_its_own_row(convert):
    source = define(
        *(collected(name, "Subject", "Subject") for name in ("QS", "XS")), version="2.1"
    )
    assert rows(convert(source, to="2.0"), "origin_source") == [
        ("QS.*", "Subject"),
        ("XS.*", "Subject"),
    ]


@pytest.mark.parametrize("given", ["2021-03-26", "SDTM=2021-03-26"])
def test_a_date_that_the_command_line_replaces_is_not_saved(convert, given):
    source = define(dataset("DM", "A"))
    done = convert(source, "study,ct_version,SDTM=2020-12-18\nDM,label,People", ct_version=given)
    assert all("2020" not in value for _, value in rows(done, "ct_version"))
    assert ("DM", "People") in rows(done, "label")


def test_one_routine_assumption_has_its_value_and_several_have_a_row_to_accept(convert):
    one = convert(define(dataset("DM", Var("A", origin("CRF")))))
    assert (rows(one, "origin_source"), rows(one, "accept:origin")) == (
        [("DM.A", "Investigator")],
        [],
    )
    two = convert(define(dataset("DM", Var("A", origin("CRF")), Var("B", origin("CRF")))))
    (row,) = (row for row in two.result.decisions if "origin" in row.field)
    assert (row.location, row.field, row.value) == ("*", "accept:origin", "")
    assert "taken to be Investigator: 2 routine assumptions." in row.note


def test_a_row_for_an_item_with_a_new_condition_names_it_so_that_it_is_found(convert):
    items = {"HR": Var("HR", origin("CRF")), "BP": Var("BP")}
    data = dataset("VS", "VSTESTCD", Var("VSORRES", has_list("VL")))
    source = define(data, value_list("VL", "VS.VSTESTCD", **items))
    swap = "VS.VSORRES[VSTESTCD=HR],where,VSTESTCD=BP\nVS.VSORRES[VSTESTCD=BP],where,VSTESTCD=HR"
    result = convert(source, swap).result
    (matter,) = (m for m in result.matters if m.rule == "origin")
    assert matter.location == "VS.VSORRES[VSTESTCD=BP]"
    form = result.forms[matter.id]
    rows = [*form.accepted("So."), *form.answered("Subject")]
    assert [row.location for row in rows] == ["VS.VSORRES[VSTESTCD=HR]"] * 2


@pytest.mark.parametrize("row", ["DM.NONE,label,X", "DM.A,label,None", "DM.A,sas_name,none"])
def test_a_question_about_a_row_does_not_block(convert, row):
    questions = convert(define(dataset("DM", "A")), row, fix=True).result.questions
    assert [(q.location, q.blocking) for q in questions if q.rule == "decisions"] == [
        (row.partition(",")[0], False)
    ]
