"""An `accept` row that 0.3.0 saved. The cells here are as that release wrote them."""

import pytest
from build_define import Var, codelist, dataset, define, text, uses
from build_evidence import write_dataset

import migrate
from migrate import Decision
from migrate.report.sign_off import sign_off_tables


def row(location, cell, note="", rule="SD0037"):
    return Decision(location, f"accept:{rule}", "Known.", note, seen=cell)


def of_visit(state, values):
    quote = f"sv.json+has+{values}%2C+and+C+does+not.".replace("'", "%27").replace(" ", "+")
    return row("SV.VISIT", f"for=irgf6ym&at=oa7orl4.{state}&was={state}.{quote}")


ONE = of_visit("o4ugw7x", "'1.2'")
TWO = of_visit("5rorfnc", "'Dr's day' and 'VERY MILD'")
EIGHT = of_visit("asznbkw", "'B'%2C 'C'%2C 'D'%2C 'E'%2C 'F' and 3 more")
UNQUOTED = row("*", "for=agyyquy&at=i7edxs5.argxsvx+oa7orl4.o4ugw7x")
OF_A_SUBJECT = row(
    "SV.USUBJID",
    "for=bhpv2fb&at=i7edxs5.t5kddm4&was=t5kddm4.sv.json+has+%27FERN-77-0412%27%2C+and+C+does+not.",
    "SD0037: sv.json has 'FERN-77-0412', and C does not. Ask Mei.",
)
CONTEXT = row(
    "study", "for=i6gxtd2&at=rklbbre.itamti6&was=itamti6.nothing+becomes+Submission", rule="context"
)


@pytest.fixture
def deliver(saved, tmp_path):
    def run(rows, *visits, subject="", **options):
        write_dataset(tmp_path / "sv.json", VISIT=list(visits), USUBJID=[subject] * len(visits))
        source = define(
            dataset("SV", Var("VISIT", uses("C")), Var("USUBJID", uses("C"))), codelist("C", "A")
        )
        return migrate.convert(saved(source), decisions=rows, validator="lxml", **options)

    return run


def outcome(result):
    if any(finding.rule == "SD0037" for finding in result.findings):
        return "open"
    return "closed" if all(entry.is_compared for entry in result.accepted) else "not compared"


@pytest.mark.parametrize(
    ("signed", "visits", "expected"),
    [
        (ONE, ["1.2"], "closed"),
        (ONE, ["2.1"], "open"),
        (ONE, ["1"], "open"),
        (ONE, ["1.2", "1.3"], "open"),
        (TWO, ["VERY MILD", "Dr's day"], "closed"),
        (TWO, ["MILD", "Dr's day"], "open"),
        (TWO, ["MILD VERY", "Dr's day"], "open"),
        (EIGHT, "BCDEFGHZ", "not compared"),
        (EIGHT, "BCDEFGHIJ", "open"),
        (EIGHT, "BCDEGHIJ", "open"),
        (UNQUOTED, ["2.1"], "not compared"),
    ],
)
def test_the_present_values_must_stand_in_its_quote(deliver, signed, visits, expected):
    first = deliver([signed], *visits)
    assert outcome(first) == expected
    again = deliver(first.earlier_decisions, *visits)
    assert outcome(again) == ("open" if expected == "open" else "closed")
    statuses = {receipt.status for result in (first, again) for receipt in result.receipts}
    assert statuses == {"out of date" if expected == "open" else "applied"}


def test_what_was_not_compared_is_said_on_the_sheet_and_in_a_note(deliver):
    result = deliver([UNQUOTED], "2.1")
    ((_, reason, covers),) = sign_off_tables(result)[1].rows
    assert ("under 0.3.0, and not compared" in reason, covers) == (True, "SV.VISIT")
    assert any("not compared: 1 matter" in note for note in result.notes)


def test_once_it_is_saved_it_is_compared(deliver):
    rows = deliver([UNQUOTED], "1.2").earlier_decisions
    assert outcome(deliver(rows, "2.1")) == "open"


def test_a_row_that_met_nothing_still_closes_its_matter_later(deliver):
    rows = deliver([ONE], "1.2", data=False).earlier_decisions
    assert "was=" not in rows[0].seen
    assert outcome(deliver(rows, "1.2")) == "not compared"


def test_saving_drops_a_quote_that_names_a_subject(deliver):
    result = deliver([OF_A_SUBJECT], "A", subject="FERN-77-0412")
    assert outcome(result) == "not compared"
    (saved_again,) = result.earlier_decisions
    assert "FERN" not in saved_again.seen + saved_again.note
    assert saved_again.note.endswith("Ask Mei.")


def test_an_assumption_is_compared_by_its_values(deliver):
    def assumed(signed):
        return [
            matter.need for matter in deliver([signed], "A").matters if matter.rule == "context"
        ]

    assert assumed(CONTEXT) == []
    assert assumed(row("study", CONTEXT.seen.replace("itamti6", "another"), rule="context")) == [
        "routine"
    ]


def test_it_closes_nothing_of_another_rule(deliver):
    result = deliver([ONE], "1.2" * 10)
    assert {"SD0037", "DM0023"} <= {finding.rule for finding in result.findings}


OF_A_LABEL = [
    row(
        "ADLB",
        "for=d7oobbb&at=hdonpz3.dbe4hv7&was=dbe4hv7.ADaMIG+1.0+changes+the+label+of+ANL01FL+%"
        "28to+%27Analysis+Record+Flag+01%27%29.+None+was+changed+here%2C+since+the+dataset+ca"
        "rries+them+too.+Change+both%2C+or+explain+it+in+the+reviewer%27s+guide.",
        rule="guide-impact",
    ),
    row(
        "ADLB.ANL01FL",
        "for=cg5rvpj&at=r33nmqz.gli7ga3&was=gli7ga3.Its+label+is+%27Analysis+Flag+01%27%2C+an"
        "d+ADaMIG+1.0+has+%27Analysis+Record+Flag+01%27.",
        rule="AD0018",
    ),
]
"""The row for the rule's question does not quote the define's own label."""


@pytest.mark.parametrize(("label", "is_open"), [("Analysis Flag 01", False), ("Flag", True)])
def test_a_changed_fault_is_not_closed_by_the_row_for_its_other_rule(saved, label, is_open):
    data = dataset("ADLB", Var("ANL01FL", text(label)), klass="BASIC DATA STRUCTURE")
    source, rows = saved(define(data, standard="ADaM-IG 1.1")), OF_A_LABEL
    for _ in range(2):
        result = migrate.convert(source, ig="1.0", decisions=rows, validator="lxml")
        assert any(matter.rule == "AD0018" for matter in result.matters) == is_open
        assert ("out of date" in {receipt.status for receipt in result.receipts}) == is_open
        rows = result.earlier_decisions
