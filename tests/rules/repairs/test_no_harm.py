"""--fix writes nothing that the data or the define contradicts."""

import pytest
from build_define import (
    Var,
    codelist,
    dataset,
    define,
    edited,
    errors_in,
    has_list,
    terminology,
    uses,
    value_list,
)
from build_evidence import write_dataset


def sized(name, length, inside="", kind="text", digits=""):
    digits = digits and f' SignificantDigits="{digits}"'
    return Var(name, inside, f'DataType="{kind}" Length="{length}"{digits}')


def with_item(item, length=8):
    data = dataset("VS", sized("VSTESTCD", 2), sized("VSORRES", length, has_list("L")))
    return data, value_list("L", "VS.VSTESTCD", HR=item)


def fixed(convert, source, rows=None):
    done = convert(source, rows, fix=True, to="2.0")
    assert not errors_in(done.result) - errors_in(convert(source, rows, to="2.0").result)
    return done


@pytest.mark.parametrize(("claimed", "length"), [(4, "20"), (10, "10"), (30, "30")])
def test_a_header_is_not_believed_against_its_values(convert, tmp_path, claimed, length):
    path = write_dataset(tmp_path / "ae.json", AETERM=["BACK PAIN"])
    path.write_text(edited(path.read_text(), '"string"', f'"string", "length": {claimed}'))
    assert fixed(convert, define(dataset("AE", sized("AETERM", 20))))["//@Length"] == [length]


@pytest.mark.parametrize(("term", "length"), [("MODERATE", "8"), ("NONE", "4")])
def test_no_term_is_cut(convert, tmp_path, term, length):
    write_dataset(tmp_path / "ae.xpt", AESEV=["MILD"])
    source = define(dataset("AE", sized("AESEV", 8, uses("C"))), codelist("C", "MILD", term))
    done = fixed(convert, source)
    assert (done["//@Length"], bool(done.asked("lengths"))) == ([length], length == "8")


@pytest.mark.parametrize(("digits", "length"), [("8", "13"), ("7", "8")])
def test_no_digits_are_cut(convert, digits, length):
    done = fixed(convert, define(*with_item(sized("HR", 13, kind="float", digits=digits))))
    assert (done.by_oid["ItemDef", "L.HR"].get("Length"), bool(done.asked("lengths"))) == (
        length,
        length == "13",
    )


def test_a_variable_is_not_cut_below_an_item_that_cannot_follow(convert, tmp_path):
    write_dataset(tmp_path / "vs.xpt", VSTESTCD=["HR"], VSORRES=["60"])
    source = define(*with_item(sized("HR", 8)))
    assert fixed(convert, source).item("VS.VSORRES").get("Length") == "2"
    done = fixed(convert, source, "VS.VSORRES[VSTESTCD=HR],length,6")
    assert done.item("VS.VSORRES").get("Length") == "8"


def test_a_cut_is_assumed_for_an_item_with_no_records(convert, tmp_path):
    write_dataset(tmp_path / "vs.xpt", VSTESTCD=["BP"], VSORRES=["9"])
    kinds = fixed(convert, define(*with_item(sized("HR", 8)))).kinds("lengths")
    assert kinds == {"VS.VSORRES": "exact", "VS.VSORRES[VSTESTCD=HR]": "assumed"}


@pytest.mark.parametrize(
    ("number", "text", "left"), [(1.25, "HEMATOLOGY", 3), (1, "2020-01-02", 1)]
)
def test_digits_and_lengths_stay_where_it_is_the_type_that_is_wrong(
    convert, tmp_path, number, text, left
):
    write_dataset(tmp_path / "lb.xpt", LBSTNRHI=[number], LBCAT=[text])
    variables = sized("LBSTNRHI", 3, kind="integer", digits="2"), sized("LBCAT", 10, kind="date")
    done = fixed(convert, define(dataset("LB", *variables)))
    assert len(done["//@Length | //@SignificantDigits"]) == left


def test_a_length_is_in_the_bytes_of_the_file(convert, tmp_path):
    write_dataset(tmp_path / "vs.xpt", VSTESTCD=["HR"], VSORRES=["測定不能"])
    done = fixed(convert, define(*with_item(sized("HR", 2), 3)))
    assert {after for *_, after in done.changes("lengths")} == {"12"}


@pytest.mark.parametrize(("values", "oid"), [(["Y", "N"], "NY"), (["Y", ""], "NY.Y")])
def test_a_flag_that_has_n_keeps_its_codelist(convert, tmp_path, values, oid):
    write_dataset(tmp_path / "vs.xpt", VSBLFL=values)
    source = define(dataset("VS", Var("VSBLFL", uses("NY"))), codelist("NY", "N", "Y"))
    assert fixed(convert, source)["//CodeListRef/@CodeListOID"] == [oid]


@pytest.mark.parametrize(
    ("numbers", "after", "kind"),
    [("1123", "1234", "exact"), ("1231", "1234", "assumed"), ("3122", "4123", "assumed")],
)
def test_an_order_is_exact_only_if_the_numbers_and_the_file_agree(convert, numbers, after, kind):
    variables = (Var(f"V{i}", ref=f'OrderNumber="{number}"') for i, number in enumerate(numbers))
    done = fixed(convert, define(dataset("VS", *variables)))
    assert "".join(done["//ItemRef/@OrderNumber"]) == after
    assert set(done.kinds("order-numbers").values()) == {kind}


def test_a_misspelled_publishing_set_is_corrected_and_not_declared_again(convert):
    source = define(dataset("DM", "AGE"), version="2.1", standards=terminology("SDTM Terminology"))
    assert convert(source, ct_version="2021-03-26").standards[1:] == ["SDTM 2021-03-26"]
    assert convert(source, fix=True).standards[1:] == ["SDTM 2020-12-18"]
    assert convert(source).standards[1:] == ["SDTM Terminology 2020-12-18"]
