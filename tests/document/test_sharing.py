"""After a split, each dataset's clauses and lists still test its own variables."""

from build_define import Var, dataset, define, edited, has_list, text, value_list

QS = Var("QSTESTCD", oid="CODE"), Var("QSORRES", has_list("L"), oid="RESULT")
SPLIT = define(
    *(dataset(name, *QS) for name in ("QSA", "QSB", "QSC")), value_list("L", "CODE", X=Var("X"))
)
CLAUSE = (
    '<def:WhereClauseDef OID="WC"><RangeCheck Comparator="EQ" SoftHard="Soft" def:ItemOID="FLAG">'
    "<CheckValue>Y</CheckValue></RangeCheck></def:WhereClauseDef>"
)


def oids_tested(new, holder):
    clauses = (new.by_oid["WhereClauseDef", oid] for oid in holder.xpath(".//@WhereClauseOID"))
    return [oid for clause in clauses for oid in clause.xpath("*/@ItemOID")]


def value_list_of(new, name):
    return new.by_oid["ValueListDef", new.item(f"{name}.QSORRES").xpath("*/@ValueListOID")[0]]


def analyses(*names):
    results = "".join(
        f'<arm:AnalysisResult OID="{name}" AnalysisReason="DATA DRIVEN" AnalysisPurpose="OTHER">'
        f'{text(name)}<arm:AnalysisDatasets><arm:AnalysisDataset ItemGroupOID="IG.{name}">'
        '<def:WhereClauseRef WhereClauseOID="WC"/><arm:AnalysisVariable ItemOID="FLAG"/>'
        "</arm:AnalysisDataset></arm:AnalysisDatasets></arm:AnalysisResult>"
        for name in names
    )
    displays = (
        '<arm:AnalysisResultDisplays xmlns:arm="http://www.cdisc.org/ns/arm/v1.0">'
        f'<arm:ResultDisplay OID="D" Name="T">{text("T")}{results}</arm:ResultDisplay>'
        "</arm:AnalysisResultDisplays>"
    )
    data = (dataset(n, Var("SAFFL", oid="FLAG"), klass="ADAM OTHER") for n in ("ADSL", "ADAE"))
    return define(*data, CLAUSE, displays, standard="ADaM-IG 1.1")


def test_a_clause_that_two_analyses_share_is_copied(convert):
    new = convert(analyses("ADSL", "ADAE"), "ADAE.SAFFL,comment,A copy.", to="2.0")
    assert [oids_tested(new, result) for result in new["//AnalysisResult"]] == [
        ["FLAG"],
        ["FLAG.ADAE"],
    ]
    assert new["//AnalysisVariable/@ItemOID"] == ["FLAG", "FLAG.ADAE"]
    assert [c[1:] for c in new.changes("decided-comment")][:2] == [
        ("ADAE.SAFFL", "FLAG", "FLAG.ADAE"),
        ("result:ADAE", "WC", "WC.ADAE"),
    ]


def test_a_clause_that_nothing_else_has_is_repointed_and_not_copied(convert):
    new = convert(analyses("ADAE"), "ADAE.SAFFL,comment,A copy.", to="2.0")
    assert new["//WhereClauseDef/@OID | //RangeCheck/@ItemOID"] == ["WC", "FLAG.ADAE"]


def test_a_shared_value_list_is_copied_with_the_variable_that_it_tests(convert):
    new = convert(SPLIT, "QSB.QSTESTCD,comment,Only here.", to="2.0")
    for name in ("QSA", "QSB", "QSC"):
        own = new.ref(f"{name}.QSTESTCD").get("ItemOID")
        assert oids_tested(new, value_list_of(new, name)) == [own]
    assert new["//ValueListDef/@OID"] == ["L", "L.QSB"]
    assert new["//ValueListDef/ItemRef/@ItemOID"] == ["L.X", "L.X"]


def test_datasets_that_split_off_together_each_test_their_own(convert):
    new = convert(SPLIT, "QSB.QSTESTCD,comment,Ours.\nQSC.QSTESTCD,comment,Ours.", to="2.0")
    tested = [oids_tested(new, value_list_of(new, name)) for name in ("QSA", "QSB", "QSC")]
    assert tested == [["CODE"], ["CODE.QSB"], ["CODE.QSB"]]


def test_a_variable_that_no_clause_tests_copies_nothing_else(convert):
    new = convert(SPLIT, "QSB.QSORRES,comment,Only here.", to="2.0")
    assert new["//ValueListDef/@OID | //WhereClauseDef/@OID"] == ["L", "WC.L.X"]


def test_a_new_oid_never_gives_a_broken_reference_a_meaning(convert):
    source = edited(define(dataset("VS", "A B")), 'Name="B"', 'Name="B" def:CommentOID="COM.VS.A"')
    new = convert(source, "VS.A,comment,For A.", to="2.0")
    assert new["//CommentDef/@OID"] == ["COM.VS.A.2"]
