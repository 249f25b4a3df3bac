"""The commands that change no define: diff, validate and rules."""

import inspect
import re
from functools import partial
from pathlib import Path

from migrate.checks.finding import cite
from migrate.checks.table import cdisc_rules, checks
from migrate.cli import portfolio
from migrate.cli.arguments import Arguments
from migrate.cli.console import say, show, showing_progress
from migrate.cli.streams import write_out
from migrate.compare.diff import diff
from migrate.errors import OptionError
from migrate.files import write_files
from migrate.report import diff_text, portfolio_text, validation_text
from migrate.report.outcome import Outcome
from migrate.report.records import as_json
from migrate.report.terminal import labelled, plain
from migrate.rules.plan import RULES, WHEN
from migrate.run.operations import check_file
from migrate.run.validation import Validation


def compare(arguments: Arguments) -> int:
    old, new = arguments.inputs
    with showing_progress():
        comparison = diff(old, new, content_only=arguments.content_only)
    write_files(arguments.report_files(comparison))
    if arguments.format == "json":
        write_out(as_json(comparison, arguments.for_report(), ascii_only=True))
    else:
        show(diff_text.comparison(comparison, verbose=arguments.verbose))
    return int(bool(comparison.differences))


def check(arguments: Arguments) -> int:
    job = partial(_validated, arguments)
    if arguments.is_portfolio:
        sources = portfolio.find_defines(arguments.inputs)
        outcomes = portfolio.run_all(job, sources, arguments.jobs)
    else:
        with showing_progress():
            outcomes = [job(arguments.inputs[0])]
    write_files(arguments.report_files(outcomes))
    if arguments.format == "json":
        write_out(as_json(outcomes, arguments.for_report(), ascii_only=True))
    else:
        shows_each = arguments.verbose or not arguments.is_portfolio
        for outcome in outcomes:
            if shows_each and isinstance(outcome.result, Validation):
                show(validation_text.validation(outcome.result, verbose=arguments.verbose))
        if arguments.is_portfolio:
            show(portfolio_text.portfolio(outcomes))
    return max(outcome.status for outcome in outcomes)


def _validated(arguments: Arguments, source: Path) -> Outcome:
    validation = check_file(source, arguments.options)
    return Outcome(source, int(validation.has_errors), validation)


def explain(name: str | None) -> int:
    number = re.fullmatch(r"(?i)(?:CDISC)?[ -]*(\d{1,4})", name or "")
    if name is None:
        show([labelled((rule.name, plain(rule.summary)) for rule in RULES.values())])
    elif name in RULES:
        say(f"{name} (runs: {WHEN[name]})", "bold")
        paragraphs = inspect.cleandoc(RULES[name].documentation).split("\n\n")
        show(plain("\n" + " ".join(paragraph.split())) for paragraph in paragraphs)
    elif name.upper() in checks():
        _explain_check(name.upper())
    elif ours := [own for own in checks() if name.upper() in checks()[own].pinnacle21.values()]:
        _explain_check(ours[0])
    elif number and int(number[1]) in cdisc_rules():
        say(f"CDISC rule {int(number[1])}", "bold")
        for rule, words in cdisc_rules()[int(number[1])].items():
            show([plain(f"\n{words}. It is reported as:\n")])
            _explain_check(rule)
    else:
        raise OptionError(
            f"There is no rule or check '{name}'. `define-migrate rules` lists the rules."
        )
    return 0


def _explain_check(name: str) -> None:
    check = checks()[name]
    say(f"{name} ({check.severity})", "bold")
    show([plain("\n" + " ".join([f"{check.title}.", *check.remedies]))])
    if check.field:
        show([plain(f"The decision field {check.field} settles it.")])
    numbers = [number for number, rules in cdisc_rules().items() if name in rules]
    if cited := cite(numbers, check.pinnacle21.values()):
        show([plain(f"It covers {cited}.")])
