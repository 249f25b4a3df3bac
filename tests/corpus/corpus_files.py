"""The public files in DEFINE_TEST_DATA, and the independent audit of a migration."""

import importlib.util
from functools import cache

import pytest
from build_define import SHARED, Migrated

import migrate
from migrate.report.records import as_json

DATE = "2015-12-18"
SPEC_EXAMPLE = "2.0/cdisc01-spec-example-sdtm"


def path_of(name):
    return SHARED / "corpus" / f"{name}.xml"


def names(pattern="*"):
    found = sorted((SHARED / "corpus").glob(f"{pattern}/*.xml")) if SHARED else []
    return [f"{path.parent.name}/{path.stem}" for path in found]


def each(pattern="*"):
    return pytest.mark.parametrize("name", names(pattern))


def ct(name):
    return next((SHARED / "ct").glob(f"{name.replace(' ', ' Terminology ')}.*"))


def converted(name, **options):
    result = migrate.convert(path_of(name), validator="lxml", **options)
    assert result.unexplained == ()
    return Migrated(result)


def case(name, **options):
    """Migrate one of the known faults, with its decisions if it has any."""
    path = SHARED / "cases" / f"{name}.xml"
    if path.with_suffix(".csv").exists():
        options.setdefault("decisions", path.with_suffix(".csv"))
    result = migrate.convert(path, validator="lxml", **{"ct_version": "2020-12-18", **options})
    assert result.unexplained == ()
    return Migrated(result)


@cache
def _audit():
    spec = importlib.util.spec_from_file_location("audit", SHARED / "tools" / "audit.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def faults(result, folder):
    output, report = result.write(folder / "out.xml", force=True), folder / "report.json"
    report.write_text(as_json(result, {}), encoding="utf-8")
    return _audit().audit(result.input.path, output, report)
