"""Measure whole processes side by side, and print the ratios.

    python benchmarks/ratios.py FOLDER [speed] [release] [growth] [memory] [data]

FOLDER has the public files that tests/corpus uses. Runs of the commands being compared alternate,
and the median counts. Memory is the peak of the largest process. It needs Linux or macOS. `data`
needs pandas and 1 GB of temporary space, and `release` needs git and this project's history.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import inputs

from migrate.document.schema import schema_path

Command = list[str | Path]
TOOL = [sys.executable, "-m", "migrate"]
DATE = ["--ct-version", "2015-12-18", "--force"]
ODMLIB = """
import sys, odmlib.define_loader, odmlib.loader
namespace = "http://www.cdisc.org/ns/def/v2.0"
loader = odmlib.loader.ODMLoader(odmlib.define_loader.XMLDefineLoader("define_2_0", namespace))
loader.open_odm_document(sys.argv[1])
loader.load_odm().write_xml(sys.argv[2])
"""
XMLSCHEMA = """
import sys, xmlschema
for schema, document in zip(sys.argv[1::2], sys.argv[2::2]):
    list(xmlschema.XMLSchema(schema, allow="local").iter_errors(document))
"""
PYREADSTAT = """
import sys, pyreadstat
pyreadstat.read_xport(sys.argv[1], usecols=sys.argv[2:], output_format="dict")
"""
QUICK = ["--validator", "lxml"]
PROJECT = Path(__file__).resolve().parent.parent
LAST_RELEASE = "3cd8c41"
DEFINES = {
    "1.0": "corpus/1.0/cdiscpilot01-sdtm.xml",
    "2.0": "corpus/2.0/cdisc01-spec-example-sdtm.xml",
    "2.1": "corpus/2.1/cdisc01-spec-example-sdtm-2-1-0.xml",
}


def measure(*commands: Command, runs: int) -> list[tuple[float, float]]:
    """Each command's median seconds and peak megabytes."""
    samples: list[list[tuple[float, float]]] = [[] for _ in commands]
    for _ in range(runs):
        for command, its in zip(commands, samples, strict=True):
            start = time.perf_counter()
            process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            if process.returncode not in (0, 1):
                sys.exit(f"Failed: {command}")
            megabytes = usage.ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024)
            its.append((time.perf_counter() - start, megabytes))
    return [(statistics.median(t for t, _ in its), max(m for _, m in its)) for its in samples]


def compare(title: str, ours: Command, theirs: Command, runs: int) -> None:
    (seconds, megabytes), (base_seconds, base_megabytes) = measure(ours, theirs, runs=runs)
    print(
        f"{title:44} time {seconds / base_seconds:5.2f}x ({seconds:.2f} s / {base_seconds:.2f} s)  "
        f"memory {megabytes / base_megabytes:5.2f}x ({megabytes:.0f} MB / {base_megabytes:.0f} MB)",
        flush=True,
    )


def apart(function: Callable[..., None], *arguments: object) -> None:
    """Run in another process, since a child's peak memory starts at that of its parent."""
    with ProcessPoolExecutor(1) as pool:
        pool.submit(function, *arguments).result()


def speed(public: Path, work: Path) -> None:
    source, output = public / DEFINES["2.0"], work / "out.xml"
    upgrade: Command = [*TOOL, "upgrade", source, "-o", output, *DATE]
    odmlib: Command = [sys.executable, "-c", ODMLIB, source, work / "odmlib.xml"]
    compare("upgrade --validator lxml / odmlib", [*upgrade, *QUICK], odmlib, 21)
    pairs = (schema_path("2.0"), source, schema_path("2.1"), output)
    compare("upgrade / xmlschema on both", upgrade, [sys.executable, "-c", XMLSCHEMA, *pairs], 7)


def release(public: Path, work: Path) -> None:
    """Against the last release, which is installed beside this one with the same libraries."""
    last = work / "last"
    install = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", str(last)]
    subprocess.run([*install, f"git+{PROJECT.as_uri()}@{LAST_RELEASE}"], check=True)
    earlier: Command = ["env", f"PYTHONPATH={last}", sys.executable, "-P", "-m", "migrate"]
    upgrade: Command = ["upgrade", public / DEFINES["1.0"], "-o", work / "out.xml", *DATE, *QUICK]
    compare(f"the pilot from 1.0 / {LAST_RELEASE}", [*TOOL, *upgrade], [*earlier, *upgrade], 11)


def growth(public: Path, work: Path) -> None:
    """Each kind of input at ten times its size."""
    source, unpaged = public / DEFINES["2.0"], work / "unpaged.xml"
    inputs.without_pages(source, unpaged)

    def commands(times: int) -> dict[str, Command]:
        define, table, spec, crf = (
            work / f"{times}.{end}" for end in ("xml", "csv", "xlsx", "pdf")
        )
        apart(inputs.enlarge, source, times, define)
        apart(inputs.write_decisions, define, table)
        apart(inputs.write_workbook, define, spec)
        apart(inputs.write_crf, public / "acrf" / "cdisc01.pdf", 400 * times, crf)
        upgraded = define.with_stem(f"{times}-2.1")
        return {
            "upgrade": ["upgrade", define, *DATE],
            "downgrade": ["downgrade", upgraded, "--to", "2.0", "--force"],
            "validate": ["validate", define],
            "diff": ["diff", define, upgraded],
            "render": ["render", define, "--force"],
            "upgrade --decisions": ["upgrade", define, *DATE, *QUICK, "--decisions", table],
            "upgrade --acrf": ["upgrade", unpaged, *DATE, *QUICK, "--acrf", crf],
            "upgrade of a workbook": ["upgrade", spec, *DATE, *QUICK],
        }

    small, large = commands(1), commands(10)
    for name in small:
        compare(f"{name}, ten times / once", [*TOOL, *large[name]], [*TOOL, *small[name]], 3)


def memory(public: Path, work: Path) -> None:
    """A source of 20 MB against one of 2 MB, from each version."""
    for version, name in DEFINES.items():
        times = round(20e6 / (public / name).stat().st_size)
        small, large = work / "small.xml", work / "large.xml"
        apart(inputs.enlarge, public / name, round(times / 10), small)
        apart(inputs.enlarge, public / name, times, large)
        way = ["downgrade", "--to", "2.0", "--force"] if version == "2.1" else ["upgrade", *DATE]
        sizes = " / ".join(f"{path.stat().st_size / 1e6:.1f}" for path in (large, small))
        compare(f"from {version}, {sizes} MB", [*TOOL, *way, large], [*TOOL, *way, small], 1)


def data(_: Path, work: Path) -> None:
    apart(inputs.write_large_dataset, path := work / "ae.xpt")
    upgrade: Command = [
        *TOOL,
        "upgrade",
        inputs.EXAMPLE / "define.xml",
        "--data",
        work,
        "--dry-run",
    ]
    checked = ["AESEQ", "AEDECOD", "AESEV", "AESER", "AESDTH"]
    one_pass: Command = [sys.executable, "-c", PYREADSTAT, path, *checked]
    compare("upgrade with a 1 GB XPT / one pyreadstat pass", upgrade, one_pass, 3)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    for part in (speed, release, growth, memory, data):
        if part.__name__ in sys.argv[2:] or not sys.argv[2:]:
            with tempfile.TemporaryDirectory() as folder:
                part(Path(sys.argv[1]).resolve(), Path(folder))
