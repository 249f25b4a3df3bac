"""Real defines reach sign-off through decisions alone.

The decisions here were written by a model from the defines and their data. They show that each
matter has a way out, and are not the sponsors' answers.
"""

import csv
import json
import re

import pytest
from build_define import SHARED, needs_shared
from corpus_files import SPEC_EXAMPLE, converted, ct, names, path_of
from filling_in import before_and_after, errors
from lxml import etree, html

import migrate
from migrate.document.reader import read_define
from migrate.document.views import pages
from migrate.report.page.html import as_html

pytestmark = needs_shared
MISSING_FILES = {"DD0084", "DD0085", "SD0061"}

PILOT = """
study,standard,SDTMIG 3.1.2
QS.QSORRES*,origin_source,Investigator
AE.AEACN,codelist,CL.ACN
codelist:CL.ACN[NOT APPLICABLE],present,Yes
*,accept:DD0124,Only the data has the terms of these variables.
LB.LBORRES,length,8
"""
TDF = """
SUPPAE.QVAL[QNAM=TRTEMFL],where,QNAM=AETRTEM
SC.SCORRES[SCTESTCD=EDLEVEL],where,SCTESTCD=EDULEVEL
SUPPLB*.QVAL[IT.SUPPLB.QNAM=ENDPOINT],where,QNAM=ENDPOINT
SUPPLB*.QVAL[IT.SUPPLB.QNAM=LBTMSHI],where,QNAM=LBTMSHI
SUPPAE.QVAL[*],label,Treatment Emergent Flag
SUPPDM.QVAL[*],label,Population Flag
SUPPDS.QVAL[*],label,Entry Criterion Not Met
SUPPLB*.QVAL[*ENDPOINT],label,Endpoint Value Flag
SUPPLB*.QVAL[*LBTMSHI],label,Result as a Multiple of the Upper Limit
QSNI.QSORRES[*],pages,27-35
TI.IETEST,origin_type,Protocol
DM.SUBJID,pages,7
AE.AEOUT,pages,121-123
VS.VSSTAT,pages,22
SUPPDS.Q*,pages,106
QS*.QSSCAT,origin_type,Assigned
QS*.QSORRESU,origin_type,Assigned
SC.SCORRES[*],pages,8
TS.TSVAL,accept:has-no-data,The trial summary gained parameters after the define was made.
*,accept:has-no-data,The sponsor did not publish these datasets.
codelist:CL.TPHASE[PHASE II TRIAL],present,Yes
LBCH.LBORRES,length,8
LBHE.LBORRES,length,8
QSGI.QSORRES[*],data_type,text
QSGI.QSORRES[*],length,20
QSHI.QSORRES[*],data_type,text
QSGI.QSORRES[*],codelist,from data
QSHI.QSORRES[*],codelist,from data
*,accept:lengths,Their codelists have planned terms that the data lacks.
LBCH.*,accept:DD0124,The sponsor did not publish this dataset.
LBHE.*,accept:DD0124,The sponsor did not publish this dataset.
QS*.QSSTAT,accept:DD0124,The sponsor did not publish these datasets.
VS.*,accept:DD0124,The sponsor did not publish this dataset.
"""
FFU = """
codelist:No Dictionaries used,present,No
PC.PCELTM,method,The planned time point as an ISO 8601 duration.
CO.COVAL1,origin_type,Collected
SUPP*.QEVAL,origin_type,Other
MI.MIRESCAT,value_list_variable,MIRESCAT
*,empty_reason,It was not collected in this study.
"""
MSG = """
*,accept:guide-impact,Explained in the reviewer's guide.
RS,accept:guide-advice,Explained in the reviewer's guide.
study,accept:old-version-text,It says what the study was designed for.
codelist:CL.HAMD17*,accept:DD0118,SDTMIG 3.2 has RS for oncology only.
"""


def settle(cli, tmp_path, command, source, own_rows, *options):
    """Take the suggestions, accept the routine assumptions, and explain what is empty."""
    table, output = tmp_path / "decisions.csv", tmp_path / "out" / "define.xml"
    output.parent.mkdir()
    rows = list(csv.reader(own_rows.strip().splitlines()))
    run = (command, source, "-o", output, "--force", "--fix", "--validator", "lxml", *options)
    for _ in range(3):
        with table.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([("location", "field", "value"), *rows])
        done = cli(
            *run, "--decisions", table, "--save-decisions", tmp_path / "saved.csv", "--strict"
        )
        assert done.stderr == ""
        with (tmp_path / "saved.csv").open(encoding="utf-8-sig") as file:
            saved = [(row["location"], row["field"], _value(row)) for row in csv.DictReader(file)]
        rows = [row for row in saved if row[2]]
    assert done.exit_code == 0, done.stdout[done.stdout.index("Questions:") :]
    return output, table


def _value(row):
    if row["field"] == "comment" and row["note"].startswith("Why is there no data"):
        return "It was not collected in this study."
    is_routine = row["field"].startswith("accept:") and re.match(r"\d+ routine|Its ", row["note"])
    return row["value"] or row["suggestion"] or ("Checked." if is_routine else "")


