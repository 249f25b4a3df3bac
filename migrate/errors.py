"""The errors that stop a run. Each message names the file, the cause and the remedy."""


class MigrateError(Exception):
    """The base of every error that this package raises."""


class InputError(MigrateError):
    """A define, or a table or profile given with it, cannot be used."""


class OptionError(MigrateError):
    """What was asked for is unknown, or does not fit the file."""


class OutputError(MigrateError):
    """A file cannot be written."""
