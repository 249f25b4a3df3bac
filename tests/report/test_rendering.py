"""The stylesheet's indexes change no word of the page."""

import pytest
from build_define import EXAMPLES, SHARED
from lxml import etree

from migrate.document.stylesheets import stylesheet_for
from migrate.report import rendering
from migrate.report.indexed_stylesheet import indexed_stylesheet

PUBLIC = (
    "2.1/cdisc01-spec-example-sdtm-2-1-0",
    "2.1/msg-adam11-arm",
    "2.0/cdisc01-spec-example-sdtm",
)
DEFINES = [EXAMPLES / name / "define.xml" for name in ("sdtm-2.0", "adam-2.1")]
DEFINES += [SHARED / "corpus" / f"{name}.xml" for name in PUBLIC] if SHARED else []


@pytest.mark.parametrize("path", DEFINES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_the_page_is_that_of_cdiscs_own_stylesheet(path, monkeypatch):
    page = rendering.render(path)
    monkeypatch.setattr(
        rendering, "indexed_stylesheet", lambda v: etree.fromstring(stylesheet_for(v))
    )
    assert page == rendering.render(path)


def test_no_lookup_by_oid_goes_through_all_variables():
    expressions = indexed_stylesheet("2.1").xpath("//@select | //@test")
    assert [text for text in expressions if "ItemDefs[@" in text or "ItemDef[@OID" in text] == []
