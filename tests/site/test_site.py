"""The site. Building it is slow, so the tests of its pages share one build."""

import base64
import json
import re
import shutil
import subprocess
import sys
import tomllib
from html import unescape
from pathlib import Path
from urllib.parse import unquote

import pytest
from PIL import Image
from snowballstemmer import stemmer

import lga
from lga._io.bundle import EXERCISES, NOTEBOOKS, ROOT, SOLUTIONS
from lga.course._claims import is_claim
from lga.course._notebooks import WIDGET_TAG, cells_of, pictures_of, source_of, tags_of
from lga.course._site import run_sphinx
from lga.course._site.sources import write_sources

LESSONS = sorted(NOTEBOOKS.glob("*.ipynb"))
SHOWN = [*LESSONS, *sorted(EXERCISES.glob("*.ipynb"))]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """Build as an installed wheel would: from the files that it carries, without nbgrader."""
    home = tmp_path_factory.mktemp("wheel é")
    shutil.copytree(ROOT / "lga", home / "lga")
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    for name, place in settings["tool"]["hatch"]["build"]["targets"]["wheel"][
        "force-include"
    ].items():
        (home / place).parent.mkdir(parents=True, exist_ok=True)
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, home / place)
    (home / "nbgrader.py").write_text("raise ImportError")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", str(home))
        words = [sys.executable, "-m", "lga", "site", "my site"]
        outcome = subprocess.run(words, cwd=home, capture_output=True, text=True)
    assert outcome.returncode == 0, outcome.stderr  # any warning would have failed it
    assert outcome.stdout == f"Open {Path('my site/index.html')}\n"
    return home / "my site"


@pytest.fixture(scope="module")
def pages(site):
    paths = [path for path in site.rglob("*.html") if "_static" not in path.parts]
    return {path.relative_to(site).as_posix(): path.read_text("utf-8") for path in paths}


@pytest.fixture(scope="module")
def index(site):
    return json.loads((site / "searchindex.js").read_text("utf-8")[len("Search.setIndex(") : -1])


def name_of(notebook):
    return notebook.relative_to(ROOT).with_suffix(".html").as_posix()


def article(page):
    return page[page.index("<article") : page.index("</article>")]


def text_of(markup):
    return unescape(re.sub(r"<[^>]*>", "", markup))


def test_every_link_and_anchor_leads_somewhere(site, pages):
    anchors = {site / name: set(re.findall(r' id="(.*?)"', page)) for name, page in pages.items()}
    links = {
        ((site / name).parent, Path(name).name + link if link.startswith("#") else link)
        for name, page in pages.items()
        for link in re.findall(r'<[^>]* (?:href|src|action)="(?!https?:|data:)([^"]+)"', page)
    }
    assert len(links) > 1000
    for folder, link in links:
        path, _, anchor = unquote(link).partition("#")
        target = (folder / path.partition("?")[0]).resolve()
        assert target.is_file(), (folder, link)
        assert target.is_relative_to(site), (folder, link)
        assert not anchor or anchor in anchors[target], (folder, link)


def test_nothing_comes_from_another_host_or_names_this_machine(site, pages):
    for name, page in pages.items():
        assert not re.findall(r'<(?!a )[^>]* (?:href|src|srcset)="(?:\w+:)?//', page), name
        assert str(site.parent) not in page
        assert str(ROOT) not in page
    for path in site.rglob("*.css"):
        assert not re.findall(r"(?:url\(|@import )['\"]?(?:\w+:)?//", path.read_text("utf-8"))


def test_the_course_and_the_manual_are_in_order(pages):
    def listed(name):
        return re.findall(r'href="([^"#]+)"', article(pages[name]))

    assert listed("the-course.html") == [name_of(path) for path in LESSONS]
    parts = ["first-steps.html", "how-to.html", "reference.html", "background.html"]
    manual = [name for part in parts for name in listed(part) if name.startswith("docs/")]
    rows = re.findall(r"(?m)^\| \[.*?\]\((docs/.*?)\.md\)", (ROOT / "README.md").read_text("utf-8"))
    assert manual == [f"{name}.html" for name in rows]


@pytest.mark.parametrize("notebook", SHOWN, ids=lambda path: path.stem)
def test_a_notebook_shows_all_but_its_claims(pages, notebook):
    page = article(pages[name_of(notebook)])
    cells = [cell for cell in cells_of(notebook) if not is_claim(cell)]
    inputs = re.findall(r'(?s)<div class="cell_input.*?<pre>(.*?)</pre>', page)
    code = [source_of(cell).strip() for cell in cells if cell["cell_type"] == "code"]
    assert [text_of(each).strip() for each in inputs] == code
    assert page.count("<img ") == sum(len(pictures_of(cell)) for cell in cells)
    widgets = [
        cell for cell in cells if WIDGET_TAG in tags_of(cell) or "get the controls" in str(cell)
    ]
    assert page.count('class="controls"') == len(widgets)

    prose = "\n\n".join(source_of(cell) for cell in cells if cell["cell_type"] == "markdown")
    prose = re.sub(r"(?s)```.*?```|`.*?`|\\\$", "", prose)
    assert page.count("<math") == len(re.findall(r"\$\$[^$]+\$\$|\$[^$]+\$", prose))
    assert "<merror" not in page


