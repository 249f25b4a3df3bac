import pytest
from build_evidence import release, terminology_rows
from openpyxl import Workbook

import migrate
from migrate.evidence.terminology import load_releases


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
    with pytest.raises(migrate.InputError, match="cannot be opened"):
        load_releases([saved(b"PK\x03\x04 cut", "folder/SDTM Terminology 2020-12-18.xlsx").parent])
