"""What a migration writes to the cells of a workbook."""

import hashlib

import pytest
from build_define import EXAMPLES
from build_spec import as_bytes, asked, column, headings, opened, records, spec_of

import migrate
from migrate.spec.editing import editor
from migrate.spec.order import order_cells
from migrate.spec.tables import SheetRow


def test_layout_a_becomes_c(book, migrated):
    _, out = migrated(book)
    assert out.sheetnames[:5] == [
        "Define",
        "Datasets",
        "Variables",
        "ValueLevel",
        "Old WhereClauses",
    ]
    assert "|".join(headings(out["Datasets"])) == (
        "Dataset|Label|Class|SubClass|Structure|Purpose|Key Variables|Standard|Has No Data|"
        "Repeating|Reference Data|Comment|Developer Notes"
    )
    assert "|".join(headings(out["Variables"])[8:]) == (
        "Mandatory|Assigned Value|Codelist|Common|Origin|Source|Pages|Method|Predecessor|Role|"
        "Has No Data|Comment|Developer Notes"
    )
    assert headings(out["ValueLevel"])[-3:] == ["Comment", "Join Comment", "Developer Notes"]
    assert headings(out["Codelists"])[3:7] == ["Data Type", "Terminology", "Comment", "Order"]
    assert column(out["ValueLevel"], "Where Clause") == [
        "VSTESTCD EQ HEIGHT",
        "VSTESTCD IN (PULSE, TEMP)",
    ]


def test_the_cells_of_21_are_filled_in(book, migrated):
    _, out = migrated(book)
    pairs = [(row.get("Origin"), row.get("Source")) for row in records(out["Variables"])]
    assert pairs[:3] == [
        ("Protocol", "Sponsor"),
        ("Derived", "Sponsor"),
        ("Collected", "Investigator"),
    ]
    assert column(out["ValueLevel"], "Source") == ["Investigator", "Vendor"]
    assert column(out["Datasets"], "Standard") == ["SDTMIG 3.2"] * 2
    assert column(out["Codelists"], "Terminology") == ["SDTM 2020-12-18"] * 5
    assert out["Define"]["B5"].value == "SDTMIG"


def test_what_means_the_same_stays_as_it_was_typed(book, migrated):
    book["Variables"]["F2"] = 8
    result, out = migrated(book)
    assert column(out["Datasets"], "Class")[0] == "Special Purpose"
    assert column(out["Datasets"], "Key Variables")[1] == "USUBJID,VSTESTCD"
    assert column(out["ValueLevel"], "Order") == ["11", "12"]
    assert out["Variables"]["F2"].value == 8
    assert {change.rule for change in result.changes} == {
        *("spec-layout", "standards", "origin", "dataset-standard", "codelist-standard")
    }


def test_each_cell_is_in_the_record_with_its_cause(book, migrated):
    result, _ = migrated(book)
    assert [cell for cell in result.cells if cell.location == "DM.SEX"] == [
        migrate.CellChange(
            "Variables", "M4", "K4", "Origin", "CRF", "Collected", "DM.SEX", "origin"
        ),
        migrate.CellChange(
            "Variables", "N4", None, "Source", None, "Investigator", "DM.SEX", "origin"
        ),
    ]
    assert result.output.sha256 == hashlib.sha256(result.workbook).hexdigest()
    assert result.input.sha256 == hashlib.sha256(result.input.path.read_bytes()).hexdigest()


def test_a_second_upgrade_changes_nothing_and_a_run_repeats_its_bytes(book, migrated):
    source = as_bytes(book)
    first, _ = migrated(source)
    again, _ = migrated(first.workbook)
    assert (again.workbook, again.changes, again.cells) == (first.workbook, (), ())
    assert migrated(source)[0].workbook == first.workbook


def test_a_workbook_in_layout_c_still_has_its_crf_origins_converted(book, migrated):
    _, half_done = migrated(book)
    half_done["Variables"]["M4"], half_done["Variables"]["N4"] = "CRF", None
    result, _ = migrated(half_done)
    assert [(cell.cell, cell.after) for cell in result.cells] == [
        ("M4", "Collected"),
        ("N4", "Investigator"),
    ]


