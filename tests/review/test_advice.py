"""A message is true of its own case, and its advice is that which settles it."""

import pytest
from build_define import Var, codelist, dataset, define, edited, example, uses
from build_evidence import write_dataset

import migrate
from migrate.facts import say
from migrate.review.of_changes import Assumed


def only(result, rule):
    (matter,) = (matter for matter in result.matters if matter.rule == rule)
    return matter


@pytest.mark.parametrize(("value", "field"), [("3", "present"), ("WORSE", "codelist")])
def test_text_is_not_to_be_added_to_a_codelist_of_numbers(convert, tmp_path, value, field):
    write_dataset(tmp_path / "qs.xpt", QSORRES=[value])
    numbers = edited(codelist("C", "1", "2"), 'DataType="text"', 'DataType="integer"')
    matter = only(
        convert(define(dataset("QS", Var("QSORRES", uses("C"))), numbers)).result, "SD0037"
    )
    assert (matter.field, "Add each value" in matter.remedy) == (field, field == "present")


@pytest.mark.parametrize(
    ("link", "faults"),
    [
        ("Acrf.pdf", "capital letters"),
        ("a crf.pdf", "blanks"),
        (f"A{'a' * 195}.pdf", "capital letters and 200 characters or more"),
    ],
)
def test_a_link_is_told_just_its_own_faults(saved, link, faults):
    source = saved(edited(example("sdtm-2.0"), 'href="acrf.pdf"', f'href="{link}"'))
    assert only(migrate.validate(source), "DM0002").cause.endswith(f"which has {faults}.")


def test_an_oid_that_two_kinds_share_is_called_an_oid(saved):
    source = saved(example("sdtm-2.0").replace('"MT.AETRTEM"', '"IT.DM.AGE"'))
    matter = only(migrate.validate(source), "DD0001")
    assert "has the OID 'IT.DM.AGE', and so has another definition" in matter.cause
    assert "colliding-oids" in matter.remedy


def test_a_new_core_is_not_answered_by_changing_a_type(convert):
    result = convert(define(dataset("TV", "VISIT")), ig="3.4").result
    (matter,) = (matter for matter in result.matters if "changes" in matter.facts)
    assert ("Mandatory" in matter.remedy, "type" in matter.remedy) == (True, False)


@pytest.mark.parametrize(
    ("field", "before", "after", "said"),
    [
        ("definition", None, "name: A", "It was added (name: A)."),
        ("definition", "name: A", None, "It was removed (name: A)."),
        ("term M NCI code", None, "C2", "It had no NCI code for the term 'M', and now has 'C2'."),
        ("HasNoData", "Yes", None, "It had the flag for no data 'Yes', and now has none."),
    ],
)
def test_a_change_is_said_as_a_person_would(field, before, after, said):
    assert say(Assumed.says, Assumed(field, before, after, ())) == said
