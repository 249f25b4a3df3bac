"""A row reaches just what it names, as that was before any row was applied."""

import pytest
from build_define import (
    Var,
    codelist,
    comment,
    dataset,
    define,
    edited,
    has_list,
    origin,
    text,
    uses,
    value_list,
)

import migrate

UNITS = define(
    dataset("PP", Var("U", uses("CL.U")), Var("V", uses("CL.V"))),
    codelist("CL.U", "h*g/mL=C1", "h*ng/mL=C2", "L/h=C3", code="C4"),
    codelist("CL.V", "high=C5", "High=C6", "hang=C7", code="C8"),
)
STUDY = define(
    dataset("CO", "COVAL"),
    dataset("DM", "AGE AGEU", Var("SEX", uses("CL.SEX"), 'def:CommentOID="C1"')),
    dataset("EX", "EXDY"),
    dataset("SUPPDM", "AGE"),
    codelist("CL.SEX", "F", "M"),
    comment("C1", "As stated."),
)


def clause(oid, **checks):
    inside = "".join(
        f'<RangeCheck Comparator="EQ" SoftHard="Soft" def:ItemOID="LB.{name}">'
        f"<CheckValue>{value}</CheckValue></RangeCheck>"
        for name, value in checks.items()
    )
    return f'<def:WhereClauseDef OID="W.{oid}">{inside}</def:WhereClauseDef>'


def laboratory(**items):
    """LB.R, with a value-level item for each name, given as its checks."""
    refs = "".join(
        f'<ItemRef ItemOID="{oid}" Mandatory="No"><def:WhereClauseRef WhereClauseOID="W.{oid}"/>'
        "</ItemRef>"
        for oid in items
    )
    return define(
        dataset("LB", "T S", Var("R", has_list("L"))),
        f'<def:ValueListDef OID="L">{refs}</def:ValueListDef>',
        *(clause(oid, **checks) for oid, checks in items.items()),
        *(Var(oid, origin("CRF")).item(oid) for oid in items),
    )


LB = laboratory(
    GLUC={"T": "GLUC"},
    URINE={"T": "GLUC", "S": "URINE"},
    KB={"T": "K", "S": "BLOOD"},
    KU={"T": "K", "S": "URINE"},
    ODD={"T": "A, and B", "S": ""},
)


def lengths(done):
    return {i.get("OID"): i.get("Length") for i in done["//ItemDef[@Length!='8']"]}


def both_ways(convert, source, *rows, **options):
    done = convert(source, "\n".join(rows), **options)
    assert convert(source, "\n".join(rows[::-1]), **options).text == done.text
    return done


@pytest.mark.parametrize(
    ("pattern", "gone"),
    [
        ("CO*", "IG.CO CO.COVAL"),
        ("*EX", "IG.EX EX.EXDY"),
        ("*DM", "IG.DM DM.AGE DM.AGEU DM.SEX CL.SEX C1 IG.SUPPDM SUPPDM.AGE"),
        ("*.age", "DM.AGE SUPPDM.AGE"),
        ("D*.AGE*", "DM.AGE DM.AGEU"),
        ("comment:*", "C1"),
        ("codelist:c*", "CL.SEX"),
        ("codelist:cl.sex", ""),
    ],
)
def test_a_pattern_reaches_only_its_own_kind(convert, pattern, gone):
    left = set(convert(STUDY, f"{pattern},present,No")["//@OID"])
    assert set(convert(STUDY)["//@OID"]) - left == set(gone.split())


@pytest.mark.parametrize(
    ("pattern", "reached"),
    [("*DY", "EX.EXDY"), ("S*GE", "SUPPDM.AGE"), ("E*", "EX.EXDY"), ("*VA*", "CO.COVAL")],
)
def test_a_star_may_span_the_dot_for_a_field_that_datasets_lack(convert, pattern, reached):
    assert lengths(convert(STUDY, f"{pattern},length,1")) == {reached: "1"}


def test_a_dataset_pattern_that_ends_in_a_star_includes_the_variables(convert):
    assert convert(STUDY, "EX*,label,X")["//*[Description/*='X']/@OID"] == ["IG.EX", "EX.EXDY"]


def test_a_codelist_pattern_reaches_terms_only_with_a_field_that_codelists_lack(convert):
    done = convert(UNITS, "codelist:*V*,nci_code,none\ncodelist:*V*,decode,X")
    assert done["//*[@OID='CL.V']//Alias/@Name"] == ["C5", "C6", "C7"]
    assert done["//*[Decode/*='X']/@CodedValue"] == ["high", "High", "hang"]