def test_a_wholly_blank_standard_column_is_filled_in_but_one_blank_is_non_standard(book, migrated):
    _, done = migrated(book)
    done["Datasets"]["H2"] = None
    result, out = migrated(done)
    assert column(out["Datasets"], "Standard") == [None, "SDTMIG 3.2"]
    assert "A blank Standard means non-standard, as for DM." in result.notes
    done["Datasets"]["H3"] = None
    assert column(migrated(done)[1]["Datasets"], "Standard") == ["SDTMIG 3.2"] * 2


def test_a_downgrade_empties_the_columns_of_21_and_names_the_guide(book, migrated):
    _, up = migrated(book, "codelist:CL.SEX,comment,Only two were seen.")
    up["Define"].delete_rows(5, 2)
    result, out = migrated(up, to="2.0")
    assert column(out["ValueLevel"], "Origin") == ["CRF", "eDT"]
    assert {*column(out["Variables"], "Source"), *column(out["Datasets"], "Standard")} == {None}
    assert [row["Value"] for row in records(out["Define"])][3:] == ["SDTM-IG", "3.2", "en"]
    lost = [c.before for c in result.changes if (c.kind, c.field) == ("lost", "comment")]
    assert lost == ["Only two were seen."]


def test_a_lower_guide_leaves_an_old_layout_as_it_is(book, migrated):
    result, out = migrated(book, ig="3.1.3")
    assert [(cell.sheet, cell.cell, cell.after) for cell in result.cells] == [
        ("Study", "B6", "3.1.3")
    ]
    assert result.output.path.name == "spec-2.0-sdtmig-3.1.3.xlsx"
    assert out.sheetnames == book.sheetnames


def test_a_new_condition_takes_an_old_layout_to_c_even_in_20(book, migrated):
    _, out = migrated(book, "VS.VSORRES[VSTESTCD=HEIGHT],where,VSTESTCD=WEIGHT", to="2.0")
    assert column(out["ValueLevel"], "Where Clause")[0] == "VSTESTCD EQ WEIGHT"
    assert "WhereClauses" not in out.sheetnames


def test_new_rows_go_beside_their_kind(book, migrated):
    rows = "DM.AGE,present,Yes\nDM.AGE,data_type,integer\nDM.AGE,comment,At consent.\n"
    _, out = migrated(book, rows + "VS.VSORRES[VSTESTCD=WEIGHT],present,Yes")
    listed = [(row["Order"], row["Variable"]) for row in records(out["Variables"])]
    assert listed[:5] == [
        *(("1", "STUDYID"), ("2", "USUBJID"), ("3", "SEX"), ("4", "AGE"), ("1", "USUBJID"))
    ]
    assert column(out["ValueLevel"], "Order") == ["11", "12", "13"]
    assert records(out["Comments"])[-1] == {"ID": "DM.AGE", "Description": "At consent."}


@pytest.mark.parametrize(
    ("cells", "wanted"),
    [
        (["10", "20"], ["10", "20"]),
        (["10", "20", None], ["10", "20", "21"]),
        (["10", None, "20"], ["10", "11", "12"]),
        (["", "", None], ["1", "2", "3"]),
        ([None], ["1"]),
    ],
)
def test_order_cells_change_only_as_far_as_a_new_row_needs(cells, wanted):
    rows = [None if t is None else SheetRow(at, {"Order": t}) for at, t in enumerate(cells)]
    assert order_cells(rows) == wanted


def test_a_clause_for_a_dataset_that_is_not_listed_is_taken_as_the_items_own(book, migrated):
    book["WhereClauses"]["B2"], book["WhereClauses"]["B3"] = "VSOLD", "DM"
    result, out = migrated(book)
    assert column(out["ValueLevel"], "Where Clause") == ["VSTESTCD EQ HEIGHT", "WC2"]
    assert [c.kind for c in result.changes if c.rule == "spec-where"] == ["assumed"]
    assert [f.place for f in result.findings if f.rule == "OD0046"] == ["ValueLevel!D3"]


