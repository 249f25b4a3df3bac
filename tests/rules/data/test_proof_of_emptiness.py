"""HasNoData is asserted only on proof."""

import gzip
import json

import pytest
from build_define import Var, dataset, define, has_list, value_list
from build_evidence import write_dataset


def with_items(tested, *values):
    items = {value: Var(f"V{number}") for number, value in enumerate(values)}
    data = dataset("VS", tested, Var("VSORRES", has_list("L")))
    return define(data, value_list("L", f"VS.{data.variables[0].name}", **items))


def flagged(upgraded):
    return upgraded["//ValueListDef/ItemRef[@HasNoData]/@ItemOID"]


def with_bytes(path, raw):
    """A transport file whose one category is these bytes."""
    write_dataset(path, VSCAT=["#" * len(raw)], VSORRES=["1"])
    path.write_bytes(path.read_bytes().replace(b"#" * len(raw), raw))


def test_no_flag_while_a_value_has_no_item(convert, tmp_path):
    write_dataset(tmp_path / "vs.xpt", VSTESTCD=["HR", "TEMPC"], VSORRES=["60", "37"])
    unsure = convert(with_items("VSTESTCD", "HR", "TEMP"))
    assert flagged(unsure) == []
    assert "VSTESTCD=TEMPC" in unsure.messages("has-no-data")
    assert flagged(convert(with_items("VSTESTCD", "HR", "TEMP", "TEMPC"))) == ["L.TEMP"]


@pytest.mark.parametrize(
    ("word", "code_page"),
    [
        ("血圧", "cp932"),
        ("血圧", "euc_jp"),
        ("血压", "gbk"),
        ("血壓", "big5"),
        ("혈압", "cp949"),
        ("Größe", "cp1252"),
        ("Ciśnienie", "cp1250"),
        ("Давление", "cp1251"),
        ("血圧", "utf-8"),
    ],
)
def test_text_is_matched_in_any_code_page(convert, tmp_path, word, code_page):
    with_bytes(tmp_path / "vs.xpt", word.encode(code_page))
    assert flagged(convert(with_items("VSCAT", word, "OTHER"))) == ["L.OTHER"]


def test_a_number_is_matched_as_sas_shows_it(convert, tmp_path):
    write_dataset(tmp_path / "vs.xpt", VISITNUM=[9.1 + 0.2], VSORRES=["1"])
    visit = Var("VISITNUM", attributes='DataType="float" Length="4" SignificantDigits="1"')
    assert flagged(convert(with_items(visit, "9.3", "9.4"))) == ["L.9.4"]


def test_compressed_dataset_json_is_read(convert, tmp_path):
    plain = write_dataset(tmp_path / "x" / "vs.ndjson", VSTESTCD=["HR"], VSORRES=["60"])
    (tmp_path / "vs.dsjc").write_bytes(gzip.compress(plain.read_bytes()))
    assert flagged(convert(with_items("VSTESTCD", "HR", "TEMP"))) == ["L.TEMP"]


def test_a_decimal_may_have_thousands_separators(convert, tmp_path):
    columns = [{"name": "VSSTRESN", "dataType": "decimal"}, {"name": "VSPOS", "dataType": "string"}]
    content = {"records": 1, "columns": columns, "rows": [["1,234.5", ""]]}
    (tmp_path / "vs.json").write_text(json.dumps(content))
    assert convert(define(dataset("VS", "VSSTRESN VSPOS"))).flagged("HasNoData") == {"VS.VSPOS"}


def test_a_second_member_is_not_read_as_records(convert, tmp_path):
    other = write_dataset(tmp_path / "x" / "lb.xpt", LBORRES=["5"]).read_bytes()
    path = write_dataset(tmp_path / "vs.xpt", VSSEQ=[1], VSPOS=[""])
    path.write_bytes(path.read_bytes().replace(b"DATASET ", b"VS      ") + other[240:])
    assert convert(define(dataset("VS", "VSSEQ VSPOS"))).flagged("HasNoData") == {"VS.VSPOS"}


def test_a_format_that_is_not_read_is_named(convert, tmp_path):
    (tmp_path / "vs.sas7bdat").write_bytes(b"SAS")
    upgraded = convert(define(dataset("VS", "VSSEQ")), data=tmp_path)
    assert ".sas7bdat" in upgraded.messages("has-no-data")
