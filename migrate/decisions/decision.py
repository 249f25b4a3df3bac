"""A row of a decisions table, as it was written."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Decision:
    """One row of a decisions table."""

    location: str
    field: str
    value: str
    note: str = ""
    row: int | None = None
    """The row's number in the file that it was read from."""
    sheet: str | None = None
    """The sheet that it was read from, if the workbook has several with decisions."""
    is_doubtful: bool = False
    """Whether its text may have been misread, for want of a stated encoding."""
    suggestion: str = ""
    """A safe value for a blank row of a saved table. It decides nothing."""

    def __str__(self) -> str:
        return f"{self.position} of the decisions" if self.row else "your decision"

    @property
    def position(self) -> str:
        return f"row {self.row} on sheet '{self.sheet}'" if self.sheet else f"row {self.row}"

    @property
    def publishing_set(self) -> str:
        """The study may have a ct_version row for each set of terminology."""
        return self.value.rpartition("=")[0] if self.field == "ct_version" else ""
