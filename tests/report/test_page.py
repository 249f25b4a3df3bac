"""The review page and `render`, in a browser."""

import hashlib
import io
import json
import re
import shutil
from copy import deepcopy
from pathlib import Path

import pyreadstat
import pytest
from build_define import Var, codelist, dataset, define, edited, example, uses
from build_evidence import write_dataset
from lxml import etree, html
from pypdf import PdfReader
from redelivery import regenerated

from migrate.decisions.files import read_decision_file
from migrate.report.page.define_view import Mark, netted

SOURCE = Path("examples/sdtm-2.0/define.xml")
QUICK = ("--validator", "lxml")
HOSTILE = """'"></script></textarea><img src=x onerror="document.title='run'">{{ 7 * 7 }}"""
pytestmark = pytest.mark.usefixtures("examples")


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("Chromium is not installed")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def opened(browser):
    """Open a file in Chromium. It must ask for nothing else, and raise no error."""
    page, events = browser.new_page(), []
    page.on("request", lambda request: events.append(request.url))
    page.on("pageerror", events.append)

    def open_file(name):
        page.goto(Path(name).resolve().as_uri())
        return page

    yield open_file
    page.close()
    assert [event for event in events if not str(event).endswith(".html")] == []


def download(page):
    with page.expect_download() as started:
        page.get_by_role("button", name="Download decisions").click()
    started.value.save_as("decisions.csv")


def card(page, words):
    return page.locator(".matter", has_text=words)


def test_answers_on_the_page_reach_strict(cli, opened, saved):
    SOURCE.write_text(edited(example("sdtm-2.0"), ">Age<", ">Years<"), encoding="utf-8")
    earlier = saved("location,field,value\nDM.SEX,comment,=Self-reported", "earlier.csv")
    first = cli("upgrade", SOURCE, *QUICK, "--strict", "--decisions", earlier, "--report", "r.html")
    page = opened("r.html")
    assert (first.exit_code, page.locator("h1").inner_text()[:9]) == (1, "Not ready")
    card(page, "Which release").get_by_label("ct_version").fill("2020-12-18")
    card(page, "questionnaire").get_by_label("origin_source").select_option("Subject")
    card(page, "Why is there no data").get_by_label("comment").fill('"None", 未使用')
    card(page, "DD0137").get_by_role("button", name="Use “Age”").press("Enter")
    for origins in card(page, "The source of").all():
        origins.get_by_label("Accept").first.fill("Done in house.")
    download(page)
    done = cli("upgrade", SOURCE, *QUICK, "--strict", "--force", "--decisions", "decisions.csv")
    output = SOURCE.with_name("define-2.1.xml").read_text(encoding="utf-8")
    assert (done.exit_code, "Done in house." in done.stdout, "in house" in output) == (
        0,
        True,
        False,
    )
    assert all(words in output for words in (">=Self-reported<", '"None", 未使用', '"Subject"'))


def test_the_download_has_just_the_answers_and_every_earlier_row(cli, opened, saved):
    source = define(
        dataset("ADSL", Var("SEX", uses("S")), Var("DTYPE", uses("D")), klass="ADSL"),
        codelist("S", "F=C16576", code="C66731"),
        codelist("D", "Y=C1", "y=C2", code="C81224"),
        standard="ADaM-IG 1.1",
    )
    source = edited(source, ">Y<", "><", ">y<", "><")
    rows = "study,ct_version,SDTM=2020-12-18\ncodelist:D[Y],decode,'001\nadsl.sex,label,None"
    earlier = saved(f"location,field,value\n{rows}", "earlier.csv")
    cli("upgrade", saved(source), *QUICK, "--dry-run", "--decisions", earlier, "--report", "r.html")
    page = opened("r.html")
    card(page, "Which release").get_by_label("ct_version of ADaM").fill("2020-11-06")
    card(page, "term 'y' of codelist D").get_by_label("decode").fill("26.0")
    card(page, "meant in two ways").get_by_label("label").fill("Sex")
    download(page)
    assert [(r.location, r.value) for r in read_decision_file(Path("decisions.csv")).rows] == [
        ("study", "SDTM=2020-12-18"),
        ("codelist:D[Y]", "001"),
        ("study", "ADaM=2020-11-06"),
        ("codelist:D[y]", "26.0"),
        ("adsl.sex", "Sex"),
    ]
    assert all(cell in Path("decisions.csv").read_text("utf-8") for cell in ("'001", "'26.0"))
    assert page.locator("td", has_text="ADaMIG 1.1").count() > 1  # The study's standards.


