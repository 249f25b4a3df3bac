from contextlib import suppress

import pytest
from build_define import Var, comment, dataset, define, edited, has_list, value_list
from build_evidence import write_dataset

from migrate.checks import data as data_checks
from migrate.checks import guide as guide_checks
from migrate.evidence import xpt

FORMS = {
    "xpt5": "vs.xpt",
    "xpt8": "VS.XPT",
    "json10": "vs.json",
    "json11": "Vs.json",
    "ndjson": "vs.ndjson",
}
STATEMENT = "The variable has no values in the dataset."
VS = define(dataset("VS", "VSSEQ VSPOS VSSTRESN"))
FLAG = 'def:HasNoData="Yes"'


def flagged_values(upgraded):
    return upgraded["//ValueListDef/ItemRef[@HasNoData]/@ItemOID"]


@pytest.mark.parametrize("form", FORMS)
def test_empty_variables_and_values_in_every_format(convert, tmp_path, form):
    columns = {
        "VSTESTCD": ["HR", "BMI"],
        "VSORRES": ["60", " "],
        "VSPOS": ["", ""],
        "VSSEQ": [0, None],
        "VSSTRESN": [None, None],
    }
    write_dataset(tmp_path / FORMS[form], form, **columns)
    data = dataset("VS", Var("VSORRES", has_list("L")), "VSTESTCD VSPOS VSSEQ VSSTRESN")
    upgraded = convert(
        define(data, value_list("L", "VS.VSTESTCD", **{t: Var(t) for t in ("HR", "BMI", "TEMP")}))
    )
    assert (upgraded.flagged("HasNoData"), flagged_values(upgraded)) == (
        {"VS.VSPOS", "VS.VSSTRESN"},
        ["L.BMI", "L.TEMP"],
    )
    assert upgraded.comment(upgraded.item("VS.VSPOS")) == STATEMENT
    (question,) = (q for q in upgraded.result.questions if q.rule == "has-no-data")
    assert len(question.covers) == 4


def test_a_header_with_no_rows_may_be_a_transfer_of_metadata(convert, tmp_path):
    write_dataset(tmp_path / "vs.ndjson", VSSEQ=[], VSPOS=[], VSSTRESN=[])
    upgraded = convert(VS)
    assert upgraded.flagged("HasNoData") == set()
    assert "metadata" in upgraded.messages("has-no-data")


