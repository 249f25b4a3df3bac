import pytest
from build_define import (
    dataset,
    define,
)

ADAM = "ADaM-IG 1.1"


@pytest.mark.parametrize(
    ("standard", "data", "expected", "kind"),
    [
        (None, dataset("DM", "AGE", klass="Special Purpose Domain"), "SPECIAL PURPOSE", "exact"),
        (None, dataset("VS", "A", klass="Findings Observation Class"), "FINDINGS", "exact"),
        (None, dataset("FA", "FAOBJ", klass="FINDINGS"), "FINDINGS", "exact"),
        (None, dataset("AE", "AETERM", klass="Banana"), "EVENTS", "assumed"),
        (None, dataset("AE", "AETERM", klass="BDS"), "EVENTS", "assumed"),
        (None, dataset("RELREC", "A", klass="Special Purpose Datasets"), "RELATIONSHIP", "assumed"),
        (None, dataset("XT", "XTTRT", klass=None), "INTERVENTIONS", "assumed"),
        (ADAM, dataset("ADVS", "A", klass="BDS"), "BASIC DATA STRUCTURE", "exact"),
        (ADAM, dataset("ADAE", "A", klass="ADAE"), "OCCURRENCE DATA STRUCTURE", "exact"),
        ("ADaM-IG 1.0", dataset("ADAE", "AETERM", klass="ADAE"), "ADAM OTHER", "assumed"),
    ],
)
def test_class(convert, standard, data, expected, kind):
    new = convert(define(data, standard=standard))
    assert (new.classes(data.name), new.kinds("dataset-class")) == ([expected], {data.name: kind})


def test_a_class_that_nothing_tells_is_asked_for(convert):
    old = define(dataset("XX", "A", klass="Banana"))
    new = convert(old)
    assert (new.changes("dataset-class"), new.asked("dataset-class")) == (
        [("lost", "XX", "Banana", None)],
        ["XX"],
    )
    answered = convert(old, "XX,class,events")
    assert (answered.classes("XX"), answered.asked("dataset-class")) == (["EVENTS"], [])
    assert answered.kinds("decided-class") == {"XX": "exact"}


OCCDS, BDS = "OCCURRENCE DATA STRUCTURE", "BASIC DATA STRUCTURE"


@pytest.mark.parametrize(
    ("version", "name", "klass", "variables", "subclass"),
    [
        ("1.1", "ADSAFE", OCCDS, "AETERM AEDECOD", ["ADVERSE EVENT"]),
        ("1.1", "ADAE", OCCDS, "CMTRT", []),
        ("1.1", "ADEVENT", OCCDS, "AETERM MHTERM", []),
        ("1.0", "ADAE", OCCDS, "AETERM", []),
        ("1.0", "ADSURV", BDS, "PARAMCD AVAL CNSR", ["TIME-TO-EVENT"]),
        ("1.1", "ADTTE", BDS, "PARAMCD AVAL", []),
        ("1.1", "ADTTE", "ADAM OTHER", "AVAL CNSR", []),
        ("1.1", "ADPC", BDS, "AVAL NRRLT ARRLT", ["NON-COMPARTMENTAL ANALYSIS"]),
        ("1.0", "ADPC", BDS, "AVAL NRRLT ARRLT", []),
        ("1.3", "ADPPK", BDS, "EVID MDV DV AMT", ["POPULATION PHARMACOKINETIC ANALYSIS"]),
    ],
)
def test_subclass_comes_from_the_variables(convert, version, name, klass, variables, subclass):
    new = convert(define(dataset(name, variables, klass=klass), standard=f"ADaM-IG {version}"))
    assert new.classes(name) == [klass, *subclass]
    assert new.kinds("dataset-subclass") == ({name: "assumed"} if subclass else {})


@pytest.mark.parametrize(("attribute", "kind"), [("EVENTS", "lost"), ("Findings", "exact")])
def test_a_class_attribute_beside_the_element_is_recorded(convert, attribute, kind):
    new = convert(define(dataset("XA", "A", attributes=f'def:Class="{attribute}"'), version="2.1"))
    assert new.changes("dataset-class") == [(kind, "XA", f"{attribute}; FINDINGS", "FINDINGS")]
    assert new.asked("dataset-class") == ["XA"] * (kind == "lost")