def downloaded(page):
    download(page)
    return [(r.location, r.field, r.value) for r in read_decision_file(Path("decisions.csv")).rows]


def test_one_click_takes_the_suggestions_and_leaves_what_was_answered(cli, opened):
    cli("upgrade", "examples/sdtm-1.0/define.xml", *QUICK, "--dry-run", "--report", "r.html")
    page = opened("r.html")
    about = card(page, "DD0124").locator(".about").inner_text()
    assert about.endswith("Core: Required. In the data: 'ALB' and 'GLUC'.")
    assert about.startswith("Label: Lab Test Short Name. Origin: Assigned")
    box = card(page, "DD0124").get_by_label("codelist")
    offered = box.evaluate("box => [...box.list.options].map(option => option.value)")
    assert offered[:2] == ["from data", "from values"] and any("SEX" in oid for oid in offered)
    card(page, "DD0137").get_by_label("Accept").fill("As locked.")
    page.locator("#suggest-all").click()
    assert downloaded(page) == [
        ("LB.LBTESTCD", "accept:DD0137", "As locked."),
        ("LB.LBTESTCD", "codelist", "from data"),
    ]


def test_any_cell_can_be_corrected(cli, opened):
    cli("upgrade", SOURCE, *QUICK, "--dry-run", "--report", "r.html")
    page = opened("r.html")
    page.get_by_label("Changed only").uncheck()
    editor = page.locator("#editor")

    def enter(value):
        editor.locator("input").fill(value)
        editor.locator("input").press("Enter")
        editor.wait_for(state="hidden")

    for value in ("9", "4"):
        page.locator('[data-at="DM.AGE"] [data-field="length"]').dblclick()
        enter(value)
    for shown, value in (("Sex", "Gender"), ("Gender", "")):
        page.locator('[data-at="DM.SEX"] [data-field="label"]').dblclick()
        assert editor.locator("input").input_value() == shown
        enter(value)
    page.locator('[data-at="codelist:CL.SEX"] > th').press("Enter")
    editor.locator("[name=term]").select_option("F")
    editor.locator("[name=field]").select_option("decode")
    enter(HOSTILE)
    page.locator(".corrected").nth(1).wait_for()
    assert downloaded(page) == [
        ("DM.AGE", "length", "4"),
        ("codelist:CL.SEX[F]", "decode", HOSTILE),
    ]
    assert page.locator(".corrected").all_text_contents() == ["length: 4", f"F decode: {HOSTILE}"]
    assert page.locator("[data-at] input").count() == 0


def test_a_reason_for_emptiness_can_be_given_for_a_dataset(cli, opened, saved, tmp_path):
    for name in ("xa", "xb"):
        write_dataset(tmp_path / f"{name}.xpt", USUBJID=["SECRET"], ONE=[""], TWO=[""])
    source = saved(define(dataset("XA", "USUBJID ONE TWO"), dataset("XB", "USUBJID ONE TWO")))
    cli("upgrade", source, *QUICK, "--dry-run", "--report", "r.html")
    page = opened("r.html")
    asked = card(page, "Why is there no data")
    asked.locator("summary").click()
    asked.get_by_label("For all 2 of XB").fill("Not collected.")
    asked.locator(".item", has_text="XB.TWO").locator(".answer").fill("Lost.")
    assert downloaded(page) == [
        ("XB.ONE", "comment", "Not collected."),
        ("XB.TWO", "comment", "Lost."),
    ]
    assert "SECRET" not in page.content()


