import pytest
from build_define import Var, codelist, dataset, define, uses
from build_evidence import release, terminology_rows
from openpyxl import Workbook

import migrate
from migrate.evidence import terminology
from migrate.evidence.library import load_library


def load_releases(paths):
    return load_library(paths).with_dates({}).releases


def study(*terms):
    return define(dataset("DM", Var("SEX", uses("CL")), klass=None), codelist("CL", *terms))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(("delimiter", "newline"), [("\t", "\n"), (";", "\r\n"), (",", "\r")])
def test_releases_as_they_are_really_saved(tmp_path, saved, encoding, delimiter, newline):
    header, *rows = terminology_rows()
    lines = [
        "A title",
        "",
        delimiter.join(header).upper(),
        *map(delimiter.join, rows),
        delimiter * 3,
    ]
    (found,) = load_releases([saved(newline.join(lines).encode(encoding), "sdtm_ct_20201218.csv")])
    assert (str(found), found.codelists) == (
        "SDTM terminology 2020-12-18",
        load_releases([release(tmp_path)])[0].codelists,
    )


def test_content_beats_the_file_name(tmp_path):
    book = Workbook()
    sheet = book.create_sheet("SEND Terminology 2019-09-27")
    for row in terminology_rows():
        sheet.append(row)
    book.save(path := tmp_path / "SDTM 2020-12-18.xlsx")
    assert list(map(str, load_releases([path]))) == ["SEND terminology 2019-09-27"]


def test_what_is_not_a_usable_release(tmp_path, saved):
    with pytest.raises(migrate.InputError, match="says which release"):
        load_releases([release(tmp_path).rename(tmp_path / "terms.txt")])
    with pytest.raises(migrate.InputError, match="holds no terminology release"):
        load_releases([saved("a,b", "folder/notes.csv").parent])
    cut = saved(b"PK\x03\x04 cut", "folder/SDTM Terminology 2020-12-18.xlsx")
    with pytest.raises(migrate.InputError, match="cannot be opened"):
        migrate.convert(saved(study("F")), ct=cut.parent, validator="lxml")


@pytest.fixture
def pinnacle(tmp_path):
    """Sets and dates are in the names of folders, and every file has the same name."""
    for date in ("2019-06-28", "2020-12-18", "2021-03-26"):
        folder = tmp_path / "data" / "CDISC" / "SDTM" / date
        folder.mkdir(parents=True)
        release(folder).rename(folder / "SDTM Terminology.txt")
    return tmp_path / "data"


def test_with_a_date_only_that_release_is_read(convert, pinnacle, monkeypatch):
    read, real = [], terminology.read_contents
    monkeypatch.setattr(terminology, "read_contents", lambda p: read.append(p) or real(p))
    upgraded = convert(study("F"), ct=pinnacle, ct_version="2020-12-18")
    assert upgraded["//CodeList/Alias/@Name"] == ["C66731"]
    assert [path.parent.name for path in read] == ["2020-12-18"]


def test_changes_are_passed_over_and_other_files_are_named(convert, pinnacle):
    (pinnacle / "SDTM Terminology Changes 2021-03-26.xls").write_bytes(b"not read")
    (pinnacle / "minutes.txt").write_text("Nothing of use.")
    notes = " ".join(convert(study("F"), ct=pinnacle, ct_version="2020-12-18").result.notes)
    assert ("minutes.txt" in notes, "Changes" in notes) == (True, False)


def test_an_undated_release_takes_the_stated_date(convert, tmp_path):
    path = release(tmp_path / "ct").rename(tmp_path / "ct" / "SDTM Terminology.txt")
    upgraded = convert(study("F"), ct=path, ct_version="2024-09-27")
    assert upgraded.standards[1:] == ["SDTM 2024-09-27"]
    assert upgraded["//CodeList/Alias/@Name"] == ["C66731"]
    with pytest.raises(migrate.InputError, match="--ct-version"):
        convert(study("F"), ct=path)


@pytest.mark.parametrize(("named", "is_asked"), [("2014-10-06", True), ("2014-09-26", False)])
def test_a_sheet_that_disagrees_with_its_file_is_a_question(convert, tmp_path, named, is_asked):
    book = Workbook()
    sheet = book.create_sheet("SDTM Terminology 2014-09-26")
    for row in terminology_rows():
        sheet.append(row)
    book.save(path := tmp_path / f"SDTM Terminology {named}.xlsx")
    assert bool(convert(study("F"), ct=path).asked("terminology-release")) == is_asked


def test_a_guides_codelist_that_the_release_lacks_is_no_crash(convert, tmp_path):
    source = define(dataset("DM", Var("RACE", uses("CL"))), codelist("CL", "ASIAN"))
    assert convert(source, ct=release(tmp_path / "ct"), fix=True)["//Alias"] == []
