"""Every form of release, and the worked examples of two Pinnacle 21 papers in our own XML."""

import pytest
from build_define import SHARED, Var, codelist, dataset, define, needs_shared, uses
from corpus_files import SPEC_EXAMPLE, ct, path_of

import migrate
from migrate.evidence.library import load_library

pytestmark = needs_shared


def test_every_release_is_read_by_its_content(tmp_path):
    files = sorted(path for path in (SHARED / "ct").iterdir() if "Terminology" in path.name)
    for number, path in enumerate(files):
        # NCI's text files alone do not say which release they are.
        link = tmp_path / (path.name if path.suffix == ".txt" else f"{number}{path.suffix}")
        link.write_bytes(path.read_bytes())
    releases = load_library([tmp_path]).releases
    assert sorted(f"{r.publishing_set} Terminology {r.date}" for r in releases) == [
        path.name.partition(".")[0] for path in files
    ]
    for release in releases:
        code, value, its_code = (
            ("C81223", "D", "C81212")
            if release.publishing_set == "ADaM"
            else ("C66731", "F", "C16576")
        )
        assert release.codelists[code].codes[value] == its_code
        assert not release.codelists[code].is_extensible


@pytest.fixture
def judge(saved):
    def run(variable, code, terms, release, *others, standard="SDTM-IG 3.2"):
        data = dataset(variable[:2], Var(variable, uses("CL")))
        path = saved(define(data, codelist("CL", *terms, code=code), standard=standard))
        found = migrate.validate(
            path, ct=[ct(r) for r in (release, *others)], ct_version=release[-10:], validator="lxml"
        )
        wanted = ("DD0024", "DD0028", "DD0029", "DD0031", "DD0032", "DD0033", "DD0034", "DD0118")
        return {f.rule: f.message for f in found.findings if f.rule in wanted}

    return run


def test_a_term_that_was_renamed_between_releases(judge):
    march, june = "SDTM 2021-03-26", "SDTM 2021-06-25"
    assert judge("LBTESTCD", "C65047", ["2MCA=C177957"], march, june) == {}
    found = judge("LBTESTCD", "C65047", ["2MCA=C177957"], june, march)
    assert list(found) == ["DD0028"]
    assert all(
        word in found["DD0028"]
        for word in ("LB.LBTESTCD", "'MCA2'", "right in the release of 2021-03-26")
    )


@pytest.mark.parametrize(
    ("variable", "code", "terms", "rules", "words"),
    [
        ("AEACN", "", ["DOSE REDUCED", "MULTIPLE"], "DD0031 DD0024", "ACN (C66767)"),
        ("AEACN", "C66767", ["DOSE REDUCED=C49505", "MULTIPLE"], "DD0024", "cannot be extended"),
        ("LBORRESU", "C71620", ["mcg/day"], "DD0029", "synonym of 'ug/day'"),
        ("PCORRESU", "C71620", ["ng/mL=C67306"], "DD0028", "that of 'ug/L'"),
        ("LBTEST", "C67154", ["PH=C45997"], "DD0028", "another spelling of 'pH'"),
        ("QSCAT", "C100129", ["IPSS=C113446"], "DD0029 DD0034", "is not in CDISC's codelist QSCAT"),
        ("LBBLFL", "C66742", ["N=C49487", "Y=C49488"], "DD0024", "LBBLFL only Y"),
        ("LBBLFL", "C66742", ["Y=C49488"], "", ""),
        ("CMSTRTPT", "C66728", ["BEFORE=C25629", "ONGOING=C53279"], "DD0024", "'ONGOING'"),
        ("CMENRTPT", "C66728", ["BEFORE=C25629", "ONGOING=C53279"], "", ""),
        ("CMENRF", "C66728", ["U=C17998"], "DD0028", "that of 'UNKNOWN'"),
        (
            "VSORRESU",
            "C71620",
            ["IU=C48579"],
            "DD0118 DD0028 DD0029",
            "has a term of that spelling in",
        ),
        ("LBORRESU", "C71620", ["g/L"], "DD0032", "gives it C42576"),
    ],
)
def test_worked_examples(judge, variable, code, terms, rules, words):
    found = judge(variable, code, terms, "SDTM 2021-06-25")
    assert set(found) == set(rules.split())
    assert words in " ".join(found.values())


def test_send_examples(judge):
    old, new, send = "SEND 2013-12-20", "SEND 2019-09-27", "SEND-IG 3.0"
    assert judge("LBTESTCD", "C65047", ["CALB=C125942"], new, standard=send) == {}
    assert (
        "right in the release of 2019-09-27"
        in judge("LBTESTCD", "C65047", ["CALB=C125942"], old, new, standard=send)["DD0028"]
    )
    found = judge("PPSTRESU", "C85494", ["nmol/L/(mg/kg)=C119458"], old, new, standard=send)
    assert "DD0028" in found


@pytest.mark.parametrize(
    ("name", "rules"),
    [
        (SPEC_EXAMPLE, "DD0074 DD0102 DD0107 DD0110 DD0123 DD0136 DM0009"),
        (
            "2.1/cdisc01-spec-example-sdtm-2-1-0",
            "DD0042 DD0103 DD0107 DD0124 DD0129 DD0133 DD0136 DD0137 DM0004",
        ),
        ("2.1/cdisc-sample-adam-arm-2-1-0", "DD0124"),
        (
            "2.1/msg2-sdtm33-full-example",
            "DD0074 DD0103 DD0105 DD0108 DD0110 DD0148 DM0002 DM0004 DM0016",
        ),
    ],
)
def test_cdiscs_examples_have_only_the_findings_that_were_confirmed(name, rules):
    found = {finding.rule for finding in migrate.validate(path_of(name), validator="lxml").findings}
    assert found - {"DD0084", "DD0085"} == set(rules.split())