def test_a_sheet_that_is_needed_is_added(book, migrated):
    del book["Comments"]
    book["Variables"]["P4"] = None
    _, out = migrated(book, "DM,comment,One site.")
    assert headings(out["Comments"]) == ["ID", "Description", "Document", "Pages"]
    assert records(out["Comments"]) == [{"ID": "DM", "Description": "One site."}]


def test_a_removed_row_is_deleted_unless_it_has_a_cell_of_the_users(book, migrated):
    book["Codelists"]["I1"], book["Codelists"]["I3"] = "Checked", "Ask the site"
    result, out = migrated(book, "DM.SEX,present,No")
    assert column(out["Variables"], "Variable") == [
        *("STUDYID", "USUBJID", "USUBJID", "VSTESTCD", "VSORRES")
    ]
    assert records(out["Codelists"])[0] == {"Checked": "Ask the site"}
    (gone,) = (c for c in result.cells if (c.sheet, c.column) == ("Comments", "Description"))
    assert (gone.cell, gone.source_cell, gone.before) == (None, "B2", "As reported")


def test_a_comment_that_an_analysis_names_is_neither_removed_nor_unused(book, migrated, validated):
    book.create_sheet("Analysis Results").append(["ID", "Join Comment"])
    book["Analysis Results"].append(["R1", "SEX"])
    result, out = migrated(book, "DM.SEX,present,No")
    assert column(out["Comments"], "ID") == ["SEX"]
    assert any("analysis sheets are kept" in note for note in result.notes)
    assert "DD0079" not in {finding.rule for finding in validated(out).findings}


def test_what_only_the_first_term_said_of_its_codelist_outlives_that_term(book, migrated):
    for cell in ("B3", "C3", "D3"):
        book["Codelists"][cell] = None
    first = records(migrated(book, "codelist:CL.SEX[F],present,No")[1]["Codelists"])[0]
    assert (first["Term"], first["Name"], first["NCI Codelist Code"]) == ("M", "Sex", "C66731")


def test_a_respelled_term_keeps_its_row(book, migrated):
    book["Codelists"]["I1"], book["Codelists"]["I5"] = "Checked", "Yes"
    result, out = migrated(book, "codelist:CL.TESTS[PULSE],value,HR")
    assert result.without_cell == ()
    assert [(row["Term"], row.get("Checked")) for row in records(out["Codelists"])][3] == (
        "HR",
        "Yes",
    )
    assert column(out["ValueLevel"], "Where Clause")[1] == "VSTESTCD IN (HR, TEMP)"


@pytest.mark.parametrize("text", ["=1+1", "23.0", "#N/A", "TRUE", "a_x000D_b"])
def test_text_is_written_as_text(book, migrated, saved, text):
    result, _ = migrated(book)
    rows = [migrate.Decision("DM.SEX", "display_format", text)]
    result = migrate.convert(saved(result.workbook, "c.xlsx"), decisions=rows, validator="lxml")
    assert migrated(result.workbook, "DM,label,Subjects")[0].cells
    cell = opened(result.workbook)["Variables"]["H4"]
    assert (result.unexplained, cell.data_type) == ((), "s")
    assert (cell.value, cell.number_format) == (
        (text, "@") if "_" not in text else ("a_x005F_x000D_b", "General")
    )


def test_a_range_of_pages_is_kept_and_a_new_one_is_written_out(book, migrated):
    book["ValueLevel"]["M2"] = "5-7"
    result, out = migrated(book, "DM.SEX,pages,9-11")
    assert (column(out["Variables"], "Pages")[2], out["ValueLevel"]["O2"].value) == (
        "9 10 11",
        "5-7",
    )
    assert any(note.endswith("generated define: ValueLevel!O2.") for note in result.notes)


def test_pages_wait_for_an_origin_and_for_a_crf(book, migrated):
    book["Variables"]["L7"] = "8"
    book["Documents"].delete_rows(2)
    result, out = migrated(book)
    assert any(note.endswith("do not use them: Variables!O7.") for note in result.notes)
    assert ("DD0103" in {f.rule for f in result.findings}, records(out["Documents"])) == (True, [])
    _, out = migrated(book, "VS.VSORRES,origin_type,CRF\nstudy,annotated_crf,acrf.pdf")
    assert column(out["Variables"], "Pages")[-1] == "8"
    assert column(out["Documents"], "Href") == ["acrf.pdf"]


