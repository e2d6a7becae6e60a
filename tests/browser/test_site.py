"""The site in a real browser, on a desktop and on a phone, from a folder and from a server."""

import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from lga.course import build_site

SCREENSHOTS = Path(__file__).parents[2] / "screenshots"
SCREENS = {"desktop": {"width": 1400, "height": 1000}, "phone": {"width": 360, "height": 800}}
VIEWS = {  # a page, and what to scroll to
    "home": ("index.html", "h1"),
    "equations": ("notebooks/3c-schemata.html", ".equation"),
    "panel": ("notebooks/1-a-first-search.html", ".controls"),
    "exercises": ("exercises/chapter-2.html", "h2"),
    "gallery": ("gallery.html", "h1"),
    "reference": ("api/lga.operators.selection.html", "[id$='.roulette']"),
    "search": ("search.html?q=memetic", "ul.search li"),
}
WORDS = {
    "multi-objective": "docs/multi-objective.html",
    "NSGA-II": "docs/multi-objective.html",
    "memetic": "docs/hybrids.html",
    "callback": "docs/engine.html",
    "island model": "docs/expensive-fitness.html",
    "BLX": "docs/operators.html",
    "integer": "docs/problems.html",
    "evolve": "api/lga.html",
}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return build_site(tmp_path_factory.mktemp("mon site é"), solutions=True).parent


@pytest.fixture(scope="module")
def addresses(site):
    handler = partial(SimpleHTTPRequestHandler, directory=site.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        served = f"http://127.0.0.1:{server.server_port}/{quote(site.name)}"
        yield {"folder": site.as_uri(), "server": served}
        server.shutdown()


@pytest.fixture
def page(browser, addresses):
    """A page that fails its test on any error, or any request for what is not in the site."""
    page, faults = browser.new_page(viewport=SCREENS["desktop"]), []

    def refuse(route):
        faults.append(route.request.url)
        route.abort()

    page.route(lambda url: not url.startswith(tuple(addresses.values())), refuse)
    page.on("pageerror", lambda error: faults.append(error))
    yield page
    page.close()
    assert faults == []


@pytest.mark.parametrize("screen", SCREENS)
def test_every_page_fits_and_draws_its_pictures_and_equations(page, site, screen):
    page.set_viewport_size(SCREENS[screen])
    faults = {}
    for path in sorted(set(site.rglob("*.html")) - set(site.glob("_static/*"))):
        page.goto(path.as_uri())
        found = page.evaluate("""() => [
            ...document.documentElement.scrollWidth > innerWidth ? ["scrolls sideways"] : [],
            ...[...document.images].filter(each => !each.naturalWidth).map(each => each.src),
            ...[...document.querySelectorAll("math")]
                .filter(each => !(each instanceof MathMLElement && each.getClientRects()[0]?.width))
                .map(each => each.textContent),
        ]""")
        faults |= {path.name: found} if found else {}
    assert faults == {}


@pytest.mark.parametrize("screen", SCREENS)
def test_photograph(page, site, screen):
    page.set_viewport_size(SCREENS[screen])
    for name, (path, subject) in VIEWS.items():
        page.goto(f"{site.as_uri()}/{path}")
        scroll = "each => each.scrollIntoView({block: 'center', behavior: 'instant'})"
        page.locator(f"[role=main] :is({subject})").first.evaluate(scroll)
        page.screenshot(path=SCREENSHOTS / f"site-{name}-{screen}.png")


@pytest.mark.parametrize("place", ["folder", "server"])
@pytest.mark.parametrize("words", WORDS)
def test_search_puts_the_right_page_near_the_top(page, addresses, place, words):
    page.goto(f"{addresses[place]}/docs/install.html")
    page.get_by_placeholder("Search").fill(words)
    page.keyboard.press("Enter")
    expect(page.locator(".search-summary")).to_contain_text("Search finished")
    links = [link.get_attribute("href") for link in page.locator("ul.search li > a").all()[:3]]
    assert WORDS[words] in [link.partition("#")[0] for link in links]


def test_a_thumbnail_leads_to_its_cell(page, site):
    page.goto((site / "gallery.html").as_uri())
    page.get_by_alt_text("Figure 3.2", exact=True).click()
    expect(page.locator(".cell#figure-3-2")).to_be_in_viewport()


def test_an_animation_plays(page, site):
    films = [path.name for path in site.glob("_images/*") if b"acTL" in path.read_bytes()[:2000]]
    page.goto((site / "notebooks/2-the-little-genetic-algorithm.html").as_uri())
    film = page.locator(", ".join(f"img[src$='{name}']" for name in films)).first
    first = film.screenshot()
    assert any(page.wait_for_timeout(300) or film.screenshot() != first for _ in range(20))


def test_the_solutions_are_there_when_asked_for(page, site):
    page.goto((site / "solutions.html").as_uri())
    page.locator("article").get_by_text("Exercises for chapter 1 (solved)").click()
    expect(page.locator("article")).to_contain_text("largest = 2")
