"""What was true of the test code is not asserted of the result."""

import pytest
from build_define import Var, codelist, dataset, define, has_list, uses, value_list

METHOD = '<def:ComputationMethod OID="{0}">By {0}.</def:ComputationMethod>'


def nested(item, test_code, result='Origin="eDT"'):
    data = dataset(
        "LB",
        Var("LBCAT", has_list("CATS"), 'Origin="Assigned"'),
        Var("LBTESTCD", uses("TESTS"), test_code, ref='Role="Topic"'),
        Var("LBORRES", attributes=result, ref='Role="Result Qualifier"'),
    )
    lists = value_list("CATS", CHEM=Var("CHEM", has_list("IN"))) + value_list("IN", ALB=item)
    methods = METHOD.format("CODE") + METHOD.format("OWN")
    return define(data, lists, methods, codelist("TESTS", "ALB"), version="1.0")


def said_of_the_item(done):
    item, (ref,) = done.by_oid["ItemDef", "IN.ALB"], done["//ItemRef[@ItemOID='IN.ALB']"]
    of_item = item.xpath("Origin/@Type | CodeListRef/@CodeListOID")
    return [*of_item, *ref.xpath("@Role | @MethodOID"), *filter(None, [done.comment(item)])]


def test_nothing_of_the_test_code_stays_on_a_nested_item(convert):
    shared = 'Origin="Derived" def:ComputationMethodOID="CODE" Comment="Mapped from the name."'
    done = convert(nested(Var("ALB", uses("TESTS"), shared, 'Role="Topic"'), shared), to="2.0")
    assert said_of_the_item(done) == []
    lost = {c.field for c in done.result.changes if c.kind == "lost" and "ALB" in c.location}
    assert lost == {"origin", "role", "method", "comment", "codelist"}
    assert done.asked("value-lists") == ["LB.LBORRES"]


def test_the_crf_of_a_test_code_is_not_the_vendor_of_its_result(convert):
    source = nested(Var("ALB", attributes='Origin="CRF"'), 'Origin="CRF"')
    done = convert(source, to="2.0")
    (question,) = (q for q in done.result.questions if q.rule == "value-lists")
    assert (said_of_the_item(done), question.suggestion) == ([], "eDT")


def test_a_method_is_known_by_its_text(convert):
    derived = 'Origin="Derived" def:ComputationMethodOID="{}"'
    source = nested(Var("ALB", attributes=derived.format("OWN")), derived.format("CODE"))
    assert said_of_the_item(convert(source.replace("By OWN.", "By CODE."), to="2.0")) == []


@pytest.mark.parametrize(
    ("item", "result", "said"),
    [
        ('Origin="Assigned"', 'Origin="eDT"', []),
        ('Origin="Derived"', "", []),
        ('Origin="Derived"', 'Origin="eDT, Derived"', ["Derived"]),
        ('Origin="Protocol" Comment="Own."', 'Origin="eDT"', ["Protocol", "Own."]),
        ('Origin="Derived" def:ComputationMethodOID="OWN"', 'Origin="eDT"', ["Derived", "OWN"]),
    ],
)
def test_what_is_the_items_own_stays(convert, item, result, said):
    done = convert(nested(Var("ALB", attributes=item), 'Origin="Derived"', result), to="2.0")
    assert said_of_the_item(done) == said
