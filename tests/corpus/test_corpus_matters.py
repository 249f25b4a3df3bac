"""What holds of the matters of every public file."""

import re

import pytest
from build_define import SHARED, with_suggestions
from corpus_files import DATE, converted, each

import migrate

pytestmark = pytest.mark.skipif(SHARED is None, reason="DEFINE_TEST_DATA is not set")
ADAM = "2.1/msg-adam11-arm"


def losses(result):
    return {(change.location, change.field) for change in result.changes if change.kind == "lost"}


@each("2.1")
@pytest.mark.parametrize("options", [{"to": "2.0"}, {"profile": "pmda-2021"}], ids=str)
def test_a_downgrade_has_the_same_losses_with_its_saved_table(name, options):
    first = converted(name, **options).result
    second = converted(name, decisions=first.decisions, **options).result
    assert (second.xml, losses(second)) == (first.xml, losses(first))


@each("1.0")
def test_an_upgrade_has_the_same_losses_with_its_saved_table(name):
    first = converted(name, ct_version=DATE, fix=True).result
    second = converted(name, ct_version=DATE, fix=True, decisions=first.decisions).result
    assert losses(second) == losses(first)
    texts = [matter.text for matter in first.matters]
    assert [text for text in texts if re.search(r"--(fix|ct-version)", text)] == []


def test_a_label_that_was_accepted_stays_when_every_suggestion_is_taken():
    accepting = [migrate.Decision("*", "accept:guide-impact", "The locked data has this.")]
    first = converted(ADAM, profile="pmda-2021", decisions=accepting).result
    taken = converted(ADAM, profile="pmda-2021", decisions=with_suggestions(first))
    assert taken.text.count(">Analysis Flag 01<") == 7
