from playwright.sync_api import expect


def test_the_course_opens_on_a_start_page_that_runs_and_links_onward(lab):
    lab.open()
    expect(lab.notebook.locator("h1")).to_contain_text("start here")
    lab.run_all()
    expect(lab.errors()).to_have_count(0)
    lab.photograph("start", lab.notebook.locator(".jp-RenderedImage img").first)
    lab.notebook.get_by_role("link", name="Exercises 1").click()
    expect(lab.page.get_by_role("heading", name="Exercises for chapter 1")).to_be_visible()


def test_equations_and_tables_render(lab):
    lab.open("notebooks/3a-test-functions.ipynb")
    lab.run_all()
    expect(lab.errors()).to_have_count(0)
    expect(lab.notebook.locator("table mjx-container").first).to_be_attached()
    lab.photograph("equations", lab.notebook.locator("table").first)


def test_an_exercise_answered_wrongly_and_then_rightly(lab):
    lab.open("exercises/chapter-1.ipynb")
    lab.run(lab.cell("import check"))
    answer, check = lab.cell("largest ="), lab.cell('check("1.1"')
    verdict = check.locator(".jp-OutputArea-output")

    lab.run(answer, typing="largest = 2**10")
    lab.run(check)
    expect(verdict).to_contain_text("Exercise 1.1, not yet.")
    expect(verdict).not_to_contain_text("Traceback")
    lab.photograph("wrong", check)

    lab.run(answer, typing="largest = 2**10 - 1")
    lab.run(check)
    expect(verdict).to_have_text("Exercise 1.1: right.")


def test_scoring_a_generation_of_pictures_breeds_the_next(lab):
    lab.open("notebooks/6g-human-judgement.ipynb")
    lab.run_all()
    expect(lab.errors()).to_have_count(0)
    gallery = lab.notebook.locator(".lga-gallery")
    scores, first_picture = gallery.locator("select"), gallery.locator("img").first
    expect(scores).to_have_count(36)
    before = first_picture.screenshot()
    for number, score in [(2, "9"), (9, "7"), (20, "4")]:
        scores.nth(number).select_option(score)
    lab.photograph("gallery-1", gallery)

    gallery.get_by_role("button", name="Breed the next generation").click()
    expect(gallery).to_contain_text("Generation 2")
    expect(scores.nth(2)).to_have_value("0")
    assert first_picture.screenshot() != before
    lab.photograph("gallery-2", gallery)
    expect(lab.notebook.locator(".lga-still")).to_be_hidden()
