"""No file or screen of ours has a subject's id, a birth date or an investigator."""

import re
import zipfile

import pytest
from build_define import Var, codelist, dataset, define, has_list, uses, value_list
from build_evidence import write_dataset
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import migrate

IDS = ["FERN-77-0412", "FERN-77-0977"]
SECRETS = [*IDS, "0412", "0977", "12MAY1951", "1949-03-08", "Okonkwo"]
DM = {
    "USUBJID": IDS,
    "SUBJID": ["0412", "0977"],
    "BRTHDTC": ["12MAY1951", "1949-03-08"],
    "INVNAM": ["Okonkwo", "Okonkwo"],
}


def everything_written(folder):
    """The text of each output, read without any of the product's code."""
    for path in folder.iterdir():
        if zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as archive:
                yield from (archive.read(name).decode() for name in archive.namelist())
        elif path.suffix != ".xsl":
            yield path.read_text(encoding="utf-8")


@settings(max_examples=12, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    secret=st.sampled_from([*IDS, "0977", "1949-03-08", "Okonkwo"]),
    form=st.sampled_from(["{}", "{}-E09", "see {}"]),
    rows=st.sampled_from(
        ["*.*,codelist,from data", "*,accept:SD0037,Known.", "*.QVAL,values,from data"]
    ),
)
def test_no_private_value_is_written_wherever_it_stands(cli, tmp_path_factory, secret, form, rows):
    study, out = tmp_path_factory.mktemp("study"), tmp_path_factory.mktemp("out")
    hidden = [form.format(secret)] * 2
    write_dataset(study / "dm.xpt", **DM)
    write_dataset(study / "ae.xpt", USUBJID=IDS[:1] * 2, AESEV=hidden, AESTDTC=hidden, AEREL=hidden)
    write_dataset(
        study / "suppae.xpt", QNAM=[hidden[0], "B"], QLABEL=hidden, QORIG=hidden, QVAL=hidden
    )
    source = define(
        dataset("DM", Var("USUBJID", uses("C")), "SUBJID BRTHDTC", Var("INVNAM", uses("C"))),
        dataset(
            "AE", Var("USUBJID", ref='KeySequence="1"'), Var("AESEV", uses("C")), "AESTDTC AEREL"
        ),
        dataset("SUPPAE", "QNAM QLABEL QORIG", Var("QVAL", has_list("L"))),
        value_list("L", "SUPPAE.QNAM", A=Var("A")),
        codelist("C", "MILD"),
    )
    (study / "define.xml").write_text(source)
    (study / "rows.csv").write_text(f"location,field,value\n{rows}\n")
    options = "--decisions", study / "rows.csv", "--validator", "lxml", "--verbose"
    reports = [word for end in ("html", "json", "xlsx") for word in ("--report", out / f"r.{end}")]
    saving = "--save-decisions", out / "saved.csv", "-o", out / "define.xml"
    upgraded = cli("upgrade", study / "define.xml", *options, *reports, *saving)
    checked = cli("validate", study / "define.xml", *options, "--report", out / "v.json")
    assert "withheld for privacy" in " ".join(checked.stdout.split())
    texts = [upgraded.stdout, checked.stdout, *everything_written(out)]
    assert len(texts) > 8
    words = {word for text in texts for word in re.findall(r"[\w-]+", text)}
    assert [word for word in words for secret in SECRETS if re.search(rf"\b{secret}\b", word)] == []


def stray(tmp_path, saved, values, decisions=()):
    write_dataset(tmp_path / "dm.xpt", **DM, INVID=["INV77123"] * 2)
    write_dataset(tmp_path / "suppdm.xpt", QNAM=["INVNAM2", "SITE"], QVAL=["Yolande", "104121"])
    write_dataset(tmp_path / "relrec.xpt", RELID=values)
    source = saved(define(dataset("RELREC", Var("RELID", uses("C"))), codelist("C", "A")))
    return migrate.convert(source, decisions=decisions, validator="lxml")


def finding(result, rule="SD0037"):
    return next((matter for matter in result.matters if matter.rule == rule), None)


@pytest.mark.parametrize(
    ("value", "is_private"),
    [
        ("fern-77-0412X", True),
        ("0412", True),
        ("A0412-1", True),
        ("X7010412", True),
        ("inv INV77123", True),
        ("Dr Yolande", True),
        ("701-0412", True),
        ("19490308", True),
        ("born 08Mar1949", True),
        ("104121", False),
        ("<0.0412", False),
        ("0412-03-08T10:30", False),
        ("FERN", False),
    ],
)
def test_a_value_that_contains_an_id_is_given_by_its_record(tmp_path, saved, value, is_private):
    matter = finding(stray(tmp_path, saved, ["A", "B", value]))
    assert ("the value in record 3" if is_private else value) in matter.facts["values"]
    assert ("codelist:C[B]" in matter.answer_at, bool(matter.suggested)) == (True, not is_private)


def test_an_acceptance_knows_a_private_value_and_not_its_record(tmp_path, saved):
    typed = [migrate.Decision("*", "accept:SD0037", "Known.")]
    rows = stray(tmp_path, saved, ["A", IDS[0]], typed).earlier_decisions
    assert finding(stray(tmp_path, saved, [IDS[0], "A"], rows)) is None
    assert finding(stray(tmp_path, saved, ["A", IDS[1]], rows)) is not None


def test_repeated_keys_are_given_by_their_records(convert, tmp_path):
    write_dataset(tmp_path / "ae.xpt", USUBJID=[IDS[0], IDS[1], "X", IDS[1], IDS[0]])
    result = convert(define(dataset("AE", Var("USUBJID", ref='KeySequence="1"')))).result
    facts = finding(result, "DM0034").facts
    assert (facts["records"], facts["example"]) == (2, [2, 4])


def test_a_pattern_passes_over_a_private_variable_and_its_own_row_is_asked_about(convert, tmp_path):
    write_dataset(tmp_path / "dm.xpt", **DM, SEX=["F", "M"])
    source = define(dataset("DM", "USUBJID SUBJID BRTHDTC INVNAM SEX"))
    by_pattern = convert(source, "DM.*,codelist,from data")
    assert (by_pattern["//@CodedValue"], by_pattern.asked("decisions")) == (["F", "M"], [])
    by_name = convert(source, "DM.USUBJID,codelist,from data")
    assert (by_name["//@CodedValue"], by_name.asked("decisions")) == ([], ["DM.USUBJID"])


def test_a_qualifier_is_private_by_its_name(convert, tmp_path):
    write_dataset(tmp_path / "suppex.xpt", QNAM=["INVNAM2", "LOT"], QVAL=["Lindqvist", "L1"])
    items = value_list("L", "SUPPEX.QNAM", INVNAM2=Var("INVNAM2"), LOT=Var("LOT"))
    source = define(dataset("SUPPEX", "QNAM", Var("QVAL", has_list("L"))), items)
    assert convert(source, "SUPPEX.QVAL[*],codelist,from data")["//@CodedValue"] == ["L1"]
