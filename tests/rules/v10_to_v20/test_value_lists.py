import pytest
from build_define import (
    Var,
    codelist,
    dataset,
    define,
    edited,
    has_list,
    uses,
    value_list,
)

ADAM = "CDISC ADaM 2.1"


def old(*parts, **options):
    return define(*parts, version="1.0", **options)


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


def test_adams_default_parameter(convert):
    data = dataset("ADVS", "PARAMCD", Var("AVAL", has_list("L")))
    new = convert(old(data, values("L", "BMI", "*DEFAULT*"), standard=ADAM))
    assert new.conditions("ADVS.AVAL")["L.V1"] == [("PARAMCD", "NOTIN", "BMI")]


@pytest.mark.parametrize("is_nested", [False, True])
def test_an_item_with_a_mistyped_oid_is_kept_and_asked_about(convert, is_nested):
    inner = edited(values("L", "HT", "WT"), 'ItemOID="L.V1"', 'ItemOID="TYPO"')
    outer = values("TOP", "BODY", inner=has_list("L")) if is_nested else ""
    holder = Var("VSCAT", has_list("TOP")) if is_nested else Var("VSTESTCD", has_list("L"))
    others = "VSTESTCD VSORRES" if is_nested else "VSORRES"
    new = convert(old(dataset("VS", holder, others), inner, outer))
    assert list(new.conditions("VS.VSORRES")) == ["L.V0", "TYPO"]
    assert "VS.VSORRES[item:TYPO]" in new.asked("value-lists")
    assert "OD0046" in {finding.rule for finding in new.result.findings}


def test_a_grouping_item_is_quoted_with_its_children(convert):
    data = dataset("LB", Var("LBCAT", has_list("TOP")), "LBTESTCD LBORRES")
    lists = values("TOP", "CHEM", inner=uses("UNITS") + has_list("END")), values("END", "PH")
    (change,) = (c for c in convert(old(data, *lists)).result.changes if c.kind == "lost")
    assert all(words in change.before for words in ("CHEM", "UNITS", "END", "Mandatory: No"))


def test_an_unused_list_reads_its_values_as_a_used_one_does(convert):
    data = dataset("LB", Var("LBCAT", uses("CAT")))
    new = convert(old(data, codelist("CAT", "CHEM"), values("VL.LB.LBCAT", "Chem", "NULL")))
    assert [new.clause(ref)[0][2] for ref in new["//WhereClauseRef"]] == ["CHEM", ""]


def test_an_item_that_is_listed_twice_has_two_clauses(convert):
    data = dataset("LB", Var("LBCAT", has_list("TOP")), "LBTESTCD LBORRES")
    new = convert(old(data, values("TOP", "A", "B", inner=has_list("END")), values("END", "PH")))
    assert [check[2] for check in new.conditions("LB.LBORRES")["END.V0"]] == ["A", "PH", "B", "PH"]


def test_nested_lists_keep_the_order_of_their_numbers(convert):
    data = dataset("LB", Var("LBCAT", has_list("TOP")), "LBTESTCD LBORRES")
    inner = value_list(
        "END", PH=Var("PH", ref='OrderNumber="2"'), K=Var("K", ref='OrderNumber="1"')
    )
    new = convert(old(data, values("TOP", "A", inner=has_list("END")), inner))
    assert new["//ValueListDef/ItemRef/@ItemOID"] == ["END.K", "END.PH"]
