"""Another release of terminology, and the decision that respells a term."""

import pytest
from build_define import Var, codelist, dataset, define, edited, has_list, uses, value_list
from build_evidence import release, write_dataset

import migrate

RULE = "terminology-changes"


def vitals(*terms):
    first = terms[0].partition("=")[0]
    return define(
        dataset("VS", Var("VSTESTCD", uses("T")), Var("VSORRES", has_list("L"))),
        value_list("L", "VS.VSTESTCD", **{first: Var("ITEM")}),
        codelist("T", *terms, code="C66741"),
    )


def rows_of(done, rule=RULE):
    return [",".join(row) for row in done.suggested(rule)]


@pytest.mark.parametrize(
    ("term", "words", "rows", "result"),
    [
        ("HR=C49676", "is spelled 'PULSE'", ["value,PULSE"], ["PULSE", "C49676"]),
        (
            "PULSE=C1",
            "it has C49676. Give it the new code. The data can stay",
            ["nci_code,C49676"],
            ["PULSE", "C49676"],
        ),
        ("GRIP=C2", "It was retired", ["nci_code,none", "extended,Yes"], ["GRIP", "Yes"]),
    ],
)
def test_each_change_is_asked_with_the_rows_that_settle_it(
    convert, tmp_path, term, words, rows, result
):
    source, ct = vitals(term), release(tmp_path)
    asked = convert(source, ct=ct, fix=True)
    assert (words in asked.messages(RULE), asked["//@CodedValue"]) == (True, term.split("=")[:1])
    assert [row.partition("],")[2] for row in rows_of(asked)] == rows
    done = convert(source, "\n".join(rows_of(asked)), ct=ct)
    (settled,) = done["//CodeListItem"]
    assert settled.xpath("@CodedValue | @ExtendedValue | Alias/@Name") == result
    assert (done.asked(RULE), done["//CheckValue/text()"]) == ([], result[:1])


def test_a_term_that_the_release_has_is_not_asked_about(convert, tmp_path):
    assert convert(vitals("PULSE=C49676"), ct=release(tmp_path)).asked(RULE) == []


def test_an_extension_that_has_become_standard_is_asked_about(convert, tmp_path):
    source = edited(
        vitals("PULSE"), 'CodedValue="PULSE"', 'CodedValue="PULSE" def:ExtendedValue="Yes"'
    )
    asked = convert(source, ct=release(tmp_path))
    assert rows_of(asked, "codelist-codes") == ["codelist:T[PULSE],nci_code,C49676"]
    done = convert(source, "codelist:T[PULSE],nci_code,C49676", ct=release(tmp_path))
    assert (done.asked("codelist-codes"), done.asked(RULE), done["//@ExtendedValue"]) == (
        [],
        [],
        [],
    )


@pytest.mark.parametrize(
    ("value", "words", "is_suggested"),
    [
        (None, "Any data that has 'HR' would have to change", True),
        ("HR", "The data of VS.VSTESTCD has 'HR', and would have to change", False),
        ("PULSE", "The data does not have 'HR'", True),
    ],
)
def test_it_says_whether_the_data_would_change(convert, tmp_path, value, words, is_suggested):
    if value:
        write_dataset(tmp_path / "vs.xpt", VSTESTCD=[value], VSORRES=["60"])
    done = convert(vitals("HR=C49676"), ct=release(tmp_path / "ct"))
    assert (words in done.messages(RULE), bool(rows_of(done))) == (True, is_suggested)


@pytest.mark.parametrize(
    ("terms", "words"),
    [
        (["PULSE=C25208"], "which of the two"),
        (["HR=C49676", "PULSE=C49676"], "Remove the old spelling"),
    ],
)
def test_nothing_is_suggested_where_only_the_author_knows(convert, tmp_path, terms, words):
    done = convert(vitals(*terms), ct=release(tmp_path))
    assert (words in done.messages(RULE), rows_of(done)) == (True, [])


def test_a_closed_codelist_is_offered_no_extension(convert, tmp_path):
    source = define(
        dataset("AE", Var("AESEV", uses("S"))), codelist("S", "GRAVE=C3", code="C66769")
    )
    done = convert(source, ct=release(tmp_path))
    assert ("cannot be extended" in done.messages(RULE), rows_of(done)) == (True, [])


def test_two_terms_can_swap_their_values(convert):
    done = convert(vitals("A=C1", "B=C2"), "codelist:T[A],value,B\ncodelist:T[B],value,A")
    assert done["//@CodedValue | //CodeListItem/Alias/@Name"] == ["B", "C1", "A", "C2"]
    assert done["//CheckValue/text()"] == ["B"]


def test_values_can_swap_within_one_check(convert):
    source = edited(
        vitals("A", "B"), '"EQ"', '"IN"', "</CheckValue>", "</CheckValue><CheckValue>B</CheckValue>"
    )
    done = convert(source, "codelist:T[A],value,B\ncodelist:T[B],value,A")
    assert done["//CheckValue/text()"] == ["B", "A"]


def test_another_row_can_name_a_term_by_its_new_value(convert):
    done = convert(vitals("HR"), "codelist:T[HR],value,PULSE\ncodelist:T[PULSE],decode,Beats")
    assert done["//@CodedValue | //Decode/*/text()"] == ["PULSE", "Beats"]


@pytest.mark.parametrize(("unit", "term"), [("G/L", "10^9/L"), ("G/l", "g/L")])
def test_letter_case_tells_a_synonym_from_a_misspelling(convert, tmp_path, unit, term):
    ct = release(tmp_path, C71620=("UNIT", "Yes", ["g/L=C42576", "10^9/L=C67255=G/L"]))
    source = define(dataset("LB", Var("LBORRESU", uses("U"))), codelist("U", unit, code="C71620"))
    assert f"'{unit}' for '{term}'" in convert(source, ct=ct).messages("codelist-codes")


def test_a_where_clause_on_another_variable_is_left(convert):
    source = define(
        dataset("VS", "VSTESTCD", Var("VSPOS", uses("P")), Var("VSORRES", has_list("L"))),
        value_list("L", "VS.VSTESTCD", A=Var("A")),
        codelist("P", "A"),
    )
    assert convert(source, "codelist:P[A],value,B")["//CheckValue/text()"] == ["A"]


def test_a_term_that_the_data_still_has_is_a_question(convert, tmp_path):
    write_dataset(tmp_path / "vs.xpt", VSTESTCD=["HR"], VSORRES=["60"])
    done = convert(vitals("HR"), "codelist:T[HR],value,PULSE")
    assert "the data of VS.VSTESTCD still has the old spelling" in done.messages("decided-value")


def test_a_term_that_is_respelled_is_not_added_as_well(convert):
    done = convert(vitals("HR=C49676"), "codelist:T[HR],value,PULSE\ncodelist:T[PULSE],present,Yes")
    assert (done["//@CodedValue"], done.asked("decisions")) == (["PULSE"], [])


def test_a_value_that_the_codelist_has_is_refused(convert):
    with pytest.raises(migrate.InputError, match="would have 'B' twice"):
        convert(vitals("A", "B"), "codelist:T[A],value,B")
