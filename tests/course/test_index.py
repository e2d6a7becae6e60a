from collections import Counter

from lga.course._maintain.index import PAGE, book_items, index_page
from lga.course._notebooks import all_notebooks, items


def test_each_of_the_books_items_has_one_cell_or_a_reason():
    expected = Counter(row["tag"] for row in book_items() if not row["reason"])
    assert Counter(item.tag for item in items()) == expected


def test_the_index_is_up_to_date():
    assert PAGE.read_text("utf-8") == index_page(), "run: python -m lga.course --index"


def test_the_readme_and_the_start_page_link_every_notebook_in_order(root):
    names = [path.name for path in all_notebooks() if path.parent.name == "notebooks"]
    for page, listed in [("README.md", names), ("notebooks/0-start.ipynb", names[1:])]:
        text = (root / page).read_text("utf-8")
        assert sorted(listed, key=text.index) == listed
