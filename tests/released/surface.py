"""List everything that a program may rely on: flags, rule names, fields, the API and JSON keys.

At a release, run this in the project's folder and keep its output beside the older ones:

    python tests/released/surface.py > tests/released/VERSION/surface.txt
"""

import dataclasses
import inspect
import json
import re
import shutil
import tempfile
from pathlib import Path

import typer
from typer.testing import CliRunner

import migrate
from migrate.cli.app import app

EXAMPLES = Path(__file__).parents[2] / "examples"
UNKNOWN_FIELD = migrate.Decision("study", "colour", "red")


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).stdout


def flags():
    for name, command in typer.main.get_command(app).commands.items():
        for parameter in command.params:
            for flag in parameter.opts:
                yield f"flag {name} {flag}"


def rule_names():
    for line in run("rules").splitlines():
        if line[:1].isalpha():
            yield f"rule {line.split()[0]}"


def decision_fields():
    """The refusal of an unknown field lists them all."""
    try:
        migrate.validate(EXAMPLES / "sdtm-2.0" / "define.xml", decisions=[UNKNOWN_FIELD])
    except migrate.InputError as error:
        listing = str(error).partition("The fields are ")[2]
        yield from (f"field {name}" for name in re.findall(r"(\w+)(?:,| and)", listing))


def api():
    for name in migrate.__all__:
        value = getattr(migrate, name)
        yield f"api {name}"
        if inspect.isfunction(value):
            yield from parameters(name, value)
        elif dataclasses.is_dataclass(value):
            yield from parameters(name, value)
            yield from members(name, value)
        elif inspect.isclass(value):
            yield f"api {name} is {value.__base__.__name__}"


def parameters(name, function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        is_keyword = parameter.kind is parameter.KEYWORD_ONLY
        default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
        yield f"api {name}({'*' if is_keyword else place}: {parameter.name}{default})"


def members(name, record):
    for member, value in vars(record).items():
        if not member.startswith("_") and (inspect.isfunction(value) or type(value) is property):
            yield f"api {name}.{member}"
            if inspect.isfunction(value):
                yield from parameters(f"{name}.{member}", value)


def json_keys(folder):
    """The examples are spoiled a little, so that every list has a record in it."""
    shutil.copytree(EXAMPLES / "sdtm-1.0", folder / "old")
    source, report = folder / "old" / "define.xml", folder / "report.json"
    text = source.read_text(encoding="utf-8")
    text = text.replace('Mandatory="Yes"', 'Mandatory="Y"', 1).replace('Purpose="Tabulation"', "")
    source.write_text(text, encoding="utf-8")
    table = folder / "decisions.csv"
    rows = "location,field,value\nDM,accept:DD0053,Ours.\n*,accept:term-order,Checked.\n"
    table.write_text(rows + "TS,accept:DD0084,Later.\n", encoding="utf-8")
    source.with_name("ts.xpt").unlink()
    quick = ("--validator", "lxml", "--decisions", table)
    for name, arguments in {
        "migration": ("upgrade", source, "--dry-run", *quick),
        "migrations": ("upgrade", source.parent, "--dry-run", *quick),
        "workbook": ("upgrade", EXAMPLES / "sdtm-2.0" / "spec.xlsx", "--dry-run", *quick[:2]),
        "validation": ("validate", source, *quick),
        "diff": ("diff", source, EXAMPLES / "sdtm-1.0" / "define.xml"),
    }.items():
        run(*arguments, "--report", report)
        yield from keys(f"json {name}", json.loads(report.read_text(encoding="utf-8")))


def keys(path, value):
    yield path
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from keys(f"{path}.{key}", inner)
    elif isinstance(value, list):
        for inner in value:
            yield from keys(path, inner)


def surface(folder):
    return {*flags(), *rule_names(), *decision_fields(), *api(), *json_keys(folder)}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print(*sorted(surface(Path(scratch))), sep="\n")
