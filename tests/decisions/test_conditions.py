import pytest
from hypothesis import given
from hypothesis import strategies as st

from migrate.document.conditions import SIGNS, RangeCheck
from migrate.document.grammar import condition_in_words, parse_condition
from migrate.document.locations import Kind, Location, parse_location


def read(text, *known, **options):
    """Each clause as a list of tuples."""
    condition = parse_condition(text, known, **options)
    return [[(c.variable, c.comparator, *c.values) for c in clause] for clause in condition]


@pytest.mark.parametrize(
    ("comparator", "spellings"),
    [
        ("EQ", "= == eq EQ"),
        ("NE", "!= ^= ~= ¬= <> ≠ ne"),
        ("LT", "< lt"),
        ("LE", "<= ≤ Le"),
        ("GT", "> gt"),
        ("GE", ">= ≥ ge"),
    ],
)
def test_every_spelling_of_a_comparator(comparator, spellings):
    for sign in spellings.split():
        assert read(f"age {sign} 65") == [[("AGE", comparator, "65")]]
        assert sign.isalpha() or read(f"AGE{sign}65") == [[("AGE", comparator, "65")]]


@pytest.mark.parametrize(
    ("text", "check"),
    [
        ("A in (X, OTHER EVENT)", ("IN", "X", "OTHER EVENT")),
        ("A IN('X' \"Y\")", ("IN", "X", "Y")),
        ("A in (X)", ("IN", "X")),
        ("A in (1 2.5, -3)", ("IN", "1", "2.5", "-3")),
        ("A in (1-2, 3 mg)", ("IN", "1-2", "3 mg")),
        ("A in (<65, FOOD AND DRINK)", ("IN", "<65", "FOOD AND DRINK")),
        ("A not in (X, Y)", ("NOTIN", "X", "Y")),
        ("A NOTIN (X,Y)", ("NOTIN", "X", "Y")),
        ("A ^in (X, Y)", ("NOTIN", "X", "Y")),
        ("A is blank", ("EQ", "")),
        ("A IS NOT MISSING", ("NE", "")),
        ("A is null", ("EQ", "")),
        ("A=", ("EQ", "")),
        ("A ne ' '", ("NE", "")),
        ("A = .", ("EQ", "")),
        ("A='.'", ("EQ", ".")),
        ("A=NOT DONE", ("EQ", "NOT DONE")),
        ("A=Weight (kg)", ("EQ", "Weight (kg)")),
        ("A=10^9/L", ("EQ", "10^9/L")),
        ("A=Crohn's", ("EQ", "Crohn's")),
        ("A EQ <65", ("EQ", "<65")),
        ("A='Crohn''s'", ("EQ", "Crohn's")),
        ('A="x and B=1"', ("EQ", "x and B=1")),
        ("A=“x, y”", ("EQ", "x, y")),
        ("A=\u2018Crohn\u2019s\u2019", ("EQ", "Crohn\u2019s")),
        ("[ where (A='x'); ]", ("EQ", "x")),
    ],
)
def test_one_check(text, check):
    assert read(text) == [[("A", *check)]]


def test_and_binds_closer_than_or_and_brackets_are_multiplied_out():
    a, b, c, d = (("A", "EQ", "1"), ("B", "NE", "U"), ("DM.C", "EQ", ""), ("D", "EQ", "4"))
    assert read("A=1 and B NE U or dm.c= AND D=4") == [[a, b], [c, d]]
    assert read("(A=1|B^=U)&(DM.C='' or D=4)") == [[a, c], [a, d], [b, c], [b, d]]


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("A", "its end"),
        ("A ne", "its end"),
        ("A=1 and", "its end"),
        ("(A=1", "its end"),
        ("A in (1, 2", "its end"),
        ("A=1)", r"character 4, '\)'"),
        ("A=K or GLUC", "its end"),
        ("A=K and B like 'U%'", "character 11, 'like"),
        ("A between 1 and 2", "character 3"),
        ("A=K B=U", "character 6"),
        ("A=K B ne U", "character 3"),
        ("A=K B is blank", "character 3"),
        ("A=K B in (U)", "character 3"),
        ("A=K,GLUC", "character 4"),
        ("A=(K)", "character 3"),
        ("A=<65", "character 3"),
        ("A=:'K'", "character 3"),
        ("A='K", "character 3"),
        ("A='1JAN20'd", "character 11"),
        ("A in ()", "character 7"),
        ("A in (K GLUC)", "character 7"),
        ("A in (1:5)", "character 7"),
        ("A in ('K',)", "character 11"),
        ("A in ('K' GLUC)", "character 11"),
        ("not A=1", "character 5"),
        ("A=upcase(B)", "character 3"),
        ("A=K /* Potassium */", "character 3"),
        ("A<=", "its end"),
        ("upcase(A)=K", "character 7"),
        ("1<A", "character 1"),
    ],
)
def test_anything_else_is_refused_at_its_place(text, place):
    with pytest.raises(ValueError, match=f"is not a condition: at {place}"):
        read(text)