@pytest.mark.parametrize(
    ("location", "terms"),
    [
        ("CL.U[h*g/mL]", ["h*g/mL"]),
        ("*[h*g/mL]", ["h*g/mL"]),
        ("CL.U[h*/mL]", []),
        ("CL.U[*mL]", ["h*g/mL", "h*ng/mL"]),
        ("CL.V[h*h]", ["high", "High"]),
        ("CL.V[High]", ["High"]),
        ("CL.V[HIGH]", []),
    ],
)
def test_a_term_that_is_spelled_with_a_star_is_itself(convert, location, terms):
    done = convert(UNITS, f"codelist:{location},decode,X")
    assert done["//*[Decode/*='X']/@CodedValue"] == terms
    assert bool(done.asked("decisions")) is not bool(terms)


def test_a_row_for_an_added_term_is_bound_to_it(convert):
    rows = "codelist:CL.V[h*g],present,Yes", "codelist:CL.V[h*g],decode,X"
    done = both_ways(convert, UNITS, *rows, "codelist:CL.V[*],present,Yes")
    assert done["//*[@OID='CL.V']/*/Decode/*/text()"] == ["high", "High", "hang", "X"]


def test_added_terms_keep_the_order_of_their_rows_and_nothing_else_does(convert):
    rows = [f"codelist:{term},present,Yes" for term in ("C10[B]", "C9[Z]", "C10[A]")]
    rows += ["standard:A,standard,CDISC/NCI SDTM 2020-12-18", "standard:B,standard,SDTMIG-MD 1.1"]
    done = convert(define(dataset("DM", "A")), "\n".join(rows))
    assert done["//CodeList/@OID | //@CodedValue"] == ["C9", "Z", "C10", "B", "A"]
    assert done["//Standard/@OID"][1:] == ["B", "A"]


@pytest.mark.parametrize(
    ("loser", "winner"),
    [
        ("DM.*", "*.AGE"),
        ("*", "*.*"),
        ("D*", "DM.*"),
        ("*.AGE", "DM.AGE"),
        ("DM.A*", "DM.AG*"),
        ("DM.*", "*GE"),
        ("DM.AGE*", "D*.AGE"),
        ("*.AGE", "d*.age"),
    ],
)
def test_precedence_goes_by_what_a_pattern_names(convert, loser, winner):
    assert (
        lengths(both_ways(convert, STUDY, f"{loser},length,1", f"{winner},length,2"))["DM.AGE"]
        == "2"
    )


@pytest.mark.parametrize(
    ("loser", "winner"),
    [
        ("LB.R*", "*.*[*]"),
        ("LB.R[*]", "LB.R[T=K*]"),
        ("LB.R[T=K*]", "*.R[S=BLOOD]"),
        ("LB.R[T=K]", "L*.R[S=BLOOD and T=K]"),
    ],
)
def test_a_condition_counts_before_a_variable(convert, loser, winner):
    assert lengths(both_ways(convert, LB, f"{loser},length,1", f"{winner},length,2"))["KB"] == "2"


def test_more_checks_beat_fewer(convert):
    source = laboratory(A={"T": "K", "S": "B", "R": "1"})
    done = both_ways(convert, source, "LB.R[T=K],length,1", "LB.R[T=K and S=B],length,2")
    assert lengths(done) == {"A": "2"}


@pytest.mark.parametrize(
    ("source", "one", "other", "thing"),
    [
        (STUDY, "DM.A*", "*.*E", "DM.AGE"),
        (STUDY, "D*.AGE", "*M.AGE", "DM.AGE"),
        (LB, "LB.R[T=K]", "LB.R[S=BLOOD]", r"LB.R\[T=K and S=BLOOD\]"),
        (LB, "LB.R[T=GLUC]", "LB.R[T eq 'GLUC']", r"LB.R\[T=GLUC\]"),
    ],
    ids=lambda value: value[:20],
)
def test_a_real_tie_is_refused_unless_the_rows_agree(convert, source, one, other, thing):
    with pytest.raises(migrate.InputError, match=f"rows 2 and 3: they give {thing} different"):
        convert(source, f"{other},length,1\n{one},length,2")
    assert convert(source, f"{one},length,1\n{other},length,1").asked("decisions") == []


