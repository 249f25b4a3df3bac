import pytest
from build_define import (
    dataset,
    define,
)

VS = dataset("VS", "VSSEQ VSTESTCD")


ADAM = "ADaM-IG 1.1"


@pytest.mark.parametrize(
    ("data", "follows"),
    [
        (VS, "SDTMIG 3.2"),
        (dataset("XS", "XSSEQ XSTESTCD"), "non-standard"),
        (dataset("NV", "NVSEQ"), "non-standard"),
        (dataset("QSMM", "QSSEQ"), "SDTMIG 3.2"),
        (dataset("XSAB", "XSSEQ", attributes='Domain="XS"'), "non-standard"),
        (dataset("SUPPXS", "QNAM", klass="RELATIONSHIP"), "SDTMIG 3.2"),
        (dataset("APMH", "APID MHTERM", klass="EVENTS"), "SDTMIG-AP 1.0"),
        (dataset("APXX", "APID XXTERM", klass="EVENTS"), "non-standard"),
        (dataset("DU", "SPDEVID DUSEQ"), "SDTMIG-MD 1.0"),
        (dataset("DU", "DUSEQ"), "non-standard"),
    ],
)
def test_a_dataset_is_judged_by_its_domain(convert, data, follows):
    new = convert(define(data))
    assert new.standard(new.dataset(data.name)) == follows


def test_variables_outside_the_guide_and_its_model_are_flagged(convert):
    new = convert(
        define(
            dataset("VS", "VSSEQ VSMETHOD VSLOBXFL VSOWN"),
            dataset("TS", "TSVAL TSVAL12 EPOCH", klass="TRIAL DESIGN"),
            dataset("SE", "SESTDY", klass="SPECIAL PURPOSE"),
            dataset("APMH", "APID SREL MHTERM MHOWN", klass="EVENTS"),
            dataset("XS", "XSOWN"),
        )
    )
    assert new.flagged("IsNonStandard") == {
        "VS.VSLOBXFL",
        "VS.VSOWN",
        "TS.EPOCH",
        "APMH.MHOWN",
        "XS",
    }
    assert "by version 3.3: VS.VSLOBXFL." in new.messages("variable-standard")


@pytest.mark.parametrize(("standard", "asked"), [("SDTM-IG 3.1.1", ["study"]), (ADAM, [])])
def test_nothing_is_flagged_in_adam_or_without_tables(convert, standard, asked):
    new = convert(define(dataset("XS", "OWN"), dataset("VS", "OWN"), standard=standard))
    assert (new.flagged("IsNonStandard"), new.asked("dataset-standard")) == (set(), asked)
