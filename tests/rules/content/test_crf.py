import pytest
from build_define import (
    CRF,
    EXAMPLES,
    Var,
    codelist,
    dataset,
    define,
    has_list,
    origin,
    uses,
    value_list,
)
from build_evidence import write_crf, write_flattened_crf
from pypdf import PdfWriter
from pypdf.generic import DecodedStreamObject, DictionaryObject, NameObject

import migrate
from migrate.evidence.annotations import read_annotated_crf

COLLECTED = origin("CRF")


def pages(done, name):
    return done[f"//ItemDef[@Name='{name}']//@PageRefs"]


def with_values(name, tested, described, *values):
    items = value_list(name, f"{name}.{tested}", **{v: Var(v, COLLECTED) for v in values})
    return dataset(name, tested, Var(described, has_list(name))), items


def test_the_forms_of_annotation(convert, tmp_path):
    crf = write_crf(
        tmp_path / "acrf.pdf",
        ["VSORRES when VSTESTCD = PULSE", "--DTC"],
        ['VSORRES / VSORRESU when VSTESTCD="SYSBP", "DIABP"'],
        ["RACEOTH in SUPPDM", "AETERM", "--DTC"],
        ["RACEOTH in SUPPAE", "Note: see VSDTC", "--DTC [AEDTC]", "VSPOS"],
    )
    vital_signs, items = with_values("VS", "VSTESTCD", "VSORRES", "PULSE", "DIABP", "TEMP")
    vital_signs.variables += (Var("VSDTC", COLLECTED), Var("VSPOS", origin("CRF", pages="9")))
    source = define(vital_signs, items, *with_values("SUPPDM", "QNAM", "QVAL", "RACEOTH"), CRF)
    done = convert(source, acrf=crf)
    found = {name: pages(done, name) for name in ("PULSE", "DIABP", "TEMP", "VSDTC", "RACEOTH")}
    assert found == {"PULSE": ["1"], "DIABP": ["2"], "TEMP": [], "VSDTC": ["1"], "RACEOTH": ["3"]}
    assert pages(done, "VSPOS") == ["9"]
    assert set(done.kinds("crf-pages").values()) == {"assumed"}


def test_a_split_dataset_gets_the_pages_of_its_own_category(convert, tmp_path):
    crf = write_crf(
        tmp_path / "form.pdf", ['QSCAT = "SLEEP LOG"', "QSDTC"], ["QSCAT = MOOD", "QSDTC"]
    )
    parts = (
        dataset(name, Var("QSCAT", uses(name)), Var("QSDTC", COLLECTED, oid="DTC"))
        for name in ("QSA", "QSB")
    )
    done = convert(define(*parts, codelist("QSA", "SLEEP LOG"), codelist("QSB", "MOOD")), acrf=crf)
    assert [done.item(at).xpath(".//@PageRefs") for at in ("QSA.QSDTC", "QSB.QSDTC")] == [
        ["1"],
        ["2"],
    ]
    assert done["//leaf[@ID=//AnnotatedCRF/*/@leafID]/@href"] == ["form.pdf"]


def encrypted(path):
    writer = PdfWriter(clone_from=write_crf(path, ["AGE"]))
    writer.encrypt("secret")
    writer.write(path)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda path: write_crf(path, []), "flattened"),
        (encrypted, "encrypted"),
        (lambda path: path.write_bytes(write_crf(path, ["AGE"]).read_bytes()[:200]), "damaged"),
        (lambda path: path.write_text("AGE"), "not a PDF"),
        (lambda path: write_crf(path, *[[]] * 5001), "which is 5,000 pages"),
    ],
)
def test_a_pdf_that_cannot_be_used_gets_one_message(convert, tmp_path, spoil, words):
    spoil(tmp_path / "acrf.pdf")
    with pytest.raises(migrate.InputError, match=words):
        convert(define(dataset("DM", "AGE")), acrf=tmp_path / "acrf.pdf")


def crf_with_a_form(path, padding=0, uses=1):
    """Its page has AGE, and then SEX in a form."""
    writer = PdfWriter(clone_from=write_flattened_crf(path, ["AGE"]))
    page, form, drawing = writer.pages[0], DecodedStreamObject(), DecodedStreamObject()
    form.set_data(b"BT /F 10 Tf (SEX) Tj ET" + b" " * padding)
    form[NameObject("/Subtype")] = NameObject("/Form")
    form[NameObject("/Resources")] = DictionaryObject(page["/Resources"])
    forms = {NameObject("/X"): writer._add_object(form.flate_encode())}
    page["/Resources"][NameObject("/XObject")] = DictionaryObject(forms)
    drawing.set_data(page.get_contents().get_data() + b" /X Do" * uses)
    page.replace_contents(drawing)
    writer.write(path)
    return path


def test_the_text_in_a_form_is_read(tmp_path):
    assert read_annotated_crf(crf_with_a_form(tmp_path / "acrf.pdf")).printed == (("AGE", "SEX"),)


@pytest.mark.parametrize("excess", [{"padding": 9_000_000}, {"uses": 5_001}])
def test_a_form_beyond_the_limits_is_refused_and_not_passed_over(tmp_path, excess):
    with pytest.raises(migrate.InputError, match="has more than is read"):
        read_annotated_crf(crf_with_a_form(tmp_path / "acrf.pdf", **excess))


def test_a_small_pdf_that_unpacks_to_a_huge_page_is_refused(tmp_path):
    path = write_flattened_crf(tmp_path / "acrf.pdf", ["AGE"])
    writer, drawing = PdfWriter(clone_from=path), DecodedStreamObject()
    drawing.set_data(b"(A) Tj " * 6_000_000)
    writer.pages[0].replace_contents(drawing.flate_encode())
    writer.write(path)
    assert path.stat().st_size < 100_000
    with pytest.raises(migrate.InputError, match="has more than is read"):
        migrate.validate(EXAMPLES / "sdtm-2.0" / "define.xml", acrf=path)
