"""The manual's recipe for a check works as it is printed."""

from types import ModuleType

import pytest
from build_define import edited, example
from manual import recipe

import migrate
from migrate.checks import table


@pytest.fixture
def with_the_sample(monkeypatch):
    (code,) = recipe("Add a check")
    module = ModuleType("sample")
    exec(code, vars(module))
    monkeypatch.setattr(table, "MODULES", (*table.MODULES, module))
    table.checks.cache_clear()
    yield
    table.checks.cache_clear()


def found(saved, name, old, new):
    path = saved(edited(example(name), old, new))
    return [f for f in migrate.validate(path, validator="lxml").findings if f.rule == "DM0099"]


def test_the_sample_check_finds_its_fault(with_the_sample, saved):
    (finding,) = found(saved, "sdtm-2.0", ">Demographics<", ">Demographics.<")
    assert (finding.location, finding.answer, finding.suggestion) == ("DM", "label", "Demographics")
    assert finding.cause.startswith("Dataset DM has the label 'Demographics.'")
    assert found(saved, "sdtm-2.0", ">Demographics<", ">Demo. Data<") == []


def test_the_sample_check_passes_over_a_version_that_it_is_not_for(with_the_sample, saved):
    assert found(saved, "sdtm-1.0", '"Demographics"', '"Demographics."') == []


def test_the_sample_check_is_explained(with_the_sample, cli):
    assert "Remove the full stop" in " ".join(cli("rules", "DM0099").stdout.split())
