import io
from pathlib import Path

import pytest
from build_define import edited, example
from lxml import html
from openpyxl import load_workbook

import migrate
from migrate.report.formats import report_bytes

ODD = ["<b>bold</b>", "=1+1", "[red]", "</td><script>document.title='run'</script>"]


@pytest.fixture
def result(convert):
    rows = (
        f'DM.{name},comment,"{words}"'
        for name, words in zip(("AGE", "SEX", "SUBJID", "ARMCD"), ODD, strict=True)
    )
    return convert(example("sdtm-2.0"), "\n".join(rows)).result


def test_the_workbook(result):
    book = load_workbook(io.BytesIO(report_bytes(Path("r.xlsx"), result, {"fix": ""})))
    assert book.sheetnames[:5] == ["Summary", "Questions", "Changes", "Validation", "Decisions"]
    for sheet in book.worksheets[:5]:
        assert (sheet[1][-1].value, sheet.freeze_panes, bool(sheet.auto_filter.ref)) == (
            "Sign-off",
            "A2",
            True,
        )
    summary = {row[0]: row[1] for row in book["Summary"].values}
    assert (summary["Source SHA-256"], summary["Options"]) == (result.input.sha256, "--fix")
    assert book["Changes"].max_row == len(result.changes) + 1
    assert {(c.value, c.data_type) for c in book["Changes"]["G"]} >= {(words, "s") for words in ODD}


def test_the_page_is_self_contained_and_keeps_text_as_text(result):
    page = html.fromstring(report_bytes(Path("r.html"), result, {}))
    assert page.xpath("//@src | //link | //ins/b | //td//script") == []
    assert all(link.startswith("#") for link in page.xpath("//@href"))
    assert set(ODD) <= {element.text_content().strip() for element in page.xpath("//ins")}
    assert {
        result.input.sha256,
        result.output.sha256,
        f"define-migrate {migrate.__version__}",
    } <= set(page.xpath("//dd/text()"))


@pytest.mark.parametrize("suffix", ["json", "html", "xlsx"])
def test_every_command_writes_every_report_and_the_same_bytes_twice(cli, saved, tmp_path, suffix):
    old, new = (
        saved(example("sdtm-2.0")),
        saved(edited(example("sdtm-2.0"), ">Age<", ">Years<"), "new.xml"),
    )
    quick = ("--validator", "lxml")
    for arguments in (
        ("diff", old, new),
        ("validate", old, *quick),
        ("upgrade", old, "--dry-run", *quick),
    ):
        paths = [tmp_path / f"{arguments[0]}{number}.{suffix}" for number in (1, 2)]
        assert {cli(*arguments, "--report", path).exit_code for path in paths} <= {0, 1}
        assert paths[0].read_bytes() == paths[1].read_bytes() != b""
