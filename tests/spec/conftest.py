import pytest
from build_spec import as_bytes, opened, small_spec

import migrate


@pytest.fixture
def book():
    return small_spec()


@pytest.fixture
def migrated(saved):
    """Migrate a workbook, whose proof must hold. Returns the result and the written workbook."""

    def run(book, decisions=None, **options):
        if decisions is not None:
            options["decisions"] = saved(f"location,field,value\n{decisions}\n", "decisions.csv")
        source = saved(book if isinstance(book, bytes) else as_bytes(book), "spec.xlsx")
        result = migrate.convert(source, validator="lxml", ct_version="2020-12-18", **options)
        assert result.unexplained == ()
        return result, opened(result.workbook, rich_text=True)

    return run


@pytest.fixture
def validated(saved):
    def run(book):
        return migrate.validate(saved(as_bytes(book), "spec.xlsx"), validator="lxml")

    return run
