import pytest
from build_define import (
    CRF,
    Var,
    codelist,
    dataset,
    define,
    edited,
    has_list,
    origin,
    uses,
    value_list,
)

from migrate.rules.v10_to_v20.selection import read_selection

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
        ("CRF Page", "Collected", [], False, True),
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
    assert found == [("assumed", 'Origin="CRF Page 4"', "Collected (Investigator), page 4")]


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
    assert [change[2] for change in new.changes("repeated-definitions")] == [
        "X again",
        "DM.AGE again",
    ]


def test_pages_in_a_crf_that_is_not_defined_inherit_its_error(convert):
    pages = Var("AGE", attributes='Origin="CRF Page 3"')
    new = convert(old(dataset("DM", pages), CRF.replace(' ID="LF.CRF"', ' ID="OTHER"')))
    assert new["//PDFPageRef/@PageRefs"] == ["3"]
    assert [error.inherited for error in new.result.output.schema_errors] == [True, True]


@pytest.mark.parametrize(
    ("oid", "checks"),
    [
        ("VL.VS.VSTESTCD", [[("VSTESTCD", "EQ", "PULSE")]]),
        ("VL.VSORRES", [[("VSTESTCD", "EQ", "PULSE")]]),
        ("VL.VISIT", []),
        ("VL.1", []),
    ],
)
def test_an_unused_list_stays_unattached_and_tests_what_its_oid_names(convert, oid, checks):
    new = convert(
        old(dataset("VS", "VSTESTCD VSORRES VISIT"), dataset("LB", "VISIT"), values(oid, "PULSE"))
    )
    assert [new.clause(ref) for ref in new["//WhereClauseRef"]] == checks
    assert (new["//ValueListRef"], new.asked("value-lists")) == ([], [f"valuelist:{oid}"])
    assert set(new.kinds("value-lists").values()) <= {"assumed"}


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


def values(oid, *names, inner=""):
    return value_list(oid, **{f"V{i}": Var(name, inner) for i, name in enumerate(names)})


@pytest.mark.parametrize(
    ("standard", "name", "holder", "others", "target", "tested", "is_asked"),
    [
        (None, "VS", "VSTESTCD", "VSORRES", "VSORRES", "VSTESTCD", False),
        (None, "SUPPDM", "QNAM", "QVAL", "QVAL", "QNAM", False),
        (None, "TS", "TSPARMCD", "TSVAL", "TSVAL", "TSPARMCD", False),
        (None, "TX", "TXPARMCD", "TXVAL", "TXVAL", "TXPARMCD", False),
        (None, "VS", "VSORRES", "VSTESTCD", "VSORRES", "VSTESTCD", False),
        (None, "TI", "IETESTCD", "IETEST", "IETEST", "IETESTCD", True),
        (None, "MI", "MIRESCAT", "MITESTCD MIORRES", "MIRESCAT", "MIRESCAT", True),
        (ADAM, "ADVS", "CHG", "PARAMCD", "CHG", "PARAMCD", False),
        (ADAM, "ADVS", "PARAMCD", "AVAL", "AVAL", "PARAMCD", True),
    ],
)
def test_a_value_list_goes_to_what_it_describes(
    convert, standard, name, holder, others, target, tested, is_asked
):
    new = convert(
        old(dataset(name, Var(holder, has_list("L")), others), values("L", "X"), standard=standard)
    )
    assert new.conditions(f"{name}.{target}") == {"L.V0": [(tested, "EQ", "X")]}
    assert len(new["//ValueListRef"]) == 1
    assert new.asked("value-lists") == [f"{name}.{holder}"] * is_asked


def test_a_decision_names_the_described_variable(convert):
    source = old(
        dataset("VS", Var("VSTESTCD", has_list("L")), "VSORRES VSSTRESN"), values("L", "X")
    )
    new = convert(source, "VS.VSTESTCD,value_list_variable,vsstresn")
    assert (list(new.conditions("VS.VSSTRESN")), new.conditions("VS.VSORRES")) == (["L.V0"], {})


