"""Measure whole processes side by side, and print the ratios.

    python benchmarks/ratios.py DEFINE-2.0.xml [speed] [scale] [data]
    python benchmarks/ratios.py DEFINE-1.0.xml legacy
    python benchmarks/ratios.py FOLDER release

Runs of the commands being compared alternate, and the median counts. Memory is the peak of the
largest process. Needs Linux or macOS. `data` needs pandas and 1 GB of temporary space, and
`release` needs git and this project's history.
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

from lxml import etree

from migrate.document.names import REFERENCES, local
from migrate.document.schema import schema_path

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
PROJECT = Path(__file__).resolve().parent.parent
EXAMPLE = PROJECT / "examples" / "sdtm-2.0"
FIRST_RELEASE = "6e70279"


def measure(*commands: list[str | Path], runs: int) -> list[tuple[float, float]]:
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


def compare(title: str, ours: list[str | Path], theirs: list[str | Path], runs: int) -> None:
    (seconds, megabytes), (base_seconds, base_megabytes) = measure(ours, theirs, runs=runs)
    print(
        f"{title:46} time {seconds / base_seconds:5.2f}x ({seconds:.2f} s / {base_seconds:.2f} s)  "
        f"memory {megabytes / base_megabytes:5.2f}x ({megabytes:.0f} MB / {base_megabytes:.0f} MB)",
        flush=True,
    )


def speed(source: Path, work: Path) -> None:
    output = work / "out.xml"
    upgrade: list[str | Path] = [*TOOL, "upgrade", source, "-o", output, *DATE]
    odmlib: list[str | Path] = [sys.executable, "-c", ODMLIB, source, work / "odmlib.xml"]
    compare("upgrade --validator lxml / odmlib", [*upgrade, "--validator", "lxml"], odmlib, 21)
    old, new = schema_path("2.0"), schema_path("2.1")
    compare(
        "upgrade / xmlschema on both",
        upgrade,
        [sys.executable, "-c", XMLSCHEMA, old, source, new, output],
        7,
    )


def apart(function: Callable[..., None], *arguments: object) -> None:
    """Run in another process, since a child's peak memory starts at that of its parent."""
    with ProcessPoolExecutor(1) as pool:
        pool.submit(function, *arguments).result()


def enlarge(source: Path, times: int, path: Path) -> None:
    """A define with each definition repeated under new OIDs, and each dataset under a new name."""
    tree = etree.parse(source)
    metadata = next(tree.iter("{*}MetaDataVersion"))
    renamed = {"OID", "ID", *map(local, REFERENCES)}
    for original in [child for child in metadata if child.get("OID") or child.get("ID")]:
        for number in range(times - 1, 0, -1):
            copy = etree.fromstring(etree.tostring(original, with_tail=False))
            for element in copy.iter("{*}*"):
                for name, value in element.items():
                    is_name = name == "Name" and element is copy and "ItemDef" not in str(copy.tag)
                    if (local(name) in renamed or is_name) and "crf" not in value:
                        element.set(name, f"{value}{number}")
            if "crf" not in copy.get("ID", ""):
                copy.tail = original.tail
                original.addnext(copy)
    tree.write(path, encoding="UTF-8", xml_declaration=True)


def scale(source: Path, work: Path) -> None:
    def commands(times: int) -> dict[str, list[str | Path]]:
        old, new = work / f"{times}.xml", work / f"{times}-2.1.xml"
        apart(enlarge, source, times, old)
        print(f"{times} times the file is {old.stat().st_size / 1e6:.1f} MB", flush=True)
        return {
            "upgrade": [*TOOL, "upgrade", old, *DATE],
            "upgrade --validator lxml": [*TOOL, "upgrade", old, *DATE, "--validator", "lxml"],
            "downgrade": [*TOOL, "downgrade", new, "--to", "2.0", "--force"],
            "validate": [*TOOL, "validate", old],
            "diff": [*TOOL, "diff", old, new],
        }

    small, large = commands(6), commands(60)
    for name in small:
        compare(f"{name}, 60 times / 6 times", large[name], small[name], 1)


def legacy(source: Path, work: Path) -> None:
    """A 1.0 source needs the most memory for its size, since nearly all of it changes."""
    times = round(20e6 / source.stat().st_size)
    small, large = work / "small.xml", work / "large.xml"
    apart(enlarge, source, max(times // 10, 1), small)
    apart(enlarge, source, times, large)
    title = (
        f"upgrade from 1.0, {large.stat().st_size / 1e6:.1f} / {small.stat().st_size / 1e6:.1f} MB"
    )
    compare(title, [*TOOL, "upgrade", large, *DATE], [*TOOL, "upgrade", small, *DATE], 1)


def release(folder: Path, work: Path) -> None:
    """Against the first release, which is installed beside this one with the same libraries."""
    first = work / "first"
    install = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", str(first)]
    subprocess.run([*install, f"git+{PROJECT.as_uri()}@{FIRST_RELEASE}"], check=True)
    upgrade: list[str | Path] = ["upgrade", folder, "-o", work / "out", *DATE]
    earlier: list[str | Path] = [
        "env",
        f"PYTHONPATH={first}",
        sys.executable,
        "-P",
        "-m",
        "migrate",
    ]
    compare(f"upgrade of a folder / {FIRST_RELEASE}", [*TOOL, *upgrade], [*earlier, *upgrade], 3)


def write_large_dataset(path: Path) -> None:
    """A transport file of 1 GB in which one variable is empty to the end, the worst case."""
    import pyreadstat

    frame, _ = pyreadstat.read_xport(str(EXAMPLE / "data" / "ae.xpt"))
    frame = frame.loc[[0] * 80].assign(AETERM="x" * 150)
    pyreadstat.write_xport(frame, str(path), file_format_version=5)
    content = path.read_bytes()
    records = content[content.index(b"HEADER RECORD*******OBS") + 80 :]
    with path.open("ab") as file:
        for _ in range(10**9 // len(records)):
            file.write(records)


def data(_: Path, work: Path) -> None:
    apart(write_large_dataset, path := work / "ae.xpt")
    upgrade: list[str | Path] = [
        *TOOL,
        "upgrade",
        EXAMPLE / "define.xml",
        "--data",
        work,
        "--dry-run",
    ]
    checked = ["AESEQ", "AEDECOD", "AESEV", "AESER", "AESDTH"]
    compare(
        "upgrade with a 1 GB XPT / one pyreadstat pass",
        upgrade,
        [sys.executable, "-c", PYREADSTAT, path, *checked],
        3,
    )


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    for part in (speed, scale, data, legacy, release):
        if part.__name__ in (sys.argv[2:] or ("speed", "scale", "data")):
            with tempfile.TemporaryDirectory() as folder:
                part(Path(sys.argv[1]), Path(folder))