@pytest.mark.parametrize(
    ("condition", "items"),
    [
        ("T=GLUC", "GLUC"),
        ("t in ('gluc')", "GLUC"),
        ("S=URINE & LB.T EQ GLUC", "URINE"),
        ("T=K", "KB KU"),
        ("S=urine", "URINE KU"),
        ("T=A, and B and S=", "ODD"),
        ("T=A, and B", "ODD"),
        ("S is blank", "ODD"),
        ("*BLOOD", "KB"),
        ("T=* and S=URINE", "URINE KU"),
        ("T=G*", "GLUC URINE"),
        ("T=*E", ""),
        ("S=*D & T=k", "KB"),
        ("T ne G*", ""),
        ("T ne K", ""),
        ("T=K or T=GLUC", ""),
        ("T=K]#2", ""),
    ],
)
def test_the_ways_to_name_a_value_level_item(convert, condition, items):
    location = f"LB.R[{condition}" + ("" if "]" in condition else "]")
    assert list(lengths(convert(LB, f'"{location}",length,1'))) == items.split()


def test_letter_case_and_a_repeat_tell_items_apart_where_they_can(convert):
    source = laboratory(A={"T": "k"}, B={"T": "K"}, C={"T": "K"})
    rows = "LB.R[T eq k],length,1\nLB.R[T eq K],length,2\nLB.R[T eq K]#2,length,3"
    assert lengths(convert(source, rows)) == {"A": "1", "B": "2", "C": "3"}


def test_a_changed_condition_does_not_widen_another_row(convert):
    rows = "LB.R[T=GLUC],where,T=GLUC and S=BLOOD", "LB.R[T=GLUC],length,5"
    assert lengths(both_ways(convert, LB, *rows)) == {"GLUC": "5"}


def test_a_row_may_use_the_new_condition_in_any_spelling(convert):
    rows = "LB.R[T=GLUC],where,LB.T=NA and S=X", "LB.R[S=X & T=NA],length,5", "LB.R[S=X],label,L"
    done = both_ways(convert, LB, *rows, "LB.R[T=N*],mandatory,Yes")
    assert (lengths(done), done["//ItemDef[Description/*='L']/@OID"]) == ({"GLUC": "5"}, ["GLUC"])
    assert done["//*[@Mandatory='Yes']/@ItemOID"] == ["GLUC"]


@pytest.mark.parametrize(("location", "is_asked"), [("S=URINE", True), ("S=U*", False)])
def test_a_location_that_named_something_in_the_source_still_does(convert, location, is_asked):
    done = both_ways(convert, LB, "LB.R[T=GLUC],where,S=URINE", f"LB.R[{location}],length,5")
    assert list(lengths(done)) == ["URINE", "KU"]
    assert ("that very condition to LB.R[T=GLUC]" in done.messages("decisions")) is is_asked


def test_blanks_and_quotation_marks_around_a_term_are_no_part_of_it(convert):
    source = define(codelist("C", "F", " G", "'H'"))
    rows = (f"codelist:C[{term}],present,Yes" for term in (" F ", "'U'", " G", "'H'"))
    assert convert(source, "\n".join(rows))["//@CodedValue"] == ["F", " G", "'H'", "U"]


def test_a_blank_at_the_end_of_a_check_value_can_be_corrected(convert):
    done = convert(laboratory(A={"T": "K "}), "LB.R[T=K ],where,T='K '")
    assert done["//CheckValue/text()"] == ["K"]


def test_a_numeric_variable_is_compared_only_with_numbers(convert):
    source = edited(LB, 'Name="S" DataType="text"', 'Name="S" DataType="float"')
    with pytest.raises(migrate.InputError, match=r"row 2: LB\.S is numeric, and '1 to 3' is no"):
        convert(source, "LB.R[T=GLUC],where,S = 1 to 3")
    for rows in ("where,S in (1.5 .)", "where,S=X\nLB.S,data_type,text"):
        assert convert(source, f"LB.R[T=GLUC],{rows}").asked("decisions") == []


def test_an_item_is_flagged_only_by_a_pattern_with_brackets(convert):
    assert convert(LB, "LB.R*,non_standard,Yes")["//ItemRef[@IsNonStandard]/@ItemOID"][:1] == [
        "LB.T"
    ]
    assert convert(LB, "LB.R[T=K*],non_standard,Yes")["//*[@IsNonStandard]/@ItemOID"][:2] == [
        "KB",
        "KU",
    ]


def test_an_item_that_takes_anothers_condition_does_not_take_its_rows(convert):
    source = laboratory(A={"T": "A"}, B={"T": "B"})
    done = both_ways(convert, source, "LB.R[T=A],where,T=B", "LB.R[T=B],present,No")
    assert (done.conditions("LB.R"), done.asked("decided-where")) == ({"A": [("T", "EQ", "B")]}, [])
    assert convert(source, "LB.R[T=A],where,T=B").asked("decided-where") == ["LB.R[T=B]"]


