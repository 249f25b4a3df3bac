"""Hold the code to release 0.3.0, from git history: to its outputs, and tables that it signs."""

import hashlib
import io
import json
import os
import subprocess
import sys
import tarfile

import pytest
from build_define import ROOT, SHARED
from corpus_files import DATE, SPEC_EXAMPLE, ct, names, path_of
from signed_tables import assert_still_signed

import migrate

RELEASE = "3cd8c41"
pytestmark = pytest.mark.skipif(SHARED is None, reason="DEFINE_TEST_DATA is not set")


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    """The folder in which it is installed. It has the same dependencies as the present code."""
    source, target = tmp_path_factory.mktemp("source"), tmp_path_factory.mktemp("release")
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True)
    if archive.returncode and not os.environ.get("CI"):
        pytest.skip(f"This copy has no history with {RELEASE}.")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(source, filter="data")
    install = ["-m", "pip", "install", "--quiet", "--no-deps", "--target", target, source]
    subprocess.run([sys.executable, *install], check=True)
    return target


def studies():
    def shared(name):
        return str(SHARED / name)

    return {
        "from 1.0": (
            path_of("1.0/cdiscpilot01-sdtm"),
            {
                "ct": str(ct("SDTM 2011-12-09")),
                "acrf": shared("acrf/cdiscpilot01.pdf"),
                "fix": True,
            },
        ),
        "with a CRF": (
            path_of(SPEC_EXAMPLE),
            {"ct": str(ct("SDTM 2015-09-25")), "acrf": shared("acrf/cdisc01.pdf"), "ig": "3.4"},
        ),
        "with data": (
            path_of("1.0/ffu-send30"),
            {
                "ct": str(ct("SEND 2013-12-20")),
                "ct_version": "2013-12-20",
                "data": shared("data/ffu-send30"),
            },
        ),
        "ADaM for PMDA": (path_of("2.1/msg-adam11-arm"), {"profile": "pmda-2021"}),
        "SDTM for PMDA": (
            path_of("2.1/msg2-sdtm33-full-example"),
            {"profile": "pmda-2021", "data": shared("data/msg2-sdtm33")},
        ),
        "a workbook": (shared("specs/tdf-adam.xlsx"), {"ct_version": DATE}),
    }


@pytest.mark.parametrize("name", studies() if SHARED else [])
def test_a_table_that_030_signed_closes_what_it_closed(release, name, tmp_path):
    source, options = studies()[name]
    study = tmp_path / "study.json"
    study.write_text(json.dumps({"source": str(source), "options": options, "rows": []}))
    script = ROOT / "tests" / "released" / "sign_with_030.py"
    environment = {**os.environ, "PYTHONPATH": str(release)}
    subprocess.run([sys.executable, script, study], cwd=tmp_path, env=environment, check=True)
    assert json.loads(study.read_text())["closed"]
    assert_still_signed(study, ".csv", tmp_path)


HASHES = """
import hashlib, sys, migrate
for source in sys.argv[1:]:
    print(hashlib.sha256(migrate.convert(source, validator="lxml", **{options}).xml).hexdigest())
"""


@pytest.mark.parametrize(
    ("version", "options"),
    [("1.0", {}), ("2.0", {"ct_version": DATE}), ("2.1", {"profile": "pmda-2021"})],
)
def test_without_decisions_each_output_is_that_of_030(release, version, options, tmp_path):
    sources = list(map(path_of, names(version)))
    command = [sys.executable, "-c", HASHES.format(options=options), *sources]
    environment = {**os.environ, "PYTHONPATH": str(release)}
    theirs = subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).split()
    outputs = (migrate.convert(source, validator="lxml", **options).xml for source in sources)
    ours = [hashlib.sha256(output).hexdigest() for output in outputs]
    assert dict(zip(sources, ours, strict=True)) == dict(zip(sources, theirs, strict=True))
