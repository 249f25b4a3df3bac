import pytest
from build_define import (
    CRF,
    Var,
    codelist,
    dataset,
    define,
    edited,
    origin,
    uses,
)

ADAM = "CDISC ADaM 2.1"


def old(*parts, **options):
    return define(*parts, version="1.0", **options)


def test_labels_and_comments(convert):
    variables = [
        Var(n, attributes=f'def:Label="{n} &amp; more" Comment="{c}"')
        for n, c in zip("ABC", ("Same", "Same", " "), strict=True)
    ]
    new = convert(old(dataset("VS", *variables, attributes='Comment="Of the dataset"')), to="2.0")
    assert new["//Description/TranslatedText/text()"][:2] == ["VS data", "A & more"]
    assert [new.comment(e) for e in new["//ItemGroupDef | //ItemDef"]] == [
        "Of the dataset",
        "Same",
        "Same",
        None,
    ]
    assert (len(new["//CommentDef"]), new["//@Comment | //@Label"]) == (2, [])
    assert new["//@StandardName | //@ODMVersion"] == ["1.3.2", "SDTM-IG"]


@pytest.mark.parametrize(
    ("keys", "numbers", "kind"),
    [
        ("B, a", ["2", "1"], "exact"),
        ("B A", ["2", "1"], "exact"),
        ("Z,A", ["1"], "lost"),
        ("", [], None),
    ],
)
def test_keys(convert, keys, numbers, kind):
    new = convert(old(dataset("VS", "A B", attributes=f'def:DomainKeys="{keys}"')))
    assert (new["//@KeySequence"], new.kinds("keys").get("VS")) == (numbers, kind)
    assert new.asked("keys") == ["VS"] * (kind == "lost")


def test_a_method_is_linked_from_every_use(convert):
    day = Var(
        "DY", attributes='def:ComputationMethodOID="M1" Origin="Derived" Comment="Note"', oid="DY"
    )
    method = '<def:ComputationMethod OID="M1">a &lt; b</def:ComputationMethod>'
    new = convert(old(dataset("VS", day), dataset("LB", day), method))
    assert new["//ItemRef/@MethodOID"] == ["M1", "M1"]
    assert new["//MethodDef//TranslatedText/text()"] == ["a < b"]
    assert (new.comment(new.item("VS.DY")), new.kinds("derivations")) == ("Note", {})


@pytest.mark.parametrize(
    ("standard", "word", "note", "pair", "goes_to"),
    [
        (None, "Derived", "A plus B", ("Derived", "Sponsor"), "MethodDef"),
        (None, "Derived", "DM.AGE", ("Derived", "Sponsor"), "MethodDef"),
        (None, "Assigned", "By hand", ("Assigned", "Sponsor"), "CommentDef"),
        (ADAM, "Derived", "DM.AGE", ("Predecessor", None), "Origin"),
        (ADAM, "Derived", "DM.AGE + 1", ("Derived", "Sponsor"), "MethodDef"),
        (ADAM, "Assigned", "DM.AGE", ("Assigned", "Sponsor"), "CommentDef"),
    ],
)
def test_what_a_comment_becomes(convert, standard, word, note, pair, goes_to):
    new = convert(
        old(
            dataset("VS", Var("A", attributes=f'Origin="{word}" Comment="{note}"')),
            standard=standard,
        )
    )
    assert new.origins("VS.A") == [pair]
    assert [e.tag for e in new[f"//*[Description/TranslatedText='{note}']"]] == [goes_to]


@pytest.mark.parametrize(
    ("words", "types", "pages", "is_kept", "is_asked"),
    [
        ("CRF Pages 6, 7", "Collected", ["6 7"], False, False),
        ("crf page 6 and 9-11", "Collected", ["6", "9", "11"], False, False),
        ("CRF Page 3, Page 5", "Collected", ["3 5"], False, False),
        ("CRF Page 3; CRF Page 5", "Collected", ["3 5"], False, False),
        ("CRF (p. 12)", "Collected", ["12"], False, False),
        ("CRF Page", "Collected", [], False, False),
        ("CRF Page 2, Derived", "Collected Derived", ["2"], False, False),
        ("Protocol, CRF Page 22", "Protocol Collected", ["22"], False, False),
        ("QSMM-CRF Page 13, ;QSCS-CRF Page 14, 15, ;", "Collected", ["13 14 15"], True, False),
        ("COLLETED", "Collected", [], False, False),
        ("Derived from visit 3", "Derived", [], True, True),
        ("Protocol Page 8", "Protocol", [], True, True),
        ("CRF Page 4a", "Collected", [], True, True),
        ("MULTIPLE", "Other", [], True, True),
        (" ", "", [], False, False),
    ],
)
def test_origin_text(convert, words, types, pages, is_kept, is_asked):
    new = convert(old(dataset("VS", Var("A", attributes=f'Origin="{words}"')), CRF))
    assert new["//Origin/@Type"] == types.split()
    assert new["//@PageRefs | //@FirstPage | //@LastPage"] == pages
    assert set(new["//Origin/DocumentRef/@leafID"]) == ({"LF.CRF"} if pages else set())
    assert new["//Origin//TranslatedText/text()"] == [words] * is_kept
    assert bool(new.asked("origin-text")) == is_asked


