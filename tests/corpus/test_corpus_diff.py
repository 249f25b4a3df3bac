import pytest
from build_define import edited, needs_shared
from corpus_files import DATE, SPEC_EXAMPLE, converted, ct, each, path_of

import migrate

pytestmark = needs_shared


@pytest.mark.parametrize("everything", [False, True])
@each()
def test_every_difference_is_explained_by_a_recorded_change(name, everything, tmp_path):
    options = {"to": "2.0"} if name.startswith("2.1") else {"ct_version": DATE}
    if everything:
        releases = map(ct, ("SDTM 2015-09-25", "SEND 2019-09-27", "ADaM 2020-11-06"))
        options = {"to": "2.1", "fix": True, "ct": list(releases)}
    result = converted(name, **options).result
    differences = migrate.diff(path_of(name), result.write(tmp_path / "out.xml")).differences
    recorded = {change.location for change in result.changes}
    assert bool(differences) == bool(result.changes)
    assert [d for d in differences if d.location not in recorded] == []


@pytest.fixture(scope="module")
def upgraded():
    return converted(SPEC_EXAMPLE, ct_version=DATE).text


def test_an_upgrade_changes_no_content(upgraded, saved):
    assert migrate.diff(path_of(SPEC_EXAMPLE), saved(upgraded), content_only=True).differences == ()


@pytest.mark.parametrize(
    ("old", "new", "field"),
    [
        (">Demographics<", ">Demography<", "label"),
        ('CodedValue="MILD"', 'CodedValue="SLIGHT"', "term MILD"),
        ('KeySequence="2"', 'KeySequence="9"', "key"),
        ('PageRefs="6"', 'PageRefs="7"', "origin document pages"),
        ("Concatenation of", "Merging of", "method description"),
        ("<CheckValue>GLUC<", "<CheckValue>GLU<", "where"),
    ],
)
def test_one_edit_to_the_upgrade_is_content(old, new, field, upgraded, saved):
    changed = saved(edited(upgraded, old, new))
    found = migrate.diff(path_of(SPEC_EXAMPLE), changed, content_only=True).differences
    assert field in {difference.field for difference in found}