def test_a_condition_that_would_explode_is_refused():
    assert len(read(" and ".join(["(A=1 or A=2)"] * 6))) == 64
    with pytest.raises(ValueError, match="over 64 where clauses"):
        read(" and ".join(["(A=1 or A=2)"] * 7))
    with pytest.raises(ValueError, match="too many brackets"):
        read("(" * 2000 + "A=1" + ")" * 2000)


@pytest.mark.parametrize("value", ["NAUSEA AND VOMITING", "<65", "R&D", "Glucose, fasting", "OR"])
def test_a_value_that_the_file_has_needs_no_quotation_marks(value):
    text = f"A = {value} and B=1".replace("= <", "=<")
    assert read(text, "", value[:1], value) == [[("A", "EQ", value), ("B", "EQ", "1")]]
    with pytest.raises(ValueError, match="quotation marks"):
        read(text, value.lower() + "x")


def test_in_a_program_a_bare_word_is_a_variable_and_no_value():
    assert read("A=1.5 & B ne .", is_program=True) == [[("A", "EQ", "1.5"), ("B", "NE", "")]]
    for text in ("A=B", "A=", "A in (X, Y)"):
        with pytest.raises(ValueError, match="a number or a quoted value"):
            read(text, is_program=True)


PIECES = [*"A1 .,()'\"=<>&|;:*#[]-^“”", " and ", " or ", " in (", " is blank", " ne ", "年", "OR"]
VALUES = st.lists(st.sampled_from(PIECES), max_size=5).map("".join).map(str.strip)
NAMES = st.sampled_from(["A", "LBTESTCD", "DM.SEX", "ORDER", "INDEX"])
CHECKS = st.builds(RangeCheck, NAMES, st.sampled_from(list(SIGNS)), st.tuples(VALUES)) | st.builds(
    RangeCheck,
    NAMES,
    st.sampled_from(["IN", "NOTIN"]),
    st.lists(VALUES, min_size=1, max_size=3).map(tuple),
)
CONDITIONS = st.lists(st.lists(CHECKS, min_size=1, max_size=3).map(tuple), min_size=1, max_size=3)


@given(CONDITIONS.map(tuple))
def test_a_condition_survives_printing_and_parsing(condition):
    assert parse_condition(condition_in_words(condition)) == condition


MEMBERS = st.tuples(VALUES, st.sampled_from(["", "#2"])) | st.just((None, ""))
LOCATIONS = st.builds(
    lambda owner, member: Location(*owner, *member),
    st.tuples(st.just(""), st.sampled_from(["LB", "Q*#2"]), st.sampled_from([None, "A", "*"]))
    | st.tuples(
        st.sampled_from(["codelist", "method"]), st.sampled_from(["a.B c", "*"]), st.none()
    ),
    MEMBERS,
)


@given(LOCATIONS)
def test_a_location_survives_printing_and_parsing(location):
    assert parse_location(str(location)) == location


@pytest.mark.parametrize(
    ("text", "kind", "proper"),
    [
        (" Study ", Kind.STUDY, "study"),
        ("lb", Kind.DATASET, "LB"),
        ("lb . lborres", Kind.VARIABLE, "LB.LBORRES"),
        ("lb.lborres [a=b] #2", Kind.VALUE_LEVEL_ITEM, "LB.LBORRES[a=b]#2"),
        ("LB.LBORRES[A=G*", Kind.VALUE_LEVEL_ITEM, "LB.LBORRES[A=G*]"),
        ("Codelist: cl.x", Kind.CODELIST, "codelist:cl.x"),
        ("codelist:CL[a[1]]", Kind.TERM, "codelist:CL[a[1]]"),
        ("DM[item:IT.X]", Kind.BROKEN_REFERENCE, "DM[item:IT.X]"),
        ("colour:red", Kind.DATASET, "COLOUR:RED"),
    ],
)
def test_a_location_has_a_kind(text, kind, proper):
    assert (parse_location(text).kind, str(parse_location(text))) == (kind, proper)