def test_pages_without_a_crf_stay_as_text(convert):
    new = convert(old(dataset("VS", Var("A", attributes='Origin="CRF Page 4"'))))
    assert (new["//Origin//TranslatedText/text()"], new.asked("origin-text")) == (
        ["CRF Page 4"],
        ["VS.A"],
    )


def test_the_report_has_the_net_change(convert):
    new = convert(old(dataset("VS", Var("A", attributes='Origin="CRF Page 4"')), CRF))
    found = [(c.kind, c.before, c.after) for c in new.result.changes if c.field == "origin"]
    assert found == [("assumed", "CRF Page 4", "Collected (Investigator), page 4")]


def test_attributes_are_filled_in_and_normalised(convert):
    date = Var(
        "QSDTC", attributes='DataType="date" Length="10"', ref='Role="TIMING" OrderNumber="1"'
    )
    word = Var(
        "QSCAT",
        attributes='DataType="string" Length="9"',
        ref='Role="QUALIFIER.GRP" OrderNumber="1"',
    )
    parts = [
        dataset(f"QS{p}", date, word, attributes=f'def:Label="Questionnaires - {p}"') for p in "AB"
    ]
    new = convert(
        old(
            *parts,
            dataset("SUPPVS", Var("X", ref='Role="Mine"')),
            dataset("VS", "A"),
            dataset("RELREC", "A"),
        )
    )
    assert new["//ItemGroupDef/@Domain"] == ["QS", "QS", "VS", "VS"]
    assert new["//Alias/@Name"] == ["Questionnaires", "Questionnaires", "VS data"]
    assert (
        new.dataset("QSA").get("SASDatasetName"),
        new.item("QSA.QSCAT").get("SASFieldName"),
    ) == ("QSA", "QSCAT")
    assert [(i.get("DataType"), i.get("Length")) for i in new["//ItemDef"][:2]] == [
        ("date", None),
        ("text", "9"),
    ]
    assert new["//@Role"] == ["Timing", "Grouping Qualifier"] * 2 + ["Mine"]
    assert new.dataset("QSA").xpath("ItemRef/@OrderNumber") == ["1", "2"]


@pytest.mark.parametrize(
    ("ranks", "numbers"), [("20 10", "20 10"), ("2.5 1.0", "2 1"), ("1 1", "1 2"), ("", "")]
)
def test_ranks(convert, ranks, numbers):
    terms = codelist("CL", "A", "B")
    for value, rank in zip("AB", ranks.split(), strict=False):
        terms = edited(terms, f'CodedValue="{value}"', f'CodedValue="{value}" def:Rank="{rank}"')
    new = convert(old(dataset("VS", "A"), terms))
    assert (new["//CodeListItem/@OrderNumber"], new["//@Rank"]) == (numbers.split(), [])


def test_only_colliding_oids_are_renamed(convert):
    new = convert(
        old(dataset("DM", Var("SEX", uses("SEX"), oid="SEX"), "AGE"), codelist("SEX", "F"))
    )
    assert new["//ItemDef/@OID | //CodeList/@OID"] == ["IT.SEX", "DM.AGE", "SEX"]
    assert new["//@ItemOID | //@CodeListOID"] == ["IT.SEX", "DM.AGE", "SEX"]


def test_split_datasets_that_share_a_name_are_known_by_their_files(convert):
    source = old(dataset("QSA", "QSSEQ"), dataset("QSB", "QSSEQ"))
    new = convert(edited(source, 'Name="QSA"', 'Name="QS"', 'Name="QSB"', 'Name="QS"'))
    assert new["//@SASDatasetName"] == ["QSA", "QSB"]
    assert {c.location.partition(".")[0] for c in new.result.changes} == {"study", "QSA", "QSB"}


