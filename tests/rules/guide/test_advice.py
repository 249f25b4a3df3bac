"""What a change of guide tells the user to do."""

import pytest
from build_define import CRF, Var, codelist, dataset, define, has_list, text, uses, value_list
from build_evidence import write_crf, write_dataset

import migrate

BDS = "BASIC DATA STRUCTURE"


def analysis(name, label, guide="ADaM-IG 1.1", klass=BDS):
    return define(dataset("ADVS", Var(name, text(label)), klass=klass), standard=guide)


def test_a_label_of_adamig_11_is_an_error_under_10_and_one_row_settles_it(convert):
    source = analysis("ANL02FL", "Analysis Flag 02")
    down = convert(source, ig="1.0").result
    (finding,) = (finding for finding in down.new_findings if finding.rule == "AD0018")
    assert (finding.location, finding.suggestion) == ("ADVS.ANL02FL", "Analysis Record Flag 02")
    (row,) = (row for row in down.decisions if row.field == "label")
    settled = convert(source, f"{row.location},{row.field},{row.suggestion}", ig="1.0")
    assert "label" not in settled.messages("guide-impact")
    assert "AD0018" not in {finding.rule for finding in settled.result.findings}


@pytest.mark.parametrize(
    ("name", "label", "klass", "proper"),
    [
        ("AVALCAT2", "Category", BDS, "Analysis Value Category 2"),
        ("TR01PG2", "Group", BDS, "Planned Pooled Treatment 2 for Period 01"),
        ("TRTSDT", "First dose", BDS, "Date of First Exposure to Treatment"),
        ("AVALCAT2", "Analysis Value Category 2", BDS, None),
        ("ONSETDT", "Onset", BDS, None),
        ("AVAL", "Value", "ADAM OTHER", None),
    ],
)
def test_validate_compares_the_labels_that_adamig_words(saved, name, label, klass, proper):
    findings = migrate.validate(
        saved(analysis(name, label, klass=klass)), validator="lxml"
    ).findings
    assert [f.suggestion for f in findings if f.rule == "AD0018"] == [proper] * bool(proper)


def lowered(convert, *parts, to="3.1.2"):
    return convert(define(*parts, version="2.1"), ig=to).messages("guide-impact")


@pytest.mark.parametrize(
    ("name", "klass", "may_be_custom"),
    [("TM", "TRIAL DESIGN", False), ("SM", "SPECIAL PURPOSE", False), ("NV", "FINDINGS", True)],
)
def test_only_a_general_class_may_be_custom(convert, name, klass, may_be_custom):
    assert (
        "is now a custom" in lowered(convert, dataset(name, "STUDYID", klass=klass))
    ) == may_be_custom


@pytest.mark.parametrize(
    ("variable", "klass", "advice"),
    [
        (Var("TSVALCD"), "TRIAL DESIGN", "TS cannot have supplemental qualifiers"),
        (Var("VSLOBXFL"), "FINDINGS", "The place for VSLOBXFL is SUPPVS"),
        (Var("VSLOBXFL"), "FINDINGS", "The baseline flag of this version is VSBLFL"),
        (Var("AELLT", ref='def:HasNoData="Yes"'), "EVENTS", "lacks. AELLT can simply go"),
        (Var("VSREPNUM", ref='KeySequence="1"'), "FINDINGS", "The keys include VSREPNUM"),
    ],
)
def test_a_variable_goes_to_supp_only_where_sdtm_allows_that(convert, variable, klass, advice):
    assert advice in lowered(convert, dataset(variable.name[:2], variable, klass=klass))


def test_a_type_is_asked_about_only_if_the_file_does_not_have_it(convert):
    def asked(kind):
        data = dataset("ADLB", Var("A1LO", attributes=f'DataType="{kind}"'), "AVAL", klass=BDS)
        return convert(define(data, standard="ADaM-IG 1.1"), ig="1.0").messages("guide-impact")

    assert "changes A1LO (Num to Char). " in asked("float")
    assert "changes A1LO" not in asked("text")
    sequence = Var("ISSEQ", attributes='DataType="integer"')
    assert "ISSEQ" not in lowered(convert, dataset("IS", sequence), to="3.2")


def test_below_33_rs_is_for_oncology(convert):
    source = define(dataset("RS", "RSTESTCD"), standard="SDTM-IG 3.4")
    assert convert(source, ig="3.2").asked("guide-advice") == ["RS"]
    assert convert(source, ig="3.3").asked("guide-advice") == []


def qualifiers(parent, *names):
    items = value_list("L", f"SUPP{parent}.QNAM", **{name: Var(name) for name in names})
    return dataset(f"SUPP{parent}", "QNAM", Var("QVAL", has_list("L")), klass="RELATIONSHIP"), items


def test_a_qualifier_that_became_a_variable(convert, tmp_path):
    source = define(dataset("LB", "LBSEQ"), *qualifiers("LB", "LBCLSIG", "LBOWN"))
    assert "the QNAM LBCLSIG, for which" in convert(source, ig="3.4").messages("guide-advice")
    assert convert(source, ig="3.3").asked("guide-advice") == []
    write_dataset(tmp_path / "supplb.xpt", QNAM=["LBLOBXFL"], QVAL=["Y"])
    assert "the QNAM LBLOBXFL, for which" in convert(source, ig="3.3").messages("guide-advice")


@pytest.mark.parametrize(("arm", "asked"), [("NOTASSGN", ["DM.ARMCD"]), ("PLACEBO", [])])
def test_an_arm_that_is_no_arm(convert, tmp_path, arm, asked):
    listed = define(dataset("DM", Var("ARMCD", uses("C"))), codelist("C", arm))
    assert convert(listed, ig="3.3").asked("guide-advice") == asked
    write_dataset(tmp_path / "dm.xpt", ARMCD=[arm])
    assert convert(define(dataset("DM", "ARMCD")), ig="3.3").asked("guide-advice") == asked


def test_a_variable_that_is_only_annotated(convert, tmp_path):
    annotations = ["AESER", "AESDTH", "AESOD [NOT SUBMITTED]", "AESCAN in SUPPAE", "AEYN", "VISIT"]
    crf = write_crf(tmp_path / "acrf.pdf", annotations)
    done = convert(define(dataset("AE", "AESER", klass="EVENTS"), CRF), ig="3.3", acrf=crf)
    assert done.asked("guide-advice") == ["AE.AESDTH"]
