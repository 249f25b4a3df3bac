"""Neither --fix nor the suggestions bring an error, on any public file or known fault.

The exception is a thing that a suggestion adds: what the evidence does not give of it is asked.
"""

from dataclasses import replace

import pytest
from build_define import SHARED, errors_in, needs_shared, with_suggestions
from corpus_files import ct, each, path_of

import migrate

pytestmark = needs_shared
RELEASES = {
    "cjug-send31-rat-resp": "SEND 2019-09-27",
    "ffu-send30": "SEND 2013-12-20",
    "msg2-sdtm33": "SDTM 2020-12-18",
    "tdf-sdtm32": "SDTM 2015-09-25",
    "vde-send31-cber1": "SEND 2019-09-27",
}
CASES = sorted((SHARED / "cases").glob("*/*/define.xml")) if SHARED else []


def assert_no_harm(path, **options):
    plain = migrate.convert(path, validator="lxml", **options)
    for more in ({"fix": True}, {"decisions": with_suggestions(plain)}):
        result = migrate.convert(path, validator="lxml", **options, **more)
        added = {c.location for c in result.changes if c.rule in ("added-items", "added-variables")}
        added -= {finding.location for finding in plain.findings}
        others = replace(result, findings=[f for f in result.findings if f.location not in added])
        assert (result.unexplained, errors_in(others) - errors_in(plain)) == ((), {})
        assert [q.message for q in result.questions if q.rule == "decisions"] == []


@each()
def test_the_corpus_with_its_data(name):
    path, options = path_of(name), {"ct_version": "2020-12-18"}
    if path.stem in RELEASES:
        options = {"data": SHARED / "data" / path.stem, "ct": ct(RELEASES[path.stem])}
    assert_no_harm(path, **options)


@pytest.mark.parametrize("path", CASES, ids=lambda path: "/".join(path.parts[-3:-1]))
def test_the_known_faults(path):
    assert_no_harm(path, ct_version="2020-12-18")