def test_a_second_delivery_reopens_just_what_has_changed(cli, opened, examples):
    run = "upgrade", SOURCE, *QUICK, "--dry-run", "--strict", "--report", "r.html"
    cli(*run, "--ct-version", "2020-12-18")
    page = opened("r.html")
    card(page, "questionnaire").get_by_label("origin_source").select_option("Subject")
    card(page, "Why is there no data").get_by_label("comment").fill("Not collected.")
    origins = card(page, "Collected values is taken to be Investigator")
    origins.locator("summary").click()
    origins.locator(".item", has_text="DM.AGE").get_by_label("origin_source").select_option(
        "Vendor"
    )
    assert "answered" not in origins.get_attribute("class")
    for routine in page.locator(".routine").all():
        routine.locator(".reason").first.fill("Reviewed.")
    assert "answered" in origins.get_attribute("class")
    download(page)
    run += "--ct-version", "2020-12-18", "--decisions", "decisions.csv"
    with Path("decisions.csv").open("a") as table:
        table.write("SUPPAE.QVAL[QNAM=AETRTEM],method,Our wording\n")
    assert cli(*run, "--save-decisions", "decisions.csv").exit_code == 0
    assert opened("r.html").locator("h1").inner_text().startswith("Ready for sign-off")

    SOURCE.write_text(regenerated(redelivered(example("sdtm-2.0"))), encoding="utf-8")
    fill_columns(examples / "sdtm-2.0" / "data" / "ae.xpt", AESDTH="N", AESPID="1")
    assert cli(*run).exit_code == 1
    page = opened("r.html")
    assert page.locator("h1").inner_text().startswith("Not ready")
    reopened = {
        (
            matter.get_attribute("data-accept"),
            json.loads(item.get_attribute("data-accept-at"))[0][0],
        )
        for matter in page.locator(".matter:not(.warning)").all()
        for item in matter.locator(".item").all()
    }
    assert reopened == {
        ("accept:decisions", "AE.AESDTH"),
        ("accept:decisions", "SUPPAE.QVAL[QNAM=AETRTEM]"),
        ("accept:decisions", "DM.AGE"),
        ("accept:origin", "DM.SEX"),
        ("accept:origin", "AE.AESPID"),
    }


def redelivered(xml):
    """Correct a derivation, add a variable, and change an answered and an accepted origin."""
    root = etree.fromstring(xml.encode())

    def find(oid):
        return root.find(f".//*[@OID='{oid}']")

    find("MT.AETRTEM").find(".//{*}TranslatedText").text = "Corrected."
    for name, kind in (("AGE", "Assigned"), ("SEX", "eDT")):
        root.find(f".//{{*}}ItemDef[@Name='{name}']/{{*}}Origin").set("Type", kind)
    last = root.findall(".//{*}ItemGroupDef[@Name='AE']/{*}ItemRef")[-1]
    number = str(int(last.get("OrderNumber")) + 1)
    last.addnext(etree.Element(last.tag, ItemOID="NEW", OrderNumber=number, Mandatory="No"))
    new = deepcopy(find("IT.AE.AETERM"))
    new.attrib.update({"OID": "NEW", "Name": "AESPID", "SASFieldName": "AESPID", "Length": "1"})
    new.find(".//{*}TranslatedText").text = "Sponsor-Defined Identifier"
    find("IT.AE.AETERM").addnext(new)
    return etree.tostring(root, encoding="unicode")


def fill_columns(path, **values):
    columns, _ = pyreadstat.read_xport(path)
    pyreadstat.write_xport(columns.assign(**values), path, table_name=path.stem.upper())


def test_printing_starts_with_a_sheet_to_sign_and_can_stop_there(cli, opened):
    table = SOURCE.with_name("decisions.csv")
    cli("upgrade", SOURCE, *QUICK, "--dry-run", "--decisions", table, "--report", "r.html")
    page = opened("r.html")
    whole = PdfReader(io.BytesIO(page.pdf())).pages
    page.get_by_label("Print the full record").uncheck()
    (sheet,) = PdfReader(io.BytesIO(page.pdf())).pages
    assert len(whole) > 3 and "Signature" in whole[0].extract_text()
    words = " ".join(sheet.extract_text().split())
    hashes = [hashlib.sha256(path.read_bytes()).hexdigest() for path in (SOURCE, table)]
    assert all(part in words for part in (*hashes, "typed", "Not checked", "Losses: none", "Date"))


def test_closing_the_tab_warns_only_of_answers_not_yet_downloaded(cli, opened):
    cli("upgrade", SOURCE, *QUICK, "--dry-run", "--report", "r.html")
    page = opened("r.html")
    would_warn = "!dispatchEvent(new Event('beforeunload', {cancelable: true}))"
    warnings = [page.evaluate(would_warn)]
    card(page, "Which release").get_by_label("ct_version").fill("2020-12-18")
    warnings.append(page.evaluate(would_warn))
    download(page)
    assert [*warnings, page.evaluate(would_warn)] == [False, True, False]


