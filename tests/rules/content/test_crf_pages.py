"""Which pages an item gets, how sure they are, and which document they are in."""

import pytest
from build_define import CRF, Var, dataset, define, edited, has_list, origin, value_list
from build_evidence import write_crf, write_flattened_crf
from pypdf import PdfWriter
from pypdf.generic import NameObject, TextStringObject

import migrate

COLLECTED = origin("CRF")
BLOOD, URINE = (f"LB.LBORRES[LBTESTCD=GLUC and LBSPEC={spec}]" for spec in ("BLOOD", "URINE"))
DIARY = '<def:leaf ID="LF.DIARY" xlink:href="diary.pdf"><def:title>Diary</def:title></def:leaf>'


def laboratory():
    items = value_list("L", "LB.LBTESTCD", BLOOD=Var("B", COLLECTED), URINE=Var("U", COLLECTED))
    for specimen in ("BLOOD", "URINE"):
        items = edited(
            items,
            f"<CheckValue>{specimen}<",
            '<CheckValue>GLUC</CheckValue></RangeCheck><RangeCheck Comparator="EQ" SoftHard="Soft" '
            f'def:ItemOID="LB.LBSPEC"><CheckValue>{specimen}<',
        )
    return define(dataset("LB", "LBTESTCD LBSPEC", Var("LBORRES", has_list("L"))), items, CRF)


def found(done):
    return {c.location: c.answer[1] for c in done.result.changes if c.rule == "crf-pages"}


def doubts(done):
    return [doubt.location for doubt in done.result.doubts if doubt.rule == "crf-pages"]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (
            ["LBORRES when LBTESTCD = GLUC and LBSPEC = Blood"],
            ["LBORRES when LBSPEC = URINE and LBTESTCD = GLUC"],
        ),
        (
            ["LBORRES when LBTESTCD = GLUC and LBSPEC ne URINE"],
            ["LBORRES when LBTESTCD = GLUC and LBSPEC ≠ BLOOD"],
        ),
        (
            ["LBSPEC = BLOOD", "LBORRES when LBTESTCD = GLUC"],
            ["LBSPEC = URINE", "LBORRES", "LBTESTCD = GLUC"],
        ),
    ],
)
def test_every_check_counts(convert, tmp_path, first, second):
    others = ["LBORRES when LBTESTCD ne GLUC", "LBORRES"]
    done = convert(laboratory(), acrf=write_crf(tmp_path / "acrf.pdf", first, second, others))
    assert (found(done), doubts(done)) == ({BLOOD: "1", URINE: "2"}, [])


def test_a_plain_variable_is_a_fall_back_and_so_a_doubt(convert, tmp_path):
    pages = (
        ["LBSPEC = BLOOD", "LBORRES"],
        ["LBORRES when LBTESTCD = ALB"],
        ["LBORRES if LBTESTCD ne GLUC"],
    )
    crf = write_crf(tmp_path / "acrf.pdf", *pages)
    done = convert(laboratory(), acrf=crf)
    assert (found(done), doubts(done)) == ({BLOOD: "1"}, [BLOOD])
    assert doubts(convert(laboratory(), f"{BLOOD},pages,1", acrf=crf)) == []


def test_a_qualifier_is_neither_a_variable_nor_a_value(convert, tmp_path):
    items = value_list("L", "SUPPAE.QNAM", AESEV=Var("A", COLLECTED), OTHER=Var("O", COLLECTED))
    events = dataset("AE", Var("AESEV", COLLECTED))
    source = define(events, dataset("SUPPAE", "QNAM", Var("QVAL", has_list("L"))), items, CRF)
    pages = ["AESEV", "AEACN = OTHER"], ["AESEV in SUPPAE"], ["OTHER in SUPPCM"]
    done = convert(source, acrf=write_crf(tmp_path / "acrf.pdf", *pages))
    assert found(done) == {"AE.AESEV": "1", "SUPPAE.QVAL[QNAM=AESEV]": "2"}


def events(inside="", *parts):
    term = Var("AETERM", origin("CRF", inside=inside))
    return define(dataset("AE", term, Var("AESEV", COLLECTED)), CRF, *parts)


