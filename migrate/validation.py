"""Validate one define: its schema, then every check that there is evidence for."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from migrate import options
from migrate.checks.base import Scope
from migrate.checks.runner import Finding, run_checks
from migrate.document.encoding import decode
from migrate.document.reader import read_define, reclaim, version_of
from migrate.document.schema import find_faults, locate
from migrate.english import listed
from migrate.errors import OptionError
from migrate.evidence.data_folder import DataFolder
from migrate.evidence.releases import sets_of
from migrate.evidence.terminology import load_releases
from migrate.files import read_file
from migrate.options import AnyPath, Dates
from migrate.result import FileInfo, describe_file
from migrate.standards.claims import cited_dates
from migrate.standards.dates import ANY_SET
from migrate.standards.profiles import load_profile


@dataclass(frozen=True)
class Validation:
    file: FileInfo
    findings: tuple[Finding, ...]
    """The most severe first."""
    notes: tuple[str, ...]

    @property
    def has_errors(self) -> bool:
        """Whether the file breaks its schema, or has any finding worse than a warning."""
        return bool(self.file.schema_errors) or any(f.severity != "Warning" for f in self.findings)


def validate(
    source: AnyPath,
    *,
    data: AnyPath | bool = True,
    ct: AnyPath | Iterable[AnyPath] = (),
    ct_version: Dates = (),
    profile: AnyPath | None = None,
    validator: str = "xmlschema",
    schema: AnyPath | None = None,
) -> Validation:
    """Check a define. The arguments are the command line's options.

    `data` is a folder, True for the datasets beside the source if there are any, or False.
    """
    options.check_validator(validator)
    path, dates = Path(source), options.dates(ct_version)
    content = read_file(path)
    xsd = None if schema is None else Path(schema)
    faults = find_faults(decode(content, path).text, version_of(content, path), validator, xsd)
    reclaim(content)
    define = read_define(content, path, only_first=True)
    scope = Scope(define, folder=path.parent, releases=load_releases(options.paths(ct)))
    notes = _choose_releases(path, scope, dates)
    if profile is not None:
        scope.profile = load_profile(str(profile))
        notes.append(scope.profile.notice)
    if data is not False:
        folder = DataFolder(path.parent if data is True else Path(data))
        if data is not True or any(map(folder.find, define.datasets)):
            scope.data = folder
    scope.schema_errors = locate(define, faults)
    evidence = {"the datasets (--data)": scope.data, "terminology (--ct)": scope.releases}
    if unchecked := [name for name, given in evidence.items() if not given]:
        notes.append(f"Not checked against {' or '.join(unchecked)}.")
    file = replace(describe_file(path, content, define), schema_errors=tuple(scope.schema_errors))
    return Validation(file, tuple(run_checks(scope)), tuple(notes))


def _choose_releases(path: Path, scope: Scope, dates: dict[str, str]) -> list[str]:
    """Judge by the release asked for, else the one that the file cites, else the newest given."""
    notes = []
    for its_set in sets_of(scope.claim.family or "ADaM") if scope.releases else ():
        given = {r.date: r for r in scope.releases if r.publishing_set == its_set}
        cited = cited_dates(scope.define, its_set)
        wanted = dates.get(its_set) or dates.get(ANY_SET)
        if not given:
            notes.append(f"--ct has no {its_set} release, so those codelists were not checked.")
            continue
        if wanted and wanted not in given:
            raise OptionError(
                f"{path}: --ct has no {its_set} release {wanted}. It has {listed(given)}."
            )
        date = wanted or next((date for date in cited if date in given), None)
        scope.chosen[its_set] = release = given[date or max(given)]
        note = f"Judged by {release}."
        if date and not wanted:
            scope.as_cited.add(its_set)
            if absent := [other for other in cited if other not in given]:
                note += f" Codelists of {listed(absent)} were not checked: --ct lacks it."
        elif not date and cited:
            note += f" The file cites {listed(cited)}, which --ct does not have."
        elif not date and len(given) > 1:
            note += " It is the newest given; choose another with --ct-version."
        notes.append(note)
    return notes
