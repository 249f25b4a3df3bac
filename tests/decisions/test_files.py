import datetime

import pytest
from build_define import dataset, define
from openpyxl import Workbook

import migrate
from migrate.decisions.files import read_decision_file

HEADER = ["location", "field", "value"]
SENTENCES = {
    "cp932": "この変数は本試験では収集されていない。",
    "euc_jp": "この変数は本試験では収集されていない。",
    "gbk": "本研究未收集该变量的数据。",
    "big5": "本研究未收集該變數的資料。",
    "cp949": "이 변수는 본 시험에서 수집되지 않았습니다.",
    "cp1252": "Größe wurde nicht für alle Fälle erhoben.",
    "cp1250": "Zmienna nie była używana w żadnym ośrodku.",
    "cp1251": "Переменная не собиралась в этом исследовании.",
    "cp1253": "Η μεταβλητή δεν συλλέχθηκε στη μελέτη.",  # noqa: RUF001
}


def table(text, code_page):
    return f"location,field,value\r\nDM,comment,{text}\r\n".encode(code_page)


@pytest.mark.parametrize("code_page", SENTENCES)
def test_a_sentence_in_a_legacy_code_page_is_read(saved, code_page):
    (row,) = read_decision_file(saved(table(SENTENCES[code_page], code_page), "d.csv")).rows
    assert row.value == SENTENCES[code_page]


@pytest.mark.parametrize("code_page", SENTENCES)
@pytest.mark.parametrize("length", [1, 2, 3, 5, 8])
def test_a_few_characters_are_right_or_asked_about(saved, code_page, length):
    text = SENTENCES[code_page][:length].strip()
    try:
        found = read_decision_file(saved(table(text, code_page), "d.csv"))
    except migrate.InputError as error:
        outcome = "asked" if "CSV UTF-8" in str(error) else str(error)
    else:
        outcome = "asked" if found.doubt else found.rows[0].value
    assert outcome in ("asked", text)


@pytest.mark.parametrize(
    ("text", "code_page"), [("Müller, Muñoz and Søren", "cp1252"), ("Jose\u0301", "utf-8")]
)
def test_names_from_several_languages_and_loose_accents(saved, text, code_page):
    (row,) = read_decision_file(saved(table(f'"{text}"', code_page), "d.csv")).rows
    assert row.value == text


def workbook(path, **sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "Old" else "visible"
        for row in rows:
            sheet.append(row)
    book.active = 1 if "Old" in sheets else 0
    book.save(path)
    return path


def test_every_visible_sheet_is_read(tmp_path):
    rows = {name: [HEADER, [name, "comment", "Text"]] for name in ("Old", "DM", "VS")}
    found = read_decision_file(workbook(tmp_path / "d.xlsx", **rows, Notes=[["Minutes"]]))
    assert [row.location for row in found.rows] == ["DM", "VS"]
    assert len(found.extras) == 3


def test_a_line_break_in_a_cell_leaves_no_escape(tmp_path):
    path = workbook(tmp_path / "d.xlsx", A=[HEADER, ["DM", "comment", "One_x000D_\nTwo"]])
    assert "_x000D_" not in read_decision_file(path).rows[0].value


@pytest.mark.parametrize("cell", [44183, "44183", datetime.date(2020, 12, 18), "2020-12-18"])
def test_a_date_as_excel_keeps_it(saved, tmp_path, cell):
    path = workbook(tmp_path / "d.xlsx", A=[HEADER, ["study", "ct_version", cell]])
    result = migrate.convert(
        saved(define(dataset("VS", "VSSEQ"))), decisions=path, validator="lxml"
    )
    assert b'Version="2020-12-18"' in result.xml