def remaining(cli, output, table, *options):
    report = cli("validate", output, "--decisions", table, "--format", "json", *options).stdout
    (file,) = json.loads(report)["files"]
    assert file["schema_errors"] == []
    found = {f["rule"] for f in file["findings"] if f["severity"] != "Warning"}
    return found - MISSING_FILES, {entry["rule"] for entry in file["accepted"]}


def test_the_pilot_from_10(cli, tmp_path):
    evidence = ("--ct", ct("SDTM 2011-12-09"), "--acrf", SHARED / "acrf" / "cdiscpilot01.pdf")
    source = path_of("1.0/cdiscpilot01-sdtm")
    files = settle(cli, tmp_path, "upgrade", source, PILOT, *evidence)
    assert remaining(cli, *files, *evidence) == (set(), {"DD0124"})


def test_tdf_with_its_data_crf_and_terminology(cli, tmp_path):
    evidence = ("--ct", ct("SDTM 2015-09-25"), "--acrf", SHARED / "acrf" / "cdiscpilot01.pdf")
    evidence += ("--data", SHARED / "data" / "tdf-sdtm32")
    files = settle(cli, tmp_path, "upgrade", path_of("2.0/tdf-sdtm32"), TDF, *evidence)
    assert remaining(cli, *files, *evidence) == (set(), {"DD0124"})
    published = {path.stem.upper() for path in (SHARED / "data" / "tdf-sdtm32").iterdir()}
    lacking = migrate.validate(files[0], data=False, validator="lxml").findings
    assert not published & {f.location.partition(".")[0] for f in lacking if f.rule == "DD0124"}


def test_ffu_from_10_with_its_data(cli, tmp_path):
    evidence = ("--data", SHARED / "data" / "ffu-send30")
    evidence += ("--ct", ct("SEND 2013-12-20"), "--ct-version", "2013-12-20")
    files = settle(cli, tmp_path, "upgrade", path_of("1.0/ffu-send30"), FFU, *evidence)
    assert remaining(cli, *files, *evidence) == (set(), set())
    assert len(FFU.strip().splitlines()) <= 15


def test_msg_down_for_pmda(cli, tmp_path):
    profile, source = ("--profile", "pmda-2021"), path_of("2.1/msg2-sdtm33-full-example")
    output, table = settle(cli, tmp_path, "downgrade", source, MSG, *profile)
    assert remaining(cli, output, table, *profile) == (set(), {"DD0118"})
    assert etree.parse(output).xpath("//*[@Name='NV' or @Name='SUPPOE'][@Purpose]") == []
    assert output.with_name("define2-0-0.xsl").exists()


def test_filling_in_the_saved_rows_clears_nearly_every_error():
    before = after = 0
    for name in names():
        first, second = before_and_after(path_of(name))
        assert second.unexplained == ()
        assert [finding.rule for finding in errors(first) if not finding.answer] == []
        before, after = before + len(errors(first)), after + len(errors(second))
    assert after <= 0.05 * before


def cited_pages(xml):
    def spread(text):
        first, _, last = text.partition("-")
        return range(int(first), int(last or first) + 1)

    found = {
        item.location: {
            n for origin in item.origins for text in pages(origin) for n in spread(text)
        }
        for item in read_define(xml, SHARED).items
    }
    return {location: numbers for location, numbers in found.items() if numbers}


def test_the_authors_pages_come_back_from_the_annotated_crf(saved):
    root = etree.parse(path_of(SPEC_EXAMPLE)).getroot()
    authors = cited_pages(etree.tostring(root))
    for ref in root.findall(".//{*}Origin/{*}DocumentRef"):
        ref.getparent().remove(ref)
    crf = SHARED / "acrf" / "cdisc01.pdf"
    ours = cited_pages(migrate.convert(saved(etree.tostring(root)), acrf=crf, validator="lxml").xml)
    same = [location for location in authors if ours.get(location) == authors[location]]
    assert len(same) >= 0.95 * len(authors)
    # The author gives all three questionnaires the page of the first.
    assert (authors["QSMM.QSDTC"], ours["QSMM.QSDTC"]) == ({17}, {13})


def test_most_missing_pages_are_found():
    upgraded = converted("2.0/tdf-sdtm32", acrf=SHARED / "acrf" / "cdiscpilot01.pdf")
    assert sum(finding.rule == "DD0035" for finding in upgraded.result.findings) <= 75


def test_the_pilots_table_is_short_and_starts_with_what_needs_judgement():
    rows = converted("1.0/cdiscpilot01-sdtm").result.decisions
    assert len(rows) <= 150
    assert [row.field for row in rows[:2]] == ["ct_version", "origin_source"]


@pytest.mark.parametrize("name", ["2.0/tdf-sdtm32", "2.1/cdisc-sample-adam-arm-2-1-0"])
def test_every_change_is_on_the_page_once(name):
    result = converted(name, profile="pmda-2021", fix=True).result
    assert len(html.fromstring(as_html(result, {})).find_class("change")) == len(result.changes)