def test_animations_keep_their_frames(site):
    saved = [each for path in LESSONS for cell in cells_of(path) for each in pictures_of(cell)]
    films = {data for data in map(base64.b64decode, saved) if b"acTL" in data[:2000]}
    assert films
    assert films <= {path.read_bytes() for path in (site / "_images").iterdir()}


def test_no_solution_is_in_the_pages_or_the_index(site, pages, index):
    assert [
        path for path in site.rglob("*") if re.search("solutions|ipynb|_sources", path.name)
    ] == []
    assert [name for name in index["docnames"] if "solutions" in name] == []
    assert not any("BEGIN SOLUTION" in page for name, page in pages.items() if "exercises/" in name)
    assert "YOUR CODE HERE" in pages["exercises/chapter-1.html"]


def test_solutions_are_added_when_asked_for(tmp_path):
    script = f"from {write_sources.__module__} import *; write_sources(Path(), solutions=True)"
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
    for path in SOLUTIONS.glob("*.ipynb"):
        name = path.relative_to(ROOT).as_posix()
        assert name in (tmp_path / "solutions.md").read_text("utf-8")
        assert not any(map(is_claim, cells_of(tmp_path / name)))
        for link in re.findall(r"\]\(([^)]+\.ipynb)\)", (tmp_path / name).read_text("utf-8")):
            assert ((tmp_path / name).parent / link).exists()


def test_each_thumbnail_leads_to_the_cell_that_draws_it(site, pages):
    links = re.findall(r'href="([^"#]+)#([^"]+)".*?src="(.*?)"', article(pages["gallery.html"]))
    for (name, anchor, thumbnail), item in zip(links, lga.course.figures(), strict=True):
        assert name == name_of(item.notebook)
        after = pages[name].partition(f' id="{anchor}"')[2]
        code = text_of(re.search(r"(?s)<pre>(.*?)</pre>", after)[1])
        assert code.strip() == source_of(cells_of(item.notebook)[item.cell]).strip()
        with Image.open(site / thumbnail) as image:
            assert image.width <= 440


def test_the_reference_has_every_public_name_once(pages):
    from test_reference import MODULES, THINGS

    reference = "".join(article(page) for name, page in pages.items() if name.startswith("api/lga"))
    entries = re.findall(r'(?s)<dt class="sig sig-object py"(?: id="(.*?)")?>(.*?)</dt>', reference)
    paths = [path for path, _ in entries]
    assert len(paths) == len(set(paths))
    assert set(THINGS) <= set(paths)
    for module in set(MODULES) - {"lga.cli"}:
        constants = {f"{module}.{name}" for name in sys.modules[module].__all__ if name.isupper()}
        assert constants <= set(paths)
    for _, signature in entries:
        assert not re.search(r"\._|numpy\.|array\(|<", text_of(signature))
        assert len(text_of(signature)) < 700
    assert (
        re.findall(r'id="(lga[\w.]+)">(?:(?!</dt>).)*</dt>\s*<dd>\s*</dd>', reference, re.S) == []
    )
    assert "--solutions" in text_of(pages["api/commands.html"])


@pytest.mark.parametrize(
    ("words", "page"),
    [
        ("multi objective", "docs/multi-objective"),
        ("nsga ii", "docs/multi-objective"),
        ("memetic", "docs/hybrids"),
        ("callback", "docs/engine"),
        ("island model", "docs/expensive-fitness"),
        ("blx", "api/lga.operators.crossover"),
        ("integer", "docs/problems"),
    ],
)
def test_the_index_has_todays_words(index, words, page):
    for stem in stemmer("english").stemWords(words.split()):
        found = [index[kind].get(stem, []) for kind in ("terms", "titleterms")]
        numbers = [n for each in found for n in (each if isinstance(each, list) else [each])]
        assert index["docnames"].index(page) in numbers


def test_each_fault_in_a_page_is_named(tmp_path):
    (tmp_path / "sources").mkdir()
    text = "# Faults\n\n[a](absent.md) [b](#nowhere) [c](absent.py) ![d](absent.png) $\\frak{$\n"
    (tmp_path / "sources/faults.md").write_text(text)
    with pytest.raises(lga.InputError, match="The site was not built") as caught:
        run_sphinx(tmp_path, "--define=root_doc=faults", "--define=include_patterns=faults.md")
    for fault in ["absent.md", "nowhere", "absent.py", "absent.png", "cannot convert the equation"]:
        assert re.search(rf"(?m)^faults\.md:.*{fault}", str(caught.value))