def test_repeated_definitions(convert):
    age = Var("AGE").item("DM.AGE")
    lists = codelist("A", "X", "X", "Y"), codelist("B", "X"), codelist("B", "Z")
    new = convert(old(dataset("DM", "AGE"), age, *lists))
    assert new["//ItemDef/@OID | //CodeList/@OID"] == ["DM.AGE", "A", "B", "B.2"]
    assert (new["//@CodedValue"], new.asked("repeated-definitions")) == (
        list("XYXZ"),
        ["codelist:B"],
    )


def test_a_variable_or_decode_that_is_listed_twice_is_kept_once(convert):
    decode = '<TranslatedText xml:lang="en">X</TranslatedText>'
    other = decode.replace('"en"', '"ja"')
    source = old(dataset("DM", "AGE SEX AGE"), codelist("A", "X"))
    new = convert(edited(source, decode, decode + other + decode))
    assert new["//ItemRef/@ItemOID"] == ["DM.AGE", "DM.SEX"]
    assert new["//Decode/*/@lang"] == ["en", "ja"]
    assert list(new.kinds("repeated-definitions")) == ["codelist:A", "DM.AGE#2"]


def test_pages_in_a_crf_that_is_not_defined_inherit_its_error(convert):
    pages = Var("AGE", attributes='Origin="CRF Page 3"')
    new = convert(old(dataset("DM", pages), CRF.replace(' ID="LF.CRF"', ' ID="OTHER"')))
    assert new["//PDFPageRef/@PageRefs"] == ["3"]
    assert [error.inherited for error in new.result.output.schema_errors] == [True, True]


def test_origins_left_as_text_in_a_later_file_are_read_and_not_doubled(convert):
    left = Var("AGE", attributes='Origin="CRF Page 3"')
    both = Var("SEX", origin("CRF", pages="4"), 'Origin="CRF Pages 4, 5"')
    new = convert(define(dataset("DM", left, both), CRF))
    assert new.origins("DM.AGE") == new.origins("DM.SEX") == [("Collected", "Investigator")]
    assert (new["//PDFPageRef/@PageRefs"], new["//@Origin"]) == (["3", "4", "5"], [])


def test_repeated_documents_are_merged(convert):
    listed = '<def:SupplementalDoc><def:DocumentRef leafID="{}"/></def:SupplementalDoc>'
    second = (
        '<def:leaf ID="MORE" '
        'xlink:href="vs2.xpt"><def:title>A</def:title><def:title>B</def:title></def:leaf>'
    )
    new = convert(
        old(dataset("VS", "A", inside=second), CRF, listed.format("LF.CRF"), listed.format("MORE"))
    )
    assert [doc.xpath("*/@leafID") for doc in new["//SupplementalDoc"]] == [["LF.CRF", "MORE"]]
    assert new["//MetaDataVersion/leaf/title/text()"] == ["CRF", "A; B"]
    assert new["//ItemGroupDef/leaf/@ID"] == ["LF.VS"]


def test_the_lack_of_nci_codes_is_said_plainly(convert):
    assert any("without --ct" in note for note in convert(old(dataset("VS", "A"))).result.notes)


def test_what_10_allowed_and_20_does_not(convert):
    variables = Var("A", attributes='DataType="text" Length="0"'), Var("B", ref='KeySequence="1"')
    source = old(dataset("VS", *variables, attributes='Origin="Site" def:DomainKeys="A"'))
    new = convert(edited(source, ' def:Structure="s"', ""), to="2.0")
    assert (new.comment(new.dataset("VS")), new.item("VS.A").get("Length")) == (
        "Origin: Site",
        None,
    )
    assert [(q.rule, q.location, q.blocking) for q in new.result.questions][:3] == [
        ("DD0003", "VS", True),
        ("keys", "VS", False),
        ("required-attributes", "VS.A", False),
    ]


def test_a_method_that_is_given_twice_is_kept_once(convert):
    method = '<def:ComputationMethod OID="M">a + b</def:ComputationMethod>'
    data = dataset("VS", Var("A", attributes='def:ComputationMethodOID="M"'))
    assert convert(old(data, method, method))["//MethodDef/@OID | //@MethodOID"] == ["M", "M"]


def test_a_method_that_no_variable_can_link_is_quoted(convert):
    method = '<def:ComputationMethod OID="M">a + b</def:ComputationMethod>'
    unused = Var("A", attributes='def:ComputationMethodOID="M"').item("SPARE")
    new = convert(old(dataset("VS", "B"), method, unused))
    assert ("lost", "item:SPARE", "a + b", None) in new.changes("computation-methods")
