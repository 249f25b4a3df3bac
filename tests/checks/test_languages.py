"""Japanese and Chinese defines."""

import pytest
from build_define import Var, dataset, define

import migrate
from migrate.report.rendering import render


def labelled(**texts):
    tagged = (
        f'<TranslatedText xml:lang="{tag}">{words}</TranslatedText>' for tag, words in texts.items()
    )
    label = f"<Description>{''.join(tagged)}</Description>"
    return define(dataset("DM", Var("SEX", label), Var("AGE", label)), version="2.1")


@pytest.mark.parametrize(
    ("texts", "errors", "notes"),
    [
        ({"ja": "性別", "en": "Sex"}, ["DM.AGE"], 0),
        ({"zh": "性别"}, [], 1),
        ({"en": "性别"}, [], 1),
        ({"fr": "Sexe"}, [], 1),
        ({"zh-CN": "ID"}, [], 1),
        ({"en-GB": "Sex"}, ["DM.AGE"], 0),
    ],
)
def test_only_english_is_judged_and_the_rest_get_one_note(saved, convert, texts, errors, notes):
    source = labelled(**texts)
    for result in (migrate.validate(saved(source), validator="lxml"), convert(source).result):
        assert [f.location for f in result.findings if f.rule == "DD0137"] == errors
        assert sum("no English for 2 labels" in note for note in result.notes) == notes


def test_a_rendered_page_declares_its_charset_early(saved):
    assert b'<meta charset="utf-8">' in render(saved(labelled(ja="性別")))[:1024]
