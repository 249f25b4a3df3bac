import datetime

import pytest
from build_define import EXAMPLES
from openpyxl import Workbook

import migrate
from migrate.decisions import files
from migrate.decisions.cells import as_formatted
from migrate.decisions.files import as_csv, read_decision_file


def value_of(tmp_path, value, number_format="General", field="label", note=None):
    book = Workbook()
    book.active.append(["location", "field", "value", "note"])
    book.active.append(["DM", field, value, note])
    book.active["C2"].number_format = number_format
    book.save(tmp_path / "d.xlsx")
    (row,) = read_decision_file(tmp_path / "d.xlsx").rows
    migrate.validate(
        EXAMPLES / "adam-2.1" / "define.xml", decisions=tmp_path / "d.xlsx", validator="lxml"
    )
    return row.value


@pytest.mark.parametrize(
    ("number", "number_format", "shown"),
    [
        (26, "General", "26"),
        (0.1 + 0.2, "General", "0.3"),
        (1e-7, "@", "0.0000001"),
        (26, "0.0", "26.0"),
        (12.1, "0.00", "12.10"),
        (1, "000", "001"),
        (0, "0", "0"),
        (8, "0.", "8."),
        (0.5, "0%", "50%"),
        (0.125, "0.0%", "12.5%"),
        (5, '0"%"', "5%"),
        (2.5, "0", "3"),
        (1.5, "0.0##", "1.5"),
        (1.2345, "0.0##", "1.235"),
        (0.5, "#.00", ".50"),
        (1234567, "#,##0", "1,234,567"),
        (-3, "0.0", "-3.0"),
        (-3, "0.0_);[Red]\\(0.0\\)", "(3.0)"),
        (3, "0.0_);[Red]\\(0.0\\)", "3.0"),
        (0, "0.0;-0.0", "0.0"),
        (0, "0.0;-0.0;0", "0"),
        (5, '"v"0" mg"', "v5 mg"),
        (12345, "0.00E+00", "1.23E+04"),
        (0.012, "0.0E+0", "1.2E-2"),
        (0.5, "# ?/?", None),
        (5, "00-00", None),
        (5000, "0,", None),
        (5, "[>3]0", None),
    ],
)
def test_a_number_as_excel_shows_it(number, number_format, shown):
    assert as_formatted(number, number_format) == shown


def test_a_cell_means_what_it_shows(tmp_path):
    assert value_of(tmp_path, 26, "0.0") == "26.0"
    assert value_of(tmp_path, True) == "TRUE"
    assert value_of(tmp_path, "007", note="#REF!") == "007"
    assert value_of(tmp_path, datetime.date(2020, 12, 18), "d-mmm", "CT version") == "2020-12-18"


@pytest.mark.parametrize(
    ("value", "number_format", "words"),
    [
        ("#N/A", "General", "#N/A, is an error"),
        ("=A1", "General", "=A1, is a formula"),
        (datetime.date(2026, 9, 12), "d-mmm", "2026-09-12, is a date"),
        (datetime.time(10, 30), "h:mm", "10:30:00, is a date"),
        (0.5, "# ?/?", "0.5, has the number format"),
    ],
)
def test_a_cell_that_is_no_text_is_refused_with_its_row(tmp_path, value, number_format, words):
    with pytest.raises(migrate.InputError, match=f"d.xlsx, row 2: its value, {words}"):
        value_of(tmp_path, value, number_format)


def test_an_error_is_refused_as_a_field_and_in_a_csv_too(tmp_path, saved):
    with pytest.raises(migrate.InputError, match="row 2: its field, #REF!"):
        value_of(tmp_path, "X", field="#REF!")
    with pytest.raises(migrate.InputError, match="row 2: its value, #N/A, is an error"):
        table = saved("location,field,value\nDM,label,#N/A", "d.csv")
        migrate.validate(EXAMPLES / "adam-2.1" / "define.xml", decisions=table)


def test_without_its_formats_a_number_is_no_text(tmp_path, monkeypatch):
    def no_formats(data):
        raise OSError("not an .xlsx file")

    monkeypatch.setattr(files, "shown_cells", no_formats)
    assert (value_of(tmp_path, 8, field="length"), value_of(tmp_path, "8")) == ("8", "8")
    with pytest.raises(migrate.InputError, match=r"only from an \.xlsx"):
        value_of(tmp_path, 26, "0.0", "dictionary_version")
    with pytest.raises(migrate.InputError, match="is a date"):
        value_of(tmp_path, datetime.date(2020, 12, 18), "d-mmm", "pages")


REWRITTEN = (
    "26.0 12.10 001 50% 9-12 1/2 .5 1E5 10:30 MAR1 2020-12-18 123456789012 TRUE #N/A =A '26.0"
)


@pytest.mark.parametrize(
    ("field", "value", "is_guarded"),
    [
        *(("label", value, True) for value in REWRITTEN.split()),
        *(("label", value, False) for value in ("8", "0", "May", "5 mg", "'a'", "C123", "Truest")),
        ("ct_version", "2020-12-18", False),
    ],
)
def test_a_csv_guards_what_excel_would_rewrite(saved, field, value, is_guarded):
    row = migrate.Decision("DM", field, value, row=2)
    data = as_csv([row])
    assert data.decode().splitlines()[1].split(",")[2] == ("'" if is_guarded else "") + value
    assert read_decision_file(saved(data, "d.csv")).rows == [row]