def test_a_clause_of_unknown_form_keeps_its_id_until_it_is_confirmed(book, migrated):
    book["WhereClauses"]["D2"] = "NE"
    result, out = migrated(book)
    (question,) = (question for question in result.questions if question.rule == "spec-where")
    assert (column(out["ValueLevel"], "Where Clause")[0], "WhereClauses" in out) == ("WC1", True)
    assert migrated(result.workbook)[0].cells == ()
    result, out = migrated(book, f"{question.location},where,{question.suggestion}")
    assert column(out["ValueLevel"], "Where Clause")[0] == "VSTESTCD NE HEIGHT"
    assert (asked(result, "spec-where"), "WhereClauses" in out) == ([], False)


def test_what_has_no_cell_is_listed_once_and_is_no_change(book, migrated):
    for name in ("DMFOO", "DMBAR"):
        book["Variables"].append([None, "DM", name, "Odd", "text", 1, None, None, "No"])
    result, _ = migrated(book)
    assert [(w.location, w.value) for w in result.without_cell] == [
        ("DM.DMFOO", "non-standard"),
        ("DM.DMBAR", "non-standard"),
    ]
    assert sum("IsNonStandard" in note for note in result.notes) == 1
    assert "variable-standard" not in {change.rule for change in result.changes}


def test_a_decision_on_what_pinnacle_21_works_out_is_set_aside_and_kept(book, migrated):
    result, _ = migrated(book, "study,context,Other\nDM,purpose,Analysis")
    assert {r.decision.field: r.status for r in result.receipts} == {
        "context": "overruled",
        "purpose": "applied",
    }
    assert ("study", "context", "Other") in {
        (d.location, d.field, d.value) for d in result.decisions
    }


@pytest.mark.parametrize("made_for", ["spec.xlsx", "define.xml"])
def test_one_saved_table_serves_a_workbook_and_its_define(made_for):
    folder = EXAMPLES / "sdtm-2.0"
    options = {"data": folder / "data", "validator": "lxml"}
    first = migrate.convert(folder / made_for, decisions=folder / "decisions.csv", **options)
    other = "define.xml" if made_for == "spec.xlsx" else "spec.xlsx"
    assert (
        migrate.convert(folder / other, decisions=first.decisions, **options).verdict.state
        == "ready"
    )


def test_a_profile_lowers_a_workbook_as_it_does_its_define(migrated):
    define = EXAMPLES / "adam-2.1" / "define.xml"
    _, out = migrated(spec_of(define.read_bytes()), profile="pmda-2021")
    lowered = spec_of(migrate.convert(define, profile="pmda-2021", validator="lxml").xml)
    for title in ("Datasets", "Variables", "Codelists"):
        assert records(out[title]) == records(lowered[title])


def test_the_proof_catches_a_cell_that_is_written_wrongly(book, saved, monkeypatch):
    put = editor._SheetEditor._put
    monkeypatch.setattr(
        editor._SheetEditor,
        "_put",
        lambda *given: put(*given[:2], given[2].replace("Vendor", "Subject")),
    )
    result = migrate.convert(saved(as_bytes(book), "spec.xlsx"), validator="lxml")
    assert [(u.field, u.before, u.after) for u in result.unexplained] == [
        ("ValueLevel Source", "Vendor", "Subject"),
        ("ValueLevel!N3", "Vendor", "Subject"),
    ]
    assert result.verdict.state == "unproved"


def test_the_proof_catches_a_change_to_a_cell_of_the_users(book, saved, monkeypatch):
    book.create_sheet("Mine")["B2"] = "Keep"
    monkeypatch.setattr(
        editor.package, "keep_later_validations", lambda book: book.workbook["Mine"].delete_rows(2)
    )
    result = migrate.convert(saved(as_bytes(book), "spec.xlsx"), validator="lxml")
    assert [(u.field, u.before, u.after) for u in result.unexplained] == [("Mine!B2", "Keep", None)]
