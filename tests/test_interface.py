"""The public interface still holds all that the last release offered.

`python tests/test_interface.py FOLDER` stores the interface of the release checked out in FOLDER.
"""

import gzip
import json
import re
import sys
from pathlib import Path

import griffe

ROOT = Path(__file__).parents[1]
STORED = ROOT / "tests/released/interface.json.gz"
NEEDLESS = {
    "docstring",
    "relative_filepath",
    "relative_package_filepath",
    "git_info",
    "source_link",
}


def loaded(folder):
    return griffe.load("lga", search_paths=[folder], resolve_aliases=True, allow_inspection=False)


def released():
    package = griffe.Module.from_json(gzip.decompress(STORED.read_bytes()).decode())
    griffe.ModulesCollection().set_member("lga", package)
    return package


def breaks(package):
    return [
        re.sub(r"\x1b\[\d+m", "", each.explain())
        for each in griffe.find_breaking_changes(released(), package)
    ]


def test_nothing_that_was_released_has_gone_or_changed():
    assert breaks(loaded(ROOT)) == []


def test_a_break_would_be_noticed():
    lga = loaded(ROOT)
    lga.del_member("tune")
    lga["operators.selection"].del_member("roulette")
    lga["problems.Knapsack"].final_target.del_member("problem")
    del lga["evolve"].parameters["patience"]
    lga["climb"].parameters["seed"].default = "None"
    found = "\n".join(breaks(lga))
    for name in "tune", "roulette", "Knapsack.problem", "(patience)", "(seed)":
        assert name in found


def _pruned(fields):
    if "members" in fields:  # these can be no part of the interface
        fields["members"] = {
            name: member
            for name, member in fields["members"].items()
            if name != "_exercises"
            and not (re.match("_[a-zA-Z]", name) and member["kind"] in ("function", "attribute"))
        }
    if "filepath" in fields:
        fields["filepath"] = Path(fields["filepath"]).name
    return {name: value for name, value in fields.items() if name not in NEEDLESS}


if __name__ == "__main__":
    interface = json.loads(loaded(sys.argv[1]).as_json(), object_hook=_pruned)
    STORED.write_bytes(gzip.compress(json.dumps(interface).encode(), mtime=0))
