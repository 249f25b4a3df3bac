"""What --fix takes from the data, and the repairs of single attributes."""

import pytest
from build_define import Var, codelist, dataset, define, edited, has_list, uses, value_list
from build_evidence import write_dataset

PULSE = "VS.VSORRES[VSTESTCD=HR]"
SOURCE = define(
    dataset("VS", "VSTESTCD", Var("VSORRES", has_list("L"))),
    value_list("L", "VS.VSTESTCD", HR=Var("HR", attributes='DataType="text" Length="200"')),
)


def test_without_data_a_length_is_cut_by_assumption(convert):
    assert convert(SOURCE, fix=True).changes("lengths") == [("assumed", PULSE, "200", "8")]
    assert convert(SOURCE).changes("lengths") == []


def test_lengths_come_from_the_datasets_unless_decided(convert, tmp_path):
    write_dataset(tmp_path / "vs.xpt", VSTESTCD=["HR"], VSORRES=["60.5"])
    assert convert(SOURCE, "VS.VSTESTCD,length,6", fix=True).changes("lengths") == [
        ("exact", "VS.VSORRES", "8", "4"),
        ("exact", PULSE, "200", "4"),
    ]


def test_a_format_with_no_lengths_only_lengthens(convert, tmp_path):
    write_dataset(tmp_path / "vs.json", VSTESTCD=["HR"], VSORRES=["NOT MEASURED"])
    done = convert(SOURCE, fix=True)
    assert [done.item(at).get("Length") for at in ("VS.VSTESTCD", "VS.VSORRES")] == ["8", "12"]


@pytest.mark.parametrize(("name", "expected"), [("AGE", ["AGE"]), ("AGE_IN_YEARS", [])])
def test_only_a_legal_name_becomes_a_sas_name(convert, name, expected):
    assert convert(define(dataset("DM", name)), fix=True)["//@SASFieldName"] == expected


@pytest.mark.parametrize(("kind", "expected"), [("integer", []), ("float", ["0"])])
def test_significant_digits_stay_only_on_a_float(convert, kind, expected):
    item = Var("AGE", attributes=f'DataType="{kind}" Length="3" SignificantDigits="0"')
    assert convert(define(dataset("DM", item)), fix=True)["//@SignificantDigits"] == expected


@pytest.mark.parametrize(("guide", "expected"), [("ADaM-IG 1.1", []), ("SDTM-IG 3.2", ["DM"])])
def test_domain_goes_only_from_adam(convert, guide, expected):
    source = define(dataset("DM", "AGE", attributes='Domain="DM"'), standard=guide)
    assert convert(source, fix=True)["//@Domain"] == expected


@pytest.mark.parametrize(
    ("alias", "expected"),
    [
        ('Context="nci:ExtCodeID" Name=""', []),
        ('Context="" Name="C66731"', ["nci:ExtCodeID"]),
        ('Context="" Name="Ours"', [""]),
    ],
)
def test_a_blank_alias(convert, alias, expected):
    source = define(dataset("DM", Var("SEX", uses("CL"))), codelist("CL", "F"))
    source = edited(source, "</CodeList>", f"<Alias {alias}/></CodeList>")
    assert convert(source, fix=True)["//Alias/@Context"] == expected


def test_the_header_has_one_right_form(convert):
    source = edited(define(dataset("DM", "AGE")), "Snapshot", "Transactional", "1.3.2", "1.3")
    assert convert(source, fix=True, to="2.0")["/*/@FileType | /*/@ODMVersion"] == [
        "Snapshot",
        "1.3.2",
    ]
