"""The known faults of crf/, fix/, guides/ and findings/, each with its right result."""

import pytest
from build_define import SHARED, needs_shared
from corpus_files import case, ct

import migrate

pytestmark = needs_shared


def folder(name):
    return SHARED / "cases" / name


@pytest.mark.parametrize(
    ("name", "pages"),
    [
        ("cjk", list("111112222211")),
        ("lines", ["1 2", "2", "2", "1 2", "1 2"]),
        ("not-submitted", ["1", "1"]),
        ("other-condition", ["1", "2"]),
        ("owner-password", ["1"]),
        ("qnam-is-variable", ["1", "2", "3", "1"]),
        ("rich-text", ["1 2"]),
    ],
)
def test_pages(name, pages):
    result = case(f"crf/{name}/define", acrf=folder("crf") / name / "acrf.pdf").result
    assert [change.answer[1] for change in result.changes if change.rule == "crf-pages"] == pages


@pytest.mark.parametrize(
    ("name", "lengths", "is_asked"),
    [
        ("json-header", [], True),
        ("digits", [], True),
        ("term-longer", [], True),
        ("bytes", ["15", "15"], False),
    ],
)
def test_lengths(name, lengths, is_asked):
    done = case(f"fix/{name}/define", to="2.0", fix=True)
    assert [after for *_, after in done.changes("lengths")] == lengths
    assert bool(done.asked("lengths")) == is_asked


def test_the_old_parent_of_a_nested_list():
    assert case("fix/nested-origin/define", to="2.0")["//ItemDef[@Name='ALB']/Origin"] == []
    assert case("verdict/legacy/define", to="2.0")["//ValueListDef//@Role"] == []


@pytest.mark.parametrize(
    ("name", "version", "said", "unsaid"),
    [
        ("adam-label", "1.0", "Analysis Record Flag 01", "leave both"),
        ("no-custom", "3.1.2", "TS cannot have supplemental", "is now a custom"),
        ("library-slips", "3.2", "IS: ", "ISSEQ"),
        ("supp-promoted", "3.4", "QNAM LBCLSIG", "SCRNFAIL"),
        ("screen-failure", "3.3", "'SCRNFAIL'", "'A'"),
    ],
)
def test_guides(name, version, said, unsaid):
    done = case(f"guides/{name}/define", ig=version)
    messages = done.messages("guide-impact") + done.messages("guide-advice")
    assert (said in messages, unsaid in messages) == (True, False)


@pytest.mark.parametrize(
    ("name", "rule", "suggestions"),
    [
        ("assigned-pages", "DD0111", []),
        ("bilingual", "DD0137", []),
        ("borrowed-list", "DD0124", ["", ""]),
        ("chinese", "DD0137", []),
        ("class-suggestion", "DD0055", ["ADAM OTHER", ""]),
        ("closed-list", "SD0037", [""]),
        ("custom-claims-guide", "DM0031", ["Yes", ""]),
        ("date-types", "DM0033", ["", "", ""]),
        ("float-length", "DM0023", ["7", "6", "3"]),
        ("keys", "DM0034", [""]),
        ("method-prefix", "DD0016", ["method:MT.ADVS.AVAL"]),
        ("required-empty-no", "DM0015", []),
        ("send-labels", "DD0136", []),
        ("study-day", "DD0105", [""]),
    ],
)
def test_findings(name, rule, suggestions):
    path, release = folder("findings") / name / "define.xml", ct("SDTM 2020-12-18")
    findings = migrate.validate(path, validator="lxml", ct=release).findings
    assert [finding.suggestion for finding in findings if finding.rule == rule] == suggestions
