"""The code keeps to the shape that docs/architecture.md describes."""

import ast
import tomllib
from graphlib import TopologicalSorter

from build_define import ROOT

LAYERS = [
    "cli",
    "report",
    "run compare",
    "review spec",
    "rules checks proof",
    "decisions",
    "evidence",
    "catalogue",
    "standards",
    "matter",
    "document",
    "errors facts files version english grouping progress record",
]


def imports():
    """Each module, and those of ours that it imports, both without the package's name."""
    paths = {
        path.relative_to(ROOT / "migrate").with_suffix("").as_posix().replace("/", "."): path
        for path in (ROOT / "migrate").rglob("*.py")
    }
    found = {module: set() for module in paths}
    for module, path in paths.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("migrate."):
                parent = node.module.removeprefix("migrate.")
                inner = {f"{parent}.{name.name}" for name in node.names} & paths.keys()
                found[module] |= inner or {parent}
    return found


IMPORTS = imports()
PAIRS = [(module.split("."), other.split(".")) for module in IMPORTS for other in IMPORTS[module]]


def test_imports_point_one_way():
    depth = {name: i for i, layer in enumerate(LAYERS) for name in layer.split()}
    assert [(a, b) for a, b in PAIRS if a[0] in depth and depth[b[0]] < depth[a[0]]] == []


def test_the_manual_names_every_top_level_module():
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    names = {module.partition(".")[0] for module in IMPORTS}
    assert {
        name for name in names if f"`{name}/`" not in page and f"`{name}.py`" not in page
    } == set()


def test_no_imports_go_round_in_a_circle():
    assert set(TopologicalSorter(IMPORTS).static_order()) >= IMPORTS.keys()


def test_no_folder_of_rules_imports_from_another():
    in_folders = [(a, b) for a, b in PAIRS if a[0] == b[0] == "rules" and len(a) == len(b) == 3]
    assert [(a, b) for a, b in in_folders if b[1] not in (a[1], "shared", "study")] == []


def test_the_proof_owes_nothing_to_the_rules_or_the_catalogue():
    used = {other[0] for module, other in PAIRS if module[0] == "proof"}
    assert used == {"proof", "document", "record", "grouping"}


def test_every_package_goes_into_the_wheel():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    folders = {path.parent.relative_to(ROOT) for path in (ROOT / "migrate").rglob("*.py")}
    packages = {".".join(folder.parts) for folder in folders}
    assert packages - set(settings["tool"]["setuptools"]["packages"]) == set()
