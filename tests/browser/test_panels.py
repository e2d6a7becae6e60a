from playwright.sync_api import expect

WAVE = """\
import matplotlib.pyplot as plt
from lga.course import live
def wave(height=2):
    plt.plot([0, 1 / height]); plt.show(); print("height is", height)
live(wave, height=(0, 9))"""


def test_a_drag_ends_on_its_last_value_and_an_error_comes_and_goes(lab):
    lab.open("notebooks/0a-numpy-in-twenty-minutes.ipynb")
    cell = lab.notebook.locator(".jp-CodeCell").first
    lab.run(cell, typing=WAVE)
    panel = cell.locator(".lga-panel")
    expect(cell.locator("img:visible")).to_have_count(1)

    lab.drag(panel, to=0)
    expect(panel).to_contain_text("ZeroDivisionError")
    expect(panel).to_contain_text("line 4, in wave: plt.plot")
    expect(panel.locator("img")).to_have_css("opacity", "0.2")
    lab.photograph("panel-error", panel)

    lab.drag(panel, to=1)
    expect(panel).to_contain_text("height is 9")
    expect(panel).not_to_contain_text("ZeroDivisionError")
    expect(panel.locator("img")).to_have_css("opacity", "1")
    expect(cell.locator("img:visible")).to_have_count(1)
    lab.photograph("panel-mended", panel)


def test_a_panel_is_one_picture_before_running_while_running_and_afterwards(lab):
    def expect_one_picture(name):
        lab.page.wait_for_timeout(3000)  # JupyterLab looks for a lost widget for two seconds
        expect(cell.locator("img:visible")).to_have_count(1)
        assert cell.locator("img:visible").evaluate("picture => picture.naturalWidth") == 640
        assert "widget" not in cell.locator(".jp-OutputArea").first.inner_text()
        lab.photograph(f"panel-{name}", cell.locator("img:visible"))

    lab.open("notebooks/3a-test-functions.ipynb")
    cell = lab.cell("def try_a_rate")
    expect_one_picture("committed")

    lab.run_all()
    picture = cell.locator(".lga-panel img")
    before = picture.get_attribute("src")
    lab.drag(cell, to=0.1)
    expect(picture).not_to_have_attribute("src", before)
    expect_one_picture("living")

    lab.choose("File", "docmanager:save")
    lab.choose("Kernel", "kernelmenu:restart")
    lab.page.locator(".jp-Dialog .jp-mod-accept").click()
    expect(cell.locator(".lga-still")).to_be_visible()
    expect_one_picture("restarted")

    lab.open("notebooks/3a-test-functions.ipynb")
    expect(cell.locator(".lga-still")).to_be_visible()
    expect_one_picture("reopened")

    lab.choose("Kernel", "kernelmenu:shutdown")
    expect_one_picture("without-a-kernel")
