"""A table that cannot be used is refused with its name, its row and the true cause."""

import re

import openpyxl
import pytest
from build_define import dataset, define

import migrate
from migrate import Decision
from migrate.decisions.cells import as_formatted
from migrate.decisions.fields import VALUES
from migrate.decisions.files import read_decision_file
from migrate.document.grammar import condition_in_words, parse_condition

HEADER = ["location", "field", "value"]


@pytest.fixture
def refusal(saved):
    def run(decisions):
        with pytest.raises(migrate.InputError) as refused:
            migrate.convert(
                saved(define(dataset("DM", "A"))), decisions=decisions, validator="lxml"
            )
        return str(refused.value).rpartition("/")[2]

    return run


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("A=1) B", "at character 4, ') B', and, or, or the end was expected"),
        ("(A=1", "at its end, a closing bracket was expected"),
        ("A=1 and =2", "a variable was expected"),
        ("A like 1", "a comparison such as =, ne or in (...) was expected"),
        ("A in (B C)", "it is not clear if this is one value or several"),
        ("A in ('B' C)", "a comma or a closing bracket was expected"),
        ("A in (B,)", "one value was expected"),
        ("A>", "one value was expected"),
    ],
)
def test_a_condition_is_refused_with_its_cause(text, cause):
    with pytest.raises(ValueError) as refused:
        parse_condition(text)
    assert f"{cause}. Write one like" in str(refused.value)


@pytest.mark.parametrize(
    ("text", "known", "values"),
    [
        ("[A=12]", [], ("12",)),
        ("[A=12]  ", [], ("12",)),
        ("A in (B or C, D)", ["B or C", "B"], ("B or C", "D")),
        ("A in (B and C, D)", ["B and C"], ("B and C", "D")),
        ("A=B and C and D", ["B and C", "B and C and D", "B"], ("B and C and D",)),
    ],
)
def test_brackets_and_the_longest_known_value(text, known, values):
    ((check,),) = condition = parse_condition(text, known)
    assert (check.values, parse_condition(condition_in_words(condition))) == (values, condition)


@pytest.mark.parametrize(
    ("number", "its_format", "shown"),
    [(0.5, "0.0;(0.0);-", "0.5"), (1234, "0", "1234"), (1e30, "0.0", f"1{'0' * 30}.0")],
)
def test_a_number_takes_its_own_section_and_only_the_separators_of_its_format(
    number, its_format, shown
):
    assert as_formatted(number, its_format) == shown


@pytest.mark.parametrize(
    ("content", "start"),
    [
        (b"a,b\n1,2", "d.csv: no header row has the columns location, field, value."),
        (b"location,field,value\nDM,label,#REF!", "d.csv, row 2: its"),
        (
            b"location,field,value\nDM,repeating,Often",
            "d.csv, row 2: 'Often' is not a value of rep",
        ),
        (b"location,field,value\nDM,,Yes", "d.csv, row 2: '' is not a field"),
        (b"location,field,value\nDM,keys,B", "d.csv, row 2: DM has no variable B"),
        (
            b"location,field,value\n\nDM,label,\x81\x30\x90\xff\x8d",
            "d.csv, line 3: the table is not",
        ),
        (
            b"location,field,value\nDM,accept:origin,x\nDM,label,B\nDM,label,A",
            "d.csv, rows 3 and 4: they give DM different values of label, 'B' and 'A'.",
        ),
    ],
)
def test_a_csv_is_refused_with_its_name_and_row(refusal, saved, content, start):
    assert refusal(saved(content, "d.csv")).startswith(start)


@pytest.mark.parametrize(
    ("field", "text", "spelled"),
    [
        ("pages", "9-9, 10, 2-4", "10 9-9 2-4"),
        ("where", "None", "none"),
        ("reason", "data driven", "DATA DRIVEN"),
        ("reason", "Our own", "Our own"),
        ("standard", "cdisc/nci 2020-12-18", "CDISC/NCI 2020-12-18"),
    ],
)
def test_a_value_gets_its_proper_spelling(field, text, spelled):
    assert VALUES[field].read(field, text) == spelled


@pytest.mark.parametrize(
    ("field", "text", "cause"),
    [
        ("keys", "A, a", "'A, a' is not a list of different variables"),
        ("nci_code", "66731x", "is not an NCI code"),
        ("value_list_variable", "A B", "'A B' is not the name of a variable"),
        ("standard", "CDISC/NCI SDMT 2020-12-18", "SDMT 2020-12-18' is not a value of standard"),
        ("standard", "CDISC/NCI SDTM latest", "latest' is not a value of standard"),
    ],
)
def test_an_illegal_value_is_refused_with_what_is_wanted(field, text, cause):
    with pytest.raises(ValueError, match=cause):
        VALUES[field].read(field, text)


def test_rows_that_are_in_no_file_are_refused_without_a_number(refusal):
    assert refusal([Decision("DM", "keys", "B")]) == "decisions: DM has no variable B."
    rivals = [Decision("DM", "label", "A", row=2), Decision("DM", "label", "B")]
    assert refusal(rivals).startswith("decisions, your decision and row 2 of the decisions: ")


def test_a_workbook_is_refused_with_its_sheets(refusal, tmp_path):
    path = workbook(tmp_path / "d.xlsx", Notes=[["Hello"]])
    assert refusal(path).startswith("d.xlsx: no visible sheet has the columns location, field")
    workbook(path, B=[HEADER, ["DM", "label", "B"]], A=[HEADER, [], ["DM", "label", "A"]])
    assert "row 3 on sheet 'A' of the decisions and row 2 on sheet 'B' of" in refusal(path)


def test_only_a_sheet_with_something_on_it_would_be_dropped(tmp_path):
    path = workbook(tmp_path / "d.xlsx", Rows=[[*HEADER, "owner"]], Empty=[], Notes=[["Hello"]])
    assert read_decision_file(path).extras == [
        "the sheet 'Notes'",
        "columns or a title of your own",
    ]


def test_doubtful_text_is_asked_about_and_only_its_own_row_is_assumed(saved):
    table = saved(
        "location,field,value\nDM,label,People\nDM.A,label,Señor\n".encode("cp1252"), "d.csv"
    )
    result = migrate.convert(saved(define(dataset("DM", "A"))), decisions=table, validator="lxml")
    (question,) = (q for q in result.questions if q.rule == "decisions")
    assert "Line 3 could read 'Señor'" in question.message
    kinds = {c.location: c.kind for c in result.changes if c.rule == "decided-content"}
    assert kinds == {"DM": "exact", "DM.A": "assumed"}


def test_all_the_bad_rows_of_a_table_are_reported_at_once(convert):
    rows = """DM.A,colour,red
DM.A,label,Fine
DM.A,length,long
DM.A,accept:DD9999,No such check.
DM.A,codelist,CL.NONE
DM.B,codelist,CL.OTHER
DM.B,role,Topic
DM.B,role,Timing
document:1 BAD,present,Yes
document:1 BAD,href,bad.pdf
DM.B,label,#N/A"""
    with pytest.raises(migrate.InputError) as refused:
        convert(define(dataset("DM", "A B")), rows)
    heading, *lines = str(refused.value).splitlines()
    assert heading == "The decisions have 8 faults:"
    numbers = [re.search(r"rows? (\d+( and \d+)?):", line)[1] for line in lines]
    assert numbers == ["2", "4", "5", "6", "7", "8 and 9", "10", "12"]