def test_a_saved_row_names_its_item_as_the_next_run_will_read_it(convert):
    source = laboratory(A={"T": "A"}, B={"T": "B"})
    rows = "LB.R[T=A],where,T=B\nLB.R[T=B],where,T=C\nLB.R[T=B],label,Of B"
    saved = [d.location for d in convert(source, rows).result.decisions if d.field == "pages"]
    assert saved == ["LB.R[T=A]", "LB.R[T=C]"]
    done = convert(source, f"{rows}\nLB.R[T=A],accept:origin,Of A.")
    assert done.result.accepted == (migrate.Accepted("origin", "LB.R[T=B]", "Of A."),)


def test_a_binding_follows_its_item_into_a_copied_list(convert):
    shared = Var("T", oid="T"), Var("R", has_list("L"), oid="R")
    items = value_list("L", "T", A=Var("A"))
    source = define(dataset("QA", *shared), dataset("QB", *shared), items)
    done = both_ways(convert, source, "QB.R[T=A],where,T=B", "QB.R[T=A],comment,Here.")
    assert [(c.location, c.after) for c in done.result.changes if c.field == "comment"] == [
        ("QB.R[T=B]", "Here.")
    ]
    assert done.asked("decisions") == []


def test_datasets_that_share_a_name_may_be_named_by_their_decided_sas_names(convert):
    source = edited(define(dataset("QA", "A"), dataset("QB", "A")), 'Name="QB"', 'Name="QA"')
    done = convert(source, "QA#2,sas_name,QAZ\nQAZ.A,length,1")
    assert (lengths(done), done.asked("decisions")) == ({"QB.A": "1"}, [])


NAMESAKES = define(
    dataset("DM", "A"), codelist("ONE", "X", name="Same"), codelist("TWO", "X", name="Same")
)


@pytest.mark.parametrize(
    ("rows", "oid"),
    [
        ("DM.A,codelist,codelist:TWO", "TWO"),
        ("DM.A,codelist,Same\ncodelist:ONE,name,Other", "TWO"),
        ("DM.A,codelist,Other\ncodelist:ONE,name,Other", "ONE"),
        ("DM.A,codelist,Ours\ncodelist:NEW,name,Ours\ncodelist:NEW[A],present,Yes", "NEW"),
    ],
)
def test_a_codelist_is_named_by_its_oid_or_by_a_name_that_only_it_has(convert, rows, oid):
    assert convert(NAMESAKES, rows)["//@CodeListOID"] == [oid]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("DM.A,codelist,Same", "row 2: ONE and TWO are all named 'Same'"),
        ("DM.A,codelist,ONE\ncodelist:ONE,present,No", "row 3: DM.A refers to codelist:ONE"),
        ("codelist:DM.A[X],present,Yes", "row 2: something else has the OID DM.A"),
    ],
)
def test_a_codelist_that_is_ambiguous_or_going_is_refused(convert, rows, words):
    with pytest.raises(migrate.InputError, match=words):
        convert(NAMESAKES, rows)


@pytest.mark.parametrize(
    ("row", "stays"),
    [
        ("DM.AGE,codelist,CL.SEX", True),
        ("codelist:CL.SEX,present,Yes", True),
        ("DM.SEX,codelist,CL.SEX", False),
        ("codelist:CL.SEX,name,Gender", False),
    ],
)
def test_an_orphan_is_one_that_no_row_wants(convert, row, stays):
    assert bool(both_ways(convert, STUDY, "DM.SEX,present,No", row)["//CodeList"]) is stays


def test_a_variable_keeps_the_text_of_a_method_that_changes_for_the_others(convert):
    users = (Var(name, ref='MethodOID="M1"') for name in "AB")
    method = f'<MethodDef OID="M1" Name="m" Type="Computation">{text("one")}</MethodDef>'
    done = both_ways(
        convert, define(dataset("DM", *users), method), "method:M1,text,new", "DM.A,method,one"
    )
    methods = [done.by_oid["MethodDef", oid] for oid in done["//@MethodOID"]]
    assert [method.findtext("*/*") for method in methods] == ["one", "new"]


def test_a_pattern_passes_over_what_cannot_take_its_value(convert):
    done = convert(LB, "LB.*,where,T=X\nLB.R[T=GLUC],present,Yes\nLB.R[*],present,No")
    assert done.conditions("LB.R") == {"GLUC": [("T", "EQ", "X")]}
    dated = convert(STUDY, "*,data_type,date")
    assert (dated["//CodeList/@DataType"], set(dated["//ItemDef/@DataType"])) == (
        ["text"],
        {"date"},
    )
