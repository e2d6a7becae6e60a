"""`python -m lga.course`, for maintainers."""

from lga.course._maintain.refresh import refresh

if __name__ == "__main__":
    refresh()
