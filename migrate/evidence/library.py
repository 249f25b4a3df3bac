"""The terminology releases in the files and folders that the user has given.

A folder such as Pinnacle 21's may hold eighty of them, so they are found by their names alone.
"""

import datetime
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from migrate.english import counted, listed
from migrate.errors import InputError
from migrate.evidence.terminology import NotTerminologyError, Release, identify, read_contents
from migrate.files import is_folder

# In the order in which they are preferred, where a release is there in several.
_SUFFIXES = (".txt", ".tsv", ".csv", ".xml", ".xlsx", ".xls")
_WORKBOOKS = (".xlsx", ".xls")
_SIGNS = re.compile(rb"(?i)submission.value|EVS/CDISC")
_NAMED_AS_RELEASE = re.compile(r"(?i)terminolog|(?<![a-z])ct(?![a-z])")
# A folder that is named for a release has nothing else in its name, unlike a study's delivery.
_FOLDER_WORDS = re.compile(r"(?i)cdisc|nci|sdtm|adam|send|cdash|define.?xml|terminology|ct|[\W\d_]")
_NEAR = datetime.timedelta(days=45)
UNDATED = ""


@dataclass
class Library:
    releases: list[Release] = field(default_factory=list)
    """The oldest first."""
    skipped: list[Path] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.releases)

    def of_set(self, its_set: str) -> list[Release]:
        return [r for r in self.releases if r.publishing_set == its_set and r.date != UNDATED]

    def find(self, its_set: str | None, date: str | None) -> Release | None:
        """A release by the date in its name, or failing that, by the date inside it."""
        dated = self.of_set(its_set or "")
        for release in dated:
            if date in (release.date, release.named[1]):
                return release
        near = (release for release in dated if date and _are_near(release.date, date))
        return next((release for release in near if release.contents.date == date), None)

    def with_dates(self, stated: dict[str, str]) -> "Library":
        """NCI's current release has no date. It takes the one that the user states for its set."""
        releases, skipped = [], list(self.skipped)
        for release in self.releases:
            date = stated.get(release.publishing_set) or stated.get("")
            if release.date != UNDATED:
                releases.append(release)
            elif date and not self.find(release.publishing_set, date):
                releases.append(replace(release, date=date))
            else:
                skipped.append(release.path)
        if self.releases and not releases:
            raise InputError(
                f"{skipped[-1]}: neither the file nor its name says which release it is. Give its "
                "date with --ct-version."
            )
        return Library(sorted(releases, key=lambda release: release.date), skipped)

    @property
    def notes(self) -> list[str]:
        if not self.skipped:
            return []
        names = listed((path.name for path in self.skipped), 12)
        return [
            f"{counted(len(self.skipped), 'file')} in --ct could not be taken as a dated release "
            f"of terminology: {names}."
        ]


def load_library(paths: Iterable[Path]) -> Library:
    library, found = Library(), dict[tuple[str, str], Release]()
    for path in paths:
        releases = list(_in_folder(path, library.skipped)) if is_folder(path) else [_read(path)]
        if not releases:
            raise InputError(
                f"{path}: the folder holds no terminology release. Put NCI's txt, xls, xlsx or ODM "
                "XML files in it, or CDISC Library's CSV."
            )
        for release in releases:
            found.setdefault((release.date, release.publishing_set), release)
    library.releases = [found[key] for key in sorted(found)]
    return library


def _in_folder(folder: Path, skipped: list[Path]) -> Iterator[Release]:
    files = [path for path in folder.rglob("*") if path.is_file() and path.name[0] not in "~."]
    for path in sorted(files, key=_preference):
        if re.search(r"(?i)(?<![a-z])changes?(?![a-z])", path.stem):
            continue  # NCI lists each release's changes in a file that is named much like it.
        if release := _release_in_folder(path):
            yield release
        else:
            skipped.append(path)


def _preference(path: Path) -> tuple[bool, int, Path]:
    suffix = path.suffix.lower()
    rank = _SUFFIXES.index(suffix) if suffix in _SUFFIXES else len(_SUFFIXES)
    return identify(path.name)[0] is None, rank, path


def _release_in_folder(path: Path) -> Release | None:
    its_set, date = named = _named(path)
    is_named_so = _NAMED_AS_RELEASE.search(path.stem) is not None
    suffix = path.suffix.lower()
    if suffix not in _SUFFIXES or (suffix not in _WORKBOOKS and not _starts_like_a_release(path)):
        return None
    if its_set and date and is_named_so:
        return Release(path, its_set, date, named)
    try:
        return _read(path)
    except InputError:
        return None


def _starts_like_a_release(path: Path) -> bool:
    try:
        with path.open("rb") as stream:
            return _SIGNS.search(stream.read(16_384).replace(b"\0", b"")) is not None
    except OSError:
        return False


def _named(path: Path) -> tuple[str | None, str | None]:
    """The set and the date in a file's name, or else in those of the two folders above it."""
    folders = [p.name for p in path.absolute().parents[:2] if not _FOLDER_WORDS.sub("", p.name)]
    sets, dates = zip(*map(identify, [path.name, *folders]), strict=True)
    # A file such as `QS Terminology` is not the release of the set in whose folder it lies.
    is_anothers = sets[0] is None and bool(_FOLDER_WORDS.sub("", path.name.partition(".")[0]))
    its_set = None if is_anothers else next(filter(None, sets), None)
    return its_set, next(filter(None, dates), None)


def _read(path: Path) -> Release:
    """What the file says of itself comes before what its name says."""
    contents, named = read_contents(path), _named(path)
    its_set = contents.publishing_set or named[0]
    if its_set is None:
        raise NotTerminologyError(
            f"{path}: neither the file nor its name says which release it is. Rename it like "
            f"'SDTM Terminology 2021-12-17{path.suffix}'."
        )
    release = Release(path, its_set, contents.date or named[1] or UNDATED, named)
    release.contents = contents
    return release


def _are_near(one: str, other: str) -> bool:
    try:
        return abs(datetime.date.fromisoformat(one) - datetime.date.fromisoformat(other)) < _NEAR
    except ValueError:
        return False