def test_search_the_switch_and_printing(cli, opened, saved):
    new = saved(edited(example("sdtm-2.0"), ">Age<", ">Years<"), "new.xml")
    cli("diff", SOURCE, new, "--report", "r.html")
    page = opened("r.html")
    shown = page.locator(".part tbody tr:not([hidden]) th")
    page.get_by_label("Search").fill("ae.aesev")
    assert shown.all_text_contents()[0] == "AESEV"
    page.get_by_label("Search").fill("")
    page.get_by_label("Changed only").check()
    assert shown.all_text_contents() == ["AGE"]
    assert [page.locator(f".change {tag}").text_content().strip() for tag in ("del", "ins")] == [
        "Age",
        "Years",
    ]
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.locator("details:not([open])").count() == 0


@pytest.fixture
def hostile(saved):
    """An example with hostile text in every text and in every attribute that is free."""

    def spoil(name):
        root = etree.fromstring(example(name).encode())
        free = re.compile(r"OID|ID$|Name$|Structure|href|CodedValue|Dictionary|Role|Reason")
        for element in root.iter("{*}*"):
            if (element.text or "").strip():
                element.text += HOSTILE
            for key in filter(free.search, element.keys()):
                if "Standard" not in key + element.tag:
                    element.set(key, element.get(key) + HOSTILE)
        return saved(etree.tostring(root), "hostile.xml")

    return spoil


@pytest.mark.parametrize("name", ["sdtm-2.0", "adam-2.1"])
def test_hostile_text_stays_text(cli, opened, hostile, saved, name):
    path, quoted = hostile(name), HOSTILE.replace('"', '""')
    table = saved(f'location,field,value,note\n*,accept:DD0001,"{quoted}","{quoted}"', "d.csv")
    for command in (
        ("upgrade", path, *QUICK, "--dry-run", "--decisions", table, "--report"),
        ("diff", f"examples/{name}/define.xml", path, "--report"),
        ("validate", path, *QUICK, "--report"),
        ("render", path, "--force", "-o"),
    ):
        assert cli(*command, "r.html").exit_code in (0, 1)
        page = opened("r.html")
        assert (page.locator("img").count(), page.title() == "run") == (0, False)
        assert HOSTILE in page.locator("body").text_content()


@pytest.mark.parametrize("name", ["sdtm-2.0", "adam-2.1"])
def test_render_writes_a_page_beside_the_define(cli, name):
    assert cli("render", f"examples/{name}/define.xml").exit_code == 0
    page = html.parse(f"examples/{name}/define.html").getroot()
    assert "Unique Subject Identifier" in page.text_content()


@pytest.mark.parametrize("link", ["javascript:alert(1)", " JaVa&#9;Script:x", "data:text/html,x"])
def test_a_script_link_is_not_live(cli, saved, link):
    path = saved(edited(example("sdtm-2.0"), '"acrf.pdf"', f'"{link}"'))
    assert cli("render", path).exit_code == 0
    links = html.parse(path.with_suffix(".html")).xpath("//@href[not(starts-with(., '#'))]")
    assert {Path(link).suffix for link in links} == {".xpt"}


def test_render_refuses_10_and_another_page(cli):
    refused = cli("render", "examples/sdtm-1.0/define.xml")
    assert (refused.exit_code, "Upgrade it first" in refused.stderr) == (2, True)
    SOURCE.with_suffix(".html").write_text("mine")
    assert (cli("render", SOURCE).exit_code, SOURCE.with_suffix(".html").read_text()) == (2, "mine")


def test_a_cell_shows_its_net_change_and_not_the_steps():
    steps = [
        Mark("DM.SEX", "origin", "CRF", "Collected", "assumed", "One."),
        Mark("DM.SEX", "pages", "Collected", "Collected, page 2", "exact", "Two."),
    ]
    net = Mark("DM.SEX", "origin", "CRF", "Collected, page 2", "assumed", "One. Two.")
    assert netted(steps) == [net]
    of_terms = [
        Mark("codelist:C", "term A", "A", None, "exact"),
        Mark("codelist:C", "term B", None, "B", "exact"),
    ]
    there_and_back = [steps[0], Mark("DM.SEX", "origin", "Collected", "CRF", "exact")]
    assert (netted(of_terms), netted(there_and_back)) == (of_terms, there_and_back)
