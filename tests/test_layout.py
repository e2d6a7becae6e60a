"""Packages keep out of one another's private modules. `lint-imports` holds the layers."""

import ast
import subprocess
import sys
from pathlib import Path

import lga

PACKAGE = Path(lga.__file__).parent
SOURCES = sorted(set(PACKAGE.rglob("*.py")) - {PACKAGE / "__init__.py", PACKAGE / "__main__.py"})


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}".split(".") for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)


def package_of(module):
    """The modules at the top make up one package, the vocabulary, with `_core` and `_io`."""
    return module if (PACKAGE / module).is_dir() and not module.startswith("_") else "vocabulary"


def test_a_package_uses_only_the_public_names_of_another():
    faults = []
    for path in SOURCES:
        home = package_of(path.relative_to(PACKAGE).parts[0])
        for top, *parts in imports_of(path):
            if top != "lga" or not parts or parts[0] in ("_core", "_io", "__version__"):
                continue
            if package_of(parts[0]) != home and any(part.startswith("_") for part in parts):
                faults.append((path.name, ".".join(parts)))
    assert faults == []


def test_no_private_module_lies_loose_at_the_top():
    assert list(PACKAGE.glob("_[a-z]*.py")) == []


def test_import_lga_reaches_every_module_but_loads_only_those_that_are_quick():
    script = (
        "import sys, lga\n"
        "assert not {'matplotlib', 'lga.applications', 'lga.course'} & set(sys.modules)\n"
        "lga.applications.tsp.solve, lga.companions.xu.run, lga.plots.band, lga.course.check\n"
        "assert lga.engine.climb is lga.search.climb is lga.climb\n"
        "assert not hasattr(lga, 'plot') and not hasattr(lga.applications, 'tps')\n"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_the_version_is_the_same_everywhere(root, command):
    assert f"\nversion: {lga.__version__}\n" in (root / "CITATION.cff").read_text("utf-8")
    assert command("--version").output.split()[-1] == lga.__version__
