"""A student's JupyterLab, started by `lga course`, in a real browser."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.error import URLError
from urllib.request import ProxyHandler, build_opener

import pytest
from playwright.sync_api import expect, sync_playwright

TOKEN = "a-test"
SCREENSHOTS = Path(__file__).parents[2] / "screenshots"
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
CONFIG = """
c.ServerApp.ip, c.ServerApp.port, c.ServerApp.port_retries = "127.0.0.1", {port}, 0
c.ServerApp.allow_root = True
c.ServerApp.open_browser = c.LabApp.open_browser = False
c.IdentityProvider.token = "{token}"
c.LabApp.news_url = None
c.LabApp.extension_manager = "readonly"
c.LabApp.check_for_updates_class = "jupyterlab.NeverCheckForUpdate"
"""
SETTINGS = {
    "notebook-extension/tracker": '{"windowingMode": "none"}',  # draw cells off the screen too
    "apputils-extension/notification": '{"fetchNews": "false"}',
}
expect.set_options(timeout=60_000)


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("home")) as address:
        yield address


@contextmanager
def serving(home):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    (home / "jupyter_server_config.py").write_text(CONFIG.format(port=port, token=TOKEN))
    for plugin, settings in SETTINGS.items():
        path = home / "lab/user-settings/@jupyterlab" / f"{plugin}.jupyterlab-settings"
        path.parent.mkdir(parents=True)
        path.write_text(settings)

    command = [sys.executable, "-m", "lga", "course", home / "mon cours é"]
    environment = os.environ | {"JUPYTER_CONFIG_DIR": str(home), "JUPYTER_DATA_DIR": str(home)}
    with subprocess.Popen(
        command, env=environment, stdin=subprocess.DEVNULL, start_new_session=True
    ) as process:
        try:
            address = f"http://127.0.0.1:{port}"
            wait_for(address)
            yield address
        finally:
            os.killpg(process.pid, signal.SIGTERM)


def wait_for(address):
    for _ in range(300):
        try:
            return build_opener(ProxyHandler({})).open(f"{address}/api").close()
        except URLError:
            time.sleep(0.2)
    pytest.fail("JupyterLab did not start")


@pytest.fixture(scope="session")
def browser():
    with chromium() as launched:
        yield launched


@contextmanager
def chromium():
    path = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


class Lab:
    """The few things that a student does."""

    def __init__(self, page, address):
        self.page, self.address = page, address
        self.notebook = page.locator(".jp-NotebookPanel:not(.lm-mod-hidden)")

    def open(self, path=None):
        """Open a notebook or, with no path, whatever `lga course` opens."""
        place = f"/lab/tree/{path}?reset&" if path else "/?reset&"
        self.page.goto(f"{self.address}{place}token={TOKEN}")
        expect(self.page.locator("#jp-main-statusbar")).to_contain_text("| Idle")
        expect(self.page.locator("#jupyterlab-splash")).to_have_count(0)

    def cell(self, text):
        return (
            self.notebook.locator(".jp-CodeCell")
            .filter(has=self.page.locator(".cm-content", has_text=text))
            .first
        )

    def choose(self, menu, command):
        self.page.get_by_role("menuitem", name=menu, exact=True).click()
        self.page.locator(f".lm-Menu [data-command='{command}']").click()

    def drag(self, panel, to, seconds=0.5):
        """Pull the first slider steadily to a share of its length, and let go."""
        handle = panel.locator(".noUi-handle").first
        handle.hover()
        box, track = handle.bounding_box(), panel.locator(".noUi-base").first.bounding_box()
        start, end = box["x"] + box["width"] / 2, track["x"] + to * track["width"]
        self.page.mouse.down()
        began, done = time.monotonic(), 0
        while done < 1:
            time.sleep(0.01)
            done = min(1, (time.monotonic() - began) / seconds)
            self.page.mouse.move(start + done * (end - start), box["y"] + box["height"] / 2)
        self.page.mouse.up()

    def run_all(self):
        self.choose("Run", "runmenu:run-all")
        waiting = self.notebook.locator(".jp-InputPrompt", has_text="*")
        expect(waiting.first).to_be_attached()
        expect(waiting).to_have_count(0)

    def run(self, cell, typing=None):
        cell.locator(".cm-content").click()
        if typing:
            self.page.keyboard.press("ControlOrMeta+a")
            self.page.keyboard.insert_text(typing)
        prompt = cell.locator(".jp-InputPrompt")
        before = prompt.inner_text()
        self.page.keyboard.press("Shift+Enter")
        expect(prompt).not_to_have_text(before)
        expect(prompt).not_to_contain_text("*")

    def errors(self):
        return self.notebook.locator(
            "[data-mime-type='application/vnd.jupyter.stderr'], mjx-merror"
        )

    def photograph(self, name, subject=None):
        if subject:
            subject.evaluate("element => element.scrollIntoView({block: 'center'})")
        self.page.screenshot(path=SCREENSHOTS / f"{name}.png")


@pytest.fixture
def lab(browser, server):
    page = browser.new_page(viewport={"width": 1300, "height": 1000})
    yield Lab(page, server)
    page.close()
