"""Find each dataset's file in the data folder, and never outside it."""

from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from urllib.parse import unquote

from migrate.document import names as n
from migrate.document.descriptions import content
from migrate.document.views import Dataset
from migrate.errors import InputError
from migrate.evidence.datafile import DataFile, UnreadableError
from migrate.evidence.dataset_json import DatasetJson
from migrate.evidence.samples import Samples
from migrate.evidence.xpt import Transport
from migrate.files import about_the_drive, is_folder, resolved

SUFFIXES = (".xpt", ".json", ".ndjson", ".dsjc")
_NOT_READ = (".sas7bdat", ".cpt", ".cport")


class DataFolder:
    def __init__(self, path: Path) -> None:
        if not is_folder(path):
            advice = about_the_drive(path) or "the data folder does not exist. Check --data."
            raise InputError(f"{path}: {advice}")
        self.path = path
        self.samples = Samples()
        self._root = resolved(path)
        self._listings: dict[Path, dict[str, Path]] = {}

    def files(self) -> list[Path]:
        paths = self._listing(self.path).values()
        return [path for path in paths if path.suffix.lower() in SUFFIXES and path.is_file()]

    def find(self, dataset: Dataset, suffixes: tuple[str, ...] = SUFFIXES) -> Path | None:
        """The file that the dataset's leaf names, else one of the dataset's name, in any format."""
        *folders, name = unquote(dataset.file_name or "").replace("\\", "/").lower().split("/")
        linked = PurePosixPath(name)
        stems = linked.stem, dataset.location, dataset.element.get("SASDatasetName", "")
        linked_first = sorted(suffixes, key=lambda suffix: suffix != linked.suffix)
        names = [stem.lower() + suffix for stem in stems if stem for suffix in linked_first]
        for place in filter(None, (self._descend(folders), self.path)):
            for wanted in names:
                if (path := self._listing(place).get(wanted)) and path.is_file():
                    return path
        return None

    def open(self, dataset: Dataset) -> DataFile | None:
        """None if it has no file, or one that cannot be read. The checks report both."""
        return _readable(self.find(dataset), dataset)

    def open_named(self, name: str) -> DataFile | None:
        """The file of a dataset that the define does not have."""
        named = (self._listing(self.path).get(name.lower() + suffix) for suffix in SUFFIXES)
        return _readable(next(filter(None, named), None), None)

    def holds_any(self, datasets: list[Dataset]) -> bool:
        return any(map(self.find, datasets))

    def why_not_found(self, dataset: Dataset) -> str:
        """A sentence for a dataset that `find` has no file for. It is the same for all of them."""
        if other := self.find(dataset, _NOT_READ):
            return (
                f"The data folder has only a {other.suffix.lower()} file for this dataset, and "
                "that format is not read. Export it as XPT or Dataset-JSON."
            )
        return "The data folder has no file for this dataset."

    def has_other_formats(self, datasets: list[Dataset]) -> bool:
        return any(self.find(dataset, _NOT_READ) for dataset in datasets)

    def _descend(self, names: list[str]) -> Path | None:
        place: Path | None = self.path
        for name in names:
            if place and name != ".":
                place = self._listing(place).get(name)
        return place

    def _listing(self, folder: Path) -> dict[str, Path]:
        """A folder's entries by lower-case name, without links that lead out of the data folder."""
        if folder not in self._listings:
            try:
                entries = sorted(folder.iterdir())
            except OSError:
                entries = []
            self._listings[folder] = {
                entry.name.lower(): entry
                for entry in entries
                if resolved(entry).is_relative_to(self._root)
            }
        return self._listings[folder]


def _readable(path: Path | None, dataset: Dataset | None) -> DataFile | None:
    try:
        return open_dataset(path, dataset) if path else None
    except UnreadableError:
        return None


def open_dataset(path: Path, dataset: Dataset | None = None) -> DataFile:
    try:
        if path.suffix.lower() != ".xpt":
            return DatasetJson(path)
        names = {dataset.own_name, dataset.name, dataset.location} if dataset else {path.stem}
        return Transport(path, {name.upper() for name in names}, _texts(dataset))
    except OSError as error:
        raise UnreadableError.of(error) from None


def _texts(dataset: Dataset | None) -> Iterator[str]:
    """The define's terms, check values and labels. They are read only if the data needs them."""
    metadata = None if dataset is None else dataset.element.getparent()
    if metadata is not None:
        yield from (term.get("CodedValue", "") for term in metadata.iter(*n.TERMS))
        yield from map(content, metadata.iter(n.CHECK_VALUE, n.TRANSLATED_TEXT))
        yield from (item.get(n.LABEL, "") for item in metadata.iterchildren("{*}*"))
