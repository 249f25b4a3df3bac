"""What the options mean for a given file."""

import os
from collections.abc import Container, Mapping
from dataclasses import fields, replace
from functools import partial
from pathlib import Path

from migrate.decisions.bind import bind_early
from migrate.decisions.files import read_decision_file
from migrate.decisions.table import Table, parse_table
from migrate.document.define import Define
from migrate.document.schema import VALIDATORS
from migrate.errors import OptionError
from migrate.evidence.annotations import AnnotatedCrf, read_annotated_crf
from migrate.evidence.data_folder import DataFolder
from migrate.evidence.library import Library, load_library
from migrate.review.acceptance import check_rule_name
from migrate.rules.plan import RULES
from migrate.rules.study.guide import plan_guide
from migrate.rules.study.releases import plan_releases
from migrate.rules.study.study import Source, Study
from migrate.run.options import CheckOptions, Options
from migrate.standards.claims import Claim, highest_claim
from migrate.standards.dates import read_set_and_date
from migrate.standards.profiles import Profile, load_profile

TARGETS = ("2.0", "2.1")


def check_validator(options: CheckOptions) -> None:
    if options.validator not in VALIDATORS:
        choices = " or ".join(VALIDATORS)
        raise OptionError(f"There is no validator '{options.validator}'. Choose {choices}.")


def check_options(options: Options) -> None:
    """Refuse what would be wrong for any file."""
    if options.to not in (None, *TARGETS):
        choices = " or ".join(TARGETS)
        raise OptionError(f"Define-XML {options.to} cannot be written. Choose {choices}.")
    check_validator(options)
    release_dates(options)
    if unknown := sorted(skipped_rules(options) - RULES.keys()):
        raise OptionError(
            f"There is no rule '{unknown[0]}' to skip. `define-migrate rules` lists them."
        )


def flags_given(options: CheckOptions) -> frozenset[str]:
    """The options that were given, as the command line spells them."""
    given = (
        own.name for own in fields(options) if getattr(options, own.name) not in (own.default, [])
    )
    return frozenset(f"--{name.replace('_', '-')}" for name in given)


def skipped_rules(options: Options) -> set[str]:
    return {options.skip} if isinstance(options.skip, str) else set(options.skip)


def release_dates(options: CheckOptions) -> dict[str, str]:
    """Each publishing set's date. The key "" holds the date for any other set."""
    given = options.ct_version
    if isinstance(given, str):
        given = [given]
    elif isinstance(given, Mapping):
        given = [f"{name}={date}" for name, date in given.items()]
    found: dict[str, str] = {}
    for text in given:
        try:
            its_set, date = read_set_and_date(text)
        except ValueError as error:
            raise OptionError(f"--ct-version: {error}.") from None
        if found.setdefault(its_set, date) != date:
            raise OptionError(
                f"--ct-version gives both {found[its_set]} and {date}. Name the set of each, as in "
                f"SDTM={date}."
            )
    return found


def decision_table(options: CheckOptions, define: Define, refused: Container[int] = ()) -> Table:
    parse = partial(parse_table, without=refused, check=check_rule_name)
    if not isinstance(options.decisions, str | os.PathLike):
        return parse(options.decisions or (), define)
    file = read_decision_file(Path(options.decisions))
    return replace(parse(file.rows, define, str(options.decisions)), doubt=file.doubt)


def releases(options: CheckOptions) -> Library:
    given = [options.ct] if isinstance(options.ct, str | os.PathLike) else options.ct
    return load_library([Path(path) for path in given])


def annotated_crf(options: CheckOptions) -> AnnotatedCrf | None:
    return None if options.acrf is None else read_annotated_crf(Path(options.acrf))


def data_folder(options: CheckOptions, source: Path) -> DataFolder | None:
    if options.data is False:
        return None
    return DataFolder(source.parent if options.data is True else Path(options.data))


def data_to_check(
    options: CheckOptions, folder: DataFolder | None, define: Define
) -> DataFolder | None:
    """The source's own folder counts only if some dataset is in it."""
    return (
        folder
        if folder and (options.data is not True or folder.holds_any(define.datasets))
        else None
    )


def plan_study(
    options: Options,
    path: Path,
    define: Define,
    lowers: bool | None = None,
    fields_set_aside: Container[str] = (),
    refused: Container[int] = (),
) -> Study:
    """Work out all that the rules may know. `lowers` is the direction that a command implies."""
    profile = None if options.profile is None else load_profile(str(options.profile))
    target = _target(options, define, profile, lowers)
    table, data = decision_table(options, define, refused), data_folder(options, path)
    decisions = bind_early(table.setting_aside(fields_set_aside), define)
    lowers = True if profile else lowers
    guide = plan_guide(define, decisions, options.ig, profile, lowers, skipped_rules(options))
    dates, library = release_dates(options), releases(options)
    terminology = plan_releases(define, guide.final.family, dates, library, decisions.table, data)
    crf = annotated_crf(options)
    return Study(Source.of(define), target, guide, decisions, terminology, data, options.fix, crf)


def _target(options: Options, define: Define, profile: Profile | None, lowers: bool | None) -> str:
    if lowers is False and options.to and options.to < define.version:
        raise OptionError(
            f"it is Define-XML {define.version} already. Use `downgrade --to {options.to}`."
        )
    if lowers is None:
        ig_is_lower = Claim(version=options.ig or "").is_before(highest_claim(define).version)
        lowers = profile is not None or ig_is_lower
    keeps_version = max(define.version, "2.0")
    target = options.to or (keeps_version if lowers else "2.1")
    return min(target, profile.define) if profile else target
