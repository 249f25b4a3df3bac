"""Find each dataset's file in the data folder, and never outside it."""

from pathlib import Path, PurePosixPath
from urllib.parse import unquote

from migrate.document.views import Dataset
from migrate.errors import InputError
from migrate.evidence.datafile import DataFile, UnreadableError
from migrate.evidence.dataset_json import DatasetJson
from migrate.evidence.xpt import Transport
from migrate.files import resolved

SUFFIXES = (".xpt", ".json", ".ndjson")


class DataFolder:
    def __init__(self, path: Path) -> None:
        if not path.is_dir():
            raise InputError(f"{path}: the data folder does not exist. Check --data.")
        self.path = path
        self._root = path.resolve()
        self._listings: dict[Path, dict[str, Path]] = {}

    def files(self) -> list[Path]:
        paths = self._listing(self.path).values()
        return [path for path in paths if path.suffix.lower() in SUFFIXES and path.is_file()]

    def find(self, dataset: Dataset) -> Path | None:
        """The file that the dataset's leaf names, else one of the dataset's name, in any format."""
        *folders, name = unquote(dataset.file_name or "").replace("\\", "/").lower().split("/")
        stem, suffix = PurePosixPath(name).stem, PurePosixPath(name).suffix
        stems = (stem, dataset.location.lower(), dataset.element.get("SASDatasetName", "").lower())
        suffixes = sorted(SUFFIXES, key=lambda known: known != suffix)
        for place in filter(None, (self._descend(folders), self.path)):
            for wanted in (stem + suffix for stem in stems if stem for suffix in suffixes):
                if (path := self._listing(place).get(wanted)) and path.is_file():
                    return path
        return None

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


def open_dataset(path: Path) -> DataFile:
    try:
        return Transport(path) if path.suffix.lower() == ".xpt" else DatasetJson(path)
    except OSError as error:
        raise UnreadableError(error.strerror) from None
