"""Hold the code to release 0.3.0, from git history: to its outputs, and tables that it signs."""

import hashlib
import io
import json
import os
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing

import pytest
from build_define import ROOT, SHARED, needs_shared
from corpus_files import DATE, SPEC_EXAMPLE, ct, names, path_of
from signed_tables import assert_still_signed

import migrate

RELEASE = "3cd8c41"
pytestmark = needs_shared


@pytest.fixture(scope="session")
def release(tmp_path_factory):
    """The folder in which it is installed, once for all the workers of a run."""
    folder = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        folder = folder.parent
    installed = folder / "release"
    # An empty database serves as a lock that every system has.
    with closing(sqlite3.connect(folder / "release.lock", timeout=300)) as lock:
        lock.execute("BEGIN EXCLUSIVE")
        if not installed.exists():
            install(tmp_path_factory.mktemp("source"), installed)
    return installed


def install(source, target):
    """The release has the same dependencies as the present code."""
    command = ["git", "archive", "--format=zip", RELEASE]
    archive = subprocess.run(command, cwd=ROOT, capture_output=True)
    if archive.returncode and not os.environ.get("CI"):
        pytest.skip(f"This copy has no history with {RELEASE}.")
    assert archive.returncode == 0, archive.stderr
    with zipfile.ZipFile(io.BytesIO(archive.stdout)) as files:
        files.extractall(source)
    pip = ["-m", "pip", "install", "--quiet", "--no-deps", "--target", target, source]
    subprocess.run([sys.executable, *pip], check=True)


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
    command = "downgrade" if "profile" in options else "upgrade"
    study = tmp_path / "study.json"
    asked = {"command": command, "source": str(source), "options": options, "rows": []}
    study.write_text(json.dumps(asked))
    script = ROOT / "tests" / "released" / "sign_with_030.py"
    environment = {**os.environ, "PYTHONPATH": str(release)}
    subprocess.run([sys.executable, script, study], cwd=tmp_path, env=environment, check=True)
    assert json.loads(study.read_text())["receipts"]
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
