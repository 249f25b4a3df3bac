import gc
import shutil
import signal
import sys

import pytest
from build_define import EXAMPLES, Migrated
from hypothesis import settings

import migrate

# The same examples on every run. `--hypothesis-profile long` tries many more, at random.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.register_profile("long", deadline=None, max_examples=2000)
settings.load_profile("seeded")


def pytest_collection_finish():
    """Collect garbage as seldom as the command line does, and never among the tests themselves."""
    gc.freeze()
    gc.set_threshold(200_000)


@pytest.fixture(autouse=True, scope="session")
def hearing_ctrl_c():
    """A background job starts with Ctrl-C ignored, and the tests that send one would wait forever.

    So would they if it were blocked. A process that a test starts inherits the default, as it
    would in a terminal.
    """
    signal.signal(signal.SIGINT, signal.default_int_handler)
    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})


@pytest.fixture
def saved(tmp_path):
    """Put text or bytes in a file, and return its path."""

    def save(content, name="define.xml"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture
def convert(saved):
    """Migrate a define given as text. No schema error may come of it, and the proof must hold."""

    def run(xml, decisions=None, **options):
        if decisions is not None:
            options["decisions"] = saved(f"location,field,value\n{decisions}\n", "decisions.csv")
        result = migrate.convert(saved(xml), **{"validator": "lxml", **options})
        assert [error for error in result.output.schema_errors if not error.inherited] == []
        assert result.unexplained == ()
        return Migrated(result)

    return run


@pytest.fixture
def examples(tmp_path, monkeypatch):
    """Work in a copy of examples/."""
    outputs = shutil.ignore_patterns("define-*.xml", "spec-*.xlsx", "*.xsl")
    shutil.copytree(EXAMPLES, tmp_path / "examples", ignore=outputs)
    monkeypatch.chdir(tmp_path)
    return tmp_path / "examples"


@pytest.fixture
def cli():
    from typer.testing import CliRunner

    from migrate.cli.app import app

    def run(*arguments):
        return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)

    return run