def test_a_flattened_pdf_is_read_and_said_to_be_less_sure(convert, tmp_path):
    crf = write_flattened_crf(tmp_path / "acrf.pdf", ["Cover"], ["What happened? AETERMAESEV"])
    done = convert(events(), acrf=crf)
    assert found(done) == {"AE.AETERM": "2", "AE.AESEV": "2"}
    assert doubts(done) == ["AE.AETERM", "AE.AESEV"]
    assert any("less sure" in note for note in done.result.notes)


def test_rich_text_and_an_owners_password_are_read(convert, tmp_path):
    writer = PdfWriter(clone_from=write_crf(tmp_path / "acrf.pdf", [""]))
    markup = '<?xml version="1.0"?><body><p>AE<b>TERM</b></p><p>AESEV</p></body>'
    writer.pages[0]["/Annots"][0].get_object()[NameObject("/RC")] = TextStringObject(markup)
    writer.encrypt("", "owner", algorithm="AES-256")
    writer.write(tmp_path / "acrf.pdf")
    assert found(convert(events(), acrf=tmp_path / "acrf.pdf")) == {
        "AE.AETERM": "1",
        "AE.AESEV": "1",
    }


@pytest.mark.parametrize("leaf", ["LF.DIARY", "LF.MISSING", "LF.CRF"])
def test_an_authors_link_stays(convert, tmp_path, leaf):
    source = events(f'<def:DocumentRef leafID="{leaf}"/>', DIARY)
    done = convert(source, acrf=write_crf(tmp_path / "acrf.pdf", ["AETERM"]))
    assert done.item("AE.AETERM").xpath(".//@leafID") == list(dict.fromkeys([leaf, "LF.CRF"]))


def two_crfs():
    cited = '<def:DocumentRef leafID="LF.CRF"><def:PDFPageRef PageRefs="7" Type="PhysicalRef"/>'
    source = events(f"{cited}</def:DocumentRef>", DIARY)
    return edited(source, "</def:Anno", '<def:DocumentRef leafID="LF.DIARY"/></def:Anno')


@pytest.mark.parametrize("rows", [None, "AE.AESEV,pages,1"])
def test_pages_are_in_the_file_that_was_given(convert, tmp_path, rows):
    done = convert(two_crfs(), rows, acrf=write_crf(tmp_path / "Diary.pdf", ["AESEV"]))
    assert done.item("AE.AESEV").xpath(".//@leafID | .//@PageRefs") == ["LF.DIARY", "1"]
    assert "DM0026" not in {finding.rule for finding in done.result.findings}


def test_a_file_that_is_none_of_several_crfs_is_not_used(convert, tmp_path):
    done = convert(two_crfs(), acrf=write_crf(tmp_path / "other.pdf", ["AESEV"]))
    assert found(done) == {}
    assert any("none is other.pdf" in note for note in done.result.notes)


def test_an_id_with_a_blank_is_repaired_before_it_is_cited_again(convert, tmp_path):
    source = events().replace("LF.CRF", "The CRF")
    done = convert(source, acrf=write_crf(tmp_path / "acrf.pdf", ["AETERM"]))
    assert (set(done["//@leafID"]), done.result.output.schema_errors) == ({"The_CRF"}, ())
    assert set(convert(source)["//@leafID"]) == {"The CRF"}


@pytest.mark.parametrize(
    ("reference", "rules"),
    [
        ('PageRefs="1,9" Type="PhysicalRef"', {"DM0026", "DM0028"}),
        ('FirstPage="2" LastPage="1" Type="PhysicalRef"', {"DM0028"}),
        ('FirstPage="1" LastPage="2" Type="PhysicalRef"', set()),
        ('PageRefs="NOWHERE" Type="NamedDestination"', {"DM0026"}),
        ('PageRefs="AE#20FORM" Type="NamedDestination"', set()),
    ],
)
def test_a_reference_that_leads_nowhere(saved, tmp_path, reference, rules):
    writer = PdfWriter(clone_from=write_crf(tmp_path / "acrf.pdf", ["AETERM"], []))
    writer.add_named_destination("AE FORM", 0)
    writer.write(tmp_path / "acrf.pdf")
    cited = f'<def:DocumentRef leafID="LF.CRF"><def:PDFPageRef {reference}/></def:DocumentRef>'
    findings = migrate.validate(saved(events(cited)), acrf=tmp_path / "acrf.pdf").findings
    assert {finding.rule for finding in findings} & {"DM0026", "DM0027", "DM0028"} == rules
