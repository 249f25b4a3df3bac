"""The manual is true."""

import re
import shlex

import pytest
from build_define import ROOT

from migrate.checks.table import checks
from migrate.decisions.fields import VALUES
from migrate.rules import plan
from migrate.rules.plan import RULES, WHEN
from migrate.standards.profiles import load_profile

PAGES = sorted([*ROOT.glob("docs/*.md"), *ROOT.glob("*/README.md"), ROOT / "README.md"])
PAGES = [page for page in PAGES if not page.parent.name.startswith(".")]


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def test_the_docs_list_exactly_the_rules():
    rows = re.findall(r"^\| `(.+?)` \| (.+?) \| (.+) \|$", page("rules.md"), re.MULTILINE)
    assert rows == [(name, WHEN[name], rule.summary) for name, rule in RULES.items()]


def test_the_docs_list_exactly_the_checks():
    rows = re.findall(
        r"^\| ([A-Z]{2}\d\w+) \| (\w+) \| .+? \| (.+?) \|.*\|$", page("checks.md"), re.MULTILINE
    )
    assert rows == [(name, check.severity, check.finds) for name, check in checks().items()]


def test_the_docs_list_every_decision_field():
    assert [name for name in VALUES if f"`{name}`" not in page("decisions.md")] == []


@pytest.mark.parametrize(
    "name", ["tutorial.md", "upgrading.md", "pmda.md", "decisions.md", "reviewing.md", "checks.md"]
)
def test_each_walk_through_runs_as_written(cli, examples, name):
    commands = re.findall(r"^\$ define-migrate (.+?)(?:  # exits (\d))?$", page(name), re.MULTILINE)
    assert commands
    for command, status in commands:
        assert cli(*shlex.split(command)).exit_code == int(status or 0), command


def test_the_python_and_profile_samples_work(examples, saved, capsys):
    exec(re.search(r"```python\n(.*?)```", page("reference.md"), re.DOTALL)[1], {})
    assert "AE.AESDTH" in capsys.readouterr().out
    sample = re.search(r"```toml\n(.*?)```", page("pmda.md"), re.DOTALL)[1]
    assert load_profile(saved(sample, "own.toml")).guides == {"SDTMIG": "3.3", "ADaMIG": "1.1"}


@pytest.mark.parametrize("path", PAGES, ids=lambda path: str(path.relative_to(ROOT)))
def test_links_lead_somewhere(path):
    links = re.findall(r"]\(([^)#]+)", path.read_text(encoding="utf-8"))
    assert [link for link in links if not (path.parent / link).exists()] == []


def test_the_sample_rule_runs_as_printed(convert, monkeypatch):
    rule, its_test = re.findall(r"```python\n(.*?)```", page("architecture.md"), re.DOTALL)[:2]
    names = {"__name__": __name__}
    exec(rule, names)
    exec(its_test, names)
    monkeypatch.setattr(plan, "CONTENT", (*plan.CONTENT, (names["role_in_adam"], plan.FIX)))
    names["test_an_analysis_variable_loses_its_role"](convert)