def test_blanks_and_letter_case(convert):
    data = dataset("LB", Var("LBCAT", uses("CAT") + has_list("L")))
    new = convert(
        old(
            data,
            codelist("CAT", "CHEMISTRY"),
            values("L", "Chemistry", "NULL", "(no category)", "Nullity"),
        )
    )
    assert [checks[0][2] for checks in new.conditions("LB.LBCAT").values()] == [
        "CHEMISTRY",
        "",
        "",
        "Nullity",
    ]


@pytest.mark.parametrize(
    ("inside", "keys", "oid", "evidence", "kind"),
    [
        (uses("SPEC"), "", "MID", "its codelist", "assumed"),
        ("", "LBSPEC,", "MID", "the key", "assumed"),
        ("", "", "MID.LBSPEC", "the list's OID", "assumed"),
        ("", "LBMETHOD,", "MID.LBSPEC", "the list's OID", "assumed"),
    ],
)
def test_nested_lists_are_flattened_and_say_how(convert, inside, keys, oid, evidence, kind):
    variables = Var("LBCAT", has_list("TOP")), "LBMETHOD", Var("LBSPEC", inside), "LBTESTCD LBORRES"
    new = convert(
        old(
            dataset("LB", *variables, attributes=f'def:DomainKeys="{keys}LBTESTCD"'),
            values("TOP", "CHEM", inner=has_list(oid)),
            values(oid, "URINE", inner=has_list("END")),
            values("END", "GLUC", "PH"),
            codelist("SPEC", "URINE", "BLOOD"),
        )
    )
    above = [("LBCAT", "EQ", "CHEM"), ("LBSPEC", "EQ", "URINE")]
    assert list(new.conditions("LB.LBORRES").values()) == [
        [*above, ("LBTESTCD", "EQ", t)] for t in ("GLUC", "PH")
    ]
    where = next(change for change in new.result.changes if change.field == "where")
    assert (evidence in where.reason, where.kind) == (True, kind)
    assert [c.location for c in new.result.changes if c.kind == "lost"] == [
        "LB.LBCAT[CHEM]",
        "LB.LBCAT[CHEM][URINE]",
    ]
    assert new["//ValueListDef/@OID"] == ["TOP"]


def test_a_shared_result_variable_gets_each_datasets_own_list(convert):
    supps = [
        dataset(f"SUPP{d}", Var("QNAM", has_list(d)), Var("QVAL", oid="QVAL")) for d in ("AE", "DM")
    ]
    new = convert(old(*supps, values("AE", "X"), values("DM", "Y")))
    assert new.conditions("SUPPAE.QVAL") == {"AE.V0": [("QNAM", "EQ", "X")]}
    assert new.conditions("SUPPDM.QVAL") == {"DM.V0": [("QNAM", "EQ", "Y")]}


def test_a_list_that_leads_back_to_itself_ends(convert):
    new = convert(
        old(
            dataset("VS", Var("VSTESTCD", has_list("L")), "VSORRES"),
            values("L", "X", inner=has_list("L")),
        )
    )
    assert new.conditions("VS.VSORRES") == {"L.V0": [("VSTESTCD", "EQ", "X")]}


@pytest.mark.parametrize(
    ("criteria", "checks"),
    [
        ("[ A=\"Y\" and b ne 'x and y' ]", "A=Y|B!=x and y"),
        ('A in("X","Y") AND N>=2.5', "A in (X, Y)|N>=2.5"),
        ("A not in (1 2)", "A not in (1, 2)"),
        ('A="Y" or B="Y"', None),
        ('A="Y" and B contains "_"', None),
        ('A="Y" and', None),
        ("A=B", None),
    ],
)
def test_selection_criteria(criteria, checks):
    found = read_selection(criteria)
    assert (found and "|".join(map(str, found))) == checks


