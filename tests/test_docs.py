"""The manual is true."""

import contextlib
import json
import re
import shlex
import shutil
import subprocess
import sys

import pytest
from build_define import ROOT, edited, example
from manual import page, recipe

from migrate.checks.table import checks
from migrate.decisions.fields import VALUES
from migrate.rules import plan
from migrate.rules.plan import RULES, WHEN
from migrate.standards.profiles import load_profile

PAGES = sorted([*ROOT.glob("docs/*.md"), *ROOT.glob("*/README.md"), ROOT / "README.md"])
PAGES = [page for page in PAGES if not page.parent.name.startswith(".")]


def test_the_docs_list_exactly_the_rules():
    rows = re.findall(r"^\| `(.+?)` \| (.+?) \| (.+) \|$", page("rules.md"), re.MULTILINE)
    assert rows == [(name, WHEN[name], rule.summary) for name, rule in RULES.items()]


def test_the_docs_list_exactly_the_checks():
    def row(check):
        versions = [version for version in ("1.0", "2.0", "2.1") if check.is_for(version)]
        applies_to = "all" if len(versions) == 3 else ", ".join(versions)
        return check.id, check.severity, applies_to, check.title, check.field

    pattern = r"^\| ([A-Z]{2}\d\w+) \| (\w+) \| (.+?) \| (.+?) \| (?:`(\w+)` )?\|$"
    rows = re.findall(pattern, page("checks.md"), re.MULTILINE)
    assert sorted(rows) == sorted(map(row, checks().values()))


def test_the_docs_list_every_decision_field():
    assert [name for name in VALUES if f"`{name}`" not in page("decisions.md")] == []


@pytest.mark.parametrize(
    "name", ["tutorial", "upgrading", "pmda", "decisions", "reviewing", "checks", "workbooks"]
)
def test_each_walk_through_runs_as_written(cli, examples, name):
    text = page(f"{name}.md")
    commands = re.findall(r"^\$ define-migrate (.+?)(?:  # exits (\d))?$", text, re.MULTILINE)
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
    rule, its_test = recipe("Add a rule")[:2]
    names = {"__name__": __name__}
    exec(rule, names)
    exec(its_test, names)
    monkeypatch.setattr(plan, "CONTENT", (*plan.CONTENT, (names["role_in_adam"], plan.FIX)))
    names["test_an_analysis_variable_loses_its_role"](convert)


def test_the_sample_watch_runs_as_printed(convert, monkeypatch):
    rule, _, watching = recipe("Add a rule")
    names = {"__name__": __name__}
    exec(rule + watching, names)
    monkeypatch.setattr(plan, "CONTENT", (*plan.CONTENT, (names["dictionary_name"], plan.ALWAYS)))
    done = convert(example("sdtm-2.0").replace('Dictionary="MedDRA"', 'Dictionary="MEDDRA"'))
    ((_, location, before, after),) = done.changes("dictionary-name")
    assert (location, "MEDDRA" in before, "MedDRA" in after) == ("codelist:CL.MEDDRA", True, True)


def test_the_recipe_for_a_field_takes_one_line_in_one_file(examples, saved, tmp_path):
    package = shutil.copytree(ROOT / "migrate", tmp_path / "migrate")
    for folder in ("mappings", "xsd"):
        shutil.copytree(ROOT / folder, package / folder)
    fields, start = package / "decisions" / "fields.py", "_OF_A_CODELIST: list[Field[Codelist]] = ["
    (line,) = recipe("Add a decision field")
    fields.write_text(edited(fields.read_text(encoding="utf-8"), start, f"{start}{line},"))
    table = saved("location,field,value\ncodelist:CL.SEX,sas_format,$SEX\n", "d.csv")
    words = (
        "upgrade",
        examples / "sdtm-2.0" / "define.xml",
        "--decisions",
        table,
        "--report",
        "r.json",
    )
    subprocess.run([sys.executable, "-m", "migrate", *words], cwd=tmp_path, check=True)
    report = json.loads((tmp_path / "r.json").read_text(encoding="utf-8"))
    assert ([r["status"] for r in report["receipts"]], report["unexplained"]) == (["applied"], [])
    assert 'SASFormatName="$SEX"' in (examples / "sdtm-2.0" / "define-2.1.xml").read_text("utf-8")


def test_the_recipe_for_a_field_fails_in_mypy_for_a_property_that_it_does_not_fit():
    api = pytest.importorskip("mypy.api")
    field = re.sub(
        r"p\.attribute\(.*?\)", "p.DISPLAY_FORMAT", recipe("Add a decision field")[0].strip()
    )
    entries = ("DISPLAY_FORMAT", "KEYS", "FILE", "VALUE_LIST")  # Each but the first is a misfit.
    lines = [
        "from migrate.catalogue import properties as p",
        "from migrate.decisions import values as v",
        "from migrate.decisions.field import Field, sets",
        "from migrate.document.views import Variable",
        *(f"_{e}: Field[Variable] = {field.replace('DISPLAY_FORMAT', e)}" for e in entries),
    ]
    program = "\n".join(lines)
    with contextlib.chdir(ROOT):
        report, _, _ = api.run(["--config-file=", "--follow-imports=silent", "-c", program])
    assert re.findall(r"^<string>:(\d+): error", report, re.MULTILINE) == ["6", "7", "8"]
