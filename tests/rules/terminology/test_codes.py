import pytest
from build_define import Var, codelist, dataset, define, terminology, uses
from build_evidence import release


def study(variable, *terms, code="", **options):
    return define(
        dataset(variable[:2], Var(variable, uses("CL"))),
        codelist("CL", *terms, code=code),
        **options,
    )


@pytest.mark.parametrize(
    ("variable", "terms", "codes", "extended", "kind", "asked"),
    [
        ("AESEV", ["MILD", "SEVERE"], "C41338 C41340 C66769", [], "exact", ""),
        ("VSTESTCD", ["PULSE", "GRIP"], "C49676 C66741", ["GRIP"], "assumed", ""),
        (
            "VSTESTCD",
            ["WEIGHT", "Heart Beat"],
            "C25208 C66741",
            ["Heart Beat"],
            "assumed",
            "'Heart Beat' for 'PULSE'",
        ),
        ("AESEV", ["MILD", "AWFUL"], "C41338 C66769", [], "assumed", "cannot be extended"),
        ("AESEV", ["1", "2", "MILD"], "", [], None, ""),
        ("AEOWN", ["MILD"], "", [], None, ""),
    ],
)
def test_codes_come_from_the_guide_confirmed_by_the_terms(
    convert, tmp_path, variable, terms, codes, extended, kind, asked
):
    upgraded = convert(study(variable, *terms), ct=release(tmp_path))
    assert (upgraded["//Alias/@Name"], upgraded["//*[@ExtendedValue]/@CodedValue"]) == (
        codes.split(),
        extended,
    )
    assert upgraded["//@CodedValue"] == terms
    assert upgraded.standard(upgraded["//CodeList"][0]) == (
        "SDTM 2020-12-18" if codes else "non-standard"
    )
    assert next((c[0] for c in upgraded.changes("codelist-codes")), None) == kind
    assert (
        asked in upgraded.messages("codelist-codes")
        if asked
        else not upgraded.asked("codelist-codes")
    )


def test_a_code_that_the_file_has_is_never_replaced(convert, tmp_path):
    upgraded = convert(
        study("AESEV", "MILD=C1", "SEVERE", code="C66769"), to="2.0", ct=release(tmp_path)
    )
    assert upgraded["//Alias/@Name"] == ["C1", "C41340", "C66769"]


def test_a_21_file_is_refreshed(convert, tmp_path):
    source = study("AESEV", "MILD", version="2.1", standards=terminology(date="2019-06-28"))
    upgraded = convert(
        source.replace('Name="CL"', 'Name="CL" def:IsNonStandard="Yes"'), ct=release(tmp_path)
    )
    assert upgraded.standard(upgraded["//CodeList"][0]) == "SDTM 2020-12-18"
    assert (upgraded.kinds("terminology-date"), upgraded.asked("terminology-date")) == (
        {"study": "assumed"},
        [],
    )
    assert convert(upgraded.text, ct=release(tmp_path, "2015-09-25")).asked("terminology-date") == [
        "study"
    ]


def test_several_releases_are_ranked_until_one_is_chosen(convert, tmp_path):
    release(tmp_path / "ct", "2019-06-28", C66769=("AESEV", "No", ["SLIGHT=C41338"]))
    release(tmp_path / "ct", "2020-12-18")
    source = study("AESEV", "MILD")
    unsure = convert(source, ct=tmp_path / "ct")
    assert (unsure["//Alias"], unsure.standards[1:]) == ([], [])
    assert "2020-12-18 (0) and 2019-06-28 (1)" in unsure.messages("codelist-standard")
    assert convert(source, ct=tmp_path / "ct", ct_version="2020-12-18")[
        "//CodeList/Alias/@Name"
    ] == ["C66769"]
    absent = convert(source, ct=tmp_path / "ct", ct_version="2021-03-26")
    assert (absent["//Alias"], absent.asked("terminology-release")) == ([], ["study"])