def draft(criteria):
    return f"""<r:AnalysisResultDisplays xmlns:r="http://www.cdisc.org/ns/ADaMRes/DRAFT">
<r:ResultDisplay OID="D" DisplayIdentifier="Table 1" DisplayLabel="Weight" leafID="LF.CRF">
<r:AnalysisResults OID="R" Reason="Secondary endpoint, in the SAP"><!-- A remark -->
<r:ParameterList><r:Parameter ParamCD="WT" Param="Weight (kg)"/></r:ParameterList>
<r:AnalysisVariable ItemOID="ADVS.AVAL"/>
<r:AnalysisDataset><ItemGroupRef ItemGroupOID="IG.ADVS" Mandatory="No"/>
<r:SelectionCriteria><def:ComputationMethod OID="S">{criteria}</def:ComputationMethod>
</r:SelectionCriteria></r:AnalysisDataset>
<r:Documentation leafID="LF.CRF"><TranslatedText>An ANCOVA</TranslatedText></r:Documentation>
<r:ProgrammingCode><def:ComputationMethod OID="P">proc glm;
  run;</def:ComputationMethod></r:ProgrammingCode>
</r:AnalysisResults></r:ResultDisplay></r:AnalysisResultDisplays>"""


def test_draft_arm(convert):
    data = dataset("ADVS", "PARAMCD AVAL SAFFL", klass="BDS")
    new = convert(old(data, CRF, draft('[ SAFFL="Y" ]'), standard=ADAM))
    assert dict(new["//AnalysisResult"][0].attrib) == {
        "OID": "R",
        "AnalysisReason": "SPECIFIED IN SAP",
        "AnalysisPurpose": "SECONDARY OUTCOME MEASURE",
        "ParameterOID": "ADVS.PARAMCD",
    }
    assert new.clause(new["//AnalysisDataset/WhereClauseRef"][0]) == [
        ("SAFFL", "EQ", "Y"),
        ("PARAMCD", "EQ", "WT"),
    ]
    assert new["//AnalysisVariable/@ItemOID | //Code/text()"] == ["ADVS.AVAL", "proc glm;\n  run;"]
    assert new["//ResultDisplay//TranslatedText/text()"] == ["Weight", "Weight", "An ANCOVA"]
    assert (new.asked("draft-arm"), "<!-- A remark -->" in new.text) == (["display:D"], True)
    unclear = convert(old(data, CRF, draft('SAFFL like "Y%"'), standard=ADAM))
    assert unclear["//WhereClauseRef"] == []
    assert (
        unclear.comment(unclear["//AnalysisDatasets"][0])
        == "Reason: Secondary endpoint, in the SAP\nSelection from ADVS: SAFFL like "
        '"Y%"\nParameters: WT (Weight (kg))'
    )


def test_the_lack_of_nci_codes_is_said_plainly(convert):
    assert any("without --ct" in note for note in convert(old(dataset("VS", "A"))).result.notes)


def test_what_a_generator_added_to_draft_arm_is_quoted(convert):
    more = edited(
        draft(""),
        'OID="R"',
        'OID="R" Owner="Stats"',
        "<r:ParameterList>",
        "<r:Aim>To compare</r:Aim><r:ParameterList>",
    )
    new = convert(old(dataset("ADVS", "PARAMCD AVAL", klass="BDS"), CRF, more, standard=ADAM))
    assert [c[2] for c in new.changes("draft-arm") if c[0] == "lost"] == [
        'Owner="Stats"',
        "To compare",
    ]


def test_adams_default_parameter(convert):
    data = dataset("ADVS", "PARAMCD", Var("AVAL", has_list("L")))
    new = convert(old(data, values("L", "BMI", "*DEFAULT*"), standard=ADAM))
    assert new.conditions("ADVS.AVAL")["L.V1"] == [("PARAMCD", "NOTIN", "BMI")]


def test_what_10_allowed_and_20_does_not(convert):
    variables = Var("A", attributes='DataType="text" Length="0"'), Var("B", ref='KeySequence="1"')
    source = old(dataset("VS", *variables, attributes='Origin="Site" def:DomainKeys="A"'))
    new = convert(edited(source, ' def:Structure="s"', ""), to="2.0")
    assert (new.comment(new.dataset("VS")), new.item("VS.A").get("Length")) == (
        "Origin: Site",
        None,
    )
    assert [(q.rule, q.location, q.blocking) for q in new.result.questions] == [
        ("DD0003", "VS", True),
        ("keys", "VS", False),
        ("required-attributes", "VS.A", False),
    ]
