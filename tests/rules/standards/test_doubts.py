"""What the evidence does not determine is assumed or asked about, and what it does is exact."""

import pytest
from build_define import (
    Var,
    codelist,
    comment,
    dataset,
    define,
    edited,
    has_list,
    origin,
    terminology,
    uses,
    value_list,
)
from lxml import etree

DATE = {"ct_version": "2020-12-18"}


def test_a_supplemental_dataset_takes_its_parents_domain_and_label(convert):
    supplement = dataset("SUPPVS", "QNAM", klass="RELATIONSHIP", attributes='Domain="SUPPVS"')
    source = define(dataset("VS", "VSSEQ"), supplement)
    upgraded = convert(source).dataset("SUPPVS")
    assert (upgraded.get("Domain"), upgraded.xpath("Alias/@Name")) == ("VS", ["VS data"])
    assert convert(source, to="2.0").dataset("SUPPVS").get("Domain") == "SUPPVS"


@pytest.mark.parametrize(("name", "kind"), [("NV", "assumed"), ("GF", "assumed"), ("XQ", "exact")])
def test_a_published_domain_is_only_assumed_to_be_custom(convert, name, kind):
    upgraded = convert(define(dataset(name, f"{name}SEQ")))
    assert upgraded.kinds("dataset-standard") == {name: kind}
    assert upgraded.asked("dataset-standard") == [name] * (kind == "assumed")


@pytest.mark.parametrize(("name", "domain", "asked"), [("EG", "EX", ["EG"]), ("QSCG", "QS", [])])
def test_names_that_disagree(convert, name, domain, asked):
    source = define(dataset(name, "STUDYID", attributes=f'Domain="{domain}"'))
    assert convert(source).asked("dataset-standard") == asked


@pytest.mark.parametrize(("version", "asked"), [("1.1", ["ADCM"]), ("1.0", [])])
def test_occurrence_data_classed_as_other(convert, version, asked):
    data = dataset("ADCM", "CMTRT CMDECOD", klass="ADAM OTHER")
    assert convert(define(data, standard=f"ADaM-IG {version}")).asked("class-fit") == asked


@pytest.mark.parametrize(("kind", "release"), [("OTHER", "2.1.5"), ("DERIVED", "2.1.0")])
def test_a_later_release_is_claimed_only_for_a_value_that_needs_it(convert, kind, release):
    source = define(dataset("BW", Var("BWSEQ", origin(kind))), standard="SEND-IG 3.1")
    assert convert(source)["//@DefineVersion"] == [release]


@pytest.mark.parametrize(("source", "kind"), [("", "assumed"), ("Investigator", "lost")])
def test_collected_with_no_source_is_only_assumed_to_be_the_crf(convert, source, kind):
    data = dataset("VS", Var("VSPOS", origin("Collected", source)))
    lowered = convert(define(data, version="2.1"), to="2.0")
    assert lowered.kinds("single-origin") == {"VS.VSPOS": kind}


@pytest.mark.parametrize(("context", "count"), [("NCI:EXTCODEID", 1), ("nci:Other", 0)])
def test_an_nci_code_is_known_in_any_letter_case(convert, context, count):
    source = define(dataset("DM", Var("SEX", uses("CL"))), codelist("CL", "F", code="C66731"))
    upgraded = convert(edited(source, "nci:ExtCodeID", context), **DATE)
    assert len(upgraded["//Alias[@Context='nci:ExtCodeID']"]) == count


@pytest.mark.parametrize(("name", "count"), [("ISO8601", 1), ("ISO 3166", 0)])
def test_iso_8601_is_no_dictionary(convert, name, count):
    external = f'<ExternalCodeList Dictionary="{name}" Version="1"/>'
    dictionary = f'<CodeList OID="CL" Name="CL" DataType="text">{external}</CodeList>'
    upgraded = convert(define(dataset("DM", Var("DMDTC", uses("CL"))), dictionary))
    assert len(upgraded.asked("iso-dictionary")) == count


@pytest.mark.parametrize(("of_code", "kept"), [("Derived", []), ("CRF", ["Collected"])])
def test_the_origin_of_a_lists_old_parent_is_not_asserted_of_the_new(convert, of_code, kept):
    code = Var("VSTESTCD", has_list("L"), f'Origin="{of_code}"')
    items = value_list("L", HR=Var("HR", attributes=f'Origin="{of_code}"'))
    data = dataset("VS", code, Var("VSORRES", attributes='Origin="CRF"'))
    assert convert(define(data, items, version="1.0"))["//ItemDef[@Name='HR']/Origin/@Type"] == kept


def test_no_attribute_grows_past_the_limit(convert):
    words = "A long account of the terminology. " * 40
    source = define(
        dataset("VS", "VSSEQ"),
        comment("C", words),
        version="2.1",
        standards=terminology(attributes='def:CommentOID="C"'),
    )
    lowered = convert(source, to="2.0")
    assert max(map(len, lowered["//@*"])) <= 1000
    assert words.strip() in etree.tostring(lowered.root, encoding="unicode")


def test_terminology_that_only_dd0150_needs_is_not_warned_of(convert):
    upgraded = convert(define(dataset("ADSL", "AGE"), standard="ADaM-IG 1.1"), **DATE)
    assert len(upgraded["//Standard[@Type='CT']"]) == 1
    assert "DD0139" not in {finding.rule for finding in upgraded.result.findings}
