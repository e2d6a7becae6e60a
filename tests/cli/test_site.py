"""What `lga site` does to the user's folder. Sphinx is stood in for, to save time."""

import shutil
from pathlib import Path

import pytest

import lga
from lga._core import extras
from lga.course import _site

SOLVED = "exercises/solutions/chapter-1.html"


@pytest.fixture(autouse=True)
def quick_sphinx(monkeypatch):
    def build(scratch, *options):
        for name in ["index.html", "docs/port.html", *[SOLVED] * ("--tag=solutions" in options)]:
            write(scratch / name, f"{name} {options}")
        return scratch

    monkeypatch.setattr(_site, "run_sphinx", build)


def write(path, text="mine"):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text)


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def test_building_again_removes_the_solutions_and_keeps_the_users_files(command):
    write("site/docs/notes.html")
    assert command("site", "site", "--solutions").exit_code == 0
    assert Path("site", SOLVED).exists()
    write("site/CNAME")
    assert command("site", "site").exit_code == 0
    assert not Path("site/exercises").exists()
    assert (
        "solutions" not in Path("site/index.html").read_text() + Path("site/.lga-site").read_text()
    )
    assert Path("site/docs/notes.html").read_text() == Path("site/CNAME").read_text() == "mine"


@pytest.mark.parametrize("name", ["index.html", "docs/port.html", "docs", ".lga-site", ""])
def test_a_file_in_the_way_is_named_and_nothing_changes(command, name):
    write(Path("site", name))
    before, outcome = contents(), command("site", "site")
    assert outcome.exit_code == 1
    assert Path("site", name).name in outcome.output.partition("Error")[2]
    assert contents() == before


@pytest.mark.parametrize("name", ["docs/port.html", SOLVED])
def test_a_page_that_the_user_has_edited_is_kept(command, name):
    command("site", "site", "--solutions")
    write(Path("site", name))
    before = contents()
    assert "is in the way" in command("site", "site").output
    assert contents() == before


def test_a_failed_build_leaves_the_old_site(command, monkeypatch):
    def fail(*_):
        raise lga.InputError("a broken link")

    command("site", "site")
    before = contents()
    monkeypatch.setattr(_site, "run_sphinx", fail)
    assert command("site", "site").exit_code == 1
    assert contents() == before


def test_a_build_that_was_cut_short_can_be_made_again(command, monkeypatch):
    copies = iter([shutil.copyfile])

    def full(*_):
        raise OSError(28, "No space left on device")

    command("site", "site")
    with monkeypatch.context() as patch:
        patch.setattr(shutil, "copyfile", lambda *paths: next(copies, full)(*paths))
        assert command("site", "site", "--solutions").exit_code == 1
    assert command("site", "site").exit_code == 0


def test_a_missing_extra_is_named(command, monkeypatch):
    monkeypatch.setattr(extras, "find_spec", lambda _: None)
    assert 'pip install ".[site]"' in command("site", "site").output
    assert contents() == {}