@pytest.mark.parametrize("form", [form for form in FORMS if form != "ndjson"])
def test_an_empty_dataset_is_flagged_and_its_variables_are_not(convert, tmp_path, form):
    write_dataset(tmp_path / FORMS[form], form, VSSEQ=[], VSPOS=[], VSSTRESN=[])
    upgraded = convert(VS)
    assert (upgraded.flagged("HasNoData"), upgraded.comment(upgraded.dataset("VS"))) == (
        {"VS"},
        "The dataset has no records.",
    )


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("share", [0, 0.3, 0.95])
def test_a_damaged_file_is_a_question_and_never_empty(convert, tmp_path, form, share):
    path = write_dataset(
        tmp_path / FORMS[form], form, VSSEQ=list(range(99)), VSPOS=[""] * 98 + ["SUPINE"]
    )
    path.write_bytes(path.read_bytes()[: int(path.stat().st_size * share) // 80 * 80])
    upgraded = convert(VS)
    assert (
        upgraded.flagged("HasNoData"),
        "cannot be read" in upgraded.messages("has-no-data"),
    ) == (set(), True)


def test_missing_files(convert, tmp_path):
    source = define(dataset("VS", "A"), dataset("LB", "A"))
    none = convert(source)
    assert (none.asked("has-no-data"), ["No datasets" in note for note in none.result.notes]) == (
        [],
        [True],
    )
    write_dataset(tmp_path / "vs.xpt", A=[1])
    assert (convert(source).asked("has-no-data"), convert(source).flagged("HasNoData")) == (
        ["LB"],
        set(),
    )
    assert convert(source, data=False).asked("has-no-data") == []


def test_a_file_is_found_by_its_leaf_but_never_outside_the_folder(convert, tmp_path):
    folder, empty = tmp_path / "data", {"VSSEQ": [1], "VSPOS": [""], "VSSTRESN": [1]}
    outside = write_dataset(tmp_path / "elsewhere.xpt", **empty)
    write_dataset(folder / "vitals.xpt", **empty)
    with suppress(OSError):  # Windows lets few users make one.
        (folder / "link.xpt").symlink_to(outside)
    hrefs = ("VITALS.xpt", "../elsewhere.xpt", str(outside), "link.xpt")
    found = [
        convert(edited(VS, "vs.xpt", href), data=folder).flagged("HasNoData") for href in hrefs
    ]
    assert found == [{"VS.VSPOS"}, set(), set(), set()]


def test_a_shared_itemdef_carries_nothing_false(convert, tmp_path):
    shared = Var("QEVAL", oid="QEVAL")
    for name, value in (("suppae", ""), ("suppdm", "SPONSOR"), ("suppvs", "")):
        write_dataset(tmp_path / f"{name}.xpt", QNAM=["X"], QEVAL=[value])
    upgraded = convert(define(*(dataset(f"SUPP{d}", "QNAM", shared) for d in ("AE", "DM", "VS"))))
    assert [upgraded.comment(upgraded.item(f"SUPP{d}.QEVAL")) for d in ("AE", "DM", "VS")] == [
        STATEMENT,
        None,
        STATEMENT,
    ]
    assert len(upgraded["//ItemDef[@Name='QEVAL']"]) == 2


def test_a_shared_value_list_is_judged_for_each_dataset(convert, tmp_path):
    shared = Var("QSTESTCD", oid="T"), Var("QSORRES", has_list("L"), oid="R")
    for name in "AB":
        write_dataset(tmp_path / f"qs{name}.xpt", QSTESTCD=[name], QSORRES=["1"])
    upgraded = convert(
        define(
            dataset("QSA", *shared),
            dataset("QSB", *shared),
            value_list("L", "T", A=Var("A"), B=Var("B")),
        )
    )
    for name, other in ("AB", "BA"):
        (oid,) = upgraded.item(f"QS{name}.QSORRES").xpath("ValueListRef/@ValueListOID")
        refs = upgraded.by_oid["ValueListDef", oid]
        items = [(r.get("HasNoData"), upgraded.by_oid["ItemDef", r.get("ItemOID")]) for r in refs]
        assert {i.get("Name"): (flag, bool(upgraded.comment(i))) for flag, i in items} == {
            name: (None, False),
            other: ("Yes", True),
        }


def test_a_refresh_at_database_lock(convert, tmp_path):
    own = 'def:CommentOID="C"'
    variables = Var("VSPOS", attributes=own), Var("VSLOC", attributes=own, ref=FLAG), "VSSEQ VSDTC"
    write_dataset(tmp_path / "vs.xpt", VSPOS=[""], VSLOC=["ARM"], VSSEQ=[1], VSDTC=[""])
    first = convert(define(dataset("VS", *variables), comment("C", "Ours."), version="2.1"))
    assert first.flagged("HasNoData") == {"VS.VSPOS", "VS.VSDTC"}
    assert [first.comment(item) for item in first["//ItemDef"]] == [
        "Ours.",
        "Ours.",
        None,
        STATEMENT,
    ]
    assert "VS.VSLOC was flagged as empty, but has data" in first.messages("has-no-data")
    write_dataset(tmp_path / "vs.xpt", VSPOS=[""], VSLOC=["ARM"], VSSEQ=[1], VSDTC=["2020"])
    second = convert(first.text)
    assert (second.flagged("HasNoData"), second["//CommentDef/@OID"]) == ({"VS.VSPOS"}, ["C"])


@pytest.mark.parametrize(
    ("word", "encoding"), [("Größe", "cp1252"), ("身長", "cp932"), ("身高", "gbk")]
)
def test_legacy_encodings_and_special_missing_values(convert, tmp_path, word, encoding):
    path = write_dataset(tmp_path / "vs.xpt", VSTEST=["@" * 8], VSORRES=["1"], VSSTRESN=[None])
    missing = b"." + bytes(7)
    assert missing in path.read_bytes()
    path.write_bytes(
        path.read_bytes()
        .replace(b"@" * 8, word.encode(encoding).ljust(8))
        .replace(missing, b"A" + bytes(7))
    )
    data = dataset("VS", "VSTEST VSSTRESN", Var("VSORRES", has_list("L")))
    upgraded = convert(
        define(data, value_list("L", "VS.VSTEST", **{word: Var("A"), "B": Var("B")}))
    )
    assert (upgraded.flagged("HasNoData"), flagged_values(upgraded)) == ({"VS.VSSTRESN"}, ["L.B"])


@pytest.mark.parametrize(
    ("first", "last", "reads_all"), [("SUPINE", "", False), ("", "SUPINE", True)]
)
def test_reading_stops_when_nothing_is_left_to_learn(
    convert, tmp_path, monkeypatch, first, last, reads_all
):
    write_dataset(
        tmp_path / "vs.xpt", VSSEQ=[1] * 999, VSSTRESN=[1] * 999, VSPOS=[first, *[""] * 997, last]
    )
    shares, chunks = [], xpt.Transport.chunks

    def watched(self, wanted):
        for chunk, share in chunks(self, wanted):
            shares.append(share)
            yield chunk, share

    monkeypatch.setattr(xpt, "_FIRST_SLICE", 100)
    monkeypatch.setattr(xpt.Transport, "chunks", watched)
    for module in (data_checks, guide_checks):  # These do need every value.
        monkeypatch.setattr(module, "CHECKS", ())
    assert convert(VS).flagged("HasNoData") == set()
    assert (shares[-1] == 1, len(shares) > 1) == (reads_all, reads_all)


def test_the_trial_summary_dates_send_and_only_hints_at_sdtm(convert, tmp_path):
    columns = {
        "TSPARMCD": ["SNDCTVER"],
        "TSVAL": ["SEND Terminology 2019-06-28"],
        "TSVCDREF": ["CDISC"],
        "TSVCDVER": ["2018-03-30"],
    }
    write_dataset(tmp_path / "ts.xpt", **columns)
    send = define(dataset("TS", "TSVAL"), standard="SEND-IG 3.1")
    assert convert(send).standards[1:] == ["SEND 2019-06-28"]
    overridden = convert(send, "study,ct_version,2019-09-27")
    assert overridden.standards[1:] == ["SEND 2019-09-27"]
    assert "of 2019-09-27, though TS gives 2019-06-28 as SNDCTVER" in overridden.result.notes[0]
    assert not any("though TS" in note for note in convert(send).result.notes)
    sdtm = convert(define(dataset("TS", "TSVAL")))
    assert (sdtm.standards[1:], "2018-03-30 in TSVCDVER" in sdtm.result.notes[0]) == ([], True)


def test_a_decision_beats_the_data_and_says_so(convert, tmp_path):
    write_dataset(tmp_path / "vs.xpt", VSSEQ=[1], VSPOS=[""], VSSTRESN=[None])
    upgraded = convert(VS, "VS.VSPOS,has_no_data,No\nVS.VSSTRESN,comment,All results are text.")
    assert (upgraded.flagged("HasNoData"), upgraded.asked("has-no-data")) == (
        {"VS.VSSTRESN"},
        ["VS.VSPOS"],
    )
    assert upgraded["//CommentDef//TranslatedText/text()"] == ["All results are text."]


@pytest.mark.parametrize(
    ("comparator", "values", "selects"),
    [
        ("EQ", ["2.0"], True),
        ("EQ", ["3"], False),
        ("EQ", [""], False),
        ("GT", ["10"], False),
        ("LE", ["10"], True),
        ("IN", ["1", "2"], True),
        ("NOTIN", ["1", "2"], False),
        ("NE", ["x"], True),
    ],
)
def test_where_clauses_on_numbers(convert, tmp_path, comparator, values, selects):
    write_dataset(tmp_path / "vs.xpt", VISITNUM=[2, 11, None], VSORRES=["60", "", ""])
    checks = "".join(f"<CheckValue>{value}</CheckValue>" for value in values)
    items = edited(
        value_list("L", "VS.VISITNUM", X=Var("X"), **{"2": Var("TWO")}),
        '"EQ"',
        f'"{comparator}"',
        "<CheckValue>X</CheckValue>",
        checks,
    )
    upgraded = convert(define(dataset("VS", "VISITNUM", Var("VSORRES", has_list("L"))), items))
    assert flagged_values(upgraded) == ([] if selects else ["L.X"])


def test_a_where_clause_on_another_dataset_is_not_judged(convert, tmp_path):
    write_dataset(tmp_path / "vs.xpt", VSORRES=["60"], EPOCH=["RUN-IN"])
    data = dataset("VS", "EPOCH", Var("VSORRES", has_list("L"))), dataset("SE", "EPOCH")
    items = {"X": Var("X"), "RUN-IN": Var("RUNIN")}
    assert flagged_values(convert(define(*data, value_list("L", "SE.EPOCH", **items)))) == []
    assert flagged_values(convert(define(*data, value_list("L", "VS.EPOCH", **items)))) == ["L.X"]


@pytest.mark.parametrize("location", ["VS", "*"])
def test_one_reason_serves_the_empty_variables_that_have_no_other(convert, tmp_path, location):
    write_dataset(tmp_path / "vs.xpt", VSSEQ=[1], VSSTRESN=[None], VSPOS=[""])
    done = convert(VS, f"{location},empty_reason,Not collected.\nVS.VSPOS,comment,Lost.")
    comments = [done.comment(done.item(f"VS.{name}")) for name in ("VSSEQ", "VSSTRESN", "VSPOS")]
    assert comments == [None, "Not collected.", "Lost."]
    assert (done.asked("has-no-data"), done.asked("decisions")) == ([], [])


def test_a_reason_for_a_dataset_with_nothing_empty_changes_nothing(convert, tmp_path):
    write_dataset(tmp_path / "vs.xpt", VSSEQ=[1], VSSTRESN=[1], VSPOS=["SUPINE"])
    done = convert(VS, "VS,empty_reason,Not collected.")
    assert (done["//CommentDef"], done.asked("decisions")) == ([], [])
