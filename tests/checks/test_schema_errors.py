"""Every schema error is said in our own words, the same for both validators, and has a way out."""

import re
from copy import deepcopy

import pytest
from build_define import edited, example
from check_cases import V10, V20, V21, without_a_way_out
from lxml import etree

import migrate
from migrate.checks.base import Scope
from migrate.checks.runner import run_checks
from migrate.document import schema_faults
from migrate.document.reader import read_define
from migrate.document.schema import VALIDATORS, find_faults, locate
from migrate.document.schema_faults import FaultKind


def with_each_attribute(value):
    return lambda element: element.attrib.update(dict.fromkeys(element.keys(), value))


DAMAGES = {
    "blank text": lambda element: setattr(element, "text", ""),
    "stray text": lambda element: setattr(element, "text", "stray"),
    "unknown child": lambda element: etree.SubElement(element, element.tag + "Part"),
    "removed": lambda element: element.getparent().remove(element),
    "doubled": lambda element: element.addnext(deepcopy(element)),
    "no children": lambda element: etree.strip_elements(element, "*"),
    "no attributes": lambda element: element.attrib.clear(),
    "blank attributes": with_each_attribute(""),
    "wrong attributes": with_each_attribute("? ?"),
}


def damaged(name, damage):
    """The example, once for each kind of element, with the first of that kind damaged."""
    sound = etree.fromstring(example(name).encode())
    for tag in dict.fromkeys(element.tag for element in sound.iterdescendants("{*}*")):
        root = deepcopy(sound)
        DAMAGES[damage](next(root.iter(tag)))
        yield etree.tostring(root).decode()


@pytest.mark.parametrize("damage", DAMAGES)
@pytest.mark.parametrize("name", [V10, V21])
def test_both_validators_find_the_same_known_faults(name, damage):
    for xml in damaged(name, damage):
        first, second = (find_faults(xml, name[-3:], validator) for validator in VALIDATORS)
        assert first == second
        assert [fault for _, fault in first if fault.kind is FaultKind.OTHER] == []


@pytest.mark.parametrize("damage", DAMAGES)
def test_each_schema_error_has_a_way_out(saved, damage):
    errors = 0
    for xml in damaged(V21, damage):
        try:
            checked = migrate.validate(saved(xml), validator="lxml", data=False)
        except migrate.InputError:
            continue
        # These would pass for a way out of any error in the study or a dataset.
        findings = [f for f in checked.findings if f.rule not in ("OD0010", "DD0084", "DD0085")]
        assert without_a_way_out(checked.file.schema_errors, findings) == []
        errors += len(checked.file.schema_errors)
    assert errors


@pytest.mark.parametrize("validator", VALIDATORS)
@pytest.mark.parametrize("written", ["Foo", "nowhere:Foo", "", "text"])
def test_an_xsi_type_that_does_not_fit_is_an_error_like_any_other(saved, written, validator):
    typed = f'<ItemDef xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:type="{written}" '
    source = saved(example(V20).replace("<ItemDef ", typed, 1))
    checked = migrate.validate(source, validator=validator, data=False)
    assert "TS.STUDYID" in {error.location for error in checked.file.schema_errors}
    assert without_a_way_out(checked.file.schema_errors, checked.findings) == []


@pytest.mark.parametrize("read", [schema_faults.from_lxml, schema_faults.from_xmlschema])
def test_a_message_that_is_not_understood_is_not_passed_on(read):
    _, fault = read(etree.Element("ItemDef"), "[facet 'assert'] cvc-assertion failed")
    assert fault.message == "The schema does not allow ItemDef as it is written."


@pytest.mark.parametrize("blank", ["", " "])
@pytest.mark.parametrize(
    ("element", "field", "title"),
    [
        ("ProtocolName", "protocol", "The protocol has no name"),
        ("StudyName", "name", "The study has no name"),
        ("StudyDescription", "description", "The study has no description"),
    ],
)
def test_a_blank_text_of_the_study_offers_its_field(saved, element, field, title, blank):
    path = saved(re.sub(f"(?<=<{element}>)[^<]+", blank, example(V21)))
    (finding,) = migrate.convert(path, validator="lxml").findings
    assert (finding.title, finding.answer, finding.answer_at) == (title, field, ("study",))
    rows = [migrate.Decision("study", field, "TIDE")]
    done = migrate.convert(path, validator="lxml", decisions=rows)
    assert (done.findings, done.output.schema_errors, done.unexplained) == ((), (), ())


@pytest.mark.parametrize(
    ("written", "suggestion"),
    [("", ""), ('Type=""', ""), ('Type="Other"', ""), ('Type="IMPUTATION"', "Imputation")],
)
def test_a_method_without_a_proper_type_offers_the_field(saved, written, suggestion):
    path = saved(edited(example(V20), 'Type="Computation"', written))
    (finding,) = (
        f for f in migrate.validate(path, validator="lxml").findings if f.answer == "type"
    )
    assert finding.answer_at == ("method:MT.USUBJID",)
    assert finding.suggestion == suggestion


@pytest.mark.parametrize(
    ("old", "new", "answer", "words"),
    [
        ('Mandatory="Yes"', 'Mandatory="Y"', "mandatory", "with the field 'mandatory'"),
        ('OrderNumber="6"', 'OrderNumber="5"', "repair", "The repair order-numbers"),
        ('FileType="Snapshot"', "", "repair", "The repair file-header"),
        ("</ItemDef>", "<Unit/></ItemDef>", None, "the source define must change"),
    ],
)
def test_a_finding_says_which_way_out_it_has(saved, old, new, answer, words):
    findings = migrate.validate(saved(edited(example(V20), old, new)), validator="lxml").findings
    (finding,) = (f for f in findings if f.rule not in ("DD0084", "DD0085"))
    assert (finding.answer, words in finding.remedy) == (answer, True)


@pytest.mark.parametrize(
    ("written", "need"), [('Type="Sum"', "error"), ('Type="Other"', "warning")]
)
def test_a_warning_that_makes_the_file_invalid_has_the_need_of_an_error(saved, written, need):
    xml = edited(example(V20), 'Type="Computation"', written)
    define = read_define(xml.encode(), saved(xml))
    (matter,) = run_checks(Scope(define, locate(define, find_faults(xml, "2.0", "lxml"))))
    assert (matter.rule, matter.breach.severity, matter.need) == ("DD0104", "Warning", need)


@pytest.mark.parametrize("written", ["", 'Type=""', 'Type="Other"'])
def test_a_row_gives_a_method_its_type(convert, written):
    source = edited(example(V20), 'Type="Computation"', written)
    done = convert(source, "method:MT.USUBJID,type,imputation")
    assert done["//*[@OID='MT.USUBJID']/@Type"] == ["Imputation"]
    assert [receipt.status for receipt in done.result.receipts] == ["applied"]
    assert done.result.output.schema_errors == ()


@pytest.mark.parametrize(
    ("old", "new", "field", "value"),
    [
        ('KeySequence="1"', 'KeySequence="a"', "keys", "STUDYID, TSPARMCD"),
        ('Type="PhysicalRef"', 'Type="Page"', "pages", "1"),
    ],
)
def test_a_row_at_the_place_that_is_named_settles_a_schema_error(convert, old, new, field, value):
    source = example(V20).replace(old, new, 1)
    (matter,) = (m for m in convert(source).result.matters if m.field == field)
    (place,) = matter.answer_at
    assert (f"A decision for {place} " in matter.text) == (place != matter.location)
    assert convert(source, f'{place},{field},"{value}"').result.output.schema_errors == ()
